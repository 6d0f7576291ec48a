"""One variable through all the files that hold it. Its values are read only when asked for."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.inputs import files_of, note_file
from rheoexp.reading.basin_options import BasinSettings, Files
from rheoexp.reading.grids import times as clocks
from rheoexp.reading.grids.places import Grid, coordinates_of, grid_of, horizontal_dims
from rheoexp.reading.grids.variables import CURRENT, choose
from rheoexp.reading.options import ReadOptions, name_of, resolve
from rheoexp.reading.tables.cf import open_netcdf
from rheoexp.reading.tables.reading import format_of
from rheoexp.reading.tables.units import stated_unit

Source = Path | xr.Dataset
Window = tuple[slice, slice]
WIND_HEIGHT = 10.0  # m
_VERTICAL = re.compile(r"depth.?|lev(el)?|z.?|zlev|height\d*|s_rho|pressure.*|plev", re.IGNORECASE)


class Frame(NamedTuple):
    """A time of a variable: at `place` along `dim` of a file, if it has such a dimension."""

    seconds: float
    source: Source
    dim: Hashable | None
    place: int


@dataclass(eq=False)
class Field:
    """`about` has the variable's attributes and encoding, and `level` the place on other axes.

    One that is not `timed` has a single frame, which holds at any time.
    """

    role: str
    name: str
    about: xr.Variable
    grid: Grid
    level: dict[Hashable, int]
    calendar: str | None
    timed: bool
    frames: list[Frame] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.name!r} of {self.files}"

    @property
    def files(self) -> str:
        names = list(dict.fromkeys(_short_name(frame.source) for frame in self.frames))
        return names[0] if len(names) == 1 else f"{len(names)} files"

    @property
    def seconds(self) -> np.ndarray:
        return np.array([frame.seconds for frame in self.frames])

    def read(self, first: int, most: int, window: Window) -> xr.Variable:
        """(time, j, i): up to `most` frames from the `first`, as far as one file has them."""
        start = self.frames[first]
        count = 1
        for frame in self.frames[first + 1 : first + most]:
            if frame.source is not start.source or frame.place != start.place + count:
                break
            count += 1
        part = {**self.level, **dict(zip(self.grid.dims, window, strict=True))}
        shape = [len(range(size)[cut]) for size, cut in zip(self.grid.shape, window, strict=True)]
        with _opened(start.source) as dataset:
            variable = dataset[self.name].variable
            if start.dim is not None:
                part[start.dim] = slice(start.place, start.place + count)
            found = variable.isel(part, missing_dims="ignore")
            sizes = {**found.sizes, **dict(zip(self.grid.dims, shape, strict=True))}
            values = found.set_dims(sizes).transpose(..., *self.grid.dims).values
            values = values.reshape(count, *shape)
            return xr.Variable(("time", "j", "i"), values, variable.attrs, variable.encoding)


def _short_name(source: Source) -> str:
    return source.name if isinstance(source, Path) else name_of(source)


@contextlib.contextmanager
def _opened(source: Source) -> Iterator[xr.Dataset]:
    try:
        if format_of(source) != "netcdf":
            raise InputError("it is not NetCDF: convert it, as cfgrib does for GRIB")
        with open_netcdf(source) as dataset:
            yield dataset
    except InputError as error:
        raise InputError(f"{name_of(source)}: {error}") from error.__cause__
    except OSError as error:
        raise InputError(f"{name_of(source)} cannot be read: {error.strerror}") from error


def sources_of(files: Files, role: str = "data") -> list[Source]:
    """The files that a setting names, which are noted as a run's inputs in this `role`."""
    sources: list[Source] = []
    for each in files if isinstance(files, list | tuple) else [files]:
        if not isinstance(path := resolve(each), Path):
            sources.append(path)
        elif found := [path] if path.is_file() else files_of(path):
            note_file(path, role)
            sources += found
        else:
            raise InputError(f"{path} names no file: check the path")
    return sources


def gridded_variables(dataset: xr.Dataset, options: ReadOptions) -> dict[str, xr.Variable]:
    """Those that lie on a grid. The positions of tracks make none, since time runs along them."""
    names = clocks.time_names(dataset, options.columns)
    timed = [set(dataset[name].dims) for name in names if name in dataset.coords or "time" in name]
    found, spans = {}, {}
    for name, variable in dataset.variables.items():
        if variable.ndim >= 2 and variable.dtype.kind in "iufb":
            if variable.dims not in spans:
                spans[variable.dims] = horizontal_dims(
                    coordinates_of(dataset, str(name), options.columns)
                )
            if (dims := spans[variable.dims]) and not (timed and timed[0] & set(dims)):
                found[str(name)] = variable
    return found


