"""Observed drift, cut into days. A place is the number x + iy, in m on the solver's grid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np

from rheoexp.data.basin import Basin
from rheoexp.data.observations import Observations
from rheoexp.digests import digest_of
from rheoexp.display import counted
from rheoexp.errors import InputError
from rheoexp.physics.durations import DAY, HOUR
from rheoexp.physics.material import Material

if TYPE_CHECKING:
    from rheoexp.reading.grids.forcing import Forcing

LONGEST_BLOCK = 7  # days: about as long as weather lasts
FEWEST_BLOCKS = 5  # that shorter records are cut into, if they have as many days


@dataclass(frozen=True, eq=False)
class Day:
    """The legs of one day. A leg is the way that one buoy or floe went, as two fixes or more.

    Fix k is of the leg `leg[k]`, whose buoy is `names[leg[k]]`. Fixes are in order of leg and then
    of time, which is in the forcing's seconds.
    """

    names: np.ndarray
    leg: np.ndarray
    time: np.ndarray
    place: np.ndarray

    @classmethod
    def of_ends(cls, names: np.ndarray, times: np.ndarray, places: np.ndarray) -> Day:
        """From the times and the places at which legs start and end, each (leg, 2)."""
        return cls(names, np.arange(len(names)).repeat(2), times.ravel(), places.ravel())

    @property
    def count(self) -> int:
        return len(self.names)

    @cached_property
    def first(self) -> np.ndarray:
        """The index of each leg's first fix."""
        return np.searchsorted(self.leg, np.arange(self.count))

    @cached_property
    def last(self) -> np.ndarray:
        return np.searchsorted(self.leg, np.arange(self.count), side="right") - 1

    @property
    def durations(self) -> np.ndarray:
        return np.asarray(self.time[self.last] - self.time[self.first])

    @property
    def velocities(self) -> np.ndarray:
        """Each leg's displacement over its time."""
        return np.asarray((self.place[self.last] - self.place[self.first]) / self.durations)

    @property
    def start(self) -> float:
        """When the middle one of its legs starts."""
        return float(np.median(self.time[self.first]))

    def select(self, legs: np.ndarray) -> Day:
        """The legs for which `legs` is true."""
        fixes, numbers = legs[self.leg], np.cumsum(legs) - 1
        return Day(self.names[legs], numbers[self.leg[fixes]], self.time[fixes], self.place[fixes])


@dataclass(frozen=True, eq=False, repr=False)
class Drift(Observations):
    """Each case is a day. The `basin` is that of the `forcing`'s whole period."""

    content: ClassVar[str] = "drift"

    days: tuple[Day, ...]
    forcing: Forcing
    basin: Basin

    @property
    def count(self) -> int:
        return len(self.days)

    @property
    def legs(self) -> np.ndarray:
        """How many each day has."""
        return np.array([day.count for day in self.days])

    def select(self, chosen: np.ndarray) -> Self:
        return replace(self, days=tuple(self.days[k] for k in np.flatnonzero(chosen)))

    @property
    def digest(self) -> str:
        fixes = [(day.leg, day.time, day.place.real, day.place.imag) for day in self.days]
        return digest_of(fixes, self.basin.digest)

    @property
    def block_days(self) -> int:
        return int(np.clip(self.count // FEWEST_BLOCKS, 1, LONGEST_BLOCK))

    @property
    def blocks(self) -> np.ndarray:
        """The number of each day's block. Errors are alike within one, and so it stays whole."""
        dates = np.round([(day.start - self.days[0].start) / DAY for day in self.days])
        return np.unique(dates // self.block_days, return_inverse=True)[1]

    def dealt(self, folds: int, material: Material) -> np.ndarray:
        if (count := self.blocks.max() + 1) < folds:
            raise InputError(
                f"{folds} folds need as many blocks of days, and the drift has {count}: "
                "take fewer folds, or more days"
            )
        return self.blocks % folds

    def case_speeds(self, material: Material) -> np.ndarray:
        """That of each day's block."""
        speeds = [np.abs(day.velocities).mean() for day in self.days]
        means = np.bincount(self.blocks, speeds) / np.bincount(self.blocks)
        return np.asarray(means[self.blocks])

    def date(self, seconds: float) -> str:
        from rheoexp.reading.grids.times import spelled

        if (calendar := self.forcing.period.calendar) is None:
            return f"hour {(seconds - self.forcing.period.start) / HOUR:.4g}"
        return spelled(seconds, calendar)

    def summary(self) -> str:
        return f"{counted(self.legs.sum(), 'leg')} of drift on {counted(self.count, 'day')}"

    def listing(self) -> list[tuple[str, ...]]:
        rows = [
            (
                self.date(day.start),
                str(day.count),
                f"{np.median(day.durations) / HOUR:.3g}",
                f"{np.abs(day.velocities).mean():.3g}",
            )
            for day in self.days
        ]
        return [("from", "legs", "hours", "mean speed (m/s)"), *rows]

    def purpose(self) -> str:
        return f"+experiment=hindcast scores a law on these {self.summary()}, and train fits one."
