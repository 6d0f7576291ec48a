"""Finding a law: in the package, in a file or run folder, or in MLflow."""

from __future__ import annotations

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rheoexp.errors import InputError, SettingError, check_choice, check_number
from rheoexp.files import SHIPPED
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.secrets import redact

RUN_URI = re.compile(r"(?:runs:/+)?([0-9a-f]{32})(?:/.*)?")
SHIPPED_LAWS = {
    "shipped:shear": "rheology.json",
    "shipped:compressible": "compressible.json",
    "shipped:memoryless": "memoryless.json",
    "shipped:hibler": "hibler.json",
}


@dataclass(frozen=True)
class RheologySource:
    """`store` is where a run URI is looked up, if not in the usual tracking store.

    `ridging_strength`, in Pa, caps the strength of a learned compressible law.
    """

    path: str | None = None
    store: str | None = None
    ridging_strength: float | None = None

    def __post_init__(self) -> None:
        check_number(self, "ridging_strength", above=0, optional=True)
        if str(self.path).startswith("shipped:"):
            check_choice(self, "path", SHIPPED_LAWS)
        elif self.path and not self._is_run() and not Path(str(self.path)).expanduser().exists():
            raise SettingError(
                f"path {self.path} does not exist: give a rheology.json, a run folder or runs:/ID"
            )

    def _is_run(self) -> bool:
        path = str(self.path)
        return path.startswith("runs:") or bool(RUN_URI.fullmatch(path) and not Path(path).exists())

    def load(self) -> Any:
        """A `Rheology` or a `CompressibleLaw`."""
        law = self._read()
        if self.ridging_strength is not None and not hasattr(law, "capped"):
            raise InputError("a shear law has no strength to cap: unset rheology.ridging_strength")
        return law if self.ridging_strength is None else law.capped(self.ridging_strength)

    def _read(self) -> Any:
        from rheoexp.rheology.storage import FILE_NAME, read_rheology

        if (name := str(self.path or "shipped:shear")) in SHIPPED_LAWS:
            return read_rheology(SHIPPED / SHIPPED_LAWS[name])
        if not self._is_run():
            return read_rheology(name)
        client, run = find_run(TrackingSettings(self.store), str(self.path))
        with tempfile.TemporaryDirectory() as folder:
            if (file := download(client, run, FILE_NAME, folder)) is None:
                if not client.list_artifacts(run.info.run_id):
                    raise InputError(
                        f"run {run.info.run_id} has no files at {redact(run.info.artifact_uri)}: "
                        "put them back, or give the run's folder under outputs/"
                    )
                raise InputError(f"run {run.info.run_id} learned no law: give a training run")
            return read_rheology(file)


def find_run(settings: TrackingSettings, uri: str) -> tuple[Any, Any]:
    """A client, and its run with this id or URI. Looking creates no store."""
    from rheoexp.tracking.store import WRONG_FOLDER, check_existing, first_line, import_mlflow

    if not (found := RUN_URI.fullmatch(uri)):
        raise InputError(f"{uri} is not a run: give runs:/ID, with the ID's 32 characters")
    mlflow = import_mlflow()
    location = settings.location
    if settings.uri is None and mlflow.is_tracking_uri_set():
        location = mlflow.get_tracking_uri()
    check_existing(location)
    try:
        client = mlflow.MlflowClient(location)
        return client, client.get_run(found[1])
    except mlflow.MlflowException as error:
        raise InputError(f"{first_line(error)} in {redact(location)}: {WRONG_FOLDER}") from None


def download(client: Any, run: Any, name: str, folder: str) -> Path | None:
    """One of a run's top-level files, or None if it has no such file."""
    if name not in {file.path for file in client.list_artifacts(run.info.run_id)}:
        return None
    return Path(client.download_artifacts(run.info.run_id, name, folder))
