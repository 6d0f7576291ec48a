"""A law's formula as a UFL expression, by running it on NumPy arrays of symbols."""

import operator
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import firedrake as fd
import numpy as np
import ufl

from rheoexp.continuum.parallel.balance import Law
from rheoexp.errors import InputError
from rheoexp.rheology.law import Rheology

Expression = Any  # of UFL


def _expression(value: Any) -> Expression:
    """Numbers other than halves become constants, so that laws of one shape share a kernel."""
    if isinstance(value, _Symbol):
        return value.expression
    return float(value) if float(2 * value).is_integer() else fd.Constant(float(value))


def _method(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def apply(self: Any, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        operands = _expression(self), _expression(other)
        return _Symbol(operation(*(operands[::-1] if reflected else operands)))

    return apply


class _Symbol:
    """A scalar expression. NumPy would take a bare one for a sequence."""

    def __init__(self, expression: Expression) -> None:
        self.expression = ufl.as_ufl(expression)

    __add__, __radd__ = _method(operator.add), _method(operator.add, True)
    __sub__, __rsub__ = _method(operator.sub), _method(operator.sub, True)
    __mul__, __rmul__ = _method(operator.mul), _method(operator.mul, True)
    __truediv__, __rtruediv__ = _method(operator.truediv), _method(operator.truediv, True)
    __pow__, __rpow__ = _method(operator.pow), _method(operator.pow, True)

    def __neg__(self) -> "_Symbol":
        return _Symbol(-self.expression)


def _elementwise(function: Callable[..., Expression]) -> Callable[..., Any]:
    def apply(values: Any, *settings: Any) -> Any:
        return np.frompyfunc(lambda x: _Symbol(function(_expression(x), *settings)), 1, 1)(values)

    return apply


def _clip(x: Expression, low: float | None, high: float | None) -> Expression:
    """At a bound the derivative is that of the inside, as in torch."""
    if low is not None:
        x = ufl.conditional(ufl.lt(x, bound := _expression(low)), bound, x)
    if high is not None:
        x = ufl.conditional(ufl.gt(x, bound := _expression(high)), bound, x)
    return x


def _log1p(x: Expression) -> Expression:
    return ufl.conditional(ufl.lt(abs(x), 1e-6), x - x * x / 2, ufl.ln(1 + x))


NAMESPACE = SimpleNamespace(
    exp=_elementwise(ufl.exp),
    log=_elementwise(ufl.ln),
    log1p=_elementwise(_log1p),
    tanh=_elementwise(ufl.tanh),
    clip=_elementwise(_clip),
    asarray=np.asarray,
)


def traceable(law: Law) -> Rheology:
    if not isinstance(law, Rheology):
        raise InputError(
            f"Firedrake needs a law's formula, which a {type(law).__name__} does not give: "
            "write it as a Form, or use the default solver"
        )
    return law


def viscosity(
    law: Rheology, weights: Expression, rate: Expression, concentration: Expression
) -> Expression:
    """ψ, in N·s/m, for the law's form with a vector of `weights` in place of its own."""
    vector = np.array([_Symbol(weights[k]) for k in range(len(law.weights))], object)
    point = np.array([[_Symbol(rate)], [_Symbol(concentration)]])
    log_viscosity, _ = law.formula(law.form.unpack(vector), point[0], point[1], NAMESPACE)
    return ufl.exp(_expression(log_viscosity[0]))
