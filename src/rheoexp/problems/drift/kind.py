"""Observed drift as a kind of problem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.errors import InputError
from rheoexp.learning.method import LEARNED, Choices, Parts
from rheoexp.learning.uncertainty import Laplace, Uncertainty
from rheoexp.problems.drift.observations import Drift
from rheoexp.problems.drift.training import DriftTraining, FittedToDrift
from rheoexp.problems.kind import Learner, Reader, register
from rheoexp.reading.basin_options import GRID_KEYS
from rheoexp.result import Result
from rheoexp.rheology.compressible.cohesionless import CohesionlessNetwork
from rheoexp.settings import keys_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rheoexp.data.contents import Data
    from rheoexp.learning.cross_validation import Fold
    from rheoexp.reading.source import DataSettings

EXAMPLE = "shipped:drift"
_OF_TABLES = ("sheet", "encoding", "decimal", "day_first")


@register
class DriftKind(Learner[Drift], Reader):
    content = Drift.content
    reading_reads = (*GRID_KEYS, *keys_of("data", *_OF_TABLES))

    def claims(self, source: DataSettings) -> bool:
        if _is_example(source):
            return True
        if source.path is None or source.basin is None or not source.basin.names_files:
            return False
        from rheoexp.problems.drift.reading import holds_drift

        return holds_drift(source)

    def read(self, source: DataSettings) -> Data:
        from rheoexp.problems.drift.reading import read_drift, read_example

        return read_example(source) if _is_example(source) else read_drift(source)

    def choose(self, observations: Drift, choices: Choices) -> Parts:
        """The error bars are Laplace's, or none."""
        defaults = Parts(DriftTraining(), CohesionlessNetwork(), uncertainty=Laplace())
        parts = choices.over(defaults)
        if not isinstance(parts.training, DriftTraining):
            raise InputError("drift in the plane is fitted by training=drift: choose that")
        parts.solver.require_default()
        if type(parts.uncertainty) is Uncertainty:
            return parts
        return replace(parts, uncertainty=defaults.uncertainty)

    def training_result(self, learned: FittedToDrift, observations: Drift, parts: Parts) -> Result:
        from rheoexp.problems.drift.episodes import forcing_notes
        from rheoexp.problems.drift.report import fit_result

        everything = np.ones(observations.count, bool)
        daily = parts.training.errors(learned.law, observations, everything, parts)
        bars = isinstance(parts.uncertainty, Laplace)
        result = fit_result(learned, _pooled(daily, observations.legs), bars)
        notes = forcing_notes(observations, parts.material)
        return replace(result, remarks=[*notes, *result.remarks])

    def left_out_result(self, folds: Sequence[Fold], observations: Drift) -> Result:
        """Each leg counts alike, as in a hindcast."""
        legs = np.concatenate([observations.legs[fold.cases] for fold in folds])
        if len(legs) < observations.count:
            return Result()
        daily = np.concatenate([fold.errors[LEARNED] for fold in folds])
        return Result({f"cv/{DriftTraining.error}": _pooled(daily, legs)})

    def data_figure(self, data: Data) -> Figure:
        from rheoexp.problems.drift.figures import drift_figure

        assert isinstance(data.observations, Drift)
        return drift_figure(data.observations)


def _is_example(source: DataSettings) -> bool:
    return isinstance(source.path, str) and source.path == EXAMPLE


def _pooled(daily: np.ndarray, legs: np.ndarray) -> float:
    return float(np.sqrt(np.average(daily**2, weights=legs)))
