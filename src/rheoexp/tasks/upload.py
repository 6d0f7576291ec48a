"""+experiment=upload: send MLflow what it missed."""

from dataclasses import dataclass
from pathlib import Path

from rheoexp.errors import InputError, RheoexpError
from rheoexp.tasks.config import Config
from rheoexp.tracking.recovery import upload_pending
from rheoexp.tracking.run import Run


@dataclass(frozen=True)
class UploadSettings:
    folder: str = "outputs"


def upload(config: Config, run: Run) -> None:
    root = Path(str(config.upload.folder))
    if not root.is_dir():
        raise InputError(f"upload.folder={root} is not a folder: give the one that holds the runs")
    left: list[str] = []
    sent = run.recovered + upload_pending(run.store, root, bool(config.tracking.uri), left.append)
    run.metrics({"uploaded_runs": len(sent)})
    report = [f"Uploaded {folder}" for folder in sent]
    if left:
        run.print("\n".join(report + left))
        raise RheoexpError(f"{len(left)} of {len(left) + len(sent)} runs were not uploaded")
    run.say("\n".join(report) or "Every run is already uploaded.")
