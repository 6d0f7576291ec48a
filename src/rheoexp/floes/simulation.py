"""One floe simulation on the default back end, from its start or from a checkpoint."""

import math
import time
import warnings
import zipfile
from pathlib import Path

import numpy as np

from rheoexp.errors import RheoexpWarning
from rheoexp.files import atomic
from rheoexp.floes.averaging import Recording, empty_sums, sample
from rheoexp.floes.bodies import build_floes, current_field
from rheoexp.floes.engine import Engine, ballast, make_rules, pin, stable_time_step
from rheoexp.floes.field import FloeField
from rheoexp.floes.forcing_grid import forcing_grid, speed_scale
from rheoexp.floes.parameters import Progress, Setup
from rheoexp.physics.drag import free_drift

# Raise it with any change to the records that a checkpoint holds. Version 1 has other `blocks`,
# of which `Engine.restore` reads only what both have.
CHECKPOINT_VERSION = 2
CHECKPOINT_SECONDS = 5.0  # of wall time; longer where writing one takes over 2% of that


def _memory_order(field: FloeField) -> np.ndarray:
    """By y, since shear keeps that order. A field that outgrows the cache goes by x in bands."""
    x, y = field.centroids.T % field.length
    if len(field) <= 10_000:
        return np.argsort(y)
    return np.lexsort((x, y // (2 * field.length / math.sqrt(len(field)))))


def _floes_and_land(case: Setup) -> tuple[FloeField, int]:
    """The floes at the start, then those that are land, and how many the first are."""
    dem, field = case.dem, case.dem.field(case.seed)
    if dem.fills_square:
        return field, len(field)
    from rheoexp.floes.land import afloat, land_floes, within

    if dem.cover is not None:
        field = within(field, dem.cover, "cover")
    if dem.land is None:
        return field, len(field)
    land = land_floes(dem.land, field.length, dem.floe_size)
    field = afloat(field, land)
    return FloeField(field.outlines + land.outlines, field.length), len(field)


class Simulation:
    """Floes that start in free drift, and advance one sample at a time."""

    def __init__(self, case: Setup) -> None:
        dem, material = case.dem, case.material
        self.case, self.key = case, f"{case.key} version {CHECKPOINT_VERSION}"
        field, afloat = _floes_and_land(case)
        order = _memory_order(field)
        field, self.is_land = field.select(order), order >= afloat
        self.start = self._ice(field)
        floes = build_floes(field, material)
        if dem.time_step is None:
            ballast(floes, material, dem.ballast)
        x, y = field.centroids.T / field.length % 1
        flow = case.forcing.velocities(x, y, 0.0)
        floes.motion["u"] = free_drift(flow.ocean_u, flow.wind_u, material)
        floes.motion["v"] = free_drift(flow.ocean_v, flow.wind_v, material)
        pin(floes, self.is_land)

        speed = speed_scale(case)
        self.interval = dem.duration / dem.samples
        longest = dem.time_step or stable_time_step(floes, material, speed)
        self.steps = math.ceil(self.interval / longest - 1e-9)
        rigid, smooth = dem.contact_rules != "subzero", dem.contact_rules == "smooth"
        rules = make_rules(material, field.length, self.interval / self.steps, rigid, speed, smooth)
        self.engine = Engine(floes, rules, dem.threads)
        self.sums = empty_sums(dem)
        self.done = 0
        self._grid = forcing_grid(case, 0.0)

    @property
    def time(self) -> float:
        return self.done * self.interval

    def field(self) -> FloeField:
        """The floes where they now are, with those that are land."""
        return current_field(self.engine.floes, self.start.length)

    def _ice(self, field: FloeField) -> FloeField:
        return field.select(np.flatnonzero(~self.is_land)) if self.is_land.any() else field

    def advance(self) -> None:
        """Run to the next sample, with the forcing held at its value half way there."""
        if not self.case.forcing.steady:
            self._grid = forcing_grid(self.case, self.time + self.interval / 2)
        self.engine.advance(self.steps, self._grid)
        floes = self.engine.floes
        weight = 1 / (self.steps * floes.body["area"])
        load, drag = floes.load, floes.drag
        values = {f"stress_{part}": weight * load[part] for part in ("xx", "xy", "yx", "yy")}
        values |= {"drag_x": weight * drag["sum_x"], "drag_y": weight * drag["sum_y"]}
        sample(floes, values, self.start.length, self.sums[self.done])
        load.view(np.uint8)[:] = 0
        drag.view(np.uint8)[:] = 0
        self.done += 1

    def save(self, path: Path) -> None:
        state = {"key": np.array(self.key), "sums": self.sums[: self.done]}
        with atomic(path) as scratch, scratch.open("wb") as stream:
            np.savez(stream, allow_pickle=False, **state, **self.engine.state())

    def resume(self, path: Path) -> None:
        """Carry on from a checkpoint of this case. Any other file is passed over."""
        try:
            with path.open("rb") as stream, np.load(stream, allow_pickle=False) as saved:
                state = dict(saved)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile):
            state = {}
        if state.get("key") not in (self.key, f"{self.case.key} version 1"):
            message = (
                f"{path} is damaged or is of another case or release, so the run starts afresh"
            )
            warnings.warn(message, RheoexpWarning, stacklevel=2)
            return
        self.engine.restore(state)
        self.done = len(state["sums"])
        self.sums[: self.done] = state["sums"]

    def recording(self) -> Recording:
        return Recording(
            time=self.interval * np.arange(1, self.done + 1),
            sums=self.sums[: self.done],
            start=self.start,
            end=self._ice(self.field()),
            facts={
                "time_step": self.engine.rules.time_step,
                "deepest_overlap": self.engine.deepest_overlap,
            },
        )


def record(
    case: Setup, checkpoint: Path | None = None, progress: Progress | None = None
) -> Recording:
    """Run a case to its end, keeping `checkpoint` up to date and resuming from it."""
    simulation = Simulation(case)
    if checkpoint is not None and checkpoint.exists():
        simulation.resume(checkpoint)
    due = time.monotonic() + CHECKPOINT_SECONDS
    while simulation.done < case.dem.samples:
        simulation.advance()
        if checkpoint is not None and (now := time.monotonic()) >= due:
            simulation.save(checkpoint)
            due = now + max(CHECKPOINT_SECONDS, 50 * (time.monotonic() - now))
        if progress is not None:
            progress(simulation.done / case.dem.samples)
    return simulation.recording()
