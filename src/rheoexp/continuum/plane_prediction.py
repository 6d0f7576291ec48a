"""The flow in the plane under a user's forcing: `predict.plane` in the config."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rheoexp.continuum.limits import PLANE_ITERATIONS, PLANE_TOLERANCE
from rheoexp.data.basin import Basin
from rheoexp.errors import check_choice, check_number

if TYPE_CHECKING:
    from rheoexp.continuum.compressible.basin_flow import BasinFlow
    from rheoexp.continuum.compressible.basin_output import Output
    from rheoexp.reading.options import Source
    from rheoexp.rheology.compressible.law import CompressibleLaw


@dataclass(frozen=True)
class PlaneSettings:
    """A basin with fewer than `least_cells` along a side is solved on a finer grid.

    `buoys` is a table of the places from which virtual buoys are followed.
    """

    tolerance: float = PLANE_TOLERANCE
    max_iterations: int = PLANE_ITERATIONS
    least_cells: int = 40
    threads: int = 1
    movie: bool = False
    buoys: Source | None = None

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
        output: Output | None = None,
    ) -> BasinFlow:
        """The flow on the basin's own cells. Velocity and thickness are means over their ice.

        With an `output`, it is written as it is solved, and is not held in memory.
        """
        from rheoexp.continuum.compressible.plane import solve_basin

        parts = math.ceil(self.least_cells / max(basin.shape))
        limits = (self.tolerance, self.max_iterations, self.threads)
        return solve_basin(law, basin, time_step, *limits, at_rest, progress, parts, output)
