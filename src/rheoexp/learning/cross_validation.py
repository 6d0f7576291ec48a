"""The velocity error on whole forcing cases that training has not seen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError
from rheoexp.learning.problem import Problem, Training
from rheoexp.learning.scores import velocity_errors
from rheoexp.physics.material import Material
from rheoexp.rheology.law import Rheology


def assign_folds(profiles: Sequence[Profile], material: Material, folds: int) -> np.ndarray:
    """Each case's fold. Cases are dealt in turn, in order of concentration and then of speed.

    So every fold spans the concentrations and speeds, and all trials of a sweep get the same.
    """
    if len(profiles) < folds:
        raise InputError(f"{folds} folds need as many cases, and the data has {len(profiles)}")
    order = np.lexsort(([p.speed(material) for p in profiles], [p.concentration for p in profiles]))
    return np.argsort(order) % folds


def cross_validate(
    training: Training, problem: Problem, folds: int
) -> Iterator[tuple[Rheology, list[Profile], np.ndarray]]:
    """Fold by fold: the law trained without it, its cases, and their relative errors."""
    profiles = problem.profiles
    fold_of = assign_folds(profiles, problem.material, folds)
    for fold in range(folds):
        seen = [profiles[k] for k in np.flatnonzero(fold_of != fold).tolist()]
        unseen = [profiles[k] for k in np.flatnonzero(fold_of == fold).tolist()]
        law = training.fit(replace(problem, profiles=seen)).law
        yield law, unseen, velocity_errors(law, unseen, problem.material, problem.solver)
