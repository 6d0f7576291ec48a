"""The compiled loops of one time step in the plane. Each worker takes a band of lines."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rheoexp.compute.kernel_cache import kernel
from rheoexp.compute.machine_code import run
from rheoexp.compute.threads import Worker, barrier
from rheoexp.continuum.compressible import plane_stencils, relaxation
from rheoexp.continuum.compressible.plane_grid import GHOSTS, Grid, wrap
from rheoexp.continuum.compressible.plane_stencils import PLACE, Part

SWEEPS = 10  # relaxations between two tunings
BEGIN, RELAX, MOVE = range(3)  # what the workers are told to do. BEGIN goes on to RELAX
_CORNER_PACE, _SQUARED_ERROR = PLACE["corner_pace"][1], PLACE["squared_error"][1]


class Kernels(NamedTuple):
    law: int
    move: int
    begin: int
    tune_cells: int
    tune_faces: int
    relax_cells: int
    relax_corners: int
    relax_faces: int

    @classmethod
    def of(cls, grid: Grid) -> Kernels:
        writers = vars(plane_stencils) | vars(relaxation)
        return cls(*(grid.code(writers[name]) for name in cls._fields))


class Arrays(NamedTuple):
    """`sums` has the squared error and A summed along each of the `ny` lines of `nx` points.

    `order` is what to do, the error that is allowed, and the most relaxations.
    """

    ice: np.ndarray
    velocity: np.ndarray
    stress: np.ndarray
    relaxation: np.ndarray
    sums: np.ndarray
    order: np.ndarray
    addresses: np.ndarray
    ny: int
    nx: int

    @classmethod
    def of(cls, grid: Grid) -> Arrays:
        ice, velocity, stress = grid[Part.ICE], grid[Part.VELOCITY], grid[Part.STRESS]
        own = grid[Part.RELAXATION], np.zeros((grid.ny, 2)), np.zeros(3)
        return cls(ice, velocity, stress, *own, grid.table, grid.ny, grid.nx)


@kernel
def sweep(code: int, arrays: Arrays, first: int, end: int) -> None:
    """Run a kernel on some lines. None reads what it writes for another, so any order will do."""
    _, height, line = arrays.velocity.shape
    run(code, arrays.addresses, (GHOSTS + first) * line, (GHOSTS + end) * line, height * line, line)


@kernel
def _tune(codes: Kernels, arrays: Arrays, worker: Worker, first: int, end: int) -> float:
    """Returns the RMS error in velocity over the ice, in m/s, always summed in one order."""
    rows, ny, nx = arrays.relaxation, arrays.ny, arrays.nx
    sweep(codes.tune_cells, arrays, first, end)
    wrap(arrays.stress, ny, nx, first, end)
    wrap(rows[:_CORNER_PACE], ny, nx, first, end)
    barrier(worker)
    sweep(codes.tune_faces, arrays, first, end)
    wrap(rows[_CORNER_PACE : _CORNER_PACE + 1], ny, nx, first, end)
    for j in range(first, end):
        squared = area = 0.0
        for i in range(GHOSTS, GHOSTS + nx):
            squared += rows[_SQUARED_ERROR, GHOSTS + j, i]
            area += arrays.ice[0, GHOSTS + j, i]
        arrays.sums[j, 0], arrays.sums[j, 1] = squared, area
    barrier(worker)
    squared = area = 0.0
    for j in range(ny):
        squared, area = squared + arrays.sums[j, 0], area + arrays.sums[j, 1]
    return np.sqrt(squared / max(area, 1.0))


@kernel
def step(codes: Kernels, arrays: Arrays, worker: Worker) -> tuple[int, float]:
    """Do as `arrays.order` says. Returns the relaxations (−1 if a worker left) and the error."""
    ny, nx, size = arrays.ny, arrays.nx, len(worker.counters)
    first, end = ny * worker.rank // size, ny * (worker.rank + 1) // size
    low, high = int(worker.rank == 0), int(worker.rank == size - 1)  # who has the ghosts
    count, error = 0, 0.0
    if not barrier(worker):
        return -1, np.nan
    task, allowed, most = arrays.order[0], arrays.order[1], arrays.order[2]
    if task == MOVE:
        sweep(codes.move, arrays, first, end)
    if task == BEGIN:
        sweep(codes.begin, arrays, first - GHOSTS * low, end + GHOSTS * high)
        sweep(codes.law, arrays, first - low, end + high)
        barrier(worker)
    while task != MOVE:
        error = _tune(codes, arrays, worker, first, end)
        if (count and error <= allowed) or count >= most or not error < np.inf:
            break
        for _ in range(SWEEPS):
            sweep(codes.relax_cells, arrays, first - low, end + high)
            barrier(worker)
            sweep(codes.relax_corners, arrays, first, end + high)
            barrier(worker)
            sweep(codes.relax_faces, arrays, first, end)
            wrap(arrays.velocity, ny, nx, first, end)
            barrier(worker)
        count += SWEEPS
    return count if barrier(worker) else -1, error


@kernel
def follow(codes: Kernels, arrays: Arrays, worker: Worker) -> None:
    """Take part in all that the first worker does."""
    while step(codes, arrays, worker)[0] >= 0:
        pass
