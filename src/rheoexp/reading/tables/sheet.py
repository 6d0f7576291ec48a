"""A table found in a file, before its cells are read as numbers."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rheoexp.errors import InputError
from rheoexp.reading.options import Expecting, ReadOptions
from rheoexp.reading.tables.names import (
    DATE_PARTS,
    HELD_RATE,
    LEAST_HOLD,
    PREPARING,
    ROLES,
    Heading,
    NoTable,
    assign,
    candidates,
    kind_of,
    suffices,
)
from rheoexp.reading.tables.numbers import is_gap, is_number
from rheoexp.reading.tables.units import QUANTITIES, parse_unit

MOST_ROWS = 30_000_000
MOST_TITLE_ROWS = 200
MOST_UNIT_ROWS = 4  # of text between the names and the data
PIECE = 1 << 18  # rows that are read and worked on at a time
SAMPLED_ROWS = 40
_SEGMENT = r"(\d+)\|\d+"  # HAAKE numbers a point as segment|point
_SEGMENT_HEADINGS = ("seg", "nrseg")  # under which that may be segment-point
_LENGTH_UNIT = re.compile(r"length units?[ :=]+(\S+)", re.IGNORECASE)  # among COMSOL's titles
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d|(\d\d?|[A-Za-z]{3,9})([./ -])\w{1,9},?\2\d{4}\b")
_DIGIT_FIRST = re.compile(r"\s*[-+.]?\d")
_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average):?", re.IGNORECASE)

Rows = Sequence[Sequence[str]]


@dataclass(eq=False)
class Sheet:
    """`cells` holds each role's column, as text or numbers; `rows` their numbers in the file.

    A long table comes in pieces, and an instrument's in blocks: `rest` gives those after this one.
    `labels` hold for all rows, where no column has that role.
    """

    kind: str
    headings: dict[str, Heading]
    unused: list[str]
    cells: dict[str, pa.ChunkedArray | np.ndarray] = field(default_factory=dict)
    rows: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    name: str = ""
    notes: list[str] = field(default_factory=list)
    usual_decimal: str | None = "."  # what 1.234 means where no other cell tells
    rest: Iterator["Sheet"] = field(default_factory=lambda: iter(()))
    labels: dict[str, str] = field(default_factory=dict)
    obstacles: list[str] = field(default_factory=list)
    unit_rows: Rows = ()  # between the header and the data, which come again with the header
    udunits: bool = False
    calendar: str | None = None
    among_files: bool = False

    def under(self, label: str) -> "Sheet":
        """As one of several sheets or files, each of which is a track or a case."""
        role = "id" if self.kind == "tracks" else "case"
        name = f"{label}: {self.labels[role]}" if role in self.labels else label
        return replace(self, labels=self.labels | {role: name})

    def fill(
        self, columns: dict[int, pa.ChunkedArray], rows: np.ndarray, ends: bool = True
    ) -> None:
        """Take the text under the header, by position, without the rows that hold no data."""
        for position in columns:
            columns[position] = pc.utf8_trim_whitespace(columns[position])
        used = {role: columns[heading.position] for role, heading in self.headings.items()}
        keep = np.logical_or.reduce([pc.not_equal(c, "").to_numpy() for c in used.values()])
        named = {r: h.text for r, h in self.headings.items() if not h.text.startswith("column ")}
        again = [pc.equal(used[role], text).to_numpy() for role, text in named.items()]
        if again and (repeats := np.logical_and.reduce(again)).any():
            self.notes.append("Skipped the rows that repeat the header.")
            keep &= ~repeats
        for row in self.unit_rows:
            cells = [*row, *[""] * max(columns)]
            again = [pc.equal(columns[i], cells[i].strip()).to_numpy() for i in columns]
            keep &= ~np.logical_and.reduce(again)
        if ends and keep.any():
            last = np.flatnonzero(keep)[-1]
            for column in columns.values():
                word = column[last].as_py()
                if _SUMMARY.fullmatch(word) and pc.sum(pc.equal(column, word)).as_py() == 1:
                    self.notes.append(f"Dropped row {rows[last]}, which is labelled {word!r}.")
                    keep[last] = False
        if "step" in used:
            dashed = self.headings["step"].name in _SEGMENT_HEADINGS
            point = _SEGMENT.replace(r"\|", "[|-]") if dashed else _SEGMENT
            used["step"] = pc.replace_substring_regex(used["step"], f"^{point}$", r"segment \1")
        self.cells = {role: c if keep.all() else c.filter(keep) for role, c in used.items()}
        self.rows = rows[keep]

    @property
    def positions(self) -> list[int]:
        """The columns to read. The first is among them, since it labels a row of totals."""
        return sorted({0, *(heading.position for heading in self.headings.values())})


def chained(sheets: Iterator[Sheet]) -> Sheet:
    """The first, with the others as its `rest`."""
    return replace(next(sheets), rest=sheets)


def named_sheet(
    texts: Sequence[str], settings: ReadOptions, shown: Sequence[str] | None = None
) -> Sheet:
    """An empty sheet with these headings. `shown` are their names in the file, if those differ."""
    expected = settings.kind if isinstance(settings, Expecting) else ""
    kind, headings = assign(texts, settings.columns, shown, expected)
    taken = {heading.position for heading in headings.values()}
    return Sheet(kind, headings, [t for i, t in enumerate(shown or texts) if t and i not in taken])


def sampled_sheet(texts: Sequence[str], sample: Rows, settings: ReadOptions) -> Sheet:
    """`named_sheet`, with the help of some rows of data.

    A column with no name is called by its number. Where no name says time, one column of dates is
    the time, if that makes tracks or its dates repeat, as those of a flow through time do.
    """
    columns = [[row[i].strip() for row in sample if i < len(row)] for i in range(len(texts))]
    shown = [
        text or f"column {position + 1}" * any(cells)
        for position, (text, cells) in enumerate(zip(texts, columns, strict=True))
    ]
    names, found = list(shown), candidates(shown, settings.columns)
    matches = [list(filter(_DATE.match, cells)) for cells in columns]
    dated = [i for i, cells in enumerate(columns) if 2 * len(matches[i]) > len(cells)]
    taken = {heading.position for headings in found.values() for heading in headings}
    timed = not {"time", "date", *DATE_PARTS}.isdisjoint([*found, *settings.columns])
    if not timed and len(dated) == 1 and dated[0] not in taken:
        dates = matches[dated[0]]
        index = not texts[dated[0]] or texts[dated[0]].startswith("Unnamed")
        repeating = index and 1 < len(set(dates)) < len(dates)
        if suffices("tracks", {*found, "time"}) or repeating:
            names[dated[0]] = "time"
    sheet = named_sheet(names, settings, shown)
    if names != shown and "time" in sheet.headings:
        sheet.headings["time"] = sheet.headings["time"]._replace(text=shown[dated[0]])
    return sheet


def check_size(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"it has over {MOST_ROWS:,} rows: keep fewer times, or a smaller region")


def find_header(rows: Rows, settings: ReadOptions) -> tuple[int, int]:
    """How well the likeliest header names a table, and its index. 0 means that none does."""
    best = (0, 0)
    for index, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if len(row) < 2:
            continue
        if best[0] > 100 and all(map(_DIGIT_FIRST.match, row)):  # the data has begun
            break
        roles = candidates([cell.lstrip("# ") for cell in row], settings.columns)
        score = len(roles) + (100 if roles and kind_of(roles) else 0)
        if score > best[0]:
            best = (score, index)
        elif best[0] > 100 and sum(map(is_number, row)) > 2:
            break
    return best


def likeliest_header(rows: Rows, settings: ReadOptions) -> tuple[tuple[int, int], int]:
    """A score and an index, where no header names a table: so that the refusal lists its columns.

    The header is the row with the most words over numbers.
    """
    rows = rows[:MOST_TITLE_ROWS]
    numbers = [sum(is_number(cell.strip()) for cell in row) for row in rows]

    def score(index: int) -> tuple[int, int]:
        words = sum(bool(cell.strip()) for cell in rows[index]) - numbers[index]
        below = max(numbers[index + 1 : index + 2 + MOST_UNIT_ROWS], default=0)
        return min(words, below), len(candidates(rows[index], settings.columns))

    index = max(range(len(rows)), key=score, default=0)
    return score(index) if rows else (0, 0), index


def start_sheet(rows: Rows, header: int, settings: ReadOptions) -> tuple[Sheet, int]:
    """An empty sheet with the headings and their units, and the index of its first data row."""
    texts = [text.strip().lstrip("#").strip() for text in rows[header]]
    if all(is_number(word) for word in " ".join(texts).split()):
        raise NoTable("its columns have no names: add a first row such as y,u or rate,stress")
    below = (i for i in range(header + 1, len(rows)) if "".join(rows[i]).strip())
    near = list(itertools.islice(below, SAMPLED_ROWS))
    sheet = sampled_sheet(texts, [rows[index] for index in near], settings)
    if any(cell.strip() for row in rows[:header] for cell in row):
        sheet.notes.append(f"The header is row {header + 1}; the rows above it were skipped.")
    if not near:
        raise NoTable("it has a header and no rows of data")
    texts_under = []
    for index in near[:MOST_UNIT_ROWS]:
        under = {
            role: rows[index][h.position].strip().lstrip("#").strip()
            for role, h in sheet.headings.items()
            if ROLES[role][0] != "label" and h.position < len(rows[index])
        }
        words = [cell for cell in under.values() if not is_gap(cell)]
        words = [cell for cell in words if cell != "1"]  # a number, or the unit of a fraction
        times = [cell for role, cell in under.items() if ROLES[role][0] in ("time", "count")]
        if any(map(is_number, words)) or any(map(_is_date, times)):
            break
        if not words and (any(map(is_number, rows[index])) or rows[index][0].endswith(":")):
            break
        texts_under.append({role: cell for role, cell in under.items() if not is_gap(cell)})
    while texts_under and not texts_under[-1]:
        texts_under.pop()
    sheet.unit_rows = [rows[index] for index in near[: len(texts_under)]]
    for role, unit in max(reversed(texts_under), key=_count_units, default={}).items():
        if sheet.headings[role].unit is None:
            sheet.headings[role] = sheet.headings[role]._replace(unit=unit)
    if stated := _LENGTH_UNIT.search("\n".join(" ".join(row) for row in rows[:header])):
        for role, heading in sheet.headings.items():
            if ROLES[role][0] == "length" and heading.unit is None:
                sheet.headings[role] = heading._replace(unit=stated[1])
    body = near[len(texts_under) :]
    if sheet.kind == "stresses":  # a pre-shear may be longer than the sample
        body += itertools.islice(below, MOST_TITLE_ROWS)
    _add_unnamed_labels(sheet, texts, [rows[i] for i in body], settings)
    return sheet, near[len(texts_under) - 1] + 1 if texts_under else near[0]


def _count_units(cells: dict[str, str]) -> int:
    quantities = ((ROLES[role][0], cell) for role, cell in cells.items())
    return sum(bool(q in QUANTITIES and parse_unit(cell, q)) for q, cell in quantities)


def _add_unnamed_labels(sheet: Sheet, texts: list[str], body: Rows, settings: ReadOptions) -> None:
    """Steps and ids in a column that has no known name, told by its cells."""
    role = {"stresses": "step", "tracks": "id"}.get(sheet.kind)
    if role is None or role in sheet.headings or role in settings.columns or not body:
        return
    taken = {heading.position for heading in sheet.headings.values()}
    for position in (i for i in range(len(texts)) if i not in taken):
        cells = [row[position].strip() if position < len(row) else "" for row in body]
        if role == "step":
            fits = bool(re.match(rf"{_SEGMENT}$|({PREPARING})\b", cells[0], re.IGNORECASE))
            fits = fits or _marks_a_hold(cells, body, sheet.headings["rate"].position)
        else:  # names, or serial numbers, which come before the time
            serial = r"\d+" if position == 0 else r"\d{5,}"
            named = all(re.fullmatch(rf"{serial}|.*[^\W\d].*", c) for c in cells)
            first = position < min(taken) and not any(map(is_gap, cells))
            fits = named and first and 2 * len(set(cells)) <= len(cells)
        if fits:
            name = texts[position] or f"column {position + 1}"
            sheet.headings[role] = Heading(position, name, role, None)
            sheet.unused = [text for text in sheet.unused if text != name]
            return


def _marks_a_hold(cells: list[str], body: Rows, rate: int) -> bool:
    """Whether a column's words change just where the rate, in column `rate`, stops being held."""
    runs = [len(list(run)) for _, run in itertools.groupby(cells)]
    if not 2 <= len(runs) <= len(cells) / 3 or any(is_number(c) or is_gap(c) for c in set(cells)):
        return False
    try:
        rates = np.array([row[rate].replace(",", ".") for row in body], float)
    except (ValueError, IndexError):  # these rows reach into another block
        return False
    for end, count in zip(itertools.accumulate(runs), runs, strict=True):
        level = np.median(rates[end - count : end])
        held = np.abs(rates - level) <= HELD_RATE * abs(level)
        ends = not (end < len(rates) and held[end]) and not (end > count and held[end - count - 1])
        if count >= LEAST_HOLD and held[end - count : end].mean() > 0.8 and ends:
            return True
    return False


