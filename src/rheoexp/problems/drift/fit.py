"""The most probable unknowns, given some days of drift, and how well those days determine them.

The fit minimises  Σ |r|² / 2 σ² + |z|² / 2  over the residuals r of all days. σ is such that the
first term is 1 for each independent observation, which has two components.

It goes in rounds. Each sets σ and finds the curvature, and L-BFGS then descends by the adjoint's
gradients, in variables in which that curvature is the identity.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from rheoexp.errors import SolveError
from rheoexp.problems.drift.episodes import Found, side_by_side
from rheoexp.problems.drift.misfit import DayMisfit
from rheoexp.problems.drift.unknowns import Unknowns

LEAST_ERROR = 1e-3  # m/s: no drift is taken to be known better
PROBE = 0.25  # the step in z by which a direction's effect is found, well above the solver's error
SKETCHED = 6  # directions in a network's weights whose curvature is found
ROUND = 10  # passes, after which the curvature is found anew
SETTLED = 0.3  # standard deviations that the fit may still be from its minimum
FAILED = 10.0  # times the objective so far, for unknowns at which a flow cannot be solved


class Point(NamedTuple):
    """Σ |r|² at `z`, and half its gradient by z for each day: (day, unknown)."""

    z: np.ndarray
    squares: float
    gradients: np.ndarray
    residuals: Sequence[np.ndarray]


class Posterior(NamedTuple):
    """A normal distribution of z. `settled` is whether the fit had reached its minimum."""

    z: np.ndarray
    covariance: np.ndarray
    settled: bool


@dataclass
class Fit:
    """`report` is told the RMS error in m/s after each pass, and the share of the passes used."""

    misfits: Sequence[DayMisfit]
    unknowns: Unknowns
    report: Callable[[float, float], None]
    seed: int = 0
    passes: int = field(default=0, init=False)

    def run(self, blocks: np.ndarray | None) -> Posterior:
        """With the `blocks` of the days, the covariance is that at the end, and allows for them."""
        point, most = self._pass(np.zeros(self.unknowns.size)), self.unknowns.settings.iterations
        while True:
            variance = self._variance(point)
            factor = linalg.cholesky(self._curvature(point) / variance + np.eye(len(point.z)))
            if self._distance(point, variance, factor) < SETTLED or self.passes > most:
                break
            before, point = point, self._descend(point, variance, factor, most)
            alike = self._variance(point) > variance / 2
            ended = self.passes > most or (
                alike and self._distance(point, variance, factor) < SETTLED
            )
            if point is before or (ended and blocks is None):
                break
        covariance = linalg.cho_solve((factor, False), np.eye(len(point.z)))
        if blocks is not None:
            covariance = _widened(covariance, point.gradients / variance, blocks)
        return Posterior(point.z, covariance, self._distance(point, variance, factor) < 1)

    def _each_day(self, solve: Callable[[int, DayMisfit], Found]) -> Iterator[Found]:
        days, threads = enumerate(self.misfits), self.unknowns.settings.threads
        return side_by_side(lambda day: solve(*day), days, threads)

    def _pass(self, z: np.ndarray) -> Point:
        law = self.unknowns.law(z)

        def there_and_back(number: int, misfit: DayMisfit) -> tuple[np.ndarray, np.ndarray]:
            flow, residuals = misfit.solved(law)
            return self.unknowns.pull_back(z, misfit.gradient(flow, residuals)), residuals

        self.passes += 1
        gradients, residuals = zip(*self._each_day(there_and_back), strict=True)
        squares = float(sum(np.vdot(own, own).real for own in residuals))
        share = self.passes / (self.unknowns.settings.iterations + 1)
        self.report(math.sqrt(squares / self._days), share)
        return Point(z, squares, np.array(gradients), residuals)

    @property
    def _days(self) -> float:
        return sum(misfit.days for misfit in self.misfits)

    def _variance(self, point: Point) -> float:
        independent = 2 * sum(misfit.patches for misfit in self.misfits)
        return (point.squares + self._days * LEAST_ERROR**2) / independent

    @staticmethod
    def _slope(point: Point, variance: float, factor: np.ndarray) -> np.ndarray:
        """The objective's gradient, by variables whose standard deviations are 1."""
        gradient = point.gradients.sum(axis=0) / variance + point.z
        return np.asarray(linalg.solve_triangular(factor, gradient, trans="T"))

    def _distance(self, point: Point, variance: float, factor: np.ndarray) -> float:
        """From the minimum, in standard deviations, as Newton's method would have it."""
        return float(np.linalg.norm(self._slope(point, variance, factor)))

    def _descend(self, start: Point, variance: float, factor: np.ndarray, most: int) -> Point:
        """The best point of one round. SciPy's first step has length 1, which is made Newton's."""
        reach, last = self._distance(start, variance, factor), min(most + 1, self.passes + ROUND)
        best = start

        def value(point: Point) -> float:
            return float(point.squares / variance + point.z @ point.z) / (2 * reach**2)

        def objective(steps: np.ndarray) -> tuple[float, np.ndarray]:
            nonlocal best
            near = best is not start and self._distance(best, variance, factor) < SETTLED
            if near or self.passes >= last:
                raise StopIteration
            z = start.z + reach * linalg.solve_triangular(factor, steps)
            try:
                point = self._pass(z) if steps.any() else start
            except SolveError:
                return FAILED * value(best), steps
            best = min(best, point, key=value)
            return value(point), self._slope(point, variance, factor) / reach

        try:
            limits = {"ftol": 0.0, "gtol": 0.0, "maxls": 3}
            origin = np.zeros(len(start.z))
            optimize.minimize(objective, origin, jac=True, method="L-BFGS-B", options=limits)
        except StopIteration:
            pass
        return best

    def _curvature(self, point: Point) -> np.ndarray:
        """Gauss and Newton's, JᵀJ, with J the derivative of the residuals by z.

        J comes from one more flow for each direction. For the current it is that of free drift,
        which follows the water, and so pack that is held by a coast seems to say more than it does.
        """
        unknowns, probed = self.unknowns, self._probed(point)
        laws = [unknowns.law(point.z + PROBE * direction) for direction in probed]
        current = np.eye(unknowns.size)[unknowns.slices.get("current", slice(0))]
        directions = np.concatenate([probed, current])

        def products(number: int, misfit: DayMisfit) -> np.ndarray:
            here = point.residuals[number]
            columns = [(misfit.residuals(law) - here)[:, None] / PROBE for law in laws]
            if len(current):
                columns.append(misfit.sampled_steady(unknowns.currents))
            jacobian = np.hstack(columns)
            return np.asarray((jacobian.conj().T @ jacobian).real)

        return np.asarray(directions.T @ sum(self._each_day(products)) @ directions)

    def _probed(self, point: Point) -> np.ndarray:
        """Orthonormal rows: each constant, and the ways in which a network most changes the drift.

        Each points towards the start, so that a constant at its limit is probed within it.
        """
        unknowns, rows = self.unknowns, [np.zeros((0, self.unknowns.size))]
        for name, part in unknowns.slices.items():
            if name == "law" and not unknowns.is_classical:
                rows.append(self._sketch(point, part))
            elif name != "current":
                rows.append(np.eye(unknowns.size)[part])
        probed = np.concatenate(rows)
        return np.asarray(probed * np.where(probed @ point.z > 0, -1, 1)[:, None])

    def _sketch(self, point: Point, weights: slice) -> np.ndarray:
        """Jᵀ times random residuals lies mostly along J's leading directions."""
        law, count = self.unknowns.law(point.z), math.ceil(2 * SKETCHED / len(self.misfits))

        def drawn(number: int, misfit: DayMisfit) -> list[np.ndarray]:
            flow, residuals = misfit.solved(law)
            noise = np.random.default_rng([self.seed, number]).normal(
                size=(count, len(residuals), 2)
            )
            gradients = (misfit.gradient(flow, each @ [1, 1j]) for each in noise)
            return [self.unknowns.pull_back(point.z, each)[weights] for each in gradients]

        samples = np.concatenate(list(self._each_day(drawn)))
        leading = np.linalg.svd(samples, full_matrices=False).Vh[:SKETCHED]
        rows = np.zeros((len(leading), self.unknowns.size))
        rows[:, weights] = leading
        return rows


def _widened(covariance: np.ndarray, gradients: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """Each variance is at least that which the scatter between blocks of days implies.

    That is the sandwich estimate, which holds however alike the errors within a block are. No
    variance is widened beyond the prior's.
    """
    if (count := blocks.max() + 1) < 2:
        return covariance
    sums = np.array([gradients[blocks == block].sum(axis=0) for block in range(count)])
    shifts = (sums - sums.mean(axis=0)) @ covariance
    scatter = np.minimum((shifts**2).sum(axis=0) * count / (count - 1), 1)
    wider = np.sqrt(np.maximum(scatter / np.diag(covariance), 1))
    return np.asarray(covariance * np.outer(wider, wider))
