"""+experiment=formula: a short closed form for a learned law."""

from rheoexp.data.profiles import by_concentration
from rheoexp.figures.bands import formula_figure
from rheoexp.figures.training import MOST_ROWS, spread
from rheoexp.files import write_text
from rheoexp.learning.closed_form import fit_formula
from rheoexp.learning.problem import Problem
from rheoexp.learning.scales import rate_range
from rheoexp.learning.scores import velocity_errors
from rheoexp.rheology.formula import Formula
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import BULK_UNITS, require_sea_ice, units_of
from rheoexp.tasks.channel import report_fluid_formula
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import load_data
from rheoexp.tasks.train import pose
from rheoexp.tracking.run import Run


def formula(config: Config, run: Run) -> None:
    law = config.rheology.load()
    run.uses_law(law)
    if units_of(law) is BULK_UNITS:
        run.law(report_fluid_formula(law, run))
    else:
        require_sea_ice(law)
        run.law(report_formula(law, pose(config, run, load_data(config)), run))


def report_formula(law: Rheology, problem: Problem, run: Run) -> Rheology:
    """Fit the formula under the data's forcings, and score it and the law on the data."""
    cases = (problem.profiles, problem.material, problem.solver)
    short = fit_formula(law, *cases)
    assert isinstance(short.form, Formula)
    text = short.form.text(short.weights)
    write_text(run.folder / "formula.txt", text + "\n")
    run.say(text)
    errors = {"velocity_error": law, "formula/velocity_error": short}
    run.metrics({name: velocity_errors(each, *cases).mean() for name, each in errors.items()})
    run.headline(*errors)
    groups = spread(list(by_concentration(problem.profiles).items()), MOST_ROWS)
    spans = {level: rate_range(group, problem.material) for level, group in groups}
    run.figure("formula", formula_figure(law, short, spans))
    return short
