"""One of our basins in Veris, to compare its flow with our solver's."""

import math
from functools import partial
from typing import Any, Literal

import jax
import jax.numpy as jnp
import numpy as np
import veris
from veris.model.types import State

from rheoexp.continuum.compressible.equations import TRACE
from rheoexp.data.basin import Basin
from rheoexp.errors import InputError
from rheoexp.hosts.veris import HALO, with_law
from rheoexp.rheology.compressible.form import TINY
from rheoexp.rheology.compressible.law import CompressibleLaw


@partial(jax.jit, static_argnums=(1, 4))
def _advance(
    state: State, settings: Any, constants: Any, forcing: dict[str, np.ndarray], tilt: bool
) -> State:
    """One step. The sea's tilt adds ρi H f k × u_ocean to the force on each m² of ice.

    Veris takes a tilt as a height of the sea, which a current that is uniform or that diverges does
    not have. So it is given the wind whose stress is the true wind's plus that force.
    """
    if tilt:
        air = constants.rhoAir * constants.airIceDrag
        turn = state.fCori * constants.rhoIce * state.hIceMean / jnp.maximum(state.Area, TRACE)
        turn = turn[HALO:-HALO, HALO:-HALO]
        u, v, wind_u, wind_v = (forcing[name] for name in ("uOcean", "vOcean", "uWind", "vWind"))
        speed = jnp.hypot(wind_u, wind_v)
        along_x = speed * wind_u - turn * (v + jnp.roll(v, -1, 1)) / (2 * air)
        along_y = speed * wind_v + turn * (u + jnp.roll(u, -1, 0)) / (2 * air)
        speed = jnp.sqrt(jnp.hypot(along_x, along_y)) + TINY
        forcing = forcing | {"uWind": along_x / speed, "vWind": along_y / speed}
    return veris.advance(state, settings, constants, forcing, physics="dynamics")[0]


def experiment(basin: Basin, time_step: float, subcycles: int) -> veris.Experiment:
    """From rest, with adaptive EVP and our drag. A line of land makes two walls."""
    if "open" in basin.boundary:
        raise InputError("Veris has no open sides: give the basin walls, or make it periodic")
    if basin.material.air_drag == 0 and _tilted(basin):
        raise InputError("the sea's tilt reaches Veris as a wind: set air_drag above 0")
    (dx, dy), material = basin.spacing, basin.material
    wet = _on_grid(basin, 1.0 if basin.land is None else ~basin.land)
    nx, ny = wet.shape
    coriolis = _on_grid(
        basin, material.coriolis if basin.coriolis is None else basin.coriolis, "edge"
    )
    geometry = veris.OceanGeometry(
        maskT=wet[..., None],
        maskU=(wet * np.roll(wet, 1, 0))[..., None],
        maskV=(wet * np.roll(wet, 1, 1))[..., None],
        ht=np.full((nx, ny), -1000.0),
        coriolis_t=coriolis,
        **{name: np.full(nx, dx) for name in ("dxt", "dxu")},
        **{name: np.full(ny, dy) for name in ("dyt", "dyu")},
        **{name: np.full((nx, ny), dx * dy) for name in ("area_t", "area_u", "area_v")},
    )
    area = wet * _on_grid(basin, basin.concentration)
    thickness = _on_grid(basin, material.thickness if basin.thickness is None else basin.thickness)
    return veris.Experiment(
        grid=veris.Grid(nx, ny),
        geometry=geometry,
        physics="dynamics",
        settings={
            "deltatDyn": time_step,
            "deltatTherm": time_step,
            "nEVPsteps": subcycles,
            "useAdaptiveEVP": True,
            "useRelativeWind": False,
        },
        constants={
            "rhoIce": material.ice_density,
            "rhoSea": material.ocean_density,
            "rhoAir": material.air_density,
            **dict.fromkeys(("waterIceDrag", "waterIceDrag_south"), material.ocean_drag),
            **dict.fromkeys(("airIceDrag", "airIceDrag_south"), material.air_drag),
            "waterTurnAngle": material.turning_angle * math.copysign(1, coriolis.mean()),
            "cDragMin": 1e-9,  # Veris's default makes drag linear under a slip of 4 cm/s
        },
        initial_conditions={"Area": area, "hIceMean": area * thickness, "hSnowMean": 0.0},
        forcing=veris.Forcing(constant=_forcing(basin, 0.0)),
    )


def solve_in_veris(
    law: CompressibleLaw | None, basin: Basin, time_step: float, subcycles: int
) -> np.ndarray:
    """u, v and A as (time, 3, y, x) at the cells' centres. With no law, Veris is as it comes."""
    with jax.enable_x64(True):
        state, *model = veris.initialize_experiment(experiment(basin, time_step, subcycles))
        material = basin.material
        if law is not None:
            sizes: np.ndarray | float | None = material.floe_size
            if basin.floe_size is not None:
                sizes = np.pad(_on_grid(basin, basin.floe_size, "edge"), HALO, "wrap")
            floes = (sizes, material.friction) if law.form.input_names else ()
            state = with_law(state, law, None, *floes)
        records, steps = [_record(basin, state)], np.rint(basin.time / time_step).astype(int)
        for step in range(1, steps[-1] + 1):
            state = _advance(state, *model, _forcing(basin, step * time_step), _tilted(basin))
            if step in steps:
                records.append(_record(basin, state))
    return np.array(records)


def _tilted(basin: Basin) -> bool:
    rotating = basin.coriolis is not None or basin.material.coriolis != 0
    return rotating and basin.material.sea_surface_tilt


def _on_grid(
    basin: Basin, field: np.ndarray | float, wall: Literal["constant", "edge"] = "constant"
) -> np.ndarray:
    """As (x, y). On a wall's line of land it is zero, or as at the edge."""
    lines = [(0, int(side == "walls")) for side in basin.boundary[::2]]
    return np.pad(np.broadcast_to(field, basin.shape).T.astype(float), lines, wall)


def _forcing(basin: Basin, time: float) -> dict[str, np.ndarray]:
    """Veris has the current on the faces, and the wind at the centres."""
    ocean_u, ocean_v, wind_u, wind_v = (_on_grid(basin, field) for field in basin.forcing(time))
    return {
        "uOcean": (ocean_u + np.roll(ocean_u, 1, 0)) / 2,
        "vOcean": (ocean_v + np.roll(ocean_v, 1, 1)) / 2,
        "uWind": wind_u,
        "vWind": wind_v,
    }


def _record(basin: Basin, state: State) -> np.ndarray:
    u, v, area = (np.asarray(field) for field in (state.uIce, state.vIce, state.Area))
    fields = np.array([(u + np.roll(u, -1, 0)) / 2, (v + np.roll(v, -1, 1)) / 2, area])
    ny, nx = basin.shape
    return fields[:, HALO : HALO + nx, HALO : HALO + ny].transpose(0, 2, 1)
