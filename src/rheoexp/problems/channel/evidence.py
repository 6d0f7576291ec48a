"""What the velocities in a channel say, and how far each can be trusted.

Thousands of tracked particles average their scatter away, but not an error that they share. So a
case's velocities are averaged in bins, whose errors have three parts: what is left of the scatter,
a smooth error along the profile, and the effect of an error in the case's pressure.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from rheoexp.continuum.channel.flow import ChannelFlow
from rheoexp.data.channel_flows import ChannelCase, ChannelFlows

BINS = 40  # of a case
MOST_POINTS = 2000  # of a case; more are stood for by medians of neighbours
LEAST_NOISE = 2e-4  # of the centre speed: about the error of the solver
OUTLIER, NEIGHBOURS = 6.0, 9  # it lies so many standard deviations from so many neighbours
REACH = 0.5  # of the smooth error, in half widths


def matern(positions: np.ndarray) -> np.ndarray:
    """The Matérn-3/2 correlation of positions in units of its reach."""
    distance = np.sqrt(3) * np.abs(positions[:, None] - positions)
    return (1 + distance) * np.exp(-distance)


class Deviations(NamedTuple):
    """Standard deviations of a profile over its centre speed, of a pressure, and of ln stress about
    the classical law that the learned one starts from. The defaults are where estimates start.
    """

    profile: float = 0.003
    pressure: float = 0.005
    law: float = 0.05


@dataclass(frozen=True, eq=False)
class Bins:
    """One case's sound points, each with its bin's `index`. `noise` is a point's, in m/s."""

    y: np.ndarray
    u: np.ndarray
    index: np.ndarray
    noise: float
    speed: float

    def mean(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.index, values) / np.bincount(self.index)


class Evidence:
    """Given a `rough` flow, outliers are left out and each case's noise is measured."""

    def __init__(self, flows: ChannelFlows, rough: ChannelFlow | None = None) -> None:
        self.cases: list[Bins] = []
        points = [_condensed(case) for case in flows.cases]
        sound = [np.ones(len(y), bool) for y, _ in points]
        noises = 0.02 * flows.speeds
        if rough is not None:
            misses = [u - rough.at(k, y) for k, (y, u) in enumerate(points)]
            sound, noises = _scatter(misses, flows.speeds)
        self.outliers = sum(int((~kept).sum()) for kept in sound)
        for (y, u), kept, noise, speed in zip(points, sound, noises, flows.speeds, strict=True):
            y, u = y[kept], u[kept]
            cell = np.floor((y - y[0]) / (np.ptp(y) or 1) * (BINS - 1e-9))
            self.cases.append(Bins(y, u, np.unique(cell, return_inverse=True)[1], noise, speed))
        reach = REACH * flows.channel.half_width
        self.shapes = [matern(c.mean(c.y) / reach) * c.speed**2 for c in self.cases]
        self.ends = np.cumsum([len(shape) for shape in self.shapes])[:-1]

    def misses(self, flow: ChannelFlow) -> np.ndarray:
        """The model less the data in all bins, in m/s."""
        return np.concatenate([c.mean(flow.at(k, c.y) - c.u) for k, c in enumerate(self.cases)])

    def whiteners(
        self, deviations: Deviations, by_pressure: np.ndarray, lumped: bool = False
    ) -> list[np.ndarray]:
        """L⁻¹ for each case's covariance L Lᵀ. `by_pressure` is ∂u/∂ln pressure in the bins.

        A fit takes the smooth error `lumped`, with each row's sum on the diagonal. Otherwise it
        would trust a profile's slopes above its speeds, and give up the speeds wherever the model
        is a little wrong. Lumping only adds variance, so error bars stay on the safe side.
        """
        factors = []
        effects = np.split(deviations.pressure * by_pressure, self.ends)
        for case, shape, effect in zip(self.cases, self.shapes, effects, strict=True):
            covariance = np.diag(case.noise**2 / np.bincount(case.index))
            smooth = np.diag(shape.sum(axis=1)) if lumped else shape
            covariance += deviations.profile**2 * smooth + np.outer(effect, effect)
            factors.append(np.linalg.inv(np.linalg.cholesky(covariance)))
        return factors

    def whiten(self, whiteners: list[np.ndarray], values: np.ndarray) -> np.ndarray:
        parts = zip(whiteners, np.split(values, self.ends), strict=True)
        return np.concatenate([factor @ part for factor, part in parts])


def _condensed(case: ChannelCase) -> tuple[np.ndarray, np.ndarray]:
    size = -(-len(case.y) // MOST_POINTS)
    y, u = (x[: len(x) // size * size].reshape(-1, size) for x in (case.y, case.u))
    return np.median(y, axis=1), np.median(u, axis=1)


def _scatter(misses: list[np.ndarray], speeds: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
    """Which points are sound, and each case's noise, from how neighbours' misses differ.

    A case with few points borrows from the others.
    """
    sound, sums, counts = [], [], []
    for miss, speed in zip(misses, speeds, strict=True):
        sound.append(np.ones(len(miss), bool))
        if len(miss) >= NEIGHBOURS:
            apart = np.abs(miss - median_filter(miss, NEIGHBOURS, mode="mirror"))
            steps = np.abs(np.diff(miss, append=miss[-2]))
            typical = np.maximum(np.median(steps), median_filter(steps, NEIGHBOURS, mode="mirror"))
            sound[-1] = apart <= np.maximum(OUTLIER * typical, 0.02 * speed)
        sums.append(np.sum(np.diff(miss[sound[-1]]) ** 2) / (2 * speed**2))
        counts.append(sound[-1].sum() - 1)
    pooled = np.median([total / n for total, n in zip(sums, counts, strict=True) if n])
    variances = (np.array(sums) + 4 * pooled) / (np.array(counts) + 4)
    return sound, speeds * np.maximum(np.sqrt(variances), LEAST_NOISE)
