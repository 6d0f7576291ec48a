"""The errors of a compressible law and its rivals in each test."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from rheoexp.data.history import History
from rheoexp.display import Shown
from rheoexp.learning.method import LEARNED
from rheoexp.problems.strip.bands import banded
from rheoexp.problems.strip.suite.trials import Trial
from rheoexp.rheology.compressible.classical import Granular, ViscousPlastic
from rheoexp.rheology.compressible.law import CompressibleLaw

LABELS = {
    LEARNED: "learned law",
    "granular": "μ(I), Φ(I), fitted",
    "hibler_refitted": "Hibler, refitted",
    "hibler": "Hibler",
    "shear_law": "shipped shear law",
    "no_stress": "no stress",
}
FITTED = {"granular": Granular(), "hibler_refitted": ViscousPlastic()}


@dataclass(frozen=True, eq=False)
class TrialOutcome:
    """Each law's prediction, like the trial's truth. A law whose solve failed has none.

    `reach` is the half width of the learned law's bands on u and v, if it has them here.
    """

    trial: Trial
    predictions: Mapping[str, np.ndarray]
    reach: np.ndarray | None = None

    def errors(self, law: str) -> tuple[float, float]:
        known = law in self.predictions
        return self.trial.errors(self.predictions[law]) if known else (math.nan, math.nan)


@dataclass(frozen=True, eq=False, repr=False)
class HistoryValidation(Shown):
    """`laws` starts with the one under test. `notes` are what a reader must know to judge it."""

    drawn_by: ClassVar[str] = "rheoexp.problems.strip.suite.figures:history_scores_figure"

    laws: Mapping[str, Any]
    outcomes: Mapping[str, Sequence[TrialOutcome]]
    notes: Sequence[str] = ()

    @property
    def law(self) -> CompressibleLaw:
        return self.laws[LEARNED]

    def summary(self) -> str:
        return ", ".join(f"{test} {self.error(test):.2%}" for test in self.outcomes)

    def error(self, test: str, law: str = LEARNED, of_concentration: bool = False) -> float:
        return float(np.mean([each.errors(law)[of_concentration] for each in self.outcomes[test]]))

    def noise_floor(self, test: str) -> float:
        """The difference between twin floe fields over √2, or NaN for a test without twins."""
        trials = [each.trial for each in self.outcomes[test]]
        gaps = [trial.errors(trial.twin)[0] for trial in trials if trial.twin is not None]
        return float(np.mean(gaps) / math.sqrt(2)) if gaps else math.nan

    def band_scores(self) -> dict[str, tuple[float, float]]:
        """For each test with bands: the share of velocities within, and their mean half width."""
        scores = {}
        for test, outcomes in self.outcomes.items():
            shares = []
            for each in outcomes:
                if each.reach is not None:
                    flow, truth = each.trial.flow, each.trial.truth
                    counted = banded(truth)
                    counted[:, flow.components if isinstance(flow, History) else 2 :] = False
                    miss = np.abs(each.predictions[LEARNED] - truth)[:, :2][counted]
                    half = each.reach[counted]
                    shares.append([(miss <= half).mean(), half.mean() / each.trial.speed])
            if shares:
                inside, width = np.mean(shares, axis=0).tolist()
                scores[test] = inside, width
        return scores
