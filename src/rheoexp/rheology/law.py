"""A law: shear stress τ = 2 ψ(|rate|, A) rate, with rate = ½ ∂u/∂y."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from rheoexp.display import span
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.rheology.base import Law
from rheoexp.rheology.form import Array, Form, Weights
from rheoexp.rheology.posterior import Posterior, half_width

UNITS = {"rate": "1/s, half of du/dy", "viscosity": "N s/m", "stress": "N/m"}
BULK_UNITS = {**UNITS, "viscosity": "Pa s", "stress": "Pa"}

# Below its rates and beyond its concentrations a law follows a rule, which no weight can vary.
# These are the standard deviations that are assumed for the rule's slopes.
REST_SLOPE_DEVIATION = 0.5  # of ∂ln ψ/∂ln rate, for up to three decades
TREND_DEVIATION = 20.0  # of ∂ln ψ/∂A
WIDEST_BAND = 6 * np.log(10)  # either side: six decades already say that nothing is known


class RangeWarning(RheoexpWarning):
    """A law was used outside the range on which it was trained."""


@dataclass(frozen=True, eq=False, repr=False)
class Rheology(Law):
    """A shear law: of sea ice, with stress in N/m, or of a `fluid`, with stress in Pa.

    With a `concentration_trend`, a law beyond its concentrations keeps the shape that it has at
    the nearest one, and ln ψ changes by the trend per unit of A. Without, the form carries on.
    """

    drawn_by: ClassVar[str] = "rheoexp.figures.laws:curves_figure"
    exported_by: ClassVar[str] = "rheoexp.rheology.export.shear.export:ShearExport"

    form: Form
    concentration_trend: float | None = None
    origin: Mapping[str, Any] = field(default_factory=dict)
    posterior: Posterior | None = None
    fluid: bool = False

    def __post_init__(self) -> None:
        stated = self.origin.get("units")  # as files of version 1 say it, and so their programs
        if isinstance(stated, dict) and stated.get("stress") == BULK_UNITS["stress"]:
            object.__setattr__(self, "fluid", True)

    @property
    def units(self) -> dict[str, str]:
        return BULK_UNITS if self.fluid else UNITS

    def summary(self) -> str:
        levels = f", A {span(*self.concentration_range)}" * (self.concentration_range != (0, 1))
        bars = ", with error bars" * (self.posterior is not None)
        return f"{self.form.kind}, strain rates {span(*self.rate_range)} 1/s{levels}{bars}"

    def viscosity(self, rate: ArrayLike, concentration: ArrayLike | None = None) -> np.ndarray:
        """ψ in N·s/m, or in Pa·s for a fluid. A law of one concentration, or none, needs none."""
        return np.exp(self._checked(rate, concentration)[0])

    def stress(self, rate: ArrayLike, concentration: ArrayLike | None = None) -> np.ndarray:
        """τ in N/m, with the sign of the rate."""
        return 2 * np.exp(self._checked(rate, concentration)[0]) * np.asarray(rate, float)

    def stress_derivative(
        self, rate: ArrayLike, concentration: ArrayLike | None = None
    ) -> np.ndarray:
        """∂τ/∂rate in N·s/m."""
        log_viscosity, slope = self._checked(rate, concentration)
        return 2 * np.exp(log_viscosity) * (1 + slope)

    def viscosity_band(
        self, rate: ArrayLike, concentration: ArrayLike | None = None, level: float = 0.9
    ) -> tuple[np.ndarray, np.ndarray]:
        """The lower and upper ψ between which the truth lies with probability `level`."""
        if self.posterior is None:
            raise InputError("this law has no error bars: train it with uncertainty=laplace")
        rates, fractions = np.abs(np.asarray(rate, float)), self._fractions(concentration)
        deviations = self.posterior.deviations(
            lambda weights: self.with_weights(weights).evaluate(rates, fractions)[0], self.weights
        )
        slowest = self.rate_range[0] or 1e-300
        below = np.log(slowest / np.clip(rates, slowest / 1e3, slowest))
        beyond = fractions - np.clip(fractions, *self.concentration_range)
        variance = (REST_SLOPE_DEVIATION * below) ** 2 + (TREND_DEVIATION * beyond) ** 2
        reach = half_width(level) * np.sqrt((deviations**2).sum(axis=0) + variance)
        reach = np.minimum(reach, WIDEST_BAND)
        centre = self.evaluate(rates, fractions)[0]
        return np.exp(centre - reach), np.exp(centre + reach)

    def with_weights(self, weights: np.ndarray) -> "Rheology":
        return replace(self, weights=weights)

    def evaluate(self, rate: ArrayLike, concentration: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """ln ψ and ∂ln ψ/∂ln rate, with no warning. This is all that a solver asks of a law."""
        rates, fractions = np.abs(np.asarray(rate, float)), np.asarray(concentration, float)
        value, slope = self.formula(self.named_weights, rates, fractions, np)
        shape = np.broadcast(rates, fractions).shape
        if value.shape == slope.shape == shape:
            return value, slope
        return value + np.zeros(shape), slope + np.zeros(shape)  # the form ignores an argument

    def formula(
        self, weights: Weights, rate: Array, concentration: Array, xp: Any
    ) -> tuple[Array, Array]:
        """`evaluate` in any namespace, for rates ≥ 0. See `Form`."""
        if self.concentration_trend is None:
            return self.form.evaluate(weights, rate, concentration, xp)
        inside = xp.clip(concentration, *self.concentration_range)
        log_viscosity, slope = self.form.evaluate(weights, rate, inside, xp)
        return log_viscosity + self.concentration_trend * (concentration - inside), slope

    def warn_outside(self, rate: ArrayLike, concentration: ArrayLike, stacklevel: int = 2) -> None:
        """Warn if any rate or concentration is one that the law was not trained on."""
        rates = np.abs(np.asarray(rate, float))
        for name, values, (low, high) in (
            ("rates", rates[rates > 0], self.rate_range),
            ("concentrations", np.asarray(concentration, float), self.concentration_range),
        ):
            if ((values < low * (1 - 1e-6)) | (values > high * (1 + 1e-6))).any():
                message = (
                    f"the law is extrapolated: it was trained on {name} {low:.3g} to {high:.3g}"
                )
                warnings.warn(message, RangeWarning, stacklevel=stacklevel)

    @cached_property
    def needs_concentration(self) -> bool:
        """False if the law is the same at all concentrations in its range."""
        low, high = self.rate_range
        rate = np.geomspace(low or 1e-8, min(high, 1e6), 5)
        levels = np.linspace(*self.concentration_range, 3)[:, None]
        return bool(np.ptp(self.evaluate(rate, levels)[0], axis=0).max() > 1e-12)

    def _fractions(self, concentration: ArrayLike | None) -> np.ndarray:
        if concentration is None and self.needs_concentration:
            raise InputError("this law depends on the concentration: give one, such as 0.9")
        return np.asarray(
            self.concentration_range[1] if concentration is None else concentration, float
        )

    def _checked(
        self, rate: ArrayLike, concentration: ArrayLike | None
    ) -> tuple[np.ndarray, np.ndarray]:
        fractions = self._fractions(concentration)
        if (wrong := fractions[(fractions < 0) | (fractions > 1 + 1e-6)]).size:
            raise InputError(f"concentration {wrong[0]:g} is not a fraction from 0 to 1")
        self.warn_outside(rate, fractions, stacklevel=4)
        return self.evaluate(rate, fractions)
