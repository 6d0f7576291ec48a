"""What every back end offers, and the default one: our own finite elements.

Methods import what they need, so that checking a config loads nothing heavy.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.continuum.limits import MAX_ITERATIONS, TOLERANCE
from rheoexp.errors import InputError, check_number

if TYPE_CHECKING:
    from rheoexp.continuum.incompressible.flow import PlaneFlow
    from rheoexp.continuum.parallel.adjoint import VelocityModel
    from rheoexp.continuum.parallel.balance import Inertia, Law
    from rheoexp.continuum.parallel.elements import Flows
    from rheoexp.continuum.parallel.newton import Solution
    from rheoexp.continuum.parallel.unsteady import Drive
    from rheoexp.data.profiles import Profile
    from rheoexp.physics.forcing import Forcing
    from rheoexp.physics.material import Material


@dataclass(frozen=True, eq=False)
class Flow:
    """One solved profile: `u` at the nodes `y`, and as `observed` in the profile's own cells.

    For an unsteady flow, `u` and `observed` have time as their first axis.
    """

    y: np.ndarray
    u: np.ndarray
    observed: np.ndarray

    @property
    def strain_rate(self) -> np.ndarray:
        """½ ∂u/∂y between the nodes."""
        return np.diff(self.u) / np.diff(self.y) / 2


@dataclass(frozen=True)
class Solver:
    """Every method raises `SolveError` rather than return a flow that did not converge."""

    elements: int = 100
    tolerance: float = TOLERANCE
    max_iterations: int = MAX_ITERATIONS

    def __post_init__(self) -> None:
        check_number(self, "elements", at_least=4, at_most=10**6, whole=True)
        check_number(self, "tolerance", at_least=1e-14, at_most=1e-2)
        check_number(self, "max_iterations", at_least=1, whole=True)

    def require_default(self) -> None:
        """Compressible laws have solvers of their own, which take only this one's settings."""
        if type(self).newton is not Solver.newton:
            raise InputError(f"{type(self).__name__} takes no compressible law: use solver=default")

    def steady(self, law: Law, profiles: Sequence[Profile], material: Material) -> list[Flow]:
        """The steady flow under each profile's forcing."""
        from rheoexp.continuum.parallel.elements import discretise

        flows = discretise(profiles, material, self.elements)
        return self.observe(profiles, flows.nodes, self.newton(flows, law).u)

    def unsteady(
        self,
        law: Law,
        profiles: Sequence[Profile],
        material: Material,
        drives: Sequence[Drive],
        times: np.ndarray,
        initial: np.ndarray | None = None,
    ) -> list[Flow]:
        """The flows at `times`, which are also the steps, under one drive for each profile.

        They start from the nodal velocities `initial`, or else in free drift.
        """
        from rheoexp.continuum.parallel.elements import discretise
        from rheoexp.continuum.parallel.unsteady import march, start_in_free_drift

        flows = discretise(profiles, material, self.elements)
        if initial is None:
            initial = start_in_free_drift(flows, drives, float(times[0]))

        def solve_step(now: Flows, inertia: Inertia, guess: np.ndarray) -> np.ndarray:
            return self.newton(now, law, guess, inertia).u

        history = np.stack(list(march(flows, drives, times, initial, solve_step)), axis=1)
        return self.observe(profiles, flows.nodes, history)

    def differentiable(self, profiles: Sequence[Profile], material: Material) -> VelocityModel:
        """A function from a form and its weights to all predicted velocities, in autograd."""
        from rheoexp.continuum.parallel.adjoint import ElementModel

        return ElementModel(self, profiles, material)

    def plane(
        self,
        law: Law,
        forcing: Forcing,
        concentration: float,
        material: Material,
        length: float,
        cells: int,
    ) -> PlaneFlow:
        """Steady incompressible flow in a periodic square of `cells` × `cells`."""
        from rheoexp.continuum.incompressible.newton import solve_plane

        square = (forcing, concentration, material, length, cells)
        return solve_plane(law, *square, self.tolerance, self.max_iterations)

    def newton(
        self,
        flows: Flows,
        law: Law,
        guess: np.ndarray | None = None,
        inertia: Inertia | None = None,
    ) -> Solution:
        from rheoexp.continuum.parallel.newton import solve

        return solve(flows, law, guess, inertia, self.tolerance, self.max_iterations)

    def observe(self, profiles: Sequence[Profile], nodes: np.ndarray, u: np.ndarray) -> list[Flow]:
        """Flows from nodal velocities, whose first axis is the case."""
        from rheoexp.continuum.parallel.elements import observation_rows

        return [
            Flow(y, values, values @ observation_rows(profile, self.elements).T)
            for profile, y, values in zip(profiles, nodes, u, strict=True)
        ]
