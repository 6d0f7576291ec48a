"""A compressible law, trained through the solver on flows that change in time."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from rheoexp.data.histories import AnyHistory, Histories
from rheoexp.data.history import History
from rheoexp.digests import digest_of
from rheoexp.display import counted
from rheoexp.errors import InputError, RheoexpWarning, check_number
from rheoexp.learning.cross_validation import leave_out
from rheoexp.learning.method import LEARNED, Learned, Method, Monitor, Parts
from rheoexp.learning.uncertainty import Ensemble, Uncertainty
from rheoexp.physics.floe_range import FloeRange
from rheoexp.problems.strip.misfit import Misfit, history_misfit
from rheoexp.rheology.compressible.form import NEEDS_HISTORIES, CompressibleForm
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.posterior import Posterior
from rheoexp.settings import Settings, keys_of

if TYPE_CHECKING:
    from rheoexp.continuum.compressible.strip import Strip
    from rheoexp.problems.strip.descent import Epoch
    from rheoexp.problems.strip.square import Square

RARE = 0.001  # the share of the ice that may lie beyond each end of a law's trained range
EPOCHS, LEAST_UPDATES = 150, 600
SCORING_TOLERANCE = 1e-6  # of the solves that give a law's errors
HOPELESS = 0.2  # a mean velocity error beyond which a law is of no use: free drift's is about this
MEMBER_PACE = 0.2  # of the learning rate, for an ensemble's members, which start from the law


@dataclass(frozen=True, eq=False, repr=False)
class TrainedOnHistories(Learned):
    """`curve` is the misfit along each epoch, and `errors` each history's velocity error after."""

    drawn_by: ClassVar[str] = "rheoexp.problems.strip.figures:descent_figure"

    law: CompressibleLaw
    curve: Sequence[Misfit]
    errors: np.ndarray
    seconds: float

    def summary(self) -> str:
        return f"{self.errors.mean():.2%} velocity error on {counted(len(self.errors), 'run')}"


@dataclass(frozen=True)
class FloeScatter(Uncertainty):
    """Bands on a compressible law's velocities, from how floe fields scatter about them."""

    def attach(self, law: Rheology, problem: object, progress: object = None) -> Rheology:
        raise InputError("uncertainty=scatter is for flows through time: use laplace or ensemble")


