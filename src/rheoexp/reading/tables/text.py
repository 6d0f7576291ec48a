"""CSV and its kin: any common encoding and separator, read by Arrow."""

import codecs
import csv
import io
import itertools
import re
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.sheet import (
    MOST_TITLE_ROWS,
    Sheet,
    check_size,
    find_header,
    pairs_sheet,
    start_sheet,
)

BLOCK = 1 << 22
MOST_PAIR_ROWS = 100_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = ("\t", ";", ",", "|", " ")


def read_text(path: Path, settings: ReadOptions) -> Sheet:
    encoding, length, quotes = _scan(path, settings.encoding)
    with path.open(encoding=encoding) as stream:
        lines = io.StringIO(stream.read(BLOCK // 4).lstrip("\ufeff")).readlines()
    lines = lines[: MOST_TITLE_ROWS + 20]
    if not "".join(lines).strip():
        raise InputError("it is empty: export it again")
    heads = {separator: _split(lines, separator) for separator in _SEPARATORS}
    scores = {separator: find_header(rows, settings) for separator, rows in heads.items()}
    separator = max(scores, key=lambda separator: scores[separator][0])
    score, header = scores[separator]
    if score < 100 and (sheet := _read_pairs(path, encoding, heads, settings)):
        return sheet
    if score < 2:
        separator = max(_SEPARATORS[:-1], key=lines[-1].count)
        header = max(range(len(lines)), key=lambda index: len(heads[separator][index]))
    sheet, first = start_sheet(heads[separator], header, settings)
    width = len(heads[separator][header])
    if not "".join(heads[separator][first][width:]).strip():
        width = max(len(heads[separator][first]), _filled(heads[separator][header]))
    if (joined := length - _read_body(sheet, path, encoding, separator, first, width)) > 0:
        if quotes % 2:
            raise InputError(
                "a quotation mark is never closed, and hides the rows after it: remove it"
            )
        sheet.notes.append(f"{joined:,} lines continue a quoted cell, and are not rows.")
    sheet.usual_decimal = None if separator == ";" else "."
    if encoding in ("cp1252", "latin-1") and settings.encoding is None:
        sheet.notes.append(f"The text is not UTF-8 and was read as {encoding} (data.encoding).")
    return sheet


def _scan(path: Path, given: str | None) -> tuple[str, int, int]:
    """The first likely encoding that decodes the whole file, and its lines and quotation marks."""
    with path.open("rb") as stream:
        start = stream.read(512)
    marked = [name for mark, name in _MARKS.items() if start.startswith(mark)][:1]
    if not marked and start.count(0) > len(start) / 3:
        marked = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in [given] if given else marked or ["utf-8", "cp1252", "latin-1"]:
        rows = quotes = unended = 0
        try:
            with path.open(encoding=encoding) as text:
                while block := text.read(BLOCK):
                    if "\0" in block:
                        raise InputError("it is damaged, or is not CSV, a workbook or NetCDF")
                    rows, quotes = rows + block.count("\n"), quotes + block.count('"')
                    unended = not block.endswith("\n")
                    check_size(rows - 1)
        except UnicodeError:
            if encoding == "utf-8" and not given:
                _refuse_mixture(path)
            continue
        return encoding, rows + unended, quotes
    raise InputError(
        f"it is cut short, or is not in {encoding}: copy it again or set data.encoding"
    )


def _refuse_mixture(path: Path) -> None:
    """Read as one code page, a label with an accent would have two spellings."""
    with path.open("rb") as stream:
        start = stream.read(BLOCK).rpartition(b"\n")[0]
    if not start.decode(errors="ignore").isascii():
        row = start.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
        raise InputError(
            f"row {row} is not in UTF-8, though other text could be: name the encoding, as in "
            "data.encoding=gbk, or retype that row's accents"
        )


def _split(lines: list[str], separator: str) -> list[list[str]]:
    """One row for each line, so that rows keep their numbers."""
    if separator == " ":
        return [line.lstrip("# ").split() for line in lines]
    return [
        next(csv.reader([line[:100_000].rstrip("\n")], delimiter=separator, skipinitialspace=True))
        for line in lines
    ]


def _filled(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)


def _read_pairs(
    path: Path, encoding: str, heads: dict[str, list[list[str]]], settings: ReadOptions
) -> Sheet | None:
    for separator in _SEPARATORS[:-1]:
        if pairs_sheet(heads[separator], settings):
            with path.open(encoding=encoding) as stream:
                lines = [line.lstrip("\ufeff") for line in itertools.islice(stream, MOST_PAIR_ROWS)]
                if stream.read(1):
                    raise InputError(f"it has over {MOST_PAIR_ROWS:,} rows of pairs: add a header")
            rows = _split(lines, separator)
            if not lines[-1].endswith("\n") and 0 < len(rows[-1]) < len(rows[-2]):
                raise InputError(f"row {len(rows)} lacks cells: the file may be cut short")
            return pairs_sheet(rows, settings)
    return None


def _read_body(
    sheet: Sheet, path: Path, encoding: str, separator: str, first: int, width: int
) -> int:
    """Fill the sheet, and return the number of the last row."""
    source: pa.NativeFile = pa.OSFile(str(path))
    if separator == " ":
        with source, path.open(encoding=encoding) as stream:
            tabbed = b"".join("\t".join(line.split()).encode() + b"\n" for line in stream)
        source, encoding, separator = pa.BufferReader(tabbed), "utf-8", "\t"
    skipped: list[int] = []
    faults: list[str] = []

    def on_ragged(row: arrow_csv.InvalidRow) -> str:
        if re.match(r"\s*(#|```)|[\s,;|\x1a]*$", row.text):
            skipped.append(row.number)
            return "skip"
        fix = "the file may be cut short, or a separator is missing"
        if row.actual_columns > width:
            fix = f"put quotes around cells that hold {separator!r}"
        faults.append(f"row {row.number} has {row.actual_columns} cells, not {width}: {fix}")
        return "error"

    # One thread, or Arrow does not know the numbers of the rows.
    names = [str(position) for position in range(width)]
    wanted = [names[position] for position in sheet.positions]
    try:
        with source:
            table = arrow_csv.read_csv(
                source,
                arrow_csv.ReadOptions(
                    use_threads=False,
                    block_size=BLOCK,
                    skip_rows=first,
                    column_names=names,
                    encoding=encoding,
                ),
                arrow_csv.ParseOptions(
                    delimiter=separator,
                    newlines_in_values=True,
                    ignore_empty_lines=False,
                    invalid_row_handler=on_ragged,
                ),
                arrow_csv.ConvertOptions(
                    column_types=dict.fromkeys(wanted, pa.string()), include_columns=wanted
                ),
            )
    except pa.ArrowInvalid as error:
        raise InputError(
            faults[0] if faults else "it is damaged: look for a stray quote"
        ) from error
    rows = np.arange(first + 1, first + 1 + len(table) + len(skipped), dtype=np.int32)
    columns = {position: table[str(position)] for position in sheet.positions}
    del table
    sheet.fill(columns, np.delete(rows, np.array(skipped, int) - first - 1))
    return first + len(rows)
