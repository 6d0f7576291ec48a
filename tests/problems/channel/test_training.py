"""Laws come back from velocities in channels, and go on to predictions, formulas and exports."""

import json
import runpy

import numpy as np
import pandas as pd
import pytest
from rheoexp.learning.channel.cross_validation import left_out_errors

import rheoexp
from rheoexp import Duct, Pipe, Slit
from rheoexp.continuum.channel.flow import ChannelSolver
from rheoexp.continuum.channel.fluid import Fluid, shear_rates
from rheoexp.figures.comparison import laws_figure
from rheoexp.problems.channel.formula import fluid_formula
from rheoexp.problems.flow_curves.classical import LAWS
from rheoexp.rheology.fluid_formula import CONSTANTS, FluidFormula
from rheoexp.rheology.storage import from_plain, to_plain

PIPE = Pipe(diameter=0.02, length=2)
WALL_STRESSES = (15, 25, 40, 60)


def paste(rate):
    return 10 + 2 * rate**0.5


def paste_table(points=40, noise=0.005, wall_stresses=WALL_STRESSES):
    """The exact profiles of `paste` in `PIPE`."""
    random, tables = np.random.default_rng(0), []
    for wall in wall_stresses:
        y = random.uniform(-0.01, 0.01, points)
        shear = np.maximum(wall * np.append(np.abs(y) / 0.01, 1) - 10, 0) ** 3 * 0.01 / (12 * wall)
        u = shear[-1] - shear[:-1] + noise * shear[-1] * random.standard_normal(points)
        tables.append(pd.DataFrame({"pressure drop (kPa)": 0.4 * wall, "y": y, "u": u}))
    return pd.concat(tables, ignore_index=True)


def solved_table(stress, channel, wall_stresses, points=60):
    rates, random = shear_rates(1e-3, 1e3), np.random.default_rng(1)
    gradients = np.array(wall_stresses) / channel.hydraulic_radius
    solver = ChannelSolver(channel, rheoexp.Solver())
    flow = solver.solve(Fluid(rates, stress(rates)), channel, gradients)
    rows = []
    for k, gradient in enumerate(gradients):
        y = channel.centre_line + channel.half_width * random.uniform(-0.97, 0.97, points)
        u = flow.at(k, y) + 0.005 * flow.u[k, 0] * random.standard_normal(points)
        rows += zip([-gradient] * points, y, u, strict=True)
    return pd.DataFrame(rows, columns=["dp/dx (Pa/m)", "y", "u"])


def errors_of(law, stress, low, high):
    rate = np.geomspace(low, high, 40)
    return np.abs(law.stress(rate / 2) / stress(rate) - 1)


@pytest.fixture(scope="module")
def trained():
    return rheoexp.train(paste_table(), channel=PIPE)


def test_a_paste_in_a_pipe_comes_back_within_its_bands(trained):
    assert errors_of(trained.law, paste, 0.1, 625).max() < 0.005
    rate = np.geomspace(0.1, 625, 30)
    low, high = trained.law.viscosity_band(rate / 2)
    assert ((low < paste(rate) / rate) & (paste(rate) / rate < high)).all()
    assert np.median(high / low) < 1.1
    constants = trained.fits["herschel_bulkley"].constants
    assert list(constants.values()) == pytest.approx([10, 2, 0.5], rel=0.02)
    assert len(trained.plot().axes) == 3


def test_a_law_that_no_classical_one_resembles_is_learned():
    def stress(rate):  # it thins, and then thickens
        return 3 * rate**0.4 * (1 + 2 / (1 + (60 / rate) ** 2))

    slit = Slit(width=1e-3)
    result = rheoexp.train(solved_table(stress, slit, (8, 20, 45, 80)), channel=slit)
    assert errors_of(result.law, stress, 3, 250).max() < 0.03
    assert result.errors["learned"].mean() < result.errors[result.start].mean() / 3


