"""One of our basins in Veris, to compare its flow with our solver's."""

import math
from functools import partial
from typing import Any

import jax
import numpy as np
import veris

from rheoexp.data.basin import Basin
from rheoexp.hosts.veris import with_law
from rheoexp.rheology.compressible.law import CompressibleLaw

_advance = jax.jit(partial(veris.advance, physics="dynamics"), static_argnums=1)


def experiment(basin: Basin, time_step: float, subcycles: int) -> Any:
    """From rest, with adaptive EVP and our drag. A line of land closes a closed box."""
    (dx, dy), material = basin.spacing, basin.material
    wet = _on_grid(basin, 1.0 if basin.land is None else ~basin.land)
    nx, ny = wet.shape
    geometry = veris.OceanGeometry(
        maskT=wet[..., None],
        maskU=(wet * np.roll(wet, 1, 0))[..., None],
        maskV=(wet * np.roll(wet, 1, 1))[..., None],
        ht=np.full((nx, ny), -1000.0),
        coriolis_t=np.full((nx, ny), material.coriolis),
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
            "waterTurnAngle": material.turning_angle * math.copysign(1, material.coriolis),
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
        state = state if law is None else with_law(state, law)
        records, steps = [_record(basin, state)], np.rint(basin.time / time_step).astype(int)
        for step in range(1, steps[-1] + 1):
            state, _ = _advance(state, *model, _forcing(basin, step * time_step))
            if step in steps:
                records.append(_record(basin, state))
    return np.array(records)


def _on_grid(basin: Basin, field: Any) -> np.ndarray:
    return np.pad(np.broadcast_to(field, basin.shape).T.astype(float), (0, int(basin.closed)))


def _forcing(basin: Basin, time: float) -> dict[str, np.ndarray]:
    """Veris has the current on the faces, and the wind at the centres."""
    ocean_u, ocean_v, wind_u, wind_v = (_on_grid(basin, field) for field in basin.forcing(time))
    return {
        "uOcean": (ocean_u + np.roll(ocean_u, 1, 0)) / 2,
        "vOcean": (ocean_v + np.roll(ocean_v, 1, 1)) / 2,
        "uWind": wind_u,
        "vWind": wind_v,
    }


def _record(basin: Basin, state: Any) -> np.ndarray:
    u, v, area = (np.asarray(field) for field in (state.uIce, state.vIce, state.Area))
    fields = np.array([(u + np.roll(u, -1, 0)) / 2, (v + np.roll(v, -1, 1)) / 2, area])
    ny, nx = basin.shape
    return fields[:, 2 : 2 + nx, 2 : 2 + ny].transpose(0, 2, 1)
