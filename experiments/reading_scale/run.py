"""Time and memory of reading tracks into profiles, at one and ten million rows.

Run it as `python experiments/reading_scale/run.py`. It needs 3 GB of scratch space, and
writes results.csv beside itself. Each reading has a process of its own, and each ratio is of two
readings in a row.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.files import write_csv
from rheoexp.reading.source import DataSettings
from rheoexp.reading.tables.sheet import MOST_ROWS

SIZES = (1_000_000, 10_000_000)
TIMES = 200
RUNS = 3


def write_tracks(path, rows):
    """Floes in a sheared current, in order of time, as a simulator writes them."""
    random = np.random.default_rng(0)
    start, y = random.uniform(0, 1e5, (2, rows // TIMES))
    moments = 600.0 * np.arange(TIMES)[:, None]
    u = 0.2 - 0.1 * np.cos(2 * np.pi * y / 1e5)
    fields = {
        "id": np.arange(len(y)),
        "time": moments,
        "x": ((start + u * moments) % 1e5).round(2),
        "y": y.round(2),
        "u": u.round(6),
        "v": np.zeros(1),
        "area": np.full(1, round(0.9e10 / len(y))),
        "ocean_u": (2 * u - 0.2).round(6),
    }
    columns = {k: np.broadcast_to(values, (TIMES, len(y))).ravel() for k, values in fields.items()}
    if path.suffix == ".csv":
        pyarrow.csv.write_csv(pa.table(columns), path)
    else:
        xr.Dataset({k: ("row", v) for k, v in columns.items()}).to_netcdf(path, engine="h5netcdf")


def write_too_many(path):
    path.write_text("id,time,x,y\n" + "1,2,3,4\n" * (MOST_ROWS + 1))


def measure(path, small):
    """Processor seconds, the process's peak GB and the outcome. `small` takes the imports' time."""
    DataSettings(path=small).read()
    started = time.process_time()
    try:
        outcome = f"{len(DataSettings(path=str(path)).load().profiles[0].u)} strips"
    except InputError:
        outcome = "refused"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - started, peak / (1e9 if sys.platform == "darwin" else 1e6), outcome


def apart(function, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def main():
    results = []

    def record(suffix, rows, path, small, first=None):
        seconds, memory, outcome = apart(measure, path, small)
        size, ratio = round(path.stat().st_size / 1e6), round(seconds / first, 1) if first else ""
        results.append((suffix, rows, size, round(seconds, 2), ratio, round(memory, 2), outcome))
        print(*results[-1], flush=True)
        return seconds

    for suffix in ("nc", "csv"):
        with tempfile.TemporaryDirectory() as folder:
            paths = {rows: Path(folder, f"{rows}.{suffix}") for rows in (20 * TIMES, *SIZES)}
            for rows, path in paths.items():
                apart(write_tracks, path, rows)
            small, fewer, more = paths.values()
            for _ in range(RUNS):
                record(suffix, SIZES[1], more, small, record(suffix, SIZES[0], fewer, small))
            if suffix == "csv":
                apart(write_too_many, more)
                record(suffix, MOST_ROWS + 1, more, small)
    header = ("format", "rows", "file (MB)", "processor time (s)", "time over that of a tenth")
    header += ("peak memory (GB)", "outcome")
    write_csv(Path(__file__).with_name("results.csv"), header, results)


if __name__ == "__main__":
    main()
