"""What a run keeps of a stress fit, beside the classical flow curves."""

from collections.abc import Mapping

import numpy as np

from rheoexp.data.stress_table import StressTable
from rheoexp.learning.method import LEARNED
from rheoexp.problems.flow_curves.classical import FlowCurveFit, levels_of
from rheoexp.problems.flow_curves.training import (
    LABELS,
    Curve,
    FittedCurves,
)
from rheoexp.result import Result, Table


def training_result(fitted: FittedCurves) -> Result:
    table, errors, scores = fitted.table, fitted.errors, fitted.held_out
    metrics = {"stress_misfit": table.count * errors[LEARNED] ** 2}
    metrics |= {f"stress_error/{name}": error for name, error in errors.items()}
    metrics |= {f"held_out_stress_error/{name}": error for name, error in scores.items()}
    return Result(
        metrics,
        ["stress_error/learned", "held_out_stress_error/learned"],
        [*fitted.notes, _summary(table, fitted.fits, errors, scores)],
        _tables(table, fitted.curves, fitted.fits),
        {"flow_curves": fitted.plot},
    )


def _tables(
    table: StressTable, curves: Mapping[str, Curve], fits: Mapping[str, FlowCurveFit]
) -> dict[str, Table]:
    rate, stress = table.units["rate"], table.units["stress"]
    has_level, levels = table.concentration is not None, levels_of(table)
    columns = {"concentration": levels} if has_level else {}
    columns[f"{'shear' if table.shear_rate else 'strain'} rate ({rate.label})"] = table.file_rate(
        table.rate
    )
    columns[f"stress ({stress.label})"] = table.stress / stress.factor
    for name, curve in curves.items():
        columns[f"{name} fit ({stress.label})"] = curve(table.rate, levels) / stress.factor
    rows = [
        (name, fit.formula, level if has_level else "", *constant)
        for name, fit in fits.items()
        for level, *constant in fit.constants()
    ]
    header = ("law", "formula", "concentration", "constant", "value", "unit")
    points = np.column_stack(list(columns.values())).tolist()
    return {"fits.csv": Table(columns, points), "constants.csv": Table(header, rows)}


def _summary(
    table: StressTable,
    fits: Mapping[str, FlowCurveFit],
    errors: dict[str, float],
    scores: Mapping[str, float],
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
