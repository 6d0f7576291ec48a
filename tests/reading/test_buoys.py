"""Buoys' files, as archives and receivers write them, give the drift that was written into them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.errors import InputError
from rheoexp.reading.source import DataSettings
from rheoexp.reading.tables import text
from rheoexp.reading.tables.reading import read_table

INPUTS = Path(__file__).parent / "inputs"
NEW_YEAR = pd.Timestamp("2023-01-01").timestamp()
BUOY = pd.read_csv(INPUTS / "one_buoy.csv")


def read(path, **settings):
    return DataSettings(path=path, **settings).read()


@pytest.mark.parametrize(("name", "rows"), [("split_dates.dat", 48), ("double_fix.csv", 49)])
def test_the_sheared_drift(name, rows):
    data = read(INPUTS / name, strips=4)
    np.testing.assert_allclose(data.profiles[0].u, [0.1, 0.12, 0.14, 0.16], rtol=5e-3)
    assert (data.measures["rows"], data.measures["dropped_rows"]) == (rows, rows - 48)
    assert any("Merged row 21" in note for note in data.notes) == (rows == 49)


@pytest.mark.parametrize(
    ("name", "rows", "floes"),
    [("cf_id.nc", 20, 5), ("id_names.tab", 20, 5), ("one_buoy.csv", 8, 1)],
)
def test_the_small_archives(name, rows, floes):
    data = read(INPUTS / name)
    assert (data.kind, data.measures["rows"], data.measures["floes"]) == ("tracks", rows, floes)
    assert data.tracks.u.min() == pytest.approx(0.1, rel=5e-3)


@pytest.mark.parametrize(
    ("header", "before", "after"),
    [
        ("Year Hour Min DOY POS_DOY", "2023 0 10 1.007 365.979167", "2023 1 0 1.042 1.020833"),
        ("year doy hour minute", "2022 365 23 30", "2023 1 0 30"),
        ("Year Hour Min DOY", "2022 23 30 365.979", "2023 0 30 1.021"),
        ("Year Month Day Hour Minute Second", "2022 12 31 23 29 60", "2023 1 1 0 30 0"),
        ("#YY MM DD hh mm", "22 12 31 23 30", "23 01 01 00 30"),
        ("year month day time", "2022 12 31 23:30", "2023 1 1 00:30"),
        ("date hour min", "2022-12-31 23 30", "2023-01-01 0 30"),
        ("Year Hour Min DOY POS_DOY", "2022 23 30 365 365", "2023 0 30 1 1"),
        ("Year Hour Min DOY POS_DOY", "2022 23 30 365.979 -999", "2023 0 30 1.021 1.021"),
        ("%year day", "2022 365.9791667", "2023 1.0208333"),
        ("date time", "20221231 233000", "20230101 003000"),
        ("date time(h)", "2022-12-31 23.5", "2023-01-01 0.5"),
        ("year jday hhmm", "2022 365 2330", "2023 1 0030"),
        ("year month day time", "2022 Dec 31 2022-12-31T23:30", "2023 Jan 1 2023-01-01T00:30"),
    ],
)
def test_an_hour_across_new_year(tmp_path, header, before, after):
    (tmp_path / "buoy.dat").write_text(f"{header} lat lon\n{before} 80 10\n{after} 80 10.01\n")
    time = read_table(tmp_path / "buoy.dat", DataSettings())["time"]
    np.testing.assert_allclose(time - NEW_YEAR, [-1800, 1800], atol=0.1)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"doy": [365.5, 1.5]}, "starts a new year"),
        ({"year": 2023, "month": 2, "day": [28, 29]}, "29 is no day of its month"),
        ({"year": 2023, "doy": [1, 2], "time": [2300, 100]}, "starts again each day"),
        ({"date": [20230101, 20230102], "time": [2300, 100]}, "starts again each day"),
    ],
)
def test_times_that_cannot_be_put_together(columns, message):
    with pytest.raises(InputError, match=message):
        read(pd.DataFrame({**columns, "lat": 80, "lon": 10}))


@pytest.mark.parametrize("name", ["Device", "IMEI", "platform_code", "Buoy name", "Kennung"])
def test_other_names_of_the_id(tmp_path, name):
    both = pd.concat([BUOY, BUOY.assign(latitude=80.1)])
    both.insert(0, name, np.repeat(["a", "b"], 8))
    both.assign(Type="gps", Velocity=1, Distance=2).to_csv(tmp_path / "buoys.csv", index=False)
    data = read(tmp_path / "buoys.csv")
    assert (data.measures["floes"], data.columns["id"].heading) == (2, name)


def test_a_folder_or_a_pattern_is_one_table(tmp_path):
    folder = tmp_path / "buoys [2023]"
    folder.mkdir()
    BUOY.to_csv(folder / "a.csv", index=False)
    BUOY.iloc[:5, ::-1].to_csv(folder / "b.csv", index=False, sep=";", decimal=",")
    (folder / "notes.txt").write_text("Deployed from the ship.\n")
    for path in (folder, folder / "*.csv"):
        data = read(path)
        assert (data.measures["rows"], data.measures["floes"]) == (13, 2)
        np.testing.assert_allclose(data.tracks.u, 0.1, rtol=5e-3)
    assert "Skipped files that hold no known table: notes.txt." in read(folder).notes
    BUOY.assign(latitude=99).to_csv(folder / "c.csv", index=False)
    with pytest.raises(InputError, match=r"row 2 of file 'c\.csv'.*no latitude"):
        read(folder)


def test_fixes_at_one_time_meet_across_the_date_line():
    frame = pd.DataFrame({"time": [0, 3600, 3600, 7200], "lat": 80})
    data = read(frame.assign(lon=[179.98136, 179.999, -179.999, -179.98136]))
    np.testing.assert_allclose(data.tracks.u, [0.1] * 3, rtol=5e-3)


def test_a_rare_wild_fix_is_left_out():
    track = pd.DataFrame(
        {"time": 3600 * np.arange(40), "lat": 80.0, "lon": 0.01864 * np.arange(40)}
    )
    twice = pd.concat([track, track.iloc[[20]].assign(lat=80.2)])
    track.loc[20, "lat"] = 70
    for frame, dropped in ((track, 1), (twice, 2)):
        data = read(frame)
        assert data.measures["dropped_rows"] == dropped
        np.testing.assert_allclose(data.tracks.u, 0.1, rtol=5e-3)


@pytest.mark.parametrize("index", [None, "Unnamed: 0", "fix"])
def test_a_column_of_dates_is_the_time_whatever_its_name(tmp_path, index):
    frame = pd.read_csv(INPUTS / "index_time.csv", index_col=0).rename_axis(index)
    frame.to_csv(tmp_path / "buoy.csv")
    frame.to_excel(tmp_path / "buoy.xlsx")
    for source in (tmp_path / "buoy.csv", tmp_path / "buoy.xlsx", frame):
        data = read(source)
        assert (data.kind, data.measures["rows"], data.measures["floes"]) == ("tracks", 8, 1)
        np.testing.assert_allclose(data.tracks.u, 0.1, rtol=5e-3)


def test_a_column_with_no_name_is_listed_and_can_be_chosen(tmp_path):
    (tmp_path / "buoy.csv").write_text(",x,y\n0,0,0\n60,6,0\n120,12,0\n")
    with pytest.raises(InputError, match="'column 1', 'x', 'y'"):
        read(tmp_path / "buoy.csv")
    np.testing.assert_allclose(
        read(tmp_path / "buoy.csv", columns={"time": "column 1"}).tracks.u, 0.1
    )


@pytest.mark.parametrize(
    ("change", "floes"),
    [
        (lambda t: t, 1),
        (lambda t: t.assign(concentration=0.9, wind_u=5), 1),
        (lambda t: t.assign(wind_u=5).drop(columns=["u", "v"]), 1),
        (lambda t: pd.concat([t.assign(imei=k, y=t.y + 7001 * k) for k in (1, 2)]), 2),
    ],
)
def test_positions_that_move_with_time_are_a_track(change, floes):
    data = read(change(pd.read_csv(INPUTS / "projected_buoy.csv")))
    assert (data.kind, data.measures["rows"], data.measures["floes"]) == (
        "tracks",
        6 * floes,
        floes,
    )
    np.testing.assert_allclose(data.tracks.u + 1j * data.tracks.v, 0.12 + 0.05j)


@pytest.mark.parametrize("missing", [2.53, [2.51, 2.53]])
def test_a_flag_counts_as_single_precision_wrote_it(missing):
    table = read_table(INPUTS / "float_flag.csv", DataSettings(missing=missing))
    np.testing.assert_array_equal(table["concentration"], [0.9] * 6 + [np.nan] * 2)
    with pytest.raises(InputError, match=r"2\.53 is not a fraction"):
        read(INPUTS / "float_flag.csv", missing=2.53001)


def test_a_folder_is_refused_at_its_first_faulty_file(tmp_path, monkeypatch):
    opened, read_text = set(), text.read_text
    monkeypatch.setattr(text, "read_text", lambda p, s: opened.add(p.stem) or read_text(p, s))
    for hour in range(9):
        (tmp_path / f"{hour}.csv").write_text("x,y,ocean_u\n0,0,0.1\n1,0,0.2\n0,1,0.1\n1,1,0.2\n")
    with pytest.raises(InputError, match=r"file '0\.csv' have the same y"):
        rheoexp.read(tmp_path)
    assert opened == {"0", "1", "2"}  # the others for a sign of a channel
