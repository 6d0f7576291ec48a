"""A compressible law inside Veris, whose own solver and transport then move the ice.

The law rides on the type of Veris's state, so that JAX compiles for each law apart. Two of Veris's
functions are wrapped to look for it. They pass any other state on untouched.
"""

import importlib
from collections.abc import Callable, Sequence
from dataclasses import fields, make_dataclass, replace
from functools import cache, partial
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rheoexp.errors import InputError, RheoexpError
from rheoexp.rheology.compressible.form import CompressibleForm, Rates
from rheoexp.rheology.compressible.law import CompressibleLaw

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

# XLA turns a division by a bare root into a product, which it then copies into each of its users.
# A network would take minutes to compile.
_XP = SimpleNamespace(
    exp=jnp.exp, log=jnp.log, clip=jnp.clip, sqrt=lambda x: jnp.maximum(jnp.sqrt(x), 0.0)
)
_FIELDS = [field.name for field in fields(State)]
# The state within one step, with what the law has prepared for it.
_Prepared: Any = jax.tree_util.register_dataclass(
    make_dataclass("Prepared", ["coefficients", "form"], bases=(State,), frozen=True),
    data_fields=[*_FIELDS, "coefficients"],
    meta_fields=["form"],
)


def with_law(model: Any, law: CompressibleLaw, memory: ArrayLike | None = None) -> Any:
    """A Veris `Simulation`, or a copy of a `State`, whose ice follows the law from now on.

    The state gains `memory`, which is the law's state as (number, x, y), with Veris's halos. The
    floes start with none, unless it is given.
    """
    if isinstance(model, veris.Simulation):
        if not model.configuration.useEVP:
            raise InputError("a law acts only in Veris's EVP solver: set useEVP to True")
        model._state = with_law(model.state, law, memory)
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
    _wrap_veris()
    placed = [jnp.zeros_like(model.Area) + value for value in values]
    return _state_type(law)(*_own(model).values(), *placed)


def _own(state: Any) -> dict[str, Any]:
    return {name: getattr(state, name) for name in _FIELDS}


def _memory(state: Any) -> list[Any]:
    return [getattr(state, field.name) for field in fields(state)[len(_FIELDS) :]]


@cache
def _state_type(law: CompressibleLaw) -> Any:
    """A field for each number of the law's state, whose halos Veris then fills as any other's."""
    names = [f"memory_{k}" for k in range(len(law.state_names))]
    memory = property(lambda state: jnp.array(_memory(state)).reshape(-1, *state.Area.shape))
    extras = {"law": law, "memory": memory}
    kind = make_dataclass("StateWithLaw", names, bases=(State,), namespace=extras, frozen=True)
    return jax.tree_util.register_dataclass(kind)


@cache
def _wrap_veris() -> None:
    stepping: Any = importlib.import_module("veris.execution.advance")
    stepping.dynamics_transport = partial(_step, stepping.dynamics_transport)
    momentum.evp_solver = partial(_solve, momentum.evp_solver)


def _step(stock: Callable[..., Any], state: Any, settings: Any, constants: Any) -> Any:
    """Prepare the law, let Veris solve and move the ice, and then carry and advance the memory."""
    if not hasattr(state, "law"):
        return stock(state, settings, constants)
    if not settings.useEVP:
        raise InputError("a law acts only in Veris's EVP solver: set useEVP to True")
    law, form, memory = state.law, state.law.form, _memory(state)
    area = jnp.clip(state.Area, 0, 1)
    thickness = _ratio(state.hIceMean, area)
    coefficients = form.coefficients(law.named_weights, area, thickness, memory, _XP)
    prepared = _Prepared(**_own(state), coefficients=coefficients, form=form)
    moved, *ocean_stress = stock(prepared, settings, constants)
    if memory:
        moving = replace(state, uIce=moved.uIce, vIce=moved.vIce)
        carried, rates = _carry(moving, settings, memory), _rates(moving, settings, constants)
        memory = form.advance(coefficients, carried, rates, settings.deltatTherm, _XP)
        memory = [jnp.where(moved.Area > 0, value, 0) for value in memory]
    return type(state)(*_own(moved).values(), *memory), *ocean_stress


def _solve(stock: Any, state: Any, *arguments: Any, **options: Any) -> Any:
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

    def __init__(self, form: CompressibleForm, coefficients: Sequence[Any]) -> None:
        self.respond = partial(form.respond, coefficients, xp=_XP)

    def strainrates(self, state: Any, settings: Any, constants: Any, u: Any, v: Any) -> Any:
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

    def viscosities(self, *_: Any) -> Any:
        return self.viscosity, None, 2 * self.pressure

    def c_point_to_z_point(self, state: Any, settings: Any, constants: Any, _: Any) -> Any:
        return c_point_to_z_point(state, settings, constants, self.shearing)


def _rates(state: Any, settings: Any, constants: Any) -> Rates:
    """At the centres. Veris's e12 for u alone is ½ ∂u/∂y, with its walls and its metric."""
    strain = partial(strainrates, state, settings, constants)
    still = jnp.zeros_like(state.uIce)
    e11, e22, e12 = strain(state.uIce, state.vIce)
    spin = e12 - 2 * strain(state.uIce, still)[2]
    return Rates(e11 + e22, e11 - e22, 2 * _at_centres(e12), _at_centres(spin))


def _carry(state: Any, settings: Any, memory: Sequence[Any]) -> list[Any]:
    """Veris moves A times each number. The limiter bounds that product, so we bound the number."""
    area, values = calc_Advection(state, settings, state.Area), jnp.array(memory)
    amounts = jax.vmap(partial(calc_Advection, state, settings))(state.Area * values)
    low = high = values
    for axis in (1, 2):
        low = jnp.minimum(low, jnp.minimum(jnp.roll(low, 1, axis), jnp.roll(low, -1, axis)))
        high = jnp.maximum(high, jnp.maximum(jnp.roll(high, 1, axis), jnp.roll(high, -1, axis)))
    return list(jnp.clip(_ratio(amounts, area), low, high))


def _at_centres(corners: Any) -> Any:
    pairs = corners + jnp.roll(corners, -1, 0)
    return 0.25 * (pairs + jnp.roll(pairs, -1, 1))


def _ratio(above: Any, below: Any) -> Any:
    """Zero where there is no ice."""
    return jnp.where(below > 0, above / jnp.where(below > 0, below, 1), 0)
