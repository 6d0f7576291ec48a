"""A file as people save it gives the same result as a clean one, or a message that says why not."""

import io
import math

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from rheoexp.errors import InputError
from rheoexp.reading.source import DataSettings
from rheoexp.reading.tables import sheet
from rheoexp.reading.tables.numbers import parse_number
from rheoexp.reading.tables.reading import read_table
from rheoexp.reading.tables.units import parse_unit

CLEAN = """\
case,concentration,y,u,ocean_u
été,0.85,12500,0.125,0.25
été,0.85,37500,0.375,0.75
été,0.85,62500,0.25,0.5
été,0.85,87500,-0.0625,-0.125
"""
HEADER, *ROWS = CLEAN.splitlines()
BODY = "\n".join(ROWS)
SCALED = """\
été,85,12.5,12.5,0.25
été,85,37.5,37.5,0.75
été,85,62.5,25,0.5
été,85,87.5,-6.25,-0.125
"""
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED_AS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("500;", ".500;"),
    "aligned with spaces": "# " + CLEAN.replace(",", "   "),
    "typographic minus": CLEAN.replace("-", "−"),
    "Fortran exponents": CLEAN.replace("0.125,", "1.25D-01,"),
    "other names": f"Run,SIC,Position,Ice Velocity,U_OCEAN\n{BODY}",
    "units in brackets": f"case,A [%],y (km),u (cm s⁻¹),ocean_u (m/s)\n{SCALED}",
    "units as suffixes": f"case,conc_pct,y_km,u_cm_s,current in m/s\n{SCALED}",
    "row of units": f"{HEADER}\n,per cent,km,cm/s,m/s\n{SCALED}",
    "per cent signs": CLEAN.replace("0.85", "85%"),
    "title and gaps": f"Transect 4, by boat\n\n{HEADER}\n\n{ROWS[0]}\n  \n,,,,\n{BODY}\n\n",
    "any order": "\n".join([HEADER, *ROWS[::-1]]),
    "row of totals": f"{CLEAN}Total,3.4,200000,0.6875,1.375\n",
    "two files joined": "\n".join([HEADER, *ROWS[:2], HEADER, *ROWS[2:]]),
}


def save(folder, content):
    path = folder / "table.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def assert_clean(path, **settings):
    (profile,) = DataSettings(path=path, **settings).load().profiles
    assert (profile.name, profile.concentration) == ("été", 0.85)
    np.testing.assert_allclose(profile.y, [12500, 37500, 62500, 87500], rtol=1e-15)
    np.testing.assert_allclose(profile.u, [0.125, 0.375, 0.25, -0.0625], rtol=1e-15)
    np.testing.assert_allclose(profile.ocean_u, [0.25, 0.75, 0.5, -0.125], rtol=1e-15)


@pytest.mark.parametrize("way", SAVED_AS)
def test_every_way_of_saving_gives_the_same_profile(tmp_path, way):
    assert_clean(save(tmp_path, SAVED_AS[way]))


def test_a_workbook_is_found_on_a_later_sheet_whatever_the_files_name(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"notes": ["by boat"]}).to_excel(book, sheet_name="About")
        pd.read_csv(io.StringIO(CLEAN)).to_excel(book, startrow=2, startcol=1, index=False)
    assert_clean((tmp_path / "book.xlsx").rename(tmp_path / "book.csv"))


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_netcdf_with_units_and_a_standard_name(tmp_path, engine):
    speed = {"units": "cm s-1", "standard_name": "sea_ice_x_velocity"}
    xr.Dataset(
        {
            "var1": (("case", "y"), [[12.5, 37.5, 25, -6.25]], speed),
            "ocean_u": ("y", [0.25, 0.75, 0.5, -0.125]),
            "aice": ("case", [0.85]),
        },
        {"case": ["été"], "y": ("y", [12.5, 37.5, 62.5, 87.5], {"units": "km"})},
    ).to_netcdf(tmp_path / "table.nc", engine=engine)
    assert_clean(tmp_path / "table.nc")
    whole = (tmp_path / "table.nc").read_bytes()
    with pytest.raises(InputError, match="damaged or cut short"):
        DataSettings(path=save(tmp_path, whole[: len(whole) - 30])).load()


