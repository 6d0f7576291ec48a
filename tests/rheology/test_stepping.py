"""What a host does with the state: steps of any length, mixing, and a curved grid."""

import numpy as np
import pytest
from scipy.linalg import solve_banded

import rheoexp
from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.stepping import cell_rates, mixed_state

HOUR = 3600.0
LAWS = ["compressible", "miz"]


def load(name):
    return rheoexp.load_rheology(f"shipped:{name}")


def sheared(law, time_step, hours, shear):
    """η after each hour of constant shear, as (hour, concentration, rate)."""
    rates, state, etas = Rates(0.0, 0.0, shear, -shear / 2), None, []
    concentration = np.array([0.6, 0.8, 0.85, 0.9, 0.97])[:, None]
    for _ in range(hours):
        for _ in range(round(HOUR / time_step)):
            state = law.advance(rates, time_step, concentration, state=state)
        etas.append(law.response(rates, concentration, state=state).eta)
    return np.array(etas)


def channel(law, time_step, hours, concentration=0.85, wind=15.0):
    """The mean velocity after each hour, as a host would find it, between walls 40 km apart.

    Each step solves the momentum by Newton's method under the old state, and then advances that.
    """
    ice, cells, width = Material(), 8, 5e3
    u, state, means = np.zeros(cells - 1), None, []
    mass, push = ice.ice_mass / time_step, ice.air_factor * wind**2

    def shear_of(u):
        return np.diff(u, prepend=0, append=0) / width

    def forces(u, old):
        """The force that is left per area of ice, and the stress's slope."""
        shear = shear_of(u) + np.array([[0], [1e-12]])
        stress = law.response(Rates(0, 0, shear), concentration, state=state).eta * shear
        stress = stress / (concentration * width)
        left = push - ice.ocean_factor * abs(u) * u - mass * (u - old) + np.diff(stress[0])
        return left, (stress[1] - stress[0]) / (1e-12 * width)

    for _ in range(round(hours * HOUR / time_step)):
        old, (left, slope) = u, forces(u, u)
        while (size := np.linalg.norm(left)) > 1e-5 * push:
            middle = mass + 2 * ice.ocean_factor * abs(u) + slope[1:] + slope[:-1]
            change = solve_banded((1, 1), [-slope[:-1], middle, -slope[1:]], left)
            for share in 0.5 ** np.arange(30):
                left, slope = forces(trial := u + share * change, old)
                if np.linalg.norm(left) < size:
                    break
            else:
                pytest.fail("the momentum balance did not converge")
            u = trial
        rates = Rates(0, 0, shear_of(u), -shear_of(u) / 2)
        state = law.advance(rates, time_step, concentration, state=state)
        means.append(u.mean())
    each = round(HOUR / time_step)
    return np.array(means[each - 1 :: each])


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_steps_of_an_hour_give_the_viscosity_of_steps_of_five_minutes(name):
    law, shear = load(name), np.array([3e-7, 1e-6, 3e-6, 1e-5])
    hourly, fine = (sheared(law, step, 48, shear) for step in (HOUR, 300.0))
    assert np.abs(hourly / fine - 1).max() < 0.05


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_a_channel_flows_alike_with_steps_of_an_hour_and_of_five_minutes(name):
    """With each hour in one part, the first of these laws would be over 20% too fast."""
    hourly, fine = (channel(load(name), step, 24)[6:] for step in (HOUR, 300.0))
    assert 0.05 < fine.min() < fine.max() < 0.28  # free drift is 0.296 m/s
    assert np.abs(hourly / fine - 1).max() < 0.04


@pytest.mark.parametrize("name", LAWS)
def test_a_points_state_does_not_depend_on_how_fast_the_others_are(name):
    law = load(name)
    alone = law.advance(Rates(-1e-7, 0, 2e-6, 1e-6), HOUR, 0.85)
    together = law.advance(Rates(-1e-7, 0, np.array([2e-6, 5e-5, 0]), 1e-6), HOUR, 0.85)
    np.testing.assert_allclose(np.array(together)[:, 0], alone, rtol=0, atol=1e-14)


@pytest.mark.parametrize("name", LAWS)
def test_the_fabric_turns_with_the_ice_however_far_in_one_step(name):
    state, angle = [0, 0, 0.5, 0, 0, 0, 0, 0], 1.0
    turned = load(name).advance(Rates(0, 0, 0, angle / 86400), 86400, 0.85, state=state)
    expected = 0.5 * np.array([np.cos(2 * angle), np.sin(2 * angle)])
    np.testing.assert_allclose(turned[2:4], expected, atol=2e-4)


def test_mixing_keeps_the_sum_of_area_times_state():
    assert mixed_state([1.0, -0.5], 0.6, [0.0, 0.5], 0.2) == pytest.approx([0.75, -0.25])
    assert mixed_state([1.0], 0.0, [0.5], 0.0) == [0]


@pytest.mark.parametrize("x_is_radial", [True, False])
def test_a_polar_cell_has_the_rates_of_the_plane_turned_to_its_axes(x_is_radial):
    """The flow is linear in the plane. The grid's axes turn as the ice goes round the pole."""
    gradient, drift = np.array([[1.0, 2.0], [-0.7, 0.4]]), np.array([0.3, -0.8])
    radius, angle, half = 1.3, 0.6, 1e-4
    outward, around = np.array([-half, half, 0, 0]), np.array([0, 0, -half, half])
    if not x_is_radial:  # as on a globe, where y points to the pole
        outward, around = -around, outward
    r, theta = radius + outward, angle + around

    def axes(theta):
        out, along = np.array([[np.cos(theta), np.sin(theta)], [-np.sin(theta), np.cos(theta)]])
        return np.array([out, along] if x_is_radial else [along, -out])

    def velocity(r, theta):
        return drift + gradient @ [r * np.cos(theta), r * np.sin(theta)]

    u, v = np.transpose([axes(t) @ velocity(s, t) for s, t in zip(r, theta, strict=True)])
    found = cell_rates(u, v, 2 * half * np.where(outward != 0, r, 1))
    (ux, uy), (vx, vy) = axes(angle) @ gradient @ axes(angle).T
    turning = velocity(radius, angle) @ [-np.sin(angle), np.cos(angle)] / radius
    expected = (ux + vy, ux - vy, uy + vx, (vx - uy) / 2 - turning)
    np.testing.assert_allclose(found, expected, atol=1e-7)
