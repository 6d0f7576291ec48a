from dataclasses import replace

import numpy as np
import pytest
import shapely
import xarray as xr
from scipy.interpolate import interpn
from scipy.signal import lfilter

from rheoexp.data.store import SHIPPED_DATASET, read_dataset
from rheoexp.errors import RheoexpWarning, UnstableError
from rheoexp.floes import simulation
from rheoexp.floes.averaging import FIELDS, sample
from rheoexp.floes.bodies import build_floes
from rheoexp.floes.campaign import plan_histories
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.cases import hat_cases, run_case, run_cases
from rheoexp.floes.engine import Engine, make_rules
from rheoexp.floes.field import FloeField
from rheoexp.floes.forcing_grid import forcing_grid
from rheoexp.floes.packing import pack
from rheoexp.floes.simulation import Simulation
from rheoexp.floes.statistics import standard_error, unsteadiness
from rheoexp.floes.summary import balance_error, warn_of_doubts
from rheoexp.physics.forcing import CurvedCurrent, HatCurrent, RandomModes
from rheoexp.physics.material import Material

SMALL = Case(FloeSettings(floes=100, duration=1e4), HatCurrent(1.0))
SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 500.0


def lone_floe(grid, steps, step=10.0, at=(5e4, 2.5e4)):
    floes = build_floes(FloeField((SQUARE + at,), 1e5), Material())
    Engine(floes, make_rules(Material(), 1e5, step, True, 1.0)).advance(steps, grid)
    return floes.motion[0]


def test_a_lone_floe_reaches_free_drift():
    wind = np.array([12.0, -9.0])
    grid = np.tile([0.1, 0.2, *(1.2e-3 * 15 * wind)], (2, 2, 1))
    floe = lone_floe(grid, 5000)
    expected = [0.1, 0.2] + np.sqrt(1.2e-3 / 3.081) * wind
    assert [floe["u"], floe["v"]] == pytest.approx(expected, abs=5e-8)  # single precision


def test_a_lone_floe_speeds_up_as_quadratic_drag_says():
    floe = lone_floe(np.tile([0.1, 0, 0, 0], (2, 2, 1)), 1000)
    assert 0.1 - floe["u"] == pytest.approx(1 / (1 / 0.1 + 3.081 * 1e4 / 1800), rel=0.01)


@pytest.mark.parametrize("columns", [1, 9])
def test_drag_matches_a_sum_over_many_points_of_each_floe(columns):
    """70 floes fill one batch and begin another. Some lie across the edge, or periods away."""
    random, material = np.random.default_rng(0), Material(turning_angle=20)
    grid = np.pad(random.normal(0, 0.2, (7, columns, 4)), ((0, 1), (0, 1), (0, 0)), "wrap")
    centres = np.column_stack([np.linspace(0, 1e5, 70, endpoint=False), random.uniform(0, 1e5, 70)])
    floes = build_floes(FloeField(tuple(SQUARE * (0.1, 0.3) + c for c in centres), 1e5), material)
    motion, angle = floes.motion, random.uniform(0, 6, 70)
    motion["u"], motion["v"], motion["spin"] = random.normal(0, [0.1, 0.1, 1e-4], (70, 3)).T
    motion["cos"], motion["sin"] = np.cos(angle), np.sin(angle)
    engine = Engine(floes, make_rules(material, 1e5, 1e-3, True, 1.0))
    engine.list_neighbours()
    motion["x"][::3] -= 2e5
    motion["y"][::2] += 1e5
    before = motion.copy()[:, None]
    engine.advance(1, grid)

    side = np.linspace(-1, 1, 41)[1::2]
    arm = (50 * side + 150j * side[:, None]).ravel() * np.exp(1j * angle)[:, None]
    axes = np.linspace(0, 1e5, 8), np.linspace(0, 1e5, columns + 1)
    places = np.stack([before["y"] + arm.imag, before["x"] + arm.real], -1) % 1e5
    current, wind = np.moveaxis(interpn(axes, grid, places).view(complex), -1, 0)
    slip = current - before["u"] - 1j * (before["v"] + before["spin"] * arm)
    stress = material.ocean_factor * np.exp(1j * np.radians(20)) * abs(slip) * slip + wind
    force, torque = 3e4 * stress.mean(axis=1), 3e4 * (arm.conj() * stress).imag.mean(axis=1)
    found = floes.drag["fx"] + 1j * floes.drag["fy"]
    assert abs(found - force).max() < 3e-4 * abs(force).max()
    assert abs(floes.drag["torque"] - torque).max() < 5e-3 * abs(torque).max()


def test_a_lone_floe_in_shear_spins_at_half_the_vorticity():
    floe = lone_floe(forcing_grid(SMALL, 0.0), 200_000, step=30.0)
    assert floe["spin"] == pytest.approx(-1e-5, rel=0.02)


def test_a_lone_floe_follows_a_curved_streamline():
    case = Case(forcing=CurvedCurrent(0.05, 0.05))
    floe = lone_floe(forcing_grid(case, 0.0), 40_000, step=50.0, at=(0, 2e4))
    x = floe["x"] / 1e5
    assert 0.3 < x < 0.7
    assert floe["y"] / 1e5 + 0.05 * np.cos(2 * np.pi * x) == pytest.approx(0.25, abs=0.02)


