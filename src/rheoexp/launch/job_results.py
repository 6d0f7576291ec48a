"""What each job of a sweep came to, kept on disk, so that a job that is sent twice runs once.

When one worker dies, Hydra's launchers return nothing of its batch, whose other jobs may have
ended or may still run.
"""

import dataclasses
import hashlib
import json
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from rheoexp.files import write_json
from rheoexp.tracking.outcome import Outcome

FOLDER = ".job_results"  # in the sweep's folder


def _file(sweep: Path, name: str) -> Path:
    return sweep / FOLDER / f"{hashlib.sha256(name.encode()).hexdigest()[:20]}.json"


def stored_result(sweep: Path, name: str) -> Outcome | None:
    file = _file(sweep, name)
    return Outcome(**json.loads(file.read_bytes())) if file.exists() else None


def run_once(sweep: Path, name: str, job: Callable[[], Outcome]) -> Outcome:
    """Run the job, unless another worker has run it or is running it."""
    file = _file(sweep, name)
    file.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(file.with_suffix(".lock")):
        if (outcome := stored_result(sweep, name)) is None:
            outcome = job()
            write_json(file, dataclasses.asdict(outcome))
    return outcome
