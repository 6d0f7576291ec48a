"""The contact kernels against Subzero's own values, Shapely and conservation laws."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from rheoexp.errors import InputError
from rheoexp.floes.bodies import build_floes, current_field
from rheoexp.floes.engine import Engine, ballast, make_rules, stable_time_step
from rheoexp.floes.field import FloeField
from rheoexp.floes.kernels.overlap import find_overlaps
from rheoexp.floes.kernels.records import Frame
from rheoexp.floes.packing import pack
from rheoexp.physics.material import Material

THIN = Material(thickness=0.25)
RECTANGLE = [(0, 25), (20, 25), (20, 29), (0, 29)]
CALM = np.zeros((2, 2, 4))


def engine_for(field, material=THIN, step=10.0, rigid=False):
    rules = make_rules(material, field.length, step, rigid, 1.0)._replace(ocean_factor=0.0)
    return Engine(build_floes(field, material), rules)


def pair_in_km(*outlines):
    return FloeField(tuple(1e3 * np.array(outline, float) for outline in outlines), 1e6)


def loads(engine, afresh=True):
    """The next step's forces, from the change in momentum. It is then undone."""
    if afresh:
        engine.list_neighbours()
    saved = {name: values.copy() for name, values in engine.state().items()}
    floes, before, step = engine.floes, saved["motion"], engine.rules.time_step
    floes.load[:] = 0
    engine.rules, rules = engine.rules._replace(spin_limit=np.inf), engine.rules
    engine.advance(1, CALM)
    kicks = [(floes.motion[name] - before[name]) / step for name in ("u", "v", "spin")]
    inverse = [floes.body[f"inverse_{name}"] for name in ("mass", "mass", "inertia")]
    engine.rules = rules
    engine.restore(saved)
    return np.rec.fromarrays(
        [*np.divide(kicks, inverse), floes.load["xy"]], names="fx,fy,torque,xy"
    )


def regions(field):
    """(area, x, y) of each overlap of the first two floes."""
    engine = engine_for(field)
    shape, found = engine.floes.shape, engine.scratch.regions[0]
    frame = Frame(1.0, 0.0, *(field.centroids[1] - field.centroids[0]))
    room = engine.scratch.crossings[0]
    count, _ = find_overlaps(engine.floes.vertices, shape[0], shape[1], frame, room, found)
    x, y = field.centroids[0]
    return np.array([(r["area"], r["x"] + x, r["y"] + y) for r in found[:count]]).reshape(-1, 3)


def test_convex_pair_matches_subzero():
    field = pair_in_km([(0, 0), (20, 0), (10, 30)], RECTANGLE)
    engine = engine_for(field)
    engine.floes.motion["u"], engine.floes.motion["v"] = [0.1, 0], [0, -0.1]
    load = loads(engine)[0]
    expected = [-64613382.47, -521498991.51, 1069710443203.99]
    assert [load["fx"], load["fy"], load["torque"]] == pytest.approx(expected, rel=1e-8)
    assert regions(field)[0] == pytest.approx([8e6, 10000, 26555.5555556], rel=1e-8)


def test_concave_pair_matches_subzero():
    arch = [(5, 27), (10, 27), (10, 30), (12.5, 30), (12.5, 27), (15, 27), (15, 35), (5, 35)]
    field = pair_in_km(arch, RECTANGLE)
    engine = engine_for(field)
    engine.floes.motion["u"], engine.floes.motion["v"] = [0.3, 0], [0, -0.1]
    load = loads(engine)[0]
    first = np.array([-163013665.41, 804819565.60, -2439177121266.03])
    second = np.array([-81506832.70, 402409782.80, 1295472581868.05])
    assert [load["fx"], load["fy"], load["torque"]] == pytest.approx(first + second, rel=1e-8)
    found = np.array(sorted(regions(field).tolist()))
    assert found == pytest.approx(np.array([[5e6, 13750, 28000], [1e7, 7500, 28000]]), rel=1e-8)


def test_slivers_are_ignored():
    shifted = [(x + 19.999999, y) for x, y in RECTANGLE]
    assert not loads(engine_for(pair_in_km(shifted, RECTANGLE)))["fx"].any()


@pytest.mark.parametrize("area", [200.0, 240.0, 2000.0])
def test_a_smooth_force_rises_from_the_ignored_area_where_a_rigid_one_jumps(area):
    field = pair_in_km([(x + 20 - area / 2e6, 0.5 * y + 13.5) for x, y in RECTANGLE], RECTANGLE)
    ignored, roots = 4 * 100 / 1.75, np.sqrt(field.areas).sum()
    for excused in (0.0, 1.0):
        engine = engine_for(field, rigid=True)
        engine.rules = engine.rules._replace(excused=excused)
        expected = (area > ignored) * (area - excused * ignored) * 6e6 * THIN.thickness / roots
        assert loads(engine)[0]["fx"] == pytest.approx(expected, rel=1e-6)


