"""The errors of each law in each test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.display import Shown
from rheoexp.learning.method import LEARNED
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.bands import Band, coverage
from rheoexp.problems.profiles.suite.predictions import Prediction
from rheoexp.problems.profiles.suite.references import Reference, noise_floor
from rheoexp.rheology.classical import RIVALS
from rheoexp.rheology.law import Rheology

BAND_LEVEL = 0.9
LABELS = {LEARNED: "learned law", **{name: rival.label for name, rival in RIVALS.items()}}
# `seeds` is left out: its floe fields are new, but its current and concentration were trained on.
HELD_OUT_STEADY = ("wind", "unseen", "flow_2d")


@dataclass(frozen=True, eq=False)
class Outcome:
    """One test. A law whose solve failed has no prediction, and its errors are NaN.

    A steady parallel test has a band for each case, if the learned law has a posterior.
    """

    reference: Reference
    predictions: Mapping[str, Prediction]
    bands: Sequence[Band] = ()

    def squares(self, law: str) -> np.ndarray:
        """The squared length of the velocity error in each cell, in m²/s²."""
        predicted = self.predictions[law].velocity if law in self.predictions else np.nan
        squares = (predicted - self.reference.velocity) ** 2
        return squares.sum(axis=1) if self.reference.test == "flow_2d" else squares

    def history(self, law: str) -> np.ndarray:
        """The unsteady test's RMS error at each time, in m/s: (case, time)."""
        return np.sqrt(_mean_over_ice(self.squares(law), (2,)))

    def errors(self, law: str, relative: bool = True) -> np.ndarray:
        """Each case's RMS error, over its speed or in m/s. An unsteady one is a time average."""
        if self.reference.test == "unsteady":
            errors = self.history(law).mean(axis=1)
        else:
            squares = self.squares(law)
            errors = np.sqrt(_mean_over_ice(squares, tuple(range(1, squares.ndim))))
        return errors / self.reference.speeds if relative else errors


def _mean_over_ice(values: np.ndarray, axes: tuple[int, ...]) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis=axes) / np.isfinite(values).sum(axis=axes)


@dataclass(frozen=True, eq=False, repr=False)
class Validation(Shown):
    """`laws` starts with the one under test. `notes` are what a reader must know to judge it."""

    drawn_by: ClassVar[str] = "rheoexp.problems.profiles.suite.figures.scoring:scores_figure"

    laws: Mapping[str, Rheology]
    outcomes: Mapping[str, Outcome]
    seeds: Reference
    training: Sequence[Profile]
    material: Material
    notes: Sequence[str] = ()

    def summary(self) -> str:
        errors = {test: outcome.errors(LEARNED).mean() for test, outcome in self.outcomes.items()}
        return "velocity error in " + ", ".join(f"{test} {x:.1%}" for test, x in errors.items())

    @property
    def law(self) -> Rheology:
        return self.laws[LEARNED]

    @property
    def noise_floor(self) -> float:
        return noise_floor(self.seeds)

    @property
    def has_held_out(self) -> bool:
        return all(test in self.outcomes for test in HELD_OUT_STEADY)

    def held_out(self, law: str, relative: bool = True) -> float:
        """The mean error over all cases of the held-out steady tests."""
        errors = [self.outcomes[test].errors(law, relative) for test in HELD_OUT_STEADY]
        return float(np.concatenate(errors).mean())

    def band_scores(self) -> dict[str, tuple[float, float]]:
        """For each test with bands: the share of strips within them, and their mean half width.

        The width is over the case's speed. `held_out` pools the held-out tests that have bands.
        """
        banded = {test: [outcome] for test, outcome in self.outcomes.items() if outcome.bands}
        if "wind" in banded and "unseen" in banded:
            banded["held_out"] = banded["wind"] + banded["unseen"]
        scores = {}
        for name, outcomes in banded.items():
            bands = [band for outcome in outcomes for band in outcome.bands]
            cases = [case for outcome in outcomes for case in outcome.reference.profiles]
            speeds = np.concatenate([outcome.reference.speeds for outcome in outcomes])
            widths = [np.mean(band.observed_high - band.observed_low) / 2 for band in bands]
            scores[name] = coverage(bands, cases), float(np.mean(widths / speeds))
        return scores
