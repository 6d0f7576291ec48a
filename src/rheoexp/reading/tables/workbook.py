"""Excel workbooks, old and new. Formulas give their saved values, and nothing is run."""

import datetime
import io
import re
import warnings
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.blocks import read_blocks
from rheoexp.reading.tables.sheet import (
    Sheet,
    find_header,
    likeliest_header,
    pairs_sheet,
    start_sheet,
)

MOST_UNPACKED_BYTES = 1 << 30

Grids = dict[str, list[list[str]]]


def read_workbook(path: Path, zipped: bool, settings: ReadOptions) -> list[Sheet]:
    """Every sheet that holds a table, or the one that `settings` names."""
    try:
        grids = _read_xlsx(path) if zipped else _read_xls(path)
    except InputError:
        raise
    except Exception as error:  # on a damaged file, both libraries fail in many ways
        raise InputError("it is damaged, or is not an Excel workbook: save it again") from error
    if settings.sheet is not None:
        if str(settings.sheet) not in grids:
            raise InputError(f"data.sheet={settings.sheet} is not one of {', '.join(grids)}")
        grids = {str(settings.sheet): grids[str(settings.sheet)]}
    headers = {name: find_header(rows, settings) for name, rows in grids.items()}
    found = {name: _table(grids[name], *headers[name], settings) for name in grids}
    tables = {name: sheet for name, sheet in found.items() if sheet is not None}
    sheets = [_of_sheet(sheet, name, len(tables) > 1) for name, sheet in tables.items()]
    if len(sheets) > 1:
        listed = ", ".join(map(repr, tables))
        sheets[0].notes.insert(0, f"Read the sheets {listed} together (data.sheet).")
    if not sheets:
        guesses = {name: likeliest_header(rows, settings) for name, rows in grids.items()}
        likeliest = max(guesses, key=lambda name: (guesses[name][0], len(grids[name])))
        if not grids[likeliest]:
            raise InputError("it is empty: export it again")
        return [_sheet(grids[likeliest], guesses[likeliest][1], settings)]  # says what is missing
    if others := [repr(name) for name, sheet in found.items() if sheet is None and grids[name]]:
        sheets[0].notes.append(f"Skipped sheets that hold no table: {', '.join(others)}.")
    return sheets


def _table(rows: list[list[str]], score: int, header: int, settings: ReadOptions) -> Sheet | None:
    if score < 100:
        return pairs_sheet(rows, settings) or read_blocks(rows, settings)
    return read_blocks(rows, settings) or _sheet(rows, header, settings)


def _of_sheet(first: Sheet, name: str, several: bool) -> Sheet:
    """Each of several sheets is a track or a case, and a step of a rheometer's run."""

    def placed(sheet: Sheet) -> Sheet:
        if several and sheet.kind == "stresses":
            sheet = replace(sheet, labels={"step": name} | sheet.labels)
        return replace(sheet.under(name) if several else sheet, name=name)

    return replace(placed(first), rest=map(placed, first.rest))


def _sheet(rows: list[list[str]], header: int, settings: ReadOptions) -> Sheet:
    sheet, first = start_sheet(rows, header, settings)
    columns = {
        i: pa.chunked_array([[row[i] if i < len(row) else "" for row in rows[first:]]], pa.string())
        for i in sheet.positions
    }
    sheet.fill(columns, np.arange(first + 1, len(rows) + 1))
    return sheet


def _text(value: object) -> str:
    """A cell as text that reads back exactly, and in one way only."""
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return "" if value is None else str(value)


def _read_xlsx(path: Path) -> Grids:
    import openpyxl

    with zipfile.ZipFile(path) as archive:
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError(
                "it is a zip archive, and no Excel workbook: unpack it, or save as CSV"
            )
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError("it unpacks to over 1 GB: save the table as CSV")
    grids = {}
    with path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles, which are not read
        for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly
            grids[sheet.title] = [list(map(_text, row)) for row in sheet.values]
    return grids


def _read_xls(path: Path) -> Grids:
    import xlrd

    book = xlrd.open_workbook(file_contents=path.read_bytes(), logfile=io.StringIO())

    def text(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return _text(cell.value)

    return {sheet.name: [list(map(text, row)) for row in sheet.get_rows()] for sheet in book}
