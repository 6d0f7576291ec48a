"""Remembered contacts, a batch at a time, in single precision about each floe's centroid."""

import math

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.compute.memory import CACHE_LINE
from rheoexp.floes.kernels.contact_law import contact_force, ignored_area
from rheoexp.floes.kernels.frames import relative_frame
from rheoexp.floes.kernels.lasting_contacts import load_edges, remembered_overlap
from rheoexp.floes.kernels.records import (
    BATCH,
    LANES,
    WIDTH,
    ZERO,
    Contact,
    Encounter,
    Floes,
    Index,
    Neighbours,
    Record,
    Region,
    single,
)
from rheoexp.floes.kernels.searching import encounter, note_depth
from rheoexp.floes.kernels.vectors import EIGHT, prefetch

LOOPS, PARTS = 3, 4  # over a batch's lanes in `solve`, and of each loop
PART, BATCH_BYTES = LANES // PARTS, BATCH.itemsize
SHARE = math.ceil(BATCH_BYTES / (CACHE_LINE * LOOPS * PARTS))  # lines that are loaded in each part


@inlined
def refresh_lane(floes: Floes, pair: Record, batch: Record, k: Index, length: float) -> None:
    batch.gap[k], batch.left[k], batch.touching[k] = pair.gap, pair.gap, pair.touching
    batch.cos[k], batch.sin[k], batch.x[k], batch.y[k] = encounter(floes.motion, pair, length)[1]
    if pair.touching:
        load_edges(floes.vertices, floes.shape[pair.i], floes.shape[pair.j], pair, batch, k)


