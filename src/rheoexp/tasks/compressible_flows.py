"""+experiment=storm, and what a run keeps of a compressible law's prediction."""

from dataclasses import dataclass

import numpy as np

from rheoexp.continuum.compressible.plane import BasinFlow
from rheoexp.data.basin import periodic_basin
from rheoexp.errors import InputError, check_number
from rheoexp.figures.basin import basin_movie
from rheoexp.files import atomic, write_csv
from rheoexp.learning.history_prediction import StripFlows
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.verbs.predict import predict


@dataclass(frozen=True)
class StormSettings:
    concentration: float = 0.85
    length: float = 2e5
    cells: int = 64
    duration: float = 86400.0

    def __post_init__(self) -> None:
        check_number(self, "concentration", at_least=0, at_most=1)
        check_number(self, "length", "duration", above=0)
        check_number(self, "cells", at_least=4, at_most=2048, whole=True)


def storm(config: Config, run: Run) -> None:
    law, box = config.rheology.load(), config.storm
    if not isinstance(law, CompressibleLaw):
        raise InputError(
            "a storm needs a law with a pressure: set rheology.path=shipped:compressible"
        )
    run.uses_law(law)
    time = config.predict.saved_times(np.array([0, box.duration]))
    square = (box.concentration, box.length, box.cells, time)
    basin = periodic_basin(config.forcing, *square, config.material)
    with run.progress("Solving") as advance:
        flow = predict(law, basin, config.predict, solver=config.solver, progress=advance)
    _basin(flow, config, run)
    run.figure("prediction", flow.plot())


def record_flow(result: BasinFlow | StripFlows, config: Config, run: Run) -> None:
    if isinstance(result, BasinFlow):
        _basin(result, config, run)
    else:
        _strips(result, run)


def _basin(flow: BasinFlow, config: Config, run: Run) -> None:
    with atomic(run.folder / "prediction.nc") as scratch:
        plain = {name: {"_FillValue": None} for name in ("time", "y", "x")}
        flow.to_dataset().to_netcdf(scratch, engine="h5netcdf", encoding=plain)
    run.say("Wrote the flow to prediction.nc, in SI units.")
    if config.predict.plane.movie:
        basin_movie(flow, run.folder / "prediction.mp4")
        run.say(f"Movie: {run.folder / 'prediction.mp4'}")
    results = {
        "largest/speed": np.nanmax(np.hypot(flow["u"], flow["v"])),
        "largest/concentration": np.nanmax(flow["concentration"]),
        "iterations_per_step": flow.iterations.mean(),
        "unconverged_steps": (flow.errors > flow.tolerance).sum(),
    }
    _close(results, flow.outside, run)


def _strips(result: StripFlows, run: Run) -> None:
    write_csv(run.folder / "prediction.csv", result.header, result.rows())
    run.say("Wrote the flow to prediction.csv, in SI units.")
    flows = result.flows
    errors = [flow.error for flow in flows if np.isfinite(flow.error)]
    results = {
        "cases": len(flows),
        "largest/speed": max(np.hypot(f.fields["u"], f.fields["v"]).max() for f in flows),
        "largest/concentration": max(flow.fields["concentration"].max() for flow in flows),
        "velocity_rms_difference": float(np.mean(errors)) if errors else np.nan,
    }
    _close(results, float(np.mean([flow.outside for flow in flows])), run)


def _close(results: dict, outside: float, run: Run) -> None:
    run.metrics({**results, "share_outside_trained_range": outside})
    run.headline(*results, "share_outside_trained_range")
