"""The compressible rivals. With weights of zero, each has the constants that it is known by."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from rheoexp.errors import check_number
from rheoexp.rheology.compressible.form import TINY, CompressibleForm, Response
from rheoexp.rheology.form import Array, Weights


@dataclass(frozen=True)
class ConstantsForm(CompressibleForm):
    """Each weight is the logarithm of a constant over its `usual` value."""

    usual: ClassVar[dict[str, float]]

    def shapes(self) -> dict[str, tuple[int, ...]]:
        return {"log_ratios": (len(self.usual),)}

    def initial_weights(self, random: np.random.Generator) -> np.ndarray:
        return np.zeros(self.size)

    def constants(self, weights: Weights, xp: Any = np) -> dict[str, Array]:
        pairs = zip(self.usual.items(), weights["log_ratios"], strict=True)
        return {name: value * xp.exp(ratio) for (name, value), ratio in pairs}


@dataclass(frozen=True)
class ViscousPlastic(ConstantsForm):
    """Hibler's law: ζ = P / 2 (Δ + Δmin), η = ζ / e² and p = ζ Δ, so no stress at rest.

    P = P* A H exp(−C (1 − A)), and Δ = √(divergence² + distortion / e²).
    """

    kind: ClassVar[str] = "viscous_plastic"
    usual: ClassVar[dict[str, float]] = {"P*": 27500.0, "C": 20.0, "e": 2.0, "Δmin": 2e-9}

    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
    ) -> list[Array]:
        strength, decay, ratio, creep = self.constants(weights, xp).values()
        half = 0.5 * strength * concentration * thickness * xp.exp(-decay * (1 - concentration))
        return [half, 1 / (ratio * ratio), creep]

    def respond(
        self, coefficients: Sequence[Array], divergence: Array, distortion: Array, xp: Any
    ) -> Response:
        half, aspect, creep = coefficients
        delta = xp.sqrt(divergence * divergence + aspect * distortion + TINY)
        zeta = half / (delta + creep)
        return Response(zeta, zeta * aspect, zeta * (delta - math.sqrt(TINY)))


@dataclass(frozen=True)
class Granular(ConstantsForm):
    """The μ(I), Φ(I) law of arXiv:2405.08123: τ = (μ₀ + μ₁ I) p, and A = 1 − φ₀ I^α.

    With I = d γ √(ρi H / p), A fixes I, and so p = ρi H (d γ / I)². That source solves steady
    shear, where γ = ‖D′‖ and the divergence is zero. In time the law is ill posed as it stands,
    since ice that opens would push itself further open. So here γ = ‖D′‖ − divergence / 2μ,
    or zero if that is negative. This makes stress the gradient of a convex potential, and changes
    nothing in steady shear.
    """

    kind: ClassVar[str] = "granular"
    usual: ClassVar[dict[str, float]] = {"μ₀": 0.26, "μ₁": 4.93, "φ₀": 0.53, "α": 0.24}

    floe_size: float = 1500.0  # m; it only rescales μ₁ and φ₀
    ice_density: float = 900.0

    def __post_init__(self) -> None:
        check_number(self, "floe_size", "ice_density", above=0)

    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
    ) -> list[Array]:
        static, dynamic, dilatancy, power = self.constants(weights, xp).values()
        logarithm = xp.log(xp.clip(1 - concentration, 1e-3, None) / dilatancy) / power
        inertial = xp.exp(xp.clip(logarithm, math.log(1e-5), 0.0))  # from rigid to a gas
        mass = self.ice_density * thickness * concentration
        return [mass * self.floe_size**2 / (inertial * inertial), static + dynamic * inertial]

    def respond(
        self, coefficients: Sequence[Array], divergence: Array, distortion: Array, xp: Any
    ) -> Response:
        scale, friction = coefficients
        least = 2.0**-27  # 1/s, under which friction is viscous
        rate = xp.sqrt(distortion / 4 + least**2)
        opening = divergence / (2 * friction)
        closing = xp.clip(rate - least - opening, 0.0, None)
        pressure = scale * closing * closing
        # This ζ cancels in the stress. It tells a solver how stiff opening ice may at once become.
        zeta = 2 * scale * xp.sqrt(rate * rate + opening * opening) / friction
        return Response(zeta, friction * pressure / (2 * rate), pressure + zeta * divergence)


@dataclass(frozen=True)
class GranularOfAnySize(Granular):
    """The same law, where the ice carries its floe size d."""

    kind: ClassVar[str] = "granular_of_any_size"

    @property
    def input_names(self) -> tuple[str, ...]:
        return ("floe_size",)

    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
        floe_size: Array = Granular.floe_size,
    ) -> list[Array]:
        scale, friction = super().coefficients(weights, concentration, thickness, state, xp)
        return [scale * floe_size * floe_size * self.floe_size**-2, friction]
