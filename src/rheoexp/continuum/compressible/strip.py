"""Compressible flow that varies in y and time, and the exact gradient of any misfit of it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rheoexp.compute.machine_code import LANES, addresses
from rheoexp.continuum.compressible import strip_stencils as rows
from rheoexp.continuum.compressible.equations import (
    LEAST_SPEED,
    LEAST_WEIGHT,
    MOST_COURANT,
    TRACE,
    Constants,
    carried_count,
    coefficient_count,
    face_weight,
    fresh_ice,
    law_inputs,
    most_travel,
    spreading_pace,
    warn_of_turning,
)
from rheoexp.continuum.compressible.strip_steps import (
    GHOSTS,
    RECORDED,
    Schedule,
    Tape,
    Work,
    march,
    march_back,
)
from rheoexp.continuum.compressible.timing import MOST_STEPS as MOST_STEPS
from rheoexp.continuum.compressible.timing import Blend, even_steps
from rheoexp.data.history import History
from rheoexp.errors import SolveError
from rheoexp.rheology.compressible.form import CompressibleForm

OVERSHOOT = 1.25  # how much faster than its free drift the ice is allowed for
_OBSERVED = [0, 1, 2, 4, 5, 6]  # the rows of a record that give a history's FIELDS


class Solved(NamedTuple):
    """`records` is (time, row, point): u and v at the nodes; A, H, σxx, σxy, σyy in the cells.

    `gradient` takes the derivative of a misfit in `records` to that in the weights.
    """

    records: np.ndarray
    evaluations: int
    gradient: Callable[[np.ndarray], np.ndarray]


class Strip:
    """A history on `cells` equal cells and steps of at most `time_step`, recorded at its times.

    Steps end at each of those times. With `interpolated` they follow the forcing alone, so that
    what is recorded cannot change what is solved, and records are linear between two steps.
    """

    def __init__(
        self, history: History, cells: int, time_step: float, interpolated: bool = False
    ) -> None:
        self.history, self.cells, self.spacing = history, cells, history.length / cells
        self.nodes = history.origin + self.spacing * np.arange(cells)
        self.centres = self.nodes + self.spacing / 2
        self.speed, self.interpolated = history.speed, interpolated
        across = OVERSHOOT * np.abs(history.drift[:, 1]).max() / (MOST_COURANT * self.spacing)
        along = self.speed / most_travel(history.material.floe_size)
        self._pace = max(1 / time_step, across, along)
        warn_of_turning(history.material.turning_angle, history.material.coriolis)
        to_nodes = history.interpolation(history.forcing_y, self.nodes)
        self._forcing = history.forcing @ to_nodes
        self.schedule, self._blend = self._plan(self._pace)

        self.start = np.zeros((RECORDED, cells))
        self.start[:2] = history.drift[0] @ to_nodes
        if history.start_velocity is not None:
            nodal = history.interpolation(history.start_y, self.nodes)
            given = history.start_velocity @ nodal
            self.start[:2] = np.where(np.isnan(given), self.start[:2], given)
        self.start[2:] = self._starting_ice()
        self.walls = np.array([np.ones(cells), np.zeros(cells)])
        if history.ends is not None:
            self.start[:2, 0] = history.ends[0], 0
            self.walls[0, 0], self.walls[1, -1] = 0, history.ends[1] - history.ends[0]
        self.means = self._means(history.y, history.width)

    def _plan(self, pace: float) -> tuple[Schedule, Blend | None]:
        """At least `pace` steps a second, and how records follow from the steps that are kept."""
        wanted, forced = self.history.time, self.history.forcing_time
        knots = np.union1d(wanted[-1:] if self.interpolated else wanted, forced)
        times = even_steps(knots[knots <= wanted[-1]], pace)
        blend = Blend.of(times, wanted) if self.interpolated else None
        kept = np.searchsorted(times, wanted) if blend is None else blend.steps
        records = np.full(len(times), -1)
        records[kept] = np.arange(len(kept))
        places = np.interp(times, forced, np.arange(len(forced)))
        return Schedule(times, places, records, self._forcing), blend

    def _starting_ice(self) -> tuple[np.ndarray, np.ndarray]:
        """A and H in the cells. Ice of no thickness is no ice, and the volume is interpolated."""
        history, usual = self.history, self.history.material.thickness
        to_cells = history.interpolation(history.start_y, self.centres)
        if not isinstance(history.thickness, np.ndarray):
            return history.start @ to_cells, np.full(self.cells, history.thickness or usual)
        covered = history.start * (history.thickness > 0)
        area, volume = covered @ to_cells, (covered * history.thickness) @ to_cells
        return area, np.divide(volume, area, out=np.full(self.cells, usual), where=area > 0)

    def _means(self, y: np.ndarray, width: np.ndarray) -> np.ndarray:
        """The matrix (cells, y) of each cell's share in each measurement."""
        offset, length = self.centres[:, None] - y, self.history.length
        if self.history.ends is None:
            offset = (offset + length / 2) % length - length / 2
        reach = np.maximum(width, self.spacing)  # which at a point is linear interpolation
        shares = np.clip((reach + self.spacing) / 2 - np.abs(offset), 0, self.spacing)
        return np.asarray(shares / shares.sum(axis=0))

    def solve(
        self,
        form: CompressibleForm,
        weights: np.ndarray,
        tolerance: float = 1e-9,
        max_iterations: int = 300,
        taped: bool = False,
        start: np.ndarray | None = None,
    ) -> Solved:
        """`tolerance` bounds the error of a step's velocity, over the history's speed.

        `start` is a concentration in each cell, in place of the history's.
        """
        material = self.history.material
        pace = spreading_pace(form, law_inputs(form, material), [self.spacing])
        schedule, blend = self._plan(pace) if pace > self._pace else (self.schedule, self._blend)
        n, steps = self.cells, len(schedule.times) - 1 if taped else 1
        points = np.arange(-GHOSTS, n + GHOSTS + LANES) % n
        sizes = [rows.AREA + carried_count(form), coefficient_count(form)]
        sizes += [rows.BALANCE_ROWS, rows.DRIVE_ROWS]
        tape = Tape(*(np.empty((steps + (k == 0), s, len(points))) for k, s in enumerate(sizes)))
        first = self.start if start is None else np.array([*self.start[:2], start, self.start[3]])
        tape.frames[0], tape.drives[:, : rows.OPEN] = 0, 0
        tape.frames[0, :RECORDED] = first[:, points]
        tape.frames[0, RECORDED:] = np.reshape(fresh_ice(form, material), (-1, 1))
        tape.drives[:, rows.OPEN :] = self.walls[:, points]
        adjoint = Tape(*(np.zeros((1 + (k == 0), s, len(points))) for k, s in enumerate(sizes)))
        weights, sums = np.array(weights, float), np.zeros((form.size, LANES))
        constants = Constants.of(material, self.spacing)
        arrays = (*tape, weights, tape.drives, constants, *adjoint.frames, *adjoint[1:3], sums)
        work = Work(n, addresses(*arrays), constants, np.zeros((3, n, 2)), np.empty((n, 10)))

        records = np.zeros((schedule.records.max() + 1, RECORDED + 3, n))
        records[0, :RECORDED] = first
        limits = (tolerance * max(self.speed, LEAST_SPEED), max_iterations)
        failed, count = march(rows.kernels(form), tape, schedule, work, *limits, records)
        if failed >= 0:
            raise SolveError(
                f"the flow solve failed for case {self.history.name}: no convergence at "
                f"{schedule.times[failed + 1]:g} s in {max_iterations} Newton steps; "
                "raise solver.max_iterations, or shorten the time step"
            )

        def gradient(seeds: np.ndarray, _alive: object = arrays) -> np.ndarray:
            if not taped:
                raise ValueError("a gradient needs a solve with taped=True")
            seeds = seeds if blend is None else blend.pull_back(seeds)
            sums[:] = adjoint.frames[:] = 0
            codes = rows.kernels(form, adjoint=True)
            march_back(codes, tape, schedule, work, adjoint, np.ascontiguousarray(seeds))
            return sums.sum(axis=1)

        return Solved(records if blend is None else blend.apply(records), count, gradient)

    def rises(self, records: np.ndarray) -> np.ndarray:
        """By how much u and v rise across each cell."""
        rises = np.roll(records[:, :2], -1, axis=-1) - records[:, :2]
        rises[:, 0] += self.walls[1]
        return rises

    def strain_rate(self, records: np.ndarray) -> np.ndarray:
        """½ √(divergence² + distortion) in each cell."""
        u, v = self.rises(records).swapaxes(0, 1)
        return np.asarray(np.sqrt(u**2 + 2 * v**2) / (2 * self.spacing))

    def _upper_share(self, area: np.ndarray) -> tuple[np.ndarray, dict[int, np.ndarray]]:
        """The share of each cell's upper node in its ice's velocity: ½, but at an ice edge.

        With it come its derivatives by A in the cell −1, 0 and 1 along.
        """
        weights, slopes = {}, {}
        for side, is_open in ((-1, self.walls[0]), (1, np.roll(self.walls[0], -1))):
            beyond = np.where(is_open, np.roll(area, -side, axis=-1), area)
            weights[side] = face_weight(area, beyond, np)
            slopes[side] = 2 * (weights[side] < 1) / (beyond + TRACE)  # of the weight's logarithm
        upper = weights[1] / (weights[-1] + weights[1])
        own = 2 * (1.0 * (weights[-1] < 1) - (weights[1] < 1)) / (area + TRACE)
        size = upper * (1 - upper)
        return upper, {-1: -size * slopes[-1], 0: size * own, 1: size * slopes[1]}

    def node_velocity(self, records: np.ndarray) -> np.ndarray:
        """u and v of the ice about each node. At an edge it is that of the fuller cell's ice."""
        area, rises = records[:, 2:3], self.rises(records)
        below, upper = np.roll(area, 1, axis=-1), self._upper_share(area)[0]
        to_cell = np.where(area > below, upper * rises, np.roll((upper - 1) * rises, 1, axis=-1))
        own = face_weight(np.maximum(area, below), np.minimum(area, below), np)
        return np.asarray(records[:, :2] + self.walls[0] * (1 - own) * to_cell)

    def observe(self, records: np.ndarray) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
        """What the history would have measured, and the adjoint of that."""
        values = records[:, _OBSERVED]
        rises, (upper, slopes) = self.rises(records), self._upper_share(records[:, 2:3])
        values[:, :2] += upper * rises
        velocity, ice = values[:, :2].copy(), values[:, 2:3] + LEAST_WEIGHT
        values[:, :2] *= ice
        seen = values @ self.means
        cover = seen[:, 2:3] + LEAST_WEIGHT
        seen[:, :2] /= cover

        def adjoint(seeds: np.ndarray) -> np.ndarray:
            seeds = seeds.copy()
            seeds[:, :2] /= cover
            seeds[:, 2] -= (seeds[:, :2] * seen[:, :2]).sum(axis=1)
            spread = np.zeros_like(records)
            spread[:, _OBSERVED] = seeds @ self.means.T
            spread[:, 2] += (spread[:, :2] * velocity).sum(axis=1)
            in_cells = spread[:, :2] * ice
            spread[:, :2] = (1 - upper) * in_cells + np.roll(upper * in_cells, 1, axis=-1)
            by_share = (in_cells * rises).sum(axis=1, keepdims=True)
            for side, slope in slopes.items():
                spread[:, 2:3] += np.roll(by_share * slope, side, axis=-1)
            return spread

        return seen, adjoint
