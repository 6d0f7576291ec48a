"""The momentum balance by Newton's method, for ice that is too stiff to relax."""

from collections.abc import Callable

import numpy as np

from rheoexp.continuum.compressible.plane_grid import Grid
from rheoexp.continuum.compressible.plane_matrix import (
    Jacobian,
    advance_dual,
    dual_from_stress,
    stress_from_dual,
)
from rheoexp.continuum.compressible.plane_stencils import Part, balance, cell_stress, corner_stress

SEARCH_STEPS = 30
OVERSHOOT = 0.3  # a length will do if R · step there is under this share of its size at the start,
UNDERSHOOT = 0.6  # and, unless it is the whole step, no longer this share of it below zero
LEAST_SHARE = 0.1  # of the bracket, by which the next trial keeps away from its ends


def exact_stress(grid: Grid) -> None:
    """Set the stress to the law's at the grid's velocity."""
    for stage in (cell_stress, corner_stress):
        grid.run(stage)
        grid.wrap(grid[Part.STRESS])


def _residual(grid: Grid) -> np.ndarray:
    exact_stress(grid)
    grid.run(balance)
    return grid[Part.RESIDUAL]


def solve_by_newton(
    jacobian: Jacobian, estimate: Callable[[], float], allowed: float, most: int
) -> tuple[int, float]:
    """From the grid's velocity and stress. Returns the steps taken, and the error left in m/s.

    `estimate` gives that error for the grid's velocity and stress, as it does for the relaxation.
    """
    grid, count, error = jacobian.grid, 0, np.inf
    grid.run(dual_from_stress)
    residual, change = _residual(grid), grid[Part.CHANGE]
    while count < most and not error <= allowed:
        for primal_dual in (True, False):  # the exact tangent always leads downhill
            jacobian.update(primal_dual)
            change[:] = jacobian.solve(-residual)
            if (slope := float(np.vdot(residual, change))) < 0:
                break
        grid.run(advance_dual)
        grid.wrap(grid[Part.DUAL])
        _search_line(grid, slope)
        grid.run(stress_from_dual)
        count, error = count + 1, estimate()
        if not np.isfinite(error):
            break
    return count, error


def _search_line(grid: Grid, initial: float) -> None:
    """R is monotone, so R · step changes sign once along the step: move the velocity near there."""
    velocity, change = grid[Part.VELOCITY], grid[Part.CHANGE]
    start, length = velocity.copy(), 1.0
    short, long, short_slope, long_slope = 0.0, 1.0, initial, np.inf
    for _ in range(SEARCH_STEPS):
        velocity[:] = start + length * change
        slope = float(np.vdot(_residual(grid), change))
        if not slope <= OVERSHOOT * abs(initial):
            long, long_slope = length, slope
        elif length < 1 and slope < UNDERSHOOT * initial:
            short, short_slope = length, slope
        else:
            return
        secant = short_slope / (short_slope - long_slope)
        length = short + min(max(LEAST_SHARE, secant), 1 - LEAST_SHARE) * (long - short)
