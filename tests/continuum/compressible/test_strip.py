from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from rheoexp import load_rheology
from rheoexp.continuum.compressible.strip import Strip
from rheoexp.data.history import History
from rheoexp.errors import SolveError
from rheoexp.physics.material import Material
from rheoexp.physics.weather import RandomWeather
from rheoexp.problems.strip.descent import misfit_gradient
from rheoexp.problems.strip.misfit import Misfit
from rheoexp.rheology.compressible.form import Rates

L = 1e5


def history_of(forcing, time, start, **more):
    """`forcing` is (time, 4, y), at even y. Ten strips measure noise."""
    y = (np.arange(10) + 0.5) * L / 10
    measured = 0.1 * np.random.default_rng(0).random((len(time), 6, 10))
    nodes = np.arange(forcing.shape[-1]) * L / forcing.shape[-1]
    known = (time, y, np.full(10, L / 10), measured, time, nodes, forcing, np.atleast_1d(start))
    return History("case", *known, **more)


def stormy(level, seed=1, hours=12, **more):
    weather = RandomWeather(0.3, 20, 0.1, 20, 4e4, 4e4, seed=seed)
    time, y = np.linspace(0, 3600 * hours, 13), np.arange(40) / 40
    return history_of(np.array([weather.across(y, t) for t in time]), time, level, **more)


def manufactured_error(law, wind_for, cells):
    """Ice at a = y − shift(a, t) is moved by a chosen flow, under the wind that this flow needs.

    Following the ice, A and the state obey ordinary differential equations, which SciPy solves.
    """
    material, k, w, end = Material(), 2 * np.pi / L, 5e-5, 2e4
    a = np.arange(400) * L / 400

    def motion(t):
        """y, ∂y/∂a, velocity, acceleration and rates of the ice that started at each a."""
        sin, cos = np.sin(k * a), np.cos(k * a)
        stretch = 1 + 1500 * k * cos * np.sin(w * t)
        velocity = np.array([0.2 * cos * np.cos(w * t / 2), 1500 * w * sin * np.cos(w * t)])
        change = -w * np.array([0.1 * cos * np.sin(w * t / 2), 1500 * w * sin * np.sin(w * t)])
        uy = -0.2 * k * sin * np.cos(w * t / 2) / stretch
        vy = 1500 * w * k * cos * np.cos(w * t) / stretch
        return (
            a + 1500 * sin * np.sin(w * t),
            stretch,
            velocity,
            change,
            Rates(vy, -vy, uy, -uy / 2),
        )

    def ageing(t, flat):
        _, stretch, *_, rates = motion(t)
        state = flat.reshape(-1, len(a))
        ahead, back = (law.advance(rates, s, 0.8 / stretch, 2.0, state) for s in (1.0, -1.0))
        return (np.array(ahead) - back).ravel() / 2

    time, nodes = np.linspace(0, end, 4 * cells + 1), np.arange(cells) * L / cells
    fresh = np.zeros(len(law.state_names) * len(a))
    states = solve_ivp(ageing, (0, end), fresh, t_eval=time, rtol=1e-4, atol=1e-6).y.T
    forcing = np.zeros((len(time), 4, cells))
    for row, t, state in zip(forcing, time, states, strict=True):
        y, stretch, velocity, change, rates = motion(t)
        stress = np.array(
            law.response(rates, 0.8 / stretch, 2.0, state.reshape(-1, len(a))).stress(rates)[1:]
        )
        force = (np.roll(stress, -1, 1) - np.roll(stress, 1, 1)) / (2 * a[1] * 0.8)
        drag = -material.ocean_factor * np.hypot(*velocity) * velocity
        needed = material.ice_mass * change - force - drag
        row[2:] = wind_for(np.array([np.interp(nodes, y, part, period=L) for part in needed]))
    history = history_of(forcing, time, np.full(400, 0.8), start_y=a, start_velocity=motion(0)[2])
    strip = Strip(history, cells, end)
    last = strip.solve(law.form, law.weights).records[-1]
    exact = [np.interp(nodes, y, part, period=L) for part in velocity]
    area = np.interp(strip.centres, y, 0.8 / stretch, period=L)
    return np.array([np.abs(last[:2] - exact).mean() / 0.2, np.abs(last[2] - area).mean()])


def test_it_converges_to_a_manufactured_solution_at_first_order(small_law, wind_for):
    coarse, fine = (manufactured_error(small_law, wind_for, cells) for cells in (25, 100))
    assert (np.log2(coarse / fine) / 2 > 0.9).all()
    assert (fine < [2e-4, 8e-5]).all()


