"""Where runs are recorded."""

import os
from dataclasses import dataclass
from pathlib import Path

from rheoexp.errors import SettingError

DEFAULT_DATABASE = Path("mlruns") / "mlflow.db"


@dataclass(frozen=True)
class TrackingSettings:
    uri: str | None = None
    artifacts: str | None = None
    experiment: str = "rheoexp"
    run_name: str | None = None
    parent: str | None = None

    def __post_init__(self) -> None:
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
        return str(chosen or f"sqlite:///{DEFAULT_DATABASE.absolute().as_posix()}")
