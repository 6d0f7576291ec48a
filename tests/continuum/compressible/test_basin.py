import threading
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.optimize import fsolve

import rheoexp
from rheoexp.compute.kernel_cache import NUMBA_CONFIG
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.continuum.compressible.plane_run import PlaneRun
from rheoexp.continuum.compressible.plane_stencils import Part
from rheoexp.continuum.compressible.plane_steps import BEGIN
from rheoexp.continuum.compressible.strip import Strip
from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.data.basin import Basin, periodic_basin
from rheoexp.data.history import History
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.simulation import Simulation
from rheoexp.physics.forcing import Forcing, Velocities
from rheoexp.physics.material import Material
from rheoexp.physics.weather import RandomWeather, TravellingStorm
from rheoexp.rheology.compressible.form import Rates

L = 1e5
TURNING = Material(coriolis=1.4e-4, turning_angle=25)


@dataclass(frozen=True)
class Uniform(Forcing):
    def velocities(self, x, y, time):
        return Velocities(*(np.full_like(y, value) for value in (0.1, -0.05, 8.0, 3.0)))


def exact_free_drift(material):
    tilted = material.sea_surface_tilt

    def balance(velocity):
        slip, wind = 0.1 - 0.05j - complex(*velocity), 8 + 3j
        turn = np.exp(1j * np.radians(material.turning_angle))
        force = (
            material.ocean_factor * abs(slip) * slip * turn + material.air_factor * abs(wind) * wind
        )
        force -= (
            1j * material.ice_mass * material.coriolis * (-slip if tilted else complex(*velocity))
        )
        return force.real, force.imag

    return fsolve(balance, [0.2, 0.0], xtol=1e-13)


def strip_history(forcing, time, level, material):
    y = np.arange(40) / 40
    flows = np.array([forcing.across(y, t) for t in time])
    blank = (time, y * L, 0 * y, np.zeros((len(time), 6, 40)))
    return History("a", *blank, time, y * L, flows, np.array([level]), material=material)


@pytest.mark.parametrize("material", [TURNING, replace(TURNING, sea_surface_tilt=False)])
def test_both_solvers_reach_exact_free_drift_with_coriolis_and_turning(small_law, material):
    time, exact = np.array([0, 1e5]), exact_free_drift(material)
    assert np.hypot(*exact - exact_free_drift(Material())) > 0.08
    flow = solve_basin(
        small_law, periodic_basin(Uniform(), 0.9, L, 4, time, material), 600, 1e-9, 999
    )
    assert np.allclose(flow.fields[-1, :2].T, exact, rtol=0, atol=1e-8)
    strip = Strip(strip_history(Uniform(), time, 0.9, material), 8, 600)
    records = strip.solve(small_law.form, small_law.weights).records
    assert np.allclose(records[-1, :2].T, exact, rtol=0, atol=1e-8)


def test_floes_reach_it_too():
    simulation = Simulation(Case(FloeSettings(20, 0.1, duration=1e5), Uniform(), TURNING))
    for _ in range(simulation.case.dem.samples):
        simulation.advance()
    motion = simulation.engine.floes.motion
    assert np.allclose(
        np.c_[motion["u"], motion["v"]], exact_free_drift(TURNING), rtol=0, atol=1e-8
    )


def manufactured_error(law, wind_for, cells):
    """A steady flow along circles of constant concentration, which keeps that concentration."""
    k, fine = 2 * np.pi / L, 6 * cells
    centres = (np.arange(fine) + 3.0) * L / fine
    x, y = np.meshgrid(centres, centres)

    def d(values, axis):
        return (np.roll(values, -1, axis) - np.roll(values, 1, axis)) * fine / (2 * L)

    stream = np.sin(k * x) * np.sin(k * y)
    u, v, ice = 0.2 / k * d(stream, 0), -0.2 / k * d(stream, 1), 0.85 + 0.03 * stream
    rates = Rates(0 * u, d(u, 1) - d(v, 0), d(u, 0) + d(v, 1))
    xx, xy, yy = law.response(rates, ice).stress(rates)
    velocity, material = np.array([u, v]), Material()
    inertia = material.ice_mass * np.array([u * d(part, 1) + v * d(part, 0) for part in velocity])
    force = np.array([d(xx, 1) + d(xy, 0), d(xy, 1) + d(yy, 0)]) / ice
    needed = (
        inertia
        - force
        + material.ocean_factor * np.hypot(u - 0.5, v) * (velocity - [[[0.5]], [[0]]])
    )
    own = np.s_[..., ::6, ::6]
    forcing = np.array([0.5 + 0 * u, 0 * u, *wind_for(needed)])[own]
    basin = Basin(centres[::6], centres[::6], np.array([0, 1e4]), lambda _: forcing, ice[own])
    flow = solve_basin(law, basin, 500, 1e-6, 5000)
    return np.abs(flow.fields[-1, :2] - velocity[own]).mean() / 0.2


