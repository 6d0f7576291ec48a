"""run.json: all that a run tells MLflow, kept in its folder so that it can be sent later."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import re
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.errors import InputError
from rheoexp.files import write_json
from rheoexp.inputs import LAW, Input
from rheoexp.tracking import description, lineage
from rheoexp.tracking.sources import LAW_FILE
from rheoexp.tracking.store import Store, first_line

if TYPE_CHECKING:
    from mlflow.entities import LoggedModel, Run

FILE_NAME = "run.json"
FORMAT_VERSION = 1
REPORT = "report.html"
NO_MODELS = ("ENDPOINT_NOT_FOUND", "PERMISSION_DENIED")  # as MLflow 2 says, or a guarded server
LONGEST_TAG = 5000
LONGEST_NAME = 250  # of a run or a metric in MLflow's tables, which PostgreSQL enforces


def fitted(name: str) -> str:
    """A name cut to fit. Names that differ only in what is cut stay apart."""
    if len(name) <= LONGEST_NAME:
        return name
    return f"{name[: LONGEST_NAME - 11]}...{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def _key(name: str) -> str:
    """One metric whose name MLflow refuses would lose the run all of them."""
    return fitted(re.sub(r"[^\w./ :-]", "_", name))


def now() -> int:
    """Milliseconds since 1970, as MLflow counts."""
    return int(1000 * time.time())


@dataclass
class Journal:
    """`points` are (name, value, time, step). The first `sent` of them are in the store.

    `store` is the `public_name` of the store that the run is for. `arguments` are those of its
    command, and `table` ends its description. A released run.json may lack these last fields.
    """

    name: str
    experiment: str
    params: dict[str, str]
    tags: dict[str, str]
    points: list[tuple[str, float, int, int]] = field(default_factory=list)
    started: int = field(default_factory=now)
    ended: int | None = None
    status: str = "RUNNING"
    run_id: str | None = None
    sent: int = 0
    uploaded: bool = False
    store: str | None = None
    inputs: list[Input] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    table: str = ""
    experiment_id: str = ""

    def __post_init__(self) -> None:
        self.name = fitted(self.name)
        self.inputs = [Input(*each) for each in self.inputs]

    def save(self, folder: Path) -> None:
        write_json(folder / FILE_NAME, {"format_version": FORMAT_VERSION, **vars(self)})

    @classmethod
    def read(cls, folder: Path) -> Journal:
        try:
            content = json.loads((folder / FILE_NAME).read_bytes())
            if (version := content["format_version"]) <= FORMAT_VERSION:
                known = {each.name for each in dataclasses.fields(cls)}
                return cls(**{name: value for name, value in content.items() if name in known})
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"{folder / FILE_NAME} is missing or damaged") from error
        raise InputError(f"{folder / FILE_NAME} has format {version}, and needs a newer rheoexp")

    def begin(self, store: Store, resume: str | None = None) -> None:
        """Create the run in the store, or reopen the one with the id `resume`."""
        self.experiment_id = store.experiment_id
        if resume and store.has(resume):
            self.run_id = resume
            store.client.update_run(resume, "RUNNING")
            if "reason" in store.client.get_run(resume).data.tags:
                store.client.delete_tag(resume, "reason")
            self.send(store)
            return
        command = description.describe_run(self.arguments, {}, {})[:LONGEST_TAG]
        tags = ({description.TAG: command} if command else {}) | self.tags
        run = store.client.create_run(store.experiment_id, self.started, tags, self.name)
        self.run_id, self.sent = run.info.run_id, 0

    def send(self, store: Store) -> None:
        """Send the tags, and the points that the store lacks."""
        from mlflow.entities import Metric, RunTag

        unsent = self.points[self.sent :]
        metrics = [Metric(_key(name), value, when, step) for name, value, when, step in unsent]
        tags = [RunTag(*item) for item in self.tags.items()]
        store.client.log_batch(str(self.run_id), metrics=metrics, tags=tags)
        self.sent += len(metrics)

    def _send_params(self, store: Store, run: Run) -> None:
        """MLflow takes each only once, so they wait until the run knows which it has read."""
        from mlflow.entities import Param

        sent = run.data.params
        unsent = [Param(key, value) for key, value in self.params.items() if key not in sent]
        store.client.log_batch(run.info.run_id, params=unsent)

    @property
    def _scores(self) -> list[tuple[str, float, int, int]]:
        """The last point of each headline metric but times, with held-out errors first."""
        last = {name: (_key(name), value, when, step) for name, value, when, step in self.points}
        names = [name for name in self.tags.get("headline", "").split(",") if name in last]
        names.sort(
            key=lambda name: (not name.startswith(("held_out/", "cv/")), "error" not in name)
        )
        return [last[name] for name in names if not name.startswith("seconds/")]

    def _send_laws(self, store: Store, run: Run, folder: Path) -> list[LoggedModel]:
        """Log the laws that the run read, which are returned, and the one that it learned.

        The scores go to the learned law, or from a run that wrote a report to the one it tested.
        """
        from mlflow import MlflowException
        from mlflow.entities import Metric

        try:
            used = [lineage.log_input_law(store, run, x) for x in self.inputs if x.role == LAW]
            changed = self.params.get("rheology.ridging_strength", "None") != "None"
            scored = used if len(used) == 1 and (folder / REPORT).exists() and not changed else []
            if (folder / LAW_FILE).exists():
                scored = [lineage.log_learned_law(store, run, folder, self.params)]
        except MlflowException as error:
            if error.error_code not in NO_MODELS:
                raise
            store.client.set_tag(run.info.run_id, "models_refused", first_line(error))
            return []
        data = next((each for each in self.inputs if each.role != LAW), None)
        dataset = (lineage.dataset_name(data), data.digest) if data else (None, None)
        scores = [Metric(*x, model.model_id, *dataset) for model in scored for x in self._scores]
        store.client.log_batch(run.info.run_id, metrics=scores)
        return used

    def _description(self, run: Run, folder: Path, used: list[LoggedModel]) -> str:
        files = {"Report": REPORT, "Figures": "figures", "All runs' scores": "summary.csv"}
        links = {
            label: description.artifact_page(run.info.experiment_id, run.info.run_id, name)
            for label, name in files.items()
            if (folder / name).exists()
        }
        for model in used[:1]:
            links["The law that it used"] = description.model_page(
                model.experiment_id, model.model_id
            )
        law = f"runs:/{run.info.run_id}" if (folder / LAW_FILE).exists() else None
        scores = {name: value for name, value, _, _ in self._scores}
        return description.describe_run(self.arguments, scores, links, self.table, law)

    def finish(self, store: Store, folder: Path) -> None:
        """Send the rest with the folder's files, and close the run. A store without it gets all."""
        if not store.has(self.run_id):
            self.begin(store)
            self.save(folder)
        run = store.client.get_run(str(self.run_id))
        self._send_params(store, run)
        self.send(store)
        for path in sorted(folder.iterdir()):
            # A sweep's jobs and a launcher's pickles lie in its folder, but are not its files.
            if path.name.startswith(".") or path.name == FILE_NAME or path.name.isdigit():
                continue
            if path.is_dir():
                store.client.log_artifacts(run.info.run_id, str(path), path.name)
            else:
                store.client.log_artifact(run.info.run_id, str(path))
        lineage.log_datasets(store, run.info.run_id, self.inputs)
        used = self._send_laws(store, run, folder)
        if text := self._description(run, folder, used):
            store.client.set_tag(run.info.run_id, description.TAG, text[:LONGEST_TAG])
        store.client.set_terminated(run.info.run_id, self.status, self.ended)
        self.uploaded = True
        self.save(folder)
