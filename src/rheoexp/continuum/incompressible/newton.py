"""Steady incompressible flow in a doubly periodic square, by Newton's method:

−∇·(2 ψ(‖D‖, A) D) + ∇p = ρo Co |uo − u| (uo − u) + ρa Ca |uw| uw,  ∇·u = 0,  ‖D‖² = ½ tr D².
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from rheoexp.continuum.incompressible.elements import momentum, periodic_space, tangent
from rheoexp.continuum.incompressible.flow import PlaneFlow
from rheoexp.continuum.limits import MAX_ITERATIONS, TOLERANCE
from rheoexp.continuum.parallel.balance import LEAST_EXPONENT, LEAST_SLIP, Law
from rheoexp.errors import InputError, SolveError
from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material

IDENTITY = np.eye(2)[..., None, None]
TINY = 1e-150


class _State(NamedTuple):
    """The balance at one velocity. The residual lacks the pressure's part."""

    velocity: np.ndarray
    strain: np.ndarray
    rate: np.ndarray
    viscosity: np.ndarray
    slope: np.ndarray
    slip: np.ndarray
    residual: np.ndarray


class _Balance:
    """The discrete problem, in the units of `plane_elements`."""

    def __init__(
        self,
        law: Law,
        forcing: Forcing,
        concentration: float,
        material: Material,
        length: float,
        cells: int,
    ) -> None:
        self.law, self.concentration = law, np.asarray(concentration, float)
        self.space = periodic_space(cells)
        x, y = np.array(self.space.basis.global_coordinates())
        flow = np.array(forcing.velocities(x, y, 0.0))
        drift = free_drift(flow[:2], flow[2:], material)
        self.speed = max(float(np.hypot(*drift).max()), 1e-9)
        self.rate_unit = self.speed / length
        self.stress_unit = material.ocean_factor * self.speed**2 * length
        self.ocean = flow[:2] / self.speed
        wind = (drift - flow[:2]) / self.speed
        self.wind_stress = np.hypot(*wind) * wind
        self.guess = np.repeat(drift.mean(axis=(1, 2)) / self.speed, 4 * cells**2)

    def evaluate(self, velocity: np.ndarray) -> _State:
        u, strain = self.space.interpolate(velocity)
        rate = np.sqrt((strain**2).sum(axis=(0, 1)) / 2)
        log_viscosity, slope = self.law.evaluate(rate * self.rate_unit, self.concentration)
        viscosity = np.exp(log_viscosity) * self.rate_unit / self.stress_unit
        slip = self.ocean - u
        parts = zip(2 * viscosity * strain, np.hypot(*slip) * slip + self.wind_stress, strict=True)
        residual = [self.space.vector(momentum, stress=tau, force=f) for tau, f in parts]
        return _State(velocity, strain, rate, viscosity, slope, slip, np.concatenate(residual))

    def hessian(self, state: _State) -> sparse.csr_array:
        along = state.strain / (state.rate + TINY)
        slope = np.maximum(np.abs(1 + state.slope), LEAST_EXPONENT) - 1
        slip = np.maximum(np.hypot(*state.slip), LEAST_SLIP)

        def block(i: int, k: int) -> sparse.csr_array:
            linear = (i == k) * IDENTITY + IDENTITY[k][:, None] * IDENTITY[i]
            stiffness = state.viscosity * (linear + slope * along[i][:, None] * along[k])
            damping = (i == k) * slip + state.slip[i] * state.slip[k] / slip
            return self.space.matrix(tangent, stiffness=stiffness, damping=damping)

        mixed = block(0, 1)
        return sparse.block_array([[block(0, 0), mixed], [mixed.T, block(1, 1)]], format="csr")


def solve_plane(
    law: Law,
    forcing: Forcing,
    concentration: float,
    material: Material,
    length: float,
    cells: int,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> PlaneFlow:
    """The flow on `cells` × `cells` elements, under the forcing at time 0.

    It has converged when forces balance and Newton's step is under `tolerance` of the forcing's
    speed. Otherwise `SolveError` is raised.
    """
    if cells < 3:
        raise InputError(f"a periodic mesh needs 3 or more cells a side, not {cells}")
    balance = _Balance(law, forcing, concentration, material, length, cells)
    divergence, pressure = balance.space.divergence, np.zeros(cells**2)
    with np.errstate(all="ignore"):  # an overflow is stepped back from, or reported
        state = balance.evaluate(balance.guess)
        for iteration in range(max_iterations + 1):
            if not (np.isfinite(state.residual).all() and np.isfinite(state.slope).all()):
                raise SolveError("the 2D solve failed: the law is not finite")
            force = state.residual - divergence.T @ pressure
            step, change = _newton_step(balance, state, force)
            pressure = pressure + change
            push = divergence.T @ pressure
            allowed = tolerance**0.5 / cells**2 + 1e-13 * state.viscosity.max()
            if np.abs(step).max() <= tolerance and np.abs(state.residual - push).max() <= allowed:
                if (state.slope < -1).any():
                    raise SolveError("the 2D solve failed: stress falls as the rate rises")
                u, v = balance.speed * state.velocity.reshape(2, 2 * cells, -1)
                corners = balance.stress_unit * (pressure - pressure.mean()).reshape(cells, -1)
                return PlaneFlow(length, u, v, _halve(_halve(corners).T).T, iteration)
            state = _line_search(balance, state, step, push)
    raise SolveError(
        f"the 2D solve did not converge in {max_iterations} Newton steps; "
        "raise solver.max_iterations"
    )


def _newton_step(
    balance: _Balance, state: _State, force: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The changes of velocity and pressure.

    A trace of compressibility in the matrix, but not in the residual, fixes the pressure's mean
    and lets the factorisation keep a symmetric ordering with no pivoting.
    """
    hessian, divergence = balance.hessian(state), balance.space.divergence
    trace = sparse.diags_array(-1e-9 * (divergence.power(2) @ (1 / hessian.diagonal())))
    matrix = sparse.block_array([[hessian, -divergence.T], [-divergence, trace]], format="csc")
    try:
        factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise SolveError(f"the 2D solve failed: {error}") from None
    solved = factors.solve(np.concatenate([-force, divergence @ state.velocity]))
    return solved[: len(force)], solved[len(force) :]


def _line_search(balance: _Balance, start: _State, step: np.ndarray, push: np.ndarray) -> _State:
    """Move to near the least energy along the step, where residual · step changes sign."""
    initial = (start.residual - push) @ step
    length, short, long = 1.0, (0.0, initial), (1.0, np.inf)
    for _ in range(40):
        state = balance.evaluate(start.velocity + length * step)
        slope = (state.residual - push) @ step
        if not slope <= 0.1 * abs(initial):
            long = (length, slope)
        elif length < 1 and slope < 0.5 * initial:
            short = (length, slope)
        else:
            break
        secant = np.clip(np.nan_to_num(short[1] / (short[1] - long[1])), 0.1, 0.9)
        length = short[0] + secant * (long[0] - short[0])
    return state


def _halve(values: np.ndarray) -> np.ndarray:
    """Periodic rows, with the mean of each two put between them."""
    between = (values + np.roll(values, -1, axis=0)) / 2
    return np.stack([values, between], axis=1).reshape(2 * len(values), -1)
