"""Days of drift from a table of buoys or tracked floes."""

from collections.abc import Iterator

import cftime
import numpy as np

from rheoexp.data.basin import Basin
from rheoexp.errors import InputError
from rheoexp.physics.durations import DAY, HOUR
from rheoexp.problems.drift.observations import Day
from rheoexp.reading.grids.forcing import Forcing
from rheoexp.reading.grids.times import EPOCH, REAL
from rheoexp.reading.placing import places_of
from rheoexp.reading.tables.table import Table

LONGEST_GAP = 6 * HOUR  # between two fixes, for a place between them to be interpolated
FARTHEST_FIX = 6 * HOUR  # from the day's start or end, for a lone fix to stand in for it
CLOSEST_FIXES = HOUR / 2  # a leg keeps no more than one fix in such a time
EARLIEST_DATE = 1e8  # s since 1970. A time before it is taken for a count from some start
ENOUGH_LEGS = 0.9  # of the most that any hour gives, for days to start when the forcing does
TRIED_HOURS = 4  # the commonest times of day of the fixes

Track = tuple[str, np.ndarray, np.ndarray]  # a buoy's name, with its times and its places


def tracks_of(table: Table, forcing: Forcing, basin: Basin) -> list[Track]:
    """From a table in order of buoy and time. A track that wraps around the box is unwrapped."""
    times, places = _forcing_seconds(table, forcing), places_of(table, forcing.domain)
    labels = [role for role in ("case", "id") if role in table]
    changes = [np.diff(table[role]) != 0 for role in labels]
    tracks = []
    for rows in np.split(np.arange(len(table)), np.flatnonzero(np.any(changes, axis=0)) + 1):
        name = " ".join(table.labels[role][int(table[role][rows[0]])] for role in labels)
        if (rows := rows[np.isfinite(places[rows] + times[rows])]).size:
            tracks.append((name, times[rows], _unwrapped(places[rows], basin)))
    return tracks


def _forcing_seconds(table: Table, forcing: Forcing) -> np.ndarray:
    times, (start, end, calendar) = table["time"], forcing.period
    dated = table.columns["time"].unit.label.endswith("dates") or times.min() > EARLIEST_DATE
    if calendar is None:
        if dated and end > start and (times.min() > end or times.max() < start):
            table.note("The tracks have dates and the forcing has none, so they start together.")
            return np.asarray(times - times.min() + start)
        return times
    if not dated:
        table.note("The tracks have no dates, so their times count from the forcing's start.")
        return np.asarray(times + start)
    if calendar == REAL:
        return times
    table.note(f"Moved the tracks to the forcing's calendar, {calendar}, by their dates.")
    midnights, day = np.unique(times // DAY * DAY, return_inverse=True)
    moved = [_in_calendar(date, calendar) for date in cftime.num2date(midnights, EPOCH, REAL)]
    return np.asarray(np.array(moved)[day] + times % DAY)


def _in_calendar(date: cftime.datetime, calendar: str) -> float:
    """NaN for a day that the calendar does not have."""
    try:
        same = cftime.datetime(date.year, date.month, date.day, calendar=calendar)
    except ValueError:
        return np.nan
    return float(cftime.date2num(same, EPOCH))


def _unwrapped(places: np.ndarray, basin: Basin) -> np.ndarray:
    axes = zip((places.real, places.imag), basin.lengths, basin.boundary[::2], strict=True)
    x, y = (np.unwrap(at, period=length) if side == "periodic" else at for at, length, side in axes)
    return np.asarray(x + 1j * y)


def days_of(tracks: list[Track], start: float, end: float) -> list[Day]:
    """Whole days between two times.

    They begin at `start`, unless another time of day gives clearly more legs, as noon does for
    floes that a satellite sees at noon.
    """
    times = np.concatenate([np.zeros(0), *(times for _, times, _ in tracks)])
    if not (within := times[(times >= start) & (times <= end)]).size:
        return []
    hours, counts = np.unique(np.round((within - start) / HOUR) % 24, return_counts=True)
    offsets = [0.0, *HOUR * hours[np.argsort(-counts, kind="stable")[:TRIED_HOURS]]]
    bounds = [np.arange(start + offset, end + 1, DAY) for offset in offsets]
    legs = [sum(_count_legs(times, each) for _, times, _ in tracks) for each in bounds]
    chosen = bounds[0 if legs[0] >= ENOUGH_LEGS * max(legs) else int(np.argmax(legs))]
    by_day: dict[int, list[Track]] = {}
    for track in tracks:
        for number, leg in _legs(track, chosen):
            by_day.setdefault(number, []).append(leg)
    return [_day(by_day[number]) for number in sorted(by_day)]


def _known_times(times: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Each bound if the place is known then, or else the time of a fix near it, or else NaN."""
    padded = np.concatenate([[-np.inf], times, [np.inf]])
    index = np.searchsorted(padded, bounds)
    before, after = padded[index - 1], padded[index]
    nearest = np.where(after - bounds < bounds - before, after, before)
    stand_in = np.where(np.abs(nearest - bounds) <= FARTHEST_FIX, nearest, np.nan)
    return np.where(after - before <= LONGEST_GAP, bounds, stand_in)


def _count_legs(times: np.ndarray, bounds: np.ndarray) -> int:
    return int(np.isfinite(np.diff(_known_times(times, bounds))).sum())


def _legs(track: Track, bounds: np.ndarray) -> Iterator[tuple[int, Track]]:
    name, times, places = track
    known = _known_times(times, bounds)
    for number in np.flatnonzero(np.isfinite(np.diff(known))):
        first, last = known[number : number + 2]
        inner = times[slice(*np.searchsorted(times, [first + CLOSEST_FIXES, last - CLOSEST_FIXES]))]
        inner = inner[np.unique(inner // CLOSEST_FIXES, return_index=True)[1]]
        kept = np.concatenate([[first], inner, [last]])
        yield int(number), (name, kept, np.interp(kept, times, places))


def _day(legs: list[Track]) -> Day:
    names, times, places = zip(*legs, strict=True)
    numbers = np.arange(len(legs)).repeat([len(each) for each in times])
    return Day(np.array(names), numbers, np.concatenate(times), np.concatenate(places))


def require_tracks(table: Table) -> None:
    if table.kind != "tracks":
        raise InputError(
            "drift needs a time and a position, as longitude and latitude or as x and y: name "
            "their columns with data.columns"
        )
