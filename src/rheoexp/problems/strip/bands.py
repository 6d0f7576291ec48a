"""Error bars on a compressible law's velocities.

Most of a prediction's error is the floes' own scatter: no two fields have their holes in the same
places, or jam at the same concentration. Where that matters is found by predicting again from
uneven starts. A flow may also lie a little to one side, or come a little late. How much each of
these counts is fitted to the training runs.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.data.basin import Basin
from rheoexp.data.history import History
from rheoexp.data.plane_history import PlaneHistory
from rheoexp.errors import SolveError
from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import USUAL_FLOE_SIZE
from rheoexp.rheology.compressible.law import CompressibleLaw, Scatter
from rheoexp.rheology.compressible.plane_scatter import PlaneScatter, plane_terms
from rheoexp.rheology.posterior import half_width

# A spread needs no fine solve.
MEMBERS, CELLS, TIME_STEP, ENOUGH_STEPS, TOLERANCE = 12, 20, 1500.0, 150, 1e-3
UNEVENNESS = 0.06  # of A between a twentieth of a field and the next, over √(A (1 − A))
OFFSET = 0.004  # of A as a whole, since one field jams sooner than another
SHAKING_SIZE = 400.0  # m: floes this small shake enough to double a law's error
LEVEL = 0.9
LEAST_ICE = 0.15  # a band is for cells with at least this concentration, the usual ice edge


def _time_step(history: History) -> float:
    return max(TIME_STEP * history.material.time_scale, history.time[-1] / ENOUGH_STEPS)


def _shaking(floe_size: float) -> float:
    """The noise of these floes, over that of the paper's."""
    return (1 + (SHAKING_SIZE / floe_size) ** 2) / (1 + (SHAKING_SIZE / USUAL_FLOE_SIZE) ** 2)


def half_widths(
    law: CompressibleLaw, history: History, pooled: Callable[[np.ndarray], np.ndarray] = np.asarray
) -> np.ndarray:
    """Of the law's bands, as (time, u and v, y): the floes' scatter, and its ensemble's spread."""
    assert law.posterior is not None
    scatter = reach(law.posterior, scatter_terms(law, history, pooled))
    if law.ensemble is None:
        return scatter
    strip = Strip(history, CELLS, _time_step(history))

    def velocities(weights: np.ndarray) -> np.ndarray:
        return pooled(strip.observe(strip.solve(law.form, weights, TOLERANCE).records)[0][:, :2])

    spread = np.linalg.norm(law.ensemble.deviations(velocities, law.weights), axis=0)
    return np.hypot(scatter, half_width(LEVEL) * spread)


def scatter_terms(
    law: CompressibleLaw, history: History, pooled: Callable[[np.ndarray], np.ndarray] = np.asarray
) -> np.ndarray:
    """What each size of a `Scatter` multiplies, as (time, u and v, y, size).

    `pooled` takes (…, time, field, y) to the means over time that the band is for.
    """
    step = _time_step(history)
    steps = Strip(history, CELLS, step).schedule.times
    strip, random = Strip(replace(history, time=steps), CELLS, step), np.random.default_rng(0)
    even, kept = strip.start[2], np.searchsorted(steps, history.time)
    velocities, rises = [], []
    for member in range(MEMBERS):
        draws = random.standard_normal(CELLS)
        holes = UNEVENNESS * np.sqrt(even * (1 - even)) * (draws - draws.mean())
        start = np.clip(even + holes + OFFSET * (-1) ** member, 0, 1)
        records = strip.solve(law.form, law.weights, TOLERANCE, start=start).records
        velocities.append(strip.observe(records)[0][:, :2])
        rises.append(strip.rises(records[kept]))
    spread = pooled(np.array(velocities)[:, kept]).std(axis=0)
    slope = pooled(CELLS * np.sqrt(np.mean(rises, axis=0) ** 2 @ strip.means))
    change = np.abs(pooled(np.gradient(np.mean(velocities, axis=0), steps, axis=0)[kept]))
    change *= history.material.time_scale
    noise = history.speed * _shaking(history.material.floe_size or USUAL_FLOE_SIZE)
    return np.stack([spread, np.full_like(spread, noise), slope, change], axis=-1)


