"""Newton's method on a batch of flows, with a line search on each one's energy."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from rheoexp.continuum.parallel.balance import Inertia, Law, State, evaluate, solve_linearised
from rheoexp.continuum.parallel.elements import Flows
from rheoexp.errors import SolveError

SEARCH_STEPS = 40


@dataclass(frozen=True, eq=False)
class Solution:
    """`failures` maps the name of each case that has no trustworthy answer to the reason."""

    state: State
    iterations: int
    failures: dict[str, str]

    @property
    def converged(self) -> bool:
        return not self.failures

    @property
    def u(self) -> np.ndarray:
        """The nodal velocities. Asking for those of a failed solve raises."""
        for name, reason in self.failures.items():
            raise SolveError(f"the flow solve failed for case {name}: {reason}")
        return self.state.u


class NewtonSolver(Protocol):
    """A `Solver`, as the adjoint uses it."""

    @property
    def elements(self) -> int: ...
    def newton(
        self, flows: Flows, law: Law, guess: np.ndarray | None, inertia: Inertia | None = None
    ) -> Solution: ...


def solve(
    flows: Flows,
    law: Law,
    guess: np.ndarray | None,
    inertia: Inertia | None,
    tolerance: float,
    max_iterations: int,
) -> Solution:
    """Iterate until each case's step is under `tolerance` of its speed, and forces balance."""
    with np.errstate(all="ignore"):  # an overflow is stepped back from, or reported
        state = evaluate(flows, law, flows.guess if guess is None else guess, inertia)
        for iteration in range(max_iterations + 1):
            finite = np.isfinite(state.residual).all(1) & np.isfinite(state.slope).all(1)
            if not finite.all():
                return _failed(flows, state, iteration, ~finite, "the law is not finite")
            step = solve_linearised(flows, state, -state.residual, inertia)
            done = _converged(flows, state, step, inertia, tolerance)
            if done.all() or iteration == max_iterations:
                break
            state = _line_search(flows, law, state, step * ~done[:, None], inertia)
    falling: np.ndarray = state.slope.min(axis=1) < -1
    if falling.any():
        reason = "stress falls as the rate rises, so the flow is not unique"
        return _failed(flows, state, iteration, falling, reason)
    reason = f"no convergence in {max_iterations} Newton steps; raise solver.max_iterations"
    return _failed(flows, state, iteration, ~done, reason)


def _failed(flows: Flows, state: State, steps: int, which: np.ndarray, reason: str) -> Solution:
    return Solution(state, steps, {flows.names[k]: reason for k in np.flatnonzero(which)})


def _converged(
    flows: Flows, state: State, step: np.ndarray, inertia: Inertia | None, tolerance: float
) -> np.ndarray:
    """Whether the step is small and forces balance.

    A small step alone proves nothing where the law is very stiff at rest. And where it is plastic,
    rounding in the stiff parts keeps the step from ever being quite that small.
    """
    size = np.abs(step).max(axis=1) / (tolerance * flows.speed)
    if not (near := size <= 100).any():
        return near
    force = flows.material.ocean_factor * flows.speed + (inertia.coefficient if inertia else 0)
    scale = force * flows.speed * flows.spacing[:, 0]
    rounding = 1e-14 * flows.speed * state.viscosity.max(axis=1) / flows.spacing[:, 0]
    ends = flows.periodic * np.abs(state.residual[:, 0] + state.residual[:, -1])
    worst = np.maximum(np.abs(state.residual[:, 1:-1]).max(axis=1), ends)
    return near & (worst <= rounding + (size <= 1) * np.sqrt(tolerance) * scale)


def _line_search(
    flows: Flows, law: Law, start: State, step: np.ndarray, inertia: Inertia | None
) -> State:
    """Move each case to near the least energy along its step, and at most the whole step.

    The energy is convex, so its least is where its derivative, residual · step, changes sign.
    That needs no integral of the law, and does not drown in rounding near the solution.
    """
    initial = (start.residual * step).sum(axis=1)
    length = np.ones(len(step))
    short, short_slope = np.zeros(len(step)), initial
    long, long_slope = length, np.full(len(step), np.inf)
    for _ in range(SEARCH_STEPS):
        state = evaluate(flows, law, start.u + length[:, None] * step, inertia)
        slope = (state.residual * step).sum(axis=1)
        overshot = ~(slope <= 0.1 * np.abs(initial))
        undershot = (length < 1) & (slope < 0.5 * initial)
        if not (overshot | undershot).any():
            break
        long, long_slope = np.where(overshot, [length, slope], [long, long_slope])
        short, short_slope = np.where(undershot, [length, slope], [short, short_slope])
        secant = np.fmin(np.fmax(short_slope / (short_slope - long_slope), 0.1), 0.9)  # NaN is 0.1
        length = np.where(overshot | undershot, short + secant * (long - short), length)
    return state
