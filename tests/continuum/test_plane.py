from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rheoexp.continuum.incompressible.flow import PlaneFlow
from rheoexp.continuum.incompressible.newton import solve_plane
from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError, SolveError
from rheoexp.physics.forcing import CosineWind, CurvedCurrent, Forcing, HatCurrent, Velocities
from rheoexp.physics.material import Material
from rheoexp.rheology.classical import Hibler, PowerLaw
from rheoexp.rheology.law import Rheology

MATERIAL, LENGTH, TURN = Material(), 1e5, 2 * np.pi


def power_law(exponent, rest_rate=1e-8):
    return Rheology(PowerLaw(rest_rate=rest_rate), np.array([0.5, 0, 0, np.log(exponent)]))


def exact_velocity(x, y):
    u = 0.1 * np.sin(TURN * x) * np.cos(TURN * y) + 0.05 * np.sin(TURN * y)
    return np.array([u, -0.1 * np.cos(TURN * x) * np.sin(TURN * y)])


def exact_pressure(x, y):
    return 2000 * np.cos(TURN * x) * np.sin(TURN * y)


def derivatives(f, x, y, h=1e-4):
    """By central differences, with the direction as the first axis."""
    return np.array([f(x + h, y) - f(x - h, y), f(x, y + h) - f(x, y - h)]) / (2 * h * LENGTH)


@dataclass(frozen=True)
class Manufactured(Forcing):
    """The wind whose stress makes the exact flow a solution, under a uniform current."""

    law: Rheology

    def stress(self, x, y):
        gradient = derivatives(exact_velocity, x, y)
        strain = (gradient + gradient.swapaxes(0, 1)) / 2
        rate = np.sqrt(np.einsum("ij...,ji...->...", strain, strain) / 2)
        return 2 * self.law.viscosity(rate, 0.9) * strain

    def velocities(self, x, y, time):
        ocean = np.array([0.3 + 0 * x, 0.1 + 0 * x])
        slip = ocean - exact_velocity(x, y)
        force = derivatives(exact_pressure, x, y) - np.trace(derivatives(self.stress, x, y))
        force -= MATERIAL.ocean_factor * np.hypot(*slip) * slip
        return Velocities(*ocean, *force / np.sqrt(MATERIAL.air_factor * np.hypot(*force)))


@pytest.mark.parametrize("exponent", [0.6, 1.5])
def test_velocity_converges_at_third_order_and_pressure_at_second(exponent):
    law, points = power_law(exponent, rest_rate=4e-6), np.random.default_rng(0).random(60)
    errors = []
    for cells in (8, 16):
        flow = solve_plane(law, Manufactured(law), 0.9, MATERIAL, LENGTH, cells)
        exact = exact_velocity(*np.meshgrid(points, points))
        pressure = exact_pressure(*np.meshgrid(*[flow.nodes / LENGTH] * 2))
        misses = flow.means(points * LENGTH, points * LENGTH) - exact, flow.pressure - pressure
        errors.append([np.sqrt(np.mean(miss**2)) for miss in misses])
        assert flow.iterations <= 9  # Newton's, so with the right Hessian
    velocity_order, pressure_order = np.log2(np.divide(*errors))
    assert 2.8 < velocity_order < 3.5
    assert pressure_order > 1.8


@pytest.mark.parametrize("forcing", [HatCurrent(0.5), CosineWind()], ids=["hat", "wind"])
@pytest.mark.parametrize("law", [power_law(1.5), Hibler().law(1000, 20, 5e-7)], ids=["up", "down"])
def test_parallel_flow_is_that_of_the_1d_solver(law, forcing):
    y, at = (np.arange(10) + 0.5) * 1e4, np.arange(1000) / 1000
    drive = forcing.across(at)
    case = Profile("", 0.9, y, np.full(10, 1e4), y, y, at * LENGTH, drive.ocean_u, drive.wind_u)
    (line,) = Solver(elements=1000).steady(law, [case], MATERIAL)
    u, v = solve_plane(law, forcing, 0.9, MATERIAL, LENGTH, 16).means(y, y, 1e4, 1e4)
    assert np.ptp(line.observed) > 0.05
    np.testing.assert_allclose(u, np.tile(line.observed[:, None], 10), atol=2e-4)
    assert np.abs(v).max() < 1e-9


def test_u_is_even_and_v_odd_about_the_middle():
    flow = solve_plane(power_law(1.5), CurvedCurrent(), 0.9, MATERIAL, LENGTH, 10)
    x = np.linspace(0, LENGTH, 13)
    u, v = flow.means(x, x)
    assert np.abs(v).max() > 0.01
    np.testing.assert_allclose(u, u[:, ::-1], atol=1e-9)
    np.testing.assert_allclose(v, -v[:, ::-1], atol=1e-9)


def test_without_forcing_the_ice_rests():
    flow = solve_plane(power_law(1.5), CurvedCurrent(0.0), 0.9, MATERIAL, LENGTH, 4)
    assert not flow.u.any() and not flow.v.any()


def test_failures_are_raised_with_their_reason():
    problem = (CurvedCurrent(), 0.9, MATERIAL, LENGTH)
    with pytest.raises(SolveError, match="did not converge in 1 Newton"):
        solve_plane(power_law(1.5), *problem, 4, max_iterations=1)
    with pytest.raises(SolveError, match="not finite"):
        solve_plane(power_law(np.nan), *problem, 4)
    with pytest.raises(InputError, match="3 or more cells"):
        solve_plane(power_law(1.5), *problem, 2)


@given(st.floats(-1, 2), st.floats(-1, 2), st.floats(0, 1), st.floats(0, 1))
def test_means_over_rectangles_are_the_integrals(x, y, width, height):
    nodes = np.arange(64) / 64
    u = np.outer(np.cos(TURN * nodes), np.sin(TURN * nodes))
    mean = PlaneFlow(1.0, u, u.T, u, 0).means([x], [y], width, height)[0].item()
    exact = np.sin(TURN * x) * np.sinc(width) * np.cos(TURN * y) * np.sinc(height)
    assert mean == pytest.approx(exact, abs=2e-4)
