"""A law as a NetCDF look-up table, on a grid that is refined until it meets a tolerance."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.files import atomic
from rheoexp.rheology.export.shear.subject import OUTPUTS, Subject

FORMAT_VERSION = 1
MOST_POINTS = 4_000_000
# Shares of the tolerance: for rounding the values, and for the gap half way between nodes.
ROUNDING_SHARE, MIDWAY_SHARE = 1 / 8, 0.82
_CF_UNITS = {"N s/m": "N s m-1", "N/m": "N m-1"}


def _grid(subject: Subject, rates: int, levels: int) -> tuple[np.ndarray, np.ndarray]:
    concentration = np.unique(np.linspace(*subject.law.concentration_range, levels))
    return np.geomspace(*subject.sampled_rates, rates), concentration


def _values(subject: Subject, rates: int, levels: int) -> np.ndarray:
    """As [output, concentration, rate]."""
    rate, concentration = _grid(subject, rates, levels)
    return np.stack([subject.evaluate(rate, level) for level in concentration], axis=1)


def _with_midpoints(values: np.ndarray) -> np.ndarray:
    """What bilinear interpolation gives on the grid of half the spacing."""
    for _ in range(2):
        finer = np.repeat(values, 2, axis=0)
        values = ((finer[:-1] + finer[1:]) / 2).T
    return values


def _first_guess(subject: Subject, gap: float) -> list[float]:
    """The cells along each axis, for chords that leave ln ψ by `gap`, which falls as 1/cells²."""
    cells = []
    for axis, counts in ((1, (1025, 17)), (0, (129, 257))):
        bend = np.abs(np.diff(np.log(_values(subject, *counts)[0]), 2, axis)).max(initial=0)
        cells.append(max(counts) * math.sqrt(bend / 8 / gap))
    return cells


def _nodes(subject: Subject, tolerance: float) -> np.ndarray:
    """The table's values. Each is moved off the law by half the gap that its chords would leave.

    Interpolation then errs to both sides of the law, and needs half as many nodes.
    """
    from scipy.ndimage import maximum_filter, minimum_filter

    cells, allowed = _first_guess(subject, 0.7 * tolerance), MIDWAY_SHARE * tolerance
    while True:
        rates, levels = max(math.ceil(cells[0]), 32) + 1, max(math.ceil(cells[1]), 2) + 1
        if rates * levels > MOST_POINTS:
            raise InputError("the table would be too large: raise export.table_tolerance")
        fine = _values(subject, 2 * rates - 1, 2 * levels - 1)
        gap = _with_midpoints(np.log(fine[0, ::2, ::2])) - np.log(fine[0])
        shift = (maximum_filter(gap, 3) + minimum_filter(gap, 3))[::2, ::2] / 2
        if (error := np.abs(gap - _with_midpoints(shift)).max()) <= allowed:
            return fine[:, ::2, ::2] * np.exp(-shift)
        cells = [(n - 1) * 1.02 * math.sqrt(error / allowed) for n in (rates, levels)]


def _rounded(values: np.ndarray, error: float) -> np.ndarray:
    """With no more bits than a relative `error` needs, so that the rest compress away."""
    mantissa, exponent = np.frexp(values)
    scale = 2.0 ** math.ceil(-math.log2(error))
    return np.ldexp(np.round(mantissa * scale) / scale, exponent)


def write_table(subject: Subject, path: Path, tolerance: float, compress: bool = True) -> None:
    values = _rounded(_nodes(subject, tolerance), ROUNDING_SHARE * tolerance)
    rate, concentration = _grid(subject, values.shape[2], values.shape[1])
    units = subject.law.units
    dims = ("concentration", subject.argument)
    variables = {}
    for output, array in zip(OUTPUTS, values, strict=True):
        unit = units["stress" if output == "stress" else "viscosity"]
        variables[output] = (dims, array, {"units": _CF_UNITS.get(unit, unit)})
    coordinates = {
        "concentration": ("concentration", concentration, {"units": "1"}),
        subject.argument: (subject.argument, rate, {"units": "s-1"}),
    }
    attributes = {
        "format": "rheoexp look-up table",
        "format_version": np.int32(FORMAT_VERSION),
        "comment": "\n".join(subject.heading()),
        "interpolation": (
            "Interpolate log(value) bilinearly in log(rate) and concentration, in which the nodes "
            "are evenly spaced. Viscosity and stress are then within relative_tolerance of the "
            "law, as they are at the nodes. Below the first rate, which is close to rest, keep its "
            "viscosity."
        ),
        "relative_tolerance": tolerance,
        **subject.bounds,
    }
    table = xr.Dataset(variables, coordinates, attributes)
    with atomic(path) as scratch:
        if compress:
            _write_deflated(table, scratch)
        else:
            plain = {name: {"_FillValue": None} for name in table.variables}
            table.to_netcdf(scratch, engine="scipy", encoding=plain)


def _write_deflated(table: xr.Dataset, path: Path) -> None:
    """NetCDF-4, with text as characters: the Fortran library reads no NetCDF-4 strings."""
    import h5netcdf

    def as_characters(attributes: dict[Any, Any]) -> dict[str, Any]:
        return {k: np.bytes_(x) if isinstance(x, str) else x for k, x in attributes.items()}

    with h5netcdf.File(path, "w") as file:
        file.dimensions = dict(table.sizes)
        file.attrs.update(as_characters(table.attrs))
        for name, array in table.variables.items():
            packing = {"compression": "gzip", "shuffle": True, "chunks": array.shape}
            variable = file.create_variable(name, array.dims, data=array.values, **packing)
            variable.attrs.update(as_characters(array.attrs))


def look_up(path: Path, rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
    """The table's values at points inside it, by the interpolation that it prescribes."""
    with path.open("rb") as stream:
        table = xr.load_dataset(path, engine="scipy" if stream.read(3) == b"CDF" else "h5netcdf")
    argument = table.viscosity.dims[1]
    logs = xr.apply_ufunc(np.log, table.clip(min=1e-300))
    logs = logs.assign_coords({argument: np.log(table[argument].values)})
    at = {argument: xr.DataArray(np.log(np.abs(rate)))}
    if table.sizes["concentration"] > 1:
        at["concentration"] = xr.DataArray(concentration)
    values = np.exp([logs[output].interp(at).values.reshape(rate.shape) for output in OUTPUTS])
    values[1] *= np.sign(rate)
    return np.asarray(values)
