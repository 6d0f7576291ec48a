"""The shipped laws for any floes, their runs, and training on runs like those."""

import json
from dataclasses import replace

import numpy as np
import pytest

import rheoexp
from rheoexp.continuum.compressible.strip import Strip
from rheoexp.data.history import History
from rheoexp.data.history_store import SHIPPED_MIZ_RUNS, read_history_dataset, to_runs
from rheoexp.errors import RheoexpWarning
from rheoexp.floes.case import Case
from rheoexp.floes.miz_campaign import plan_held_out, plan_training
from rheoexp.problems.strip.descent import misfit_gradient
from rheoexp.problems.strip.misfit import Misfit
from rheoexp.problems.strip.square import Square

SCORES = {"other_floes": 4.16, "edge": 1.25, "coast": 2.82}  # in %, as in the manual


@pytest.fixture(scope="module")
def runs():
    return {run.name: run for run in to_runs(read_history_dataset(SHIPPED_MIZ_RUNS))}


@pytest.fixture(scope="module")
def miz():
    return rheoexp.load_rheology("shipped:miz")


def channel(wind, level, material, days=2):
    """Between two coasts 100 km apart, under a steady wind."""
    time, forcing = np.arange(24 * days + 1) * 3600.0, np.reshape([0.0, 0, *wind], (1, 4, 1))
    y, unknown = 5e3 + 1e4 * np.arange(10), np.full((len(time), 6, 10), np.nan)
    given = (time[:1], np.zeros(1), forcing, np.array([level]))
    return History("", time, y, np.full(10, 1e4), unknown, *given, material=material, ends=(0, 0))


def test_the_shipped_runs_are_those_that_the_campaign_plans(runs):
    planned = plan_training(Case()) + plan_held_out(Case())
    assert {name: (run.group, json.loads(run.settings)) for name, run in runs.items()} == {
        run.name: (run.group, json.loads(json.dumps(run.case.describe()))) for run in planned
    }
    assert SHIPPED_MIZ_RUNS.stat().st_size < 20e6


def test_the_shipped_laws_were_learned_on_the_training_runs_alone(miz):
    data = rheoexp.read("shipped:miz_runs")
    assert {run.group for run in data.observations.runs} == {"train"}
    for law in (miz, rheoexp.load_rheology("shipped:miz_memoryless")):
        assert law.origin["data_digest"] == data.digest
        assert law.floes.floe_size == (250, 10000)
        assert law.floes.contact_rules == ("rigid",)


@pytest.mark.parametrize("rate", [1e-7, 1e-6, 1e-5])
def test_in_constant_shear_steps_of_an_hour_give_the_viscosity_of_five_minutes(miz, rate):
    rates, levels = rheoexp.Rates(0, 0, 2 * rate, -rate), np.array([[0.75], [0.8], [0.9], [0.95]])
    floes = {"floe_size": np.array([300, 1300, 10000]), "friction": 0.4}

    def hourly(step):
        state, found = None, []
        for _ in range(48):
            for _ in range(3600 // step):
                state = miz.advance(rates, step, levels, state=state, **floes)
            found.append(miz.response(rates, levels, state=state, **floes).eta)
        return np.array(found)

    assert hourly(3600) == pytest.approx(hourly(300), rel=0.025)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["miz", "miz_memoryless", "memoryless"])
def test_an_offshore_wind_takes_a_pack_from_the_coast(name):
    law = rheoexp.load_rheology(f"shipped:{name}")
    run = channel((0, 10), 0.95, rheoexp.Material(), days=1)
    run = replace(run, start=np.array([0.95, 0.95, 0, 0]), start_y=np.array([0, 4.9e4, 5.1e4, 1e5]))
    strip = Strip(run, 40, 600)
    seen = strip.observe(strip.solve(law.form, law.weights, 1e-6).records)[0]
    assert seen[-1, 1, 2:6] == pytest.approx(0.197, abs=0.002)  # the free drift


@pytest.mark.slow
@pytest.mark.parametrize(("size", "level"), [(500, 0.8), (1300, 0.88), (5000, 0.85)])
def test_coupled_to_the_momentum_steps_of_an_hour_hardly_swing(miz, size, level):
    run, speeds = channel((12, 5), level, rheoexp.Material(friction=0.4, floe_size=size)), []
    for step in (300, 3600):
        strip = Strip(run, 5 if size > 2000 else 10, step)
        strip.schedule, _ = strip._plan(1 / step)  # the solver would take shorter steps
        form = replace(miz.form, length=0.0)  # as in a host
        speeds.append(strip.observe(strip.solve(form, miz.weights, 1e-6).records)[0][6:, 0, 5])
    assert speeds[1] == pytest.approx(speeds[0], abs=0.01)
    assert np.abs(np.diff(speeds[1], 2)).max() / 4 < 0.004  # the amplitude from step to step


@pytest.mark.slow
def test_the_laws_scores_are_those_of_the_manual(miz):
    settings = rheoexp.ValidationSettings(histories=list(SCORES), rivals=False)
    scores = rheoexp.validate(replace(miz, posterior=None), settings=settings)
    assert {test: 100 * scores.error(test) for test in SCORES} == pytest.approx(SCORES, abs=0.02)


@pytest.mark.slow
def test_the_gradient_of_a_run_in_the_plane_is_the_slope_of_its_misfit(miz, runs, monkeypatch):
    monkeypatch.setattr("rheoexp.problems.strip.square.LEAST_TOLERANCE", 1e-8)
    run = runs["train_island_0"]
    run = replace(run, time=run.time[:4], measured=run.measured[:4])
    square, emphasis = Square(run, 20, 800 * run.material.time_scale), Misfit(1, 0.3, 0.01)
    step = 1e-5 * np.random.default_rng(0).standard_normal(miz.form.size)
    (low, _), (_, gradient), (high, _) = (
        misfit_gradient(square, miz.form, miz.weights + k * step, emphasis, 1e-8)
        for k in (-1, 0, 1)
    )
    assert np.dot(emphasis, np.subtract(high, low)) / 2 == pytest.approx(gradient @ step, rel=1e-3)


@pytest.mark.slow
def test_fine_tuning_fits_other_floes_and_records_them(miz, runs):
    """Runs on floes with much grip are passed off as runs on floes with little."""
    chosen = [run for run in runs.values() if run.group == "train" and run.material.friction > 0.6]
    chosen = [replace(run, material=replace(run.material, friction=0.15)) for run in chosen]
    chosen = [run for run in chosen if isinstance(run, History)][:4]
    before, after = (
        rheoexp.HistoryTraining(epochs=n, learning_rate=rate, start=miz).learn(chosen, miz.form)
        for n, rate in ((1, 1e-9), (15, 0.005))
    )
    assert before.law.weights == pytest.approx(miz.weights, abs=1e-6)
    assert after.errors.mean() < 0.7 * before.errors.mean()
    assert after.law.floes.friction[0] > 0.6


@pytest.mark.slow
def test_a_hopeless_fit_warns(miz, runs):
    run = runs["train_squeeze_1"]
    in_other_units = replace(run, measured=run.measured * np.reshape([10, 10, 1, 1, 1, 1], (6, 1)))
    with pytest.warns(RheoexpWarning, match="hopeless.*train_squeeze_1"):
        rheoexp.HistoryTraining(epochs=1).learn([in_other_units], miz.form)
