"""Flow solves as steps of torch's autograd, differentiated by the discrete adjoint."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import torch
from scipy import sparse

from rheoexp.continuum.parallel.balance import Inertia, State, solve_linearised
from rheoexp.continuum.parallel.elements import (
    Flows,
    at_points,
    discretise,
    integrate_basis,
    observation_matrix,
)
from rheoexp.continuum.parallel.newton import NewtonSolver
from rheoexp.continuum.parallel.unsteady import Drive, march
from rheoexp.data.profiles import Profile
from rheoexp.physics.material import Material
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.sensitivity import weight_gradient, weight_jacobian


class _Solved(NamedTuple):
    flows: Flows
    state: State
    inertia: Inertia | None


class _Velocity(torch.autograd.Function):
    """The solved velocity, as a function of ln ψ in each element and of a time step's target.

    For the residual R(u, ln ψ, target) = 0, the adjoint λ = H⁻¹ ∂J/∂u gives dJ = −λ · dR.
    """

    @staticmethod
    def forward(
        ctx: Any, log_viscosity: torch.Tensor, target: torch.Tensor | None, solved: _Solved
    ) -> torch.Tensor:
        ctx.solved = solved
        return torch.tensor(solved.state.u)

    @staticmethod
    @torch.autograd.function.once_differentiable
    def backward(ctx: Any, gradient: torch.Tensor) -> tuple[torch.Tensor | None, ...]:
        flows, state, inertia = ctx.solved
        adjoint = solve_linearised(flows, state, gradient.numpy(), inertia)
        by_viscosity = torch.from_numpy(-state.stress * np.diff(adjoint))
        if inertia is None:
            return by_viscosity, None, None
        by_target = integrate_basis(flows, inertia.coefficient * at_points(adjoint))
        return by_viscosity, torch.from_numpy(by_target), None


class _Observed(torch.autograd.Function):
    """A steady flow in its profiles' cells, as one step from the weights. See `_Velocity`."""

    @staticmethod
    def forward(ctx: Any, weights: torch.Tensor, form: Form, model: "ElementModel") -> torch.Tensor:
        plain = weights.detach().numpy().copy()
        state = model._solve(form, plain)
        ctx.solved = model, form, plain, state
        return torch.from_numpy(model.observe @ state.u.ravel())

    @staticmethod
    @torch.autograd.function.once_differentiable
    def backward(ctx: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None, None]:
        model, form, weights, state = ctx.solved
        loads = (model.gather @ gradient.numpy()).reshape(state.u.shape)
        adjoint = solve_linearised(model.flows, state, loads)
        by_viscosity = -state.stress * (adjoint[:, 1:] - adjoint[:, :-1])
        points = np.abs(model.flows.rate(state.u)), model.flows.concentration
        return weight_gradient(form, weights, *points, by_viscosity), None, None


def _attach(
    form: Form, weights: torch.Tensor, solved: _Solved, target: torch.Tensor | None = None
) -> torch.Tensor:
    rate = torch.from_numpy(np.abs(solved.flows.rate(solved.state.u)))
    concentration = torch.from_numpy(solved.flows.concentration)
    log_viscosity = form.log_viscosity(form.unpack(weights), rate, concentration, torch)
    return _Velocity.apply(log_viscosity.expand_as(rate), target, solved)


class VelocityModel(ABC):
    """Some profiles' predicted velocities, end to end in one vector, as a function of weights.

    A solve that fails raises `SolveError`. A back end need only give `__call__`.
    """

    @abstractmethod
    def __call__(self, form: Form, weights: torch.Tensor) -> torch.Tensor:
        """The velocities, in autograd."""

    def predict(self, form: Form, weights: np.ndarray) -> np.ndarray:
        with torch.no_grad():
            return self(form, torch.tensor(weights)).numpy()

    def jacobian(self, form: Form, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The velocities and their derivatives, (velocities, weights)."""
        leaf = torch.tensor(weights, requires_grad=True)
        velocities = self(form, leaf)
        rows = [torch.autograd.grad(u, leaf, retain_graph=True)[0] for u in velocities]
        return velocities.detach().numpy(), torch.stack(rows).numpy()


class ElementModel(VelocityModel):
    """On our own elements. Each solve starts from the last one that converged."""

    def __init__(
        self, solver: NewtonSolver, profiles: Sequence[Profile], material: Material
    ) -> None:
        self.solver = solver
        self.flows = discretise(profiles, material, solver.elements)
        self.observe = observation_matrix(profiles, solver.elements)
        self.gather = sparse.csr_array(self.observe.T)
        self.guess = self.flows.guess
        self._counts = np.array([len(profile.y) for profile in profiles])

    @cached_property
    def _slots(self) -> tuple[np.ndarray, ...]:
        """Each velocity's case, and its place in that case."""
        return np.nonzero(np.arange(self._counts.max()) < self._counts[:, None])

    @cached_property
    def _seeds(self) -> np.ndarray:
        """The rows of `observe`, as (place, case, node)."""
        entries = self.observe.tocoo()
        seeds = np.zeros((self._counts.max(), self.guess.size))
        seeds[self._slots[1][entries.row], entries.col] = entries.data
        return seeds.reshape(-1, *self.guess.shape)

    def __call__(self, form: Form, weights: torch.Tensor) -> torch.Tensor:
        return _Observed.apply(weights, form, self)

    def predict(self, form: Form, weights: np.ndarray) -> np.ndarray:
        return self.observe @ self._solve(form, weights).u.ravel()

    def jacobian(self, form: Form, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By adjoints. Cases are independent, so one solve serves the k-th velocity of each."""
        flows, state = self.flows, self._solve(form, weights)
        rate, concentration = np.broadcast_arrays(np.abs(flows.rate(state.u)), flows.concentration)
        rows = weight_jacobian(form, weights, rate.ravel(), concentration.ravel())
        by_element = -np.diff(solve_linearised(flows, state, self._seeds)) * state.stress
        by_weight = by_element.swapaxes(0, 1) @ rows.reshape(*rate.shape, -1)
        return self.observe @ state.u.ravel(), by_weight[self._slots]

    def _solve(self, form: Form, weights: np.ndarray) -> State:
        solution = self.solver.newton(self.flows, Rheology(form, weights), self.guess)
        self.guess = solution.u
        return solution.state


def unsteady_velocity(
    solver: NewtonSolver,
    form: Form,
    weights: torch.Tensor,
    flows: Flows,
    drives: Sequence[Drive],
    times: np.ndarray,
    initial: torch.Tensor,
) -> torch.Tensor:
    """Nodal velocities (times, cases, nodes), differentiable in `weights` and `initial`."""
    law = Rheology(form, weights.detach().numpy())

    def solve_step(now: Flows, inertia: Inertia, guess: torch.Tensor) -> torch.Tensor:
        target: Any = inertia.target
        plain = Inertia(inertia.coefficient, target.detach().numpy())
        solution = solver.newton(now, law, guess.detach().numpy(), plain)
        state = solution.state._replace(u=solution.u)
        return _attach(form, weights, _Solved(now, state, plain), target)

    return torch.stack(list(march(flows, drives, times, initial, solve_step)))
