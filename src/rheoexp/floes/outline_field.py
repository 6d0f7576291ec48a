"""From a file's outlines to floes that can be simulated: simple, apart, and in a square."""

from collections import Counter
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from rheoexp.errors import InputError
from rheoexp.floes.field import FloeField
from rheoexp.reading.geojson import Shapes, parse_geojson
from rheoexp.reading.projection import LocalMap, to_degrees

GAP = 0.01  # m, left between floes that touched, since a shared edge has no crossing points
MOST_OVERLAP = 0.2  # of the ice
WIDEST_MAP = 2e6  # m
POLE_DISTANCE = 1.0002e7  # m from the equator, which no true northing exceeds
TRUE_ENOUGH = 0.005  # the error of a map's lengths under which it is kept as it is, as UTM's is


class Prepared(NamedTuple):
    """`notes` say what was changed."""

    field: FloeField
    notes: list[str]


@lru_cache(maxsize=4)
def prepare(
    path: Path,
    digest: str,
    coordinates: str | None,
    length: float | None,
    simplify: float,
    least_area: float,
) -> Prepared:
    """With no `length`, the square is the least one around the floes. `digest` keys the cache."""
    shapes = _read(path)
    try:
        counts = Counter(shapes.skipped)
        rings, notes = _in_metres(shapes, coordinates)
        floes = _simple_polygons(rings, simplify, counts)
        if not len(floes := _large_enough(floes, least_area, counts)):
            raise InputError("every floe is under dem.least_area: check dem.coordinates")
        low, high = shapely.total_bounds(floes).reshape(2, 2)
        sides = high - low
        length = float(length or np.ceil(sides.max() + 2 * GAP))
        if sides.min() < 0.8 * length:
            notes.append(
                f"the floes span {sides[0] / 1e3:.3g} by {sides[1] / 1e3:.3g} km, and the rest of "
                f"the square of {length / 1e3:.3g} km is open water"
            )
        floes = shapely.transform(floes, lambda points: points + (length - low - high) / 2)
        floes = _large_enough(_separate(floes, length, notes), least_area, counts)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    notes += [f"{count:,} {what}" for what, count in counts.items() if count]
    return Prepared(FloeField(tuple(map(anticlockwise_outline, floes)), length), notes)


