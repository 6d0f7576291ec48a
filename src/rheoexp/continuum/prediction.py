"""The flow under a user's forcing table."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.display import Shown, counted
from rheoexp.errors import InputError, check_choice, check_number, check_numbers

if TYPE_CHECKING:
    import pandas as pd

    from rheoexp.continuum.solver import Solver
    from rheoexp.data.profiles import ForcingCase
    from rheoexp.physics.material import Material
    from rheoexp.rheology.law import Rheology

MOST_STEPS = 200_000
FIELDS = ("u", "strain_rate", "stress", "ocean_u", "wind_u")


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Shown):
    """Fields at the nodes `y`, as (time, y). A steady flow has one time.

    `error` is the RMS difference, in m/s, from the velocities that the table has, or NaN.
    `band` holds 90% of measurements of a steady `u`, if the law has error bars.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.profiles.figures.prediction:flow_figure"

    case: ForcingCase
    time: np.ndarray
    y: np.ndarray
    u: np.ndarray
    strain_rate: np.ndarray
    stress: np.ndarray
    ocean_u: np.ndarray
    wind_u: np.ndarray
    error: float
    band: tuple[np.ndarray, np.ndarray] | None = None

    def summary(self) -> str:
        times = counted(len(self.time), "time")
        return f"{self.case.snapshots[0].name!r} at {times}, up to {np.abs(self.u).max():.3g} m/s"


@dataclass(frozen=True, eq=False, repr=False)
class Predictions(Shown):
    """The flow of each case, and `notes` on how the forcing was read."""

    drawn_by: ClassVar[str] = "rheoexp.problems.profiles.figures.prediction:flows_figure"

    flows: Sequence[Prediction]
    notes: Sequence[str] = ()

    @property
    def unsteady(self) -> bool:
        return any(len(flow.time) > 1 for flow in self.flows)

    def summary(self) -> str:
        flows = counted(len(self.flows), "unsteady flow" if self.unsteady else "steady flow")
        return f"{flows}, up to {max(np.abs(flow.u).max() for flow in self.flows):.3g} m/s"

    @property
    def header(self) -> list[str]:
        band = ["u_low", "u_high"] * (self.flows[0].band is not None)
        return ["case", "concentration", *["time"] * self.unsteady, "y", *FIELDS, *band]

    def rows(self) -> Iterator[list[object]]:
        unsteady = self.unsteady
        for flow in self.flows:
            first = flow.case.snapshots[0]
            nodes = slice(-1 if first.ends is None else None)  # a period's last node is its first
            for index, time in enumerate(flow.time.tolist()):
                columns = [flow.y, *(getattr(flow, name)[index] for name in FIELDS)]
                for values in np.column_stack([*columns, *(flow.band or ())])[nodes].tolist():
                    yield [first.name, first.concentration, *[time] * unsteady, *values]

    def to_frame(self) -> pd.DataFrame:
        """The table of prediction.csv, in SI units."""
        import pandas as pd

        return pd.DataFrame(self.rows(), columns=self.header)


@dataclass(frozen=True)
class PredictSettings:
    time_step: float = 300.0
    start: str = "steady"
    snapshots: int = 100
    pressure_drop: float | Sequence[float] = ()
    pressure_gradient: float | Sequence[float] = ()
    duration: float = 2e5
    plane: PlaneSettings = field(default_factory=PlaneSettings)

    def __post_init__(self) -> None:
        check_number(self, "time_step", "duration", above=0)
        check_choice(self, "start", ("steady", "free_drift", "rest"))
        check_number(self, "snapshots", at_least=1, at_most=10**5, whole=True)
        for name in ("pressure_drop", "pressure_gradient"):
            object.__setattr__(self, name, tuple(np.atleast_1d(getattr(self, name)).tolist()))
            if getattr(self, name):
                check_numbers(self, name, above=0)

    def steps(self, times: np.ndarray) -> np.ndarray:
        """The table's times, at which the forcing bends, with even steps between them."""
        counts = np.ceil(np.diff(times) / self.time_step * (1 - 1e-12))
        if counts.sum() > MOST_STEPS:
            raise InputError(
                f"{times[-1]:g} s of forcing take over {MOST_STEPS:,} steps: raise "
                "predict.time_step, or check data.units.time"
            )
        knots = np.append(0, np.cumsum(counts))
        return np.interp(np.arange(knots[-1] + 1), knots, times)

    def saved_times(self, times: np.ndarray) -> np.ndarray:
        """Regular times, for a compressible law. A forcing with one time is held for `duration`.

        They are as many as `snapshots` allows, but no closer than the longest step.
        """
        end = times[-1] if len(times) > 1 else self.duration
        steps = self.steps(times if len(times) > 1 else np.array([0, end]))
        return np.linspace(0, end, min(self.snapshots, len(steps) - 1) + 1)

    def _kept(self, count: int) -> np.ndarray:
        return np.unique(np.linspace(0, count - 1, self.snapshots + 1).round().astype(int))

    def solve(
        self, law: Rheology, case: ForcingCase, material: Material, solver: Solver
    ) -> Prediction:
        first, time = case.snapshots[0], self.steps(case.times)
        frame = replace(first, y=np.array([first.origin]), width=np.zeros(1))
        initial = None
        if len(time) == 1 or self.start == "steady":
            flow = solver.steady(law, [frame], material)[0]
            initial = flow.u[None]
        elif self.start == "rest":
            initial = np.zeros((1, solver.elements + 1))
            initial[0, [0, -1]] = first.ends or 0
        if len(time) > 1:
            flow = solver.unsteady(law, [frame], material, [case.at], time, initial)[0]
        u = np.atleast_2d(flow.u)
        misses = [
            solver.observe([snapshot], flow.y[None], u[None, step])[0].observed - snapshot.u
            for snapshot, step in zip(
                case.snapshots, np.searchsorted(time, case.times), strict=True
            )
            if len(snapshot.u)
        ]
        error = math.sqrt(np.mean(np.concatenate(misses) ** 2)) if misses else math.nan
        kept = self._kept(len(time))
        rate = np.diff(u[kept]) / (2 * np.diff(flow.y))
        stress = 2 * rate * np.exp(law.evaluate(rate, first.concentration)[0])
        fields = [_at_nodes(values, first.ends is None) for values in (rate, stress)]
        ocean, wind = np.stack([case.at(flow.y, moment) for moment in time[kept]], axis=1)
        return Prediction(
            case, time[kept], flow.y, u[kept], fields[0], fields[1], ocean, wind, error
        )


def _at_nodes(values: np.ndarray, periodic: bool) -> np.ndarray:
    """From elements to nodes, to second order at the ends too."""
    edges = ((0, 0), (1, 1))
    padded = (
        np.pad(values, edges, "wrap")
        if periodic
        else np.pad(values, edges, "reflect", reflect_type="odd")
    )
    return np.asarray((padded[:, 1:] + padded[:, :-1]) / 2)
