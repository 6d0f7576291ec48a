from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp import DriftTraining, InputError, Material, RheoexpWarning
from rheoexp.data.fitted_forcing import FittedForcing, SteadyCurrent
from rheoexp.problems.drift.episodes import episodes_of
from rheoexp.problems.drift.misfit import DayMisfit
from rheoexp.problems.drift.unknowns import Unknowns

HOUR, DAY, LENGTH = 3600.0, 86400.0, 160e3


def fit(sea, data, start, *unknowns, material=None):
    training = DriftTraining(unknowns=unknowns, **sea.quick)
    return rheoexp.train(data, training=training, rheology=start, material=material or sea.material)


def sheared(sea, days=3):
    """Close pack, under a wind that varies from place to place."""
    forcing = sea.forcing(days, concentration=0.88)
    forcing["wind_u"] = forcing.wind_u * np.sin(2 * np.pi * forcing.y / LENGTH)
    forcing["wind_v"] = forcing.wind_v * np.cos(2 * np.pi * (forcing.x + forcing.y) / LENGTH)
    return forcing


@pytest.mark.parametrize(
    "source, names",
    [
        ("shipped:hibler", ["law", "air_drag", "turning_angle", "current"]),
        pytest.param(
            "shipped:miz_memoryless", ["law", "floe_size", "friction"], marks=pytest.mark.slow
        ),
    ],
)
def test_the_gradient_by_each_unknown_is_that_of_differences(sea, source, names):
    settings = DriftTraining(least_cells=16, spin_up=HOUR, tolerance=1e-9)
    drift = sea.read(sea.tracks(days=1), sheared(sea, days=1)).observations
    (episode,) = episodes_of(drift, Material(), settings)
    misfit = DayMisfit.of(episode, settings.interval)
    unknowns = Unknowns(names, rheoexp.load_rheology(source), episode, settings)
    random = np.random.default_rng(0)
    z = 0.1 * random.normal(size=unknowns.size)
    flow, residuals = misfit.solved(unknowns.law(z))
    gradient = unknowns.pull_back(z, misfit.gradient(flow, residuals))
    for part in unknowns.slices.values():
        step = np.zeros(unknowns.size)
        step[part] = 1e-4 * random.normal(size=len(step[part]))
        ends = [np.linalg.norm(misfit.residuals(unknowns.law(z + s))) ** 2 for s in (step, -step)]
        assert gradient @ step == pytest.approx((ends[0] - ends[1]) / 4, rel=2e-3)


@pytest.mark.slow
def test_the_gradient_of_a_day_with_shear_bands_follows_finite_changes():
    """The exact one is 30,000 times too large on this day."""
    settings, drift = DriftTraining(), rheoexp.read("shipped:drift").observations
    _, episode, _ = episodes_of(drift, Material(), settings)
    misfit, law = DayMisfit.of(episode, settings.interval), rheoexp.load_rheology("shipped:miz")
    unknowns, z = Unknowns(["floe_size", "friction"], law, episode, settings), np.zeros(2)
    gradient = unknowns.pull_back(z, misfit.gradient(*misfit.solved(unknowns.law(z))))
    for slope, step in zip(gradient, 0.1 * np.eye(2), strict=True):
        ends = [np.linalg.norm(misfit.residuals(unknowns.law(s))) ** 2 for s in (step, -step)]
        assert slope == pytest.approx((ends[0] - ends[1]) / 0.4, rel=0.3)


@pytest.fixture(scope="module")
def fitted(sea, hibler):
    tracks = sea.tracks(air_drag=1.7e-3, current=0.03 - 0.02j, noise=20.0)
    return fit(sea, sea.read(tracks), hibler, "law", "air_drag", "current")


def test_a_fit_finds_the_drag_and_the_current_and_says_what_it_cannot(fitted):
    drag = fitted.estimates["air_drag"]
    assert drag.low < 1.7e-3 < drag.high and drag.high - drag.low < 5e-5 and fitted.settled
    assert np.median(np.abs(fitted.current[0] - (0.03 - 0.02j))) < 1e-3
    assert fitted.undetermined == ["P_star", "C", "e", "Δmin"]  # loose ice has no stress


