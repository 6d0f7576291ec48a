"""NetCDF variables as the columns of a table, with a row for each element of the largest."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables import sheet as sheets
from rheoexp.reading.tables.cf import open_netcdf, standard_role, valid_values
from rheoexp.reading.tables.frame import cells_of
from rheoexp.reading.tables.names import NoTable, candidates
from rheoexp.reading.tables.sheet import Sheet, chained, check_size, named_sheet
from rheoexp.reading.tables.units import squeeze

Part = dict[Hashable, slice]
_SPEEDS = {"wind_speed": "wind_u", "sea_water_speed": "ocean_u", "sea_ice_speed": "u"}


def read_netcdf(path: Path | xr.Dataset, settings: ReadOptions) -> Sheet:
    return chained(_pieces(path, settings))


def _pieces(path: Path | xr.Dataset, settings: ReadOptions) -> Iterator[Sheet]:
    with open_netcdf(path) as dataset:
        sheet, used = _start(dataset, settings)
        ragged = {role: _ragged(variable, dataset) for role, variable in used.items()}
        dims = {role: (r[0],) if (r := ragged[role]) else used[role].dims for role in used}
        shapes = [{dim: dataset.sizes[dim] for dim in each} for each in dims.values()]
        sizes = max(shapes, key=lambda shape: (len(shape), math.prod(shape.values())))
        check_size(math.prod(sizes.values()))
        for role in used:
            if not set(dims[role]) <= set(sizes):
                raise InputError(
                    f"variable {sheet.headings[role].text!r} is not on the grid "
                    f"({', '.join(map(str, sizes))}) of the others: regrid it, or leave it out "
                    f"with data.columns.{role}=false"
                )
        done = 0
        for part in _parts(sizes):
            shape = {
                dim: len(range(size)[part.get(dim, slice(None))]) for dim, size in sizes.items()
            }
            cells = {}
            for role, variable in used.items():
                if found := ragged[role]:
                    index = found[1](part.get(found[0], slice(None)))
                    whole = cells_of(np.append(valid_values(variable), _gap(variable)))
                    cells[role] = _spread(whole, index, dims[role], shape)
                else:
                    values = valid_values(variable.isel(part, missing_dims="ignore"))
                    index = np.arange(values.size).reshape(values.shape)
                    cells[role] = _spread(cells_of(values.ravel()), index, dims[role], shape)
            rows = np.arange(done + 1, (done := done + math.prod(shape.values())) + 1)
            yield replace(sheet, cells=cells, rows=rows)


def _gap(variable: xr.Variable) -> np.ndarray:
    kind = variable.dtype.kind
    return (
        np.array(["NaT"], variable.dtype)
        if kind in "mM"
        else np.array([np.nan if kind in "iufb" else None])
    )


def _spread(
    cells: pa.ChunkedArray | np.ndarray,
    index: np.ndarray,
    dims: tuple[Hashable, ...],
    shape: Mapping[Hashable, int],
) -> pa.ChunkedArray | np.ndarray:
    """The cells at `index`, repeated along the dimensions that it lacks."""
    return cells.take(xr.Variable(dims, index).set_dims(shape).values.ravel())


def _parts(sizes: Mapping[Hashable, int]) -> Iterator[Part]:
    """Slices of at most a piece's rows, in the order in which the file is laid out."""
    if math.prod(sizes.values()) <= sheets.PIECE:
        yield {}
        return
    (dim, size), *others = sizes.items()
    step = max(sheets.PIECE // math.prod(size for _, size in others), 1)
    for start in range(0, size, step):
        for inner in _parts(dict(others)):
            yield {dim: slice(start, start + step), **inner}


def _start(dataset: xr.Dataset, settings: ReadOptions) -> tuple[Sheet, dict[str, xr.Variable]]:
    """An empty sheet, and the variable of each of its roles."""
    variables = {str(name): variable for name, variable in dataset.variables.items()}
    known, rivals = _known_names(variables, settings)
    labelled = candidates(list(known.values()), settings.columns)
    for dimension, size in dataset.sizes.items():
        role = next(iter(candidates([str(dimension)], settings.columns)), None)
        if role in ("id", "case") and role not in labelled:
            variables[str(dimension)] = xr.Variable(dimension, np.arange(size))
            known[str(dimension)] = str(dimension)
    names = list(known)
    speeds = _speeds(variables, known, settings)
    try:
        sheet = named_sheet(list(known.values()), settings, names)
    except InputError as error:
        raise type(error)(" ".join([f"{error}.", *speeds.values()]).rstrip(".")) from None
    used = {role: variables[names[h.position]] for role, h in sheet.headings.items()}
    for role, heading in sheet.headings.items():
        if len(rivals.get(role, [])) > 1:
            raise InputError(
                f"variables {rivals[role][0]!r} and {rivals[role][1]!r} could both be {role}: "
                f"choose with data.columns.{role}=NAME"
            )
        unit = str(used[role].attrs.get("units", "")).strip() or heading.unit
        sheet.headings[role] = heading._replace(text=names[heading.position], unit=unit)
    # A track's velocity comes from its positions, and its lack of forcing is judged later.
    lacking = [text for role, text in speeds.items() if role not in used]
    (sheet.obstacles if sheet.kind in ("profiles", "forcing") else sheet.notes).extend(lacking)
    if sheet.kind == "tracks" and "id" not in used:
        used |= _instances(used, sheet)
    sheet.udunits = True
    sheet.calendar = used["time"].attrs.get("calendar") if "time" in used else None
    return sheet, used


def _known_names(
    variables: dict[str, xr.Variable], settings: ReadOptions
) -> tuple[dict[str, str], dict[str, list[str]]]:
    """The name to read each variable by, and the variables with the best claim to each role.

    A setting comes first, then CF's attributes, and then the variable's own name.
    """
    chosen = {squeeze(str(text)) for text in settings.columns.values() if text is not None}
    free = [name for name in variables if squeeze(name) not in chosen]
    roles = {name: standard_role(variables[name]) for name in free}
    by_name = {name: next(iter(candidates([name], {})), None) for name in free}
    claims: dict[str, list[str]] = {}
    for role in filter(None, set(roles.values()) - set(settings.columns)):
        names = [name for name in free if roles[name] == role]
        names = [name for name in names if "cf_role" in variables[name].attrs] or names
        names = [name for name in names if by_name[name] == role] or names
        claims[role] = [name for name in names if squeeze(name) == squeeze(role)] or names
    dated = [name for name in free if " since " in str(variables[name].attrs.get("units"))]
    taken = {*claims, *settings.columns, *by_name.values()}
    if len(dated) == 1 and taken.isdisjoint({"time", "date"}):
        claims["time"] = dated
    known = {name: name for name in variables}
    for name in free:
        if roles[name] is not None or by_name[name] in claims or _is_speed(name, by_name[name]):
            known[name] = ""
    for role, (name, *_) in claims.items():
        known[name] = name if by_name[name] == role and not _is_speed(name, role) else role
    return known, claims


def _is_speed(name: str, role: str | None) -> bool:
    return role in _SPEEDS.values() and squeeze(name).endswith("speed")


def _speeds(
    variables: dict[str, xr.Variable], known: dict[str, str], settings: ReadOptions
) -> dict[str, str]:
    """For each velocity of which the file has the magnitude, why that is not used."""
    found = {}
    for name in (name for name in variables if not known[name]):
        role = next(iter(candidates([name], {})), None)
        standard = _SPEEDS.get(str(variables[name].attrs.get("standard_name")))
        role = standard or (role if _is_speed(name, role) else None)
        if role and role not in settings.columns:
            found[role] = (
                f"Variable {name!r} is a speed, which has no sign or direction. Give the "
                f"component, or set data.columns.{role}={name} if it always points along x, or "
                f"data.columns.{role}=false to do without."
            )
    return found


def _instances(used: dict[str, xr.Variable], sheet: Sheet) -> dict[str, xr.Variable]:
    """Where no variable names the tracks, their place along the positions' other dimension."""
    place, time = used.get("longitude", used.get("x")), used.get("time", used.get("date"))
    if place is None or time is None:
        return {}
    if not set(time.dims) <= set(place.dims) or place.ndim > 2:
        raise NoTable(
            "it is a grid or a mooring, so it holds no tracks, and a profile needs y and u: "
            f"set data.columns.u to one of {', '.join(sheet.unused[:30]) or 'its variables'}"
        )
    if place.ndim < 2:
        return {}
    dim = next((dim for dim in place.dims if dim not in time.dims), place.dims[0])
    sheet.headings["id"] = next(iter(sheet.headings.values()))._replace(text=str(dim), name="id")
    return {"id": xr.Variable(dim, np.arange(place.sizes[dim]))}


def _ragged(
    variable: xr.Variable, dataset: xr.Dataset
) -> tuple[Hashable, Callable[[slice], np.ndarray]] | None:
    """For a value of each track in a ragged array: the samples' dimension, and each one's track.

    A sample of no track gets the index after the last.
    """
    for name, other in dataset.variables.items():
        marked = {"sample_dimension", "ragged_row_count"} & set(other.attrs)
        if (marked or squeeze(str(name)) == "rowsize") and other.dims == variable.dims:
            ends = np.nan_to_num(valid_values(other)).astype(int).cumsum()
            fitting = [dim for dim, size in dataset.sizes.items() if size == ends[-1]]
            for dim in (other.attrs.get("sample_dimension"), *fitting):
                if dim in dataset.sizes and dim not in variable.dims:
                    samples = range(dataset.sizes[dim])
                    return dim, partial(_counted, ends, samples)
        if (other.attrs.get("instance_dimension"),) == variable.dims:
            return other.dims[0], partial(_indexed, other, variable.size)
    return None


def _counted(ends: np.ndarray, samples: range, part: slice) -> np.ndarray:
    return np.searchsorted(ends, np.arange(samples[part].start, samples[part].stop), "right")


def _indexed(index: xr.Variable, count: int, part: slice) -> np.ndarray:
    values = valid_values(index[part])
    return np.where((values >= 0) & (values < count), values, count).astype(int)
