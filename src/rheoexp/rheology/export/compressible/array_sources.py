"""A compressible law as a module for NumPy or JAX, and as the methods of a TorchScript module."""

import math

from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.stepping import MOST_PARTS
from rheoexp.rheology.export.compressible.routines import (
    bounds,
    file_heading,
    listed,
    trace_routines,
)
from rheoexp.rheology.export.languages import (
    array_dialect,
    lines,
    python_constants,
    python_statements,
    wrap,
)
from rheoexp.rheology.export.tracing import Program

_NUMPY = """\
import numpy as np
{constants}


def _doubles(*arrays):
    return [np.asarray(array, float) for array in arrays]


def _repeated(step, state, count):
    for done in range(1, int(count)):
        state = step(done, state)
    return state"""
_JAX = """\
import jax
import jax.numpy as jnp
{constants}


def _doubles(*arrays):
    if not jax.config.jax_enable_x64:
        raise ValueError('this law needs doubles: call jax.config.update("jax_enable_x64", True)')
    return [jnp.asarray(array, float) for array in arrays]


def _sqrt(x):
    # With a bare root, XLA copies each neuron into its users, and takes minutes to compile.
    return jnp.maximum(jnp.sqrt(x), 0.0)


def _repeated(step, state, count):
    if not isinstance(count, jax.core.Tracer):
        for done in range(1, int(count)):
            state = step(done, state)
        return state

    # Only a loop of a fixed length has a gradient. Two levels keep that gradient's memory small.
    def each_needed(body, state, numbers):
        @jax.checkpoint
        def one(state, k):
            return jax.lax.cond(k < count, body, lambda _, same: same, k, state), None

        return jax.lax.scan(one, state, numbers)[0]

    def group(first, state):
        return each_needed(step, state, first + jnp.arange({group}))

    return each_needed(group, state, jnp.arange(1, {most}, {group}))"""
_RATES = "divergence, tension, shear"


def _statements(program: Program) -> str:
    """Then `results` lists the results."""
    results = [wrap(f"{value},", "        ") for _, value in program.results]
    return lines(python_statements(program.variables), ["    results = (", *results, "    )"])


def python_source(law: CompressibleLaw, jax: bool = False) -> str:
    xp, usual = "jnp" if jax else "np", law.inputs(Material())
    dialect = array_dialect(xp)
    if jax:
        dialect = dialect._replace(functions={**dialect.functions, "sqrt": "_sqrt"})
    routines = trace_routines(law, dialect, "{}[{}]".format)
    floes, keywords = listed(list(usual)), listed([f"{k}={x!r}" for k, x in usual.items()])
    constants = python_constants(routines.sizes | bounds(law))
    constants += ["STATE_NAMES = (", *(f"    {name!r}," for name in law.state_names), ")"]
    most = MOST_PARTS if law.state_names else 1
    preamble = (_JAX if jax else _NUMPY).format(
        constants=lines([""], constants), most=MOST_PARTS, group=math.isqrt(MOST_PARTS)
    )
    prepare_again = wrap(f"renewed = prepare({routines.prepared_from('state')})", " " * 8)
    return f'''\
"""{lines(file_heading(law))}

Arguments broadcast. `coefficients` and `state` list their numbers along their first axis.
"""

{preamble}


def _stacked(results, *arguments):
    shape = {xp}.broadcast_shapes(*(argument.shape for argument in arguments))
    stacked = {xp}.array([{xp}.broadcast_to(result, shape) for result in results])
    return stacked.reshape(len(results), *shape)


def _state(state):
    state = [0.0] * STATE_COUNT if state is None else state
    if len(state) != STATE_COUNT:
        raise ValueError(f"the state has {{len(state)}} values, and this law's has {{STATE_COUNT}}")
    return _doubles(*state)


def prepare(concentration, thickness, state=None{keywords}):
    """The coefficients. Without a state, the floes remember nothing."""
    concentration, thickness{floes} = _doubles(concentration, thickness{floes})
    state = _state(state)
{_statements(routines.prepare)}
    return _stacked(results, concentration, thickness{floes}, *state)


def respond(coefficients, {_RATES}):
    """zeta, eta and the pressure."""
    {_RATES} = rates = _doubles({_RATES})
{_statements(routines.respond)}
    return tuple(_stacked(results, coefficients[0], *rates))


def advance(coefficients, state, {_RATES}, spin, time_step):
    """The state of the same ice after the step. A long one is taken in parts."""
    *rates, time_step = _doubles({_RATES}, spin, time_step)
    {_RATES}, spin = rates
{_statements(routines.longest)}
    (longest,) = results

    def further_part(done, state):
{prepare_again}
        length = {xp}.clip(time_step - done * longest, 0.0, longest)
        return _advance_one_part(renewed, state, *rates, length)

    count = {xp}.nan_to_num({xp}.ceil(time_step / longest)).max(initial=1)
    state = _advance_one_part(coefficients, _state(state), *rates, {xp}.minimum(time_step, longest))
    return _repeated(further_part, state, {xp}.minimum(count, {most}))


def _advance_one_part(coefficients, state, {_RATES}, spin, time_step):
{_statements(routines.advance)}
    return _stacked(results, coefficients[0], *state, {_RATES}, spin, time_step)


def start(shape=()):
    """The state of floes that remember nothing, at points of this shape."""
    return {xp}.zeros((STATE_COUNT, *shape))


def mix(state, area, other, other_area):
    """The state of two lots of ice together. None stands for fresh floes."""
    state, other = _state(state), _state(other)
    area, other_area = _doubles(area, other_area)
{_statements(routines.mix)}
    return _stacked(results, *state, *other, area, other_area)


def cell_rates(u, v, sides):
    """divergence, tension, shear and spin. Each argument lists west, east, south and north."""
    u, v, sides = _doubles(*u), _doubles(*v), _doubles(*sides)
{_statements(routines.cell_rates)}
    return tuple(_stacked(results, *u, *v, *sides))
'''


