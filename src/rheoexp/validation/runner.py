"""Runs a law and its rivals through a suite of tests."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from rheoexp.errors import RheoexpWarning, SolveError
from rheoexp.learning.method import LEARNED

if TYPE_CHECKING:
    from rheoexp.continuum.solver import Solver
    from rheoexp.data.contents import Data
    from rheoexp.physics.material import Material
    from rheoexp.result import Result
    from rheoexp.rheology.base import Law
    from rheoexp.validation.settings import ValidationSettings

Case = TypeVar("Case")


@dataclass(frozen=True)
class Examination:
    """A law to test. Its rivals are fitted to `data`, on which it should have been trained.

    `material` is that of data which does not state its own. The folder `cache` keeps the rivals'
    work.
    """

    law: Any
    data: Data
    settings: ValidationSettings
    solver: Solver
    material: Material | None = None
    cache: Path | None = None


class Solved(NamedTuple):
    """Each law's prediction of a case, and the bands of the law under test, if it has any there."""

    case: Any
    predictions: dict[str, Any]
    bands: Any


class Suite(ABC, Generic[Case]):
    """Tests, each of which is a list of cases, and how laws are solved in them.

    `labels` has the name by which a reader knows each law.
    """

    labels: Mapping[str, str]
    threads = 1

    def __init__(self, examination: Examination) -> None:
        self.examination = examination

    @abstractmethod
    def tests(self) -> Mapping[str, Sequence[Case]]: ...

    @abstractmethod
    def rivals(self) -> Mapping[str, Law]: ...

    @abstractmethod
    def predict(self, name: str, law: Any, test: str, case: Case) -> object | None:
        """None if this law cannot run such a flow."""

    def bands(self, test: str, case: Case) -> object | None:
        return None

    def cautions(self) -> Iterator[str]:
        """Ways in which the comparison is not the fair, held-out one that it seems."""
        law, digest = self.examination.law, self.examination.data.digest
        if law.origin.get("data_digest", digest) != digest:
            yield (
                "the law was trained on other data than the rivals are fitted to: "
                "give its data with data.path="
            )

    @abstractmethod
    def scores(
        self, laws: Mapping[str, Any], solved: Mapping[str, Sequence[Solved]], notes: Sequence[str]
    ) -> Any:
        """What `rheoexp.validate` returns."""

    @abstractmethod
    def result(self, scores: Any) -> Result:
        """What a run keeps of those."""


def run_suite(suite: Suite[Case], progress: Callable[[float], None]) -> Any:
    """The suite's `scores`. A solve that fails is no error: it leaves a note, and no score."""
    jobs = [(test, case) for test, cases in suite.tests().items() for case in cases]
    notes = list(suite.cautions())
    laws = {LEARNED: suite.examination.law, **suite.rivals()}

    def attempt(job: tuple[str, Case]) -> tuple[Solved, list[str]]:
        (test, case), predictions, failures, bands = job, {}, [], None
        for name, law in laws.items():
            try:
                if (prediction := suite.predict(name, law, test, case)) is not None:
                    predictions[name] = prediction
            except SolveError as error:
                failures.append(f"{suite.labels[name]} has no score in {test}: {error}")
        try:
            bands = suite.bands(test, case) if LEARNED in predictions else None
        except SolveError as error:
            failures.append(f"the law has no bands in {test}: {error}")
        return Solved(case, predictions, bands), failures

    solved: dict[str, list[Solved]] = {test: [] for test, _ in jobs}
    with ThreadPoolExecutor(suite.threads) as pool:
        # One thread is this one, since Firedrake must stay on it.
        attempts = (pool.map if suite.threads > 1 else map)(attempt, jobs)
        for done, (outcome, failures) in enumerate(attempts):
            solved[jobs[done][0]].append(outcome)
            notes += failures
            progress((done + 1) / len(jobs))
    for note in notes:
        warnings.warn(note, RheoexpWarning, stacklevel=2)
    return suite.scores(laws, solved, notes)
