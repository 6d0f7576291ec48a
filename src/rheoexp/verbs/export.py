"""A law for another model: written, then run and compared with the law."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from rheoexp.errors import InputError, RheoexpError, RheoexpWarning
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.checks import largest_error
from rheoexp.rheology.export.compressible.routines import description
from rheoexp.rheology.export.compressible.writing import write_law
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
    formats, notes = _without("jax", settings.formats, "A shear law has no export for JAX")
    shear_rate = fitted_to_shear_rate(law) if settings.rate is None else settings.rate == "shear"
    subject = Subject(law, settings.name, shear_rate)
    paths = {kind: write_export(subject, kind, folder, settings) for kind in formats}
    notes.insert(0, "\n".join(subject.description()[3:]))
    return _checked(paths, partial(export_errors, subject), notes, settings)


def _compressible(law: CompressibleLaw, folder: Path, settings: ExportSettings) -> Exported:
    if settings.rate is not None:
        raise InputError("a compressible law takes the whole strain rate: unset export.rate")
    asked = settings.formats
    if asked == ExportSettings.formats:
        asked = (*asked, "jax")
    formats, notes = _without("table", asked, "A compressible law has no look-up table")
    paths = {kind: write_law(law, settings.name, kind, folder) for kind in formats}
    notes.insert(0, "\n".join(description(law)[3:]))
    return _checked(paths, partial(largest_error, law, settings.name), notes, settings)


def _without(lacking: str, formats: Sequence[str], reason: str) -> tuple[list[str], list[str]]:
    """The other formats, and a note if that one was among them."""
    if not (others := [kind for kind in formats if kind != lacking]):
        raise InputError(f"{reason}: set export.formats to fortran, c, numpy or torch")
    return others, [f"{reason}, so none is written."] * (lacking in formats)


def _checked(
    paths: Mapping[str, Path],
    check: Callable[[str, Path], Any],
    notes: list[str],
    settings: ExportSettings,
) -> Exported:
    errors = {}
    for kind, path in paths.items():
        try:
            found = check(kind, path)
        except CheckError as error:
            warnings.warn(f"{path.name} is not checked: {error}", RheoexpWarning, stacklevel=2)
            continue
        if found is None:
            tool = COMPILERS[kind][0] if kind in COMPILERS else kind
            notes.append(f"{path.name} is not checked, as {tool} is not installed.")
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


EXPORTERS: dict[type, Callable[..., Exported]] = {Rheology: _shear, CompressibleLaw: _compressible}