@inlined
def open_lane(
    floes: Floes, neighbours: Neighbours, block: Record, which: Index, length: float
) -> None:
    """Give pair `which` the block's next lane, for the rest of the round."""
    batch, k = neighbours.batches[block.first_batch + block.lanes // WIDTH], block.lanes % WIDTH
    block.lanes += np.uint64(1)
    pair = neighbours.pairs[which]
    a, b = floes.shape[pair.i], floes.shape[pair.j]
    batch.pair[k], batch.i[k], batch.j[k] = which, pair.i, pair.j
    batch.row[k] = neighbours.rows[which]
    if k % EIGHT == 0:  # lanes go in eights, so the spare ones add no force to a floe of this block
        for spare in range(1, 8):
            batch.row[k + np.uint64(spare)] = batch.i[k + np.uint64(spare)] = pair.i
            batch.touching[k + np.uint64(spare)] = ZERO
    meeting, _ = encounter(floes.motion, pair, length)
    own, other = neighbours.poses[pair.i], neighbours.poses[pair.j]
    batch.dx[k], batch.dy[k] = meeting.dx - (other.x - own.x), meeting.dy - (other.y - own.y)
    batch.roots[k], batch.ignored[k] = a.root_area + b.root_area, ignored_area(a, b)
    batch.xx[k] = batch.xy[k] = batch.yx[k] = batch.yy[k] = batch.area[k] = ZERO
    batch.other_xx[k] = batch.other_xy[k] = batch.other_yx[k] = batch.other_yy[k] = ZERO
    batch.radius[k] = b.radius
    refresh_lane(floes, pair, batch, k, length)


@kernel
def close_lanes(floes: Floes, neighbours: Neighbours, index: Index) -> None:
    """Hand back what a block's lanes have summed."""
    block = neighbours.blocks[index]
    for lane in range(block.lanes):
        batch, k = neighbours.batches[block.first_batch + lane // WIDTH], lane % WIDTH
        pair = neighbours.pairs[batch.pair[k]]
        pair.gap = batch.left[k]
        note_depth(floes, block, pair, batch.area[k])
        own, other = neighbours.loads[pair.i], neighbours.loads[batch.row[k]]
        own.xx += batch.xx[k]
        own.xy += batch.xy[k]
        own.yx += batch.yx[k]
        own.yy += batch.yy[k]
        other.xx += batch.other_xx[k]
        other.xy += batch.other_xy[k]
        other.yx += batch.other_yx[k]
        other.yy += batch.other_yy[k]


@inlined
def _meeting(step: Record, k: int) -> Encounter:
    own, other = step.own, step.other
    place = (own.cos[k], own.sin[k], step.dx[k], step.dy[k])
    slip = (own.u[k] - other.u[k], own.v[k] - other.v[k], own.spin[k], other.spin[k])
    return Encounter(*(place + slip))


@inlined
def _find_region(batch: Record, step: Record, k: Index) -> None:
    """A lane whose edges may no longer be right has none, and is stale."""
    step.dx[k] = batch.dx[k] + (step.other.x[k] - step.own.x[k])
    step.dy[k] = batch.dy[k] + (step.other.y[k] - step.own.y[k])
    frame = relative_frame(_meeting(step, k), step.other.cos[k], step.other.sin[k])
    holds, region = remembered_overlap(batch, k, frame)
    turned = abs(frame.cos - batch.cos[k]) + abs(frame.sin - batch.sin[k])
    moved = abs(frame.x - batch.x[k]) + abs(frame.y - batch.y[k]) + batch.radius[k] * turned
    left, touching = batch.gap[k] - moved, batch.touching[k] > ZERO
    batch.left[k], step.stale[k] = left, single((left <= ZERO) | (touching & (not holds)))
    step.area[k] = region.area if touching & holds & (left > ZERO) else ZERO
    step.x[k], step.y[k], step.nx[k], step.ny[k], step.chord[k] = region[1:]


@inlined
def _find_force(batch: Record, step: Record, k: Index, law: Contact) -> None:
    region = Region(step.area[k], step.x[k], step.y[k], step.nx[k], step.ny[k], step.chord[k])
    force = contact_force(region, _meeting(step, k), batch.roots[k], batch.ignored[k], law)
    step.on_own.fx[k], step.on_own.fy[k], step.rx[k], step.ry[k] = force


@inlined
def _add_loads(batch: Record, step: Record, k: Index) -> None:
    own, other = step.on_own, step.on_other
    fx, fy, rx, ry = own.fx[k], own.fy[k], step.rx[k], step.ry[k]
    other_x, other_y = step.dx[k] - rx, step.dy[k] - ry  # less j's arm, as its force is −f
    other.fx[k], other.fy[k] = -fx, -fy
    own.torque[k], other.torque[k] = fy * rx - fx * ry, fy * other_x - fx * other_y
    batch.area[k] = max(batch.area[k], step.area[k])
    batch.xx[k] += fx * rx
    batch.xy[k] += fx * ry
    batch.yx[k] += fy * rx
    batch.yy[k] += fy * ry
    batch.other_xx[k] += fx * other_x
    batch.other_xy[k] += fx * other_y
    batch.other_yx[k] += fy * other_x
    batch.other_yy[k] += fy * other_y


@inlined
def _load_ahead(batches: np.ndarray, row: Index, loop: int, part: int) -> None:
    """Start to load one share of the batch after `row`."""
    first = (loop * PARTS + part) * SHARE
    for line in range(SHARE):
        prefetch(batches, row, BATCH_BYTES + CACHE_LINE * (first + line))


@kernel
def solve(batches: np.ndarray, row: Index, count: Index, step: Record, law: Contact) -> None:
    """Forces in the first `count` lanes of one batch, rounded up to eights.

    It takes three short loops, since a processor cannot overlap the turns of a long one. A large
    field's batches come from memory, so the next is loaded meanwhile. That is done a few lines at
    a time: all at once, they would stall the processor as long as the batch itself. A part
    whose length is a constant would be unrolled, and not run on vector units.
    """
    batch, lanes = batches[row], (int(np.int64(count)) + 7) // 8 * 8
    for part in range(PARTS):
        _load_ahead(batches, row, 0, part)
        for k in range(part * PART, min(part * PART + PART, lanes)):
            _find_region(batch, step, np.uint64(k))
    for part in range(PARTS):
        _load_ahead(batches, row, 1, part)
        for k in range(part * PART, min(part * PART + PART, lanes)):
            _find_force(batch, step, np.uint64(k), law)
    for part in range(PARTS):
        _load_ahead(batches, row, 2, part)
        for k in range(part * PART, min(part * PART + PART, lanes)):
            _add_loads(batch, step, np.uint64(k))
