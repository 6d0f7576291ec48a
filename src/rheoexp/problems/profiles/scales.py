"""The ranges and the typical viscosity of some data, by which a form is scaled."""

from collections.abc import Sequence

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.physics.material import Material

# Differences of cell means miss the steepest shear, which the continuum model does see.
RATE_HEADROOM = 1.25
RATE_DECADES = 4


def rate_range(profiles: Sequence[Profile], material: Material) -> tuple[float, float]:
    """From the least to the greatest rate in the data, over one to four decades."""
    rates = np.abs(np.concatenate([p.strain_rate() for p in profiles]))
    forced = max(p.speed(material) / p.length for p in profiles)
    high = RATE_HEADROOM * max(rates.max(), 1e-6 * forced, 1e-20)
    low = rates[rates > 1e-9 * high].min(initial=high)
    return float(np.clip(low, high / 10**RATE_DECADES, high / 10)), float(high)


def concentration_range(profiles: Sequence[Profile]) -> tuple[float, float]:
    levels = [float(p.concentration) for p in profiles]
    return min(levels), max(levels)


def drag_viscosity(profiles: Sequence[Profile], material: Material) -> float:
    """The viscosity at which stress and drag matter about equally, so that velocity feels it."""
    scales = [material.ocean_factor * p.speed(material) * p.length**2 / 200 for p in profiles]
    return float(np.median([scale for scale in scales if scale > 0] or [1.0]))
