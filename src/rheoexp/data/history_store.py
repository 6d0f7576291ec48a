"""The histories format: floe runs through time, along a `case` dimension, in NetCDF.

In version 1 all runs have one square, and are all across a strip or all in the plane. Version 2
has squares of any side, land, and a cover of ice. Its runs in the plane stand beside the others,
with names that begin with PLANE.
"""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.history import FIELDS, FORCING, History
from rheoexp.data.plane_history import PlaneHistory
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material
from rheoexp.physics.weather import RandomWeather, TravellingStorm

FORMAT = "rheoexp histories"
FORMAT_VERSION = 2
SHIPPED_HISTORIES = SHIPPED / "histories.nc"
SHIPPED_MIZ_RUNS = SHIPPED / "miz_runs.nc"
PLANE = "plane_"

# Each variable's unit and meaning, and the bits of it that are kept: far more than are not noise.
VARIABLES = {
    "u": ("m s-1", "ice-area mean velocity along x", 8),
    "v": ("m s-1", "ice-area mean velocity along y", 8),
    "concentration": ("1", "share of the cell that floes cover", 10),
    "stress_xx": ("N m-1", "whole-cell Love-Weber stress, averaged about the record's time", 5),
    "stress_xy": ("N m-1", "the same: the flux of x momentum across y", 5),
    "stress_yx": ("N m-1", "the same: the flux of y momentum across x", 5),
    "stress_yy": ("N m-1", "the same", 5),
    "ocean_u": ("m s-1", "current along x", 9),
    "ocean_v": ("m s-1", "current along y", 9),
    "wind_u": ("m s-1", "wind along x", 9),
    "wind_v": ("m s-1", "wind along y", 9),
    "land": ("1", "share of the cell that is land", 10),
    "cover": ("1", "share of the cell in which the ice starts, if it is sea", 10),
}


def describe_histories(dataset: xr.Dataset, version: int = 1) -> xr.Dataset:
    """Tag the dataset, and round its fields so that they pack well."""
    for name, (units, meaning, bits) in VARIABLES.items():
        if name in dataset:
            fraction, exponent = np.frexp(dataset[name].values)
            rounded = np.ldexp(np.rint(np.ldexp(fraction, bits + 1)), exponent - bits - 1)
            attributes = {"units": units, "long_name": meaning}
            dataset[name] = dataset[name].dims, rounded.astype(np.float32), attributes
    return dataset.assign_attrs(format=FORMAT, format_version=version)


def join_runs(runs: Sequence[xr.Dataset]) -> xr.Dataset:
    """One dataset of version 2, from single runs across a strip and in the plane."""
    parts = []
    for prefix in ("", PLANE):
        if alike := [run for run in runs if ("x" in run.dims) == bool(prefix)]:
            part = xr.concat(alike, "case", data_vars="all")
            parts.append(part.rename({name: f"{prefix}{name}" for name in {*part, *part.dims}}))
    return xr.merge(parts, combine_attrs="override")


def read_history_dataset(path: str | Path) -> xr.Dataset:
    try:
        dataset = xr.load_dataset(path, engine="h5netcdf", decode_timedelta=False)
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        raise InputError(f"{path} is missing, damaged or not NetCDF: make it again") from error
    if dataset.attrs.get("format") != FORMAT:
        raise InputError(f"{path} holds no floe histories: +experiment=histories makes them")
    if (version := dataset.attrs.get("format_version", 0)) > FORMAT_VERSION:
        raise InputError(f"{path} has histories format {version}, which needs a newer rheoexp")
    return dataset


def case_material(settings: str, floe_size: float | None = None) -> Material:
    constants = Material.from_stored(json.loads(settings)["material"])
    return replace(constants, floe_size=None if floe_size is None else float(floe_size))