def _read(path: Path) -> Shapes:
    content = path.read_bytes()
    if content.startswith((b"HDF5-based Julia", b"Julia data file", b"\x89HDF")):
        from rheoexp.reading.jld2 import read_outlines

        return Shapes(read_outlines(path), Counter(), projected=True)
    try:
        return parse_geojson(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _in_metres(shapes: Shapes, coordinates: str | None) -> tuple[list[np.ndarray], list[str]]:
    """The rings in metres on the ground, and notes on how they were drawn."""
    if coordinates in ("m", "km"):
        return [ring * (1e3 if coordinates == "km" else 1) for ring in shapes.rings], []
    x, y = np.concatenate(shapes.rings).T
    on_earth = bool((np.abs(x) <= 360).all() and (np.abs(y) <= 90).all())
    if coordinates == "degrees" or (coordinates is None and on_earth and not shapes.projected):
        chart, flat = _drawn(x, y, "longitudes and latitudes")
    elif system := coordinates or (shapes.system if shapes.projected else None):
        if (unproject := to_degrees(system)) is None:
            if coordinates:
                raise InputError(f"dem.coordinates={coordinates} is no known projection")
            return shapes.rings, [f"its projection {system[:60]!r} is unknown: took metres as true"]
        chart, flat = _drawn(*unproject(x, y), f"positions in {system[:60]}")
        # The factor that best takes the file's map to the ground: its angle is undone.
        mapped, flat = x + 1j * y - np.mean(x + 1j * y), flat - flat.mean()
        flat *= np.exp(-1j * np.angle(np.vdot(mapped, flat)))
        if np.abs(flat - mapped).max() < TRUE_ENOUGH * np.abs(mapped).max():
            return shapes.rings, []
        chart = f"{chart}, since lengths in {system[:60]} are not true"
    elif np.abs(y).min() > POLE_DISTANCE:
        raise InputError(
            "its y is over 10,000 km, as on a Mercator map, whose metres are not true: name the "
            "projection, as in dem.coordinates=EPSG:3857, or set dem.coordinates=m"
        )
    else:
        return shapes.rings, []
    ends = np.cumsum([len(ring) for ring in shapes.rings])[:-1]
    return np.split(np.column_stack([flat.real, flat.imag]), ends), [f"drawn on {chart}"]


def _drawn(longitude: np.ndarray, latitude: np.ndarray, what: str) -> tuple[str, np.ndarray]:
    """The name of a map about the points, and x + iy on it."""
    if (np.abs(longitude) <= 360).all() and (np.abs(latitude) <= 90).all():
        chart = LocalMap(longitude, latitude)
        if np.abs(flat := chart.project(longitude, latitude)).max() < WIDEST_MAP / 2:
            return str(chart), flat
    raise InputError(
        f"its points are not {what} within 2,000 km of each other: "
        "set dem.coordinates=m or dem.coordinates=km, or keep a smaller region"
    )


def _solid_parts(geometry: shapely.Geometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [shapely.Polygon(part.exterior) for part in parts if part.area > 0]


def _simple_polygons(rings: list[np.ndarray], simplify: float, counts: Counter[str]) -> np.ndarray:
    floes = []
    for polygon in map(shapely.Polygon, rings):
        counts["outlines that crossed themselves were split"] += not polygon.is_valid
        floes += [polygon] if polygon.is_valid else _solid_parts(shapely.make_valid(polygon))
    return np.asarray(shapely.simplify(np.array(floes, object), simplify))


def _large_enough(floes: np.ndarray, least_area: float, counts: Counter[str]) -> np.ndarray:
    large = shapely.area(floes) > least_area
    counts[f"floes under {least_area:g} m² (dem.least_area) were left out"] += int((~large).sum())
    return floes[large]


def _separate(floes: np.ndarray, length: float, notes: list[str]) -> np.ndarray:
    """Cut each overlap out of the smaller floe, across the periodic edges too.

    Overlaps left in place would throw the floes apart at the start.
    """
    areas, floes = shapely.area(floes), floes.copy()
    rank = np.argsort(np.argsort(-areas, kind="stable"))
    shifts = length * np.array([(x, y) for x in (0, -1, 1) for y in (0, -1, 1)])
    images = np.concatenate([shapely.transform(floes, shift.__add__) for shift in shifts])
    own, image = shapely.STRtree(images).query(floes, "dwithin", GAP / 2)
    smaller = rank[own] > rank[image % len(floes)]
    for index, other in zip(own[smaller], image[smaller], strict=True):
        rest = floes[index].difference(images[other].buffer(GAP, join_style="mitre"))
        floes[index] = max(
            _solid_parts(rest), key=lambda part: part.area, default=shapely.Polygon()
        )
    left = shapely.area(floes)
    covered = left < areas / 2
    lost = 1 - left[~covered].sum() / areas.sum()
    if lost > MOST_OVERLAP:
        raise InputError(
            f"{lost:.0%} of the ice lies under other floes: give the outlines of one moment, "
            "and a dem.length that holds them"
        )
    if cut := int((left[~covered] < areas[~covered] * (1 - 1e-3)).sum() + covered.sum()):
        notes.append(
            f"overlaps were cut from {cut:,} floes, which took {lost:.2%} of the ice"
            + f" and {covered.sum():,} whole floes" * bool(covered.any())
        )
    return floes[~covered]


def anticlockwise_outline(floe: shapely.Polygon) -> np.ndarray:
    """Anticlockwise from the lowest vertex, so that the file's winding and start do not matter."""
    ring = np.array(shapely.normalize(shapely.simplify(floe, GAP / 10)).exterior.coords)
    return ring[:0:-1].copy()
