"""Write a law in each format, then run what was written and compare it with the law."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from rheoexp.errors import InputError, RheoexpError, RheoexpWarning
from rheoexp.rheology.export.running import COMPILERS, CheckError
from rheoexp.rheology.export.settings import FORMATS, ExportSettings

CODE_TOLERANCE = 1e-12
SINGLE_TOLERANCE = 1e-3  # a steep law amplifies the rounding of its arguments
WRONG_ABOVE = 1e-9  # rounding alone cannot explain this


class Exportable(ABC):
    """One sort of law as the exports present it. `lacks` says why it has no such format."""

    lacks: ClassVar[Mapping[str, str]]
    settings: ExportSettings

    @abstractmethod
    def description(self) -> list[str]:
        """Lines of ASCII on its arguments, units and range."""

    @abstractmethod
    def write(self, kind: str, path: Path) -> None: ...

    @abstractmethod
    def errors(self, kind: str, path: Path) -> dict[str, float] | None:
        """The file's largest relative difference from the law, under `kind`, and any others.

        None if what would run the file is not installed.
        """


@dataclass(frozen=True, repr=False)
class Exported:
    """Each format's file, and its largest relative difference from the law where it was run."""

    paths: Mapping[str, Path]
    errors: Mapping[str, float]
    notes: Sequence[str]

    def __repr__(self) -> str:
        return f"<Exported: {', '.join(map(str, self.paths.values()))}>"


def write_exports(law: Exportable, folder: Path) -> Exported:
    settings = law.settings
    asked = settings.formats
    if asked == ExportSettings.formats:  # the default is every format that the law has
        asked = tuple(kind for kind in FORMATS if kind not in law.lacks)
    reasons = [law.lacks[kind] for kind in asked if kind in law.lacks]
    paths = {kind: folder / settings.file_name(kind) for kind in asked if kind not in law.lacks}
    if not paths:
        raise InputError(f"{reasons[0]}: set export.formats to fortran, c, numpy or torch")
    notes = ["\n".join(law.description()), *(f"{why}, so none is written." for why in reasons)]
    for kind, path in paths.items():
        law.write(kind, path)
    errors: dict[str, float] = {}
    for kind, path in paths.items():
        try:
            found = law.errors(kind, path)
        except CheckError as error:
            warnings.warn(f"{path.name} is not checked: {error}", RheoexpWarning, stacklevel=2)
            continue
        if found is None:
            tool = COMPILERS[kind][0] if kind in COMPILERS else kind
            notes.append(f"{path.name} is not checked, as {tool} is not installed.")
        else:
            code = SINGLE_TOLERANCE if settings.precision == "single" else CODE_TOLERANCE
            judged(path, found[kind], settings.table_tolerance if kind == "table" else code)
            errors |= found
    return Exported(paths, errors, notes)


def judged(path: Path, worst: float, tolerance: float) -> float:
    """A file's difference from its law, unless that is more than rounding explains."""
    message = f"{path.name} differs from the law by {worst:.2g}, above {tolerance:g}"
    if not worst <= max(tolerance, WRONG_ABOVE):
        raise RheoexpError(f"{message}: do not use it")
    if worst > tolerance:
        warnings.warn(f"{message}, through rounding", RheoexpWarning, stacklevel=2)
    return float(worst)
