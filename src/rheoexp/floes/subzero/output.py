"""What reading one of Subzero's files gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

from rheoexp.errors import InputError, SettingError, check_choice, check_number
from rheoexp.floes.averaging import Recording
from rheoexp.floes.case import Case

LEAST_SAMPLES = 4


class Output(NamedTuple):
    """`case` has the file's own thickness and grid. `stress_unit` is None if it has no stress."""

    case: Case
    recording: Recording
    stress_unit: str | None
    has_floes: bool


def check_samples(count: int) -> None:
    if count < LEAST_SAMPLES:
        raise InputError(
            f"it holds {count} complete time steps, and a time mean needs {LEAST_SAMPLES}: "
            "run for longer, or write more often"
        )


@dataclass(frozen=True)
class ImportSettings:
    """Subzero's output files, one for each case, and what they do not record.

    `speeds` and `concentrations` have one value for each file.
    """

    paths: str | Sequence[str]
    speeds: Sequence[float] | None = None
    concentrations: Sequence[float] | None = None
    origin: Sequence[float] = (0.0, 0.0)
    stress_unit: str | None = None

    def __post_init__(self) -> None:
        if not self.files or len(set(self.files)) < len(self.files):
            raise SettingError(f"paths={self.paths!r} is not allowed: name each file once")
        check_choice(self, "stress_unit", (None, "Pa", "N/m"))
        for name in ("speeds", "concentrations", "origin"):
            count = 2 if name == "origin" else len(self.files)
            if (values := getattr(self, name)) is None and name != "origin":
                continue
            if not isinstance(values, list | tuple) or len(values) != count:
                raise SettingError(f"{name}={values!r} is not allowed: give a list of {count}")
            for value in values:
                check_number(SimpleNamespace(**{name: value}), name)

    @property
    def files(self) -> list[Path]:
        paths = self.paths if isinstance(self.paths, list | tuple) else [self.paths]
        return [Path(str(path)).expanduser().absolute() for path in paths if path]
