"""Derivatives of a law in its weights."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from rheoexp.rheology.form import Form

if TYPE_CHECKING:
    import torch

BATCH = 3000  # points at a time, so that their copies of the weights stay in cache


def weight_gradient(
    form: Form, weights: np.ndarray, rate: np.ndarray, concentration: np.ndarray, seed: np.ndarray
) -> torch.Tensor:
    """Σ seed × ∂ln ψ/∂weights. Rates and seeds are (cases, points), concentrations (cases, 1)."""
    import torch

    rates, levels, seeds = map(torch.from_numpy, (rate, concentration, seed))
    leaf = torch.tensor(weights, requires_grad=True)
    with torch.enable_grad():
        total = (seeds * form.log_viscosity(form.unpack(leaf), rates, levels, torch)).sum()
    return torch.autograd.grad(total, leaf)[0]


def weight_jacobian(
    form: Form,
    weights: np.ndarray,
    rate: np.ndarray,
    concentration: np.ndarray,
    of_slope: bool = False,
) -> np.ndarray:
    """∂ln ψ/∂weights, or that of its slope, at flat arrays of points: (points, weights)."""
    import torch

    if not len(rate):
        return np.zeros((0, len(weights)))

    def at_point(vector: torch.Tensor, point: torch.Tensor) -> torch.Tensor:
        outputs = form.evaluate(form.unpack(vector), point[:1], point[1:], torch)
        return outputs[int(of_slope)].sum()

    def rows(points: torch.Tensor) -> np.ndarray:
        # One copy of the weights for each point, so that one backward pass gives every row.
        copies = torch.tensor(weights).expand(len(points), -1).requires_grad_()
        total = torch.vmap(at_point)(copies, points).sum()
        if not total.requires_grad:  # as a Newtonian law's slope, which no weight changes
            return np.zeros(copies.shape)
        return torch.autograd.grad(total, copies)[0].numpy()

    points = torch.from_numpy(np.column_stack([rate, concentration]))
    return np.concatenate([rows(batch) for batch in points.split(BATCH)])
