"""Forcing in the plane: a NetCDF file or an xarray Dataset on (time, y, x)."""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from rheoexp.data.basin import Basin
from rheoexp.data.history import FORCING
from rheoexp.errors import InputError
from rheoexp.physics.material import Material
from rheoexp.reading.options import ReadOptions, resolve
from rheoexp.reading.tables.cf import open_netcdf, read_variable, standard_role
from rheoexp.reading.tables.names import ROLES, candidates
from rheoexp.reading.tables.reading import FASTEST, format_of, naming

LAND = ("land", "land_mask", "land_binary_mask")  # 1 on land
MOST_VALUES = 250_000_000


def is_gridded(settings: ReadOptions) -> bool:
    """Whether the source has forcing that varies along both x and y."""
    if settings.path is None:
        return False
    with naming(path := resolve(settings.path)):
        if not isinstance(path, Path | xr.Dataset) or format_of(path) != "netcdf":
            return False
        with open_netcdf(path) as dataset:
            found = _by_role(dataset, settings)
            axes = [found[name].dims for name in "yx" if name in found and found[name].size > 1]
            grid = {dims[0] for dims in axes if len(dims) == 1}
            return len(grid) == 2 and any(grid <= set(found[r].dims) for r in FORCING if r in found)


def read_basin(settings: ReadOptions, material: Material) -> tuple[Basin, list[str]]:
    """The basin, recorded at the file's times, and notes on the reading."""
    with naming(path := resolve(settings.path)), open_netcdf(path) as dataset:
        return _basin(dataset, settings, material)


def _by_role(dataset: xr.Dataset, settings: ReadOptions) -> dict[str, xr.DataArray]:
    found = {}
    for name, variable in dataset.variables.items():
        if (role := standard_role(variable)) is None:
            role = next(iter(candidates([str(name)], {})), "")
        if name in LAND or variable.attrs.get("standard_name") in LAND:
            role = "land"
        if role and (role not in found or name == role):
            found[role] = dataset[name]
    for role, name in settings.columns.items():
        found.pop(role, None)
        if name is not None and name not in dataset.variables:
            raise InputError(f"it has no variable {name!r}: correct data.columns.{role}")
        if name is not None:
            found[role] = dataset[name]
    return found


def _basin(
    dataset: xr.Dataset, options: ReadOptions, material: Material
) -> tuple[Basin, list[str]]:
    found = _by_role(dataset, options)

    def values(role: str) -> Any:
        unit = options.units.get(role)
        return read_variable(found[role], ROLES[role][0], unit, options.missing)

    given = [name for name in ("time", "y", "x") if name in found and found[name].ndim]
    axes: dict[str, Any] = {name: values(name) for name in given}
    order = {axis.dims[0]: np.argsort(axis.values) for axis in axes.values()}
    y, x = (_even(name, np.sort(axes[name].values)) for name in "yx")
    time = np.sort(axes["time"].values) if "time" in axes else np.zeros(1)
    if not (np.isfinite(time).all() and (np.diff(time) > 0).all()):
        raise InputError("a time is missing or repeated: give each once")
    if 4 * len(time) * len(y) * len(x) > MOST_VALUES:
        raise InputError("it has over 250 million values of forcing: keep fewer times or cells")

    def on_grid(array: xr.DataArray) -> np.ndarray:
        array = array.squeeze([d for d in array.dims if d not in order and array.sizes[d] == 1])
        if other := [dim for dim in array.dims if dim not in order]:
            raise InputError(f"variable {array.name!r} also varies along {other[0]}: choose one")
        spread = array.variable.set_dims({dim: len(index) for dim, index in order.items()})
        return spread.values[np.ix_(*order.values())].reshape(len(time), len(y), len(x))

    land = np.nan_to_num(on_grid(found["land"])[0], nan=1) > 0.5 if "land" in found else None
    sea = np.ones((len(y), len(x)), bool) if land is None else ~land
    if not sea.any():
        raise InputError("it is all land: the variable land must be 0 at sea")

    def at_sea(role: str, field: np.ndarray, low: float, high: float) -> np.ndarray:
        if (wrong := ~((field >= low) & (field <= high)) & sea).any():
            *_, j, i = np.argwhere(wrong)[0]
            raise InputError(
                f"{found[role].name} is {field[wrong][0]:g} at x = {x[i]:g}, y = {y[j]:g} m: check "
                f"data.units.{role}, fill the gap, or mark the cell in a variable named land"
            )
        return np.where(sea, field, 0.0)

    forcing = np.zeros((len(time), 4, len(y), len(x)))
    for k, role in enumerate(FORCING):
        if role in found:
            forcing[:, k] = at_sea(role, on_grid(values(role)), -FASTEST[role], FASTEST[role])
    absent = [role for role in FORCING if role not in found]
    notes = [f"With no such variable, took {', '.join(absent)} as zero."] * bool(absent)
    ice: dict[str, Any] = {"concentration": options.concentration, "thickness": options.thickness}
    for role, most in (("concentration", 1.1), ("thickness", 100)):
        if ice[role] is None and role in found:
            ice[role] = at_sea(role, on_grid(values(role))[0], 0, most)
    if ice["concentration"] is None:
        raise InputError("there is no concentration: set data.concentration")
    ice["concentration"] = np.minimum(ice["concentration"], 1.0)
    if ice["thickness"] is not None:  # ice of no thickness is no ice
        ice["concentration"] = ice["concentration"] * (ice["thickness"] > 0)
    closed = _is_closed(options, x, y)
    notes.append(f"The box is {'closed' if closed else 'periodic'} (data.ends).")
    time = time - time[0]

    def between(moment: float) -> np.ndarray:
        place = float(np.interp(moment, time, np.arange(len(time))))
        before, after = forcing[int(place)], forcing[min(int(place) + 1, len(time) - 1)]
        return np.asarray(before + place % 1 * (after - before))

    return Basin(x, y, time, between, **ice, land=land, closed=closed, material=material), notes


def _even(name: str, centres: np.ndarray) -> np.ndarray:
    steps = np.diff(centres)
    if len(centres) < 3 or not (steps.min() > 0 and np.ptp(steps) <= 1e-3 * steps.mean()):
        raise InputError(f"{name} must be the centres of 3 or more equal cells: regrid it")
    return centres


def _is_closed(options: ReadOptions, x: np.ndarray, y: np.ndarray) -> bool:
    if options.ends not in (None, "periodic", "walls"):
        raise InputError("in the plane, data.ends is periodic or walls")
    sides = [len(centres) * (centres[1] - centres[0]) for centres in (x, y)]
    if options.ends != "walls" and not np.isclose(sides, options.length, rtol=1e-3).any():
        raise InputError(
            f"its cells cover {sides[0]:g} by {sides[1]:g} m, but the period is "
            f"{options.length:g} m: set data.length, or data.ends=walls for a closed box"
        )
    return options.ends == "walls"
