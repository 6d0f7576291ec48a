"""Flow curves: stresses at known rates."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from rheoexp.data.observations import Observations, span_of
from rheoexp.data.profiles import Profile
from rheoexp.display import counted
from rheoexp.physics.material import Material

MOST_CURVES = 24  # more concentrations or cases than this are taken as one cloud of points


class Unit(NamedTuple):
    """A value in `label` times `factor` is in `si`."""

    label: str
    factor: float
    si: str


@dataclass(frozen=True, eq=False)
class StressTable(Observations):
    """Positive stresses in SI at positive rates ½ ∂u/∂y, and how the file had them.

    `shear_rate` says that the file's rate was ∂u/∂y. `units` has the file's unit of `rate`,
    `stress` and `viscosity`. Viscosity is the same in both conventions. Each point is a case.
    `profiles` are those that the stresses were taken from, if any.
    """

    content: ClassVar[str] = "stresses"

    rate: np.ndarray
    stress: np.ndarray
    concentration: np.ndarray | None
    case: np.ndarray
    shear_rate: bool
    units: Mapping[str, Unit]
    profiles: Sequence[Profile] = ()

    @property
    def count(self) -> int:
        return len(self.rate)

    @property
    def viscosity(self) -> np.ndarray:
        return self.stress / (2 * self.rate)

    @property
    def rate_name(self) -> str:
        return "shear rate ∂u/∂y" if self.shear_rate else "strain rate ½ ∂u/∂y"

    def curves(self) -> dict[str, np.ndarray]:
        """The points of each concentration, or else of each case; of all, if there are many."""
        keys = self.case if self.concentration is None else self.concentration
        if len(values := np.unique(keys)) > MOST_CURVES:
            return {"all": np.arange(len(keys))}
        names = [(x or "all") if isinstance(x, str) else f"A = {x:g}" for x in values.tolist()]
        return {name: np.flatnonzero(keys == x) for name, x in zip(names, values, strict=True)}

    def file_rate(self, rate: np.ndarray) -> np.ndarray:
        """Our rates in the file's convention and unit."""
        return rate * (2 if self.shear_rate else 1) / self.units["rate"].factor

    def select(self, chosen: np.ndarray) -> "StressTable":
        level = None if self.concentration is None else self.concentration[chosen]
        rate, stress, case = self.rate[chosen], self.stress[chosen], self.case[chosen]
        return replace(self, rate=rate, stress=stress, case=case, concentration=level)

    @property
    def digest(self) -> str:
        columns = (self.rate, self.stress, self.concentration)
        values = np.array([column for column in columns if column is not None], "<f8")
        return hashlib.sha256(values.tobytes()).hexdigest()[:16]

    def case_speeds(self, material: Material) -> np.ndarray:
        return self.rate

    def dealt(self, folds: int, material: Material) -> np.ndarray:
        """In order of concentration, and then of rate."""
        order = np.lexsort([key for key in (self.rate, self.concentration) if key is not None])
        return super().dealt(folds, material)[np.argsort(order)]

    def summary(self) -> str:
        return f"stresses at {counted(self.count, 'point')}"

    def listing(self) -> list[tuple[str, ...]]:
        rate, stress = self.units["rate"], self.units["stress"]
        spanned = (f"{self.rate_name} ({rate.label})", f"stress ({stress.label})")
        rows: list[tuple[str, ...]] = [("curve", "points", *spanned)]
        for name, points in self.curves().items():
            rates, stresses = self.file_rate(self.rate[points]), self.stress[points] / stress.factor
            rows.append((name, str(len(points)), span_of(rates), span_of(stresses)))
        return rows

    def purpose(self) -> str:
        return "Training fits its stresses, beside the classical laws."
