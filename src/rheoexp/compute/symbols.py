"""Symbols on which a law's formula runs, so that it becomes a graph of scalar operations.

The formula sees NumPy arrays of `Node` objects, so indexing, `@` and sums need no code here.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from rheoexp.errors import InputError

MOST_OPERATIONS = 200_000
FUNCTIONS = ("abs", "exp", "log", "log1p", "sqrt", "tanh")
BINDING = {"+": 1, "-": 1, "*": 2, "/": 2}


class Graph:
    """Every distinct operation, in an order in which they can be run."""

    def __init__(self) -> None:
        self.nodes: dict[tuple[Any, ...], Node] = {}

    def apply(self, operation: str, *operands: Any) -> Node:
        operands = tuple(x if isinstance(x, Node) else float(x) for x in operands)
        if operation in BINDING:
            neutral = BINDING[operation] - 1
            if operands[1] == neutral:
                return operands[0]
            if operands[0] == neutral and operation in "+*":
                return operands[1]
        if len(self.nodes) > MOST_OPERATIONS:
            raise InputError(
                f"this law takes over {MOST_OPERATIONS:,} operations, too many for source code: "
                "use export.formats=[torch,table], or train a smaller network"
            )
        return self.nodes.setdefault((operation, *operands), Node(self, operation, operands))

    def namespace(self) -> SimpleNamespace:
        def lift(name: str, function: Callable[..., float], *operands: Any) -> Any:
            if any(isinstance(x, Node) for x in operands):
                return self.apply(name, *operands)
            return float(function(*operands))

        def clip(x: Any, low: Any, high: Any) -> Any:
            for name, bound, function in (("max", low, max), ("min", high, min)):
                if bound is not None:
                    x = np.frompyfunc(partial(lift, name, function), 2, 1)(x, bound)
            return x

        unary = {f: np.frompyfunc(partial(lift, f, getattr(np, f)), 1, 1) for f in FUNCTIONS}
        return SimpleNamespace(clip=clip, asarray=np.asarray, **unary)


def _operator(symbol: str, reflected: bool = False) -> Callable[[Node, Any], Node]:
    def method(node: Node, other: Any) -> Node:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return node.graph.apply(symbol, *((other, node) if reflected else (node, other)))

    return method


@dataclass(frozen=True, eq=False)
class Node:
    """An input, whose `operation` is its name, or an operation on nodes and numbers."""

    graph: Graph = field(repr=False)
    operation: str
    operands: tuple[Node | float, ...] = ()

    __add__, __radd__ = _operator("+"), _operator("+", True)
    __sub__, __rsub__ = _operator("-"), _operator("-", True)
    __mul__, __rmul__ = _operator("*"), _operator("*", True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", True)

    def __neg__(self) -> Node:
        return self.graph.apply("*", -1, self)

    def __pow__(self, power: Any) -> Node:
        if power == 1:
            return self
        return self.graph.apply(*(("*", self, self) if power == 2 else ("pow", self, power)))

    def __rpow__(self, base: Any) -> Node:
        return self.graph.apply("pow", base, self)
