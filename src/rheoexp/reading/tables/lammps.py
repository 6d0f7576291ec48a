"""LAMMPS's `fix ave/chunk`: comments, then for each time a line of counts and a row a chunk."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.sheet import Sheet, named_sheet


def chunk_names(lines: Sequence[str]) -> list[str] | None:
    """The columns' names, if these first lines are such a file's. Its titles may be any."""
    lines = [line for line in lines if line.strip()]
    comments = list(itertools.takewhile(lambda line: line.startswith("#"), lines))
    if len(comments) < 2 or len(lines) < len(comments) + 2:
        return None
    names = comments[-1].lstrip("# ").split()
    counts, row = (line.split() for line in lines[len(comments) : len(comments) + 2])
    counted = 2 <= len(counts) <= 3 and counts[0].isdigit() and counts[1].isdigit()
    ragged = len(counts) < len(row) or "number-of" in comments[-2].lower()
    return names if counted and ragged and len(row) == len(names) and row[0] == "1" else None


def read_chunks(path: Path, encoding: str, names: list[str], settings: ReadOptions) -> Sheet:
    """Each chunk's mean over the last `averaging_fraction` of the time, weighted by its atoms."""
    steps = np.array([step for step, _ in _blocks(path, encoding)])
    start = steps.max() - settings.averaging_fraction * np.ptp(steps)
    total, rows = None, []
    for step, lines in _blocks(path, encoding):
        if step >= start:
            block = _numbers(lines, len(names))
            weight = block[:, [names.index("Ncount")]] if "Ncount" in names else block[:, :1] ** 0
            sums = np.hstack([weight, weight * block])
            if total is not None and total.shape != sums.shape:
                raise InputError(
                    f"the number of chunks changes at row {lines[0][0] - 1}: write fixed ones, "
                    "with `nchunk once`, or set data.averaging_fraction to the last times"
                )
            total, rows = sums if total is None else total + sums, [number for number, _ in lines]
    assert total is not None
    filled = total[:, 0] > 0
    means = total[filled, 1:] / total[filled, :1]
    sheet = named_sheet(names, settings)
    for role, heading in sheet.headings.items():  # the brackets of c_flow[1] hold no unit
        sheet.headings[role] = heading._replace(unit=None)
    sheet.cells = {role: means[:, heading.position] for role, heading in sheet.headings.items()}
    sheet.rows = np.array(rows)[filled]
    if len(steps) > 1:
        sheet.notes.append(
            f"Averaged {(steps >= start).sum():,} of {len(steps):,} blocks, from time step "
            f"{steps[steps >= start].min()} on (data.averaging_fraction)."
        )
    if not filled.all():
        sheet.notes.append(f"Left out {(~filled).sum():,} chunks that hold no atoms.")
    return sheet


def _blocks(path: Path, encoding: str) -> Iterator[tuple[int, list[tuple[int, str]]]]:
    """Each time step, with its lines and their numbers."""
    with path.open(encoding=encoding) as stream:
        lines = (x for x in enumerate(stream, 1) if x[1].strip() and "#" not in x[1])
        for number, line in lines:
            counts = line.split()
            if not 2 <= len(counts) <= 3 or not (counts[0] + counts[1]).isdecimal():
                raise InputError(f"row {number} should give a time step and its number of chunks")
            block = list(itertools.islice(lines, int(counts[1])))
            if len(block) < int(counts[1]):
                raise InputError(
                    f"row {number} announces {counts[1]} chunks, and {len(block)} follow: the "
                    "file is cut short, so remove this last block"
                )
            if block:
                yield int(counts[0]), block


def _numbers(lines: list[tuple[int, str]], width: int) -> np.ndarray:
    block = np.empty((len(lines), width))
    for row, (number, line) in zip(block, lines, strict=True):
        try:
            row[:] = np.array(line.split(), float).reshape(width)
        except ValueError:
            raise InputError(f"row {number} is not {width} numbers: it may be cut short") from None
    return block
