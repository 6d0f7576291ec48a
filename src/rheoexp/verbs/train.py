"""Data in, a law out."""

import dataclasses
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.data.history import History
from rheoexp.data.profiles import has_stress
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.learning.methods.history import NEEDS_HISTORIES, HistoryTraining, TrainedOnHistories
from rheoexp.learning.methods.joint import JointTraining, VelocityOnlyTraining
from rheoexp.learning.methods.paper import PaperTraining
from rheoexp.learning.optimisers import LBFGS, LevenbergMarquardt, Optimiser
from rheoexp.learning.problem import Iterate, Penalty, Problem, Report, Trained, Training
from rheoexp.learning.scores import step_scores
from rheoexp.learning.stress_fit import FittedCurves, fit_curves, sections_for
from rheoexp.learning.uncertainty import Ensemble, Laplace, Progress, Uncertainty
from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.form import CompressibleForm
from rheoexp.rheology.compressible.network import PotentialNetwork
from rheoexp.rheology.form import Form
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.paper_network import PaperNetwork
from rheoexp.verbs.read import load


@dataclass(frozen=True)
class Choices:
    """The config's groups of the same names. What is None is chosen to suit the data."""

    training: Training | None = None
    network: Any = None  # a `Form`, or for histories a `CompressibleForm`
    optimizer: Optimiser | None = None
    uncertainty: Uncertainty | None = None
    penalty: Penalty | None = None
    solver: Solver | None = None
    material: Material | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        kinds = (Training, Form, Optimiser, Uncertainty, Penalty, Solver, Material)
        for (name, value), kind in zip(vars(self).items(), kinds, strict=False):
            if not isinstance(value, kind | None) and not (kind is Form and self.compressible):
                raise InputError(f"{name}={value!r} is not allowed: give a rheoexp.{kind.__name__}")

    @property
    def compressible(self) -> bool:
        return isinstance(self.network, CompressibleForm)


def train(
    data: Any = None,
    *,
    training: Training | None = None,
    network: Form | CompressibleForm | None = None,
    optimizer: Optimiser | None = None,
    uncertainty: Uncertainty | None = None,
    penalty: Penalty | None = None,
    solver: Solver | None = None,
    material: Material | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    report: Callable[[Any, float], None] | None = None,
    **options: Any,
) -> Any:
    """Learn a law from data, or from whatever `read` takes, with its `options`.

    The result has the `law`, and a `plot()` of the fit. What is not given is chosen as
    `+experiment=train` chooses it. `progress` is told the fraction that is done, and `report`
    each iterate of a fit to profiles, or each epoch of one to histories.
    """
    choices = Choices(training, network, optimizer, uncertainty, penalty, solver, material, seed)
    data = load(data, **options)
    if choices.compressible and not data.histories:
        raise InputError(NEEDS_HISTORIES)
    return TRAINERS[data.content](data, choices, progress or (lambda _: None), report)


def pose(data: Data, choices: Choices) -> Problem:
    """The training problem. A dataset knows its own constants, which then take precedence."""
    if data.histories or choices.compressible:
        raise InputError("this takes steady profiles and a shear law, and not flows through time")
    material = data.material or choices.material or Material()
    if choices.material not in (None, material, Material()):
        message = "material.* is ignored: the dataset gives the constants that it was made with"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    joint = isinstance(choices.training, JointTraining)
    form = choices.network or (MonotoneNetwork() if joint else PaperNetwork())
    optimiser = choices.optimizer or (LevenbergMarquardt() if joint else LBFGS())
    penalty, solver = choices.penalty or Penalty(), choices.solver or Solver()
    return Problem(data.profiles, material, form, penalty, optimiser, solver, choices.seed)


def _profiles(data: Data, choices: Choices, progress: Progress, report: Report | None) -> Trained:
    if choices.training is None and not has_stress(data.profiles):
        bars = choices.uncertainty or Laplace()
        choices = replace(choices, training=VelocityOnlyTraining(), uncertainty=bars)
    training, problem = choices.training or PaperTraining(), pose(data, choices)
    share = 0.3 if isinstance(choices.uncertainty, Ensemble) else 1.0

    def note(iterate: Iterate, fraction: float) -> None:
        progress(share * fraction)
        if report is not None:
            report(iterate, fraction)

    started = time.perf_counter()
    trained = training.fit(problem, note)
    seconds = time.perf_counter() - started
    origin = {
        **trained.law.origin,
        "method": training.name,
        "data_digest": data.digest,
        "material": dataclasses.asdict(problem.material),
        "steps": step_scores(trained, problem),
    }
    law = (choices.uncertainty or Uncertainty()).attach(
        replace(trained.law, origin=origin), problem, lambda x: progress(share + (1 - share) * x)
    )
    return replace(trained, law=law, problem=problem, seconds=seconds)


def _stresses(data: Data, choices: Choices, progress: Progress, _: Report | None) -> FittedCurves:
    assert data.stress_table is not None
    if choices.training is None and choices.network is None:
        choices = replace(
            choices, network=MonotoneNetwork(sections=sections_for(data.stress_table))
        )
    if choices.optimizer is None and isinstance(choices.network, MonotoneNetwork):
        choices = replace(choices, optimizer=LevenbergMarquardt())
    problem = pose(data, choices)
    parts = (problem.form, problem.penalty, problem.optimiser, problem.seed)
    fitted = fit_curves(data.stress_table, *parts, progress)
    origin = {**fitted.law.origin, "method": "stress_fit", "data_digest": data.digest}
    return replace(fitted, law=replace(fitted.law, origin=origin))


def _channel(data: Data, choices: Choices, progress: Progress, _: Report | None) -> Any:
    from rheoexp.learning.channel.training import train_channel

    assert data.channel_flows is not None
    form, solver = choices.network or MonotoneNetwork(), choices.solver or Solver()
    trained = train_channel(data.channel_flows, form, solver, choices.seed, progress)
    if type(choices.uncertainty) is Uncertainty:
        return replace(trained, law=replace(trained.law, posterior=None))
    if isinstance(choices.uncertainty, Ensemble):
        message = "a channel's error bars are Laplace's: it has too few cases for an ensemble"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    return trained


def pose_histories(data: Data, choices: Choices) -> tuple[HistoryTraining, Sequence[History], Any]:
    """The method, the runs and the form. A dataset knows its own constants, as in `pose`."""
    training, form = choices.training or HistoryTraining(), choices.network or PotentialNetwork()
    if not isinstance(training, HistoryTraining) or not isinstance(form, CompressibleForm):
        raise InputError(
            "flows through time train a compressible law: use training=history, network=potential"
        )
    (choices.solver or Solver()).require_default()
    return training, data.histories_of(choices.material), form


def _histories(data: Data, choices: Choices, progress: Progress, report: Any) -> TrainedOnHistories:
    from rheoexp.floes.cases import available_cores

    def note(epoch: Any, fraction: float) -> None:
        progress(0.97 * fraction)
        if report is not None:
            report(epoch, fraction)

    training, runs, form = pose_histories(data, choices)
    return training.learn(runs, form, choices.seed, available_cores(), note)


# By `Data.content`.
TRAINERS: dict[str, Callable[[Data, Choices, Progress, Report | None], Any]] = {
    "profiles": _profiles,
    "stresses": _stresses,
    "channel": _channel,
    "histories": _histories,
}
