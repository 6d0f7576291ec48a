"""One table from files of any format, which is told by their first bytes and not their names."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from rheoexp.errors import InputError
from rheoexp.inputs import files_of, note_file
from rheoexp.moved import renamed_argument
from rheoexp.reading.options import Expecting, ReadOptions, Source, name_of, resolve
from rheoexp.reading.tables.calendar import merge_times
from rheoexp.reading.tables.columns import to_pieces
from rheoexp.reading.tables.names import ROLES, NoTable
from rheoexp.reading.tables.pieces import Pieces
from rheoexp.reading.tables.sheet import Sheet
from rheoexp.reading.tables.table import Table

MOST_BYTES = 8 << 30
FASTEST = {"u": 10, "v": 10, "ocean_u": 10, "ocean_v": 10, "wind_u": 100, "wind_v": 100}  # m/s
_SIGNATURES = {
    b"PK\x03\x04": "xlsx",
    b"\xd0\xcf\x11\xe0": "xls",
    b"\x89HDF": "netcdf",
    b"CDF\x01": "netcdf",
    b"CDF\x02": "netcdf",
    b"CDF\x05": "netcdf",
}
_NOT_READ = {
    (b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd"): "compressed: unpack it",
    (b"%PDF", b"\x89PNG", b"\xff\xd8\xff"): "a document or a picture: export the table as CSV",
    (b"PAR1\x15", b"MATLAB 5", b"MATLAB 7"): "Parquet or MATLAB's: save the table as CSV or NetCDF",
}


def format_of(path: Source) -> str:
    if not isinstance(path := resolve(path), Path):
        return "netcdf" if hasattr(path, "data_vars") else "frame"
    if not path.is_file():
        if files_of(path):
            return "files"
        what = "a folder with no files" if path.is_dir() else "not a file"
        raise InputError(f"it is {what}: check the path")
    if path.stat().st_size > MOST_BYTES:
        raise InputError("it is over 8 GB: keep fewer times or columns")
    with path.open("rb") as stream:
        start = stream.read(8)
    for signatures, what in _NOT_READ.items():
        if start.startswith(signatures):
            raise NoTable(f"it is {what}")
    return _SIGNATURES.get(start[:4], "text")


def read_table(path: Source, settings: ReadOptions) -> Table:
    """The table in a file, a folder or pattern of files, a DataFrame or a Dataset."""
    return read_pieces(path, settings).whole()


@renamed_argument(shelve="on_disk")
def read_pieces(path: Source, settings: ReadOptions, on_disk: bool = False) -> Pieces:
    for group in ("columns", "units"):
        if unknown := set(getattr(settings, group)) - set(ROLES):
            raise InputError(f"data.{group}.{min(unknown)} is not one of {', '.join(ROLES)}")
    pieces = Pieces(on_disk)
    if format_of(path) == "files":
        _read_files(files_of(resolve(path)), settings, pieces)
    else:
        sheets = _sheets(path, settings)
        pieces.head.sheets += [sheet.name for sheet in sheets]
        _gather(sheets, settings, pieces)
    pieces.finish()
    return pieces


def _sheets(path: Source, settings: ReadOptions) -> list[Sheet]:
    source = resolve(path)
    if (file_format := format_of(source)) == "text":
        from rheoexp.reading.tables.text import read_text

        return [read_text(source, settings)]
    if file_format == "netcdf":
        from rheoexp.reading.tables.netcdf import read_netcdf

        return [read_netcdf(source, settings)]
    if file_format == "frame":
        from rheoexp.reading.tables.frame import read_frame

        return [read_frame(source, settings)]
    from rheoexp.reading.tables.workbook import read_workbook

    return read_workbook(source, file_format == "xlsx", settings)


def _gather(sheets: Iterable[Sheet], settings: ReadOptions, pieces: Pieces) -> None:
    for sheet in sheets:
        for piece in to_pieces(sheet, settings, pieces):
            merge_times(piece, settings)
            _check_ranges(piece)
            if sheet.among_files and not isinstance(settings, Expecting):
                _check_repeats(piece)
            pieces.add(piece)


def _read_files(files: list[Path], settings: ReadOptions, pieces: Pieces) -> None:
    """Without a column that says otherwise, each file is a track, or a case."""
    root = os.path.commonpath([file.absolute().parent for file in files])
    names = [file.absolute().relative_to(root) for file in files]
    stems = [str(name.with_suffix("")) for name in names]
    labels = stems if len(set(stems)) == len(stems) else list(map(str, names))
    pieces.head.part = "file"
    skipped = {}
    for file, name, label in zip(files, map(str, names), labels, strict=True):
        try:
            sheets = _sheets(file, settings)
            _gather((_of_file(sheet, name, label) for sheet in sheets), settings, pieces)
        except NoTable as error:
            skipped[name] = error
        except InputError as error:
            if f"of file {name!r}" in str(error):
                raise
            raise InputError(f"in {name}, {error}") from error.__cause__
    if len(skipped) == len(files):
        raise InputError("no file holds a table: in {}, {}".format(*next(iter(skipped.items()))))
    pieces.head.note(f"Read {len(files) - len(skipped):,} files as one table.")
    if skipped:
        listed = ", ".join(list(skipped)[:10]) + ", …" * (len(skipped) > 10)
        pieces.head.note(f"Skipped files that hold no known table: {listed}.")


def _of_file(first: Sheet, name: str, label: str) -> Sheet:
    def placed(sheet: Sheet) -> Sheet:
        named = f"{name}: {sheet.name}" if sheet.name else name
        return replace(sheet.under(label), name=named, among_files=True)

    return replace(placed(first), rest=map(placed, first.rest))


def _check_repeats(table: Table) -> None:
    """Refuse two values at one place now, and not when every file of a folder has been read."""
    if table.kind in ("profiles", "forcing"):
        keys = ("time", "y") if "time" in table else ("y",)
        replace(table, values=dict(table.values)).repeats(keys, ("u", "ocean_u", "wind_u"))


def _check_ranges(table: Table) -> None:
    """Refuse what no sea ice does: that is a wrong unit, or a number that stands for a gap."""
    gap = "or data.missing to the numbers that mark a gap"

    def refuse(role: str, low: float, high: float, reason: str) -> None:
        if role in table:
            table.refuse(role, (table[role] < low) | (table[role] > high), f"{reason}, {gap}")

    for role, most in FASTEST.items():
        refuse(role, -most, most, f"is over {most} m/s: set data.units.{role}=cm/s or the like")
    reason = "is not a fraction from 0 to 1: set data.units.concentration=percent"
    refuse("concentration", 0, 1.1, reason)
    if (over := table.get("concentration") > 1).any():  # interpolated satellite products overshoot
        table.mention(over, "Took the concentration just over 1 in {} as 1.")
        table["concentration"][over] = 1
    for role, most in (("latitude", 90), ("longitude", 360)):
        refuse(role, -most, most, f"is no {role}: correct it")
    for role in ("width", "area", "thickness"):
        refuse(role, 0, np.inf, "is negative: correct it")


@contextmanager
def naming(path: Source) -> Iterator[None]:
    """Note that a file is read, and put its name in front of whatever goes wrong with it."""
    if isinstance(file := resolve(path), Path):
        note_file(file)
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from error.__cause__
    except OSError as error:
        raise InputError(f"{name_of(path)} cannot be read: {error.strerror or error}") from error


def assumed_units(table: Table) -> list[str]:
    bare = [f"{c.heading} in {c.unit.label}" for c in table.columns.values() if not c.stated]
    return [f"With no unit given, took {', '.join(bare)} (data.units)."] if bare else []
