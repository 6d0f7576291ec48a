"""One job: check its config, then run its task inside one tracked run."""

import contextlib
import dataclasses
import functools
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from hydra.conf import HydraConf
from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from hydra.utils import get_method
from omegaconf import DictConfig

from rheoexp.launch.job_results import run_once
from rheoexp.launch.messages import describe, leave
from rheoexp.launch.naming import command_arguments, run_name
from rheoexp.launch.store_worker import store_worker
from rheoexp.moved import renamed_argument
from rheoexp.tasks.config import Config, adapted, build, resolve, run_task
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.worker import Worker


def run_job(cfg: DictConfig) -> Outcome:
    _end_with_launcher()
    hydra = HydraConfig.get()
    folder = Path(hydra.runtime.output_dir)
    # A launcher's worker may start elsewhere than the user did, and paths are the user's.
    home = hydra.runtime.cwd if Path(hydra.runtime.cwd).is_dir() else "."

    def attempt() -> Outcome:
        try:
            # A sweep's jobs fill the cores themselves.
            alone = hydra.mode == RunMode.RUN and cfg.get("workers") != 1
            with contextlib.chdir(home), store_worker(alone) as worker:
                config = adapted(build(resolve(cfg)), hydra.overrides.task)
                return run_config(config, folder, worker, _arguments(hydra))
        except Exception as error:
            if hydra.mode == RunMode.RUN:
                leave(error)
            name = str(cfg.tracking.run_name)
            print(f"{name}: {describe(error)}", file=sys.stderr)  # and the sweep goes on
            return Outcome.failed(name, describe(error).splitlines()[-1])

    try:
        if hydra.mode == RunMode.RUN or not cfg.tracking.parent:
            return attempt()
        return run_once(Path(hydra.sweep.dir), str(cfg.tracking.run_name), attempt)
    finally:
        with contextlib.suppress(OSError):
            folder.rmdir()  # only a job that was refused, or had run already, leaves it empty


def _arguments(hydra: HydraConf) -> list[str]:
    own = [each.path for each in hydra.runtime.config_sources if each.provider == "command-line"]
    return [*(f"--config-dir={folder}" for folder in own), *hydra.overrides.task]


@functools.cache
def _end_with_launcher() -> None:
    """A joblib worker outlives `kill -9`, and would race the resumed sweep for its trials."""
    if (launcher := multiprocessing.parent_process()) is None:
        return

    def watch() -> None:
        while os.getppid() == launcher.pid:
            time.sleep(0.2)
        os._exit(1)

    if multiprocessing.current_process().name.startswith("LokyProcess"):
        threading.Thread(target=watch, daemon=True).start()


@renamed_argument(clerk="worker")
def run_config(
    config: Config, folder: Path, worker: Worker | None = None, arguments: Sequence[str] = ()
) -> Outcome:
    """`arguments` are those of the command, which name and describe the run."""
    from rheoexp.tracking.run import tracked_run
    from rheoexp.tracking.store_calls import prepare_store

    if worker is not None and not config.tracking.parent:
        worker.give(functools.partial(prepare_store, config.tracking))
        with contextlib.suppress(Exception):  # the run records that, below
            get_method(config.task)  # imports its libraries meanwhile
        worker.finish()
    name = config.tracking.run_name or run_name(config.name, arguments)
    settings = dataclasses.replace(config.tracking, run_name=name)
    command = command_arguments(arguments)
    with tracked_run(settings, folder, config.plain, worker=worker, arguments=command) as run:
        run_task(config, run)
    return run.outcome()
