"""The benchmark of Mehlmann et al. (2021): a cyclone crosses a closed square of thin ice."""

import math

import numpy as np

from rheoexp.data.basin import Basin
from rheoexp.physics.durations import DAY
from rheoexp.physics.material import Material

SIDE, TIME_STEP = 512e3, 120.0
MATERIAL = Material(0.3, 900.0, 1026.0, 1.3, 5.5e-3, 1.2e-3, coriolis=1.458e-4)


def mehlmann_basin(
    spacing: float = 8e3, days: float = 2.0, concentration: float = 1.0, thickness: float = 0.3
) -> Basin:
    """Recorded every six hours or so. The benchmark starts from rest, with steps of TIME_STEP."""
    centres = (np.arange(round(SIDE / spacing)) + 0.5) * spacing
    x, y = np.meshgrid(centres, centres)
    ocean = 0.01 * np.array([2 * y - SIDE, SIDE - 2 * x]) / SIDE
    cos, sin = math.cos(math.radians(72)), math.sin(math.radians(72))

    def forcing(time: float) -> np.ndarray:
        offset = (centres - SIDE / 2) / 1e3 - 51.2 * time / DAY
        east, north = offset[None, :], offset[:, None]
        size = -0.3 * np.exp(-np.sqrt(east**2 + north**2) / 100)
        return np.array(
            [*ocean, size * (cos * east + sin * north), size * (cos * north - sin * east)]
        )

    ripples = 0.005 * (np.sin(0.06e-3 * x) + np.sin(0.03e-3 * y))
    time = np.linspace(0, days * DAY, math.ceil(4 * days) + 1)
    ice = (concentration, thickness + ripples)
    return Basin(centres, centres, time, forcing, *ice, closed=True, material=MATERIAL)


def velocity_difference(fields: np.ndarray, reference: np.ndarray) -> float:
    """The RMS over the cells, at the worst time after the start, over that time's peak speed."""
    gap = np.nanmean(((fields[1:, :2] - reference[1:, :2]) ** 2).sum(1), axis=(1, 2))
    return float(np.sqrt(gap / np.nanmax((reference[1:, :2] ** 2).sum(1), axis=(1, 2))).max())
