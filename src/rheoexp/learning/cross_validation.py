"""The velocity error on whole forcing cases that training has not seen."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.learning.problem import Problem, Training
from rheoexp.learning.scores import velocity_errors
from rheoexp.physics.material import Material
from rheoexp.rheology.law import Rheology


def assign_folds(
    profiles: Sequence[Profile], material: Material, folds: int, leave_out: str = "cases"
) -> np.ndarray:
    """Each case's fold, which is the same in all trials of a sweep.

    `cases` are dealt in turn, in order of concentration and then of speed, so that a case that is
    left out has its neighbours in training. With `speeds`, a fold is a band from slow to fast, and
    so a law must reach flows unlike any that it has seen.
    """
    if len(profiles) < folds:
        raise InputError(f"{folds} folds need as many cases, and the data has {len(profiles)}")
    speeds = [p.speed(material) for p in profiles]
    if leave_out == "speeds":
        distinct, rank = np.unique([float(f"{x:.3g}") for x in speeds], return_inverse=True)
        if len(distinct) >= folds:
            return ((rank + 0.5) * folds / len(distinct)).astype(int)
        message = f"the data has too few speeds for {folds} bands of them, so cases are dealt"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    order = np.lexsort((speeds, [p.concentration for p in profiles]))
    return np.argsort(order) % folds


def cross_validate(
    training: Training, problem: Problem, folds: int, leave_out: str = "cases"
) -> Iterator[tuple[Rheology, list[Profile], np.ndarray]]:
    """Fold by fold: the law trained without it, its cases, and their relative errors."""
    profiles = problem.profiles
    fold_of = assign_folds(profiles, problem.material, folds, leave_out)
    for fold in range(folds):
        seen = [profiles[k] for k in np.flatnonzero(fold_of != fold).tolist()]
        unseen = [profiles[k] for k in np.flatnonzero(fold_of == fold).tolist()]
        law = training.fit(replace(problem, profiles=seen)).law
        yield law, unseen, velocity_errors(law, unseen, problem.material, problem.solver, profiles)
