"""What the solvers across a strip and in the plane share: forces, and carrying the ice.

    ρi H A (∂u/∂t + u·∇u + f k × u) = ∇·σ + A (ocean drag + wind drag)
    ∂A/∂t + ∇·(A u) = 0, until A reaches 1. There the ice thickens instead, and keeps its volume.

All of it is written on the symbols of a `Stencil`.
"""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rheoexp.compute.stencil import Stencil
from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.form import TINY, CompressibleForm

Vector = tuple[Any, Any]
TRACE = 1e-6  # of ice that the momentum balance sees in open water, where it drifts freely
MOST_COURANT = 0.45  # summed over the axes; at this, no cell can lose more ice than it has
MOST_TRAVEL = 750.0  # m of free drift in a step, so that the state keeps up with fast shear


class Constants(NamedTuple):
    """Of one step. The ocean's drag is `along` the slip, and `across` it to the left."""

    time_step: Any
    inverse_step: Any
    inverse_spacing: Any
    density: Any
    coriolis: Any
    along: Any
    across: Any
    air: Any

    @classmethod
    def of(cls, material: Material, spacing: float, time_step: float = 1.0) -> np.ndarray:
        angle, ocean = math.radians(material.turning_angle), material.ocean_factor
        drag = (ocean * math.cos(angle), ocean * math.sin(angle), material.air_factor)
        ice = (material.ice_density, material.coriolis)
        return np.array([time_step, 1 / time_step, 1 / spacing, *ice, *drag], float)


@functools.cache
def coefficient_count(form: CompressibleForm) -> int:
    state = [0.0] * len(form.state_names)
    return len(form.coefficients(form.unpack(np.zeros(form.size)), 0.5, 1.0, state, np))


def traced_coefficients(
    stencil: Stencil, form: CompressibleForm, weights: int, ice: Sequence[Any]
) -> list[Any]:
    """`weights` is the array that holds them, and `ice` is A, H and the state."""
    named = form.unpack(np.array(stencil.uniforms(weights, form.size), object))
    return form.coefficients(named, ice[0], ice[1], ice[2:], stencil.xp)


def drag(ice: Vector, ocean: Vector, wind: Vector, given: Constants, xp: Any) -> Vector:
    """Per area of ice, in N/m²."""
    x, y = ocean[0] - ice[0], ocean[1] - ice[1]
    slip = xp.sqrt(x * x + y * y + TINY)
    air = given.air * xp.sqrt(wind[0] * wind[0] + wind[1] * wind[1])
    return (
        slip * (given.along * x - given.across * y) + air * wind[0],
        slip * (given.along * y + given.across * x) + air * wind[1],
    )


def upwind_change(courant: Any, rise_behind: Any, rise_ahead: Any, xp: Any) -> Any:
    """Δt u ∂q/∂x, from the rises of q to this point and from it."""
    return xp.clip(courant, 0.0, None) * rise_behind + xp.clip(courant, None, 0.0) * rise_ahead


class Axis(NamedTuple):
    """`ice(k)` is A, H and the state k cells along. Face k is the low side of cell k.

    `open(k)` is 1 if ice may cross face k, and else 0.
    """

    ice: Callable[[int], Sequence[Any]]
    courant: Callable[[int], Any]
    open: Callable[[int], Any]


def carry(axes: Sequence[Axis], xp: Any) -> list[Any]:
    """A, H and the state after a step. Area moves by limited slopes, and takes the rest along."""
    area, *own = axes[0].ice(0)
    gains = [0.0] * len(own)
    for axis in axes:
        low, high = (_flux(axis, face, MOST_COURANT / len(axes), xp) for face in (0, 1))
        area = area + low - high
        for side, inflow in ((-1, xp.clip(low, 0.0, None)), (1, -xp.clip(high, None, 0.0))):
            pairs = zip(gains, axis.ice(side)[1:], own, strict=True)
            gains = [gain + inflow * (theirs - ours) for gain, theirs, ours in pairs]
    inverse = 1 / (area + TINY)
    thickness, *state = (value + gain * inverse for value, gain in zip(own, gains, strict=True))
    return [xp.clip(area, None, 1.0), thickness * xp.clip(area, 1.0, None), *state]


def _flux(axis: Axis, face: int, most: float, xp: Any) -> Any:
    def slope(cell: int) -> Any:
        """Van Albada's."""
        a, b = (axis.open(k) * (axis.ice(k)[0] - axis.ice(k - 1)[0]) for k in (cell, cell + 1))
        return xp.clip(a * b, 0.0, None) * (a + b) / (a * a + b * b + 1e-12)

    courant = xp.clip(axis.courant(face), -most, most)
    behind = axis.ice(face - 1)[0] + 0.5 * (1 - courant) * slope(face - 1)
    ahead = axis.ice(face)[0] - 0.5 * (1 + courant) * slope(face)
    return upwind_change(courant, behind, ahead, xp)
