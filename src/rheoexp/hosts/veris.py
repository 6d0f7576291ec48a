"""A compressible law inside Veris, whose own solver and transport then move the ice.

The law rides on the type of Veris's state, so that JAX compiles for each law apart. Two of Veris's
functions are wrapped to look for it. They pass any other state on untouched.
"""

import importlib
import warnings
from collections.abc import Callable, Sequence
from dataclasses import fields, make_dataclass, replace
from functools import cache, partial
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from rheoexp.errors import InputError, RheoexpError, RheoexpWarning
from rheoexp.rheology.compressible.form import CompressibleForm, Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.stepping import LONGEST_UNDAMPED, damped_rows
from rheoexp.rheology.export.compressible.array_sources import python_source

try:
    import jax
    import jax.numpy as jnp
    import veris
    from veris.grid.averaging import c_point_to_z_point
    from veris.model.types import State
    from veris.numerics import evp, momentum
    from veris.physics.dynamics.rheology import strainrates
    from veris.physics.transport.advection import calc_Advection
except ImportError as error:
    raise RheoexpError(
        'Veris 0.2.1 is not installed: on Python 3.12 or later, run pip install ".[veris]"'
    ) from error

Model = TypeVar("Model", veris.Simulation, State)
HALO = 2  # cells that Veris keeps beyond each side of its grid
FAST_ICE = 1.0  # m/s, which loose ice reaches in a storm over a current

# XLA turns a division by a bare root into a product, which it then copies into each of its users.
# A network would take minutes to compile.
_XP = SimpleNamespace(
    **{name: getattr(jnp, name) for name in ("abs", "exp", "log", "log1p", "tanh")},
    clip=jnp.clip,
    sqrt=lambda x: jnp.maximum(jnp.sqrt(x), 0.0),
)
_FIELDS = [field.name for field in fields(State)]
# The state within one step, with what the law has prepared for it.
_Prepared: Any = jax.tree_util.register_dataclass(
    make_dataclass("Prepared", ["coefficients", "form"], bases=(State,), frozen=True),
    data_fields=[*_FIELDS, "coefficients"],
    meta_fields=["form"],
)


def with_law(
    model: Model,
    law: CompressibleLaw,
    memory: ArrayLike | None = None,
    floe_size: ArrayLike | None = None,
    friction: ArrayLike | None = None,
) -> Model:
    """A Veris `Simulation`, or a copy of a `State`, whose ice follows the law from now on.

    The state gains `memory`, which is the law's state as (number, x, y), with Veris's halos. The
    floes start with none, unless it is given.

    A law for any floes reads `floe_size`, in m, and `friction`. Each is a number or a field (x, y)
    with halos, and is the paper's if it is not given. The ice carries them, in `state.inputs`.
    """
    if isinstance(model, veris.Simulation):
        if not model.configuration.useEVP:
            raise InputError("a law acts only in Veris's EVP solver: set useEVP to True")
        model._state = with_law(model.state, law, memory, floe_size, friction)
        _warn_of_step(model.state, model.configuration)
        return model
    if not isinstance(model, State):
        raise InputError(f"a {type(model).__name__} is not a Simulation or a State of Veris")
    if not isinstance(law, CompressibleLaw):
        raise InputError(
            "Veris needs a law with a pressure: give one such as "
            'rheoexp.load_rheology("shipped:compressible")'
        )
    if model.Area.dtype != np.float64:
        raise InputError("a law needs double precision: set Veris's dtype to float64")
    shape = (len(law.state_names), *model.Area.shape)
    values = np.zeros(shape) if memory is None else np.asarray(memory, float)
    if values.shape != shape:
        raise InputError(f"memory has the shape {values.shape}: give this law's, {shape}")
    inputs = law.input_values(floe_size, friction)
    if wrong := [x.shape for x in inputs if x.shape not in ((), model.Area.shape)]:
        raise InputError(
            f"a field of the floes has the shape {wrong[0]}: give one with Veris's halos, "
            f"{model.Area.shape}"
        )
    _wrap_veris()
    placed = [jnp.zeros_like(model.Area) + value for value in list(values) + inputs]
    return _state_type(law)(*_own(model).values(), *placed)