def find_fields(
    sources: Sequence[Source],
    roles: Collection[str],
    options: ReadOptions,
    settings: BasinSettings,
    medium: str = "",
) -> dict[str, Field]:
    """The variables in these roles, each with its frames in the order of time."""
    fields: dict[str, Field] = {}

    def add(new: Field) -> None:
        if fields.setdefault(new.role, new) is not new and new.role != "land":
            _extend(fields[new.role], new)

    for source in sources:
        with _opened(source) as dataset:
            variables = gridded_variables(dataset, options)
            found = choose(variables, roles, options.columns, medium)
            if not found:
                continue
            model = next(iter(found.values()))[0]
            spread = _uniform_variables(dataset, variables, model, options)
            lacking = [role for role in roles if role not in found]
            for role, (name, *_) in choose(spread, lacking, options.columns).items():
                add(_field(dataset, source, role, name, options, settings, on=model))
            for role, names in found.items():
                if role == "land":  # of several masks, the one on the ice's or the fields' points
                    others = [found[r][0] for r in ("concentration", *found) if r in found]
                    dims = set(variables[others[0]].dims)
                    names = sorted(names, key=lambda name: not set(variables[name].dims) <= dims)
                add(_field(dataset, source, role, names[0], options, settings))
    for each in fields.values():
        each.frames.sort(key=lambda frame: frame.seconds)
    return fields


def _uniform_variables(
    dataset: xr.Dataset, gridded: Collection[str], model: str, options: ReadOptions
) -> dict[str, xr.Variable]:
    """Those that are the same along x, y or both, such as a wind that varies only in time.

    A name of one letter is more likely a model's constant, unless `data.columns` gives it.
    """
    clocked = (dataset[name].dims for name in clocks.time_names(dataset, options.columns))
    dims = set(dataset[model].dims).union(*clocked)
    return {
        name: variable
        for name, variable in ((str(key), each) for key, each in dataset.variables.items())
        if name not in gridded and set(variable.dims) <= dims and variable.dtype.kind in "iufb"
        if len(name) > 1 or name in options.columns.values()
    }


def _field(
    dataset: xr.Dataset,
    source: Source,
    role: str,
    name: str,
    options: ReadOptions,
    settings: BasinSettings,
    on: str | None = None,
) -> Field:
    """A variable that lacks an axis is spread over the grid of the variable `on`."""
    variable = dataset[name].variable
    grid = grid_of(dataset, on or name, options.columns, options.units)
    times = clocks.times_of(dataset, name, options.columns, options.units.get("time"))
    seconds, calendar, dim = times or (np.zeros(1), None, None)
    if not (len(seconds) and np.isfinite(seconds).all() and len(set(seconds)) == len(seconds)):
        raise InputError("a time is missing or repeated: give each once")
    about = xr.Variable((), 0, variable.attrs, variable.encoding)
    found = Field(role, name, about, grid, {}, calendar, times is not None)
    found.frames = [Frame(float(t), source, dim, k) for k, t in enumerate(seconds)]
    for other in (each for each in variable.dims if each not in (*grid.dims, dim)):
        found.level[other] = _level(dataset, other, found, settings)
    return found


def _level(dataset: xr.Dataset, dim: Hashable, found: Field, settings: BasinSettings) -> int:
    """The place along a vertical axis that is nearest to the ice."""
    if dataset.sizes[dim] == 1:
        return 0
    attrs = dataset[dim].attrs
    vertical = "positive" in attrs or attrs.get("axis") == "Z" or _VERTICAL.fullmatch(str(dim))
    if not vertical or dim not in dataset.variables:
        raise InputError(f"variable {found.name!r} also varies along {dim}: choose one")
    levels, unit = np.abs(dataset[dim].values.astype(float)), str(attrs.get("units", ""))
    if found.role.startswith("wind"):
        wanted = levels.max() if re.search("Pa|bar", unit) else WIND_HEIGHT
    else:
        length = stated_unit(unit or "m" * str(dim).startswith("depth"), "length")
        wanted = settings.depth / length.factor if length else 0.0
        if settings.depth and not length and found.role in CURRENT:
            raise InputError(f"its levels {dim} are not depths in m: unset basin.depth")
    index = int(np.abs(levels - wanted).argmin())
    if found.role != "land":
        level = f"{dim} = {dataset[dim].values[index]:g} {unit}".strip()
        found.notes.append(
            f"Took {found.name!r} at {level}{' (basin.depth)' * (found.role in CURRENT)}."
        )
    return index


def _extend(first: Field, later: Field) -> None:
    """Add the frames of another file. Two files may share the time at which they meet."""
    known = set(first.seconds)
    new = [frame for frame in later.frames if frame.seconds not in known]
    if (later.name, later.level, later.calendar) != (first.name, first.level, first.calendar):
        fault = f"has another name, level or calendar than {first}"
    elif later.about.attrs.get("units") != first.about.attrs.get("units"):
        fault = f"has another unit than {first}"
    elif not later.grid.same_as(first.grid):
        fault = f"is on another grid than {first}"
    elif not new and first.role == "floe_size" and not first.timed:
        return
    elif not new or len(new) < len(later.frames) - 1:
        fault = f"has the same times as {first}"
    else:
        first.frames += new
        return
    raise InputError(f"its {later.name!r} {fault}: give one product's files, with each time once")