def random_polygon(random, convex):
    count = random.integers(4, 14)
    angles = 2 * np.pi * (np.arange(count) + 0.9 * random.random(count)) / count
    radii = 3e3 * (np.ones(count) if convex else random.uniform(0.2, 1, count))
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    return radii[:, None] * circle * random.uniform(0.4, 1, 2) + random.uniform(0, 3e3, 2)


@given(st.integers(0, 2**32), st.booleans())
def test_overlaps_match_shapely(seed, convex):
    random = np.random.default_rng(seed)
    for _ in range(5):
        outlines = random_polygon(random, convex), random_polygon(random, convex)
        first, second = map(shapely.Polygon, outlines)
        parts = shapely.get_parts(first & second) if first.overlaps(second) else []
        expected = sorted((part.area, part.centroid.x, part.centroid.y) for part in parts)
        found = sorted(regions(FloeField(outlines, 1e6)).tolist())
        assert np.array(found) == pytest.approx(np.array(expected), rel=1e-7, abs=1e-4)


def test_outlines_that_share_vertices_and_edges_still_overlap():
    shifted = [(x + 15, y) for x, y in RECTANGLE]
    assert regions(pair_in_km(RECTANGLE, shifted))[:, 0] == pytest.approx([2e7], rel=1e-6)


def stirred(material, floes=300, concentration=0.9, rigid=True):
    field = pack(floes, concentration, 25e3, seed=3)
    step = stable_time_step(build_floes(field, material), material, 0.3)
    engine = engine_for(field, material, step, rigid)
    motion = engine.floes.motion
    motion["u"], motion["v"] = np.random.default_rng(0).normal(0.1, 0.1, (2, floes))
    return engine


def on_the_brink(engine, floes):
    """Those of `floes` that overlap one of the others by the ignored area, to within rounding."""
    field, counts = current_field(engine.floes, engine.rules.length), engine.floes.shape["count"]
    found = set()
    for i, j in combinations(floes, 2):
        shift = field.length * np.round((field.centroids[i] - field.centroids[j]) / field.length)
        overlap = shapely.Polygon(field.outlines[i]) & shapely.Polygon(field.outlines[j] + shift)
        if abs(overlap.area - min(counts[i], counts[j]) * 100 / 1.75) < 0.3:
            found |= {i, j}
    return found


def fresh_and_remembered_loads(engine):
    for _ in range(8):
        engine.advance(150, CALM)
        fresh = Engine(engine.floes._replace(motion=engine.floes.motion.copy()), engine.rules)
        yield loads(fresh), loads(engine, afresh=False)


def test_remembered_pairs_miss_no_contact():
    """After many steps on remembered edges and gaps, forces equal those of a fresh search."""
    engine = stirred(Material(), floes=900, concentration=0.97)
    for expected, found in fresh_and_remembered_loads(engine):
        assert np.count_nonzero(expected["fx"]) > 50
        differing = set()
        for name in ("fx", "fy", "torque", "xy"):
            gaps = np.abs(found[name] - expected[name]) / np.abs(expected[name]).max()
            differing |= set(np.flatnonzero(gaps > 5e-4))  # of single precision
        assert differing == on_the_brink(engine, differing)


def test_nor_do_they_where_a_floe_lists_several_images_of_another():
    """So few floes are at times all apart, so the limit is in N."""
    floes = 20
    engine, loaded = stirred(Material(), floes=floes, concentration=0.97), 0
    rounding = {"fx": 5e3, "fy": 5e3, "torque": 5e3 * 25e3 / floes**0.5}  # typical forces are 1e6 N
    for expected, found in fresh_and_remembered_loads(engine):
        loaded += np.count_nonzero(expected["fx"])
        differing = set()
        for name, most in (rounding | {"xy": rounding["torque"]}).items():
            differing |= set(np.flatnonzero(np.abs(found[name] - expected[name]) > most))
        assert differing == on_the_brink(engine, differing)
    assert loaded > floes


