"""What holds for a compressible law whatever its weights."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import rheoexp
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.physics.floe_range import warn_of_other_floes
from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.classical import Granular, ViscousPlastic
from rheoexp.rheology.compressible.cohesionless import CohesionlessNetwork
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw, Scatter
from rheoexp.rheology.compressible.network import PotentialNetwork
from rheoexp.rheology.storage import read_rheology, to_plain, write_rheology

POINTS = 200


@st.composite
def ices(draw, kinds=(PotentialNetwork, CohesionlessNetwork)):
    """A law with weights from tame to wild, and many cells of ice in any state."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    form = draw(st.sampled_from(kinds))(
        width=4,
        mechanisms=draw(st.integers(1, 3)),
        memory=draw(st.booleans()),
        ridging_strength=draw(st.sampled_from([None, 3e3])),
    )
    weights = draw(st.sampled_from([0.1, 1.0, 30.0])) * random.standard_normal(form.size)
    state = random.uniform(-0.7, 0.7, (len(form.state_names), POINTS))
    ice = (random.uniform(0, 1, POINTS) ** 0.2, random.uniform(0.1, 5, POINTS), state)
    if form.input_names:
        ice += (10 ** random.uniform(2, 4.5, POINTS), random.uniform(0, 1, POINTS))
    return CompressibleLaw(form, weights), ice, random


def gradients(random):
    """∂uᵢ/∂xⱼ, as (i, j, point)."""
    return random.standard_normal((2, 2, POINTS)) * 10 ** random.uniform(-10, -4, POINTS)


def rates_of(gradient):
    (ux, uy), (vx, vy) = gradient
    return Rates(ux + vy, ux - vy, uy + vx, (vx - uy) / 2)


def stress_of(law, gradient, ice):
    xx, xy, yy = law.response(rates := rates_of(gradient), *ice).stress(rates)
    return np.array([[xx, xy], [xy, yy]])


def turned(q, tensor):
    return np.einsum("ik,kl...,jl->ij...", q, tensor, q)


def turned_state(q, state):
    """The first four numbers of the state are two traceless tensors."""
    state = np.array(state)
    for k in range(0, min(len(state), 4), 2):
        tension, shear = state[k : k + 2]
        state[k : k + 2] = turned(q, np.array([[tension, shear], [shear, -tension]]))[0]
    return state


def rotation(angle):
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


@given(ices(), st.floats(0, 7), st.sampled_from([1, -1]))
def test_stress_and_state_turn_and_mirror_with_the_frame(case, angle, mirror):
    law, ice, random = case
    q, gradient = rotation(angle) @ np.diag([1, mirror]), gradients(random)
    seen = (*ice[:2], turned_state(q, ice[2]), *ice[3:])
    stress = stress_of(law, gradient, ice)
    gap = stress_of(law, turned(q, gradient), seen) - turned(q, stress)
    assert (np.abs(gap).max(axis=(0, 1)) <= 1e-7 * np.abs(stress).max(axis=(0, 1))).all()
    step = np.minimum(600.0, 0.005 / np.abs(gradient).max(axis=(0, 1)))  # in a few parts
    after = law.advance(rates_of(gradient), step, *ice)
    there = law.advance(rates_of(turned(q, gradient)), step, *seen)
    assert np.allclose(there, turned_state(q, after), rtol=0, atol=1e-9)


@given(ices())
def test_a_spinning_frame_adds_no_stress_and_only_turns_the_fabric(case):
    law, ice, random = case
    gradient, spin = gradients(random), np.array([[0, -1e-5], [1e-5, 0]])[..., None]
    still, spinning = stress_of(law, gradient, ice), stress_of(law, gradient + spin, ice)
    assert (
        np.abs(spinning - still).max(axis=(0, 1)) <= 1e-6 * np.abs(still).max(axis=(0, 1))
    ).all()
    if law.state_names:
        if isinstance(law.form, CohesionlessNetwork):  # whose recent rate strains the ice too
            ice[2][[0, 1, 4]] = 0
        after = law.advance(rates_of(spin), 100.0, *ice)
        assert np.allclose(after[2:4], turned_state(rotation(1e-3), ice[2])[2:4], rtol=0, atol=2e-9)
        assert np.allclose(after[5:], ice[2][5:], rtol=0, atol=1e-15)


@given(ices())
def test_it_creates_no_energy_and_has_no_stress_at_rest(case):
    law, ice, random = case
    gradient = gradients(random)
    assert ((stress_of(law, gradient, ice) * gradient).sum(axis=(0, 1)) >= 0).all()
    assert not stress_of(law, 0 * gradient, ice).any()


