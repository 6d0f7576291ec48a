"""The exact share of each floe in each cell of a periodic grid."""

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel


@inlined
def _mean_clamped(start: float, end: float) -> float:
    """The mean of clip(x, 0, 1) as x runs evenly from start to end."""
    low, high = min(start, end), max(start, end)
    if high - low < 1e-9:
        return min(max(low, 0.0), 1.0)
    left, right = min(max(low, 0.0), 1.0), min(max(high, 0.0), 1.0)
    beyond = max(high, 1.0) - max(low, 1.0)
    return ((right - left) * (right + left) / 2 + beyond) / (high - low)


@inlined
def _share(outline: np.ndarray, count: int, row: int, column: int) -> float:
    """∮ clip(x) d clip(y): the area of an outline within one unit cell."""
    area = 0.0
    for k in range(count):
        x0, y0 = outline[k, 0] - column, outline[k, 1] - row
        x1, y1 = outline[k + 1, 0] - column, outline[k + 1, 1] - row
        start, end = min(max(y0, 0.0), 1.0), min(max(y1, 0.0), 1.0)
        if start != end:
            slope = (x1 - x0) / (y1 - y0)
            mean = _mean_clamped(x0 + slope * (start - y0), x0 + slope * (end - y0))
            area += (end - start) * mean
    return area


@kernel
def deposit(
    motion: np.ndarray,
    shape: np.ndarray,
    vertices: np.ndarray,
    values: np.ndarray,
    length: float,
    outline: np.ndarray,
    sums: np.ndarray,
) -> None:
    """Add to sums[row, column] each floe's `values` times the fraction of the cell it covers."""
    rows, columns, fields = sums.shape
    scale_x, scale_y = columns / length, rows / length
    for index in range(len(motion)):
        floe, own = motion[index], shape[index]
        # With one column, where a floe lies along x does not matter: keep it in one piece.
        centre_x = floe.x if columns > 1 else length / 2
        left = bottom = np.inf
        right = top = -np.inf
        for k in range(own.count + 1):
            vertex = vertices[own.first + k]
            x = (centre_x + floe.cos * vertex.x - floe.sin * vertex.y) * scale_x
            y = (floe.y + floe.sin * vertex.x + floe.cos * vertex.y) * scale_y
            outline[k, 0], outline[k, 1] = x, y
            left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
        for row in range(int(np.floor(bottom)), int(np.floor(top)) + 1):
            for column in range(int(np.floor(left)), int(np.floor(right)) + 1):
                share = _share(outline, own.count, row, column)
                cell = sums[row % rows, column % columns]
                for field in range(fields):
                    cell[field] += share * values[index, field]
