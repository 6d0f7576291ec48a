"""Contact loads, summed over the pairs of one block.

Steps come in rounds. At a round's start, pairs that touch get a lane, those that may touch before
its end are listed as near, and the rest are not looked at again.
"""

import numpy as np

from rheoexp.floes.kernels.compiler import kernel
from rheoexp.floes.kernels.lanes import WIDTH, gather, open_lane, refresh_lane, scatter, solve
from rheoexp.floes.kernels.records import ZERO, Floes, Index, Neighbours, Rules, Scratch
from rheoexp.floes.kernels.searching import add_searched, closing, measure_gap

ONE = np.uint64(1)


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
        if gap > reach:
            pair.gap = gap - reach
        else:
            pair.gap = gap
            neighbours.near[block.first_pair + block.near] = which
            block.near += ONE


@kernel
def add_contacts(
    floes: Floes, neighbours: Neighbours, scratch: Scratch, rules: Rules, index: Index
) -> None:
    """Add one step's forces. Each gap first closes by the most that the last step can have."""
    block, step, pairs = neighbours.blocks[index], scratch.steps[index], neighbours.pairs
    for number in range((block.lanes + WIDTH - ONE) // WIDTH):
        batch = neighbours.batches[block.first_batch + number]
        count = min(WIDTH, block.lanes - number * WIDTH)
        gather(floes.motion, batch, step, count, rules.length)
        solve(batch, step, rules)
        scatter(neighbours.forces, batch, step, count)
        for k in range(count):
            if step.stale[k] > ZERO:
                add_searched(floes, neighbours, scratch, rules, index, batch.pair[k])
                refresh_lane(floes, pairs[batch.pair[k]], batch, k, rules.length)
    end = block.first_pair
    for place in range(block.first_pair, block.first_pair + block.near):
        which = neighbours.near[place]
        pair = pairs[which]
        pair.gap -= rules.time_step * closing(floes.motion, pair)
        if pair.gap <= 0:
            add_searched(floes, neighbours, scratch, rules, index, which)
            if pair.touching:
                open_lane(floes, neighbours, block, which, rules.length)
                continue
        neighbours.near[end] = which
        end += ONE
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