@pytest.mark.parametrize("ends", [None, (0.1, -0.05)])
def test_the_gradient_leaves_a_taylor_remainder_of_second_order(small_law, ends):
    material = Material(coriolis=1e-4, turning_angle=20)
    strip = Strip(stormy(0.88, material=material, ends=ends), 15, 900.0)
    emphasis, form, weights = Misfit(1.0, 0.3, 0.01), small_law.form, small_law.weights
    direction = np.random.default_rng(0).standard_normal(form.size)
    misfit, gradient = misfit_gradient(strip, form, weights, emphasis, 1e-12)
    remainders = []
    for size in (4e-4, 2e-4, 1e-4):
        moved, _ = misfit_gradient(strip, form, weights + size * direction, emphasis, 1e-12)
        remainders.append(np.subtract(moved, misfit) @ emphasis - size * gradient @ direction)
    assert np.log2(np.divide(remainders[:-1], remainders[1:])) == pytest.approx(2, abs=0.1)


@settings(max_examples=15)
@given(st.integers(0, 1000), st.floats(0, 1), st.sampled_from([None, (0.0, 0.0)]))
def test_ice_is_conserved_and_concentration_stays_a_fraction(small_law, seed, level, ends):
    weights = small_law.form.initial_weights(np.random.default_rng(seed))
    records = (
        Strip(stormy(level, seed, 48, ends=ends), 22, 900).solve(small_law.form, weights).records
    )
    area, thickness = records[:, 2], records[:, 3]
    assert ((area >= 0) & (area <= 1)).all()
    assert np.allclose((area * thickness).mean(axis=1), 2 * level, rtol=1e-13, atol=1e-30)
    if thickness.max() <= 2:  # nothing has ridged
        assert np.allclose(area.mean(axis=1), level, rtol=1e-13, atol=1e-30)


def test_ice_at_rest_in_calm_water_stays_at_rest(small_law):
    calm = history_of(
        np.zeros((2, 4, 4)), np.array([0, 1e5]), [0.2, 1.0], start_y=np.array([0, L / 2])
    )
    records = Strip(calm, 20, 900).solve(small_law.form, small_law.weights).records
    assert not records[:, :2].any()
    assert np.array_equal(records[-1, 2], records[0, 2])


def test_a_solve_that_does_not_converge_says_so(small_law):
    with pytest.raises(SolveError, match="no convergence at"):
        Strip(stormy(0.9), 20, 900).solve(small_law.form, small_law.weights, max_iterations=1)


def steady(ocean=(0, 0), wind=(0, 0), hours=30):
    return np.tile(np.array([*ocean, *wind], float)[:, None], (2, 1, 4)), np.array(
        [0, 3600 * hours]
    )


@pytest.mark.parametrize(("tilt", "speed"), [(True, 0.1), (False, 0.0671)])
def test_with_the_tilt_ice_follows_the_current(small_law, tilt, speed):
    material = Material(coriolis=1.4e-4, sea_surface_tilt=tilt)
    strip = Strip(history_of(*steady(ocean=(0.1, 0)), 0.8, material=material), 8, 900)
    u, v = strip.solve(small_law.form, small_law.weights).records[-1, :2]
    assert np.hypot(u, v) == pytest.approx(speed, abs=1e-4)
    assert v.any() != tilt


def test_a_profile_of_thickness_is_kept(small_law):
    y = (np.arange(10) + 0.5) * L / 10
    thickness = np.repeat([0, 4.0, 4.0, 1.0, 1.0], 2)
    history = history_of(*steady(), np.full(10, 0.8), start_y=y, thickness=thickness)
    area, found = Strip(history, 10, 900).solve(small_law.form, small_law.weights).records[-1, 2:4]
    assert area * found == pytest.approx(0.8 * thickness)


def test_interpolated_records_do_not_change_the_solve(small_law):
    history = stormy(0.88)
    ends = [
        Strip(replace(history, time=np.linspace(0, history.time[-1], count)), 15, 900, True)
        .solve(small_law.form, small_law.weights)
        .records[-1]
        for count in (2, 30)
    ]
    assert np.array_equal(*ends)


@pytest.fixture(scope="module")
def coast():
    y = (np.arange(40) + 0.5) * L / 40
    return history_of(*steady(wind=(0, 8), hours=90), 0.8 * (y > 5e4), start_y=y, ends=(0, 0))


def test_the_fringe_of_a_pack_that_stands_still_does_too(coast):
    law, strip = load_rheology("shipped:hibler"), Strip(coast, 40, 900)
    records = strip.solve(law.form, law.weights).records[-1:]
    iced = records[0, 2] > 0.01
    assert records[0, 1, iced].max() > 0.15  # the face to open water drifts
    assert np.abs(strip.node_velocity(records)[0, 1, iced]).max() < 0.002
    seen = strip.observe(records)[0][0]
    assert np.abs(seen[1, seen[2] > 0.01]).max() < 0.002


def test_the_adjoint_of_observing_an_edge_is_its_derivative(coast):
    strip, random = Strip(coast, 40, 900), np.random.default_rng(0)
    records, direction = random.random((2, 2, 7, 40)) ** 3
    seen, adjoint = strip.observe(records)
    seeds = random.normal(size=seen.shape)
    ahead, behind = (strip.observe(records + size * direction)[0] for size in (1e-8, -1e-8))
    expected = ((ahead - behind) * seeds).sum() / 2e-8
    assert (adjoint(seeds) * direction).sum() == pytest.approx(expected, rel=1e-6)
