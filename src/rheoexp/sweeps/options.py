"""The settings of a search: `hydra.sweeper.*`."""

from dataclasses import dataclass, replace
from pathlib import Path

from rheoexp.errors import InputError, SettingError, check_choice, check_number
from rheoexp.tracking.location import sqlite_uri

ERROR = "cv/velocity_error"
SECOND_OBJECTIVES = ("roughness", "nonlinearity")
DEFAULT_STORAGE = Path("mlruns") / "optuna.db"


@dataclass(frozen=True)
class SearchSettings:
    """conf/hydra/sweeper/search.yaml has the defaults and their meanings."""

    n_trials: int
    n_jobs: int | None
    objectives: tuple[str, ...]
    sampler: str
    seed: int
    prune: bool
    repeats: int
    study_name: str
    storage: str | None

    def __post_init__(self) -> None:
        check_number(self, "n_trials", at_least=1, whole=True)
        check_number(self, "n_jobs", at_least=1, whole=True, optional=True)
        check_number(self, "seed", "repeats", at_least=0, whole=True)
        check_choice(self, "sampler", ("tpe", "random", "nsga2"))
        check_choice(self, "prune", (True, False))
        # The validation tests are not on offer: choosing by them would spoil them as tests.
        first, *others = (
            self.objectives if isinstance(self.objectives, tuple) and self.objectives else ("",)
        )
        if not str(first).startswith("cv/") or others not in (
            [],
            *([x] for x in SECOND_OBJECTIVES),
        ):
            seconds = " or ".join(SECOND_OBJECTIVES)
            raise SettingError(f"objectives must be [{ERROR}], with {seconds} as a second if any")
        if "://" not in self.location:
            raise SettingError(f"storage={self.storage} is no database: write sqlite:///FILE")

    def scoring(self, error: str) -> "SearchSettings":
        """For a method whose error has this name, which then takes the place of the usual one."""
        if self.objectives[0] not in (ERROR, own := f"cv/{error}"):
            raise InputError(f"hydra.sweeper.objectives must begin with {own} here")
        return replace(self, objectives=(own, *self.objectives[1:]))

    @property
    def location(self) -> str:
        return str(self.storage or sqlite_uri(DEFAULT_STORAGE))
