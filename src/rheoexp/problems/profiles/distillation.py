"""One ψ(rate, A) fitted to samples of a law for each concentration. It sees no data."""

from collections.abc import Mapping

import numpy as np

from rheoexp.learning.misfits import LEAST_EXPONENT, Monotonicity, ViscosityMisfit
from rheoexp.learning.objective import Objective, Term
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.soundness import points_below, trained_law

SAMPLES = 48  # rates at each concentration
# Samples beyond a law's own rates, and between concentrations, only keep the network tame there.
GUIDE_EMPHASIS = 0.2
L1_WEIGHT = 3e-3
FIRST_WALL = 1e4  # the weight of monotonicity


def distil(
    laws: Mapping[float, Rheology], form: Form, iterations: int, random: np.random.Generator
) -> Rheology:
    """Least squares in ln ψ. `laws` is in ascending order of concentration."""
    from scipy.interpolate import PchipInterpolator

    ranges = np.array([law.rate_range for law in laws.values()])
    rates = (float(ranges.min()), float(ranges.max()))
    levels = np.array(list(laws))
    span = (float(levels[0]), float(levels[-1]))
    rate = np.geomspace(rates[0] / 2, rates[1], SAMPLES)
    values = np.array([law.evaluate(rate, level)[0] for level, law in laws.items()])
    own = (rate >= ranges[:, :1]) & (rate <= 1.001 * ranges[:, 1:])
    between = (levels[:-1] + np.diff(levels) * np.array([[1], [2]]) / 3).ravel()
    guides = PchipInterpolator(levels, values)(between)

    form = form.scaled(rates, span, float(np.exp(values.mean())))
    emphasis = np.where(np.vstack([own, np.zeros(guides.shape, bool)]), 1, GUIDE_EMPHASIS)
    concentration = np.append(levels, between)[:, None]
    misfit = ViscosityMisfit(form, rate, concentration, np.vstack([values, guides]), emphasis)
    monotone = Monotonicity(form, rates, span)
    objective = Objective([(1, misfit), (FIRST_WALL, monotone)], L1_WEIGHT)
    weights = LevenbergMarquardt().minimise(objective, form.initial_weights(random), iterations)
    return made_sound(Rheology(form, weights, rates, span), misfit)


def made_sound(law: Rheology, misfit: Term) -> Rheology:
    """The law, checked, after any dips in stress between the points of Q are pushed out of it.

    Gauss-Newton cannot slide along a wall that it has not yet hit, so the wall hardens in stages.
    """
    ranges = law.rate_range, law.concentration_range
    monotone = Monotonicity(law.form, *ranges)
    for stage in range(1, 9):
        if not points_below(law, LEAST_EXPONENT / 4).size:
            break
        near = points_below(law, 3 * LEAST_EXPONENT)
        monotone.include(near[:, :: 1 + near.shape[1] // 1500])
        objective = Objective([(1, misfit), (FIRST_WALL * 4**stage, monotone)], L1_WEIGHT)
        law = law.with_weights(LevenbergMarquardt().minimise(objective, law.weights, 15))
    return trained_law(law.form, law.weights, *ranges)
