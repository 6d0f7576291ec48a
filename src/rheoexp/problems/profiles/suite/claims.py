"""The claims of arXiv:2509.16426, each judged by a stated rule from a validation's numbers."""

from collections.abc import Callable
from functools import partial

import numpy as np

from rheoexp.data.profiles import by_concentration
from rheoexp.learning.method import LEARNED
from rheoexp.problems.profiles.suite.outcomes import Validation
from rheoexp.validation.verdicts import Verdict, percent

LEAST_SLOPE = 0.05  # a smaller |∂ln ψ/∂ln rate| counts as Newtonian
LEAST_DECADES = 2.0
MOST_SCATTER = 0.01
MOST_ERROR = 0.05


Finding = tuple[bool | None, float, str]


def viscosity_fits(
    validation: Validation, slowest: float = 0.1
) -> dict[float, tuple[float, float]]:
    """At each training concentration, the slope of ln ψ against ln rate, and the median rate.

    The slope is that of a straight line through the law at the data's rates, of which the
    `slowest` share is left out: beside the hat's corners a rate is mostly noise.
    """
    fits = {}
    for level, profiles in by_concentration(validation.training).items():
        rates = np.abs(np.concatenate([profile.strain_rate() for profile in profiles]))
        rates = rates[(rates > 0) & (rates >= np.quantile(rates, slowest))]
        if len(rates) > 1 and rates.max() > 1.01 * rates.min():
            slope = np.polyfit(np.log(rates), validation.law.evaluate(rates, level)[0], 1)[0]
            fits[level] = float(slope), float(np.median(rates))
    return fits


def _slope(sign: int, low: float, high: float, validation: Validation) -> Finding:
    fits = viscosity_fits(validation).items()
    slopes = {level: slope for level, (slope, _) in fits if low - 1e-6 <= level <= high + 1e-6}
    if not slopes:
        return None, np.nan, "the training data has no such concentration"
    worst = sign * min(sign * slope for slope in slopes.values())
    listed = ", ".join(f"{slope:+.2f} at A = {a:g}" for a, slope in list(slopes.items())[:12])
    fast = viscosity_fits(validation, 0.75)
    quarter = ", ".join(f"{fast[a][0]:+.2f}" for a in list(slopes)[:12] if a in fast)
    evidence = f"slope {listed}" + f"; over the fastest quarter alone, {quarter}" * bool(quarter)
    return sign * worst >= LEAST_SLOPE, worst, evidence


def _rise(validation: Validation) -> Finding:
    fits = viscosity_fits(validation)
    if len(fits) < 2:
        return None, np.nan, "the training data has fewer than two concentrations"
    rate, levels = np.median([rate for _, rate in fits.values()]), list(fits)
    decades = validation.law.evaluate(rate, levels)[0] / np.log(10)
    rise, steadily = decades[-1] - decades[0], bool((np.diff(decades) > 0).all())
    evidence = f"{rise:.1f} decades from A = {levels[0]:g} to {levels[-1]:g}, at {rate:.1e} 1/s"
    return steadily and rise >= LEAST_DECADES, rise, evidence + ", not steadily" * (not steadily)


def _velocity_step(validation: Validation) -> Finding:
    try:
        steps = validation.law.origin["steps"]
        gains = {
            float(level): scores["velocity_error"] / steps["velocity"][level]["velocity_error"]
            for level, scores in steps["stress"].items()
        }
    except (KeyError, TypeError, ValueError, AttributeError, ZeroDivisionError):
        gains = {}
    if len(gains) < 2:
        return None, np.nan, "the law has no record of both steps at two or more concentrations"
    most = max(gains, key=gains.__getitem__)
    listed = ", ".join(f"{gain:.1f} at A = {a:g}" for a, gain in list(gains.items())[:12])
    return most < np.median(list(gains)), most, f"it divides the error by {listed}"


def _independence(validation: Validation) -> Finding:
    scatter = validation.noise_floor
    runs = len(validation.seeds.profiles)
    return scatter <= MOST_SCATTER, scatter, f"{percent(scatter)} between {runs} floe fields"


def _generalises(test: str, validation: Validation) -> Finding:
    if test not in validation.outcomes:
        return None, np.nan, f"the {test} test was not run"
    outcome = validation.outcomes[test]
    errors, drift = outcome.errors(LEARNED), outcome.errors("free_drift")
    cases = zip(errors, drift, outcome.reference.profiles, strict=True)
    listed = "; ".join(
        f"{percent(error)} against {percent(other)} at A = {case.concentration:g}"
        for error, other, case in cases
    )
    return (
        bool((errors < np.minimum(drift, MOST_ERROR)).all()),
        errors.max(),
        f"law against free drift: {listed}",
    )


_SLOPE = "The slope of ln ψ against ln rate, over the training data's rates, is"
_ERROR = f"In each case the error is under {MOST_ERROR:.0%} of the speed, and under free drift's."
CLAIMS: dict[str, tuple[str, str, Callable[[Validation], Finding]]] = {
    "thickening": (
        "The ice thickens with shear for A ≤ 0.9",
        f"{_SLOPE} +{LEAST_SLOPE} or more at each such concentration. The shipped runs last equal "
        "times, so the slow ones are not steady. At equal travel, about a third of the floes' "
        "slope at A = 0.9 is left, and all of it in looser ice.",
        partial(_slope, +1, 0.0, 0.9),
    ),
    "thinning": (
        "It thins at A = 0.95",
        f"{_SLOPE} −{LEAST_SLOPE} or less.",
        partial(_slope, -1, 0.95, 0.95),
    ),
    "viscosity_rise": (
        "Viscosity rises by orders of magnitude with concentration",
        f"At the data's median rate it rises at each step, and by {LEAST_DECADES:g} or more "
        "decades in all.",
        _rise,
    ),
    "velocity_step": (
        "The velocity step matters most at low concentration",
        "It cuts the training velocity error most in the lower half of the concentrations.",
        _velocity_step,
    ),
    "floe_field": (
        "The steady flow does not depend on the floe field",
        f"The scatter between floe fields is {MOST_SCATTER:.0%} of the current's peak or less.",
        _independence,
    ),
    "wind": ("The law generalises to wind", _ERROR, partial(_generalises, "wind")),
    "time": ("It generalises to unsteady flow", _ERROR, partial(_generalises, "unsteady")),
    "two_dimensions": ("It generalises to 2D flow", _ERROR, partial(_generalises, "flow_2d")),
}


def judge_claims(validation: Validation) -> list[Verdict]:
    verdicts = []
    for name, (statement, rule, find) in CLAIMS.items():
        holds, value, evidence = find(validation)
        holds = None if holds is None else bool(holds)
        verdicts.append(Verdict(name, statement, rule, holds, float(value), evidence))
    return verdicts
