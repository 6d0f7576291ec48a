"""Adam on a few histories at a time, through the solver, with its exact gradients."""

import math
import zipfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.errors import SolveError
from rheoexp.files import atomic
from rheoexp.learning.optimisers import AdamMoments
from rheoexp.problems.strip.misfit import Misfit, history_misfit
from rheoexp.problems.strip.square import Square
from rheoexp.rheology.compressible.form import CompressibleForm

TOLERANCE, MOST_ITERATIONS = 1e-4, 60  # of the solves; the data's scatter is a hundred times that
WARM_UP = 0.03  # of the updates
SETBACK = 2.0  # times the least error of an epoch so far
CLIP = 2.0  # no run's gradient counts for more than this times the usual length
USUAL_SHARE = 0.1  # of each batch, in that length
SQUARE_SHARE = 0.01  # of each batch in Adam's mean square: gradients shrink as the law improves
CHECKPOINT_VERSION = 1


class Plan(NamedTuple):
    """A run in the plane takes part in one epoch of every `plane_interval`."""

    epochs: int
    batch: int
    learning_rate: float
    weight_decay: float
    emphasis: Misfit
    plane_interval: int = 1


class Epoch(NamedTuple):
    """The weights after a pass over the histories, and the mean misfit along it."""

    weights: np.ndarray
    misfit: Misfit


def misfit_gradient(
    strip: Strip | Square,
    form: CompressibleForm,
    weights: np.ndarray,
    emphasis: Misfit,
    tolerance: float = TOLERANCE,
) -> tuple[Misfit, np.ndarray]:
    """One history's misfit, and the gradient of emphasis · misfit in the weights."""
    solved = strip.solve(form, weights, tolerance, MOST_ITERATIONS, taped=True)
    seen, adjoint = strip.observe(solved.records)
    misfit, seeds = history_misfit(strip.history, seen, emphasis)
    return misfit, solved.gradient(adjoint(seeds))


@dataclass
class _Descent:
    """All that one epoch hands to the next.

    `safe` are the weights at the start of the best epoch, and `usual` is a gradient's usual length.
    """

    weights: np.ndarray
    safe: np.ndarray
    moments: AdamMoments
    usual: float = math.nan
    epochs: list[Epoch] = field(default_factory=list)

    def update(self, gradients: np.ndarray, plan: Plan, updates: int) -> None:
        """One step, of `updates` in all, from a batch's gradients.

        A run that is about to jam or give way can have a huge gradient, which says little of the
        others, so each run's is clipped. The usual length rises only slowly, as a whole batch of
        such runs would stall Adam for good.
        """
        lengths = np.linalg.norm(gradients, axis=1) + 1e-300
        middle = float(np.median(lengths))
        if self.moments.count:
            self.usual += USUAL_SHARE * (min(middle, CLIP * self.usual) - self.usual)
        else:
            self.usual = middle
        gradient = np.minimum(1, CLIP * self.usual / lengths) @ gradients / len(gradients)
        step = self.moments.uphill(gradient)
        done = self.moments.count / (updates + 1)
        rate = plan.learning_rate * min(done / WARM_UP, (1 + math.cos(math.pi * done)) / 2)
        self.weights = self.weights - rate * (step + plan.weight_decay * self.weights)

    def end_epoch(self, start: np.ndarray, misfit: Misfit) -> None:
        """An epoch that loses most of what was learned is undone, to the start of the best one."""
        errors = [*(epoch.misfit.velocity for epoch in self.epochs), misfit.velocity]
        if errors[-1] == min(errors):
            self.safe = start
        elif errors[-1] > max(SETBACK * min(errors), errors[0] / 2):
            self.weights, self.moments.mean = self.safe, np.zeros_like(self.safe)
        self.epochs.append(Epoch(self.weights, misfit))

    def save(self, path: Path) -> None:
        """A folder that cannot be written costs the checkpoint, and not the training."""
        weights, misfits = zip(*self.epochs, strict=True)
        with suppress(OSError), atomic(path) as scratch, scratch.open("wb") as stream:
            vectors = [self.safe, self.moments.mean, self.moments.square]
            numbers = [CHECKPOINT_VERSION, self.moments.count, self.usual]
            np.savez(stream, weights=weights, misfits=misfits, vectors=vectors, numbers=numbers)

    def resume(self, path: Path) -> None:
        """From the file, unless it is absent, damaged or of another version."""
        try:
            with path.open("rb") as stream, np.load(stream, allow_pickle=False) as saved:
                weights, misfits, vectors = saved["weights"], saved["misfits"], saved["vectors"]
                version, count, usual = saved["numbers"].tolist()
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return
        if version == CHECKPOINT_VERSION:
            self.epochs = [*map(Epoch, weights, map(Misfit._make, misfits.tolist()))]
            self.safe, self.moments.mean, self.moments.square = vectors
            self.weights, self.moments.count, self.usual = weights[-1], int(count), usual


def descend(
    strips: Sequence[Strip | Square],
    form: CompressibleForm,
    weights: np.ndarray,
    plan: Plan,
    random: np.random.Generator,
    workers: int,
    checkpoint: Path | None = None,
) -> Iterator[Epoch]:
    """The step falls to zero along a cosine. A run whose solve fails is left out of that update.

    The result depends neither on `workers`, nor on whether it was carried on from `checkpoint`,
    which is written after each epoch. The epochs that it holds are yielded again.
    """
    intervals = np.array([plan.plane_interval if isinstance(s, Square) else 1 for s in strips])
    if intervals.min() > 1:  # no epoch may be empty
        intervals[:] = 1
    batches = math.ceil((1 / intervals).sum() / plan.batch)
    state = _Descent(weights, weights, AdamMoments(form.size, SQUARE_SHARE))
    if checkpoint is not None:
        state.resume(checkpoint)

    def attempt(index: int) -> tuple[Misfit, np.ndarray] | SolveError:
        try:
            return misfit_gradient(strips[index], form, state.weights, plan.emphasis)
        except SolveError as error:
            return error

    def run_epoch(order: np.ndarray, pool: ThreadPoolExecutor) -> None:
        misfits, results, start = [], [], state.weights
        for batch in np.array_split(order, batches):
            results = list(pool.map(attempt, batch))
            if found := [r for r in results if isinstance(r, tuple) and np.isfinite(r[1]).all()]:
                misfits += [misfit for misfit, _ in found]
                state.update(np.array([each for _, each in found]), plan, plan.epochs * batches)
        if not misfits:
            reason = next((r for r in results if isinstance(r, SolveError)), "it is not finite")
            raise SolveError(f"no history gives a gradient: {reason}")
        state.end_epoch(start, Misfit(*np.mean(misfits, axis=0).tolist()))

    with ThreadPoolExecutor(workers) as pool:
        for number in range(plan.epochs):
            order = random.permutation(len(strips))
            if number == len(state.epochs):
                run_epoch(order[(order + number) % intervals[order] == 0], pool)
                if checkpoint is not None:
                    state.save(checkpoint)
            yield state.epochs[number]
