"""A way of training, scored on cases that it leaves out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rheoexp.learning.cross_validation import (
    CrossValidationSettings,
    Fold,
    errors_by_case,
    leave_out,
    mean_error,
)
from rheoexp.learning.method import Choices, of_law
from rheoexp.result import Result
from rheoexp.settings import Settings, among, settings_of, warn_of_unused
from rheoexp.verbs.read import load
from rheoexp.verbs.train import Posed, given_settings, starting_from


@dataclass(frozen=True, eq=False, repr=False)
class LeftOut:
    """The folds that were run. They are not `complete` if the errors were too large to go on."""

    posed: Posed
    folds: Sequence[Fold]
    complete: bool

    def __repr__(self) -> str:
        name = self.posed.parts.training.error
        return f"<LeftOut: {name} {self.error:.3g} in {len(self.folds)} folds>"

    @property
    def error(self) -> float:
        """The learned law's, as a mean over the cases."""
        return mean_error(self.folds)

    @property
    def errors(self) -> dict[str, np.ndarray]:
        """In each case: those of "learned", and of any rival that the method fits."""
        return errors_by_case(self.folds)

    def result(self) -> Result:
        """One that gave up has no final error."""
        own = self.posed.kind.left_out_result(self.folds, self.posed.observations)
        name = f"cv/{self.posed.parts.training.error}"
        means = {of_law(name, law): mean_error(self.folds, law) for law in self.errors}
        metrics = {**(means if self.complete else {}), **own.metrics}
        return replace(own, metrics=metrics, headline=[*means, *own.headline])


@dataclass(frozen=True)
class Folding:
    """A posed training, with its cases dealt into folds."""

    posed: Posed
    settings: CrossValidationSettings
    fold_of: np.ndarray

    @classmethod
    def of(cls, posed: Posed, settings: CrossValidationSettings) -> "Folding":
        return cls(posed, settings, settings.fold_of(posed.observations, posed.parts.material))

    @property
    def count(self) -> int:
        return int(self.fold_of.max()) + 1

    @property
    def used(self) -> Settings:
        """No fold's law gets error bars."""
        training = among(self.posed.used, list(self.posed.used), but=["uncertainty"])
        own = settings_of(cross_validation=self.settings) | {"cross_validation.folds": self.count}
        return training | own

    def run(self, after_fold: Callable[[Sequence[Fold]], None]) -> LeftOut:
        folds, limits = [], self.settings.give_up_above[: self.count - 1]
        for number, fold in enumerate(
            leave_out(self.posed.observations, self.posed.parts, self.fold_of)
        ):
            folds.append(fold)
            after_fold(folds)
            if number < len(limits) and mean_error(folds) > limits[number]:
                break
        return LeftOut(self.posed, folds, len(folds) == self.count)


def cross_validate(
    data: Any = None, *, folds: int = 3, leave_out: str = "cases", **options: Any
) -> LeftOut:
    """Train without each fold of the cases in turn, and score the law on that fold.

    `leave_out="speeds"` makes each fold a band of speeds. The `options` are those of `train`.
    """
    parts = {name: options.pop(name) for name in vars(Choices()) if name in options}
    parts["rheology"] = starting_from(parts.get("rheology"))
    choices, settings = Choices(**parts), CrossValidationSettings(folds, leave_out=leave_out)
    folding = Folding.of(Posed.of(load(data, **options), choices), settings)
    warn_of_unused(given_settings(choices), folding.used)
    return folding.run(lambda done: None)
