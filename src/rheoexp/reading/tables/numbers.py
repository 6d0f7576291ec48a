"""Numbers from text, with either decimal mark. Python sees only the cells that are unusual."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rheoexp.errors import InputError

MISSING = frozenset(
    {"", "-", "--", "nan", "-nan", "na", "n/a", "#n/a", "n.a.", "n.d.", "null", "none", "missing"}
    | {"invalid", "invalid point", "invalide", "ungültig", "#nv", "#div/0!"}
)
SINGLE_PRECISION = 2.0**-23  # the relative step between 32-bit numbers
_FILLER = re.compile(r"[-–—*#?._/\s]*")  # as in Fortran's ****** for a number that does not fit
_PLAIN = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
_DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_EITHER_WAY = r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}"  # 1.234 and 1,234
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?")


class CellError(Exception):
    """The cell at `index` of a column cannot be read."""

    def __init__(self, index: int, reason: str, undecided: bool = False) -> None:
        super().__init__(reason)
        self.index, self.undecided = index, undecided


class Undecided(InputError):
    """Cells can be read in two ways, which other rows may yet settle."""


def is_gap(text: str) -> bool:
    return text.strip().casefold() in MISSING or bool(_FILLER.fullmatch(text))


def is_flag(values: np.ndarray, flags: float | Sequence[float] | None) -> np.ndarray:
    """Where a value is one of the numbers that mark a gap, which single precision may round."""
    found = np.zeros(values.shape, bool)
    for flag in () if flags is None else np.atleast_1d(flags):
        found |= np.abs(values - flag) <= SINGLE_PRECISION * abs(flag)
    return found


def _tidy(text: str) -> str:
    """ASCII digits, the sign in front, and `e` for Fortran's `d`."""
    if _DECIMAL.fullmatch(text):
        return text
    text = unicodedata.normalize("NFKC", text).strip().casefold()
    text = re.sub(r"[−–—]", "-", text)
    if match := re.fullmatch(r"\(([\d.,].*)\)|([\d.,].*)-", text):
        text = f"-{match[1] or match[2]}"
    return re.sub(r"(?<=[\d.])d(?=[-+]?\d+$)", "e", text)


def _read(text: str) -> tuple[float, str | None] | None:
    """The value of a tidy cell that can be read in one way only, and the mark that it shows."""
    mark: str | None
    if match := _GROUPED.fullmatch(text):
        mark = match[3] or {".": ",", ",": "."}.get(match[2])
        return float(f"{match[1].replace(match[2], '')}.{match[4] or 0}"), mark
    if re.fullmatch(_PLAIN, text.replace(",", ".")):
        mark = next((mark for mark in ".," if mark in text), None)
        return float(text.replace(",", ".")), mark
    return None


def is_number(text: str) -> bool:
    return _read(_tidy(text).removesuffix("%").strip()) is not None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marked = {cell for cell in cells if "." in cell or "," in cell or not cell.isascii()}
    if all(map(_DECIMAL.fullmatch, marked)):  # the usual case, in which one cell can settle it
        return {"."} if any(not re.fullmatch(_EITHER_WAY, cell) for cell in marked) else set()
    tidy = map(_tidy, marked)
    readings = (_read(cell) for cell in tidy if not re.fullmatch(_EITHER_WAY, cell))
    return {reading[1] for reading in readings if reading and reading[1]}


def parse_number(text: str, decimal: str | None) -> float:
    """One cell. With no `decimal` mark known, one that reads both ways is a `ValueError`."""
    tidy = _tidy(text)
    if is_gap(text) or tidy in MISSING:
        return math.nan
    if re.fullmatch(_EITHER_WAY, tidy):
        if decimal is None:
            raise ValueError("reads two ways: set data.decimal=point or data.decimal=comma")
        return float(tidy.replace(",", ".") if decimal in tidy else re.sub("[.,]", "", tidy))
    if (reading := _read(tidy)) is None:
        raise ValueError("is not a number: correct it, or empty the cell")
    return reading[0]


def parse_numbers(cells: pa.ChunkedArray, decimal: str | None) -> np.ndarray:
    """A column of trimmed text as floats, with NaN where a value is missing."""
    values, start = np.empty(len(cells)), 0
    for chunk in cells.chunks:
        try:
            values[start : start + len(chunk)] = _parse_chunk(chunk, decimal)
        except CellError as error:
            raise CellError(start + error.index, str(error), error.undecided) from None
        start += len(chunk)
    if (infinite := np.isinf(values)).any():
        raise CellError(int(infinite.argmax()), "is not finite: correct it, or empty the cell")
    return values


def _parse_chunk(cells: pa.Array, decimal: str | None) -> np.ndarray:
    text = pc.replace_substring(cells, ",", ".") if decimal == "," else cells
    if decimal == "." or (decimal == "," and not pc.any(pc.match_substring(cells, ".")).as_py()):
        try:
            return _cast(text, pc.not_equal(text, ""))
        except pa.ArrowInvalid:
            pass
    plain = pc.and_not(
        pc.match_substring_regex(text, f"^{_PLAIN}$"),
        pc.match_substring_regex(cells, f"^{_EITHER_WAY}$"),
    )
    values = _cast(text, plain).copy()
    unusual = np.flatnonzero(~plain.to_numpy(zero_copy_only=False))
    coded = cells.take(unusual).dictionary_encode()
    codes, parsed = coded.indices.to_numpy(), []
    for code, cell in enumerate(coded.dictionary.to_pylist()):
        try:
            parsed.append(parse_number(cell, decimal))
        except ValueError as error:
            undecided = bool(re.fullmatch(_EITHER_WAY, _tidy(cell)))
            raise CellError(int(unusual[np.argmax(codes == code)]), str(error), undecided) from None
    values[unusual] = np.array(parsed)[codes]
    return values


def _cast(cells: pa.Array, where: pa.Array) -> np.ndarray:
    return pc.cast(pc.if_else(where, cells, None), pa.float64()).to_numpy(zero_copy_only=False)
