"""A compressible law as a module for NumPy or JAX, and as the methods of a TorchScript module."""

from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.routines import bounds, description, trace_routines
from rheoexp.rheology.export.sources import _lines, _wrap
from rheoexp.rheology.export.tracing import FUNCTIONS, Dialect, Program

_NUMPY = """\
import numpy as np
{constants}


def _doubles(*arrays):
    return [np.asarray(array, float) for array in arrays]"""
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
    return jnp.maximum(jnp.sqrt(x), 0.0)"""
_RATES = "divergence, tension, shear"


def _statements(program: Program) -> str:
    """Then `results` lists the results."""
    results = [_wrap(f"{x},", "        ") for _, x in program.results]
    return _lines(
        [
            _wrap(f"{k} = ({x})" if len(k + x) > 88 else f"{k} = {x}", "    ")
            for k, x in program.variables
        ],
        ["    results = (", *results, "    )"],
    )


def python_source(law: CompressibleLaw, jax: bool = False) -> str:
    xp, names = "jnp" if jax else "np", {"min": "minimum", "max": "maximum"}
    functions = {f: f"{xp}.{names.get(f, f)}" for f in (*FUNCTIONS, *names)}
    functions |= {"sqrt": "_sqrt"} if jax else {}
    routines = trace_routines(law, Dialect("{}", "t{}", functions), "{}[{}]".format)
    constants = [f"{k.upper()} = {x!r}" for k, x in (routines.sizes | bounds(law)).items()]
    constants += ["STATE_NAMES = (", *(f"    {name!r}," for name in law.state_names), ")"]
    return f'''\
"""{_lines(description(law))}

Arguments broadcast. `coefficients` and `state` list their numbers along their first axis.
"""

{(_JAX if jax else _NUMPY).format(constants=_lines([""], constants))}


def _stacked(results, *arguments):
    shape = {xp}.broadcast_shapes(*(argument.shape for argument in arguments))
    stacked = {xp}.array([{xp}.broadcast_to(result, shape) for result in results])
    return stacked.reshape(len(results), *shape)


def _state(state):
    state = [0.0] * STATE_COUNT if state is None else state
    if len(state) != STATE_COUNT:
        raise ValueError(f"the state has {{len(state)}} values, and this law's has {{STATE_COUNT}}")
    return _doubles(*state)


def prepare(concentration, thickness, state=None):
    """The coefficients. Without a state, the floes remember nothing."""
    concentration, thickness = _doubles(concentration, thickness)
    state = _state(state)
{_statements(routines.prepare)}
    return _stacked(results, concentration, thickness, *state)


def respond(coefficients, {_RATES}):
    """zeta, eta and the pressure."""
    {_RATES} = rates = _doubles({_RATES})
{_statements(routines.respond)}
    return tuple(_stacked(results, coefficients[0], *rates))


def advance(coefficients, state, {_RATES}, spin, time_step):
    """The state of the same ice after the step."""
    motion = _doubles({_RATES}, spin, time_step)
    {_RATES}, spin, time_step = motion
    state = _state(state)
{_statements(routines.advance)}
    return _stacked(results, coefficients[0], *state, *motion)
'''


def torch_source(law: CompressibleLaw) -> str:
    """FTorch can call only `forward`, so that does all three."""
    names = {"min": "clamp_max", "max": "clamp_min"}
    functions = {f: f"torch.{names.get(f, f)}" for f in (*FUNCTIONS, *names)}
    routines = trace_routines(law, Dialect("{}", "t{}", functions), "{}[{}]".format)

    def method(name: str, lists: list[str], arrays: str, program: Program, result: str) -> str:
        """`zero` has the shape to which all broadcast."""
        given = arrays.split(", ")
        arguments = [*given, *lists] if name == "prepare" else [*lists, *given]
        shaped = " + ".join([*given, *(f"{held}.sum(0)" for held in lists)])
        spread = ", ".join(f"zero + results[{k}]" for k in range(len(program.results)))
        return _lines(
            [f"def {name}(self, {', '.join(arguments)}):"],
            [f"    {argument} = {argument}.double()" for argument in arguments],
            [f"    zero = torch.zeros_like({shaped})", _statements(program)],
            [f"    return {result.format(spread)}\n"],
        )

    stack, motion = "torch.stack([{}])", f"{_RATES}, spin, time_step"
    advanced = stack if law.state_names else "zero.new_zeros([0] + zero.size())"
    return f"""\
{method("prepare", ["state"], "concentration, thickness", routines.prepare, stack)}
{method("respond", ["coefficients"], _RATES, routines.respond, "{}")}
{method("advance", ["coefficients", "state"], motion, routines.advance, advanced)}
def forward(self, concentration, thickness, state, {motion}):
    coefficients = self.prepare(concentration, thickness, state)
    zeta, eta, pressure = self.respond(coefficients, {_RATES})
    return zeta, eta, pressure, self.advance(coefficients, state, {motion})
"""
