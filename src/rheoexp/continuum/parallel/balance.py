"""The discrete momentum balance ρi H ∂u/∂t − ∂τ/∂y = drag, and its linearisation.

The residual is the gradient of the convex energy
∫ [ ∫₀^|rate| 4 ψ(s) s ds + ρo Co |uo − u|³ / 3 − τw u + c (u − target)² / 2 ] dy,
whose last term is that of an implicit time step.
"""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.linalg.lapack import dptsv

from rheoexp.continuum.parallel.elements import BASIS, Flows, at_points, integrate_basis, to_nodes

# Floors that keep the Hessian definite where drag or the law has no slope.
LEAST_SLIP = 1e-10  # of the case's speed
LEAST_EXPONENT = 1e-9


class Law(Protocol):
    def evaluate(
        self, rate: np.ndarray, concentration: np.ndarray, /
    ) -> tuple[np.ndarray, np.ndarray]:
        """ln ψ and ∂ln ψ/∂ln rate, for rates ≥ 0 and concentrations that broadcast."""


class Inertia(NamedTuple):
    """ρi H ∂u/∂t ≈ coefficient × (u − target)."""

    coefficient: float
    target: np.ndarray


class State(NamedTuple):
    """The balance at one velocity. The end nodes' residuals are not yet joined."""

    u: np.ndarray
    viscosity: np.ndarray
    slope: np.ndarray
    slip: np.ndarray
    stress: np.ndarray
    residual: np.ndarray


def evaluate(flows: Flows, law: Law, u: np.ndarray, inertia: Inertia | None = None) -> State:
    rate = flows.rate(u)
    log_viscosity, slope = law.evaluate(np.abs(rate), flows.concentration)
    viscosity = np.exp(log_viscosity)
    stress = 2 * viscosity * rate
    slip = flows.ocean - at_points(u)
    force = flows.material.ocean_factor * np.abs(slip) * slip + flows.wind_stress
    if inertia is not None:
        force = force - inertia.coefficient * at_points(u - inertia.target)
    residual = to_nodes(-stress, stress) - integrate_basis(flows, force)
    return State(u, viscosity, slope, slip, stress, residual)


def solve_linearised(
    flows: Flows, state: State, loads: np.ndarray, inertia: Inertia | None = None
) -> np.ndarray:
    """H⁻¹ loads, for the Hessian H at `state` and loads of shape (..., cases, nodes).

    The inner nodes of all cases form one tridiagonal system. A periodic case's end node is then
    found from the drag alone, since stress does not resist a uniform shift. That avoids the
    cancellation which a stiff law would cause.
    """
    stiffness = (
        state.viscosity * np.maximum(np.abs(1 + state.slope), LEAST_EXPONENT) / flows.spacing
    )
    slip = np.maximum(np.abs(state.slip), LEAST_SLIP * flows.speed[:, None, None])
    damping = 2 * flows.material.ocean_factor * slip + (inertia.coefficient if inertia else 0)
    coupling = (damping @ (BASIS[0] * BASIS[1])) * (flows.spacing / 2) - stiffness
    row_sums = integrate_basis(flows, damping)
    diagonal = row_sums[:, 1:-1] - coupling[:, :-1] - coupling[:, 1:]
    coupling[:, -1] = 0  # between one case and the next
    inner = loads[..., 1:-1].reshape(-1, *diagonal.shape)
    sides = np.concatenate([row_sums[None, :, 1:-1], inner]).reshape(-1, diagonal.size)
    *_, solved, failed = dptsv(diagonal.ravel(), coupling[:, 1:].ravel()[:-1], sides.T)
    solved = solved.T.reshape(-1, *diagonal.shape) + (np.nan if failed else 0)

    follows_end = 1 - solved[0]
    resistance = row_sums[:, 0] + row_sums[:, -1] + (row_sums[:, 1:-1] * follows_end).sum(-1)
    push = loads[..., 0] + loads[..., -1] + (loads[..., 1:-1] * follows_end).sum(-1)
    end = (flows.periodic * push / resistance)[..., None]
    middle = solved[1:].reshape(loads[..., 1:-1].shape) + end * follows_end
    return np.concatenate([end, middle, end], axis=-1)