def _is_date(cell: str) -> bool:
    return bool(re.search(r"\d{4}|\d:\d\d", cell)) and "since" not in cell


def pairs_sheet(rows: Rows, settings: ReadOptions) -> Sheet | None:
    """A plot digitiser's export: a label over each pair of columns, and perhaps `X, Y` under it."""
    for top, row in enumerate(rows[:MOST_TITLE_ROWS]):
        labels = [cell.strip() for cell in row[::2]]
        labels = labels[: max((i + 1 for i, label in enumerate(labels) if label), default=0)]
        if not labels or not all(labels) or "".join(row[1::2]).strip():
            continue
        body = [
            (number, [cell.strip() for cell in cells] + [""] * 2 * len(labels))
            for number, cells in enumerate(rows[top + 1 :], top + 2)
            if "".join(cells).strip() and not cells[0].startswith("```")
        ]
        marked = bool(body) and [cell.casefold() for cell in body[0][1][:2]] == ["x", "y"]
        body = body[marked:]
        if not body or any("".join(cells[2 * len(labels) :]) for _, cells in body):
            continue
        if (marked or len(labels) > 1) and all(map(is_number, body[0][1][:2])):
            return _unpivot(labels, body, "concentration" not in settings.columns)
    return None


def _unpivot(labels: list[str], body: list[tuple[int, list[str]]], fractions: bool) -> Sheet:
    numbered = 2 * sum(map(is_number, labels)) > len(labels)
    role = "concentration" if fractions and numbered else "case"
    names = {role: "label above a pair", "rate": "first of a pair", "stress": "second of a pair"}
    headings = {r: Heading(i, text, "shearrate", None) for i, (r, text) in enumerate(names.items())}
    sheet = Sheet("stresses", headings, [])
    sheet.notes.append(
        f"The columns have no names. They were taken as {len(labels)} pairs of shear rate and "
        f"stress, each under its {role}. If they are not, give the file a header."
    )
    if _SUMMARY.fullmatch(body[-1][1][0]):
        sheet.notes.append(f"Dropped row {body.pop()[0]}, which sums up the others.")
    points = [
        (number, label, *cells[2 * pair : 2 * pair + 2])
        for pair, label in enumerate(labels)
        for number, cells in body
        if cells[2 * pair] or cells[2 * pair + 1]
    ]
    numbers, *columns = zip(*points, strict=True)
    sheet.fill({i: pa.chunked_array([c]) for i, c in enumerate(columns)}, np.array(numbers))
    return sheet
