"""The plan of runs for any floes, and the file that holds them."""

from dataclasses import replace

import numpy as np
import pytest

from rheoexp.data.history_store import read_history_dataset, to_histories, to_plane_histories
from rheoexp.data.store import write_dataset
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.history_runs import run_campaign
from rheoexp.floes.miz_campaign import HELD_OUT, SIZES, plan_held_out, plan_training
from rheoexp.floes.run_summary import _window_weights
from rheoexp.physics.floe_range import FloeRange


def test_held_out_floes_lie_between_and_beyond_the_trained_ones_and_have_twins():
    sizes = {ice.size for runs in HELD_OUT.values() for _, ice in runs}
    assert not sizes & set(SIZES)
    assert min(SIZES) < min(sizes) < max(SIZES) < max(sizes)
    runs = {run.name: run for run in plan_held_out(Case())}
    twins = [run for run in runs.values() if run.group == "twin"]
    assert 2 * len(twins) == len(runs)
    for twin in twins:
        first = runs[twin.twin_of].case
        assert replace(twin.case, seed=first.seed) == first != twin.case


def test_more_runs_leave_the_earlier_ones_as_they_were():
    few, all_ = plan_training(Case(), {"coast": 3, "storm": 1}), plan_training(Case())
    assert set(few) < set(all_)


@pytest.mark.parametrize("samples", [16, 96, 331])
def test_a_window_gives_the_value_at_its_middle_of_what_is_linear(samples):
    means = _window_weights(samples, 24) @ np.arange(1, samples + 1)
    assert np.allclose(means[2:], (np.arange(2, 24) + 0.5) * samples / 24, rtol=1e-13)


def test_a_file_keeps_the_floes_the_land_and_the_cover_of_each_run(tmp_path):
    base = Case(FloeSettings(floes=200))
    planned = plan_training(base, {"edge": 1, "coast": 1, "strait": 1}, (800.0,), (0.3, 0.3))
    planned = [
        run._replace(case=replace(run.case, dem=replace(run.case.dem, duration=2000.0)))
        for run in planned
    ]
    write_dataset(run_campaign(planned, tmp_path, 1), tmp_path / "runs.nc")
    dataset = read_history_dataset(tmp_path / "runs.nc")
    (edge, coast), (strait,) = to_histories(dataset), to_plane_histories(dataset)
    floes = FloeRange.of_settings(run.settings for run in (edge, coast, strait))
    assert (floes.floe_size, floes.friction) == ((800, 800), (0.3, 0.3))
    assert floes.contact_rules == ("rigid",)
    assert edge.material.floe_size == pytest.approx(800, rel=1e-4)

    assert edge.start.min() == 0
    assert edge.start.mean() == pytest.approx(edge.measured[1, 2].mean(), abs=0.05)
    assert coast.ends == (0, 0)
    assert coast.origin + coast.length == pytest.approx(planned[1].case.dem.length)
    assert len(coast.coarsened().y) == 9

    basin = strait.basin(40)
    assert strait.forcing == planned[2].case.forcing
    assert basin.land[0, 20]
    assert not basin.land[20].any()
    seen = strait.coarsened().measured[1, 2]
    assert seen.mean() == pytest.approx(basin.concentration.mean(), abs=0.07)
    assert seen[0, 4:6].mean() < 0.6 * seen[:, 0].mean()
