import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rheoexp.compute.machine_code import LANES, addresses, compile_stencil, run_over
from rheoexp.compute.stencil import Cell, Stencil

POINTS = 64
FORMULAS = {
    "arithmetic": lambda a, b, xp: (a - 2 * b) / (3 + a * b) - (-a),
    "exp": lambda a, b, xp: xp.exp(40 * (a - b)),
    "log": lambda a, b, xp: xp.log(a) * xp.sqrt(b),
    "log1p": lambda a, b, xp: xp.log1p(1e-12 * a) * 1e12 + xp.log1p(b),
    "tanh": lambda a, b, xp: xp.tanh(1e-9 * a) * 1e9 + xp.tanh(3 * (a - b)) + xp.tanh(-900 * b),
    "powers": lambda a, b, xp: a**b + 2.5**a + (a - b) ** 3 + (a - b) ** 2 + b**-0.7,
    "clip": lambda a, b, xp: xp.clip(a, 0.5, 1.5) * xp.clip(a, b, None),
}


def value_and_slopes(formula, a, b):
    stencil = Stencil()
    inputs = [stencil.read(0, row) for row in range(2)]
    value = formula(*inputs, stencil.xp)
    stencil.write(1, 0, [value, *stencil.derivatives([(value, 1.0)], inputs)])
    given, found = np.array([a, b]), np.zeros((3, POINTS))
    run_over(compile_stencil(stencil), addresses(given, found), 0, POINTS, POINTS, 0)
    return found


@pytest.mark.parametrize("name", FORMULAS)
def test_values_are_numpys_and_derivatives_those_of_a_complex_step(name):
    formula, (a, b) = FORMULAS[name], np.random.default_rng(0).uniform(0.1, 2, (2, POINTS))
    slopes = [formula(a + 1e-30j, b, np).imag * 1e30, formula(a, b + 1e-30j, np).imag * 1e30]
    expected = [formula(a, b, np), *slopes]
    np.testing.assert_allclose(value_and_slopes(formula, a, b), expected, rtol=5e-14, atol=5e-15)


def test_abs_and_its_slope():
    a = np.linspace(-1, 1, POINTS)
    found = value_and_slopes(lambda a, b, xp: xp.abs(a), a, a)
    assert np.array_equal(found, [np.abs(a), np.sign(a), 0 * a])


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(-1, 1), st.integers(-2, 2)), min_size=1, unique=True))
def test_neighbours_and_uniforms_are_read_and_the_adjoint_is_the_transpose(offsets):
    random, line = np.random.default_rng(1), 8
    field, seeds = random.normal(size=(2, POINTS))
    weights, inside = random.normal(size=len(offsets)), slice(2 * line, POINTS - 2 * line)
    found, back, sums = np.zeros(POINTS), np.zeros(POINTS), np.zeros((len(offsets), LANES))
    table = addresses(field, weights, found, back, sums, seeds)

    stencil = Stencil()
    terms = zip(stencil.uniforms(1, len(offsets)), offsets, strict=True)
    stencil.sets[Cell(2, 0)] = sum(w * stencil.read(0, 0, *offset) for w, offset in terms)
    run_over(compile_stencil(stencil), table, inside.start, inside.stop, POINTS, line)
    stencil.reverse({0: 3, 1: 4, 2: 5})
    run_over(compile_stencil(stencil), table, inside.start, inside.stop, POINTS, line)

    shifts = np.array([np.eye(POINTS, k=dy * line + dx)[inside] for dy, dx in offsets])
    matrix = np.tensordot(weights, shifts, 1)
    np.testing.assert_allclose(found[inside], matrix @ field, atol=1e-14)
    np.testing.assert_allclose(back, seeds[inside] @ matrix, atol=1e-14)
    np.testing.assert_allclose(sums.sum(axis=1), shifts @ field @ seeds[inside], atol=1e-13)
