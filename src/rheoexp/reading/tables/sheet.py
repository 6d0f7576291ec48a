"""A table found in a file, before its cells are read as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.names import Heading, assign, candidates, kind_of
from rheoexp.reading.tables.numbers import MISSING, is_number

MOST_ROWS = 30_000_000
MOST_TITLE_ROWS = 200
_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average):?", re.IGNORECASE)

Rows = Sequence[Sequence[str]]


@dataclass(eq=False)
class Sheet:
    """`cells` holds each role's column, as text or numbers; `rows` their numbers in the file."""

    kind: str
    headings: dict[str, Heading]
    unused: list[str]
    cells: dict[str, pa.ChunkedArray | np.ndarray] = field(default_factory=dict)
    rows: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    name: str = ""
    notes: list[str] = field(default_factory=list)
    usual_decimal: str | None = "."  # what 1.234 means where no other cell tells

    def fill(self, columns: dict[int, pa.ChunkedArray], rows: np.ndarray) -> None:
        """Take the text under the header, by position, without the rows that hold no data."""
        for position in columns:
            columns[position] = pc.utf8_trim_whitespace(columns[position])
        used = {role: columns[heading.position] for role, heading in self.headings.items()}
        keep = np.logical_or.reduce([pc.not_equal(c, "").to_numpy() for c in used.values()])
        again = [pc.equal(used[role], h.text).to_numpy() for role, h in self.headings.items()]
        if (repeats := np.logical_and.reduce(again)).any():
            self.notes.append(f"Skipped row {rows[repeats][0]} and any others like the header.")
            keep &= ~repeats
        if keep.any():
            last = np.flatnonzero(keep)[-1]
            for column in columns.values():
                word = column[last].as_py()
                if _SUMMARY.fullmatch(word) and pc.sum(pc.equal(column, word)).as_py() == 1:
                    self.notes.append(f"Dropped row {rows[last]}, which is labelled {word!r}.")
                    keep[last] = False
        self.cells = {role: c if keep.all() else c.filter(keep) for role, c in used.items()}
        self.rows = rows[keep]

    @property
    def positions(self) -> list[int]:
        """The columns to read. The first is among them, since it labels a row of totals."""
        return sorted({0, *(heading.position for heading in self.headings.values())})


def check_size(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"it has over {MOST_ROWS:,} rows: keep fewer times, or a smaller region")


def find_header(rows: Rows, settings: ReadOptions) -> tuple[int, int]:
    """How well the likeliest header names a table, and its index. 0 means that none does."""
    best = (0, 0)
    for index, row in enumerate(rows[:MOST_TITLE_ROWS]):
        roles = candidates([cell.lstrip("# ") for cell in row], settings.columns)
        score = len(roles) + (100 if kind_of(roles) else 0)
        if score > best[0]:
            best = (score, index)
        elif best[0] > 100 and sum(map(is_number, row)) > 2:
            break
    return best


def start_sheet(rows: Rows, header: int, settings: ReadOptions) -> tuple[Sheet, int]:
    """An empty sheet with the headings and their units, and the index of its first data row."""
    texts = [text.strip().lstrip("#").strip() for text in rows[header]]
    kind, headings = assign(texts, settings.columns)
    taken = {heading.position for heading in headings.values()}
    sheet = Sheet(kind, headings, [t for i, t in enumerate(texts) if t and i not in taken])
    if any(cell.strip() for row in rows[:header] for cell in row):
        sheet.notes.append(f"The header is row {header + 1}; the rows above it were skipped.")
    first = next((i for i in range(header + 1, len(rows)) if "".join(rows[i]).strip()), None)
    if first is None:
        raise InputError("it has a header and no rows of data")
    under = {
        role: rows[first][h.position].strip().lstrip("#").strip()
        for role, h in headings.items()
        if role not in ("case", "id") and h.position < len(rows[first])
    }
    words = [cell for cell in under.values() if cell.casefold() not in MISSING]
    words = [cell for cell in words if cell != "1"]  # a number, or the unit of a fraction
    if not words or any(is_number(cell) or _is_date(cell) for cell in words):
        return sheet, first
    for role, unit in under.items():
        if unit.casefold() not in MISSING and headings[role].unit is None:
            headings[role] = headings[role]._replace(unit=unit)
    return sheet, first + 1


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