def test_it_converges_to_a_manufactured_solution(wind_for):
    form = rheoexp.PotentialNetwork(memory=False)
    law = rheoexp.CompressibleLaw(form, np.zeros(form.size))
    coarse, fine = (manufactured_error(law, wind_for, cells) for cells in (16, 48))
    assert np.log(coarse / fine) / np.log(3) > 1.8
    assert fine < 3e-3


@pytest.mark.parametrize("transposed", [False, True])
def test_a_flow_that_varies_one_way_is_the_strips(small_law, transposed):
    weather, time = (
        RandomWeather(0.3, 20, 0.1, 15, 4e4, 4e4, modes=1, seed=2),
        np.linspace(0, 3e4, 61),
    )
    strip = Strip(strip_history(weather, time, 0.86, Material()), 40, 500)
    last = strip.solve(small_law.form, small_law.weights).records[-1:]
    expected = np.concatenate([last[0, :2] + strip.rises(last)[0] / 2, last[0, 2:3]])

    def forcing(moment):
        field = np.repeat(np.array(weather.across(strip.centres / L, moment))[..., None], 3, -1)
        return field[[1, 0, 3, 2]].swapaxes(1, 2) if transposed else field

    sides = (np.array([0, 4e3, 8e3]), strip.centres)[:: -1 if transposed else 1]
    fields = solve_basin(small_law, Basin(*sides, time, forcing, 0.86), 500, 1e-6, 5000).fields[-1]
    found = fields[[1, 0, 2], 0] if transposed else fields[:3, :, 0]
    assert np.abs(found - expected).mean() < 3e-4


def test_shear_between_walls_is_the_strips(small_law):
    time, centres = np.array([0, 2e4]), (np.arange(41) + 0.5) * L / 40
    history = replace(strip_history(Uniform(), time, 0.92, Material()), ends=(0.0, 0.0))
    history.forcing[:, 1::2] = 0
    strip = Strip(history, 40, 500)
    expected = strip.solve(small_law.form, small_law.weights).records[-1, 0, 20]
    forcing = history.forcing[0, :, :1, None] * np.ones((41, 3))
    land = (centres > L)[:, None] & np.ones(3, bool)
    basin = Basin(centres[:3], centres, time, lambda _: forcing, 0.92, land=land)
    found = solve_basin(small_law, basin, 500, 1e-5, 5000)["u"][-1, 19:21].mean()
    assert found == pytest.approx(expected, rel=0.006)


@pytest.fixture(scope="module")
def bay():
    basin = periodic_basin(TravellingStorm(28), 0.93, L, 14, np.linspace(0, 3e4, 3), TURNING)
    land = np.zeros(basin.shape, bool)
    land[4:7, 8:] = land[10, 3] = True
    return replace(basin, land=land, closed=True)


@pytest.mark.parametrize("name", ["hibler", "small"])
def test_a_closed_bay_keeps_its_ice(small_law, bay, name):
    law = small_law.capped(300.0) if name == "small" else rheoexp.load_rheology("shipped:hibler")
    flow = solve_basin(law, bay, 600, 1e-3, 5000)
    assert flow.converged
    assert np.isnan(flow.fields[:, :, bay.land]).all()
    area, thickness = (flow[name][:, ~bay.land] for name in ("concentration", "thickness"))
    assert np.allclose((area * thickness).mean(axis=1), 2 * 0.93, rtol=1e-13, atol=0)
    assert 0 <= area.min() < 0.9 < 0.94 < area.max() <= 1
    assert name == "hibler" or thickness.max() > 2.05  # weak ice ridges


@pytest.mark.slow
def test_threads_change_nothing(small_law, bay, monkeypatch):
    """Three threads, however few cores there are."""
    monkeypatch.setattr(NUMBA_CONFIG, "NUMBA_NUM_THREADS", 3)
    basin, running = replace(bay, time=bay.time / 10, sides=("open", "walls") * 2), set()

    def solve(threads):
        count = lambda _: running.add(threading.active_count())  # noqa: E731
        return solve_basin(small_law, basin, 600, 1e-4, 5000, threads, progress=count).fields

    assert np.array_equal(solve(1), solve(3), equal_nan=True)
    assert max(running) - min(running) == 2


