import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from pyproj import Geod, Transformer

from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.floes.case import Case
from rheoexp.floes.cases import run_case
from rheoexp.floes.outlines import OutlineSettings
from rheoexp.floes.simulation import Simulation
from rheoexp.physics.forcing import HatCurrent
from rheoexp.reading.jld2 import read_outlines

pytestmark = pytest.mark.filterwarnings("ignore::rheoexp.errors.RheoexpWarning")
# A concave floe of 7 km².
NOTCHED = 1e3 * np.array([(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)])


def save(folder, *polygons):
    features = [
        {"type": "Feature", "geometry": shapely.geometry.mapping(polygon)} for polygon in polygons
    ]
    path = folder / "floes.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return str(path)


def grid(spacing=3200.0, count=6):
    shifts = [spacing * np.array([i + 0.3 * j, j]) for i in range(count) for j in range(count)]
    return [shapely.Polygon(NOTCHED + shift) for shift in shifts]


def test_winding_first_vertex_and_repeats_do_not_matter(tmp_path):
    rings = (NOTCHED, NOTCHED[::-1], np.roll(NOTCHED, 3, axis=0), np.repeat(NOTCHED, 2, axis=0))
    fields = [OutlineSettings(path=save(tmp_path, shapely.Polygon(r))).field(0) for r in rings]
    for field in fields:
        assert field.areas == pytest.approx([7e6])
        np.testing.assert_array_equal(field.vertices, fields[0].vertices)


def test_holes_are_filled_and_crossings_split(tmp_path):
    holed = shapely.box(0, 0, 4e3, 4e3) - shapely.box(1e3, 1e3, 2e3, 2e3)
    bow = shapely.Polygon([(5e3, 0), (7e3, 2e3), (7e3, 0), (5e3, 2e3)])
    path = save(tmp_path, holed, bow, shapely.Point(1, 1), shapely.box(0, 5e3, 20, 5020))
    with pytest.warns(RheoexpWarning) as caught:
        field = OutlineSettings(path=path, length=1e4).field(0)
    assert field.areas == pytest.approx([16e6, 1e6, 1e6])
    for words in ("1 holes", "1 features without", "1 outlines that crossed", "1 floes under"):
        assert words in str(caught[0].message)


def test_overlaps_are_cut_from_the_smaller_floe_across_the_edge_too(tmp_path):
    boxes = [(0, 0, 5, 10), (4, 0, 7, 2), (7, 4, 11, 6)]
    path = save(tmp_path, *(shapely.box(*1e3 * np.array(box)) for box in boxes))
    field = OutlineSettings(path=path, length=1.05e4).field(0)
    assert field.areas == pytest.approx([50e6, 4e6, 7e6], rel=1e-4)


@pytest.mark.parametrize(("east", "north"), [(-10, 75), (179.9, 84), (30, -66)])
def test_degrees_keep_the_areas_on_the_ellipsoid(tmp_path, east, north):
    ring = NOTCHED * [1e-4, 2e-5] + [east, north]
    ring[:, 0] = (ring[:, 0] + 180) % 360 - 180
    area = abs(Geod(ellps="WGS84").polygon_area_perimeter(*ring.T)[0])
    field = OutlineSettings(path=save(tmp_path, shapely.Polygon(ring))).field(0)
    assert field.areas == pytest.approx([area], rel=1e-4)


def test_a_lower_concentration_leaves_floes_out_by_seed(tmp_path):
    settings = OutlineSettings(path=save(tmp_path, *grid()), concentration=0.3)
    first, second = settings.field(0), settings.field(1)
    assert first.concentration == pytest.approx(0.3, abs=3.5e6 / settings.length**2)
    assert not np.array_equal(first.vertices, second.vertices)


def test_the_cache_key_follows_the_files_content(tmp_path):
    keys = [
        Case(OutlineSettings(path=save(tmp_path, *floes))).key
        for floes in (grid(), grid()[::-1], grid())
    ]
    assert keys[0] == keys[2] != keys[1]


@pytest.mark.parametrize(
    ("floes", "settings", "message"),
    [
        (grid() + grid(), {}, "50% of the ice lies under other floes"),
        (grid(), {"concentration": 0.95}, "left out, but not added"),
        ([shapely.box(0, 0, 80, 60)], {}, "dem.coordinates=km"),
        ([shapely.Point(0, 0)], {}, "no polygons"),
    ],
)
def test_refusals(tmp_path, floes, settings, message):
    with pytest.raises(InputError, match=message):
        OutlineSettings(path=save(tmp_path, *floes), **settings)


def test_a_file_that_is_cut_short(tmp_path):
    (tmp_path / "cut.json").write_text('{"type": "Polygon", "coordinates": [[[0, 0], [1')
    with pytest.raises(InputError, match="damaged"):
        OutlineSettings(path=str(tmp_path / "cut.json"))


@pytest.mark.slow
def test_floes_that_overlapped_stay_at_rest_without_forcing(tmp_path):
    dem = OutlineSettings(path=save(tmp_path, *grid(spacing=2900.0)), duration=4000.0)
    simulation = Simulation(Case(dem, HatCurrent(0.0)))
    simulation.advance()
    assert np.abs(simulation.engine.floes.motion["u"]).max() < 1e-9


@pytest.mark.slow
def test_real_outlines_balance_stress_and_drag(shared, tmp_path):
    dem = OutlineSettings(path=str(shared / "subzero" / "floe_shapes.jld2"), simplify=300.0)
    case = run_case(Case(dem, HatCurrent(0.5)), tmp_path).isel(case=0)
    ice = shapely.union_all([shapely.Polygon(ring) for ring in read_outlines(dem.path)]).area
    assert case.concentration * case.length**2 == pytest.approx(ice, rel=0.02)
    assert case.deepest_overlap < 0.2
    assert case.balance_error < 0.5
    assert np.abs(case.stress).max() > 1


@pytest.mark.parametrize("system", ["EPSG:3857", "EPSG:3395", "EPSG:3413", "EPSG:4258", None])
def test_a_maps_metres_become_true_ones(tmp_path, system):
    """25 floes of 2 by 2 km at 78°N, which Web Mercator draws 23 times as large."""
    content = json.loads(
        (Path(__file__).parents[1] / "reading/inputs/mercator.geojson").read_text()
    )
    change = Transformer.from_crs("EPSG:3857", system or "EPSG:3857", always_xy=True)
    for feature in content["features"]:
        (ring,) = feature["geometry"]["coordinates"]
        ring[:] = change.itransform(list(ring))
    content["crs"] = system and {"type": "name", "properties": {"name": system}}
    (path := tmp_path / "floes.geojson").write_text(json.dumps(content))
    if system is None:
        with pytest.raises(InputError, match=r"dem\.coordinates=EPSG:3857"):
            OutlineSettings(path=str(path))
    settings = OutlineSettings(path=str(path), coordinates=None if system else "EPSG:3857")
    np.testing.assert_allclose(settings.field(0).areas, [4e6] * 25, rtol=1e-4)
