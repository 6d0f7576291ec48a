"""Gridded files as models and archives write them. Vectors are checked against pyproj."""

import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pyproj import CRS, Proj

import rheoexp
from rheoexp import BasinSettings, DataSettings, InputError, Material
from rheoexp.launch.job import run_config
from rheoexp.reading.basin_file import is_gridded, read_basin, read_forcing, survey

INPUTS = Path(__file__).parent / "inputs" / "grids"
HOURS = pd.date_range("2020-05-01", periods=3, freq="h")


def read(source=None, ends="walls", concentration=None, columns=None, **basin):
    options = {"ends": ends, "concentration": concentration, "columns": columns or {}}
    settings = DataSettings(source, basin=BasinSettings(**basin), **options)
    assert is_gridded(settings)
    return read_basin(settings, Material())[0]


def opened(name):
    return xr.load_dataset(INPUTS / f"{name}.nc", decode_times=False)


def middle(values):
    return values[..., values.shape[-2] // 2, values.shape[-1] // 2]


@pytest.mark.parametrize(
    ("name", "current", "expected"),
    [
        ("floor_depth.nc", (0.1, 0), {"thickness": 1.2}),
        ("two_currents.nc", (0.25, 0), {}),
        ("east_north.nc", (0, 0.2), {}),
        ("sea_mask.nc", (-0.2, 0), {"land": 12}),
        ("mean_thickness.nc", (0.1, 0), {"thickness": 1.5}),
        ("hours", (0.1, 0), {"end": 3600}),
        ("land_as_gaps.nc", (0.1, 0), {"land": 6}),
        ("time_name.nc", (0.1, 0), {"end": 3600}),
        ("calendar.nc", (0.1, 0), {"end": 3600}),
    ],
)
def test_the_models_files(name, current, expected):
    basin = read(INPUTS / name)
    np.testing.assert_allclose(middle(basin.forcing(0))[:2], current, atol=1e-6)
    assert (~basin.sea).sum() == expected.get("land", 0)
    assert basin.time[-1] == expected.get("end", 600)
    thickness = None if basin.thickness is None else middle(basin.thickness)
    assert thickness == pytest.approx(expected.get("thickness"))


def test_packing_leaves_open_water_open():
    concentration = read(INPUTS / "packed_zero.nc").concentration
    assert not concentration[:, :3].any()
    np.testing.assert_allclose(concentration[:, 3:], 0.3, rtol=1e-4)


@pytest.mark.filterwarnings("ignore::rheoexp.errors.RheoexpWarning")
@pytest.mark.parametrize(
    ("name", "options", "u"), [("lon_lat", {"concentration": 0.3}, 0.197), ("calendar", {}, 0.1)]
)
def test_decoded_files_give_free_drift_with_their_dates(name, options, u):
    law, dataset = rheoexp.load_rheology("shipped:hibler"), xr.open_dataset(INPUTS / f"{name}.nc")
    plane = rheoexp.PlaneSettings(least_cells=4)
    flow = rheoexp.predict(law, dataset, ends="walls", plane=plane, **options).to_dataset()
    assert middle(flow.u[0].values) == pytest.approx(u, abs=1e-3)
    assert abs(middle(flow.v[0].values)) < 3e-3
    assert flow.time[-1] == 3600
    assert flow.time.units.startswith("seconds since 20")


SEA = opened("sea_mask")
BARE = SEA.drop_vars("mask_rho")


@pytest.mark.parametrize(
    ("name", "on_land", "attrs"),
    [
        ("mask", 0, {"option_0": "land", "option_1": "water"}),
        ("m", 0, {"standard_name": "sea_binary_mask"}),
        ("lsm", 1, {}),
        ("Land", 1, {}),
        ("landmask", 0, {"long_name": "1 for water, 0 for land"}),
        ("surface_mask", 1, {"flag_values": [0, 1], "flag_meanings": "ocean land"}),
        ("mask", 0, {}),  # told by where the current and the ice are empty
        ("mask", 1, {}),
    ],
)
def test_masks_of_either_sense(name, on_land, attrs):
    land = SEA.mask_rho.values == 0
    mask = (("y", "x"), np.where(land, on_land, 1 - on_land), attrs)
    assert np.array_equal(read(BARE.assign({name: mask})).land, land)


def test_a_variable_that_lacks_an_axis_is_the_same_along_it():
    dataset = opened("time_name").drop_vars("aice")
    dataset = dataset.assign(wind_u=("ocean_time", [1, 2, 3]), wind_v=("y", np.arange(6.0)))
    basin = read(dataset.assign(concentration=0.7, lon=0 * SEA.mask_rho, lat=0 * SEA.mask_rho))
    np.testing.assert_array_equal(basin.forcing(1800)[2], np.full((6, 8), 2))
    np.testing.assert_array_equal(basin.forcing(0)[3].T, [np.arange(6)] * 8)
    np.testing.assert_allclose(basin.concentration, 0.7)


def test_a_mask_that_nothing_explains_is_asked_about():
    dataset = opened("time_name").assign(mask=(("y", "x"), SEA.mask_rho.values))
    with pytest.raises(InputError, match=r"basin\.mask_land"):
        read(dataset)
    assert read(dataset, mask_land=0).land.sum() == 12


def spin(lon, lat):
    """East and north of a flow that turns about the axis through 0°E, 0°N, and so crosses poles."""
    lon, lat = np.radians(lon), np.radians(lat)
    return -5 * np.sin(lat) * np.cos(lon), 5 * np.sin(lon) + 0 * lat


def on_map(crs, lon, lat):
    """That flow along a map's x + iy."""
    chart, (east, north), step = Proj(crs), spin(lon, lat), 1e-7
    moved = chart(lon + step * east / np.cos(np.radians(lat)), lat + step * north)
    change = np.subtract(moved, chart(lon, lat))
    return (change[0] + 1j * change[1]) / np.hypot(*change) * np.hypot(east, north)


def global_winds(longitudes, latitudes, times=HOURS):
    lon, lat = np.meshgrid(longitudes, latitudes)
    dims, parts = ("time", "lat", "lon"), zip(("u10", "v10"), spin(lon, lat), strict=True)
    winds = {name: (dims, np.tile(values, (len(times), 1, 1))) for name, values in parts}
    return xr.Dataset(winds, {"time": times, "lat": latitudes, "lon": longitudes})


def projected_winds(code, with_degrees, with_axes):
    x, y = np.arange(-2.5e6, 2.5e6, 5e4) + 1e4, np.arange(2.5e6, -2.5e6, -5e4) + 1e4
    lon, lat = Proj(code)(*np.meshgrid(x, y), inverse=True)
    wind = on_map(code, lon, lat)
    dataset = xr.Dataset(coords={"time": HOURS})
    for name, values in (("x_wind", wind.real), ("y_wind", wind.imag)):
        dataset[name] = ("time", "y", "x"), np.tile(values, (3, 1, 1)), {"standard_name": name}
    if with_degrees:
        dataset = dataset.assign_coords(nav_lon=(("y", "x"), lon), nav_lat=(("y", "x"), lat))
    if not with_axes:  # its components are then along its rows and columns
        return dataset.isel(y=slice(None, None, -1))
    return dataset.assign_coords(x=x, y=y).assign(crs=((), 0, CRS(code).to_cf()))


def assert_spins(basin, tolerance):
    place = basin.geography
    lon, lat, crs = place.longitude.values, place.latitude.values, CRS.from_cf(place.crs.attrs)
    wind, away = basin.forcing(1800), np.abs(lat) < 89.9
    expected = on_map(crs, lon[away], lat[away])
    np.testing.assert_allclose((wind[2] + 1j * wind[3])[away], expected, atol=tolerance)
    np.testing.assert_allclose(basin.coriolis, 1.45842e-4 * np.sin(np.radians(lat)), rtol=1e-5)


@pytest.mark.parametrize("box", [[-20, 10, 76, 82], [170, -160, -75, -65], [-180, 180, 80, 90]])
@pytest.mark.parametrize(
    ("lon", "lat"),
    [
        (np.arange(360.0), np.arange(90.0, -91, -1)),
        (np.arange(179.5, -180, -1), np.arange(-89.5, 90)),
    ],
)
def test_winds_are_turned_across_the_date_line_and_the_pole(box, lon, lat):
    winds = global_winds(lon, lat).transpose("lon", "time", "lat")
    basin = read(wind=winds, box=box, cell=1e5, concentration=0.5, ends=None)
    assert_spins(basin, 0.02)  # of 5 m/s: the check is on the ellipsoid, and the flow on a sphere
    assert set(basin.boundary) == {"open"}


@pytest.mark.parametrize(
    ("with_degrees", "with_axes"), [(True, True), (True, False), (False, True)]
)
@pytest.mark.parametrize(("code", "box"), [(3413, [100, 160, 80, 89]), (3976, [-60, 0, -78, -70])])
def test_winds_along_a_polar_grid_are_turned(code, box, with_degrees, with_axes):
    winds = projected_winds(f"EPSG:{code}", with_degrees, with_axes)
    assert_spins(read(wind=winds, box=box, cell=4e4, concentration=0.5), 0.02)


def test_a_finer_file_is_averaged_and_not_sampled():
    winds = global_winds(np.arange(-3, 3, 0.02), np.arange(-3, 3, 0.02))
    winds["u10"] += np.random.default_rng(0).normal(size=winds.u10.shape)
    basin = read(wind=winds, box=[-2, 2, -2, 2], cell=5e4, concentration=0.5)
    assert np.std(basin.forcing(0)[2] - spin(0, basin.geography.latitude.values)[0]) < 0.15


FRAM = {"box": [-20, 10, 76, 82], "cell": 1e5}
WINDS = global_winds(np.arange(-40.0, 41), np.arange(70.0, 89))


def ice(values, times=HOURS[:1]):
    fields = {"sic": (("time", "lat", "lon"), np.broadcast_to(values, (len(times), 19, 81)))}
    return xr.Dataset(fields, {"time": times, "lat": WINDS.lat, "lon": WINDS.lon})


def test_files_for_each_component_and_day_with_another_calendar_and_a_depth_axis(tmp_path):
    days = pd.date_range("2020-05-01", periods=4)
    winds = global_winds(WINDS.lon.values, WINDS.lat.values, days)
    for name in winds:
        for k in range(4):
            (k * winds[[name]].isel(time=[k]) / 3).to_netcdf(tmp_path / f"{name}_{3 - k}.nc")
    noleap = xr.date_range("2020-04-30", periods=6, calendar="noleap", use_cftime=True)
    depth = xr.DataArray([30.0, 1.0], {"depth": [30.0, 1.0]})
    current = global_winds(WINDS.lon.values, WINDS.lat.values, noleap) * depth / 100
    files = {"wind": f"{tmp_path}/*10_*.nc", "current": current.rename(u10="uo", v10="vo")}
    basin = read(**files, **FRAM, start="2020-05-02T12:00", end="2020-05-04", concentration=0.5)
    assert basin.time.tolist() == [0, 43200, 129600]
    assert basin.geography.time.units == "seconds since 2020-05-02 12:00:00"
    forcing = basin.forcing(0)
    np.testing.assert_allclose(forcing[2:], 50 * forcing[:2], atol=1e-12)
    deep = read(**files, **FRAM, depth=25, concentration=0.5).forcing(0)
    np.testing.assert_allclose(deep[:2], 30 * forcing[:2], atol=1e-12)


def test_a_concentrations_flags_are_land_and_gaps_and_ice_flows_in():
    values = np.full((2, 19, 81), [[[80]], [[40]]])
    values[:, :, :25], values[:, 8:11, 34:46] = 120, 110
    files = {"wind": WINDS, "ice": ice(values, HOURS[::2]), **FRAM, "ends": None}
    with pytest.raises(InputError, match=r"basin\.land_flag.*120"):
        read(**files)
    basin = read(**files, land_flag=120, missing_flag=110)
    clear = np.abs((lon := basin.geography.longitude.values) + 15.5) > 1
    assert np.array_equal(basin.land[clear], lon[clear] < -15.5)
    np.testing.assert_allclose(basin.concentration[basin.sea], 0.8)
    assert np.nanmax(basin.inflow(3600)) == pytest.approx(0.6)
    options = DataSettings(basin=BasinSettings(WINDS, None, files["ice"], land_flag=[110, 120]))
    forcing = read_forcing(options)
    assert forcing.during(
        forcing.period.end, forcing.period.end
    ).concentration.max() == pytest.approx(0.4)


def test_gaps_in_the_ice_beside_a_current_are_open_water():
    current = (WINDS / 100).rename(u10="uo", v10="vo")
    basin = read(current=current, ice=ice(np.where(WINDS.lon < 0, 0.9, np.nan)), **FRAM)
    assert basin.land is None
    assert not basin.concentration[basin.geography.longitude > 2].any()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"box": [20, 50, 76, 82]}, r"'sic'.*does not cover.*within 4\d\.\d to \d+\.\d°E"),
        ({"end": "2020-05-02"}, "lacks 2020-05-01 02:00 to 2020-05-02 00:00"),
        ({"start": "1 May"}, "no date"),
        ({"ice": ice(0.5, HOURS[:1] - pd.Timedelta(days=3))}, "'sic'.*lacks 2020-05-01 00:00"),
        ({"wind": WINDS[["u10"]]}, "one component"),
        ({"wind": WINDS.assign(uwnd=WINDS.u10)}, "could both be wind_u"),
        ({"wind": ice(0.5)}, r"basin\.wind has no wind_u"),
        (
            {"wind": opened("inspect_grid"), "ice": None, "concentration": 1},
            "no place on the Earth",
        ),
        ({"cell": 25}, r"basin\.cell=25 m does not suit"),
        ({"box": [-180, 180, 0, 90]}, "too wide"),
        ({"box": [0, 10, 80, 70]}, r"\[west,east,south,north\]"),
    ],
)
def test_what_is_missing_is_named(given, words):
    with pytest.raises(InputError, match=words):
        read(**{"wind": WINDS, "ice": ice(0.5), **FRAM} | given)


