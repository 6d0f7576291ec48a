"""The Bayesian fit behind joint training and error bars.

Velocities scatter about the model by `noise` times their case's speed, and weights follow the
form's prior. So the most likely weights minimise ‖residuals‖² / noise² + ‖P weights‖².
"""

import numpy as np

from rheoexp.data.profiles import case_speeds
from rheoexp.learning.misfits import Monotonicity, Prior, VelocityMisfit
from rheoexp.learning.objective import Objective
from rheoexp.learning.problem import Problem
from rheoexp.rheology.law import Rheology

FIRST_NOISE = 0.03  # from which its estimate starts
LEAST_NOISE = 1e-4  # about the error of the mesh


class Fit:
    """The terms for one problem, with the form and the ranges of `law`."""

    def __init__(self, problem: Problem, law: Rheology, smoothing: float = 1.0) -> None:
        profiles, material = problem.profiles, problem.material
        speeds = case_speeds(profiles, material)
        self.velocity = VelocityMisfit(law.form, profiles, material, problem.solver, speeds)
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
