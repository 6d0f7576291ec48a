"""One run: its results go to its folder first, and to MLflow whenever that answers."""

from __future__ import annotations

import contextlib
import math
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import yaml
from tqdm import tqdm

from rheoexp.errors import RheoexpWarning
from rheoexp.files import write_json, write_text
from rheoexp.inputs import Input, collecting, note_named_files
from rheoexp.moved import renamed_argument
from rheoexp.rheology.base import Law
from rheoexp.rheology.storage import FILE_NAME, to_plain, write_rheology
from rheoexp.tracking.description import runs_page
from rheoexp.tracking.drawing import import_matplotlib, save_figure
from rheoexp.tracking.journal import LONGEST_TAG, Journal, now
from rheoexp.tracking.location import TrackingSettings, command_line, public_name
from rheoexp.tracking.model import model_writer
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.provenance import code_version, flatten, process_tags
from rheoexp.tracking.recovery import upload_command
from rheoexp.tracking.secrets import redact
from rheoexp.tracking.store import Store, first_line, open_store
from rheoexp.tracking.store_calls import begin_alone, call_in_store
from rheoexp.tracking.worker import Result, Worker

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SEND_SECONDS = 5.0
AnyLaw = TypeVar("AnyLaw", bound=Law)


class Run:
    """What a task reports to. Every file in `folder` becomes an artifact.

    With a core to spare, `store_worker` deals with MLflow, and `figure_worker` may draw.
    """

    @renamed_argument(clerk="worker")
    def __init__(
        self,
        settings: TrackingSettings,
        folder: Path,
        journal: Journal,
        worker: Worker | None = None,
    ) -> None:
        self.settings, self.folder, self.journal = settings, folder, journal
        self.store_worker = worker
        self.figure_worker: Worker | None = None
        self.location = settings.location
        self.results: dict[str, float] = {}
        self._former_results: dict[str, float] = {}
        self.shown: list[str] = []
        self.recovered: list[Path] = []  # earlier runs that were uploaded as this one began
        self.remarks: list[str] = []
        self.saved_law: Law | None = None
        self._noted: Mapping[tuple[str, str], Input] = {}
        self._next_send = time.monotonic() + SEND_SECONDS
        self._last_steps: dict[str, int] = {}

    @cached_property
    def store(self) -> Store:
        return open_store(self.settings)

    def in_store(self, action: Callable[..., Result], *arguments: object) -> Result:
        """`action(journal, store, *arguments)`, by the worker if there is one."""
        if self.store_worker is None:
            return action(self.journal, self.store, *arguments)
        work = partial(call_in_store, self.settings, action, self.journal, *arguments)
        journal, result = self.store_worker.ask(work)
        vars(self.journal).update(vars(journal))
        return result

    @property
    def id(self) -> str:
        """Empty for a sweep's job that started while the store was away."""
        return self.journal.run_id or ""

    @property
    def inputs(self) -> list[Input]:
        """The files and laws that have been read so far."""
        return list(self._noted.values())

    def metrics(self, values: Mapping[str, float]) -> None:
        """Final results. One that is not finite is left out, since JSON has no word for it."""
        for name, value in values.items():
            if math.isfinite(value):
                self.results[name] = float(value)
                self.curve(name, self._last_steps.get(name, -1) + 1, value)
        write_json(self.folder / "metrics.json", self._former_results | self.results)

    def former_metrics(self, values: Mapping[str, float]) -> None:
        """Results under names that a release gave them. They go to metrics.json alone."""
        self._former_results |= {name: float(x) for name, x in values.items() if math.isfinite(x)}
        self.metrics({})

    def parameters(self, values: Mapping[str, object]) -> None:
        """Replace the parameters, which are the whole config until then."""
        self.journal.params = flatten(redact(dict(values)))

    def curve(self, name: str, step: int, value: float) -> None:
        if math.isfinite(value):
            self.journal.points.append((name, float(value), now(), int(step)))
            self._last_steps[name] = int(step)
        if time.monotonic() > self._next_send:
            self.journal.inputs = self.inputs
            self.journal.save(self.folder)
            self._next_send = math.inf  # if the store is away, wait for it at the end only
            with contextlib.suppress(Exception):
                self.in_store(Journal.send)
                self._next_send = time.monotonic() + SEND_SECONDS

    def tags(self, values: Mapping[str, object]) -> None:
        self.journal.tags |= {
            name: redact(str(value))[:LONGEST_TAG] for name, value in values.items()
        }

    def expect_figures(self) -> None:
        """Say that several will come, so that a spare core draws them while the task goes on."""
        if self.store_worker is not None and self.figure_worker is None:
            self.figure_worker = Worker(import_matplotlib)

    def figure(self, name: str, figure: Figure) -> None:
        """After `expect_figures`, leave the figure alone, and read it after `finish_files`."""
        save = partial(save_figure, figure, self.folder.absolute() / "figures", name)
        if self.figure_worker is None:
            save()
        else:
            self.figure_worker.give(save)

    def finish_files(self) -> None:
        """Wait until the figures and the model are in the folder."""
        if self.figure_worker is not None:
            self.figure_worker.finish(share=True)
        if self.store_worker is not None:
            self.store_worker.finish()

    def law(self, law: AnyLaw) -> AnyLaw:
        """Save a law that this run learned, and return it with this run as its origin."""
        law = law.with_origin(run_id=self.id)
        write_rheology(law, self.folder / FILE_NAME)
        write = model_writer(self.folder / FILE_NAME, self.folder / "model")
        if self.store_worker is None:
            write()
        else:
            self.store_worker.give(write)
        self.saved_law = law
        return law

    def uses_law(self, law: Law) -> None:
        """Tag this run with the one that trained its law. Loading a law does that by itself."""
        trainer = str(law.origin.get("run_id", ""))
        if trainer.isalnum() and trainer != self.id:
            self.tags({"rheology.run_id": trainer})

    @contextlib.contextmanager
    def progress(self, label: str) -> Iterator[Callable[[float], None]]:
        """A bar on the terminal, for work that lasts. Call it with the fraction that is done."""
        layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed} < {remaining}"
        pace = {"delay": 1, "mininterval": 0.2 if sys.stderr.isatty() else 10, "miniters": 0}
        hidden = "mlflow.parentRunId" in self.journal.tags  # jobs of a sweep share a terminal
        with tqdm(total=1, desc=label, bar_format=layout, disable=hidden, **pace) as bar:
            yield lambda fraction: bar.update(max(min(fraction, 1) - bar.n, 0) * (1 - 1e-12))

    def print(self, text: str) -> None:
        """Show a line now, above any progress bar."""
        tqdm.write(text)

    def say(self, text: str) -> None:
        """Add to what is printed at the end."""
        self.remarks.append(text)

    def headline(self, *names: str) -> None:
        """Put these metrics in the closing table, and in the tables that compare runs."""
        self.shown += [name for name in names if name not in self.shown]
        self.tags({"headline": ",".join(self.shown)})

    def outcome(self) -> Outcome:
        journal, law = self.journal, to_plain(self.saved_law) if self.saved_law else None
        facts = (self.id, journal.name, journal.status, journal.params)
        return Outcome(*facts, self.results, journal.tags, law)


