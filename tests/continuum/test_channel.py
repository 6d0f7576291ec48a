"""Flows in channels against exact solutions, published values and a peer."""

import numpy as np
import pytest
import skfem
from hypothesis import given
from hypothesis import strategies as st
from skfem.helpers import dot, grad

from rheoexp.continuum.channel.flow import ChannelSolver
from rheoexp.continuum.channel.fluid import Fluid, shear_rates
from rheoexp.continuum.solver import Solver
from rheoexp.errors import SolveError
from rheoexp.physics.channel import Duct, Pipe, Slit

RATES = shear_rates(1e-4, 1e3)


def solve(stress, channel, gradient, elements=100):
    solver = ChannelSolver(channel, Solver(elements))
    return solver.solve(Fluid(RATES, stress), channel, np.atleast_1d(float(gradient)))


@given(st.floats(0, 0.9), st.floats(0.3, 1.5), st.sampled_from([Slit(width=2), Pipe(diameter=2)]))
def test_a_paste_has_the_exact_profile_with_its_plug(floor, n, channel):
    flow = solve(floor + 0.1 * RATES**n, channel, 1 / channel.hydraulic_radius)
    beyond = np.maximum(flow.distance - floor, 0) / 0.1  # the wall stress is 1
    exact = 0.1 * n / (n + 1) * (beyond[-1] ** (1 + 1 / n) - beyond ** (1 + 1 / n))
    np.testing.assert_allclose(flow.u[0], exact, atol=5e-4 * exact[0])
    assert np.ptp(flow.u[0, flow.distance <= floor]) < 1e-5 * exact[0]


def test_flow_rates_are_buckinghams_with_slip_added():
    pipe = Pipe(diameter=0.02, slip=1e-3, slip_exponent=2)
    share, wall = 4 / 10, 10
    exact = np.pi * 0.01**3 * wall / (4 * 0.5) * (1 - 4 * share / 3 + share**4 / 3)
    flow = solve(4 + 0.5 * RATES, pipe, 2000)
    assert flow.flow_rate[0] == pytest.approx(exact + np.pi * 0.01**2 * 0.1, rel=1e-4)
    slit = solve(0.5 * RATES, Slit(width=0.3, height=0.02), 1000)
    assert slit.flow_rate[0] == pytest.approx(0.3 * 1000 * 0.02**3 / (12 * 0.5), rel=1e-6)


@pytest.mark.parametrize(("width", "level"), [(2, 0), (2, 0.6), (0.5, 0), (16, 0)])
def test_water_in_a_duct_follows_the_fourier_series(width, level):
    flow = solve(RATES, Duct(width=width, height=2, level=level), 1)
    k, a = np.pi / 2 * np.arange(1, 4000, 2)[:, None], width / 2
    fall = np.exp(k * (flow.distance - a)) * (1 + np.exp(-2 * k * flow.distance))
    terms = 2 * np.sin(k) * np.cos(k * level) / k**3 * (1 - fall / (1 + np.exp(-2 * k * a)))
    np.testing.assert_allclose(flow.u[0], terms.sum(axis=0), atol=1e-3 * flow.u.max())
    rate = 4 * a / 3 - 8 * (np.tanh(k * a) / k**5).sum()
    assert flow.flow_rate[0] == pytest.approx(rate, rel=1e-5)


def test_a_paste_in_a_square_duct_stops_where_mosolov_and_miasnikov_say():
    stop, duct = 2 / (2 + np.sqrt(np.pi)), Duct(width=2, height=2)  # yield stress over G a
    flowing, still = (solve(share * stop + RATES, duct, 1) for share in (0.95, 1.02))
    assert flowing.u[0, 0] > 5e-4 and still.flow_rate[0] < 1e-6
    assert np.ptp(flowing.u[0, flowing.distance < 0.5]) < 1e-2 * flowing.u[0, 0]


def test_a_thinning_fluid_that_slips_in_a_duct_agrees_with_finite_elements():
    def viscosity(rate):
        return (1 + (20 * rate) ** 2) ** -0.25

    mesh = skfem.MeshQuad.init_tensor(np.linspace(0, 1.5, 13), np.linspace(0, 1, 9))
    basis = skfem.Basis(mesh, skfem.ElementQuad2())
    walls = basis.boundary(mesh.facets_satisfying(lambda x: (x[0] > 1.499) | (x[1] > 0.999)))
    friction = skfem.BilinearForm(lambda u, v, _: u * v / 0.4).assemble(walls)
    load = skfem.LinearForm(lambda v, _: v).assemble(basis)
    stiffness = skfem.BilinearForm(
        lambda u, v, w: viscosity(np.hypot(*grad(w.last))) * dot(grad(u), grad(v))
    )
    u = basis.zeros()
    for _ in range(16):
        u = skfem.solve(stiffness.assemble(basis, last=u) + friction, load)
    flow = solve(RATES * viscosity(RATES), Duct(width=3, height=2, slip=0.4), 1)
    peer = basis.probes(np.array([flow.distance, 0 * flow.distance])) @ u
    np.testing.assert_allclose(flow.u[0], peer, atol=1e-3 * peer.max())
    assert flow.flow_rate[0] == pytest.approx(4 * load @ u, rel=3e-4)


def test_one_step_from_a_solution_is_right_to_first_order():
    duct, gradients = Duct(width=2, height=1.5), np.array([2.0])
    solver = ChannelSolver(duct, Solver())
    start = solver.solve(Fluid(RATES, RATES**0.5), duct, gradients).u
    other = (Fluid(RATES, RATES**0.499), duct.widened(1.001), gradients)
    near, exact = solver.solve(*other, nearby=True).u, solver.solve(*other).u
    assert np.abs(near - exact).max() < 0.01 * np.abs(start - exact).max()


@pytest.mark.parametrize("stress", [RATES / (1 + RATES**2), np.tanh(RATES)])
def test_a_law_that_cannot_carry_the_pressure_is_refused(stress):
    with pytest.raises(SolveError):
        solve(stress, Pipe(diameter=2), 10)
