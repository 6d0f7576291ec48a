import json
import re
import subprocess
import sys
import warnings
from dataclasses import replace

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

import rheoexp
from rheoexp.errors import InputError
from rheoexp.rheology.formula import Formula
from rheoexp.rheology.law import RangeWarning, Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.paper_network import ACTIVATIONS, PaperNetwork
from rheoexp.rheology.posterior import Posterior
from rheoexp.rheology.soundness import UnsoundLawError, trained_law
from rheoexp.rheology.storage import to_plain, write_rheology

FORMS = [
    *(PaperNetwork(activation=name, depth=k % 3 + 1) for k, name in enumerate(ACTIVATIONS)),
    MonotoneNetwork(),
    MonotoneNetwork(rises_with_concentration=True),
    MonotoneNetwork(concentrations=(0.9, 0.9)),
    Formula(),
]
RATES, LEVELS = (1e-8, 1e-5), (0.8, 0.95)


def law_of(form):
    return trained_law(form, form.initial_weights(np.random.default_rng(0)), RATES, LEVELS)


@pytest.mark.parametrize("form", FORMS)
def test_the_slope_is_the_derivative_that_autograd_finds(form):
    weights = torch.tensor(np.random.default_rng(0).normal(0, 0.7, form.size))
    log_rate = torch.linspace(-23, -7, 50, dtype=torch.float64, requires_grad=True)
    levels = torch.linspace(0.8, 0.95, 50, dtype=torch.float64)
    value, slope = form.evaluate(form.unpack(weights), log_rate.exp(), levels, torch)
    expected = torch.autograd.grad(value.sum(), log_rate)[0]
    assert slope.detach().numpy() == pytest.approx(expected.numpy(), abs=1e-10)
    in_numpy = Rheology(form, weights.numpy()).evaluate(log_rate.detach().exp(), levels.numpy())
    assert in_numpy[0] == pytest.approx(value.detach().numpy(), rel=1e-13)


@given(st.integers(0, 2**32), st.floats(0.1, 3), st.booleans(), st.integers(1, 20))
def test_the_monotone_network_is_well_posed_for_any_weights(
    seed, spread, with_concentration, width
):
    form = MonotoneNetwork(width=width, rises_with_concentration=with_concentration)
    law = Rheology(form, np.random.default_rng(seed).normal(0, spread, form.size))
    rate = np.geomspace(1e-12, 1e-1, 300)[:, None]
    log_viscosity, slope = law.evaluate(rate, np.linspace(0.7, 1, 31))
    log_stress = log_viscosity + np.log(rate)
    assert (np.diff(log_stress, axis=0) > 0).all()
    assert (slope > -1).all()
    assert law.evaluate(0.0, 0.9)[0] == pytest.approx(law.evaluate(1e-14, 0.9)[0], abs=1e-6)
    if with_concentration:
        assert (np.diff(log_stress, axis=1) > -1e-9).all()
    else:
        far = law.evaluate([[1e30], [1e60]], np.linspace(0.7, 1, 31))[1]
        assert far[0] == pytest.approx(far[1], abs=1e-6)  # a power law beyond the last ramp


@pytest.mark.parametrize("exponent", [0.2, 3.0])
def test_the_monotone_network_can_thin_and_thicken(exponent):
    form = MonotoneNetwork()
    weights = np.append(np.zeros(form.curves), np.full(form.size - form.curves, np.log(exponent)))
    low, high = Rheology(form, weights).stress([1e-6, 2e-6], 0.87)
    assert high / low == pytest.approx(2**exponent, rel=1e-3)


def test_arrays_broadcast_and_stress_is_odd():
    law, rate = law_of(PaperNetwork()), np.array([[-1e-6], [0], [1e-6]])
    stress = law.stress(rate, [0.8, 0.9])
    assert stress.shape == (3, 2)
    assert stress == pytest.approx(2 * rate * law.viscosity(rate, [0.8, 0.9]))
    assert stress[0] == pytest.approx(-stress[2])
    difference = (law.stress(1.0001e-6, 0.9) - law.stress(0.9999e-6, 0.9)) / 2e-10
    assert law.stress_derivative(1e-6, 0.9) == pytest.approx(difference, rel=1e-6)


