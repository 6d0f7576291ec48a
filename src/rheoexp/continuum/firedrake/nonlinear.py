"""How PETSc solves a momentum balance, and whether its answer can be trusted."""

from typing import Any

import firedrake as fd
import numpy as np

from rheoexp.continuum.firedrake.tracing import Expression
from rheoexp.continuum.parallel.balance import LEAST_SLIP


def drag(slip: Expression) -> Expression:
    """|slip| slip, rounded off far below any tolerance so that it has a derivative at 0."""
    return fd.sqrt(fd.inner(slip, slip) + LEAST_SLIP**2) * slip


def newton_options(tolerance: float, max_iterations: int) -> dict[str, Any]:
    """The residual is a convex energy's gradient, so bisection finds the least along a step."""
    return {
        "snes_type": "newtonls",
        "snes_linesearch_type": "bisection",
        "snes_linesearch_rtol": 0.1,
        "snes_linesearch_atol": 0.0,
        "snes_rtol": 0.0,
        "snes_atol": 1e-24,
        "snes_stol": tolerance,
        "snes_divergence_tolerance": -1,
        "snes_max_it": max_iterations,
        "snes_max_funcs": -1,
    }


def attempt(solver: Any, **options: Any) -> str | None:
    """Solve, and give the reason if that failed."""
    try:
        solver.solve(**options)
    except fd.ConvergenceError:
        snes = solver.snes
        if snes.getConvergedReason() == snes.ConvergedReason.DIVERGED_MAX_IT:
            return f"no convergence in {snes.its} Newton steps; raise solver.max_iterations"
        names = {code: name for name, code in vars(snes.ConvergedReason).items() if name.isupper()}
        return f"PETSc stopped with {names[snes.getConvergedReason()]}; is the law finite?"
    return None


def doubt(residual: float, allowed: float, slope: np.ndarray) -> str | None:
    """Why a solve whose steps have become small is still no answer."""
    if (slope < -1).any():
        return "stress falls as the rate rises, so the flow is not unique"
    return None if residual <= allowed else "Newton's method stalled before forces balanced"
