"""Data in, a law out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.data.observations import Observations
from rheoexp.errors import InputError
from rheoexp.learning.method import SORTS, Choices, GivenLaw, Learned, Method, Monitor, Parts
from rheoexp.learning.objective import Penalty
from rheoexp.learning.optimisers import Optimiser
from rheoexp.learning.uncertainty import Progress, Uncertainty
from rheoexp.physics.material import Material
from rheoexp.problems.kind import Learner, learner_of
from rheoexp.result import Result
from rheoexp.rheology.base import law_of
from rheoexp.rheology.form import Weighted
from rheoexp.settings import Settings, changed_settings, warn_of_unused
from rheoexp.verbs.read import load


@dataclass(frozen=True)
class Posed:
    """Observations, with their kind of problem and every part of their training."""

    kind: Learner[Any]
    observations: Observations
    parts: Parts

    @classmethod
    def of(cls, data: Data, choices: Choices) -> "Posed":
        """A dataset knows its own constants, which then take precedence."""
        kind, observations = learner_of(data), data.under(choices.material)
        choices = replace(choices, material=data.material or choices.material)
        parts = kind.choose(observations, choices)
        if not isinstance(parts.network, parts.training.form):
            raise InputError(parts.network.needs)
        return cls(kind, observations, parts)

    @property
    def used(self) -> Settings:
        return self.parts.training.used(self.observations, self.parts)

    def train(self, monitor: Monitor) -> Learned:
        return self.parts.training.train(self.observations, self.parts, monitor)

    def result(self, learned: Learned) -> Result:
        return self.kind.training_result(learned, self.observations, self.parts)


def train(
    data: Any = None,
    *,
    training: Method[Any] | None = None,
    network: Weighted | None = None,
    optimizer: Optimiser | None = None,
    uncertainty: Uncertainty | None = None,
    penalty: Penalty | None = None,
    solver: Solver | None = None,
    material: Material | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    report: Callable[[Any, float], None] | None = None,
    rheology: Any = None,
    **options: Any,
) -> Learned:
    """Learn a law from data, or from whatever `read` takes, with its `options`.

    The result has the `law`, and a `plot()` of the fit. What is not given is chosen to suit the
    data. `progress` is told the fraction that is done, and `report` each iterate of a fit to
    profiles, or each epoch of one to histories. A fit to drift starts from the law `rheology`.
    """
    choices = Choices(training, network, optimizer, uncertainty, penalty, solver, material, seed)
    choices = replace(choices, rheology=starting_from(rheology))
    posed = Posed.of(load(data, **options), choices)
    warn_of_unused(given_settings(choices), posed.used)
    silent = Monitor()
    return posed.train(Monitor(progress or silent.progress, report or silent.report))


def starting_from(law: object) -> GivenLaw | None:
    return None if law is None else GivenLaw(law_of(law))


def given_settings(choices: Choices) -> Settings:
    """What a caller has asked for: a sort of part, or a value that is not its default."""
    given = choices.given
    sorts = {name: type(given[name]).__name__ for name in (*SORTS, "rheology") if name in given}
    return sorts | changed_settings(**given)
