"""The config's `validation`: which tests are run, and against which floes."""

from collections.abc import Sequence
from dataclasses import dataclass

from rheoexp.errors import SettingError, check_choice, check_number

TESTS = ("seeds", "wind", "unseen", "unsteady", "flow_2d")
HISTORY_TESTS = ("shear", "squeeze", "thickness", "unsteady", "steady", "travel", "storm")
# Those of a law that reads the floe size. They are its default.
MIZ_TESTS = ("other_floes", "edge", "coast", "strait", "other_storms")


@dataclass(frozen=True)
class ValidationSettings:
    """`references` is the folder of a `references` run; without it, the shipped ones are used."""

    tests: Sequence[str] = TESTS
    references: str | None = None
    rivals: bool = True
    cells: int = 20
    histories: Sequence[str] = HISTORY_TESTS

    def __post_init__(self) -> None:
        for name, known in (("tests", TESTS), ("histories", HISTORY_TESTS + MIZ_TESTS)):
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
