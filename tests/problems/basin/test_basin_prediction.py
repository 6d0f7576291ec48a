"""What a modeller does with a forcing file, through the front door and the command line."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import rheoexp

HIBLER = rheoexp.load_rheology("shipped:hibler")


def gust(days=1.0, cells=12):
    """A patch of loose ice under a wind of 5, 25 and again 5 m/s, from the first of May."""
    centres, area = (np.arange(cells) + 0.5) * 1e4, np.zeros((cells, cells))
    area[2:6, 1:4] = 0.6
    wind = np.array([5.0, 25, 5])[:, None, None] * np.ones((cells, cells))
    time = ("time", np.array([0, 12, 24]) * days, {"units": "hours since 2020-05-01"})
    fields = {"wind_u": (("time", "y", "x"), wind), "concentration": (("y", "x"), area)}
    return xr.Dataset(fields, {"time": time, "y": centres, "x": centres})


def test_snapshots_are_regular_and_change_nothing_that_is_solved():
    options = {"time_step": 3600.0, "ends": "open", "plane": rheoexp.PlaneSettings(least_cells=1)}
    one, many = (rheoexp.predict(HIBLER, gust(), snapshots=n, **options) for n in (1, 7))
    assert np.array_equal(one.fields[-1], many.fields[-1])
    assert np.diff(many.basin.time) == pytest.approx(86400 / 7)


def test_a_strips_thickness_keeps_its_profile():
    y = (np.arange(10) + 0.5) * 1e4
    table = pd.DataFrame(
        {"y": y, "concentration": 0.8, "ocean_u": 0.1, "thickness": 4.0 * (y > 5e4)}
    )
    frame = rheoexp.predict(HIBLER, table, snapshots=1, duration=3600.0).to_frame()
    volume = (frame.concentration * frame.thickness).groupby(frame.y).last()
    assert volume[[25e3, 75e3]].tolist() == pytest.approx([0, 3.2])


@pytest.mark.slow
def test_a_killed_run_keeps_its_frames_and_the_same_command_carries_on(
    tmp_path, cli, spawn, wait_until
):
    gust(days=10).to_netcdf(tmp_path / "wind.nc", engine="h5netcdf")
    run = ["+experiment=predict", "rheology.path=shipped:hibler", "data.path=wind.nc"]
    run += ["data.ends=open", "predict.time_step=200"]
    with spawn(tmp_path, "rheoexp", *run, "hydra.run.dir=killed"):
        wait_until(lambda: list(tmp_path.glob("outputs/cache/plane/[!.]*.npz")))
    part = xr.load_dataset(tmp_path / "killed" / "prediction.nc")
    assert part.complete == 0 and 1 < part.sizes["time"] < 101

    assert "Carried on from" in cli(tmp_path, *run, "hydra.run.dir=again").stdout
    whole = xr.load_dataset(tmp_path / "again" / "prediction.nc")
    xr.testing.assert_equal(part, whole.isel(time=slice(part.sizes["time"])))
    assert whole.complete == 1 and whole.rheology.startswith("shipped:hibler")
    assert whole.time[-1] == np.datetime64("2020-05-11")
