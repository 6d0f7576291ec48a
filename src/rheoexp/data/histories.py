"""Flows through time, as the observations of a compressible law."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rheoexp.data.history import History, digest_histories
from rheoexp.data.observations import Observations
from rheoexp.display import counted
from rheoexp.physics.material import Material


@dataclass(frozen=True, eq=False)
class Histories(Observations):
    content: ClassVar[str] = "histories"

    histories: Sequence[History]

    @property
    def count(self) -> int:
        return len(self.histories)

    def select(self, chosen: np.ndarray) -> "Histories":
        return Histories(list(itertools.compress(self.histories, chosen)))

    @property
    def digest(self) -> str:
        return digest_histories(self.histories)

    def with_material(self, material: Material) -> "Histories":
        return Histories([replace(run, material=material) for run in self.histories])

    def case_speeds(self, material: Material) -> np.ndarray:
        return np.array([run.speed for run in self.histories])

    def summary(self) -> str:
        return f"{counted(self.count, 'run')} through time"

    def listing(self) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = [("case", "first A", "hours", "times", "points")]
        for run in self.histories:
            level, hours = f"{run.start.mean():.3g}", f"{run.time[-1] / 3600:.3g}"
            rows.append((run.name, level, hours, str(len(run.time)), str(len(run.y))))
        return rows

    def purpose(self) -> str:
        return "Training fits a compressible law to its flows through time."
