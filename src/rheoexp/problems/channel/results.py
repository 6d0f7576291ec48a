"""What a run keeps of a training in a channel, and of the short formula of a fluid's law."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.figures.comparison import laws_figure
from rheoexp.figures.laws import rates_of
from rheoexp.files import write_text
from rheoexp.learning.cross_validation import Fold, errors_by_case
from rheoexp.learning.method import LEARNED, of_law
from rheoexp.problems.channel.figures import left_out_figure
from rheoexp.problems.channel.formula import UNITS, constants_text, fluid_formula
from rheoexp.problems.channel.training import ChannelTrained
from rheoexp.problems.flow_curves.classical import LAWS
from rheoexp.problems.flow_curves.training import LABELS
from rheoexp.result import Result, Table
from rheoexp.rheology.law import Rheology


def training_result(trained: ChannelTrained) -> Result:
    metrics = {of_law("velocity_error", law): x.mean() for law, x in trained.errors.items()}
    metrics["velocity_error/max"] = trained.errors[LEARNED].max()
    deviations = trained.doubts._asdict()
    metrics |= {f"deviation/{name}": x for name, x in deviations.items()}
    metrics["seconds/training"] = trained.seconds
    headline = ["velocity_error", f"velocity_error/{trained.start}", "seconds/training"]
    for name, spread in trained.spreads.items():
        value = getattr(trained.channel, name)
        fitted = {f"channel/{name}": value, f"channel/{name}_error": spread}
        metrics |= fitted
        headline += fitted
    return Result(
        metrics,
        headline,
        [*trained.notes, _summary(trained)],
        _tables(trained),
        {"rheology": trained.law.plot, "channel": trained.plot},
        former_metrics={f"doubt/{name}": x for name, x in deviations.items()},
    )


def _summary(trained: ChannelTrained) -> str:
    lines = [f"{'Velocity error':<18}% of the centre speed"]
    for name, errors in trained.errors.items():
        values = list(trained.fits[name].constants.values())
        constants = ", ".join(constants_text(name, values)) if values else ""
        lines.append(f"{LABELS[name]:<18}{100 * errors.mean():<7.2f}{constants}".rstrip())
    lines.append("viscosity.csv and constants.csv are in SI, against the shear rate ∂u/∂y.")
    lines.append("In Python the law takes half the shear rate; its exports take the shear rate.")
    return "\n".join(lines)


def _tables(trained: ChannelTrained) -> dict[str, Table]:
    law, rate = trained.law, rates_of(trained.law)
    columns = {"shear rate (1/s)": 2 * rate, "stress (Pa)": law.stress(rate)}
    columns["viscosity (Pa s)"] = law.viscosity(rate)
    if law.posterior is not None:
        columns["low (Pa s)"], columns["high (Pa s)"] = law.viscosity_band(rate)
    classical = {name: fit for name, fit in trained.fits.items() if name in LAWS}
    columns |= {f"{name} (Pa s)": f.stress(2 * rate) / (2 * rate) for name, f in classical.items()}
    rows = [
        (name, LAWS[name].formula.format(k=""), symbol, value, UNITS[LAWS[name].constants[symbol]])
        for name, fit in classical.items()
        for symbol, value in fit.constants.items()
    ]
    return {
        "viscosity.csv": Table(columns, np.transpose(list(columns.values())).tolist()),
        "constants.csv": Table(("law", "formula", "constant", "value", "unit"), rows),
    }


def left_out_result(folds: Sequence[Fold], flows: ChannelFlows) -> Result:
    errors, names = errors_by_case(folds), [case.name for case in flows.cases]
    return Result(
        {f"cv/case_{k}/velocity_error": x for k, x in enumerate(errors[LEARNED])},
        tables={
            "left_out.csv": Table(["case", *errors], zip(names, *errors.values(), strict=True))
        },
        figures={"left_out": partial(left_out_figure, errors)},
    )


def formula_result(law: Rheology) -> tuple[Rheology, Result]:
    short, text, error = fluid_formula(law)
    return short, Result(
        {"formula/stress_error": error},
        ["formula/stress_error"],
        [text],
        figures={"formula": partial(laws_figure, {"learned law": law, "formula": short})},
        files={"formula.txt": partial(write_text, text=text + "\n")},
    )
