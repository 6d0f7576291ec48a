"""Run an export of a compressible law on arrays of rank 0 to 3, and compare it with the law.

A sample's rows are A, H, the four `Rates`, the time step, the state and the law's inputs. The
results' rows are ζ, η, p and the advanced state.
"""

import importlib.util
import math
import runpy
from collections.abc import Callable, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.stepping import longest_part
from rheoexp.rheology.export.compressible.routines import listed
from rheoexp.rheology.export.running import COMPILERS, run_compiled

SHAPES = ((), (199,), (20, 30), (8, 10, 15))  # each takes the next points of the sample
SAMPLED_PARTS = 3.5  # of a step, at most
SAMPLED_INPUTS = {"floe_size": (100.0, 2e4), "friction": (0.0, 1.0)}
_ENDS = np.cumsum([0, *map(math.prod, SHAPES)])
_FORTRAN = """\
program {name}_check
  use {name}_mod, only: wp => {name}_kind
  implicit none
  real(wp) :: given({points}, {rows}), found({points}, 3 + {size})
  real(wp), parameter :: area = 2.0_wp**28
  integer :: i
  read (*, *) (given(i, :), i = 1, {points})
{blocks}
  print '(es26.17e3)', (found(i, :), i = 1, {points})
end program
"""
# The points of even rank go through CICE's routines, for cells of 2²⁸ m².
_FORTRAN_BLOCK = """\
  block
    use {name}_mod, only: cs => {name}_coefficients, &
      ss => {name}_state, prepare => {name}_{prepare}, &
      respond => {name}_{respond}, advance => {name}_advance
    type(cs), save :: c{shape}
    type(ss), save :: s{shape}, listed({first}:{last})
    real(wp){dimension} :: a, h, d, t, e, w, dt{floes}, zeta, eta, p
    listed = [(ss(given(i, 8:7 + {size})), i = {first}, {last})]
{unpack}
    call prepare(a, {amount}, s{floes}, c)
    call respond(c, {rates}, zeta, eta, p)
    call advance(c, s, d, t, e, w, dt)
    found({first}:{last}, 1:3) = reshape([{results}], [size(listed), 3])
    listed = [s]
    do i = {first}, {last}
      found(i, 4:) = listed(i)%values
    end do
  end block"""
_C = """\
#include <stdio.h>
int main(void)
{{
    double x[1 + {rows}], coefficients[{upper}_COEFFICIENT_COUNT];
    for (;;) {{
        for (int k = 0; k < {rows}; k++)
            if (scanf("%lf", x + k) != 1)
                return 0;
        {name}_prepare(x[0], x[1], x + 7{floes}, coefficients);
        {name}_response law = {name}_respond(coefficients, x[2], x[3], x[4]);
        {name}_advance(coefficients, x + 7, x[2], x[3], x[4], x[5], x[6]);
        printf("%.17g %.17g %.17g\\n", law.zeta, law.eta, law.pressure);
        for (int k = 7; k < 7 + {size}; k++)
            printf("%.17g\\n", x[k]);
    }}
}}
"""


def sample(law: CompressibleLaw) -> np.ndarray:
    """Ice with a random past. Some of it is at rest, and some at each concentration."""
    random, points = np.random.default_rng(0), _ENDS[-1]
    concentration = random.uniform(*law.concentration_range, points)
    concentration[::7] = np.linspace(0, 1, len(concentration[::7]))
    thickness = random.uniform(0.1, 4, points)
    state, floes = None, {name: _drawn(name, points) for name in law.form.input_names}
    for _ in range(4):
        rates = random.standard_normal((4, points)) * 10 ** random.uniform(-10, -4, points)
        longest = longest_part(law.form, Rates(*rates), np)
        time_step = np.minimum(10 ** random.uniform(1, 4, points), SAMPLED_PARTS * longest)
        state = law.advance(
            Rates(*rates[::-1]), 8 * time_step, concentration, thickness, state, **floes
        )
    rates[:, 3::50] = 0
    return np.array([concentration, thickness, *rates, time_step, *(state or []), *floes.values()])


def _drawn(name: str, points: int) -> np.ndarray:
    low, high = SAMPLED_INPUTS[name]
    return np.random.default_rng(list(name.encode())).uniform(low, high, points)


