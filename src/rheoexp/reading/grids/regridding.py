"""A field's values on the solver's cells, as sparse weights that are worked out once."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse

from rheoexp.errors import InputError
from rheoexp.reading.grids.domain import Domain
from rheoexp.reading.grids.fields import Field, Window
from rheoexp.reading.grids.places import Grid

MOST_PARTS = 7  # points along each side of a cell, over which a finer source is averaged
SOME = 1e-6  # the least weight that counts as a value


@dataclass(frozen=True)
class Weights:
    """Each matrix takes the source's points in `window` to the domain's cells, both flattened.

    `plain` interpolates bilinearly. For a component of a vector, `turned` gives its part along the
    domain's x + iy. `nearest` is each cell's weightiest point, and `beyond` marks the cells that
    the source does not cover, which are like the nearest that it does.
    """

    window: Window
    plain: sparse.csr_array
    turned: sparse.csr_array
    nearest: np.ndarray
    beyond: np.ndarray

    def share(self, where: np.ndarray) -> np.ndarray:
        """The part of each cell in which this is true."""
        return np.asarray(self.plain @ where.ravel().astype(float)).reshape(self.beyond.shape)

    def mean(self, values: np.ndarray) -> np.ndarray:
        """Over the points that have a value. It is NaN in a cell that has none."""
        share = self.share(known := np.isfinite(values))
        total = (self.turned @ np.where(known, values, 0).ravel()).reshape(share.shape)
        return np.asarray(np.where(share > SOME, total / np.maximum(share, SOME), np.nan))


def nearest_of(known: np.ndarray) -> tuple[np.ndarray, ...]:
    """An index that gives each cell the value of the nearest one that is known."""
    return tuple(
        ndimage.distance_transform_edt(~known, return_distances=False, return_indices=True)
    )


def weights_for(
    field: Field, domain: Domain, axis: int | None = None, east: bool = False
) -> Weights:
    """For a component of a vector, `axis` is 0 or 1, and `east` says that it is not the grid's."""
    source, target = field.grid, domain.grid
    j, i = _locate(field, domain)
    inside = np.isfinite(j + i)
    covered = inside[len(inside) // 2]
    if (lacking := domain.required & ~covered).any() or not covered.any():
        raise InputError(_uncovered(field, domain, lacking if lacking.any() else ~covered))
    rows, columns = nearest_of(covered)
    j, i, inside = (each[:, rows, columns] for each in (j, i, inside))
    cells = np.broadcast_to(np.arange(covered.size).reshape(covered.shape), j.shape)[inside]
    j, i = j[inside], i[inside]
    down, across = np.array([[0], [0], [1], [1]]), np.array([[0], [1], [0], [1]])
    weight = (np.abs(1 - down - j % 1) * np.abs(1 - across - i % 1)) / np.bincount(cells)[cells]
    used = weight > SOME**2
    cells, weight = np.broadcast_to(cells, used.shape)[used], weight[used]
    j, i = (j.astype(int) + down)[used], (i.astype(int) + across)[used] % source.shape[1]
    window = slice(j.min(), j.max() + 1), slice(i.min(), i.max() + 1)
    width = i.max() + 1 - i.min()
    shape = covered.size, (j.max() + 1 - j.min()) * width
    plain = sparse.csr_array((weight, (cells, (j - j.min()) * width + i - i.min())), shape)
    turned = plain
    if axis is not None:
        entries = plain.tocoo()
        points = entries.col // width + j.min(), entries.col % width + i.min()
        turn = _turn(source, points, target, entries.row, axis, east, domain.shares_plane(source))
        turned = sparse.csr_array((entries.data * turn, (entries.row, entries.col)), shape)
    nearest = np.asarray(plain.argmax(axis=1)).reshape(covered.shape)
    return Weights(window, plain, turned, nearest, ~covered)


def _locate(field: Field, domain: Domain) -> tuple[np.ndarray, np.ndarray]:
    """(points, y, x): the source's j and i at points of each cell. The middle one is its centre."""
    source, target = field.grid, domain.grid
    x, y = np.meshgrid(domain.x, domain.y)
    if domain.shares_plane(source):
        return source.locate_on_plane(x[None], y[None])
    if not (source.on_earth and target.on_earth):
        raise InputError(
            f"{field} cannot be put on the solver's grid, as {'that' if source.on_earth else 'it'} "
            "has no place on the Earth: give the file longitudes and latitudes, or a grid_mapping"
        )
    parts = min(math.ceil(target.spacing / source.spacing - 0.25), MOST_PARTS)
    if parts < 2 or target.longitude is not None:
        return source.locate(*(each[None] for each in domain.degrees))
    parts += 1 - parts % 2
    offsets = ((np.arange(parts) + 0.5) / parts - 0.5) * (domain.x[1] - domain.x[0])
    dx, dy = (each.reshape(-1, 1, 1) for each in np.meshgrid(offsets, offsets))
    return source.locate(*target.unproject(x + dx, y + dy))


def _turn(
    source: Grid,
    points: tuple[np.ndarray, np.ndarray],
    target: Grid,
    cells: np.ndarray,
    axis: int,
    east: bool,
    one_plane: bool,
) -> np.ndarray | complex:
    """The direction of the source's component at each point, as x + iy in the cell that uses it."""
    if one_plane and not (east and source.on_earth):
        return 1j**axis
    direction = source.directions(*points, east)[axis]
    if one_plane:
        along = source.directions(*points)
    else:
        along = target.directions(*np.indices(target.shape)).reshape(2, -1, 3)[:, cells]
    x, y = (along * direction).sum(axis=-1)
    return np.asarray(np.nan_to_num((x + 1j * y) / np.hypot(x, y)))


def _uncovered(field: Field, domain: Domain, lacking: np.ndarray) -> str:
    start = f"{field} does not cover {lacking.sum():,} of the {domain.required.sum():,} cells"
    if domain.shares_plane(field.grid):
        x, y = (each[lacking] for each in np.meshgrid(domain.x, domain.y))
        where = f"x = {x.min():g} to {x.max():g} and y = {y.min():g} to {y.max():g} m"
        return f"{start}, at {where}: give a wider file"
    lon, lat = (each[lacking] for each in domain.degrees)
    centre = domain.degrees[0][domain.grid.shape[0] // 2, domain.grid.shape[1] // 2]
    lon = (lon - centre + 180) % 360 - 180 + centre
    where = f"{lon.min():.1f} to {lon.max():.1f}°E and {lat.min():.1f} to {lat.max():.1f}°N"
    return f"{start}, within {where}: give a wider file, or a smaller basin.box"
