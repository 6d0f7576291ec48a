"""ρi H ∂u/∂t − ∂τ/∂y = drag, on linear elements with two Gauss points.

Velocities are in units of the case's speed U, y of its length L, and forces of ρo Co U².
"""

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import firedrake as fd
import numpy as np
from firedrake.assemble import get_assembler

from rheoexp.continuum.firedrake.nonlinear import attempt, doubt, drag, newton_options
from rheoexp.continuum.firedrake.tracing import traceable, viscosity
from rheoexp.continuum.parallel.balance import Inertia, Law, evaluate
from rheoexp.continuum.parallel.elements import Flows
from rheoexp.continuum.parallel.newton import Solution
from rheoexp.continuum.solver import Solver
from rheoexp.rheology.law import Rheology

# The shift acts only where ice moves with the ocean everywhere, so that drag has no slope.
DIRECT = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_shift_type": "nonzero"}
KEPT_BALANCES = 8


class Balance:
    """The weak form for one family of laws. `load` gives it a case and weights.

    All that differs between cases is a `Function`, of which pyadjoint keeps a copy. `shift` is
    added to ln ψ in each element. It stays zero, and is there to differentiate by.
    """

    def __init__(self, settings: Solver, law: Rheology, periodic: bool) -> None:
        self.settings, count = settings, settings.elements
        interval = fd.PeriodicUnitIntervalMesh if periodic else fd.UnitIntervalMesh
        mesh = interval(count, comm=fd.COMM_SELF)
        space = fd.FunctionSpace(mesh, "CG", 1)
        self.u, self.target = fd.Function(space), fd.Function(space)
        self.weights = fd.Function(fd.VectorFunctionSpace(mesh, "DG", 0, dim=len(law.weights) or 1))
        self.scales = fd.Function(fd.VectorFunctionSpace(mesh, "DG", 0, dim=4))
        self.shift = fd.Function(fd.FunctionSpace(mesh, "DG", 0))
        # This variant's nodes are the Gauss points.
        self.forcing = fd.Function(fd.VectorFunctionSpace(mesh, "DG", 1, dim=2, variant="spectral"))

        y = fd.SpatialCoordinate(mesh)[0]
        nodes = np.rint(count * fd.Function(space).interpolate(y).dat.data_ro).astype(int)
        self.node_of_dof = nodes % count if periodic else nodes
        self.dof_of_node = np.resize(np.argsort(self.node_of_dof), count + 1)
        points = fd.Function(self.forcing.function_space()).interpolate(fd.as_vector([y, y]))
        self.point_of_dof = (2 * count * points.dat.data_ro[:, 0]).astype(int)
        centres = fd.Function(self.shift.function_space()).interpolate(y)
        self.dof_of_element = np.argsort(centres.dat.data_ro)

        concentration, rate_unit, viscosity_unit, mass = self.scales
        ocean, wind_stress = self.forcing
        u, test = self.u, fd.TestFunction(space)
        rate = u.dx(0) / 2
        psi = viscosity(law, self.weights, abs(rate) * rate_unit, concentration) / viscosity_unit
        stress = 2 * psi * fd.exp(self.shift) * rate
        force = drag(ocean - u) + wind_stress - mass * (u - self.target)
        self.residual = (stress * test.dx(0) - force * test) * fd.dx(degree=3)
        self.ends = [] if periodic else [fd.DirichletBC(space, fd.Function(space), "on_boundary")]
        options = newton_options(settings.tolerance, settings.max_iterations) | DIRECT
        problem = fd.NonlinearVariationalProblem(self.residual, u, bcs=self.ends)
        self.solver = fd.NonlinearVariationalSolver(problem, solver_parameters=options)

    def load(
        self, law: Rheology, flows: Flows, case: int, guess: np.ndarray, inertia: Inertia | None
    ) -> None:
        speed, length = flows.speed[case], np.ptp(flows.nodes[case])
        force = flows.material.ocean_factor * speed**2
        mass = inertia.coefficient * speed / force if inertia else 0.0
        forcing = np.stack([flows.ocean[case] / speed, flows.wind_stress[case] / force], axis=-1)
        scales = flows.concentration[case, 0], speed / length, force * length**2 / speed, mass
        self.law, self.speed = law, speed
        start = guess[case, self.node_of_dof] / speed
        for function, values in (
            (self.u, start),
            (self.target, inertia.target[case, self.node_of_dof] / speed if inertia else 0.0),
            (self.weights, law.weights if len(law.weights) else 0.0),
            (self.scales, scales),
            (self.shift, 0.0),
            (self.forcing, forcing.reshape(-1, 2)[self.point_of_dof]),
            *((end.function_arg, start) for end in self.ends),
        ):
            function.dat.data_wo[:] = values
            function.create_block_variable()  # or a tape would take it for its earlier value

    def solve(self, **options: Any) -> str | None:
        """Solve the loaded case, and give the reason if that failed."""
        if failure := attempt(self.solver, **options):
            return failure
        count = self.settings.elements
        concentration, rate_unit, viscosity_unit, mass = self.scales.dat.data_ro[0]
        rate = np.diff(self.velocity()) / self.speed * count * rate_unit / 2
        log_viscosity, slope = self.law.evaluate(rate, concentration)
        rounding = 1e-14 * np.exp(log_viscosity.max()) / viscosity_unit * count
        allowed = self.settings.tolerance**0.5 * (1 + mass) / count + rounding
        return doubt(self.solver.snes.getFunctionNorm() / count**0.5, allowed, slope)

    def velocity(self) -> np.ndarray:
        """In m/s, at the nodes in the order of `Flows`."""
        return self.speed * self.u.dat.data_ro[self.dof_of_node]

    def linearise(self) -> list[Any]:
        """The residual's derivatives in the velocity and in `shift`."""
        return [assembler.assemble(tensor=matrix) for assembler, matrix in self._derivatives]

    @cached_property
    def _derivatives(self) -> list[tuple[Any, Any]]:
        assemblers = [
            get_assembler(fd.derivative(self.residual, by), bcs=ends, mat_type="aij")
            for by, ends in ((self.u, self.ends), (self.shift, []))
        ]
        return [(assembler, assembler.allocate()) for assembler in assemblers]


_balances: dict[Hashable, Balance] = {}


def balance_for(settings: Solver, law: Rheology, periodic: bool) -> Balance:
    """The latest few are kept, since setting one up takes far longer than a solve."""
    bounds = None if law.concentration_trend is None else tuple(law.concentration_range)
    key = (settings, law.form, law.concentration_trend, bounds, bool(periodic))
    _balances[key] = _balances.pop(key) if key in _balances else Balance(settings, law, periodic)
    if len(_balances) > KEPT_BALANCES:
        del _balances[next(iter(_balances))]
    return _balances[key]


def solve(
    settings: Solver, flows: Flows, law: Law, guess: np.ndarray, inertia: Inertia | None
) -> Solution:
    """One case after another."""
    rheology, u = traceable(law), np.empty(guess.shape)
    failures, iterations = {}, 0
    with np.errstate(all="ignore"):
        for case, name in enumerate(flows.names):
            balance = balance_for(settings, rheology, flows.periodic[case])
            balance.load(rheology, flows, case, guess, inertia)
            if failure := balance.solve():
                failures[name] = failure
            u[case] = balance.velocity()
            iterations = max(iterations, balance.solver.snes.getIterationNumber())
        return Solution(evaluate(flows, law, u, inertia), iterations, failures)
