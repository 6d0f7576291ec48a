"""A law's formula as straight-line scalar code, found by running it on symbols."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from rheoexp.compute.symbols import BINDING, Graph, Node

LONGEST_EXPRESSION = 240  # characters; a longer one is split over statements
_ATOM = 3


class Dialect(NamedTuple):
    """How a number and the nth variable are spelt, and the functions with other names."""

    number: Callable[[float], str]
    variable: str
    functions: Mapping[str, str]


class Program(NamedTuple):
    """Assignments as (name, expression): to `variables` in turn, then to the `results`."""

    variables: list[tuple[str, str]]
    results: list[tuple[str, str]]


def write_out(
    graph: Graph, inputs: list[Node], outputs: Mapping[str, Node | float], dialect: Dialect
) -> Program:
    """A value that is used once is written in place. The order of operations is kept."""
    uses = Counter(outputs.values())
    for node in reversed(graph.nodes.values()):
        if uses[node]:
            uses.update(node.operands)
    written = {node: (node.operation, _ATOM) for node in inputs}

    def text(value: Node | float, binding: int = 0) -> str:
        if not isinstance(value, Node):
            number = dialect.number(float(value))
            return f"({number})" if binding and number.startswith("-") else number
        code, strength = written[value]
        return code if strength >= binding else f"({code})"

    variables: list[tuple[str, str]] = []
    for node in (node for node in graph.nodes.values() if uses[node]):
        if strength := BINDING.get(node.operation, 0):
            left, right = node.operands
            code = f"{text(left, strength)} {node.operation} {text(right, strength + 1)}"
        else:
            function = dialect.functions.get(node.operation, node.operation)
            code, strength = f"{function}({', '.join(map(text, node.operands))})", _ATOM
        if uses[node] > 1 or len(code) > LONGEST_EXPRESSION:
            variables.append((dialect.variable.format(len(variables) + 1), code))
            code, strength = variables[-1][0], _ATOM
        written[node] = (code, strength)
    return Program(variables, [(name, text(value)) for name, value in outputs.items()])
