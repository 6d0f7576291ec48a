"""A law turned round: the shear rate ∂u/∂y that a stress in Pa gives."""

from collections.abc import Callable
from typing import Self

import numpy as np

from rheoexp.errors import SolveError
from rheoexp.rheology.law import Rheology

STEP = 0.025  # in ln rate; interpolating then errs by under 1e-4
BEYOND = 1e3  # how far past a law's rates it is tabulated
ANY_RATE = (1e-6, 1e6)  # 1/s, for a law that has no range
FASTEST = 200.0  # ln rate at which a stress that the fluid cannot carry is cut off


def shear_rates(low: float, high: float) -> np.ndarray:
    """At which to tabulate a fluid that is known between these shear rates."""
    low, high = low or ANY_RATE[0], high if np.isfinite(high) else ANY_RATE[1]
    return np.exp(np.arange(np.log(low / BEYOND), np.log(high * BEYOND), STEP))


def stress_of(
    law: Rheology, concentration: float | None = None
) -> Callable[[np.ndarray], np.ndarray]:
    """The law's stress as a function of the shear rate, which is twice our rate."""
    level = law.concentration_range[1] if concentration is None else concentration
    return lambda rate: rate * np.exp(law.evaluate(rate / 2, level)[0])


class Fluid:
    """Power laws between tabulated points; the last carries on, and below all it is Newtonian.

    So a paste creeps at under the table's lowest rate until it yields, and a plug needs no care.
    """

    def __init__(self, rate: np.ndarray, stress: np.ndarray) -> None:
        with np.errstate(all="ignore"):
            log_rate, log_stress = np.log(rate), np.log(stress)
        if not np.isfinite(log_stress).all() or np.diff(log_stress).min() < -1e-12:
            raise SolveError("the law's stress must be positive and rise with the shear rate")
        log_stress = np.maximum.accumulate(log_stress) + 1e-8 * (log_rate - log_rate[0])
        self.edges = log_stress[:-1]
        self.log_stress = np.append(log_stress[0], self.edges)
        self.log_rate = np.append(log_rate[0], log_rate[:-1])
        self.power = np.append(1.0, np.diff(log_rate) / np.diff(log_stress))

    @classmethod
    def of(cls, law: Rheology, concentration: float | None = None) -> Self:
        rate = shear_rates(*(2 * bound for bound in law.rate_range))
        return cls(rate, stress_of(law, concentration)(rate))

    def _find(self, stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        log_stress = np.log(stress)
        piece = np.searchsorted(self.edges, log_stress)
        log_rate = self.log_rate[piece] + self.power[piece] * (log_stress - self.log_stress[piece])
        return np.exp(np.minimum(log_rate, FASTEST)), piece

    def rate(self, stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The shear rate at stresses > 0, and ∂ln rate/∂ln stress."""
        rate, piece = self._find(stress)
        return rate, self.power[piece]

    def potential(self, stress: np.ndarray) -> np.ndarray:
        """∫ rate d(stress), from rest."""
        rate, piece = self._find(stress)
        work = np.exp(self.log_rate + self.log_stress)
        gains = np.diff(work) / (1 + self.power[:-1])
        reached = work[0] / 2 + np.append(0, np.cumsum(gains))
        above = reached[piece] + (rate * stress - work[piece]) / (1 + self.power[piece])
        return np.where(piece == 0, rate * stress / 2, above)
