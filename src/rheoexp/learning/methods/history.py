"""A compressible law, trained through the solver on flows that change in time."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rheoexp.data.history import History, digest_histories
from rheoexp.display import Shown, counted
from rheoexp.errors import InputError, check_number
from rheoexp.learning.history_misfit import Misfit, history_misfit
from rheoexp.learning.problem import Problem, Report, Trained, Training
from rheoexp.rheology.compressible.form import CompressibleForm
from rheoexp.rheology.compressible.law import CompressibleLaw

if TYPE_CHECKING:
    from rheoexp.continuum.compressible.strip import Strip
    from rheoexp.learning.history_descent import Epoch

NEEDS_HISTORIES = (
    "a compressible law is learned from flows through time: give a profile table with a time "
    "column, or data.path=shipped:histories"
)
RARE = 0.001  # the share of the ice that may lie beyond each end of a law's trained range


@dataclass(frozen=True, eq=False, repr=False)
class TrainedOnHistories(Shown):
    """`curve` is the misfit along each epoch, and `errors` each history's velocity error after."""

    law: CompressibleLaw
    curve: Sequence[Misfit]
    errors: np.ndarray
    seconds: float

    def summary(self) -> str:
        return f"{self.errors.mean():.2%} velocity error on {counted(len(self.errors), 'run')}"


@dataclass(frozen=True)
class HistoryTraining(Training):
    """Adam on the velocity's error, with a little of the concentration's and the stresses'.

    Each of the `epochs` passes over all histories, `batch` at a time, but there are at least
    `least_updates` in all. They are solved on `cells` cells, with steps of up to `time_step`.
    A long run takes longer ones, but at least `enough_steps`, and one for each of its records.
    """

    name: ClassVar[str] = "history"

    epochs: int = 150
    least_updates: int = 600
    batch: int = 6
    learning_rate: float = 0.015
    weight_decay: float = 0.01
    concentration_weight: float = 0.3
    stress_weight: float = 0.01
    cells: int = 40
    time_step: float = 800.0
    enough_steps: int = 250

    def __post_init__(self) -> None:
        check_number(self, "epochs", "batch", "enough_steps", at_least=1, whole=True)
        check_number(self, "least_updates", at_least=0, whole=True)
        check_number(self, "cells", at_least=4, at_most=10**4, whole=True)
        check_number(self, "learning_rate", "time_step", above=0)
        check_number(self, "weight_decay", "concentration_weight", "stress_weight", at_least=0)

    def fit(self, problem: Problem, report: Report | None = None) -> Trained:
        raise InputError(NEEDS_HISTORIES)

    def strip(self, history: History) -> Strip:
        from rheoexp.continuum.compressible.strip import Strip

        step = max(self.time_step, history.time[-1] / self.enough_steps)
        return Strip(history, self.cells, step)

    def descend(
        self,
        histories: Sequence[History],
        form: CompressibleForm,
        seed: int = 0,
        workers: int = 1,
        report: Callable[[Epoch, float], None] | None = None,
    ) -> list[Epoch]:
        """`report` is told each epoch, and the fraction that is done."""
        from rheoexp.learning.history_descent import Plan, descend

        strips = [self.strip(history) for history in histories]
        count = max(self.epochs, -(-self.least_updates // -(-len(strips) // self.batch)))
        emphasis = Misfit(1.0, self.concentration_weight, self.stress_weight)
        plan = Plan(count, self.batch, self.learning_rate, self.weight_decay, emphasis)
        random, epochs = np.random.default_rng(seed), []
        for epoch in descend(strips, form, form.initial_weights(random), plan, random, workers):
            epochs.append(epoch)
            if report is not None:
                report(epoch, len(epochs) / count)
        return epochs

    def cross_validate(
        self,
        histories: Sequence[History],
        form: CompressibleForm,
        folds: int,
        seed: int = 0,
        workers: int = 1,
    ) -> Iterator[list[float]]:
        """Fold by fold, the velocity errors of its runs under the law trained without them."""
        if len(histories) < folds:
            raise InputError(f"{folds} folds need as many runs, and the data has {len(histories)}")
        for fold in range(folds):
            seen = [history for k, history in enumerate(histories) if k % folds != fold]
            weights, errors = self.descend(seen, form, seed, workers)[-1].weights, []
            for history in histories[fold::folds]:
                strip = self.strip(history.coarsened())
                predicted = strip.observe(strip.solve(form, weights, 1e-6).records)[0]
                errors.append(history_misfit(strip.history, predicted)[0].velocity)
            yield errors

    def learn(
        self,
        histories: Sequence[History],
        form: CompressibleForm,
        seed: int = 0,
        workers: int = 1,
        report: Callable[[Epoch, float], None] | None = None,
    ) -> TrainedOnHistories:
        """`descend`, and then find the law's range and its error bars."""
        from rheoexp.learning.history_bands import with_scatter

        started = time.perf_counter()
        epochs = self.descend(histories, form, seed, workers, report)
        weights, coarse = epochs[-1].weights, [history.coarsened() for history in histories]
        seen, points = [], []
        for history in coarse:
            strip = self.strip(history)
            records = strip.solve(form, weights, 1e-6).records
            seen.append(strip.observe(records)[0])
            points.append([strip.strain_rate(records).ravel(), records[:, 2].ravel()])
        rate, ice = np.concatenate(points, axis=1)
        rates, levels = (
            np.quantile(
                values, [RARE, 1 - RARE], weights=ice + 1e-12, method="inverted_cdf"
            ).tolist()
            for values in (rate, ice)
        )
        origin = {"method": self.name, "data_digest": digest_histories(histories)}
        law = CompressibleLaw(form, weights, (0.0, rates[1]), (levels[0], levels[1]), origin)
        errors = [history_misfit(*pair)[0].velocity for pair in zip(coarse, seen, strict=True)]
        law, curve = with_scatter(law, coarse, seen), [epoch.misfit for epoch in epochs]
        return TrainedOnHistories(law, curve, np.array(errors), time.perf_counter() - started)
