"""Compressible flow that varies in y and time, and the exact gradient of any misfit of it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rheoexp.compute.machine_code import LANES, addresses
from rheoexp.continuum.compressible import strip_stencils as rows
from rheoexp.continuum.compressible.equations import (
    MOST_COURANT,
    MOST_TRAVEL,
    Constants,
    coefficient_count,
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
from rheoexp.data.history import History
from rheoexp.errors import InputError, SolveError
from rheoexp.rheology.compressible.form import CompressibleForm

MOST_STEPS = 2_000_000
_OBSERVED = [0, 1, 2, 4, 5, 6]  # the rows of a record that give a history's FIELDS


class Solved(NamedTuple):
    """`records` is (time, row, point): u and v at the nodes; A, H, σxx, σxy, σyy in the cells.

    `gradient` takes the derivative of a misfit in `records` to that in the weights.
    """

    records: np.ndarray
    evaluations: int
    gradient: Callable[[np.ndarray], np.ndarray]


class Strip:
    """A history on `cells` equal cells and steps of at most `time_step`, recorded at its times."""

    def __init__(self, history: History, cells: int, time_step: float) -> None:
        self.history, self.cells, self.spacing = history, cells, history.length / cells
        self.nodes = history.origin + self.spacing * np.arange(cells)
        self.centres = self.nodes + self.spacing / 2
        self.speed = history.speed
        across = 1.25 * np.abs(history.drift[:, 1]).max() / (MOST_COURANT * self.spacing)
        pace = max(1 / time_step, across, self.speed / MOST_TRAVEL)
        times = _steps(np.union1d(history.time, history.forcing_time), history.time[-1], pace)
        records = np.full(len(times), -1)
        records[np.searchsorted(times, history.time)] = np.arange(len(history.time))
        places = np.interp(times, history.forcing_time, np.arange(len(history.forcing_time)))
        to_nodes = history.interpolation(history.forcing_y, self.nodes)
        self.schedule = Schedule(times, places, records, history.forcing @ to_nodes)

        self.start = np.zeros((RECORDED, cells))
        self.start[:2] = history.drift[0] @ to_nodes
        if history.start_velocity is not None:
            nodal = history.interpolation(history.start_y, self.nodes)
            given = history.start_velocity @ nodal
            self.start[:2] = np.where(np.isnan(given), self.start[:2], given)
        self.start[2] = history.start @ history.interpolation(history.start_y, self.centres)
        self.start[3] = history.thickness or history.material.thickness
        self.walls = np.array([np.ones(cells), np.zeros(cells)])
        if history.ends is not None:
            self.start[:2, 0] = history.ends[0], 0
            self.walls[0, 0], self.walls[1, -1] = 0, history.ends[1] - history.ends[0]
        self.means = self._means(history.y, history.width)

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
        n, steps = self.cells, len(self.schedule.times) - 1 if taped else 1
        points = np.arange(-GHOSTS, n + GHOSTS + LANES) % n
        sizes = [RECORDED + len(form.state_names), coefficient_count(form)]
        sizes += [rows.BALANCE_ROWS, rows.DRIVE_ROWS]
        tape = Tape(*(np.empty((steps + (k == 0), s, len(points))) for k, s in enumerate(sizes)))
        first = self.start if start is None else np.array([*self.start[:2], start, self.start[3]])
        tape.frames[0], tape.drives[:, : rows.OPEN] = 0, 0
        tape.frames[0, :RECORDED] = first[:, points]
        tape.drives[:, rows.OPEN :] = self.walls[:, points]
        adjoint = Tape(*(np.zeros((1 + (k == 0), s, len(points))) for k, s in enumerate(sizes)))
        weights, sums = np.array(weights, float), np.zeros((form.size, LANES))
        constants = Constants.of(self.history.material, self.spacing)
        arrays = (*tape, weights, tape.drives, constants, *adjoint.frames, *adjoint[1:3], sums)
        work = Work(n, addresses(*arrays), constants, np.zeros((3, n, 2)), np.empty((n, 10)))

        records = np.zeros((len(self.history.time), RECORDED + 3, n))
        records[0, :RECORDED] = first
        limits = (tolerance * max(self.speed, 1e-3), max_iterations)
        failed, count = march(rows.kernels(form), tape, self.schedule, work, *limits, records)
        if failed >= 0:
            raise SolveError(
                f"the flow solve failed for case {self.history.name}: no convergence at "
                f"{self.schedule.times[failed + 1]:g} s in {max_iterations} Newton steps; "
                "raise solver.max_iterations, or shorten the time step"
            )

        def gradient(seeds: np.ndarray, _alive: object = arrays) -> np.ndarray:
            if not taped:
                raise ValueError("a gradient needs a solve with taped=True")
            sums[:] = adjoint.frames[:] = 0
            codes = rows.kernels(form, adjoint=True)
            march_back(codes, tape, self.schedule, work, adjoint, np.ascontiguousarray(seeds))
            return sums.sum(axis=1)

        return Solved(records, count, gradient)

    def rises(self, records: np.ndarray) -> np.ndarray:
        """By how much u and v rise across each cell."""
        rises = np.roll(records[:, :2], -1, axis=-1) - records[:, :2]
        rises[:, 0] += self.walls[1]
        return rises

    def strain_rate(self, records: np.ndarray) -> np.ndarray:
        """½ √(divergence² + distortion) in each cell."""
        u, v = self.rises(records).swapaxes(0, 1)
        return np.asarray(np.sqrt(u**2 + 2 * v**2) / (2 * self.spacing))

    def observe(self, records: np.ndarray) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
        """What the history would have measured, and the adjoint of that."""
        values = records[:, _OBSERVED]
        values[:, :2] += self.rises(records) / 2
        velocity, ice = values[:, :2].copy(), values[:, 2:3] + 1e-9
        values[:, :2] *= ice
        seen = values @ self.means
        cover = seen[:, 2:3] + 1e-9
        seen[:, :2] /= cover

        def adjoint(seeds: np.ndarray) -> np.ndarray:
            seeds = seeds.copy()
            seeds[:, :2] /= cover
            seeds[:, 2] -= (seeds[:, :2] * seen[:, :2]).sum(axis=1)
            spread = np.zeros_like(records)
            spread[:, _OBSERVED] = seeds @ self.means.T
            spread[:, 2] += (spread[:, :2] * velocity).sum(axis=1)
            half = spread[:, :2] * ice / 2
            spread[:, :2] = half + np.roll(half, 1, axis=-1)
            return spread

        return seen, adjoint


def _steps(knots: np.ndarray, end: float, pace: float) -> np.ndarray:
    """The knots up to `end`, with even steps between them, at least `pace` a second."""
    knots = knots[knots <= end]
    counts = np.ceil(np.diff(knots) * pace * (1 - 1e-9))
    if counts.sum() > MOST_STEPS:
        raise InputError(
            f"{end:g} s of forcing take over {MOST_STEPS:,} steps: check data.units.time and "
            "data.length, or raise the time step"
        )
    marks = np.append(0, np.cumsum(counts))
    return np.interp(np.arange(marks[-1] + 1), marks, knots)