def test_the_stored_law_predicts_with_what_was_fitted(sea, fitted, tmp_path):
    rheoexp.write_rheology(fitted.law, tmp_path / "rheology.json")
    law, forcing = rheoexp.load_rheology(tmp_path), sea.forcing(days=1)
    options = {"length": LENGTH, "plane": rheoexp.PlaneSettings(least_cells=1)}

    def final(material):
        frame = rheoexp.predict(law, forcing, material=material, **options).frame(-1)
        return np.median(frame["u"]) + 1j * np.median(frame["v"])

    def exact(drag):
        return np.sqrt(1.2 * drag / (1027 * 3e-3)) * sea.wind(DAY) + 0.03 - 0.02j

    assert final(sea.material) == pytest.approx(exact(1.7e-3), abs=1e-3)
    with pytest.warns(RheoexpWarning, match="air_drag=0.003 is used"):
        assert final(replace(sea.material, air_drag=3e-3)) == pytest.approx(exact(3e-3), abs=1e-3)


@pytest.mark.slow
def test_hiblers_constants_are_found_from_buoys_that_obey_them(sea, hibler):
    truth = replace(hibler, weights=np.array([0.5, 0.0, -0.3, 0.0]))
    forcing, starts = sheared(sea, days=1), sea.tracks(days=0, buoys=40).drop(columns="time")
    plane = rheoexp.PlaneSettings(least_cells=1, buoys=starts)
    steps = {"time_step": 1800.0, "snapshots": 48, "start": "free_drift"}
    flow = rheoexp.predict(truth, forcing, length=LENGTH, plane=plane, **steps)
    data = sea.read(pd.DataFrame(flow.buoys), forcing)
    found = fit(sea, data, hibler, "law", material=Material())
    assert found.errors[-1] < found.errors[0] / 20
    assert found.estimates["e"].value == pytest.approx(2 * np.exp(-0.3), rel=0.03)
    strengths = [
        law.response(rheoexp.Rates(-1e-6, 0, 0), 0.88).pressure for law in (found.law, truth)
    ]
    assert strengths[0] == pytest.approx(strengths[1], rel=0.03)


def test_cross_validation_scores_the_days_that_were_left_out(sea, hibler):
    options = {"training": DriftTraining(unknowns="air_drag", **sea.quick), "rheology": hibler}
    data = sea.read(sea.tracks(air_drag=2e-3))
    left_out = rheoexp.cross_validate(data, material=sea.material, **options)
    assert left_out.errors["learned"].shape == (3,)
    assert left_out.result().metrics["cv/drift_error"] < 5e-4


def test_a_fitted_current_keeps_its_place_on_another_grid():
    import xarray as xr
    from pyproj import Proj

    def basin(centre):
        x = np.linspace(-300e3, 300e3, 61)
        chart = Proj(proj="stere", lon_0=centre, lat_0=90, ellps="WGS84")
        middle = chart(10, 80)
        lon, lat = chart(*np.meshgrid(x + middle[0], x + middle[1]), inverse=True)
        places = {"longitude": (("y", "x"), lon), "latitude": (("y", "x"), lat)}
        return rheoexp.Basin(x, x, [0], None, 1, closed=True, geography=xr.Dataset(coords=places))

    first, turned = basin(10), basin(100)
    still = SteadyCurrent.still(first, 150e3)
    weights = np.random.default_rng(0).normal(size=len(still.weights))
    current = replace(still, weights=tuple(weights))
    here, there = (np.tensordot([1, 1j], current.velocity(each), 1) for each in (first, turned))
    assert np.abs(np.rot90(there, -1) * 1j - here).max() < 1e-6 < np.abs(here).mean()
    divergence = np.gradient(here.real, axis=1) + np.gradient(here.imag, axis=0)
    assert np.abs(divergence).max() < 1e-9


def test_wrong_unknowns_and_a_damaged_record_are_refused(sea, hibler):
    with pytest.raises(InputError, match="cannot hold wind"):
        DriftTraining(unknowns=["wind"])
    with pytest.raises(InputError, match="does not read the floe_size"):
        fit(sea, sea.read(), hibler, "floe_size")
    with pytest.raises(InputError, match="training=drift needs drift"):
        rheoexp.train(training=DriftTraining())
    for record in ({"constants": {"air_drag": -1}}, {"current": {"x": []}}, {"constants": [1]}):
        with pytest.raises(InputError, match="damaged"):
            FittedForcing.of(hibler.with_origin(fitted=record))
