"""What a host model does with a law's state: advance it over any step, and mix it.

A form's `advance` holds its coefficients, so it is right only over a small strain. A host's step is
therefore cut into parts of that strain, and the coefficients are found again after each. The last
part takes what is left, so the result is continuous in the rates and in the step.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rheoexp.rheology.compressible.form import TINY, CompressibleForm, Rates
from rheoexp.rheology.form import Array, Weights

# These add up to a strain of 5 or more, beyond the longest floe runs. The state has then forgotten
# its start, so the rest of a longer step is left out.
MOST_PARTS = 2500
# The stress depends on the recent strain rate, which after a long step is just that step's. A host
# that solves its momentum under the old state then sees jammed ice close and open in turn. So over
# a step beyond this, in s, it lets the recent rate make only that share of its change.
LONGEST_UNDAMPED = 1200.0


def longest_part(form: CompressibleForm, rates: Rates, xp: Any) -> Array:
    """The time in s in which the ice strains or turns by the form's `most_strain`."""
    square = rates.divergence * rates.divergence + rates.distortion + rates.spin * rates.spin
    return form.most_strain / xp.sqrt(square + TINY)


def advanced_state(
    form: CompressibleForm, weights: Weights, ice: Sequence[Array], rates: Rates, time_step: Array
) -> list[Array]:
    """After a step of any length at these rates. `ice` is A, H, the state, and the inputs."""
    ice, state = list(ice), slice(2, 2 + len(form.state_names))
    longest = longest_part(form, rates, np)
    for done in range(MOST_PARTS if form.state_names else 0):
        left = time_step - done * longest
        if done and not np.any(left > 0):
            break
        coefficients = form.coefficients_of(weights, ice, np)
        length = np.clip(left, 0 if done else None, longest)
        ice[state] = form.advance(coefficients, ice[state], rates, length, np)
    return ice[state]


def damped_rows(form: CompressibleForm) -> list[int]:
    """The numbers of the state, counted from 0, for which LONGEST_UNDAMPED holds."""
    return [k for k, name in enumerate(form.state_names) if name.startswith("recent")]


def mixed_state(
    state: Sequence[Array], area: Array, other: Sequence[Array], other_area: Array
) -> list[Array]:
    """The mean of two states by their ice's areas. Without ice, it is that of fresh floes."""
    inverse = 1 / (area + other_area + TINY)
    share, other_share = area * inverse, other_area * inverse
    return [share * ours + other_share * theirs for ours, theirs in zip(state, other, strict=True)]


def cell_rates(u: Sequence[Array], v: Sequence[Array], sides: Sequence[Array]) -> Rates:
    """In a cell of an orthogonal grid, from the velocity on its sides and their lengths in m.

    Each lists the west, east, south and north side. u and v lie along the grid's lines. Where those
    curve, the axes turn under moving ice at v ∂(ln dy)/∂x − u ∂(ln dx)/∂y. The state's tensors
    lie along the axes, so `spin` is the ice's own less that.
    """
    west, east, south, north = sides
    over_dx, over_dy = 2 / (south + north), 2 / (west + east)
    widening_x, widening_y = (x * over_dx * over_dy for x in (east - west, north - south))
    mean_u, mean_v = 0.5 * (u[0] + u[1]), 0.5 * (v[2] + v[3])
    ux = (u[1] - u[0]) * over_dx + mean_v * widening_y
    vy = (v[3] - v[2]) * over_dy + mean_u * widening_x
    uy = (u[3] - u[2]) * over_dy - mean_v * widening_x
    vx = (v[1] - v[0]) * over_dx - mean_u * widening_y
    turning = mean_v * widening_x - mean_u * widening_y
    return Rates(ux + vy, ux - vy, uy + vx, 0.5 * (vx - uy) - turning)