def test_rounds_move_floes_as_a_fresh_search_at_every_step_does():
    """Medians, as a contact that rounds across the ignored area sends a few floes elsewhere."""
    quick, slow = (stirred(Material(friction=0.0), floes=2100, concentration=0.9) for _ in "ab")
    start = quick.floes.motion["u"].copy()
    quick.advance(100, CALM)
    for _ in range(100):
        slow = Engine(slow.floes, slow.rules)
        slow.advance(1, CALM)
    assert len(quick.blocks) == 2 and np.abs(quick.floes.motion["u"] - start).mean() > 0.05
    assert np.quantile(np.abs(quick.floes.motion["u"] - slow.floes.motion["u"]), 0.97) < 3e-5
    for name in ("xx", "xy", "yx", "yy"):
        found, expected = quick.floes.load[name], slow.floes.load[name]
        assert np.quantile(np.abs(found - expected), 0.97) < 1e-3 * expected.std()


def test_every_overlap_that_shapely_sees_is_in_the_pair_list():
    engine = stirred(Material(), concentration=0.97)
    engine.advance(400, CALM)
    field = current_field(engine.floes, 25e3)
    own = np.array([shapely.Polygon(outline) for outline in field.outlines])
    listed = {frozenset(pair) for pair in engine.neighbours.pairs[["i", "j"]].tolist()}
    seen = 0
    for shift in [(x, y) for x in (0, 25e3) for y in (-25e3, 0, 25e3)]:
        images = [shapely.Polygon(outline + shift) for outline in field.outlines]
        for pair in shapely.STRtree(images).query(own, "overlaps").T.tolist():
            assert frozenset(pair) in listed
            seen += 1
    assert seen > 20


@pytest.mark.parametrize("rigid", [True, False])
def test_momentum_is_conserved_to_rounding(rigid):
    engine = stirred(Material(), floes=2100, rigid=rigid)  # enough for several blocks
    mass, motion = 1 / engine.floes.body["inverse_mass"], engine.floes.motion
    before, start = [mass @ motion["u"], mass @ motion["v"]], motion["u"].copy()
    engine.advance(600, CALM)
    assert np.abs(motion["u"] - start).mean() > 0.03
    assert [mass @ motion["u"], mass @ motion["v"]] == pytest.approx(before, rel=1e-12)


def test_energy_is_conserved_without_friction_or_drag():
    engine = stirred(replace(Material(), friction=0.0), concentration=0.4)
    motion, body = engine.floes.motion, engine.floes.body
    mass = 1 / body["inverse_mass"]
    for axis in "uv":
        motion[axis] -= np.average(motion[axis], weights=mass)

    def kinetic():
        spinning = motion["spin"] ** 2 / body["inverse_inertia"]
        return (mass @ (motion["u"] ** 2 + motion["v"] ** 2) + spinning.sum()) / 2

    before, start = kinetic(), motion["u"].copy()
    engine.advance(6000, CALM)
    assert abs(np.corrcoef(start, motion["u"])[0, 1]) < 0.5  # floes have collided, many times
    after = []
    for _ in range(40):  # the greatest is when the least energy is held in contacts
        engine.advance(20, CALM)
        after.append(kinetic())
    assert max(after) == pytest.approx(before, rel=0.01)


@pytest.mark.parametrize(("rigid", "slip"), [(True, (1, 0)), (False, (0, -1))])
def test_friction_opposes_each_rules_contact_velocity(rigid, slip):
    """A floe that spins anticlockwise on top of another touches it below its centroid."""
    diamond = [(10, 28.9), (12, 31), (10, 33), (8, 31)]
    engine = engine_for(pair_in_km(diamond, RECTANGLE), rigid=rigid)
    normal = loads(engine)[0]["fy"]
    engine.floes.motion["spin"][0] = 1e-6
    load = loads(engine)[0]
    friction = np.array([load["fx"], load["fy"] - normal]) / (THIN.friction * normal)
    assert friction == pytest.approx(-np.array(slip), abs=1e-9)


def test_a_clockwise_outline_is_refused():
    with pytest.raises(InputError, match="floe 1 runs clockwise"):
        build_floes(pair_in_km(RECTANGLE, RECTANGLE[::-1]), THIN)


def test_ballast_lengthens_the_step_and_adds_next_to_no_mass():
    floes = build_floes(pack(5000, 0.9, 1e5, seed=0), THIN)
    before, masses = stable_time_step(floes, THIN, 0.1), 1 / floes.body["inverse_mass"]
    ballast(floes, THIN, None)
    assert np.array_equal(1 / floes.body["inverse_mass"], masses)  # the default run is left alone
    ballast(floes, THIN, 0.02)
    assert stable_time_step(floes, THIN, 0.1) > 1.25 * before
    assert 1 < np.sum(1 / floes.body["inverse_mass"]) / masses.sum() < 1.001
