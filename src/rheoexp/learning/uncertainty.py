"""Error bars on a law that is already trained: the Laplace approximation, or an ensemble."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rheoexp.errors import check_number
from rheoexp.learning.evidence import FIRST_NOISE, Fit, LeastSquares
from rheoexp.learning.misfits import Prior
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.posterior import Posterior

LINEAR_STEP = 1e-3  # in standard deviations
NOISE_UPDATES = 3  # the noise and the precision depend on each other, and settle in so many
Progress = Callable[[float], None]


@dataclass(frozen=True)
class Uncertainty:
    """No error bars. Subclasses add them. `cost` is their share of a training's time."""

    cost: ClassVar[float] = 0.0

    def attach(
        self, law: Rheology, problem: LeastSquares, progress: Progress | None = None
    ) -> Rheology:
        """The law with its posterior, given the problem on which it was trained."""
        return law


@dataclass(frozen=True)
class Laplace(Uncertainty):
    """A normal distribution about the weights, with the misfit's Gauss-Newton curvature."""

    def attach(
        self, law: Rheology, problem: LeastSquares, progress: Progress | None = None
    ) -> Rheology:
        return laplace(law, problem)


@dataclass(frozen=True)
class Ensemble(Uncertainty):
    """`members` fits to cases drawn with replacement, each of up to `iterations` steps."""

    cost: ClassVar[float] = 0.7

    members: int = 24
    iterations: int = 12

    def __post_init__(self) -> None:
        check_number(self, "members", at_least=2, whole=True)
        check_number(self, "iterations", at_least=1, whole=True)

    def attach(
        self, law: Rheology, problem: LeastSquares, progress: Progress | None = None
    ) -> Rheology:
        return ensemble(law, problem, self.members, self.iterations, progress)


def _fit_at(law: Rheology, problem: LeastSquares) -> tuple[Fit, np.ndarray, float]:
    """The fit's terms, precision and noise at the law's weights."""
    fit = Fit(problem, law, law.origin.get("smoothing", 1.0))
    noise = law.origin.get("noise", FIRST_NOISE)
    for _ in range(NOISE_UPDATES):
        precision, noise = fit.curvature(law.weights, noise)
    return fit, precision, noise


def _inflation(fit: Fit, law: Rheology, precision: np.ndarray, noise: float) -> float:
    """By how much bands must widen to suit each case when it is left out of the fit.

    Errors within a case are alike, so the fit absorbs more of them than independent noise would
    allow. In the linearised fit, leaving a case out turns its residuals r into (I − H)⁻¹ r, of
    covariance noise² (I − H)⁻¹, where H is its block of the hat matrix.
    """
    residuals, jacobian = (part / noise for part in fit.velocity.jacobian(law.weights))
    ends = np.cumsum(fit.velocity.sizes)[:-1]
    squares = []
    for own, rows in zip(np.split(residuals, ends), np.split(jacobian, ends), strict=True):
        gain = np.linalg.solve(precision - rows.T @ rows, rows.T)  # (I − H)⁻¹ = I + rows @ gain
        squares += [(own + rows @ (gain @ own)) ** 2 / (1 + (rows * gain.T).sum(axis=1))]
    return float(np.sqrt(max(np.concatenate(squares).mean(), 1)))


def laplace(law: Rheology, problem: LeastSquares) -> Rheology:
    fit, precision, noise = _fit_at(law, problem)
    wider = _inflation(fit, law, precision, noise)
    offsets = LINEAR_STEP * np.linalg.inv(np.linalg.cholesky(precision))
    return replace(law, posterior=Posterior("laplace", offsets, wider / LINEAR_STEP, wider * noise))


def ensemble(
    law: Rheology,
    problem: LeastSquares,
    members: int,
    iterations: int,
    progress: Callable[[float], None] | None = None,
) -> Rheology:
    """Each member's prior is centred on a draw from the prior.

    Members would otherwise agree wherever there is no data, which is where they should not.
    """
    fit, precision, noise = _fit_at(law, problem)
    scatter = noise * _inflation(fit, law, precision, noise)
    random = np.random.default_rng([problem.seed, 1])
    emphasis, sizes = fit.velocity.emphasis, fit.velocity.sizes
    offsets = []
    for member in range(members):
        draws = random.multinomial(len(sizes), np.full(len(sizes), 1 / len(sizes)))
        fit.velocity.emphasis = emphasis * np.repeat(np.sqrt(draws), sizes)
        centre = np.linalg.solve(fit.prior.matrix, random.standard_normal(law.form.size))
        fit.prior = Prior(law.form, centre / np.sqrt(fit.smoothing))
        weights = LevenbergMarquardt().minimise(fit.objective(noise), law.weights, iterations)
        offsets.append(weights - law.weights)
        if progress is not None:
            progress((member + 1) / members)
    return replace(law, posterior=Posterior("ensemble", np.array(offsets), members**-0.5, scatter))
