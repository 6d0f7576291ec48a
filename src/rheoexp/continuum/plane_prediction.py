"""The flow in the plane under a user's forcing: `predict.plane` in the config."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from rheoexp.data.basin import Basin
from rheoexp.errors import check_choice, check_number

if TYPE_CHECKING:
    from rheoexp.continuum.compressible.plane import BasinFlow
    from rheoexp.rheology.compressible.law import CompressibleLaw


@dataclass(frozen=True)
class PlaneSettings:
    """A basin with fewer than `least_cells` along a side is solved on a finer grid."""

    tolerance: float = 1e-4
    max_iterations: int = 5000
    least_cells: int = 40
    threads: int = 1
    movie: bool = False

    def __post_init__(self) -> None:
        check_number(self, "tolerance", above=0, at_most=0.1)
        check_number(self, "max_iterations", "least_cells", "threads", at_least=1, whole=True)
        check_choice(self, "movie", (False, True))

    def solve(
        self,
        law: CompressibleLaw,
        basin: Basin,
        time_step: float,
        at_rest: bool = False,
        progress: Callable[[float], None] | None = None,
    ) -> BasinFlow:
        """The flow on the basin's own cells. Velocity and thickness are means over their ice."""
        from rheoexp.continuum.compressible.plane import solve_basin

        parts = math.ceil(self.least_cells / max(basin.shape))
        limits = (self.tolerance, self.max_iterations, self.threads)
        flow = solve_basin(law, _refined(basin, parts), time_step, *limits, at_rest, progress)
        return flow if parts == 1 else replace(flow, basin=basin, fields=flow.coarse(parts))


def _refined(basin: Basin, parts: int) -> Basin:
    """Each cell cut in `parts` × `parts`. Forcing is linear between the centres of wet cells."""
    if parts == 1:
        return basin
    centres, weights = [], []
    for coarse, spacing in zip((basin.x, basin.y), basin.spacing, strict=True):
        fine = (coarse[:, None] + spacing * ((np.arange(parts) + 0.5) / parts - 0.5)).ravel()
        period = None if basin.closed else spacing * len(coarse)
        centres.append(fine)
        weights.append(
            np.array([np.interp(fine, coarse, k, period=period) for k in np.eye(len(coarse))])
        )
    wet = np.ones(basin.shape) if basin.land is None else ~basin.land
    share = weights[1].T @ wet @ weights[0] + 1e-300

    def forcing(time: float) -> np.ndarray:
        return np.asarray(weights[1].T @ (basin.forcing(time) * wet) @ weights[0] / share)

    cut: dict[str, Any] = {
        name: np.repeat(np.repeat(values, parts, 0), parts, 1)
        for name in ("concentration", "thickness", "land")
        if np.ndim(values := getattr(basin, name))
    }
    return replace(basin, x=centres[0], y=centres[1], forcing=forcing, **cut)
