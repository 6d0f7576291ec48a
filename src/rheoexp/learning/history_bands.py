"""Error bars on a compressible law's velocities.

Most of a prediction's error is the floes' own scatter: no two fields have their holes in the same
places, or jam at the same concentration. Where that matters is found by predicting again from
uneven starts. How much is fitted to the training runs.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.data.history import History
from rheoexp.errors import SolveError
from rheoexp.rheology.compressible.law import CompressibleLaw, Scatter
from rheoexp.rheology.posterior import half_width

MEMBERS, CELLS, TIME_STEP, TOLERANCE = 12, 20, 1500.0, 1e-3  # a spread needs no fine solve
UNEVENNESS = 0.06  # of A between a twentieth of a field and the next, over √(A (1 − A))
OFFSET = 0.004  # of A as a whole, since one field jams sooner than another
LEVEL = 0.9


def members(law: CompressibleLaw, history: History) -> np.ndarray:
    """u and v from uneven starts, less their mean, as measured: (member, time, 2, y)."""
    strip, random = Strip(history, CELLS, TIME_STEP), np.random.default_rng(0)
    even, found = strip.start[2], []
    for member in range(MEMBERS):
        draws = random.standard_normal(CELLS)
        holes = UNEVENNESS * np.sqrt(even * (1 - even)) * (draws - draws.mean())
        start = np.clip(even + holes + OFFSET * (-1) ** member, 0, 1)
        solved = strip.solve(law.form, law.weights, TOLERANCE, start=start)
        found.append(strip.observe(solved.records)[0][:, :2])
    return np.asarray(found - np.mean(found, axis=0))


def reach(scatter: Scatter, deviations: np.ndarray, speed: float) -> np.ndarray:
    """The half width of the band that holds LEVEL of the floes' velocities, from `members`."""
    variance = scatter.scale**2 * (deviations**2).mean(axis=0) + (scatter.noise * speed) ** 2
    return np.asarray(half_width(LEVEL) * np.sqrt(variance))


def with_scatter(
    law: CompressibleLaw, histories: Sequence[History], seen: Sequence[np.ndarray]
) -> CompressibleLaw:
    """The law with the bands that best bound its errors `seen − measured`, by the quantile loss."""
    errors, variances = [], []
    for history, predicted in zip(histories, seen, strict=True):
        try:
            variance = (members(law, history) ** 2).mean(axis=0)
        except SolveError:
            continue
        speed, driven = max(history.speed, 1e-9), np.s_[1:, : history.components]
        error = np.abs(predicted - history.measured)[driven] / speed
        errors.append(error[np.isfinite(error)])
        variances.append(variance[driven][np.isfinite(error)] / speed**2)
    if not errors:
        return law
    error, variance = np.concatenate(errors), np.concatenate(variances)

    def loss(logs: np.ndarray) -> float:
        scale, noise = np.exp(logs)
        excess = error - half_width(LEVEL) * np.sqrt(scale**2 * variance + noise**2)
        return float(
            np.maximum(LEVEL * excess, (LEVEL - 1) * excess).mean() / (error.mean() + 1e-12)
        )

    simplex = np.log([1.0, error.mean() + 1e-6]) + np.eye(3, 2)
    options = {"xatol": 1e-2, "initial_simplex": simplex}
    best = minimize(loss, simplex[-1], method="Nelder-Mead", options=options)
    return replace(law, posterior=Scatter(*np.exp(best.x).tolist()))
