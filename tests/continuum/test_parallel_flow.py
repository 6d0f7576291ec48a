"""The 1D solver against manufactured solutions, and its adjoint against Taylor's theorem."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

from rheoexp.continuum.parallel.adjoint import VelocityModel, unsteady_velocity
from rheoexp.continuum.parallel.elements import discretise, observation_rows
from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import uniform_profile
from rheoexp.errors import SolveError
from rheoexp.physics.forcing import CosineWind, HatCurrent
from rheoexp.physics.material import Material
from rheoexp.rheology.classical import Hibler
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.paper_network import PaperNetwork
from rheoexp.rheology.sensitivity import weight_gradient

ICE, LENGTH = Material(), 1e5
K = 2 * np.pi / LENGTH
HAT = uniform_profile(HatCurrent(0.5), 0.9)


@dataclass
class Carreau:
    exponent: float
    at_rest: float = 1e8
    knee: float = 1e-6

    def evaluate(self, rate, concentration):
        square = (rate / self.knee) ** 2
        power = self.exponent - 1
        return np.log(self.at_rest) + power / 2 * np.log1p(square), power * square / (1 + square)


def wind_for(law, y, amplitude, acceleration=0.0):
    """The wind under which u = amplitude sin(k y) solves the balance, over a current of −1."""
    rate = amplitude * K * np.cos(K * y) / 2
    log_viscosity, slope = law.evaluate(np.abs(rate), None)
    divergence = -np.exp(log_viscosity) * (1 + slope) * amplitude * K**2 * np.sin(K * y)
    drag = -ICE.ocean_factor * (1 + amplitude * np.sin(K * y)) ** 2
    stress = ICE.ice_mass * acceleration * np.sin(K * y) - divergence - drag
    assert (stress > 0).all()
    return np.sqrt(stress / ICE.air_factor)


def orders(errors):
    return np.log2(np.array(errors[:-1]) / errors[1:])


@pytest.mark.parametrize("exponent", [0.3, 1.0, 2.0])
@pytest.mark.parametrize("walls", [False, True])
def test_second_order_in_space(exponent, walls):
    law, y = Carreau(exponent), np.linspace(0, LENGTH, 40_001)
    wind = wind_for(law, y, 0.2)
    profile = replace(HAT, forcing_y=y, ocean_u=-np.ones_like(y), wind_u=wind)
    if walls:
        profile = replace(
            profile, origin=1e4, length=6e4, ends=tuple(0.2 * np.sin([1e4 * K, 7e4 * K]))
        )
    errors = []
    for elements in (100, 200, 400):
        (flow,) = Solver(elements).steady(law, [profile], ICE)
        errors.append(np.sqrt(np.mean((flow.u - 0.2 * np.sin(K * flow.y)) ** 2)))
    assert orders(errors) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("exponent", [0.3, 2.0])
def test_second_order_in_time_with_uneven_steps(exponent):
    law, omega = Carreau(exponent, 1e7), 2e-3

    def drive(y, time):
        amplitude, change = 0.1 * np.cos(omega * time), -0.1 * omega * np.sin(omega * time)
        return -np.ones_like(y), wind_for(law, y, amplitude, change)

    exact = 0.1 * np.sin(K * np.linspace(0, LENGTH, 1001))
    errors = []
    for steps in (40, 80, 160):
        times = 3000 * np.linspace(0, 1, steps + 1) ** 1.2
        (flow,) = Solver(1000).unsteady(law, [HAT], ICE, [drive], times, exact[None])
        errors.append(np.abs(flow.u[-1] - exact * np.cos(omega * 3000)).max())
    assert orders(errors) == pytest.approx(2, abs=0.2)


def test_a_batch_equals_its_cases_solved_alone():
    cases = [HAT, uniform_profile(CosineWind(), 0.8, 3e4), replace(HAT, ends=(0.0, 0.1))]
    law = Carreau(0.5)
    for case, flow in zip(cases, Solver().steady(law, cases, ICE), strict=True):
        assert flow.u == pytest.approx(Solver().steady(law, [case], ICE)[0].u, abs=1e-8)


@given(st.floats(0.02, 4), st.floats(0, 15), st.floats(-10, -5), st.floats(-2, 0.5))
def test_any_monotone_law_converges_and_keeps_the_flows_symmetry(exponent, at_rest, knee, speed):
    """The hat is its own mirror image about half its peak, so the mean velocity is that half."""
    case = uniform_profile(HatCurrent(10**speed), 0.9)
    (flow,) = Solver().steady(Carreau(exponent, 10**at_rest, 10**knee), [case], ICE)
    assert flow.observed.mean() == pytest.approx(10**speed / 2, rel=1e-6)


def test_a_plastic_law_converges_although_rounding_stirs_its_step():
    (flow,) = Solver().steady(Hibler().law(), [uniform_profile(HatCurrent(1.75), 0.825)], ICE)
    assert flow.observed.mean() == pytest.approx(1.75 / 2, rel=1e-6)


def test_no_forcing_gives_rest():
    (flow,) = Solver().steady(Carreau(0.5), [uniform_profile(HatCurrent(0), 0.9)], ICE)
    assert not flow.u.any()


@pytest.mark.parametrize(
    ("law", "solver", "reason"),
    [
        (Carreau(0.1), Solver(max_iterations=1), "no convergence"),
        (Carreau(np.nan), Solver(), "not finite"),
        (Carreau(-1.0, 1e6), Solver(), "stress falls"),
    ],
)
def test_a_failed_solve_says_why_and_gives_no_answer(law, solver, reason):
    assert not solver.newton(discretise([HAT], ICE, 100), law).converged
    with pytest.raises(SolveError, match=f"hat_0.9.*{reason}"):
        solver.steady(law, [HAT], ICE)


def test_cell_means_and_point_values_are_exact():
    nodes = np.linspace(0, LENGTH, 8)
    u = np.append(np.random.default_rng(0).random(7), 0)
    u[-1] = u[0]
    y, width = np.array([1e3, 3.3e4, 6e4, 1.2e5]), np.array([1e4, 4e4, 0, 5e3])
    across = (np.arange(20_000) + 0.5) / 20_000 - 0.5
    expected = np.interp((y[:, None] + width[:, None] * across) % LENGTH, nodes, u).mean(axis=1)
    assert observation_rows(replace(HAT, y=y, width=width), 7) @ u == pytest.approx(expected)


def taylor_orders(function, point):
    leaf = torch.tensor(point, requires_grad=True)
    value = function(leaf)
    gradient = torch.autograd.grad(value, leaf)[0].numpy()
    direction = np.random.default_rng(1).standard_normal(len(point))
    remainders = [
        abs(
            function(torch.tensor(point + h * direction)).item()
            - value.item()
            - h * gradient @ direction
        )
        for h in (2e-3, 1e-3, 5e-4)
    ]
    return orders(remainders)


FORMS = [PaperNetwork(), MonotoneNetwork(), MonotoneNetwork(rises_with_concentration=True)]
CASES = [HAT, uniform_profile(CosineWind(), 0.83), replace(HAT, ends=(0.0, 0.1))]


@pytest.mark.parametrize("form", FORMS)
def test_steady_taylor_remainder_is_second_order(form):
    model = Solver(tolerance=1e-12).differentiable(CASES, ICE)
    weights = form.initial_weights(np.random.default_rng(0))
    found = taylor_orders(lambda w: ((model(form, w) - 0.1) ** 2).sum(), weights)
    assert found == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("depth", [1, 2, 3])
@pytest.mark.parametrize("fastest", [1e-5, 1e-4])  # within the form's rates, and beyond them
def test_the_gradient_by_hand_is_autograds(depth, fastest):
    form, random = PaperNetwork(width=4, depth=depth), np.random.default_rng(depth)
    weights = torch.tensor(random.normal(size=form.size), requires_grad=True)
    rate, level = random.uniform(0, fastest, (3, 50)), random.uniform(0.8, 0.95, (3, 1))
    seed = random.normal(size=rate.shape)
    value, _ = form.evaluate(form.unpack(weights), torch.tensor(rate), torch.tensor(level), torch)
    (expected,) = torch.autograd.grad((torch.tensor(seed) * value).sum(), weights)
    found = weight_gradient(form, weights.detach().numpy(), rate, level, seed)
    np.testing.assert_allclose(found, expected, atol=1e-12)


def test_unsteady_taylor_remainder_is_second_order():
    form, solver = PaperNetwork(), Solver(30, 1e-12)
    flows = discretise(CASES, ICE, 30)
    drives = [lambda y, time: (0.2 * np.sin(K * y), 15 * np.cos(K * y + time / 1e3))] * 3
    times, start = np.array([0, 300, 700, 1000, 1600.0]), torch.tensor(flows.guess)

    def misfit(weights):
        return (unsteady_velocity(solver, form, weights, flows, drives, times, start) ** 2).sum()

    weights = form.initial_weights(np.random.default_rng(0))
    assert taylor_orders(misfit, weights) == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("form", FORMS[:2])
def test_the_batched_jacobian_equals_autograds_rows(form):
    model = Solver().differentiable(CASES, ICE)
    weights = form.initial_weights(np.random.default_rng(0))
    _, by_adjoint = VelocityModel.jacobian(model, form, weights)
    assert model.jacobian(form, weights)[1] == pytest.approx(by_adjoint, abs=1e-12)
