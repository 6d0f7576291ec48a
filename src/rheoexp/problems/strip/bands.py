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
from rheoexp.data.history import History
from rheoexp.errors import SolveError
from rheoexp.rheology.compressible.law import CompressibleLaw, Scatter
from rheoexp.rheology.posterior import half_width

# A spread needs no fine solve.
MEMBERS, CELLS, TIME_STEP, ENOUGH_STEPS, TOLERANCE = 12, 20, 1500.0, 150, 1e-3
UNEVENNESS = 0.06  # of A between a twentieth of a field and the next, over √(A (1 − A))
OFFSET = 0.004  # of A as a whole, since one field jams sooner than another
LEVEL = 0.9


def _time_step(history: History) -> float:
    return max(TIME_STEP, history.time[-1] / ENOUGH_STEPS)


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
    return np.stack([spread, np.full_like(spread, history.speed), slope, change], axis=-1)


def reach(scatter: Scatter, terms: np.ndarray) -> np.ndarray:
    """The half width of the band that holds LEVEL of the floes' velocities, at these terms."""
    return np.asarray(half_width(LEVEL) * (terms @ scatter))


def with_scatter(
    law: CompressibleLaw, histories: Sequence[History], seen: Sequence[np.ndarray]
) -> CompressibleLaw:
    """The law with the bands that best bound its errors `seen − measured`, by the quantile loss."""
    errors, found = [], []
    for history, predicted in zip(histories, seen, strict=True):
        speed, driven = max(history.speed, 1e-9), np.s_[1:, : history.components]
        error = np.abs(predicted - history.measured)[driven] / speed
        try:
            found.append(scatter_terms(law, history)[driven][np.isfinite(error)] / speed)
        except SolveError:
            continue
        errors.append(error[np.isfinite(error)])
    if not errors:
        return law
    error, terms = np.concatenate(errors), np.concatenate(found)
    typical, means = error.mean() + 1e-6, terms.mean(axis=0)
    units = np.divide(typical, means, out=np.zeros_like(means), where=means > 0)

    def loss(logs: np.ndarray) -> float:
        excess = error - reach(Scatter(*units * np.exp(logs)), terms)
        return float(np.maximum(LEVEL * excess, (LEVEL - 1) * excess).mean() / typical)

    simplex = np.eye(len(units) + 1, len(units)) - np.log(len(units))
    options = {"xatol": 1e-2, "initial_simplex": simplex}
    best = minimize(loss, simplex[-1], method="Nelder-Mead", options=options)
    return replace(law, posterior=Scatter(*(units * np.exp(best.x)).tolist()))
