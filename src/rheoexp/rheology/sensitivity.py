"""Derivatives of a law in its weights."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from rheoexp.rheology.form import Form, Weights
from rheoexp.rheology.paper_network import PaperNetwork

if TYPE_CHECKING:
    import torch

BATCH = 3000  # points at a time, so that their copies of the weights stay in cache


def weight_gradient(
    form: Form, weights: np.ndarray, rate: np.ndarray, concentration: np.ndarray, seed: np.ndarray
) -> torch.Tensor:
    """Σ seed × ∂ln ψ/∂weights. Rates and seeds are (cases, points), concentrations (cases, 1)."""
    import torch

    rates, levels, seeds = map(torch.from_numpy, (rate, concentration, seed))
    if type(form) is PaperNetwork and form.activation == "tanh":
        x, _ = form._scaled_rate(rates, torch)
        if x.numpy().max() <= 1:
            named = {name: torch.from_numpy(part) for name, part in form.unpack(weights).items()}
            return _backpropagate(form.depth, named, x, form.scaled_concentration(levels), seeds)
    leaf = torch.tensor(weights, requires_grad=True)
    with torch.enable_grad():
        total = (seeds * form.log_viscosity(form.unpack(leaf), rates, levels, torch)).sum()
    return torch.autograd.grad(total, leaf)[0]


def _backpropagate(
    depth: int, weights: Weights, x: torch.Tensor, a: torch.Tensor, seed: torch.Tensor
) -> torch.Tensor:
    """Autograd's own steps through the paper's network, whose bookkeeping costs more than they."""
    import torch

    def forward(name: str, z: torch.Tensor) -> tuple[torch.Tensor, list[torch.Tensor]]:
        z, hidden = z.add_(weights[f"{name}_bias_0"]).flatten(0, 1), []
        for layer in range(1, depth + 1):
            hidden.append(z.tanh_())
            z = z.mm(weights[f"{name}_matrix_{layer}"]).add_(weights[f"{name}_bias_{layer}"])
        return z, hidden

    def backward(
        name: str, hidden: list[torch.Tensor], by_z: torch.Tensor
    ) -> tuple[torch.Tensor, list[torch.Tensor]]:
        """The derivative in the first layer's sums, and those in the weights from its bias on."""
        parts: list[torch.Tensor] = []
        for layer, value in reversed(list(enumerate(hidden, 1))):
            parts[:0] = value.t().mm(by_z).ravel(), by_z.sum(0)
            by_value = by_z.mm(weights[f"{name}_matrix_{layer}"].t())
            by_z = torch.ops.aten.tanh_backward.default(by_value, value)
        return by_z, [by_z.sum(0), *parts]

    x, column, (by_rate, by_level) = x[..., None], a[..., None], weights["chi_matrix_0"]
    _, hidden = forward("xi", column * weights["xi_matrix_0"])
    first, xi = backward("xi", hidden, seed.sum(1, keepdim=True))
    xi.insert(0, (first * a).sum(0))
    z, hidden = forward("chi", (x * by_rate).add_(column * by_level))
    first, chi = backward("chi", hidden, seed.reshape(-1, 1) / z.clamp_(min=0).add_(1))
    first = first.reshape(*seed.shape, -1)
    return torch.cat([*xi, (first * x).sum((0, 1)), (first.sum(1) * a).sum(0), *chi])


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
