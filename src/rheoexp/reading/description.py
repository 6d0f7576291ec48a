"""What was understood of a file, in words and tables."""

import datetime
import textwrap
from collections.abc import Sequence

import numpy as np

from rheoexp.data.contents import Column, Data, StressTable
from rheoexp.data.profiles import Profile

MOST_LISTED = 30
_KINDS = {
    "dataset": "a rheoexp dataset",
    "profiles": "a profile table",
    "stresses": "a stress table",
    "tracks": "floe tracks",
    "forcing": "a forcing table",
}


def describe(data: Data) -> str:
    """Columns, cases, notes, and whether a law can be learned."""
    title = f"The file holds {_KINDS[data.kind]}"
    if "rows" in data.measures:
        rows, dropped = data.measures["rows"], data.measures["dropped_rows"]
        title += f": {rows:,.0f} rows, of which {dropped:,.0f} were dropped"
    parts = [f"{title}."]
    if data.columns:
        parts.append(_table([("column", "read as", "unit", "range"), *_column_rows(data)]))
    if data.profiles:
        header = (
            "case",
            "A",
            "points",
            "y (km)",
            "u (m/s)",
            "current (m/s)",
            "wind (m/s)",
            "stress",
        )
        parts.append(_table([header, *map(_profile_row, data.profiles)]))
    elif data.histories:
        runs = [
            (
                h.name,
                f"{h.start.mean():.3g}",
                f"{h.time[-1] / 3600:.3g}",
                f"{len(h.time)}",
                f"{len(h.y)}",
            )
            for h in data.histories
        ]
        parts.append(_table([("case", "first A", "hours", "times", "points"), *runs]))
    elif data.stress_table is not None:
        parts.append(_table(_curve_rows(data.stress_table)))
    if data.notes:
        parts.append(bullets(data.notes))
    if data.obstacles:
        parts.append(f"No law can be learned from it:\n{bullets(data.obstacles)}")
    elif data.histories:
        parts.append("Training fits a compressible law to its flows through time.")
    elif data.stress_table is not None:
        parts.append("Training fits its stresses, beside the classical laws.")
    else:
        stressed = any(np.isfinite(p.stress).any() for p in data.profiles)
        parts.append(f"Training fits its velocities{' and stresses' * stressed}.")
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


def _table(rows: Sequence[Sequence[str]]) -> str:
    shown = [[_printable(cell) for cell in row] for row in rows[: MOST_LISTED + 1]]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in shown]
    return "\n".join(lines + [f"and {len(rows) - len(shown)} more"] * (len(rows) > len(shown)))


def _span(values: np.ndarray) -> str:
    if not len(values):
        return "none"
    low, high = (f"{x + 0.0:.4g}" for x in (values.min(), values.max()))
    return low if low == high else f"{low} to {high}"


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
    return _span(np.array(column.span) / column.unit.factor)


def _profile_row(p: Profile) -> tuple[str, ...]:
    level = "unknown" if np.isnan(p.concentration) else f"{p.concentration:g}"
    spans = map(_span, (p.forcing_y / 1e3, p.u, p.ocean_u, p.wind_u))
    return p.name, level, str(len(p.y)), *spans, "yes" if np.isfinite(p.stress).any() else "no"


def _curve_rows(table: StressTable) -> list[tuple[str, ...]]:
    rate, stress = table.units["rate"], table.units["stress"]
    rows = [("curve", "points", f"{table.rate_name} ({rate.label})", f"stress ({stress.label})")]
    for name, points in table.curves().items():
        spans = (
            _span(table.file_rate(table.rate[points])),
            _span(table.stress[points] / stress.factor),
        )
        rows.append((name, str(len(points)), *spans))
    return list(rows)