def torch_source(law: CompressibleLaw) -> str:
    """FTorch can call only `forward`, so that prepares, responds and advances."""
    dialect = array_dialect("torch", min="clamp_max", max="clamp_min", pow="pow")
    routines, floes = trace_routines(law, dialect, "{}[{}]".format), listed(law.form.input_names)

    def method(name: str, signature: str, program: Program, result: str) -> str:
        """`zero` has the shape to which all broadcast."""
        arguments, lists = (
            signature.split(", "),
            ("coefficients", "state", "other", "u", "v", "sides"),
        )
        shaped = " + ".join(f"{x}.sum(0)" if x in lists else x for x in arguments)
        spread = ", ".join(f"zero + results[{k}]" for k in range(len(program.results)))
        return lines(
            [f"def {name}(self, {', '.join(arguments)}):"],
            [f"    {argument} = {argument}.double()" for argument in arguments],
            [f"    zero = torch.zeros_like({shaped})", _statements(program)],
            [f"    return {result.format(spread)}\n"],
        )

    stack, motion = "torch.stack([{}])", f"{_RATES}, spin, time_step"
    advanced = stack if law.state_names else "zero.new_zeros([0] + zero.size())"
    return f"""\
{method("longest_part", f"{_RATES}, spin", routines.longest, "{}")}
{method("mix", "state, area, other, other_area", routines.mix, advanced)}
{method("cell_rates", "u, v, sides", routines.cell_rates, "{}")}
{method("prepare", f"concentration, thickness, state{floes}", routines.prepare, stack)}
{method("respond", f"coefficients, {_RATES}", routines.respond, "{}")}
{method("advance_one_part", f"coefficients, state, {motion}", routines.advance, advanced)}
def advance(self, coefficients, state, {motion}):
    longest, renewed = self.longest_part({_RATES}, spin), coefficients
    for done in range({MOST_PARTS if law.state_names else 1}):
        left = time_step.double() - done * longest
        if done > 0:
            if not bool((left > 0).any()):
                break
            renewed = self.prepare({routines.prepared_from("state")})
            left = left.clamp_min(0.0)
        length = torch.minimum(left, longest)
        state = self.advance_one_part(renewed, state, {_RATES}, spin, length)
    return state

def start(self, concentration):
    return torch.zeros([{len(law.state_names)}] + concentration.size(), dtype=torch.float64)

def forward(self, concentration, thickness, state, {motion}{floes}):
    coefficients = self.prepare(concentration, thickness, state{floes})
    zeta, eta, pressure = self.respond(coefficients, {_RATES})
    return zeta, eta, pressure, self.advance(coefficients, state, {motion})
"""
