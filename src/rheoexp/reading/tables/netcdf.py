"""NetCDF variables as the columns of a table, with a row for each element of the largest."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pyarrow as pa
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.frame import cells_of
from rheoexp.reading.tables.names import assign, candidates
from rheoexp.reading.tables.sheet import Sheet, check_size


@contextmanager
def open_netcdf(path: Path | xr.Dataset) -> Iterator[xr.Dataset]:
    """Times stay numbers: only their differences matter, and their unit says the rest."""
    if isinstance(path, xr.Dataset):
        yield path
        return
    with path.open("rb") as stream:
        engine = "scipy" if stream.read(3) == b"CDF" else "h5netcdf"
    try:
        with xr.open_dataset(
            path, engine=engine, decode_times=False, decode_timedelta=False, cache=False
        ) as dataset:
            yield dataset
    except InputError:
        raise
    except (OSError, ValueError, KeyError, IndexError, TypeError, RuntimeError) as error:
        raise InputError("it is damaged or cut short, or is not NetCDF: copy it again") from error


def read_netcdf(path: Path | xr.Dataset, settings: ReadOptions) -> Sheet:
    with open_netcdf(path) as dataset:
        variables = {str(name): variable for name, variable in dataset.variables.items()}
        labelled = candidates(list(variables), settings.columns)
        for dimension, size in dataset.sizes.items():
            if set(candidates([str(dimension)], settings.columns)) & {"id", "case"} - set(labelled):
                variables[str(dimension)] = xr.Variable(dimension, np.arange(size))
        names = list(variables)
        known = [_known_name(name, variables[name], settings) for name in names]
        kind, headings = assign(known, settings.columns)
        used = {role: variables[names[h.position]] for role, h in headings.items()}
        check_size(max(variable.size for variable in used.values()))
        used = {role: _unpack_ragged(variable, dataset) for role, variable in used.items()}
        sizes = max(used.values(), key=lambda variable: (variable.ndim, variable.size)).sizes
        taken = {heading.position for heading in headings.values()}
        sheet = Sheet(kind, {}, [name for i, name in enumerate(names) if i not in taken])
        for role, variable in used.items():
            name = names[headings[role].position]
            if not set(variable.dims) <= set(sizes):
                raise InputError(
                    f"variable {name!r} is not on the grid ({', '.join(map(str, sizes))}) of the "
                    f"others: regrid it, or leave it out with data.columns.{role}=false"
                )
            unit = str(variable.attrs.get("units", "")) or headings[role].unit
            sheet.headings[role] = headings[role]._replace(text=name, unit=unit)
            sheet.cells[role] = _column(variable.set_dims(sizes).values.ravel())
    sheet.rows = np.arange(1, len(sheet.cells[role]) + 1, dtype=np.int32)
    return sheet


def _known_name(name: str, variable: xr.Variable, settings: ReadOptions) -> str:
    """The variable's name, or its CF role or standard name where only that is known."""
    standard = str(variable.attrs.get("cf_role") or variable.attrs.get("standard_name", name))
    return (
        name if candidates([name], settings.columns) or not candidates([standard], {}) else standard
    )


def _unpack_ragged(variable: xr.Variable, dataset: xr.Dataset) -> xr.Variable:
    """A value for each track, repeated for each of its samples in a CF ragged array."""
    for other in dataset.variables.values():
        if "sample_dimension" in other.attrs and other.dims == variable.dims:
            values = np.repeat(variable.values, other.values.astype(int))
            return xr.Variable(other.attrs["sample_dimension"], values, variable.attrs)
        if (other.attrs.get("instance_dimension"),) == variable.dims:
            return xr.Variable(
                other.dims, variable.values[other.values.astype(int)], variable.attrs
            )
    return variable


def _column(values: np.ndarray) -> pa.ChunkedArray | np.ndarray:
    if values.dtype.kind in "fb":
        # An element that was never written holds NetCDF's default fill value, 9.97e36.
        return np.where(np.abs(values.astype(float) / 9.96921e36 - 1) < 1e-5, np.nan, values)
    return cells_of(values)
