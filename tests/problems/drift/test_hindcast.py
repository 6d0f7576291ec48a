import json

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.continuum.compressible.buoys import follow
from rheoexp.problems.drift.scores import Scores

HOUR, DAY, LENGTH = 3600.0, 86400.0, 160e3


def test_buoys_circle_with_an_error_of_second_order():
    centres = np.linspace(-1, 1, 5)
    field = 1j * (centres + 1j * centres[:, None])  # a rigid rotation, which is bilinear

    def miss(steps):
        time = np.linspace(0, 2 * np.pi, steps + 1)
        basin = rheoexp.Basin(centres, centres, time, None, 1.0, closed=True)
        return abs(follow(basin, [field] * len(time), np.array([0.5 + 0j]))[-1, 0] - 0.5)

    assert miss(40) / miss(80) == pytest.approx(4, rel=0.02) and miss(80) < 0.004


def test_the_error_is_the_current_that_the_files_lack(sea, hibler):
    run = {"material": sea.material, **sea.quick}
    exact = rheoexp.hindcast(hibler, sea.read(), **run)
    assert max(exact.errors.values()) < 4e-4  # the wind is linear between its hours
    assert all("cannot be told apart" in verdict for verdict in exact.verdicts)
    shifted = rheoexp.hindcast(hibler, sea.read(sea.tracks(current=0.03 + 0.04j)), **run)
    assert shifted.misses["free_drift"] == pytest.approx(-0.03 - 0.04j, abs=4e-4)
    assert shifted.errors["learned"] == pytest.approx(0.05, abs=2e-4)


def test_each_day_starts_from_the_ice_that_was_seen_then(sea, hibler):
    """Closed pack stands between its walls, while loose ice drifts."""
    forcing, tracks = sea.forcing(), sea.tracks()
    closed = (forcing.time >= DAY - HOUR) & (forcing.time < 2 * DAY - HOUR)
    forcing["concentration"] = (forcing.concentration + 0.7 * closed).assign_attrs(units="1")
    tracks = tracks[tracks.id == 0]
    tracks = tracks.assign(x=tracks.x - tracks.x[0] + LENGTH / 2, y=tracks.y - tracks.y[0] + 70e3)
    data = rheoexp.read(tracks, **sea.options(forcing), ends="walls")
    found = rheoexp.hindcast(hibler, data, **sea.quick)
    speeds = [np.abs(paths[-1, 0] - paths[0, 0]) / DAY for paths in found.paths]
    assert speeds[1] < 0.002 and min(speeds[0], speeds[2]) > 0.15
    assert found.concentration == pytest.approx([0.3, 1, 0.3])
    threaded = rheoexp.hindcast(hibler, data, **sea.quick | {"threads": 2})
    assert np.array_equal(threaded.misses["hibler"], found.misses["hibler"])


def test_intervals_cover_the_truth_when_errors_are_alike_within_blocks():
    random, blocks, wrong = np.random.default_rng(0), np.arange(6).repeat(30), 0
    for _ in range(200):
        noise = 0.01 * random.normal(size=(2, 6)).repeat(30, axis=1)
        squares = dict(zip(("learned", "hibler"), (0.1 + noise) ** 2, strict=True))
        wrong += abs(Scores(squares, blocks).excess("hibler").sign)
    assert 4 <= wrong <= 18  # of 200, where 10 are expected
    worse = Scores({"learned": 4 * squares["hibler"], "hibler": squares["hibler"]}, blocks)
    assert "is worse than Hibler's law" in worse.verdict("hibler")
    assert "single block" in worse.select(blocks == 0).verdict("hibler")


@pytest.mark.slow
def test_a_refit_is_scored_on_days_that_it_left_out(sea, hibler):
    tracks = sea.tracks(air_drag=2e-3)
    last = tracks.time > 2 * DAY  # a current on the third day alone, which no fit can know of
    tracks.loc[last, "x"] += 0.05 * (tracks.time[last] - 2 * DAY)
    options = {"material": sea.material, "refit": ["air_drag", "current"], **sea.quick}
    found = rheoexp.hindcast(hibler, sea.read(tracks), **options)
    for misses in found.misses.values():
        assert misses[-12:] == pytest.approx(-0.05, abs=1e-3)


def test_predict_follows_buoys(sea, hibler):
    tracks = sea.tracks(buoys=2)
    plane = rheoexp.PlaneSettings(least_cells=1, buoys=tracks.drop(columns="time"))
    options = {"length": LENGTH, "material": sea.material, "start": "free_drift"}
    flow = rheoexp.predict(hibler, sea.forcing(), plane=plane, snapshots=72, **options)
    ways = pd.DataFrame(flow.buoys)
    assert ways.id.tolist() == tracks.id.astype(str).tolist()
    assert np.abs(ways[["x", "y"]] - tracks[["x", "y"]]).to_numpy().max() < 20


def test_what_is_not_drift_or_not_a_law_for_it_is_refused(sea, hibler):
    with pytest.raises(rheoexp.InputError, match="and its forcing in basin"):
        rheoexp.hindcast(hibler, sea.tracks())
    with pytest.raises(rheoexp.InputError, match="a law with a pressure"):
        rheoexp.hindcast(rheoexp.load_rheology(), sea.read())
    with pytest.warns(rheoexp.RheoexpWarning, match="hindcast.folds has no effect"):
        rheoexp.hindcast(hibler, sea.read(), folds=2, **sea.quick)


@pytest.mark.slow
def test_the_commands_fit_a_law_and_score_it_from_files(sea, cli, tmp_path):
    sea.forcing().to_netcdf(tmp_path / "sea.nc", engine="h5netcdf")
    sea.tracks(air_drag=1.5e-3).assign(id=lambda t: "=" + t.id.astype(str)).to_csv(
        tmp_path / "b.csv"
    )
    files = ["data.path=b.csv", "basin.wind=sea.nc", f"data.length={LENGTH}"]
    files += ["material.thickness=0.01"]
    fit = ["training.unknowns=[air_drag]", "training.least_cells=1", "rheology.path=shipped:hibler"]
    done = cli(tmp_path, "+experiment=train", "training=drift", *files, *fit, "hydra.run.dir=fit")
    assert "no effect" not in done.stderr
    fitted = json.loads((tmp_path / "fit" / "metrics.json").read_text())
    assert fitted["fitted/air_drag"] == pytest.approx(1.5e-3, rel=5e-3)
    scored = ["rheology.path=fit", "hindcast.least_cells=1", "hydra.run.dir=scored"]
    done = cli(tmp_path, "+experiment=hindcast", *files, *scored)
    assert "no effect" not in done.stderr and "fitted to this drift" in done.stdout
    scores = json.loads((tmp_path / "scored" / "metrics.json").read_text())
    assert scores["drift_error"] == pytest.approx(fitted["drift_error"])
    assert max(scores[f"drift_error{law}"] for law in ("", "/free_drift", "/hibler")) < 5e-4
    page = (tmp_path / "scored" / "report.html").read_text()
    assert page.count("data:image/png") == 2 and "cannot be told apart" in page
    assert "\n=" not in (tmp_path / "scored" / "drift.csv").read_text()
