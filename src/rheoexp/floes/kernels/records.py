"""The arrays that kernels work on. What is read together lies together, in records."""

from typing import Any, NamedTuple

import numpy as np

Point = tuple[float, float]
Index = Any  # kernels cast these: an unsigned one skips the test for a negative index
Record = Any  # one element of an array of records, whose fields Numba exposes as attributes


def _record(floats: str, **others: str) -> np.dtype:
    return np.dtype([(name, "f8") for name in floats.split()] + list(others.items()), align=True)


# rim is |spin| × radius: no point of the floe moves faster than this about its centroid.
MOTION = _record("x y cos sin u v spin rim")
# The floe's vertices are first .. first + count, the last repeating the first.
SHAPE = _record("root_area radius", first="i4", count="i4", convex="?", block="u1")
# In the floe's own frame, with the outward unit normal of the edge that starts here.
VERTEX = _record("x y nx ny")
# (a, b; b, c) maps the unit disc on the ellipse with the floe's second moments.
BODY = _record("area inverse_mass inverse_inertia radius a b c")
# Contact force and torque in this step. xy is the sum of fx ry since the last sample, and so on.
LOAD = _record("fx fy torque xx xy yx yy", target="i8")
# Drag as last computed, and its sum over the steps since the last sample.
DRAG = _record("fx fy torque sum_x sum_y")
# j's image lies `shift` periods away. Floes that are `touching` remember the edges on which i's
# outline enters and leaves j, which hold until they have moved by `gap`. Others are at least `gap`
# apart, and remember the edge that separated them (one of j's if `flipped`).
PAIR = _record(
    "gap",
    i="u4",
    j="u4",
    i_in="i2",
    j_in="i2",
    i_out="i2",
    j_out="i2",
    separator="i2",
    flipped="?",
    touching="?",
    shift_x="i1",
    shift_y="i1",
)
# Where outlines cross: edge index plus the fraction along it, on each floe.
CROSSING = _record("x y along_i along_j", i="i4", j="i4", entering="?", visited="?")
REGION = _record("area x y nx ny chord")  # as `Region`
# Contacts on remembered edges, a field at a time, so that their loop runs on vector units. p to q
# and r to s are the edges of i and of j that cross, each in its own floe's frame.
LANES = 64
_LANE_FIELDS = (
    "cos sin other_cos other_sin dx dy du dv spin other_spin roots ignored own_corner other_corner "
    "in_px in_py in_qx in_qy in_rx in_ry in_sx in_sy "
    "out_px out_py out_qx out_qy out_rx out_ry out_sx out_sy fx fy rx ry area"
)
BATCH = np.dtype([(name, "f8", (LANES,)) for name in _LANE_FIELDS.split()])
# A run of floes that one thread owns, with its pairs and what its last step found.
BLOCK = _record(
    "fastest deepest",
    first_floe="i8",
    end_floe="i8",
    first_pair="i8",
    end_pair="i8",
    first_deferred="i8",
    deferred="i8",
    receivers="i8",  # a bit for each block to which it has deferred a load
)


class Floes(NamedTuple):
    motion: np.ndarray
    shape: np.ndarray
    vertices: np.ndarray
    body: np.ndarray
    load: np.ndarray
    drag: np.ndarray


class Neighbours(NamedTuple):
    pairs: np.ndarray
    blocks: np.ndarray
    awake: np.ndarray  # room for the indices of pairs whose gap has closed
    deferred: np.ndarray  # room for loads on floes of other blocks


class Scratch(NamedTuple):
    """Working room, with a row for each block."""

    crossings: np.ndarray
    regions: np.ndarray
    batches: np.ndarray


class Rules(NamedTuple):
    length: float
    time_step: float
    stiffness: float  # E h, in N/m
    shear_modulus: float
    friction: float
    ocean_factor: float
    spin_limit: float
    rigid: bool
    drag_steps: int  # drag is held for this many steps
    coriolis: float
    turn_cos: float  # of the angle by which the ocean's drag is turned
    turn_sin: float


class Frame(NamedTuple):
    """A rotation, then a shift: takes one floe's coordinates into another's."""

    cos: float
    sin: float
    x: float
    y: float


class Region(NamedTuple):
    """An overlap in i's frame: its centroid, and the unit direction of the force on i."""

    area: float
    x: float
    y: float
    nx: float
    ny: float
    chord: float


class Encounter(NamedTuple):
    """How floe i is turned, where j lies from it, and how i moves relative to j."""

    cos: float
    sin: float
    dx: float
    dy: float
    du: float
    dv: float
    spin: float
    other_spin: float
