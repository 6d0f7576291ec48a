import errno
import resource
import shutil
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from rheoexp.continuum.compressible import basin_output
from rheoexp.continuum.compressible.basin_output import Output
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.data.basin import periodic_basin
from rheoexp.errors import InputError
from rheoexp.physics.material import Material
from rheoexp.physics.weather import TravellingStorm
from rheoexp.rheology.compressible.plane_scatter import PlaneScatter


def storm(frames=12, cells=12, hours=6):
    time, area = np.linspace(0, 3600 * hours, frames), np.full((cells, cells), 0.9)
    area[:, :4] = 0
    basin = periodic_basin(TravellingStorm(25), area, 1e4 * cells, cells, time, Material())
    return replace(basin, land=np.eye(cells, k=cells - 2, dtype=bool))


def solve(law, basin, output=None, progress=None):
    return solve_basin(law, basin, 900, 1e-4, 5000, progress=progress, output=output)


def with_bands(law):
    return replace(law, plane_scatter=PlaneScatter(0.1, 0.1, 0.01, 0))


def stop_at(share):
    def progress(done):
        if done > share:
            raise KeyboardInterrupt

    return progress


def opened(path):
    return xr.load_dataset(path, decode_times=False, decode_timedelta=False)


@pytest.fixture(autouse=True)
def every_frame_is_written_at_once(monkeypatch):
    monkeypatch.setattr(basin_output, "WRITE_EVERY", 0)


def test_the_file_holds_the_flow_and_open_water_has_no_ice(small_law, tmp_path):
    law = with_bands(small_law)
    held, written = (
        solve(law, storm()),
        solve(law, storm(), Output(tmp_path / "a.nc", None, "mine")),
    )
    stored = opened(tmp_path / "a.nc")
    xr.testing.assert_equal(stored, held.to_dataset())
    assert np.array_equal(written["u"], held["u"], equal_nan=True)
    assert np.array_equal(written.fields[1:, 2], held.fields[1:, 2], equal_nan=True)
    assert written.ranges == held.ranges
    assert stored.complete == stored.converged == 1
    assert stored.rheology.startswith("mine: potential_network")
    water = stored.isel(time=0, x=slice(4))
    assert water.u.isnull().all() and (water.thickness == 0).all()
    assert (stored.u_high - stored.u).min() > 0 < (stored.v - stored.v_low).min()


def test_a_stopped_run_keeps_its_frames_and_the_next_carries_on(small_law, tmp_path):
    first, second = (Output(tmp_path / name / "a.nc", tmp_path / "cache") for name in "ab")
    with pytest.raises(KeyboardInterrupt):
        solve(small_law, storm(), first, stop_at(0.6))
    part, whole, seen = opened(first.path), solve(small_law, storm()), []
    assert part.complete == 0
    xr.testing.assert_equal(part, whole.to_dataset().isel(time=slice(7)))

    resumed = solve(small_law, storm(), second, seen.append)
    assert seen[0] > 0.5 and "Carried on from" in resumed.notes[0]
    xr.testing.assert_equal(opened(second.path), whole.to_dataset())
    assert np.array_equal(resumed.errors, whole.errors) and resumed.outside == whole.outside
    assert not list(tmp_path.glob("cache/*.npz"))


@pytest.mark.parametrize("change", ["forcing", "law", "file", "restart"])
def test_it_starts_again_where_the_earlier_run_is_of_no_use(small_law, tmp_path, change):
    output, law, basin = Output(tmp_path / "a.nc", tmp_path), small_law, storm()
    with pytest.raises(KeyboardInterrupt):
        solve(law, basin, output, stop_at(0.3))
    if change == "forcing":
        basin = replace(basin, forcing=lambda time: storm().forcing(time) * (1 + (time > 2e4) / 99))
    elif change == "law":
        law = replace(law, weights=1.01 * law.weights)
    elif change == "file":
        solve(law, storm(frames=20), Output(output.path))
    else:
        next(tmp_path.glob("*.npz")).write_bytes(b"PK")
    assert not solve(law, basin, output).notes
    xr.testing.assert_equal(opened(output.path), solve(law, basin).to_dataset())


