"""Checking and launching a sweep's jobs, as children of one MLflow run."""

import contextlib
import copy
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from pathlib import Path
from typing import TYPE_CHECKING

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.core.plugins import Plugins
from hydra.plugins.launcher import Launcher
from hydra.types import HydraContext, TaskFunction
from omegaconf import DictConfig

from rheoexp.errors import RheoexpError
from rheoexp.launch import job_results
from rheoexp.launch.naming import command_arguments
from rheoexp.launch.paths import quoted
from rheoexp.tasks.config import Config, build, resolve
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.secrets import redact

if TYPE_CHECKING:
    from rheoexp.tracking.run import Run

# How joblib, submitit and Ray say that a job's process was lost, as for lack of memory.
WORKER_DEATHS = (
    *("TerminatedWorkerError", "UncompletedJobError", "WorkerCrashedError"),
    *("OutOfMemoryError", "NodeDiedError", "LocalRayletDiedError", "ObjectLostError"),
)


class Jobs:
    """A job is a list of overrides. The config's launcher decides where it runs."""

    def __init__(self, context: HydraContext, task: TaskFunction, config: DictConfig) -> None:
        self.context, self.task, self.config = context, task, config
        self.folder = Path(config.hydra.sweep.dir).absolute()
        self.launched = 0
        self._read: set[str] = set()  # the parameters of the jobs that have ended

    def overrides(self, arguments: Sequence[str]) -> list[Override]:
        """The sweeper's `params` and the command line's overrides, which take precedence."""
        params = self.config.hydra.sweeper.params or {}
        written = [f"{key}={value}" for key, value in params.items() if value is not None]
        parsed = self.parsed([*written, *arguments])
        return list({override.get_key_element(): override for override in parsed}.values())

    def parsed(self, overrides: list[str]) -> list[Override]:
        return OverridesParser.create(self.context.config_loader).parse_overrides(overrides)

    def compose(self, job: Sequence[str]) -> DictConfig:
        return self.context.config_loader.load_sweep_config(self.config, list(job))

    def check(self, job: Sequence[str]) -> Config:
        """The job's config. Raises if it would be refused."""
        return build(resolve(self.compose(job)))

    @contextlib.contextmanager
    def parent(
        self, config: Config, name: str, swept: Sequence[str], resume: str | None = None
    ) -> Iterator["Run"]:
        """The sweep's own run. However it ends, it leaves no child marked as running."""
        from rheoexp.tracking.recovery import close_children
        from rheoexp.tracking.run import tracked_run

        plain = copy.deepcopy(config.plain)
        for key in sorted(swept, key=len, reverse=True):  # a group after its own keys
            *path, leaf = key.split(".")
            reduce(lambda node, step: node.setdefault(step, {}), path, plain)[leaf] = "(swept)"
        settings = replace(config.tracking, run_name=config.tracking.run_name or name)
        typed = [*self.config.hydra.overrides.task, *self.config.hydra.overrides.hydra]
        command = ["-m", *command_arguments(each for each in typed if "hydra.mode=" not in each)]
        with tracked_run(settings, self.folder, plain, resume, arguments=command) as run:
            run.tags({"sweep": shlex.join(["python", "-m", "rheoexp", *sys.argv[1:]])})
            close_children(run.store, run.id)
            shutil.rmtree(
                self.folder / job_results.FOLDER, ignore_errors=True
            )  # an earlier command's
            try:
                yield run
            finally:
                close_children(run.store, run.id)
                if self._read:
                    read = self._read.union(swept)
                    run.parameters({k: x for k, x in run.journal.params.items() if k in read})

    def launch(self, parent: "Run", named: Mapping[str, Sequence[str]]) -> list[Outcome]:
        """Run jobs, given by name, and wait for them. A job that fails does not raise."""
        from rheoexp.tracking.recovery import close_children

        shared = [f"hydra.sweep.dir={quoted(self.folder)}", f"tracking.parent={quoted(parent.id)}"]
        shared.append(f"tracking.experiment={quoted(parent.store.experiment)}")
        if redact(parent.location) == parent.location:  # a worker may lack our environment
            shared.append(f"tracking.uri={quoted(parent.location)}")
        batch = {n: [*job, *shared, f"tracking.run_name={quoted(n)}"] for n, job in named.items()}
        outcomes = self._launch(batch, again=False)
        close_children(parent.store, parent.id)
        self._read.update(*(outcome.params for outcome in outcomes.values()))
        return [outcomes[name] for name in named]

    def _launch(self, batch: Mapping[str, Sequence[str]], again: bool) -> dict[str, Outcome]:
        """If a worker dies, the jobs that have not ended go out again, in halves.

        So a job fails by that only when it has lost a worker for a second time, all alone.
        """
        if not batch:
            return {}
        first, self.launched = self.launched, self.launched + len(batch)
        try:
            returned = self.launcher.launch(list(batch.values()), initial_job_idx=first)
            return {name: job.return_value for name, job in zip(batch, returned, strict=True)}
        except Exception as error:
            if not any(kind.__name__ in WORKER_DEATHS for kind in type(error).__mro__):
                raise
            if isinstance(error.__cause__, subprocess.CalledProcessError):  # sbatch said no
                raise RheoexpError(f"the jobs could not be submitted: {error}".strip()) from None
            death = f"its worker died ({type(error).__name__})"
        outcomes = {n: found for n in batch if (found := job_results.stored_result(self.folder, n))}
        rest = [name for name in batch if name not in outcomes]
        if again and len(batch) == len(rest) == 1:
            print(f"{rest[0]}: {death} again. It may need more memory or time.", file=sys.stderr)
            return {rest[0]: Outcome.failed(rest[0], death)}
        print(f"A worker died. {len(rest)} unfinished jobs go out again.", file=sys.stderr)
        for half in (rest[: len(rest) // 2], rest[len(rest) // 2 :]):
            outcomes |= self._launch({name: batch[name] for name in half}, again=True)
        return outcomes

    @cached_property
    def launcher(self) -> Launcher:
        return Plugins.instance().instantiate_launcher(
            hydra_context=self.context, task_function=self.task, config=self.config
        )
