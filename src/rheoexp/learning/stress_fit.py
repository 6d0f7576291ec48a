"""The stress fit of a network to a stress table."""

from dataclasses import replace

import numpy as np

from rheoexp.data.contents import StressTable
from rheoexp.learning.flow_curve_laws import levels_of
from rheoexp.learning.misfits import Monotonicity, Prior, ViscosityMisfit
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import Optimiser
from rheoexp.learning.problem import Penalty
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import describe_data
from rheoexp.rheology.soundness import trained_law

UPDATES = 1200  # at most, however many of them the optimiser counts as an iteration
MOST_POINTS = 3000
REST_BELOW = 5  # viscosity levels off this factor below the lowest rate, so not within the data
HELD_OUT_EVERY = 4
SCATTER = 0.03  # of ln stress, as assumed in weighing a prior against the data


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
