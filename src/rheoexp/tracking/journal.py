"""run.json: all that a run tells MLflow, kept in its folder so that it can be sent later."""

import dataclasses
import hashlib
import json
import re
import time
from dataclasses import dataclass, field
from pathlib import Path

from rheoexp.errors import InputError
from rheoexp.files import write_json
from rheoexp.tracking.store import Store

FILE_NAME = "run.json"
FORMAT_VERSION = 1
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

    `store` is the `public_name` of the store that the run is for. Release 0.1.0 kept none.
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

    def __post_init__(self) -> None:
        self.name = fitted(self.name)

    def save(self, folder: Path) -> None:
        write_json(folder / FILE_NAME, {"format_version": FORMAT_VERSION, **vars(self)})

    @classmethod
    def read(cls, folder: Path) -> "Journal":
        try:
            content = {"store": None} | json.loads((folder / FILE_NAME).read_bytes())
            if (version := content["format_version"]) <= FORMAT_VERSION:
                return cls(**{f.name: content[f.name] for f in dataclasses.fields(cls)})
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"{folder / FILE_NAME} is missing or damaged") from error
        raise InputError(f"{folder / FILE_NAME} has format {version}, and needs a newer rheoexp")

    def begin(self, store: Store, resume: str | None = None) -> None:
        """Create the run in the store, or reopen the one with the id `resume`."""
        if store.has(resume):
            self.run_id = resume
            store.client.update_run(resume, "RUNNING")
            if "reason" in store.client.get_run(resume).data.tags:
                store.client.delete_tag(resume, "reason")
            self.send(store)
            return
        run = store.client.create_run(store.experiment_id, self.started, self.tags, self.name)
        self.run_id, self.sent = run.info.run_id, 0

    def send(self, store: Store) -> None:
        """Send the tags, and the points that the store lacks."""
        from mlflow.entities import Metric, RunTag

        unsent = self.points[self.sent :]
        metrics = [Metric(_key(name), value, when, step) for name, value, when, step in unsent]
        tags = [RunTag(*item) for item in self.tags.items()]
        store.client.log_batch(self.run_id, metrics=metrics, tags=tags)
        self.sent += len(metrics)

    def _send_params(self, store: Store) -> None:
        """MLflow takes each only once, so they wait until the run knows which it has read."""
        from mlflow.entities import Param

        sent = store.client.get_run(self.run_id).data.params
        unsent = [Param(key, value) for key, value in self.params.items() if key not in sent]
        store.client.log_batch(self.run_id, params=unsent)

    def finish(self, store: Store, folder: Path) -> None:
        """Send the rest with the folder's files, and close the run. A store without it gets all."""
        if not store.has(self.run_id):
            self.begin(store)
            self.save(folder)
        self.send(store)
        self._send_params(store)
        for path in sorted(folder.iterdir()):
            # A sweep's jobs and a launcher's pickles lie in its folder, but are not its files.
            if path.name.startswith(".") or path.name == FILE_NAME or path.name.isdigit():
                continue
            if path.is_dir():
                store.client.log_artifacts(self.run_id, str(path), path.name)
            else:
                store.client.log_artifact(self.run_id, str(path))
        store.client.set_terminated(self.run_id, self.status, self.ended)
        self.uploaded = True
        self.save(folder)
