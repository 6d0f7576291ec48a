"""CSV and its kin: any common encoding and separator, read by Arrow."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TextIO

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.blocks import read_blocks
from rheoexp.reading.tables.lammps import chunk_names, read_chunks
from rheoexp.reading.tables.names import NoTable, candidates, kind_of
from rheoexp.reading.tables.sheet import (
    MOST_TITLE_ROWS,
    MOST_UNIT_ROWS,
    Rows,
    Sheet,
    chained,
    check_size,
    find_header,
    likeliest_header,
    pairs_sheet,
    start_sheet,
)

BLOCK = 1 << 22
PIECE_LETTERS = 1 << 23
MOST_PAIR_ROWS = 100_000
MOST_BLOCK_ROWS = 200_000  # Python looks at each row of a file in blocks
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = ("\t", ";", ",", "|", " ")
_NUMBER_START = re.compile(r"(?<!\S)[-+]?\.?\d")
_VARIABLES = re.compile(r'\bVARIABLES\s*=((?:[\s,]*"[^"\n]*")+|[\w, \t]+)', re.IGNORECASE)
_UNIT = r"(?:\[[^\]]*\]|\([^)]*\))"
_SPACED_HEADINGS = (
    r"\S+(?: \S+)*",  # two spaces end a heading
    rf'"[^"]*"|\S+(?: +{_UNIT})?',  # a heading is quoted, or is a word and perhaps a unit
    rf"\S.*?(?:{_UNIT}(?=\s|$)|(?=\s\s)|$)",  # a unit ends a heading, and so do two spaces
    rf"(?:[xyz](?=\s+[^\s(\[])|\S.*?(?:{_UNIT}(?=\s|$)|$))",  # or it is a bare coordinate
)


def read_text(path: Path, settings: ReadOptions) -> Sheet:
    encoding, length, quotes = _scan(path, settings.encoding)
    with path.open(encoding=encoding) as stream:
        lines = io.StringIO(stream.read(BLOCK // 4).lstrip("\ufeff")).readlines()
    lines = lines[: MOST_TITLE_ROWS + 20]
    if not "".join(lines).strip():
        raise NoTable("it is empty: export it again")
    if names := chunk_names(lines):
        return read_chunks(path, encoding, names, settings)
    heads = {separator: _split(lines, separator) for separator in _SEPARATORS}
    scores = {separator: find_header(rows, settings) for separator, rows in heads.items()}
    # Between spaces, each word of a longer name may pass for a column.
    if not any(len(row) > 1 for row in heads[" "][scores[" "][1] + 1 :]):
        scores[" "] = (0, 0)
    named = [separator for separator in _SEPARATORS[:-1] if scores[separator][0] >= 100]
    separator = max(named or scores, key=lambda separator: scores[separator][0])
    score, header = scores[separator]
    if score < 100 and (sheet := _read_pairs(path, encoding, heads, settings)):
        return sheet
    notes = []
    if encoding in ("cp1252", "latin-1") and settings.encoding is None:
        notes.append(f"The text is not UTF-8 and was read as {encoding} (data.encoding).")

    def marked(sheet: Sheet) -> Sheet:
        usual = None if separator == ";" else "."
        return replace(sheet, usual_decimal=usual, notes=[*sheet.notes, *notes])

    known = (separator, lines[header]) if score >= 100 else None
    if length <= MOST_BLOCK_ROWS and (found := _read_blocks(path, encoding, known, settings)):
        separator, sheet = found
        return replace(marked(sheet), rest=map(marked, sheet.rest))
    if score < 100:
        guesses = {separator: likeliest_header(rows, settings) for separator, rows in heads.items()}
        separator = max(guesses, key=lambda separator: guesses[separator][0][0])
        header = guesses[separator][1]
    sheet, first = start_sheet(heads[separator], header, settings)
    rows = heads[separator]
    width, row = len(rows[header]), next((row for row in rows[first:] if "".join(row).strip()), [])
    if not "".join(row[width:]).strip():
        width = max(len(row), _filled(rows[header]))
    return chained(_pieces(marked(sheet), path, encoding, separator, first, width, quotes))


def _read_blocks(
    path: Path, encoding: str, known: tuple[str, str] | None, settings: ReadOptions
) -> tuple[str, Sheet] | None:
    """A file that is more than one header and its rows, with its separator.

    `known` are the separator and the header, if the first lines show them.
    """
    lines = io.StringIO(path.read_text(encoding).lstrip("\ufeff")).readlines()
    if known:
        kind = kind_of(candidates(_split([known[1]], known[0])[0], settings.columns))
        if kind != "stresses" and lines.count(known[1]) < 2:
            return None
        if any(line.count('"') % 2 and re.search(r'(^|[,;\t])"', line) for line in lines):
            return None  # a quoted cell goes on in the next line
    # A sentence among the titles may pass for a header between spaces.
    for separator in [known[0]] if known and known[0] != " " else _SEPARATORS:
        if not any(separator in line for line in lines):
            continue
        rows = _split(lines, separator)

        def check(index: int, width: int, rows: Rows = rows, separator: str = separator) -> None:
            trimmed = separator == "\t" and lines[index].endswith("\n")  # of empty last cells
            if _filled(rows[index]) > width or (len(rows[index]) < width and not trimmed):
                raise InputError(_ragged(index + 1, len(rows[index]), width, separator))

        if sheet := read_blocks(rows, settings, check):
            return separator, sheet
    return None


def _ragged(row: int, cells: int, width: int, separator: str) -> str:
    fix = "the file may be cut short, or a separator is missing"
    if cells > width:
        fix = f"put quotes around cells that hold {separator!r}"
    return f"row {row} has {cells} cells, not {width}: {fix}"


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
                        raise NoTable("it is damaged, or is not CSV, a workbook or NetCDF")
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
        rows = _split_at_spaces([line.lstrip("#% ") for line in lines])
    else:
        texts = (line[:100_000].rstrip("\n").removeprefix("% ") for line in lines)
        rows = [
            next(csv.reader([text], delimiter=separator, skipinitialspace=True)) for text in texts
        ]
    _name_variables(lines, rows)
    return rows


def _split_at_spaces(lines: list[str]) -> list[list[str]]:
    """A heading may hold spaces: its line is split in the first way that fits the numbers below."""
    rows = [line.split() for line in lines]
    width = distance = 0
    for index in reversed(range(len(rows))):
        distance += 1
        if 2 * len(_NUMBER_START.findall(lines[index])) >= len(rows[index]) > 0:
            width, distance = len(rows[index]), 0
        elif 0 < width < len(rows[index]) and distance <= MOST_UNIT_ROWS + 1:
            ways = (re.findall(heading, lines[index]) for heading in _SPACED_HEADINGS)
            if cells := next((way for way in ways if len(way) == width), None):
                rows[index] = [cell.strip('"').partition(" @ ")[0].strip() for cell in cells]
    return rows


def _name_variables(lines: list[str], rows: list[list[str]]) -> None:
    """Make a header of Tecplot's `VARIABLES="X mm", "Y mm"`, if the rows have as many cells."""
    if not (found := _VARIABLES.search(text := "".join(lines[:MOST_TITLE_ROWS]))):
        return
    names = re.findall(r'"([^"]*)"', found[1]) or re.findall(r"\w+", found[1])
    start = text.count("\n", 0, found.start())
    first = next((i for i in range(start, len(rows)) if _NUMBER_START.match(lines[i].strip())), 0)
    if first > start and _filled(rows[first]) == len(names):
        rows[start:first] = [names, *[[]] * (first - start - 1)]


