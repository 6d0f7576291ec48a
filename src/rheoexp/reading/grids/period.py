"""The days to solve for, and whether the files cover them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from rheoexp.errors import InputError
from rheoexp.physics.durations import DAY
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.grids.fields import Field
from rheoexp.reading.grids.times import REAL, in_real_calendar, parse_time, spelled
from rheoexp.reading.grids.variables import CURRENT, WIND

LONGEST_HOLE = 2.5  # usual steps: a longer wait for the next time, of over a day, is a missing file


class Period(NamedTuple):
    """In the fields' seconds. With no `calendar`, they have no dates."""

    start: float
    end: float
    calendar: str | None

    def __str__(self) -> str:
        ends = dict.fromkeys(spelled(end, self.calendar) for end in self[:2])
        return " to ".join(ends)


def find_period(fields: Mapping[str, Field], settings: BasinSettings, notes: list[str]) -> Period:
    """By default, all the time for which there are both forcing and ice to start from."""
    timed = [each for role, each in fields.items() if each.timed and role != "land"]
    calendar = _one_calendar(timed, notes)
    changing = [each for each in timed if len(each.frames) > 1]
    forcing = [each for each in changing if each.role in (*WIND, *CURRENT)]
    dated = [each for each in timed if each.calendar == calendar]
    ice = [each for each in dated if each.role == "concentration"]
    start = max((each.seconds[0] for each in (forcing + ice) or dated), default=0.0)
    if forcing and start - (first := max(each.seconds[0] for each in forcing)) <= DAY / 2:
        start = first  # a day's mean of the ice is dated at noon
    if settings.start is not None:
        start = parse_time("start", settings.start, calendar)
    end = min((each.seconds[-1] for each in forcing), default=start)
    if settings.end is not None:
        end = parse_time("end", settings.end, calendar)
    if end < start or (end == start and (forcing or settings.end is not None)):
        spans = "; ".join(f"{each.name!r} has {_span(each)}" for each in forcing + ice)
        raise InputError(
            f"there is no time from {spelled(start, calendar)} to {spelled(end, calendar)} "
            f"({spans}): give files of the same days, or check basin.start and basin.end"
        )
    for each in dated:
        if each.role in CURRENT and len(each.frames) == 1 and end > start:
            notes.append(f"{each.name!r} has one time, {_span(each)}, and is taken as steady.")
    period = Period(float(start), float(end), calendar)
    check_period(dated, period, settings)
    return period


def check_period(fields: Iterable[Field], period: Period, settings: BasinSettings) -> None:
    """The forcing must cover all of it, and the concentration its start."""
    for each in (each for each in fields if each.timed and each.calendar == period.calendar):
        if each.role in WIND or (each.role in CURRENT and len(each.frames) > 1):
            _check_cover(each, period, strict=settings.names_files)
        elif each.role == "concentration":
            _check_cover(each, period._replace(end=period.start), strict=settings.names_files)


def _span(field: Field) -> Period:
    return Period(field.frames[0].seconds, field.frames[-1].seconds, field.calendar)


def _one_calendar(fields: list[Field], notes: list[str]) -> str | None:
    """Where calendars differ, all fields are moved to the real one by their dates."""
    calendars = {each.calendar for each in fields if each.calendar}
    for each in fields:
        if calendars and each.calendar is None and len(each.frames) > 1:
            raise InputError(
                f"the times of {each} have no dates, and others' have: give them a unit such as "
                "'hours since 2020-05-01'"
            )
        if len(calendars) > 1 and each.calendar not in (None, REAL):
            notes.append(f"Moved {each.name!r} from the calendar {each.calendar} by its dates.")
            moved = zip(
                each.frames, in_real_calendar(each.seconds, str(each.calendar)), strict=True
            )
            each.frames = [frame._replace(seconds=t) for frame, t in moved if np.isfinite(t)]
            each.calendar = REAL
            if not each.frames:
                raise InputError(f"no date of {each} is a real one: give files of one calendar")
    return REAL if len(calendars) > 1 else min(calendars, default=None)


def _check_cover(field: Field, period: Period, strict: bool) -> None:
    """A mean over a step is dated at its middle, so each end may be held for half of one.

    That is half a day at most. A single file's own uneven times are holes only if it is `strict`.
    """
    seconds = field.seconds
    steps = np.diff(seconds)
    usual = float(np.median(steps)) if len(steps) else DAY
    hold = DAY if field.role == "concentration" else min(usual, DAY) / 2
    lacking = [(period.start, min(seconds[0], period.end))] * bool(period.start < seconds[0] - hold)
    lacking += [(max(seconds[-1], period.start), period.end)] * bool(
        period.end > seconds[-1] + hold
    )
    if strict or field.frames[0].source is not field.frames[-1].source:
        wanted = (seconds[1:] > period.start) & (seconds[:-1] < period.end)
        holes = np.flatnonzero(wanted & (steps > max(LONGEST_HOLE * usual, DAY)))
        lacking += [(seconds[k], seconds[k + 1]) for k in holes]
    if lacking:
        spans = " and ".join(str(Period(*span, period.calendar)) for span in sorted(lacking)[:3])
        raise InputError(
            f"{field} has {_span(field)}, and lacks {spans}: add those days, or change "
            "basin.start and basin.end"
        )
