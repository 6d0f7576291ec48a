"""Voronoi cells in the periodic unit square, each cut from a square by its seed's neighbours."""

import numpy as np

from rheoexp.compute.kernel_cache import compiled, kernel

MOST_CORNERS = 256  # of one cell; random seeds give under 20


@kernel
def _cut(cell: np.ndarray, count: int, dx: float, dy: float, spare: np.ndarray) -> int:
    """Keep what is nearer to the origin than to (dx, dy). Returns how many corners that has."""
    kept, level = 0, (dx * dx + dy * dy) / 2
    x, y = cell[count - 1, 0], cell[count - 1, 1]
    for k in range(count):
        next_x, next_y = cell[k, 0], cell[k, 1]
        here, there = x * dx + y * dy - level, next_x * dx + next_y * dy - level
        if (here > 0) != (there > 0):
            along = here / (here - there)
            spare[kept, 0], spare[kept, 1] = x + along * (next_x - x), y + along * (next_y - y)
            kept += 1
        if there <= 0:
            spare[kept, 0], spare[kept, 1] = next_x, next_y
            kept += 1
        x, y = next_x, next_y
    for k in range(kept):
        cell[k, 0], cell[k, 1] = spare[k, 0], spare[k, 1]
    return kept


@compiled()
def voronoi_cells(
    seeds: np.ndarray, members: np.ndarray, starts: np.ndarray, side: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """All corners, each cell's anticlockwise from the west; their counts; and the cells' areas.

    Square c of a `side` × `side` grid holds the seeds members[starts[c]:starts[c + 1]].
    """
    corners, filled = np.empty((6 * len(seeds) + 10 * MOST_CORNERS, 2)), 0  # the mean is six
    counts, areas = np.empty(len(seeds), np.int64), np.zeros(len(seeds))
    cell, spare = np.empty((MOST_CORNERS, 2)), np.empty((MOST_CORNERS, 2))
    for own in range(len(seeds)):
        x, y = seeds[own, 0], seeds[own, 1]
        for k in range(4):
            cell[k, 0], cell[k, 1] = 0.5 if 0 < k < 3 else -0.5, 0.5 if k > 1 else -0.5
        count, ring, reach = 4, 0, 2.0  # a seed whose squared distance is over `reach` cuts nothing
        while max(ring - 1, 0) ** 2 < reach * side**2:
            for row in range(int(y * side) - ring, int(y * side) + ring + 1):
                stride = 1 if abs(row - int(y * side)) == ring else 2 * ring
                for column in range(int(x * side) - ring, int(x * side) + ring + 1, stride):
                    square = row % side * side + column % side
                    for place in range(starts[square], starts[square + 1]):
                        dx = seeds[members[place], 0] + column // side - x
                        dy = seeds[members[place], 1] + row // side - y
                        if dx * dx + dy * dy < reach and members[place] != own:
                            count, reach = _cut(cell, count, dx, dy, spare), 0.0
                            for k in range(count):
                                reach = max(reach, 4 * (cell[k, 0] ** 2 + cell[k, 1] ** 2))
            ring += 1
        first = 0
        for k in range(count):
            before = (k + count - 1) % count
            areas[own] += (cell[before, 0] * cell[k, 1] - cell[before, 1] * cell[k, 0]) / 2
            first = k if cell[k, 1] < 0 <= cell[before, 1] else first
        for k in range(count):
            corners[filled + k, 0] = x + cell[(first + k) % count, 0]
            corners[filled + k, 1] = y + cell[(first + k) % count, 1]
        counts[own], filled = count, filled + count
    return corners[:filled], counts, areas