def test_a_missing_day_is_named():
    days = pd.date_range("2020-05-01", periods=9).delete([4, 5])
    with pytest.raises(InputError, match="lacks 2020-05-04 00:00 to 2020-05-07 00:00"):
        read(wind=global_winds(WINDS.lon.values, WINDS.lat.values, days), concentration=1, **FRAM)


def test_each_side_has_its_own_kind_and_floes_their_own_size():
    dataset = opened("time_name")
    dataset["floe_size"] = (dataset.x / 100 + 1 + 0 * dataset.y).assign_attrs(units="km")
    basin = read(dataset, ends=["walls", "open", "periodic", "periodic"])
    assert basin.boundary == ("walls", "open", "periodic", "periodic")
    np.testing.assert_allclose(basin.floe_size[0], np.arange(650, 1400, 100))
    with pytest.raises(InputError, match="across a strip"):
        rheoexp.read(pd.DataFrame({"y": [0, 1, 2], "u": [0, 1, 0]}), ends="open")


def test_long_forcing_is_not_held_in_memory(tmp_path):
    values = np.zeros((1000, 64, 64), "f4")  # 16 MB, and 131 MB as all four fields in double
    axes = {"time": np.arange(1000.0), "y": np.arange(64.0), "x": np.arange(64.0)}
    xr.Dataset({"wind_u": (list(axes), values)}, axes).to_netcdf(tmp_path / "long.nc")
    read(tmp_path / "long.nc", concentration=1).forcing(0)  # what is imported does not count
    tracemalloc.start()
    assert read(tmp_path / "long.nc", concentration=1).speed == 0
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 3


