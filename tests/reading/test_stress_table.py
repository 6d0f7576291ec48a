import numpy as np
import pandas as pd
import pytest
import xlrd

from rheoexp.errors import InputError
from rheoexp.reading.source import DataSettings

GRADIENT = np.array([1.0, 10, 100, 1000])  # ∂u/∂y, in a fluid of viscosity 3


def load(folder, columns, **settings):
    pd.DataFrame(columns).to_csv(folder / "table.csv", index=False)
    return DataSettings(path=folder / "table.csv", **settings).load()


@pytest.mark.parametrize(
    ("columns", "settings", "unit"),
    [
        ({"Shear Rate (1/s)": GRADIENT, "Stress (Pa)": 3 * GRADIENT}, {}, "Pa"),
        ({"shear rate": GRADIENT, "Viscosity [mPa·s]": 3000}, {}, "Pa"),
        ({"du/dy (1/min)": -60 * GRADIENT, "τ (kN/m)": -3e-3 * GRADIENT}, {}, "N/m"),
        ({"rate": GRADIENT / 2, "stress": 3 * GRADIENT}, {}, "N/m"),
        ({"strain_rate": GRADIENT / 2, "viscosity": 3}, {}, "N/m"),
        ({"strain rate": GRADIENT, "stress (Pa)": 3 * GRADIENT, "viscosity": 3}, {}, "Pa"),
        ({"shear rate": GRADIENT / 2, "stress": 3 * GRADIENT, "viscosity": 3}, {}, "Pa"),
        ({"rate": GRADIENT, "stress": 3 * GRADIENT}, {"rate": "shear"}, "N/m"),
        ({"shear rate": GRADIENT, "stress (Pa)": 1.5 * GRADIENT}, {"thickness": 2}, "N/m"),
    ],
)
def test_one_fluid_in_every_convention(tmp_path, columns, settings, unit):
    table = load(tmp_path, columns, **settings).stress_table
    np.testing.assert_allclose(table.rate, GRADIENT / 2)
    np.testing.assert_allclose(table.viscosity, 3)
    np.testing.assert_allclose(table.file_rate(table.rate), np.abs(next(iter(columns.values()))))
    assert table.units["stress"].si == unit


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"strain rate": GRADIENT, "stress (Pa)": GRADIENT}, "data.rate=shear"),
        ({"rate": GRADIENT, "stress": 3 * GRADIENT, "viscosity": 3000}, "0.001 times"),
        ({"rate": GRADIENT, "stress (Pa)": GRADIENT, "viscosity (N s/m)": 1}, "does not go with"),
        ({"rate": [2, 2, 2, 2], "stress": GRADIENT}, "rates hardly differ"),
    ],
)
def test_refusals(tmp_path, columns, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, columns)


def test_points_without_a_logarithm_are_named(tmp_path):
    data = load(tmp_path, {"rate": [0, 1, 2, 3, 4], "stress": [0, -1, 2, 3, 4]})
    assert data.stress_table.rate.tolist() == [2, 3, 4]
    assert "Dropped row 3 whose stress is against the rate." in data.notes
    assert data.measures["dropped_rows"] == 2


def test_pairs_of_columns_of_unequal_length(tmp_path):
    (tmp_path / "pairs.csv").write_text("0.8,,0.7,\nX,Y,X,Y\n2,10,2,5\n4,20,8,6\n6,30,,\n")
    table = DataSettings(path=tmp_path / "pairs.csv").load().stress_table
    assert table.concentration.tolist() == [0.7, 0.7, 0.8, 0.8, 0.8]
    assert (table.rate.tolist(), table.stress.tolist()) == ([1, 4, 1, 2, 3], [5, 6, 10, 20, 30])


def test_a_rheometers_workbook_gives_its_own_viscosities(shared):
    path = shared / "flow_curves" / "trios_flow_sweep.xls"
    assert len(DataSettings(path=path).load().stress_table.curves()) == 2
    table = DataSettings(path=path, sheet="Flow sweep - 2").load().stress_table
    sheet = xlrd.open_workbook(path).sheet_by_name("Flow sweep - 2")
    np.testing.assert_allclose(table.viscosity, sheet.col_values(2)[:2:-1], rtol=1e-4)
    np.testing.assert_allclose(2 * table.rate, sheet.col_values(0)[:2:-1])
