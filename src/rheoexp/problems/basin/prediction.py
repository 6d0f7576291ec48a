"""The flow in the plane that a compressible law gives under a user's forcing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from rheoexp.continuum.compressible.basin_flow import BasinFlow
from rheoexp.data.basin import Basin
from rheoexp.figures.basin import basin_movie
from rheoexp.files import atomic
from rheoexp.problems.kind import Request
from rheoexp.reading.basin_file import read_basin
from rheoexp.result import Result
from rheoexp.rheology.compressible.law import CompressibleLaw


def predict_flow(
    law: CompressibleLaw, request: Request, progress: Callable[[float], None]
) -> BasinFlow:
    request.solver.require_default()
    settings, basin = request.settings, request.forcing.path
    notes: list[str] = []
    if not isinstance(basin, Basin):
        basin, notes = read_basin(request.forcing, request.material)
        basin = replace(basin, time=settings.saved_times(basin.time))
    flow = settings.plane.solve(law, basin, settings.time_step, settings.start == "rest", progress)
    law.warn_of_share_outside(flow.outside)
    return replace(flow, notes=tuple(notes))


def prediction_result(flow: BasinFlow, request: Request) -> Result:
    metrics = {
        "largest/speed": np.nanmax(np.hypot(flow["u"], flow["v"])),
        "largest/concentration": np.nanmax(flow["concentration"]),
        "iterations_per_step": flow.iterations.mean(),
        "unconverged_steps": (flow.errors > flow.tolerance).sum(),
        "share_outside_trained_range": flow.outside,
    }
    files = {"prediction.nc": partial(_write, flow)}
    if request.settings.plane.movie:
        files["prediction.mp4"] = partial(basin_movie, flow)
    remarks = [*flow.notes, "Wrote the flow to prediction.nc, in SI units."]
    return Result(metrics, list(metrics), remarks, figures={"prediction": flow.plot}, files=files)


def _write(flow: BasinFlow, path: Path) -> None:
    with atomic(path) as scratch:
        plain = {name: {"_FillValue": None} for name in ("time", "y", "x")}
        flow.to_dataset().to_netcdf(scratch, engine="h5netcdf", encoding=plain)
