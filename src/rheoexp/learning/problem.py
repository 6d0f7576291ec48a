"""What a training method is given, and what it gives back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile
from rheoexp.display import Shown, counted
from rheoexp.errors import check_number
from rheoexp.learning.optimisers import LBFGS, Optimiser
from rheoexp.physics.material import Material
from rheoexp.rheology.form import Form
from rheoexp.rheology.paper_network import PaperNetwork

if TYPE_CHECKING:
    from rheoexp.rheology.law import Rheology


@dataclass(frozen=True)
class Penalty:
    """Weights of monotonicity (1) and ℓ1 (2), in the stress step (α) and the velocity step (β)."""

    alpha1: float = 1e10
    alpha2: float = 3e-2
    beta1: float = 1e10
    beta2: float = 1.5e-5

    def __post_init__(self) -> None:
        check_number(self, "alpha1", "alpha2", "beta1", "beta2", at_least=0)


@dataclass(frozen=True, eq=False)
class Problem:
    profiles: Sequence[Profile]
    material: Material = field(default_factory=Material)
    form: Form = field(default_factory=PaperNetwork)
    penalty: Penalty = field(default_factory=Penalty)
    optimiser: Optimiser = field(default_factory=LBFGS)
    solver: Solver = field(default_factory=Solver)
    seed: int = 0


class Iterate(NamedTuple):
    """Both misfits of one concentration's cases, without penalties, and NaN where undefined.

    `iteration` counts on through the steps.
    """

    step: str
    concentration: float
    iteration: int
    stress_misfit: float
    velocity_misfit: float


# Is told of each iterate, and of the fraction of the training that is done.
Report = Callable[[Iterate, float], None]


@dataclass(frozen=True, eq=False, repr=False)
class Trained(Shown):
    """`steps` holds, for each step before the last law, the law at each concentration.

    `rheoexp.train` adds the `problem`, and the `seconds` that the fit took.
    """

    law: Rheology
    steps: Mapping[str, Mapping[float, Rheology]]
    history: Sequence[Iterate]
    problem: Problem | None = None
    seconds: float = 0.0

    def summary(self) -> str:
        cases = f", from {counted(len(self.problem.profiles), 'profile')}" if self.problem else ""
        return self.law.summary() + cases


@dataclass(frozen=True)
class Training(ABC):
    """A training method."""

    name: ClassVar[str]

    @abstractmethod
    def fit(self, problem: Problem, report: Report | None = None) -> Trained: ...
