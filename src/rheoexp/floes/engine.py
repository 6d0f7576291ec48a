"""Floes in motion: the state of a simulation, and its advance in time."""

from collections.abc import Mapping

import numba
import numpy as np

from rheoexp.compute.kernel_cache import NUMBA_CONFIG
from rheoexp.compute.memory import aligned_zeros
from rheoexp.errors import UnstableError
from rheoexp.floes.kernels import records
from rheoexp.floes.kernels.neighbours import list_pairs, sort_into_cells
from rheoexp.floes.kernels.records import Floes, Neighbours, Rules, Scratch
from rheoexp.floes.kernels.stepping import advance, advance_threaded
from rheoexp.physics.material import Material

SUBZERO_SPIN_LIMIT = 1e-5  # 1/s
DRAG_INTERVAL = 50.0  # s for which drag is held; Subzero holds it for 100 s
STEPS_PER_LIST = 200  # that the skin of a neighbour list is sized for
BLOWN_UP_SPEED = 50.0  # m/s
BALLAST = 1 / 5000  # so that a larger field takes the steps of one of 5,000 floes


def drag_time(material: Material, speed: float) -> float:
    """The time, in s, in which drag damps a slip of `speed`."""
    return material.ice_mass / (2 * material.ocean_factor * max(speed, 1e-3))


def _frequencies(floes: Floes, material: Material) -> np.ndarray:
    root, width = floes.shape["root_area"], 2 * floes.shape["radius"]
    stiffness = material.youngs_modulus * material.thickness * width / (root + root.min())
    return np.sqrt(4 * stiffness * floes.body["inverse_mass"])


def ballast(floes: Floes, material: Material, share: float | None) -> None:
    """Add inertia to the share of floes that vibrate fastest, so that the step may be longer."""
    frequencies = _frequencies(floes, material)
    count = int(len(frequencies) * (BALLAST if share is None else share))
    limit = np.sort(frequencies)[-max(1, count)]
    for name in ("inverse_mass", "inverse_inertia"):
        floes.body[name] *= np.minimum(limit / frequencies, 1) ** 2


def pin(floes: Floes, fixed: np.ndarray) -> None:
    """Make land of the floes that are `fixed`: no force moves them."""
    floes.body["inverse_mass"][fixed] = floes.body["inverse_inertia"][fixed] = 0
    floes.motion["u"][fixed] = floes.motion["v"][fixed] = 0


def stable_time_step(floes: Floes, material: Material, speed: float) -> float:
    """A step, in s, that resolves contacts, drag and motion at up to `speed` m/s.

    The fastest vibration is that of a floe squeezed across its whole width d between two of the
    smallest floes, with stiffness k = E h d / (√a + √a_min) on each side. Then ω² = 4 k / m, and
    leapfrog is stable up to 2 / ω. Real contacts are much narrower than d, which is the margin.

    Impacts that last only a few steps gain a little energy. Friction takes far more away, so only
    floes with hardly any get a shorter step, down to a quarter.
    """
    frequency = _frequencies(floes, material).max()
    crossing = floes.shape["root_area"].min() / max(speed, 1e-3)
    contact = 2 / frequency * min(1, 0.25 + 7.5 * material.friction)
    return float(min(contact, 0.1 * drag_time(material, speed), 0.05 * crossing))


def make_rules(
    material: Material,
    length: float,
    time_step: float,
    rigid: bool,
    speed: float,
    smooth: bool = False,
) -> Rules:
    hold = min(DRAG_INTERVAL, 0.2 * drag_time(material, speed))
    return Rules(
        length=float(length),
        time_step=float(time_step),
        stiffness=float(material.youngs_modulus * material.thickness),
        shear_modulus=float(material.shear_modulus),
        friction=float(material.friction),
        ocean_factor=float(material.ocean_factor),
        spin_limit=np.inf if rigid else SUBZERO_SPIN_LIMIT,
        rigid=rigid,
        drag_steps=max(1, int(hold / time_step)),
        coriolis=float(material.coriolis),
        turn_cos=float(np.cos(np.radians(material.turning_angle))),
        turn_sin=float(np.sin(np.radians(material.turning_angle))),
        tilt=float(material.coriolis * material.sea_surface_tilt),
        excused=float(smooth),
    )