def test_an_interrupted_solve_leaves_no_thread_spinning(small_law, bay, monkeypatch):
    def interrupt(_):
        assert threading.active_count() == before + 1
        raise KeyboardInterrupt

    monkeypatch.setattr(NUMBA_CONFIG, "NUMBA_NUM_THREADS", 2)
    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        solve_basin(small_law, bay, 600, 1e-4, 5000, threads=2, progress=interrupt)
    assert threading.active_count() == before


def test_a_solve_that_does_not_converge_says_so(bay):
    with pytest.warns(RheoexpWarning, match="steps did not converge in 10 iterations"):
        flow = solve_basin(rheoexp.load_rheology("shipped:hibler"), bay, 600, 1e-6, 10)
    assert not flow.converged
    assert "not converged" in repr(flow)
    assert flow.to_dataset().attrs["converged"] == 0


def uniform_basin(cells, forcing, hours, level, **more):
    centres = (np.arange(cells) + 0.5) * 5e3
    field = np.array(forcing, float)[:, None, None] * np.ones((cells, cells))
    return Basin(centres, centres, np.array([0, 3600 * hours]), lambda _: field, level, **more)


def test_what_is_saved_does_not_change_what_is_solved(small_law):
    def gust(time):
        return np.interp(time, knots, [5, 25, 5]) * np.array([0, 0, 1, 0])[:, None, None] * ones

    knots, ones, patch = np.array([0, 4e4, 8e4]), np.ones((16, 16)), np.zeros((16, 16))
    patch[:, 2:5] = 0.5
    basin = uniform_basin(16, (0, 0, 0, 0), 1, patch)
    for given in (knots, None):
        gusty = replace(basin, forcing=gust, forcing_time=given)
        few, many = (
            solve_basin(small_law, replace(gusty, time=np.linspace(0, 8e4, n)), 3600, 1e-4, 5000)
            for n in (2, 100)
        )
        assert np.array_equal(few.fields[-1], many.fields[-1])
        start, end = (np.average(basin.x, weights=area[0]) for area in few["concentration"])
        drift = 15 * np.sqrt(Material().air_factor / Material().ocean_factor)
        assert end - start == pytest.approx(drift * 8e4, rel=0.01)


def test_f_may_vary_by_cell(small_law):
    """Ice this loose has no stress, and each row of it drifts freely under its own f."""
    f = np.repeat([0.7e-4, 1.4e-4], 8)[:, None] * np.ones(16)
    basin = uniform_basin(16, (0.1, -0.05, 8, 3), 12, 0.05, material=TURNING, coriolis=f)
    found = solve_basin(small_law, basin, 900, 1e-6, 5000).fields[-1, :2, :, 0]
    for row in (3, 11):
        exact = exact_free_drift(replace(TURNING, coriolis=f[row, 0]))
        assert found[:, row] == pytest.approx(exact, abs=1e-5)


def test_a_turning_angle_of_the_other_hemisphere_gets_a_warning(small_law):
    basin = uniform_basin(4, (0, 0, 5, 0), 1, 0.5, material=replace(TURNING, coriolis=-1.4e-4))
    with pytest.warns(RheoexpWarning, match="southern hemisphere.*turning_angle=-25"):
        solve_basin(small_law, basin, 900, 1e-4, 5000)


def test_the_fringe_of_a_pack_that_stands_still_does_too():
    start = np.zeros((16, 16))
    start[:, 7:] = 0.8
    sides = ("walls", "walls", "periodic", "periodic")
    basin = uniform_basin(16, (0, 0, 8, 0), 100, start, sides=sides)
    end = solve_basin(rheoexp.load_rheology("shipped:hibler"), basin, 3600, 1e-4, 5000).frame(-1)
    area = end["concentration"]
    assert ((area > 0.05) & (area < 0.7)).any()
    assert np.nanmax(np.abs(end["u"])) < 0.002
    assert np.isnan(end["u"][:, :7]).all() and not end["thickness"][:, :7].any()


@pytest.mark.parametrize("name", ["hibler", "memoryless", "compressible", "miz"])
@pytest.mark.parametrize("sides", ["walls", "open"])
def test_each_shipped_law_converges_in_a_strait(name, sides):
    x, y = np.meshgrid(*[np.abs(np.arange(16) - 7.5)] * 2)
    basin = uniform_basin(16, (0, 0, 3, -15), 3, 0.97, land=(y < 2) & (x > 2), sides=(sides,) * 4)
    law, settings = rheoexp.load_rheology(f"shipped:{name}"), PlaneSettings(least_cells=1)
    flow, tight = (replace(settings, tolerance=t).solve(law, basin, 1800) for t in (1e-4, 1e-7))
    assert flow.converged and tight.converged
    gap = np.sqrt(np.nanmean((flow.fields[-1, :2] - tight.fields[-1, :2]) ** 2))
    assert gap < 1e-3 * basin.speed  # the errors of the steps add up


