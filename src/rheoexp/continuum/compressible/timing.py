"""The times at which a flow is solved, and how the times at which it is saved follow from them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rheoexp.errors import InputError

MOST_STEPS = 2_000_000
_ROUNDING = 1e-9  # of a count of steps, or of one step's length


def even_steps(knots: np.ndarray, pace: np.ndarray | float) -> np.ndarray:
    """The knots, with even steps between each two, at least `pace` a second."""
    counts = np.ceil(np.diff(knots) * pace * (1 - _ROUNDING))
    if counts.sum() > MOST_STEPS:
        raise InputError(
            f"{knots[-1]:g} s of forcing take over {MOST_STEPS:,} steps: check data.units.time "
            "and data.length, or raise the time step"
        )
    marks = np.append(0, np.cumsum(counts))
    return np.interp(np.arange(marks[-1] + 1), marks, knots)


class Blend(NamedTuple):
    """Saved values, each linear between the two steps about its time.

    `steps` are all that are needed. Saved value k is `share[k]` of the way from the step
    `steps[before[k]]` to `steps[after[k]]`. They are the same if its time is a step's.
    """

    steps: np.ndarray
    before: np.ndarray
    after: np.ndarray
    share: np.ndarray

    @classmethod
    def of(cls, times: np.ndarray, saved: np.ndarray) -> Blend:
        place = np.interp(saved, times, np.arange(len(times)))
        place = np.where(np.abs(place - place.round()) < _ROUNDING, place.round(), place)
        ends = np.array([np.floor(place), np.ceil(place)], int)
        steps = np.union1d(0, ends)
        before, after = np.searchsorted(steps, ends)
        return cls(steps, before, after, place % 1)

    def apply(self, values: np.ndarray) -> np.ndarray:
        """From values at `steps`, along the first axis."""
        share = self.share.reshape(-1, *[1] * (values.ndim - 1))
        return np.asarray((1 - share) * values[self.before] + share * values[self.after])

    def pull_back(self, seeds: np.ndarray) -> np.ndarray:
        """The transpose of `apply`."""
        share = self.share.reshape(-1, *[1] * (seeds.ndim - 1))
        pulled = np.zeros((len(self.steps), *seeds.shape[1:]))
        np.add.at(pulled, self.before, (1 - share) * seeds)
        np.add.at(pulled, self.after, share * seeds)
        return pulled
