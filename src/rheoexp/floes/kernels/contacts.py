"""Contact loads, summed over the pairs of one block.

Steps come in rounds. At a round's start, pairs that touch get a lane, those that may touch before
its end are listed as near, and the rest are not looked at again.
"""

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.floes.kernels.lanes import open_lane, refresh_lane, solve
from rheoexp.floes.kernels.records import (
    WIDTH,
    ZERO,
    Contact,
    Floes,
    Index,
    Neighbours,
    Record,
    Rules,
    Scratch,
    single,
)
from rheoexp.floes.kernels.searching import add_searched, closing, measure_gap
from rheoexp.floes.kernels.vectors import gather, prefetch, scatter

ONE = np.uint64(1)


@inlined
def _watch(poses: np.ndarray, near: Record, gap: float) -> None:
    own, other = poses[near.i], poses[near.j]
    near.gap, near.x, near.y = gap + own.rim + other.rim, other.x - own.x, other.y - own.y


@inlined
def _may_touch(poses: np.ndarray, near: Record) -> bool:
    own, other = poses[near.i], poses[near.j]
    moved = abs(other.x - own.x - near.x) + abs(other.y - own.y - near.y)
    return moved + own.rim + other.rim >= near.gap


@inlined
def _list_stale(
    floes: Floes, neighbours: Neighbours, batch: Record, step: Record, count: Index
) -> Index:
    """Fill `due`, and start to load what the searches will read: they mostly wait for memory."""
    due = np.uint64(0)
    for k in range(count):
        step.due[due] = k
        due += np.uint64(step.stale[k] > ZERO)
    for k in step.due[:due]:
        prefetch(neighbours.pairs, batch.pair[k], 0)
        prefetch(neighbours.rows, batch.pair[k], 0)
        for floe in (batch.i[k], batch.j[k]):
            prefetch(floes.motion, floe, 0)
            prefetch(neighbours.loads, floe, 0)
            for offset in range(0, 320, 64):
                prefetch(floes.vertices, floes.shape[floe].first, offset)
    return due


@kernel
def start_round(
    floes: Floes, neighbours: Neighbours, rules: Rules, index: Index, last: float, reach: float
) -> None:
    """No pair closed by over `last` in the last step, nor will by `reach` in this round."""
    block = neighbours.blocks[index]
    block.lanes = block.near = 0
    for which in range(block.first_pair, block.end_pair):
        pair = neighbours.pairs[which]
        if pair.touching:
            pair.gap -= rules.time_step * closing(floes.motion, pair)
            open_lane(floes, neighbours, block, which, rules.length)
            continue
        gap = pair.gap - last
        if gap <= reach:
            gap = measure_gap(floes, pair, rules.length, reach)
        pair.gap = gap - reach
        if gap <= reach:
            near = neighbours.near[block.first_pair + block.near]
            near.pair, near.i, near.j = which, pair.i, pair.j
            _watch(neighbours.poses, near, gap)
            block.near += ONE


@kernel
def add_contacts(
    floes: Floes, neighbours: Neighbours, scratch: Scratch, rules: Rules, index: Index
) -> None:
    """Add one step's forces."""
    block, step, poses = neighbours.blocks[index], scratch.steps[index], neighbours.poses
    grip = single(rules.shear_modulus * rules.time_step)
    stiffness, friction = single(rules.stiffness), single(rules.friction)
    law = Contact(stiffness, grip, friction, rules.rigid, single(rules.excused))
    for number in range((block.lanes + WIDTH - ONE) // WIDTH):
        row = block.first_batch + number
        batch, count = neighbours.batches[row], min(WIDTH, block.lanes - number * WIDTH)
        gather(poses, batch.i, count, step.own)
        gather(poses, batch.j, count, step.other)
        solve(neighbours.batches, row, count, step, law)
        due = _list_stale(floes, neighbours, batch, step, count)
        scatter(neighbours.forces, batch.i, count, step.on_own)
        scatter(neighbours.forces, batch.row, count, step.on_other)
        for k in step.due[:due]:
            add_searched(floes, neighbours, scratch, rules, index, batch.pair[k])
            refresh_lane(floes, neighbours.pairs[batch.pair[k]], batch, k, rules.length)
    place, end = block.first_pair, block.first_pair + block.near
    while place < end:
        near = neighbours.near[place]
        if _may_touch(poses, near):
            add_searched(floes, neighbours, scratch, rules, index, near.pair)
            pair = neighbours.pairs[near.pair]
            if pair.touching:
                open_lane(floes, neighbours, block, near.pair, rules.length)
                end -= ONE
                neighbours.near[place] = neighbours.near[end]
                continue
            _watch(poses, near, pair.gap)
            pair.gap = 0.0  # so that the next round measures it
        place += ONE
    block.near = end - block.first_pair


@kernel
def collect_forces(floes: Floes, neighbours: Neighbours, index: Index) -> None:
    """Take over the forces on this block's ghosts, in an order that threads do not change."""
    block, count = neighbours.blocks[index], np.uint64(len(floes.motion))
    for k in range(block.first_ghost, block.end_ghost):
        force, ghost = neighbours.forces[neighbours.ghosts[k]], neighbours.forces[count + k]
        force.fx += ghost.fx
        force.fy += ghost.fy
        force.torque += ghost.torque
        ghost.fx = ghost.fy = ghost.torque = 0.0


@kernel
def collect_loads(floes: Floes, neighbours: Neighbours, index: Index) -> None:
    """Add the loads on this block's floes and on their ghosts to the floes' own sums."""
    block, count = neighbours.blocks[index], np.uint64(len(floes.motion))
    spans = (
        (block.first_floe, block.end_floe),
        (count + block.first_ghost, count + block.end_ghost),
    )
    for first, end in spans:
        for row in range(first, end):
            floe = row if row < count else np.uint64(neighbours.ghosts[row - count])
            total, part = floes.load[floe], neighbours.loads[row]
            total.xx += part.xx
            total.xy += part.xy
            total.yx += part.yx
            total.yy += part.yy
            part.xx = part.xy = part.yx = part.yy = 0.0
