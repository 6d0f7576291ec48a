"""One run in the plane, a step at a time."""

import math
from collections.abc import Callable, Generator, Mapping
from functools import cached_property, partial

import numpy as np

from rheoexp.compute.kernel_cache import NUMBA_CONFIG
from rheoexp.compute.threads import Worker, thread_group
from rheoexp.continuum.compressible.equations import (
    LEAST_SPEED,
    MOST_COURANT,
    law_inputs,
    most_travel,
    spreading_pace,
)
from rheoexp.continuum.compressible.plane_grid import Grid
from rheoexp.continuum.compressible.plane_matrix import Jacobian
from rheoexp.continuum.compressible.plane_newton import solve_by_newton
from rheoexp.continuum.compressible.plane_stencils import Part, record
from rheoexp.continuum.compressible.plane_steps import (
    BEGIN,
    MOVE,
    RELAX,
    Arrays,
    Kernels,
    follow,
    step,
)
from rheoexp.continuum.compressible.timing import Blend, even_steps
from rheoexp.data.basin import Basin
from rheoexp.errors import SolveError
from rheoexp.rheology.compressible.form import CompressibleForm

COURANT = 0.4 * MOST_COURANT  # of the free drift along one axis; ice may be a quarter faster
MOST_NEWTON_STEPS = 200
# In relaxations, over the cells along a side, since sparse factors take n³ and a relaxation n²:
NEWTON_COST = 80  # what Newton's method takes for a step
TRIAL = 4  # after how many the pace of the relaxation is judged
RETRY = 8  # where Newton's method has taken over, relaxation gets a full try in every such step
# The share of a stiffness that a tuning retains. A short memory is faster, but where ice flickers
# between rigid and yielding it keeps the relaxation from settling.
RETENTION, LONG_RETENTION = 0.8, 0.97
_CARRIED_OVER = (Part.MOVED, Part.VELOCITY, Part.OLD, Part.STRESS, Part.RELAXATION)


def step_times(form: CompressibleForm, basin: Basin, time_step: float) -> np.ndarray:
    """Steps of at most `time_step`, and shorter where fast ice or the law's length needs it."""
    inputs, smallest = law_inputs(form, basin.material), basin.material.floe_size
    if basin.floe_size is not None and "floe_size" in inputs:
        sizes = basin.floe_size[basin.sea & (np.asarray(basin.concentration) > 0)]
        if sizes.size:
            smallest, inputs["floe_size"] = sizes.min(), sizes.max()
    least = max(1 / time_step, spreading_pace(form, inputs, basin.spacing))
    travel = min(most_travel(smallest), COURANT * min(basin.spacing))
    if basin.forcing_time is None:
        return even_steps(basin.sample_times[[0, -1]], max(least, basin.speed / travel))
    speeds = np.maximum(basin.speeds[:-1], basin.speeds[1:])
    return even_steps(basin.sample_times, np.maximum(least, speeds / travel))


