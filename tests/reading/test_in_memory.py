"""A DataFrame or a Dataset reads as its file would."""

import numpy as np
import pandas as pd
import pytest

from rheoexp.data import store
from rheoexp.errors import InputError
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.reading.source import DataSettings
from rheoexp.reading.tables.reading import read_table

FRAME = pd.DataFrame(
    {
        "case": pd.Categorical(["a"] * 4),
        "A": "85%",
        "y (km)": [10, 30, 60, 90],
        "u (cm/s)": pd.array([10, 20, 30, 20], "Int64"),
        "ocean_u": [0, 0.5, 1, 0.5],
    }
)


@pytest.mark.parametrize("form", [FRAME, FRAME.set_index("y (km)"), FRAME.to_xarray()])
def test_a_profile_in_memory(form):
    (profile,) = DataSettings(path=form).load().profiles
    assert (profile.name, profile.concentration) == ("a", 0.85)
    np.testing.assert_allclose(
        [profile.y / 1e5, profile.u], [[1 / 10, 0.3, 0.6, 0.9], [0.1, 0.2, 0.3, 0.2]]
    )
    assert FRAME["u (cm/s)"].tolist() == [10, 20, 30, 20]


def test_a_message_does_not_print_the_frame():
    with pytest.raises(InputError, match=r"^the DataFrame cannot support"):
        DataSettings(path=FRAME.drop(columns="ocean_u")).load()


@pytest.mark.parametrize(
    "times",
    [
        pd.date_range("2024-01-01", periods=2, freq="6h", tz="Europe/Oslo"),
        pd.to_timedelta([0, 6], "h"),
    ],
)
def test_forcing_in_time(times):
    frame = pd.DataFrame({"time": times.repeat(2), "y": [0, 5e4] * 2, "wind_u": [1, 2, 3, 4]})
    naive = frame.assign(time=frame.time.to_numpy(times.dtype.base))
    for form in (frame, naive.set_index(["time", "y"]).to_xarray()):
        (case,), _ = read_forcing(DataSettings(path=form, concentration=0.9))
        assert case.times.tolist() == [0, 21600]
        assert case.snapshots[1].wind_u.tolist() == [3, 4]


def test_our_own_dataset():
    dataset = store.read_dataset(store.SHIPPED_DATASET).isel(case=[0, 1])
    data = DataSettings(path=dataset).load()
    assert data.material is not None
    np.testing.assert_array_equal(data.profiles[1].u, DataSettings().load().profiles[1].u)
    assert len(DataSettings(path=dataset.isel(case=0)).load().profiles) == 1


@pytest.mark.parametrize(
    ("heading", "role", "factor"),
    [
        ("pressure drop (bar)", "pressure_drop", 1e5),
        ("Δp [MPa]", "pressure_drop", 1e6),
        ("pressure_psi", "pressure_drop", 6894.757),
        ("dp/dx (kPa/m)", "pressure_gradient", 1e3),
        ("pressure gradient (mbar/cm)", "pressure_gradient", 1e4),
    ],
)
def test_a_channels_columns(heading, role, factor):
    table = read_table(pd.DataFrame({heading: [1], "r (µm)": 2, "u (mm/s)": 3}), DataSettings())
    assert table.kind == "profiles"
    np.testing.assert_allclose([table[r][0] for r in (role, "y", "u")], [factor, 2e-6, 3e-3], 1e-6)


@pytest.mark.parametrize(
    ("names", "kind"),
    [
        (["shear rate", "stress", "speed", "radius", "pressure", "normal pressure"], "stresses"),
        (["id", "time", "xpos", "ypos", "u", "radius", "pressure (hPa)"], "tracks"),
        (["y", "u", "wind_u", "pressure (N/m)"], "profiles"),
    ],
)
def test_other_pressures_drive_nothing(names, kind):
    table = read_table(pd.DataFrame([[1] * len(names)], columns=names), DataSettings())
    assert (table.kind, "pressure_drop" in table) == (kind, False)


@pytest.mark.parametrize(("more", "kind"), [(["u"], "profiles"), ([], "forcing")])
def test_a_history_keeps_all_its_columns(more, kind):
    names = ["case", "time", "y", "v", "ocean_v", "wind_v", "stress_xx", "stress_yy", *more]
    names += ["thickness", "concentration"]
    frame = pd.DataFrame([[0.8] * len(names), [0.9] * len(names)], columns=names)
    table = read_table(frame, DataSettings())
    assert (table.kind, set(table.values)) == (kind, set(names))
