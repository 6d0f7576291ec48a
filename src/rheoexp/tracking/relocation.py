"""Mending the absolute paths that MLflow keeps in a SQLite store, once its folder has moved."""

import contextlib
import sqlite3
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

BESIDE_TAG = "rheoexp.artifacts_beside_store"
# MLflow has no call that changes these.
_MODEL_COLUMNS = (
    ("logged_models", "artifact_location"),
    ("model_versions", "source"),
    ("model_versions", "storage_location"),
)


def follow_move(database: Path) -> None:
    """Point the store at the artifacts beside it, if that is where they were kept before.

    Experiments of release 0.1.0 lack the tag that says so, and are told by their runs' files.
    """
    here = database.absolute().parent / "artifacts"
    if not database.is_file():
        return
    # A store that is read-only, damaged or not yet made is for MLflow to judge.
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(sqlite3.connect(database, timeout=30)) as store,
    ):
        found = "SELECT experiment_id, artifact_location FROM experiments WHERE artifact_location"
        for experiment, old in store.execute(f"{found} LIKE 'file:%/artifacts'").fetchall():
            if old != here.as_uri():
                with store:
                    _repoint(store, experiment, old, here)


def _repoint(store: sqlite3.Connection, experiment: int, old: str, here: Path) -> None:
    there = Path(url2pathname(urlsplit(old).path))
    runs = store.execute("SELECT run_uuid FROM runs WHERE experiment_id = ?", [experiment])
    arrived = {run: (here / run).is_dir() for (run,) in runs.fetchall()}
    tagged = "SELECT 1 FROM experiment_tags WHERE experiment_id = ? AND key = ?"
    if not (any(arrived.values()) or store.execute(tagged, [experiment, BESIDE_TAG]).fetchone()):
        return

    def replace(table: str, column: str, old: str, new: str, where: str, *values: object) -> None:
        store.execute(
            f"UPDATE {table} SET {column} = ? || substr({column}, ?) "
            f"WHERE substr({column} || '/', 1, ?) = ? AND {where}",
            [new, len(old) + 1, len(old) + 1, f"{old}/", *values],
        )

    new, projects = here.as_uri(), (str(there.parent.parent), str(here.parent.parent))
    replace("experiments", "artifact_location", old, new, "experiment_id = ?", experiment)
    for run, has_arrived in arrived.items():
        if has_arrived or not (there / run).is_dir():  # else its files were left behind
            replace("runs", "artifact_uri", old, new, "run_uuid = ?", run)
            if there.parent.name == here.parent.name == "mlruns":
                folders = "run_uuid = ? AND key IN ('folder', 'working_folder')"
                replace("tags", "value", *projects, folders, run)
    for table, column in _MODEL_COLUMNS:
        replace(table, column, old, new, "1")