def test_use_outside_the_range_warns_and_stays_sound():
    law = law_of(PaperNetwork())
    with warnings.catch_warnings(action="error"):
        law.stress([0, 1e-8, -1e-5], 0.95)
    with pytest.warns(RangeWarning, match="rates 1e-08 to 1e-05"):
        stress = law.stress(np.geomspace(1e-15, 1, 100), 0.9)
    assert (np.diff(stress) > 0).all()
    with pytest.warns(RangeWarning, match="concentrations 0.8 to 0.95"):
        beyond = law.viscosity(1e-6, 0.3)
    assert beyond == pytest.approx(
        law.viscosity(1e-6, 0.8) * np.exp(-0.5 * law.concentration_trend)
    )
    with pytest.raises(InputError, match="concentration 85"):
        law.viscosity(1e-6, 85)


def test_a_band_that_says_nothing_stays_finite():
    law = law_of(PaperNetwork())
    law = replace(law, posterior=Posterior("laplace", np.eye(law.form.size), 1e6, 0.01))
    low, high = law.viscosity_band(1e-6, 0.9)
    assert high / low == pytest.approx(1e12)


def test_a_law_whose_stress_falls_is_not_saved():
    form = PaperNetwork(width=1, depth=1)
    weights = np.array([0, 0, 0, 0, 4, 0, 0, -5, -6.0])
    with pytest.raises(UnsoundLawError, match="raise penalty"):
        trained_law(form, weights, RATES, LEVELS)


def test_the_printed_formula_is_the_law():
    form = Formula(viscosity=3.3e7)
    weights = form.rounded(form.initial_weights(np.random.default_rng(0)))
    names = {"A": 0.83, "rate": 2e-6, "exp": np.exp}
    spelling = str.maketrans({"−": "-", "₀": "0", "²": "**2", "^": "**"})
    for line in reversed(form.text(weights).translate(spelling).splitlines()):
        name, _, value = line.removesuffix(" N·s/m").removesuffix(" 1/s").partition("=")
        names[name.strip()] = eval(re.sub(r"(?<=[\w)]) (?=[a-z(])", "*", value), names)
    expected = names["ψ"]
    assert Rheology(form, weights).viscosity(2e-6, 0.83) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_law_loads_whole(form, tmp_path):
    posterior = Posterior("ensemble", np.full((2, form.size), 0.01), 0.7, 0.02)
    law = replace(law_of(form), origin={"run_id": "abc"}, posterior=posterior)
    write_rheology(law, tmp_path / "rheology.json")
    loaded = rheoexp.load_rheology(tmp_path)
    assert loaded.form == form
    assert to_plain(loaded) == to_plain(law)
    assert loaded.viscosity_band(1e-6, 0.9) == law.viscosity_band(1e-6, 0.9)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda c: json.dumps(c)[:200], "damaged"),
        (lambda c: "[]", "not a rheology file"),
        (lambda c: json.dumps(c | {"format_version": 3}), "needs a newer rheoexp"),
        (lambda c: json.dumps(c | {"form": {"kind": "os.system"}}), "unknown"),
        (lambda c: json.dumps(c | {"form": c["form"] | {"width": 6}}), "do not fit"),
        (lambda c: json.dumps(c | {"form": c["form"] | {"rates": [0, 1]}}), "damaged"),
        (lambda c: json.dumps(c | {"concentration_range": [np.inf, 0.9]}), "not ranges"),
        (lambda c: json.dumps(c | {"weights": {}}), "damaged"),
    ],
)
def test_a_bad_file_gets_a_clear_error(tmp_path, damage, words):
    (tmp_path / "law.json").write_text(damage(to_plain(law_of(PaperNetwork()))))
    with pytest.raises(InputError, match=words):
        rheoexp.load_rheology(tmp_path / "law.json")


def test_the_shipped_law_needs_neither_torch_nor_mlflow():
    program = """
import sys, rheoexp
law = rheoexp.load_rheology()
low, high = law.viscosity_band(1e-6, 0.9)
assert 1e7 < low < law.viscosity(1e-6, 0.9) < high < 1e10
assert not {"torch", "mlflow", "hydra", "numba"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-W", "error", "-c", program], check=True)
