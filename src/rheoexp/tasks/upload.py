"""+experiment=upload: send MLflow what it missed."""

from dataclasses import dataclass
from pathlib import Path

from rheoexp.errors import InputError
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
    sent = run.recovered + upload_pending(run.store, root)
    run.say("\n".join(f"Uploaded {folder}" for folder in sent) or "Every run is already uploaded.")
    run.metrics({"uploaded_runs": len(sent)})
