"""NetCDF by the CF conventions: opening it, what a variable is, and its values in SI units."""

import mmap
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.tables.dates import seconds_of
from rheoexp.reading.tables.names import candidates
from rheoexp.reading.tables.numbers import is_flag
from rheoexp.reading.tables.units import default_unit, stated_unit

# What an element that was never written holds. Bytes have no such value.
_FILLS = {"i2": -32767, "i4": -2147483647, "i8": -9223372036854775806}
_FILLS |= {"u2": 65535, "u4": 4294967295, "u8": 18446744073709551614}
_FLOAT_FILL = 9.969209968386869e36
_CF_ROLES = {"trajectory_id": "id", "timeseries_id": "id", "profile_id": "case"}
_STANDARD = {"projection_x_coordinate": "x", "projection_y_coordinate": "y", "platform_id": "id"}
_MEDIA = {"sea_ice": "", "wind": "wind_", "sea_water": "ocean_"}


@contextmanager
def open_netcdf(path: Path | xr.Dataset) -> Iterator[xr.Dataset]:
    """Nothing is loaded yet. Times stay numbers, and their unit says the rest."""
    if isinstance(path, xr.Dataset):
        yield path
        return
    with path.open("rb") as stream:
        classic = stream.read(3) == b"CDF"
    try:
        if classic:
            _check_length(path)
        engine = "netcdf4" if classic else "h5netcdf"
        with xr.open_dataset(
            path, engine=engine, decode_times=False, decode_timedelta=False, cache=False
        ) as dataset:
            yield dataset
    except InputError:
        raise
    except (OSError, ValueError, KeyError, IndexError, TypeError, RuntimeError) as error:
        raise InputError("it is damaged or cut short, or is not NetCDF: copy it again") from error


def _check_length(path: Path) -> None:
    """Past the end of a classic file, the library reads zeros. Past the end of memory, it fails."""
    import netCDF4

    with path.open("rb") as stream:
        memory = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    with netCDF4.Dataset("memory", memory=memory) as dataset:
        dataset.set_auto_maskandscale(False)
        dataset.set_auto_chartostring(False)
        for variable in dataset.variables.values():
            if variable.size:
                variable[(-1,) * variable.ndim]


def standard_role(variable: xr.Variable) -> str | None:
    """The role that the attributes give a variable, "" if they rule out any, or None if silent."""
    if role := _CF_ROLES.get(str(variable.attrs.get("cf_role"))):
        return role
    name, _, modifier = str(variable.attrs.get("standard_name", "")).strip().partition(" ")
    if modifier in ("standard_error", "status_flag", "number_of_observations", "detection_minimum"):
        return ""
    name = f"{name} {modifier}".strip()
    if name.endswith("_speed") or re.search("_temperature|_direction|stokes_drift", name):
        return ""
    if (axis := re.search(r"(?:^|_)(eastward|northward|x|y)_", name)) and re.search(
        r"_velocity|_wind$", name
    ):
        medium = next((prefix for word, prefix in _MEDIA.items() if word in name), None)
        if medium is not None:
            return medium + ("u" if axis[1] in ("eastward", "x") else "v")
    if role := _STANDARD.get(name) or next(iter(candidates([name], {})), None):
        return role
    if side := re.fullmatch(r"degrees?_?(east|E|north|N)", str(variable.attrs.get("units"))):
        return "longitude" if side[1][0] in "eE" else "latitude"
    return None


def valid_values(variable: xr.Variable) -> np.ndarray:
    """The values of a decoded variable, with NaN also where they are unwritten or out of range."""
    values, attrs, encoding = variable.values, variable.attrs, variable.encoding
    if values.dtype.kind not in "iuf":
        return values
    stored = np.dtype(encoding.get("dtype", values.dtype))
    scale, offset = encoding.get("scale_factor", 1), encoding.get("add_offset", 0)
    packed = values
    if (scale, offset) != (1, 0):
        packed = (values.astype(float) - offset) / scale
        packed = packed.round() if stored.kind in "iu" else packed
    wrong = np.zeros(values.shape, bool)
    unsigned = str(encoding.get("_Unsigned")).lower() == "true"
    if stored.kind == "f":
        wrong |= np.abs(packed.astype(float, copy=False) / _FLOAT_FILL - 1) < 1e-5
    elif (fill := _FILLS.get(stored.str[1:])) and encoding.get("_FillValue") is None:
        wrong |= packed == (fill % 256**stored.itemsize if unsigned else fill)
    limits = np.ravel(attrs.get("valid_range", []))
    low, high = limits if len(limits) == 2 else map(attrs.get, ("valid_min", "valid_max"))
    for limit, beyond in ((low, np.less), (high, np.greater)):
        if (limit := np.asarray(limit)).dtype.kind in "iuf" and limit.size == 1:
            if unsigned and limit.dtype.kind == "i":
                limit = limit.astype(int) % 256**stored.itemsize
            # Limits are of the stored numbers, unless they are floats beside packed integers.
            unpacked = limit.dtype.kind == "f" and stored.kind in "iu"
            if stored.kind == "f":
                limit = limit.astype(stored)
            slack = abs(scale) / 2 * (1 if beyond is np.greater else -1) * (packed is not values)
            wrong |= beyond(values, limit + slack) if unpacked else beyond(packed, limit)
    return np.where(wrong, np.nan, values) if wrong.any() else values


def read_variable(
    variable: xr.DataArray,
    quantity: str,
    unit: str | None = None,
    missing: float | Sequence[float] | None = None,
) -> xr.DataArray:
    """A variable, or a slice of one, as floats in SI units with NaN for each of CF's gaps.

    `quantity` is a key of `units.QUANTITIES`, such as "speed". `unit` replaces the variable's own,
    and without either it is SI. Times are seconds from their unit's date, or 1970 if decoded.
    """
    values = valid_values(variable.variable)
    stated = unit or str(variable.attrs.get("units", "")).strip()
    found = stated_unit(stated, quantity, unit is None) if stated else default_unit(quantity)
    if values.dtype.kind in "mM" and quantity == "time":
        values, found = seconds_of(values), default_unit(quantity)
    if values.dtype.kind not in "iufb":
        raise InputError(f"variable {variable.name!r} holds no numbers: choose another")
    if found is None:
        raise InputError(
            f"variable {variable.name!r} is in {stated!r}, which is not a known unit of "
            f"{quantity}: correct it, or say what it is with data.units"
        )
    values = np.where(is_flag(values, missing), np.nan, values.astype(float)) * found.factor
    attrs = {"units": found.si}
    return xr.DataArray(values, variable.coords, variable.dims, variable.name, attrs)
