"""Starting the process that deals with MLflow. A short run waits for it, so it starts first."""

import contextlib
import os
import sys
from collections.abc import Iterator

from rheoexp.tracking.worker import Worker

_started: list[tuple[dict[str, str], Worker]] = []  # with the environment that it inherited


@contextlib.contextmanager
def store_worker(wanted: bool) -> Iterator[Worker | None]:
    """A worker, if there is a core for one. Within another such block it is that block's."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    if _started and not (wanted and _started[0][0] == dict(os.environ)):
        _close()
    if wanted and cores != 1 and not _started:
        _started.append((dict(os.environ), Worker(_import_mlflow)))
    try:
        yield _started[0][1] if _started else None
    finally:
        _close()


def _close() -> None:
    if _started:
        _started.pop()[1].close()


def _import_mlflow() -> None:
    from rheoexp.tracking.store import import_mlflow

    import_mlflow()
