"""Reading finished runs back, from a store or from their folders."""

from __future__ import annotations

import contextlib
import json
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from rheoexp.errors import InputError
from rheoexp.rheology.storage import FILE_NAME, read_rheology, to_plain
from rheoexp.tracking.journal import Journal
from rheoexp.tracking.lineage import DIGEST_TAG
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.sources import download, find_run
from rheoexp.tracking.store import Store

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

BOOKKEEPING = ("compare", "upload")  # experiments that have no results of their own


def stored_outcome(client: MlflowClient, run: Run, with_law: bool = True) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        file = download(client, run, FILE_NAME, folder) if with_law else None
        law = to_plain(read_rheology(file)) if file else None
    info, data = run.info, run.data
    return Outcome(
        info.run_id, info.run_name, info.status, data.params, data.metrics, data.tags, law
    )


def folder_outcome(folder: Path) -> Outcome:
    journal = Journal.read(folder)
    law = to_plain(read_rheology(folder)) if (folder / FILE_NAME).exists() else None
    metrics = json.loads((folder / "metrics.json").read_bytes())
    logged = {point[0] for point in journal.points}  # and not those under their former names
    metrics = {name: value for name, value in metrics.items() if name in logged}
    facts = (journal.run_id or "", journal.name, journal.status, journal.params)
    return Outcome(*facts, metrics, journal.tags, law)


def outcomes_of(names: Sequence[str], settings: TrackingSettings, store: Store) -> list[Outcome]:
    """The runs with these ids or folders. A sweep stands for its jobs."""
    outcomes = []
    for name in map(str, names):
        if (folder := Path(name)).is_dir():
            jobs = sorted((path for path in folder.glob("[0-9]*/run.json")), key=_job_number)
            outcomes += [folder_outcome(job.parent) for job in jobs] or [folder_outcome(folder)]
        else:
            client, run = find_run(settings, name)
            outcomes += [
                stored_outcome(client, r) for r in store.children(run.info.run_id) or [run]
            ]
    return outcomes


def _job_number(path: Path) -> tuple[int, str]:
    return len(path.parent.name), path.parent.name


def latest_outcomes(store: Store, count: int) -> list[Outcome]:
    """The newest finished runs that have results."""
    runs = [
        run
        for run in store.search("attributes.status = 'FINISHED'")
        if run.data.tags.get("experiment") not in BOOKKEEPING and "sweep" not in run.data.tags
    ]
    return [stored_outcome(store.client, run) for run in runs[-count:]]


def stored_config(settings: TrackingSettings, uri: str) -> tuple[dict[str, Any], Outcome]:
    """A run's resolved config, and the run."""
    client, run = find_run(settings, uri)
    with tempfile.TemporaryDirectory() as folder:
        if (file := download(client, run, "config.yaml", folder)) is None:
            raise InputError(f"run {run.info.run_id} has no config.yaml: try +experiment=upload")
        return yaml.safe_load(file.read_bytes()), stored_outcome(client, run, with_law=False)


def input_digests(settings: TrackingSettings, uri: str) -> set[str]:
    """Those of the files and laws that a run read. A released run recorded none."""
    client, run = find_run(settings, uri)
    from mlflow import MlflowException

    if run.inputs is None:
        return set()
    digests = {each.dataset.digest for each in run.inputs.dataset_inputs}
    for each in run.inputs.model_inputs:
        with contextlib.suppress(MlflowException):  # the model may have been deleted
            digests.add(client.get_logged_model(each.model_id).tags.get(DIGEST_TAG, ""))
    return digests
