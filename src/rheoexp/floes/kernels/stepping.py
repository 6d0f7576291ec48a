"""Leapfrog time steps, on one thread or several, with the same result."""

from types import FunctionType

import numba
import numpy as np

from rheoexp.compute.kernel_cache import compiled, inlined, kernel
from rheoexp.floes.kernels.contacts import add_contacts, collect_forces, collect_loads, start_round
from rheoexp.floes.kernels.drag import update_drag
from rheoexp.floes.kernels.lanes import close_lanes
from rheoexp.floes.kernels.records import Floes, Index, Neighbours, Record, Rules, Scratch, single

Velocity = tuple[float, float]
ROUND = 64  # steps, at most


@inlined
def _copy_pose(floe: Record, pose: Record) -> None:
    pose.cos, pose.sin, pose.u, pose.v, pose.spin = floe.cos, floe.sin, floe.u, floe.v, floe.spin


@kernel
def _start_poses(motion: np.ndarray, poses: np.ndarray, block: Record) -> None:
    for k in range(block.first_floe, block.end_floe):
        _copy_pose(motion[k], poses[k])
        poses[k].x = poses[k].y = poses[k].rim = 0.0


@kernel
def _move(
    floes: Floes,
    neighbours: Neighbours,
    scratch: Scratch,
    grid: np.ndarray,
    rules: Rules,
    drift: Velocity,
    step: int,
    index: Index,
) -> None:
    """Kick and move one block's floes, and note the fastest of their points relative to `drift`."""
    block = neighbours.blocks[index]
    collect_forces(floes, neighbours, index)
    if step % rules.drag_steps == 0:
        update_drag(floes, neighbours.poses, block, scratch.points[index], grid, rules)
    dt = rules.time_step
    fastest = rim = total = 0.0
    for k in range(block.first_floe, block.end_floe):
        floe, body, load, drag = floes.motion[k], floes.body[k], neighbours.forces[k], floes.drag[k]
        old_u, old_v = floe.u, floe.v
        floe.u += dt * body.inverse_mass * (load.fx + drag.fx)
        floe.v += dt * body.inverse_mass * (load.fy + drag.fy)
        if rules.coriolis != 0:  # by the trapezium rule, which does no work
            turn = 0.5 * dt * rules.coriolis
            u, v = floe.u + turn * old_v, floe.v - turn * old_u
            floe.u, floe.v = (u + turn * v) / (1 + turn**2), (v - turn * u) / (1 + turn**2)
        spin = floe.spin + dt * body.inverse_inertia * (load.torque + drag.torque)
        floe.spin = min(max(spin, -rules.spin_limit), rules.spin_limit)
        floe.rim = abs(floe.spin) * body.radius
        floe.x += dt * floe.u
        floe.y += dt * floe.v
        half = 0.5 * dt * floe.spin  # Cayley's form is a rotation, and needs no sine
        scale = 1 / (1 + half**2)
        cos, sin = (1 - half**2) * scale, 2 * half * scale
        floe.cos, floe.sin = floe.cos * cos - floe.sin * sin, floe.sin * cos + floe.cos * sin
        pose = neighbours.poses[k]
        _copy_pose(floe, pose)
        pose.x += single(dt) * pose.u
        pose.y += single(dt) * pose.v
        pose.rim += single(dt * floe.rim)
        load.fx = load.fy = load.torque = 0.0
        drag.sum_x += drag.fx
        drag.sum_y += drag.fy
        speed = (floe.u - drift[0]) ** 2 + (floe.v - drift[1]) ** 2
        fastest = speed if speed > fastest else fastest
        rim = floe.rim if floe.rim > rim else rim
        total += speed
    block.fastest = np.sqrt(fastest) + rim if total < np.inf else np.inf  # the sum keeps a NaN


@kernel
def _approach(neighbours: Neighbours, time_step: float) -> float:
    """The most by which any two floes came closer in the last step."""
    fastest = 0.0
    for block in neighbours.blocks:
        fastest = max(fastest, block.fastest)
    return 2 * time_step * fastest


def _advance(
    floes: Floes,
    neighbours: Neighbours,
    scratch: Scratch,
    grid: np.ndarray,
    rules: Rules,
    drift: Velocity,
    skin: float,
    step: int,
    end: int,
) -> tuple[int, float]:
    """Step until `end`, or until the neighbour list's skin is used up. Returns step and skin."""
    blocks = len(neighbours.blocks)
    while step < end and skin > 0:
        rounds = (end - step + ROUND - 1) // ROUND
        stop, last = (
            step + (end - step + rounds - 1) // rounds,
            _approach(neighbours, rules.time_step),
        )
        reach = 1.2 * (stop - step) * last
        for index in numba.prange(blocks):
            _start_poses(floes.motion, neighbours.poses, neighbours.blocks[index])
        for index in numba.prange(blocks):
            start_round(floes, neighbours, rules, np.int64(index), last, reach)
        least = max(skin - reach, 0.0)
        while step < stop and skin >= least:
            for index in numba.prange(blocks):
                add_contacts(floes, neighbours, scratch, rules, np.int64(index))
            for index in numba.prange(blocks):
                _move(floes, neighbours, scratch, grid, rules, drift, step, np.int64(index))
            skin -= _approach(neighbours, rules.time_step)
            step += 1
        for index in numba.prange(blocks):
            close_lanes(floes, neighbours, np.int64(index))
    for index in numba.prange(blocks):
        collect_loads(floes, neighbours, np.int64(index))
    return step, skin


advance = kernel(_advance)
# Numba caches by a function's name. Apart, so that one thread never compiles this one.
_twin = FunctionType(_advance.__code__, globals())
_twin.__qualname__ = "_advance_threaded"
advance_threaded = compiled(parallel=True)(_twin)
