"""Ocean currents and winds over a doubly periodic square.

Positions are fractions of the square's side, times are in s and velocities in m/s.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, NamedTuple

import numpy as np

from rheoexp.errors import check_number


class Velocities(NamedTuple):
    ocean_u: np.ndarray
    ocean_v: np.ndarray
    wind_u: np.ndarray
    wind_v: np.ndarray


class Forcing(ABC):
    """Subclass this as a frozen dataclass: its fields identify a cached simulation."""

    name: ClassVar[str] = "forcing"
    parallel: ClassVar[bool] = True  # the same at every x
    steady: ClassVar[bool] = True

    @abstractmethod
    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        """Current and wind at points `x` and `y`, which have one shape."""

    def across(self, y: np.ndarray, time: float = 0.0) -> Velocities:
        """Current and wind along the line x = 0."""
        return self.velocities(np.zeros_like(y), y, time)


def hat(y: np.ndarray) -> np.ndarray:
    """The periodic triangle that is 0 at y = 0 and 1 at y = ½."""
    return 1 - np.abs(2 * (y % 1) - 1)


@dataclass(frozen=True)
class HatCurrent(Forcing):
    """The training flow: a triangular current that peaks at mid-domain, and no wind."""

    name: ClassVar[str] = "hat"

    ocean_speed: float = 0.5

    def __post_init__(self) -> None:
        check_number(self, "ocean_speed", at_least=-10, at_most=10)

    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        calm = np.zeros_like(y)
        return Velocities(self.ocean_speed * hat(y), calm, calm, calm)


@dataclass(frozen=True)
class CosineWind(Forcing):
    """uw = Uw (1 − cos 2πy) / 2 over an ocean at rest."""

    name: ClassVar[str] = "wind"

    wind_speed: float = 20.0

    def __post_init__(self) -> None:
        check_number(self, "wind_speed", at_least=-100, at_most=100)

    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        calm = np.zeros_like(y)
        return Velocities(calm, calm, self.wind_speed * (1 - np.cos(2 * np.pi * y)) / 2, calm)


@dataclass(frozen=True)
class RandomModes(Forcing):
    """A steady current and a wind of amplitude sin(2πt / period), each two random modes in y.

    Wavenumbers 1 and 2 get amplitudes uniform in [0.25, 1] and uniform phases, from `seed`.
    Each profile is then scaled to its peak speed.
    """

    name: ClassVar[str] = "unsteady"
    steady: ClassVar[bool] = False

    ocean_speed: float = 0.25
    wind_speed: float = 20.0
    period: float = 60480.0
    seed: int = 0

    def __post_init__(self) -> None:
        check_number(self, "ocean_speed", at_least=0, at_most=10)
        check_number(self, "wind_speed", at_least=0, at_most=100)
        check_number(self, "period", above=0)
        check_number(self, "seed", at_least=0, whole=True)

    def wind_amplitude(self, time: float | np.ndarray) -> np.ndarray:
        return np.asarray(np.sin(2 * np.pi * time / self.period))

    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        ocean, wind = _drawn_modes(self.seed)
        calm = np.zeros_like(y)
        wind_u = self.wind_speed * self.wind_amplitude(time) * _two_modes(y, *wind)
        return Velocities(self.ocean_speed * _two_modes(y, *ocean), calm, wind_u, calm)


@lru_cache
def _drawn_modes(seed: int) -> list[tuple[np.ndarray, float]]:
    """The current's and the wind's draws, each with the peak of its shape."""
    # RandomState's stream is frozen, so a stored seed means one forcing in every NumPy.
    both = np.random.RandomState(seed).uniform(size=(2, 4))
    return [(draws, np.abs(_two_modes(np.linspace(0, 1, 1001), draws)).max()) for draws in both]


def _two_modes(y: np.ndarray, draws: np.ndarray, peak: float = 1.0) -> np.ndarray:
    phases = 2 * np.pi * (np.multiply.outer(y, [1, 2]) + draws[2:])
    return np.sin(phases) @ (0.25 + 0.75 * draws[:2]) / peak


@dataclass(frozen=True)
class CurvedCurrent(Forcing):
    """The hat current, bent to follow the streamlines y − a(x) = constant.

    With a = −bend cos 2πx, the current (u, v) = U hat(y − a) (1, a′) is periodic and free of
    divergence, and u is even and v odd about x = ½.
    """

    name: ClassVar[str] = "curved"
    parallel: ClassVar[bool] = False

    ocean_speed: float = 0.5
    bend: float = 0.05

    def __post_init__(self) -> None:
        check_number(self, "ocean_speed", at_least=-10, at_most=10)
        check_number(self, "bend", at_least=-0.5, at_most=0.5)

    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        u = self.ocean_speed * hat(y + self.bend * np.cos(2 * np.pi * x))
        calm = np.zeros_like(u)
        return Velocities(u, u * 2 * np.pi * self.bend * np.sin(2 * np.pi * x), calm, calm)
