"""Days of drift from a gridded product, of displacements or of velocities."""

from collections.abc import Iterator, Mapping

import numpy as np

from rheoexp.errors import InputError
from rheoexp.physics.durations import DAY
from rheoexp.problems.drift.observations import Day
from rheoexp.reading.grids.fields import Field, Frame
from rheoexp.reading.grids.forcing import Forcing
from rheoexp.reading.grids.places import EARTH_RADIUS, Grid, on_sphere
from rheoexp.reading.grids.series import Values
from rheoexp.reading.grids.times import REAL, in_real_calendar, time_names, times_of
from rheoexp.reading.grids.variables import points_east
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.cf import open_netcdf, valid_values

SHIFTS, VELOCITIES = ("shift_x", "shift_y"), ("u", "v")
DELAYS = ("dt0", "dt1")  # OSI SAF's: the s by which a point's start and end differ from the bounds


def gridded_days(
    fields: Mapping[str, Field], options: ReadOptions, forcing: Forcing, notes: list[str]
) -> list[Day]:
    """Each point with a value is a leg. A velocity's leg has that point as its middle."""
    roles = SHIFTS if set(SHIFTS) <= fields.keys() else VELOCITIES
    if not set(roles) <= fields.keys():
        found = next(iter(fields.values()))
        raise InputError(f"{found} is one component of the drift: give the other's file too")
    parts = [Values(fields[role], options, forcing.settings) for role in roles]
    field, other = (each.field for each in parts)
    if not field.timed or field.calendar not in (forcing.period.calendar, REAL):
        raise InputError(f"{field} has no times in the forcing's calendar: give it those")
    if not (field.grid.same_as(other.grid) and np.array_equal(field.seconds, other.seconds)):
        raise InputError(f"{field} and {other} differ in their points or times: regrid one")
    east = field.grid.regular or bool(points_east(field.name, field.about))
    units = " and ".join(
        {f"{unit}{' (assumed)' * guess}" for unit, guess in (p.unit for p in parts)}
    )
    notes.append(
        f"Took the drift from {field.name!r} and {other.name!r}, in {units}, as "
        f"{'eastward and northward' if east else 'along their grid'}."
    )
    days = []
    for times, vector in (_shifts if roles == SHIFTS else _daily_means)(parts):
        j, i = np.nonzero(np.isfinite(vector + times.sum(axis=0)))
        times, shift = times[:, j, i], vector[j, i]
        if roles == VELOCITIES:
            shift = shift * (times[1] - times[0])
        shares = (0.0, 1.0) if roles == SHIFTS else (-0.5, 0.5)
        ends = [_moved(field.grid, j, i, share * shift, east, forcing) for share in shares]
        names = np.array([f"row {row} column {column}" for row, column in zip(j, i, strict=True)])
        days.append(
            Day.of_ends(names, _in_forcing_calendar(times.T, field, forcing), np.array(ends).T)
        )
    return days


def _in_forcing_calendar(times: np.ndarray, field: Field, forcing: Forcing) -> np.ndarray:
    """A model's calendar is behind the real one by whole days."""
    start, _, calendar = forcing.period
    if calendar is None or field.calendar == calendar:
        return times
    return np.asarray(times + start - in_real_calendar(np.array([start]), calendar))


def _vector(parts: list[Values], index: int) -> np.ndarray:
    return np.asarray(parts[0].frame(index) + 1j * parts[1].frame(index))


def _shifts(parts: list[Values]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The times (2, j, i) at which each displacement starts and ends, and the displacements."""
    field = parts[0].field
    for index, frame in enumerate(field.frames):
        if (times := _stated_times(field, frame, parts[0].options)) is None:
            raise InputError(
                f"{field} is a displacement, over a time that is not stated: give its time "
                "coordinate bounds"
            )
        yield times, _vector(parts, index)


def _daily_means(parts: list[Values]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Likewise for velocities. One with no bounds holds for a step about its time."""
    field, seconds = parts[0].field, parts[0].field.seconds
    step = float(np.median(np.diff(seconds))) if len(seconds) > 1 else DAY
    about = np.array([-step / 2, step / 2])[:, None, None] + np.zeros(field.grid.shape)
    dates = (seconds - seconds[0] + step / 2) // DAY
    for date in np.unique(dates):
        indices = np.flatnonzero(dates == date)
        ends = []
        for frame in (field.frames[indices[0]], field.frames[indices[-1]]):
            stated = _stated_times(field, frame, parts[0].options)
            ends.append(frame.seconds + about if stated is None else stated)
        mean = np.mean([_vector(parts, index) for index in indices.tolist()], axis=0)
        yield np.array([ends[0][0], ends[1][1]]), mean


def _stated_times(field: Field, frame: Frame, options: ReadOptions) -> np.ndarray | None:
    """(2, j, i): the bounds of a frame's time, if its file has them."""
    with open_netcdf(frame.source) as dataset:
        clock = dataset[time_names(dataset, options.columns)[0]]
        if (name := clock.attrs.get("bounds", clock.encoding.get("bounds"))) not in dataset:
            return None
        own = dataset.isel({frame.dim: frame.place} if frame.dim else {})
        # Bounds are in the units of their coordinate, and are read as that is.
        bounds = own[name].variable.squeeze()
        bounds.attrs = {**clock.attrs, **bounds.attrs}
        stated = times_of(
            type(own)({"time": ("time", bounds.values, bounds.attrs)}), "time", {}, None
        )
        assert stated is not None
        times = stated.seconds[:, None, None] + np.zeros(field.grid.shape)
        if all(delay in own for delay in DELAYS):
            delays = [own[delay].variable.transpose(..., *field.grid.dims) for delay in DELAYS]
            times += np.nan_to_num([valid_values(each).squeeze() for each in delays])
    return np.asarray(times)


def _moved(
    grid: Grid, j: np.ndarray, i: np.ndarray, shift: np.ndarray, east: bool, forcing: Forcing
) -> np.ndarray:
    """Where on the solver's grid the points of a product are, after a shift in m."""
    solver = forcing.domain.grid
    if not (grid.on_earth and solver.on_earth):
        if grid.x is None or grid.y is None or forcing.domain.origin is None:
            raise InputError("only one of the drift and the forcing has a place on the Earth")
        return np.asarray(grid.x[i] + 1j * grid.y[j] + shift)
    if grid.crs is not None and grid.x is not None and grid.y is not None and not east:
        lon, lat = grid.unproject(grid.x[i] + shift.real, grid.y[j] + shift.imag)
    else:
        along_x, along_y = grid.directions(j, i, east)
        way = (shift.real[:, None] * along_x + shift.imag[:, None] * along_y) / EARTH_RADIUS
        x, y, z = (on_sphere(*grid.degrees(j, i)) + way).T
        lon, lat = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    x, y = solver.project(lon, lat) if len(j) else (lon, lat)
    with np.errstate(invalid="ignore"):  # the far side of the Earth is not on the map
        return np.asarray(x + 1j * y)
