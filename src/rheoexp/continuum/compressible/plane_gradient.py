"""The gradient of any misfit of a flow in the plane, through the whole run.

Each step's velocity solves R(u) = 0, so its adjoint is one linear solve, Jᵀ λ = ū, and all else
that R depends on then gets −λ · ∂R. No iteration is differentiated. The adjoints of the law, the
transport and the memory are their stencils in reverse.

The run keeps each step's velocity, and the ice only at checkpoints. Between two of those, the ice
is moved again by the velocities that were kept, which needs no solve.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from rheoexp.compute.memory import require_memory
from rheoexp.continuum.compressible.basin_flow import cell_means
from rheoexp.continuum.compressible.equations import LEAST_WEIGHT, Constants
from rheoexp.continuum.compressible.plane_newton import exact_stress
from rheoexp.continuum.compressible.plane_run import RETRY, PlaneRun
from rheoexp.continuum.compressible.plane_stencils import (
    ADJOINT,
    LANES,
    Part,
    balance,
    cell_stress,
    corner_stress,
    law,
    move,
    record,
)
from rheoexp.continuum.limits import PLANE_ITERATIONS, PLANE_TOLERANCE
from rheoexp.data.basin import Basin
from rheoexp.data.history import FIELDS
from rheoexp.errors import SolveError
from rheoexp.rheology.compressible.form import CompressibleForm

WHOLE_TAPE = 1e8  # bytes up to which the ice is kept at every step
SLACK = 300.0  # the relative residual of an adjoint solve, over the forward tolerance,
LOOSEST = 0.03  # and at most this
KRYLOV_BUDGET = 10  # iterations, over the cells along a side, that cost what sparse factors do
PEAK = 10.0  # from 3 to 10, tamed gradients agree alike with finite differences
_FLOW = (Part.ICE, Part.MOVED, Part.LAW, Part.FORCING, Part.VELOCITY, Part.OLD, Part.STRESS)


class PlaneGradient(NamedTuple):
    """A misfit's derivatives. Fields are (y, x), and sum to the derivative by a uniform value.

    `inputs` are those of the law, such as `floe_size`. They, `concentration` and `thickness` are as
    at the start. `turning_angle` is per degree. `current` is by a steady addition to the current's
    u and v, (2, y, x).
    """

    weights: np.ndarray
    inputs: dict[str, np.ndarray]
    concentration: np.ndarray
    thickness: np.ndarray
    ocean_drag: float
    air_drag: float
    turning_angle: float
    current: np.ndarray


def solve_with_gradient(
    form: CompressibleForm,
    weights: np.ndarray,
    basin: Basin,
    time_step: float,
    tolerance: float = PLANE_TOLERANCE,
    at_rest: bool = False,
    parts: int = 1,
    max_iterations: int = PLANE_ITERATIONS,
) -> SolvedPlane:
    """The flow at the basin's times, as means over `parts` × `parts` of its cells.

    The steps follow the fastest free drift, so the drags and the current can change their number.
    A misfit is smooth in those where `time_step` is the shorter limit.
    """
    run = PlaneRun(form, weights, basin, time_step, tolerance, max_iterations, at_rest)
    return SolvedPlane(run, at_rest, parts)


class SolvedPlane:
    """`fields` is (time, FIELDS, y, x): zero on land, and with a floe's drift in open water.

    Velocities are means over the ice, and stresses over the whole cell.
    """

    def __init__(self, run: PlaneRun, at_rest: bool, parts: int) -> None:
        self._run, self._at_rest, self._parts = run, at_rest, parts
        self._stiff = False  # whether the last adjoint step needed sparse factors
        velocity, ice, count = run.grid[Part.VELOCITY], run.grid[Part.MOVED], len(run.times)
        self._interval = 1 if count * ice.nbytes <= WHOLE_TAPE else math.isqrt(count)
        shape = (len(run.basin.time), len(FIELDS), *(n // parts for n in run.basin.shape))
        size = count * velocity.nbytes + (count / self._interval + self._interval) * ice.nbytes
        require_memory(size + 16 * math.prod(shape), "a gradient", "take fewer steps or cells")
        self._velocities = np.empty((count, *velocity.shape))
        self._checkpoints = np.empty((math.ceil(count / self._interval), *ice.shape))
        self.fields, saved = np.empty(shape), 0
        for frames in run.march(observe=partial(cell_means, parts=parts, over_ice=[0, 1])):
            self._velocities[run.done] = velocity
            if not run.done % self._interval:
                self._checkpoints[run.done // self._interval] = ice
            for frame in frames:
                self.fields[saved], saved = frame[: len(FIELDS)], saved + 1

    @property
    def has_memory(self) -> bool:
        return bool(self._run.grid.form.state_names)

    @property
    def converged(self) -> bool:
        """Whether each step reached the tolerance. The gradient assumes that it did."""
        return bool((self._run.errors <= self._run.tolerance).all())

    def gradient(self, seeds: np.ndarray, tamed: bool = False) -> PlaneGradient:
        """From the derivative of a misfit by `fields`.

        Where a law with memory forms shear bands, a small change grows e-fold in an hour, and
        after a day the exact gradient tells only of where the bands lie. A `tamed` one has such
        peaks cut off at each step. It is not exact, but follows the misfit over finite changes.
        """
        if seeds.shape != self.fields.shape:
            raise ValueError(f"the seeds have the shape {seeds.shape}, not {self.fields.shape}")
        grid = self._run.grid
        for part in (*_FLOW, Part.RESIDUAL, Part.RECORD):
            grid.allocate(ADJOINT + part, len(grid[part]))
        for part in (Part.WEIGHTS, Part.CONSTANTS):
            grid.attach(ADJOINT + part, np.zeros((len(grid[part]), LANES)))
        self._stiff = False
        multiplier = np.zeros_like(grid[Part.VELOCITY])
        watched = int(seeds.any(axis=(0, 1)).sum()) * self._parts**2
        for step in self._steps_backwards():
            self._step_back(step, self._seeds_at(step, seeds), multiplier)
            if tamed:
                _cut_peaks(self._bar(Part.MOVED)[: 2 + len(grid.form.state_names)], watched)
        return self._start_back(self._seeds_at(0, seeds))

    def _bar(self, part: Part) -> np.ndarray:
        """The adjoint of one of the grid's arrays."""
        return self._run.grid[ADJOINT + part]

    def _load(self, step: int, ice: np.ndarray) -> None:
        """Put the grid as it was when this step, which starts from `ice`, had been solved."""
        grid, times = self._run.grid, self._run.times
        grid[Part.ICE][:] = ice
        grid[Part.OLD][:], grid[Part.VELOCITY][:] = self._velocities[step - 1 : step + 1]
        grid.set_step(times[step] - times[step - 1])
        grid.run(law)

    def _move(self, step: int) -> None:
        self._run.grid.run(move)
        self._run.grid.refill(float(self._run.times[step]))

    def _steps_backwards(self) -> Iterator[int]:
        """Each step's number, from the last to 1, with the grid loaded for it."""
        grid, count = self._run.grid, len(self._run.times)
        for first in reversed(range(0, count - 1, self._interval)):
            steps = range(first + 1, min(first + self._interval + 1, count))
            starts = [self._checkpoints[first // self._interval]]
            for step in steps[:-1]:
                self._load(step, starts[-1])
                self._move(step)
                starts.append(grid[Part.MOVED].copy())
            for step in reversed(steps):
                self._load(step, starts.pop())
                yield step

    def _seeds_at(self, step: int, seeds: np.ndarray) -> np.ndarray | None:
        """The seeds of this step's record, from those of the frames that it has a share in."""
        steps, before, after, share = self._run.blend
        shares = (steps[before] == step) * (1 - share) + (steps[after] == step) * share
        frames = np.flatnonzero(shares)
        return np.tensordot(shares[frames], seeds[frames], 1) if frames.size else None

    def _record_back(self, seeds: np.ndarray) -> None:
        grid, parts = self._run.grid, self._parts
        if parts > 1:  # the adjoint of `cell_means`
            fine = self._run.record()[:3]
            means = cell_means(fine, parts, [0, 1])
            seeds, means = (x.repeat(parts, 1).repeat(parts, 2) for x in (seeds / parts**2, means))
            by_velocity = seeds[:2] / (means[2] + LEAST_WEIGHT)
            seeds[2] += (by_velocity * (fine[:2] - means[:2])).sum(axis=0)
            seeds[:2] = by_velocity * (fine[2] + LEAST_WEIGHT)
        self._bar(Part.RECORD)[: len(FIELDS)][grid.inside] = seeds
        grid.run(record, adjoint=True)

    def _stress_back(self) -> None:
        for stage in (corner_stress, cell_stress):
            self._run.grid.fold(self._bar(Part.STRESS))
            self._run.grid.run(stage, adjoint=True)
        self._bar(Part.STRESS)[:] = 0

    def _margins_back(self, time: float) -> None:
        """The adjoint of `Grid.refill`."""
        grid, ice = self._run.grid, self._bar(Part.MOVED)
        if (inflow := grid.inflow(time)) is not None:
            ice[0][np.isfinite(inflow)] = 0
        grid.gather(ice)

    def _step_back(self, step: int, seeds: np.ndarray | None, multiplier: np.ndarray) -> None:
        """From the adjoints of the ice and the velocity at a step's end, to those at its start."""
        grid, bar, time = self._run.grid, self._bar, float(self._run.times[step])
        grid.force(time)
        exact_stress(grid)
        if seeds is not None:
            self._move(step)
            self._record_back(seeds)
            self._stress_back()
        self._margins_back(time)
        grid.run(move, adjoint=True)

        grid.fold(bar(Part.VELOCITY))
        active = np.array([grid.row("active_u"), grid.row("active_v")])
        self._solve_transposed(step, bar(Part.VELOCITY) * active, multiplier)
        bar(Part.RESIDUAL)[:] = -multiplier
        grid.run(balance, adjoint=True)
        self._stress_back()
        grid.run(law, adjoint=True)

        bar(Part.MOVED)[:] = bar(Part.ICE)
        # The velocity's adjoint now holds ū − Jᵀ λ, which the solve left over. Handed on to the
        # next solve it is only a step late, and so each may be thirty times looser.
        bar(Part.VELOCITY)[:] += bar(Part.OLD)
        bar(Part.ICE)[:] = bar(Part.OLD)[:] = bar(Part.LAW)[:] = 0

    def _solve_transposed(self, step: int, right: np.ndarray, multiplier: np.ndarray) -> None:
        """Jᵀ λ = `right`, from the next step's λ: by iteration, or by sparse LU in stiff ice."""
        run, jacobian = self._run, self._run.jacobian
        if not right.any():
            multiplier[:] = 0
            return
        jacobian.update()
        tolerance, fits = min(SLACK * run.tolerance, LOOSEST), jacobian.fits_in_memory
        stiff = fits and (run.newton_steps[step - 1] or (self._stiff and step % RETRY))
        side = math.isqrt(run.grid.nx * run.grid.ny)
        most = KRYLOV_BUDGET * side if fits else run.max_iterations
        attempt = multiplier.copy()
        self._stiff = bool(stiff) or not jacobian.iterate_transposed(
            right, attempt, tolerance, most
        )
        if not self._stiff:
            multiplier[:] = attempt
        elif not jacobian.refine_transposed(right, multiplier, tolerance):
            multiplier[:] = jacobian.solve(right, transposed=True) if fits else np.nan
        if not np.isfinite(multiplier).all():
            raise SolveError(f"the gradient failed at {run.times[step]:g} s: shorten the steps")

    def _start_back(self, seeds: np.ndarray | None) -> PlaneGradient:
        """Through the first record and the free drift at the start, to what the run was given."""
        grid, bar, material = self._run.grid, self._bar, self._run.basin.material
        grid[Part.MOVED][:], grid[Part.VELOCITY][:] = self._checkpoints[0], self._velocities[0]
        grid[Part.STRESS][:] = 0
        if seeds is not None:
            self._record_back(seeds)
        self._margins_back(0.0)
        ice = bar(Part.MOVED)[grid.inside] * self._run.basin.sea

        by = Constants(*bar(Part.CONSTANTS).sum(axis=1)[: len(Constants._fields)])
        angle = math.radians(material.turning_angle)
        cos, sin = math.cos(angle), math.sin(angle)
        by_ocean, by_air = by.along * cos + by.across * sin, by.air  # by the two drag factors
        by_angle = material.ocean_factor * math.radians(by.across * cos - by.along * sin)
        current = bar(Part.FORCING)[:2]
        if not self._at_rest:  # u = u_ocean + √(air factor / ocean factor) u_wind
            grid.force(0.0)
            drift = grid.on_faces_back(bar(Part.VELOCITY))
            current += drift
            ratio = math.sqrt(material.air_factor / material.ocean_factor)
            by_logarithm = 0.5 * ratio * np.vdot(drift, grid[Part.FORCING][2:])
            by_ocean -= by_logarithm / material.ocean_factor
            by_air += by_logarithm / material.air_factor if ratio else 0.0
        grid.gather(current, to_void=True)
        inputs = ice[2 + len(grid.form.state_names) :]
        return PlaneGradient(
            weights=bar(Part.WEIGHTS).sum(axis=1),
            inputs=dict(zip(grid.form.input_names, inputs, strict=True)),
            concentration=ice[0],
            thickness=ice[1] * (self._checkpoints[0][grid.inside][0] > 0),
            ocean_drag=float(by_ocean * material.ocean_density),
            air_drag=float(by_air * material.air_density),
            turning_angle=float(by_angle),
            current=np.array(current[grid.inside]),
        )


def _cut_peaks(adjoints: np.ndarray, watched: int) -> None:
    """Limit each field (y, x) to PEAK times the value that a tenth of its cells exceed.

    A misfit that watches fewer cells than that has its adjoint in as few, and then they count.
    """
    sizes = np.abs(adjoints).reshape(len(adjoints), -1)
    rank = max(1, min(sizes.shape[1] // 10, watched))
    limits = PEAK * np.partition(sizes, -rank, axis=1)[:, -rank, None, None]
    np.clip(adjoints, -limits, limits, out=adjoints, where=limits > 0)
