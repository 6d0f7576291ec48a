from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.errors import InputError, RheoexpWarning, SettingError
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.suite.outcomes import Outcome
from rheoexp.problems.profiles.suite.predictions import Prediction, predict
from rheoexp.problems.profiles.suite.references import Reference, load_reference
from rheoexp.problems.profiles.suite.targets import metrics
from rheoexp.rheology.classical import FreeDrift, Newtonian, fixed_law
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.posterior import Posterior
from rheoexp.validation.settings import ValidationSettings
from rheoexp.verbs.validate import validate

WIND = ValidationSettings(tests=["wind"], rivals=False)
DRIFT = np.sqrt(1.2e-3 / (1027 * 3e-3))


def test_free_drift_has_the_exact_strip_means(validation):
    y = (np.arange(10) + 0.5) / 10
    exact = DRIFT * 10 * (1 - np.sinc(0.1) * np.cos(2 * np.pi * y))
    outcome = validation.outcomes["wind"]
    np.testing.assert_allclose(outcome.predictions["free_drift"].velocity[2], exact, atol=3e-5)
    error = np.sqrt(np.mean((exact - outcome.reference.dataset.u.values[2]) ** 2))
    assert outcome.errors("free_drift")[2] == pytest.approx(error / (20 * DRIFT), rel=1e-3)


def test_free_drift_is_what_the_solver_gives_with_no_stress():
    reference, law = load_reference("unseen"), fixed_law(FreeDrift(), Material())
    solved = [flow.observed for flow in Solver().steady(law, reference.profiles, Material())]
    np.testing.assert_allclose(predict(law, reference, Solver(), 4).velocity, solved, atol=1e-7)


def test_unsteady_predictions_are_of_second_order_at_the_floes_times():
    """With next to no viscosity, each y follows an ODE."""
    dataset = load_reference("unsteady").dataset.isel(case=[0])
    law, material = Rheology(Newtonian(viscosity=1e-3), np.zeros(3)), Material()
    forcing, y = Reference("unsteady", dataset).forcings[0], np.arange(0, 400, 40) / 400

    def acceleration(time, u):
        flow = forcing.across(y, time)
        ocean = material.ocean_factor * np.abs(flow.ocean_u - u) * (flow.ocean_u - u)
        return (ocean + material.air_factor * np.abs(flow.wind_u) * flow.wind_u) / 1800

    end = float(dataset.time[95])
    exact = solve_ivp(acceleration, (0, end), forcing.across(y).ocean_u, rtol=1e-10, atol=1e-12)
    errors = []
    for stride in (4, 2):
        coarse = Reference("unsteady", dataset.isel(time=slice(stride - 1, 96, stride)))
        (flow,) = predict(law, coarse, Solver(elements=4000), 4).flows
        errors.append(np.abs(flow.u[-1, :-1:400] - exact.y[:, -1]).max())
    assert 1.7 < np.log2(errors[0] / errors[1]) < 2.4


@pytest.mark.parametrize(
    ("test", "factor"), [("unseen", 1), ("unsteady", 1), ("flow_2d", np.sqrt(2))]
)
def test_a_known_offset_is_the_error(test, factor):
    reference = load_reference(test)
    outcome = Outcome(reference, {"law": Prediction(reference.velocity + 0.01)})
    np.testing.assert_allclose(outcome.errors("law", relative=False), 0.01 * factor)
    speeds = {"unseen": [0.175, 0.75, 1.75] * 3, "unsteady": 20 * DRIFT, "flow_2d": 0.5}[test]
    np.testing.assert_allclose(outcome.errors("law") * speeds, 0.01 * factor)


def test_the_held_out_mean_is_over_14_cases_without_seeds(validation):
    values = metrics(validation)
    tests = ("wind/cases/", "unseen/cases/", "flow_2d/cases/")
    cases = [x for name, x in values.items() if name.startswith(tests)]
    assert len(cases) == 14
    assert values["held_out/error"] == pytest.approx(np.mean(cases))


def test_a_failed_solve_is_noted_and_has_no_score(thickening_law, training):
    with pytest.warns(RheoexpWarning, match="learned law has no score in wind"):
        result = validate(thickening_law, training, WIND, solver=Solver(max_iterations=1))
    values = metrics(result)
    assert np.isnan(values["wind/error"]) and values["wind/error/free_drift"] > 0
    assert values["claims/wind/holds"] == 0


def test_an_unfair_comparison_is_noted(thickening_law, training, validation):
    assert not validation.notes
    leaky = Data([*training.profiles, load_reference("wind").profiles[1]], Material(thickness=1))
    law = replace(thickening_law, concentration_range=(0.9, 1), origin={"data_digest": "other"})
    with pytest.warns(RheoexpWarning):
        notes = validate(law, leaky, WIND).notes
    expected = ("other data", "material constants", "extrapolated", "flow of wind_0.85_20, which")
    assert all(words in note for words, note in zip(expected, notes, strict=True))


@pytest.mark.parametrize(
    "bad", [{"tests": "wind"}, {"tests": []}, {"tests": ["gale"]}, {"cells": 2}, {"rivals": "no"}]
)
def test_bad_settings_are_refused(bad):
    with pytest.raises(SettingError, match=f"^{next(iter(bad))}="):
        ValidationSettings(**bad)


@pytest.mark.parametrize(("noise", "share"), [(1e-9, 0), (1.0, 1)])
def test_bands_are_scored_by_the_strips_that_they_hold(thickening_law, training, noise, share):
    law = replace(thickening_law, posterior=Posterior("laplace", np.zeros((1, 4)), 1.0, noise))
    values = metrics(validate(law, training, WIND))
    assert values["wind/coverage"] == share
    assert values["wind/band_half_width"] == pytest.approx(1.645 * noise, rel=1e-3)


def test_a_law_in_pascals_is_refused(thickening_law, training):
    with pytest.raises(InputError, match="stress in Pa"):
        validate(replace(thickening_law, origin={"units": {"stress": "Pa"}}), training)
