"""Subzero's force between two floes of equal thickness, for one region of overlap."""

import numpy as np

from rheoexp.compute.kernel_cache import inlined
from rheoexp.floes.kernels.records import TINY, ZERO, Contact, Encounter, Record, Region, single

IGNORED_CHORD = single(0.1)  # m


@inlined
def ignored_area(a: Record, b: Record) -> float:
    """Regions under this area, in m², give no force."""
    return min(a.count, b.count) * (100 / 1.75)


@inlined
def _slip(meeting: Encounter, rx: float, ry: float, rigid: bool) -> tuple[float, float]:
    """The velocity of i relative to j, at arm r from i's centroid."""
    along_x = meeting.spin * rx - meeting.other_spin * (rx - meeting.dx)
    along_y = meeting.spin * ry - meeting.other_spin * (ry - meeting.dy)
    # A rigid body has u + ξ (−ry, rx). Subzero has u + ξ (rx, ry), which is no rotation.
    return meeting.du + (-along_y if rigid else along_x), meeting.dv + (
        along_x if rigid else along_y
    )


@inlined
def contact_force(
    region: Region, meeting: Encounter, roots: float, ignored: float, law: Contact
) -> tuple[float, float, float, float]:
    """The force on floe i, and its arm. `roots` is √aᵢ + √aⱼ.

    The normal force is Fn = area × E h / roots. Friction is min(G Δl Δt Fn |v|, μ Fn), against
    the whole relative velocity v. Where the ignored area is excused, Fn rises from zero.
    """
    cos, sin = meeting.cos, meeting.sin
    rx, ry = cos * region.x - sin * region.y, sin * region.x + cos * region.y
    slip_x, slip_y = _slip(meeting, rx, ry, law.rigid)
    slip = np.sqrt(slip_x * slip_x + slip_y * slip_y) + TINY
    resistance = min(law.grip * region.chord, law.friction / slip)
    normal = law.stiffness * (region.area - law.excused * ignored) / roots
    fx = normal * (cos * region.nx - sin * region.ny - resistance * slip_x)
    fy = normal * (sin * region.nx + cos * region.ny - resistance * slip_y)
    acts = (region.area >= ignored) & (region.chord > IGNORED_CHORD)
    return fx if acts else ZERO, fy if acts else ZERO, rx if acts else ZERO, ry if acts else ZERO
