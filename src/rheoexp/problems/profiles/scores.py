"""How well a law reproduces velocities, and what shape it has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, by_concentration, case_speeds
from rheoexp.errors import SolveError
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.problem import Problem, Trained
from rheoexp.rheology.law import Rheology

if TYPE_CHECKING:
    from rheoexp.continuum.parallel.balance import Law


def velocity_errors(
    law: Law,
    profiles: Sequence[Profile],
    material: Material,
    solver: Solver,
    among: Sequence[Profile] = (),
) -> np.ndarray:
    """Each case's RMS velocity error, as a fraction of its speed: see `case_speeds`."""
    pairs = zip(solver.steady(law, profiles, material), profiles, strict=True)
    errors = [np.sqrt(np.mean((flow.observed - p.u) ** 2)) for flow, p in pairs]
    return np.array(errors) / case_speeds(profiles, material, among)


def shape_scores(law: Rheology) -> dict[str, float]:
    """Measures over the law's whole range, of the slope n = ∂ln ψ/∂ln rate.

    `nonlinearity` is the RMS of n, zero for a Newtonian law. `roughness` is the RMS of
    ∂n/∂ln rate, zero for a power law. `viscosity_decades` is the mean rise of log₁₀ ψ from the
    lowest concentration to the highest.
    """
    rate = np.geomspace(*law.rate_range, 200)
    log_viscosity, slope = law.evaluate(rate, np.linspace(*law.concentration_range, 7)[:, None])
    bend = np.gradient(slope, np.log(rate), axis=1)
    return {
        "nonlinearity": float(np.sqrt(np.mean(slope**2))),
        "roughness": float(np.sqrt(np.mean(bend**2))),
        "viscosity_decades": float(np.mean(log_viscosity[-1] - log_viscosity[0]) / np.log(10)),
    }


def step_scores(trained: Trained, problem: Problem) -> dict[str, dict[str, dict[str, float]]]:
    """step → concentration → the misfits and the relative velocity error at the step's end."""
    groups = by_concentration(problem.profiles)
    last = {(iterate.step, iterate.concentration): iterate for iterate in trained.history}
    steps: dict[str, dict[str, dict[str, float]]] = {step: {} for step in trained.steps}
    for (step, level), iterate in last.items():
        if (law := trained.steps.get(step, {}).get(level)) is None:
            continue
        try:
            cases = (groups[level], problem.material, problem.solver, problem.profiles)
            error = velocity_errors(law, *cases).mean()
        except SolveError:
            error = np.nan
        scores = {
            "stress_misfit": iterate.stress_misfit,
            "velocity_misfit": iterate.velocity_misfit,
            "velocity_error": float(error),
        }
        steps[step][f"{level:g}"] = {name: x for name, x in scores.items() if np.isfinite(x)}
    return steps
