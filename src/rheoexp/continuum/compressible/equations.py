"""What the solvers across a strip and in the plane share: forces, and carrying the ice.

    ρi H A (∂u/∂t + u·∇u + f k × (u − u_ocean)) = ∇·σ + A (ocean drag + wind drag)
    ∂A/∂t + ∇·(A u) = 0, until A reaches 1. There the ice thickens instead, and keeps its volume.

Without the sea surface's tilt, the Coriolis term is f k × u. All of it is written on the symbols
of a `Stencil`.
"""

import functools
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from types import ModuleType, SimpleNamespace
from typing import NamedTuple

import numpy as np

from rheoexp.compute.stencil import Stencil
from rheoexp.errors import RheoexpWarning
from rheoexp.physics.material import USUAL_FLOE_SIZE, Material
from rheoexp.rheology.compressible.form import TINY, CompressibleForm, Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.form import Array

Vector = tuple[Array, Array]
TRACE = 1e-6  # of ice that the momentum balance sees in open water, where it drifts freely
MOST_COURANT = 0.45  # summed over the axes; at this, no cell can lose more ice than it has
MOST_TRAVEL = 750.0  # m of free drift in a step, so that the state keeps up with fast shear
MOST_SPREADING = 0.5  # κ Δt / Δx² summed over a cell's faces; stable beside MOST_COURANT
LEAST_SPEED = 1e-3  # m/s: what tolerances are relative to, under a calmer forcing than this
EDGE = 0.5  # a cell is at the ice's edge if its neighbour has under this share of its ice
LEAST_WEIGHT = 1e-9  # keeps 0 / 0 out of means over the ice, in open water
_LEVEL = 1e-12  # a squared rise of concentration under which the slope is taken as none


class Constants(NamedTuple):
    """Of one step. The ocean's drag is `along` the slip, and `across` it to the left.

    `along`, `across` and `air` are densities times drag coefficients, in kg/m³. `tilt` is 1 if the
    sea's surface slopes so as to balance the current's Coriolis force, and else 0.
    """

    time_step: Array
    inverse_step: Array
    inverse_spacing: Array
    density: Array
    coriolis: Array
    along: Array
    across: Array
    air: Array
    tilt: Array

    @classmethod
    def of(cls, material: Material, spacing: float, time_step: float = 1.0) -> np.ndarray:
        angle, ocean = math.radians(material.turning_angle), material.ocean_factor
        drag = (ocean * math.cos(angle), ocean * math.sin(angle), material.air_factor)
        ice, tilt = (material.ice_density, material.coriolis), material.sea_surface_tilt
        return np.array([time_step, 1 / time_step, 1 / spacing, *ice, *drag, tilt], float)


@functools.cache
def coefficient_count(form: CompressibleForm) -> int:
    ice = [0.5, 1.0, *fresh_ice(form, Material())]
    return len(form.coefficients_of(form.unpack(np.zeros(form.size)), ice, np))


def carried_count(form: CompressibleForm) -> int:
    """How many numbers the ice carries: A, H, the law's state, and the law's inputs."""
    return 2 + len(form.state_names) + len(form.input_names)


def most_travel(floe_size: float | None) -> float:
    """The free drift in one step, in m. Larger floes need as much more travel to change."""
    return MOST_TRAVEL * max(1.0, (floe_size or USUAL_FLOE_SIZE) / USUAL_FLOE_SIZE)


def warn_of_turning(turning_angle: float, coriolis: np.ndarray | float) -> None:
    """The ocean's drag turns anticlockwise in the north, and clockwise in the south."""
    if np.any(turning_angle * np.asarray(coriolis) < 0):
        hemisphere = "southern" if turning_angle > 0 else "northern"
        message = (
            f"a turning angle of {turning_angle:g}° does not suit the {hemisphere} hemisphere, "
            f"which the sign of f gives: did you mean material.turning_angle={-turning_angle:g}?"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=3)


def law_inputs(form: CompressibleForm, material: Material) -> dict[str, float]:
    return CompressibleLaw(form, np.zeros(form.size)).inputs(material)


def fresh_ice(form: CompressibleForm, material: Material) -> list[float]:
    """The state and the inputs of floes that remember nothing."""
    return [0.0] * len(form.state_names) + list(law_inputs(form, material).values())


def spreading_pace(
    form: CompressibleForm, inputs: dict[str, Array], spacings: Sequence[float]
) -> float:
    """The steps per second that the diffusion of the law's state needs."""
    most = max((np.max(kappa) for kappa in form.diffusivities(**inputs).values()), default=0.0)
    return float(most * 2 * len(spacings) / (MOST_SPREADING * min(spacings) ** 2))


