"""+experiment=fine_tune: carry on training the law at rheology.path, on other histories."""

from dataclasses import replace
from typing import Any

import numpy as np

from rheoexp.errors import InputError
from rheoexp.learning.method import Choices
from rheoexp.problems.strip.training import HistoryTraining
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import choices_of, load_data
from rheoexp.tasks.train import learn
from rheoexp.tracking.run import Run
from rheoexp.verbs.train import Posed


def fine_tune(config: Config, run: Run) -> None:
    """The run's `velocity_error/start` is the law's error on these histories beforehand."""
    law, training = config.rheology.load(), config.nodes["training"]
    if not isinstance(law, CompressibleLaw) or not isinstance(training, HistoryTraining):
        raise InputError(
            "only a compressible law can be fine-tuned, with training=history: give "
            "rheology.path=shipped:miz, or use +experiment=train"
        )
    data = load_data(config)
    chosen: dict[str, Any] = {"training": replace(training, start=law), "network": law.form}
    posed = Posed.of(data, Choices(**choices_of(config) | chosen))
    everything = np.ones(posed.observations.count, bool)
    before = posed.parts.training.errors(law, posed.observations, everything, posed.parts)
    learn(config, run, data, **chosen)
    run.metrics({"velocity_error/start": before.mean()})
    run.headline("velocity_error/start")
