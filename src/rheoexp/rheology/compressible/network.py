"""The learned law: a small network that shapes a convex dissipation potential."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from rheoexp.errors import check_choice, check_number
from rheoexp.rheology.compressible.form import (
    TINY,
    CompressibleForm,
    Rates,
    Response,
    logistic,
    squash,
)
from rheoexp.rheology.form import Array, Weights

RATE = 3e-6  # 1/s: the unit of rates here, at which a mechanism's strength is given
CREEP = 2e-8 / RATE  # below this rate every mechanism is viscous
STRENGTH = 100.0  # Pa, of an untrained mechanism at A = 0.87
CLOSED_STRENGTH, CLOSING = 2e4, 150.0  # whatever the weights, at least this × exp(−CLOSING (1 − A))
RECENT = 1000.0  # s over which the direction of straining is remembered
SHAPE = 6  # coefficients of one mechanism
_TENSORS = ("recent_tension", "recent_shear", "fabric_tension", "fabric_shear")


@dataclass(frozen=True)
class PotentialNetwork(CompressibleForm):
    """Stress is ∂Φ/∂D, for Φ = Σ g(r) over `mechanisms` ellipses.

    With Δ = √(divergence² + a distortion), each has r = Δ − κ divergence for a κ in (0, 1), which
    is convex in D, and positive but at rest. Its stress g′(r) rises from 0 as

        g′ = S r (r + r₀) / ((r + r₁) (r + r₂)),  r₀ < r₁, r₂,

    so it can be collisional, viscous or plastic. Φ is then convex and least at rest: the law
    creates no energy, has no stress at rest, and a time step has one solution. The network gives
    S, a, κ, r₁ and r₂ from A and from invariants of the state, so once a step.

    With `memory`, the ice carries the direction in which it has just been strained, a fabric that
    turns with the ice and relaxes towards that direction, and `scalars` numbers that relax towards
    targets. The network gives each its level, its rise with the rate, and a strain to relax over.

    `ridging_strength`, in Pa, caps the compressive stress at that times the ice's volume per area.
    """

    kind: ClassVar[str] = "potential_network"

    width: int = 16
    mechanisms: int = 2
    memory: bool = True
    scalars: int = 3
    ridging_strength: float | None = None

    def __post_init__(self) -> None:
        check_number(self, "width", at_least=1, at_most=64, whole=True)
        check_number(self, "mechanisms", at_least=1, at_most=4, whole=True)
        check_number(self, "scalars", at_least=0, at_most=8, whole=True)
        check_number(self, "ridging_strength", above=0, optional=True)
        check_choice(self, "memory", (False, True))

    @property
    def state_names(self) -> tuple[str, ...]:
        scalars = (f"scalar_{k + 1}" for k in range(self.scalars))
        return (*_TENSORS, "recent_divergence", *scalars) if self.memory else ()

    def shapes(self) -> dict[str, tuple[int, ...]]:
        """Each layer's last column is its bias. The last layer also sees the inputs."""
        inputs = 1 + self.memory * (3 + self.scalars)
        outputs = 5 * self.mechanisms + self.memory * (1 + 3 * self.scalars)
        width = self.width
        return {
            "first": (width, inputs + 1),
            "second": (width, width + 1),
            "last": (outputs, width + inputs + 1),
        }

    def initial_weights(self, random: np.random.Generator) -> np.ndarray:
        spreads = {"first": 1.5, "second": 1.0, "last": 0.1}
        layers = [
            spreads[name] * random.standard_normal(shape) / math.sqrt(shape[1])
            for name, shape in self.shapes().items()
        ]
        return np.concatenate([layer.ravel() for layer in layers])

    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
    ) -> list[Array]:
        water = 1 - concentration
        inputs = [5 * xp.exp(-water / 0.15) - 2.2]  # it levels off in open water
        if self.memory:
            nt, ns, ft, fs, recent_divergence, *scalars = state
            inputs += [1.5 * (nt * ft + ns * fs), 2 * (ft * ft + fs * fs) - 1, recent_divergence]
            inputs += [2 * scalar for scalar in scalars]
        hidden = inputs
        for name in ("first", "second"):
            hidden = [squash(z, xp) for z in _layer(weights[name], hidden)]
        outputs = iter(_layer(weights["last"], hidden + inputs))

        def around(usual: float, reach: float, gain: float = 1.0) -> Array:
            return usual * xp.exp(squash(gain * next(outputs), xp, reach))

        volume = concentration * thickness
        trend = xp.exp(25 * (0.13 - water))
        found = []
        for k in range(self.mechanisms):
            strength = trend * around(STRENGTH, 12.0, 3.0)
            if k == 0:
                strength = strength + CLOSED_STRENGTH * xp.exp(-CLOSING * water)
            aspect, kappa = around(0.3 / 3**k, 4.0), logistic(next(outputs) + 1.5, xp)
            low, high = CREEP + around(0.3 * 5**k, 6.0), CREEP + around(0.1 * 30**k, 8.0)
            scale = volume * strength * (1 + low) * (1 + high)
            cap = (self.ridging_strength or math.inf) / self.mechanisms
            give = (1 + kappa) * strength * (1 + low) * (1 + high) / cap if cap < math.inf else 0.0
            found += [scale, aspect, kappa, low, high, give]
        if self.memory:
            found.append(around(8.0, 4.0))
            for k in range(self.scalars):
                found += [around(1.5 * 4**k, 5.0), next(outputs) + 0.7, next(outputs)]
        return found

    def respond(
        self, coefficients: Sequence[Array], divergence: Array, distortion: Array, xp: Any
    ) -> Response:
        divergence, distortion = divergence * (1 / RATE), distortion * RATE**-2
        zeta = eta = pressure = 0.0
        for k in range(self.mechanisms):
            scale, aspect, kappa, low, high, give = coefficients[SHAPE * k : SHAPE * (k + 1)]
            square = divergence * divergence + aspect * distortion
            inverse = 1 / xp.sqrt(square + TINY)
            share = 1 - kappa * divergence * inverse
            r = square * inverse * share
            below = (r + low) * (r + high)
            if self.ridging_strength is not None:
                below = below + give * r * (r + CREEP)
            secant = scale * (r + CREEP) / below  # g′ / r
            zeta = zeta + secant * share
            eta = eta + secant * share * aspect
            pressure = pressure + secant * r * kappa
        return Response(zeta * (1 / RATE), eta * (1 / RATE), pressure)

    def advance(
        self,
        coefficients: Sequence[Array],
        state: Sequence[Array],
        rates: Rates,
        time_step: Array,
        xp: Any,
    ) -> list[Array]:
        if not self.memory:
            return []
        pace, *relaxations = coefficients[SHAPE * self.mechanisms :]
        nt, ns, ft, fs, recent_divergence, *scalars = state
        square = rates.divergence * rates.divergence + rates.distortion
        inverse = 1 / xp.sqrt(square + (CREEP * RATE) ** 2)
        strain = time_step * square * inverse
        direction = (rates.tension * inverse, rates.shear * inverse)

        def relaxed(value: Array, target: Array, kept: Array) -> Array:
            return target + kept * (value - target)

        # A traceless tensor turns twice as fast as the ice. Cayley's form keeps its size.
        half = rates.spin * time_step
        cos, sin = (1 - half * half) / (1 + half * half), 2 * half / (1 + half * half)
        fading = xp.exp(-time_step / RECENT)
        new = []
        for t, s, kept in ((nt, ns, fading), (ft, fs, xp.exp(-pace * strain))):
            turned = (cos * t - sin * s, sin * t + cos * s)
            new += [relaxed(*pair, kept) for pair in zip(turned, direction, strict=True)]
        new.append(relaxed(recent_divergence, rates.divergence * inverse, fading))
        haste = squash(-xp.log(inverse * RATE) / 2, xp, 2.0)  # slow floes jam later
        for k, scalar in enumerate(scalars):
            pace, level, slope = relaxations[3 * k : 3 * k + 3]
            target = squash(level + slope * haste, xp)
            new.append(relaxed(scalar, target, xp.exp(-pace * strain)))
        return new


def _layer(matrix: Array, inputs: Sequence[Array]) -> list[Array]:
    numbers = all(isinstance(x, np.ndarray | float) for x in (matrix, *inputs))
    if numbers and matrix.dtype != object:  # and not symbols, which go one by one
        return list(np.tensordot(matrix, np.broadcast_arrays(*inputs, 1.0), 1))
    return [sum((w * x for w, x in zip(row, inputs, strict=False)), row[-1]) for row in matrix]
