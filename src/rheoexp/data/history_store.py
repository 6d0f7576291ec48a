"""The histories format: floe runs through time, along a `case` dimension, in NetCDF."""

import json
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.history import FIELDS, FORCING, History
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.physics.material import Material

FORMAT = "rheoexp histories"
FORMAT_VERSION = 1
SHIPPED_HISTORIES = SHIPPED / "histories.nc"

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
}


def describe_histories(dataset: xr.Dataset) -> xr.Dataset:
    """Tag the dataset, and round its fields so that they pack well."""
    for name, (units, meaning, bits) in VARIABLES.items():
        if name in dataset:
            fraction, exponent = np.frexp(dataset[name].values)
            rounded = np.ldexp(np.rint(np.ldexp(fraction, bits + 1)), exponent - bits - 1)
            attributes = {"units": units, "long_name": meaning}
            dataset[name] = dataset[name].dims, rounded.astype(np.float32), attributes
    return dataset.assign_attrs(format=FORMAT, format_version=FORMAT_VERSION)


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


def case_material(settings: str) -> Material:
    constants = json.loads(settings)["material"]
    return Material.from_stored(constants)


def to_histories(dataset: xr.Dataset) -> list[History]:
    """Each starts from its field's mean concentration, which is all that a user would know."""
    values = {str(name): array.values for name, array in dataset.variables.items()}
    measured, forcing = (np.stack([values[n] for n in names], 2) for names in (FIELDS, FORCING))
    return [
        History(
            name=str(name),
            time=values["time"][k],
            y=values["y"],
            width=np.full(len(values["y"]), values["length"][k] / len(values["y"])),
            measured=measured[k].astype(float),
            forcing_time=values["time"][k],
            forcing_y=values["forcing_y"],
            forcing=forcing[k].astype(float),
            start=values["start"][k : k + 1],
            material=case_material(str(values["settings"][k])),
            length=float(values["length"][k]),
            group=str(values["group"][k]),
            twin_of=str(values["twin_of"][k]),
        )
        for k, name in enumerate(values["case"])
    ]
