"""Where runs are recorded."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from rheoexp.errors import SettingError
from rheoexp.tracking.secrets import redact

DEFAULT_DATABASE = Path("mlruns") / "mlflow.db"


def sqlite_uri(path: Path) -> str:
    """SQLAlchemy decodes the path of a URI, and ends it at a question mark."""
    return "sqlite:///" + path.absolute().as_posix().replace("%", "%25").replace("?", "%3F")


def sqlite_file(location: str) -> Path | None:
    """The file that a URI names, or None for a server or another database."""
    if not location.startswith("sqlite:///"):
        return None
    return Path(unquote(location.removeprefix("sqlite:///").partition("?")[0]))


def public_name(location: str) -> str:
    """A store as others may name it: empty for this folder's own, and without a password."""
    file = sqlite_file(location)
    if file is None:
        return redact(location)
    return "" if file.absolute() == DEFAULT_DATABASE.absolute() else sqlite_uri(file)


def command_line(*arguments: str, location: str) -> str:
    """A command of ours for a store, quoted for the shell."""
    name = public_name(location) or (location if os.environ.get("MLFLOW_TRACKING_URI") else "")
    return shlex.join(
        ["python", "-m", "rheoexp", *arguments, *[f"tracking.uri={name}"] * bool(name)]
    )


@dataclass(frozen=True)
class TrackingSettings:
    uri: str | None = None
    artifacts: str | None = None
    experiment: str | None = None
    run_name: str | None = None
    parent: str | None = None

    def __post_init__(self) -> None:
        if self.experiment is None:  # it stays so if only the store can tell the name
            usual = None if os.environ.get("MLFLOW_EXPERIMENT_ID") else "rheoexp"
            object.__setattr__(
                self, "experiment", os.environ.get("MLFLOW_EXPERIMENT_NAME") or usual
            )
        if "://" not in self.location and not self.location.startswith("databricks"):
            self._refuse()
        if self.location.startswith("file:"):
            self._refuse()

    def _refuse(self) -> None:
        raise SettingError(
            f"uri (or MLFLOW_TRACKING_URI) is {self.location}, a folder, which MLflow no longer "
            "takes: give sqlite:///FILE, another database, or a server's address"
        )

    @property
    def location(self) -> str:
        """`uri`, or else MLFLOW_TRACKING_URI, or else SQLite in ./mlruns."""
        chosen = self.uri or os.environ.get("MLFLOW_TRACKING_URI")
        return str(chosen or sqlite_uri(DEFAULT_DATABASE))