def largest_error(law: CompressibleLaw, name: str, kind: str, path: Path) -> np.ndarray | None:
    """At each point, or None if what would run the file is not installed.

    ζ, η and p count by the stress that they make, against all the point's stress.
    """
    given = sample(law)
    inputs, end = law.form.input_names, 7 + len(law.state_names)
    if (found := run_law(name, kind, path, given, inputs)) is None:
        return None
    rates, ice = Rates(*given[2:6]), (given[0], given[1], list(given[7:end]))
    floes = dict(zip(inputs, given[end:], strict=True))
    response = law.response(rates, *ice, **floes)
    expected = np.array([*response, *law.advance(rates, given[6], *ice, **floes)])
    rate = np.maximum(np.sqrt(rates.divergence**2 + rates.distortion), 1e-12)
    weights = np.array([rate, rate, np.ones_like(rate)])
    gaps, stress = np.abs(found - expected), (weights * np.abs(expected[:3])).sum(0)
    gaps[:3] *= weights / np.maximum(stress, 1e-300)
    gaps[3:] /= np.maximum(np.abs(expected[3:]), 1)
    return np.asarray(gaps.max(0))


def run_law(
    name: str, kind: str, path: Path, given: np.ndarray, inputs: Sequence[str] = ()
) -> np.ndarray | None:
    """The results for a `sample`, from a file that has just been written."""
    end = len(given) - len(inputs)
    if kind in COMPILERS:
        sizes = {"name": name, "upper": name.upper(), "size": end - 7, "points": _ENDS[-1]}
        blocks = "\n".join(_fortran_block(name, k, end - 7, inputs) for k in range(len(SHAPES)))
        floes = listed([f"x[{row}]" for row in range(end, len(given))])
        template = _C if kind == "c" else _FORTRAN
        driver = template.format(**sizes, rows=len(given), blocks=blocks, floes=floes)
        return run_compiled(kind, path, driver, given.T)
    if kind == "torch":
        import torch

        from rheoexp.rheology.export import torchscript

        with torchscript.quietly(), torch.jit.optimized_execution(False):
            return _run_arrays(torchscript.load(path), given, end, torch.tensor)
    if kind == "numpy":
        return _run_arrays(SimpleNamespace(**runpy.run_path(str(path))), given, end, np.array)
    if importlib.util.find_spec("jax") is None:
        return None
    import jax

    with jax.enable_x64(True):
        return _run_arrays(
            SimpleNamespace(**runpy.run_path(str(path))), given, end, jax.numpy.array
        )


def _run_arrays(
    module: Any, given: np.ndarray, end: int, array: Callable[[np.ndarray], Any]
) -> np.ndarray:
    """The state's rows stop at `end`."""
    parts = []
    for shape, first, last in zip(SHAPES, _ENDS, _ENDS[1:], strict=False):
        part = given[:, first:last].reshape(len(given), *shape)
        (concentration, thickness, *motion), state = map(array, part[:7]), array(part[7:end])
        coefficients = module.prepare(concentration, thickness, state, *map(array, part[end:]))
        response = module.respond(coefficients, *motion[:3])
        results = (*response, *module.advance(coefficients, state, *motion))
        parts.append([np.broadcast_to(np.asarray(x), shape).ravel() for x in results])
    return np.hstack(parts)


def _fortran_block(name: str, rank: int, size: int, inputs: Sequence[str]) -> str:
    first, last, extents = _ENDS[rank] + 1, _ENDS[rank + 1], ", ".join(map(str, SHAPES[rank]))
    names = ("a", "h", "d", "t", "e", "w", "dt")
    sources = {x: f"given({{}}, {k + 1})" for k, x in enumerate(names)} | {"s": "listed({})"}
    sources |= {x: f"given({{}}, {8 + size + k})" for k, x in enumerate(inputs)}
    unpack = [
        f"    {x} = reshape({source.format(f'{first}:{last}')}, [{extents}])"
        if rank
        else f"    {x} = {source.format(first)}"
        for x, source in sources.items()
    ]
    calls = {"prepare": "prepare", "respond": "respond", "amount": "h", "rates": "d, t, e"}
    results = "zeta, eta, p"
    if rank % 2 == 0:
        calls = {"prepare": "cice_prepare", "respond": "cice_visc_replpress", "amount": "a * h"}
        calls["rates"] = "d * area, t * area, e * area, 1 / area"
        results = "zeta * area / 2, eta * area / 2, p / 2"
    return _FORTRAN_BLOCK.format(
        name=name,
        first=first,
        last=last,
        shape=f"({extents})" if rank else "",
        dimension=f", dimension({extents})" if rank else "",
        unpack="\n".join(unpack),
        results=results,
        size=size,
        floes=listed(inputs),
        **calls,
    )