def to_histories(dataset: xr.Dataset) -> list[History]:
    """The runs across a strip.

    Each starts from its field's mean concentration wherever it has ice, which is all that a user
    would know.
    """
    if "case" not in dataset.dims:
        return []
    values = {str(name): array.values for name, array in dataset.variables.items()}
    measured, forcing = (np.stack([values[n] for n in names], 2) for names in (FIELDS, FORCING))
    cells, points, histories = measured.shape[-1], forcing.shape[-1], []
    sizes = values.get("floe_size", [None] * len(measured))  # version 1 has the paper's floes
    for k, name in enumerate(values["case"]):
        length, settings = float(values["length"][k]), str(values["settings"][k])
        history = History(
            name=str(name),
            time=values["time"][k],
            y=(np.arange(cells) + 0.5) * length / cells,
            width=np.full(cells, length / cells),
            measured=measured[k].astype(float),
            forcing_time=values["time"][k],
            forcing_y=np.arange(points) / points * length,
            forcing=forcing[k].astype(float),
            start=values["start"][k : k + 1],
            material=case_material(settings, sizes[k]),
            length=length,
            group=str(values["group"][k]),
            twin_of=str(values["twin_of"][k]),
            settings=settings,
        )
        if "land" in values:
            history = _between_coasts(_covered(history, values["cover"][k]), values["land"][k])
        histories.append(history)
    return histories


def _covered(history: History, cover: np.ndarray) -> History:
    """With ice at the start in each cell's `cover`. It changes at once between two cells."""
    if cover.min() == 1:
        return history
    sides = history.y[:, None] + history.width[:, None] * np.array([-0.4999, 0.4999])
    return replace(history, start=np.repeat(history.start * cover, 2), start_y=sides.ravel())


def _between_coasts(history: History, land: np.ndarray) -> History:
    """Where a band of the periodic square is land, the sea is a strip between two walls."""
    if not land.any():
        return history
    first = np.count_nonzero(land)
    if land[:first].min() < 1:
        raise InputError(
            f"the land of {history.name} is not whole strips from y = 0 on: simulate it in the "
            "plane, with as many dem.columns as dem.strips"
        )
    share = 1 - first / len(land)
    return replace(
        history,
        y=history.y[first:],
        width=history.width[first:],
        measured=history.measured[..., first:],
        forcing_y=np.append(history.forcing_y, history.length),
        forcing=np.concatenate([history.forcing, history.forcing[..., :1]], axis=-1),
        length=share * history.length,
        origin=(1 - share) * history.length,
        ends=(0.0, 0.0),
        strips=round(share * history.strips),
    )


def to_plane_histories(dataset: xr.Dataset) -> list[PlaneHistory]:
    """The runs in the plane, of a dataset of version 2."""
    values = {
        str(name).removeprefix(PLANE): array.values
        for name, array in dataset.variables.items()
        if str(name).startswith(PLANE)
    }
    histories = []
    for k, name in enumerate(values.get("case", ())):
        settings, land = str(values["settings"][k]), values["land"][k] > 0.5
        history = PlaneHistory(
            name=str(name),
            time=values["time"][k],
            measured=np.stack([values[field][k] for field in FIELDS], axis=1).astype(float),
            forcing=_stored_forcing(settings),
            start=values["start"][k] * values["cover"][k].astype(float) * ~land,
            land=land,
            length=float(values["length"][k]),
            material=case_material(settings, values["floe_size"][k]),
            group=str(values["group"][k]),
            twin_of=str(values["twin_of"][k]),
            settings=settings,
        )
        histories.append(history)
    return histories


def to_runs(dataset: xr.Dataset) -> list[History | PlaneHistory]:
    return [*to_histories(dataset), *to_plane_histories(dataset)]


def _stored_forcing(settings: str) -> Forcing:
    """A period of None is not stored, and the wind's is not None by default."""
    given = json.loads(settings)["forcing"]
    if (kind := given.pop("kind")) == TravellingStorm.__name__:
        return TravellingStorm(**given)
    if kind == RandomWeather.__name__:
        given.setdefault("wind_period", None)
        return RandomWeather(**given)
    raise InputError(f"a run in the plane has the unknown forcing {kind}: make the file again")
