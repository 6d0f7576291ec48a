"""The error on whole cases that training has not seen."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from rheoexp.data.observations import Observations
from rheoexp.errors import RheoexpWarning, SettingError, check_choice, check_number
from rheoexp.learning.method import LEARNED, Monitor, Parts
from rheoexp.learning.uncertainty import Uncertainty
from rheoexp.physics.material import Material


@dataclass(frozen=True)
class CrossValidationSettings:
    """`give_up_above` holds the greatest mean error, after each fold, at which to go on."""

    folds: int = 3
    give_up_above: tuple[float, ...] = ()
    leave_out: str = "cases"

    def __post_init__(self) -> None:
        check_number(self, "folds", at_least=2, whole=True)
        check_choice(self, "leave_out", ("cases", "speeds"))
        if not isinstance(self.give_up_above, tuple):
            raise SettingError("give_up_above must be a list, such as [0.03,0.02]")

    def fold_of(self, observations: Observations, material: Material) -> np.ndarray:
        """Each case's fold, which is the same in all trials of a search.

        `cases` are dealt in turn. With `speeds`, a fold is a band from slow to fast, and so a law
        must reach flows unlike any that it has seen.
        """
        dealt = observations.dealt(self.folds, material)
        if self.leave_out == "cases":
            return dealt
        speeds = [float(f"{speed:.3g}") for speed in observations.case_speeds(material)]
        distinct, rank = np.unique(speeds, return_inverse=True)
        if len(distinct) >= self.folds:
            return ((rank + 0.5) * self.folds / len(distinct)).astype(int)
        message = f"the data has too few speeds for {self.folds} bands of them, so cases are dealt"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
        return dealt


class Fold(NamedTuple):
    """The law that was trained without some `cases`, and each law's `errors` in those."""

    law: Any
    cases: np.ndarray
    errors: dict[str, np.ndarray]


def leave_out(observations: Observations, parts: Parts, fold_of: np.ndarray) -> Iterator[Fold]:
    """Fold by fold. All that training chooses, it chooses anew in each."""
    method, bare = parts.training, replace(parts, uncertainty=Uncertainty())
    for number in range(fold_of.max() + 1):
        cases = fold_of == number
        learned = method.train(observations.select(~cases), bare, Monitor())
        yield Fold(learned.law, cases, method.left_out_errors(learned, observations, cases, bare))


def mean_error(folds: Sequence[Fold], law: str = LEARNED) -> float:
    """Over all cases of these folds. It is NaN if the law could not be fitted in one."""
    return float(np.concatenate([fold.errors.get(law, [np.nan]) for fold in folds]).mean())


def errors_by_case(folds: Sequence[Fold]) -> dict[str, np.ndarray]:
    """Each law's error in each case, in the data's order; NaN in a case that was not left out."""
    errors: dict[str, np.ndarray] = {}
    for fold in folds:
        for law, values in fold.errors.items():
            errors.setdefault(law, np.full(len(fold.cases), np.nan))[fold.cases] = values
    return errors
