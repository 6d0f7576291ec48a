"""One time from the columns that a file spreads it over: a date and a clock, or their parts."""

from dataclasses import replace

import numpy as np

from rheoexp.data.contents import Column
from rheoexp.data.stress_table import Unit
from rheoexp.errors import InputError
from rheoexp.physics.durations import DAY
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.dates import seconds_of
from rheoexp.reading.tables.names import CLOCK, DATE_PARTS
from rheoexp.reading.tables.table import Table

_ROUNDING = 60.0  # s, of a day of the year with three decimals
_LIMITS = {"year": (0, 9999), "month": (1, 12), "hour": (0, 24), "minute": (0, 60)}
_LIMITS |= {"second": (0, 61), "day_of_year": (0, 800), "fix_day": (0, 800)}


def merge_times(table: Table, settings: ReadOptions) -> None:
    """Leave `time` as the table's only column of time."""
    if not (parts := [role for role in ("date", *DATE_PARTS) if role in table]):
        if "time" in table and table.columns["time"].name == "doy" and "time" not in settings.units:
            _refuse_new_year(table, "time", table["time"])
        return
    _read_clock_digits(table)
    time = table.columns.get("time")
    whole = time is not None and time.span[1] > DAY
    days = None if whole else _days(table)
    headings = " + ".join(table.columns[role].heading for role in parts)
    if days is not None and (time is None or _is_time_of_day(table, days)):
        values = days + table["time"] if time else _with_clock(table, days)
        first = table.columns.get("date", Column("", "date", Unit("dates", 1.0, "s"), True, (0, 0)))
        span = (float(np.fmin.reduce(values)), float(np.fmax.reduce(values)))
        heading = f"{headings} + {time.heading}" if time else headings
        table.values["time"] = values
        table.columns["time"] = replace(first, heading=heading, span=span)
    elif time is not None:
        table.note(f"{headings} is not used, as there is a time column.")
    for role in parts:
        del table.values[role], table.columns[role]


def _read_clock_digits(table: Table) -> None:
    """A bare number that starts again with each day is a time of day, such as 235900."""
    day = next((role for role in ("date", "day", "day_of_year") if role in table), None)
    if day is None or "time" not in table or table.columns["time"].stated:
        return
    time = table["time"]
    if not (_same_track(table) & (np.diff(table[day]) > 0) & (np.diff(time) < 0)).any():
        return
    hours, minutes, seconds = time // 10000, time // 100 % 100, time % 100
    if np.nanmax(time) <= DAY or ((hours > 24) | (minutes >= 60) | (seconds >= 61)).any():
        raise _restarts(table.columns["time"])
    table.values["time"] = 3600 * hours + 60 * minutes + seconds
    table.columns["time"] = replace(
        table.columns["time"], unit=Unit("dates", 1.0, "s"), stated=True, span=(0, DAY)
    )


def _restarts(column: Column) -> InputError:
    return InputError(
        f"column {column.heading!r} starts again each day: give its unit, as in "
        f"data.units.time=h, or write it as 12:30"
    )


def _same_track(table: Table) -> np.ndarray:
    """For each row but the first, whether it carries on the row before."""
    return (np.diff(table.get("id", 0)) == 0) & (np.diff(table.get("case", 0)) == 0)


def _days(table: Table) -> np.ndarray | None:
    """Seconds to each row's day, with the day's fraction if it has one."""
    if "fix_day" in table and "day_of_year" in table:  # IABP marks a gap with -999
        given = table["fix_day"] >= 0
        table.values["fix_day"] = np.where(given, table["fix_day"], table["day_of_year"])
    for role in (role for role in _LIMITS if role in table and role != "hour"):
        _check(table, role, *_LIMITS[role])
    if "date" in table:
        return table["date"]
    year = table.get("year", 1972)  # without one, a year that has every date
    year = year + np.where(year < 70, 2000, np.where(year < 100, 1900, 0))
    if "month" in table and "day" in table:
        months = 12 * (year - 1970) + table["month"] - 1
        length = (_start(months + 1) - _start(months)) / DAY
        wrong = (table["day"] < 1) | (table["day"] >= length + 1)
        table.refuse("day", wrong, "is no day of its month: correct it")
        role, days = "day", _start(months) + (table["day"] - 1) * DAY
    elif role := next((r for r in ("fix_day", "day_of_year", "day") if r in table), ""):
        if role == "fix_day" and "day_of_year" in table:
            # The year is that of the report, and its position may be from the year before.
            year = year - (table["fix_day"] - table["day_of_year"] > 300)
        days = _start(12 * (year - 1970)) + (table[role] - 1) * DAY
    else:
        return None
    if "year" not in table:
        _refuse_new_year(table, role, days)
    return np.round(days, 3)


def _start(months: np.ndarray) -> np.ndarray:
    """Seconds to the start of the month that is this many after January 1970."""
    seconds = seconds_of(np.nan_to_num(months).astype(int).astype("M8[M]").astype("M8[s]"))
    return np.where(np.isnan(months), np.nan, seconds)


def _check(table: Table, role: str, low: float, high: float) -> None:
    wrong = (table[role] < low) | (table[role] > high)
    table.refuse(role, wrong, f"is out of range: correct it, or set data.columns.{role}=false")


def _with_clock(table: Table, days: np.ndarray) -> np.ndarray:
    if "hour" not in table:
        return days
    if "minute" not in table and table.columns["hour"].name in ("hhmm", "hrmn", "hourminute"):
        clock = table["hour"] // 100 * 3600 + table["hour"] % 100 * 60
    else:
        _check(table, "hour", *_LIMITS["hour"])
        clock = np.sum([table.get(role, 0) * seconds for role, seconds in CLOCK.items()], axis=0)
    if not ((days % DAY > 0) | (table.get("day_of_year", 0) % 1 > 0)).any():
        return days + clock
    # The day's fraction is the time. The clock only makes up for its rounding.
    exact = days - days % DAY + clock
    return np.where(np.abs(exact - days) < _ROUNDING, exact, days)


def _is_time_of_day(table: Table, days: np.ndarray) -> bool:
    """Whether `time` starts again each day, and does not run on."""
    column, time = table.columns["time"], table["time"]
    if column.unit.label == "dates":
        return True
    first, last = days == np.fmin.reduce(days), days == np.fmax.reduce(days)
    if (first == last).all() or not np.fmax.reduce(time[first]) > np.fmin.reduce(time[last]):
        return False
    if (days % DAY > 0).any():
        return False
    if "date" in table:  # or each run has its date, and counts from its own start
        return bool((_same_track(table) & (np.diff(days) > 0) & (np.diff(time) < 0)).any())
    if not column.stated:
        raise _restarts(column)
    return True


def _refuse_new_year(table: Table, role: str, seconds: np.ndarray) -> None:
    if (back := _same_track(table) & (np.diff(seconds) < -300 * DAY)).any():
        raise InputError(
            f"at {table.place(int(back.argmax()) + 1)}, {table.columns[role].heading!r} starts a "
            "new year: add a column named year, or name it with data.columns.year"
        )