@dataclass(frozen=True)
class HistoryTraining(Method[Histories]):
    """Adam on the velocity's error, with a little of the concentration's and the stresses'.

    Each of the `epochs` passes over all histories, `batch` at a time, but there are at least
    `least_updates` in all. They are solved on `cells` cells, with steps of up to `time_step`.
    A long run takes longer ones, but at least `enough_steps`, and one for each of its records.

    Unless they are given, there are EPOCHS and LEAST_UPDATES. Epochs that are given alone hold.

    `time_step` is for the paper's floes, and goes as the size of others. Runs in the plane are
    solved on `plane_cells` a side. They cost far more, so each is in one epoch of `plane_interval`.
    With a law to `start` from, whose form must be the network, it is fine-tuned.
    """

    name: ClassVar[str] = "history"
    form: ClassVar[type] = CompressibleForm
    needs: ClassVar[str] = NEEDS_HISTORIES

    epochs: int | None = None
    least_updates: int | None = None
    batch: int = 6
    learning_rate: float = 0.015
    weight_decay: float = 0.01
    concentration_weight: float = 0.3
    stress_weight: float = 0.01
    cells: int = 40
    time_step: float = 800.0
    enough_steps: int = 250
    plane_cells: int = 20
    plane_interval: int = 2
    start: CompressibleLaw | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.least_updates is None:
            object.__setattr__(self, "least_updates", LEAST_UPDATES if self.epochs is None else 0)
        if self.epochs is None:
            object.__setattr__(self, "epochs", EPOCHS)
        check_number(
            self, "epochs", "batch", "enough_steps", "plane_interval", at_least=1, whole=True
        )
        check_number(self, "least_updates", at_least=0, whole=True)
        check_number(self, "cells", "plane_cells", at_least=4, at_most=10**4, whole=True)
        check_number(self, "learning_rate", "time_step", above=0)
        check_number(self, "weight_decay", "concentration_weight", "stress_weight", at_least=0)

    @property
    def emphasis(self) -> Misfit:
        return Misfit(1.0, self.concentration_weight, self.stress_weight)

    def epochs_for(self, runs: int) -> int:
        batches = math.ceil(runs / self.batch)
        return max(self.epochs or 0, math.ceil((self.least_updates or 0) / batches))

    def reads(self, parts: Parts) -> Sequence[str]:
        material = keys_of("material", *parts.network.material_fields)
        return ["network", "uncertainty", "seed", *material]

    def used(self, observations: Histories, parts: Parts) -> Settings:
        epochs = {"training.epochs": self.epochs_for(observations.count)}
        return super().used(observations, parts) | epochs

    def search_space(self, parts: Parts) -> Mapping[str, str]:
        return {
            "training.weight_decay": "tag(log, interval(1e-4, 1))",
            "training.concentration_weight": "tag(log, interval(1e-2, 10))",
            "training.stress_weight": "tag(log, interval(1e-4, 1))",
        }

    def losses(self, step: Epoch) -> Mapping[str, float]:
        named = {f"loss/{name}": value for name, value in step.misfit._asdict().items()}
        return named | {"loss/total": float(np.dot(self.emphasis, step.misfit))}

    def strip(self, history: History) -> Strip:
        from rheoexp.continuum.compressible.strip import Strip

        return Strip(history, self.cells, self._step(history))

    def _model(self, history: AnyHistory) -> Strip | Square:
        from rheoexp.problems.strip.square import Square

        if isinstance(history, History):
            return self.strip(history)
        return Square(history, self.plane_cells, self._step(history))

    def _step(self, history: AnyHistory) -> float:
        longest = self.time_step * history.material.time_scale
        return max(longest, float(history.time[-1]) / self.enough_steps)

    def descend(
        self,
        histories: Sequence[AnyHistory],
        form: CompressibleForm,
        seed: int = 0,
        workers: int = 1,
        report: Callable[[Epoch, float], None] | None = None,
        start: np.ndarray | None = None,
        checkpoint: Path | None = None,
    ) -> list[Epoch]:
        """From the weights `start`, or random ones. `report` is a `Monitor`'s."""
        from rheoexp.problems.strip.descent import Plan, descend

        strips = [self._model(history) for history in histories]
        count = self.epochs_for(len(strips))
        paces = (self.learning_rate, self.weight_decay)
        plan = Plan(count, self.batch, *paces, self.emphasis, self.plane_interval)
        random, epochs = np.random.default_rng(seed), []
        weights = form.initial_weights(random) if start is None else start
        for epoch in descend(strips, form, weights, plan, random, workers, checkpoint):
            epochs.append(epoch)
            if report is not None:
                report(epoch, len(epochs) / count)
        return epochs

    def train(self, observations: Histories, parts: Parts, monitor: Monitor) -> TrainedOnHistories:
        """`descend`, and then find the law's range and its error bars."""
        from rheoexp.floes.cases import available_cores
        from rheoexp.problems.strip.bands import with_plane_scatter, with_scatter

        started, histories, form = time.perf_counter(), observations.runs, parts.network
        workers, share = parts.workers or available_cores(), 1 - parts.uncertainty.cost

        def report(epoch: Epoch, fraction: float) -> None:
            monitor.progress(share * fraction)
            monitor.report(epoch, fraction)

        start = None if self.start is None else self.start.weights
        checkpoint = self._checkpoint(observations, parts, monitor.checkpoints)
        epochs = self.descend(histories, form, parts.seed, workers, report, start, checkpoint)
        weights, coarse = epochs[-1].weights, Histories.of([run.coarsened() for run in histories])
        solved = [self._solved(history, form, weights) for history in coarse.runs]
        _warn_if_hopeless(histories, [flow.error for flow in solved])
        law = CompressibleLaw(form, weights, *_trained_ranges(solved), self._origin(observations))
        if type(parts.uncertainty) is not Uncertainty:
            seen, strips = [flow.seen for flow in solved], len(coarse.histories)
            law = with_scatter(law, coarse.histories, seen[:strips])
            law = with_plane_scatter(law, coarse.planes, seen[strips:])
        if isinstance(parts.uncertainty, Ensemble):
            offsets = []
            for member in self._members(law, histories, parts.uncertainty, parts.seed, workers):
                offsets.append(member - weights)
                monitor.progress(share + (1 - share) * len(offsets) / parts.uncertainty.members)
            ensemble = Posterior("ensemble", np.array(offsets), len(offsets) ** -0.5, 0.0)
            law = replace(law, ensemble=ensemble)
        if checkpoint is not None and checkpoint.is_file():
            checkpoint.unlink(missing_ok=True)
        curve, errors = [epoch.misfit for epoch in epochs], [flow.error for flow in solved]
        return TrainedOnHistories(law, curve, np.array(errors), time.perf_counter() - started)

    def _checkpoint(
        self, observations: Histories, parts: Parts, folder: Path | None
    ) -> Path | None:
        """The file that only the same training finds."""
        start = None if self.start is None else self.start.weights
        training = (replace(self, start=None), start, repr(parts.network), parts.seed)
        return folder and folder / f"{digest_of(observations, training)}.epochs.npz"

    def _origin(self, observations: Histories) -> dict[str, object]:
        origin: dict[str, object] = {"method": self.name, "data_digest": observations.digest}
        if floes := FloeRange.of_settings(run.settings for run in observations.runs):
            origin["floes"] = floes.to_plain()
        if self.start is not None:
            origin["fine_tuned_from"] = digest_of(self.start.weights)
        return origin

    def errors(
        self, law: CompressibleLaw, observations: Histories, cases: np.ndarray, parts: Parts
    ) -> np.ndarray:
        runs = [run.coarsened() for run in observations.select(cases).runs]
        return np.array([self._solved(run, law.form, law.weights).error for run in runs])

    def _solved(self, history: AnyHistory, form: CompressibleForm, weights: np.ndarray) -> _Solved:
        strip = self._model(history)
        records = strip.solve(form, weights, SCORING_TOLERANCE).records
        seen = strip.observe(records)[0]
        error = history_misfit(history, seen)[0].velocity
        rate = strip.strain_rate(records).ravel()
        if "floe_size" in form.input_names:  # such a law's range is for the paper's floes
            rate = rate * history.material.time_scale
        return _Solved(seen, error, rate, records[:, 2].ravel())

    def _members(
        self,
        law: CompressibleLaw,
        histories: Sequence[AnyHistory],
        ensemble: Ensemble,
        seed: int,
        workers: int,
    ) -> Iterator[np.ndarray]:
        """The weights of fits to runs drawn with replacement, each of `iterations` epochs."""
        pace = MEMBER_PACE * self.learning_rate
        brief = replace(self, epochs=ensemble.iterations, least_updates=0, learning_rate=pace)
        random = np.random.default_rng([seed, 1])
        for member in range(ensemble.members):
            drawn = [histories[k] for k in random.integers(len(histories), size=len(histories))]
            yield brief.descend(drawn, law.form, member, workers, start=law.weights)[-1].weights

    def learn(
        self,
        histories: Sequence[AnyHistory],
        form: CompressibleForm,
        seed: int = 0,
        workers: int = 1,
        report: Callable[[Epoch, float], None] | None = None,
    ) -> TrainedOnHistories:
        """`train`, for a list of runs."""
        parts = Parts(self, form, uncertainty=FloeScatter(), seed=seed, workers=workers)
        return self.train(
            Histories.of(histories), parts, Monitor(report=report or Monitor().report)
        )

    def cross_validate(
        self,
        histories: Sequence[AnyHistory],
        form: CompressibleForm,
        folds: int,
        seed: int = 0,
        workers: int = 1,
    ) -> Iterator[list[float]]:
        """`leave_out`, for a list of runs: fold by fold, the velocity errors of its own."""
        runs, parts = Histories.of(histories), Parts(self, form, seed=seed, workers=workers)
        for fold in leave_out(runs, parts, runs.dealt(folds, parts.material)):
            yield fold.errors[LEARNED].tolist()


