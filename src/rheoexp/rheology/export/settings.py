"""The config's `export`, and the formats."""

import re
from dataclasses import dataclass

from rheoexp.errors import SettingError, check_choice, check_number

SUFFIXES = {"fortran": ".f90", "c": ".h", "numpy": ".py", "torch": ".pt", "table": ".nc"}
FORMATS = (*SUFFIXES, "jax")  # which a compressible law has in place of the table


@dataclass(frozen=True)
class ExportSettings:
    name: str = "rheology"
    formats: tuple[str, ...] = tuple(SUFFIXES)
    folder: str | None = None
    rate: str | None = None
    table_tolerance: float = 1e-3
    table_compression: bool = True
    precision: str = "double"

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,29}", str(self.name)) or self.name == "numpy":
            raise SettingError(
                f"name={self.name!r} is not allowed: give up to 30 of a-z, 0-9 and _, with a "
                "letter first, as it names functions and a module"
            )
        formats = self.formats if isinstance(self.formats, tuple | list) else (self.formats,)
        if not formats or not all(isinstance(f, str) and f in FORMATS for f in formats):
            raise SettingError(
                f"formats={list(formats)} is not allowed: choose from {', '.join(FORMATS)}"
            )
        object.__setattr__(self, "formats", tuple(dict.fromkeys(formats)))
        check_choice(self, "rate", (None, "shear", "strain"))
        check_choice(self, "precision", ("double", "single"))
        if self.precision == "single" and self.formats != ("fortran",):
            raise SettingError("precision=single is for Fortran alone: set export.formats=fortran")
        check_choice(self, "table_compression", (True, False))
        check_number(self, "table_tolerance", at_least=1e-6, at_most=0.1)

    def file_name(self, kind: str) -> str:
        return f"{self.name}_jax.py" if kind == "jax" else self.name + SUFFIXES[kind]
