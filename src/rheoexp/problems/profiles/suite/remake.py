"""Runs the floe simulations of a test, and keeps what scores and figures need."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.store import describe_variables, read_dataset, write_dataset
from rheoexp.errors import InputError
from rheoexp.floes.case import Case
from rheoexp.floes.cases import run_cases
from rheoexp.floes.field import FloeField
from rheoexp.floes.parameters import Progress
from rheoexp.floes.summary import summarise
from rheoexp.problems.profiles.suite.cases import reference_cases

PICTURED = 2  # runs of `seeds` whose floes are kept


def make_reference(
    test: str,
    base: Case,
    cache: Path,
    workers: int | None = None,
    progress: Progress | None = None,
) -> xr.Dataset:
    """The dataset that `load_reference` reads. Only the unsteady test keeps its time series."""
    cases = reference_cases(test, base)
    pictured = cases[:PICTURED] if test == "seeds" else []

    def part(first: int, count: int) -> Progress:
        """Cached cases count as done at once, so the fraction is kept from going back."""
        least, most = first / len(cases), (first + count) / len(cases)
        return lambda done: progress(max(least, most * done)) if progress else None

    outlines = [_outlines(case, cache, part(k, 1)) for k, case in enumerate(pictured)]
    dataset = run_cases(cases, cache, workers, part(len(pictured), len(cases) - len(pictured)))
    if test != "unsteady":
        dataset = dataset.drop_dims("time")
    if outlines:
        dataset["outline_count"] = xr.concat([o.outline_count for o in outlines], "picture")
        dataset["outline_corner"] = xr.concat([o.outline_corner for o in outlines], "corner")
    return dataset.assign_attrs(test=test)


def _outlines(case: Case, cache: Path, progress: Progress) -> xr.Dataset:
    """A case's first and last floes. Its averages are cached too, so that it runs only once."""
    path = cache / f"{case.key}.outlines.nc"
    try:
        return read_dataset(path)
    except InputError:
        recording = case.dem.record(case, None, progress)
    write_dataset(summarise(case, recording), cache / f"{case.key}.nc")
    dataset = outline_dataset([recording.start, recording.end])
    write_dataset(dataset, path)
    return dataset


def outline_dataset(fields: Sequence[FloeField]) -> xr.Dataset:
    """Floes for pictures: moved into the square, and rounded to about 1e-5 of its side."""
    corners = []
    for field in fields:
        shifts = field.centroids - field.centroids % field.length
        unit = 2.0 ** np.floor(np.log2(field.length / 2**15))
        moved = field.vertices - np.repeat(shifts, field.counts, axis=0)
        corners.append((np.rint(moved / unit) * unit).astype(np.float32))
    counts = np.array([field.counts for field in fields], np.int16)
    variables = {
        "outline_count": (("picture", "floe"), counts, {"long_name": "corners of each floe"}),
        "outline_corner": (("corner", "axis"), np.concatenate(corners), {"units": "m"}),
    }
    return describe_variables(xr.Dataset(variables))
