"""Tracks that follow a known flow give its profile, and other flows are refused."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pyproj import Geod

from rheoexp.errors import InputError
from rheoexp.reading import array_file
from rheoexp.reading.source import DataSettings
from rheoexp.reading.tables import sheet, text
from rheoexp.reading.tables.reading import read_table

SIDE = 1e5


def velocity(y):
    return 0.2 - 0.1 * np.cos(2 * np.pi * y / SIDE)


def tracks(floes=1500, times=6, angle=0.0, extra=lambda x, y, t: 0):
    """A flow along x, with `extra` added as u + iv, and then turned by `angle` degrees."""
    random = np.random.default_rng(0)
    start, y = random.uniform(0, SIDE, (2, floes, 1))
    time = 3600.0 * np.arange(times)
    x = start + velocity(y) * time
    turn = np.exp(1j * np.radians(angle))
    position, motion = (x + 1j * y) * turn, (velocity(y) + extra(x, y, time) + 0 * x) * turn
    ocean = (2 * velocity(y) - 0.2 + 0 * x) * turn
    columns = {
        "id": np.arange(floes)[:, None],
        "time": time,
        "x": position.real,
        "y": position.imag,
        "u": motion.real,
        "v": motion.imag,
        "ocean_u": ocean.real,
        "ocean_v": ocean.imag,
        "concentration": 0.9,
    }
    return pd.DataFrame({k: np.broadcast_to(v, x.shape).ravel() for k, v in columns.items()})


def read(folder, frame, **settings):
    frame.to_csv(folder / "tracks.csv", index=False, float_format="%.10g")
    return DataSettings(path=folder / "tracks.csv", **settings).read()


def assert_profile(data, shift=0.0):
    assert data.obstacles == []
    (profile,) = data.profiles
    exact = velocity(profile.y + shift + 1e4 * np.linspace(-0.475, 0.475, 20)[:, None]).mean(axis=0)
    np.testing.assert_allclose(profile.u, exact, atol=1.5e-3)
    current = 2 * velocity(profile.y + shift) - 0.2
    np.testing.assert_allclose(profile.forcing_at(profile.y)[0], current, atol=2e-3)
    return profile


@pytest.mark.parametrize("angle", [0, 30, 90, -140])
@pytest.mark.parametrize("velocities", [True, False])
def test_the_profile_across_any_direction(tmp_path, angle, velocities):
    frame = tracks(angle=angle).drop(columns=[] if velocities else ["u", "v"])
    profile = assert_profile(read(tmp_path, frame.sample(frac=1, random_state=0)))
    assert profile.ends == (profile.u[0], profile.u[-1])


def test_a_periodic_simulation_with_areas_and_no_velocities(tmp_path):
    frame = tracks().drop(columns=["u", "v", "concentration"])
    frame = frame.assign(x=frame.x % SIDE, area=0.8 * SIDE**2 / 1500)
    profile = assert_profile(read(tmp_path, frame, ends="periodic"))
    assert (profile.ends, profile.length) == (None, SIDE)
    assert profile.concentration == pytest.approx(0.8, abs=0.005)


def test_large_floes_count_for_more(tmp_path):
    frame = tracks()
    small = frame.id % 2 == 0
    frame = frame.assign(area=np.where(small, 1e6, 9e6), u=frame.u + 0.02 * small)
    plain = read(tmp_path, tracks().assign(area=frame.area)).profiles[0]
    assert (read(tmp_path, frame).profiles[0].u - plain.u).mean() == pytest.approx(0.002, rel=0.1)


def test_stress_is_turned_with_the_flow(tmp_path):
    cos, sin = np.cos(np.radians(30)), np.sin(np.radians(30))
    turn = np.array([[cos, -sin], [sin, cos]])
    (xx, xy), (_, yy) = turn @ np.array([[-900.0, 250], [250, -400]]) @ turn.T
    frame = tracks(angle=30).assign(stress_xx=xx, stress_xy=xy, stress_yy=yy)
    np.testing.assert_allclose(read(tmp_path, frame).profiles[0].stress, 250, rtol=1e-6)


@pytest.mark.parametrize("centre", [(-10, 75), (180, 86), (60, -68)])
def test_longitude_and_latitude_with_east_and_north_vectors(tmp_path, centre):
    frame = tracks().assign(wind_u=0, wind_v=0)
    x, y = frame.x.to_numpy() - frame.x.mean(), frame.y.to_numpy() - frame.y.mean()
    bearing = np.degrees(np.arctan2(x, y))
    lon, lat, back = Geod(ellps="WGS84").fwd(*np.outer(centre, x * 0 + 1), bearing, np.hypot(x, y))
    turn = np.radians(back + 180 - bearing)  # clockwise, from the map's north to the local one
    for east, north in (("u", "v"), ("ocean_u", "ocean_v")):
        frame[east], frame[north] = frame[east] * np.cos(turn), -frame[east] * np.sin(turn)
    data = read(tmp_path, frame.drop(columns=["x", "y"]).assign(lon=lon, lat=lat))
    assert_profile(data, shift=frame.y.mean())
    assert data.measures["velocity_mismatch"] < 2e-3


def test_netcdf_tracks_on_a_grid_and_ragged(tmp_path):
    frame = tracks()
    grid = frame.set_index(["id", "time"]).to_xarray().drop_vars("id").rename(id="trajectory")
    ragged = frame.drop(columns="id").to_xarray().drop_vars("index")
    ragged["count"] = xr.Variable("floe", np.full(1500, 6), {"sample_dimension": "index"})
    for dataset in (grid, ragged):
        dataset.to_netcdf(tmp_path / "tracks.nc", engine="h5netcdf")
        assert_profile(DataSettings(path=tmp_path / "tracks.nc").load())


@pytest.mark.parametrize(
    ("extra", "measure", "words"),
    [
        (lambda x, y, t: 0.05 * np.cos(np.pi * t / 3600), "unsteadiness", "changes in time"),
        (lambda x, y, t: 0.05 * np.sign(x - 5.2e4), "along_flow_variation", "along its direction"),
        (lambda x, y, t: 0.05j * np.sign(x - 5.2e4), "cross_flow", "across the strips"),
    ],
)
def test_a_flow_that_is_not_steady_and_parallel(tmp_path, extra, measure, words):
    data = read(tmp_path, tracks(extra=extra))
    assert data.measures[measure] == pytest.approx(0.05 / (0.1 / np.sqrt(2)), rel=0.1)
    with pytest.raises(InputError, match=words):
        DataSettings(path=tmp_path / "tracks.csv").load()


def test_a_spin_up_can_be_left_out(tmp_path):
    frame = tracks(extra=lambda x, y, t: -0.1 * (t < 4000))
    assert read(tmp_path, frame).obstacles
    assert_profile(read(tmp_path, frame, averaging_fraction=0.5))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda f: f.drop(columns=["ocean_u", "ocean_v"]), "no viscosity"),
        (lambda f: f.assign(wind_u=10 * np.cos(f.time / 900)), "forcing is not steady"),
        (lambda f: f.assign(u=f.u * 10), "differ from the motion of the positions"),
        (lambda f: f[f.id < 5], "too few for a profile"),
        (lambda f: f[f.time == 0].drop(columns="u"), "too few for a profile"),
    ],
)
def test_other_obstacles(tmp_path, change, words):
    assert words in " ".join(read(tmp_path, change(tracks(floes=400))).obstacles)


def test_a_floe_in_two_places_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 2 and row 8 put one floe in two places"):
        read(tmp_path, tracks(floes=20).assign(id=lambda f: f.id // 2))


def test_satellite_tracks_show_their_drift_but_give_no_law(shared):
    data = DataSettings(path=shared / "tracks" / "greenland_sea_2006.csv").read()
    assert data.columns["area"].heading == "area_km2"
    assert -135 < data.tracks.direction < -80  # the East Greenland Current
    assert "no viscosity" in data.obstacles[0]
    assert data.measures["unsteadiness"] > 0.5


@pytest.fixture
def in_small_pieces(monkeypatch):
    def shrink():
        monkeypatch.setattr(sheet, "PIECE", 700)
        monkeypatch.setattr(text, "PIECE_LETTERS", 30_000)
        monkeypatch.setattr(array_file, "IN_MEMORY", 1000)

    return shrink


@pytest.mark.parametrize("form", ["csv", "rows", "grid", "ragged"])
def test_pieces_give_what_the_whole_gives(tmp_path, in_small_pieces, form):
    frame = tracks(floes=600, angle=30, extra=lambda x, y, t: 0.01 * np.sin(x / 9e3 + t))
    frame = frame.assign(case=frame.id % 2, area=1 + frame.id, stress=frame.y, stress_xx=frame.x)
    frame = frame.assign(stress_yy=1.0, concentration=0.8 + frame.time / 1e6)
    frame.loc[::97, "x"] = frame.loc[::89, "u"] = np.nan
    path = tmp_path / "tracks"
    if form == "csv":
        frame.sample(frac=1, random_state=0).to_csv(path, index=False)
    else:
        dataset = frame.set_index(["time", "id"]) if form == "grid" else frame
        dataset = dataset.to_xarray()
        if form == "ragged":
            dataset = dataset.drop_vars("id")
            dataset["count"] = xr.Variable("floe", np.full(600, 6), {"sample_dimension": "index"})
        dataset.to_netcdf(path, engine="h5netcdf")
    settings = DataSettings(path=path, averaging_fraction=0.7)
    whole = settings.read()
    in_small_pieces()
    parts = settings.read()
    for ours, theirs in zip(parts.profiles, whole.profiles, strict=True):
        for name in ("y", "width", "u", "stress", "ocean_u", "concentration"):
            np.testing.assert_allclose(getattr(ours, name), getattr(theirs, name), rtol=1e-10)
    assert parts.measures == pytest.approx(whole.measures, rel=1e-2)
    assert parts.measures["unsteadiness"] == pytest.approx(whole.measures["unsteadiness"])
    assert (parts.columns, parts.measures["dropped_rows"]) == (whole.columns, 38)
    assert {note.partition("(row")[0] for note in parts.notes} == {
        note.partition("(row")[0] for note in whole.notes
    }


def test_a_late_row_settles_how_the_early_pieces_read(tmp_path, in_small_pieces):
    dates = ["01/02/2024"] * 4000 + ["13/02/2024"]
    lines = [f"{date};{row};1,250\n" for row, date in enumerate(dates)]
    (tmp_path / "wind.csv").write_text(
        "".join(["date;y;wind_u\n", *lines, "14/02/2024;4001;1,5\n"])
    )
    in_small_pieces()
    table = read_table(tmp_path / "wind.csv", DataSettings())
    assert table["y"].tolist() == (table.rows - 2).tolist() == list(range(4002))
    assert (np.ptp(table["time"]), table["wind_u"][0]) == (13 * 86400, 1.25)