@given(ices(), st.sampled_from([1e-3, 1.0]))
def test_stress_is_monotone_so_that_a_time_step_has_one_solution(case, distance):
    law, ice, random = case
    first = gradients(random)
    step = distance * np.abs(first).max(axis=(0, 1)) * random.standard_normal(first.shape)
    before, after = stress_of(law, first, ice), stress_of(law, first + step, ice)
    rounding = 1e-12 * np.abs(before * step).sum(axis=(0, 1))
    assert (((after - before) * step).sum(axis=(0, 1)) >= -rounding).all()


@given(ices())
def test_stress_goes_as_thickness_is_finite_and_vanishes_in_open_water(case):
    law, (_, thickness, *rest), random = case
    gradient, levels = gradients(random), np.linspace(0, 1, POINTS)
    stress = stress_of(law, gradient, (levels, thickness, *rest))
    assert np.isfinite(stress).all()
    assert not stress[..., 0].any()
    thicker = stress_of(law, gradient, (levels, 3 * thickness, *rest))
    assert np.allclose(thicker, 3 * stress, rtol=1e-7, atol=0)


@given(ices())
def test_closed_ice_resists_convergence_up_to_its_ridging_strength(case):
    law, (levels, thickness, *rest), random = case
    closing = -1.5e-6 * np.eye(2)[..., None] * np.ones(POINTS)
    assert (stress_of(law, closing, (levels, thickness, *rest))[0, 0] < 0).all()
    if law.form.input_names:
        closing = closing * 1320 / rest[1]
    pressure = -stress_of(law, closing, (1.0, thickness, *rest))[0, 0] / thickness
    if (cap := law.form.ridging_strength) is None:
        assert pressure.min() >= 2e4
    else:
        assert pressure.min() >= 0.9 * cap
        stress = stress_of(law, gradients(random), (levels, thickness, *rest))
        assert (-np.trace(stress) / 2 <= (1 + 1e-9) * cap * levels * thickness).all()


@given(ices())
def test_in_convergence_a_cap_leaves_weak_ice_alone_and_is_reached_by_strong_ice(case):
    law, ice, random = case
    free, cap = replace(law, form=replace(law.form, ridging_strength=None)), 27500.0
    closing = -np.eye(2)[..., None] * 10 ** random.uniform(-8, -4, POINTS)
    before, after = (
        -stress_of(each, closing, ice)[0, 0] / (cap * ice[0] * ice[1])
        for each in (free, free.capped(cap))
    )
    assert np.allclose(after[before < 0.5], before[before < 0.5], rtol=0.05, atol=0)
    assert (after[before > 2] > 0.9).all()


@given(ices())
def test_the_state_stays_bounded(case):
    law, ice, random = case
    found = law.form.coefficients_of(law.named_weights, law._ice(*ice), np)
    after = law.form.advance(found, ice[2], rates_of(gradients(random)), 1e5, np)  # in one part
    assert (np.abs(after) <= 1).all()


@given(ices([CohesionlessNetwork]))
def test_floes_hold_no_tension(case):
    law, ice, random = case
    stress = stress_of(law, gradients(random), ice)
    least, greatest = np.linalg.eigvalsh(np.moveaxis(stress, -1, 0)).T
    assert (greatest <= 1e-7 * np.abs(least)).all()
    opening = np.eye(2)[..., None] * random.uniform(0, 1e-5, (2, 1, POINTS))
    assert not stress_of(law, opening, ice).any()


