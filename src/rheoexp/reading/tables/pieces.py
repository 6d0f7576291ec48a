"""One table from the pieces, blocks, sheets and files in which it is read."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rheoexp.errors import InputError
from rheoexp.moved import renamed_argument
from rheoexp.reading.array_file import ArrayFile, Slot
from rheoexp.reading.tables import sheet
from rheoexp.reading.tables.names import NEEDS, suffices
from rheoexp.reading.tables.table import Table

_BINS = 4096  # of floes, which a hash of their code spreads evenly
_UNSEEN = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_UNSEEN |= dict.fromkeys(map(ord, "\u2010\u2011"), "-")


def tidy_label(text: str) -> str:
    """One spelling for labels that print alike."""
    text = " ".join(unicodedata.normalize("NFC", text).translate(_UNSEEN).split())
    # Spreadsheets add a point to whole numbers, and an apostrophe to what looks like a formula.
    return re.sub(r"^(\d+)\.0$|^'(?=[-=+@])", r"\1", text)


class Labels:
    """A code for each label of a column, in the order of meeting. Python sees each cell once."""

    def __init__(self) -> None:
        self.names: dict[str, int] = {}
        self._met: dict[pa.DataType, tuple[pa.Array, np.ndarray]] = {}

    def code(self, text: str) -> float:
        if (text := tidy_label(text)) in ("", "nan", "NaN"):
            return np.nan
        return self.names.setdefault(text, len(self.names))

    def codes(self, cells: pa.ChunkedArray | np.ndarray) -> np.ndarray:
        column = pa.array(cells) if isinstance(cells, np.ndarray) else cells.combine_chunks()
        met, codes = self._met.get(column.type, (column[:0], np.zeros(0)))
        if (found := pc.index_in(column, met)).null_count:
            new = pc.unique(column.filter(found.is_null()))
            met = pa.concat_arrays([met, new])
            codes = np.append(codes, [self.code(str(cell)) for cell in new.to_pylist()])
            self._met[column.type] = met, codes
            found = pc.index_in(column, met)
        return codes[found.to_numpy()]


class Pieces:
    """`head` is the table without its rows. Every piece writes to its notes.

    With `on_disk`, tracks of more than one piece wait on disk, and only `by_floe` gives them.
    """

    @renamed_argument(shelve="on_disk")
    def __init__(self, on_disk: bool = False) -> None:
        none = np.zeros(0, np.int32)
        self.head = Table("", {}, {}, {}, none, [], none)
        self.labels: dict[str, Labels] = defaultdict(Labels)
        self.empty: dict[str, str] = {}  # the heading of each column that some piece found empty
        self.rows = 0
        self._file = ArrayFile() if on_disk else None
        self._held: list[Table] = []
        self._written: list[tuple[list[str], Slot, np.ndarray]] = []
        self._ranks: dict[str, np.ndarray] = {}

    def add(self, piece: Table) -> None:
        head = self.head
        head.kind = head.kind or piece.kind
        clash = piece.kind != head.kind
        for role, column in piece.columns.items():
            first = head.columns.get(role, column)
            clash |= column.unit.si != first.unit.si
            span = min(first.span[0], column.span[0]), max(first.span[1], column.span[1])
            head.columns[role] = replace(first, span=span)
        if clash:
            fix = "data.sheet=NAME" if head.part == "sheet" else "a pattern, as in FOLDER/*.csv"
            raise InputError(
                f"{piece.place(0)} begins another kind of data than the rows before it: keep one "
                "kind" + f", with {fix}" * (len(head.sheets) > 1)
            )
        self.rows += len(piece)
        sheet.check_size(self.rows)
        self._held.append(piece)
        large = self.rows > sheet.PIECE and sum(map(len, self._held)) > sheet.PIECE // 2
        if self._file and head.kind == "tracks" and large:
            self._write(self._file)

    def finish(self) -> None:
        """Sort the labels, and check that no column which is needed stayed empty."""
        head = self.head
        for role, labels in self.labels.items():
            if labels.names:
                head.labels[role] = sorted(labels.names)
                order = [labels.names[name] for name in head.labels[role]]
                self._ranks[role] = np.append(np.argsort(order), np.nan)
                if role in head.columns:
                    head.columns[role] = replace(head.columns[role], span=(0, len(order) - 1))
        empty = {role: text for role, text in self.empty.items() if role not in head.columns}
        head.notes += [f"Column {t!r} is empty, so it counts as absent." for t in empty.values()]
        if not self.rows:
            raise InputError("it has a header and no rows of data")
        if not suffices(head.kind, head.columns):
            raise InputError(f"it has no values for {' or '.join(sorted(empty))}: {NEEDS}")

    def whole(self) -> Table:
        self._held.sort(key=lambda piece: (piece.sheet_of_row[0], piece.rows[0]))
        return self._completed(self._joined(), partial=False)

    def by_floe(self) -> Iterator[Table]:
        """Tables of about a piece's rows. Each has all the rows of its floes."""
        if self._file is None or not self._written:
            yield self.whole()
            return
        if self._held:
            self._write(self._file)
        before = np.sum([starts for _, _, starts in self._written], axis=0)
        cuts = np.unique([*np.searchsorted(before, np.arange(0, self.rows, sheet.PIECE)), _BINS])
        for low, high in pairwise(cuts):
            for roles, slot, starts in self._written:
                rows, origin, *columns = self._file.get(slot, starts[low], starts[high]).T
                values = dict(zip(roles, columns, strict=True))
                self._held.append(replace(self.head, values=values, rows=rows, sheet_of_row=origin))
            if len(table := self._joined()):
                yield self._completed(table, partial=True)
        self._file.close()

    def _joined(self) -> Table:
        """The pieces in memory as one. They are used up column by column."""
        held, self._held = self._held, []
        values = {}
        for role in dict.fromkeys([*self.head.columns, *(r for p in held for r in p.values)]):
            values[role] = np.concatenate([piece.get(role) for piece in held])
            for piece in held:
                piece.values.pop(role, None)
        rows = np.concatenate([piece.rows for piece in held]).astype(np.int32)
        origin = np.concatenate([piece.sheet_of_row for piece in held]).astype(np.int32)
        return replace(self.head, values=values, rows=rows, sheet_of_row=origin)

    def _completed(self, table: Table, partial: bool) -> Table:
        for role, ranks in self._ranks.items():
            table.values[role] = ranks[np.nan_to_num(table.get(role), nan=-1).astype(int)]
        return replace(table, columns=dict(table.columns), partial=partial)

    def _write(self, file: ArrayFile) -> None:
        table = self._joined()
        spread = np.nan_to_num(table.get("id")).astype(np.uint32) * np.uint32(2654435769)
        bins = (spread // ((1 << 32) // _BINS)).astype(np.uint16)
        block = np.column_stack([table.rows, table.sheet_of_row, *table.values.values()])
        slot = file.put(block.take(np.argsort(bins, kind="stable"), axis=0))
        starts = np.append(0, np.bincount(bins, minlength=_BINS).cumsum())
        self._written.append((list(table.values), slot, starts))
