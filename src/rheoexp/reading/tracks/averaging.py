"""One case's tracks as a profile across the flow."""

from dataclasses import dataclass

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError
from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import Material
from rheoexp.reading.domain import Domain, find_domain
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tracks.strips import Cells, equal_bins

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


def average(
    name: str, concentration: float, samples: Samples, settings: ReadOptions
) -> tuple[Profile | None, dict[str, float]]:
    """The profile, unless under four strips are filled, and how far the flow departs from it.

    A strip stands at its rows' mean position, and is as wide as an even spread of their variance.
    """
    across, u = samples.position.imag, samples.velocity.real
    period = settings.length if settings.ends == "periodic" else None
    if period:
        if np.ptp(across) < 0.8 * period:
            raise InputError(
                f"the tracks span {np.ptp(across):g} m across the flow, but the period is "
                f"{period:g} m: set data.length"
            )
        across = across % period
    strips = Cells(equal_bins(across, settings.strips), samples.weight, samples.floe)
    filled = (strips.visits >= LEAST_VISITS) & (strips.total > 0)
    if filled.sum() < 4:
        return None, {"strips": float(filled.sum())}
    y, mean = strips.mean(across)[filled], strips.mean(u)[filled]
    width = np.sqrt(12 * strips.variance(across)[filled])
    residual = u - _through(across, y, mean, period)
    error = np.sqrt(strips.variance(residual)[filled] / strips.visits[filled])

    count = settings.strips * FORCING_POINTS_PER_STRIP
    fine = Cells(equal_bins(across, count), samples.weight, samples.floe)
    forcing_y = fine.mean(across)[fine.total > 0]
    ocean, wind = (
        fine.mean(samples.forcing[part].real)[fine.total > 0]
        if part in samples.forcing
        else np.zeros_like(forcing_y)
        for part in ("ocean", "wind")
    )
    drift = free_drift(ocean, wind, Material())
    # Stiff ice hardly shears, so the forcing's shear sets a floor to the scale.
    scale = max(mean.std(), drift.std() / 2, 1e-12)
    measures = {"strips": float(filled.sum()), "noise": float(np.sqrt(np.mean(error**2)) / scale)}
    measures |= {k: float(x / scale) for k, x in _departures(samples, strips, residual).items()}
    if samples.forcing:
        parts = (samples.forcing.get(part, np.zeros(1)) for part in ("ocean", "wind"))
        rest = free_drift(next(parts), next(parts), Material())
        rest = rest - _through(across, forcing_y, drift, period)
        square = np.average(np.abs(rest) ** 2, weights=samples.weight)
        measures["forcing_variation"] = float(np.sqrt(square) / max(scale, drift.std()))

    if settings.ends in (None, "given"):
        width[[0, -1]] = 0
        domain = Domain(float(y[0]), float(y[-1] - y[0]), (float(mean[0]), float(mean[-1])))
    else:
        domain = find_domain(y, width, mean, settings)
    origin, length, ends = domain
    stress = strips.mean(samples.stress)[filled]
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


def _departures(samples: Samples, strips: Cells, residual: np.ndarray) -> dict[str, float]:
    """In m/s: how the strips' velocity changes in time and along the flow, and crosses them."""

    def split(values: np.ndarray, count: int) -> Cells:
        return Cells(strips.index * count + equal_bins(values, count), samples.weight, samples.floe)

    residual = residual - np.nan_to_num(strips.mean(residual))[strips.index]
    blocks = split(samples.position.real, BLOCKS_ALONG)
    return {
        "unsteadiness": split(samples.time, TIME_WINDOWS).pattern(residual),
        "along_flow_variation": blocks.pattern(residual),
        "cross_flow": blocks.pattern(samples.velocity.imag),
    }
