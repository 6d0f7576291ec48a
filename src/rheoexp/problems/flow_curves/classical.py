"""The classical flow curves, fitted to a stress table in the convention and units of its file.

Constants are positive, so their logarithms are fitted, to the logarithm of stress. Each
concentration gets constants of its own; where there are many, their logarithms are linear in it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rheoexp.data.stress_table import MOST_CURVES, StressTable

LEAST_POINTS = 6  # of a concentration that gets constants of its own


class FlowCurveLaw(NamedTuple):
    """`stress` takes the rate and then the `constants`, which are given with their dimensions.

    `start` guesses them from the rates and stresses at the data's low end, middle and high end.
    """

    label: str
    formula: str
    constants: dict[str, str]
    stress: Callable[..., np.ndarray]
    start: Callable[[np.ndarray, np.ndarray], list[float]]


# In a formula, r is the file's rate, and k is 1 for a shear rate and 2 for a strain rate.
LAWS = {
    "newtonian": FlowCurveLaw(
        "Newtonian",
        "τ = {k}η r",
        {"η": "viscosity"},
        lambda r, eta: eta * r,
        lambda r, s: [s[1] / r[1]],
    ),
    "power_law": FlowCurveLaw(
        "power law",
        "τ = K rⁿ",
        {"K": "consistency", "n": ""},
        lambda r, k, n: k * r**n,
        lambda r, s: [s[1] / r[1] ** 0.5, 0.5],
    ),
    "bingham": FlowCurveLaw(
        "Bingham",
        "τ = τy + {k}η r",
        {"τy": "stress", "η": "viscosity"},
        lambda r, floor, eta: floor + eta * r,
        lambda r, s: [s[0] / 2, s[2] / r[2]],
    ),
    "herschel_bulkley": FlowCurveLaw(
        "Herschel-Bulkley",
        "τ = τy + K rⁿ",
        {"τy": "stress", "K": "consistency", "n": ""},
        lambda r, floor, k, n: floor + k * r**n,
        lambda r, s: [s[0] / 2, s[2] / r[2] ** 0.5, 0.5],
    ),
    "carreau": FlowCurveLaw(
        "Carreau",
        "τ = {k}r (η∞ + (η0 − η∞) (1 + (λ r)²)^((n − 1) / 2))",
        {"η0": "viscosity", "η∞": "viscosity", "λ": "time", "n": ""},
        lambda r, rest, end, time, n: r * (end + (rest - end) * np.hypot(1, time * r) ** (n - 1)),
        lambda r, s: [s[0] / r[0], min(s[0] / r[0], s[2] / r[2]) / 10, (r[0] * r[1]) ** -0.5, 0.5],
    ),
    "cross": FlowCurveLaw(
        "Cross",
        "τ = {k}r (η∞ + (η0 − η∞) / (1 + (λ r)^m))",
        {"η0": "viscosity", "η∞": "viscosity", "λ": "time", "m": ""},
        lambda r, rest, end, time, m: r * (end + (rest - end) / (1 + (time * r) ** m)),
        lambda r, s: [s[0] / r[0], min(s[0] / r[0], s[2] / r[2]) / 10, (r[0] * r[1]) ** -0.5, 0.6],
    ),
    "viscous_plastic": FlowCurveLaw(
        "viscous-plastic (Hibler)",
        "τ = τy r / √(r² + r0²)",
        {"τy": "stress", "r0": "rate"},
        lambda r, top, onset: top * r / np.hypot(r, onset),
        lambda r, s: [s[2], r[1]],
    ),
}
# Those that can carry any pressure through a channel.
FLUID_LAWS = tuple(name for name in LAWS if name != "viscous_plastic")


@dataclass(frozen=True, eq=False)
class FlowCurveFit:
    """`logs` has a row of the constants' logarithms, in file units, at each of `levels`."""

    law: FlowCurveLaw
    table: StressTable
    levels: np.ndarray
    logs: np.ndarray

    def stress(self, rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
        """In SI, at our rates."""
        constants = [np.exp(np.interp(concentration, self.levels, log)) for log in self.logs.T]
        stress = self.law.stress(self.table.file_rate(rate), *constants)
        return np.asarray(stress * self.table.units["stress"].factor)

    @property
    def formula(self) -> str:
        return self.law.formula.format(k="" if self.table.shear_rate else "2 ")

    def constants(self) -> list[tuple[float, str, float, str]]:
        """Concentration, symbol, value and unit."""
        units = self.table.units
        rate, stress, viscosity = (units[name] for name in ("rate", "stress", "viscosity"))
        to_viscosity = stress.factor / (rate.factor * viscosity.factor)
        scales = {
            "viscosity": (to_viscosity / (1 if self.table.shear_rate else 2), viscosity.label),
            "consistency": (1, f"{stress.label} / ({rate.label})ⁿ"),
            "stress": (1, stress.label),
            "rate": (1, rate.label),
            "time": (1 / rate.factor, "s"),
            "": (1, ""),
        }
        return [
            (float(level), symbol, float(np.exp(log) * scales[kind][0]), scales[kind][1])
            for level, logs in zip(self.levels, self.logs, strict=True)
            for (symbol, kind), log in zip(self.law.constants.items(), logs, strict=True)
        ]


def levels_of(table: StressTable) -> np.ndarray:
    """Each point's concentration, which is 1 where the table has none."""
    return np.ones(len(table.rate)) if table.concentration is None else table.concentration


def fit_flow_curve(law: FlowCurveLaw, table: StressTable) -> FlowCurveFit:
    rate, stress = table.file_rate(table.rate), table.stress / table.units["stress"].factor
    level = levels_of(table)
    levels, counts = np.unique(level, return_counts=True)
    if len(levels) == 1 or (len(levels) <= MOST_CURVES and counts.min() >= LEAST_POINTS):
        groups = [level == value for value in levels]
        logs = [_fit(law, rate[at], stress[at], np.ones((1, at.sum())))[0] for at in groups]
        return FlowCurveFit(law, table, levels, np.array(logs))
    share = (level - levels[0]) / (levels[-1] - levels[0])
    ends = _fit(law, rate, stress, np.array([1 - share, share]))
    return FlowCurveFit(law, table, levels[[0, -1]], ends)


def _fit(law: FlowCurveLaw, rate: np.ndarray, stress: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """The logarithms of the constants, with a row for each row of `basis`."""
    from scipy.optimize import least_squares  # slow to import, and other data needs none

    marks = np.argsort(rate)[[0, len(rate) // 2, -1]]
    start = np.tile(np.log(law.start(rate[marks], stress[marks])), len(basis))

    def residuals(change: np.ndarray) -> np.ndarray:
        constants = np.exp((start + change).reshape(len(basis), -1).T @ basis)
        with np.errstate(all="ignore"):
            misses = np.log(law.stress(rate, *constants) / stress)
        # The slight pull to the start keeps a constant finite when the data does not feel it.
        return np.append(np.nan_to_num(misses, nan=1e3, posinf=1e3, neginf=-1e3), 1e-5 * change)

    change = least_squares(residuals, np.zeros_like(start), max_nfev=300).x
    return np.asarray(start + change).reshape(len(basis), -1)