def _filled(cells: Sequence[str]) -> int:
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


def _pieces(
    sheet: Sheet, path: Path, encoding: str, separator: str, first: int, width: int, quotes: int
) -> Iterator[Sheet]:
    """The rows after the `first` lines, some megabytes at a time."""
    with path.open(encoding=encoding) as stream:
        for _ in range(first):
            stream.readline()
        text, done, joined = _whole_rows(stream), first, 0
        if not text.strip():
            raise NoTable("it has a header and no rows of data")
        while text:
            following = _whole_rows(stream)
            columns, rows, count = _parse(text, separator, width, sheet.positions, done)
            joined += text.count("\n") + (not text.endswith("\n")) - count
            if joined > 0 and quotes % 2:
                raise InputError(
                    "a quotation mark is never closed, and hides the rows after it: remove it"
                )
            piece = replace(sheet, notes=list(sheet.notes))
            piece.fill(columns, rows, ends=not following.strip())
            if joined > 0 and not following:
                piece.notes.append(f"{joined:,} lines continue a quoted cell, and are not rows.")
            yield piece
            text, done = following, done + count


def _whole_rows(stream: TextIO) -> str:
    """About a piece of text, which does not end within a line or a quoted cell."""
    text = stream.read(PIECE_LETTERS) + stream.readline()
    quotes = text.count('"')
    more: list[str] = []
    while quotes % 2 and len(more) < MOST_TITLE_ROWS and (line := stream.readline()):
        quotes += line.count('"')
        more.append(line)
    return text + "".join(more)


def _parse(
    text: str, separator: str, width: int, positions: list[int], done: int
) -> tuple[dict[int, pa.ChunkedArray], np.ndarray, int]:
    """The columns at `positions`, their rows' numbers, and the count with skipped rows."""
    if separator == " ":
        lines = text.removesuffix("\n").split("\n")
        text, separator = "".join("\t".join(line.split()) + "\n" for line in lines), "\t"
    skipped: list[int] = []
    faults: list[str] = []

    def on_ragged(row: arrow_csv.InvalidRow) -> str:
        if re.match(r"\s*(#|```)|[\s,;|\x1a]*$", row.text):
            skipped.append(row.number)
            return "skip"
        faults.append(_ragged(done + row.number, row.actual_columns, width, separator))
        return "error"

    # One thread, or Arrow does not know the numbers of the rows.
    names, content = [str(position) for position in range(width)], text.encode()
    wanted = [names[position] for position in positions]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(content),
            arrow_csv.ReadOptions(
                use_threads=False, block_size=len(content) + 1, column_names=names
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
    count = len(table) + len(skipped)
    rows = np.delete(np.arange(done + 1, done + 1 + count), np.array(skipped, int) - 1)
    return {position: table[str(position)] for position in positions}, rows, count
