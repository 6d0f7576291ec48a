"""The `basin` node: which files force the plane, and on which grid and days it is solved."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, TypeAlias

from rheoexp.errors import SettingError, check_choice, check_number

if TYPE_CHECKING:
    import xarray as xr

Files: TypeAlias = "str | os.PathLike[str] | xr.Dataset | Sequence[str | os.PathLike[str]] | None"
Flags: TypeAlias = float | Sequence[float] | None
# The keys of the config that the reading of grids depends on.
_OF_DATA = ("path", "length", "ends", "concentration", "thickness", "missing", "columns", "units")
GRID_KEYS = ("basin", *(f"data.{name}" for name in _OF_DATA))


@dataclass(frozen=True)
class BasinSettings:
    """`wind`, `current` and `ice` are each a file, a folder, a pattern, a list or a Dataset.

    `box` is west, east, south and north in degrees, and `cell` is in m. `start` and `end` are
    dates in UTC. docs/forcing.md explains the others, which settle what a file leaves open.
    """

    wind: Files = None
    current: Files = None
    ice: Files = None
    box: Sequence[float] | None = None
    cell: float | None = None
    start: str | float | None = None
    end: str | float | None = None
    land_flag: Flags = None
    missing_flag: Flags = None
    mask_land: float | None = None
    depth: float = 0.0
    vectors: str | None = None
    mean_thickness: bool | None = None

    def __post_init__(self) -> None:
        check_number(self, "cell", above=0, optional=True)
        check_number(self, "mask_land", optional=True)
        check_number(self, "depth", at_least=0)
        check_choice(self, "vectors", (None, "grid", "east_north"))
        check_choice(self, "mean_thickness", (None, True, False))
        for name in ("land_flag", "missing_flag"):
            flags = getattr(self, name)
            if not _numbers(flags if isinstance(flags, list | tuple) else [flags or 0]):
                raise SettingError(f"{name}={flags} is not allowed: give a number or a list")
        if self.box is not None:
            fits = isinstance(self.box, list | tuple) and len(self.box) == 4 and _numbers(self.box)
            west, east, south, north = self.box if fits else (0, 0, 0, 0)
            if west == east or max(abs(west), abs(east)) > 360 or not -90 <= south < north <= 90:
                raise SettingError(
                    f"box={self.box} is not allowed: give [west,east,south,north] in degrees"
                )

    @property
    def names_files(self) -> bool:
        return any(files is not None for files in (self.wind, self.current, self.ice))


def _numbers(values: Sequence[object]) -> bool:
    return all(isinstance(value, Real) and not isinstance(value, bool) for value in values)
