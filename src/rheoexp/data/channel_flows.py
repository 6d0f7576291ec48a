"""Steady flows that pressure drives through a channel."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from rheoexp.data.observations import Observations, span_of
from rheoexp.display import counted
from rheoexp.errors import InputError
from rheoexp.physics.channel import Channel
from rheoexp.physics.material import Material

STILL_BELOW = 0.01  # of the fastest case: a paste that has not yielded has no speed of its own
ONE_BY_ONE = 12  # so many pressures, or fewer, are each left out alone


@dataclass(frozen=True, eq=False)
class ChannelCase:
    """Velocities `u` ≥ 0, but for noise, at ascending `y`, under a pressure `gradient` > 0, in SI.

    Positions may repeat. The channel says where they count from.
    """

    name: str
    gradient: float
    y: np.ndarray
    u: np.ndarray


@dataclass(frozen=True, eq=False)
class ChannelFlows(Observations):
    """One fluid in one channel, with the cases in order of their pressure."""

    content: ClassVar[str] = "channel"

    channel: Channel
    cases: Sequence[ChannelCase]

    @property
    def count(self) -> int:
        return len(self.cases)

    @property
    def gradients(self) -> np.ndarray:
        return np.array([case.gradient for case in self.cases])

    @cached_property
    def speeds(self) -> np.ndarray:
        """Each case's centre speed: the median over the tenth of its points nearest the centre."""
        speeds = []
        for case in self.cases:
            nearest = np.argsort(np.abs(case.y - self.channel.centre_line))
            speeds.append(np.median(case.u[nearest[: 1 + len(nearest) // 10]]))
        return np.maximum(speeds, STILL_BELOW * max(speeds))

    @property
    def digest(self) -> str:
        values = [np.concatenate([[case.gradient], case.y, case.u]) for case in self.cases]
        return hashlib.sha256(np.concatenate(values).astype("<f8").tobytes()).hexdigest()[:16]

    def select(self, chosen: np.ndarray) -> "ChannelFlows":
        return replace(self, cases=[self.cases[index] for index in np.flatnonzero(chosen).tolist()])

    def case_speeds(self, material: Material) -> np.ndarray:
        """Speed rises with pressure, and this keeps the cases of one pressure together."""
        return self.gradients

    def dealt(self, folds: int, material: Material) -> np.ndarray:
        """By pressure. A few pressures each get a fold of their own."""
        pressures, rank = np.unique(self.gradients, return_inverse=True)
        if len(pressures) < 2:
            raise InputError("leaving a pressure out needs two or more, and the data has one")
        return rank if len(pressures) <= ONE_BY_ONE else rank % folds

    def summary(self) -> str:
        return f"{counted(self.count, 'pressure')} in a {self.channel.shape}"

    def listing(self) -> list[tuple[str, ...]]:
        rows = [(c.name, f"{c.gradient:.4g}", str(len(c.y)), span_of(c.u)) for c in self.cases]
        return [("case", "gradient (Pa/m)", "points", "u (m/s)"), *rows]

    def purpose(self) -> str:
        return "Training fits its velocities, beside the classical laws."
