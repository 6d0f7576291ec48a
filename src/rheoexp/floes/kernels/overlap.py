"""Regions in which two floes overlap, in the frame of the first.

A region's boundary runs anticlockwise along floe i from where i's outline enters j to where it
leaves, then along j to where i's enters again, and so on until it closes.
"""

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.floes.kernels.frames import place
from rheoexp.floes.kernels.records import (
    HALF,
    THREE,
    TINY,
    ZERO,
    Frame,
    Index,
    Point,
    Record,
    Region,
)

Moments = tuple[float, float, float]  # twice the area, and six times its first moments
TANGLED = -1


@inlined
def _side(start: Point, end: Point, point: Point) -> float:
    """Positive if the point lies left of the line, which is inside for an outline's edge."""
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


@inlined
def cross_edges(p: Point, q: Point, r: Point, s: Point) -> tuple[bool, bool, float, float, Point]:
    """Whether p→q crosses r→s, whether it enters there, how far along each, and where."""
    side_p, side_q, side_r, side_s = _side(r, s, p), _side(r, s, q), _side(p, q, r), _side(p, q, s)
    crossed = ((side_p > ZERO) != (side_q > ZERO)) & ((side_r > ZERO) != (side_s > ZERO))
    along = side_p / (side_p - side_q)
    point = (p[0] + along * (q[0] - p[0]), p[1] + along * (q[1] - p[1]))
    return crossed, side_q > ZERO, along, side_r / (side_r - side_s), point


@inlined
def corners_between(start: Index, end: Index, backwards: bool, count: int) -> int:
    """How many vertices an outline passes from a point on one edge to a point on another."""
    corners = end - start
    return corners + count if (corners < 0) | ((corners == 0) & backwards) else corners


@inlined
def add_edge(moments: Moments, origin: Point, start: Point, end: Point) -> Moments:
    px, py = start[0] - origin[0], start[1] - origin[1]
    qx, qy = end[0] - origin[0], end[1] - origin[1]
    cross = px * qy - py * qx
    return moments[0] + cross, moments[1] + cross * (px + qx), moments[2] + cross * (py + qy)


@inlined
def next_edge(edge: Index, count: int) -> Index:
    return 0 if edge + 1 == count else edge + 1


@inlined
def close_region(origin: Point, moments: Moments, span: Point) -> Region:
    """`span` is the sum of i's edges in the region. The force on i is normal to it, inwards."""
    third = np.reciprocal(THREE * moments[0])
    chord = np.sqrt(span[0] * span[0] + span[1] * span[1])
    scale = np.reciprocal(chord + TINY)
    x, y = origin[0] + moments[1] * third, origin[1] + moments[2] * third
    return Region(HALF * moments[0], x, y, -span[1] * scale, span[0] * scale, chord)


@kernel
def _find_crossings(
    vertices: np.ndarray, a: Record, b: Record, frame: Frame, crossings: np.ndarray
) -> int:
    found = 0
    for j in range(b.count):
        r, s = place(frame, vertices[b.first + j]), place(frame, vertices[b.first + j + 1])
        if max(min(r[0], s[0]), min(r[1], s[1]), -max(r[0], s[0]), -max(r[1], s[1])) > a.radius:
            continue
        q = (vertices[a.first].x, vertices[a.first].y)
        for i in range(a.count):
            p, q = q, (vertices[a.first + i + 1].x, vertices[a.first + i + 1].y)
            if (_side(r, s, p) > 0) == (_side(r, s, q) > 0):
                continue
            crossed, enters, on_i, on_j, point = cross_edges(p, q, r, s)
            if crossed:
                if found == len(crossings):
                    return TANGLED
                new = crossings[found]
                new.x, new.y = point
                new.i, new.along_i = i, i + on_i
                new.j, new.along_j = j, j + on_j
                new.entering, new.visited = enters, False
                found += 1
    return found


@kernel
def _following(crossings: np.ndarray, found: int, index: int, count: int) -> int:
    """The next crossing: along i from one that enters, along j from one that leaves."""
    here = crossings[index]
    nearest, least = index, np.inf
    for k in range(found):
        there = crossings[k]
        ahead = there.along_i - here.along_i if here.entering else there.along_j - here.along_j
        ahead = ahead + count if ahead < 0 else ahead
        if k != index and ahead < least:
            nearest, least = k, ahead
    return nearest


@kernel
def trace(
    vertices: np.ndarray,
    a: Record,
    b: Record,
    frame: Frame,
    crossings: np.ndarray,
    found: int,
    first: int,
    region: Record,
) -> bool:
    """Walk around the region that starts at one crossing. False if the walk does not close."""
    origin = (crossings[first].x, crossings[first].y)
    moments, span = (0.0, 0.0, 0.0), (0.0, 0.0)
    own_length, own_edges, chains = 0.0, 0, 0
    index = first
    while not crossings[index].visited:
        here = crossings[index]
        here.visited = True
        on_i = here.entering
        shape, into_i = (a, Frame(1.0, 0.0, 0.0, 0.0)) if on_i else (b, frame)
        index = _following(crossings, found, index, shape.count)
        there = crossings[index]
        if there.entering == on_i:
            return False
        edge, end_edge = (np.int64(here.i), there.i) if on_i else (np.int64(here.j), there.j)
        backwards = there.along_i < here.along_i if on_i else there.along_j < here.along_j
        corners = corners_between(edge, end_edge, backwards, shape.count)
        last = (here.x, here.y)
        for k in range(corners + 1):
            edge = next_edge(edge, shape.count)
            point = place(into_i, vertices[shape.first + edge])
            point = point if k < corners else (there.x, there.y)
            moments = add_edge(moments, origin, last, point)
            if on_i and found > 2:
                own_length += np.sqrt((point[0] - last[0]) ** 2 + (point[1] - last[1]) ** 2)
                own_edges += 1
            last = point
        if on_i:
            span = (span[0] + there.x - here.x, span[1] + there.y - here.y)
            chains += 1
    closed = close_region(origin, moments, span)
    region.area, region.x, region.y, region.nx, region.ny, region.chord = closed
    if chains > 1:  # no single chord: Subzero takes the mean length of i's edges in the region
        region.chord = own_length / own_edges
    return index == first


@kernel
def _trace_all(
    vertices: np.ndarray,
    a: Record,
    b: Record,
    frame: Frame,
    crossings: np.ndarray,
    regions: np.ndarray,
) -> tuple[int, int]:
    found = _find_crossings(vertices, a, b, frame, crossings)
    if found % 2:
        return TANGLED, 0
    count = 0
    for k in range(found):
        if crossings[k].entering and not crossings[k].visited:
            if not trace(vertices, a, b, frame, crossings, found, k, regions[count]):
                return TANGLED, 0
            count += 1
    for k in range(found):
        if not crossings[k].visited:
            return TANGLED, 0
    return count, found


@kernel
def find_overlaps(
    vertices: np.ndarray,
    a: Record,
    b: Record,
    frame: Frame,
    crossings: np.ndarray,
    regions: np.ndarray,
) -> tuple[int, int]:
    """Fill `regions` and `crossings` for any two simple polygons, and return their numbers.

    As in Subzero, outlines that do not cross have no region, even if one lies within the other.
    """
    for attempt in range(4):
        # Outlines that share a vertex or an edge cross ambiguously. A micrometre settles it.
        nudged = Frame(frame.cos, frame.sin, frame.x + attempt * 8e-7, frame.y + attempt * 5e-7)
        count, found = _trace_all(vertices, a, b, nudged, crossings, regions)
        if count != TANGLED:
            return count, found
    return 0, 0
