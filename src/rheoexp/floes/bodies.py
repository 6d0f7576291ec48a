"""From outlines to the records that the kernels move, and back."""

import numpy as np

from rheoexp.compute.memory import aligned_zeros
from rheoexp.errors import InputError
from rheoexp.floes.field import FloeField
from rheoexp.floes.kernels import records
from rheoexp.floes.kernels.records import Floes
from rheoexp.physics.material import Material

MOST_VERTICES = 30_000  # a pair remembers edges in 16 bits


def build_floes(field: FloeField, material: Material) -> Floes:
    """Floes at rest, in the field's order."""
    count = len(field)
    local = field.vertices - np.repeat(field.centroids, field.counts, axis=0)
    edges = local[field.following] - local
    lengths = np.hypot(*edges.T)
    radius = np.maximum.reduceat(np.hypot(*local.T), field.starts)
    _check_outlines(field, lengths, radius)
    turns = edges[:, 0] * edges[field.following, 1] - edges[:, 1] * edges[field.following, 0]

    motion = aligned_zeros(count, kind=records.MOTION)
    motion["x"], motion["y"] = field.centroids.T
    motion["cos"] = 1

    shape = np.zeros(count, records.SHAPE)
    shape["root_area"] = np.sqrt(field.areas)
    shape["radius"] = radius
    shape["first"] = field.starts + np.arange(count)
    shape["count"] = field.counts
    shape["convex"] = np.minimum.reduceat(turns / lengths, field.starts) > -1e-6

    vertices = np.zeros(len(local), records.VERTEX)
    vertices["x"], vertices["y"] = local.T
    vertices["nx"], vertices["ny"] = edges[:, 1] / lengths, -edges[:, 0] / lengths
    closed = np.insert(vertices, field.starts + field.counts, vertices[field.starts])

    load, drag = aligned_zeros(count, kind=records.LOAD), np.zeros(count, records.DRAG)
    return Floes(motion, shape, closed, _bodies(field, radius, material), load, drag)


def _check_outlines(field: FloeField, lengths: np.ndarray, radius: np.ndarray) -> None:
    faults = {
        "runs clockwise or has no area": ~(field.areas > 0),
        "repeats a vertex": np.minimum.reduceat(lengths, field.starts) == 0,
        f"has over {MOST_VERTICES:,} vertices: simplify it": field.counts > MOST_VERTICES,
        "could touch itself around the periodic square: raise dem.length or dem.floes": (
            radius > 0.5 * field.length
        ),
    }
    for fault, found in faults.items():
        if found.any():
            raise InputError(f"floe {np.argmax(found)} {fault}")


def _bodies(field: FloeField, radius: np.ndarray, material: Material) -> np.ndarray:
    mass = material.ice_mass * field.areas
    covariance = field.covariances
    trace = np.trace(covariance, axis1=1, axis2=2)
    # The square root of a 2 × 2 matrix. The unit disc's covariance is ¼, hence the 2.
    root_det = np.sqrt(np.linalg.det(covariance))
    root = covariance + root_det[:, None, None] * np.eye(2)
    root *= 2 / np.sqrt(trace + 2 * root_det)[:, None, None]
    body = np.zeros(len(field), records.BODY)
    body["area"], body["radius"] = field.areas, radius
    body["inverse_mass"], body["inverse_inertia"] = 1 / mass, 1 / (mass * trace)
    body["a"], body["b"], body["c"] = root[:, 0, 0], root[:, 0, 1], root[:, 1, 1]
    return body


def current_field(floes: Floes, length: float) -> FloeField:
    """The outlines where the floes now are, with centroids inside the square."""
    counts = floes.shape["count"].astype(int)
    motion = np.repeat(floes.motion, counts)
    vertices = np.delete(floes.vertices, floes.shape["first"] + counts)
    x = motion["x"] % length + motion["cos"] * vertices["x"] - motion["sin"] * vertices["y"]
    y = motion["y"] % length + motion["sin"] * vertices["x"] + motion["cos"] * vertices["y"]
    return FloeField.split(np.column_stack([x, y]), counts, length)
