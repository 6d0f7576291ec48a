"""A law against floe simulations that it was not trained on."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from rheoexp.continuum.solver import Solver
from rheoexp.errors import InputError
from rheoexp.floes.parameters import Progress
from rheoexp.physics.material import Material
from rheoexp.rheology.law import Rheology
from rheoexp.validation import suite
from rheoexp.validation.cases import ValidationSettings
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

    With no data, that is the shipped dataset. The folder `cache` keeps the rivals' predictions.
    """
    work, law = for_law(VALIDATORS, law)
    folder = None if cache is None else Path(cache).expanduser()
    return work(law, data, settings, solver, material, progress, folder)


def _shear(law: Rheology, data: Any, *more: Any) -> Validation:
    if not (data := load(data)).profiles:
        raise InputError("the rivals are fitted to velocities, and data.path holds none")
    return suite.validate(law, data, *more)


VALIDATORS: dict[type, Callable[..., Any]] = {Rheology: _shear}
