"""The Bayesian fit behind joint training and error bars.

Velocities scatter about the model by `noise` times their case's speed, and weights follow the
form's prior. So the most likely weights minimise ‖residuals‖² / noise² + ‖P weights‖².
"""

from typing import Protocol

import numpy as np

from rheoexp.learning.misfits import Monotonicity, Prior
from rheoexp.learning.objective import CaseMisfit, Objective, Penalty
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology

FIRST_NOISE = 0.03  # from which its estimate starts
LEAST_NOISE = 1e-4  # about the error of the mesh


class LeastSquares(Protocol):
    """What error bars need of the problem on which a shear law was trained."""

    @property
    def penalty(self) -> Penalty: ...

    @property
    def seed(self) -> int: ...

    def relative_misfit(self, form: Form) -> CaseMisfit:
        """The misfit of the velocities, with each case's over its speed."""


class Fit:
    """The terms for one problem, with the form and the ranges of `law`."""

    def __init__(self, problem: LeastSquares, law: Rheology, smoothing: float = 1.0) -> None:
        self.velocity = problem.relative_misfit(law.form)
        self.prior = Prior(law.form)
        self.monotone = Monotonicity(law.form, law.rate_range, law.concentration_range)
        self.smoothing, self.wall = smoothing, problem.penalty.beta1

    def objective(self, noise: float) -> Objective:
        terms = [(noise**-2, self.velocity), (self.smoothing, self.prior)]
        return Objective([*terms, (self.wall, self.monotone)])

    def curvature(self, weights: np.ndarray, noise: float) -> tuple[np.ndarray, float]:
        """The weights' precision matrix, and the noise that the residuals imply.

        The noise is MacKay's estimate: the residuals' sum of squares over their number, less the
        number of directions in the weights that the data determine.
        """
        residuals, jacobian = self.velocity.jacobian(weights)
        from_data = jacobian.T @ jacobian / noise**2
        precision = from_data + self.smoothing * self.prior.matrix.T @ self.prior.matrix
        determined = np.trace(np.linalg.solve(precision, from_data))
        implied = np.sqrt(residuals @ residuals / max(len(residuals) - determined, 1))
        return precision, float(max(implied, LEAST_NOISE))
