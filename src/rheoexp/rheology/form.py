"""The shape of a law, apart from its weights.

A form writes its formula once, over a namespace `xp`: NumPy to evaluate it, torch to
differentiate it, or any other that traces it into code. So a formula keeps to arithmetic,
indexing, `@`, `.sum(-1)`, and `xp.exp`, `log`, `log1p`, `tanh`, `clip` and `asarray`.
"""

import dataclasses
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

Array = Any  # of the namespace in use
Weights = Mapping[str, Array]


@dataclass(frozen=True)
class Weighted(ABC):
    """A family of laws. Its fields must be plain numbers, strings or tuples of them."""

    kind: ClassVar[str]  # its name in rheology.json
    needs: ClassVar[str] = "this network is for another kind of data: leave out network="

    @abstractmethod
    def shapes(self) -> dict[str, tuple[int, ...]]:
        """The name and shape of each array of weights."""

    @abstractmethod
    def initial_weights(self, random: np.random.Generator) -> np.ndarray:
        """A flat vector from which to start a fit."""

    @property
    def size(self) -> int:
        return sum(math.prod(shape) for shape in self.shapes().values())

    def unpack(self, vector: Array) -> dict[str, Array]:
        """Named views of a flat vector of weights."""
        arrays, start = {}, 0
        for name, shape in self.shapes().items():
            end = start + math.prod(shape)
            part = vector[start:end]
            arrays[name] = part if len(shape) == 1 else part.reshape(shape)
            start = end
        return arrays


@dataclass(frozen=True)
class Form(Weighted):
    """A family of shear laws ψ(rate, A)."""

    monotone: ClassVar[bool] = False  # whether stress rises with rate for any weights

    @abstractmethod
    def evaluate(
        self, weights: Weights, rate: Array, concentration: Array, xp: Any
    ) -> tuple[Array, Array]:
        """ln ψ and its slope ∂ln ψ/∂ln rate, for rates ≥ 0 and concentrations that broadcast.

        Stress rises with rate where the slope is above −1.
        """

    def log_viscosity(self, weights: Weights, rate: Array, concentration: Array, xp: Any) -> Array:
        """ln ψ alone, for arrays that hold numbers. A form may find it with less work."""
        return self.evaluate(weights, rate, concentration, xp)[0]

    def scaled(
        self, rates: tuple[float, float], concentrations: tuple[float, float], viscosity: float
    ) -> Self:
        """This form, set up for data over these ranges and with this typical viscosity."""
        return self

    def prior(self) -> np.ndarray:
        """The matrix P for which P @ weights is standard normal before any data is seen."""
        return np.eye(self.size) / 2


@dataclass(frozen=True)
class RangedForm(Form):
    """A form that knows its data's ranges and typical viscosity, so that weights are near 1."""

    rates: tuple[float, float] = (1e-8, 1e-5)
    concentrations: tuple[float, float] = (0.8, 0.95)
    viscosity: float = 1e8

    def scaled_concentration(self, concentration: Array) -> Array:
        """−1 to 1 over the range, or 0 for a lone concentration."""
        low, high = self.concentrations
        return (concentration - (low + high) / 2) * (2 / (high - low) if high > low else 0.0)

    def scaled(
        self, rates: tuple[float, float], concentrations: tuple[float, float], viscosity: float
    ) -> Self:
        return dataclasses.replace(
            self, rates=rates, concentrations=concentrations, viscosity=viscosity
        )


@dataclass(frozen=True)
class ScaledForm(RangedForm):
    """A form whose inputs are mapped on [−1, 1] over the data's ranges.

    It sees ln √(rate² + r₀²), with r₀ the lowest rate, so that viscosity levels off at rest.
    Above the highest rate it goes on as the power law that it ends in.
    """

    extrapolates: ClassVar[bool] = False  # whether `evaluate_scaled` does that by itself

    @abstractmethod
    def evaluate_scaled(self, weights: Weights, x: Array, a: Array, xp: Any) -> tuple[Array, Array]:
        """ln(ψ / `viscosity`) and its derivative in x, at scaled rate x and concentration a."""

    @property
    def half_span(self) -> float:
        """The change in ln rate for a unit of x."""
        return max(math.log(self.rates[1] / self.rates[0]) / 2, 0.5)

    def _scaled_rate(self, rate: Array, xp: Any) -> tuple[Array, Array]:
        """x, and the (rate / r₀)² that it is made from."""
        square = (rate / self.rates[0]) ** 2
        return xp.log1p(square) / (2 * self.half_span) - 1, square

    def evaluate(
        self, weights: Weights, rate: Array, concentration: Array, xp: Any
    ) -> tuple[Array, Array]:
        x, square = self._scaled_rate(rate, xp)
        inside = x if self.extrapolates else xp.clip(x, None, 1.0)
        a = self.scaled_concentration(concentration)
        value, derivative = self.evaluate_scaled(weights, inside, a, xp)
        log_viscosity = math.log(self.viscosity) + value + derivative * (x - inside)
        return log_viscosity, derivative * square / ((1 + square) * self.half_span)

    def log_viscosity(self, weights: Weights, rate: Array, concentration: Array, xp: Any) -> Array:
        x, _ = self._scaled_rate(rate, xp)
        if not self.extrapolates and (x > 1).any():
            return super().log_viscosity(weights, rate, concentration, xp)
        # Autograd is then spared the way back through the slope.
        value, _ = self.evaluate_scaled(weights, x, self.scaled_concentration(concentration), xp)
        return math.log(self.viscosity) + value


def softplus(z: Array, xp: Any) -> Array:
    """ln(1 + eᶻ), without overflow, and with the right automatic derivative at 0."""
    inside = xp.clip(z, None, 40.0)
    return xp.log1p(xp.exp(inside)) + (z - inside)


def sigmoid(z: Array, xp: Any) -> Array:
    return 0.5 + 0.5 * xp.tanh(0.5 * z)