def test_a_full_disk_is_named_and_leaves_a_whole_file_to_carry_on(small_law, tmp_path):
    """A limit on the size of files makes writes fail half way, as a full disk does."""
    output, basin = Output(tmp_path / "a.nc", tmp_path), storm(frames=40)
    whole, limits = solve(small_law, basin), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, limits[1]))
    try:
        with pytest.raises(OSError) as failure:
            solve(small_law, basin, output)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (failure.value.errno, failure.value.filename) == (errno.EFBIG, str(output.path))
    assert 3 < opened(output.path).sizes["time"] < 40
    assert solve(small_law, basin, output).notes
    xr.testing.assert_equal(opened(output.path), whole.to_dataset())


def test_what_cannot_fit_is_refused_at_once_with_its_size(small_law, tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=50_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(InputError, match=r"needs 0.0829 MB of disk, and 0.05 MB is free"):
        solve(small_law, storm(), Output(tmp_path / "a.nc"), stop_at(0))
    with pytest.raises(InputError, match=r"the flow needs 4,800.0 GB of memory"):
        solve(small_law, storm(frames=10**7, cells=100), progress=stop_at(0))
    side = np.arange(1e6)
    with pytest.raises(InputError, match=r"1,000,000 × 1,000,000 cells needs .* GB of memory"):
        solve(small_law, replace(storm(), x=side, y=side))


@pytest.mark.slow
def test_memory_does_not_grow_with_the_length_of_a_run(small_law, tmp_path):
    peaks = []
    for count in (4, 4, 40):  # the first compiles
        tracemalloc.start()
        solve(small_law, storm(count, 48, count / 4), Output(tmp_path / "a.nc")).summary()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


def with_dates_and_places(basin):
    x, y = np.meshgrid(basin.x, basin.y)
    places = {
        name: (("y", "x"), values, {"standard_name": name, "units": f"degrees_{towards}"})
        for name, values, towards in (
            ("latitude", y / 1e5, "north"),
            ("longitude", x / 1e5, "east"),
        )
    }
    start = ((), 0.0, {"units": "seconds since 2020-05-01 00:00:00", "calendar": "standard"})
    projection = {"grid_mapping_name": "stereographic", "scale_factor_at_projection_origin": 1.0}
    projection |= {f"{name}_of_projection_origin": 0.0 for name in ("latitude", "longitude")}
    geography = xr.Dataset({"crs": ((), np.int32(0), projection)}, {**places, "time": start})
    return replace(basin, geography=geography)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The ioos_sos checker")
@pytest.mark.parametrize("on_earth", [False, True])
def test_the_file_passes_a_cf_checker(small_law, tmp_path, on_earth):
    runner = pytest.importorskip("compliance_checker.runner", reason="needs compliance-checker")
    law = with_bands(small_law)
    solve(law, with_dates_and_places(storm()) if on_earth else storm(), Output(tmp_path / "a.nc"))
    runner.CheckSuite.load_all_available_checkers()
    # The checker wants any dimension that is called time to have dates, which CF itself does not.
    skipped = [] if on_earth else ["check_spatiotemporal_dims_have_coordinate_vars"]
    report = tmp_path / "report.txt"
    passed, crashed = runner.ComplianceChecker.run_checker(
        str(tmp_path / "a.nc"),
        ["cf:1.11"],
        0,
        "normal",
        skip_checks=skipped,
        output_filename=str(report),
    )
    assert passed and not crashed, report.read_text()
    if on_earth:
        stored = xr.load_dataset(tmp_path / "a.nc")
        assert stored.time[-1] == np.datetime64("2020-05-01T06:00")
        assert "latitude" in stored.u.coords and stored.u.grid_mapping == "crs"