def traced_coefficients(
    stencil: Stencil, form: CompressibleForm, weights: int, ice: Sequence[Array]
) -> list[Array]:
    """`weights` is the array that holds them, and `ice` is all that the ice carries."""
    named = form.unpack(np.array(stencil.uniforms(weights, form.size), object))
    return form.coefficients_of(named, ice, stencil.xp)


def drag(ice: Vector, ocean: Vector, wind: Vector, given: Constants, xp: SimpleNamespace) -> Vector:
    """Per area of ice, in N/m²."""
    x, y = ocean[0] - ice[0], ocean[1] - ice[1]
    slip = xp.sqrt(x * x + y * y + TINY)
    air = given.air * xp.sqrt(wind[0] * wind[0] + wind[1] * wind[1])
    return (
        slip * (given.along * x - given.across * y) + air * wind[0],
        slip * (given.along * y + given.across * x) + air * wind[1],
    )


def turning(ice: Vector, ocean: Vector, given: Constants) -> Vector:
    """k × (u − u_ocean), or k × u without the tilt: the Coriolis term over f, in m/s."""
    return given.tilt * ocean[1] - ice[1], ice[0] - given.tilt * ocean[0]


def face_weight(own: Array, beyond: Array, xp: SimpleNamespace | ModuleType) -> Array:
    """How much a face counts in its cell's velocity, given A in the cell and `beyond` the face.

    The ice in a cell at the edge lies against the pack. The cell's face to open water carries no
    ice, and drifts freely even where the pack stands still, so it must not count.
    """
    share = xp.clip((beyond + TRACE) / (EDGE * (own + TRACE)), None, 1.0)
    return share * share


def upwind_change(
    courant: Array, rise_behind: Array, rise_ahead: Array, xp: SimpleNamespace
) -> Array:
    """Δt u ∂q/∂x, from the rises of q to this point and from it."""
    return xp.clip(courant, 0.0, None) * rise_behind + xp.clip(courant, None, 0.0) * rise_ahead


class Axis(NamedTuple):
    """`ice(k)` is what the ice carries k cells along. Face k is the low side of cell k.

    `open(k)` is 1 if ice may cross face k, and else 0. `diffusion` is Δt / Δx².
    """

    ice: Callable[[int], Sequence[Array]]
    courant: Callable[[int], Array]
    open: Callable[[int], Array]
    diffusion: Array = 0.0


def carry(axes: Sequence[Axis], xp: SimpleNamespace) -> list[Array]:
    """What the ice carries, a step later. Area moves by limited slopes, and takes the rest."""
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


def moved_ice(
    form: CompressibleForm,
    coefficients: Sequence[Array],
    axes: Sequence[Axis],
    rates: Rates,
    time_step: Array,
    xp: SimpleNamespace,
) -> list[Array]:
    """All that the ice carries after a step, in which its state also spreads and advances."""
    ice, end = carry(axes, xp), 2 + len(form.state_names)
    for axis in axes:
        for name, change in _spreading(form, axis, MOST_SPREADING / (2 * len(axes)), xp):
            ice[2 + form.state_names.index(name)] += change
    ice[2:end] = form.advance(coefficients, ice[2:end], rates, time_step, xp)
    return ice


def _spreading(
    form: CompressibleForm, axis: Axis, most: float, xp: SimpleNamespace
) -> Iterator[tuple[str, Array]]:
    """Δt ∇·(A κ ∇q) / A through each of two faces, for each part q of the state that diffuses."""

    def diffusivities(ice: Sequence[Array]) -> dict[str, Array]:
        inputs = ice[2 + len(form.state_names) :]
        return form.diffusivities(**dict(zip(form.input_names, inputs, strict=True)))

    ours = axis.ice(0)
    for side, face in ((-1, 0), (1, 1)):
        theirs = axis.ice(side)
        shared = axis.open(face) * xp.clip(theirs[0] / (ours[0] + TRACE), None, 1.0)
        for name, kappa in diffusivities(ours).items():
            number = 0.5 * (kappa + diffusivities(theirs)[name]) * axis.diffusion
            row = 2 + form.state_names.index(name)
            yield name, shared * xp.clip(number, None, most) * (theirs[row] - ours[row])


def _flux(axis: Axis, face: int, most: float, xp: SimpleNamespace) -> Array:
    def slope(cell: int) -> Array:
        """Van Albada's."""
        a, b = (axis.open(k) * (axis.ice(k)[0] - axis.ice(k - 1)[0]) for k in (cell, cell + 1))
        return xp.clip(a * b, 0.0, None) * (a + b) / (a * a + b * b + _LEVEL)

    courant = xp.clip(axis.courant(face), -most, most)
    behind = axis.ice(face - 1)[0] + 0.5 * (1 - courant) * slope(face - 1)
    ahead = axis.ice(face)[0] - 0.5 * (1 + courant) * slope(face)
    return upwind_change(courant, behind, ahead, xp)
