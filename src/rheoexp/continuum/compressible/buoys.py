"""Virtual buoys: points that move with the ice. A place or a velocity is the number x + iy."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from rheoexp.data.basin import Basin


def cell_weights(basin: Basin, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(4, place): the flat indices of the cells about each place, and their bilinear weights.

    Beyond a side that is not periodic, a place takes the values at that side.
    """
    ends, shares = [], []
    axes = zip((places.real, places.imag), (basin.x, basin.y), basin.boundary[::2], strict=True)
    for along, centres, side in axes:
        count, index = len(centres), (along - centres[0]) / (centres[1] - centres[0])
        index = index % count if side == "periodic" else np.clip(index, 0, count - 1)
        before = np.floor(index).astype(int)
        ends.append(np.array([before, before + 1]) % count)
        shares.append(np.array([1 - (index - before), index - before]))
    cells = ends[1][:, None] * len(basin.x) + ends[0]
    return cells.reshape(4, -1), (shares[1][:, None] * shares[0]).reshape(4, -1)


def values_at(basin: Basin, field: np.ndarray, places: np.ndarray) -> np.ndarray:
    cells, weights = cell_weights(basin, places)
    return np.asarray((field.ravel()[cells] * weights).sum(axis=0))


def inside(basin: Basin, places: np.ndarray) -> np.ndarray:
    """Whether each place is in the box. A periodic box repeats without end."""
    found = np.isfinite(places)
    axes = zip((places.real, places.imag), (basin.x, basin.y), basin.boundary[::2], strict=True)
    for along, centres, side in axes:
        half = (centres[1] - centres[0]) / 2
        if side != "periodic":
            found &= (along >= centres[0] - half) & (along <= centres[-1] + half)
    return np.asarray(found)


def afloat(basin: Basin, places: np.ndarray) -> np.ndarray:
    """Whether each place is in a cell of sea."""
    within = inside(basin, places)
    cells, weights = cell_weights(basin, np.where(within, places, 0))
    nearest = np.take_along_axis(cells, weights.argmax(axis=0)[None], 0)[0]
    return np.asarray(within & basin.sea.ravel()[nearest])


def follow(
    basin: Basin,
    velocities: Iterable[np.ndarray],
    places: np.ndarray,
    first: np.ndarray | float = 0.0,
    last: np.ndarray | float = np.inf,
) -> np.ndarray:
    """(time, buoy): where buoys are at the basin's times, by the midpoint rule.

    `velocities` has a field (y, x) for each of those times, and is linear between them. Each buoy
    moves from its `first` time to its `last`, and lies still before and after.
    """
    path = [places]
    frames = zip(basin.time, velocities, strict=True)
    for (start, before), (end, after) in pairwise(frames):
        begin, stop = (np.clip(time, start, end) for time in (first, last))
        reached = path[-1]
        for time, share in ((begin, 0.5), ((begin + stop) / 2, 1.0)):
            old, new = (values_at(basin, field, reached) for field in (before, after))
            velocity = old + (time - start) / (end - start) * (new - old)
            reached = path[-1] + share * (stop - begin) * velocity
        path.append(reached)
    return np.array(path)
