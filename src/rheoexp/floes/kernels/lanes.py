"""Remembered contacts, a batch at a time, in single precision about each floe's centroid."""

import numpy as np

from rheoexp.floes.kernels.compiler import inlined, kernel
from rheoexp.floes.kernels.contact_law import contact_force, ignored_area
from rheoexp.floes.kernels.frames import relative_frame
from rheoexp.floes.kernels.records import (
    LANES,
    ZERO,
    Contact,
    Encounter,
    Floes,
    Index,
    Neighbours,
    Record,
    Rules,
    single,
)
from rheoexp.floes.kernels.remembered import load_edges, remembered_overlap
from rheoexp.floes.kernels.searching import note_depth

WIDTH = np.uint64(LANES)


@inlined
def refresh_lane(floes: Floes, pair: Record, batch: Record, k: Index) -> None:
    batch.gap[k], batch.touching[k] = pair.gap, pair.touching
    if pair.touching:
        load_edges(floes.vertices, floes.shape[pair.i], floes.shape[pair.j], pair, batch, k)


@kernel
def open_lane(floes: Floes, neighbours: Neighbours, block: Record, which: Index) -> None:
    """Give pair `which` the block's next lane, for the rest of the round."""
    batch, k = neighbours.batches[block.first_batch + block.lanes // WIDTH], block.lanes % WIDTH
    block.lanes += np.uint64(1)
    pair = neighbours.pairs[which]
    a, b = floes.shape[pair.i], floes.shape[pair.j]
    batch.pair[k], batch.i[k], batch.j[k] = which, pair.i, pair.j
    batch.row[k], batch.shift_x[k], batch.shift_y[k] = (
        neighbours.rows[which],
        pair.shift_x,
        pair.shift_y,
    )
    batch.roots[k], batch.ignored[k] = a.root_area + b.root_area, ignored_area(a, b)
    batch.xx[k] = batch.xy[k] = batch.yx[k] = batch.yy[k] = batch.area[k] = ZERO
    batch.other_xx[k] = batch.other_xy[k] = batch.other_yx[k] = batch.other_yy[k] = ZERO
    refresh_lane(floes, pair, batch, k)


@kernel
def close_lanes(floes: Floes, neighbours: Neighbours, block: Record) -> None:
    """Hand back what the lanes have summed."""
    for lane in range(block.lanes):
        batch, k = neighbours.batches[block.first_batch + lane // WIDTH], lane % WIDTH
        pair = neighbours.pairs[batch.pair[k]]
        pair.gap = batch.gap[k]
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


@kernel
def gather(motion: np.ndarray, batch: Record, step: Record, count: Index, length: float) -> None:
    for k in range(count):
        own, other = motion[batch.i[k]], motion[batch.j[k]]
        step.dx[k] = other.x - own.x + batch.shift_x[k] * length
        step.dy[k] = other.y - own.y + batch.shift_y[k] * length
        step.du[k], step.dv[k], step.rims[k] = own.u - other.u, own.v - other.v, own.rim + other.rim
        step.cos[k], step.sin[k], step.spin[k] = own.cos, own.sin, own.spin
        step.other_cos[k], step.other_sin[k], step.other_spin[k] = other.cos, other.sin, other.spin


@kernel
def solve(batch: Record, step: Record, rules: Rules) -> None:
    """Forces in all lanes. One whose edges may no longer be the right ones has none, and is stale."""
    dt, grip = single(rules.time_step), single(rules.shear_modulus * rules.time_step)
    law = Contact(single(rules.stiffness), grip, single(rules.friction), rules.rigid)
    for k in range(LANES):
        dx, dy, du, dv = step.dx[k], step.dy[k], step.du[k], step.dv[k]
        meeting = Encounter(
            step.cos[k], step.sin[k], dx, dy, du, dv, step.spin[k], step.other_spin[k]
        )
        frame = relative_frame(meeting, step.other_cos[k], step.other_sin[k])
        holds, region = remembered_overlap(batch, k, frame)
        fx, fy, rx, ry = contact_force(region, meeting, batch.roots[k], batch.ignored[k], law)
        gap = batch.gap[k] - dt * (abs(du) + abs(dv) + step.rims[k])
        touching = batch.touching[k] > ZERO
        acts = touching & holds & (gap > ZERO)
        batch.gap[k], step.stale[k] = gap, single((gap <= ZERO) | (touching & (not holds)))
        fx, fy = fx if acts else ZERO, fy if acts else ZERO
        rx, ry = rx if acts else ZERO, ry if acts else ZERO
        batch.area[k] = max(batch.area[k], region.area if acts else ZERO)
        xy, yx, other_xy, other_yx = fx * ry, fy * rx, fx * (dy - ry), fy * (dx - rx)
        step.fx[k], step.fy[k] = fx, fy
        step.torque[k], step.other_torque[k] = yx - xy, other_yx - other_xy
        batch.xx[k] += fx * rx
        batch.xy[k] += xy
        batch.yx[k] += yx
        batch.yy[k] += fy * ry
        batch.other_xx[k] += fx * (dx - rx)
        batch.other_xy[k] += other_xy
        batch.other_yx[k] += other_yx
        batch.other_yy[k] += fy * (dy - ry)


@kernel
def scatter(forces: np.ndarray, batch: Record, step: Record, count: Index) -> None:
    for k in range(count):
        own, other, fx, fy = forces[batch.i[k]], forces[batch.row[k]], step.fx[k], step.fy[k]
        own.fx += fx
        own.fy += fy
        own.torque += step.torque[k]
        other.fx -= fx
        other.fy -= fy
        other.torque += step.other_torque[k]
