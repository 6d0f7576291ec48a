"""Firedrake's steady solves as steps of torch's autograd.

pyadjoint differentiates a solve by ln ψ in each element, and torch ln ψ by the weights. Leaving
the weights to UFL too would take minutes of compiling for each network.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import firedrake as fd
import numpy as np
import torch
from firedrake.adjoint import Control, ReducedFunctional
from pyadjoint import continue_annotation, set_working_tape, stop_annotating
from scipy import sparse
from scipy.sparse.linalg import spsolve

from rheoexp.continuum.firedrake.parallel_flow import DIRECT, Balance, balance_for
from rheoexp.continuum.parallel.adjoint import VelocityModel
from rheoexp.continuum.parallel.elements import discretise, observation_rows
from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile
from rheoexp.errors import SolveError
from rheoexp.physics.material import Material
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.sensitivity import weight_jacobian


@contextmanager
def _taping() -> Iterator[Any]:
    """Record on a fresh tape, and leave any that the caller keeps alone."""
    with stop_annotating(), set_working_tape() as tape:
        continue_annotation()
        yield tape


class _Taped(NamedTuple):
    """One case's solve. The functional is its velocity, in units of `speed`."""

    u: np.ndarray
    balance: Balance
    speed: float
    functional: Any

    def pull_back(self, by_velocity: np.ndarray) -> np.ndarray:
        seed = fd.Cofunction(self.balance.u.function_space().dual())
        np.add.at(seed.dat.data, self.balance.dof_of_node, self.speed * by_velocity)
        return self.functional.derivative(adj_input=seed).dat.data_ro[self.balance.dof_of_element]


class _Velocity(torch.autograd.Function):
    """The solved velocities (cases, nodes), as a function of ln ψ (cases, elements)."""

    @staticmethod
    def forward(ctx: Any, log_viscosity: torch.Tensor, solves: list[_Taped]) -> torch.Tensor:
        ctx.solves = solves
        return torch.from_numpy(np.array([solve.u for solve in solves]))

    @staticmethod
    @torch.autograd.function.once_differentiable
    def backward(ctx: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None]:
        pairs = zip(ctx.solves, gradient.numpy(), strict=True)
        return torch.from_numpy(np.array([solve.pull_back(seed) for solve, seed in pairs])), None


class TapedModel(VelocityModel):
    """Each solve starts from the last one that converged."""

    def __init__(self, solver: Solver, profiles: Sequence[Profile], material: Material) -> None:
        self.solver = solver
        self.flows = discretise(profiles, material, solver.elements)
        self.observe = [observation_rows(profile, solver.elements) for profile in profiles]
        self.guess = self.flows.guess.copy()

    def __call__(self, form: Form, weights: torch.Tensor) -> torch.Tensor:
        law = Rheology(form, weights.detach().numpy())
        solves = [self._tape(law, case) for case in range(len(self.observe))]
        rate = torch.from_numpy(np.abs(self.flows.rate(self.guess)))
        concentration = torch.from_numpy(self.flows.concentration).expand_as(rate)
        log_viscosity, _ = form.evaluate(form.unpack(weights), rate, concentration, torch)
        pairs = zip(self.observe, _Velocity.apply(log_viscosity, solves), strict=True)
        return torch.cat([torch.from_numpy(rows) @ u for rows, u in pairs])

    def predict(self, form: Form, weights: np.ndarray) -> np.ndarray:
        law, cases = Rheology(form, weights), enumerate(self.observe)
        return np.concatenate([rows @ self._solve(self._load(law, k), k) for k, rows in cases])

    def jacobian(self, form: Form, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By the tangent equation, which takes one factorisation a case and no tape."""
        law, velocities, derivatives = Rheology(form, weights), [], []
        for case, rows in enumerate(self.observe):
            balance = self._load(law, case)
            velocities.append(rows @ (u := self._solve(balance, case)))
            rate = np.abs(np.diff(u)) / (2 * self.flows.spacing[case])
            concentration = np.full_like(rate, self.flows.concentration[case, 0])
            shifts = weight_jacobian(form, weights, rate, concentration)
            derivatives.append(rows @ _tangents(balance, shifts))
        return np.concatenate(velocities), np.concatenate(derivatives)

    def _tape(self, law: Rheology, case: int) -> _Taped:
        balance = self._load(law, case)
        with _taping() as tape:
            u = self._solve(balance, case, adj_kwargs={"solver_parameters": DIRECT})
            solution = fd.Function(balance.u.function_space()).assign(balance.u)  # its own copy
            functional = ReducedFunctional(solution, Control(balance.shift), tape=tape)
        return _Taped(u, balance, balance.speed, functional)

    def _load(self, law: Rheology, case: int) -> Balance:
        balance = balance_for(self.solver, law, self.flows.periodic[case])
        balance.load(law, self.flows, case, self.guess, None)
        return balance

    def _solve(self, balance: Balance, case: int, **options: Any) -> np.ndarray:
        if failure := balance.solve(**options):
            raise SolveError(f"the flow solve failed for case {self.flows.names[case]}: {failure}")
        self.guess[case] = balance.velocity()
        return balance.velocity()


def _tangents(balance: Balance, shifts: np.ndarray) -> np.ndarray:
    """How the solved velocity changes with each column of `shifts` in the elements' ln ψ."""
    hessian, by_shift = map(_to_scipy, balance.linearise())
    loads = -by_shift[:, balance.dof_of_element] @ shifts
    for end in balance.ends:
        loads[end.nodes] = 0
    tangents = spsolve(hessian, loads).reshape(loads.shape) if loads.any() else loads
    return balance.speed * tangents[balance.dof_of_node]


def _to_scipy(matrix: Any) -> sparse.csr_array:
    return sparse.csr_array(matrix.petscmat.getValuesCSR()[::-1], shape=matrix.petscmat.size)
