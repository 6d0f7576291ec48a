"""Files in the layouts of rheometers and simulators give the curves that were written into them."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from rheoexp.errors import InputError
from rheoexp.reading.source import DataSettings

INPUTS = Path(__file__).parent / "inputs"
RATES = np.array([0.01, 0.1, 1, 10, 100, 1000])
PASTE = 5 + 2 * np.sqrt(RATES)
HOLD = [(50, 57 - i) for i in range(8)]


def read(folder, text, encoding="utf-8", **settings):
    (folder / "export.txt").write_bytes(text.encode(encoding))
    return DataSettings(path=folder / "export.txt", **settings).read()


def rows(layout, points=None):
    points = zip(RATES, PASTE, strict=True) if points is None else points
    return "".join(
        layout.format(i=i, r=rate, s=stress, v=stress / rate) + "\n"
        for i, (rate, stress) in enumerate(points, 1)
    )


def assert_curves(data, *stresses):
    table = data.stress_table
    assert not data.obstacles
    for points, stress in zip(table.curves().values(), stresses, strict=True):
        np.testing.assert_allclose(2 * table.rate[points], RATES, rtol=1e-5)
        np.testing.assert_allclose(table.stress[points], stress, rtol=1e-5)
    return list(table.curves())


@pytest.mark.parametrize(
    ("name", "stresses", "dropped"),
    [
        ("mixed_steps.csv", [PASTE], 27),
        ("label_space.csv", [PASTE], 0),
        ("blocks.csv", [PASTE, 20 + 4 * np.sqrt(RATES)], 0),
        ("subheader.csv", [PASTE], 0),
        ("repeated_units.csv", [PASTE], 0),
        ("star_gaps.csv", [PASTE], 0),
        ("vendor_names.txt", [3 * RATES**0.6], 1),
    ],
)
def test_the_small_exports(name, stresses, dropped):
    data = DataSettings(path=INPUTS / name).load()
    assert_curves(data, *stresses)
    assert data.measures["dropped_rows"] == dropped


def test_steps_are_named_and_can_be_chosen():
    def points(steps):
        return len(
            DataSettings(path=INPUTS / "mixed_steps.csv", steps=steps).read().stress_table.rate
        )

    notes = " ".join(DataSettings(path=INPUTS / "mixed_steps.csv").load().notes)
    assert "Left out Pre shear (the rate is held); Rest (no flow)" in notes
    assert [points(steps) for steps in ("pre-shear", 3, ["Pre", "up"], "all")] == [24, 6, 30, 30]
    with pytest.raises(InputError, match="down is not among Pre shear; Rest; Flow curve up"):
        points("down")


def trios(separator):
    text = "Filename|paste\n" + "Flow stress rate tolerance|5 %\n" * 230
    text += "[step]\nPeak hold - 1\nTime|Stress|Shear rate\ns|Pa|1/s\n" + rows("{i}|{s}|{r}", HOLD)
    text += "\n[step]\nTime sweep - 2\nStorage modulus|Loss modulus|Time\nPa|Pa|s\n9|3|1\n8|2|2\n"
    text += "\n[step]\nFlow sweep - 3\nStress|Shear rate|Viscosity\nPa|1/s|Pa.s\n"
    text += rows("{s}|{r}|{v}")
    text += "\n[step]\nFlow sweep - 4\nShear rate|Time|Viscosity\n1/s|s|cP\n"
    text += rows("{r}|{i}|{v}", zip(RATES, 2000 * PASTE, strict=True))
    text += "\n[step]\nStress relaxation - 5\nTorque|Displacement|Gap\nµN.m|rad|mm\n1|2|3\n4|5|6\n"
    return text.replace("|", separator)


@pytest.mark.parametrize("separator", ["\t", ","])
def test_trios_text(tmp_path, separator):
    data = read(tmp_path, trios(separator))
    assert assert_curves(data, PASTE, 2 * PASTE) == ["Flow sweep - 3", "Flow sweep - 4"]
    assert "'Time sweep - 2', 'Stress relaxation - 5'" in " ".join(data.notes)


def rheoplus(name, factor):
    text = f"Data Series Information\nName:\t\t\t{name}\nSample:\nNumber of Intervals:\t\t\t2\n"
    text += "Calculating Constants:\n - Csr [min/s]:\t\t\t3,0\n - Css [Pa/mNm]:\t\t\t30,6\n\n"
    for number, points in enumerate([HOLD, zip(RATES, factor * PASTE, strict=True)], 1):
        text += f"Interval:\t\t\t{number}\nNumber of Data Points:\t\t\t6\n\n"
        text += (
            "Time Setting:\t\t\t6 Meas. Pts.\n\t\t\tMeas. Pt. Duration 5 s\nMeasuring Profile:\n"
        )
        text += "  Shear Rate\t\t\td(gamma)/dt = 0,01 ... 1.000 1/s log\n\n"
        text += "Meas. Pts.\tShear Rate\tShear Stress\tViscosity\tSpeed\tStatus\n"
        text += "\t[1/s]\t[Pa]\t[Pa·s]\t[1/min]\t[]\n"
        text += rows("{i}\t{r:g}\t{s:g}\t{v:g}\t3\tDy_auto", points).replace(".", ",") + "\n"
    return text


def test_rheoplus_with_a_pre_shear_in_each_test(tmp_path):
    data = read(tmp_path, rheoplus("gel 1", 1) + rheoplus("gel 2", 3), "cp1252")
    assert assert_curves(data, PASTE, 3 * PASTE) == ["gel 1", "gel 2"]


def test_blocks_pasted_into_a_workbook_and_saved_again(tmp_path):
    text = (INPUTS / "blocks.csv").read_text("utf-16")
    grid = pd.read_csv(io.StringIO(text), sep="\t", names=range(7), skip_blank_lines=False)
    grid.to_excel(tmp_path / "book.xlsx", header=False, index=False)
    grid.to_csv(tmp_path / "book.csv", header=False, index=False)
    for name in ("book.xlsx", "book.csv"):
        data = DataSettings(path=tmp_path / name).load()
        assert assert_curves(data, PASTE, 20 + 4 * np.sqrt(RATES)) == ["Paste K", "Paste L"]


@pytest.mark.parametrize(
    "header",
    [
        "Messpkt.;Scherrate;Schubspannung;Viskosität\n;[1/s];[Pa];[Pa·s]",
        "Point;Gradient de Cisaillement;Contrainte de Cisaillement;Viscosité\n;1/s;Pa;Pa.s",
        ";Á in 1/s;‚ in Pa;ƒ in Pas",
        "No;Shear Rate;Shear Stress;Viscosity\n;set value;;mean\n;;;\n;[1/s];[Pa];[Pa s]",
        "No;Shear Rate;Shear Stress;Viscosity\n;1/s;Pa;Pa s\n;Avg;Avg;Smp",
        "No;Shear Rate (1/s);Shear Stress (Pa);Shear Stress (waveform)",
        "No;Shear Rate;Shear Stress;Viscosity\n;measured 2024-03-01 12:30;;\n;1/s;Pa;Pa s",
    ],
)
def test_names_and_the_lines_under_them(tmp_path, header):
    assert_curves(read(tmp_path, header + "\n" + rows("{i};{r};{s};{v}")), PASTE)


@pytest.mark.parametrize("gap", ["***", "----", "#####", "n.a.", "?", "#DIV/0!"])
def test_marks_for_no_value(tmp_path, gap):
    text = f"rate (1/s),stress (Pa)\n{gap},{gap}\n" + rows("{r},{s}") + f"5,{gap}\n"
    assert_curves(read(tmp_path, text), PASTE)


@pytest.mark.parametrize("other", ["a\u202fb", "a  b", "a\u200b b", "\ufeffa b\xa0"])
def test_labels_that_print_alike(tmp_path, other):
    body = rows("a b,{r},{s}").replace("a b", other, 2)
    assert assert_curves(read(tmp_path, "sample,shear rate,stress\n" + body), PASTE) == ["a b"]


def test_creep_and_a_numbered_pre_shear_are_no_sweeps(tmp_path):
    creep = [(10 / i**2, 4) for i in range(1, 7)]
    text = rows("1,{r},{s}", HOLD) + rows("2,{r},{s}", creep) + rows("3,{r},{s}")
    assert_curves(read(tmp_path, "Interval,shear rate,stress\n" + text), PASTE)


def test_a_series_of_holds_gives_their_last_points(tmp_path):
    text = "step,shear rate,stress\n"
    for step, (rate, stress) in enumerate(zip(RATES, PASTE, strict=True)):
        text += rows(f"{step},{{r}},{{s}}", [(rate, f * stress) for f in (1.5, 1.1, 1)])
    assert_curves(read(tmp_path, text), PASTE)
    assert_curves(read(tmp_path, "step,shear rate,stress\n" + rows("{i},{r},{s}")), PASTE)


def test_a_folder_of_flow_curves(tmp_path):
    for name, factor in (("thin", 1), ("thick", 2)):
        points = zip(RATES, factor * PASTE, strict=True)
        (tmp_path / f"{name}.csv").write_text("shear rate,stress\n" + rows("{r},{s}", points))
    assert assert_curves(DataSettings(path=tmp_path).load(), 2 * PASTE, PASTE) == ["thick", "thin"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            trios(",").split("\n[step]\nStress rel")[0].rsplit(",", 1)[0],
            "2 cells, not 3.*cut short",
        ),
        (trios(",").replace("7.0,1.0,", "high,1.0,"), "column 'Stress': 'high' is not a number"),
        ("step,shear rate,stress\n" + rows("Pre-shear,{r},{s}", HOLD), "no step is a flow curve"),
        ("Frequency,Storage Modulus,Loss Modulus\n1,2,3\n", "of an oscillation"),
        ("\x1f\x8b\x08", "compressed"),
        ("Name:,,gel\n\nNo,Frequency,Storage Modulus\n,[Hz],[Pa]\n1,2,3\n", "of an oscillation"),
        ("Test:\tA\nTime\tShear Stress\tRelaxation Modulus\n1\t2\t3\n", "'Shear Stress'.*no known"),
        ("0.1 2.5\n1 4.5\n", "columns have no names"),
    ],
)
def test_a_refusal_names_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, "latin-1")


def test_micrometres(tmp_path):
    (profile,) = DataSettings(path=INPUTS / "micro_units.csv", ends="given").read().profiles
    assert (len(profile.y), profile.y.max(), profile.u.max()) == pytest.approx((6, 1e-4, 4.8e-4))
    (profile,) = read(tmp_path, "y [nm],u [um/ms]\n0,0\n1,2\n2,0\n", ends="given").profiles
    assert (profile.y[1], profile.u[1]) == pytest.approx((1e-9, 2e-3))


def test_lammps_chunks_are_averaged_by_their_atoms(tmp_path):
    settings = {"columns": {"y": "Coord1"}, "ends": "given"}
    (profile,) = DataSettings(path=INPUTS / "chunk.profile", **settings).read().profiles
    np.testing.assert_allclose(profile.u, 0.4 * (np.arange(8) + 0.5) / 8)
    text = "# Chunk-averaged data\n# Timestep Number-of-chunks Total-count\n"
    text += "# Chunk Coord1 Ncount vx\n"
    for step, atoms, slope in ((0, 10, 5), (100, 30, 1)):
        text += f"{step} 4 {3 * atoms}\n  1 0 0 0\n"
        text += "".join(f"  {y + 1} {y} {atoms} {slope * y / 10}\n" for y in (1, 2, 3))
    np.testing.assert_allclose(read(tmp_path, text, **settings).profiles[0].u, [0.2, 0.4, 0.6])
    late = read(tmp_path, text, averaging_fraction=0.5, **settings)
    np.testing.assert_allclose(late.profiles[0].u, [0.1, 0.2, 0.3])
    with pytest.raises(InputError, match="announces 4 chunks, and 3 follow"):
        read(tmp_path, text.rsplit("  4", 1)[0], **settings)


@pytest.mark.parametrize(
    "other",
    [
        "Interval data:\tPoint No.\tTime\tFrequency\tG1\tG2\n\t\t[s]\t[Hz]\t[Pa]\t[Pa]\n",
        "Oscillation\nPoint\tStrain\n",
    ],
)
def test_the_numbers_of_another_kind_of_block_stay_out(tmp_path, other):
    first, second = (INPUTS / "blocks.csv").read_text("utf-16").split("Test:\tPaste L")
    between = "Test:\tGel\n" + other + rows("\t{i}\t{i}\t{r}\t{s}\t{v}\tok")
    data = read(tmp_path, f"{first}{between}Test:\tPaste L{second}")
    assert assert_curves(data, PASTE, 20 + 4 * np.sqrt(RATES)) == ["Paste K", "Paste L"]
    assert sum(note.startswith("Left out tables") for note in data.notes) == 1


def test_a_pre_shear_is_found_under_any_heading_and_noted_under_none(tmp_path):
    text = rows("Pre-shear,{r},{s}", HOLD) + rows("Up,{r},{s}")
    assert_curves(read(tmp_path, "What,shear rate,stress\n" + text), PASTE)
    data = read(tmp_path, "shear rate,stress\n" + rows("{r},{s}", HOLD) + rows("{r},{s}"))
    assert any(note.startswith("8 rows (row 2") and "hold one rate" in note for note in data.notes)


@pytest.mark.parametrize(
    "header",
    [
        "No;Vitesse de cisaillement en 1/s;Contrainte en Pa;Viscosité en Pa.s",
        "No;Schergefälle D (1/s);Schubspannung τ (Pa);Viskosität η (Pas)",
        "No;Shear rate γ̇;Shear stress σ;Viscosity η\n;1/s;Pa;Pa s",
        "No;Afschuifsnelheid [s⁻¹];Schuifspanning [Pa];Normal stress [Pa]",
    ],
)
def test_unknown_names_are_told_by_their_symbols_and_units(tmp_path, header):
    body = rows("{i};{r};{s};{v}").replace(".", ",")
    assert_curves(read(tmp_path, f"{header}\n{body}"), PASTE)


@pytest.mark.parametrize(
    "header", ["Kreisfrequenz (1/s);G' (Pa)", "ω in 1/s;|η*| in Pas", "Shear rate (1/s);N1 (Pa)"]
)
def test_other_quantities_in_those_units_are_refused_by_their_names(tmp_path, header):
    with pytest.raises(InputError, match=r"its columns \('(Kreis|ω|Shear).* make no known table"):
        read(tmp_path, header + "\n" + rows("{r};{s}").replace(".", ","))


def test_holds_that_share_a_name_are_each_a_step(tmp_path):
    text = rows("Shear,{r},{s}", HOLD) + rows("Sweep,{r},{s}") + rows("Shear,1,{s}", HOLD)
    assert_curves(read(tmp_path, "Action Name,shear rate,stress\n" + text), PASTE)


@pytest.mark.parametrize(
    ("heading", "hold", "sweep"), [("Phase", "Mixing", "Ramp"), ("Seg", "1-{i}", "2-{i}")]
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_hold_is_left_out_whatever_it_is_called(tmp_path, heading, hold, sweep, order):
    wavering = [(50 + 0.2 * (-1) ** i, 90 - i) for i in range(50)]
    parts = [rows(f"ok,{{r}},{{s}},{hold}", wavering), rows(f"ok,{{r}},{{s}},{sweep}")]
    text = f"Status,shear rate,stress,{heading}\n" + "".join(parts[::order])
    assert_curves(read(tmp_path, text), PASTE)
    unlabelled = read(tmp_path, text, columns={"step": False})
    assert any("hold one rate" in note for note in unlabelled.notes)


def test_a_status_that_changes_within_a_sweep_is_no_step(tmp_path):
    text = "Status,shear rate,stress\n" + rows("ok,{r},{s}").replace("ok", "low torque", 3)
    assert_curves(read(tmp_path, text), PASTE)


def test_a_flow_ramp_with_a_modulus_is_no_oscillation(tmp_path):
    text = trios("\t").replace(
        "Shear rate\tViscosity\nPa\t1/s\tPa.s", "Shear rate\tModulus\nPa\t1/s\tPa"
    )
    assert_curves(read(tmp_path, text), PASTE, 2 * PASTE)


def test_a_lammps_index_is_no_unit(tmp_path):
    text = (INPUTS / "chunk.profile").read_text().replace("vx", "c_flow[1]")
    data = read(tmp_path, text, columns={"y": "Coord1", "u": "c_flow[1]"}, ends="given")
    np.testing.assert_allclose(data.profiles[0].u, 0.4 * data.profiles[0].y)
