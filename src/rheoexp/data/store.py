"""The dataset format: floe simulations along a `case` dimension, in NetCDF."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED, atomic
from rheoexp.physics.material import Material

FORMAT = "rheoexp dataset"
FORMAT_VERSION = 1
SHIPPED_DATASET = SHIPPED / "dataset.nc"

VARIABLES = {
    "y": ("m", "centre of the strip or cell, across the flow"),
    "x": ("m", "centre of the cell, along the flow"),
    "time": ("s", "time of the sample"),
    "forcing_y": ("m", "position at which the forcing is given"),
    "u": ("m s-1", "ice-area mean velocity along x"),
    "v": ("m s-1", "ice-area mean velocity along y"),
    "stress": ("N m-1", "ice-area mean of the symmetric Love-Weber shear stress"),
    "stress_xy": ("N m-1", "the same without symmetrising: the flux of x momentum across y"),
    "pressure": ("N m-1", "ice-area mean of the Love-Weber pressure"),
    "drag": ("N m-2", "ice-area mean of ocean and wind drag along x"),
    "ice_fraction": ("1", "time mean of the concentration in the cell"),
    "u_error": ("m s-1", "standard error of u"),
    "v_error": ("m s-1", "standard error of v"),
    "stress_error": ("N m-1", "standard error of stress"),
    "u_series": ("m s-1", "u at each sample"),
    "distance_to_end": ("m s-1", "root mean square of u(t) - u(T)"),
    "unsteadiness": ("1", "by how much the velocity still changes, per forcing speed"),
    "balance_error": ("1", "norm of d(stress)/dy + drag, per norm of drag"),
    "balance_error_xy": ("1", "balance_error of stress_xy"),
    "ocean_u": ("m s-1", "current along x, at x = 0 and the start"),
    "wind_u": ("m s-1", "wind along x, at x = 0 and the start"),
    "concentration": ("1", "ice concentration of the domain"),
    "length": ("m", "side of the periodic square"),
    "seed": ("1", "seed of the floe field"),
    "floes": ("1", "number of floes"),
    "size_exponent": ("1", "fitted exponent of the distribution of floe areas"),
    "steady_forcing": ("1", "1 if the forcing is constant in time"),
    "parallel_forcing": ("1", "1 if the forcing is along x and independent of x"),
    "time_step": ("s", "time step"),
    "deepest_overlap": ("1", "largest share of a floe that another covered"),
}


def describe_variables(dataset: xr.Dataset) -> xr.Dataset:
    """Give the dataset its format tag, and its variables their units."""
    dataset.attrs.update(format=FORMAT, format_version=FORMAT_VERSION)
    for name, (units, meaning) in VARIABLES.items():
        if name in dataset.variables:
            dataset[name].attrs.update(units=units, long_name=meaning)
    return dataset


def join_cases(datasets: Sequence[xr.Dataset]) -> xr.Dataset:
    """Stack cases that share a grid. Those that share a name get their seed added to it."""
    joined = xr.concat(datasets, "case", data_vars="all", join="exact")
    repeats = Counter(joined.case.values)
    names = [
        f"{name}_seed{seed}" if repeats[name] > 1 else name
        for name, seed in zip(joined.case.values, joined.seed.values, strict=True)
    ]
    return joined.assign_coords(case=names)


def write_dataset(dataset: xr.Dataset, path: str | Path) -> None:
    large = [name for name, array in dataset.items() if array.size > 1000]
    packed = {name: {"zlib": True, "shuffle": True} for name in large}
    with atomic(path) as scratch:
        dataset.drop_encoding().to_netcdf(scratch, engine="h5netcdf", encoding=packed)


def read_dataset(path: str | Path) -> xr.Dataset:
    if not Path(path).is_file():
        raise InputError(f"{path} is not a file: check the path")
    try:
        dataset = xr.load_dataset(path, engine="h5netcdf", decode_timedelta=False)
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        raise InputError(f"{path} is damaged or is not NetCDF: copy or make it again") from error
    if dataset.attrs.get("format") != FORMAT:
        raise InputError(f"{path} is not a rheoexp dataset: +experiment=dataset makes one")
    if (version := dataset.attrs.get("format_version", 0)) > FORMAT_VERSION:
        raise InputError(f"{path} has dataset format {version}, which needs a newer rheoexp")
    return dataset


def material_of(dataset: xr.Dataset) -> Material:
    """The constants with which the dataset's first case was simulated."""
    constants = json.loads(str(dataset.settings.values[0]))["material"]
    return Material.from_stored(constants)


def to_profiles(dataset: xr.Dataset) -> list[Profile]:
    """Each case's time means. On a 2D grid, they are averaged along x over the ice."""
    if "x" in dataset.dims:
        means = dataset[["u", "stress"]].weighted(dataset.ice_fraction).mean("x")
        dataset = dataset.drop_dims("x").merge(means)
    profiles = []
    for index in range(dataset.sizes["case"]):
        case = dataset.isel(case=index)
        case = case.isel(y=np.isfinite(case.u.values))
        profiles.append(
            Profile(
                name=str(case.case.item()),
                concentration=float(case.concentration),
                y=case.y.values,
                width=np.full(case.sizes["y"], float(case.length) / dataset.sizes["y"]),
                u=case.u.values,
                stress=case.stress.values,
                forcing_y=case.forcing_y.values,
                ocean_u=case.ocean_u.values,
                wind_u=case.wind_u.values,
                length=float(case.length),
                u_error=case.u_error.values if "u_error" in case else None,
            )
        )
    return profiles
