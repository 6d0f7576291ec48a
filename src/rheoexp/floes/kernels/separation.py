"""Lower bounds on the distance between two floes."""

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.floes.kernels.frames import inverse
from rheoexp.floes.kernels.records import Frame, Record


@inlined
def _lowest(vertices: np.ndarray, shape: Record, nx: float, ny: float) -> float:
    """The least of n · vertex over a floe."""
    lowest = np.inf
    for k in range(shape.first, shape.first + shape.count):
        height = nx * vertices[k].x + ny * vertices[k].y
        lowest = height if height < lowest else lowest
    return lowest


@inlined
def _beyond_edge(vertices: np.ndarray, index: int, other: Record, frame: Frame) -> float:
    """How far all of the other floe lies outside the line of one edge."""
    edge = vertices[index]
    nx = frame.cos * edge.nx + frame.sin * edge.ny
    ny = frame.cos * edge.ny - frame.sin * edge.nx
    centre = (frame.x - edge.x) * edge.nx + (frame.y - edge.y) * edge.ny
    return centre + _lowest(vertices, other, nx, ny)


@kernel
def convex_gap(vertices: np.ndarray, a: Record, b: Record, frame: Frame, pair: Record) -> float:
    """The gap across a separating edge, trying the remembered one first; ≤ 0 if there is none."""
    back = inverse(frame)
    if pair.separator >= 0:
        if pair.flipped:
            gap = _beyond_edge(vertices, b.first + pair.separator, a, back)
        else:
            gap = _beyond_edge(vertices, a.first + pair.separator, b, frame)
        if gap > 0:
            return gap
    widest = -np.inf
    for flipped in (False, True):
        own, other, into_own = (b, a, back) if flipped else (a, b, frame)
        for k in range(own.count):
            gap = _beyond_edge(vertices, own.first + k, other, into_own)
            if gap > widest:
                widest = gap
                pair.separator = k
                pair.flipped = flipped
    return widest


@kernel
def centre_line_gap(vertices: np.ndarray, a: Record, b: Record, frame: Frame) -> float:
    """The gap between the shadows of any two floes on the line through their centroids."""
    distance = np.sqrt(frame.x**2 + frame.y**2)
    nx, ny = frame.x / distance, frame.y / distance
    near = _lowest(vertices, b, frame.cos * nx + frame.sin * ny, frame.cos * ny - frame.sin * nx)
    return distance + near + _lowest(vertices, a, -nx, -ny)
