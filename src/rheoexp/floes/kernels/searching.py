"""The contacts of one pair of floes, found from their outlines in double precision."""

import numpy as np

from rheoexp.compute.kernel_cache import inlined
from rheoexp.floes.kernels.contact_law import contact_force, ignored_area
from rheoexp.floes.kernels.frames import relative_frame
from rheoexp.floes.kernels.lasting_contacts import follow, remember
from rheoexp.floes.kernels.overlap import find_overlaps, trace
from rheoexp.floes.kernels.records import (
    Contact,
    Encounter,
    Floes,
    Frame,
    Index,
    Neighbours,
    Record,
    Region,
    Rules,
    Scratch,
)
from rheoexp.floes.kernels.separation import centre_line_gap, convex_gap


@inlined
def encounter(motion: np.ndarray, pair: Record, length: float) -> tuple[Encounter, Frame]:
    own, other = motion[pair.i], motion[pair.j]
    dx = other.x - own.x + pair.shift_x * length
    dy = other.y - own.y + pair.shift_y * length
    du, dv = own.u - other.u, own.v - other.v
    meeting = Encounter(own.cos, own.sin, dx, dy, du, dv, own.spin, other.spin)
    return meeting, relative_frame(meeting, other.cos, other.sin)


@inlined
def closing(motion: np.ndarray, pair: Record) -> float:
    """The most that any two points of a pair's floes approach each other at, in m/s."""
    own, other = motion[pair.i], motion[pair.j]
    return abs(own.u - other.u) + abs(own.v - other.v) + own.rim + other.rim


@inlined
def measure_gap(floes: Floes, pair: Record, length: float, enough: float) -> float:
    """At most the distance between two floes. Once it is over `enough`, no better is sought."""
    a, b = floes.shape[pair.i], floes.shape[pair.j]
    _, frame = encounter(floes.motion, pair, length)
    gap = np.sqrt(frame.x**2 + frame.y**2) - a.radius - b.radius
    if gap > enough:
        return gap
    if a.convex and b.convex:
        return max(gap, convex_gap(floes.vertices, a, b, frame, pair))
    return max(gap, centre_line_gap(floes.vertices, a, b, frame))


@inlined
def note_depth(floes: Floes, block: Record, pair: Record, area: float) -> None:
    smaller = min(floes.shape[pair.i].root_area, floes.shape[pair.j].root_area) ** 2
    if area > block.deepest * smaller:
        block.deepest = area / smaller


@inlined
def _apply(neighbours: Neighbours, row: Index, fx: float, fy: float, rx: float, ry: float) -> None:
    force, load = neighbours.forces[row], neighbours.loads[row]
    force.fx += fx
    force.fy += fy
    force.torque += rx * fy - ry * fx
    load.xx += fx * rx
    load.xy += fx * ry
    load.yx += fy * rx
    load.yy += fy * ry


@inlined
def add_searched(
    floes: Floes, neighbours: Neighbours, scratch: Scratch, rules: Rules, index: int, which: Index
) -> None:
    """Find the gap or the overlaps of pair `which` anew, and add their loads."""
    pair, regions, crossings = (
        neighbours.pairs[which],
        scratch.regions[index],
        scratch.crossings[index],
    )
    if not pair.touching:
        pair.gap = measure_gap(floes, pair, rules.length, np.inf)
        if pair.gap > 0:
            return
    a, b = floes.shape[pair.i], floes.shape[pair.j]
    meeting, frame = encounter(floes.motion, pair, rules.length)
    if pair.touching and follow(floes.vertices, a, b, frame, crossings, pair):
        count = int(trace(floes.vertices, a, b, frame, crossings, 2, 0, regions[0]))
    else:
        count, found = find_overlaps(floes.vertices, a, b, frame, crossings, regions)
        pair.touching, pair.gap = False, 0.0
        if a.convex and b.convex and found == 2:
            remember(floes.vertices, a, b, frame, crossings, pair)
    roots, ignored = a.root_area + b.root_area, ignored_area(a, b)
    grip = rules.shear_modulus * rules.time_step
    law = Contact(rules.stiffness, grip, rules.friction, rules.rigid, rules.excused)
    for k in range(count):
        each = regions[k]
        region = Region(each.area, each.x, each.y, each.nx, each.ny, each.chord)
        fx, fy, rx, ry = contact_force(region, meeting, roots, ignored, law)
        _apply(neighbours, pair.i, fx, fy, rx, ry)
        _apply(neighbours, neighbours.rows[which], -fx, -fy, rx - meeting.dx, ry - meeting.dy)
        note_depth(floes, neighbours.blocks[index], pair, region.area)