class _Solved(NamedTuple):
    """A run as the law gives it in the run's cells, and its rate and ice in the solver's."""

    seen: np.ndarray
    error: float
    rate: np.ndarray
    concentration: np.ndarray


def _warn_if_hopeless(histories: Sequence[AnyHistory], errors: Sequence[float]) -> None:
    if not (mean := float(np.mean(errors))) <= HOPELESS:
        worst = int(np.argmax(errors))
        message = (
            f"the fit is hopeless: its velocity error is {mean:.0%} of the forcing's speed, and "
            f"{errors[worst]:.0%} in {histories[worst].name}. Check the data's units, its forcing "
            "and the material with +experiment=inspect, or raise training.epochs"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=3)


def _trained_ranges(solved: Sequence[_Solved]) -> tuple[tuple[float, float], tuple[float, float]]:
    """Of rate, from rest, and of concentration: those of all but the rarest ice."""
    rate = np.concatenate([flow.rate for flow in solved])
    ice = np.concatenate([flow.concentration for flow in solved])
    (_, fastest), (loosest, closest) = (
        np.quantile(values, [RARE, 1 - RARE], weights=ice + 1e-12, method="inverted_cdf").tolist()
        for values in (rate, ice)
    )
    return (0.0, fastest), (loosest, closest)
