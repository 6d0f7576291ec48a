"""Several tables in one sheet, each under its own header and titles, as instruments write them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pyarrow as pa

from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.names import ROLES, NoTable, candidates, kind_of
from rheoexp.reading.tables.numbers import is_gap, is_number
from rheoexp.reading.tables.sheet import MOST_TITLE_ROWS, MOST_UNIT_ROWS, Rows, Sheet, start_sheet
from rheoexp.reading.tables.units import squeeze

# The keys of lines such as `Test: Paste K`, which name all the blocks after them.
_NAMING = re.compile(
    r"test(name)?|name|nom|sample(name|id)?|probe|echantillon|essai|versuch|messung|"
    r"result(at)?|ergebnis"
)
_COUNTING = re.compile(r"(interval|abschnitt|step|segment|etape|schritt).*")
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*([eE][-+]?\d+)?")


@dataclass(eq=False)
class _Block:
    sheet: Sheet
    width: int
    names: dict[str, str]
    title: str
    number: str
    rows: list[int] = field(default_factory=list)

    def measured(self, cells: list[str]) -> list[str]:
        """The cells of a row that should be numbers."""
        used = (h for role, h in self.sheet.headings.items() if ROLES[role][0] != "label")
        return [cells[h.position] if h.position < len(cells) else "" for h in used]

    def is_label(self, position: int) -> bool:
        headings = self.sheet.headings.items()
        return any(h.position == position and ROLES[role][0] == "label" for role, h in headings)


class _Splitter:
    """Sorts rows into headers, titles, data, and the rows of tables of another kind."""

    def __init__(self, rows: Rows, settings: ReadOptions) -> None:
        self.rows, self.settings = rows, settings
        self.blocks: list[_Block] = []
        self.others: list[str] = []
        self.skipped: list[int] = []
        self._open: _Block | None = None
        self._interrupted = False  # whether a title has come since the open block's last row
        self._foreign = False  # whether the rows are those of a table that is left out
        self._names: dict[str, str] = {}
        self._title = self._number = ""
        self._units: dict[tuple[str, ...], Sheet] = {}
        self._kind: Callable[[tuple[str, ...]], str | None] = cache(
            lambda cells: kind_of(candidates([c.lstrip("# ") for c in cells], settings.columns))
        )
        index = 0
        while index < len(rows):
            index = self._take(index)
        self.blocks = [block for block in self.blocks if block.rows]

    def _take(self, index: int) -> int:
        """Deal with a row, and return the index of the next one to look at."""
        cells = [cell.strip() for cell in self.rows[index]]
        if not (filled := [i for i, cell in enumerate(cells) if cell.strip("\x1a")]):
            return index + 1
        first, block = cells[filled[0]], self._open
        wordy = not any(_NUMBER.fullmatch(cells[i]) for i in filled)
        if wordy and len(filled) > 1 and (kind := self._kind(tuple(cells))):
            if not self.blocks or kind == self.blocks[0].sheet.kind:
                return self._start(index, cells)
            self._other(index)
        elif re.match(r"#(\s|$|[^#\s]*$)|```", first) and not is_gap(first):
            pass
        elif wordy and first.endswith(":") and len(filled) > 3 and self._numbers_follow(index):
            self._other(index)
        elif self._is_title(cells, filled, wordy):
            self._interrupted, self._foreign = True, False
            self.skipped += [index] * bool(self.blocks)
        elif wordy and self._heads_another(cells, filled, index):
            self._other(index)
        elif block and not self._interrupted:
            block.rows.append(index)
        elif block and self._fits(block, cells):
            self._begin(block.sheet, block.width).rows.append(index)
        elif not self._foreign and sum(is_number(cells[i]) for i in filled) > 2:
            self._other(index)
        else:
            self._open = None if wordy and len(filled) > 1 else block
            self.skipped += [index] * bool(self.blocks)
        return index + 1

    def _is_title(self, cells: list[str], filled: list[int], wordy: bool) -> bool:
        first = cells[filled[0]]
        if self._open and self._open.is_label(filled[0]) and len(cells) >= self._open.width:
            return False
        key, colon, value = first.partition(":")
        if colon and not key[-1:].isdigit() and (not value or len(filled) == 1):
            value = value.strip() or (cells[filled[1]] if len(filled) > 1 else "")
            if _NAMING.fullmatch(key := squeeze(key)) and value:
                self._names[key] = value
            elif _COUNTING.fullmatch(key) and value.isdigit():
                self._number = f"interval {value}"
            return True
        if len(filled) == 2 and squeeze(first) == "stepname":
            self._title = cells[filled[1]]
            return True
        if len(filled) > 1 or not wordy or is_gap(first) or first[0].isdigit():
            return False
        if first.startswith("["):  # a section, such as [step]
            self._open, self._title = None, ""
        else:
            self._title = first
        return True

    def _heads_another(self, cells: list[str], filled: list[int], index: int) -> bool:
        """Whether a row of words is the header of a table that we do not know."""
        block = self._open
        words = {
            cells[i] for i in filled if not is_gap(cells[i]) and not (block and block.is_label(i))
        }
        if block and not self._interrupted:
            return len(words) > 1 and any(
                c in words and not is_number(c) for c in block.measured(cells)
            )
        return self._interrupted and len(words) > 2 and self._numbers_follow(index)

    def _numbers_follow(self, index: int) -> bool:
        below = self.rows[index + 1 : index + 2 + MOST_UNIT_ROWS]
        counts = (sum(bool(_NUMBER.fullmatch(cell.strip())) for cell in row) for row in below)
        return any(count > 2 for count in counts)

    def _fits(self, block: _Block, cells: list[str]) -> bool:
        given = [cell for cell in block.measured(cells) if not is_gap(cell)]
        return len(cells) >= block.width and len(given) > 1 and sum(map(is_number, given)) > 1

    def _other(self, index: int) -> None:
        if not self._foreign:
            self.others.append(repr(self._title) if self._title else f"that from row {index + 1}")
        self.skipped += [index] * bool(self.blocks)
        self._open, self._interrupted, self._foreign, self._title = None, False, True, ""

    def _start(self, index: int, cells: list[str]) -> int:
        try:
            sheet, first = start_sheet(self.rows, index, self.settings)
        except NoTable:  # nothing follows
            return len(self.rows)
        # A header that comes again without its row of units keeps them.
        if first == index + 1:
            sheet = self._units.get(tuple(cells), sheet)
        self._units[tuple(cells)] = sheet
        self._begin(sheet, max(i + 1 for i, cell in enumerate(cells) if cell))
        return first

    def _begin(self, sheet: Sheet, width: int) -> _Block:
        self._open = _Block(sheet, width, dict(self._names), self._title, self._number)
        self.blocks.append(self._open)
        self._interrupted, self._foreign, self._title, self._number = False, False, "", ""
        return self._open


def read_blocks(
    rows: Rows, settings: ReadOptions, check: Callable[[int, int], None] = lambda *_: None
) -> Sheet | None:
    """The first block, with the others as its `rest`; None unless there is more than a table.

    `check` gets the index of each row of data, and the width of its header.
    """
    found = _Splitter(rows, settings)
    if not (blocks := found.blocks):
        return None
    alone = len(blocks) == 1 and not found.others and not found.skipped
    if alone and blocks[0].rows[0] < MOST_TITLE_ROWS:
        return None
    sheets = []
    for block, labels in zip(blocks, _labels(blocks, bool(found.others)), strict=True):
        sheet = replace(block.sheet, labels=labels, notes=[])
        for index in block.rows:
            check(index, block.width)
        body = [rows[index] for index in block.rows]
        columns = {
            i: pa.chunked_array([[row[i] if i < len(row) else "" for row in body]], pa.string())
            for i in sheet.positions
        }
        sheet.fill(columns, np.array(block.rows) + 1)
        sheets.append(sheet)
    first = sheets[0]
    first.notes += blocks[0].sheet.notes
    if len(blocks) > 1:
        first.notes.append(f"Read {len(blocks)} blocks of rows, each under its header or title.")
    if found.others:
        listed = ", ".join(found.others[:12]) + ", …" * (len(found.others) > 12)
        first.notes.append(f"Left out tables whose columns hold no {first.kind}: {listed}.")
    elif after := [index + 1 for index in found.skipped if index > blocks[-1].rows[-1]]:
        first.notes.append(f"Skipped the text after the table, from row {after[0]} on.")
    first.rest = iter(sheets[1:])
    return first


def _labels(blocks: list[_Block], among_others: bool) -> list[dict[str, str]]:
    """Titles that differ between blocks tell their cases or tracks apart. Each block is a step."""
    keys = dict.fromkeys(key for block in blocks for key in block.names)
    differing: list[str] = []
    for key in keys:  # the first keys that tell as many blocks apart as all do
        before = {tuple(map(block.names.get, differing)) for block in blocks}
        if len({tuple(map(block.names.get, [*differing, key])) for block in blocks}) > len(before):
            differing.append(key)
    kind, titled = blocks[0].sheet.kind, len({block.title for block in blocks}) > 1
    found = []
    for position, block in enumerate(blocks, 1):
        names = [block.names[key] for key in differing if key in block.names]
        labels = {}
        if kind == "stresses" and (len(blocks) > 1 or among_others):
            title = block.title if titled or len(blocks) == 1 else ""
            labels["step"] = block.number or title or f"block {position}"
        elif titled and block.title:
            names.append(block.title)
        if names:
            labels["id" if kind == "tracks" else "case"] = ", ".join(names)
        found.append(labels)
    return found
