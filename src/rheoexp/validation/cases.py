"""The floe simulations against which a law is tested. No law is fitted to any of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rheoexp.errors import SettingError, check_choice, check_number
from rheoexp.floes.case import Case
from rheoexp.physics.forcing import CosineWind, CurvedCurrent, Forcing, HatCurrent, RandomModes

TESTS = ("seeds", "wind", "unseen", "unsteady", "flow_2d")
HISTORY_TESTS = ("shear", "squeeze", "thickness", "unsteady", "steady", "travel", "storm")

# No uniform grid has centres on x/L = ¼, ½ and ¾ at once. This one has edges on all three, so
# the two columns that meet at a section make a band of L/10 centred on it.
PLANE_CELLS = 20
UNSTEADY_SAMPLES = 480


@dataclass(frozen=True)
class ValidationSettings:
    """`references` is the folder of a `references` run; without it, the shipped ones are used."""

    tests: Sequence[str] = TESTS
    references: str | None = None
    rivals: bool = True
    cells: int = 20
    histories: Sequence[str] = HISTORY_TESTS

    def __post_init__(self) -> None:
        for name, known in (("tests", TESTS), ("histories", HISTORY_TESTS)):
            chosen = getattr(self, name)
            listed = isinstance(chosen, Sequence) and not isinstance(chosen, str)
            if not listed or not chosen or any(test not in known for test in chosen):
                raise SettingError(
                    f"{name}={chosen!r} is not allowed: give a list from [{','.join(known)}]"
                )
            object.__setattr__(self, name, tuple(test for test in known if test in chosen))
        if not isinstance(self.references, str | None):
            raise SettingError(f"references={self.references!r} is not allowed: give a folder")
        check_choice(self, "rivals", (False, True))
        check_number(self, "cells", at_least=4, at_most=200, whole=True)


def reference_cases(test: str, base: Case | None = None) -> list[Case]:
    """One test's cases, with the floes, material and first seed of `base`.

    Each has a floe field of its own. Training cases draw theirs from 31-bit digests instead.
    """
    base = base or Case()
    dem = replace(base.dem, columns=1)
    flows: list[tuple[float, Forcing]]
    match test:
        case "seeds":
            flows = [(0.85, HatCurrent(1.0))] * 5
        case "wind":
            flows = [(level, CosineWind()) for level in (0.8, 0.85, 0.9, 0.95)]
        case "unseen":
            speeds = (0.175, 0.75, 1.75)
            flows = [(level, HatCurrent(u)) for level in (0.825, 0.875, 0.925) for u in speeds]
        case "unsteady":
            flows = [(0.875, RandomModes(seed=1)), (0.9, RandomModes(seed=2))]
            duration = 2 * RandomModes.period
            dem = replace(dem, duration=duration, sample_interval=duration / UNSTEADY_SAMPLES)
        case _:
            flows = [(0.9, CurvedCurrent())]
            dem = replace(dem, strips=PLANE_CELLS, columns=PLANE_CELLS)
    first = base.seed + 100 * (1 + TESTS.index(test))
    return [
        replace(base, dem=replace(dem, concentration=level), forcing=forcing, seed=first + index)
        for index, (level, forcing) in enumerate(flows)
    ]