def test_slip_width_and_centre_are_found_with_the_law():
    true = Pipe(diameter=0.021, origin="wall", centre=4e-4, slip=2e-3)
    guess = Pipe(diameter=0.02, fit=["slip", "width", "centre"])
    result = rheoexp.train(solved_table(paste, true, (8, *WALL_STRESSES)), channel=guess)
    found = result.channel
    assert found.centre_line == pytest.approx(true.centre_line, abs=2e-5)
    assert abs(found.diameter - 0.021) < 3 * result.spreads["diameter"] < 5e-4
    assert found.slip * 15**found.slip_exponent == pytest.approx(0.03, rel=0.05)
    assert errors_of(result.law, paste, 1, 600).max() < 0.02
    assert rheoexp.predict(result, pressure_gradient=100).flow.channel == found


def test_outliers_and_a_pressure_that_moves_nothing_do_no_harm():
    table = paste_table(100)
    table.loc[::25, "u"] *= 0.2
    still = pd.DataFrame({"pressure drop (kPa)": 2.0, "y": np.linspace(-0.009, 0.009, 9), "u": 0.0})
    result = rheoexp.train(pd.concat([table, still]), channel=PIPE)
    assert errors_of(result.law, paste, 1, 600).max() < 0.01
    assert "far from their neighbours" in result.notes[0]


@pytest.mark.slow
def test_a_flat_duct_gives_a_pastes_law():
    duct = Duct(width=4e-3, height=1e-3)
    result = rheoexp.train(solved_table(paste, duct, WALL_STRESSES), channel=duct)
    assert errors_of(result.law, paste, 2, 500).max() < 0.02


def test_left_out_pressures_are_predicted_to_the_noise():
    flows = rheoexp.read(paste_table(wall_stresses=(20, 30, 45)), channel=PIPE).channel_flows
    errors = left_out_errors(flows, rheoexp.MonotoneNetwork(), rheoexp.Solver())
    assert errors["learned"].max() < 0.03 < errors["power_law"].mean()


def test_the_law_predicts_a_flow_rate_in_another_pipe(trained):
    law = from_plain(json.loads(json.dumps(to_plain(trained.law))))
    result = rheoexp.predict(law, channel=Pipe(diameter=0.1, length=1), pressure_drop=1200)
    stress = np.linspace(10, 30, 2001)
    exact = np.pi * (0.05 / 30) ** 3 * np.trapezoid(stress**2 * ((stress - 10) / 2) ** 2, stress)
    assert result.flow_rate[0] == pytest.approx(exact, rel=0.005)
    assert result.flow_rate_band[0, 0] < exact < result.flow_rate_band[1, 0]
    assert result.to_frame().y.agg(["min", "max"]).tolist() == pytest.approx([-0.05, 0.05])
    assert result.plot().axes[1].has_data()
    assert np.mean(rheoexp.predict(law, paste_table(noise=0)).errors) < 2e-3


def test_the_formula_is_the_pastes_and_is_exported(trained, tmp_path):
    short, text, error = fluid_formula(trained.law)
    assert text.startswith("Herschel-Bulkley") and error < 0.002
    path = rheoexp.export(short, tmp_path, formats="numpy").paths["numpy"]
    assert runpy.run_path(str(path))["stress"](100, 1) == pytest.approx(30, rel=0.005)
    (ax,) = laws_figure({"law": trained.law, "formula": short}).axes
    assert ax.get_ylabel() == "viscosity (Pa·s)" and len(ax.lines) == 2


@pytest.mark.parametrize("name", CONSTANTS)
def test_a_formula_is_its_flow_curve_with_the_right_slope(name):
    assert CONSTANTS[name] == tuple(LAWS[name].constants)
    values, rate = np.array([3, 0.4, 0.7, 0.6])[: len(CONSTANTS[name])], np.geomspace(0.1, 100, 9)
    law = rheoexp.Rheology(FluidFormula(name), np.log(values))
    np.testing.assert_allclose(law.stress(rate / 2), LAWS[name].stress(rate, *values), rtol=1e-9)
    change = (law.stress(rate * (1 + 1e-6)) - law.stress(rate * (1 - 1e-6))) / (2e-6 * rate)
    np.testing.assert_allclose(law.stress_derivative(rate), change, rtol=1e-6)


