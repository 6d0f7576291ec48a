"""A law for another model: written, then run and compared with the law."""

import pkgutil
from dataclasses import replace
from pathlib import Path
from typing import Any

from rheoexp.errors import InputError
from rheoexp.rheology.base import law_of
from rheoexp.rheology.export.settings import ExportSettings
from rheoexp.rheology.export.writing import Exported, write_exports


def export(
    law: Any,
    folder: str | Path | None = None,
    settings: ExportSettings | None = None,
    **options: Any,
) -> Exported:
    """Write a law into a folder, by default this one. `options` are fields of `ExportSettings`."""
    law, settings = law_of(law), replace(settings or ExportSettings(), **options)
    place = Path(folder or settings.folder or ".").expanduser()
    try:
        return write_exports(pkgutil.resolve_name(law.exported_by)(law, settings), place)
    except (PermissionError, FileExistsError, NotADirectoryError) as error:
        raise InputError(f"{place} cannot be written to ({error.strerror})") from error
