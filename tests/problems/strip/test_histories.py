"""The shipped floe histories, and the scores of compressible laws on them."""

import json

import numpy as np
import pytest

import rheoexp
from rheoexp.data.history import digest_histories
from rheoexp.data.history_store import SHIPPED_HISTORIES, read_history_dataset, to_histories
from rheoexp.data.store import write_dataset
from rheoexp.errors import InputError
from rheoexp.floes.campaign import Planned, plan_histories, plan_storms, plan_travel
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.history_runs import run_histories
from rheoexp.problems.profiles.suite.references import SHIPPED_REFERENCES
from rheoexp.problems.strip.suite.trials import Trial, load_trials


@pytest.mark.parametrize(
    ("plan", "path"),
    [
        (plan_histories, SHIPPED_HISTORIES),
        (plan_travel, SHIPPED_REFERENCES / "travel.nc"),
        (plan_storms, SHIPPED_REFERENCES / "storms.nc"),
    ],
)
def test_the_shipped_runs_are_those_that_the_command_plans(plan, path):
    shipped = read_history_dataset(path)
    found = zip(shipped.case.values, shipped.group.values, shipped.settings.values, strict=True)
    assert [(name, group, json.loads(text)) for name, group, text in found] == [
        (each.name, each.group, each.case.describe()) for each in plan(Case())
    ]


def test_no_held_out_run_shares_a_field_or_a_forcing_with_a_training_run():
    planned = [each for plan in (plan_histories, plan_travel, plan_storms) for each in plan(Case())]
    assert len({each.case.seed for each in planned}) == len(planned)
    seeds = [each.case.forcing.seed for each in plan_histories(Case()) if not each.twin_of]
    assert len(set(seeds)) == len(seeds)


@pytest.mark.parametrize("name", ["compressible", "memoryless"])
def test_the_shipped_laws_were_trained_on_the_training_runs_alone(name):
    runs = rheoexp.read("shipped:histories").histories
    assert {run.group for run in runs} == {"train"}
    assert rheoexp.load_rheology(f"shipped:{name}").origin["data_digest"] == digest_histories(runs)


def test_a_stored_run_keeps_its_ice_and_balances_its_momentum(tmp_path):
    weather = rheoexp.RandomWeather(0.2, 15, 0, 12, None, 3e4, modes=1)
    case = Case(FloeSettings(300, 0.9, 25e3, duration=2e4), weather)
    dataset = run_histories([Planned("small", "train", case)], tmp_path)
    write_dataset(dataset, tmp_path / "runs.nc")
    (run,) = to_histories(read_history_dataset(tmp_path / "runs.nc"))
    assert run.measured[1:, 2].mean(axis=1) == pytest.approx(0.9, abs=1e-3)
    # Contacts add no momentum, so the mean ice follows the mean drag.
    velocity, ice = run.measured[1:, :2], run.measured[1:, 2:3]
    forcing = run.forcing[1:] @ run.interpolation(run.forcing_y, run.y)
    slip, wind, material = forcing[:, :2] - velocity, forcing[:, 2:], run.material
    drag = material.ocean_factor * np.linalg.norm(slip, axis=1, keepdims=True) * slip
    drag += material.air_factor * np.linalg.norm(wind, axis=1, keepdims=True) * wind
    gain = np.gradient((ice * velocity).mean(-1), run.time[1:], axis=0) * material.ice_mass
    assert np.abs(gain - (ice * drag).mean(-1)).mean() < 0.1 * np.abs(gain).mean()

    write_dataset(dataset.assign_attrs(format_version=3), tmp_path / "newer.nc")
    with pytest.raises(InputError, match="needs a newer rheoexp"):
        rheoexp.read(tmp_path / "newer.nc")


def test_the_error_is_a_time_mean_of_an_rms_that_is_weighted_by_ice():
    truth = np.zeros((2, 3, 2))
    truth[:, 2] = 0.75, 0.25
    predicted = truth.copy()
    predicted[0, :2, 1] = 0.6, 0.8
    errors = Trial("", None, np.eye(2), truth, speed=2.0).errors(predicted)
    assert errors == pytest.approx((np.sqrt(0.25) / 2 / 2.0, 0))


def test_travel_is_scored_in_twenty_means_and_storms_on_ten_by_ten_cells():
    assert {len(trial.truth) for trial in load_trials("travel")} == {20}
    storms = load_trials("storm")
    assert {trial.truth.shape[1:] for trial in storms} == {(3, 100)}
    assert sum(trial.flow.material.coriolis > 0 for trial in storms) == 2
