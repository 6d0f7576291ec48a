"""Those of the two validations' reports and caches."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.rivals import fit_rivals
from rheoexp.problems.profiles.suite.outcomes import Validation
from rheoexp.problems.profiles.suite.results import shear_report
from rheoexp.problems.strip.suite.outcomes import HistoryValidation
from rheoexp.problems.strip.suite.results import history_report
from rheoexp.rheology.law import Rheology
from rheoexp.validation.cache import cached_laws
from rheoexp.validation.report import PAGE, write_page


def write_report(validation: Validation, figures: Mapping[str, Path], path: Path) -> None:
    write_page(PAGE, path, figures=figures, **vars(shear_report(validation)))


def write_history_report(
    validation: HistoryValidation, figures: Mapping[str, Path], path: Path
) -> None:
    write_page(PAGE, path, figures=figures, **vars(history_report(validation)))


def score_row(
    title: str, errors: Sequence[float], texts: list[str]
) -> tuple[str, list[tuple[str, bool]]]:
    least = min((error for error in errors if not math.isnan(error)), default=None)
    return title, [(text, error == least) for text, error in zip(texts, errors, strict=True)]


def fit_once(
    profiles: Sequence[Profile], material: Material, solver: Solver, cache: Path | None
) -> dict[str, Rheology]:
    sources = (profiles, material, solver)
    return cached_laws(sources, cache, partial(fit_rivals, *sources))
