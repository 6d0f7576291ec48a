"""The peak memory of long runs in the plane, each in a process of its own."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import h5netcdf
import numpy as np
from timing import Row

CELLS, SPACING, HOUR = 100, 2e4, 3600.0


def peak_bytes(folder: str | Path, *arguments: str) -> float:
    process = subprocess.Popen([sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return 1024.0 * usage.ru_maxrss


def write_forcing(path: Path, hours: int) -> None:
    """A wave of wind that crosses the box, every hour."""
    with h5netcdf.File(path, "w") as file:
        file.dimensions = {"time": hours + 1, "y": CELLS, "x": CELLS}
        file.create_variable("time", ("time",), data=HOUR * np.arange(hours + 1))
        for name in "yx":
            file.create_variable(name, (name,), data=SPACING * (np.arange(CELLS) + 0.5))
        phase = 2 * np.pi * np.add.outer(*[np.arange(CELLS) / CELLS] * 2)
        for name, wave in (("wind_u", np.sin), ("wind_v", np.cos)):
            variable = file.create_variable(name, ("time", "y", "x"), float)
            for hour in range(hours + 1):
                variable[hour] = 8 * wave(phase - hour / 10)


def long_run() -> list[Row]:
    peaks = []
    for hours in (2, 100, 1000):  # the first compiles
        with tempfile.TemporaryDirectory() as folder:
            write_forcing(Path(folder, "wind.nc"), hours)
            data = ["data.path=wind.nc", "data.ends=open", "data.concentration=0.7"]
            run = [f"predict.snapshots={hours}", "predict.time_step=3600"]
            command = ["-m", "rheoexp", "+experiment=predict", "rheology.path=shipped:memoryless"]
            peaks.append(peak_bytes(folder, *command, *data, *run))
    _, short, long = peaks
    work = f"`predict` for 1,000 hours on {CELLS} × {CELLS} cells, saved every hour"
    peer = f"100 hours: {short / 1e6:.0f} MB"
    return [Row(work, f"{long / 1e6:.0f} MB", peer, long / short, "× the memory", 1.25, True)]


def long_gradient() -> list[Row]:
    program = "from plane_speed import *; misfit_and_gradient(LEARNED, storm_basin(100, 10, 0.8))"
    peak = peak_bytes(Path(__file__).parent, "-c", program) / 1e9
    work = "a misfit and its gradient for ten days on 100 × 100 cells"
    return [Row(work, f"{peak:.2f} GB", "", peak, " GB", 2, True)]