@pytest.mark.parametrize(
    ("content", "message", "setting"),
    [
        (
            CLEAN.replace("0.85", "85"),
            "row 2.*concentration=percent",
            {"units": {"concentration": "%"}},
        ),
        (
            CLEAN.replace("concentration", "A (%)"),
            "never above 1",
            {"units": {"concentration": "fraction"}},
        ),
        (CLEAN.replace(",u,", ",drift,"), "data.columns.u=NAME", {"columns": {"u": "Drift"}}),
        (CLEAN.replace(",u,", ",u (GPS),"), "data.units.u", {"units": {"u": "m/s"}}),
        (
            CLEAN + "été,0.85,12500,-999,0.25\n",
            "row 6, column 'u'.*data.missing",
            {"missing": -999},
        ),
    ],
)
def test_what_is_open_names_the_setting_that_settles_it(tmp_path, content, message, setting):
    path = save(tmp_path, content)
    with pytest.raises(InputError, match=message):
        DataSettings(path=path).load()
    assert_clean(path, **setting)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (HEADER, "no rows"),
        (CLEAN[:-16], "row 5 has 3 cells, not 5: the file may be cut short"),
        (CLEAN.replace("\nété,0.85,62500,0.25", "\n\nété,0.85,62500,fast"), "row 5, column 'u'"),
        (CLEAN.replace("0.375", "inf"), "row 3, column 'u'.*not finite"),
        (CLEAN.replace("0.375", "0,375"), "row 3 has 6 cells"),
        (CLEAN.encode() + b"\0" * 20, "damaged"),
        (CLEAN.encode().replace(b"\xc3\xa9,0.85,6", b"\xe9,0.85,6"), "row 4 is not in UTF-8"),
        ('y,u,note\n1,2,\n2,3,"6 in\n3,4,\n4,5,\n', "never closed"),
        ("0.8,,0.7,\n2,10,2,5\n4,20,8", "row 3 lacks cells"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged"),
        ("y,vx,ux\n1,2,3\n", "'vx' and 'ux' could both be u"),
        ("rate;stress\n1,500;2,250\n2,500;3,125\n", "row 2.*data.decimal"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        DataSettings(path=save(tmp_path, content)).load()


def test_dropped_rows_are_named(tmp_path):
    data = DataSettings(path=save(tmp_path, CLEAN + "été,0.85,,0.3,0.3\n")).load()
    assert "Dropped row 6 with no y." in data.notes
    assert data.measures["dropped_rows"] == 1


def test_too_many_rows_are_refused_before_parsing(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "MOST_ROWS", 4)
    assert_clean(save(tmp_path, CLEAN))
    with pytest.raises(InputError, match="over 4 rows"):
        DataSettings(path=save(tmp_path, CLEAN + "not even a row\n")).load()


@pytest.mark.parametrize(
    ("dates", "settings"),
    [
        (("2024-01-31T06:00:00Z", "2024-02-01T19:00:00+01:00"), {}),
        (("31/01/2024 06:00", "1/2/2024 18:00"), {}),
        (("1/31/24 6:00 AM", "2/1/24 6:00 PM"), {}),
        (("01.02.2024 06:00", "02.02.2024 18:00"), {}),
        (("01/02/2024 06:00", "01/03/2024 18:00"), {"day_first": False}),
        (("31 Jan 2024 06:00", "February 1 2024 18:00"), {}),
        (("45322.25", "45323.75"), {}),
        (("0:00", "36:00:00"), {}),
    ],
)
def test_spellings_of_a_day_and_a_half(tmp_path, dates, settings):
    path = save(tmp_path, "date,y,wind_u\n" + "".join(f"{date},0,1\n" for date in dates))
    assert np.diff(read_table(path, DataSettings(**settings))["time"]) == [1.5 * 86400]


def test_dates_that_read_both_ways_are_not_guessed(tmp_path):
    path = save(tmp_path, "date,y,wind_u\n01/01/2024,0,1\n01/02/2024,0,1\n")
    with pytest.raises(InputError, match=r"row 3.*data\.day_first"):
        read_table(path, DataSettings())


@given(st.floats(-1e12, 1e12), st.integers(0, 6), st.sampled_from([",.", ".,", " ,", "'."]))
def test_any_grouping_of_digits_reads_back(value, digits, marks):
    text = f"{value:,.{digits}f}".translate(str.maketrans(",.", marks))
    assert parse_number(text, marks[1]) == float(f"{value:.{digits}f}")


@pytest.mark.parametrize(
    ("text", "quantity", "factor"),
    [
        ("km/day", "speed", 1 / 86.4),
        ("knots", "speed", 0.514444),
        ("mPa·s", "viscosity", 1e-3),
        ("MPa", "stress", 1e6),
        ("mPa", "stress", 1e-3),
        ("10^-6 s-1", "rate", 1e-6),
        ("km²", "area", 1e6),
        ("hours since 2000-01-01", "time", 3600),
    ],
)
def test_units(text, quantity, factor):
    assert math.isclose(parse_unit(text, quantity).factor, factor, rel_tol=1e-6)


@pytest.mark.parametrize(
    ("text", "quantity"), [("MPA", "stress"), ("m/s2", "speed"), ("px", "area")]
)
def test_doubtful_units_are_unknown(text, quantity):
    assert parse_unit(text, quantity) is None
