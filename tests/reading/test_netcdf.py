"""NetCDF files mean what the CF conventions say."""

import netCDF4
import numpy as np
import pytest
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.reading.source import DataSettings
from rheoexp.reading.tables.cf import open_netcdf, read_variable
from rheoexp.reading.tables.reading import read_table
from rheoexp.reading.tables.units import stated_unit

Y, U = [1e4, 3e4, 6e4, 9e4], [0.1, 0.2, 0.3, 0.2]


def write(path, form="NETCDF4", **variables):
    """Each variable along y, as its stored values and its attributes."""
    with netCDF4.Dataset(path, "w", format=form) as dataset:
        dataset.createDimension("n", 4)
        for name, (values, attrs) in {"y": (Y, {}), **variables}.items():
            variable = dataset.createVariable(name, np.asarray(values).dtype, "n")
            variable.set_auto_maskandscale(False)
            variable.setncatts(attrs)
            variable[:] = values
    return path


def test_a_standard_name_wins_over_a_variables_own(tmp_path):
    path = write(
        tmp_path / "a.nc",
        u=([5.0] * 4, {"standard_name": "eastward_wind"}),
        drift=(U, {"standard_name": "eastward_sea_ice_velocity"}),
        error=([1.0] * 4, {"standard_name": "eastward_sea_ice_velocity standard_error"}),
        vx=([0.5] * 4, {"standard_name": "surface_geostrophic_sea_water_x_velocity"}),
        t=([270.0] * 4, {"standard_name": "air_temperature", "units": "K"}),
    )
    table = read_table(path, DataSettings())
    headings = {role: column.heading for role, column in table.columns.items()}
    assert headings == {"y": "y", "u": "drift", "wind_u": "u", "ocean_u": "vx"}
    assert read_table(path, DataSettings(columns={"u": "vx"}))["u"].tolist() == [0.5] * 4


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
@pytest.mark.parametrize(
    ("last", "attrs"),
    [
        (-32767, {}),
        (9000, {"valid_range": np.int16([-5000, 5000])}),
        (9000, {"valid_max": np.int16(300)}),
        (-9000, {"valid_min": np.int16(100)}),
        (9000, {"valid_range": np.float32([-0.3, 0.3])}),
        (77, {"missing_value": np.int16(77)}),
    ],
)
def test_gaps_in_packed_integers(tmp_path, form, last, attrs):
    packed = (np.int16([100, 200, 300, last]), {"scale_factor": np.float32(1e-3), **attrs})
    path = write(tmp_path / "a.nc", form, u=packed)
    for source in (path, xr.load_dataset(path)):
        u = read_table(source, DataSettings())["u"]
        np.testing.assert_allclose(u, [0.1, 0.2, 0.3, np.nan], rtol=1e-6)


def test_a_variable_in_si_units(tmp_path):
    attrs = {"units": "centimeter/s", "valid_max": 30.1}
    path = write(tmp_path / "a.nc", u=(np.float32([10, 30.1, 31, 9.96921e36]), attrs))
    with open_netcdf(path) as dataset:
        u = read_variable(dataset["u"], "speed")
        with pytest.raises(InputError, match="'u' is in 'centimeter/s'"):
            read_variable(dataset["u"], "length")
    np.testing.assert_allclose(u, [0.1, 0.301, np.nan, np.nan], rtol=1e-6)
    assert u.attrs == {"units": "m/s"}


@pytest.mark.parametrize("name", ["wind_speed", "ws"])
def test_a_speed_is_no_signed_wind(tmp_path, name):
    speed = ([5.0] * 4, {"standard_name": "wind_speed"} if name == "ws" else {})
    path = write(tmp_path / "a.nc", u=(U, {}), ocean_u=(U[::-1], {}), **{name: speed})
    settings = DataSettings(path=path, concentration=0.9)
    assert not settings.read().profiles[0].wind_u.any()
    for use in (settings.load, lambda: read_forcing(settings)):
        with pytest.raises(InputError, match=f"no sign.*data.columns.wind_u={name}"):
            use()
    chosen = DataSettings(path=path, concentration=0.9, columns={"wind_u": name}).load()
    assert chosen.profiles[0].wind_u.tolist() == [5] * 4


@pytest.mark.parametrize(
    ("text", "quantity", "factor"),
    [
        ("N.m", "stress", None),
        ("N.m-1", "stress", 1),
        ("kg s-2", "stress", 1),
        ("Mm", "length", 1e6),
        ("nmi", "length", 1852),
        ("0.1", "fraction", 0.1),
        ("m2 m-2", "fraction", 1),
        ("(0 - 1)", "fraction", 1),
        ("%", "fraction", 0.01),
        ("centimeter/s", "speed", 0.01),
        ("ms-1", "speed", 1),
        ("m.s", "speed", None),
        ("microseconds since 2000-01-01", "time", 1e-6),
        ("rad/s", "rate", None),
        ("degree_N", "angle", 1),
    ],
)
def test_udunits(text, quantity, factor):
    unit = stated_unit(text, quantity, udunits=True)
    assert (unit and unit.factor) == factor


@pytest.mark.parametrize("form", ["NETCDF3_64BIT_DATA", "NETCDF3_64BIT_OFFSET"])
def test_classic_formats_whole_and_cut_short(tmp_path, form):
    path = write(tmp_path / "a.nc", form, u=(U, {}))
    assert read_table(path, DataSettings())["u"].tolist() == U
    (tmp_path / "cut.nc").write_bytes(path.read_bytes()[:-8])
    with pytest.raises(InputError, match="cut short"):
        read_table(tmp_path / "cut.nc", DataSettings())


def projected(start, **more):
    def along(values, name):
        return (("which", "obs"), values, {"standard_name": name, "units": "km"})

    return xr.Dataset(
        {
            "east": along(
                np.tile(0.36 * (start + np.arange(3)), (2, 1)), "projection_x_coordinate"
            ),
            "north": along([[0.0] * 3, [1.0] * 3], "projection_y_coordinate"),
            "when": ("obs", np.arange(3), {"units": f"hours since 2023-02-01 {start}:00"}),
            **more,
        }
    )


def test_projected_tracks_with_no_names():
    data = DataSettings(path=projected(0)).read()
    assert data.measures["floes"] == 2
    np.testing.assert_allclose(data.tracks.u, [0.1] * 6)


def test_files_that_count_from_different_dates(tmp_path):
    names = ("which", ["a", "b"], {"cf_role": "trajectory_id"})
    for start in (0, 3):
        projected(start, call=names).to_netcdf(tmp_path / f"{start}.nc", engine="h5netcdf")
    data = DataSettings(path=tmp_path).read()
    assert data.measures["floes"] == 2
    np.testing.assert_allclose(data.tracks.u, [0.1] * 12)


def test_an_indexed_ragged_array():
    dataset = xr.Dataset(
        {
            "call": ("which", ["a", "b"], {"cf_role": "trajectory_id"}),
            "whose": ("obs", [1, 0, 1, 0, -1], {"instance_dimension": "which"}),
            **{name: ("obs", [0.0, 1, 2, 3, 4]) for name in ("time", "x", "y")},
        }
    )
    np.testing.assert_array_equal(read_table(dataset, DataSettings())["id"], [1, 0, 1, 0, np.nan])
