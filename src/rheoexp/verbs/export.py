"""A law for another model: written, then run and compared with the law."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from rheoexp.errors import InputError, RheoexpError, RheoexpWarning
from rheoexp.rheology.export.subject import Subject
from rheoexp.rheology.export.writing import (
    COMPILERS,
    CheckError,
    ExportSettings,
    export_errors,
    write_export,
)
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import fitted_to_shear_rate
from rheoexp.verbs.laws import for_law

CODE_TOLERANCE = 1e-12
WRONG_ABOVE = 1e-9  # rounding alone cannot explain this


@dataclass(frozen=True, repr=False)
class Exported:
    """Each format's file, and its largest relative difference from the law where it was run."""

    paths: Mapping[str, Path]
    errors: Mapping[str, float]
    notes: Sequence[str]

    def __repr__(self) -> str:
        return f"<Exported: {', '.join(map(str, self.paths.values()))}>"


def export(
    law: Any,
    folder: str | Path | None = None,
    settings: ExportSettings | None = None,
    **options: Any,
) -> Exported:
    """Write a law into a folder, by default this one. `options` are fields of `ExportSettings`."""
    work, law = for_law(EXPORTERS, law)
    settings = replace(settings or ExportSettings(), **options)
    place = Path(folder or settings.folder or ".").expanduser()
    try:
        return work(law, place, settings)
    except (PermissionError, FileExistsError, NotADirectoryError) as error:
        raise InputError(f"{place} cannot be written to ({error.strerror})") from error


def _shear(law: Rheology, folder: Path, settings: ExportSettings) -> Exported:
    shear_rate = fitted_to_shear_rate(law) if settings.rate is None else settings.rate == "shear"
    subject = Subject(law, settings.name, shear_rate)
    paths = {kind: write_export(subject, kind, folder, settings) for kind in settings.formats}
    errors, notes = {}, ["\n".join(subject.description()[3:])]
    for kind, path in paths.items():
        try:
            found = export_errors(subject, kind, path)
        except CheckError as error:
            warnings.warn(f"{path.name} is not checked: {error}", RheoexpWarning, stacklevel=2)
            continue
        if found is None:
            notes.append(f"{path.name} is not checked, as {COMPILERS[kind][0]} is not installed.")
        elif kind == "table":
            errors["table_derivative"] = float(found[2])
            errors[kind] = judged(path, found[:2].max(), settings.table_tolerance)
        else:
            errors[kind] = judged(path, found.max(), CODE_TOLERANCE)
    return Exported(paths, errors, notes)


def judged(path: Path, worst: float, tolerance: float) -> float:
    """A file's difference from its law, unless that is more than rounding explains."""
    message = f"{path.name} differs from the law by {worst:.2g}, above {tolerance:g}"
    if not worst <= max(tolerance, WRONG_ABOVE):
        raise RheoexpError(f"{message}: do not use it")
    if worst > tolerance:
        warnings.warn(f"{message}, through rounding", RheoexpWarning, stacklevel=2)
    return float(worst)


EXPORTERS: dict[type, Callable[..., Exported]] = {Rheology: _shear}