class Engine:
    """Steps `floes` in place. Threads and caches are used best when they are sorted by y."""

    def __init__(self, floes: Floes, rules: Rules, threads: int = 1) -> None:
        self.floes, self.rules = floes, rules
        self.threads = min(threads, NUMBA_CONFIG.NUMBA_NUM_THREADS)
        count = len(floes.motion)
        # Sums are taken block by block, so the blocks must not depend on the threads.
        self.blocks = aligned_zeros(
            2 ** int(np.clip(np.log2(count / 1000), 0, 6)), kind=records.BLOCK
        )
        bounds = np.linspace(0, count, len(self.blocks) + 1).astype(int)
        self.blocks["first_floe"], self.blocks["end_floe"] = bounds[:-1], bounds[1:]
        room = (len(self.blocks), 64 + 4 * floes.shape["count"].max())
        self.scratch = Scratch(
            np.zeros(room, records.CROSSING),
            np.zeros(room, records.REGION),
            aligned_zeros(len(self.blocks), kind=records.STEP),
            aligned_zeros(len(self.blocks), kind=records.POINTS),
        )
        self._poses = aligned_zeros(count, kind=records.POSE)
        self._batches = np.zeros(0, records.BATCH)
        self._use_pairs(np.zeros(0, records.PAIR))
        self.drift = (0.0, 0.0)
        self.skin = 0.0

    @property
    def deepest_overlap(self) -> float:
        """The largest share of a floe that another has covered so far."""
        return float(self.blocks["deepest"].max())

    def advance(self, steps: int, grid: np.ndarray) -> None:
        """Take `steps` under one forcing grid."""
        stepper = advance
        if self.threads > 1:
            numba.set_num_threads(self.threads)
            stepper = advance_threaded
        step, nodes = 0, grid.astype(np.float32, order="C").view(records.NODE)[..., 0]
        while step < steps:
            if self.skin <= 0:
                self.list_neighbours()
            state = (self.floes, self.neighbours, self.scratch, nodes, self.rules)
            step, self.skin = stepper(*state, self.drift, self.skin, step, steps)
            if not self.blocks["fastest"].max() < BLOWN_UP_SPEED:
                raise UnstableError(
                    f"the floe simulation blew up: a floe passed {BLOWN_UP_SPEED:g} m/s with "
                    f"steps of {self.rules.time_step:.3g} s. Set a shorter dem.time_step"
                )

    def state(self) -> dict[str, np.ndarray]:
        """All that `restore` needs to carry on to the bit, between two samples."""
        return {
            "motion": self.floes.motion,
            "pairs": self.neighbours.pairs,
            "blocks": self.blocks,
            "list": np.array([*self.drift, self.skin]),
        }

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        self.floes.motion[:] = state["motion"]
        for name in ("fastest", "deepest"):
            self.blocks[name] = state["blocks"][name].max()
        self._use_pairs(state["pairs"].astype(records.PAIR))
        u, v, self.skin = state["list"].tolist()
        self.drift = (u, v)

    def list_neighbours(self) -> None:
        motion, length = self.floes.motion, self.rules.length
        motion["x"] %= length
        motion["y"] %= length
        u, v = motion["u"], motion["v"]
        self.drift = (float(u.max() + u.min()) / 2, float(v.max() + v.min()) / 2)
        spacing = length / np.sqrt(len(motion))
        closing = np.hypot(np.ptp(u), np.ptp(v)) * self.rules.time_step
        self.skin = float(np.clip(STEPS_PER_LIST * closing, 0.05 * spacing, 0.7 * spacing))

        cells = max(1, int(length / spacing))
        circles = np.column_stack([motion["x"], motion["y"], self.floes.shape["radius"]])
        members, starts = sort_into_cells(circles[:, :2] / length, cells)
        search = (circles, members, starts, cells, length, self.skin, self.neighbours.pairs)
        pairs = np.zeros(int(1.1 * len(self.neighbours.pairs)), records.PAIR)
        while (found := list_pairs(*search, pairs)) > len(pairs):
            pairs = np.zeros(found, records.PAIR)
        pairs, moves = pairs[:found], self.floes.body["inverse_mass"] > 0
        self._use_pairs(pairs if moves.all() else pairs[moves[pairs["i"]] | moves[pairs["j"]]])

    def _use_pairs(self, pairs: np.ndarray) -> None:
        blocks, count = self.blocks, len(self.floes.motion)
        bounds = np.append(blocks["first_floe"], blocks["end_floe"][-1]).astype(np.uint32)
        starts = np.searchsorted(np.ascontiguousarray(pairs["i"]), bounds)
        blocks["first_pair"], blocks["end_pair"] = starts[:-1], starts[1:]

        rows, sizes = pairs["j"].copy(), np.diff(starts)
        foreign = np.flatnonzero(
            (rows < np.repeat(bounds[:-1], sizes)) | (rows >= np.repeat(bounds[1:], sizes))
        )
        keys = rows[foreign] * np.int64(len(starts)) + np.searchsorted(starts, foreign, "right")
        keys, places = np.unique(keys, return_inverse=True)
        rows[foreign], ghosts = count + places, (keys // len(starts)).astype(np.uint32)
        first = np.searchsorted(ghosts, bounds)
        blocks["first_ghost"], blocks["end_ghost"] = first[:-1], first[1:]

        ends = np.cumsum(batches := sizes // records.LANES + 1)
        blocks["first_batch"] = ends - batches
        if len(self._batches) < ends[-1]:  # only those that are used take up memory
            self._batches = aligned_zeros(int(1.2 * ends[-1]), kind=records.BATCH)
        forces, loads = (
            aligned_zeros(count + len(ghosts), kind=k) for k in (records.FORCE, records.LOAD)
        )
        near = np.empty(len(pairs), records.NEAR)
        self.neighbours = Neighbours(
            pairs, blocks, rows, ghosts, forces, loads, self._poses, near, self._batches
        )
