"""Steady incompressible flow in a doubly periodic square, on Taylor-Hood (Q2-Q1) elements:

−∇·(2 ψ(‖D‖, A) D) + ∇p = ρo Co |uo − u| (uo − u) + ρa Ca |uw| uw,  ∇·u = 0,  ‖D‖² = ½ tr D².

Velocities are in units of the fastest free drift U, lengths of L, and forces of ρo Co U².
"""

from typing import Any

import firedrake as fd
import numpy as np

from rheoexp.continuum.firedrake.nonlinear import attempt, doubt, drag, newton_options
from rheoexp.continuum.firedrake.tracing import traceable, viscosity
from rheoexp.continuum.incompressible.flow import PlaneFlow
from rheoexp.continuum.limits import MAX_ITERATIONS, TOLERANCE
from rheoexp.continuum.parallel.balance import Law
from rheoexp.errors import InputError, SolveError
from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material

DIRECT = {
    "mat_type": "aij",
    "ksp_type": "preonly",
    "pc_type": "lu",
    "pc_factor_mat_solver_type": "mumps",
    "mat_mumps_icntl_14": 200,  # room for pivoting, in percent
}
LEAST_RATE = 1e-12  # gives ‖D‖ a derivative at rest
COMPRESSIBILITY = 1e-10  # in the matrix alone, so that it can be factorised


def solve_plane(
    law: Law,
    forcing: Forcing,
    concentration: float,
    material: Material,
    length: float,
    cells: int,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    comm: Any = fd.COMM_WORLD,
) -> PlaneFlow:
    """As the default `solve_plane`. Every rank of `comm` must call it, and gets the whole flow."""
    if cells < 3:
        raise InputError(f"a periodic mesh needs 3 or more cells a side, not {cells}")
    law = traceable(law)
    mesh = fd.PeriodicUnitSquareMesh(cells, cells, quadrilateral=True, comm=comm)
    space = fd.VectorFunctionSpace(mesh, "Q", 2) * fd.FunctionSpace(mesh, "Q", 1)
    points = fd.VectorFunctionSpace(mesh, "DQ", 2, variant="spectral")  # the 3 × 3 Gauss points
    x, y = _interpolate(mesh.coordinates, points).T
    flow = np.array(forcing.velocities(x, y, 0.0))
    drift = free_drift(flow[:2], flow[2:], material)
    speed = max(*comm.allgather(np.hypot(*drift).max(initial=0)), 1e-9)
    stress_unit = material.ocean_factor * speed**2 * length
    ocean, wind = fd.Function(points), fd.Function(points)
    ocean.dat.data_wo[:], wind.dat.data_wo[:] = flow[:2].T / speed, (drift - flow[:2]).T / speed

    state = fd.Function(space)
    state.subfunctions[0].dat.data_wo[:] = comm.allreduce(drift.sum(1)) / (9 * cells**2 * speed)
    (u, p), (v, q) = fd.split(state), fd.TestFunctions(space)
    strain = fd.sym(fd.grad(u))
    rate = fd.sqrt(fd.inner(strain, strain) / 2 + LEAST_RATE**2) * fd.Constant(speed / length)
    weights = fd.Constant(law.weights) if len(law.weights) else None
    psi = viscosity(law, weights, rate, fd.Constant(concentration))
    stress = 2 * psi * fd.Constant(speed / length / stress_unit) * strain
    force = drag(ocean - u) + drag(wind)
    dx = fd.dx(degree=5)
    momentum = fd.inner(stress, fd.grad(v)) - p * fd.div(v) - fd.dot(force, v)
    residual = (momentum - q * fd.div(u)) * dx
    jacobian = fd.derivative(residual - COMPRESSIBILITY * p * q * dx, state)
    uniform_pressure = fd.VectorSpaceBasis(constant=True, comm=comm)
    solver = fd.NonlinearVariationalSolver(
        fd.NonlinearVariationalProblem(residual, state, J=jacobian),
        nullspace=fd.MixedVectorSpaceBasis(space, [space.sub(0), uniform_pressure]),
        solver_parameters=newton_options(tolerance, max_iterations) | DIRECT,
    )

    failure = attempt(solver)
    if failure is None:
        rates = _interpolate(rate, fd.FunctionSpace(mesh, "DQ", 2, variant="spectral"))
        log_viscosity, slope = law.evaluate(np.concatenate(comm.allgather(rates)), concentration)
        rounding = 1e-13 * np.exp(log_viscosity.max()) * speed / length / stress_unit
        allowed = tolerance**0.5 / cells**2 + rounding
        failure = doubt(solver.snes.getFunctionNorm() / (2 * cells), allowed, slope)
    if failure is not None:
        raise SolveError(f"the 2D solve failed: {failure}")
    along, across, pressure = _on_lattice(fd.as_vector([u[0], u[1], p]), mesh, 2 * cells)
    pressure = stress_unit * (pressure - pressure.mean())
    return PlaneFlow(length, speed * along, speed * across, pressure, solver.snes.its)


def _interpolate(expression: Any, space: Any) -> np.ndarray:
    """Values at the nodes that this rank owns."""
    return fd.Function(space).interpolate(expression).dat.data_ro.copy()


def _on_lattice(vector: Any, mesh: Any, side: int) -> np.ndarray:
    """Three fields at the Q2 nodes of all ranks, as [field, row, column]."""
    nodes = _interpolate(mesh.coordinates, fd.VectorFunctionSpace(mesh, "Q", 2))
    values = _interpolate(vector, fd.VectorFunctionSpace(mesh, "Q", 2, dim=3))
    column, row = np.rint(side * np.concatenate(mesh.comm.allgather(nodes))).astype(int).T % side
    lattice = np.empty((3, side, side))
    lattice[:, row, column] = np.concatenate(mesh.comm.allgather(values)).T
    return lattice
