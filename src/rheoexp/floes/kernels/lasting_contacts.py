"""The short cut for convex floes that still cross on the same edges as in the last step.

Their overlap is then bounded by the two crossings and at most two vertices of each floe, so it
needs no search and no branch.
"""

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.floes.kernels.frames import inverse, place, transform
from rheoexp.floes.kernels.overlap import (
    add_edge,
    close_region,
    corners_between,
    cross_edges,
    next_edge,
)
from rheoexp.floes.kernels.records import ZERO, Frame, Index, Point, Record, Region


@kernel
def _depth(vertices: np.ndarray, shape: Record, after: int, before: int, point: Point) -> float:
    """How far a point lies within the edges that are strictly between two others."""
    depth = np.inf
    edge = next_edge(after, shape.count)
    while edge != before:
        side = vertices[shape.first + edge]
        depth = min(depth, (side.x - point[0]) * side.nx + (side.y - point[1]) * side.ny)
        edge = next_edge(edge, shape.count)
    return depth


@kernel
def remember(
    vertices: np.ndarray, a: Record, b: Record, frame: Frame, crossings: np.ndarray, pair: Record
) -> None:
    """Note the two crossings, and how far the floes must move before a third can appear.

    That takes a vertex of the overlap leaving through an edge that does not bound the overlap.
    """
    entry, leave = crossings[0], crossings[1]
    if leave.entering:
        entry, leave = leave, entry
    own = corners_between(entry.i, leave.i, leave.along_i < entry.along_i, a.count)
    other = corners_between(leave.j, entry.j, entry.along_j < leave.along_j, b.count)
    if own > 2 or other > 2:
        return
    pair.touching, pair.gap = True, np.inf
    pair.i_in, pair.j_in, pair.i_out, pair.j_out = entry.i, entry.j, leave.i, leave.j
    for k in range(own):
        point = place(inverse(frame), vertices[a.first + (leave.i if k else entry.i + 1)])
        pair.gap = min(pair.gap, _depth(vertices, b, entry.j, leave.j, point))
    for k in range(other):
        point = place(frame, vertices[b.first + (entry.j if k else leave.j + 1)])
        pair.gap = min(pair.gap, _depth(vertices, a, leave.i, entry.i, point))


@inlined
def _follow_crossing(
    vertices: np.ndarray, a: Record, b: Record, frame: Frame, crossing: Record
) -> bool:
    """Move a crossing on from edge to edge, past the vertex that it has overshot by more."""
    i, j = np.int64(crossing.i), np.int64(crossing.j)
    for _ in range(4):
        own, other = _edge(vertices, a, i), _edge(vertices, b, j)
        p, q = (own[0], own[1]), (own[2], own[3])
        r, s = transform(frame, other[0], other[1]), transform(frame, other[2], other[3])
        crossed, enters, on_i, on_j, point = cross_edges(p, q, r, s)
        if crossed:
            crossing.x, crossing.y = point
            crossing.i, crossing.along_i, crossing.j, crossing.along_j = i, i + on_i, j, j + on_j
            return enters == crossing.entering
        past_i = max(-on_i, on_i - 1) * (abs(q[0] - p[0]) + abs(q[1] - p[1]))
        past_j = max(-on_j, on_j - 1) * (abs(s[0] - r[0]) + abs(s[1] - r[1]))
        if past_i > past_j:
            i = next_edge(i, a.count) if on_i > 0.5 else (i if i else a.count) - 1
        else:
            j = next_edge(j, b.count) if on_j > 0.5 else (j if j else b.count) - 1
    return False


@inlined
def follow(
    vertices: np.ndarray, a: Record, b: Record, frame: Frame, crossings: np.ndarray, pair: Record
) -> bool:
    """Find both crossings from the remembered edges. True if that proves that there is no third."""
    for k in range(2):
        crossing = crossings[k]
        crossing.i, crossing.j = (pair.i_out, pair.j_out) if k else (pair.i_in, pair.j_in)
        crossing.entering, crossing.visited = k == 0, False
        if not _follow_crossing(vertices, a, b, frame, crossing):
            return False
    pair.gap = 0.0
    remember(vertices, a, b, frame, crossings, pair)
    return pair.gap > 0


@inlined
def load_edges(
    vertices: np.ndarray, a: Record, b: Record, pair: Record, batch: Record, k: int
) -> None:
    """Copy the remembered edges into lane k."""
    batch.own_corner[k] = pair.i_in != pair.i_out
    batch.other_corner[k] = pair.j_in != pair.j_out
    batch.in_px[k], batch.in_py[k], batch.in_qx[k], batch.in_qy[k] = _edge(vertices, a, pair.i_in)
    batch.in_rx[k], batch.in_ry[k], batch.in_sx[k], batch.in_sy[k] = _edge(vertices, b, pair.j_in)
    own, other = _edge(vertices, a, pair.i_out), _edge(vertices, b, pair.j_out)
    batch.out_px[k], batch.out_py[k], batch.out_qx[k], batch.out_qy[k] = own
    batch.out_rx[k], batch.out_ry[k], batch.out_sx[k], batch.out_sy[k] = other


@inlined
def _edge(vertices: np.ndarray, shape: Record, edge: Index) -> tuple[float, float, float, float]:
    index = np.uint64(shape.first + edge)
    start, end = vertices[index], vertices[index + np.uint64(1)]
    return start.x, start.y, end.x, end.y


@inlined
def _pick(use: float, vertex: Point, otherwise: Point) -> Point:
    return vertex[0] if use > ZERO else otherwise[0], vertex[1] if use > ZERO else otherwise[1]


@inlined
def remembered_overlap(batch: Record, k: int, frame: Frame) -> tuple[bool, Region]:
    """Whether the crossings in lane k still hold, and their region if they do."""
    in_p, in_q = (batch.in_px[k], batch.in_py[k]), (batch.in_qx[k], batch.in_qy[k])
    out_p, out_q = (batch.out_px[k], batch.out_py[k]), (batch.out_qx[k], batch.out_qy[k])
    in_r = transform(frame, batch.in_rx[k], batch.in_ry[k])
    in_s = transform(frame, batch.in_sx[k], batch.in_sy[k])
    out_r = transform(frame, batch.out_rx[k], batch.out_ry[k])
    out_s = transform(frame, batch.out_sx[k], batch.out_sy[k])
    crossed_in, enters, _, _, start = cross_edges(in_p, in_q, in_r, in_s)
    crossed_out, enters_again, _, _, end = cross_edges(out_p, out_q, out_r, out_s)
    own, other = batch.own_corner[k], batch.other_corner[k]
    first, second = _pick(own, in_q, start), _pick(own, out_p, start)
    third, fourth = _pick(other, out_s, end), _pick(other, in_r, end)
    moments = add_edge((ZERO, ZERO, ZERO), start, first, second)
    moments = add_edge(moments, start, second, end)
    moments = add_edge(moments, start, end, third)
    moments = add_edge(moments, start, third, fourth)
    holds = crossed_in & crossed_out & enters & (not enters_again) & (moments[0] > ZERO)
    return holds, close_region(start, moments, (end[0] - start[0], end[1] - start[1]))
