"""Stress from velocity and forcing alone, since ∂τ/∂y = −drag at steady state."""

from dataclasses import replace

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.physics.drag import ocean_stress, wind_stress
from rheoexp.physics.material import Material


def with_rebuilt_stress(profile: Profile, material: Material) -> Profile:
    """The profile with the integral of its drag in place of whatever stress it had.

    Integration leaves a constant free. It is set so that stress vanishes with the rate, on the
    line that fits the two best. Without a change of rate to fit, the stress stays unknown.
    """
    y = np.linspace(profile.origin, profile.origin + profile.length, 1001)
    period = profile.length if profile.ends is None else None
    ocean, wind = profile.forcing_at(y)
    u = np.interp(y, profile.y, profile.u, period=period)
    drag = ocean_stress(ocean, u, material) + wind_stress(wind, material)
    if period:  # what is left over is noise, since no wall can take it up
        drag = drag - drag[:-1].mean()
    integral = np.append(0.0, np.cumsum(np.diff(y) * (drag[1:] + drag[:-1]) / 2))
    stress = np.interp(profile.y, y, -integral, period=period)
    rate = profile.strain_rate()
    if not np.ptp(rate) > 1e-6 * np.abs(rate).max():
        return replace(profile, stress=np.full(len(rate), np.nan))
    slope = np.cov(rate, stress)[0, 1] / rate.var(ddof=1)
    return replace(profile, stress=stress - stress.mean() + slope * rate.mean())
