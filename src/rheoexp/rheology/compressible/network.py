"""The law of the paper's floes: a small network that shapes a convex dissipation potential."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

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
from rheoexp.rheology.compressible.perceptron import (
    around,
    perceptron,
    perceptron_shapes,
    untrained,
)
from rheoexp.rheology.compressible.ridging import share_cap
from rheoexp.rheology.form import Array, Weights

# Stored weights mean what they do by these constants, so none of them may change.
RATE = 3e-6  # 1/s: the unit of rates here, at which a mechanism's strength is given
CREEP = 2e-8 / RATE  # below this rate every mechanism is viscous
RECENT = 1000.0  # s over which the direction of straining is remembered

# The network sees GAIN exp(−(1 − A) / WATER) − OFFSET, which is near 0 at A = 0.87, and levels off
# in open water. It sees the state's invariants times gains that make each about ±1 in size.
COVER_GAIN, COVER_WATER, COVER_OFFSET = 5.0, 0.15, 2.2
ALIGNMENT_GAIN, FABRIC_GAIN, SCALAR_GAIN = 1.5, 2.0, 2.0

STRENGTH = 100.0  # Pa, of an untrained mechanism where open water has the share USUAL_WATER
USUAL_WATER = 0.13
STIFFENING = 25.0  # an untrained strength rises as exp(STIFFENING A), much as Hibler's does
STRENGTH_GAIN = 3.0  # on the network's output, since strength spans the most decades
STRENGTH_REACH = 12.0  # the network may change it by exp(± this)
CLOSED_STRENGTH, CLOSING = 2e4, 150.0  # whatever the weights, at least this × exp(−CLOSING (1 − A))
KAPPA_OFFSET = 1.5  # so an untrained κ is 0.82, which leaves a tenth of the strength in tension
LEVEL_OFFSET = 0.7  # so untrained scalars leave 0 as the ice is strained
HASTE_REACH = 2.0  # half the logarithm of the rate counts up to ± this


class Usual(NamedTuple):
    """A positive output: untrained, the k-th is `first` × `ratio`ᵏ, so that no two start alike.

    The network may change it by a factor of exp(±`reach`).
    """

    first: float
    ratio: float
    reach: float

    def value(self, k: int, output: Array, xp: Any) -> Array:
        return around(self.first * self.ratio**k, self.reach, output, xp)


ASPECT = Usual(0.3, 1 / 3, 4.0)  # a, which is 1/e² in Hibler's law
LOW_RATE, HIGH_RATE = Usual(0.3, 5.0, 6.0), Usual(0.1, 30.0, 8.0)  # r₁ and r₂, less CREEP
FABRIC_PACE, SCALAR_PACE = Usual(8.0, 1.0, 4.0), Usual(1.5, 4.0, 5.0)  # per unit of strain


class Ellipse(NamedTuple):
    """One mechanism: S in N/m, a, κ, r₁, r₂, and the most that g′ may be if the law is capped."""

    scale: Array
    aspect: Array
    kappa: Array
    low: Array
    high: Array
    limit: Array = 0.0

    def secant(self, r: Array) -> Array:
        """g′ / r."""
        return self.scale * (r + CREEP) / ((r + self.low) * (r + self.high))

    def pressure(self, rate: Array) -> Array:
        """In even convergence at this rate."""
        r = (1 + self.kappa) * rate
        return (1 + self.kappa) * r * self.secant(r)


SHAPE = len(Ellipse._fields)  # coefficients of one mechanism


@dataclass(frozen=True)
class MechanismNetwork(CompressibleForm):
    """What the learned forms share: their settings, and the names of their state.

    A network with two hidden layers of `width` shapes `mechanisms`, whose stresses add up. With
    `memory`, the ice carries how it has just been strained, a fabric, and `scalars` more numbers.
    `ridging_strength`, in Pa, caps the pressure at that times the ice's volume per area.
    """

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
        tensors = ("recent_tension", "recent_shear", "fabric_tension", "fabric_shear")
        scalars = (f"scalar_{k + 1}" for k in range(self.scalars))
        return (*tensors, "recent_divergence", *scalars) if self.memory else ()

    def initial_weights(self, random: np.random.Generator) -> np.ndarray:
        return untrained(self.shapes(), random)


@dataclass(frozen=True)
class PotentialNetwork(MechanismNetwork):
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
    """

    kind: ClassVar[str] = "potential_network"

    def shapes(self) -> dict[str, tuple[int, ...]]:
        inputs = 1 + self.memory * (3 + self.scalars)
        outputs = 5 * self.mechanisms + self.memory * (1 + 3 * self.scalars)
        return perceptron_shapes(inputs, self.width, outputs)

    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
    ) -> list[Array]:
        """Each `Ellipse`; then the fabric's pace, and each scalar's pace, level and slope."""
        water = 1 - concentration
        inputs = [COVER_GAIN * xp.exp(-water / COVER_WATER) - COVER_OFFSET]
        if self.memory:
            recent_tension, recent_shear, tension, shear, recent_divergence, *scalars = state
            inputs.append(ALIGNMENT_GAIN * (recent_tension * tension + recent_shear * shear))
            inputs.append(FABRIC_GAIN * (tension * tension + shear * shear) - 1)
            inputs += [recent_divergence, *(SCALAR_GAIN * scalar for scalar in scalars)]
        outputs = iter(perceptron(weights, inputs, xp))

        trend = xp.exp(STIFFENING * (USUAL_WATER - water))
        ellipses = []  # of a unit volume of ice
        for k in range(self.mechanisms):
            strength = trend * around(STRENGTH, STRENGTH_REACH, STRENGTH_GAIN * next(outputs), xp)
            if k == 0:
                strength = strength + CLOSED_STRENGTH * xp.exp(-CLOSING * water)
            aspect = ASPECT.value(k, next(outputs), xp)
            kappa = logistic(next(outputs) + KAPPA_OFFSET, xp)
            low = CREEP + LOW_RATE.value(k, next(outputs), xp)
            high = CREEP + HIGH_RATE.value(k, next(outputs), xp)
            ellipses.append(Ellipse(strength * (1 + low) * (1 + high), aspect, kappa, low, high))

        volume = concentration * thickness
        limits: list[Array] = [0.0] * self.mechanisms
        if (cap := self.ridging_strength) is not None:
            parts = share_cap(lambda rate: [each.pressure(rate) for each in ellipses], cap, xp)
            limits = [volume * p / (1 + e.kappa) for p, e in zip(parts, ellipses, strict=True)]
        found: list[Array] = []
        for ellipse, limit in zip(ellipses, limits, strict=True):
            found += ellipse._replace(scale=volume * ellipse.scale, limit=limit)
        if self.memory:
            found.append(FABRIC_PACE.value(0, next(outputs), xp))
            for k in range(self.scalars):
                pace = SCALAR_PACE.value(k, next(outputs), xp)
                found += [pace, next(outputs) + LEVEL_OFFSET, next(outputs)]
        return found

    def respond(
        self, coefficients: Sequence[Array], divergence: Array, distortion: Array, xp: Any
    ) -> Response:
        divergence, distortion = divergence * (1 / RATE), distortion * RATE**-2
        zeta = eta = pressure = 0.0
        for k in range(self.mechanisms):
            ellipse = Ellipse(*coefficients[SHAPE * k : SHAPE * (k + 1)])
            square = divergence * divergence + ellipse.aspect * distortion
            inverse = 1 / xp.sqrt(square + TINY)
            share = 1 - ellipse.kappa * divergence * inverse  # r / Δ
            r = square * inverse * share
            secant = ellipse.secant(r)
            if self.ridging_strength is not None:
                secant = xp.clip(secant, None, ellipse.limit * inverse / share)
            zeta = zeta + secant * share
            eta = eta + secant * share * ellipse.aspect
            pressure = pressure + secant * r * ellipse.kappa
        return Response(zeta * (1 / RATE), eta * (1 / RATE), pressure)

    def advance(
        self,
        coefficients: Sequence[Array],
        state: Sequence[Array],
        rates: Rates,
        time_step: Array,
        xp: Any,
    ) -> list[Array]:
        """The targets and paces are held over the step, though they depend on the state."""
        if not self.memory:
            return []
        pace, *relaxations = coefficients[SHAPE * self.mechanisms :]
        recent, fabric, (recent_divergence, *scalars) = state[:2], state[2:4], state[4:]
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
        for (tension, shear), kept in ((recent, fading), (fabric, xp.exp(-pace * strain))):
            turned = (cos * tension - sin * shear, sin * tension + cos * shear)
            new += [relaxed(*pair, kept) for pair in zip(turned, direction, strict=True)]
        new.append(relaxed(recent_divergence, rates.divergence * inverse, fading))
        haste = squash(-xp.log(inverse * RATE) / 2, xp, HASTE_REACH)  # slow floes jam later
        for k, scalar in enumerate(scalars):
            pace, level, slope = relaxations[3 * k : 3 * k + 3]
            target = squash(level + slope * haste, xp)
            new.append(relaxed(scalar, target, xp.exp(-pace * strain)))
        return new
