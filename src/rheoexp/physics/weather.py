"""Currents and winds that change in time: random modes across a strip, and a storm."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from rheoexp.errors import check_number
from rheoexp.physics.forcing import Forcing, Velocities


@dataclass(frozen=True)
class RandomWeather(Forcing):
    """Each component is Σ aₖ cos(2π k y + φₖ) (bₖ + cos(2π t / Tₖ + θₖ)), for k up to `modes`.

    All of a, b, φ, θ and T come from `seed`, with T from half to twice the period, so that every
    mode reverses at its own pace. A period of None holds the component steady. Each component is
    then scaled to the peak speed that it reaches within one period.
    """

    name: ClassVar[str] = "weather"
    steady: ClassVar[bool] = False

    ocean_speed: float = 0.25
    wind_speed: float = 15.0
    cross_ocean_speed: float = 0.0
    cross_wind_speed: float = 10.0
    ocean_period: float | None = None
    wind_period: float | None = 86400.0
    modes: int = 3
    seed: int = 0

    def __post_init__(self) -> None:
        check_number(self, "ocean_speed", "cross_ocean_speed", at_least=0, at_most=10)
        check_number(self, "wind_speed", "cross_wind_speed", at_least=0, at_most=100)
        check_number(self, "ocean_period", "wind_period", above=0, optional=True)
        check_number(self, "modes", at_least=0, at_most=20, whole=True)
        check_number(self, "seed", at_least=0, at_most=2**32 - 1, whole=True)

    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        speeds = (self.ocean_speed, self.cross_ocean_speed, self.wind_speed, self.cross_wind_speed)
        periods = (self.ocean_period,) * 2 + (self.wind_period,) * 2
        components = []
        for index, (speed, period) in enumerate(zip(speeds, periods, strict=True)):
            draws, peak = _draw(self.seed, index, self.modes, period is None)
            components.append(speed / peak * _shape(draws, y, time / period if period else 0.0))
        return Velocities(*components)


@lru_cache(maxsize=1024)
def _draw(seed: int, component: int, modes: int, steady: bool) -> tuple[np.ndarray, float]:
    # RandomState's stream is frozen, so a stored seed means one forcing in every NumPy.
    draws = np.random.RandomState([seed, component]).uniform(size=(5, modes + 1))
    y, cycles = np.arange(200) / 200, np.linspace(0, 1, 1 if steady else 33)
    return draws, max(float(np.abs(_shape(draws, y, cycle)).max()) for cycle in cycles)


def _shape(draws: np.ndarray, y: np.ndarray, cycles: float) -> np.ndarray:
    size, phase, bias, pace, start = draws
    k = np.arange(len(size))
    amplitude = (0.25 + 0.75 * size) * np.where(k > 0, 1 / np.maximum(k, 1) ** 0.5, 0.4)
    swing = 1.4 * (bias - 0.5) + np.cos(2 * np.pi * (cycles * 2 ** (2 * pace - 1) + start))
    return (np.cos(2 * np.pi * (np.multiply.outer(y, k) + phase)) * (amplitude * swing)).sum(-1)


@dataclass(frozen=True)
class TravellingStorm(Forcing):
    """A cyclone that crosses the square in `crossing` seconds, over a steady periodic gyre.

    Its wind is strongest at about `radius` (a fraction of the side) from the eye, and spirals in by
    `inflow` degrees. The eye starts a quarter of the side short of the centre, and its `heading`
    is in degrees anticlockwise from x. A negative `wind_speed` makes an anticyclone.
    """

    name: ClassVar[str] = "storm"
    parallel: ClassVar[bool] = False
    steady: ClassVar[bool] = False

    wind_speed: float = 20.0
    radius: float = 0.18
    inflow: float = 18.0
    heading: float = 45.0
    crossing: float = 172800.0
    ocean_speed: float = 0.05

    def __post_init__(self) -> None:
        check_number(self, "wind_speed", at_least=-100, at_most=100)
        check_number(self, "ocean_speed", at_least=-10, at_most=10)
        check_number(self, "radius", "crossing", above=0)
        check_number(self, "inflow", "heading")

    def velocities(self, x: np.ndarray, y: np.ndarray, time: float) -> Velocities:
        eye = 0.5 + 0.5j + (time / self.crossing - 0.25) * np.exp(1j * np.radians(self.heading))
        east, north = np.pi * (x - eye.real), np.pi * (y - eye.imag)
        # Near the eye these are the distance and the offset from it, in radii. They are periodic.
        square = (np.sin(east) ** 2 + np.sin(north) ** 2) / (np.pi * self.radius) ** 2
        offset = (np.sin(2 * east) + 1j * np.sin(2 * north)) / (2 * np.pi * self.radius)
        turn = 1j * np.exp(1j * np.radians(self.inflow))
        wind = self.wind_speed * np.exp((1 - square) / 2) * offset * turn
        gyre = [-self.ocean_speed * np.sin(2 * np.pi * y), self.ocean_speed * np.sin(2 * np.pi * x)]
        return Velocities(gyre[0], gyre[1], wind.real, wind.imag)
