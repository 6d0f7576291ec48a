"""Times from text and from numbers without a unit, in seconds."""

import contextlib
import re
import warnings
from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa

from rheoexp.reading.tables.numbers import MISSING, CellError, Undecided

_YEAR_LAST = r"^(\d{1,2})([./-])(\d{1,2})[./-](\d{4}|\d{2})\b,?(.*)$"
_CLOCK = r"\d+:\d\d(:\d\d(\.\d+)?)?"
_SERIALS = (18264, 73051)  # a spreadsheet's days from 1950 to 2100
_SERIAL_OF_1970 = 25569


def seconds_of(times: np.ndarray) -> np.ndarray:
    """NumPy's dates, since 1970, or its durations."""
    elapsed = times - np.datetime64(0, "s") if times.dtype.kind == "M" else times
    return np.asarray(elapsed / np.timedelta64(1, "s"))


def day_is_first(texts: Iterable[str]) -> bool | None:
    """What the first date that can be read in one way only shows."""
    for match in filter(None, (re.match(_YEAR_LAST, text) for text in texts)):
        if (int(match[1]) > 12) != (int(match[3]) > 12):
            return int(match[1]) > 12
    return None


def parse_dates(cells: pa.ChunkedArray, day_first: bool | None) -> np.ndarray:
    """Seconds since 1970, or since 0:00 for clock times. A date without a zone is in UTC."""
    with contextlib.suppress(pa.ArrowInvalid):  # Arrow reads plain ISO dates ten times as fast
        return seconds_of(cells.cast(pa.timestamp("us")).to_numpy())
    coded = cells.dictionary_encode().combine_chunks()
    codes = coded.indices.to_numpy()
    texts = pd.Series(coded.dictionary.to_pandas()).str.normalize("NFKC")
    given = texts[~texts.str.lower().isin(MISSING | {"nat"}) & ~texts.str.fullmatch(r"[-*#?]+")]
    try:
        if given.str.fullmatch(_CLOCK).all():
            full = given.where(given.str.count(":") == 2, given + ":00")
            seconds = pd.to_timedelta(full, errors="coerce").dt.total_seconds()
        else:
            seconds = _since_1970(_year_first(given, day_first))
        if seconds.isna().any():
            raise CellError(seconds.isna().idxmax(), "is not a date: write it as 2024-01-31 12:00")
    except CellError as error:
        raise CellError(int(np.argmax(codes == error.index)), str(error), error.undecided) from None
    return seconds.reindex(texts.index).to_numpy(float)[codes]


def _year_first(texts: pd.Series, day_first: bool | None) -> pd.Series:
    """Dates such as 31/01/2024 rewritten with the year first, all by one rule."""
    parts = texts[texts.str.match(_YEAR_LAST)].str.extract(_YEAR_LAST)
    if parts.empty:
        return texts
    first, second = parts[0].astype(int), parts[2].astype(int)
    if day_first is None:
        if (first > 12).any() or (second > 12).any():
            day_first = bool((first > 12).any())
        elif (parts[1] == ".").all() or (first == second).all():
            day_first = True
        else:
            reason = "could have the day or the month first: set data.day_first=true or false"
            raise CellError((first != second).idxmax(), reason, undecided=True)
    day, month = (parts[0], parts[2]) if day_first else (parts[2], parts[0])
    if (wrong := month.astype(int) > 12).any():
        raise CellError(wrong.idxmax(), "has no such month: correct it, or data.day_first")
    century = np.where(parts[3].astype(int) < 70, "20", "19")
    year = parts[3].where(parts[3].str.len() == 4, century + parts[3])
    dates = year + "-" + month.str.zfill(2) + "-" + day.str.zfill(2) + parts[4]
    return dates.combine_first(texts)


def _since_1970(texts: pd.Series) -> pd.Series:
    epoch = pd.Timestamp(0, tz="UTC")
    seconds = pd.Series(np.nan, texts.index)
    # A free-form date needs its year: the parser would otherwise make one up.
    dated = texts.str.contains(r"\d{4}|\d[- ][A-Za-z]{3}[- ]\d\d")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        for spelling in ("ISO8601", "mixed"):
            left = texts[seconds.isna() & dated]
            dates = pd.to_datetime(left, format=spelling, utc=True, errors="coerce")
            seconds[left.index] = (dates - epoch).dt.total_seconds()
    return seconds


def bare_times(
    values: np.ndarray, name: str, heading: str, span: tuple[float, float] | None = None
) -> tuple[np.ndarray, str]:
    """Seconds from numbers that came without a unit, and what they were taken to be.

    `span` is that of the whole column, if these are only a piece of it.
    """
    known = values[np.isfinite(values)]
    if name in ("day", "days", "doy"):
        return values * 86400, "days"
    if not known.size:
        return values, "s"
    low, high = span or (known.min(), known.max())
    serial = _SERIALS[0] < low and high < _SERIALS[1]
    if name.startswith("date"):
        if serial:
            return np.round((values - _SERIAL_OF_1970) * 86400, 3), "spreadsheet dates"
        if low >= 19000101 and high <= 21001231:
            digits = pd.Series(values).astype("Int64").astype(str)
            dates = pd.to_datetime(digits, format="%Y%m%d", errors="coerce")
            if dates.notna().sum() == known.size:
                return (dates - pd.Timestamp(0)).dt.total_seconds().to_numpy(), "YYYYMMDD dates"
    if (serial and high - low < 1000) or (name.startswith("date") and not 1e8 < low < 5e9):
        role = "date" if name == "date" else "time"
        raise Undecided(
            f"column {heading!r} ({low:g} to {high:g}) could be in seconds or in days: "
            f"set data.units.{role}=s or data.units.{role}=day"
        )
    return values, "s"
