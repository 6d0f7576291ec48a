"""Where the data comes from, and the settings that settle what a file leaves open."""

import codecs
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from rheoexp.errors import SettingError, check_choice, check_number
from rheoexp.reading.basin_options import BasinSettings

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | xr.Dataset"


def resolve(source: "Source | None") -> Any:
    """A file's name as a `Path`; data in memory as it is."""
    in_memory = hasattr(source, "columns") or hasattr(source, "variables")
    return source if in_memory else Path(str(source)).expanduser()


def name_of(source: "Source | None") -> str:
    """What to call the data in a message."""
    return str(source) if isinstance(resolve(source), Path) else f"the {type(source).__name__}"


@dataclass(frozen=True)
class ReadOptions:
    """`path` is a file, a pandas DataFrame or an xarray Dataset; with none, the shipped dataset.

    docs/data.md explains each setting.
    """

    path: "Source | None" = None
    length: float = 1e5
    origin: float | None = None
    ends: str | Sequence[float] | Sequence[str] | None = None
    concentration: float | None = None
    thickness: float | None = None
    rate: str | None = None
    direction: float | None = None
    strips: int = 10
    averaging_fraction: float = 1.0
    tolerance: float = 0.25
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    missing: float | Sequence[float] | None = None
    columns: Mapping[str, str | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    steps: str | int | Sequence[str | int] | None = None
    basin: BasinSettings | None = None  # for the plane; in the config it is a node of its own

    def __post_init__(self) -> None:
        check_number(self, "length", "tolerance", above=0)
        check_number(self, "origin", "direction", optional=True)
        if isinstance(self.missing, list | tuple):
            if not all(isinstance(flag, Real) for flag in self.missing):
                raise SettingError(f"missing={list(self.missing)} is not allowed: list numbers")
            object.__setattr__(self, "missing", tuple(self.missing))
        else:
            check_number(self, "missing", optional=True)
        check_number(self, "thickness", above=0, optional=True)
        check_number(self, "concentration", at_least=0, at_most=1, optional=True)
        check_number(self, "strips", at_least=4, at_most=1000, whole=True)
        check_number(self, "averaging_fraction", above=0, at_most=1)
        check_choice(self, "rate", (None, "shear", "strain"))
        check_choice(self, "decimal", (None, "point", "comma"))
        check_choice(self, "day_first", (None, True, False))
        if isinstance(self.ends, list | tuple) and len(self.ends) == 4:
            if not all(side in ("periodic", "walls", "open") for side in self.ends):
                raise SettingError(
                    f"ends={list(self.ends)} is not allowed: give periodic, walls or open for the "
                    "west, east, south and north"
                )
            object.__setattr__(self, "ends", tuple(self.ends))
        elif isinstance(self.ends, Sequence) and not isinstance(self.ends, str):
            if len(self.ends) != 2 or not all(
                isinstance(u, Real) and abs(u) < 10 for u in self.ends
            ):
                raise SettingError(f"ends={self.ends} is not allowed: give two velocities in m/s")
            object.__setattr__(self, "ends", tuple(map(float, self.ends)))
        else:
            check_choice(self, "ends", (None, "periodic", "walls", "given", "open"))
        if self.steps is not None:
            many = isinstance(self.steps, Sequence) and not isinstance(self.steps, str)
            steps: Any = self.steps if many else [self.steps]
            object.__setattr__(self, "steps", tuple(map(str, steps)))
        for name in ("columns", "units"):
            if not isinstance(entries := getattr(self, name), Mapping):
                raise SettingError(f"{name}={entries!r} is not allowed: write {name}.u=...")
            # A null is an entry that is not set. A column is left out by `false`.
            given = {k: None if v is False else str(v) for k, v in entries.items() if v is not None}
            object.__setattr__(self, name, given)
        try:
            b"".decode(codecs.lookup(self.encoding or "utf-8").name)
        except (LookupError, TypeError):
            raise SettingError(f"encoding={self.encoding!r} is unknown: try cp1252") from None


@dataclass(frozen=True)
class Expecting(ReadOptions):
    """Options for a table that is known to be of a `kind`, which its headings alone cannot tell.

    That is "tracks", "places" for buoys' starts, or "channel" for the profiles of a flow that
    pressure drives.
    """

    kind: str = ""


def expecting(kind: str, settings: ReadOptions) -> Expecting:
    given = {each.name: getattr(settings, each.name) for each in fields(ReadOptions)}
    return Expecting(**given, kind=kind)
