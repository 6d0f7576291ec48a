"""An objective: weighted sums of squared residuals, and an ℓ1 norm."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.errors import SolveError, check_number

if TYPE_CHECKING:
    import torch


class Term(ABC):
    """Residuals that depend on the weights. Each method may raise `SolveError`."""

    @abstractmethod
    def residuals(self, weights: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def traced(self, weights: torch.Tensor) -> torch.Tensor:
        """The residuals in autograd. Those that are zero may be left out."""

    @abstractmethod
    def jacobian(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The residuals and their derivatives, (residuals, weights). Zeros may be left out."""

    def misfit(self, weights: np.ndarray) -> float:
        """The sum of squares, or NaN if there are no residuals or the solve fails."""
        try:
            residuals = self.residuals(weights)
        except SolveError:
            return math.nan
        return float(residuals @ residuals) if residuals.size else math.nan


class CaseMisfit(Term):
    """A model less its data, case after case, with `sizes` residuals in each, times `emphasis`."""

    sizes: Sequence[int]
    emphasis: np.ndarray


@dataclass(frozen=True)
class Objective:
    """Σ weight × ‖residuals‖² + l1 × ‖weights‖₁. It is infinite where a solve fails."""

    terms: Sequence[tuple[float, Term]]
    l1: float = 0.0

    def value(self, weights: np.ndarray) -> float:
        try:
            with np.errstate(all="ignore"):
                total = sum(k * np.sum(term.residuals(weights) ** 2) for k, term in self.terms)
        except SolveError:
            return math.inf
        return float(total + self.l1 * np.abs(weights).sum()) if np.isfinite(total) else math.inf

    def start(self, weights: np.ndarray) -> tuple[float, np.ndarray]:
        """Value and gradient where a descent starts. There is no stepping back, so it raises."""
        import torch

        leaf = torch.tensor(weights, requires_grad=True)
        parts = [(k, term.traced(leaf)) for k, term in self.terms]
        squares = [k * (part @ part) for k, part in parts if len(part)]
        value, gradient = self.l1 * np.abs(weights).sum(), self.l1 * np.sign(weights)
        if squares:
            total = sum(squares[1:], squares[0])
            value += total.item()
            gradient = gradient + torch.autograd.grad(total, leaf)[0].numpy()
        if not (np.isfinite(value) and np.isfinite(gradient).all()):
            raise SolveError("the misfit is not finite: check the data's units")
        return float(value), gradient

    def value_and_gradient(self, weights: np.ndarray) -> tuple[float, np.ndarray]:
        try:
            with np.errstate(all="ignore"):
                return self.start(weights)
        except SolveError:
            return math.inf, np.zeros_like(weights)

    def gauss_newton(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The gradient, and the Hessian of the linearised residuals and a parabola over ℓ1."""
        curvature = self.l1 / np.maximum(np.abs(weights), 1e-4)
        gradient, hessian = curvature * weights, np.diag(curvature)
        for k, term in self.terms:
            residuals, jacobian = term.jacobian(weights)
            gradient = gradient + 2 * k * residuals @ jacobian
            hessian = hessian + 2 * k * jacobian.T @ jacobian
        return gradient, hessian


@dataclass(frozen=True)
class Penalty:
    """Weights of monotonicity (1) and ℓ1 (2), in the stress step (α) and the velocity step (β)."""

    alpha1: float = 1e10
    alpha2: float = 3e-2
    beta1: float = 1e10
    beta2: float = 1.5e-5

    def __post_init__(self) -> None:
        check_number(self, "alpha1", "alpha2", "beta1", "beta2", at_least=0)
