"""`solver=firedrake`."""

from __future__ import annotations

import importlib.util
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.errors import InputError, check_number

if TYPE_CHECKING:
    from rheoexp.continuum.incompressible.flow import PlaneFlow
    from rheoexp.continuum.parallel.adjoint import VelocityModel
    from rheoexp.continuum.parallel.balance import Inertia, Law
    from rheoexp.continuum.parallel.elements import Flows
    from rheoexp.continuum.parallel.newton import Solution
    from rheoexp.data.profiles import Profile
    from rheoexp.physics.forcing import Forcing
    from rheoexp.physics.material import Material


@dataclass(frozen=True)
class FiredrakeSolver(Solver):
    """The default solver's meshes and elements, assembled by Firedrake and solved by PETSc.

    `steady` and each step of `unsteady` go through `newton`. The 2D solve is spread over
    `processes` MPI ranks.
    """

    processes: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number(self, "processes", at_least=1, whole=True)
        if importlib.util.find_spec("firedrake") is None:
            raise InputError(
                "solver=firedrake needs Firedrake, which this Python lacks. In a clone of rheoexp "
                "run scripts/install-firedrake, then use the Python that it names"
            )

    def newton(
        self,
        flows: Flows,
        law: Law,
        guess: np.ndarray | None = None,
        inertia: Inertia | None = None,
    ) -> Solution:
        from rheoexp.continuum.firedrake.parallel_flow import solve

        return solve(self, flows, law, flows.guess if guess is None else guess, inertia)

    def differentiable(self, profiles: Sequence[Profile], material: Material) -> VelocityModel:
        from rheoexp.continuum.firedrake.adjoint import TapedModel

        return TapedModel(self, profiles, material)

    def plane(
        self,
        law: Law,
        forcing: Forcing,
        concentration: float,
        material: Material,
        length: float,
        cells: int,
    ) -> PlaneFlow:
        from rheoexp.continuum.firedrake.ranks import solve_on_ranks

        problem = (law, forcing, concentration, material, length, cells)
        return solve_on_ranks(self.processes, (*problem, self.tolerance, self.max_iterations))
