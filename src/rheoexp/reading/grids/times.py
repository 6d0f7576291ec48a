"""The times of a gridded variable, in any calendar."""

import re
from collections.abc import Hashable, Mapping
from typing import NamedTuple

import cftime
import numpy as np
import pandas as pd
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.tables.cf import read_variable, standard_role
from rheoexp.reading.tables.names import candidates
from rheoexp.reading.tables.units import epoch_of

EPOCH = "seconds since 1970-01-01"
REAL = "proleptic_gregorian"
_SAME = {"standard": REAL, "gregorian": REAL, "365_day": "noleap", "366_day": "all_leap"}


class Times(NamedTuple):
    """Seconds since 1970 in the `calendar`, or with no calendar from an unknown start.

    `dim` is the dimension that they lie along, if there is one.
    """

    seconds: np.ndarray
    calendar: str | None
    dim: Hashable | None


def time_names(dataset: xr.Dataset, chosen: Mapping[str, str | None]) -> list[str]:
    """The variables that hold times, the likeliest first."""
    if "time" in chosen:
        return [name for name in map(str, dataset.variables) if name == chosen["time"]]
    ranks = {}
    for name, variable in ((str(key), each) for key, each in dataset.variables.items()):
        dated = " since " in str(variable.attrs.get("units")) or _is_decoded(variable)
        named = "time" in (standard_role(variable), *candidates([name], {}))
        if (dated or named) and not re.search("bnds|bounds", name):
            reference = "reference" in f"{name} {variable.attrs.get('standard_name')}"
            ranks[name] = (reference, not dated, not named, name not in dataset.coords)
    return sorted(ranks, key=ranks.__getitem__)


def _is_decoded(variable: xr.Variable) -> bool:
    if variable.dtype.kind == "O" and variable.ndim < 2 and variable.size:
        return isinstance(variable.values.flat[0], cftime.datetime)
    return variable.dtype.kind == "M"


def times_of(
    dataset: xr.Dataset, name: str, chosen: Mapping[str, str | None], unit: str | None
) -> Times | None:
    """None for a variable that has no time."""
    clocks = [dataset[each] for each in time_names(dataset, chosen)]
    own = [clock for clock in clocks if clock.ndim == 1 and clock.dims[0] in dataset[name].dims]
    # A file of one time may give it beside the variable.
    if not (fitting := own or [clock for clock in clocks if clock.size == 1]):
        return None
    clock, dim = fitting[0], own[0].dims[0] if own else None
    if clock.dtype.kind == "O" and _is_decoded(clock.variable):
        dates = clock.values.ravel()
        seconds, calendar = np.array(cftime.date2num(dates, EPOCH), float), dates[0].calendar
    else:
        seconds = read_variable(clock, "time", unit).values.ravel()
        stated = unit or str(clock.attrs.get("units", ""))
        calendar = str(clock.attrs.get("calendar", "standard")).lower()
        if " since " in stated:
            seconds = seconds + epoch_of(stated, calendar)
        elif clock.dtype.kind != "M":
            return Times(seconds, None, dim)
    # Days in single precision miss the second, and steps of a few ms would be solved for.
    whole = seconds.round()
    seconds = whole if len(np.unique(whole)) == len(np.unique(seconds)) else seconds
    return Times(seconds, _SAME.get(calendar, calendar), dim)


def in_real_calendar(seconds: np.ndarray, calendar: str) -> np.ndarray:
    """The same dates and times of day. Those that no real year has, as 30 February, are NaN."""
    texts = [date.isoformat() for date in cftime.num2date(seconds, EPOCH, calendar)]
    dates = pd.to_datetime(texts, format="ISO8601", errors="coerce")
    return np.asarray((dates - pd.Timestamp(0)).total_seconds())


def parse_time(key: str, given: object, calendar: str | None) -> float:
    """`basin.start` or `basin.end`."""
    if calendar is None:
        if isinstance(given, int | float):
            return float(given)
        raise InputError(f"the files' times have no dates: give basin.{key} in their seconds")
    try:
        if not re.match(r"\d{1,4}-\d\d?-\d", text := str(given)):
            raise ValueError
        return epoch_of(f"seconds since {text}", calendar)
    except (ValueError, InputError):
        raise InputError(
            f"basin.{key}={given} is no date of the calendar: write it as 2020-05-31 or "
            "2020-05-31T12:00"
        ) from None


def spelled(seconds: float, calendar: str | None) -> str:
    if calendar is None:
        return f"{seconds:g} s"
    return cftime.num2date(round(seconds), EPOCH, calendar).isoformat(" ").removesuffix(":00")
