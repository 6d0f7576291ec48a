"""The flow in the plane that a compressible law gives under a user's forcing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from rheoexp.continuum.compressible.basin_flow import BasinFlow
from rheoexp.continuum.compressible.basin_output import Output
from rheoexp.data.basin import Basin
from rheoexp.data.fitted_forcing import FittedForcing
from rheoexp.figures.basin import basin_movie
from rheoexp.physics.floe_range import warn_of_other_floes
from rheoexp.problems.basin.buoys import Buoys
from rheoexp.problems.kind import Request
from rheoexp.reading.basin_file import read_basin, read_forcing
from rheoexp.result import Result, Table
from rheoexp.rheology.compressible.law import CompressibleLaw

FILE_NAME, BUOYS_FILE = "prediction.nc", "buoys.csv"


def predict_flow(
    law: CompressibleLaw, request: Request, progress: Callable[[float], None]
) -> BasinFlow:
    request.solver.require_default()
    settings, basin = request.settings, request.forcing.path
    notes: list[str] = []
    if not isinstance(basin, Basin):
        basin, notes = read_basin(request.forcing, request.material)
        basin = replace(basin, time=settings.saved_times(basin.time))
    fitted, buoys = FittedForcing.of(law), None
    basin = fitted.basin(basin)
    if settings.plane.buoys is not None:
        from_files = not isinstance(request.forcing.path, Basin)
        domain = read_forcing(request.forcing).domain if from_files else None
        buoys = Buoys.read(settings.plane.buoys, basin, domain)
        notes += buoys.notes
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
    return replace(flow, notes=(*notes, *flow.notes), buoys=buoys.ways(flow) if buoys else None)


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
    tables = {}
    if flow.buoys is not None:
        tables[BUOYS_FILE] = Table(flow.buoys, zip(*flow.buoys.values(), strict=True))
        remarks.append(f"Wrote the buoys' ways to {BUOYS_FILE}.")
    return Result(metrics, list(metrics), remarks, tables, {"prediction": flow.plot}, files)
