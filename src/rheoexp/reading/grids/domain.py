"""The solver's grid: a file's own, or equal cells on a stereographic map of a box."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from pyproj import CRS, Transformer

from rheoexp.errors import InputError
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.grids.places import EARTH_RADIUS, Grid, on_sphere

EARTH_SPIN = 7.2921e-5  # 1/s
MOST_STRETCH = 0.1  # the error of a map's lengths beyond which it is not solved on
MOST_SKEW = 0.02  # by which a map's scales along x and y may differ
USUAL_CELLS = (8, 200)  # along the longer side, where the files' spacing sets the cell
MOST_CELLS = 4_000_000


class TooWideError(InputError):
    """No one map shows the region with true lengths."""


@dataclass(frozen=True, eq=False)
class Domain:
    """A grid of equal cells at ascending x and y. The forcing must cover the `required` ones.

    It was taken from the grid `origin` of a file, if it has one.
    """

    grid: Grid
    required: np.ndarray
    origin: Grid | None = None

    @property
    def x(self) -> np.ndarray:
        return np.asarray(self.grid.x)

    @property
    def y(self) -> np.ndarray:
        return np.asarray(self.grid.y)

    @cached_property
    def degrees(self) -> tuple[np.ndarray, np.ndarray]:
        return self.grid.degrees(*np.indices(self.grid.shape))

    @property
    def coriolis(self) -> np.ndarray:
        """f = 2 Ω sin(latitude), in 1/s."""
        return np.asarray(2 * EARTH_SPIN * np.sin(np.radians(self.degrees[1])))

    def shares_plane(self, other: Grid) -> bool:
        """Whether another grid's x and y mean the same as these."""
        if self.origin is None or other.x is None:
            return False
        return not (other.on_earth and self.origin.on_earth) or other.same_as(self.origin)


def find_domain(grids: Sequence[Grid], settings: BasinSettings) -> Domain:
    """Without a box, that of the first grid. `grids` are those of the fields."""
    first = grids[0]
    if settings.box is not None:
        finest = min((grid.spacing for grid in grids if grid.on_earth), default=math.inf)
        return _of_box(settings.box, settings.cell, finest)
    if first.x is not None and not first.on_earth:
        if settings.cell is not None:
            raise InputError("basin.cell needs files with a place on the Earth: unset it")
        return _own(first)
    if first.x is not None and settings.cell is None and _is_even(first):
        scales = map_scales(first)
        true = np.nanmax(np.abs(scales - 1)) < MOST_STRETCH
        if true and np.nanmax(np.abs(scales[0] / scales[1] - 1)) < MOST_SKEW:
            return _own(first)
    lon, lat = first.degrees(*first.sample())
    known = np.isfinite(lon + lat)
    grid = _around(lon[known], lat[known], settings.cell, first.spacing)
    return Domain(grid, np.isfinite(sum(first.locate(*grid.degrees(*np.indices(grid.shape))))))


def map_scales(grid: Grid) -> np.ndarray:
    """(2, ...): lengths on the map over those on the ground, along x and y, at points all over."""
    assert grid.x is not None and grid.y is not None
    ground = np.linalg.norm(grid.steps(*grid.sample()), axis=-1) * EARTH_RADIUS
    return np.abs([[[grid.x[1] - grid.x[0]]], [[grid.y[1] - grid.y[0]]]]) / ground


def _is_even(grid: Grid) -> bool:
    steps = [np.diff(np.sort(np.asarray(axis))) for axis in (grid.x, grid.y)]
    return all(len(s) > 1 and s.min() > 0 and np.ptp(s) <= 1e-3 * s.mean() for s in steps)


def _own(grid: Grid) -> Domain:
    if not _is_even(grid):
        raise InputError("x and y must be the centres of 3 or more equal cells: regrid the file")
    assert grid.x is not None and grid.y is not None
    j, i = np.argsort(grid.y), np.argsort(grid.x)
    ascending = replace(grid, x=grid.x[i], y=grid.y[j])
    if grid.longitude is not None:
        longitude, latitude = grid.degrees(j[:, None], i)
        ascending = replace(ascending, longitude=longitude, latitude=latitude)
    return Domain(ascending, np.ones(grid.shape, bool), grid)


def _of_box(box: Sequence[float], cell: float | None, spacing: float) -> Domain:
    west, east, south, north = box
    width = (east - west) % 360 or 360
    lon, lat = np.meshgrid(west + np.linspace(0, width, 121), np.linspace(south, north, 41))
    grid = _around(lon.ravel(), lat.ravel(), cell, spacing)
    lon, lat = grid.degrees(*np.indices(grid.shape))
    return Domain(grid, ((lon - west) % 360 <= width) & (lat >= south) & (lat <= north))


def _around(lon: np.ndarray, lat: np.ndarray, cell: float | None, spacing: float) -> Grid:
    """The least grid that holds these points, with y to the north at their middle."""
    points = on_sphere(lon, lat)
    middle = points.mean(axis=0)
    middle /= np.linalg.norm(middle) + 1e-300
    # At an angle θ from its centre, the map's scale is 2 / (1 + cos θ).
    if (points @ middle).min() < 2 / (1 + MOST_STRETCH) - 1:
        raise TooWideError(
            "the region is too wide for one map: choose a part with "
            "basin.box=[west,east,south,north], under 7,000 km across"
        )
    north = round(float(np.degrees(np.arcsin(middle[2]))), 2)
    east = round(float(np.degrees(np.arctan2(middle[1], middle[0]))), 2) + 0.0
    if abs(north) > 89:  # about the pole, where the middle has no longitude to speak of
        north, east = math.copysign(90, north), 0.0
    crs = CRS.from_proj4(f"+proj=stere +lat_0={north} +lon_0={east} +ellps=WGS84")
    sides = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(lon, lat)
    longer = max(map(np.ptp, sides))
    cell = cell or float(
        f"{np.clip(spacing, longer / USUAL_CELLS[1], longer / USUAL_CELLS[0]):.2g}"
    )
    counts = [max(3, math.ceil(np.ptp(side) / cell - 1e-6)) for side in sides]
    if math.prod(counts) > MOST_CELLS or cell > longer / 2:
        raise InputError(
            f"basin.cell={cell:g} m does not suit a region {longer / 1e3:.3g} km across: give it "
            f"in m, for 3 cells a side or more and at most {MOST_CELLS:,} in all"
        )
    x, y = (
        (side.min() + side.max()) / 2 + cell * (np.arange(count) - (count - 1) / 2)
        for side, count in zip(sides, counts, strict=True)
    )
    return Grid(("y", "x"), (len(y), len(x)), x, y, crs=crs)