@renamed_argument(clerk="worker")
@contextlib.contextmanager
def tracked_run(
    settings: TrackingSettings,
    folder: Path,
    config: dict[str, Any],
    resume: str | None = None,
    worker: Worker | None = None,
    arguments: Sequence[str] = (),
) -> Iterator[Run]:
    """A run that is closed as finished, failed or killed, with the reason, however it ends.

    `resume` is the id of a run to carry on, if the store still has it. `arguments` are those of
    the command, for the description.
    """
    config = redact(config)
    tags = {"experiment": config["name"], "folder": str(folder), **code_version(), **process_tags()}
    params = flatten({key: value for key, value in config.items() if key != "tracking"})
    journal = Journal(
        redact(str(settings.run_name or config["name"])), str(settings.experiment), params, tags
    )
    journal.store, journal.arguments = public_name(settings.location), list(map(redact, arguments))
    run = Run(settings, folder, journal, worker)
    if settings.parent:
        tags["mlflow.parentRunId"] = str(settings.parent)
        with contextlib.suppress(Exception):  # the store answered at the sweep's start: go on
            run.in_store(Journal.begin)
    else:
        run.recovered = run.in_store(begin_alone, resume)
    try:
        journal.save(folder)
        write_text(folder / "config.yaml", yaml.safe_dump(config, sort_keys=False))
        run.metrics({})
        with _short_warnings(run), _noting_inputs(run):
            yield run
            run.finish_files()
        journal.status = "FINISHED"
    except BaseException as error:
        stopped = isinstance(error, KeyboardInterrupt | SystemExit)
        journal.status = "KILLED" if stopped else "FAILED"
        run.tags({"reason": str(error) or ("interrupted" if stopped else repr(error))})
        raise
    finally:
        _close(run)
    print(_closing_words(run), flush=True)


