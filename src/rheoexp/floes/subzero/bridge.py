"""One floe simulation on Subzero.jl: what it is handed, and how its steps are averaged."""

import dataclasses
import importlib.util
import itertools
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

from rheoexp.errors import InputError, RheoexpWarning, SettingError, UnstableError, check_choice
from rheoexp.floes.averaging import Recording, empty_sums, sample
from rheoexp.floes.bodies import build_floes, current_field
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.engine import BLOWN_UP_SPEED, stable_time_step
from rheoexp.floes.field import FloeField
from rheoexp.floes.forcing_grid import GRID_CELLS, speed_scale
from rheoexp.floes.parameters import Progress
from rheoexp.floes.subzero import julia
from rheoexp.floes.subzero.contacts import FORCE, OVERLAP, love_weber, named
from rheoexp.physics.drag import free_drift

COMPILING = "Julia is compiling Subzero, which takes a minute or more before the first step."
DEFAULT_TIME_STEP = 10  # s, Subzero's own
LIMITED_KICK = 0.2  # m/s in one step, above which Subzero divides a floe's contact force by 10


@dataclass(frozen=True)
class SubzeroSettings(FloeSettings):
    """Our floes and forcing, moved by Subzero.jl. It keeps no checkpoint."""

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice(self, "contact_rules", ("subzero",))
        if not self.fills_square:
            raise InputError("dem=subzero takes no dem.land or dem.cover: use dem=numba")
        if self.time_step is not None and self.time_step % 1:
            raise SettingError(f"time_step={self.time_step} is not allowed: give whole seconds")
        if importlib.util.find_spec("juliacall") is None:
            raise InputError(
                "dem=subzero needs Julia, through juliacall. In a clone of rheoexp run "
                "pip install '.[subzero]'. +experiment=import_subzero reads its files without"
            )

    def record(self, case: Case, checkpoint: Path | None, progress: Progress | None) -> Recording:
        return record(case, progress)


class Step(NamedTuple):
    """The floes after a step, and the forces that acted in it.

    The columns of `floes` are x, y, angle, u, v, drag along x and y in N, and how many rows of
    `contacts` are the floe's.
    """

    floes: np.ndarray
    contacts: np.ndarray


class Plan(NamedTuple):
    """`steps` of `time_step` whole seconds make one sample."""

    field: FloeField
    time_step: int
    steps: int


def plan(case: Case) -> Plan:
    dem, field = case.dem, case.dem.field(case.seed)
    shifts = field.centroids % field.length - field.centroids
    field = FloeField(tuple(map(np.add, field.outlines, shifts)), field.length)
    stable = stable_time_step(build_floes(field, case.material), case.material, speed_scale(case))
    time_step = int(dem.time_step or np.clip(stable, 1, DEFAULT_TIME_STEP))
    return Plan(field, time_step, max(1, round(dem.duration / dem.samples / time_step)))


def build_arguments(case: Case, planned: Plan) -> tuple[list[np.ndarray], dict[str, Any]]:
    """For `build` in bridge.jl. Floes start in free drift, as on the default back end."""
    field, material = planned.field, case.material
    x, y = field.centroids.T / field.length % 1
    flow = case.forcing.velocities(x, y, 0.0)
    u, v = free_drift(np.array(flow[:2]), np.array(flow[2:]), material)
    unused = ("sea_surface_tilt", "floe_size")
    constants = {k: float(x) for k, x in dataclasses.asdict(material).items() if k not in unused}
    if any([constants.pop("coriolis"), constants.pop("turning_angle")]):
        raise InputError("dem=subzero takes no Coriolis force or turning angle: use dem=numba")
    mesh = {"side": float(field.length), "cells": GRID_CELLS, "time_step": planned.time_step}
    return [field.vertices, field.counts, u, v], {**mesh, "seed": int(case.seed), **constants}


def forcing_arguments(case: Case, time: float) -> list[np.ndarray]:
    """For `force` in bridge.jl: current and wind on the grid's lines, as [x, y]."""
    lines = np.linspace(0, 1, GRID_CELLS + 1) % 1
    x, y = np.meshgrid(lines, lines, indexing="ij")
    return list(case.forcing.velocities(x, y, time))


def record(case: Case, progress: Progress | None = None) -> Recording:
    planned = plan(case)
    arrays, constants = build_arguments(case, planned)
    with julia.julia_process(case.dem.threads) as call:
        tqdm.write(f"{case.name}: {COMPILING}", file=sys.stderr)
        if call(julia.start) >= (1, 12):
            message = "Julia 1.12 and later print internal compiler errors on Subzero: use 1.10"
            warnings.warn(message, RheoexpWarning, stacklevel=2)
        call(julia.build, *arrays, **constants)

        def steps() -> Iterator[Step]:
            for index in itertools.count():
                if index == 0 or (index % planned.steps == 0 and not case.forcing.steady):
                    middle = (index + planned.steps / 2) * planned.time_step
                    call(julia.force, *forcing_arguments(case, middle))
                yield Step(*call(julia.advance, index))

        return average(case, planned, steps(), progress)


def average(
    case: Case, planned: Plan, steps: Iterator[Step], progress: Progress | None = None
) -> Recording:
    """Sample as the default back end does, with stress and drag averaged over every step."""
    field, time_step, per_sample = planned
    floes, sums = build_floes(field, case.material), empty_sums(case.dem)
    centroids, deepest, strongest = field.centroids, 0.0, 0.0
    for done, one_sample in enumerate(sums, 1):
        stress, drag = np.zeros((len(field), 2, 2)), np.zeros((len(field), 2))
        for state, contacts in itertools.islice(steps, per_sample):
            if len(state) != len(field) or not np.abs(state[:, 3:5]).max() < BLOWN_UP_SPEED:
                raise UnstableError(
                    f"Subzero lost a floe or blew up with steps of {time_step} s. "
                    "Set a shorter dem.time_step"
                )
            owner = np.repeat(np.arange(len(field)), state[:, 7].astype(int))
            # Contacts were found before the floes moved.
            stress += love_weber(contacts, owner, centroids, field.areas, field.length)
            drag += state[:, 5:7] / field.areas[:, None]
            centroids = state[:, :2]
            per_area = contacts / field.areas[owner, None]
            deepest = per_area[:, OVERLAP].max(initial=deepest)
            net = [np.bincount(owner, part) for part in per_area[:, FORCE].T]
            strongest = np.abs(net).max(initial=strongest)
        motion = floes.motion
        motion["x"], motion["y"], angle, motion["u"], motion["v"] = state.T[:5]
        motion["cos"], motion["sin"] = np.cos(angle), np.sin(angle)
        sample(floes, named(stress / per_sample, drag / per_sample), field.length, one_sample)
        if progress is not None:
            progress(done / len(sums))
    if strongest * time_step / case.material.ice_mass > LIMITED_KICK:
        message = f"{case.name}: Subzero cut contact forces to stay stable; shorten dem.time_step"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    time = time_step * per_sample * np.arange(1.0, len(sums) + 1)
    facts = {"time_step": float(time_step), "deepest_overlap": float(deepest)}
    return Recording(time, sums, field, current_field(floes, field.length), facts)
