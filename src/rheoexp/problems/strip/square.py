"""A run in the plane, solved and observed as a `Strip` is, so that one training takes both."""

from collections.abc import Callable

import numpy as np

from rheoexp.continuum.compressible.plane_gradient import solve_with_gradient
from rheoexp.continuum.compressible.strip import Solved
from rheoexp.data.plane_history import PlaneHistory
from rheoexp.errors import SolveError
from rheoexp.rheology.compressible.form import CompressibleForm

LEAST_TOLERANCE = 1e-3  # of a step's RMS velocity: a thirtieth of the floes' scatter in the plane


class Square:
    """The history on about `cells` cells a side. Its records are like its `measured`."""

    def __init__(self, history: PlaneHistory, cells: int, time_step: float) -> None:
        self.history, self.time_step = history.coarsened(), time_step
        self.basin, self.measured_cells = history.basin(cells), self.history.measured.shape[-1]

    def solve(
        self,
        form: CompressibleForm,
        weights: np.ndarray,
        tolerance: float = LEAST_TOLERANCE,
        max_iterations: int = 0,
        taped: bool = True,
    ) -> Solved:
        """As `Strip.solve`, but always taped, and with the plane's own most iterations."""
        limits = (self.time_step, max(tolerance, LEAST_TOLERANCE))
        parts = len(self.basin.x) // self.measured_cells
        solved = solve_with_gradient(form, weights, self.basin, *limits, parts=parts)
        if not solved.converged:
            raise SolveError(f"the flow solve did not converge for case {self.history.name}")
        return Solved(solved.fields, 0, lambda seeds: solved.gradient(seeds).weights)

    def observe(self, records: np.ndarray) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
        return records, np.asarray

    def strain_rate(self, records: np.ndarray) -> np.ndarray:
        """½ √(divergence² + distortion), by differences between the measured cells."""
        spacing = self.history.length / self.measured_cells
        (uy, ux), (vy, vx) = (np.gradient(records[:, k], spacing, axis=(1, 2)) for k in range(2))
        return np.asarray(np.sqrt((ux + vy) ** 2 + (ux - vy) ** 2 + (uy + vx) ** 2) / 2)
