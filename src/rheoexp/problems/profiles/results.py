"""What a run keeps of a training on profiles, and of the short formula of its law."""

from functools import partial

import numpy as np

from rheoexp.data.profiles import by_concentration
from rheoexp.figures.laws import formula_figure, suggestions_figure
from rheoexp.files import write_text
from rheoexp.problems.profiles.bands import suggest_cases
from rheoexp.problems.profiles.closed_form import fit_formula
from rheoexp.problems.profiles.figures import training as figures
from rheoexp.problems.profiles.misfits import VelocityMisfit, stress_misfit
from rheoexp.problems.profiles.problem import Problem, Trained
from rheoexp.problems.profiles.scales import rate_range
from rheoexp.problems.profiles.scores import shape_scores, velocity_errors
from rheoexp.result import Result, Table
from rheoexp.rheology.formula import Formula
from rheoexp.rheology.law import Rheology

MOST_REPORTED = 12  # concentrations that get metrics of their own
HEADLINE = (
    *("velocity_error", "velocity_misfit", "stress_misfit", "viscosity_decades"),
    *("roughness", "nonlinearity", "seconds/training"),
)


def training_result(trained: Trained, problem: Problem) -> Result:
    law, remarks, tables = trained.law, [], {}
    metrics = {**_scores(law, problem), **shape_scores(law), "seconds/training": trained.seconds}
    for step, levels in law.origin["steps"].items():
        for level, scores in list(levels.items())[:MOST_REPORTED]:
            metrics |= {f"{step}_step/{name}/A{level}": x for name, x in scores.items()}
    drawn = {
        "rheology": partial(figures.rheology_figure, trained, problem),
        "velocity_profiles": partial(figures.velocity_figure, trained, problem),
        "optimisation": partial(figures.optimisation_figure, trained),
    }
    if law.posterior is not None:
        ranked = suggest_cases(law, problem.profiles, problem.material, problem.solver)
        names = ("concentration", "ocean_speed", "bits")
        metrics["noise"] = law.posterior.noise
        metrics |= {f"next_case/{name}": x for name, x in zip(names, ranked[0], strict=True)}
        tables["next_cases.csv"] = Table(names, ranked)
        drawn["next_cases"] = partial(suggestions_figure, ranked)
        remarks.append(
            "The case that would teach most: +experiment=simulate "
            f"dem.concentration={ranked[0][0]:g} forcing.ocean_speed={ranked[0][1]:g}"
        )
    return Result(metrics, HEADLINE, remarks, tables, drawn)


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


def formula_result(law: Rheology, problem: Problem) -> tuple[Rheology, Result]:
    """Fit the formula under the data's forcings, and score it and the law on the data."""
    cases = (problem.profiles, problem.material, problem.solver)
    short = fit_formula(law, *cases)
    assert isinstance(short.form, Formula)
    text = short.form.text(short.weights)
    laws = {"velocity_error": law, "formula/velocity_error": short}
    metrics = {name: velocity_errors(each, *cases).mean() for name, each in laws.items()}
    groups = figures.spread(list(by_concentration(problem.profiles).items()), figures.MOST_ROWS)
    spans = {level: rate_range(group, problem.material) for level, group in groups}
    return short, Result(
        metrics,
        list(metrics),
        [text],
        figures={"formula": partial(formula_figure, law, short, spans)},
        files={"formula.txt": partial(write_text, text=text + "\n")},
    )