@contextlib.contextmanager
def _noting_inputs(run: Run) -> Iterator[None]:
    with collecting() as run._noted:
        try:
            yield
        finally:
            note_named_files(run.journal.params, run.inputs)
            run.journal.inputs = run.inputs
            for trainer in (each.run_id for each in run.inputs if each.run_id not in ("", run.id)):
                run.tags({"rheology.run_id": trainer})


@contextlib.contextmanager
def _short_warnings(run: Run) -> Iterator[None]:
    """Show our own warnings once, in a line, and keep them with the run."""
    seen: list[str] = []
    with warnings.catch_warnings():
        usual = warnings.showwarning

        def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
            if not issubclass(category, RheoexpWarning):
                usual(message, category, *place, **more)
            elif str(message) not in seen:
                seen.append(str(message))
                run.tags({"warnings": "\n".join(seen)})
                tqdm.write(f"Warning: {redact(str(message))}", file=sys.stderr)

        warnings.showwarning = show
        warnings.simplefilter("always", RheoexpWarning)
        yield


def _close(run: Run) -> None:
    if run.journal.status == "FAILED":
        with contextlib.suppress(Exception):  # it keeps what it has made
            run.finish_files()
    if run.figure_worker is not None:
        run.figure_worker.close()
    run.journal.ended = now()
    run.journal.save(run.folder)
    try:
        run.in_store(Journal.finish, run.folder.absolute())
    except Exception as error:
        print(
            f"Warning: MLflow did not take the results ({first_line(error)[:80]}). They are in "
            f"{run.folder}.\nSend them later with: {upload_command(run.folder, run.location)}",
            file=sys.stderr,
        )


def _closing_words(run: Run) -> str:
    shown = {name: run.results[name] for name in run.shown if name in run.results}
    if "mlflow.parentRunId" in run.journal.tags:
        values = [f"{name} {value:.4g}" for name, value in list(shown.items())[:2]]
        return f"{run.journal.name}: {', '.join(values) or 'done'}"
    location = redact(run.location)
    served = location.startswith("http")
    places = {
        "Files": run.folder,
        "Run": f"runs:/{run.id}",
        "UI": f"{location.rstrip('/')}/{runs_page(run.journal.experiment_id)}"
        if served
        else command_line("ui", location=run.location),
    }
    width = max(map(len, shown), default=0)
    table = [f"{name:<{width}}  {value:.4g}" for name, value in shown.items()]
    where = [f"{label:<5}  {place}" for label, place in places.items()]
    return "\n" + "\n\n".join(filter(None, [*run.remarks, "\n".join(table), "\n".join(where)]))