@pytest.mark.parametrize(
    ("change", "origin"),
    [
        (lambda t: t.assign(y=t.y.abs()).rename(columns={"y": "r"}), "centre"),
        (lambda t: t.assign(y=t.y + 0.01), "wall"),
        (lambda t: t.assign(y=0.01 - t.y.abs()), "wall"),
        (lambda t: t.assign(y=t.y - 0.01, u=-t.u), "wall"),
        (lambda t: t.assign(particle=t.index, time=t.index, x=1.0).sample(frac=1), "centre"),
        (lambda t: t.assign(sample="paste"), "centre"),
        (lambda t: t * np.c_[1 + 1e-3 * np.sin(t.index), np.ones((len(t), 2))], "centre"),
    ],
)
def test_a_table_reads_the_same_however_it_was_measured(change, origin):
    plain = rheoexp.read(paste_table(), channel=PIPE).channel_flows
    flows = rheoexp.read(change(paste_table()), channel=PIPE).channel_flows
    assert flows.channel.origin == origin
    np.testing.assert_allclose(flows.gradients, 200 * np.array(WALL_STRESSES), rtol=1e-3)
    for case, other in zip(flows.cases, plain.cases, strict=True):
        distance = np.abs(case.y - flows.channel.centre_line)
        np.testing.assert_allclose(distance[case.u.argsort()], np.abs(other.y)[other.u.argsort()])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda t: rheoexp.read(t), "channel=slit, pipe or duct"),
        (lambda t: rheoexp.read(t, channel=Pipe(diameter=0.02)), "channel.length"),
        (lambda t: rheoexp.read(t, channel=Pipe(diameter=0.01, length=1)), "does not fit"),
        (lambda t: rheoexp.read(t, channel=Pipe(diameter=20, length=1)), "size is in m"),
        (lambda t: rheoexp.read(t[["y", "u"]], channel=PIPE), "needs a pressure"),
        (lambda t: rheoexp.train(t.assign(y=0.0), channel=PIPE), "3 positions"),
        (lambda t: rheoexp.read(t, channel="pipe"), "rheoexp.Slit"),
        (lambda t: rheoexp.predict(rheoexp.load_rheology(), t, channel=PIPE), "needs Pa"),
        (lambda t: Duct(width=1), "height is needed"),
        (lambda t: Slit(width=1, fit=["length"]), "slip, width or centre"),
    ],
)
def test_a_mistake_is_named(call, words):
    with pytest.raises(rheoexp.InputError, match=words):
        call(paste_table(10))


@pytest.mark.slow
def test_alginate_agrees_with_its_rheometer(shared):
    folder, duct = shared / "alginate_channel", Duct(width=186e-6, height=186e-6, length=0.058)
    law = rheoexp.train(folder / "velocities.csv", channel=duct).law
    rate, viscosity = pd.read_csv(folder / "rheometer.csv").to_numpy().T
    within = (rate >= 1) & (rate <= 400)
    assert np.abs(law.viscosity(rate[within] / 2) / viscosity[within] - 1).mean() < 0.08


@pytest.mark.slow
def test_the_experiments_take_a_channel(tmp_path, cli):
    paste_table().to_csv(tmp_path / "pipe.csv", index=False)
    rate = np.geomspace(0.1, 1000, 20)
    curve = pd.DataFrame({"shear rate (1/s)": rate, "stress (Pa)": paste(rate)})
    curve.to_csv(tmp_path / "curve.csv", index=False)
    pipe = ["data.path=pipe.csv", "channel=pipe", "channel.diameter=0.02", "channel.length=2"]
    for folder, experiment, arguments, metric, most in [
        ("law", "train", pipe, "velocity_error", 0.006),
        ("cv", "cross_validate", pipe, "cv/velocity_error", 0.013),
        ("flow", "predict", ["rheology.path=law", pipe[0]], "velocity_rms_difference", 0.005),
        ("short", "formula", ["rheology.path=law"], "formula/stress_error", 0.002),
        ("curve", "train", ["data.path=curve.csv"], "held_out_stress_error/learned", 0.01),
        ("both", "compare", ["compare.runs=[law,curve]"], "viscosity_difference", 0.01),
    ]:
        cli(tmp_path, f"+experiment={experiment}", *arguments, f"hydra.run.dir={folder}")
        assert json.loads((tmp_path / folder / "metrics.json").read_text())[metric] < most
    assert rheoexp.load_rheology(tmp_path / "law").posterior is not None
