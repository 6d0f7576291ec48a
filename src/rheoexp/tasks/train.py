"""+experiment=train: learn a law from a dataset or a table."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
import torch  # noqa: F401 (every method needs it, and here it loads while the store is opened)

from rheoexp.data.contents import Data
from rheoexp.data.profiles import by_concentration
from rheoexp.errors import InputError
from rheoexp.figures import training as figures
from rheoexp.figures.bands import suggestions_figure
from rheoexp.files import write_csv
from rheoexp.learning.bands import suggest_cases
from rheoexp.learning.misfits import VelocityMisfit, stress_misfit
from rheoexp.learning.problem import Iterate, Problem, Trained
from rheoexp.learning.scores import shape_scores, velocity_errors
from rheoexp.rheology.law import Rheology
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, choices_of, load_data
from rheoexp.tracking.run import Run
from rheoexp.verbs import train as verb

MOST_REPORTED = 12  # concentrations that get metrics and curves of their own


def train(config: Config, run: Run) -> None:
    data = load_data(config)
    RECORDERS[data.content](config, run, data)


def pose(config: Config, run: Run, data: Data) -> Problem:
    announce(data, run)
    return verb.pose(data, verb.Choices(**choices_of(config)))


def learn(config: Config, run: Run, data: Data) -> Trained:
    """Train, and record the law with its curves, scores and figures."""
    if data.content != "profiles":
        raise InputError("this experiment needs profiles of sea ice: use +experiment=train")
    announce(data, run)
    run.expect_figures()
    reported = list(by_concentration(data.profiles))[:MOST_REPORTED]

    def report(iterate: Iterate, _: float) -> None:
        if iterate.concentration in reported:
            for name in ("stress_misfit", "velocity_misfit"):
                curve = f"{name}/A{iterate.concentration:g}"
                run.curve(curve, iterate.iteration, getattr(iterate, name))

    with run.progress("Training") as advance:
        trained = verb.train(data, **choices_of(config), progress=advance, report=report)
    law, problem, seconds = run.law(trained.law), trained.problem, trained.seconds
    trained = dataclasses.replace(trained, law=law)
    run.metrics({**_scores(law, problem), **shape_scores(law), "seconds/training": seconds})
    for step, levels in law.origin["steps"].items():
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


def _stresses(config: Config, run: Run, data: Data) -> None:
    from rheoexp.tasks.stress_table import fit_stress_table

    fit_stress_table(config, run, data)


def _channel(config: Config, run: Run, data: Data) -> None:
    from rheoexp.tasks.channel import train_on_channel

    train_on_channel(config, run, data)


def _histories(config: Config, run: Run, data: Data) -> None:
    from rheoexp.tasks.compressible import learn_histories

    run.figure("rheology", learn_histories(config, run, data).plot())


# By `Data.content`: each calls the verb, and records its result in the run.
RECORDERS: dict[str, Callable[[Config, Run, Data], Any]] = {
    "profiles": learn,
    "stresses": _stresses,
    "channel": _channel,
    "histories": _histories,
}
