"""The law for any floes: a network that shapes mechanisms which cannot hold tension.

Floes that differ only in size move alike if time is scaled with them, since their contacts pass on
a push at the same speed. So with d the floe size, σ / H = F(A, d × rate, friction, state). Here
rates are in units of RATE, and times in units of RECENT, for floes of USUAL_FLOE_SIZE.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, TypeVar

from rheoexp.errors import check_choice, check_number
from rheoexp.physics.material import USUAL_FLOE_SIZE, Material
from rheoexp.rheology.compressible.form import Rates, Response, logistic, squash
from rheoexp.rheology.compressible.network import (
    CLOSED_STRENGTH,
    CLOSING,
    CREEP,
    FABRIC_GAIN,
    HASTE_REACH,
    LEVEL_OFFSET,
    RATE,
    RECENT,
    SCALAR_GAIN,
    STIFFENING,
    STRENGTH,
    STRENGTH_GAIN,
    STRENGTH_REACH,
    USUAL_WATER,
    MechanismNetwork,
    Usual,
)
from rheoexp.rheology.compressible.perceptron import around, layer, perceptron, perceptron_shapes
from rheoexp.rheology.compressible.ridging import share_cap
from rheoexp.rheology.form import Array, Weights

# Stored weights mean what they do by these constants, so none of them may change.
SMALL = 1e-30  # keeps 0 / 0 out of ice at rest, in single precision too
FASTEST = 300.0  # the state holds the recent rate as a share of this, so that it stays within ±1

# Friction counts as its grip, ln((friction + GRIP_OFFSET) / USUAL_GRIP), up to ± GRIP_REACH. Floes
# with more grip jam sooner, as if A were higher by PACKING_SHIFT + PACKING_GAIN × grip.
GRIP_OFFSET, USUAL_GRIP, GRIP_REACH, GRIP_GAIN = 0.05, 0.4, 3.0, 2.0
PACKING_SHIFT, PACKING_GAIN = 0.03, 0.04
# The network sees that packing less JAMMING, over JAMMING_WIDTH, up to ± PACKING_REACH.
JAMMING, JAMMING_WIDTH, PACKING_REACH = 0.86, 0.06, 4.0
# Two things break the scaling with size, so the network sees it twice more. Drag counts for more
# beside the inertia of large floes: it sees half the size's logarithm, up to ± SIZE_REACH. The
# overlap that contacts ignore counts in small floes: it sees SMALLNESS / (1 + (d / SMALL_FLOE)²).
SIZE_REACH, SMALLNESS, SMALL_FLOE = 2.0, 3.0, 330.0

MARGIN = 0.002  # b and a / (1 − b) stay this far from 0 and 1, where r would be lost to rounding
SLOPE_OFFSET = -0.5  # on each further mechanism's untrained slope, so that no two start alike
LOW_RATE, HIGH_RATE = Usual(0.1, 10.0, 6.0), Usual(0.1, 30.0, 8.0)  # r₁ and r₂, less CREEP
FABRIC_PACE, SCALAR_PACE = Usual(8.0, 1.0, 3.0), Usual(1.5, 3.0, 3.0)  # per unit of strain

Tensor = tuple[Array, Array]  # the tension and the shear of a traceless one


class Teardrop(NamedTuple):
    """One mechanism: S in N/m, b, a, r₁, r₂, and the most that g′ may be if the law is capped."""

    scale: Array
    bulk: Array
    aspect: Array
    low: Array
    high: Array
    limit: Array = 0.0

    def secant(self, r: Array) -> Array:
        """g′ / r."""
        return self.scale * r / ((r + self.low) * (r + self.high))

    def lever(self, xp: Any) -> Array:
        """In even convergence, r over the rate, which is also the pressure over g′."""
        return 1 + xp.sqrt(self.bulk)

    def pressure(self, rate: Array, xp: Any) -> Array:
        """In even convergence at this rate."""
        lever = self.lever(xp)
        return lever * lever * rate * self.secant(lever * rate)


class Relaxation(NamedTuple):
    """A scalar nears its target at `pace` per unit of strain.

    The target is `level`, plus `slope` × the rate's logarithm and `opening` × the share of the rate
    that is divergence, squashed to within ±1.
    """

    pace: Array
    level: Array
    slope: Array
    opening: Array


@dataclass(frozen=True)
class CohesionlessNetwork(MechanismNetwork):
    """Stress is ∂Φ/∂D, for Φ = Σ g(r) over `mechanisms`, each with a teardrop as its yield curve.

        r = max(0, Δ − divergence),  Δ = √(b divergence² + a distortion),  a + b < 1,
        g′ = S r² / ((r + r₁) (r + r₂)).

    The teardrop is an ellipse on the side of compression, with its tangents to the origin. Their
    slope is √(a / (1 − b)), which is under 1, so neither principal stress is ever a tension. Ice
    that opens faster than that slope times its shear has no stress. As r is convex and g′ rises,
    the law creates no energy, and a time step has one solution.

    With `any_floes` it reads the floe size and the friction. Without, it is a law of one kind.

    With `memory`, the ice carries its recent strain rate, which also spreads over `length` floes.
    That rate, and not the one at the point, drives the fabric and the scalars. That damps bands
    that are thinner than a floe. No target or pace depends on what it drives, so at a
    constant rate `advance` solves the state's equations for a step of any length.
    """

    kind: ClassVar[str] = "cohesionless_network"
    most_strain: ClassVar[float] = 0.02

    any_floes: bool = True
    length: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice(self, "any_floes", (False, True))
        check_number(self, "length", at_least=0, at_most=10)

    @property
    def input_names(self) -> tuple[str, ...]:
        return ("floe_size", "friction") if self.any_floes else ()

    def diffusivities(self, **inputs: Array) -> dict[str, Array]:
        """ℓ² / τ for the recent rate, where both its length ℓ and its time τ go as the size."""
        size = inputs.get("floe_size", USUAL_FLOE_SIZE)
        diffusivity = self.length**2 * USUAL_FLOE_SIZE / RECENT * size
        return {name: diffusivity for name in self.state_names if name.startswith("recent")}

    def shapes(self) -> dict[str, tuple[int, ...]]:
        """The layer `memory` gives the paces and targets, from the floes and A alone."""
        floes = 1 + 3 * self.any_floes
        inputs = floes + self.memory * (2 + self.scalars)
        shapes = perceptron_shapes(inputs, self.width, 5 * self.mechanisms)
        if self.memory:
            shapes["memory"] = (1 + len(Relaxation._fields) * self.scalars, floes + 1)
        return shapes

    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
        floe_size: Array = USUAL_FLOE_SIZE,
        friction: Array = Material.friction,
    ) -> list[Array]:
        """The unit of time in s, each `Teardrop`, the fabric's pace, and each `Relaxation`."""
        size = floe_size * (1 / USUAL_FLOE_SIZE)
        packing, floes = concentration, []
        if self.any_floes:
            grip = squash(xp.log((friction + GRIP_OFFSET) * (1 / USUAL_GRIP)), xp, GRIP_REACH)
            packing = concentration + PACKING_SHIFT + PACKING_GAIN * grip
            smallness = SMALLNESS / (1 + floe_size * floe_size * SMALL_FLOE**-2)
            floes = [GRIP_GAIN * grip, squash(0.5 * xp.log(size), xp, SIZE_REACH), smallness]
        floes.append(squash((packing - JAMMING) * (1 / JAMMING_WIDTH), xp, PACKING_REACH))

        outputs = perceptron(weights, floes + _invariants(state, xp), xp)
        found = [size * (1 / RATE)]
        volume = concentration * thickness
        for drop in self._teardrops(outputs, concentration, packing, xp):
            found += drop._replace(scale=volume * drop.scale, limit=volume * drop.limit)
        if self.memory:
            first, *others = layer(weights["memory"], floes)
            found.append(FABRIC_PACE.value(0, first, xp))
            for k, given in enumerate(_grouped(Relaxation, others, self.scalars)):
                pace = SCALAR_PACE.value(k, given.pace, xp)
                found += given._replace(pace=pace, level=given.level + LEVEL_OFFSET)
        return found

    def _teardrops(
        self, outputs: Sequence[Array], concentration: Array, packing: Array, xp: Any
    ) -> list[Teardrop]:
        """Those of a unit volume of ice."""
        trend, given, drops = xp.exp(STIFFENING * (packing + USUAL_WATER - 1)), iter(outputs), []
        for k in range(self.mechanisms):
            strength = trend * around(STRENGTH, STRENGTH_REACH, STRENGTH_GAIN * next(given), xp)
            if k == 0:
                strength = strength + CLOSED_STRENGTH * xp.exp(-CLOSING * (1 - concentration))
            bulk = _fraction(next(given), xp)
            aspect = (1 - bulk) * _fraction(next(given) + SLOPE_OFFSET * k, xp)
            low = CREEP + LOW_RATE.value(k, next(given), xp)
            high = CREEP + HIGH_RATE.value(k, next(given), xp)
            drops.append(Teardrop(strength * (1 + low) * (1 + high), bulk, aspect, low, high))
        if (cap := self.ridging_strength) is None:
            return drops
        parts = share_cap(lambda rate: [drop.pressure(rate, xp) for drop in drops], cap, xp)
        return [d._replace(limit=part / d.lever(xp)) for d, part in zip(drops, parts, strict=True)]

    def respond(
        self, coefficients: Sequence[Array], divergence: Array, distortion: Array, xp: Any
    ) -> Response:
        """The mean stress is split so that ζ is about as large as its slope, which solvers need."""
        unit = coefficients[0]
        divergence, distortion = divergence * unit, distortion * (unit * unit)
        zeta = eta = pressure = 0.0
        for drop in _grouped(Teardrop, coefficients[1:], self.mechanisms):
            volumetric = drop.bulk * divergence * divergence
            square = volumetric + drop.aspect * distortion
            inverse = 1 / xp.sqrt(square + SMALL)
            r = xp.clip(square * inverse - divergence, 0.0, None)
            secant = drop.secant(r)
            if self.ridging_strength is not None:
                secant = xp.clip(secant, None, drop.limit / (r + math.sqrt(SMALL)))
            zeta = zeta + secant * (1 + drop.bulk)
            eta = eta + secant * r * inverse * drop.aspect
            pressure = pressure + secant * (square + volumetric) * inverse
        return Response(zeta * unit, eta * unit, pressure)

    def advance(
        self,
        coefficients: Sequence[Array],
        state: Sequence[Array],
        rates: Rates,
        time_step: Array,
        xp: Any,
    ) -> list[Array]:
        """With R the recent rate, n its direction, and a ring for a rate that turns with the ice,

        R̊ = (D − R) / τ,   f̊ = pace |R| (n − f),   ṡ = pace |R| (target − s).
        """
        if not self.memory:
            return []
        unit = coefficients[0]
        fabric_pace, *others = coefficients[1 + len(Teardrop._fields) * self.mechanisms :]
        recent, fabric, (recent_divergence, *scalars) = state[:2], state[2:4], state[4:]
        step, turn = time_step / unit, 2 * rates.spin * time_step

        square = (rates.divergence * rates.divergence + rates.distortion) * (unit * unit)
        gain, decay = unit / xp.sqrt(square + FASTEST**2), step * (1 / (RECENT * RATE))
        given = (gain * rates.tension, gain * rates.shear)
        new_recent = _relaxed_tensor(recent, given, decay, turn, xp)
        new_divergence = _relaxed(recent_divergence, gain * rates.divergence, decay, xp)

        # R's mean over the step. The old value's share is 1/x − 1/(eˣ − 1), to within 0.01.
        old_share = (6 + decay) / (12 + decay * (4 + decay))
        ends = zip((*recent, recent_divergence), (*new_recent, new_divergence), strict=True)
        tension, shear, divergence = (
            FASTEST * (new + old_share * (old - new)) for old, new in ends
        )
        square = tension * tension + shear * shear + divergence * divergence
        inverse = 1 / xp.sqrt(square + CREEP**2)
        strain, direction = step * square * inverse, (tension * inverse, shear * inverse)
        new_fabric = _relaxed_tensor(fabric, direction, fabric_pace * strain, turn, xp)

        new = [*new_recent, *new_fabric, new_divergence]
        haste = squash(-0.5 * xp.log(inverse), xp, HASTE_REACH)
        for scalar, rule in zip(scalars, _grouped(Relaxation, others, self.scalars), strict=True):
            target = rule.level + rule.slope * haste + rule.opening * divergence * inverse
            new.append(_relaxed(scalar, squash(target, xp), rule.pace * strain, xp))
        return new


