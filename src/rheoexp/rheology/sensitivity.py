"""Derivatives of a law in its weights, point by point."""

import numpy as np

from rheoexp.rheology.form import Form

BATCH = 3000  # points at a time, so that their copies of the weights stay in cache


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