def test_tracks_and_profiles_are_no_grids():
    assert not is_gridded(DataSettings(INPUTS.parent / "cf_id.nc"))
    assert not is_gridded(DataSettings(rheoexp.files.SHIPPED / "histories.nc"))
    with pytest.raises(InputError, match="on a grid in the plane, and no table"):
        rheoexp.read(INPUTS / "inspect_grid.nc")


def test_inspect_names_the_variables_and_draws_them(tmp_path, monkeypatch, config_of):
    monkeypatch.chdir(tmp_path)
    given = ["+experiment=inspect", f"basin.wind={INPUTS / 'inspect_grid.nc'}", "data.ends=walls"]
    outcome = run_config(config_of(*given), tmp_path / "run")
    text = (tmp_path / "run" / "data.txt").read_text("utf-8")
    assert "8 × 6 cells of 10 km at 2 times" in text
    assert all(word in text for word in ("x_wind_10m", "wind_u", "5 to 5.7 m/s"))
    assert (tmp_path / "run" / "figures" / "data.png").exists()
    assert "warnings" not in outcome.tags


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("arctic20", "concentration thickness ocean_u ocean_v land"),
        ("arome", "wind_u wind_v"),
        ("cmems_currents", "ocean_u ocean_v"),
        ("era5_u10", "wind_u"),
        ("osisaf_drift", "shift_x shift_y"),
    ],
)
def test_real_files_open_as_they_are(shared, name, roles):
    found = survey(DataSettings(shared / "grids" / f"{name}.nc"), Material())
    assert [each.field.role for each in found.values] == roles.split()
    assert all(np.isfinite(each.values).any() for each in found.maps)


def test_roms_own_grid_is_refused_with_the_cause(shared):
    with pytest.raises(InputError, match=r"staggered grid.*lon_u and lat_u hold no positions"):
        read(shared / "grids" / "roms_native.nc")
