"""A method of training, the parts that it works with, and what it gives back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.observations import Observations
from rheoexp.display import Shown
from rheoexp.errors import InputError
from rheoexp.learning.objective import Penalty
from rheoexp.learning.optimisers import LBFGS, Optimiser
from rheoexp.learning.uncertainty import Uncertainty
from rheoexp.physics.material import Material
from rheoexp.rheology.base import Law
from rheoexp.rheology.form import Form, Weighted
from rheoexp.settings import Settings, among, settings_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEARNED = "learned"  # the name of the law under study, among its rivals
SMOOTHINGS = "tag(log, interval(1e-2, 1e2))"  # searched for a factor on a prior's weight


def of_law(metric: str, law: str) -> str:
    """The name of a metric of this law. That of the law under study has no ending."""
    return metric if law == LEARNED else f"{metric}/{law}"


@dataclass(frozen=True, eq=False, repr=False)
class Learned(Shown):
    """A trained law. A method's own subclass adds what it found on the way."""

    law: Law

    def summary(self) -> str:
        return self.law.summary()

    def draw(self) -> Figure:
        return super().draw() if hasattr(self, "drawn_by") else self.law.draw()


class Monitor(NamedTuple):
    """`progress` is told the fraction that is done, and `report` each step with that fraction.

    A long training keeps its state in the folder `checkpoints`, and carries on from it.
    """

    progress: Callable[[float], None] = lambda fraction: None
    report: Callable[[Any, float], None] = lambda step, fraction: None
    checkpoints: Path | None = None


Cases = TypeVar("Cases", bound=Observations)


@dataclass(frozen=True)
class Method(ABC, Generic[Cases]):
    """A way to learn a law from one kind of observations. Its fields are the config's `training`.

    `form` is the sort of network that it takes, and `error` names the metric of what `errors`
    gives. `needs` is said to a user who chooses it for other data.
    """

    name: ClassVar[str]
    form: ClassVar[type] = Form
    error: ClassVar[str] = "velocity_error"
    needs: ClassVar[str] = "this method is for another kind of data: leave out training="

    @abstractmethod
    def reads(self, parts: Parts) -> Sequence[str]:
        """The keys or groups of the other parts on which its result depends."""

    @abstractmethod
    def train(self, observations: Cases, parts: Parts, monitor: Monitor) -> Learned: ...

    @abstractmethod
    def errors(self, law: Any, observations: Cases, cases: np.ndarray, parts: Parts) -> np.ndarray:
        """The error of one of its laws in each of the observations for which `cases` is true."""

    def left_out_errors(
        self, learned: Any, observations: Cases, cases: np.ndarray, parts: Parts
    ) -> dict[str, np.ndarray]:
        """`errors` of what `train` gave, by law: a method may fit rivals beside its own."""
        return {LEARNED: self.errors(learned.law, observations, cases, parts)}

    def used(self, observations: Cases, parts: Parts) -> Settings:
        """The settings that it reads, with the values that it takes."""
        return among(settings_of(**vars(parts)), ["training", *self.reads(parts)])

    def search_space(self, parts: Parts) -> Mapping[str, str]:
        """Its weights that are worth tuning, as overrides of a search."""
        return {}

    def losses(self, step: Any) -> Mapping[str, float]:
        """What a run plots of a step that `train` reports. By default that is such a mapping."""
        return dict(step)


class LawSource(Protocol):
    """Where a law is to be found. `default` names the one to take if the user has named none."""

    def load(self, default: str) -> Law: ...


class GivenLaw(NamedTuple):
    law: Law

    def load(self, default: str) -> Law:
        return self.law


@dataclass(frozen=True)
class Parts:
    """All that a training is given beside its data: the config's groups of the same names."""

    training: Method[Any]
    network: Any  # a `Weighted` of the sort that the method takes
    optimizer: Optimiser = field(default_factory=LBFGS)
    uncertainty: Uncertainty = field(default_factory=Uncertainty)
    penalty: Penalty = field(default_factory=Penalty)
    solver: Solver = field(default_factory=Solver)
    material: Material = field(default_factory=Material)
    seed: int = 0
    workers: int | None = None  # threads, for a method that has a use for them; None is all cores
    rheology: LawSource | None = None  # the law to start from, for a method that needs one


# The parts that come in several sorts, of which the kind of problem chooses one by default.
SORTS = ("training", "network", "optimizer", "uncertainty")
# The class of each part, and the one that a message names.
_CLASSES: dict[str, tuple[type, str]] = {
    "training": (Method, "Training"),
    "network": (Weighted, "Form"),
    "optimizer": (Optimiser, "Optimiser"),
    "uncertainty": (Uncertainty, "Uncertainty"),
    "penalty": (Penalty, "Penalty"),
    "solver": (Solver, "Solver"),
    "material": (Material, "Material"),
}


@dataclass(frozen=True)
class Choices:
    """Those of the `Parts` that the user chose. The kind of problem chooses what is None."""

    training: Method[Any] | None = None
    network: Weighted | None = None
    optimizer: Optimiser | None = None
    uncertainty: Uncertainty | None = None
    penalty: Penalty | None = None
    solver: Solver | None = None
    material: Material | None = None
    seed: int = 0
    workers: int | None = None
    rheology: LawSource | None = None

    def __post_init__(self) -> None:
        for name, (kind, public) in _CLASSES.items():
            if not isinstance(value := getattr(self, name), kind | None):
                raise InputError(f"{name}={value!r} is not allowed: give a rheoexp.{public}")

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def over(self, defaults: Parts, **fixed: Any) -> Parts:
        """The defaults, but for what was chosen. What is `fixed` holds whatever was chosen."""
        return replace(defaults, **self.given | fixed)
