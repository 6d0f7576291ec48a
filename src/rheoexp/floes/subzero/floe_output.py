"""The JLD2 file of Subzero's `FloeOutputWriter`: a group for each field, an entry for each step."""

from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np

from rheoexp.errors import InputError
from rheoexp.floes.averaging import Recording, empty_sums, sample
from rheoexp.floes.bodies import build_floes
from rheoexp.floes.case import Case
from rheoexp.floes.field import FloeField
from rheoexp.floes.parameters import Progress
from rheoexp.floes.subzero.bridge import DEFAULT_TIME_STEP
from rheoexp.floes.subzero.contacts import love_weber, named
from rheoexp.floes.subzero.output import ImportSettings, Output, check_samples
from rheoexp.reading.jld2 import decode, decode_arrays, open_jld2, outline_of, timesteps

REQUIRED = ("coords", "u", "v")
STRESSES = ("stress_accum", "stress", "stress_instant")  # the smoothest first
# With these, an outline is read once and then moved: each vertex is a dataset of its own.
RIGID_MOTION = ("id", "area", "centroid", "α")


class _FloeFile:
    def __init__(self, file: h5py.File, length: float, origin: np.ndarray) -> None:
        self.file, self.length, self.origin = file, length, origin
        groups = {name: file[name] for name in file if not name.startswith(("_", "metadata"))}
        steps = {k: set(timesteps(g)) for k, g in groups.items() if isinstance(g, h5py.Group)}
        self.names = {name for name, found in steps.items() if found}
        if missing := [name for name in REQUIRED if name not in self.names]:
            raise InputError(
                f"it has no time series of {', '.join(missing)}: give the file of a "
                "FloeOutputWriter whose outputs include :coords, :u and :v"
            )
        # A run that was killed may have written only part of its last step.
        self.steps = sorted(set.intersection(*(steps[name] for name in self.names)))
        self.stress_name = next((name for name in STRESSES if name in self.names), None)
        self._shapes: dict[tuple[int, float], np.ndarray] = {}

    def column(self, name: str, step: int) -> np.ndarray:
        return self.file[f"{name}/{step}"][()]

    def floes(self, step: int) -> tuple[FloeField, np.ndarray]:
        """The floes and their rows, without the ghosts that Subzero adds at periodic walls."""
        field = FloeField(tuple(self._outlines(step)), self.length)
        if not len(field):
            raise InputError(f"step {step} has no floes")
        reach = np.abs(field.centroids / self.length - 0.5).max(axis=1)
        real = self.column("ghost_id", step) == 0 if "ghost_id" in self.names else reach <= 0.5
        if reach[real].max(initial=0) > 0.51 or real.mean() < 0.25:
            raise InputError(
                f"floes lie outside the square of side {self.length:g} m from "
                f"{tuple(self.origin.tolist())}: set dem.length and subzero.origin"
            )
        rows = np.flatnonzero(real)
        return field.select(rows), rows

    def _outlines(self, step: int) -> list[np.ndarray]:
        coords = self.column("coords", step)
        if not self.names.issuperset(RIGID_MOTION):
            return [outline_of(self.file, reference) - self.origin for reference in coords]
        ids, areas, centroids, angles = (self.column(name, step) for name in RIGID_MOTION)
        centres = decode_arrays(self.file, centroids, (2,)) @ [1, 1j]
        outlines = []
        for row, key in enumerate(zip(ids.tolist(), areas.tolist(), strict=True)):
            turn = np.exp(1j * float(angles[row]))
            if key not in self._shapes or not key[0]:  # a floe made by hand has id 0
                corners = outline_of(self.file, coords[row]) @ [1, 1j]
                self._shapes[key] = (corners - centres[row]) / turn
            corners = centres[row] + turn * self._shapes[key]
            outlines.append(np.column_stack([corners.real, corners.imag]) - self.origin)
        return outlines

    def stress_unit(self, thickness: float) -> str | None:
        """Tell Pa from N/m by the last step's contact forces, where the file has them."""
        if not self.names.issuperset({"interactions", "num_inters", "stress_instant"}):
            return None
        step = self.steps[-1]
        field, rows = self.floes(step)
        counts, tables = (self.column(name, step)[rows] for name in ("num_inters", "interactions"))
        used = [decode(self.file, t)[:n] for t, n in zip(tables, counts, strict=True) if n]
        if not used:
            return None
        owner, centroids = np.repeat(np.arange(len(rows)), counts), field.centroids + self.origin
        ours = love_weber(np.concatenate(used), owner, centroids, field.areas, self.length)
        ours = (ours + ours.swapaxes(1, 2)) / 2
        theirs = decode_arrays(self.file, self.column("stress_instant", step)[rows], (2, 2))
        in_pascal = theirs * self.heights(step, rows, thickness)[:, None, None]
        return "Pa" if np.abs(in_pascal - ours).sum() <= np.abs(theirs - ours).sum() else "N/m"

    def heights(self, step: int, rows: np.ndarray, thickness: float) -> np.ndarray:
        known = "height" in self.names
        return self.column("height", step)[rows] if known else np.full(len(rows), thickness)

    def forces(self, step: int, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Stress as it is stored, and drag in N. What the file lacks is NaN."""
        stress, drag = np.full((len(rows), 2, 2), np.nan), np.full((len(rows), 2), np.nan)
        if self.stress_name is not None:
            stress = decode_arrays(self.file, self.column(self.stress_name, step)[rows], (2, 2))
        for axis, name in enumerate(("fxOA", "fyOA")):
            if name in self.names:
                drag[:, axis] = self.column(name, step)[rows]
        return stress, drag


def read_floe_output(
    path: Path, case: Case, settings: ImportSettings, progress: Progress | None = None
) -> Output:
    """The floes at each step, sampled on the grid of `case.dem`."""
    dem, thickness = case.dem, case.material.thickness
    with open_jld2(path) as file:
        source = _FloeFile(file, dem.length, np.array(settings.origin, float))
        steps = source.steps
        check_samples(len(steps))
        unit = settings.stress_unit or source.stress_unit(thickness) or "Pa"
        sums, (start, _) = empty_sums(dem, len(steps)), source.floes(steps[0])
        for index, step in enumerate(steps):
            field, rows = source.floes(step)
            floes, values = build_floes(field, case.material), {}
            for name in ("u", "v"):
                floes.motion[name] = source.column(name, step)[rows]
            heights = source.heights(step, rows, thickness)
            if len(steps) - index <= max(4, dem.averaging_fraction * len(steps) + 1):
                stress, drag = source.forces(step, rows)
                stress *= heights[:, None, None] if unit == "Pa" else 1
                values = named(stress, drag / field.areas[:, None])
            sample(floes, values, dem.length, sums[index])
            if progress is not None:
                progress((index + 1) / len(steps))
    time_step = float(dem.time_step or DEFAULT_TIME_STEP)
    recording = Recording(time_step * np.array(steps), sums, start, field, {})
    material = replace(case.material, thickness=float(np.average(heights, weights=field.areas)))
    return Output(replace(case, material=material), recording, source.stress_name and unit, True)
