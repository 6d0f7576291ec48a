"""How far a solved flow is from a history, with the derivative of that."""

from typing import NamedTuple

import numpy as np

from rheoexp.data.histories import AnyHistory

SOFTENING = 0.005  # of the speed: under it the velocity's error counts as a square, so is smooth
QUIET = 0.05  # of the drag across the domain: stresses under it count by their difference


class Misfit(NamedTuple):
    """Time means of root mean squares across the flow.

    `velocity` is weighted by the ice, over the history's speed. `stress` is of a logarithm.
    """

    velocity: float
    concentration: float
    stress: float


def history_misfit(
    history: AnyHistory, seen: np.ndarray, emphasis: Misfit | None = None
) -> tuple[Misfit, np.ndarray]:
    """The misfit of `seen`, which is like `measured`, and the derivative of emphasis · misfit."""
    shape, speed = seen.shape, max(history.speed, 1e-9)
    seen = seen.reshape(*shape[:2], -1)  # the cells of the plane, in a row
    measured = history.measured.reshape(seen.shape)[1:]
    known, predicted = np.isfinite(measured), seen[1:]
    unit = QUIET * history.material.ocean_factor * speed**2 * history.length / 100
    errors, slopes = predicted - measured, np.ones_like(predicted)
    errors[:, :2] /= speed
    slopes[:, :2] /= speed
    errors[:, 3:] = np.arcsinh(predicted[:, 3:] / unit) - np.arcsinh(measured[:, 3:] / unit)
    slopes[:, 3:] = 1 / np.hypot(predicted[:, 3:], unit)
    errors[~known] = 0
    ice = np.where(known[:, 2:3], measured[:, 2:3], 1.0)
    seeds, values = np.zeros_like(seen), []
    for k, rows in enumerate((slice(0, 2), slice(2, 3), slice(3, 6))):
        weight = known[:, rows] * (ice if k == 0 else 1.0)
        total = weight.max(axis=1).sum(axis=1)
        times = max(np.count_nonzero(total), 1)
        weight /= np.maximum(total, 1e-300)[:, None, None]
        squares = (weight * errors[:, rows] ** 2).sum(axis=(1, 2))
        softening = 0.0 if emphasis is None else SOFTENING
        roots = np.sqrt(squares + softening**2)
        values.append(float(roots[total > 0].sum() / times))
        if emphasis is not None:
            pull = emphasis[k] * weight * errors[:, rows] * slopes[:, rows]
            seeds[1:, rows] = pull / (times * roots[:, None, None])
    return Misfit(*values), seeds.reshape(shape)
