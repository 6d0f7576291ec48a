"""What a kind of problem offers, and how the verbs find the kind that suits.

A kind is a class that derives from those of `Reader`, `Learner`, `Predictor` and `Validator` that
it can serve as, and is marked with `register`. Every kind is imported to find one, so a `kind.py`
imports solvers and figures only where it uses them.
"""

from __future__ import annotations

import importlib
import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

import numpy as np

from rheoexp.errors import InputError
from rheoexp.learning.method import Cases, Choices, Parts
from rheoexp.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rheoexp.continuum.prediction import PredictSettings
    from rheoexp.continuum.solver import Solver
    from rheoexp.data.contents import Data
    from rheoexp.learning.cross_validation import Fold
    from rheoexp.physics.channel import Channel
    from rheoexp.physics.material import Material
    from rheoexp.reading.source import DataSettings
    from rheoexp.rheology.base import Law
    from rheoexp.validation.runner import Examination, Suite
    from rheoexp.validation.settings import ValidationSettings


class Reader(ABC):
    """A kind that reads its own files. `reading_reads` are the keys or groups that it takes."""

    reading_reads: ClassVar[Sequence[str]] = ("data",)

    @abstractmethod
    def claims(self, source: DataSettings) -> bool: ...

    @abstractmethod
    def read(self, source: DataSettings) -> Data: ...


class Learner(ABC, Generic[Cases]):
    """A kind whose laws are learned from the observations of this `content`."""

    content: ClassVar[str]

    @abstractmethod
    def choose(self, observations: Cases, choices: Choices) -> Parts:
        """The default method and its parts, as far as the user has chosen none."""

    def training_result(self, learned: Any, observations: Cases, parts: Parts) -> Result:
        """What a run keeps of what its method's `train` gave."""
        method, everything = parts.training, np.ones(observations.count, bool)
        errors = method.errors(learned.law, observations, everything, parts)
        metrics = {method.error: errors.mean(), f"{method.error}/max": errors.max()}
        return Result(metrics, [method.error], figures={"rheology": learned.law.plot})

    def left_out_result(self, folds: Sequence[Fold], observations: Cases) -> Result:
        """What a cross-validation keeps beside each law's mean error."""
        return Result()

    def data_figure(self, data: Data) -> Figure | None:
        return None


@dataclass(frozen=True)
class Request:
    """A flow that a user asks for. Its `geometry` is "parallel", "plane" or "channel".

    A flow that may not fit in memory goes into a run's `folder` as it is solved, if there is one,
    with what it needs to carry on after a kill in `cache`. Its files call the law `law_name`.
    """

    geometry: str
    forcing: DataSettings
    settings: PredictSettings
    channel: Channel | None
    solver: Solver
    material: Material
    folder: Path | None = None
    cache: Path | None = None
    law_name: str = ""


class Predictor(ABC):
    """A kind that solves for flows."""

    @abstractmethod
    def solves(self, law: Law, request: Request) -> bool: ...

    @abstractmethod
    def prediction_reads(self, law: Any, request: Request) -> Sequence[str]:
        """The keys or groups of the config on which such a flow depends."""

    @abstractmethod
    def predict(self, law: Any, request: Request, progress: Callable[[float], None]) -> Any:
        """The flow, as something that is `Shown`."""

    @abstractmethod
    def prediction_result(self, flow: Any, request: Request) -> Result:
        """What a run keeps of it."""


class Validator(ABC):
    """A kind that has floe runs to test laws on. `shipped_data` is what its rivals learn from."""

    shipped_data: ClassVar[str | None] = None

    def shipped_data_for(self, law: Law) -> str | None:
        """For a kind that ships several datasets."""
        return self.shipped_data

    @abstractmethod
    def validates(self, law: Law) -> bool: ...

    @abstractmethod
    def validation_reads(self) -> Sequence[str]:
        """The keys or groups of the config on which its scores depend, beside `data`."""

    def check_references(self, settings: ValidationSettings) -> None:
        """Refuse a folder of floe runs that will not do, before any training."""
        if settings.references and not Path(settings.references).expanduser().is_dir():
            folder = settings.references
            raise InputError(f"validation.references={folder} is not a folder: give that of a run")

    @abstractmethod
    def suite(self, examination: Examination) -> Suite[Any]: ...


Kind = TypeVar("Kind")
_KINDS: list[object] = []


def register(kind: type[Kind]) -> type[Kind]:
    """A kind from outside rheoexp is asked before ours."""
    _KINDS.insert(len(_KINDS) if kind.__module__.startswith(f"{__package__}.") else 0, kind())
    return kind


def kinds() -> list[object]:
    for folder in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if folder.ispkg:
            importlib.import_module(f"{__package__}.{folder.name}.kind")
    return _KINDS


def reader_of(source: DataSettings) -> Reader | None:
    """None for a dataset of ours, and for a table that tells its kind by its columns."""
    return next((k for k in kinds() if isinstance(k, Reader) and k.claims(source)), None)


def learner_of(data: Data) -> Learner[Any]:
    for kind in kinds():
        if isinstance(kind, Learner) and kind.content == data.content:
            return kind
    raise InputError(f"no kind of problem learns from {data.content!r}: register one that does")


def predictor_of(law: Law, request: Request) -> Predictor:
    for kind in kinds():
        if isinstance(kind, Predictor) and kind.solves(law, request):
            return kind
    raise InputError(f"no kind of problem solves flows of a {type(law).__name__}: give another law")


def validator_of(law: Law) -> Validator | None:
    return next((k for k in kinds() if isinstance(k, Validator) and k.validates(law)), None)


def data_figure(data: Data) -> Figure:
    if (figure := learner_of(data).data_figure(data)) is None:
        raise InputError("this data has no figure")
    return figure
