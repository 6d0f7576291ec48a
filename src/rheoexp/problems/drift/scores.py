"""RMS errors of drift, with intervals from resampling blocks of days."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from rheoexp.learning.method import LEARNED

RESAMPLES = 4000
LEVEL = 0.95
NEGLIGIBLE = 1e-4  # m/s: a difference between two laws' errors that is within the solver's own
TITLES = {LEARNED: "this law", "free_drift": "free drift", "hibler": "Hibler's law"}


class Interval(NamedTuple):
    """In m/s. Its ends are NaN if there is only one block of days."""

    value: float
    low: float
    high: float

    @property
    def sign(self) -> int:
        """0 unless all of it lies to one side of zero."""
        clear = abs(self.value) > NEGLIGIBLE
        return (int(self.low > 0) - int(self.high < 0)) * clear


@dataclass(frozen=True, eq=False)
class Scores:
    """Each law's squared miss on each leg, in m²/s², and the block of each leg's day."""

    squares: Mapping[str, np.ndarray]
    blocks: np.ndarray

    def select(self, legs: np.ndarray) -> "Scores":
        return Scores({law: each[legs] for law, each in self.squares.items()}, self.blocks[legs])

    def error(self, law: str) -> Interval:
        error = self._interval(self._resampled[law])
        return error._replace(low=float(np.maximum(error.low, 0)))

    def excess(self, rival: str) -> Interval:
        """The error of the law under study, less the rival's on the same days."""
        return self._interval(self._resampled[LEARNED] - self._resampled[rival])

    def verdict(self, rival: str) -> str:
        excess, title = self.excess(rival), TITLES[rival]
        if np.isnan(excess.low):
            return f"This law cannot be told apart from {title} on a single block of days"
        size = "{:+.2f} cm/s ({:+.2f} to {:+.2f})".format(*(100 * x for x in excess))
        if not excess.sign:
            return f"This law cannot be told apart from {title}: its error differs by {size}"
        word = "better" if excess.sign < 0 else "worse"
        return f"This law is {word} than {title}: its error differs by {size}"

    @cached_property
    def _resampled(self) -> dict[str, np.ndarray]:
        """Each law's error on the blocks as they are, and then on each draw with replacement."""
        blocks = np.unique(self.blocks, return_inverse=True)[1]
        count = blocks.max() + 1
        draws = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), RESAMPLES)
        draws = np.vstack([np.ones(count), draws])
        legs = draws @ np.bincount(blocks)
        return {k: np.sqrt(draws @ np.bincount(blocks, x) / legs) for k, x in self.squares.items()}

    def _interval(self, resampled: np.ndarray) -> Interval:
        """By Student's t, since the draws' own percentiles are too narrow with few blocks."""
        value, count = float(resampled[0]), len(np.unique(self.blocks))
        if count < 2:
            return Interval(value, np.nan, np.nan)
        spread = resampled[1:].std() * np.sqrt(count / (count - 1))
        half = float(stdtrit(count - 1, (1 + LEVEL) / 2) * spread)
        return Interval(value, value - half, value + half)
