"""A law against floe simulations that it was not trained on, or against a user's own data."""

from pathlib import Path
from typing import Any

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.floes.parameters import Progress
from rheoexp.learning.method import Choices
from rheoexp.physics.channel import Channel
from rheoexp.physics.material import Material
from rheoexp.problems.kind import Validator, learner_of, validator_of
from rheoexp.rheology.base import Law, law_of
from rheoexp.rheology.provenance import channel_of
from rheoexp.settings import Settings, among, changed_settings, settings_of, warn_of_unused
from rheoexp.validation.own_data import OwnData
from rheoexp.validation.runner import Examination, Suite, run_suite
from rheoexp.validation.settings import ValidationSettings
from rheoexp.verbs.read import load
from rheoexp.verbs.train import Posed


def validate(
    law: Any,
    data: Any = None,
    settings: ValidationSettings | None = None,
    *,
    solver: Solver | None = None,
    material: Material | None = None,
    cache: str | Path | None = None,
    progress: Progress | None = None,
) -> Any:
    """Score a law beside rivals that are fitted to `data`, on which it should have been trained.

    With no data, that is the shipped one of its kind. The folder `cache` keeps the rivals' work.
    A law that no floe run can test, such as a fluid's, is scored on `data` itself.
    """
    law, settings, solver = law_of(law), settings or ValidationSettings(), solver or Solver()
    folder = None if cache is None else Path(cache).expanduser()
    suite, used = suite_of(
        Examination(law, data_for(law, data), settings, solver, material, folder)
    )
    warn_of_unused(changed_settings(validation=settings, solver=solver, material=material), used)
    return run_suite(suite, progress or (lambda fraction: None))


def data_for(law: Law, source: Any, channel: Channel | None = None) -> Data:
    """The data of a validation. With no source, it is the shipped data of the law's tests."""
    if isinstance(source, Data):
        return load(source)
    if source is not None and getattr(source, "path", source) is not None:
        return load(source, channel=channel or channel_of(law))
    if (kind := validator_of(law)) is None:
        raise InputError(
            "no floe run can test this law, whose stress is in Pa: give data.path=FILE, with "
            "flow curves or flows in a channel to score it on"
        )
    return load(kind.shipped_data_for(law))


def suite_of(examination: Examination) -> tuple[Suite[Any], Settings]:
    """The tests that suit the law, and the settings that they use."""
    law, data, solver = examination.law, examination.data, examination.solver
    material = data.material or examination.material or Material()
    parts = settings_of(validation=examination.settings, solver=solver, material=material)
    kind = validator_of(law)
    # Flow curves and channels have no floe runs, and nor has a kind that brings no tests.
    if kind is not None and (isinstance(learner_of(data), Validator) or data.profiles):
        kind.check_references(examination.settings)
        return kind.suite(examination), among(parts, kind.validation_reads())
    posed = Posed.of(data, Choices(solver=solver, material=examination.material))
    return OwnData(examination, posed.parts), among(posed.used, ["solver", "material"])
