"""Where a profile's flow begins and ends, and what holds it there."""

from typing import NamedTuple

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions


class Domain(NamedTuple):
    origin: float
    length: float
    ends: tuple[float, float] | None

    def describe(self) -> str:
        if self.ends is None:
            return f"periodic over {self.length:g} m"
        return (
            f"held at {self.ends[0]:.4g} m/s at y = {self.origin:g} m and at "
            f"{self.ends[1]:.4g} m/s at y = {self.origin + self.length:g} m"
        )


def find_domain(y: np.ndarray, width: np.ndarray, u: np.ndarray, settings: ReadOptions) -> Domain:
    """The domain of one case's ascending rows. `u` is NaN where a row has none."""
    if settings.ends in (None, "periodic"):
        return _periodic(y, settings)
    if settings.ends == "open" or (isinstance(settings.ends, tuple) and len(settings.ends) == 4):
        raise InputError(
            "data.ends=open and four sides are for forcing on (time, y, x): across a strip, give "
            "periodic, walls, given or two velocities"
        )
    if settings.ends == "given":
        known = np.flatnonzero(np.isfinite(u))
        if len(known) < 2:
            raise InputError("data.ends=given needs a velocity u in the rows at both ends")
        first, last = known[[0, -1]]
        return Domain(float(y[first]), float(y[last] - y[first]), (float(u[first]), float(u[last])))
    left, right = (0.0, 0.0) if settings.ends == "walls" else map(float, settings.ends or ())
    return Domain(*_channel(y, width, u[[0, -1]] - [left, right], settings), (left, right))


def _periodic(y: np.ndarray, settings: ReadOptions) -> Domain:
    length, span = settings.length, y[-1] - y[0]
    if span > length * (1 + 1e-9) or 0 < span < length / 4:
        raise InputError(
            f"y runs from {y[0]:g} to {y[-1]:g} m, but the period is {length:g} m: set "
            "data.length, data.units.y=km, or data.ends=walls or given if it is not periodic"
        )
    inside = y[0] >= 0 and y[-1] <= length
    origin = settings.origin if settings.origin is not None else 0.0 if inside else y[0]
    return Domain(float(origin), float(length), None)


def _channel(
    y: np.ndarray, width: np.ndarray, off_ends: np.ndarray, settings: ReadOptions
) -> tuple[float, float]:
    """Origin and length: as set, or where the rows leave no doubt."""
    length, spacing = settings.length, np.diff(y).max(initial=0)
    low, high = y[0] - width[0] / 2, y[-1] + width[-1] / 2
    if settings.origin is None and (np.abs(off_ends) < 1e-12).all():
        return float(low), float(high - low)
    for origin in (0, -length / 2) if settings.origin is None else (settings.origin,):
        gaps = np.array([y[0] - origin, origin + length - y[-1]])
        if gaps.min() >= -1e-9 * length and (settings.origin is not None or gaps.max() <= spacing):
            return float(origin), float(length)
    if settings.origin is None and high > low and (np.isnan(off_ends) | (width[[0, -1]] > 0)).all():
        return float(low), float(high - low)
    raise InputError(
        f"y runs from {y[0]:g} to {y[-1]:g} m: say where the ends around that are, with "
        "data.origin and data.length in m"
    )
