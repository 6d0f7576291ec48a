"""Opening an MLflow store: quickly refused if it is away, and safely created by many at once."""

import contextlib
import logging
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock

from rheoexp.errors import RheoexpError
from rheoexp.tracking.location import DEFAULT_DATABASE, TrackingSettings
from rheoexp.tracking.secrets import redact

CONNECT_SECONDS = 4
# MLflow would retry a server that is away for minutes, and report its use to its makers.
ENVIRONMENT = {
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "2",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "30",
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
}


class TrackingError(RheoexpError):
    """The tracking store cannot be used."""


@dataclass(frozen=True)
class Store:
    client: Any
    experiment_id: str
    location: str

    def has(self, run_id: str | None) -> bool:
        """Whether the run is there and not deleted."""
        from mlflow.exceptions import MlflowException

        try:
            return bool(run_id) and self.client.get_run(run_id).info.lifecycle_stage == "active"
        except MlflowException as error:
            if error.error_code != "RESOURCE_DOES_NOT_EXIST":
                raise
            return False

    def search(self, condition: str) -> list[Any]:
        """All of the experiment's runs that meet an MLflow filter, oldest first."""
        order = ["attributes.start_time ASC"]
        page = self.client.search_runs([self.experiment_id], condition, order_by=order)
        runs = list(page)
        while page.token:
            page = self.client.search_runs(
                [self.experiment_id], condition, order_by=order, page_token=page.token
            )
            runs += page
        return runs

    def children(self, run_id: str) -> list[Any]:
        return self.search(f"tags.mlflow.parentRunId = '{run_id}'") if run_id.isalnum() else []


def import_mlflow() -> Any:
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    import mlflow

    for logger in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(logger).setLevel(logging.ERROR)
    return mlflow


def first_line(error: BaseException) -> str:
    return redact((str(error).strip().splitlines() or [type(error).__name__])[0][:300])


def check_reachable(location: str, key: str = "tracking.uri") -> None:
    """Raise within seconds unless the server or database answers."""
    try:
        if location.startswith(("http://", "https://")):
            import requests

            # A certificate is for the client to judge, with the user's settings.
            with contextlib.suppress(requests.exceptions.SSLError):
                requests.get(f"{location.rstrip('/')}/health", timeout=CONNECT_SECONDS)
        elif location.startswith(("postgresql", "mysql")):
            import sqlalchemy

            timeout = {"connect_timeout": CONNECT_SECONDS}
            engine = sqlalchemy.create_engine(location, connect_args=timeout)
            engine.connect().close()
            engine.dispose()
    except ImportError as error:
        raise TrackingError(
            f"{redact(location)} needs a database driver ({error}): install rheoexp[postgres], "
            "and write postgresql+psycopg://"
        ) from None
    except Exception as error:
        raise TrackingError(
            f"{redact(location)} cannot be reached ({type(error).__name__}): "
            f"start it, or correct {key}"
        ) from None


def open_store(settings: TrackingSettings) -> Store:
    """The store, with its schema and our experiment in place."""
    location = settings.location
    check_reachable(location)
    mlflow = import_mlflow()
    is_sqlite = location.startswith("sqlite:///")
    database = Path(location.removeprefix("sqlite:///").partition("?")[0] if is_sqlite else ".")
    home = (database if is_sqlite else DEFAULT_DATABASE).absolute().parent
    served = location.startswith(("http", "databricks"))
    artifacts = settings.artifacts or (None if served else (home / "artifacts").as_uri())
    try:
        with creation_lock(None if served else home):
            client = mlflow.MlflowClient(location)
            experiment_id = _experiment(client, str(settings.experiment), artifacts)
    except Exception as error:
        message = f"the MLflow store at {redact(location)} cannot be used: {first_line(error)}"
        raise TrackingError(message) from None
    return Store(client, experiment_id, location)


def creation_lock(home: Path | None) -> contextlib.AbstractContextManager[Any]:
    """Processes that create a schema at the same time would corrupt it. A server needs none."""
    if home is None:
        return contextlib.nullcontext()
    home.mkdir(parents=True, exist_ok=True)
    return FileLock(home / ".lock")


def _experiment(client: Any, name: str, artifacts: str | None) -> str:
    if (found := client.get_experiment_by_name(name)) is None:
        try:
            # The tag tells the UI that this is model training, and no work on language models.
            tags = {"mlflow.experimentKind": "custom_model_development"}
            return client.create_experiment(name, artifacts, tags)
        except Exception:
            if (found := client.get_experiment_by_name(name)) is None:  # or another was first
                raise
    if found.lifecycle_stage != "active":
        raise TrackingError(f"experiment {name} is deleted: restore it or set tracking.experiment")
    return found.experiment_id
