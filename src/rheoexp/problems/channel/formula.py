"""The classical law that best mimics a fluid's learned law."""

from dataclasses import replace

import numpy as np

from rheoexp.continuum.channel.fluid import ANY_RATE, stress_of
from rheoexp.data.stress_table import StressTable, Unit
from rheoexp.errors import InputError
from rheoexp.problems.flow_curves.classical import FLUID_LAWS, LAWS, fit_flow_curve
from rheoexp.rheology.fluid_formula import FluidFormula
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.soundness import points_below

WELL_KNOWN = 1.3  # the widest ratio of a band's edges at the rates that are fitted
CLOSE_ENOUGH = 0.005  # of ln stress: a law with fewer constants wins if it is this near the best
UNITS = {"stress": "Pa", "viscosity": "Pa·s", "consistency": "Pa·sⁿ", "time": "s", "": ""}


def fluid_formula(law: Rheology) -> tuple[Rheology, str, float]:
    """The formula as a law, its text, and its RMS error of ln stress where the law is sure."""
    low, high = law.rate_range
    rate = np.geomspace(low or ANY_RATE[0], min(high, ANY_RATE[1]), 60)
    if law.needs_concentration:
        raise InputError(
            "this law in Pa depends on concentration, and no short formula does: its training "
            "run's constants.csv has the classical laws at each concentration"
        )
    if law.posterior is not None:
        lower, upper = law.viscosity_band(rate)
        rate = rate[upper / lower <= max(WELL_KNOWN, np.median(upper / lower))]
    stress = stress_of(law)(2 * rate)
    units = {"rate": Unit("1/s", 1, "1/s"), "stress": Unit("Pa", 1, "Pa")}
    table = StressTable(rate, stress, None, np.full(len(rate), ""), True, units)
    options = []
    for name in FLUID_LAWS:
        rounded = [float(f"{x:.4g}") for x in np.exp(fit_flow_curve(LAWS[name], table).logs[0])]
        origin = {**law.origin, "method": "formula"}
        form, weights = FluidFormula(name, 2e-3 * rate[0]), np.log(rounded)
        short = replace(law, form=form, weights=weights, posterior=None, origin=origin)
        if not points_below(short, -1e-9).size:
            error = float(np.sqrt(np.mean(np.log(stress_of(short)(2 * rate) / stress) ** 2)))
            options.append((short, describe(name, rounded), error))
    least = min(error for *_, error in options)
    return next(option for option in options if option[2] <= least + CLOSE_ENOUGH)


def describe(name: str, values: list[float]) -> str:
    law = LAWS[name]
    lines = [f"{law.label}: {law.formula.format(k='')}, with r the shear rate ∂u/∂y in 1/s"]
    return "\n".join([*lines, *constants_text(name, values)])


def constants_text(name: str, values: list[float]) -> list[str]:
    pairs = zip(LAWS[name].constants.items(), values, strict=True)
    return [f"{symbol} = {x:.4g} {UNITS[kind]}".strip() for (symbol, kind), x in pairs]
