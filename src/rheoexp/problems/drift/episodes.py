"""One observed day as a flow to solve."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from joblib import Parallel, delayed

from rheoexp.continuum.compressible.buoys import follow
from rheoexp.continuum.compressible.plane_run import PlaneRun
from rheoexp.continuum.limits import PLANE_ITERATIONS
from rheoexp.data.basin import Basin
from rheoexp.data.fitted_forcing import FittedForcing
from rheoexp.errors import RheoexpWarning
from rheoexp.physics.durations import HOUR
from rheoexp.physics.material import Material
from rheoexp.problems.drift.observations import Day, Drift
from rheoexp.reading.basin_file import basin_of
from rheoexp.rheology.compressible.law import CompressibleLaw

if TYPE_CHECKING:
    from rheoexp.problems.drift.settings import Stepping

Item = TypeVar("Item")
Found = TypeVar("Found")
FRAME = HOUR / 2  # the time between two of the velocities by which buoys move, at most


@dataclass(frozen=True, eq=False)
class Frames:
    """A field that is held in memory, and is linear between its times."""

    times: np.ndarray
    values: np.ndarray

    def __call__(self, time: float) -> np.ndarray:
        place = float(np.interp(time, self.times, np.arange(len(self.times))))
        before, after = self.values[math.floor(place)], self.values[math.ceil(place)]
        return np.asarray(before + place % 1 * (after - before))


@dataclass(frozen=True, eq=False)
class Episode:
    """The `day`'s times count from the start of the `basin`, which has the ice observed then."""

    day: Day
    basin: Basin
    stepping: Stepping

    @classmethod
    def of(cls, drift: Drift, day: Day, material: Material, stepping: Stepping) -> Episode:
        """Where the ice was observed only once, every day is run from then."""
        forcing, start = drift.forcing, day.time.min() - stepping.spin_up
        ice = forcing.series.get("concentration")
        if ice is not None and ice.field.timed and len(ice.seconds) == 1:
            start = min(start, ice.seconds[0])
        start = max(start, forcing.period.start)
        basin = basin_of(forcing.during(start, day.time.max()), material)
        knots, length = basin.sample_times, basin.time[-1]
        wind_and_current, inflow = (
            field and Frames(knots, np.array([field(time) for time in knots]))
            for field in (basin.forcing, basin.inflow)
        )
        assert wind_and_current is not None
        frames = np.linspace(0, length, math.ceil(length / FRAME) + 1)
        basin = replace(basin, time=frames, forcing=wind_and_current, inflow=inflow)
        return cls(replace(day, time=day.time - start), basin, stepping)

    @property
    def parts(self) -> int:
        """Into how many each cell is cut along a side."""
        return math.ceil(self.stepping.least_cells / max(self.basin.shape))

    def basin_under(self, law: CompressibleLaw) -> Basin:
        """The solver's cells, with all that was fitted with the law."""
        return FittedForcing.of(law).basin(self.basin).refined(self.parts)

    def run(self, law: CompressibleLaw) -> PlaneRun:
        limits = (self.stepping.time_step, self.stepping.tolerance, PLANE_ITERATIONS)
        return PlaneRun(law.form, law.weights, self.basin_under(law), *limits)

    def paths(self, law: CompressibleLaw) -> np.ndarray:
        """(time, leg): virtual buoys that start where and when the real ones do."""
        run, day = self.run(law), self.day
        times = day.time[day.first], day.time[day.last]
        return follow(run.basin, velocities_of(run), day.place[day.first], *times)

    def misses(self, paths: np.ndarray) -> np.ndarray:
        """The way from each real buoy to its virtual one at the end, over the time, in m/s."""
        return np.asarray((paths[-1] - self.day.place[self.day.last]) / self.day.durations)


def velocities_of(run: PlaneRun) -> Iterator[np.ndarray]:
    """Solve, and give u + iv at each of the basin's times."""
    for frames in run.march(observe=lambda record: record[0] + 1j * record[1]):
        yield from frames
    if (run.errors > run.tolerance).any():
        message = "some steps of a day did not converge, so its score is unsure: lower time_step"
        warnings.warn(message, RheoexpWarning, stacklevel=2)


def episodes_of(drift: Drift, material: Material, stepping: Stepping) -> Iterator[Episode]:
    return (Episode.of(drift, day, material, stepping) for day in drift.days)


def side_by_side(
    solve: Callable[[Item], Found], items: Iterable[Item], threads: int | None
) -> Iterator[Found]:
    """In order. The first is solved alone, since it may compile the kernels that all need."""
    items = iter(items)
    yield solve(next(items))
    pool = Parallel(threads or -1, backend="threading", return_as="generator")
    yield from pool(map(delayed(solve), items))


def forcing_notes(drift: Drift, material: Material) -> list[str]:
    """What is assumed in making a flow of the forcing: its sides, its rotation, its ice."""
    basin_of(forcing := replace(drift.forcing, notes=[]), material)
    return forcing.notes
