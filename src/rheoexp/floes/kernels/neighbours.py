"""Pairs of floes whose bounding circles are within a skin of each other."""

import numpy as np

from rheoexp.compute.kernel_cache import kernel


def sort_into_cells(points: np.ndarray, cells: int) -> tuple[np.ndarray, np.ndarray]:
    """`members` and `starts`, for points in the unit square on a `cells` × `cells` grid."""
    column, row = np.minimum((points * cells).astype(int), cells - 1).T
    cell = row * cells + column
    starts = np.append(0, np.cumsum(np.bincount(cell, minlength=cells**2)))
    return np.argsort(cell, kind="stable"), starts


@kernel
def list_pairs(
    circles: np.ndarray,
    members: np.ndarray,
    starts: np.ndarray,
    cells: int,
    length: float,
    skin: float,
    old: np.ndarray,
    pairs: np.ndarray,
) -> int:
    """Fill the zeroed `pairs` as far as it has room, in order of i, and return how many there are.

    `circles` has rows of x, y and radius. Cell c of a `cells` × `cells` grid holds the floes
    members[starts[c]:starts[c + 1]]. The larger floe of a pair finds the smaller, so that each
    searches only as far as its own size needs. An `old` pair keeps its edges, as guesses.
    """
    scale = cells / length
    found = known = 0
    for i in range(len(circles)):
        first_known = known
        while known < len(old) and old[known].i == i:
            known += 1
        x, y, radius = circles[i, 0], circles[i, 1], circles[i, 2]
        reach = 2 * radius + skin
        left, right = int(np.floor((x - reach) * scale)), int(np.floor((x + reach) * scale))
        for row in range(int(np.floor((y - reach) * scale)), int((y + reach) * scale) + 1):
            shift_y = row // cells
            row_start = (row - shift_y * cells) * cells
            for shift_x in range(left // cells, right // cells + 1):
                first = row_start + max(left - shift_x * cells, 0)
                last = row_start + min(right - shift_x * cells, cells - 1)
                for j in members[starts[first] : starts[last + 1]]:
                    other = circles[j, 2]
                    dx = circles[j, 0] + shift_x * length - x
                    dy = circles[j, 1] + shift_y * length - y
                    smaller = (other < radius) | ((other == radius) & (j > i))
                    if smaller & (dx**2 + dy**2 < (radius + other + skin) ** 2):
                        if found < len(pairs):
                            pair = pairs[found]
                            pair.separator = -1
                            for k in range(first_known, known):
                                if old[k].j == j:
                                    pairs[found] = old[k]
                            pair.i, pair.j = i, j
                            pair.shift_x, pair.shift_y = shift_x, shift_y
                            gap = np.sqrt(dx**2 + dy**2) - radius - other
                            pair.gap, pair.touching = gap, pair.touching and gap < 0
                        found += 1
    return found
