"""The settings of a hindcast, and of a fit to drift."""

from collections.abc import Sequence
from dataclasses import dataclass

from rheoexp.errors import SettingError, check_number
from rheoexp.physics.durations import HOUR

UNKNOWNS = ("law", "floe_size", "friction", "air_drag", "turning_angle", "current")


def check_unknowns(settings: object, key: str) -> None:
    """A name or a list of them becomes a tuple, in the order of UNKNOWNS."""
    given = getattr(settings, key)
    names = list(given) if isinstance(given, Sequence) and not isinstance(given, str) else [given]
    if wrong := [name for name in names if name not in UNKNOWNS]:
        raise SettingError(f"{key} cannot hold {wrong[0]}: choose from {', '.join(UNKNOWNS)}")
    object.__setattr__(settings, key, tuple(name for name in UNKNOWNS if name in names))


@dataclass(frozen=True, kw_only=True)
class Stepping:
    """How a day is solved. It starts `spin_up` s before its buoys do, for stresses to build up.

    The others are as in a prediction: the longest step in s, the tolerance of a step's velocity,
    and the least cells along the longer side. `threads` solve days side by side, by default one
    for each core, and change no result.
    """

    spin_up: float = 6 * HOUR
    time_step: float = 1800.0
    tolerance: float = 1e-3
    least_cells: int = 40
    threads: int | None = None

    def __post_init__(self) -> None:
        check_number(self, "spin_up", at_least=0)
        check_number(self, "time_step", above=0)
        check_number(self, "tolerance", above=0, at_most=0.1)
        check_number(self, "least_cells", at_least=1, whole=True)
        check_number(self, "threads", at_least=1, whole=True, optional=True)


@dataclass(frozen=True, kw_only=True)
class Fitting(Stepping):
    """How unknowns are fitted, in at most `iterations` passes through the days and back.

    `penalty` is the factor on the prior that holds the law's weights near their start. The misfit
    is of velocities over `interval` s, or from one fix to the next if that is longer. A fitted
    current is smooth over `current_scale` m, by default a sixth of the box.
    """

    penalty: float = 1.0
    iterations: int = 20
    interval: float = 3 * HOUR
    current_scale: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number(self, "penalty", "interval", above=0)
        check_number(self, "iterations", at_least=1, whole=True)
        check_number(self, "current_scale", above=0, optional=True)

    @staticmethod
    def unread(unknowns: Sequence[str]) -> list[str]:
        """The settings that a fit of these unknowns has no use for."""
        needs = {"penalty": "law", "current_scale": "current"}
        return [key for key, unknown in needs.items() if unknown not in unknowns]


@dataclass(frozen=True, kw_only=True)
class HindcastSettings(Fitting):
    """The unknowns of `refit` are fitted anew for each law that has them.

    Each day is then scored by a fit that left out its block of days, as one of so many `folds`.
    """

    refit: Sequence[str] = ()
    folds: int = 3

    def __post_init__(self) -> None:
        super().__post_init__()
        check_unknowns(self, "refit")
        check_number(self, "folds", at_least=2, whole=True)
