"""The movie option of +experiment=simulate."""

from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.store import write_dataset
from rheoexp.errors import InputError
from rheoexp.figures.movie import floe_movie
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.forcing_grid import sample_forcing
from rheoexp.floes.parameters import Progress
from rheoexp.floes.simulation import Simulation
from rheoexp.floes.summary import summarise
from rheoexp.physics.drag import free_drift


def film_case(case: Case, frames: int, path: Path, cache: Path, progress: Progress) -> xr.Dataset:
    """Run a case from its start, with at most one frame a sample, and cache its averages."""
    if type(case.dem).record is not FloeSettings.record:
        raise InputError("only the default floe back end can be filmed: use dem=numba")
    simulation, samples = Simulation(case), case.dem.samples
    stride = max(1, round(samples / frames))
    with floe_movie(path, simulation.field(), _drift_range(case)) as add_frame:
        for sample in range(samples + 1):
            if sample:
                simulation.advance()
            if sample % stride == 0:
                title = f"{case.forcing.name} forcing, A = {case.dem.concentration:g}"
                title += f", {simulation.time / 3600:.1f} h"
                u = np.where(simulation.is_land, np.nan, simulation.engine.floes.motion["u"])
                add_frame(simulation.field(), u, title)
            progress(sample / samples)
    dataset = summarise(case, simulation.recording())
    write_dataset(dataset, cache / f"{case.key}.nc")
    return dataset


def _drift_range(case: Case) -> tuple[float, float]:
    """The least and greatest free drift along x during the run."""
    times = np.linspace(0, case.dem.duration, 1 if case.forcing.steady else 65)
    flows = [sample_forcing(case, time) for time in times]
    drift = np.array([free_drift(flow.ocean_u, flow.wind_u, case.material) for flow in flows])
    return float(drift.min()), float(max(drift.max(), drift.min() + 1e-3))
