"""A table in SI units, which remembers where each row came from and what was assumed."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from rheoexp.data.contents import Column
from rheoexp.errors import InputError


def _counted(count: int, named: list[str]) -> str:
    listed = ", ".join(named)
    return listed if count == 1 else f"{count:,} rows ({listed}{', …' * (count > len(named))})"


@dataclass(eq=False)
class Table:
    """`values` are floats with NaN for a gap. A label is held as its index in sorted `labels`."""

    kind: str
    columns: dict[str, Column]
    values: dict[str, np.ndarray]
    labels: dict[str, list[str]]
    rows: np.ndarray
    sheets: list[str]
    sheet_of_row: np.ndarray
    notes: list[str] = field(default_factory=list)
    dropped: int = 0
    obstacles: list[str] = field(default_factory=list)
    part: str = "sheet"  # what `sheets` names
    partial: bool = False  # whether other rows come in other tables, which share the notes
    tallies: dict[str, tuple[int, int, list[str]]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, role: str) -> bool:
        return role in self.values

    def __getitem__(self, role: str) -> np.ndarray:
        return self.values[role]

    def get(self, role: str, absent: float = np.nan) -> np.ndarray:
        return self.values.get(role, np.broadcast_to(absent, len(self)))

    def place(self, index: int) -> str:
        sheet = self.sheets[self.sheet_of_row[index]]
        named = len(self.sheets) > 1 or self.part != "sheet"
        return f"row {self.rows[index]}" + f" of {self.part} {sheet!r}" * named

    def places(self, where: np.ndarray) -> str:
        """`3 rows (row 2, row 7, row 9)`, naming the first few."""
        found = np.flatnonzero(where)
        return _counted(len(found), [self.place(index) for index in found[:4]])

    def note(self, *texts: str) -> None:
        self.notes.extend(text for text in dict.fromkeys(texts) if text not in self.notes)

    def mention(self, where: np.ndarray, sentence: str) -> None:
        """A note with these rows in place of `{}`, along with those that it has already named."""
        if (found := np.flatnonzero(where)).size:
            at, count, named = self.tallies.get(sentence, (len(self.notes), 0, []))
            count, named = count + len(found), [*named, *map(self.place, found[:4])][:4]
            self.tallies[sentence] = at, count, named
            self.notes[at : at + 1] = [sentence.replace("{}", _counted(count, named))]

    def refuse(self, role: str, wrong: np.ndarray, reason: str) -> None:
        """Raise for the first `wrong` value of a column, which is quoted in the file's unit."""
        if wrong.any():
            index, column = int(wrong.argmax()), self.columns[role]
            value = self[role][index] / column.unit.factor
            raise InputError(f"{self.place(index)}, column {column.heading!r}: {value:g} {reason}")

    def drop(self, where: np.ndarray, reason: str) -> None:
        if where.all() and not self.partial:
            raise InputError(f"no row can be used: all were dropped {reason}")
        if where.any():
            self.mention(where, f"Dropped {{}} {reason}.")
            self.dropped += int(where.sum())
            self.take(~where)

    def require(self, *roles: str) -> None:
        """Drop the rows that lack any of these columns that the table has."""
        for role in roles:
            if role in self:
                self.drop(np.isnan(self[role]), f"with no {role}")

    def leave_out(self, *roles: str) -> None:
        """Forget these columns, and say so."""
        if present := [role for role in roles if role in self.columns]:
            headings = ", ".join(self.columns.pop(role).heading for role in present)
            self.note(f"Columns that this kind of flow does not use: {headings}.")
            self.values = {role: x for role, x in self.values.items() if role not in present}

    def take(self, index: np.ndarray) -> None:
        for role in self.values:
            self.values[role] = self.values[role][index]
        self.rows, self.sheet_of_row = self.rows[index], self.sheet_of_row[index]

    def repeats(self, keys: tuple[str, ...], roles: Iterable[str]) -> np.ndarray:
        """Sort by case and `keys`, and tell which rows share those with the next row.

        Such rows must not differ in any of `roles`.
        """
        self.take(np.lexsort([self.get(role, 0) for role in ("case", *keys)][::-1]))
        same = np.logical_and.reduce([np.diff(self.get(role, 0)) == 0 for role in ("case", *keys)])
        for role in roles:
            if (differ := same & (np.abs(np.diff(self.get(role))) > 0)).any():
                index = int(differ.argmax())
                raise InputError(
                    f"{self.place(index)} and {self.place(index + 1)} have the same "
                    f"{' and '.join(keys)} but differ in {role}: give each steady state its own "
                    "label in a column named case (data.columns.case)"
                )
        return same

    def cases(self) -> dict[str, np.ndarray]:
        """The indices of each case's rows, in order of the cases' names."""
        if "case" not in self:
            return {"data": np.arange(len(self))}
        order = np.argsort(self["case"], kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(self["case"][order])) + 1)
        return {self.labels["case"][int(self["case"][rows[0]])]: rows for rows in groups}