@given(ices([CohesionlessNetwork]))
def test_steps_of_an_hour_give_the_state_of_steps_of_five_minutes(case):
    """Only the first hours differ at all, while the recent rate rises to the true one."""
    law, (levels, thickness, state, size, friction), random = case
    law = replace(law, weights=law.form.initial_weights(random))
    rates = rates_of(gradients(random) * np.minimum(1320 / size, 1) / 10)
    states = []
    for step in (3600, 300):
        state = None
        for _ in range(3 * 3600 // step):
            state = law.advance(rates, step, levels, thickness, state, size, friction)
        states.append(state)
    assert np.allclose(*states, rtol=0, atol=0.01)


def test_the_state_follows_its_differential_equations():
    form = CohesionlessNetwork(width=2, scalars=0)
    law = CompressibleLaw(form, np.zeros(form.size))
    rates, size, pace = Rates(-2e-6, 1e-6, 8e-6, 1e-5), 2640.0, 8.0

    def slope(_, y):
        recent, fabric, divergence = y
        rate = np.hypot(abs(recent), divergence.real)
        return [
            (rates.tension + 1j * rates.shear - recent) / 2000 + 2j * rates.spin * recent,
            pace * (recent - rate * fabric) + 2j * rates.spin * fabric,
            (rates.divergence - divergence) / 2000,
        ]

    exact = solve_ivp(slope, (0, 36000), np.zeros(3, complex), rtol=1e-9, atol=1e-14).y[1, -1]
    state = None
    for _ in range(10):
        state = law.advance(rates, 3600.0, 0.9, state=state, floe_size=size)
    assert complex(*state[2:4]) == pytest.approx(exact, abs=1e-3)


@given(ices([CohesionlessNetwork]))
def test_where_the_network_ignores_size_larger_floes_are_slower_copies(case):
    law, (levels, thickness, state, size, friction), random = case
    law = replace(law, weights=np.zeros(law.form.size))
    gradient = gradients(random)
    small, large = ((levels, thickness, state, k * size, friction) for k in (1, 4))
    assert np.allclose(stress_of(law, gradient, small), stress_of(law, gradient / 4, large))
    after = law.advance(rates_of(gradient), 600.0, *small)
    assert np.allclose(after, law.advance(rates_of(gradient / 4), 2400.0, *large))


def test_a_law_warns_of_floes_that_it_was_not_learned_on_and_counts_them_as_outside():
    law, rate, level = rheoexp.load_rheology("shipped:compressible"), np.full(2, 1e-6), np.ones(2)
    assert not warn_of_other_floes(law.origin, Material(floe_size=1400.0))
    with pytest.warns(RheoexpWarning, match="floes of 3,300 m with a friction of 0.2"):
        warn_of_other_floes(law.origin, Material(floe_size=3300.0))
    with pytest.warns(RheoexpWarning, match="reads neither"):
        law.response(Rates(0, 0, 1e-6), 0.9, friction=0.5)
    assert law.share_outside(rate, 0.9 * level, np.array([1300, 300]), 0.2) == 0.5
    assert law.share_outside(rate, 0.9 * level, None, 0.5) == 1


def test_hiblers_stress_lies_on_his_ellipse():
    law, random = rheoexp.load_rheology("shipped:hibler"), np.random.default_rng(0)
    stress = stress_of(law, 1e-2 * random.standard_normal((2, 2, 50)), (0.9, 2.0))
    half = 27500 * 0.9 * 2 * np.exp(-2) / 2
    shear = np.hypot((stress[0, 0] - stress[1, 1]) / 2, stress[0, 1])
    assert np.allclose(np.hypot(np.trace(stress) / 2 + half, 2 * shear), half, rtol=1e-5)


def test_the_granular_law_in_steady_shear_is_that_of_its_source():
    law, rate = CompressibleLaw(Granular(), np.zeros(4)), 1e-4
    _, eta, pressure = law.steady_shear(rate, 0.85)
    inertial = 1500 * rate * np.sqrt(900 * 2 / (pressure / 0.85))
    assert 1 - 0.53 * inertial**0.24 == pytest.approx(0.85, abs=1e-5)
    assert 2 * eta * rate / pressure == pytest.approx(0.26 + 4.93 * inertial, rel=1e-5)


def test_a_law_is_stored_whole_and_a_damaged_one_is_refused(tmp_path):
    form, path = PotentialNetwork(width=3, ridging_strength=1e4), tmp_path / "law.json"
    weights = form.initial_weights(np.random.default_rng(0))
    scatter = Scatter(1.5, 0.01, 0.002, 100.0)
    law = CompressibleLaw(form, weights, (0, 1e-5), (0.5, 0.9), {"a": 1}, scatter)
    write_rheology(law, path)
    assert to_plain(read_rheology(path)) == to_plain(law)
    assert read_rheology(path).stress(1e-6, 0.9) == law.stress(1e-6, 0.9) > 0
    damaged = scatter._replace(scale=-1)._asdict()
    path.write_text(json.dumps(to_plain(law) | {"posterior": damaged}))
    with pytest.raises(InputError, match="error bars"):
        read_rheology(path)


def test_each_shipped_name_gives_its_law():
    laws = {
        name: rheoexp.load_rheology(f"shipped:{name}") for name in ("compressible", "memoryless")
    }
    assert laws["compressible"].state_names
    assert not laws["memoryless"].state_names
    assert rheoexp.load_rheology("shipped:hibler").form == ViscousPlastic()
    assert to_plain(rheoexp.load_rheology("shipped:shear")) == to_plain(rheoexp.load_rheology())
    with pytest.raises(InputError, match="choose from shipped:shear"):
        rheoexp.load_rheology("shipped:best")
