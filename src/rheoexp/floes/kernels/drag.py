"""Ocean and wind drag, summed over points of each floe.

The forcing is a periodic grid of nodes, whose last row and column repeat the first.
"""

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.floes.kernels.records import (
    HALF,
    LANES,
    WIDTH,
    ZERO,
    Floes,
    Index,
    Point,
    Record,
    Rules,
    single,
)
from rheoexp.floes.kernels.vectors import gather

ONE = single(1)
# x, y and weight of seven points that integrate polynomials of degree 5 over the unit disc.
_ANGLES = np.arange(6) * np.pi / 3
_RING = np.sqrt(2 / 3) * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
DISC_RULE = np.vstack([np.column_stack([_RING, np.full(6, 1 / 8)]), [0, 0, 1 / 4]]).astype(single)


@inlined
def _locate(position: float, cells: float) -> tuple[float, float]:
    """The cell of a position that counts cells, and how far through it that lies."""
    whole = np.floor(position)
    cell = whole - cells * np.floor((whole + HALF) / cells)
    return cell if (cell >= ZERO) & (cell < cells) else ZERO, position - whole  # NaN is in cell 0


@inlined
def _interpolate(grid: np.ndarray, points: Record, count: Index, scale: Point) -> None:
    """The `flow` at arm rx, ry from each floe. `scale` is cells per metre."""
    rows, columns = single(grid.shape[0] - 1), single(grid.shape[1] - 1)
    flow, node = points.flow, points.node
    for k in range(LANES):
        column, points.across[k] = _locate(points.x[k] + scale[0] * points.rx[k], columns)
        row, points.up[k] = _locate(points.y[k] + scale[1] * points.ry[k], rows)
        points.cell[k] = np.int32(row * (columns + ONE) + column)
        flow.u[k] = flow.v[k] = flow.wind_x[k] = flow.wind_y[k] = ZERO
    parallel = grid.shape[1] == 2
    for corner in range(2 if parallel else 4):
        above, right = corner & 1, corner >> 1
        gather(grid[above, right:], points.cell, count, node)
        for k in range(LANES):
            weight = points.up[k] if above else ONE - points.up[k]
            weight *= ONE if parallel else points.across[k] if right else ONE - points.across[k]
            flow.u[k] += weight * node.u[k]
            flow.v[k] += weight * node.v[k]
            flow.wind_x[k] += weight * node.wind_x[k]
            flow.wind_y[k] += weight * node.wind_y[k]


@kernel
def _add_point(grid: np.ndarray, points: Record, count: Index, rules: Rules, point: int) -> None:
    """Add the weighted stress at one point of the rule."""
    pose, flow = points.pose, points.flow
    x, y, weight = DISC_RULE[point, 0], DISC_RULE[point, 1], DISC_RULE[point, 2]
    for k in range(LANES):
        px, py = points.a[k] * x + points.b[k] * y, points.b[k] * x + points.c[k] * y
        points.rx[k] = pose.cos[k] * px - pose.sin[k] * py
        points.ry[k] = pose.sin[k] * px + pose.cos[k] * py
    scale = single((grid.shape[1] - 1) / rules.length), single((grid.shape[0] - 1) / rules.length)
    _interpolate(grid, points, count, scale)
    cos = single(rules.ocean_factor * rules.turn_cos)
    sin = single(rules.ocean_factor * rules.turn_sin)
    for k in range(LANES):
        rx, ry, spin = points.rx[k], points.ry[k], pose.spin[k]
        slip_x, slip_y = flow.u[k] - pose.u[k] + spin * ry, flow.v[k] - pose.v[k] - spin * rx
        slip = np.sqrt(slip_x * slip_x + slip_y * slip_y)
        stress_x = weight * (slip * (cos * slip_x - sin * slip_y) + flow.wind_x[k])
        stress_y = weight * (slip * (sin * slip_x + cos * slip_y) + flow.wind_y[k])
        points.fx[k] += stress_x
        points.fy[k] += stress_y
        points.torque[k] += rx * stress_y - ry * stress_x


@kernel
def _add_tilt(floes: Floes, points: Record, first: Index, count: Index, coriolis: float) -> None:
    """Add m f k × uo, the pull of the sloping surface. The rule's last point is the centroid."""
    for k in range(count):
        drag, inverse_mass = floes.drag[first + k], floes.body[first + k].inverse_mass
        if inverse_mass > 0:
            drag.fx -= coriolis * points.flow.v[k] / inverse_mass
            drag.fy += coriolis * points.flow.u[k] / inverse_mass


@kernel
def update_drag(
    floes: Floes, poses: np.ndarray, block: Record, points: Record, grid: np.ndarray, rules: Rules
) -> None:
    """∫ ρo Co |uo − u| (uo − u) + τw over the ellipse that has the floe's second moments."""
    across, up = (grid.shape[1] - 1) / rules.length, (grid.shape[0] - 1) / rules.length
    for first in range(block.first_floe, block.end_floe, WIDTH):
        count = min(WIDTH, block.end_floe - first)
        for k in range(count):
            floe, body = floes.motion[first + k], floes.body[first + k]
            points.floe[k], points.x[k], points.y[k] = first + k, across * floe.x, up * floe.y
            points.a[k], points.b[k], points.c[k] = body.a, body.b, body.c
            points.fx[k] = points.fy[k] = points.torque[k] = ZERO
        gather(poses, points.floe, count, points.pose)
        for point in range(len(DISC_RULE)):
            _add_point(grid, points, count, rules, point)
        for k in range(count):
            drag, area = floes.drag[first + k], floes.body[first + k].area
            drag.fx, drag.fy = area * points.fx[k], area * points.fy[k]
            drag.torque = area * points.torque[k]
        if rules.tilt != 0:
            _add_tilt(floes, points, first, count, rules.tilt)
