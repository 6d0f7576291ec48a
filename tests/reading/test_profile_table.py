import numpy as np
import pandas as pd
import pytest

from rheoexp.data import store
from rheoexp.data.profile_csv import write_profiles
from rheoexp.errors import InputError
from rheoexp.reading.source import DataSettings


def load(folder, columns, **settings):
    pd.DataFrame({"concentration": 0.9, **columns}).to_csv(folder / "table.csv", index=False)
    return DataSettings(path=folder / "table.csv", **settings).load()


def test_the_shipped_dataset_survives_a_table(tmp_path):
    profiles = sorted(DataSettings().load().profiles, key=lambda p: p.name)
    write_profiles(profiles, tmp_path / "profiles.csv")
    again = DataSettings(path=tmp_path / "profiles.csv").load().profiles
    assert [p.name for p in again] == [p.name for p in profiles]
    y = np.linspace(0, 1e5, 41)
    for before, after in zip(profiles, again, strict=True):
        for name in ("y", "width", "u", "stress", "concentration"):
            np.testing.assert_allclose(getattr(after, name), getattr(before, name), rtol=1e-10)
        np.testing.assert_allclose(after.forcing_at(y), before.forcing_at(y), atol=1e-10)


@pytest.mark.parametrize("flag", ["steady", "parallel"])
def test_a_dataset_of_another_flow_is_shown_but_not_trained_on(tmp_path, flag):
    dataset = store.read_dataset(store.SHIPPED_DATASET).isel(case=[0])
    dataset[f"{flag}_forcing"][:] = 0
    store.write_dataset(dataset, tmp_path / "dataset.nc")
    settings = DataSettings(path=tmp_path / "dataset.nc")
    assert len(settings.read().profiles) == 1
    with pytest.raises(InputError, match=f"is not {flag}"):
        settings.load()


@pytest.mark.parametrize(
    ("y", "more", "settings", "domain"),
    [
        ([0, 1, 2, 3], {"u": [0, 0.2, 0.3, 0]}, {"ends": "walls"}, (0, 3, (0, 0))),
        ([1, 3, 5, 7], {"width": 2}, {"ends": "walls"}, (0, 8, (0, 0))),
        ([1, 3, 5, 7], {}, {"ends": "walls", "length": 8}, (0, 8, (0, 0))),
        ([-3, -1, 1, 3], {}, {"ends": "walls", "length": 8}, (-4, 8, (0, 0))),
        ([1, 3, 5, 7], {}, {"ends": [0, 0.5], "origin": -2, "length": 20}, (-2, 20, (0, 0.5))),
        ([1, 3, 5, 7], {}, {"ends": "given"}, (1, 6, (0.1, 0.25))),
        ([1, 3, 5, 7], {}, {"length": 8}, (0, 8, None)),
    ],
)
def test_ends(tmp_path, y, more, settings, domain):
    columns = {"y": y, "u": [0.1, 0.2, 0.3, 0.25], "ocean_u": [0, 0.5, 1, 0.5], **more}
    (profile,) = load(tmp_path, columns, **settings).profiles
    assert (profile.origin, profile.length, profile.ends) == domain


Y, U = [1e4, 3e4, 6e4, 9e4], [0.1, 0.2, 0.3, 0.2]


@pytest.mark.parametrize(
    ("columns", "settings", "message"),
    [
        ({"y": [10, 30, 60, 90], "u": U, "ocean_u": U}, {}, "data.units.y=km"),
        ({"y": [10, 30, 60, 90], "u": U, "ocean_u": U}, {"ends": "walls"}, "data.origin"),
        ({"y": [1e4, 1e4, 6e4, 9e4], "u": U}, {}, "row 2 and row 3 have the same y"),
        ({"y": Y, "u": U, "time": [0, 0, 0, 60]}, {}, "different times"),
        ({"y": Y, "u": U, "stress (Pa)": 5.0}, {}, "data.thickness"),
        ({"y": Y, "u": U}, {}, "no viscosity: any law fits them"),
        ({"y": Y, "u": U, "wind_u": 5.0}, {}, "same everywhere"),
        ({"y": Y, "u": U, "ocean_u": U}, {}, "free drift"),
        ({"y": Y, "u": 0.2, "ocean_u": U}, {}, "one block"),
        ({"y": Y, "u": U, "ocean_u": U[::-1], "concentration": None}, {}, "data.concentration"),
    ],
)
def test_refusals(tmp_path, columns, settings, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, columns, **settings)


def test_stresses_without_forcing_become_a_stress_table(tmp_path):
    y = np.linspace(1e4, 5e4, 9)
    columns = {"y": y, "u": 1e-10 * y**2, "stress (kPa)": 1e-5 * y}
    table = load(tmp_path, columns, ends="given", thickness=2).profiles[0]
    np.testing.assert_allclose(table.stress, 2e-2 * y)
    y = np.arange(40) * 2500.0
    wave = 2 * np.pi * y / 1e5
    columns = {"y": y, "u": np.sin(wave), "stress": 3e7 * 2 * np.pi / 1e5 * np.cos(wave)}
    np.testing.assert_allclose(load(tmp_path, columns).stress_table.viscosity, 3e7, rtol=5e-3)


def test_the_example_table(shared):
    profiles = DataSettings(path=shared / "profiles.csv").load().profiles
    assert [len(p.u) for p in profiles] == [10] * 6
    assert profiles[0].forcing_at(np.array([5e4, 1e5]))[0].tolist() == [0.1, 0]
