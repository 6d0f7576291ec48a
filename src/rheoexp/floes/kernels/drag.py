"""Ocean and wind drag, summed over points of each floe.

The forcing is a periodic grid of shape (ny + 1, nx + 1, 4), whose last row and column repeat the
first. It holds the current in m/s and the wind stress in N/m², each as x and y.
"""

import numpy as np

from rheoexp.floes.kernels.compiler import inlined, kernel
from rheoexp.floes.kernels.records import Floes, Index, Record, Rules

# x, y and weight of seven points that integrate polynomials of degree 5 over the unit disc.
_ANGLES = np.arange(6) * np.pi / 3
_RING = np.sqrt(2 / 3) * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
DISC_RULE = np.vstack([np.column_stack([_RING, np.full(6, 1 / 8)]), [0, 0, 1 / 4]])


@inlined
def _locate(position: float, cells: int) -> tuple[Index, float]:
    scaled = (position - np.floor(position)) * cells
    cell = min(int(scaled), cells - 1)  # floats convert quickly to signed integers only
    return np.uint64(max(cell, 0)), scaled - cell


@inlined
def _between_rows(
    grid: np.ndarray, row: Index, column: Index, t: float
) -> tuple[float, float, float, float]:
    low, high = grid[row, column], grid[row + np.uint64(1), column]
    return (
        low[0] + t * (high[0] - low[0]),
        low[1] + t * (high[1] - low[1]),
        low[2] + t * (high[2] - low[2]),
        low[3] + t * (high[3] - low[3]),
    )


@inlined
def _interpolate(grid: np.ndarray, x: float, y: float) -> tuple[float, float, float, float]:
    row, t = _locate(y, grid.shape[0] - 1)
    if grid.shape[1] == 2:  # parallel flow
        return _between_rows(grid, row, 0, t)
    column, s = _locate(x, grid.shape[1] - 1)
    left = _between_rows(grid, row, column, t)
    right = _between_rows(grid, row, column + np.uint64(1), t)
    return (
        left[0] + s * (right[0] - left[0]),
        left[1] + s * (right[1] - left[1]),
        left[2] + s * (right[2] - left[2]),
        left[3] + s * (right[3] - left[3]),
    )


@kernel
def update_drag(floes: Floes, block: Record, grid: np.ndarray, rules: Rules) -> None:
    """∫ ρo Co |uo − u| (uo − u) + τw over the ellipse that has the floe's second moments."""
    unit = 1 / rules.length
    for index in range(block.first_floe, block.end_floe):
        floe, body, drag = floes.motion[index], floes.body[index], floes.drag[index]
        fx = fy = torque = 0.0
        for k in range(len(DISC_RULE)):
            px = body.a * DISC_RULE[k, 0] + body.b * DISC_RULE[k, 1]
            py = body.b * DISC_RULE[k, 0] + body.c * DISC_RULE[k, 1]
            rx, ry = floe.cos * px - floe.sin * py, floe.sin * px + floe.cos * py
            u, v, wind_x, wind_y = _interpolate(grid, (floe.x + rx) * unit, (floe.y + ry) * unit)
            slip_x, slip_y = u - floe.u + floe.spin * ry, v - floe.v - floe.spin * rx
            factor = rules.ocean_factor * np.sqrt(slip_x**2 + slip_y**2)
            if rules.turn_sin != 0:
                cos, sin = rules.turn_cos, rules.turn_sin
                slip_x, slip_y = cos * slip_x - sin * slip_y, sin * slip_x + cos * slip_y
            stress_x = DISC_RULE[k, 2] * (factor * slip_x + wind_x)
            stress_y = DISC_RULE[k, 2] * (factor * slip_y + wind_y)
            fx += stress_x
            fy += stress_y
            torque += rx * stress_y - ry * stress_x
        drag.fx, drag.fy, drag.torque = body.area * fx, body.area * fy, body.area * torque
