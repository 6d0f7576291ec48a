"""Formulas on a grid, written on symbols, with their derivatives.

A stencil reads and writes `Cell`s about one point. `machine_code` runs it at every point.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rheoexp.compute.symbols import Graph, Node

Value = Node | float  # a formula, or a number where the formula has come to one


class Cell(NamedTuple):
    """A row of one of the arrays that a kernel is handed, some points from the one at hand.

    A `uniform` one is the same at every point: a weight, or a constant.
    """

    array: int
    row: int
    dy: int = 0
    dx: int = 0
    uniform: bool = False


class Stencil:
    """`sets` and `adds` are what it writes. An add to a uniform cell sums over the points."""

    def __init__(self) -> None:
        self.graph = Graph()
        self.xp = self.graph.namespace()
        self.reads: dict[Cell, Node] = {}
        self.sets: dict[Cell, Value] = {}
        self.adds: dict[Cell, Value] = {}

    def read(self, array: int, row: int, dy: int = 0, dx: int = 0, uniform: bool = False) -> Node:
        cell = Cell(array, row, dy, dx, uniform)
        return self.reads.setdefault(cell, Node(self.graph, "read"))

    def uniforms(self, array: int, count: int) -> list[Node]:
        return [self.read(array, row, uniform=True) for row in range(count)]

    def write(self, array: int, first_row: int, values: Iterable[Value]) -> None:
        self.sets |= {Cell(array, first_row + k): value for k, value in enumerate(values)}

    def derivatives(
        self, seeds: Iterable[tuple[Value, Value]], inputs: Sequence[Node]
    ) -> list[Value]:
        """Σ seed × ∂output/∂input for each input, from (output, seed) pairs, in reverse mode."""
        moving = set(inputs)
        order = list(self.graph.nodes.values())
        for node in order:
            if any(operand in moving for operand in node.operands):
                moving.add(node)
        sums: dict[Value, Value] = {}

        def add(node: Value, value: Value) -> None:
            sums[node] = sums[node] + value if node in sums else value

        for output, seed in seeds:
            add(output, seed)
        for node in reversed(order):
            for place, operand in enumerate(node.operands if node in sums else ()):
                if operand in moving:
                    add(operand, _pull_back(node, place, sums[node]))
        return [sums.get(node, 0.0) for node in inputs]

    def reverse(self, adjoints: Mapping[int, int], seeded: Iterable[Cell] | None = None) -> None:
        """Become the adjoint. `adjoints` gives the array that holds the adjoint of each array."""
        inputs = {cell: node for cell, node in self.reads.items() if cell.array in adjoints}
        seeds = [
            (self.sets[cell], self.read(adjoints[cell.array], cell.row))
            for cell in (self.sets if seeded is None else seeded)
        ]
        found = self.derivatives(seeds, list(inputs.values()))
        self.sets = {}
        self.adds = {
            cell._replace(array=adjoints[cell.array]): value
            for cell, value in zip(inputs, found, strict=True)
            if isinstance(value, Node)
        }


def _pull_back(node: Node, place: int, seed: Value) -> Value:
    """seed × ∂node/∂operands[place]."""
    own, other = node.operands[place], node.operands[place - 1]
    match node.operation:
        case "+":
            return seed
        case "-":
            return -seed if place else seed
        case "*":
            return seed * other
        case "/":
            share = seed * (1 / node.operands[1])
            return -share * node if place else share
        case "exp":
            return seed * node
        case "log":
            return seed / own
        case "sqrt":
            return 0.5 * seed * (1 / node)
        case "log1p":
            return seed / (1 + own)
        case "tanh":
            return seed * (1 - node * node)
        case "abs":
            return seed * (2 * node.graph.apply(">", own, 0) - 1)
        case "pow" if place:
            return seed * node * node.graph.namespace().log(other)
        case "pow":
            return seed * other * own ** (other - 1)
        case ">":
            return 0.0
        case "max" | "min":
            first = node.graph.apply(">", *node.operands[:: 1 if node.operation == "max" else -1])
            return seed * (1 - first if place else first)
    raise NotImplementedError(f"a stencil cannot differentiate {node.operation}")
