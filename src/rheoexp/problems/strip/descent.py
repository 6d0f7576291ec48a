"""Adam on a few histories at a time, through the solver, with its exact gradients."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.errors import SolveError
from rheoexp.learning.optimisers import AdamMoments
from rheoexp.problems.strip.misfit import Misfit, history_misfit
from rheoexp.rheology.compressible.form import CompressibleForm

TOLERANCE, MOST_ITERATIONS = 1e-4, 60  # of the solves; the data's scatter is a hundred times that
WARM_UP = 0.03  # of the updates
SETBACK = 2.0  # times the least error of an epoch so far
CLIP = 2.0  # no run's gradient counts for more than this times the usual length
USUAL_SHARE = 0.1  # of each batch, in that length
SQUARE_SHARE = (
    0.01  # of each batch in Adam's mean square: gradients shrink fast as the law improves
)


class Plan(NamedTuple):
    epochs: int
    batch: int
    learning_rate: float
    weight_decay: float
    emphasis: Misfit


class Epoch(NamedTuple):
    """The weights after a pass over the histories, and the mean misfit along it."""

    weights: np.ndarray
    misfit: Misfit


def misfit_gradient(
    strip: Strip,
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


def descend(
    strips: Sequence[Strip],
    form: CompressibleForm,
    weights: np.ndarray,
    plan: Plan,
    random: np.random.Generator,
    workers: int,
) -> Iterator[Epoch]:
    """The step falls to zero along a cosine. The result does not depend on `workers`.

    A run whose solve fails is left out of that update. One that is about to jam or give way can
    have a huge gradient, which says little of the others, so each run's is clipped. The usual
    length rises only slowly, as a whole batch of such runs would stall Adam for good. An epoch
    that loses most of what was learned is undone, back to the start of the best one.
    """
    batches = math.ceil(len(strips) / plan.batch)
    moments, usual = AdamMoments(form.size, SQUARE_SHARE), math.nan
    errors: list[float] = []
    safe = weights

    def attempt(index: int) -> tuple[Misfit, np.ndarray] | SolveError:
        try:
            return misfit_gradient(strips[index], form, weights, plan.emphasis)
        except SolveError as error:
            return error

    with ThreadPoolExecutor(workers) as pool:
        for _ in range(plan.epochs):
            misfits, results, start = [], [], weights
            for batch in np.array_split(random.permutation(len(strips)), batches):
                results = list(pool.map(attempt, batch))
                found = [r for r in results if isinstance(r, tuple) and np.isfinite(r[1]).all()]
                if not found:
                    continue
                misfits += [misfit for misfit, _ in found]
                gradients = np.array([gradient for _, gradient in found])
                lengths = np.linalg.norm(gradients, axis=1) + 1e-300
                middle = float(np.median(lengths))
                if moments.count:
                    usual += USUAL_SHARE * (min(middle, CLIP * usual) - usual)
                else:
                    usual = middle
                gradient = np.minimum(1, CLIP * usual / lengths) @ gradients / len(found)
                step = moments.uphill(gradient)
                done = moments.count / (plan.epochs * batches + 1)
                rate = plan.learning_rate * min(done / WARM_UP, (1 + math.cos(math.pi * done)) / 2)
                weights = weights - rate * (step + plan.weight_decay * weights)
            if not misfits:
                reason = next((r for r in results if isinstance(r, SolveError)), "it is not finite")
                raise SolveError(f"no history gives a gradient: {reason}")
            along = Misfit(*np.mean(misfits, axis=0).tolist())
            errors.append(along.velocity)
            if errors[-1] == min(errors):
                safe = start
            elif errors[-1] > max(SETBACK * min(errors), errors[0] / 2):
                weights, moments.mean = safe, np.zeros(form.size)
            yield Epoch(weights, along)
