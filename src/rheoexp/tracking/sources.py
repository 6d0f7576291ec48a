"""Finding a law: in the package, in a file or run folder, or in MLflow."""

from __future__ import annotations

import contextlib
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.errors import InputError, SettingError, check_choice, check_number
from rheoexp.files import SHIPPED
from rheoexp.inputs import LAW, Input, digest_of, note
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.secrets import redact

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

    from rheoexp.rheology.base import Law

LAW_FILE = "rheology.json"
# A logged model's id, or a registered name with an alias or a version.
MODEL_URI = re.compile(r"models:/+(?:(m-[0-9a-f]{32})|([^/]+)@([\w-]+)|([^/]+)/(\d+|latest))/?")
RUN_URI = re.compile(r"(?:runs:/+)?([0-9a-f]{32})(?:/.*)?")
SHIPPED_LAWS = {
    "shipped:shear": "rheology.json",
    "shipped:compressible": "compressible.json",
    "shipped:memoryless": "memoryless.json",
    "shipped:miz": "miz.json",
    "shipped:miz_memoryless": "miz_memoryless.json",
    "shipped:hibler": "hibler.json",
}


@dataclass(frozen=True)
class RheologySource:
    """`store` is where a run or a model is looked up, if not in the usual tracking store.

    `ridging_strength`, in Pa, caps the strength of a learned compressible law.
    """

    path: str | None = None
    store: str | None = None
    ridging_strength: float | None = None

    def __post_init__(self) -> None:
        check_number(self, "ridging_strength", above=0, optional=True)
        if str(self.path).startswith("shipped:"):
            check_choice(self, "path", SHIPPED_LAWS)
        elif str(self.path).startswith("models:"):
            if not MODEL_URI.fullmatch(str(self.path)):
                raise SettingError(
                    f"path {self.path} names no model: write models:/NAME/VERSION, "
                    "models:/NAME@ALIAS or models:/ID"
                )
        elif self.path and not self._is_run() and not Path(str(self.path)).expanduser().exists():
            raise SettingError(
                f"path {self.path} does not exist: give a rheology.json, a run folder, runs:/ID "
                "or models:/NAME/VERSION"
            )

    def _is_run(self) -> bool:
        path = str(self.path)
        return path.startswith("runs:") or bool(RUN_URI.fullmatch(path) and not Path(path).exists())

    def load(self, default: str = "shipped:shear") -> Law:
        """A `Rheology` or a `CompressibleLaw`: the `default` one if there is no path."""
        law = self._read(str(self.path or default))
        if self.ridging_strength is None:
            return law
        if not hasattr(law, "capped"):
            raise InputError("a shear law has no strength to cap: unset rheology.ridging_strength")
        return law.capped(self.ridging_strength)

    def _read(self, name: str) -> Law:
        from rheoexp.rheology.storage import read_rheology

        source = name
        with contextlib.ExitStack() as stack:
            if name.startswith("models:") or self._is_run():
                fetch = _fetch_run_law if self._is_run() else _fetch_model_law
                folder = stack.enter_context(tempfile.TemporaryDirectory())
                file = fetch(TrackingSettings(self.store), name, folder)
            elif name in SHIPPED_LAWS:
                source = str(file := SHIPPED / SHIPPED_LAWS[name])
            else:
                path = Path(name).expanduser().absolute()
                source = str(file := path / LAW_FILE if path.is_dir() else path)
                name = file.parent.name if file.name == LAW_FILE else file.name
            law = read_rheology(file)
            trainer = str(law.origin.get("run_id", ""))
            note(Input(LAW, name, source, digest_of(file), trainer if trainer.isalnum() else ""))
        return law


def _fetch_run_law(settings: TrackingSettings, uri: str, folder: str) -> Path:
    client, run = find_run(settings, uri)
    if (file := download(client, run, LAW_FILE, folder)) is not None:
        return file
    if not client.list_artifacts(run.info.run_id):
        raise InputError(
            f"run {run.info.run_id} has no files at {redact(run.info.artifact_uri)}: "
            "put them back, or give the run's folder under outputs/"
        )
    raise InputError(f"run {run.info.run_id} learned no law: give a training run")


def _fetch_model_law(settings: TrackingSettings, uri: str, folder: str) -> Path:
    """Only rheology.json is fetched, so that no code of the model runs."""
    client, files, trainer = find_model(settings, uri)
    from mlflow import MlflowException
    from mlflow.artifacts import download_artifacts

    with contextlib.suppress(MlflowException, OSError):
        place = {"dst_path": folder, "tracking_uri": client.tracking_uri}
        return Path(download_artifacts(f"{files.rstrip('/')}/{LAW_FILE}", **place))
    if trainer:  # a model that was registered from a run's model/ folder
        return _fetch_run_law(settings, trainer, folder)
    raise InputError(f"{uri} has no {LAW_FILE} at {redact(files)}: give a law that rheoexp logged")


@contextlib.contextmanager
def _looking(settings: TrackingSettings) -> Iterator[MlflowClient]:
    """A client whose refusals become a line that names the store. Looking creates no store."""
    from rheoexp.tracking.store import WRONG_FOLDER, check_existing, first_line, import_mlflow

    mlflow = import_mlflow()
    location = settings.location
    if settings.uri is None and mlflow.is_tracking_uri_set():
        location = mlflow.get_tracking_uri()
    check_existing(location)
    try:
        yield mlflow.MlflowClient(location)
    except mlflow.MlflowException as error:
        reason = first_line(error).rstrip(".")
        raise InputError(
            f"{reason} in {redact(location)}: check the name, or {WRONG_FOLDER}"
        ) from None


def find_run(settings: TrackingSettings, uri: str) -> tuple[MlflowClient, Run]:
    """A client, and its run with this id or URI. A model stands for the run that trained it."""
    if MODEL_URI.fullmatch(uri):
        if not (trainer := find_model(settings, uri)[2]):
            raise InputError(f"no run of this store trained {uri}: give a run")
        uri = trainer
    if not (found := RUN_URI.fullmatch(uri)):
        raise InputError(f"{uri} is not a run: give runs:/ID, with the ID's 32 characters")
    with _looking(settings) as client:
        return client, client.get_run(found[1])


def find_model(settings: TrackingSettings, uri: str) -> tuple[MlflowClient, str, str | None]:
    """A client, the URI of the files of a `MODEL_URI`, and the id of the run that trained it."""
    found = MODEL_URI.fullmatch(uri)
    assert found
    model_id, aliased, alias, name, number = found.groups()
    with _looking(settings) as client:
        if model_id:
            model = client.get_logged_model(model_id)
            return client, model.artifact_location, model.source_run_id
        if number == "latest":
            versions = client.get_registered_model(name).latest_versions or []
            number = str(max((int(each.version) for each in versions), default=1))
        if alias:
            version = client.get_model_version_by_alias(aliased, alias)
        else:
            version = client.get_model_version(name, number)
        files = client.get_model_version_download_uri(version.name, version.version)
        if run := RUN_URI.fullmatch(files):  # which MLflow would look up in its global store
            return client, client.get_run(run[1]).info.artifact_uri, run[1]
        return client, files, version.run_id


def download(client: MlflowClient, run: Run, name: str, folder: str) -> Path | None:
    """One of a run's top-level files, or None if it has no such file."""
    if name not in {file.path for file in client.list_artifacts(run.info.run_id)}:
        return None
    return Path(client.download_artifacts(run.info.run_id, name, folder))