def test_newtons_method_and_the_relaxation_find_one_flow(small_law, bay, monkeypatch):
    def run():
        solved = PlaneRun(small_law.form, small_law.weights, bay, 1800, 1e-8, 50_000)
        return solved, [frame for frames in solved.march() for frame in frames][-1]

    relaxed, expected = run()
    monkeypatch.setattr(PlaneRun, "_relax", lambda self, order, allowed: order(BEGIN, 0))
    newton, found = run()
    assert newton.newton_steps.all() and not relaxed.newton_steps.any()
    assert np.abs(found[:3] - expected[:3]).max() < 1e-7


@pytest.mark.parametrize("name", ["hibler", "small"])
def test_uniform_ice_drifts_through_an_open_box_unchanged(small_law, name):
    law = small_law if name == "small" else rheoexp.load_rheology("shipped:hibler")
    basin = uniform_basin(6, (0.1, -0.05, 8, 3), 24, 0.9, material=TURNING, sides=("open",) * 4)
    end = solve_basin(law, basin, 1800, 1e-7, 5000).fields[-1, :4]
    assert np.allclose(end.T, [*exact_free_drift(TURNING), 0.9, 2], rtol=0, atol=1e-6)


def test_what_comes_in_is_what_the_basin_says(small_law):
    sides, inflow = ("open", "open", "periodic", "periodic"), lambda _: np.full((6, 6), 0.2)
    basin = uniform_basin(6, (0.5, 0, 0, 0), 48, 0.5, sides=sides, inflow=inflow)
    end = solve_basin(small_law, basin, 1800, 1e-4, 5000)["concentration"][-1]
    assert end == pytest.approx(0.2, abs=1e-3)


def test_a_periodic_side_needs_its_opposite():
    with pytest.raises(InputError, match="lies opposite another"):
        uniform_basin(4, (0, 0, 0, 0), 1, 0.5, sides=("open", "periodic", "walls", "walls"))


def test_a_storm_in_an_open_box_is_that_in_a_box_twice_the_size():
    def middle(cells):
        centres = (np.arange(cells) - cells / 2 + 0.5) * 1.5e4

        def cyclone(time):
            x, y = np.meshgrid((centres + 4e4 - time) / 4e4, centres / 4e4)
            wind = 20 * np.exp(0.5 - (x * x + y * y) / 2)
            return np.array([0 * x + 0.05, 0 * x, 3 - wind * (y + 0.3 * x), wind * (x - 0.3 * y)])

        basin = Basin(centres, centres, np.array([0, 86400]), cyclone, 0.85, sides=("open",) * 4)
        flow, own = solve_basin(law, basin, 1800, 1e-4, 5000), slice(cells // 2 - 6, cells // 2 + 6)
        return flow.fields[-1, :2, own, own] / basin.speed

    law = rheoexp.load_rheology("shipped:compressible")
    assert np.hypot(*middle(24) - middle(48)).max() < 0.003


def test_the_ice_carries_its_floe_size(law_for_any_floes):
    sizes = np.where(np.arange(16) < 4, 2000.0, 500.0) * np.ones((16, 1))
    basin = uniform_basin(16, (0.5, 0, 0, 0), 40e3 / 0.5 / 3600, 0.8, floe_size=sizes)
    end = solve_basin(law_for_any_floes, basin, 900, 1e-4, 5000)["floe_size"][-1, 0]
    assert end.mean() == pytest.approx(sizes.mean(), rel=1e-12)
    assert end.argmax() in (9, 10)


def test_a_state_spreads_as_the_heat_equation_says(law_for_any_floes):
    """In ice at rest nothing else changes the scalar, so a wave in it decays as exp(−κ k² t)."""
    law, basin = law_for_any_floes, uniform_basin(16, (0, 0, 0, 0), 24, 0.8)
    run = PlaneRun(law.form, law.weights, basin, 300, 1e-4, 5000)
    state, wave = run.grid[Part.MOVED][2 + law.state_names.index("scalar_1")], 2 * np.pi / 8e4
    state[run.grid.inside] = 0.1 * np.cos(wave * basin.x)
    run.grid.wrap(state[None])
    list(run.march())
    decay = np.log(state[run.grid.inside].max() / (0.1 * np.cos(wave * basin.x[0])))
    assert decay == pytest.approx(-1.3 * 1320 * wave**2 * 86400, rel=0.015)
