"""Where a grid's points lie: on a plane, on the Earth, or on both.

Directions on the Earth are unit vectors in three dimensions, which need no care at the poles or
at the date line.
"""

from __future__ import annotations

import contextlib
import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import xarray as xr
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from rheoexp.errors import InputError
from rheoexp.reading.tables.cf import read_variable, standard_role, valid_values
from rheoexp.reading.tables.names import candidates
from rheoexp.reading.tables.units import squeeze

EARTH_RADIUS = 6.371e6  # m
OVERHANG = 0.55  # cells beyond its outermost centres that a grid still covers
_ON_EARTH = re.compile(r"(?:nav|x|t|u)?(lon|lat)(?:g|gitude|itude)?(?:rho|u|v|t)?")
_PROJ_TEXTS = ("proj4", "proj4_string", "proj4text", "proj4string", "spatial_ref")


@dataclass(frozen=True, eq=False)
class Grid:
    """Points (j, i) along `dims`. `x` and `y` are axes in m, on the map `crs` if that is known.

    `longitude` and `latitude` are in degrees, and broadcast to the grid's shape.
    """

    dims: tuple[Hashable, Hashable]
    shape: tuple[int, int]
    x: np.ndarray | None = None
    y: np.ndarray | None = None
    longitude: np.ndarray | None = None
    latitude: np.ndarray | None = None
    crs: CRS | None = None

    def __str__(self) -> str:
        kind = "lon-lat" if self.regular else "curved" if self.x is None else "x-y"
        return f"{self.shape[1]} × {self.shape[0]} {kind}"

    @property
    def on_earth(self) -> bool:
        return self.longitude is not None or self.crs is not None

    @property
    def regular(self) -> bool:
        """Whether its axes are longitude and latitude."""
        return self.longitude is not None and self.longitude.shape[0] == 1

    @cached_property
    def wraps(self) -> bool:
        """Whether its first longitude follows its last."""
        if self.longitude is None or not self.regular:
            return False
        steps = np.abs(np.diff(np.unwrap(self.longitude[0], period=360)))
        return bool(steps.sum() + 1.5 * steps.max() > 360)

    def same_as(self, other: Grid) -> bool:
        def same(a: np.ndarray | None, b: np.ndarray | None) -> bool:
            if a is None or b is None:
                return a is b
            return a.shape == b.shape and np.allclose(a, b, rtol=1e-6, equal_nan=True)

        names = ("x", "y", "longitude", "latitude")
        return all(same(getattr(self, name), getattr(other, name)) for name in names)

    def degrees(self, j: np.ndarray, i: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The longitudes and latitudes of these points."""
        if self.longitude is None or self.latitude is None:
            assert self.x is not None and self.y is not None
            return self.unproject(*np.broadcast_arrays(self.x[i], self.y[j]))
        longitude, latitude = np.broadcast_arrays(self.longitude, self.latitude)
        return longitude[j, i], latitude[j, i]

    def unproject(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From m on its map to longitude and latitude."""
        transformer, metres = self._map
        return transformer.transform(x / metres, y / metres)

    def project(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """x and y in m. Where the grid lists its own longitudes, they are NaN beyond it."""
        if self.longitude is None:
            transformer, metres = self._map
            x, y = transformer.transform(lon, lat, direction="INVERSE")
            return x * metres, y * metres
        assert self.x is not None and self.y is not None
        j, i = self.locate(lon, lat)
        x, y = (np.interp(k, np.arange(len(axis)), axis) for k, axis in ((i, self.x), (j, self.y)))
        return x, y

    @cached_property
    def _map(self) -> tuple[Transformer, float]:
        assert self.crs is not None and self.crs.geodetic_crs is not None
        transformer = Transformer.from_crs(self.crs, self.crs.geodetic_crs, always_xy=True)
        return transformer, self.crs.axis_info[0].unit_conversion_factor

    def steps(self, j: np.ndarray, i: np.ndarray) -> np.ndarray:
        """(2, ..., 3): the moves on the unit sphere to the next i, and to the next j."""
        moves = []
        for axis in (1, 0):
            ends = [[j, i], [j, i]]
            for end, shift in zip(ends, (-1, 1), strict=True):
                end[axis] = np.clip(end[axis] + shift, 0, self.shape[axis] - 1)
            before, after = (on_sphere(*self.degrees(*end)) for end in ends)
            moves.append((after - before) / (ends[1][axis] - ends[0][axis])[..., None])
        return np.array(moves)

    def directions(self, j: np.ndarray, i: np.ndarray, east: bool = False) -> np.ndarray:
        """(2, ..., 3): the unit vectors along x and y at these points, or east and north."""
        if east or self.regular:
            lon, lat = np.radians(self.degrees(j, i))
            eastward = [-np.sin(lon), np.cos(lon), 0 * lon]
            northward = [-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)]
            return np.array([np.stack(eastward, -1), np.stack(northward, -1)])
        moves = self.steps(j, i)
        for move, axis in zip(moves, (self.x, self.y), strict=True):
            move *= 1 if axis is None else np.sign(axis[-1] - axis[0])
        return np.asarray(moves / np.linalg.norm(moves, axis=-1, keepdims=True))

    @cached_property
    def spacing(self) -> float:
        """The longer side of its middle cell, in m on the ground."""
        if not self.on_earth:
            assert self.x is not None and self.y is not None
            return float(max(np.abs(np.diff(axis)).mean() for axis in (self.x, self.y)))
        j, i = self.sample()
        sides = np.linalg.norm(self.steps(j, i), axis=-1)
        return float(np.nanmedian(sides.max(axis=0)) * EARTH_RADIUS)

    def sample(self, count: int = 41) -> tuple[np.ndarray, np.ndarray]:
        """j and i of points spread over it, with its edges."""
        j, i = (np.unique(np.linspace(0, n - 1, count).round().astype(int)) for n in self.shape)
        j, i = np.meshgrid(j, i, indexing="ij")
        return j, i

    def locate_on_plane(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Fractional j and i, which are NaN beyond the grid."""
        assert self.x is not None and self.y is not None
        return _index(y, self.y), _index(x, self.x)

    def locate(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Fractional j and i, which are NaN beyond the grid. If it `wraps`, i may pass the last."""
        if self.longitude is None or self.latitude is None:
            return self.locate_on_plane(*self.project(lon, lat))
        if not self.regular:
            return self._search(lon, lat)
        axis = np.unwrap(self.longitude[0], period=360)
        if self.wraps and abs(axis[-1] - axis[0]) < 360:
            axis = np.append(axis, axis[0] + np.copysign(360, axis[1] - axis[0]))
        middle = (axis[0] + axis[-1]) / 2
        i = _index((lon - middle + 180) % 360 - 180 + middle, axis)
        rows = self.latitude[:, 0]
        if self.wraps:  # the last circle of latitude covers the pole, if it is near
            reach = 1.01 * np.abs(np.diff(rows)).max()
            lat = np.minimum(lat, rows.max()) if 90 - rows.max() <= reach else lat
            lat = np.maximum(lat, rows.min()) if 90 + rows.min() <= reach else lat
        return _index(lat, rows), i

    def _search(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From the nearest point, by the grid's steps there."""
        from scipy.spatial import KDTree

        assert self.longitude is not None and self.latitude is not None
        wanted, points = on_sphere(lon, lat), on_sphere(self.longitude, self.latitude)
        centre = wanted.reshape(-1, 3).mean(axis=0)
        reach = np.linalg.norm(wanted - centre, axis=-1).max() + 3 * self.spacing / EARTH_RADIUS
        near = np.flatnonzero(np.linalg.norm(points - centre, axis=-1) <= reach)
        if not len(near):
            return np.full(lon.shape, np.nan), np.full(lon.shape, np.nan)
        nearest = near[KDTree(points.reshape(-1, 3)[near]).query(wanted)[1]]
        j, i = np.unravel_index(nearest, self.shape)
        a, b = self.steps(j, i)
        offset = wanted - points[j, i]
        aa, ab, bb, ao, bo = (
            (p * q).sum(-1) for p, q in ((a, a), (a, b), (b, b), (a, offset), (b, offset))
        )
        with np.errstate(all="ignore"):  # beside a point with no position, the nearest is taken
            shifts = np.array([aa * bo - ab * ao, bb * ao - ab * bo]) / (aa * bb - ab * ab)
        close = np.linalg.norm(offset, axis=-1) < self.spacing / EARTH_RADIUS
        shifts = np.where(np.isfinite(shifts), shifts, np.where(close, 0, np.nan))
        shifts[:, (np.abs(shifts) > 2).any(axis=0)] = np.nan
        rows, columns = (np.arange(n, dtype=float) for n in self.shape)
        return _index(j + shifts[0], rows), _index(i + shifts[1], columns)


def on_sphere(longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    """(..., 3): unit vectors from the Earth's centre."""
    lon, lat = np.broadcast_arrays(np.radians(longitude), np.radians(latitude))
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)


def _index(values: np.ndarray, axis: np.ndarray) -> np.ndarray:
    order = np.argsort(axis)
    along = axis[order]
    low = along[0] - OVERHANG * (along[1] - along[0])
    high = along[-1] + OVERHANG * (along[-1] - along[-2])
    return np.where((values >= low) & (values <= high), np.interp(values, along, order), np.nan)


def coordinates_of(
    dataset: xr.Dataset, name: str, chosen: Mapping[str, str | None]
) -> dict[str, xr.DataArray]:
    """Those of x, y, longitude and latitude that go with a variable. Nothing is loaded."""
    variable = dataset[name]
    listed = str(variable.encoding.get("coordinates") or variable.attrs.get("coordinates", ""))
    ranked: dict[str, list[tuple[bool, bool, str]]] = {}
    for other, each in dataset.variables.items():
        if each.ndim in (1, 2) and each.size > 1 and set(each.dims) <= set(variable.dims):
            role = _axis_role(str(other), each)
            role = next(
                (r for r, text in chosen.items() if text == other),
                role if role not in chosen else "",
            )
            if role in ("longitude", "latitude") or (role in ("x", "y") and each.ndim == 1):
                rank = (other not in listed.split(), other not in dataset.coords, str(other))
                ranked.setdefault(role, []).append(rank)
    return {role: dataset[min(names)[-1]] for role, names in ranked.items()}


def _axis_role(name: str, variable: xr.Variable) -> str:
    standard = str(variable.attrs.get("standard_name", ""))
    if standard in ("grid_longitude", "grid_latitude") or name in ("rlon", "rlat"):
        return ""
    if found := _ON_EARTH.fullmatch(squeeze(name)):
        return "longitude" if found[1] == "lon" else "latitude"
    role = standard_role(variable) or next(iter(candidates([name], {})), "")
    return role or {"xgrid": "x", "ygrid": "y"}.get(name, "")


def horizontal_dims(found: Mapping[str, xr.DataArray]) -> tuple[Hashable, Hashable] | None:
    """The two dimensions that these coordinates span, if they make a grid."""
    for along_j, along_i in (("y", "x"), ("latitude", "longitude")):
        if along_j in found and along_i in found:
            dims = tuple(dict.fromkeys([*found[along_j].dims, *found[along_i].dims]))
            if len(dims) == 2:
                return dims[0], dims[1]
    return None


def grid_of(
    dataset: xr.Dataset, name: str, chosen: Mapping[str, str | None], units: Mapping[str, str]
) -> Grid:
    found = coordinates_of(dataset, name, chosen)
    dims = horizontal_dims(found)
    assert dims is not None
    shape = dataset.sizes[dims[0]], dataset.sizes[dims[1]]
    x = y = longitude = latitude = crs = None
    if {"longitude", "latitude"} <= found.keys():
        spread = [found[role].variable for role in ("longitude", "latitude")]
        if set(dims) == {dim for each in spread for dim in each.dims}:
            longitude, latitude = (_degrees(each, dims) for each in spread)
            if longitude.shape[0] > 1 or latitude.shape[1] > 1:
                longitude, latitude = np.broadcast_arrays(longitude, latitude)
            try:
                _check_degrees(dataset[name], found, longitude, latitude)
            except InputError:
                if not {"x", "y"} <= found.keys():
                    raise
                longitude = latitude = None  # an idealised run fills them with one value
    # Beside longitudes and latitudes, x and y may only count the cells, or be angles.
    if {"x", "y"} <= found.keys() and (longitude is None or _are_lengths(found["x"])):
        x, y = (read_variable(found[k], "length", units.get(k)).values for k in "xy")
    if longitude is None or longitude.shape[0] > 1:
        crs = _mapping(dataset, name)
    if crs is not None and not crs.is_projected:
        crs = None
    if longitude is not None and longitude.shape[0] == 1:
        x = y = None
    return Grid(dims, shape, x, y, longitude, latitude, crs if x is not None else None)


def _are_lengths(x: xr.DataArray) -> bool:
    unit = str(x.attrs.get("units", ""))
    if re.match("deg|rad|1$|none|[12]0+ ?km", unit):
        return False
    return bool(unit) or bool(np.abs(np.diff(x.values.astype(float))).min() > 1)


def _degrees(variable: xr.Variable, dims: tuple[Hashable, Hashable]) -> np.ndarray:
    values = valid_values(variable).astype(float)
    values = np.degrees(values) if str(variable.attrs.get("units")).startswith("rad") else values
    values = np.where(np.abs(values) <= 720, values, np.nan)
    return xr.Variable(variable.dims, values).set_dims(dims).transpose(*dims).values


def _check_degrees(
    variable: xr.DataArray, found: Mapping[str, xr.DataArray], lon: np.ndarray, lat: np.ndarray
) -> None:
    known = np.isfinite(lon).any() and np.isfinite(lat).any()
    if known and np.nanmax(lat) > np.nanmin(lat) and np.nanmax(np.abs(lat)) <= 90.001:
        return
    names = f"{found['longitude'].name} and {found['latitude'].name}"
    dims = ", ".join(map(str, found["latitude"].dims))
    staggered = ", a staggered grid such as ROMS's own" * bool(re.search(r"_[uv]\b", dims))
    raise InputError(
        f"variable {variable.name!r} lies on ({dims}){staggered}, and its coordinates {names} hold "
        "no positions: fill them in, or interpolate it to the cells' centres"
    )


def _mapping(dataset: xr.Dataset, name: str) -> CRS | None:
    """A PROJ text comes first, since CF's attributes beside one often leave the ellipsoid out."""
    variable = dataset[name]
    named = variable.attrs.get("grid_mapping") or variable.encoding.get("grid_mapping")
    mappings = [key for key, each in dataset.variables.items() if "grid_mapping_name" in each.attrs]
    key = named if named in dataset.variables else mappings[0] if len(mappings) == 1 else None
    attrs = dict(dataset.attrs if key is None else dataset[key].attrs)
    for text in (attrs[k] for k in _PROJ_TEXTS if k in attrs and "crs_wkt" not in attrs):
        with contextlib.suppress(ProjError):
            return CRS.from_user_input(str(text))
    with contextlib.suppress(ProjError, KeyError):
        return CRS.from_cf(attrs) if key is not None else None
    return None
