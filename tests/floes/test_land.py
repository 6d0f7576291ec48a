"""Land, ice that covers part of the sea, and the tilt of the sea's surface."""

import json
from dataclasses import replace

import numpy as np
import pytest
import shapely
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.land import shares
from rheoexp.floes.regions import rectangle
from rheoexp.floes.simulation import Simulation, record
from rheoexp.physics.material import Material
from rheoexp.physics.weather import RandomWeather

SIDE = 3e4
SHORE = (rectangle(0, 0, SIDE, 6e3),)
SMALL = FloeSettings(floes=300, concentration=0.7, length=SIDE, contact_rules="rigid")


def uniform(ocean=0.0, cross_wind=0.0):
    return RandomWeather(ocean, 0.0, 0.0, cross_wind, None, None, modes=0)


def polygons(field):
    return np.array([shapely.Polygon(outline) for outline in field.outlines])


def test_land_is_the_same_for_any_seed_and_no_floe_starts_on_it():
    island = ((8e3, 9e3), (2.2e4, 1.2e4), (1.4e4, 2.3e4))
    dem = replace(SMALL, land=(*SHORE, island))
    lands = []
    for seed in (0, 1):
        simulation = Simulation(Case(dem, seed=seed))
        floes = polygons(simulation.field())
        lands.append(shapely.union_all(floes[simulation.is_land]))
        assert shapely.area(shapely.intersection(floes[~simulation.is_land], lands[-1])).max() == 0
        assert simulation.engine.floes.shape["convex"].all()
        share = shares(dem.land, SIDE, 1, 1).item()
        assert lands[-1].area / SIDE**2 == pytest.approx(share, abs=0.02)
        assert simulation.start.concentration / (1 - share) == pytest.approx(0.7, abs=0.07)
    assert lands[0].symmetric_difference(lands[1]).area < 1


def test_a_coast_stops_the_pack_and_bears_the_wind_on_it():
    dem = replace(SMALL, land=SHORE, cover=(rectangle(0, 6e3, SIDE, 2.4e4),), duration=2e5)
    case = Case(dem, uniform(cross_wind=15.0), Material(friction=0.5))
    recording = record(case)
    ice, _, v, _, _, _, yy, _, _ = recording.sums[-100:, :, 0].mean(axis=0).T
    assert recording.end.concentration == pytest.approx(ice.mean(), rel=1e-9)
    assert not ice[2:6].any()
    assert abs(v.sum() / ice.sum()) < 0.01 * 0.296  # of the free drift
    # At rest, ∂σyy/∂y = −A τ. The load on a line is then the wind on the ice upwind of it.
    wind = case.forcing.across(np.zeros(1)).wind_v.item()
    sea, stress = (x[8:][:: int(np.sign(wind))] for x in (ice, yy))
    load = (np.cumsum(sea) - sea / 2) * SIDE / len(ice) * case.material.air_factor * wind**2
    assert -stress[:-3].sum() == pytest.approx(load[:-3].sum(), rel=0.05)


def test_ice_starts_only_under_its_cover():
    start = Simulation(Case(replace(SMALL, cover=SHORE))).start
    assert (start.centroids[:, 1] % SIDE < 6e3).all()
    assert start.concentration == pytest.approx(0.7 / 5, abs=0.03)


def test_a_mask_and_outlines_give_the_same_land(tmp_path):
    mask = np.zeros((5, 10))
    mask[0], mask[2, 3:5] = 1, 1
    axes = {"y": ("y", 3 + 6 * np.arange(5), {"units": "km"}), "x": 1500 + 3000 * np.arange(10)}
    flipped = xr.Dataset({"land": (("y", "x"), mask)}, axes).isel(y=np.s_[::-1]).transpose()
    flipped.to_netcdf(tmp_path / "mask.nc", engine="h5netcdf")
    rings = [*SHORE, rectangle(9e3, 1.2e4, 1.5e4, 1.8e4)]
    shapes = {"type": "MultiPolygon", "coordinates": [[ring] for ring in rings]}
    (tmp_path / "land.json").write_text(json.dumps(shapes))
    given = (str(tmp_path / "mask.nc"), tmp_path / "land.json", json.loads(json.dumps(rings)))
    assert len({Case(replace(SMALL, land=each)).key for each in given}) == 1
    assert np.allclose(shares(replace(SMALL, land=given[0]).land, SIDE, 5, 10), mask)
    with pytest.raises(InputError, match="a variable cover on"):
        replace(SMALL, cover=given[0])


@pytest.mark.parametrize(
    ("land", "message"),
    [
        ("absent.json", "not a file"),
        ([[0, 0], [1, 1], [2, 0]], "three or more points"),
        ([], "three or more points"),
        (3, "three or more points"),
        ([rectangle(0, 0, 0.5, 0.5)], "holds no floe"),
        ([rectangle(0, 0, SIDE, SIDE)], "no floe afloat"),
    ],
)
def test_land_that_cannot_be_used_is_refused(land, message):
    with pytest.raises(InputError, match=message):
        Simulation(Case(replace(SMALL, floes=30, land=land)))


def test_with_no_wind_floes_follow_a_geostrophic_current():
    dem = replace(SMALL, floes=40, concentration=0.1, duration=6e4, ballast=0.2)
    tilted = Case(dem, uniform(ocean=0.1), Material(coriolis=1.4e-4))
    level = replace(tilted, material=replace(tilted.material, sea_surface_tilt=False))
    assert "sea_surface_tilt" not in level.describe()["material"]
    assert tilted.key != level.key

    def drift(case):
        ice, u, v = record(case).sums[-1].sum(axis=(0, 1))[:3]
        return complex(u, v) / ice / case.forcing.across(np.zeros(1)).ocean_u.item()

    assert drift(tilted) == pytest.approx(1, abs=1e-6)
    assert abs(drift(level)) == pytest.approx(0.67, abs=0.01)
    assert np.angle(drift(level), deg=True) == pytest.approx(-48, abs=1)
