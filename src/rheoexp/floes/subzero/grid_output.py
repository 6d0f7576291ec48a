"""The NetCDF file of Subzero's `GridOutputWriter`: means over the ice in each cell."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.floes.averaging import FIELDS, Recording
from rheoexp.floes.case import Case
from rheoexp.floes.field import FloeField
from rheoexp.floes.subzero.output import ImportSettings, Output, check_samples

# Only the branch gd/rheology writes drag.
NAMES = {name: f"{name}_grid" for name in FIELDS} | {"drag_x": "fxo_grid", "drag_y": "fyo_grid"}
UNITS = {"N/m^2": "Pa", "N/m": "N/m"}
UNWRITTEN = 1e30  # NetCDF's default fill value is larger


def read_grid_output(path: Path, case: Case, settings: ImportSettings) -> Output:
    """The file's own cells, joined along x under a parallel forcing.

    Subzero leaves `time` empty, so records are taken to be `dem.sample_interval` apart.
    """
    try:
        grid = xr.load_dataset(path, engine="h5netcdf", decode_times=False, decode_timedelta=False)
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        raise InputError(f"{path} is damaged or is not NetCDF-4: copy or write it again") from error
    try:
        return _interpret(grid, case, settings)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _interpret(grid: xr.Dataset, case: Case, settings: ImportSettings) -> Output:
    fields = {
        name: array.transpose("time", "y", "x").values.astype(float)
        for name, array in grid.items()
        if set(array.dims) == {"time", "x", "y"}
    }
    if "u_grid" not in fields or not {"si_frac_grid", "area_grid"} & set(fields):
        raise InputError(
            "give the file of a GridOutputWriter whose outputs include :u_grid and :si_frac_grid"
        )
    length = _side(grid)
    written = np.all([(np.abs(x) < UNWRITTEN).all(axis=(1, 2)) for x in fields.values()], axis=0)
    check_samples(written.sum())
    fields = {name: values[written] for name, values in fields.items()}
    _, rows, columns = fields["u_grid"].shape
    if "si_frac_grid" not in fields:
        fields["si_frac_grid"] = fields["area_grid"] * rows * columns / length**2
    ice = fields["si_frac_grid"]
    if not ice[0].mean() > 0:
        raise InputError("it holds no ice")
    height = fields.get("height_grid", np.full_like(ice, case.material.thickness))

    # Subzero symmetrises stress, so either shear component will do.
    unit = None
    if shear := sorted({"stress_xy_grid", "stress_yx_grid"} & set(fields)):
        fields["stress_xy_grid"] = fields["stress_yx_grid"] = fields[shear[0]]
        unit = settings.stress_unit or UNITS.get(str(grid[shear[0]].attrs.get("units")))
        if unit is None:
            raise InputError("its stress has no known unit: set subzero.stress_unit to Pa or N/m")
    means = {name: fields.get(NAMES[name], np.nan) for name in FIELDS} | {"ice": 1.0}
    if unit == "Pa":
        means |= {name: height * means[name] for name in FIELDS if name.startswith("stress")}
    sums = np.stack([ice * means[name] for name in FIELDS], axis=-1)
    if case.forcing.parallel:
        sums = sums.mean(axis=2, keepdims=True)

    # A grid says nothing of floes but their total area, for which one square stands.
    square = length * np.sqrt(ice[0].mean()) * np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    cover = FloeField((square,), length)
    time = case.dem.sample_interval * np.flatnonzero(written).astype(float)
    dem = replace(case.dem, length=length, strips=rows, columns=sums.shape[2])
    material = replace(case.material, thickness=float(np.average(height[-1], weights=ice[-1])))
    recording = Recording(time, sums, cover, cover, {})
    return Output(replace(case, dem=dem, material=material), recording, unit, False)


def _side(grid: xr.Dataset) -> float:
    """The domain's extent across the flow, from the centres of the cells."""
    if "y" not in grid.coords or grid.sizes["y"] < 3:
        raise InputError("a profile needs 3 or more cells along y: write a finer grid")
    sides = [
        float(np.ptp(c.values)) * c.size / (c.size - 1) for c in (grid.y, grid.x) if c.size > 1
    ]
    if not np.isclose(sides[0], sides[-1], rtol=1e-4):
        raise InputError(f"its domain is {sides[1]:g} m by {sides[0]:g} m, and must be square")
    return sides[0]
