"""One case's tracks as a profile across the flow."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError
from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import Material
from rheoexp.reading.domain import Domain, find_domain
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tracks.strips import Cells, Moments, equal_bins

LEAST_VISITS = 3  # to a strip, for its mean to count
TIME_WINDOWS, BLOCKS_ALONG, FORCING_POINTS_PER_STRIP = 16, 4, 4


@dataclass(frozen=True, eq=False)
class Samples:
    """Rows of one case. Vectors are turned so that real is along the flow and imaginary across."""

    floe: np.ndarray
    time: np.ndarray
    weight: np.ndarray
    position: np.ndarray
    velocity: np.ndarray
    forcing: dict[str, np.ndarray]
    stress: np.ndarray


class Extent(NamedTuple):
    """The least and the greatest time, and position along the flow and across it."""

    time: np.ndarray
    along: np.ndarray
    across: np.ndarray
    folded: np.ndarray  # across, within one period


def extent_of(pieces: Iterable[Samples], settings: ReadOptions) -> Extent:
    ends = np.array(
        [
            [
                (x.min(), x.max())
                for x in (s.time, s.position.real, s.position.imag, _across(s, settings))
            ]
            for s in pieces
        ]
    )
    return Extent(*np.column_stack([ends[..., 0].min(axis=0), ends[..., 1].max(axis=0)]))


def _across(samples: Samples, settings: ReadOptions) -> np.ndarray:
    across = samples.position.imag
    return across % settings.length if settings.ends == "periodic" else across


def average(
    name: str,
    concentration: float,
    samples: Samples | Iterable[Samples],
    settings: ReadOptions,
    extent: Extent | None = None,
) -> tuple[Profile | None, dict[str, float]]:
    """The profile, unless under four strips are filled, and how far the flow departs from it.

    A strip stands at its rows' mean position, and is as wide as an even spread of their variance.
    Samples may come in pieces of whole floes, which are gone through more than once.
    """
    pieces = [samples] if isinstance(samples, Samples) else samples
    extent = extent or extent_of(pieces, settings)
    period = settings.length if settings.ends == "periodic" else None
    if period and np.ptp(extent.across) < 0.8 * period:
        raise InputError(
            f"the tracks span {np.ptp(extent.across):g} m across the flow, but the period is "
            f"{period:g} m: set data.length"
        )
    means = _added(_strip_sums(piece, extent, settings) for piece in pieces)
    filled = (means["u"].visits >= LEAST_VISITS) & (means["u"].total > 0)
    if filled.sum() < 4:
        return None, {"strips": float(filled.sum())}
    y, mean = extent.folded[0] + means["y"].mean[filled], means["u"].mean[filled]
    width = np.sqrt(12 * means["y"].variance[filled])

    known = means["forcing_y"].total > 0
    forcing_y = means["forcing_y"].mean[known]
    ocean, wind = (
        means[part].mean[known] if part in means else np.zeros_like(forcing_y)
        for part in ("ocean", "wind")
    )
    drift = free_drift(ocean, wind, Material())
    rests = _added(
        _departure_sums(piece, extent, settings, (y, mean), (forcing_y, drift)) for piece in pieces
    )
    error = np.sqrt(rests["strips"].variance[filled] / rests["strips"].visits[filled])
    offset = np.nan_to_num(rests["strips"].mean)
    departures = {
        "noise": np.sqrt(np.mean(error**2)),
        "unsteadiness": rests["windows"].pattern(offset.repeat(TIME_WINDOWS)),
        "along_flow_variation": rests["blocks"].pattern(offset.repeat(BLOCKS_ALONG)),
        "cross_flow": rests["crossing"].pattern(),
    }
    # Stiff ice hardly shears, so the forcing's shear sets a floor to the scale.
    scale = max(mean.std(), drift.std() / 2, 1e-12)
    measures = {"strips": float(filled.sum())}
    measures |= {key: float(value / scale) for key, value in departures.items()}
    if "forcing" in rests:
        _, total, _, square = rests["forcing"].sums.sum(axis=1)
        measures["forcing_variation"] = float(np.sqrt(square / total) / max(scale, drift.std()))

    if settings.ends in (None, "given"):
        width[[0, -1]] = 0
        domain = Domain(float(y[0]), float(y[-1] - y[0]), (float(mean[0]), float(mean[-1])))
    else:
        domain = find_domain(y, width, mean, settings)
    origin, length, ends = domain
    stress = means["stress"].mean[filled]
    arrays = (y, width, mean, stress, forcing_y, ocean, wind)
    return Profile(name, concentration, *arrays, length, origin, ends, error), measures


def _through(at: np.ndarray, y: np.ndarray, values: np.ndarray, period: float | None) -> np.ndarray:
    """Lines through the points, which carry on past the outer ones."""
    if period is None and len(y) > 1:
        reach = y[-1] - y[0]
        slopes = np.diff(values)[[0, -1]] / np.diff(y)[[0, -1]]
        y = np.concatenate([y[:1] - reach, y, y[-1:] + reach])
        outer = values[[0, -1]] + slopes * [-reach, reach]
        values = np.concatenate([outer[:1], values, outer[1:]])
    return np.asarray(np.interp(at, y, values, period=period))


def _added(pieces: Iterable[dict[str, np.ndarray]]) -> dict[str, Moments]:
    totals: dict[str, np.ndarray] = {}
    for sums in pieces:
        totals = {name: totals.get(name, 0) + each for name, each in sums.items()}
    return {name: Moments(sums) for name, sums in totals.items()}


def _strip_sums(samples: Samples, extent: Extent, settings: ReadOptions) -> dict[str, np.ndarray]:
    """Of the motion in each strip, and of the forcing in finer ones."""
    across = _across(samples, settings)
    strips, fine = (
        Cells(equal_bins(across, count, extent.folded), samples.weight, samples.floe, count)
        for count in (settings.strips, settings.strips * FORCING_POINTS_PER_STRIP)
    )
    return {
        "y": strips.sums(across - extent.folded[0]),
        "u": strips.sums(samples.velocity.real),
        "stress": strips.sums(samples.stress),
        "forcing_y": fine.sums(across),
        **{part: fine.sums(vector.real) for part, vector in samples.forcing.items()},
    }


def _departure_sums(
    samples: Samples,
    extent: Extent,
    settings: ReadOptions,
    profile: tuple[np.ndarray, np.ndarray],
    drift: tuple[np.ndarray, np.ndarray],
) -> dict[str, np.ndarray]:
    """In m/s: what the profile leaves out in each strip, in time, along the flow and across it."""
    across = _across(samples, settings)
    period = settings.length if settings.ends == "periodic" else None
    strip = equal_bins(across, settings.strips, extent.folded)

    def split(values: np.ndarray, count: int, span: np.ndarray) -> Cells:
        index = strip * count + equal_bins(values, count, span)
        return Cells(index, samples.weight, samples.floe, settings.strips * count)

    residual = samples.velocity.real - _through(across, *profile, period)
    strips = Cells(strip, samples.weight, samples.floe, settings.strips)
    blocks = split(samples.position.real, BLOCKS_ALONG, extent.along)
    sums = {
        "strips": strips.sums(residual),
        "windows": split(samples.time, TIME_WINDOWS, extent.time).sums(residual),
        "blocks": blocks.sums(residual),
        "crossing": blocks.sums(samples.velocity.imag),
    }
    if samples.forcing:
        ocean, wind = (samples.forcing.get(part, np.zeros(1)) for part in ("ocean", "wind"))
        rest = free_drift(ocean, wind, Material()) - _through(across, *drift, period)
        sums["forcing"] = strips.sums(np.abs(rest))
    return sums
