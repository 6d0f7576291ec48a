"""The compiled iteration of one time step in the plane, on one thread or several.

Arrays are (row, y, x), with GHOSTS points on each side that repeat the period.
"""

import numba
import numpy as np

from rheoexp.continuum.compressible.machine_code import run
from rheoexp.continuum.compressible.plane_stencils import ROW, Kernels
from rheoexp.floes.kernels.compiler import compiled, kernel

GHOSTS = 3
SWEEPS = 10  # relaxations between two tunings
_TUNED, _GAP = ROW["corner_pace"] + 1, ROW["gap"]


@kernel
def wrap(rows: np.ndarray, ny: int, nx: int) -> None:
    for row in rows:
        for j in range(GHOSTS, GHOSTS + ny):
            for i in range(GHOSTS - 1, -1, -1):
                row[j, i] = row[j, i + nx]
            for i in range(GHOSTS + nx, row.shape[1]):
                row[j, i] = row[j, i - nx]
        for k in range(GHOSTS):
            for i in range(row.shape[1]):
                row[GHOSTS - 1 - k, i] = row[GHOSTS - 1 - k + ny, i]
                row[GHOSTS + ny + k, i] = row[GHOSTS + k, i]


@kernel
def _lines(code: int, addresses: np.ndarray, work: np.ndarray, first: int, end: int) -> None:
    _, height, line = work.shape
    run(code, addresses, (GHOSTS + first) * line, (GHOSTS + end) * line, height * line, line)


@compiled(parallel=True)
def _lines_threaded(
    code: int, addresses: np.ndarray, work: np.ndarray, first: int, end: int, threads: int
) -> None:
    for k in numba.prange(threads):
        low, high = (end - first) * k // threads, (end - first) * (k + 1) // threads
        _lines(code, addresses, work, first + np.int64(low), first + np.int64(high))


@compiled()
def sweep(
    code: int, addresses: np.ndarray, work: np.ndarray, first: int, end: int, threads: int
) -> None:
    """Run a kernel on some lines. None reads what it writes for another, so any order will do."""
    if threads > 1:
        _lines_threaded(code, addresses, work, first, end, threads)
    else:
        _lines(code, addresses, work, first, end)


@compiled()
def iterate(
    codes: Kernels,
    addresses: np.ndarray,
    work: np.ndarray,
    shape: tuple[int, int],
    allowed: float,
    most: int,
    threads: int,
) -> tuple[int, float]:
    """Relax until the sum of `gap` is `allowed`, or `most` times. Returns the count and the sum."""
    ny, nx = shape
    count = 0
    while True:
        sweep(codes.tune_cells, addresses, work, 0, ny, threads)
        wrap(work[2:_TUNED], ny, nx)
        sweep(codes.tune_faces, addresses, work, 0, ny, threads)
        wrap(work[_TUNED - 1 : _TUNED], ny, nx)
        gap = 0.0
        for j in range(GHOSTS, GHOSTS + ny):
            for i in range(GHOSTS, GHOSTS + nx):
                gap += work[_GAP, j, i]
        if (count and gap <= allowed) or count >= most or not gap < np.inf:
            return count, gap
        for _ in range(SWEEPS):
            sweep(codes.relax_cells, addresses, work, -1, ny + 1, threads)
            sweep(codes.relax_corners, addresses, work, 0, ny + 1, threads)
            sweep(codes.relax_faces, addresses, work, 0, ny, threads)
            wrap(work[:2], ny, nx)
        count += SWEEPS
