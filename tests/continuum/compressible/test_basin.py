import threading
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.optimize import fsolve

import rheoexp
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.continuum.compressible.strip import Strip
from rheoexp.data.basin import Basin, periodic_basin
from rheoexp.data.history import History
from rheoexp.errors import RheoexpWarning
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
    law = rheoexp.load_rheology("shipped:memoryless")
    law = replace(law, weights=0 * law.weights)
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
def test_threads_change_nothing(small_law, bay):
    one, two = (solve_basin(small_law, bay, 600, 1e-4, 5000, threads) for threads in (1, 2))
    assert np.array_equal(one.fields, two.fields, equal_nan=True)


def test_an_interrupted_solve_leaves_no_thread_spinning(small_law, bay):
    def interrupt(_):
        raise KeyboardInterrupt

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
