"""Parallel flow in time, by second-order backward differences."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rheoexp.continuum.parallel.balance import Inertia
from rheoexp.continuum.parallel.elements import Flows
from rheoexp.physics.drag import free_drift, wind_stress

# Current and wind, in m/s, at positions y in m and a time in s.
Drive = Callable[[np.ndarray, float], tuple[np.ndarray, np.ndarray]]


def driven(flows: Flows, drives: Sequence[Drive], time: float) -> Flows:
    """The flows under their forcing at `time`."""
    forcing = np.array([drive(y, time) for drive, y in zip(drives, flows.points, strict=True)])
    ocean, wind = forcing[:, 0], forcing[:, 1]
    speed = np.abs(free_drift(ocean, wind, flows.material)).max(axis=(1, 2))
    stress = wind_stress(wind, flows.material)
    return replace(flows, ocean=ocean, wind_stress=stress, speed=np.maximum(speed, flows.speed))


def march(
    flows: Flows,
    drives: Sequence[Drive],
    times: np.ndarray,
    initial: Any,
    solve_step: Callable[[Flows, Inertia, Any], Any],
) -> Iterator[Any]:
    """Yield the velocity at each of `times`, starting with `initial`, an array or a tensor.

    The first step is backward Euler, which keeps the second order. Steps may vary in length.
    """
    before = now = initial
    yield now
    steps = np.diff(times)
    for index, step in enumerate(steps):
        ratio = float(step / steps[index - 1]) if index else 0.0
        lead = (1 + 2 * ratio) / (1 + ratio)
        target = now + (now - before) * (ratio**2 / (1 + 2 * ratio))
        inertia = Inertia(flows.material.ice_mass * lead / step, target)
        flows = driven(flows, drives, float(times[index + 1]))
        before, now = now, solve_step(flows, inertia, now + (now - before) * ratio)
        yield now


def start_in_free_drift(flows: Flows, drives: Sequence[Drive], time: float) -> np.ndarray:
    """Nodal velocities in free drift, but for ends that are given."""
    pairs = zip(drives, flows.nodes, strict=True)
    u = np.array([free_drift(*drive(y, time), flows.material) for drive, y in pairs])
    u[:, [0, -1]] = np.where(flows.periodic[:, None], u[:, :1], flows.guess[:, [0, -1]])
    return u
