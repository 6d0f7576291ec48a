"""What a method of training on profiles is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, case_speeds
from rheoexp.display import counted
from rheoexp.learning.method import Learned, Parts
from rheoexp.learning.objective import Penalty
from rheoexp.learning.optimisers import LBFGS, Optimiser
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.misfits import VelocityMisfit
from rheoexp.rheology.form import Form
from rheoexp.rheology.paper_network import PaperNetwork

if TYPE_CHECKING:
    from rheoexp.rheology.law import Rheology


@dataclass(frozen=True, eq=False)
class Problem:
    profiles: Sequence[Profile]
    material: Material = field(default_factory=Material)
    form: Form = field(default_factory=PaperNetwork)
    penalty: Penalty = field(default_factory=Penalty)
    optimiser: Optimiser = field(default_factory=LBFGS)
    solver: Solver = field(default_factory=Solver)
    seed: int = 0

    @classmethod
    def of(cls, profiles: Sequence[Profile], parts: Parts) -> Problem:
        chosen = (parts.material, parts.network, parts.penalty, parts.optimizer, parts.solver)
        return cls(profiles, *chosen, parts.seed)

    def relative_misfit(self, form: Form) -> VelocityMisfit:
        speeds = case_speeds(self.profiles, self.material)
        return VelocityMisfit(form, self.profiles, self.material, self.solver, speeds)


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
class Trained(Learned):
    """`steps` holds, for each step before the last law, the law at each concentration.

    `rheoexp.train` adds the `problem`, and the `seconds` that the fit took.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.profiles.figures.training:trained_figure"

    law: Rheology
    steps: Mapping[str, Mapping[float, Rheology]]
    history: Sequence[Iterate]
    problem: Problem | None = None
    seconds: float = 0.0

    def summary(self) -> str:
        cases = f", from {counted(len(self.problem.profiles), 'profile')}" if self.problem else ""
        return self.law.summary() + cases
