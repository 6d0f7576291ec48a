"""From a sheet's cells to numbers in SI units."""

import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rheoexp.data.contents import Column
from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables import dates, numbers
from rheoexp.reading.tables.names import ROLES
from rheoexp.reading.tables.sheet import Sheet
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tables.units import Unit, default_unit, parse_unit, squeeze

SAMPLED_ROWS = 500  # spread over a column, to find its decimal mark


def to_table(sheet: Sheet, settings: ReadOptions) -> Table:
    """The sheet's cells are used up, so that a large file is not held twice."""
    if not len(sheet.rows):
        raise InputError("it has a header and no rows of data")
    origin = np.zeros(len(sheet.rows), np.int16)
    table = Table(sheet.kind, {}, {}, {}, sheet.rows, [sheet.name], origin, sheet.notes)
    decimals = _decimal_marks(sheet, settings)
    for role, heading in sheet.headings.items():
        cells = sheet.cells.pop(role)
        try:
            if ROLES[role][0] == "label":
                values, table.labels[role] = _labels(cells)
                unit, stated = Unit("", 1.0, ""), True
            else:
                values, unit, stated = _quantity(role, cells, sheet, decimals[role], settings)
        except numbers.CellError as error:
            place = f"row {sheet.rows[error.index]}" + f" of sheet {sheet.name!r}" * bool(
                sheet.name
            )
            cell = str(cells[error.index])[:40]
            raise InputError(f"{place}, column {heading.text!r}: {cell!r} {error}") from None
        if np.isnan(values).all():
            table.notes.append(f"Column {heading.text!r} is empty, so it counts as absent.")
            continue
        span = (float(np.nanmin(values)), float(np.nanmax(values)))
        table.columns[role] = Column(heading.text, heading.name, unit, stated, span)
        table.values[role] = values
    if sheet.unused:
        table.notes.append(f"Columns not used: {', '.join(sheet.unused[:40])} (data.columns).")
    return table


def _decimal_marks(sheet: Sheet, settings: ReadOptions) -> dict[str, str | None]:
    """Each column's mark: as set, as its own cells show, or else as the other columns' do."""
    if settings.decimal is not None:
        return dict.fromkeys(sheet.cells, {"point": ".", "comma": ","}[settings.decimal])
    sample = np.unique(np.linspace(0, len(sheet.rows) - 1, SAMPLED_ROWS).astype(int))
    cells = {
        role: [column[index].as_py() for index in sample]
        for role, column in sheet.cells.items()
        if ROLES[role][0] != "label" and not isinstance(column, np.ndarray)
    }
    shown = {role: numbers.decimal_marks(texts) for role, texts in cells.items()}
    overall = set().union(*shown.values())
    if not overall and sheet.usual_decimal and "," not in "".join(map("".join, cells.values())):
        overall = {sheet.usual_decimal}
    marks = {role: shown.get(role) or overall for role in sheet.cells}
    return {role: min(found) if len(found) == 1 else None for role, found in marks.items()}


def _labels(cells: pa.ChunkedArray | np.ndarray) -> tuple[np.ndarray, list[str]]:
    if isinstance(cells, np.ndarray):
        cells = pa.chunked_array([pa.array(cells)])
    coded = cells.dictionary_encode().combine_chunks()
    texts = [unicodedata.normalize("NFC", str(text)) for text in coded.dictionary.to_pylist()]
    # Spreadsheets add a point to whole numbers, and an apostrophe to what looks like a formula.
    texts = [re.sub(r"^(\d+)\.0$|^'(?=[-=+@])", r"\1", text) for text in texts]
    labels = sorted(set(texts) - {"", "nan", "NaN"})
    index = {label: float(code) for code, label in enumerate(labels)}
    return np.array([index.get(text, np.nan) for text in texts])[coded.indices.to_numpy()], labels


def _quantity(
    role: str,
    cells: pa.ChunkedArray | np.ndarray,
    sheet: Sheet,
    decimal: str | None,
    settings: ReadOptions,
) -> tuple[np.ndarray, Unit, bool]:
    """Values in SI, the unit that they were in, and whether anything stated it."""
    quantity, heading = ROLES[role][0], sheet.headings[role]
    spelled = settings.units.get(role, heading.unit)
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "mM":
        if quantity != "time":
            raise numbers.CellError(0, f"is a time, and no {quantity}: check data.columns")
        dated = cells.dtype.kind == "M"
        seconds = (cells - np.datetime64(0, "s") if dated else cells) / np.timedelta64(1, "s")
        return seconds, Unit("dates" if dated else "s", 1.0, "s"), True
    if isinstance(cells, np.ndarray):
        values = cells.astype(float)
        if (infinite := np.isinf(values)).any():
            raise numbers.CellError(int(infinite.argmax()), "is not finite: correct it")
    elif quantity == "time" and _holds_dates(cells):
        return dates.parse_dates(cells, settings.day_first), Unit("dates", 1.0, "s"), True
    else:
        if quantity == "fraction" and pc.any(signed := pc.ends_with(cells, "%")).as_py():
            if (bare := pc.and_not(pc.not_equal(cells, ""), signed).to_numpy()).any():
                raise numbers.CellError(int(bare.argmax()), "lacks the % that other rows have")
            cells, spelled = pc.utf8_rtrim(cells, "% \xa0"), "%"
        values = numbers.parse_numbers(cells, decimal)
    if settings.missing is not None:
        values[values == settings.missing] = np.nan
    if spelled is None or not (squeeze(str(spelled)) or quantity == "angle"):
        if quantity == "time":
            values, label = dates.bare_times(values, heading.name, heading.text)
            return values, Unit(label, 1.0, "s"), label != "s"
        return values, default_unit(quantity), quantity in ("angle", "fraction")
    if (unit := parse_unit(str(spelled), quantity)) is None:
        raise InputError(
            f"column {heading.text!r} is in {spelled!r}, which is not a known unit of {quantity}: "
            f"say what it is, as in data.units.{role}={default_unit(quantity).si.replace('²', '2')}"
        )
    in_header = role not in settings.units and spelled is heading.unit
    if unit.factor == 0.01 and quantity == "fraction" and in_header and not (values > 1).any():
        raise InputError(  # as when a spreadsheet shows 0.85 as 85%
            f"column {heading.text!r} is in per cent, but never above 1: set "
            f"data.units.{role}=fraction or data.units.{role}=percent"
        )
    values *= unit.factor
    return values, unit, True


def _holds_dates(cells: pa.ChunkedArray) -> bool:
    start = cells.slice(0, 1000).to_pylist()
    given = [cell for cell in start if cell.casefold() not in numbers.MISSING][:20]
    dated = [not numbers.is_number(cell) for cell in given]
    return 2 * sum(dated) > len(dated)
