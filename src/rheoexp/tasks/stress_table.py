"""+experiment=train on a stress table: the stress fit, beside the classical flow curves."""

import dataclasses
import warnings

import numpy as np

from rheoexp.data.contents import Data, StressTable
from rheoexp.errors import RheoexpWarning
from rheoexp.figures.flow_curves import Curve, flow_curve_figure
from rheoexp.files import write_csv
from rheoexp.learning.flow_curve_laws import LAWS, FlowCurveFit, fit_flow_curve, levels_of
from rheoexp.learning.stress_fit import condense, fit_network, held_out, select
from rheoexp.reading.account import bullets
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.soundness import UnsoundLawError
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run

LABELS = {"learned": "learned law"} | {name: law.label for name, law in LAWS.items()}
POOR_FIT = 0.3  # RMS error of ln stress


def fit_stress_table(config: Config, run: Run, data: Data) -> None:
    """Every law is fitted twice: without a quarter of the points to score it, and then to all."""
    if (table := data.stress_table) is None:
        raise ValueError("the data has no stress table")
    run.tags({"data.digest": data.digest})
    run.say(bullets(data.notes))
    if len((points := condense(table)).rate) < len(table.rate):
        run.say(f"Fitted to {len(points.rate):,} means of neighbouring rows.")
    tests, scores = held_out(points), {}
    with run.progress("Fitting") as advance:
        law, fits = _fit_all(config, points)
        advance(0.5)
        try:
            if tests.sum() >= 2:
                scores = _errors(
                    _curves(*_fit_all(config, select(points, ~tests))), select(points, tests)
                )
        except UnsoundLawError:
            run.say("No error is held out: without those points, the law was not monotone.")
    origin = {**law.origin, "method": "stress_fit", "data_digest": data.digest}
    run.law(dataclasses.replace(law, origin=origin))
    curves = _curves(law, fits)
    errors = _errors(curves, table)
    run.metrics({"stress_misfit": len(table.rate) * errors["learned"] ** 2})
    run.metrics({f"stress_error/{name}": error for name, error in errors.items()})
    run.metrics({f"held_out_stress_error/{name}": error for name, error in scores.items()})
    run.headline("stress_error/learned", "held_out_stress_error/learned")
    if errors["learned"] > POOR_FIT:
        message = (
            f"the law misses the stresses by a factor of {np.exp(errors['learned']):.2f}: they "
            "scatter, fall as the rate rises, or mix samples that need a concentration column"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    _write_tables(run, table, curves, fits)
    run.say(_summary(table, fits, errors, scores))
    ranking = scores or errors
    best = min(fits, key=lambda name: ranking[name])
    drawn = {LABELS[name]: curves[name] for name in ("learned", best)}
    figure = flow_curve_figure(table, drawn, {LABELS[name]: x for name, x in ranking.items()})
    figure.axes[-1].set_title("On held-out points" if scores else "On the fitted points")
    run.figure("flow_curves", figure)


def _fit_all(config: Config, table: StressTable) -> tuple[Rheology, dict[str, FlowCurveFit]]:
    law = fit_network(table, config.network, config.penalty, config.optimizer, config.seed)
    return law, {name: fit_flow_curve(classical, table) for name, classical in LAWS.items()}


def _curves(law: Rheology, fits: dict[str, FlowCurveFit]) -> dict[str, Curve]:
    def learned(rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
        return np.asarray(2 * rate * np.exp(law.evaluate(rate, concentration)[0]))

    return {"learned": learned, **{name: fit.stress for name, fit in fits.items()}}


def _errors(curves: dict[str, Curve], table: StressTable) -> dict[str, float]:
    ratios = {name: f(table.rate, levels_of(table)) / table.stress for name, f in curves.items()}
    return {name: float(np.sqrt(np.mean(np.log(ratio) ** 2))) for name, ratio in ratios.items()}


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
