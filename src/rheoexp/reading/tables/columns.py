"""From a sheet's cells to numbers in SI units."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rheoexp.data.contents import Column
from rheoexp.data.stress_table import Unit
from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables import dates, numbers
from rheoexp.reading.tables.names import ROLES
from rheoexp.reading.tables.pieces import Pieces
from rheoexp.reading.tables.sheet import Sheet
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tables.units import default_unit, epoch_of, squeeze, stated_unit

SAMPLED_ROWS = 500  # spread over a piece of a column, to find its decimal mark and order of dates


@dataclass
class _Evidence:
    """What the pieces of a sheet have shown so far, so that all are read by one rule."""

    marks: dict[str, set[str]] = field(default_factory=dict)
    commas: bool = False
    day_first: bool | None = None
    spans: dict[str, tuple[float, float]] = field(default_factory=dict)

    def learn(self, sheet: Sheet) -> None:
        sample = np.unique(np.linspace(0, len(sheet.rows) - 1, SAMPLED_ROWS).astype(int))
        for role, column in sheet.cells.items():
            known = ROLES[role][0] == "label" or self.marks.get(role)
            if not known and not isinstance(column, np.ndarray):
                texts = column.take(sample).to_pylist()
                self.marks[role] = numbers.decimal_marks(texts)
                self.commas |= "," in "".join(texts)
                if ROLES[role][0] == "time" and self.day_first is None:
                    self.day_first = dates.day_is_first(texts)

    def decimal(self, role: str, sheet: Sheet, settings: ReadOptions) -> str | None:
        """A column's mark: as set, as its own cells show, or else as the other columns' do."""
        if settings.decimal is not None:
            return {"point": ".", "comma": ","}[settings.decimal]
        marks = self.marks.get(role) or set().union(*self.marks.values())
        if not marks and not self.commas:
            return sheet.usual_decimal
        return min(marks) if len(marks) == 1 else None

    def span(self, role: str, values: np.ndarray) -> tuple[float, float]:
        low, high = self.spans.get(role, (np.nan, np.nan))
        self.spans[role] = np.fmin.reduce(values, initial=low), np.fmax.reduce(values, initial=high)
        return self.spans[role]


def to_table(sheet: Sheet, settings: ReadOptions) -> Table:
    """A sheet with all that follows it, as one table."""
    pieces = Pieces()
    for piece in to_pieces(sheet, settings, pieces):
        pieces.add(piece)
    pieces.finish()
    return pieces.whole()


def to_pieces(first: Sheet, settings: ReadOptions, pieces: Pieces) -> Iterator[Table]:
    """A piece that could be read in two ways waits for what the later ones show."""
    evidence, waiting = _Evidence(), []
    for sheet in itertools.chain([first], first.rest):
        pieces.head.note(*sheet.notes)
        if len(sheet.rows):
            evidence.learn(sheet)
            try:
                yield _piece(sheet, settings, pieces, evidence)
            except numbers.Undecided:
                waiting.append(sheet)
    for sheet in waiting:
        yield _piece(sheet, settings, pieces, evidence)


def _piece(sheet: Sheet, settings: ReadOptions, pieces: Pieces, evidence: _Evidence) -> Table:
    head = pieces.head
    head.sheets += [sheet.name] * (sheet.name not in head.sheets)
    origin = np.full(len(sheet.rows), head.sheets.index(sheet.name), np.int32)
    table = replace(
        head, kind=sheet.kind, columns={}, values={}, rows=sheet.rows, sheet_of_row=origin
    )
    for role, heading in sheet.headings.items():
        cells = sheet.cells[role]
        try:
            if ROLES[role][0] == "label":
                values, unit, stated = pieces.labels[role].codes(cells), Unit("", 1.0, ""), True
            else:
                values, unit, stated = _quantity(role, sheet, evidence, settings)
        except numbers.CellError as error:
            if ROLES[role][0] == "count" and "time" in sheet.cells:
                continue  # such as a month's name, beside a whole date
            place, cell = table.place(error.index), str(cells[error.index])[:40]
            fault = numbers.Undecided if error.undecided else InputError
            raise fault(f"{place}, column {heading.text!r}: {cell!r} {error}") from None
        span = (float(np.fmin.reduce(values)), float(np.fmax.reduce(values)))
        if np.isnan(span[0]):
            pieces.empty[role] = heading.text
        else:
            table.columns[role] = Column(heading.text, heading.name, unit, stated, span)
            table.values[role] = values
    labels = sheet.labels
    if sheet.kind == "tracks" and "id" not in table:
        labels = {"id": "track"} | labels
        whose = "each file, sheet or block is" if "id" in sheet.labels else "all rows are"
        head.note(f"With no column of ids, {whose} one track (data.columns.id).")
    for role, label in labels.items():
        if role not in table:
            table.values[role] = np.full(len(table), pieces.labels[role].code(label), float)
    if sheet.unused:
        head.note(f"Columns not used: {', '.join(sheet.unused[:40])} (data.columns).")
    head.obstacles += [text for text in sheet.obstacles if text not in head.obstacles]
    return table


def _quantity(
    role: str, sheet: Sheet, evidence: _Evidence, settings: ReadOptions
) -> tuple[np.ndarray, Unit, bool]:
    """Values in SI, the unit that they were in, and whether anything stated it."""
    quantity, heading, cells = ROLES[role][0], sheet.headings[role], sheet.cells[role]
    spelled = settings.units.get(role, heading.unit)
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "mM":
        if quantity != "time":
            raise numbers.CellError(0, f"is a time, and no {quantity}: check data.columns")
        return (
            dates.seconds_of(cells),
            Unit("dates" if cells.dtype.kind == "M" else "s", 1, "s"),
            True,
        )
    if isinstance(cells, np.ndarray):
        values = cells.astype(float)
        if (infinite := np.isinf(values)).any():
            raise numbers.CellError(int(infinite.argmax()), "is not finite: correct it")
    elif quantity == "time" and _holds_dates(cells):
        day_first = evidence.day_first if settings.day_first is None else settings.day_first
        return dates.parse_dates(cells, day_first), Unit("dates", 1.0, "s"), True
    else:
        if quantity == "fraction" and pc.any(signed := pc.ends_with(cells, "%")).as_py():
            if (bare := pc.and_not(pc.not_equal(cells, ""), signed).to_numpy()).any():
                raise numbers.CellError(int(bare.argmax()), "lacks the % that other rows have")
            cells, spelled = pc.utf8_rtrim(cells, "% \xa0"), "%"
        values = numbers.parse_numbers(cells, evidence.decimal(role, sheet, settings))
    if settings.missing is not None:
        values[numbers.is_flag(values, settings.missing)] = np.nan
    if quantity == "count":
        return values, Unit("1", 1.0, "1"), True
    if spelled is None or not (squeeze(str(spelled)) or quantity == "angle"):
        if quantity == "time":
            span = evidence.span(role, values)
            values, label = dates.bare_times(values, heading.name, heading.text, span)
            return values, Unit(label, 1.0, "s"), label != "s"
        return values, default_unit(quantity), quantity in ("angle", "fraction")
    in_header = role not in settings.units and spelled is heading.unit
    if (unit := stated_unit(str(spelled), quantity, sheet.udunits and in_header)) is None:
        if np.isnan(values).all():
            return values, default_unit(quantity), False
        raise InputError(
            f"column {heading.text!r} is in {spelled!r}, which is not a known unit of {quantity}: "
            f"say what it is, as in data.units.{role}={default_unit(quantity).si.replace('²', '2')}"
        )
    in_percent = unit.factor == 0.01 and quantity == "fraction"
    if in_percent and in_header and evidence.span(role, values)[1] <= 1:
        raise numbers.Undecided(  # as when a spreadsheet shows 0.85 as 85%
            f"column {heading.text!r} is in per cent, but never above 1: set "
            f"data.units.{role}=fraction or data.units.{role}=percent"
        )
    values *= unit.factor
    if quantity == "time" and sheet.among_files:  # each may count from a date of its own
        values += epoch_of(unit.label, sheet.calendar)
    return values, unit, True


def _holds_dates(cells: pa.ChunkedArray) -> bool:
    start = cells.slice(0, 1000).to_pylist()
    given = list(itertools.islice((cell for cell in start if not numbers.is_gap(cell)), 20))
    dated = [not numbers.is_number(cell) for cell in given]
    return 2 * sum(dated) > len(dated)
