from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull, Voronoi

from rheoexp.floes.field import FloeField
from rheoexp.floes.kernels.neighbours import sort_into_cells
from rheoexp.floes.kernels.voronoi import voronoi_cells
from rheoexp.floes.packing import fit_size_exponent, pack


def test_the_papers_field():
    field = pack(5000, 0.85, 1e5, seed=1)
    assert len(field) == 5000
    assert field.concentration == pytest.approx(0.85, abs=1e-6)
    assert fit_size_exponent(field) == pytest.approx(1.75, abs=0.15)
    counts, edges = np.histogram(field.areas, np.geomspace(1e6, 2e7, 9))
    slope = np.polyfit(np.log(edges[:-1]), np.log(counts / np.diff(edges)), 1, w=counts**0.5)[0]
    assert -slope == pytest.approx(1.75, abs=0.15)


@settings(max_examples=6)
@given(st.integers(20, 150), st.floats(0.3, 1.0), st.integers(0, 1000))
def test_floes_are_convex_and_apart_at_the_asked_concentration(floes, concentration, seed):
    field = pack(floes, concentration, 1e5, seed)
    polygons = [shapely.Polygon(outline) for outline in field.outlines]
    assert len(polygons) == floes
    assert shapely.area(polygons) == pytest.approx(field.areas)
    assert shapely.area(shapely.convex_hull(polygons)) == pytest.approx(field.areas)
    shifts = [(x, y) for x in (-1e5, 0, 1e5) for y in (-1e5, 0, 1e5)]
    images = [shapely.Polygon(outline + shift) for outline in field.outlines for shift in shifts]
    covered = shapely.union_all(images) & shapely.box(0, 0, 1e5, 1e5)
    assert covered.area / 1e10 == pytest.approx(concentration, abs=1e-6)


def test_the_fit_recovers_a_known_exponent():
    areas = 4e5 * (1 - np.random.default_rng(0).random(20_000)) ** (-1 / 1.1) / 4
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    field = FloeField(tuple(square * side for side in np.sqrt(areas)), 1e5)
    assert fit_size_exponent(field) == pytest.approx(2.1, abs=0.05)


def test_second_moments_of_a_rectangle():
    field = FloeField((np.array([(1, 1), (7, 1), (7, 3), (1, 3)]),), 100)
    assert field.centroids[0] == pytest.approx([4, 2])
    assert field.covariances[0] == pytest.approx(np.diag([36 / 12, 4 / 12]))


@pytest.mark.parametrize("count", [12, 700])
def test_periodic_voronoi_cells_are_qhulls(count):
    seeds = np.random.default_rng(count).random((count, 2)) ** 1.5  # crowded in one corner
    corners, counts, areas = voronoi_cells(seeds, *sort_into_cells(seeds, 3), 3)
    peer = Voronoi(np.concatenate([seeds + shift for shift in product((0, -1, 1), repeat=2)]))
    for k, outline in enumerate(FloeField.split(corners, counts, 1.0).outlines):
        cell = ConvexHull(peer.vertices[peer.regions[peer.point_region[k]]])
        assert areas[k] == pytest.approx(cell.volume, rel=1e-9)
        assert np.sort(outline, 0) == pytest.approx(np.sort(cell.points, 0), abs=1e-11)