def _warn_of_step(state: State, settings: Any) -> None:
    """Veris's transport is explicit, and neither checks its step nor shortens it."""
    finest = 1 / float(jnp.maximum(state.recip_dxC, state.recip_dyC).max())
    if settings.deltatTherm * FAST_ICE > finest:
        message = (
            f"with steps of {settings.deltatTherm:g} s, Veris's transport is unstable for ice over "
            f"{finest / settings.deltatTherm:.2g} m/s: set deltatTherm and deltatDyn to at most "
            f"{finest / FAST_ICE:.0f} s"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=3)


def _own(state: State) -> dict[str, jax.Array]:
    return {name: getattr(state, name) for name in _FIELDS}


def _carried(state: State) -> list[jax.Array]:
    """The law's state, and then its inputs."""
    return [getattr(state, field.name) for field in fields(state)[len(_FIELDS) :]]


@cache
def _state_type(law: CompressibleLaw) -> type[State]:
    """A field for each number that the ice carries, whose halos Veris then fills as any other's."""
    count, input_names = len(law.state_names), law.form.input_names
    names = [*(f"memory_{k}" for k in range(count)), *(f"input_{name}" for name in input_names)]

    def memory(state: State) -> jax.Array:
        return jnp.array(_carried(state)[:count]).reshape(-1, *state.Area.shape)

    def inputs(state: State) -> dict[str, jax.Array]:
        return dict(zip(input_names, _carried(state)[count:], strict=True))

    extras = {"law": law, "memory": property(memory), "inputs": property(inputs)}
    kind = make_dataclass("StateWithLaw", names, bases=(State,), namespace=extras, frozen=True)
    return jax.tree_util.register_dataclass(kind)


@cache
def _advance_of(law: CompressibleLaw) -> Callable[..., jax.Array]:
    """That of the law's export, which takes a long step in parts and still has a gradient."""
    exec(python_source(law, jax=True), routines := dict[str, Any]())
    return routines["advance"]


@cache
def _wrap_veris() -> None:
    stepping: Any = importlib.import_module("veris.execution.advance")
    stepping.dynamics_transport = partial(_step, stepping.dynamics_transport)
    momentum.evp_solver = partial(_solve, momentum.evp_solver)


def _step(stock: Callable[..., tuple], state: State, settings: Any, constants: Any) -> tuple:
    """Prepare the law, let Veris solve and move the ice, and then carry and advance the memory."""
    if not hasattr(state, "law"):
        return stock(state, settings, constants)
    if not settings.useEVP:
        raise InputError("a law acts only in Veris's EVP solver: set useEVP to True")
    law, form, carried = state.law, state.law.form, _carried(state)
    area = jnp.clip(state.Area, 0, 1)
    thickness = _ratio(state.hIceMean, area)
    coefficients = form.coefficients_of(law.named_weights, [area, thickness, *carried], _XP)
    prepared = _Prepared(**_own(state), coefficients=coefficients, form=form)
    moved, *ocean_stress = stock(prepared, settings, constants)
    if carried:
        moving, count = replace(state, uIce=moved.uIce, vIce=moved.vIce), len(law.state_names)
        carried, rates = _carry(moving, settings, carried), _rates(moving, settings, constants)
        kept = [*coefficients, area, thickness, *_carried(state)[count:]]
        memory = list(_advance_of(law)(kept, carried[:count], *rates, settings.deltatTherm))
        held = max(0.0, 1 - LONGEST_UNDAMPED / settings.deltatTherm)
        for row in damped_rows(form):
            memory[row] += held * (carried[row] - memory[row])
        carried[:count] = [jnp.where(moved.Area > 0, value, 0) for value in memory]
    return type(state)(*_own(moved).values(), *carried), *ocean_stress


