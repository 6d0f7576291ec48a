from dataclasses import replace

import numpy as np
import pytest

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.paper import PaperTraining
from rheoexp.problems.profiles.problem import Problem
from rheoexp.problems.profiles.rivals import fit_classical
from rheoexp.problems.profiles.scores import velocity_errors
from rheoexp.rheology.classical import Hibler, MuI, Newtonian, PowerLaw
from rheoexp.rheology.law import Rheology

SOLVER = Solver(elements=40)


def flows_of(law):
    y, none = (np.arange(10) + 0.5) * 1e4, np.full(10, np.nan)
    forcing_y, hat = np.array([0, 5e4]), np.array([0.0, 1.0])
    blank = [
        Profile("", level, y, np.full(10, 1e4), y, none, forcing_y, speed * hat, 0 * hat)
        for level in (0.8, 0.9, 0.95)
        for speed in (0.2, 1.0, 2.0)
    ]
    flows = SOLVER.steady(law, blank, Material())
    return [replace(case, u=flow.observed) for case, flow in zip(blank, flows, strict=True)]


@pytest.mark.parametrize(
    "truth",
    [
        Rheology(Newtonian(), np.array([0.5, 2.0, 0.4])),
        Rheology(PowerLaw(), np.array([0.5, 2.0, -0.3, np.log(1.4)])),
        Hibler().law(4000.0, 15.0, 1e-6),
        Rheology(MuI(), np.array([-1.0, 0.0, np.log(0.8)])),
    ],
    ids=lambda law: law.form.kind,
)
def test_a_fit_recovers_the_law_that_made_the_velocities(truth):
    fitted = fit_classical(type(truth.form)(), flows_of(truth), Material(), SOLVER)
    rates, levels = np.geomspace(1e-6, 1e-5, 4), np.array([[0.8], [0.9]])
    np.testing.assert_allclose(fitted.stress(rates, levels), truth.stress(rates, levels), rtol=0.03)


def test_an_unforced_case_is_measured_against_the_fastest_in_every_fit_and_score():
    truth = Rheology(Newtonian(), np.array([0.5, 2.0, 0.4]))
    forced = flows_of(truth)
    still = replace(forced[0], ocean_u=np.zeros(2), u=np.full(10, 0.01))  # 1 cm/s of noise
    profiles = [*forced, still]
    assert velocity_errors(truth, profiles, Material(), SOLVER)[-1] == pytest.approx(0.01 / 2)
    (alone,) = velocity_errors(truth, [still], Material(), SOLVER, among=profiles)
    assert alone == pytest.approx(0.01 / 2)

    fitted = fit_classical(Newtonian(), profiles, Material(), SOLVER)
    np.testing.assert_allclose(fitted.stress(1e-6, 0.9), truth.stress(1e-6, 0.9), rtol=1e-4)
    first = PaperTraining(0, 0, 1, relative=True).fit(Problem([forced[2], still], solver=SOLVER))
    squares = 10 * velocity_errors(first.law, [forced[2], still], Material(), SOLVER) ** 2
    assert first.history[0].velocity_misfit == pytest.approx(squares.sum())
