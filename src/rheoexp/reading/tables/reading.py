"""One table from a file of any format, which is told by its first bytes and not by its name."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions, Source, name_of, resolve
from rheoexp.reading.tables.columns import to_table
from rheoexp.reading.tables.names import NEEDS, ROLES, kind_of
from rheoexp.reading.tables.table import Table

MOST_BYTES = 8 << 30
FASTEST = {"u": 10, "v": 10, "ocean_u": 10, "ocean_v": 10, "wind_u": 100, "wind_v": 100}  # m/s
_SIGNATURES = {
    b"PK\x03\x04": "xlsx",
    b"\xd0\xcf\x11\xe0": "xls",
    b"\x89HDF": "netcdf",
    b"CDF\x01": "netcdf",
    b"CDF\x02": "netcdf",
}


def format_of(source: Source) -> str:
    if not isinstance(path := resolve(source), Path):
        return "netcdf" if hasattr(path, "data_vars") else "frame"
    if not path.is_file():
        raise InputError("it is not a file: check the path")
    if path.stat().st_size > MOST_BYTES:
        raise InputError("it is over 8 GB: keep fewer times or columns")
    with path.open("rb") as stream:
        return _SIGNATURES.get(stream.read(4), "text")


def read_table(path: Source, settings: ReadOptions) -> Table:
    """The table in a file, a DataFrame or a Dataset."""
    source = resolve(path)
    for group in ("columns", "units"):
        if unknown := set(getattr(settings, group)) - set(ROLES):
            raise InputError(f"data.{group}.{min(unknown)} is not one of {', '.join(ROLES)}")
    if (file_format := format_of(source)) == "text":
        from rheoexp.reading.tables.text import read_text

        sheets = [read_text(source, settings)]
    elif file_format == "netcdf":
        from rheoexp.reading.tables.netcdf import read_netcdf

        sheets = [read_netcdf(source, settings)]
    elif file_format == "frame":
        from rheoexp.reading.tables.frame import read_frame

        sheets = [read_frame(source, settings)]
    else:
        from rheoexp.reading.tables.workbook import read_workbook

        sheets = read_workbook(source, file_format == "xlsx", settings)
    tables = [to_table(sheet, settings) for sheet in sheets]
    table = tables[0] if len(tables) == 1 else _join(tables)
    if kind_of(table.values) != table.kind:
        empty = sorted(set(sheets[0].headings) - set(table.values))
        raise InputError(f"it has no values for {' or '.join(empty)}: {NEEDS}")
    _merge_date_and_time(table)
    _check_ranges(table)
    return table


def _join(tables: list[Table]) -> Table:
    """Sheets one under the other. Without a case column, each sheet of a workbook is a case."""
    first, sheets = tables[0], [table.sheets[0] for table in tables]
    columns = {role: c for table in reversed(tables) for role, c in table.columns.items()}
    for table in tables:
        clash = any(column.unit.si != columns[r].unit.si for r, column in table.columns.items())
        if table.kind != first.kind or clash:
            raise InputError(
                f"sheets {sheets[0]!r} and {table.sheets[0]!r} hold different kinds of data: "
                "choose one with data.sheet=NAME"
            )
        if "case" not in table and table.kind != "tracks":
            table.values["case"], table.labels["case"] = np.zeros(len(table)), table.sheets
    labels = {}
    for role in {role for table in tables for role in table.labels}:
        labels[role] = sorted({label for table in tables for label in table.labels.get(role, [])})
        for table in (table for table in tables if role in table):
            codes = np.append(np.searchsorted(labels[role], table.labels[role]), np.nan)
            table.values[role] = codes[np.nan_to_num(table[role], nan=-1).astype(int)]
    roles = {role for table in tables for role in table.values}
    values = {role: np.concatenate([table.get(role) for table in tables]) for role in roles}
    for role, column in columns.items():
        span = (float(np.nanmin(values[role])), float(np.nanmax(values[role])))
        columns[role] = replace(column, span=span)
    notes = [f"Read the sheets {', '.join(map(repr, sheets))} together (data.sheet)."]
    notes += dict.fromkeys(note for table in tables for note in table.notes)
    rows = np.concatenate([table.rows for table in tables])
    origin = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
    return Table(first.kind, columns, values, labels, rows, sheets, origin, notes)


def _merge_date_and_time(table: Table) -> None:
    if "date" not in table:
        return
    date, column = table.values.pop("date"), table.columns.pop("date")
    if "time" not in table:
        table.values["time"], table.columns["time"] = date, column
    elif table.columns["time"].unit.label == "dates" and table.columns["time"].span[1] <= 86400:
        table.values["time"] += date
        heading = f"{column.heading} + {table.columns['time'].heading}"
        span = (float(np.nanmin(table["time"])), float(np.nanmax(table["time"])))
        table.columns["time"] = replace(column, heading=heading, span=span)
    else:
        table.notes.append(f"Column {column.heading!r} is not used, as there is a time column.")


def _check_ranges(table: Table) -> None:
    """Refuse what no sea ice does: that is a wrong unit, or a number that stands for a gap."""
    gap = "or data.missing to the number that marks a gap"
    for role, fastest in FASTEST.items():
        reason = f"is over {fastest} m/s: set data.units.{role}=cm/s or the like, {gap}"
        table.refuse(role, np.abs(table.get(role)) > fastest, reason)
    fraction = table.get("concentration")
    reason = f"is not a fraction from 0 to 1: set data.units.concentration=percent, {gap}"
    table.refuse("concentration", (fraction < 0) | (fraction > 1.1), reason)
    if (over := fraction > 1).any():  # interpolated satellite products overshoot
        table.notes.append(f"Took the concentration just over 1 in {table.places(over)} as 1.")
        fraction[over] = 1
    for role, most in (("latitude", 90), ("longitude", 360)):
        table.refuse(role, np.abs(table.get(role)) > most, f"is no {role}: correct it, {gap}")
    for role in ("width", "area", "thickness"):
        table.refuse(role, table.get(role) < 0, f"is negative: correct it, {gap}")


@contextmanager
def naming(path: Source) -> Iterator[None]:
    """Put the file's name in front of whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from error.__cause__
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}") from error


def assumed_units(table: Table) -> list[str]:
    bare = [f"{c.heading} in {c.unit.label}" for c in table.columns.values() if not c.stated]
    return [f"With no unit given, took {', '.join(bare)} (data.units)."] if bare else []
