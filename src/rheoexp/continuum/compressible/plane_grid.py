"""A basin as the solver's arrays.

Arrays are (row, y, x), and periodic: GHOSTS points on each side repeat the period. A wall is a line
of land. Beyond an open side lies a margin of ever wider cells, which have the ice and the forcing
of that side and take part in the momentum balance. It ends at a line of open water, so free of
stress. The balance thus stays monotone, which a condition on the side itself would not ensure.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rheoexp.compute.kernel_cache import kernel
from rheoexp.compute.machine_code import run_over
from rheoexp.compute.memory import aligned_zeros, require_memory
from rheoexp.continuum.compressible.equations import (
    Constants,
    carried_count,
    coefficient_count,
    law_inputs,
)
from rheoexp.continuum.compressible.plane_stencils import (
    ADJOINT,
    EXTRA_CONSTANTS,
    LANES,
    PLACE,
    ROWS,
    Part,
    Writer,
    kernel_of,
)
from rheoexp.data.basin import Basin
from rheoexp.physics.drag import free_drift
from rheoexp.rheology.compressible.form import CompressibleForm

GHOSTS = 3
MARGIN_WIDTHS = (1.0, 4.0, 16.0, 64.0)  # of the cells beyond an open side, over that of the basin's
_SCRATCH_ROWS = 40  # fields that a run holds beside the grid's: forcing, frames and their copies


@kernel
def wrap(rows: np.ndarray, ny: int, nx: int, first: int, end: int) -> None:
    """Fill the ghosts that repeat lines `first` to `end`."""
    width = rows.shape[2]
    for r in range(len(rows)):
        for j in range(GHOSTS + first, GHOSTS + end):
            for i in range(GHOSTS - 1, -1, -1):
                rows[r, j, i] = rows[r, j, i + nx]
            for i in range(GHOSTS + nx, width):
                rows[r, j, i] = rows[r, j, i - nx]
        for k in range(2 * GHOSTS):
            ghost = k if k < GHOSTS else ny + k
            source = (ghost - GHOSTS) % ny
            if first <= source < end:
                target, values = rows[r, ghost], rows[r, GHOSTS + source]
                for i in range(width):
                    target[i] = values[i]


@kernel
def fold(rows: np.ndarray, ny: int, nx: int) -> None:
    """The adjoint of `wrap`: add each ghost to the point that it repeats, and clear it."""
    width = rows.shape[2]
    for r in range(len(rows)):
        for k in range(2 * GHOSTS):
            ghost = k if k < GHOSTS else ny + k
            values, target = rows[r, ghost], rows[r, GHOSTS + (ghost - GHOSTS) % ny]
            for i in range(width):
                target[i], values[i] = target[i] + values[i], 0.0
        for j in range(GHOSTS, GHOSTS + ny):
            line = rows[r, j]
            for i in range(width - 1, GHOSTS + nx - 1, -1):
                line[i - nx], line[i] = line[i - nx] + line[i], 0.0
            for i in range(GHOSTS):
                line[i + nx], line[i] = line[i + nx] + line[i], 0.0


class Line(NamedTuple):
    """The solver's cells along one axis: their widths over the basin's, and which are which.

    `inside` picks the basin's own cells from an array, which has ghosts.
    """

    widths: np.ndarray
    inside: slice
    land: np.ndarray
    void: np.ndarray  # the open water at the end of a margin

    @classmethod
    def of(cls, cells: int, low: str, high: str) -> "Line":
        beyond: dict[str, list[float | str]]
        beyond = {"periodic": [], "walls": ["land"], "open": [*MARGIN_WIDTHS, "void"]}
        before = [] if low == high == "walls" else beyond[low][::-1]  # one line is both walls
        kinds = [*before, *[1.0] * cells, *beyond[high]]
        widths = np.array([1.0 if isinstance(kind, str) else kind for kind in kinds])
        land, void = (np.array([kind == name for kind in kinds]) for name in ("land", "void"))
        return cls(widths, slice(GHOSTS + len(before), GHOSTS + len(before) + cells), land, void)


class Grid:
    """The arrays of one run, and the kernels that work on them. It starts as the basin does."""

    def __init__(
        self, form: CompressibleForm, weights: np.ndarray, basin: Basin, at_rest: bool
    ) -> None:
        self.form, self.basin, self.sides = form, basin, basin.boundary
        self.lines = (
            Line.of(len(basin.y), self.sides.south, self.sides.north),
            Line.of(len(basin.x), self.sides.west, self.sides.east),
        )
        self.ny, self.nx = (len(line.widths) for line in self.lines)
        self.shape = (self.ny + 2 * GHOSTS, math.ceil((self.nx + 2 * GHOSTS) / LANES) * LANES)
        self.period = np.s_[..., GHOSTS : GHOSTS + self.ny, GHOSTS : GHOSTS + self.nx]
        rows_of_basin, columns_of_basin = (line.inside for line in self.lines)
        self.inside = (..., rows_of_basin, columns_of_basin)
        self.stretched = "open" in self.sides
        rows = 2 * carried_count(form) + coefficient_count(form) + len(PLACE) + _SCRATCH_ROWS
        what = f"a grid of {len(basin.x):,} × {len(basin.y):,} cells"
        require_memory(8.0 * rows * math.prod(self.shape), what, "use fewer cells")
        self.arrays: dict[int, np.ndarray] = {}
        self.table = np.zeros(2 * ADJOINT, np.int64)
        for part, names in ROWS.items():
            self.allocate(part, len(names.split()))
        self.allocate(Part.ICE, carried_count(form))
        self.allocate(Part.MOVED, carried_count(form))
        self.allocate(Part.LAW, coefficient_count(form))
        self.attach(Part.WEIGHTS, np.array(weights, float))
        self.attach(Part.CONSTANTS, np.zeros(len(Constants._fields) + len(EXTRA_CONSTANTS)))
        self.set_step(1.0)  # for the spacings, which the first record needs
        self._lay_geometry()
        self._lay_ice()
        self.force(0.0)
        if not at_rest:
            forcing = self[Part.FORCING]
            self[Part.VELOCITY][:] = self.on_faces(
                free_drift(forcing[:2], forcing[2:], basin.material)
            )
        self[Part.OLD][:] = self[Part.VELOCITY]

    def __getitem__(self, part: int) -> np.ndarray:
        return self.arrays[part]

    def row(self, name: str) -> np.ndarray:
        part, row = PLACE[name]
        return self[part][row]

    def attach(self, part: int, array: np.ndarray) -> np.ndarray:
        """Hand the kernels this array from now on."""
        self.arrays[part], self.table[part] = array, array.ctypes.data
        return array

    def allocate(self, part: int, rows: int) -> np.ndarray:
        return self.attach(part, aligned_zeros(rows, *self.shape))

    def code(self, write: Writer, adjoint: bool = False) -> int:
        return kernel_of(write, self.form, self.stretched, adjoint)

    def run(self, write: Writer, adjoint: bool = False) -> None:
        """A stencil, at every point of the period."""
        height, line = self.shape
        points = (GHOSTS * line, (GHOSTS + self.ny) * line)
        run_over(self.code(write, adjoint), self.table, *points, height * line, line)

    def wrap(self, rows: np.ndarray) -> None:
        wrap(rows, self.ny, self.nx, 0, self.ny)

    def fold(self, rows: np.ndarray) -> None:
        fold(rows, self.ny, self.nx)

    def set_step(self, time_step: float) -> None:
        dx, dy = self.basin.spacing
        shared = Constants.of(self.basin.material, dx, time_step)
        self[Part.CONSTANTS][: len(shared)] = shared
        self.set_constant("inverse_dy", 1 / dy)

    def set_constant(self, name: str, value: float) -> None:
        self[Part.CONSTANTS][len(Constants._fields) + EXTRA_CONSTANTS.index(name)] = value

    def force(self, time: float) -> None:
        rows = self[Part.FORCING]
        rows[self.inside] = self.basin.forcing(time)
        self.extend(rows, to_void=True)

    def refill(self, time: float) -> None:
        """Give the margins the ice that is to come in next."""
        ice = self[Part.MOVED]
        self.extend(ice)
        if (inflow := self.inflow(time)) is not None:
            np.copyto(ice[0], inflow, where=np.isfinite(inflow))

    def inflow(self, time: float) -> np.ndarray | None:
        """The concentration that is prescribed beyond the open sides, and NaN where there is none.

        It is 0 in the water at a margin's end, and the basin's `inflow` in the margin.
        """
        if not self.stretched:
            return None
        given = np.full((1, *self.shape), np.nan)
        if self.basin.inflow is not None:
            given[self.inside] = np.where(self.basin.sea, self.basin.inflow(time), np.nan)
            self.extend(given)
            given[self.inside] = np.nan
        given[0][self.period][self.lines[0].void[:, None] | self.lines[1].void] = 0
        self.wrap(given)
        return np.asarray(given[0])

    def _margins(self, to_void: bool) -> Iterator[tuple[int, tuple, tuple]]:
        """For each open side: its axis, the index of its margin, and that of the side's cells."""
        depth = len(MARGIN_WIDTHS) + to_void
        for axis, kinds in ((-1, self.sides[:2]), (-2, self.sides[2:])):
            start, stop = self.lines[axis].inside.start, self.lines[axis].inside.stop
            low = slice(start - depth, start), slice(start, start + 1)
            high = slice(stop, stop + depth), slice(stop - 1, stop)
            rest = [slice(None)] * (-1 - axis)
            for kind, (margin, side) in zip(kinds, (low, high), strict=True):
                if kind == "open":
                    yield axis, (..., margin, *rest), (..., side, *rest)

    def extend(self, rows: np.ndarray, to_void: bool = False) -> None:
        """Fill the margins from the sides, and then the ghosts."""
        for _, margin, side in self._margins(to_void):
            rows[margin] = rows[side]
        self.wrap(rows)

    def gather(self, rows: np.ndarray, to_void: bool = False) -> None:
        """The adjoint of `extend`."""
        self.fold(rows)
        for axis, margin, side in reversed(list(self._margins(to_void))):
            rows[side] += rows[margin].sum(axis=axis, keepdims=True)
            rows[margin] = 0

    def on_faces(self, velocity: np.ndarray) -> np.ndarray:
        """From u and v at the cells' centres, and zero at closed faces."""
        behind = [np.roll(velocity[0], 1, 1), np.roll(velocity[1], 1, 0)]
        faces = self[Part.GEOMETRY][:2] * (velocity + behind) / 2
        self.wrap(faces)
        return np.asarray(faces)

    def on_faces_back(self, seeds: np.ndarray) -> np.ndarray:
        """The adjoint of `on_faces`."""
        self.fold(seeds)
        halves = self[Part.GEOMETRY][:2] * seeds / 2
        ahead = [np.roll(halves[0], -1, 1), np.roll(halves[1], -1, 0)]
        return np.asarray(halves + ahead)

    def _lay_geometry(self) -> None:
        basin, (along_y, along_x) = self.basin, self.lines
        fields = np.zeros((2, *self.shape))
        fields[0][self.inside] = ~basin.sea
        given = basin.coriolis
        fields[1][self.inside] = basin.material.coriolis if given is None else given
        self.extend(fields, to_void=True)
        land = (fields[0][self.period] > 0) | along_y.land[:, None] | along_x.land
        void = (along_y.void[:, None] | along_x.void) & ~land
        sea = ~land & ~void
        heights, widths = np.broadcast_arrays(along_y.widths[:, None], along_x.widths)
        lengths = (heights * basin.spacing[1], widths * basin.spacing[0])
        rows = {"size": heights * widths, "coriolis": fields[1][self.period]}
        rows |= {"per_x": ~void / lengths[1], "per_y": ~void / lengths[0]}
        for name, other, normal, tangent in (("u", "v", 1, 0), ("v", "u", 0, 1)):
            wetted = sea | np.roll(sea, 1, normal)
            rows[f"open_{name}"] = wetted & ~land & ~np.roll(land, 1, normal)
            # Between two cells of land, the velocity is zero at the coast, and not a face further.
            buried = land & np.roll(land, 1, normal)
            half = np.where(buried, 0, lengths[tangent] / 2)
            distance, known = half + np.roll(half, 1, tangent), wetted | buried
            linked = known & np.roll(known, 1, tangent) & (distance > 0)
            pairs = 1.0 * known + np.roll(known, -1, normal)  # about the other component's faces
            rows[f"share_{other}"] = 1 / np.maximum(pairs + np.roll(pairs, 1, tangent), 1)
            rows[f"across_{name}"] = np.divide(1, distance, out=0 * distance, where=linked)
        for name, values in rows.items():
            self.row(name)[self.period] = values
        self.wrap(self[Part.GEOMETRY])
        for name in "uv":
            self.row(f"active_{name}")[self.period] = rows[f"open_{name}"]

    def _lay_ice(self) -> None:
        basin, ice, usual = self.basin, self[Part.MOVED], self.basin.material.thickness
        area = np.where(basin.sea, basin.concentration, 0.0)
        given = {"thickness": basin.thickness, "floe_size": basin.floe_size}
        rows = {"thickness": (1, usual)}
        for k, (name, value) in enumerate(law_inputs(self.form, basin.material).items()):
            rows[name] = (2 + len(self.form.state_names) + k, value)
        ice[0][self.inside] = area
        for name, (row, value) in rows.items():
            ice[row] = value
            if (field := given.get(name)) is not None:
                ice[row][self.inside] = np.where(area > 0, field, value)
        self.refill(0.0)
