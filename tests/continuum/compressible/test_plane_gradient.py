from dataclasses import replace

import numpy as np
import pytest

import rheoexp
from rheoexp.continuum.compressible import plane_gradient
from rheoexp.continuum.compressible.plane_gradient import solve_with_gradient
from rheoexp.data.basin import periodic_basin
from rheoexp.physics.material import Material
from rheoexp.physics.weather import TravellingStorm

CELLS, STEP = 10, 600.0
MATERIAL = Material(coriolis=1.4e-4, turning_angle=20, friction=0.3)


def bay(level=0.9, **changes):
    """Land, open water, uneven ice, a wall and open sides, and frames between the steps."""
    random, shape = np.random.default_rng(0), (CELLS, CELLS)
    time = np.array([0, 4e3, 4.1e3, 9e3])
    area = level + 0.02 * random.random(shape)
    land = np.zeros(shape, bool)
    land[3:5, 6:], area[7:, :3] = True, 0
    basin = periodic_basin(TravellingStorm(22), area, 1.2e5, CELLS, time, MATERIAL)
    ice = {"thickness": 1 + random.random(shape), "floe_size": 900 + 400 * random.random(shape)}
    return replace(
        basin, land=land, **{"sides": ("open", "walls", "open", "open"), **ice, **changes}
    )


def misfit(form, weights, basin, tolerance=1e-11, **options):
    """Half a weighted sum of squares of every field, with its gradient as a function."""
    solved = solve_with_gradient(form, weights, basin, STEP, tolerance, **options)
    assert solved.converged
    scales = np.array([0.1, 0.1, 1, 1e4, 1e4, 1e4])[:, None, None]
    misses = solved.fields / scales - np.random.default_rng(1).random(solved.fields.shape)
    return 0.5 * np.vdot(misses, misses), lambda: solved.gradient(misses / scales)


def check_slope(value_at, slope, size):
    """Taylor's remainder is of second order. A limiter that switches can move that a little."""
    ahead, behind, near, here = (value_at(size * share) for share in (1, -1, 1 / 8, 0))
    order = np.log((ahead - here - size * slope) / (near - here - size * slope / 8)) / np.log(8)
    assert 1.8 < order < 2.5
    assert (ahead - behind) / (2 * size) == pytest.approx(slope, rel=1e-4)


@pytest.fixture(scope="module")
def gradient(law_for_any_floes):
    return misfit(law_for_any_floes.form, law_for_any_floes.weights, bay(), parts=2)[1]()


@pytest.mark.parametrize(
    ("name", "size"),
    [
        *(("weights", 1e-4), ("current", 4e-7), ("turning_angle", 1e-4), ("friction", 1e-3)),
        *(("ocean_drag", 1e-6), ("air_drag", 1e-8), ("floe_size", 1.0)),
        *(("concentration", 1e-5), ("thickness", 1e-3)),
    ],
)
def test_each_derivative_leaves_a_remainder_of_second_order(
    law_for_any_floes, gradient, name, size
):
    law, basin = law_for_any_floes, bay()
    found = (gradient._asdict() | gradient.inputs)[name]
    direction = np.random.default_rng(2).standard_normal(np.shape(found))
    if name == "concentration":
        direction *= basin.concentration > 0
    if name in ("turning_angle", "friction", "ocean_drag", "air_drag"):
        direction = 1.0

    def value_at(step):
        change, weights, moved = step * direction, law.weights, basin
        if name == "weights":
            weights = weights + change
        elif name == "current":
            added = np.concatenate([change, 0 * change])
            moved = replace(basin, forcing=lambda time: basin.forcing(time) + added)
        elif np.ndim(direction):
            moved = replace(basin, **{name: getattr(basin, name) + change})
        else:
            material = replace(MATERIAL, **{name: getattr(MATERIAL, name) + change})
            moved = replace(basin, material=material)
        return misfit(law.form, weights, moved, parts=2)[0]

    check_slope(value_at, np.sum(found * direction), size)


@pytest.mark.parametrize(
    "basin",
    [bay(0.97, sides=None, closed=True), bay(0.9, inflow=lambda time: np.full((CELLS,) * 2, 0.7))],
    ids=["stiff", "inflow"],
)
def test_hiblers_constants_from_rest(basin):
    law, direction = rheoexp.load_rheology("shipped:hibler"), np.array([1, -0.5, 0.7, 0.3])

    def solved(step):
        return misfit(law.form, law.weights + step * direction, basin, 1e-10, at_rest=True)

    slope = solved(0.0)[1]().weights @ direction
    check_slope(lambda step: solved(step)[0], slope, 4e-4)


def test_checkpoints_give_the_gradient_of_the_whole_tape(law_for_any_floes, gradient, monkeypatch):
    monkeypatch.setattr(plane_gradient, "WHOLE_TAPE", 0)
    again = misfit(law_for_any_floes.form, law_for_any_floes.weights, bay(), parts=2)[1]()
    assert np.array_equal(again.weights, gradient.weights)
    assert np.array_equal(again.current, gradient.current)


def test_the_default_tolerance_gives_nearly_the_same_gradient(law_for_any_floes, gradient):
    loose = misfit(law_for_any_floes.form, law_for_any_floes.weights, bay(), 1e-4, parts=2)[1]()
    gap = np.linalg.norm(loose.weights - gradient.weights) / np.linalg.norm(gradient.weights)
    assert gap < 5e-3
