"""Flows through time, as the observations of a compressible law."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rheoexp.data.history import History, digest_histories
from rheoexp.data.observations import Observations
from rheoexp.data.plane_history import PlaneHistory
from rheoexp.digests import digest_of
from rheoexp.display import counted
from rheoexp.physics.material import Material

AnyHistory = History | PlaneHistory


@dataclass(frozen=True, eq=False)
class Histories(Observations):
    content: ClassVar[str] = "histories"

    histories: Sequence[History]
    planes: Sequence[PlaneHistory] = ()

    @classmethod
    def of(cls, runs: Sequence[AnyHistory]) -> "Histories":
        planes = [run for run in runs if isinstance(run, PlaneHistory)]
        return cls([run for run in runs if isinstance(run, History)], planes)

    @property
    def runs(self) -> list[AnyHistory]:
        """Those across a strip, and then those in the plane."""
        return [*self.histories, *self.planes]

    @property
    def count(self) -> int:
        return len(self.runs)

    def select(self, chosen: np.ndarray) -> "Histories":
        return Histories.of(list(itertools.compress(self.runs, chosen)))

    @property
    def digest(self) -> str:
        strips = digest_histories(self.histories)
        return digest_of(strips, [run.measured for run in self.planes]) if self.planes else strips

    def with_material(self, material: Material) -> "Histories":
        return Histories.of([replace(run, material=material) for run in self.runs])

    def case_speeds(self, material: Material) -> np.ndarray:
        return np.array([run.speed for run in self.runs])

    def summary(self) -> str:
        return f"{counted(self.count, 'run')} through time"

    def listing(self) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = [("case", "first A", "hours", "times", "points")]
        for run in self.runs:
            level, hours = f"{run.start.mean():.3g}", f"{run.time[-1] / 3600:.3g}"
            rows.append((run.name, level, hours, str(len(run.time)), str(run.measured[0, 0].size)))
        return rows

    def purpose(self) -> str:
        return "Training fits a compressible law to its flows through time."
