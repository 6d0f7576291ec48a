"""One time step in the plane, compiled. Each worker takes a band of lines.

Arrays are (row, y, x), with GHOSTS points on each side that repeat the period.
"""

from typing import NamedTuple

import numpy as np

from rheoexp.compute.kernel_cache import kernel
from rheoexp.compute.machine_code import run
from rheoexp.compute.threads import Worker, barrier
from rheoexp.continuum.compressible.plane_stencils import ROW, Kernels

GHOSTS = 3
SWEEPS = 10  # relaxations between two tunings
_TUNED, _GAP, _OLD = ROW["corner_pace"] + 1, ROW["gap"], ROW["old_u"]


class Arrays(NamedTuple):
    """`sums` has `gap` and A summed along each line, of which there are `ny`, each of `nx`."""

    ice: np.ndarray
    moved: np.ndarray
    law: np.ndarray
    work: np.ndarray
    sums: np.ndarray
    addresses: np.ndarray
    ny: int
    nx: int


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
                for i in range(width):
                    rows[r, ghost, i] = rows[r, GHOSTS + source, i]


@kernel
def sweep(code: int, arrays: Arrays, first: int, end: int) -> None:
    """Run a kernel on some lines. None reads what it writes for another, so any order will do."""
    _, height, line = arrays.work.shape
    run(code, arrays.addresses, (GHOSTS + first) * line, (GHOSTS + end) * line, height * line, line)


@kernel
def _error(arrays: Arrays, worker: Worker, first: int, end: int) -> float:
    """The RMS error in velocity over the ice, in m/s, summed in one order for any workers."""
    for j in range(first, end):
        gap = area = 0.0
        for i in range(GHOSTS, GHOSTS + arrays.nx):
            gap += arrays.work[_GAP, GHOSTS + j, i]
            area += arrays.ice[0, GHOSTS + j, i]
        arrays.sums[j, 0], arrays.sums[j, 1] = gap, area
    barrier(worker)
    gap = area = 0.0
    for j in range(arrays.ny):
        gap, area = gap + arrays.sums[j, 0], area + arrays.sums[j, 1]
    return np.sqrt(gap / max(area, 1.0))


@kernel
def step(
    codes: Kernels, arrays: Arrays, allowed: float, most: int, worker: Worker
) -> tuple[int, float]:
    """Relax until the error is `allowed`, or `most` times, and move the ice.

    Returns the count and the error, which is NaN if a worker has left.
    """
    work, ny, nx, size = arrays.work, arrays.ny, arrays.nx, len(worker.counters)
    first, end = ny * worker.rank // size, ny * (worker.rank + 1) // size
    low, high = int(worker.rank == 0), int(worker.rank == size - 1)  # who has the ghosts
    count = 0
    if not barrier(worker):
        return count, np.nan
    sweep(codes.law, arrays, first - low, end + high)
    while True:
        sweep(codes.tune_cells, arrays, first, end)
        wrap(work[2:_TUNED], ny, nx, first, end)
        barrier(worker)
        sweep(codes.tune_faces, arrays, first, end)
        wrap(work[_TUNED - 1 : _TUNED], ny, nx, first, end)
        error = _error(arrays, worker, first, end)
        if (count and error <= allowed) or count >= most or not error < np.inf:
            break
        for _ in range(SWEEPS):
            sweep(codes.relax_cells, arrays, first - low, end + high)
            barrier(worker)
            sweep(codes.relax_corners, arrays, first, end + high)
            barrier(worker)
            sweep(codes.relax_faces, arrays, first, end)
            wrap(work[:2], ny, nx, first, end)
            barrier(worker)
        count += SWEEPS
    sweep(codes.move, arrays, first, end)
    barrier(worker)
    sweep(codes.keep, arrays, first, end)
    wrap(arrays.ice, ny, nx, first, end)
    wrap(work[_OLD : _OLD + 2], ny, nx, first, end)
    return count, error if barrier(worker) else np.nan


@kernel
def follow(codes: Kernels, arrays: Arrays, allowed: float, most: int, worker: Worker) -> None:
    """Take part in each step that the first worker takes."""
    while step(codes, arrays, allowed, most, worker)[1] < np.inf:
        pass
