"""Real outlines as the simulator's floes."""

from __future__ import annotations

import dataclasses
import hashlib
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.errors import RheoexpWarning, SettingError, check_choice, check_number
from rheoexp.floes.case import FloeSettings

if TYPE_CHECKING:
    from rheoexp.floes.field import FloeField
    from rheoexp.floes.outline_field import Prepared

MOST_BYTES = 1 << 30


@dataclass(frozen=True)
class OutlineSettings(FloeSettings):
    """The floes of a GeoJSON or JLD2 file, where the file has them.

    `length` and `concentration` are the file's unless they are set. `digest` is of the file's
    content, so that a changed file is simulated again.
    """

    floes: int = dataclasses.field(default=20, init=False)
    concentration: float = None  # type: ignore[assignment]
    length: float = None  # type: ignore[assignment]
    path: str | None = None
    coordinates: str | None = None
    simplify: float = 0.0
    least_area: float = 1e4
    digest: str = dataclasses.field(default="", init=False)

    def __post_init__(self) -> None:
        if not str(self.coordinates).upper().startswith("EPSG:"):
            check_choice(self, "coordinates", (None, "degrees", "m", "km", "EPSG:NUMBER"))
        check_number(self, "simplify", "least_area", at_least=0)
        check_number(self, "length", above=0, optional=True)
        check_number(self, "concentration", at_least=0.001, at_most=1, optional=True)
        # The other settings are checked as ever; a real field may be sparser or smaller.
        self._read_regions()
        own = ("floes", "concentration", "length")
        shared = [f.name for f in dataclasses.fields(FloeSettings) if f.name not in own]
        FloeSettings(**{name: getattr(self, name) for name in shared})
        if self.path is None:
            raise SettingError("path needs a value: give a GeoJSON or JLD2 file of outlines")
        path = Path(str(self.path)).expanduser()
        if not path.is_file() or path.stat().st_size > MOST_BYTES:
            raise SettingError(f"path={path} is not a file of up to 1 GB: check the path")
        with path.open("rb") as stream:
            object.__setattr__(self, "digest", hashlib.file_digest(stream, "sha256").hexdigest())
        whole = self._prepared().field
        found = {"floes": len(whole), "length": whole.length}
        if self.concentration is None:
            found["concentration"] = round(whole.concentration, 4)
        elif self.concentration > whole.concentration + 1e-4:
            raise SettingError(
                f"concentration={self.concentration} is above the file's "
                f"{whole.concentration:.4f}: floes can be left out, but not added"
            )
        for name, value in found.items():
            object.__setattr__(self, name, value)

    def _prepared(self) -> Prepared:
        from rheoexp.floes.outline_field import prepare

        options = (self.coordinates, self.length, self.simplify, self.least_area)
        return prepare(Path(str(self.path)).expanduser(), self.digest, *options)

    def field(self, seed: int) -> FloeField:
        """Below the file's concentration, a random set of floes that comes closest to it."""
        whole, notes = self._prepared()
        if notes:
            warnings.warn(f"{self.path}: {'; '.join(notes)}", RheoexpWarning, stacklevel=2)
        if self.concentration > whole.concentration - 1e-4:
            return whole
        room = self.concentration * whole.length**2
        kept: list[int] = []
        for index in np.random.default_rng(seed).permutation(len(whole)):
            if whole.areas[index] <= room + whole.areas.min() / 2 or not kept:
                room -= whole.areas[index]
                kept.append(index)
        return whole.select(np.sort(kept))