@pytest.mark.parametrize("columns", [1, 3])
def test_cell_areas_match_shapely(columns):
    field = pack(60, 0.8, 1e5, seed=2)
    floes = build_floes(field, Material())
    floes.motion["u"] = np.arange(60)
    sums = np.zeros((7, columns, len(FIELDS)))
    sample(floes, {}, 1e5, sums)
    shifts = [(x, y) for x in (-1e5, 0, 1e5) for y in (-1e5, 0, 1e5)]
    images = np.array([[shapely.Polygon(o + s) for s in shifts] for o in field.outlines])
    for row, column in np.ndindex(7, columns):
        corners = np.array([column / columns, row / 7, (column + 1) / columns, (row + 1) / 7])
        cell = shapely.box(*1e5 * corners)
        shares = shapely.area(shapely.intersection(images, cell)).sum(axis=1) / cell.area
        assert sums[row, column, :2] == pytest.approx([shares.sum(), shares @ np.arange(60)])


def test_standard_error_of_a_correlated_series():
    series = lfilter([1], [1, -0.9], np.random.default_rng(0).normal(size=(4000, 100)), axis=0)
    assert standard_error(series).mean() == pytest.approx(1 / 0.1 / np.sqrt(4000), rel=0.1)


def test_balance_of_an_exact_stress():
    edges = np.linspace(0, 2 * np.pi, 401)
    drag = np.diff(np.sin(edges)) / np.diff(edges)
    stress = np.diff(np.cos(edges[::40])) / np.diff(edges[::40])
    assert balance_error(stress, drag, 2 * np.pi) < 1e-4
    assert balance_error(0.8 * stress, drag, 2 * np.pi) == pytest.approx(0.2, abs=1e-3)


def test_a_drifting_run_is_warned_of(tmp_path):
    assert unsteadiness(np.array([0.3, 0.3, 0.1, 0.1, 0]), 2.0) == pytest.approx(0.1)
    starting = Case(FloeSettings(floes=100, concentration=1, duration=1000, averaging_fraction=1))
    with pytest.warns(RheoexpWarning, match="not steady"):
        warn_of_doubts(run_case(starting, tmp_path))


def test_a_seed_fixes_the_result():
    first, again = simulation.record(SMALL).sums, simulation.record(SMALL).sums
    assert np.array_equal(first, again)
    assert not np.array_equal(first, simulation.record(replace(SMALL, seed=1)).sums)


@pytest.mark.slow
def test_threads_do_not_change_the_result():
    case = Case(FloeSettings(floes=2000, duration=4000), HatCurrent(1.0))
    threaded = replace(case, dem=replace(case.dem, threads=2))
    assert np.array_equal(simulation.record(case).sums, simulation.record(threaded).sums)
    assert case.key == threaded.key


def test_an_interrupted_run_resumes_to_the_bit(tmp_path, monkeypatch):
    case = Case(FloeSettings(floes=900, duration=6000), RandomModes(period=8000))
    monkeypatch.setattr(simulation, "CHECKPOINT_SECONDS", 0.0)

    def interrupt(fraction):
        if fraction > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_case(case, tmp_path, interrupt)
    fractions = []
    resumed = run_case(case, tmp_path, fractions.append)
    assert fractions[0] > 1.5 / case.dem.samples
    assert resumed.identical(run_case(case, tmp_path / "afresh"))
    assert not list(tmp_path.glob("*.checkpoint"))


def test_a_damaged_checkpoint_or_cache_entry_is_made_again(tmp_path):
    expected = run_case(SMALL, tmp_path)
    (tmp_path / f"{SMALL.key}.nc").write_bytes(b"\x89HDF")
    (tmp_path / f"{SMALL.key}.checkpoint").write_bytes(b"PK")
    with pytest.warns(RheoexpWarning, match="starts afresh"):
        assert run_case(SMALL, tmp_path).identical(expected)


def test_a_blow_up_stops_and_says_so(tmp_path):
    dem = FloeSettings(floes=300, concentration=1, length=5e3, time_step=100)
    with pytest.raises(UnstableError, match=r"blew up.*dem\.time_step"):
        run_case(Case(dem, HatCurrent(1.0)), tmp_path)


def test_finished_cases_are_never_run_twice(tmp_path, monkeypatch):
    cases = hat_cases(SMALL, [0.8, 0.9], [0.5, 1])
    first = run_cases(cases, tmp_path, workers=2)
    monkeypatch.setattr(FloeSettings, "record", None)
    again = run_cases(hat_cases(SMALL, [0.9], [1.0]), tmp_path)
    assert np.array_equal(again.u[0], first.u.sel(case="hat_0.9_1"))
    assert first.u.units == "m s-1"


def test_the_shipped_dataset_is_the_papers():
    dataset = read_dataset(SHIPPED_DATASET)
    cases = hat_cases(Case(), [0.8, 0.85, 0.9, 0.95], [0.05, 0.1, 0.25, 0.5, 1, 1.5, 2])
    assert dataset.seed.values.tolist() == [case.seed for case in cases]
    assert (dataset.floes == 5000).all()
    assert (abs(dataset.size_exponent - 1.75) < 0.15).all()
    assert (dataset.balance_error_xy[dataset.concentration >= 0.9] < 0.1).all()
    assert SHIPPED_DATASET.stat().st_size < 2e6


def test_default_runs_and_histories_take_the_steps_of_the_shipped_ones():
    """The step shows in the results, since friction grows with it."""
    steady = read_dataset(SHIPPED_DATASET).sel(case="hat_0.9_0.5")
    case = Case(seed=int(steady.seed))
    assert Simulation(case).engine.rules.time_step == steady.time_step
    planned = plan_histories(Case())[0]
    history = xr.load_dataset(SHIPPED_DATASET.with_name("histories.nc")).sel(case=planned.name)
    assert Simulation(planned.case).engine.rules.time_step == pytest.approx(history.time_step)
