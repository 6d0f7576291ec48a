"""How far a flow is from one day's drift, along the ways that the real buoys went.

Each leg is cut into pieces at its fixes. The flow's mean velocity along a piece is linear in the
flow, so one sparse matrix gives it for all pieces, and its transpose starts the adjoint.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rheoexp.continuum.compressible.buoys import cell_weights
from rheoexp.continuum.compressible.plane_gradient import PlaneGradient, SolvedPlane
from rheoexp.data.basin import Basin
from rheoexp.errors import SolveError
from rheoexp.physics.durations import DAY
from rheoexp.problems.drift.episodes import FRAME, Episode, velocities_of
from rheoexp.rheology.compressible.law import CompressibleLaw

PATCH = 3  # cells along the side of a patch, within which a day's errors count as one


@dataclass(frozen=True, eq=False)
class DayMisfit:
    """Residuals are `sampling` @ velocities − `observed`, each weighted by the root of its days.

    So the sum of their squares, over `days`, is the mean square error in velocity. `patches` is how
    many independent observations the day is taken to hold.
    """

    episode: Episode
    sampling: sparse.csr_array
    observed: np.ndarray
    days: float
    patches: int

    @classmethod
    def of(cls, episode: Episode, interval: float) -> DayMisfit:
        day, basin = episode.day, episode.basin.refined(episode.parts)
        slot = (day.time - day.time[day.first][day.leg] + 1) // interval
        cuts = np.union1d(day.last, np.flatnonzero(np.diff(slot, prepend=-1)))
        cuts = np.union1d(cuts, day.first)
        within = np.diff(day.leg[cuts]) == 0
        starts, ends = cuts[:-1][within], cuts[1:][within]
        durations = day.time[ends] - day.time[starts]
        weights = np.sqrt(durations / DAY)

        # The midpoint rule, on a clock that runs through one leg after another.
        counts = np.ceil(durations / FRAME).astype(int)
        piece = np.arange(len(counts)).repeat(counts)
        rank = np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]
        times = day.time[starts][piece] + (rank + 0.5) * (durations / counts)[piece]
        lap = 2 * basin.time[-1]
        places = np.interp(
            times + lap * day.leg[starts][piece], day.time + lap * day.leg, day.place
        )
        means = sparse.csr_array(((weights / counts)[piece], (piece, np.arange(len(piece)))))

        observed = weights * (day.place[ends] - day.place[starts]) / durations
        patches = np.unique(_patches(episode.basin, day.place[day.first]))
        sampling = means @ _interpolation(basin, times, places)
        return cls(episode, sampling, observed, float(durations.sum() / DAY), len(patches))

    def residuals(self, law: CompressibleLaw) -> np.ndarray:
        """u + iv for each piece."""
        return self.sampled(np.array(list(velocities_of(self.episode.run(law))))) - self.observed

    def sampled(self, velocities: np.ndarray) -> np.ndarray:
        return np.asarray(self.sampling @ velocities.ravel())

    def sampled_steady(self, fields: np.ndarray) -> np.ndarray:
        """(piece, field): `sampled` for each of some steady fields (field, y, x)."""
        frames, cells = len(self.episode.basin.time), fields[0].size
        held = sparse.kron(np.ones((frames, 1)), sparse.eye_array(cells), format="csr")
        return np.asarray((self.sampling @ held) @ fields.reshape(len(fields), cells).T)

    def solved(self, law: CompressibleLaw) -> tuple[SolvedPlane, np.ndarray]:
        """The flow, ready for its adjoint, and its residuals."""
        flow = SolvedPlane(self.episode.run(law), at_rest=False, parts=1)
        if not flow.converged:
            raise SolveError("a day's flow did not converge: lower training.time_step")
        return flow, self.sampled(flow.fields[:, 0] + 1j * flow.fields[:, 1]) - self.observed

    def gradient(self, flow: SolvedPlane, residuals: np.ndarray) -> PlaneGradient:
        """Of half the sum of their squares. Only a law with memory needs it tamed."""
        seeds = np.zeros_like(flow.fields)
        by_velocity = (self.sampling.T @ residuals).reshape(seeds[:, 0].shape)
        seeds[:, 0], seeds[:, 1] = by_velocity.real, by_velocity.imag
        return flow.gradient(seeds, tamed=flow.has_memory)


def _interpolation(basin: Basin, times: np.ndarray, places: np.ndarray) -> sparse.csr_array:
    """From a field (time, y, x) to its values at these times and places."""
    cells, shares = cell_weights(basin, places)
    frames, size = len(basin.time), basin.sea.size
    index = np.interp(times, basin.time, np.arange(frames))
    before = np.minimum(index.astype(int), frames - 2)
    columns = np.array([before, before + 1])[:, None] * size + cells
    values = np.array([1 - (index - before), index - before])[:, None] * shares
    rows = np.broadcast_to(np.arange(len(times)), columns.shape)
    entries = (values.ravel(), (rows.ravel(), columns.ravel()))
    return sparse.csr_array(entries, shape=(len(times), frames * size))


def _patches(basin: Basin, places: np.ndarray) -> np.ndarray:
    row, column = np.divmod(cell_weights(basin, places)[0][0], len(basin.x))
    return np.asarray(row // PATCH * len(basin.x) + column // PATCH)
