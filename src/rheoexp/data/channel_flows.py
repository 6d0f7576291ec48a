"""Steady flows that pressure drives through a channel."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rheoexp.physics.channel import Channel

STILL_BELOW = 0.01  # of the fastest case: a paste that has not yielded has no speed of its own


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
class ChannelFlows:
    """One fluid in one channel, with the cases in order of their pressure."""

    channel: Channel
    cases: Sequence[ChannelCase]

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
