"""Land, and ice that covers only part of the sea.

Land is made of floes that cannot move. So its coast is as rough as a floe is wide, and the ice
does not slip along it. It does not depend on the run's seed.
"""

import numpy as np
import shapely

from rheoexp.errors import InputError
from rheoexp.floes.field import FloeField
from rheoexp.floes.outline_field import GAP, anticlockwise_outline
from rheoexp.floes.packing import even_tiling
from rheoexp.floes.regions import Region

MOST_SLENDER = 3.5  # a cut floe's length over the root of its area: a splinter needs short steps
SHIFTS = [np.array([x, y]) for x in (0, -1, 1) for y in (0, -1, 1)]  # to the square's images


def shares(region: Region, length: float, rows: int, columns: int) -> np.ndarray:
    """The share of each cell of a grid on the square that lies in the region, as (y, x)."""
    x, y = np.linspace(0, length, columns + 1), np.linspace(0, length, rows + 1)[:, None]
    cells = shapely.box(x[:-1], y[:-1], x[1:], y[1:])
    return shapely.area(shapely.intersection(cells, _union(region))) / shapely.area(cells)


def within(field: FloeField, region: Region, name: str) -> FloeField:
    """The floes whose centroids lie in the region, which is the setting `name`."""
    inside = shapely.contains_xy(_union(region), *(field.centroids % field.length).T)
    if not inside.any():
        raise InputError(
            f"dem.{name} holds no floe: give it in m, within the square from 0 to "
            f"{field.length:g} m, and wider than a floe"
        )
    return field.select(np.flatnonzero(inside))


def land_floes(region: Region, length: float, floe_size: float) -> FloeField:
    """Floes of about this size, in m, that fill the region with no gaps."""
    return within(even_tiling(max(4, round(length / floe_size)), length), region, "land")


def afloat(field: FloeField, land: FloeField) -> FloeField:
    """The floes with what lies on land cut off, along straight lines, so that they stay convex.

    A remnant that is a splinter, or smaller than the field's smallest floe, is left out.
    """
    floes = _polygons(field)
    blocks = np.concatenate([_polygons(land, shift * field.length) for shift in SHIFTS])
    own, touched = shapely.STRtree(blocks).query(floes, "dwithin", GAP / 2)
    outlines: list[np.ndarray | None] = list(field.outlines)
    for index in np.unique(own):
        rest = _cut(floes[index], blocks[touched[own == index]], field.areas.min())
        outlines[index] = None if rest is None else anticlockwise_outline(rest)
    if not (kept := tuple(outline for outline in outlines if outline is not None)):
        raise InputError("dem.land leaves no floe afloat: give less land, or more dem.cover")
    return FloeField(kept, field.length)


def _cut(floe: shapely.Polygon, blocks: np.ndarray, least_area: float) -> shapely.Polygon | None:
    """For each block in turn, cut along that edge of it which keeps the most of the floe's sea."""
    sea = floe.difference(shapely.union_all(blocks))
    if sea.area < least_area:
        return None
    for block in blocks:
        if shapely.dwithin(floe, block, GAP / 2):
            pieces = shapely.get_parts(shapely.intersection(floe, _outer_sides(block, floe.length)))
            if not len(pieces := pieces[shapely.area(pieces) >= least_area]):
                return None
            floe = pieces[np.argmax(shapely.area(shapely.intersection(pieces, sea)))]
    length = 2 * shapely.minimum_bounding_radius(floe)
    return floe if length <= MOST_SLENDER * np.sqrt(floe.area) else None


def _outer_sides(block: shapely.Polygon, reach: float) -> np.ndarray:
    """For each edge of a convex block, a rectangle that stands for the half plane beyond it."""
    corners = np.array(block.exterior.coords)
    along = np.diff(corners, axis=0)
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    outward, far = along[:, ::-1] * [1, -1], reach + block.length
    start = corners[:-1] + GAP * outward
    steps = ((-far, 0.0), (far, 0.0), (far, far), (-far, far))
    return shapely.polygons(np.stack([start + a * along + b * outward for a, b in steps], axis=1))


def _polygons(field: FloeField, shift: np.ndarray | float = 0.0) -> np.ndarray:
    owners = np.repeat(np.arange(len(field)), field.counts)
    return shapely.polygons(shapely.linearrings(field.vertices + shift, indices=owners))


def _union(region: Region) -> shapely.Geometry:
    return shapely.union_all([shapely.make_valid(shapely.Polygon(ring)) for ring in region])
