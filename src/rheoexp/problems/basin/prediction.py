"""The flow in the plane that a compressible law gives under a user's forcing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from rheoexp.continuum.compressible.basin_flow import BasinFlow
from rheoexp.continuum.compressible.basin_output import Output
from rheoexp.data.basin import Basin
from rheoexp.figures.basin import basin_movie
from rheoexp.physics.floe_range import warn_of_other_floes
from rheoexp.problems.kind import Request
from rheoexp.reading.basin_file import read_basin
from rheoexp.result import Result
from rheoexp.rheology.compressible.law import CompressibleLaw

FILE_NAME = "prediction.nc"


def predict_flow(
    law: CompressibleLaw, request: Request, progress: Callable[[float], None]
) -> BasinFlow:
    request.solver.require_default()
    settings, basin = request.settings, request.forcing.path
    notes: list[str] = []
    if not isinstance(basin, Basin):
        basin, notes = read_basin(request.forcing, request.material)
        basin = replace(basin, time=settings.saved_times(basin.time))
    if basin.floe_size is not None:
        sizes = basin.floe_size[basin.sea & (np.asarray(basin.concentration) > 0)]
        warn_of_other_floes(law.origin, basin.material, floe_size=sizes)
    output = None
    if request.folder is not None:
        restarts = request.cache and request.cache / "plane"
        output = Output(request.folder / FILE_NAME, restarts, request.law_name)
    at_rest = settings.start == "rest"
    flow = settings.plane.solve(law, basin, settings.time_step, at_rest, progress, output)
    law.warn_of_share_outside(flow.outside)
    return replace(flow, notes=(*notes, *flow.notes))


def prediction_result(flow: BasinFlow, request: Request) -> Result:
    metrics = {
        "largest/speed": flow.ranges["speed"][1],
        "largest/concentration": flow.ranges["concentration"][1],
        "iterations_per_step": flow.iterations.mean(),
        "unconverged_steps": (flow.errors > flow.tolerance).sum(),
        "share_outside_trained_range": flow.outside,
    }
    files: dict[str, Callable[[Path], None]] = {}
    if request.folder is None:
        files[FILE_NAME] = flow.save
    if request.settings.plane.movie:
        files["prediction.mp4"] = partial(basin_movie, flow)
    remarks = [*flow.notes, f"Wrote the flow to {FILE_NAME}, in SI units."]
    return Result(metrics, list(metrics), remarks, figures={"prediction": flow.plot}, files=files)
