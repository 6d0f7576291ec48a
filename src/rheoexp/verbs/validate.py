"""A law against floe simulations that it was not trained on."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from rheoexp.continuum.solver import Solver
from rheoexp.errors import InputError
from rheoexp.floes.parameters import Progress
from rheoexp.physics.material import Material
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import Rheology
from rheoexp.validation import suite
from rheoexp.validation.cases import TESTS, ValidationSettings
from rheoexp.validation.outcomes import Validation
from rheoexp.verbs.laws import for_law
from rheoexp.verbs.read import load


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
    """
    work, law = for_law(VALIDATORS, law)
    folder = None if cache is None else Path(cache).expanduser()
    return work(law, data, settings, solver, material, progress, folder)


def _shear(law: Rheology, data: Any, *more: Any) -> Validation:
    if not (data := load(data)).profiles:
        raise InputError("the rivals are fitted to velocities, and data.path holds none")
    return suite.validate(law, data, *more)


def _compressible(
    law: CompressibleLaw,
    data: Any,
    settings: ValidationSettings | None,
    solver: Solver | None,
    material: Material | None,
    *more: Any,
) -> Any:
    from rheoexp.validation.history_suite import validate_histories

    settings, solver = settings or ValidationSettings(), solver or Solver()
    solver.require_default()
    if settings.tests != TESTS:
        raise InputError(
            "those tests are for shear laws: use +experiment=validate, and choose a compressible "
            "law's with validation.histories"
        )
    if data is None or (isinstance(data, DataSettings) and data.path is None):
        data = "shipped:histories"
    if not (data := load(data)).histories:
        raise InputError("the rivals are fitted to flows through time, and data.path holds none")
    return validate_histories(law, data.histories_of(material), settings, solver, *more)


VALIDATORS: dict[type, Callable[..., Any]] = {Rheology: _shear, CompressibleLaw: _compressible}
