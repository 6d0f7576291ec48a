import numpy as np
import pytest

import rheoexp
from rheoexp.data.stress_table import StressTable, Unit
from rheoexp.learning.objective import Penalty
from rheoexp.learning.optimisers import LBFGS
from rheoexp.problems.flow_curves import training as stress_fit
from rheoexp.problems.flow_curves.classical import LAWS, fit_flow_curve
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.provenance import fitted_to_shear_rate, units_of

GRADIENT = np.geomspace(1e-2, 1e3, 30)
UNITS = {
    "rate": Unit("1/s", 1, "1/s"),
    "stress": Unit("Pa", 1, "Pa"),
    "viscosity": Unit("mPa s", 1e-3, "Pa s"),
}


def table_of(stress, gradient=GRADIENT, level=None, shear_rate=True):
    return StressTable(gradient / 2, stress, level, np.full(len(stress), ""), shear_rate, UNITS)


@pytest.mark.parametrize(
    ("name", "stress", "constants"),
    [
        ("newtonian", 0.25 * GRADIENT, [250]),
        ("power_law", 3 * GRADIENT**1.4, [3, 1.4]),
        ("bingham", 12 + 0.25 * GRADIENT, [12, 250]),
        ("herschel_bulkley", 12 + 3 * GRADIENT**0.45, [12, 3, 0.45]),
        ("carreau", GRADIENT * (0.01 + 1.99 * (1 + 9 * GRADIENT**2) ** -0.3), [2000, 10, 3, 0.4]),
        ("viscous_plastic", 12 * GRADIENT / np.sqrt(GRADIENT**2 + 4), [12, 2]),
    ],
)
def test_constants_come_back_in_the_rheometers_convention_and_units(name, stress, constants):
    fit = fit_flow_curve(LAWS[name], table_of(stress))
    assert [value for _, _, value, _ in fit.constants()] == pytest.approx(constants, rel=1e-4)
    np.testing.assert_allclose(fit.stress(GRADIENT / 2, np.ones(30)), stress, rtol=1e-5)


def test_viscosity_is_the_same_in_our_convention_but_consistency_is_not():
    table = table_of(0.25 * GRADIENT, shear_rate=False)
    assert fit_flow_curve(LAWS["newtonian"], table).constants()[0][2] == pytest.approx(250)
    assert fit_flow_curve(LAWS["power_law"], table).constants()[0][2] == pytest.approx(0.5)


def test_many_points_at_many_concentrations():
    random = np.random.default_rng(0)
    gradient, level = 10 ** random.uniform(-2, 3, 50_000), random.uniform(0.6, 0.9, 50_000)
    stress = np.exp(10 * level + 0.2 * random.standard_normal(50_000)) * gradient**0.5
    points = stress_fit.condense(table_of(stress, gradient, level))
    assert len(points.rate) <= stress_fit.MOST_POINTS
    fit = fit_flow_curve(LAWS["power_law"], points)
    assert fit.stress(np.array([2.0]), np.array([0.7])) == pytest.approx(2 * np.exp(7), rel=0.01)


def test_held_out_points_lie_inside_and_share_no_rate_with_the_rest():
    table = table_of(np.ones(60), np.concatenate([GRADIENT, GRADIENT[::-1] * 1.001]))
    tests = stress_fit.held_out(table)
    assert tests.sum() == 14
    np.testing.assert_array_equal(tests[:30], tests[:29:-1])
    assert not tests[[0, 29]].any()


def test_the_network_fits_a_yield_stress_fluid_and_keeps_its_units():
    table = table_of(12 + 3 * GRADIENT**0.45)
    law = stress_fit.fit_network(table, MonotoneNetwork(), Penalty(), LBFGS(), seed=0)
    assert law.stress(50 / 2, 0.5) == pytest.approx(12 + 3 * 50**0.45, rel=0.01)
    assert units_of(law)["stress"] == "Pa" and fitted_to_shear_rate(law)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "dinkgreve2015_emulsion.csv",
        "paredes2013_emulsion.csv",
        "trios_emulsion.xls",
        "trios_flow_sweep.xls",
    ],
)
def test_the_learned_law_matches_the_best_classical_one_on_held_out_rates(shared, name):
    errors = rheoexp.train(shared / "flow_curves" / name).held_out
    assert errors["learned"] == min(errors.values())
