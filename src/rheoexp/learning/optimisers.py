"""Optimisers that step back from weights at which a flow solve fails.

Such weights have an infinite objective. That is why these are our own: the line searches of torch
and SciPy interpolate the objective, and end at a value that is not finite.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.errors import check_number

if TYPE_CHECKING:
    from rheoexp.learning.objective import Objective

LONGEST_STEP = 2.0  # in any one weight; weights act on logarithms


@dataclass(frozen=True)
class Optimiser(ABC):
    """`updates` of the weights make one iteration."""

    updates: int = 1

    def __post_init__(self) -> None:
        check_number(self, "updates", at_least=1, whole=True)

    @abstractmethod
    def descend(self, objective: Objective, weights: np.ndarray) -> Iterator[np.ndarray]:
        """Yield the best weights so far after each update, until no more is gained."""

    def iterate(
        self, objective: Objective, weights: np.ndarray, iterations: int
    ) -> Iterator[np.ndarray]:
        """Yield the weights after each iteration. They repeat once the descent has ended."""
        descent = self.descend(objective, weights)
        for _ in range(iterations):
            *_, weights = weights, *itertools.islice(descent, self.updates)
            yield weights

    def minimise(self, objective: Objective, weights: np.ndarray, iterations: int) -> np.ndarray:
        return [weights, *self.iterate(objective, weights, iterations)][-1]


@dataclass(frozen=True)
class LBFGS(Optimiser):
    """L-BFGS with a bracketing weak Wolfe search, which also copes with the kinks of ℓ1."""

    history: int = 100

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number(self, "history", at_least=1, whole=True)

    def descend(self, objective: Objective, weights: np.ndarray) -> Iterator[np.ndarray]:
        value, gradient = objective.start(weights)
        pairs: deque[tuple[np.ndarray, np.ndarray]] = deque(maxlen=self.history)
        while gradient.any():
            found = _wolfe_search(objective, weights, value, gradient, _direction(pairs, gradient))
            if found is None:
                if not pairs:
                    return
                pairs.clear()
                continue
            step, change = found[0] - weights, found[2] - gradient
            if step @ change > 1e-10 * np.linalg.norm(step) * np.linalg.norm(change):
                pairs.append((step, change))
            weights, value, gradient = found
            yield weights


def _direction(pairs: deque[tuple[np.ndarray, np.ndarray]], gradient: np.ndarray) -> np.ndarray:
    """−H g by the compact form of the inverse Hessian, which needs no loop over the pairs."""
    from scipy.linalg.blas import dtrsv

    if not pairs:
        return -0.1 * gradient / np.abs(gradient).max()
    steps, changes = np.array(pairs).transpose(1, 0, 2)
    products = steps @ changes.T  # only its upper triangle is read
    scale = products[-1, -1] / (changes[-1] @ changes[-1])
    inner = dtrsv(products, steps @ gradient)
    rest = scale * (gradient - inner @ changes)
    return -(rest + dtrsv(products, np.diag(products) * inner - changes @ rest, trans=1) @ steps)


def _wolfe_search(
    objective: Objective,
    weights: np.ndarray,
    value: float,
    gradient: np.ndarray,
    direction: np.ndarray,
) -> tuple[np.ndarray, float, np.ndarray] | None:
    slope = gradient @ direction
    if not slope < 0:
        return None
    longest = LONGEST_STEP / np.abs(direction).max()
    short, long, length = 0.0, np.inf, min(1.0, longest)
    found = None
    for _ in range(25):
        trial = weights + length * direction
        new_value, new_gradient = objective.value_and_gradient(trial)
        if new_value < value + 1e-4 * length * slope:
            found, short = (trial, new_value, new_gradient), length
            if new_gradient @ direction >= 0.9 * slope or length >= longest:
                break
        else:
            long = length
        if long == np.inf:
            length = min(3 * length, longest)
        else:
            length = (short + long) / 2 if short else long / 4
    return found


class AdamMoments:
    """Adam's running means of the gradient and its square (Kingma and Ba, arXiv:1412.6980).

    Each new gradient makes up `MEAN_SHARE` of the first, and `square_share` of the second.
    """

    MEAN_SHARE = 0.1
    LEAST_SPREAD = 1e-12  # keeps a weight that nothing depends on from moving by 0 / 0

    def __init__(self, size: int, square_share: float = 0.001) -> None:
        self.mean, self.square = np.zeros((2, size))
        self.square_share, self.count = square_share, 0

    def uphill(self, gradient: np.ndarray) -> np.ndarray:
        """Take in a gradient, and give the direction to step against, of about 1 in each weight."""
        self.count += 1
        self.mean += self.MEAN_SHARE * (gradient - self.mean)
        self.square += self.square_share * (gradient**2 - self.square)
        # Both began at zero, which these divisions make up for.
        mean = self.mean / (1 - (1 - self.MEAN_SHARE) ** self.count)
        square = self.square / (1 - (1 - self.square_share) ** self.count)
        return mean / (np.sqrt(square) + self.LEAST_SPREAD)


@dataclass(frozen=True)
class Adam(Optimiser):
    """Adam. A step that fails, or that multiplies the objective tenfold, is halved."""

    updates: int = 20
    learning_rate: float = 0.01

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number(self, "learning_rate", above=0)

    def descend(self, objective: Objective, weights: np.ndarray) -> Iterator[np.ndarray]:
        value, gradient = objective.start(weights)
        best, least = weights, value
        moments = AdamMoments(len(weights))
        while True:
            step = -self.learning_rate * moments.uphill(gradient)
            for halvings in range(12):
                trial = weights + step / 2**halvings
                new_value, new_gradient = objective.value_and_gradient(trial)
                if new_value <= 10 * value:
                    weights, value, gradient = trial, new_value, new_gradient
                    break
            if value < least:
                best, least = weights, value
            yield best


@dataclass(frozen=True)
class LevenbergMarquardt(Optimiser):
    """Damped Gauss-Newton on the exact Jacobian. It ends when a step gains under `tolerance`."""

    tolerance: float = 1e-4

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number(self, "tolerance", at_least=0, at_most=1)

    def descend(self, objective: Objective, weights: np.ndarray) -> Iterator[np.ndarray]:
        value, _ = objective.start(weights)
        damping = 1e-3
        while True:
            gradient, hessian = objective.gauss_newton(weights)
            unit = np.eye(len(weights)) * (np.median(np.diag(hessian)) + 1e-300)
            for _ in range(20):
                step = -np.linalg.solve(hessian + damping * unit, gradient)
                short = np.abs(step).max() <= LONGEST_STEP
                gain = value - objective.value(weights + step) if short else -np.inf
                if gain > 0:
                    break
                damping *= 4
            else:
                return
            promised = -gradient @ step - step @ hessian @ step / 2
            damping = max(damping * max(0.2, 1 - (2 * gain / promised - 1) ** 3), 1e-10)
            weights, value = weights + step, value - gain
            yield weights
            if max(gain, promised) <= self.tolerance * value:
                return