Group = TypeVar("Group", Teardrop, Relaxation)


def _grouped(kind: type[Group], values: Sequence[Array], count: int) -> list[Group]:
    size = len(kind._fields)
    return [kind(*values[size * k : size * (k + 1)]) for k in range(count)]


def _fraction(output: Array, xp: Any) -> Array:
    return MARGIN + (1 - 2 * MARGIN) * logistic(output, xp)


def _invariants(state: Sequence[Array], xp: Any) -> list[Array]:
    """The fabric's size, the share of the recent rate that is opening, and the scalars.

    The recent rate's alignment with the fabric is left out. A strength that follows it turns with
    every step in close pack, and the flow then has spots that do not converge with the grid.
    """
    if not state:
        return []
    tension, shear, fabric_tension, fabric_shear, divergence, *scalars = state
    square = tension * tension + shear * shear + divergence * divergence
    inverse = 1 / xp.sqrt(square + (CREEP / FASTEST) ** 2)
    return [
        FABRIC_GAIN * (fabric_tension * fabric_tension + fabric_shear * fabric_shear) - 1,
        divergence * inverse,
        *(SCALAR_GAIN * scalar for scalar in scalars),
    ]


def _relaxed(value: Array, target: Array, decay: Array, xp: Any) -> Array:
    return target + xp.exp(-decay) * (value - target)


def _relaxed_tensor(
    value: Sequence[Array], target: Tensor, decay: Array, turn: Array, xp: Any
) -> Tensor:
    """z = tension + i shear after a unit of time, where ż = decay (target − z) + i turn z.

    It spirals in on decay target / (decay − i turn). Cayley's form of its turn needs no sine.
    """
    share = decay / (decay * decay + turn * turn + SMALL)
    along, across = share * decay, share * turn
    settled = (along * target[0] - across * target[1], across * target[0] + along * target[1])
    half = 0.5 * turn
    kept = xp.exp(-decay) / (1 + half * half)
    cos, sin = kept * (1 - half * half), kept * turn
    tension, shear = value[0] - settled[0], value[1] - settled[1]
    return settled[0] + cos * tension - sin * shear, settled[1] + sin * tension + cos * shear
