"""What all methods of training on profiles share: their scores and their error bars."""

import dataclasses
import time
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rheoexp.data.profiles import Profiles
from rheoexp.learning.method import Method, Monitor, Parts
from rheoexp.physics.material import DRAG
from rheoexp.problems.profiles.problem import Iterate, Problem, Report, Trained
from rheoexp.problems.profiles.scores import step_scores, velocity_errors
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.paper_network import PaperNetwork
from rheoexp.rheology.provenance import require_sea_ice
from rheoexp.settings import keys_of


@dataclass(frozen=True)
class Training(Method[Profiles]):
    """A method that learns a shear law from steady profiles. A subclass writes `fit`."""

    @abstractmethod
    def fit(self, problem: Problem, report: Report | None = None) -> Trained: ...

    def default_parts(self) -> Parts:
        """With the network and the optimiser that suit it."""
        return Parts(self, PaperNetwork())

    def penalties(self, parts: Parts) -> Sequence[str]:
        """The fields of `Penalty` that it reads."""
        return ("alpha2", "beta2") if parts.network.monotone else tuple(vars(parts.penalty))

    def reads(self, parts: Parts) -> Sequence[str]:
        """No steady flow depends on the thickness, but the law records it for its hosts."""
        whole = ["network", "optimizer", "uncertainty", "solver", "seed"]
        material = keys_of("material", "thickness", *DRAG)
        return [*whole, *material, *keys_of("penalty", *self.penalties(parts))]

    def train(self, observations: Profiles, parts: Parts, monitor: Monitor) -> Trained:
        problem, share = Problem.of(observations.profiles, parts), 1 - parts.uncertainty.cost

        def report(iterate: Iterate, fraction: float) -> None:
            monitor.progress(share * fraction)
            monitor.report(iterate, fraction)

        started = time.perf_counter()
        trained = self.fit(problem, report)
        seconds = time.perf_counter() - started
        law = trained.law.with_origin(
            method=self.name,
            data_digest=observations.digest,
            material=dataclasses.asdict(problem.material),
            steps=step_scores(trained, problem),
        )
        if observations.floes is not None:
            law = law.with_origin(floes=observations.floes.to_plain())
        law = parts.uncertainty.attach(
            law, problem, lambda fraction: monitor.progress(share + (1 - share) * fraction)
        )
        return replace(trained, law=law, problem=problem, seconds=seconds)

    def errors(
        self, law: Rheology, observations: Profiles, cases: np.ndarray, parts: Parts
    ) -> np.ndarray:
        require_sea_ice(law)
        chosen = observations.select(cases).profiles
        return velocity_errors(law, chosen, parts.material, parts.solver, observations.profiles)

    def losses(self, step: Iterate) -> Mapping[str, float]:
        names = ("stress_misfit", "velocity_misfit")
        return {f"{name}/A{step.concentration:g}": getattr(step, name) for name in names}
