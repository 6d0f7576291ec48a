"""+experiment=train on a stress table: the stress fit, beside the classical flow curves."""

import numpy as np

from rheoexp.data.contents import Data, StressTable
from rheoexp.files import write_csv
from rheoexp.learning.flow_curve_laws import FlowCurveFit, levels_of
from rheoexp.learning.stress_fit import (
    LABELS,
    POOR_FIT,  # noqa: F401 (a released name)
    Curve,
)
from rheoexp.reading.account import bullets
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import choices_of
from rheoexp.tracking.run import Run
from rheoexp.verbs.train import train


def fit_stress_table(config: Config, run: Run, data: Data) -> None:
    run.tags({"data.digest": data.digest})
    run.say(bullets(data.notes))
    with run.progress("Fitting") as advance:
        fitted = train(data, **choices_of(config), progress=advance)
    table, fits, errors, scores = fitted.table, fitted.fits, fitted.errors, fitted.held_out
    for note in fitted.notes:
        run.say(note)
    run.law(fitted.law)
    run.metrics({"stress_misfit": len(table.rate) * errors["learned"] ** 2})
    run.metrics({f"stress_error/{name}": error for name, error in errors.items()})
    run.metrics({f"held_out_stress_error/{name}": error for name, error in scores.items()})
    run.headline("stress_error/learned", "held_out_stress_error/learned")
    _write_tables(run, table, fitted.curves, fits)
    run.say(_summary(table, fits, errors, scores))
    run.figure("flow_curves", fitted.plot())


def _write_tables(
    run: Run, table: StressTable, curves: dict[str, Curve], fits: dict[str, FlowCurveFit]
) -> None:
    rate, stress = table.units["rate"], table.units["stress"]
    has_level, levels = table.concentration is not None, levels_of(table)
    columns = {"concentration": levels} if has_level else {}
    columns[f"{'shear' if table.shear_rate else 'strain'} rate ({rate.label})"] = table.file_rate(
        table.rate
    )
    columns[f"stress ({stress.label})"] = table.stress / stress.factor
    for name, curve in curves.items():
        columns[f"{name} fit ({stress.label})"] = curve(table.rate, levels) / stress.factor
    write_csv(run.folder / "fits.csv", columns, np.column_stack(list(columns.values())).tolist())
    rows = [
        (name, fit.formula, level if has_level else "", *constant)
        for name, fit in fits.items()
        for level, *constant in fit.constants()
    ]
    header = ("law", "formula", "concentration", "constant", "value", "unit")
    write_csv(run.folder / "constants.csv", header, rows)


def _summary(
    table: StressTable,
    fits: dict[str, FlowCurveFit],
    errors: dict[str, float],
    scores: dict[str, float],
) -> str:
    lines = [f"{'RMS error of ln stress':<26}fitted  held out"]
    for name, error in errors.items():
        line = f"{LABELS[name]:<26}{error:<8.3f}" + (
            f"{scores[name]:<10.3f}" if scores else " " * 10
        )
        if name in fits and len(fits[name].levels) == 1:
            constants = (
                f"{s} = {x:.4g} {unit}".strip() for _, s, x, unit in fits[name].constants()
            )
            line += ", ".join(constants)
        lines.append(line.rstrip())
    lines.append(f"constants.csv and fits.csv are in your units, against the {table.rate_name}.")
    if table.concentration is None and len(curves := table.curves()) > 1:
        lines.append(f"The {len(curves)} curves were fitted as one; data.sheet picks one sheet.")
    if table.shear_rate:
        lines.append(
            "In Python the law takes half the shear rate; its exports take the shear rate."
        )
    return "\n".join(lines)
