"""A run of floes in the plane, with its forcing, land and ice at the start."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rheoexp.data.basin import Basin, periodic_basin
from rheoexp.data.history import pool_cells
from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material

SCORED_CELLS = 10  # a side, on which errors are stated
SPEED_CELLS = 40  # a side, on which the fastest free drift is sought


@dataclass(frozen=True, eq=False, repr=False)
class PlaneHistory:
    """One run in a periodic square of side `length`, in SI units, as a `History` is across a strip.

    `measured` is (time, FIELDS, y, x): means over equal cells, and NaN where unknown. `start`, the
    concentration at the start, and the mask `land` are (y, x), on cells of their own.
    """

    name: str
    time: np.ndarray
    measured: np.ndarray
    forcing: Forcing
    start: np.ndarray
    land: np.ndarray
    length: float
    material: Material = field(default_factory=Material)
    group: str = "train"
    twin_of: str = ""
    settings: str = ""

    def __repr__(self) -> str:
        return f"<PlaneHistory {self.name}: {self.time[-1] / 3600:.3g} h>"

    @cached_property
    def speed(self) -> float:
        """The fastest free drift at the recorded times, in m/s: what errors are relative to."""
        x, y = np.meshgrid(*[(np.arange(SPEED_CELLS) + 0.5) / SPEED_CELLS] * 2)
        flows = np.array([self.forcing.velocities(x, y, time) for time in self.time])
        drift = free_drift(flows[:, :2], flows[:, 2:], self.material)
        return float(np.linalg.norm(drift, axis=1).max())

    def basin(self, cells: int) -> Basin:
        """The flow to solve, on the multiple of the start's cells that is nearest to `cells`."""
        parts = max(1, round(cells / len(self.start)))
        start, land = (np.kron(each, np.ones((parts, parts))) for each in (self.start, self.land))
        square = periodic_basin(
            self.forcing, 0.0, self.length, len(start), self.time, self.material
        )
        return replace(square, concentration=start, land=land > 0 if land.any() else None)

    def coarsened(self) -> "PlaneHistory":
        """On the 10 × 10 cells on which errors are stated, if its cells make those up."""
        parts, rest = divmod(self.measured.shape[-1], SCORED_CELLS)
        if rest or parts < 2:
            return self
        times, fields = self.measured.shape[:2]
        blocks = self.measured.reshape(times, fields, SCORED_CELLS, parts, SCORED_CELLS, parts)
        cells = blocks.swapaxes(3, 4).reshape(times, fields, SCORED_CELLS, SCORED_CELLS, -1)
        return replace(self, measured=pool_cells(cells))
