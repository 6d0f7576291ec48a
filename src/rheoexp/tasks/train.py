"""+experiment=train: learn a law from a dataset or a table."""

import dataclasses
import itertools
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import torch  # noqa: F401 (most methods need it, and here it loads while the store is opened)

from rheoexp.data.contents import Data
from rheoexp.learning.method import Choices, Learned, Monitor
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, choices_of, load_data
from rheoexp.tasks.recording import record
from rheoexp.tracking.run import Run
from rheoexp.verbs.train import Posed

MOST_PLOTTED = 24  # data at many concentrations would otherwise have two for each


def train(config: Config, run: Run) -> None:
    learn(config, run, load_data(config))


def learn(config: Config, run: Run, data: Data, **chosen: Any) -> Learned:
    """Train, and record the law. Parts that are `chosen` stand for the config's."""
    posed = Posed.of(data, Choices(**choices_of(config) | chosen))
    config.note_used(posed.used)
    config.warn_of_unused()
    announce(data, run)
    run.expect_figures()
    steps: dict[str, Iterator[int]] = defaultdict(itertools.count)

    def report(step: object, fraction: float) -> None:
        for name, value in posed.parts.training.losses(step).items():
            if name in steps or len(steps) < MOST_PLOTTED:
                run.curve(name, next(steps[name]), value)

    started = time.perf_counter()
    with run.progress("Training") as advance:
        learned = posed.train(Monitor(advance, report, config.cache))
    seconds = time.perf_counter() - started
    learned = dataclasses.replace(learned, law=run.law(learned.law))
    result = posed.result(learned)
    record(
        dataclasses.replace(result, metrics={"seconds/training": seconds, **result.metrics}), run
    )
    return learned
