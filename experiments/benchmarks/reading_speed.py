"""Time and memory of reading tracks into profiles. It needs 1 GB of scratch space."""

import multiprocessing
import resource
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import xarray as xr
from timing import Row, scaling

from rheoexp.reading.source import DataSettings

TIMES = 200
SIZES = (20 * TIMES, 1_000_000, 10_000_000)  # the first only takes the imports' time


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


def measure(path, small):
    """CPU seconds, and the process's peak resident size in GB."""
    DataSettings(path=str(small)).read()
    started = time.process_time()
    (profile,) = DataSettings(path=str(path)).load().profiles
    seconds = time.process_time() - started
    written = 0.2 - 0.1 * np.cos(2 * np.pi * profile.y / 1e5)
    np.testing.assert_allclose(profile.u, written, atol=0.005)
    return seconds, 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def apart(function, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def reading() -> list[Row]:
    rows = []
    for name, suffix in (("NetCDF", "nc"), ("CSV", "csv")):
        with tempfile.TemporaryDirectory() as folder:
            small, fewer, more = paths = [Path(folder, f"{size}.{suffix}") for size in SIZES]
            for path, size in zip(paths, SIZES, strict=True):
                apart(write_tracks, path, size)
            # Before and after the long reading, as the machine's speed drifts.
            before, (many, peak), after = (apart(measure, x, small) for x in (fewer, more, fewer))
        few, work = (before[0] + after[0]) / 2, f"ten million rows of tracks in {name}"
        rows.append(scaling(work, many, "one million", few, 11))
        peer = f"one million: {before[1]:.2f} GB"
        rows.append(Row("their peak memory", f"{peak:.2f} GB", peer, peak, " GB", 1, ceiling=True))
    return rows
