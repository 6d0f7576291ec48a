"""What a run read and learned, as MLflow's datasets and logged models.

A law is known by the digest of its rheology.json, which holds in any store and after any move. So
each step here looks before it adds, and can be taken again after an upload that broke off.
"""

from __future__ import annotations

import contextlib
import json
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.inputs import LAW, Input, digest_of
from rheoexp.tracking import description
from rheoexp.tracking.location import sqlite_file
from rheoexp.tracking.sources import LAW_FILE
from rheoexp.tracking.store import Store, creation_lock

if TYPE_CHECKING:
    from mlflow.entities import LoggedModel, Run

DIGEST_TAG = "rheology.digest"
MODEL_TYPE = "rheology"
LONGEST_INPUT_NAME = 200
_SHARED_TAGS = ("mlflow.user", "mlflow.source.", "code.", "data.")  # of a run and its model


def log_datasets(store: Store, run_id: str, inputs: Sequence[Input]) -> None:
    from mlflow.entities import Dataset, DatasetInput, InputTag

    datasets = [
        DatasetInput(
            Dataset(dataset_name(each), each.digest, "local", json.dumps({"uri": each.source})),
            [InputTag("mlflow.data.context", each.role)],
        )
        for each in inputs
        if each.role != LAW
    ]
    if datasets:
        store.client.log_inputs(run_id, datasets)


def dataset_name(data: Input) -> str:
    """A file's name may hold bytes that are no text."""
    return data.name[:LONGEST_INPUT_NAME].encode(errors="replace").decode()


def log_input_law(store: Store, run: Run, law: Input) -> LoggedModel:
    """Link the run to the law's model. A law from elsewhere gets one at its first use."""
    from mlflow.entities import LoggedModelInput

    trainer = store.client.get_run(law.run_id).info if store.has(law.run_id) else None
    experiments = {run.info.experiment_id, (trainer or run.info).experiment_id}
    database = sqlite_file(store.location)
    with creation_lock(database.parent if database else None):  # a sweep's jobs end together
        model = next(iter(_models(store, sorted(experiments), law.digest)), None)
        if model is None:
            name, source = (trainer.run_name, trainer.run_id) if trainer else (law.name, None)
            model = _create(store, (trainer or run.info).experiment_id, name, law.digest, source)
    if model.status != "READY":
        with contextlib.suppress(OSError), tempfile.TemporaryDirectory() as folder:
            (copy := Path(folder, LAW_FILE)).write_bytes(Path(law.source).read_bytes())
            if digest_of(copy) == law.digest:  # by a late upload it may have changed
                store.client.log_model_artifacts(model.model_id, folder)
        store.client.finalize_logged_model(model.model_id, "READY")
    linked = run.inputs.model_inputs if run.inputs else ()
    if model.model_id not in {each.model_id for each in linked}:
        store.client.log_inputs(run.info.run_id, models=[LoggedModelInput(model.model_id)])
    return model


def log_learned_law(store: Store, run: Run, folder: Path, params: Mapping[str, str]) -> LoggedModel:
    """Log the law in a run's folder as the run's output."""
    from mlflow.entities import LoggedModelOutput

    info, digest = run.info, digest_of(folder / LAW_FILE)
    found = _models(store, [info.experiment_id], digest)
    model = next((each for each in found if each.source_run_id == info.run_id), None)
    model = model or _create(store, info.experiment_id, info.run_name, digest, info.run_id)
    tags = {key: value for key, value in run.data.tags.items() if key.startswith(_SHARED_TAGS)}
    tags[description.TAG] = description.describe_run((), {}, {}, law=f"models:/{model.model_id}")
    store.client.set_logged_model_tags(model.model_id, tags)
    if unsent := {key: value for key, value in params.items() if key not in model.params}:
        store.client.log_model_params(model.model_id, unsent)
    if (folder / "model").is_dir():
        store.client.log_model_artifacts(model.model_id, str(folder / "model"))
    store.client.log_model_artifact(model.model_id, str(folder / LAW_FILE))
    store.client.finalize_logged_model(model.model_id, "READY")
    outputs = run.outputs.model_outputs if run.outputs else ()
    if model.model_id not in {each.model_id for each in outputs}:
        store.client.log_outputs(info.run_id, [LoggedModelOutput(model.model_id, 0)])
    return model


def _models(store: Store, experiments: list[str], digest: str) -> list[LoggedModel]:
    """Those of one law. One that a run learned comes before one that was only used."""
    if not digest.isalnum():
        return []
    found = store.client.search_logged_models(experiments, f"tags.`{DIGEST_TAG}` = '{digest}'")
    return sorted(found, key=lambda model: (not model.source_run_id, model.creation_timestamp))


def _create(store: Store, experiment: str, name: str, digest: str, run: str | None) -> LoggedModel:
    allowed = re.sub(r"""[/:.%"']""", "_", name)  # MLflow refuses these in a model's name
    tags = {DIGEST_TAG: digest}
    return store.client.create_logged_model(experiment, allowed, run, tags, model_type=MODEL_TYPE)
