"""Training on flows made by a known law, on a finer mesh."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import uniform_profile
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.learning.cross_validation import assign_folds, cross_validate
from rheoexp.learning.misfits import Monotonicity
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import LBFGS, Adam, LevenbergMarquardt
from rheoexp.learning.uncertainty import Ensemble, Laplace
from rheoexp.physics.forcing import HatCurrent
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.bands import coverage, suggest_cases, velocity_bands
from rheoexp.problems.profiles.closed_form import fit_formula
from rheoexp.problems.profiles.joint import JointTraining, VelocityOnlyTraining
from rheoexp.problems.profiles.paper import PaperTraining
from rheoexp.problems.profiles.problem import Problem
from rheoexp.problems.profiles.rebuilt_stress import with_rebuilt_stress
from rheoexp.problems.profiles.scores import shape_scores, velocity_errors
from rheoexp.rheology.formula import Formula
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.paper_network import PaperNetwork
from rheoexp.rheology.soundness import check_sound

ICE, COARSE = Material(), Solver(40)
# It thickens at A = 0.8 and thins at 0.95.
TRUTH = Rheology(Formula(viscosity=5e7), np.array([0, 2, 0, 0, 0, 0, -3, 0, 0, -0.4]))
QUICK = PaperTraining(20, 15, 40)


def measured(levels, speeds=(0.2, 0.5, 1.0, 2.0), noise=0.0, seed=0):
    cases = [uniform_profile(HatCurrent(u), a, cells=20) for a in levels for u in speeds]
    random, profiles = np.random.default_rng(seed), []
    for case, flow in zip(cases, Solver(400).steady(TRUTH, cases, ICE), strict=True):
        stress = TRUTH.stress(flow.strain_rate, case.concentration).reshape(20, -1).mean(axis=1)
        u = flow.observed + random.normal(0, noise * case.speed(ICE), 20)
        profiles.append(replace(case, u=u, stress=stress))
    return profiles


def viscosity_error(law, profiles):
    rate = np.abs([p.strain_rate() for p in profiles])
    levels = [[p.concentration] for p in profiles]
    return np.median(np.abs(law.evaluate(rate, levels)[0] - TRUTH.evaluate(rate, levels)[0]))


def joint(profiles, **options):
    return Problem(profiles, ICE, MonotoneNetwork(), optimiser=LevenbergMarquardt(), **options)


@pytest.fixture(scope="module")
def noisy():
    problem = joint(measured([0.8, 0.95], noise=0.01), solver=COARSE)
    return problem, VelocityOnlyTraining().fit(problem).law


def test_the_papers_method_recovers_a_known_law():
    profiles, reports = measured([0.8, 0.95]), []
    trained = QUICK.fit(Problem(profiles, solver=COARSE), lambda *report: reports.append(report))
    assert viscosity_error(trained.law, profiles) < 0.1
    assert velocity_errors(trained.law, profiles, ICE, COARSE).max() < 0.005
    assert [iterate.iteration for iterate in trained.history] == [*range(36)] * 2
    assert reports[-1] == (trained.history[-1], 1.0)
    for level in (0.8, 0.95):
        misfits = [it.velocity_misfit for it in trained.history if it.concentration == level]
        assert misfits[-1] < misfits[20] < misfits[0]


@pytest.mark.parametrize("optimiser", [Adam(4, 0.03), LevenbergMarquardt()])
def test_other_optimisers_learn_a_lone_concentration(optimiser):
    profiles = measured([0.95])
    law = QUICK.fit(Problem(profiles, optimiser=optimiser, solver=COARSE)).law
    assert law.concentration_range == (0.95, 0.95)
    assert velocity_errors(law, profiles, ICE, COARSE).max() < 0.01


@pytest.mark.parametrize("training", [PaperTraining(1, 1, 10), JointTraining(1, 3)])
def test_zero_rates_and_zero_stresses(training):
    rest = replace(uniform_profile(HatCurrent(0), 0.9), u=np.zeros(10), stress=np.zeros(10))
    rigid = replace(measured([0.95], [0.2])[0], u=np.full(20, 0.1))
    slack = replace(measured([0.8], [0.2])[0], stress=np.zeros(20))
    profiles = [rest, rigid, slack, *measured([0.9], [1.0])]
    problem = Problem(profiles, optimiser=LBFGS(5), solver=COARSE)
    if isinstance(training, PaperTraining):
        with pytest.warns(RheoexpWarning, match="only velocity is fitted"):
            law = training.fit(problem).law
    else:
        law = training.fit(joint(profiles, solver=COARSE)).law
    check_sound(law)
    assert velocity_errors(law, profiles, ICE, COARSE).max() < 0.05


@pytest.mark.parametrize("training", [QUICK, JointTraining()])
def test_a_method_that_needs_stress_names_the_one_that_does_not(training):
    blind = [replace(p, stress=p.stress * np.nan) for p in measured([0.9], [1.0])]
    with pytest.raises(InputError, match="training=velocity_only"):
        training.fit(Problem(blind))


def test_the_penalty_restores_monotonicity():
    form, weights = PaperNetwork(width=1, depth=1), np.array([0, 0, 0, 0, 4, 0, 0, -5, -6.0])
    penalty = Monotonicity(form, form.rates, form.concentrations)
    assert penalty.misfit(weights) > 0.1
    weights = LBFGS().minimise(Objective([(1e10, penalty)]), weights, 40)
    check_sound(Rheology(form, weights, form.rates, form.concentrations))


@pytest.mark.parametrize("ends", [None, (0.0, 0.3)])
def test_stress_is_rebuilt_from_the_drag(ends):
    newtonian = Rheology(Formula(viscosity=2e8), np.array([0] * 6 + [-40.0, 0, 0, 0]))
    case = replace(uniform_profile(HatCurrent(0.5), 0.9, cells=100), ends=ends)
    (flow,) = Solver().steady(newtonian, [case], ICE)
    rebuilt = with_rebuilt_stress(replace(case, u=flow.observed), ICE).stress
    exact = 4e8 * flow.strain_rate
    assert rebuilt == pytest.approx(exact, abs=0.02 * np.abs(exact).max())


def test_velocity_alone_recovers_the_viscosity_and_reads_no_stress():
    profiles = measured([0.8, 0.95])
    law = VelocityOnlyTraining().fit(joint(profiles)).law
    assert viscosity_error(law, profiles) < 0.02
    garbled = [replace(p, stress=-1e9 * np.ones(20)) for p in profiles]
    assert np.array_equal(VelocityOnlyTraining().fit(joint(garbled)).law.weights, law.weights)


@pytest.mark.parametrize("uncertainty", [Laplace(), Ensemble(10, 6)])
def test_bands_cover_new_measurements_and_widen_without_data(noisy, uncertainty):
    problem, law = noisy
    law = uncertainty.attach(law, problem)
    assert law.posterior.noise == pytest.approx(0.01, rel=0.15)
    fresh = measured([0.8, 0.95], (0.3, 0.7, 1.2, 1.7), noise=0.01, seed=1)
    fresh += measured([0.8, 0.95], (0.25, 0.6, 0.9, 1.5), noise=0.01, seed=2)
    assert 0.8 <= coverage(velocity_bands(law, fresh, ICE, COARSE), fresh) <= 0.97

    def width(rate, level):
        low, high = law.viscosity_band(rate, level)
        return np.log(high / low)

    for rate, level in [(1e-3, 0.95), (1e-10, 0.95), (3e-6, 0.875), (3e-6, 1.0)]:
        assert width(rate, level) > 1.5 * width(3e-6, 0.95)


def test_starting_from_a_sample_of_the_cases_ends_at_the_same_law(noisy, monkeypatch):
    problem, law = noisy
    monkeypatch.setattr("rheoexp.problems.profiles.joint.SAMPLE_CASES", 3)
    sampled = VelocityOnlyTraining().fit(problem).law
    assert not np.array_equal(sampled.weights, law.weights)
    assert sampled.viscosity(3e-6, [0.8, 0.95]) == pytest.approx(
        law.viscosity(3e-6, [0.8, 0.95]), rel=0.02
    )


def test_the_suggested_case_lies_where_there_is_no_data(noisy):
    problem, law = noisy
    level, *_ = suggest_cases(Laplace().attach(law, problem), problem.profiles, ICE, COARSE)[0]
    assert 0.82 < level < 0.93


def test_the_formula_recovers_a_law_of_its_own_kind():
    profiles = measured([0.8, 0.87, 0.95])
    truth = replace(TRUTH, rate_range=(1e-7, 2e-5), concentration_range=(0.8, 0.95))
    assert viscosity_error(fit_formula(truth, profiles, ICE, COARSE), profiles) < 0.03


def test_shape_scores_of_a_power_law():
    weights = np.array([0, np.log(10), 0, -20, 0, 0, 0, 0, np.log(1.5), 0])
    scores = shape_scores(Rheology(Formula(), weights, (1e-8, 1e-5), (0.8, 0.95)))
    expected = {"nonlinearity": 0.5, "roughness": 0, "viscosity_decades": 2}
    assert scores == pytest.approx(expected, abs=1e-6)


def test_cross_validation_scores_each_case_once_and_never_trains_on_it():
    profiles, seen = measured([0.8, 0.95]), []

    class Spy:
        def fit(self, problem):
            seen.append(problem.profiles)
            return type("Trained", (), {"law": TRUTH})

    folds = [unseen for _, unseen, _ in cross_validate(Spy(), Problem(profiles), 3)]
    assert sorted(map(id, sum(folds, []))) == sorted(map(id, profiles))  # noqa: RUF017
    assert all(not set(trained) & set(left) for trained, left in zip(seen, folds, strict=True))
    assert all(len({p.concentration for p in fold}) == 2 for fold in folds)
    with pytest.raises(InputError, match="9 folds"):
        assign_folds(profiles, ICE, 9)


def test_a_shear_law_records_its_floes_and_warns_of_others():
    law = rheoexp.train(rheoexp.read(), training=JointTraining()).law
    assert law.floes == rheoexp.load_rheology().floes
    assert law.floes == ((1265, 1378), (0.2, 0.2), (2, 2), ("subzero",))
    forcing = pd.DataFrame({"case": 0, "concentration": 0.9, "y": [0, 5e4], "ocean_u": [0, 0.5]})
    with pytest.warns(RheoexpWarning) as caught:
        rheoexp.predict(law, forcing, material=rheoexp.Material(floe_size=5000), length=1e5)
    assert any("and not on floes of 5,000 m" in str(each.message) for each in caught)
