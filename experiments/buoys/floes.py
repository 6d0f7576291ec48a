"""Storms over 20,000 floes, some of which carry buoys, written as the files that a user would have.

    python experiments/buoys/floes.py FOLDER

Each run gives NAME_buoys.csv, NAME_forcing.nc and NAME_ice.nc. Those of `campaign` are the shipped
example of `+experiment=hindcast`. A run whose files are there is not made again.
"""

import math
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from scipy.ndimage import zoom

from rheoexp import Case, FloeSettings, Material, TravellingStorm
from rheoexp.files import atomic
from rheoexp.floes.campaign import BALLAST
from rheoexp.floes.simulation import Simulation
from rheoexp.physics.durations import DAY, HOUR

FLOES, FLOE_SIZE, FRICTION = 20_000, 2600.0, 0.5  # the truth, which no fit is told
CELLS, ICE_CELLS = 40, 20  # along a side: of the files, and of what a satellite resolves
NOISE = 20.0  # m, of each fix along x and along y
SAMPLES_AN_HOUR = 6
# The concentration, the days, the buoys, and the storm.
RUNS = {
    "campaign": (0.86, 3, 150, TravellingStorm(22.0, 0.18, 18.0, 35.0, 1.5 * DAY, 0.05)),
    "other_1": (0.88, 1, 2000, TravellingStorm(25.0, 0.15, 22.0, 130.0, 1.2 * DAY, 0.1)),
    "other_2": (0.84, 1, 2000, TravellingStorm(-20.0, 0.21, 15.0, 250.0, 2.0 * DAY, 0.03)),
}


def length_of(name: str) -> float:
    """The side of a run's periodic square, in m."""
    return float(round(FLOE_SIZE * math.sqrt(FLOES / RUNS[name][0]), -3))


def simulate(name: str, folder: Path) -> None:
    level, days, buoys, storm = RUNS[name]
    seed, length = list(RUNS).index(name), length_of(name)
    dem = FloeSettings(
        floes=FLOES,
        concentration=level,
        length=length,
        contact_rules="rigid",
        duration=days * DAY,
        sample_interval=HOUR / SAMPLES_AN_HOUR,
        strips=ICE_CELLS,
        columns=ICE_CELLS,
        ballast=BALLAST,
    )
    simulation = Simulation(Case(dem, storm, Material(friction=FRICTION), 900 + seed))
    random, areas = np.random.default_rng(seed), simulation.start.areas
    # A buoy that is dropped on the ice lands on a large floe more often than on a small one.
    carriers = random.choice(FLOES, buoys, replace=False, p=areas / areas.sum())
    fixes = [simulation.field().centroids[carriers]]
    for _ in range(24 * days):
        for _ in range(SAMPLES_AN_HOUR):
            simulation.advance()
        fixes.append(simulation.field().centroids[carriers])
    places = np.unwrap(fixes, period=length, axis=0) + random.normal(0, NOISE, np.shape(fixes))

    hours, centres = HOUR * np.arange(len(fixes)), (np.arange(CELLS) + 0.5) / CELLS
    axes = {axis: (axis, length * centres, {"units": "m"}) for axis in "yx"}
    flows = np.array([storm.velocities(*np.meshgrid(centres, centres), time) for time in hours])
    names = ("ocean_u", "ocean_v", "wind_u", "wind_v")
    forcing = {key: (flows[:, k], "m/s", 1e-3 if k < 2 else 0.05) for k, key in enumerate(names)}
    _write(folder / f"{name}_forcing.nc", forcing, hours, axes)

    seen = np.arange(2 * days + 1) * DAY / 2
    samples = np.maximum(seen / HOUR * SAMPLES_AN_HOUR - 1, 0).astype(int)
    cover = simulation.sums[samples][..., 0]
    parts = CELLS / ICE_CELLS
    smooth = zoom(cover, (1, parts, parts), order=1, mode="grid-wrap", grid_mode=True)
    _write(folder / f"{name}_ice.nc", {"concentration": (smooth, "1", 1e-3)}, seen, axes)

    time, buoy = np.meshgrid(hours, np.arange(buoys), indexing="ij")
    columns = {"id": buoy, "time (s)": time, "x (m)": places[..., 0], "y (m)": places[..., 1]}
    table = pd.DataFrame({key: values.T.ravel() for key, values in columns.items()})
    with atomic(folder / f"{name}_buoys.csv") as scratch:
        table.round().astype(int).to_csv(scratch, index=False)


def _write(path: Path, fields: dict, time: np.ndarray, axes: dict) -> None:
    """`fields` has each one's values, its unit, and the step to which it is rounded."""
    dataset = xr.Dataset(
        {name: (("time", "y", "x"), x, {"units": unit}) for name, (x, unit, _) in fields.items()},
        {"time": ("time", time, {"units": "s"}), **axes},
    )
    packed = {
        name: {"dtype": "int16", "scale_factor": step, "_FillValue": -32768, "zlib": True}
        for name, (*_, step) in fields.items()
    }
    with atomic(path) as scratch:
        dataset.to_netcdf(scratch, engine="h5netcdf", encoding=packed)


if __name__ == "__main__":
    for run in RUNS:
        if not (Path(sys.argv[1]) / f"{run}_buoys.csv").exists():
            simulate(run, Path(sys.argv[1]))