def reach(scatter: Scatter, terms: np.ndarray) -> np.ndarray:
    """The half width of the band that holds LEVEL of the floes' velocities, at these terms."""
    return np.asarray(half_width(LEVEL) * (terms @ scatter))


def terms_in_plane(basin: Basin, flow: np.ndarray) -> np.ndarray:
    """`plane_terms` as (time, y, x, size), for a square basin's `flow` after its start.

    That is (time, u v A, y, x), on the basin's cells or on wider ones.
    """
    cells, size = flow.shape[-1], basin.material.floe_size or USUAL_FLOE_SIZE
    parts, terms = len(basin.x) // cells, []
    for time, frame in zip(basin.time[1:], flow, strict=True):
        forcing = basin.forcing(time).reshape(4, cells, parts, cells, parts).mean(axis=(2, 4))
        drift = free_drift(forcing[:2], forcing[2:], basin.material)
        terms.append(plane_terms(frame, drift, parts * basin.spacing[0], size))
    return np.array(terms)


def banded(measured: np.ndarray) -> np.ndarray:
    """Where u and v of (time, u v A, …) are known, and have ice enough for a band."""
    return np.isfinite(measured[:, :2]) & ~(measured[:, 2:3] < LEAST_ICE)


def with_scatter(
    law: CompressibleLaw, histories: Sequence[History], seen: Sequence[np.ndarray]
) -> CompressibleLaw:
    """The law with the bands that best bound its errors `seen − measured` across strips."""
    errors, found = [], []
    for history, predicted in zip(histories, seen, strict=True):
        speed, driven = max(history.speed, 1e-9), np.s_[1:, : history.components]
        counted = banded(history.measured)[driven]
        try:
            found.append(scatter_terms(law, history)[driven][counted] / speed)
        except SolveError:
            continue
        errors.append(np.abs(predicted - history.measured)[driven][counted] / speed)
    if not sum(map(len, errors)):
        return law
    sizes = _bounding_sizes(np.concatenate(errors), half_width(LEVEL) * np.concatenate(found))
    return replace(law, posterior=Scatter(*sizes))


def with_plane_scatter(
    law: CompressibleLaw, histories: Sequence[PlaneHistory], seen: Sequence[np.ndarray]
) -> CompressibleLaw:
    """The same in the plane."""
    errors, found = [], []
    for history, predicted in zip(histories, seen, strict=True):
        counted = banded(history.measured[1:])
        terms = terms_in_plane(history.basin(len(history.start)), predicted[1:, :3])
        found.append(np.stack([terms, terms], axis=1)[counted] / history.speed)
        errors.append(np.abs(predicted - history.measured)[1:, :2][counted] / history.speed)
    if not sum(map(len, errors)):
        return law
    sizes = _bounding_sizes(np.concatenate(errors), np.concatenate(found))
    return replace(law, plane_scatter=PlaneScatter(*sizes))


def _bounding_sizes(error: np.ndarray, terms: np.ndarray) -> list[float]:
    """The sizes for which `terms` @ sizes best bounds LEVEL of the errors, by the quantile loss."""
    typical, means = error.mean() + 1e-6, terms.mean(axis=0)
    units = np.divide(half_width(LEVEL) * typical, means, out=np.zeros_like(means), where=means > 0)

    def loss(logs: np.ndarray) -> float:
        excess = error - terms @ (units * np.exp(logs))
        return float(np.maximum(LEVEL * excess, (LEVEL - 1) * excess).mean() / typical)

    simplex = np.eye(len(units) + 1, len(units)) - np.log(len(units))
    options = {"xatol": 1e-2, "initial_simplex": simplex}
    best = minimize(loss, simplex[-1], method="Nelder-Mead", options=options)
    return [float(size) for size in units * np.exp(best.x)]
