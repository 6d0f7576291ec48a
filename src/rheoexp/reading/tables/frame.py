"""A pandas DataFrame as a table, and arrays in memory as its cells."""

import numpy as np
import pandas as pd
import pyarrow as pa

from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.sheet import SAMPLED_ROWS, Sheet, check_size, sampled_sheet


def read_frame(frame: pd.DataFrame, settings: ReadOptions) -> Sheet:
    """A named index counts as a column, and a second level of the columns' names as their units."""
    check_size(len(frame))
    names = [_heading(name) for name in frame.columns]
    columns: list[pd.Series | pd.Index] = [frame.iloc[:, i] for i in range(len(names))]
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        name = "time" if name is None and isinstance(index, pd.DatetimeIndex) else name
        name = "" if name is None and index.dtype.kind == "O" else name  # it may hold dates
        if name is not None and str(name) not in names:
            names.append(str(name))
            columns.append(index)
    sample = zip(*(map(str, column.array[:SAMPLED_ROWS]) for column in columns), strict=True)
    sheet = sampled_sheet(names, list(sample), settings)
    sheet.cells = {role: cells_of(columns[h.position]) for role, h in sheet.headings.items()}
    sheet.rows = np.arange(len(frame), dtype=np.int32)
    return sheet


def _heading(name: object) -> str:
    if not isinstance(name, tuple):
        return str(name)
    unit = str(name[-1]).strip("()[] ")
    return f"{name[0]} [{unit}]" if unit and not unit.startswith("Unnamed") else str(name[0])


def cells_of(values: pd.Series | pd.Index | np.ndarray) -> pa.ChunkedArray | np.ndarray:
    """Numbers, dates in UTC and durations as a NumPy array; anything else as trimmed text."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iufbmM":
        return values.astype(values.dtype.newbyteorder("="), copy=False)
    column = pd.Series(values).infer_objects()
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        column = column.dt.tz_convert(None)
    if column.dtype.kind in "iufbmM":
        gaps = column.dtype.kind in "iufb" and column.hasnans
        return np.asarray(column.to_numpy(float, na_value=np.nan) if gaps else column)
    codes, found = pd.factorize(column)
    texts = [(x.decode(errors="replace") if isinstance(x, bytes) else str(x)) for x in found]
    words = pa.array([*(text.strip() for text in texts), ""], pa.string())
    return pa.chunked_array([words.take(np.where(codes < 0, len(texts), codes))])
