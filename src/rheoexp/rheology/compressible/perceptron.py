"""The small network of a learned law, written so that it runs on numbers and on symbols."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rheoexp.rheology.compressible.form import squash
from rheoexp.rheology.form import Array, Weights

# Of each layer's untrained weights, times the root of its inputs. The last layer starts small, so
# that an untrained law is near its usual values.
SPREADS = {"first": 1.5, "second": 1.0}
OUTPUT_SPREAD = 0.1


def perceptron_shapes(inputs: int, width: int, outputs: int) -> dict[str, tuple[int, ...]]:
    """Each layer's last column is its bias. The last layer also sees the inputs."""
    return {
        "first": (width, inputs + 1),
        "second": (width, width + 1),
        "last": (outputs, width + inputs + 1),
    }


def untrained(shapes: Mapping[str, tuple[int, ...]], random: np.random.Generator) -> np.ndarray:
    """A flat vector of weights from which to start a fit."""
    layers = [
        SPREADS.get(name, OUTPUT_SPREAD) * random.standard_normal(shape) / math.sqrt(shape[1])
        for name, shape in shapes.items()
    ]
    return np.concatenate([each.ravel() for each in layers])


def perceptron(weights: Weights, inputs: list[Array], xp: Any) -> list[Array]:
    """The outputs of two hidden layers, each squashed, and a linear one."""
    hidden = inputs
    for name in ("first", "second"):
        hidden = [squash(z, xp) for z in layer(weights[name], hidden)]
    return layer(weights["last"], hidden + inputs)


def layer(matrix: Array, inputs: Sequence[Array]) -> list[Array]:
    """matrix @ (inputs, 1)."""
    numbers = all(isinstance(x, np.ndarray | float) for x in (matrix, *inputs))
    if numbers and matrix.dtype != object:  # and not symbols, which go one by one
        return list(np.tensordot(matrix, np.broadcast_arrays(*inputs, 1.0), 1))
    return [sum((w * x for w, x in zip(row, inputs, strict=False)), row[-1]) for row in matrix]


def around(usual: float, reach: float, output: Array, xp: Any) -> Array:
    """A positive value: `usual` at an output of 0, and within exp(±`reach`) times that at any."""
    return usual * xp.exp(squash(output, xp, reach))
