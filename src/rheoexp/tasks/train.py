"""+experiment=train: learn a law from a dataset or a table."""

import dataclasses
import time
import warnings
from typing import Any

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.profiles import by_concentration
from rheoexp.errors import RheoexpWarning, SolveError
from rheoexp.figures import training as figures
from rheoexp.figures.bands import suggestions_figure
from rheoexp.files import write_csv
from rheoexp.learning.bands import suggest_cases
from rheoexp.learning.misfits import VelocityMisfit, stress_misfit
from rheoexp.learning.problem import Iterate, Problem, Trained
from rheoexp.learning.scores import shape_scores, velocity_errors
from rheoexp.physics.material import Material
from rheoexp.rheology.law import Rheology
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import load_data
from rheoexp.tracking.run import Run

MOST_REPORTED = 12  # concentrations that get metrics and curves of their own


def train(config: Config, run: Run) -> None:
    data = load_data(config)
    if data.stress_table is not None:
        from rheoexp.tasks.stress_table import fit_stress_table

        fit_stress_table(config, run, data)
    else:
        learn(config, run, data)


def pose(config: Config, run: Run, data: Data) -> Problem:
    """The training problem. A dataset knows its own constants, which then take precedence."""
    run.tags({"data.digest": data.digest})
    for note in data.notes:
        if note not in run.remarks:
            run.say(note)
    material = data.material or config.material
    if config.material not in (material, Material()):
        message = "material.* is ignored: the dataset gives the constants that it was made with"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    parts = (config.network, config.penalty, config.optimizer, config.solver, config.seed)
    return Problem(data.profiles, material, *parts)


def learn(config: Config, run: Run, data: Data) -> Trained:
    """Train, and record the law with its curves, scores and figures."""
    problem = pose(config, run, data)
    reported = list(by_concentration(problem.profiles))[:MOST_REPORTED]
    started = time.perf_counter()
    with run.progress("Training") as advance:

        def report(iterate: Iterate, fraction: float) -> None:
            advance(fraction)
            if iterate.concentration in reported:
                for name in ("stress_misfit", "velocity_misfit"):
                    curve = f"{name}/A{iterate.concentration:g}"
                    run.curve(curve, iterate.iteration, getattr(iterate, name))

        trained = config.training.fit(problem, report)
    seconds = time.perf_counter() - started

    steps = _step_scores(trained, problem)
    origin = {
        **trained.law.origin,
        "method": config.training.name,
        "data_digest": data.digest,
        "material": dataclasses.asdict(problem.material),
        "steps": steps,
    }
    law = dataclasses.replace(trained.law, origin=origin)
    with run.progress("Error bars") as advance:
        law = run.law(config.uncertainty.attach(law, problem, advance))
    trained = dataclasses.replace(trained, law=law)
    run.metrics({**_scores(law, problem), **shape_scores(law), "seconds/training": seconds})
    for step, levels in steps.items():
        for level, scores in list(levels.items())[:MOST_REPORTED]:
            run.metrics({f"{step}_step/{name}/A{level}": x for name, x in scores.items()})
    run.headline("velocity_error", "velocity_misfit", "stress_misfit", "viscosity_decades")
    run.headline("roughness", "nonlinearity", "seconds/training")
    run.figure("rheology", figures.rheology_figure(trained, problem))
    run.figure("velocity_profiles", figures.velocity_figure(trained, problem))
    run.figure("optimisation", figures.optimisation_figure(trained))
    if law.posterior is not None:
        run.metrics({"noise": law.posterior.noise})
        _suggest(law, problem, run)
    return trained


def _suggest(law: Rheology, problem: Problem, run: Run) -> None:
    ranked = suggest_cases(law, problem.profiles, problem.material, problem.solver)
    names = ("concentration", "ocean_speed", "bits")
    write_csv(run.folder / "next_cases.csv", names, ranked)
    run.figure("next_cases", suggestions_figure(ranked))
    run.metrics({f"next_case/{name}": x for name, x in zip(names, ranked[0], strict=True)})
    run.say(
        "The case that would teach most: +experiment=simulate "
        f"dem.concentration={ranked[0][0]:g} forcing.ocean_speed={ranked[0][1]:g}"
    )


def _scores(law: Rheology, problem: Problem) -> dict[str, float]:
    profiles, material, solver = problem.profiles, problem.material, problem.solver
    errors = velocity_errors(law, profiles, material, solver)
    levels = np.array([p.concentration for p in profiles])
    return {
        "velocity_error": errors.mean(),
        "velocity_error/max": errors.max(),
        **{
            f"velocity_error/A{level:g}": errors[levels == level].mean()
            for level in np.unique(levels)[:MOST_REPORTED]
        },
        "velocity_misfit": VelocityMisfit(law.form, profiles, material, solver).misfit(law.weights),
        "stress_misfit": stress_misfit(law.form, profiles).misfit(law.weights),
    }


def _step_scores(trained: Trained, problem: Problem) -> dict[str, Any]:
    """step → concentration → the misfits and the relative velocity error at the step's end."""
    groups = by_concentration(problem.profiles)
    last = {(iterate.step, iterate.concentration): iterate for iterate in trained.history}
    steps: dict[str, Any] = {step: {} for step in trained.steps}
    for (step, level), iterate in last.items():
        if (law := trained.steps.get(step, {}).get(level)) is None:
            continue
        try:
            error = velocity_errors(law, groups[level], problem.material, problem.solver).mean()
        except SolveError:
            error = np.nan
        scores = {
            "stress_misfit": iterate.stress_misfit,
            "velocity_misfit": iterate.velocity_misfit,
            "velocity_error": float(error),
        }
        steps[step][f"{level:g}"] = {name: x for name, x in scores.items() if np.isfinite(x)}
    return steps
