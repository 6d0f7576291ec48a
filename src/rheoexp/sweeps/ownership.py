"""One command at a time works on a study. A heartbeat shows other machines that it still does."""

import contextlib
import threading
import time
import uuid
from collections.abc import Callable, Iterator

from optuna import Study

from rheoexp.errors import InputError, RheoexpError
from rheoexp.tracking.provenance import is_alive, is_dead, process_tags

BEAT_SECONDS = 5.0
MISSED_BEATS = 8  # after which the owner counts as gone


def _wait_for_silence(study: Study) -> None:
    """Raise if the study's owner lives. Beats are counted, as two machines' clocks may differ."""
    stored = study.user_attrs
    owner, beat = stored.get("owner", {}), stored.get("heartbeat")
    where = f"process {owner.get('pid')} on {owner.get('host')}"
    in_use = InputError(f"study {study.study_name} is in use by {where}: let that one end")
    if is_alive(owner):
        raise in_use
    if not owner or is_dead(owner) or beat is None:
        return
    print(f"Waiting up to {BEAT_SECONDS * MISSED_BEATS:.0f} s to hear from {where}", flush=True)
    for _ in range(4 * MISSED_BEATS):
        time.sleep(BEAT_SECONDS / 4)
        if not (stored := study.user_attrs).get("owner"):
            return
        if stored.get("heartbeat") != beat:
            raise in_use


@contextlib.contextmanager
def owned(study: Study) -> Iterator[Callable[[], None]]:
    """Hold the study. Yields a check that raises if another command has taken it since."""
    _wait_for_silence(study)
    ours, ended = process_tags() | {"token": uuid.uuid4().hex}, threading.Event()
    study.set_user_attr("heartbeat", [ours["token"], 0])
    study.set_user_attr("owner", ours)

    def check() -> None:
        if (owner := study.user_attrs.get("owner", {})) != ours:
            host = owner.get("host", "another machine")
            raise RheoexpError(
                f"study {study.study_name} was taken over by {host}, and goes on there"
            )

    def beat() -> None:
        count = 0
        while not ended.wait(BEAT_SECONDS):
            with contextlib.suppress(Exception):  # the database may be away for a while
                check()
                study.set_user_attr("heartbeat", [ours["token"], count := count + 1])

    heart = threading.Thread(target=beat, daemon=True)
    heart.start()
    try:
        yield check
    finally:
        ended.set()
        heart.join(BEAT_SECONDS)
        with contextlib.suppress(Exception):
            check()
            study.set_user_attr("owner", {})
