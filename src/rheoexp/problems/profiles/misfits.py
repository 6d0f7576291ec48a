"""The stress and velocity misfits of profiles (arXiv:2509.16426)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile
from rheoexp.learning.misfits import ViscosityMisfit
from rheoexp.learning.objective import CaseMisfit
from rheoexp.physics.material import Material
from rheoexp.rheology.form import Form

if TYPE_CHECKING:
    import torch


def stress_points(profiles: Sequence[Profile]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """|rate|, concentration and |τ| wherever both have a logarithm, so are not zero or missing."""
    rate = np.abs(np.concatenate([p.strain_rate() for p in profiles]))
    stress = np.abs(np.concatenate([p.stress for p in profiles]))
    concentration = np.concatenate([np.full(len(p.y), p.concentration) for p in profiles])
    # What is left of a zero after rounding is a zero too.
    known = (rate > 1e-9 * rate.max()) & (stress > 1e-12 * np.nan_to_num(stress).max())
    return rate[known], concentration[known], stress[known]


def stress_misfit(form: Form, profiles: Sequence[Profile]) -> ViscosityMisfit:
    """Js = Σ (ln |τ| − ln |2 ψ rate|)²."""
    rate, concentration, stress = stress_points(profiles)
    return ViscosityMisfit(form, rate, concentration, np.log(stress / (2 * rate)))


class VelocityMisfit(CaseMisfit):
    """Jv = Σ (⟨u⟩ − u_data)², in m²/s², or with each residual over its case's `scales`."""

    def __init__(
        self,
        form: Form,
        profiles: Sequence[Profile],
        material: Material,
        solver: Solver,
        scales: Sequence[float] | np.ndarray | None = None,
    ) -> None:
        self.form = form
        self.model = solver.differentiable(profiles, material)
        self.data = np.concatenate([p.u for p in profiles])
        per_case = np.ones(len(profiles)) if scales is None else np.asarray(scales)
        self.sizes = [len(p.u) for p in profiles]
        self.emphasis = np.repeat(1 / per_case, self.sizes)

    def residuals(self, weights: np.ndarray) -> np.ndarray:
        return self.emphasis * (self.model.predict(self.form, weights) - self.data)

    def traced(self, weights: torch.Tensor) -> torch.Tensor:
        import torch

        error = self.model(self.form, weights) - torch.from_numpy(self.data)
        return torch.from_numpy(self.emphasis) * error

    def jacobian(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        predicted, rows = self.model.jacobian(self.form, weights)
        return self.emphasis * (predicted - self.data), self.emphasis[:, None] * rows
