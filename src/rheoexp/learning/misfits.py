"""Terms that any fit of a shear law may use: a misfit of viscosity, monotonicity and a prior."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from rheoexp.learning.objective import Term
from rheoexp.rheology.form import Form
from rheoexp.rheology.sensitivity import weight_jacobian

if TYPE_CHECKING:
    import torch

# Stress must rise at least as rate to this power. With no margin, the best weights would lie
# just on the wrong side of monotone.
LEAST_EXPONENT = 0.02


class ViscosityMisfit(Term):
    """emphasis × (ln ψ(rate, A) − `log_viscosity`) at given points."""

    def __init__(
        self,
        form: Form,
        rate: np.ndarray,
        concentration: np.ndarray,
        log_viscosity: np.ndarray,
        emphasis: np.ndarray | float = 1.0,
    ) -> None:
        self.form = form
        columns = np.broadcast_arrays(rate, concentration, log_viscosity, emphasis)
        self.points = np.array([column.ravel() for column in columns], float)

    def _residuals(self, weights: Any, points: Any, xp: Any) -> Any:
        rate, concentration, target, emphasis = points
        value = self.form.log_viscosity(self.form.unpack(weights), rate, concentration, xp)
        return emphasis * (value - target)

    def residuals(self, weights: np.ndarray) -> np.ndarray:
        return self._residuals(weights, self.points, np)

    def traced(self, weights: torch.Tensor) -> torch.Tensor:
        import torch

        return self._residuals(weights, torch.from_numpy(self.points), torch)

    def jacobian(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rate, concentration, _, emphasis = self.points
        rows = weight_jacobian(self.form, weights, rate, concentration)
        return self.residuals(weights), emphasis[:, None] * rows


class Monotonicity(Term):
    """Π = the mean over Q of min(∂ln τ/∂ln rate − margin, 0)².

    That is the paper's ∂(ψ s)/∂s over ψ, so that Π has no units and counts at every viscosity.
    Q is a grid over the concentrations, and the rates with some room on either side.
    """

    def __init__(
        self, form: Form, rates: tuple[float, float], concentrations: tuple[float, float]
    ) -> None:
        self.form = form
        levels = np.unique(np.linspace(*concentrations, 16))
        count = 64 if len(levels) > 1 else 160
        across = np.append(np.geomspace(rates[0] / 2, rates[1], count - 1), 100 * rates[1])
        grid = np.meshgrid(across, levels)
        self.points = np.array([axis.ravel() for axis in grid])
        self.norm = self.points.shape[1] ** -0.5

    def include(self, points: np.ndarray) -> None:
        """Add (rate, concentration) columns to Q."""
        self.points = np.hstack([self.points, points])

    def _excess(self, weights: Any, points: Any, xp: Any) -> Any:
        _, slope = self.form.evaluate(self.form.unpack(weights), points[0], points[1], xp)
        return self.norm * (1 - LEAST_EXPONENT + slope)

    def residuals(self, weights: np.ndarray) -> np.ndarray:
        if self.form.monotone:
            return np.zeros(self.points.shape[1])
        return np.minimum(self._excess(weights, self.points, np), 0)

    def traced(self, weights: torch.Tensor) -> torch.Tensor:
        import torch

        violated = self.points[:, self.residuals(weights.detach().numpy()) != 0]
        if not violated.size:
            return weights[:0]
        return self._excess(weights, torch.from_numpy(violated), torch)

    def jacobian(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        residuals = self.residuals(weights)
        rate, concentration = self.points[:, residuals != 0]
        rows = weight_jacobian(self.form, weights, rate, concentration, of_slope=True)
        return residuals[residuals != 0], self.norm * rows


class Prior(Term):
    """The form's prior, as residuals that are standard normal about `centre`."""

    def __init__(self, form: Form, centre: np.ndarray | None = None) -> None:
        self.matrix = form.prior()
        self.centre = np.zeros(form.size) if centre is None else centre

    def residuals(self, weights: np.ndarray) -> np.ndarray:
        return self.matrix @ (weights - self.centre)

    def traced(self, weights: torch.Tensor) -> torch.Tensor:
        import torch

        return torch.from_numpy(self.matrix) @ (weights - torch.from_numpy(self.centre))

    def jacobian(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.residuals(weights), self.matrix
