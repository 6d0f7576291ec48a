import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pyproj import Geod

import rheoexp
from rheoexp import BasinSettings, InputError

HOUR, DAY, LENGTH = 3600.0, 86400.0, 160e3
START = pd.Timestamp("2020-03-01")


def velocities(data):
    return np.concatenate([day.velocities for day in data.observations.days])


def on_earth(days=2, south=False, calendar="standard"):
    """Wind and ice on longitudes and latitudes, about the date line."""
    lat = np.arange(70.0, 81) * (-1 if south else 1)
    time = {"units": f"hours since {START:%Y-%m-%d}", "calendar": calendar}
    coords = {
        "time": ("time", np.arange(0, 24 * days + 1, 6), time),
        "latitude": ("latitude", lat, {"units": "degrees_north"}),
        "longitude": ("longitude", np.arange(160.0, 201, 2), {"units": "degrees_east"}),
    }
    dataset = xr.Dataset(coords=coords)
    for name, value, unit in (("u10", 8.0, "m/s"), ("v10", 0.0, "m/s"), ("siconc", 0.3, "1")):
        dataset[name] = (
            tuple(coords),
            np.full(tuple(dataset.sizes.values()), value),
            {"units": unit},
        )
    box = [170, -170, *sorted(lat[[2, -3]])]
    return BasinSettings(wind=dataset, ice=dataset, box=box, cell=50e3)


def eastward(speed, hours, latitude=75.0):
    """A buoy that crosses the date line along its parallel."""
    degree = Geod(ellps="WGS84").inv(0, latitude, 0.01, latitude)[2] * 100
    longitude = (179.8 + speed * HOUR * hours / degree + 180) % 360 - 180
    time = START + pd.to_timedelta(hours, unit="h")
    return pd.DataFrame({"id": "a", "time": time, "lon": longitude, "lat": latitude})


def test_days_hold_each_buoys_way_whether_or_not_it_wraps(sea):
    tracks = sea.tracks(current=0.8)
    plain = sea.read(tracks)
    assert plain.observations.legs.tolist() == [12, 12, 12] and tracks.x.max() > LENGTH
    wrapped = sea.read(tracks.assign(x=tracks.x % LENGTH, y=tracks.y % LENGTH))
    assert velocities(wrapped) == pytest.approx(velocities(plain))
    assert velocities(plain).mean() == pytest.approx(0.8)  # the wind has turned once


def test_days_begin_at_noon_for_floes_that_are_seen_at_noon(sea):
    tracks = sea.tracks()
    days = sea.read(tracks[tracks.time % DAY == DAY / 2]).observations.days
    assert [day.start for day in days] == [DAY / 2, 1.5 * DAY]


def test_a_fix_near_the_days_end_keeps_its_own_time(sea):
    tracks = sea.tracks()
    (day,) = sea.read(tracks[tracks.time.isin([0, 22 * HOUR])]).observations.days
    assert set(day.durations) == {22 * HOUR}


def test_legs_with_a_wild_fix_or_on_land_are_left_out_and_counted(sea):
    tracks, forcing = sea.tracks(), sea.forcing()
    tracks.loc[5, "x"] += 30e3
    assert "Left out 1 leg with a jump of over 3 m/s." in sea.read(tracks).notes
    forcing["land"] = ("y", "x"), np.arange(8)[:, None] + np.zeros(8) < 4
    data = sea.read(forcing=forcing)
    assert all((day.place.imag % LENGTH > LENGTH / 2).all() for day in data.observations.days)
    assert any(f"{36 - data.observations.legs.sum()} legs on land" in note for note in data.notes)


@pytest.mark.parametrize("south, calendar", [(False, "standard"), (True, "noleap")])
def test_a_buoy_crosses_the_date_line_with_the_wind(hibler, south, calendar):
    speed = 8 * np.sqrt(1.2e-3 / (1027 * 3e-3))
    tracks = eastward(speed, np.arange(0, 49, 3), -75.0 if south else 75.0)
    data = rheoexp.read(tracks, basin=on_earth(south=south, calendar=calendar))
    assert np.abs(velocities(data)) == pytest.approx([speed] * 2, rel=2e-3)
    found = rheoexp.hindcast(hibler, data, material=rheoexp.Material(thickness=0.01), least_cells=1)
    assert found.errors["learned"] < 0.01 * speed


def test_gridded_velocities_are_legs_of_a_day():
    basin = on_earth()
    product = basin.wind.isel(time=[2, 6]).drop_vars(["u10", "v10", "siconc"])
    for name, value, way in (("uice", 0.0, "eastward"), ("vice", 12.0, "northward")):
        about = {"units": "cm/s", "standard_name": f"{way}_sea_ice_velocity"}
        product[name] = tuple(product.sizes), np.full(tuple(product.sizes.values()), value), about
    data = rheoexp.read(product, basin=basin)
    day, grid = data.observations.days[1], data.observations.forcing.domain.grid
    assert set(day.durations) == {DAY} and day.start == (START + pd.Timedelta(days=1)).timestamp()
    ends = (grid.unproject(day.place[k].real, day.place[k].imag) for k in (day.first, day.last))
    bearing, _, distance = Geod(ellps="WGS84").inv(*next(ends), *next(ends))
    assert distance / DAY == pytest.approx(0.12, rel=5e-3) and np.abs(bearing).max() < 0.01


def test_osi_safs_displacements_end_where_the_file_says(shared):
    path = shared / "grids" / "osisaf_drift.nc"
    coords = {
        "time": pd.date_range("2021-08-31", "2021-09-05", freq="6h"),
        "latitude": np.arange(-80.0, -54),
        "longitude": np.arange(-80.0, 21, 2),
    }
    wind = xr.Dataset(coords=coords)
    wind["u10"] = wind["v10"] = tuple(coords), np.ones(tuple(wind.sizes.values()))
    basin = BasinSettings(wind=wind, box=[-50, -10, -72, -62], cell=100e3)
    drift = rheoexp.read(path, basin=basin, concentration=0.5).observations
    (day,), product = drift.days, xr.open_dataset(path, decode_timedelta=False).isel(time=0)
    j, i = np.array([name.split()[1::2] for name in day.names], int).T
    x, y = drift.forcing.domain.grid.project(product.lon1.values[j, i], product.lat1.values[j, i])
    assert day.count > 100 and np.abs(day.place[day.last] - x - 1j * y).max() < 50
    assert day.durations == pytest.approx(2 * DAY + (product.dt1 - product.dt0).values[j, i])


def test_drift_of_other_days_or_on_another_map_is_refused(sea):
    later = eastward(0.1, np.arange(240, 300, 3))
    with pytest.raises(InputError, match=r"within 2020-03-01 .* The tracks are of 2020-03-11"):
        rheoexp.read(later, basin=on_earth())
    with pytest.raises(InputError, match="on a map that is not known"):
        rheoexp.read(sea.tracks(), basin=on_earth())
    with pytest.raises(InputError, match="no place on the Earth"):
        sea.read(later)


def test_folds_hold_whole_blocks_of_days(sea):
    drift = sea.read(sea.tracks(days=40, buoys=1, every=DAY), sea.forcing(days=40)).observations
    assert drift.dealt(2, sea.material).tolist() == [day // 7 % 2 for day in range(40)]
    with pytest.raises(InputError, match="7 folds need as many blocks"):
        drift.dealt(7, sea.material)
