"""Opening an MLflow store: quickly refused if it is away, and safely created by many at once."""

from __future__ import annotations

import contextlib
import logging
import os
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from filelock import FileLock

from rheoexp.errors import InputError, RheoexpError
from rheoexp.files import explain
from rheoexp.tracking.location import DEFAULT_DATABASE, TrackingSettings, sqlite_file
from rheoexp.tracking.relocation import BESIDE_TAG, follow_move
from rheoexp.tracking.secrets import redact

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

CONNECT_SECONDS = 4
WRONG_FOLDER = "work in the folder that holds mlruns/, or set MLFLOW_TRACKING_URI"
ONE_EACH = "MLflow and Optuna cannot share a database"
_REVISION = "SELECT version_num FROM alembic_version"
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
    client: MlflowClient
    experiment_id: str
    location: str
    experiment: str = ""

    def has(self, run_id: str | None) -> bool:
        """Whether the run is there and not deleted."""
        from mlflow.exceptions import MlflowException

        try:
            return (
                bool(run_id) and self.client.get_run(str(run_id)).info.lifecycle_stage == "active"
            )
        except MlflowException as error:
            if error.error_code != "RESOURCE_DOES_NOT_EXIST":
                raise
            return False

    def search(self, condition: str) -> list[Run]:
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

    def children(self, run_id: str) -> list[Run]:
        return self.search(f"tags.mlflow.parentRunId = '{run_id}'") if run_id.isalnum() else []


def import_mlflow() -> ModuleType:
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    import mlflow

    for logger in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(logger).setLevel(logging.ERROR)
    return mlflow


def first_line(error: BaseException) -> str:
    return redact((str(error).strip().splitlines() or [type(error).__name__])[0][:300])


def check_reachable(location: str, key: str = "tracking.uri") -> None:
    """Raise within seconds unless the server or database answers, and can serve for `key`."""
    revision = None
    try:
        if (file := sqlite_file(location)) and file.is_file():
            with (
                contextlib.suppress(sqlite3.Error),
                contextlib.closing(sqlite3.connect(file)) as db,
            ):
                revision = db.execute(_REVISION).fetchone()
        elif location.startswith(("http://", "https://")):
            import requests

            # A certificate is for the client to judge, with the user's settings.
            with contextlib.suppress(requests.exceptions.SSLError):
                requests.get(f"{location.rstrip('/')}/health", timeout=CONNECT_SECONDS)
        elif location.startswith(("postgresql", "mysql")):
            import sqlalchemy

            timeout = {"connect_timeout": CONNECT_SECONDS}
            engine = sqlalchemy.create_engine(location, connect_args=timeout)
            with engine.connect() as db, contextlib.suppress(sqlalchemy.exc.ProgrammingError):
                revision = db.exec_driver_sql(_REVISION).fetchone()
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
    # Both keep their schema's revision in that table. Optuna's are like v3.2.0.a.
    if revision and (owner := "Optuna" if "." in revision[0] else "MLflow") != _user_of(key):
        raise InputError(f"{redact(location)} is {owner}'s, and {ONE_EACH}: give {key} another")


def _user_of(key: str) -> str:
    return "MLflow" if key == "tracking.uri" else "Optuna"


def check_existing(location: str) -> None:
    """Ready a store for reading. Looking creates none."""
    if (file := sqlite_file(location)) and not file.exists():
        raise InputError(f"there is no MLflow store at {file}: {WRONG_FOLDER}")
    check_reachable(location)
    if file:
        follow_move(file)


def open_store(settings: TrackingSettings) -> Store:
    """The store, with its schema and our experiment in place."""
    location = settings.location
    check_reachable(location)
    mlflow = import_mlflow()
    database = sqlite_file(location)
    home = (database or DEFAULT_DATABASE).absolute().parent
    served = location.startswith(("http", "databricks"))
    artifacts = settings.artifacts or (None if served else (home / "artifacts").as_uri())
    # The first tag tells the UI that this is model training, and no work on language models.
    tags = {"mlflow.experimentKind": "custom_model_development"}
    tags |= {BESIDE_TAG: "true"} if database and not settings.artifacts else {}
    try:
        with creation_lock(None if served else home):
            if database:
                follow_move(database)
            with _unflushed() if database and not database.exists() else contextlib.nullcontext():
                client, name = mlflow.MlflowClient(location), settings.experiment
            if name is None:
                name = client.get_experiment(os.environ["MLFLOW_EXPERIMENT_ID"]).name
            experiment_id = _experiment(client, str(name), artifacts, tags)
    except Exception as error:
        reason = explain(error) if isinstance(error, OSError) else first_line(error)
        message = f"the MLflow store at {redact(location)} cannot be used: {reason}"
        raise TrackingError(redact(message)) from None
    return Store(client, experiment_id, location, str(name))


@contextlib.contextmanager
def _unflushed() -> Iterator[None]:
    """A new SQLite store takes hundreds of commits, and holds nothing worth a wait for the disk."""
    from sqlalchemy import Engine, event

    opened = []

    def hurry(connection: object, _: object) -> None:
        if isinstance(connection, sqlite3.Connection):
            connection.execute("PRAGMA synchronous = OFF")
            opened.append(connection)

    event.listen(Engine, "connect", hurry)
    try:
        yield
    finally:
        event.remove(Engine, "connect", hurry)
        for connection in opened:
            with contextlib.suppress(sqlite3.ProgrammingError):  # it is closed
                connection.execute("PRAGMA synchronous = FULL")


def creation_lock(home: Path | None) -> contextlib.AbstractContextManager[object]:
    """Processes that create a schema at the same time would corrupt it. A server needs none."""
    if home is None:
        return contextlib.nullcontext()
    home.mkdir(parents=True, exist_ok=True)
    return FileLock(home / ".lock")


def _experiment(
    client: MlflowClient, name: str, artifacts: str | None, tags: dict[str, str]
) -> str:
    if (found := client.get_experiment_by_name(name)) is None:
        try:
            return client.create_experiment(name, artifacts, tags)
        except Exception:
            if (found := client.get_experiment_by_name(name)) is None:  # or another was first
                raise
    if found.lifecycle_stage != "active":
        raise TrackingError(f"experiment {name} is deleted: restore it or set tracking.experiment")
    return found.experiment_id
