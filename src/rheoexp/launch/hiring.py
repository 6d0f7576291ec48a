"""Starting the process that deals with MLflow. A short run waits for it, so it starts first."""

import contextlib
import os
import sys
from collections.abc import Iterator

from rheoexp.tracking.assistant import Assistant

_hired: list[tuple[dict[str, str], Assistant]] = []  # with the environment that it inherited


@contextlib.contextmanager
def hired_clerk(wanted: bool) -> Iterator[Assistant | None]:
    """A clerk, if there is a core for one. Within another such block it is that block's."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    if _hired and not (wanted and _hired[0][0] == dict(os.environ)):
        _dismiss()
    if wanted and cores != 1 and not _hired:
        _hired.append((dict(os.environ), Assistant(_import_mlflow)))
    try:
        yield _hired[0][1] if _hired else None
    finally:
        _dismiss()


def _dismiss() -> None:
    if _hired:
        _hired.pop()[1].close()


def _import_mlflow() -> None:
    from rheoexp.tracking.store import import_mlflow

    import_mlflow()