def _solve(stock: Any, state: State, *arguments: Any, **options: Any) -> tuple[jax.Array, ...]:
    """Veris's EVP solver, run with our parts in place of three of its own."""
    if not isinstance(state, _Prepared):
        return stock(state, *arguments, **options)
    parts, solver = _Parts(state.form, state.coefficients), stock.__wrapped__
    names = ("strainrates", "viscosities", "c_point_to_z_point")
    scope = vars(evp) | {name: getattr(parts, name) for name in names}
    return FunctionType(solver.__code__, scope)(State(**_own(state)), *arguments, **options)


class _Parts:
    """What one EVP iteration calls, in the order in which it does.

    That solver drops η. It takes ζ for the bulk viscosity, ζ × `evpShearRelaxation` for the shear
    viscosity, and ζ again to set its pace. So it is given one viscosity that is safe for the pace,
    and strain rates that are scaled so that the stress is the law's.
    """

    def __init__(self, form: CompressibleForm, coefficients: Sequence[jax.Array]) -> None:
        self.respond = partial(form.respond, coefficients, xp=_XP)

    def strainrates(
        self, state: State, settings: Any, constants: Any, u: jax.Array, v: jax.Array
    ) -> tuple[jax.Array, ...]:
        e11, e22, e12 = strainrates(state, settings, constants, u, v)
        divergence, tension = e11 + e22, e11 - e22
        squared_shear = 4 * state.recip_rA * _at_centres(state.rAz * e12**2)
        response = self.respond(divergence, tension**2 + squared_shear)
        zeta, eta, self.pressure = (state.iceMask * value for value in response)
        self.shearing = eta / constants.evpShearRelaxation
        self.viscosity = jnp.maximum(zeta, self.shearing)
        divergence = divergence * _ratio(zeta, self.viscosity)
        tension = tension * _ratio(self.shearing, self.viscosity)
        return (divergence + tension) / 2, (divergence - tension) / 2, e12

    def viscosities(self, *_: object) -> tuple[jax.Array, None, jax.Array]:
        return self.viscosity, None, 2 * self.pressure

    def c_point_to_z_point(
        self, state: State, settings: Any, constants: Any, _: object
    ) -> jax.Array:
        return c_point_to_z_point(state, settings, constants, self.shearing)


def _rates(state: State, settings: Any, constants: Any) -> Rates:
    """At the centres. Veris's e12 for u alone is ½ ∂u/∂y, with its walls and its metric."""
    strain = partial(strainrates, state, settings, constants)
    still = jnp.zeros_like(state.uIce)
    e11, e22, e12 = strain(state.uIce, state.vIce)
    spin = e12 - 2 * strain(state.uIce, still)[2]
    return Rates(e11 + e22, e11 - e22, 2 * _at_centres(e12), _at_centres(spin))


def _carry(state: State, settings: Any, memory: Sequence[jax.Array]) -> list[jax.Array]:
    """Veris moves A times each number. The limiter bounds that product, so we bound the number."""
    area, values = calc_Advection(state, settings, state.Area), jnp.array(memory)
    amounts = jax.vmap(partial(calc_Advection, state, settings))(state.Area * values)
    low = high = values
    for axis in (1, 2):
        low = jnp.minimum(low, jnp.minimum(jnp.roll(low, 1, axis), jnp.roll(low, -1, axis)))
        high = jnp.maximum(high, jnp.maximum(jnp.roll(high, 1, axis), jnp.roll(high, -1, axis)))
    return list(jnp.clip(_ratio(amounts, area), low, high))


def _at_centres(corners: jax.Array) -> jax.Array:
    pairs = corners + jnp.roll(corners, -1, 0)
    return 0.25 * (pairs + jnp.roll(pairs, -1, 1))


def _ratio(above: jax.Array, below: jax.Array) -> jax.Array:
    """Zero where there is no ice."""
    return jnp.where(below > 0, above / jnp.where(below > 0, below, 1), 0)
