"""The stress fit of a network to a stress table."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rheoexp.data.contents import MOST_CURVES, StressTable
from rheoexp.display import Shown
from rheoexp.errors import RheoexpWarning
from rheoexp.learning.flow_curve_laws import LAWS, FlowCurveFit, fit_flow_curve, levels_of
from rheoexp.learning.misfits import Monotonicity, Prior, ViscosityMisfit
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import Optimiser
from rheoexp.learning.problem import Penalty
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.provenance import describe_data
from rheoexp.rheology.soundness import UnsoundLawError, trained_law

UPDATES = 1200  # at most, however many of them the optimiser counts as an iteration
MOST_POINTS = 3000
MOST_SECTIONS = 16
REST_BELOW = 5  # viscosity levels off this factor below the lowest rate, so not within the data
HELD_OUT_EVERY = 4
SCATTER = 0.03  # of ln stress, as assumed in weighing a prior against the data
POOR_FIT = 0.3  # RMS error of ln stress
LABELS = {"learned": "learned law"} | {name: law.label for name, law in LAWS.items()}

# Stress in SI, from our rate and the concentration.
Curve = Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False, repr=False)
class FittedCurves(Shown):
    """The learned law and the classical `fits` of a table.

    `held_out` has each one's RMS error of ln stress on points that a second fit left out.
    """

    law: Rheology
    fits: Mapping[str, FlowCurveFit]
    table: StressTable
    held_out: Mapping[str, float]
    notes: Sequence[str] = ()

    @property
    def curves(self) -> dict[str, Curve]:
        def learned(rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
            return np.asarray(2 * rate * np.exp(self.law.evaluate(rate, concentration)[0]))

        return {"learned": learned, **{name: fit.stress for name, fit in self.fits.items()}}

    @property
    def errors(self) -> dict[str, float]:
        """Each law's RMS error of ln stress on the table."""
        rate, level, stress = self.table.rate, levels_of(self.table), self.table.stress
        ratios = {name: curve(rate, level) / stress for name, curve in self.curves.items()}
        return {name: float(np.sqrt(np.mean(np.log(x) ** 2))) for name, x in ratios.items()}

    def summary(self) -> str:
        return f"{self.law.summary()}, error of ln stress {self.errors['learned']:.2g}"


def fit_curves(
    table: StressTable,
    form: Form,
    penalty: Penalty,
    optimiser: Optimiser,
    seed: int,
    progress: Callable[[float], None],
) -> FittedCurves:
    """Every law is fitted twice: to all points, and without a quarter of them to score it."""

    def fit(seen: StressTable, scored: StressTable) -> FittedCurves:
        law = fit_network(seen, form, penalty, optimiser, seed)
        fits = {name: fit_flow_curve(classical, seen) for name, classical in LAWS.items()}
        return FittedCurves(law, fits, scored, {})

    points, notes, scores = condense(table), [], {}
    if len(points.rate) < len(table.rate):
        notes.append(f"Fitted to {len(points.rate):,} means of neighbouring rows.")
    fitted = fit(points, table)
    progress(0.5)
    try:
        if (tests := held_out(points)).sum() >= 2:
            scores = fit(select(points, ~tests), select(points, tests)).errors
    except UnsoundLawError:
        notes.append("No error is held out: without those points, the law was not monotone.")
    if (error := fitted.errors["learned"]) > POOR_FIT:
        message = (
            f"the law misses the stresses by a factor of {np.exp(error):.2f}: they "
            "scatter, fall as the rate rises, or mix samples that need a concentration column"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    return replace(fitted, held_out=scores, notes=notes)


def sections_for(table: StressTable) -> int:
    """Of a monotone network: so many that each sample's curve can lie where it does.

    A few samples are never evenly spaced in stress, as each one's concentration is a little off.
    """
    levels = np.unique(levels_of(table))
    if not 2 < len(levels) <= MOST_CURVES:
        return MonotoneNetwork.sections
    return min(round(np.ptp(levels) / np.diff(levels).min()), MOST_SECTIONS)


def fit_network(
    table: StressTable, form: Form, penalty: Penalty, optimiser: Optimiser, seed: int
) -> Rheology:
    """Minimise Σ (ln τ − ln 2 ψ rate)², with the paper's penalties of the stress step.

    A form that is monotone by itself gets its prior in their place.
    """
    level, log_viscosity = levels_of(table), np.log(table.viscosity)
    rates = (float(table.rate.min()), float(table.rate.max()))
    levels = (float(level.min()), float(level.max()))
    reach = (rates[0] / REST_BELOW, rates[1])
    form = form.scaled(reach, levels, float(np.exp(log_viscosity.mean())))
    misfit = ViscosityMisfit(form, table.rate, level, log_viscosity)
    if form.monotone:
        objective = Objective([(1, misfit), (SCATTER**2, Prior(form))])
    else:
        monotone = Monotonicity(form, reach, levels)
        objective = Objective([(1, misfit), (penalty.alpha1, monotone)], penalty.alpha2)
    weights = form.initial_weights(np.random.default_rng(seed))
    weights = optimiser.minimise(objective, weights, max(1, UPDATES // optimiser.updates))
    origin = describe_data(table.units["stress"].si == "Pa", table.shear_rate)
    law = trained_law(form, weights, rates, levels, origin)
    return law if table.concentration is not None else replace(law, concentration_range=(0.0, 1.0))


def select(table: StressTable, index: np.ndarray) -> StressTable:
    level = None if table.concentration is None else table.concentration[index]
    rate, stress, case = table.rate[index], table.stress[index], table.case[index]
    return replace(table, rate=rate, stress=stress, case=case, concentration=level)


def condense(table: StressTable) -> StressTable:
    """At most `MOST_POINTS`: geometric means of runs of neighbours in rate."""
    if len(table.rate) <= MOST_POINTS:
        return table
    level = levels_of(table)
    distinct, group = np.unique(level, return_inverse=True)
    if len(distinct) > 50:
        group = ((level - distinct[0]) / np.ptp(distinct) * 49.999).astype(int)
    log_rate, bins = np.log(table.rate), MOST_POINTS // (group.max() + 1)
    column = ((log_rate - log_rate.min()) / np.ptp(log_rate) * (bins - 1e-6)).astype(int)
    _, first, cell, count = np.unique(group * bins + column, True, True, True)
    rate, stress, mean_level = (
        np.bincount(cell, values) / count for values in (log_rate, np.log(table.stress), level)
    )
    return replace(
        select(table, first),
        rate=np.exp(rate),
        stress=np.exp(stress),
        concentration=None if table.concentration is None else np.round(mean_level, 10),
    )


def held_out(table: StressTable) -> np.ndarray:
    """Every fourth rate of each curve, but never its ends. Rates within 1% go together."""
    chosen = np.zeros(len(table.rate), bool)
    groups = [np.arange(len(chosen))] if table.concentration is None else table.curves().values()
    for points in groups:
        points = points[np.argsort(table.rate[points])]
        log_rate = np.log(table.rate[points])
        apart = min(0.01, np.ptp(log_rate) / (2 * len(points)))
        rank = np.append(0, np.cumsum(np.diff(log_rate) > apart))
        chosen[points] = (rank % HELD_OUT_EVERY == 2) & (rank < rank[-1])
    return chosen
