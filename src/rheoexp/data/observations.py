"""What the data of every kind of problem can do."""

from abc import ABC, abstractmethod
from typing import ClassVar, Self

import numpy as np

from rheoexp.digests import digest_of
from rheoexp.display import counted, span
from rheoexp.errors import InputError
from rheoexp.physics.material import Material


class Observations(ABC):
    """The cases that a law is learned from, as a frozen dataclass.

    `content` is the name of their kind of problem.
    """

    content: ClassVar[str]

    @property
    @abstractmethod
    def count(self) -> int:
        """How many cases there are. A case is what cross-validation leaves out whole."""

    @abstractmethod
    def select(self, chosen: np.ndarray) -> Self:
        """The cases for which `chosen` is true."""

    @property
    def digest(self) -> str:
        """A hash of the values, which the format of their file does not change."""
        return digest_of(self)

    def with_material(self, material: Material) -> Self:
        """The same under the user's constants, where each case holds constants of its own."""
        return self

    def case_speeds(self, material: Material) -> np.ndarray:
        """How fast each case is, in any one unit: `leave_out=speeds` makes bands of these."""
        return np.ones(self.count)

    def dealt(self, folds: int, material: Material) -> np.ndarray:
        """Each case's fold, such that a case that is left out has its neighbours in training."""
        if self.count < folds:
            raise InputError(f"{folds} folds need as many cases, and the data has {self.count}")
        return np.arange(self.count) % folds

    def summary(self) -> str:
        return counted(self.count, "case")

    def listing(self) -> list[tuple[str, ...]]:
        """The table that `inspect` prints: a header, and then a row for each case or curve."""
        return [("case",), *((str(number + 1),) for number in range(self.count))]

    def purpose(self) -> str:
        """What training makes of them, in a sentence."""
        return f"Training fits a law to its {self.summary()}."


def span_of(values: np.ndarray) -> str:
    """The range of some values, for a `listing`."""
    return span(values.min(), values.max(), digits=4) if len(values) else "none"
