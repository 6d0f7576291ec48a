"""PIV and CFD fields of a fluid of 0.5 Pa·s under 10,000 Pa/m, in a slit of 2 mm."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rheoexp

INPUTS = Path(__file__).parent / "inputs"
SLIT = rheoexp.Slit(width=0.002, length=0.1)
DRIVEN = replace(SLIT, pressure_drop=1000)
FIELD = pd.read_csv(INPUTS / "local_pressure.csv").rename(columns={"U_x": "u", "U_y": "v"})
PIV = FIELD.drop(columns="p")


def assert_poiseuille(source, rows, channel=SLIT, **options):
    data = rheoexp.read(source, channel=channel, **options)
    (case,), centre = data.channel_flows.cases, data.channel_flows.channel.centre_line
    assert (case.gradient, len(case.y)) == (pytest.approx(1e4), rows)
    np.testing.assert_allclose(case.u, 1e4 * (1e-6 - (case.y - centre) ** 2), rtol=1e-9)
    return " ".join(data.notes)


@pytest.mark.parametrize(
    ("name", "rows", "note"),
    [
        ("local_pressure.csv", 20, "'p' is the local pressure"),
        ("flow_along_y.txt", 100, "The flow is 'v [m/s]', and the position across it 'x [m]'"),
        ("spaced_header.txt", 10, "The header is row 9"),
    ],
)
def test_the_programs_files(name, rows, note):
    assert note in assert_poiseuille(INPUTS / name, rows)


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.assign(p=t.p + 101325).rename(columns={"p": "pressure"}),
        lambda t: t.assign(p=t.p / 1e3).rename(columns={"p": "p [kPa]"}).drop(columns="v"),
        lambda t: t.assign(x=-t.x, u=-t.u),
        lambda t: t.assign(p=1000),  # the same at both stations, and so the drop
        lambda t: t.rename(columns={"x": "y", "y": "x", "u": "v", "v": "u"}),
        lambda t: t.rename(columns={"x": "y", "y": "x", "u": "speed"}).drop(columns="v"),
        lambda t: t.rename(columns={"x": "z", "y": "r", "u": "w", "v": "u"}),
        lambda t: t.assign(z=0, w=0).set_axis(
            ["Points:0", "Points:1", "U:0", "U:1", "p", "Points:2", "U:2"], axis=1
        ),
        lambda t: t.assign(z=t.y, y=0.0, w=0.0),
    ],
)
def test_a_field_reads_the_same_along_any_axis(change):
    assert_poiseuille(change(FIELD), 20)


def test_each_case_has_its_own_slope():
    both = pd.concat([FIELD.assign(case="a"), FIELD.assign(case="b", p=3 * FIELD.p)])
    np.testing.assert_allclose(rheoexp.read(both, channel=SLIT).channel_flows.gradients, [1e4, 3e4])
    with pytest.raises(rheoexp.InputError, match=r"local pressure.*evenly"):
        rheoexp.read(both.drop(columns="case"), channel=SLIT)


@pytest.mark.parametrize("dropped", [[], ["x"], ["v"], ["x", "v"]])
def test_a_pressure_at_one_station_is_asked_about(dropped):
    line = FIELD[FIELD.x > 0.05].drop(columns=dropped).rename(columns={"u": "U_x"})
    with pytest.raises(rheoexp.InputError, match=r"local pressure.*channel\.pressure_gradient"):
        rheoexp.read(line, channel=SLIT)
    assert_poiseuille(line, 10, replace(SLIT, pressure_gradient=1e4, length=None))
    assert_poiseuille(line, 10, replace(SLIT, length=0.025), columns={"pressure_drop": "p"})


def test_a_setting_gives_the_pressure_of_each_file(tmp_path):
    assert_poiseuille(PIV, 20, DRIVEN)
    for name, factor in (("fast", 3), ("slow", 1)):
        PIV.assign(u=factor * PIV.u).to_csv(tmp_path / f"{name}.csv", index=False)
    flows = rheoexp.read(tmp_path, channel=replace(SLIT, pressure_drop=[3e3, 1e3])).channel_flows
    assert [case.name for case in flows.cases] == ["slow: 1000 Pa", "fast: 3000 Pa"]
    assert flows.channel.pressure_drop is None
    for wrong, words in (([1e3, 3e3], "order: fast, slow"), ([1, 2, 3], "3 values for 2 cases")):
        with pytest.raises(rheoexp.InputError, match=words):
            rheoexp.read(tmp_path, channel=replace(SLIT, pressure_drop=wrong))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (PIV.assign(v=PIV.u * np.tan(np.radians(30))), "runs at 30° to x"),
        (PIV.assign(u=0.0, v=PIV.u).drop(columns="x"), "flow is along y"),
        (PIV.assign(dp=PIV.index // 10 + 1), "several pressures"),
    ],
)
def test_what_cannot_be_read_is_named(table, words):
    with pytest.raises(rheoexp.InputError, match=words):
        rheoexp.read(table, channel=DRIVEN)


TECPLOT = 'TITLE="a.vec" VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC"'


@pytest.mark.parametrize(
    ("header", "separator"),
    [
        ("PIVlab\nFRAME: 1\nx [mm] y [mm] u [m/s] v [m/s] Vector type [-]", " "),
        ("% Length unit: mm\n% x y u (m/s) v (m/s) valid", " "),
        ("% Length unit: mm\n% x y u (m/s) v (m/s) Vector type (1)", " "),
        ("% Length unit: mm\n% x   y   u (m/s) @ t=2   v (m/s) @ t=2   valid", "   "),
        ("% Model,slit.mph\n% Length unit,mm\n% x,y,u (m/s),v (m/s),valid", ","),
        ('"x in mm" "y in mm" "u" "v" "is valid"', " "),
        (f'{TECPLOT}, DATASETAUXDATA Application="PIV" ZONE I=2, J=10, F=POINT', ", "),
        (TECPLOT.replace(", ", "\n") + '\nZONE T="Frame 0", I=2, J=10\nF=POINT', " "),
    ],
)
def test_headings_that_hold_spaces(tmp_path, header, separator):
    rows = [[1e3 * row.x, 1e3 * row.y, row.u, row.v, 1] for row in PIV.itertuples()]
    rows[4][2:] = [0, 0, -1]
    body = "".join(separator.join(f"{x:.9g}" for x in row) + "\n" for row in rows)
    (tmp_path / "field").write_text(f"{header}\n{body}")
    assert "marked as masked or invalid" in assert_poiseuille(tmp_path / "field", 19, DRIVEN)
