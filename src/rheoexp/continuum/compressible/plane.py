"""Compressible flow in the plane, through time, for any law with a pressure."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.compute.kernel_cache import NUMBA_CONFIG
from rheoexp.compute.machine_code import addresses
from rheoexp.compute.memory import aligned_zeros
from rheoexp.compute.threads import thread_group
from rheoexp.continuum.compressible.equations import (
    MOST_COURANT,
    MOST_TRAVEL,
    Constants,
    coefficient_count,
)
from rheoexp.continuum.compressible.plane_stencils import LANES, ROW, kernels
from rheoexp.continuum.compressible.plane_steps import GHOSTS, Arrays, follow, step, wrap
from rheoexp.data.basin import Basin
from rheoexp.display import Shown
from rheoexp.errors import RheoexpWarning, SolveError
from rheoexp.physics.drag import free_drift
from rheoexp.rheology.compressible.law import CompressibleLaw

if TYPE_CHECKING:
    import xarray as xr

VARIABLES = {
    "u": ("m s-1", "sea_ice_x_velocity"),
    "v": ("m s-1", "sea_ice_y_velocity"),
    "concentration": ("1", "sea_ice_area_fraction"),
    "thickness": ("m", "sea_ice_thickness"),
    "pressure": ("N m-1", "minus the mean of the normal stresses, over the whole cell"),
    "strain_rate": ("s-1", "half of the root of divergence squared plus shear squared"),
}


@dataclass(frozen=True, eq=False, repr=False)
class BasinFlow(Shown):
    """`fields` is (time, VARIABLES, y, x) at the cells' centres, and NaN on land.

    `errors` estimates, for each step, the RMS error that its iteration left in the velocity, over
    the fastest free drift. `outside` is the share of the ice and the time that lay beyond the
    law's trained range.
    """

    basin: Basin
    fields: np.ndarray
    iterations: np.ndarray
    errors: np.ndarray
    tolerance: float
    outside: float
    notes: tuple[str, ...] = ()

    def __getitem__(self, name: str) -> np.ndarray:
        return self.fields[:, list(VARIABLES).index(name)]

    @property
    def converged(self) -> bool:
        return bool((self.errors <= self.tolerance).all())

    def summary(self) -> str:
        fastest = np.nanmax(np.hypot(self["u"], self["v"]))
        cells = f"{len(self.basin.x)} × {len(self.basin.y)} cells at {len(self.fields)} times"
        return f"{cells}, up to {fastest:.3g} m/s" + ", not converged" * (not self.converged)

    def coarse(self, parts: int) -> np.ndarray:
        """`fields` on cells `parts` times as wide. Velocity and thickness are means over ice."""
        count, names, ny, nx = self.fields.shape
        cells = self.fields.reshape(count, names, ny // parts, parts, nx // parts, parts)
        means, ice = cells.mean(axis=(3, 5)), cells[:, 2:3] + 1e-9
        means[:, [0, 1, 3]] = (cells[:, [0, 1, 3]] * ice).sum(axis=(3, 5)) / ice.sum(axis=(3, 5))
        return means

    def to_dataset(self) -> xr.Dataset:
        """By the CF conventions, with time in s from the start."""
        import xarray as xr

        variables = {}
        for name, (units, meaning) in VARIABLES.items():
            label = "long_name" if " " in meaning else "standard_name"
            variables[name] = ("time", "y", "x"), self[name], {"units": units, label: meaning}
        axes = {"time": {"units": "s", "long_name": "time from the start", "axis": "T"}}
        for name in "yx":
            named = {"standard_name": f"projection_{name}_coordinate", "axis": name.upper()}
            axes[name] = {"units": "m", **named}
        coordinates = {name: (name, getattr(self.basin, name), a) for name, a in axes.items()}
        facts = {"converged": int(self.converged), "share_outside_trained_range": self.outside}
        return xr.Dataset(variables, coordinates, {"Conventions": "CF-1.11", **facts})


class _Grid:
    """The solver's arrays. A closed box is a periodic one with a line of land along two sides."""

    def __init__(self, law: CompressibleLaw, basin: Basin, at_rest: bool) -> None:
        self.basin, (ny, nx) = basin, basin.shape
        self.shape = (ny + basin.closed, nx + basin.closed)
        self.inside = np.s_[..., GHOSTS : GHOSTS + ny, GHOSTS : GHOSTS + nx]
        size = (self.shape[0] + 2 * GHOSTS, -(-(self.shape[1] + 2 * GHOSTS) // LANES) * LANES)
        counts = (*[2 + len(law.state_names)] * 2, coefficient_count(law.form), len(ROW))
        self.ice, _, _, self.work = fields = [aligned_zeros(count, *size) for count in counts]
        self.weights = np.array(law.weights, float)
        self.constants = np.zeros(len(Constants._fields) + 1)
        table, sums = addresses(*fields, self.weights, self.constants), np.zeros((self.shape[0], 2))
        self.arrays = Arrays._make([*fields, sums, table, *self.shape])
        self.put("wet", 1.0 if basin.land is None else ~basin.land)
        wet, self.ice[1] = self.work[ROW["wet"]], basin.material.thickness
        self.ice[0][self.inside] = np.where(wet[self.inside], basin.concentration, 0)
        if basin.thickness is not None:
            iced = self.ice[0][self.inside] > 0
            self.ice[1][self.inside] = np.where(iced, basin.thickness, basin.material.thickness)
        self.wrap(self.ice)
        beside = sum(np.roll(wet, shift, (0, 1)) for shift in ((0, 0), (0, 1), (1, 0), (1, 1)))
        self.work[ROW["corner_share"]] = 1 / np.maximum(beside, 1)
        forcing = self.put("ocean_u", basin.forcing(0.0), 4)
        drift = free_drift(forcing[:2], forcing[2:], basin.material)
        for axis, name in ((1, "u"), (0, "v")):
            self.work[ROW[f"open_{name}"]] = is_open = wet * np.roll(wet, 1, axis)
            lone = is_open != np.roll(is_open, 1, 1 - axis)
            wall = lone & (beside <= 2)  # at a headland, the closed face is a whole cell away
            self.work[ROW[f"across_{name}"]] = (1 + wall) / basin.spacing[axis]
            on_faces = (drift[1 - axis] + np.roll(drift[1 - axis], 1, axis)) / 2
            self.work[ROW[name]] = 0 if at_rest else is_open * on_faces
        self.wrap(self.work)
        self.work[ROW["old_u"] : ROW["old_v"] + 1] = self.work[:2]

    def wrap(self, rows: np.ndarray) -> None:
        wrap(rows, *self.shape, 0, self.shape[0])

    def put(self, first: str, values: np.ndarray | float, count: int = 1) -> np.ndarray:
        rows = self.work[ROW[first] : ROW[first] + count]
        rows[self.inside] = values
        self.wrap(rows)
        return rows

    def record(self) -> np.ndarray:
        work = self.work
        u, v = (work[0] + np.roll(work[0], -1, 1)) / 2, (work[1] + np.roll(work[1], -1, 0)) / 2
        fields = np.array([u, v, *self.ice[:2], -work[ROW["mean"]], work[ROW["gap"]]])
        return np.where(work[ROW["wet"]], fields, np.nan)[self.inside]


def solve_basin(
    law: CompressibleLaw,
    basin: Basin,
    time_step: float,
    tolerance: float,
    max_iterations: int,
    threads: int = 1,
    at_rest: bool = False,
    progress: Callable[[float], None] | None = None,
) -> BasinFlow:
    """The flow from free drift, or from rest. It does not depend on `threads`.

    Steps are shorter than `time_step` where fast ice needs it. A step that does not reach the
    tolerance is kept, as sea-ice models keep theirs, and the result and a warning say so.
    """
    grid, codes, (dx, dy) = _Grid(law, basin, at_rest), kernels(law.form), basin.spacing
    speed = max(1e-3, basin.speed)
    pace = max(1 / time_step, speed / min(MOST_TRAVEL, 0.4 * MOST_COURANT * min(dx, dy)))
    records, iterations, errors = [grid.record()], [], []
    task = (codes, grid.arrays, float(tolerance * speed), int(max_iterations))
    size = min(threads, NUMBA_CONFIG.NUMBA_NUM_THREADS, grid.shape[0])
    with thread_group(size, partial(follow, *task)) as worker:
        for start, end in zip(basin.time[:-1], basin.time[1:], strict=True):
            steps = math.ceil((end - start) * pace * (1 - 1e-9))
            grid.constants[:] = *Constants.of(basin.material, dx, (end - start) / steps), 1 / dy
            for time in np.linspace(start, end, steps + 1)[1:].tolist():
                grid.put("ocean_u", basin.forcing(time), 4)
                count, error = step(*task, worker)
                if not math.isfinite(error):
                    raise SolveError(
                        f"the solve in the plane blew up at {time:g} s: shorten its steps"
                    )
                iterations.append(count)
                errors.append(error / speed)
                if progress is not None:
                    progress(time / basin.time[-1])
            records.append(grid.record())
    fields = np.array(records)
    outside = law.share_outside(fields[1:, 5], np.nan_to_num(fields[1:, 2]))
    flow = BasinFlow(basin, fields, np.array(iterations), np.array(errors), tolerance, outside)
    if not flow.converged:
        message = (
            f"{(flow.errors > tolerance).sum():,} of {len(errors):,} steps did not converge in "
            f"{max_iterations:,} iterations, and left errors of up to {max(errors):.2g} of the "
            "speed: raise predict.plane.max_iterations"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    return flow
