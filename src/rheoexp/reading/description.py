"""What was understood of a file, in words and tables."""

import datetime
import textwrap
from collections.abc import Sequence

import numpy as np

from rheoexp.data.contents import Column, Data
from rheoexp.data.observations import span_of

MOST_LISTED = 30
_KINDS = {
    "dataset": "a rheoexp dataset",
    "profiles": "a profile table",
    "stresses": "a stress table",
    "tracks": "floe tracks",
    "forcing": "a forcing table",
    "drift": "drift in the plane",
}


def describe(data: Data) -> str:
    """Columns, cases, notes, and whether a law can be learned."""
    title = f"The file holds {_KINDS.get(data.kind, data.kind)}"
    if "rows" in data.measures:
        rows, dropped = data.measures["rows"], data.measures["dropped_rows"]
        title += f": {rows:,.0f} rows, of which {dropped:,.0f} were dropped"
    parts = [f"{title}."]
    if data.columns:
        parts.append(aligned([("column", "read as", "unit", "range"), *_column_rows(data)]))
    if data.observations.count:
        parts.append(aligned(data.observations.listing()))
    if data.notes:
        parts.append(bullets(data.notes))
    if data.obstacles:
        parts.append(f"No law can be learned from it:\n{bullets(data.obstacles)}")
    else:
        parts.append(data.observations.purpose())
    return "\n\n".join(parts)


def bullets(texts: Sequence[str]) -> str:
    lines = [
        textwrap.fill(_printable(text), 100, initial_indent="- ", subsequent_indent="  ")
        for text in texts[:MOST_LISTED]
    ]
    return "\n".join(
        lines + [f"- and {len(texts) - MOST_LISTED} more"] * (len(texts) > MOST_LISTED)
    )


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def aligned(rows: Sequence[Sequence[str]]) -> str:
    shown = [[_printable(cell) for cell in row] for row in rows[: MOST_LISTED + 1]]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in shown]
    return "\n".join(lines + [f"and {len(rows) - len(shown)} more"] * (len(rows) > len(shown)))


def _column_rows(data: Data) -> list[tuple[str, ...]]:
    return [
        (c.heading, role, c.unit.label + " (assumed)" * (not c.stated), _column_range(c))
        for role, c in data.columns.items()
    ]


def _column_range(column: Column) -> str:
    if not column.unit.si:
        return f"{column.span[1] + 1:,.0f} different"
    if column.unit.label.endswith("dates") and column.span[1] > 1e8:
        dates = (datetime.datetime.fromtimestamp(x, datetime.UTC) for x in column.span)
        return " to ".join(f"{date:%Y-%m-%d %H:%M}" for date in dates)
    return span_of(np.array(column.span) / column.unit.factor)