class PlaneRun:
    """`done` of the steps between `times` are taken. Each is solved to `tolerance` if it can be.

    For each step there are its `iterations`, of which some may be `newton_steps`, and the estimate
    in `errors` of the RMS error left in the velocity, over the fastest free drift.
    """

    def __init__(
        self,
        form: CompressibleForm,
        weights: np.ndarray,
        basin: Basin,
        time_step: float,
        tolerance: float,
        max_iterations: int,
        at_rest: bool = False,
    ) -> None:
        self.basin, self.tolerance, self.max_iterations = basin, tolerance, max_iterations
        self.grid, self.done = Grid(form, weights, basin, at_rest), 0
        self.times, self.speed = step_times(form, basin, time_step), max(LEAST_SPEED, basin.speed)
        self.blend = Blend.of(self.times, basin.time)
        self.iterations, self.newton_steps = np.zeros((2, len(self.times) - 1), int)
        self.errors = np.zeros(len(self.times) - 1)
        self._codes, self._arrays = Kernels.of(self.grid), Arrays.of(self.grid)

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.grid)

    def record(self) -> np.ndarray:
        """The rows of RECORD on the basin's cells, as the flow is now."""
        self.grid.run(record)
        return np.array(self.grid[Part.RECORD][self.grid.inside])

    def march(
        self, threads: int = 1, observe: Callable[[np.ndarray], np.ndarray] = np.asarray
    ) -> Generator[list[np.ndarray], None, None]:
        """Take the remaining steps. At the start and after each, yield the frames that are due.

        A frame is `observe` of the record at a saved time, linear between the steps about it.
        """
        steps, _, after, shares = self.blend
        ends, wanted = steps[after], set(steps.tolist())
        size = min(threads, NUMBA_CONFIG.NUMBA_NUM_THREADS, self.grid.ny)
        last = observe(self.record())
        if not self.done:
            yield [last] * int((ends == 0).sum())
        with thread_group(size, partial(follow, self._codes, self._arrays)) as worker:
            while self.done < len(self.errors):
                self._step(worker)
                if self.done not in wanted:
                    yield []
                    continue
                now = observe(self.record())
                due = slice(*np.searchsorted(ends, [self.done, self.done + 1]))
                yield [last + share * (now - last) if share else now for share in shares[due]]
                last = now

    def _step(self, worker: Worker) -> None:
        grid, n, time = self.grid, self.done, float(self.times[self.done + 1])
        allowed = self.tolerance * self.speed

        def order(task: int, most: int = 0) -> tuple[int, float]:
            self._arrays.order[:] = task, allowed, most
            return step(self._codes, self._arrays, worker)

        grid.set_step(time - self.times[n])
        grid.force(time)
        count, error = self._relax(order, allowed)
        most = min(MOST_NEWTON_STEPS, self.max_iterations - count)
        if not error <= allowed and most > 0:
            if not math.isfinite(error):
                grid[Part.VELOCITY][:] = grid[Part.OLD]
                grid[Part.STRESS][:] = grid[Part.RELAXATION][:] = 0
            if self.jacobian.fits_in_memory:
                solved = solve_by_newton(self.jacobian, lambda: order(RELAX)[1], allowed, most)
                self.newton_steps[n], error = solved
            else:
                more, error = order(RELAX, self.max_iterations - count)
                count += more
        if not math.isfinite(error):
            raise SolveError(f"the solve in the plane blew up at {time:g} s: shorten its steps")
        order(MOVE)
        grid.refill(time)
        self.iterations[n], self.errors[n] = count + self.newton_steps[n], error / self.speed
        self.done += 1

    def _relax(
        self, order: Callable[[int, int], tuple[int, float]], allowed: float
    ) -> tuple[int, float]:
        """Relax for as long as that promises to be done sooner than Newton's method would be."""
        most = max(self.max_iterations - MOST_NEWTON_STEPS, self.max_iterations // 2)
        trial = min(most, TRIAL * math.ceil(math.sqrt(self.grid.nx * self.grid.ny)))
        hard = self.done and self.iterations[self.done - 1] > trial
        self.grid.set_constant("retention", LONG_RETENTION if hard else RETENTION)
        count, error = order(BEGIN, trial)
        self.grid.set_constant("retention", LONG_RETENTION)
        promising = not (self.done % RETRY and self.newton_steps[self.done - 1])
        while promising and error > allowed and count < most:
            more, after = order(RELAX, min(trial, most - count))
            shrinking = min(after / error, 1.0)
            count, error = count + more, after
            promising = error * shrinking ** (NEWTON_COST / TRIAL) < allowed
        return count, error

    def state(self) -> dict[str, np.ndarray]:
        """All that the remaining steps depend on."""
        logs = {name: getattr(self, name) for name in ("iterations", "newton_steps", "errors")}
        arrays = {part.name: self.grid[part] for part in _CARRIED_OVER}
        return {"done": np.array(self.done), **logs, **arrays}

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        for name, own in self.state().items():
            own[...] = state[name]
        self.done = int(state["done"])
