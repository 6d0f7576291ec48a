"""Those that took data and laws."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.data.contents import Data
from rheoexp.data.history import History
from rheoexp.data.profiles import Profile, Profiles
from rheoexp.data.stress_table import StressTable
from rheoexp.display import Shown
from rheoexp.learning import cross_validation as folding
from rheoexp.learning.method import Choices, Parts
from rheoexp.physics.material import Material
from rheoexp.problems.channel.method import ChannelTraining
from rheoexp.problems.profiles.problem import Problem
from rheoexp.problems.profiles.scores import velocity_errors
from rheoexp.problems.profiles.training import Training
from rheoexp.rheology.base import Law, law_of
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.export import CompressibleExport
from rheoexp.rheology.export.settings import ExportSettings
from rheoexp.rheology.export.shear.export import ShearExport
from rheoexp.rheology.export.shear.subject import Subject
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.validation.settings import ValidationSettings
from rheoexp.verbs.export import export
from rheoexp.verbs.predict import predict
from rheoexp.verbs.train import Posed, train
from rheoexp.verbs.validate import validate as validate_law

RIVALS_TOLERANCE = Solver.tolerance
select, figure_of = StressTable.select, Shown.plot
# The verbs' tables, of which each entry is now the verb itself.
_LAWS = (Rheology, CompressibleLaw)
TRAINERS = dict.fromkeys(("profiles", "stresses", "channel", "histories"), train)
EXPORTERS, PREDICTORS, VALIDATORS = (
    dict.fromkeys(_LAWS, verb) for verb in (export, predict, validate_law)
)


def for_law(
    works: Mapping[type, Callable[..., Any]], given: object
) -> tuple[Callable[..., Any], Law]:
    law = law_of(given)
    return next(work for kind, work in works.items() if isinstance(law, kind)), law


def pose(data: Data, choices: Choices) -> Problem:
    return Problem.of(data.profiles, Posed.of(data, choices).parts)


def pose_histories(data: Data, choices: Choices) -> tuple[object, Sequence[History], object]:
    parts = Posed.of(data, choices).parts
    return parts.training, data.histories_of(choices.material), parts.network


def assign_folds(
    profiles: Sequence[Profile], material: Material, folds: int, leave_out: str = "cases"
) -> np.ndarray:
    settings = folding.CrossValidationSettings(folds, leave_out=leave_out)
    return settings.fold_of(Profiles(profiles), material)


def cross_validate(
    training: Training, problem: Problem, folds: int, leave_out: str = "cases"
) -> Iterator[tuple[Rheology, Sequence[Profile], np.ndarray]]:
    """It asks nothing of `training` but its `fit`."""
    cases, material = Profiles(problem.profiles), problem.material
    fold_of = assign_folds(cases.profiles, material, folds, leave_out)
    for fold in range(folds):
        seen, unseen = (cases.select(part).profiles for part in (fold_of != fold, fold_of == fold))
        law = training.fit(replace(problem, profiles=seen)).law
        yield law, unseen, velocity_errors(law, unseen, material, problem.solver, cases.profiles)


def left_out_errors(
    flows: ChannelFlows,
    form: Form,
    solver: Solver,
    folds: int = 3,
    seed: int = 0,
    progress: Callable[[float], None] = lambda _: None,
) -> dict[str, np.ndarray]:
    parts, done = Parts(ChannelTraining(), form, solver=solver, seed=seed), []
    fold_of = flows.dealt(folds, parts.material)
    for fold in folding.leave_out(flows, parts, fold_of):
        done.append(fold)
        progress(len(done) / (fold_of.max() + 1))
    return folding.errors_by_case(done)


def validate(
    law: Law,
    data: Data,
    settings: ValidationSettings | None = None,
    solver: Solver | None = None,
    material: Material | None = None,
    progress: Callable[[float], None] | None = None,
    cache: Path | None = None,
) -> object:
    return validate_law(
        law, data, settings, solver=solver, material=material, cache=cache, progress=progress
    )


def validate_histories(
    law: Law,
    training: Sequence[History],
    settings: ValidationSettings,
    solver: Solver,
    progress: Callable[[float], None] | None = None,
    cache: Path | None = None,
) -> object:
    return validate(law, Data(histories=training), settings, solver, None, progress, cache)


def write_export(subject: Subject, kind: str, folder: Path, settings: ExportSettings) -> Path:
    rate = "shear" if subject.shear_rate else "strain"
    settings = replace(settings, name=subject.name, rate=rate)
    ShearExport(subject.law, settings).write(kind, path := folder / settings.file_name(kind))
    return path


def write_law(law: CompressibleLaw, name: str, kind: str, folder: Path) -> Path:
    settings = ExportSettings(name)
    CompressibleExport(law, settings).write(kind, path := folder / settings.file_name(kind))
    return path


# Of the gridded reader, which now knows more masks, and holds no forcing in memory.
LAND = ("land", "land_mask", "land_binary_mask")
MOST_VALUES = 250_000_000
