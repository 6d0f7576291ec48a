"""+experiment=validate, and the experiments that run one of its tests."""

import dataclasses
import shutil
import time
from pathlib import Path
from typing import Any

from rheoexp.data.contents import Data
from rheoexp.files import atomic
from rheoexp.rheology.base import Law
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import note_reading
from rheoexp.tasks.recording import record
from rheoexp.tracking.run import Run
from rheoexp.validation.runner import Examination, run_suite
from rheoexp.validation.settings import TESTS, ValidationSettings
from rheoexp.verbs.validate import data_for, suite_of

TRAINING_FIGURES = ("velocity_profiles", "optimisation", "rheology")


def validate(config: Config, run: Run) -> None:
    law = config.rheology.load()
    if config.rheology.path and validation_settings(config).tests == TESTS:
        _copy_training_figures(Path(str(config.rheology.path)).expanduser(), run)
    validate_law(law, config, run)


def validation_settings(config: Config) -> ValidationSettings:
    """An experiment with no `validation` node runs every test."""
    return config.nodes.get("validation") or ValidationSettings()


def validate_law(law: Law, config: Config, run: Run, data: Data | None = None) -> Any:
    """Score a law, and record it. The report takes in the figures that the run already has."""
    nodes = config.nodes
    data = data or data_for(law, nodes["data"], nodes.get("channel"))
    parts = (validation_settings(config), nodes["solver"], nodes["material"], config.cache)
    suite, used = suite_of(Examination(law, data, *parts))
    note_reading(config, data)
    config.note_used(used)
    config.warn_of_unused()
    run.tags({"data.problem": data.content})
    run.expect_figures()
    started = time.perf_counter()
    with run.progress("Validating") as advance:
        scores = run_suite(suite, advance)
    seconds = {"seconds/validation": time.perf_counter() - started}
    result = suite.result(scores)
    record(dataclasses.replace(result, metrics={**result.metrics, **seconds}), run)
    return scores


def _copy_training_figures(source: Path, run: Run) -> None:
    """Those in the folder of the run that trained the law, if the law is that run's own file."""
    folder = source.parent if source.name == "rheology.json" else source
    for name in TRAINING_FIGURES:
        for suffix in ("png", "pdf"):
            if (path := folder / "figures" / f"{name}.{suffix}").is_file():
                with atomic(run.folder / "figures" / path.name) as scratch:
                    shutil.copyfile(path, scratch)
