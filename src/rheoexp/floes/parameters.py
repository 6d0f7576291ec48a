"""What every floe back end is told: the floes, the run's length, and the grid of its samples."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Protocol

from rheoexp.errors import check_choice, check_number
from rheoexp.floes.field import FloeField
from rheoexp.floes.regions import Region, as_region
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material

Progress = Callable[[float], None]  # is told the fraction that is done


@dataclass(frozen=True)
class FloeParameters:
    """`floes` and `concentration` are those of a full square, of which ice fills only the sea.

    `land`, and the `cover` of ice at the start, may be given as files, and are kept as outlines.
    """

    floes: int = 5000
    concentration: float = 0.9
    length: float = 1e5
    size_exponent: float = 1.75
    contact_rules: str = "subzero"
    duration: float = 2e5
    time_step: float | None = None
    sample_interval: float = 250.0
    averaging_fraction: float = 0.25
    strips: int = 10
    columns: int = 1
    threads: int = 1
    _: KW_ONLY
    ballast: float | None = None
    land: Region | None = None
    cover: Region | None = None

    def __post_init__(self) -> None:
        check_number(self, "floes", at_least=20, at_most=10**7, whole=True)
        check_number(self, "concentration", at_least=0.05, at_most=1)
        check_number(self, "averaging_fraction", above=0, at_most=1)
        check_number(self, "length", "duration", "sample_interval", above=0)
        check_number(self, "size_exponent", at_least=1.25, at_most=2.5)
        check_number(self, "time_step", above=0, optional=True)
        check_number(self, "ballast", at_least=0, at_most=0.2, optional=True)
        check_number(self, "strips", at_least=3, at_most=1000, whole=True)
        check_number(self, "columns", "threads", at_least=1, at_most=1000, whole=True)
        check_choice(self, "contact_rules", ("subzero", "rigid", "smooth"))
        self._read_regions()

    def _read_regions(self) -> None:
        for name in ("land", "cover"):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, as_region(given, name))

    @property
    def floe_size(self) -> float:
        """The root of the mean floe area, in m."""
        return self.length * math.sqrt(self.concentration / self.floes)

    @property
    def fills_square(self) -> bool:
        return self.land is None and self.cover is None

    @property
    def samples(self) -> int:
        """How many samples divide the run: about one each `sample_interval`, and 16 or more."""
        return max(16, round(self.duration / self.sample_interval))

    def field(self, seed: int) -> FloeField:
        """The floes of a full square."""
        from rheoexp.floes.packing import pack

        return pack(self.floes, self.concentration, self.length, seed, self.size_exponent)


class Setup(Protocol):
    """A `Case`, as the default back end reads it."""

    @property
    def dem(self) -> FloeParameters: ...
    @property
    def forcing(self) -> Forcing: ...
    @property
    def material(self) -> Material: ...
    @property
    def seed(self) -> int: ...
    @property
    def key(self) -> str: ...
