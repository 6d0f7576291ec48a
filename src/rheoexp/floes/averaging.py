"""From floes to a grid: sums over the ice area of each cell, one sample after another."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rheoexp.floes.field import FloeField
from rheoexp.floes.kernels.gridding import deposit
from rheoexp.floes.kernels.records import Floes
from rheoexp.floes.parameters import FloeParameters

# stress_xy is Σ fx ry / a, the flux of x momentum across y, in N/m. Drag is in N/m².
FIELDS = ("ice", "u", "v", "stress_xx", "stress_xy", "stress_yx", "stress_yy", "drag_x", "drag_y")
# Each strip of a parallel flow is sampled in this many slices, for the momentum balance.
SLICES = 4


@dataclass(frozen=True, eq=False)
class Recording:
    """What any back end returns.

    sums[t, row, column, f] is Σ aᵢ qᵢ over the cell's area, with aᵢ the part of floe i in the
    cell and q = FIELDS[f]. So "ice" is the concentration, and a sum over it is an ice-area mean.
    """

    time: np.ndarray
    sums: np.ndarray
    start: FloeField
    end: FloeField
    facts: Mapping[str, float]


def empty_sums(dem: FloeParameters, samples: int | None = None) -> np.ndarray:
    rows = dem.strips * (SLICES if dem.columns == 1 else 1)
    return np.zeros((samples or dem.samples, rows, dem.columns, len(FIELDS)))


def sample(floes: Floes, values: Mapping[str, np.ndarray], length: float, sums: np.ndarray) -> None:
    """Add one sample to `sums`. Velocities come from the floes; a field not given is NaN."""
    u, v = floes.motion["u"], floes.motion["v"]
    known = {"ice": np.ones_like(u), "u": u, "v": v, **values}
    table = np.empty((len(u), len(FIELDS)))
    for column, name in enumerate(FIELDS):
        table[:, column] = known.get(name, np.nan)
    table[floes.body["inverse_mass"] == 0] = 0  # land is no ice
    outline = np.empty((floes.shape["count"].max() + 1, 2))
    deposit(floes.motion, floes.shape, floes.vertices, table, float(length), outline, sums)
