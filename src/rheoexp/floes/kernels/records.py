"""The arrays that kernels work on. What is read together lies together, in records."""

from typing import Any, NamedTuple

import numpy as np

from rheoexp.compute.memory import aligned_zeros as aligned_zeros

Point = tuple[float, float]
Index = Any  # kernels cast these: an unsigned one skips the test for a negative index
Record = Any  # one element of an array of records, whose fields Numba exposes as attributes
# Unlike Python's numbers, these leave a lane's arithmetic in single precision.
single: Any = np.float32
ZERO, HALF, THREE, TINY = (single(x) for x in (0, 0.5, 3, 1e-30))


def _record(floats: str, **others: str) -> np.dtype:
    return np.dtype([(name, "f8") for name in floats.split()] + list(others.items()), align=True)


# rim is |spin| × radius: no point of the floe moves faster than this about its centroid.
MOTION = _record("x y cos sin u v spin rim")
# The floe's vertices are first .. first + count, the last repeating the first.
SHAPE = _record("root_area radius", first="i4", count="i4", convex="?")
# In the floe's own frame, with the outward unit normal of the edge that starts here.
VERTEX = _record("x y nx ny")
# (a, b; b, c) maps the unit disc on the ellipse with the floe's second moments.
BODY = _record("area inverse_mass inverse_inertia radius a b c")
# Motion in single precision. x, y and rim are how far they have moved in this round of steps.
POSE = np.dtype([(name, "f4") for name in MOTION.names or ()])
# Contact force and torque in this step.
FORCE = _record("fx fy torque unused")
# The current in m/s and the wind stress in N/m², at one node of the forcing grid.
NODE = np.dtype([(name, "f4") for name in ("u", "v", "wind_x", "wind_y")])
# xy is the sum of fx ry over a floe's contacts and over some steps, and so on.
LOAD = _record("xx xy yx yy")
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
# A pair that may touch in this round. It cannot until the poses have moved by `gap` from x and y.
NEAR = np.dtype(
    [(name, "f4") for name in ("gap", "x", "y")] + [(k, "u4") for k in ("pair", "i", "j")]
)
# Where outlines cross: edge index plus the fraction along it, on each floe.
CROSSING = _record("x y along_i along_j", i="i4", j="i4", entering="?", visited="?")
REGION = _record("area x y nx ny chord")  # as `Region`
LANES = 64
WIDTH = np.uint64(LANES)


def _lanes(floats: str, indices: str = "", **tables: np.dtype) -> np.dtype:
    """A field at a time, in single precision, so that loops over lanes run on vector units."""
    kinds = dict.fromkeys(floats.split(), "f4") | dict.fromkeys(indices.split(), "u4")
    nested = [(name, _lanes(" ".join(table.names or ()))) for name, table in tables.items()]
    return np.dtype([(name, kind, (LANES,)) for name, kind in kinds.items()] + nested)


# Contacts, for the length of a round. p to q and r to s are the edges of i and of j that cross,
# each in its own floe's frame. `gap` was measured with j at the frame x, y, cos, sin, and `left`
# of it remains. That, the sums of loads and the largest area go back when the round ends.
# j lies dx, dy from i, plus the difference of their poses.
BATCH = _lanes(
    "gap x y cos sin dx dy radius left touching roots ignored own_corner other_corner "
    "in_px in_py in_qx in_qy in_rx in_ry in_sx in_sy "
    "out_px out_py out_qx out_qy out_rx out_ry out_sx out_sy "
    "xx xy yx yy other_xx other_xy other_yx other_yy area",
    "pair i j row",
)
# One batch's motion and forces in one step. A lane that is `stale` must be searched anew.
STEP = _lanes(
    "dx dy area x y nx ny chord rx ry stale",
    "due",
    own=POSE,
    other=POSE,
    on_own=FORCE,
    on_other=FORCE,
)
# Drag on a batch of floes, one point of each at a time. x and y count cells of the forcing grid.
POINTS = _lanes(
    "x y a b c rx ry across up fx fy torque", "floe cell", pose=POSE, node=NODE, flow=NODE
)
# A run of floes that one thread owns, with its pairs and what its last step found.
BLOCK = _record(
    "fastest deepest",
    **dict.fromkeys(("first_floe", "end_floe", "first_pair", "end_pair"), "u8"),
    **dict.fromkeys(("first_ghost", "end_ghost", "first_batch", "lanes", "near"), "u8"),
    padding="S40",  # two threads never write to one cache line
)


class Floes(NamedTuple):
    motion: np.ndarray
    shape: np.ndarray
    vertices: np.ndarray
    body: np.ndarray
    load: np.ndarray
    drag: np.ndarray


class Neighbours(NamedTuple):
    """A floe of another block may be in another thread's hands, so a load on it goes to a ghost.

    `forces` and `loads` have a row for each floe, and then one for each ghost.
    """

    pairs: np.ndarray
    blocks: np.ndarray
    rows: np.ndarray  # the row for each pair's j
    ghosts: np.ndarray  # the floe that each ghost stands for, in rising order
    forces: np.ndarray
    loads: np.ndarray
    poses: np.ndarray
    near: np.ndarray  # room for the pairs that may touch in this round
    batches: np.ndarray  # room for those that do


class Scratch(NamedTuple):
    """Working room, with a row for each block."""

    crossings: np.ndarray
    regions: np.ndarray
    steps: np.ndarray
    points: np.ndarray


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
    tilt: float = 0.0  # f where the sea's surface slopes with the current, and else 0
    excused: float = 0.0  # the share of the ignored area that is taken off every overlap


class Contact(NamedTuple):
    """The constants of the contact law, in the precision of its use."""

    stiffness: float
    grip: float  # G Δt
    friction: float
    rigid: bool
    excused: float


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
