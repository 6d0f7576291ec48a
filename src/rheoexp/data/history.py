"""Histories: flows that vary in y and in time, with their forcing."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import Material

FIELDS = ("u", "v", "concentration", "stress_xx", "stress_xy", "stress_yy")
FORCING = ("ocean_u", "ocean_v", "wind_u", "wind_v")


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """One run over `origin` ≤ y ≤ `origin + length`, in SI units, from floes that remember nothing.

    `measured` is (time, FIELDS, y), and NaN where unknown: means over cells of `width` around `y`,
    or point values where the width is 0. Velocities are means over the ice, and stresses over the
    whole cell. `forcing` is (forcing_time, current and wind as u and v, forcing_y), and is linear
    between its points. Both times start at 0.

    `start` is the concentration at each of `start_y`. The ice starts in free drift, unless
    `start_velocity` gives u or v there. `thickness`, if set, stands for the material's, and may be
    given there too. The flow is periodic, unless `ends` gives u at two walls.
    `group` is "train", or the name of the held-out test that the run belongs to. `settings` are
    its simulation's, as JSON, if it has one. Errors are stated on so many `strips`.
    """

    name: str
    time: np.ndarray
    y: np.ndarray
    width: np.ndarray
    measured: np.ndarray
    forcing_time: np.ndarray
    forcing_y: np.ndarray
    forcing: np.ndarray
    start: np.ndarray
    start_y: np.ndarray = field(default_factory=lambda: np.zeros(1))
    start_velocity: np.ndarray | None = None
    thickness: float | np.ndarray | None = None
    material: Material = field(default_factory=Material)
    length: float = 1e5
    origin: float = 0.0
    ends: tuple[float, float] | None = None
    group: str = "train"
    twin_of: str = ""
    settings: str = ""
    strips: int = 10

    def __repr__(self) -> str:
        return (
            f"<History {self.name}: {self.time[-1] / 3600:.3g} h from A = {self.start.mean():.3g}>"
        )

    @property
    def drift(self) -> np.ndarray:
        """The free drift's u and v, as (forcing_time, 2, forcing_y)."""
        return free_drift(self.forcing[:, :2], self.forcing[:, 2:], self.material)

    @property
    def speed(self) -> float:
        """The fastest free drift or wall, in m/s: what errors are relative to."""
        return max(float(np.linalg.norm(self.drift, axis=1).max()), *map(abs, self.ends or (0,)))

    @property
    def components(self) -> int:
        """1 if the forcing is along x alone, and else 2."""
        return 1 + bool(self.forcing[:, 1::2].any())

    def interpolation(self, known: np.ndarray, at: np.ndarray, periodic: bool = True) -> np.ndarray:
        """The matrix (known, at) that takes values to other positions, linearly."""
        period = self.length if periodic and self.ends is None else None
        return np.array([np.interp(at, known, row, period=period) for row in np.eye(len(known))])

    def coarsened(self) -> "History":
        """On the strips on which errors are stated, if its cells make those up."""
        parts, rest = divmod(len(self.y), self.strips)
        if rest or parts < 2 or not np.allclose(self.width * len(self.y), self.length):
            return self
        cells = self.measured.reshape(len(self.time), len(FIELDS), self.strips, parts)
        y = self.y.reshape(self.strips, parts).mean(axis=1)
        width = np.full(self.strips, self.length / self.strips)
        return replace(self, y=y, width=width, measured=pool_cells(cells))


def pool_cells(cells: np.ndarray) -> np.ndarray:
    """Means over the last axis of (time, FIELDS, …). Those of velocity are weighted by the ice."""
    ice = np.nan_to_num(cells[:, 2:3], nan=1.0) * np.isfinite(cells[:, :2])
    with np.errstate(invalid="ignore"):
        velocity = np.nansum(cells[:, :2] * ice, axis=-1) / ice.sum(axis=-1)
    return np.concatenate([velocity, cells[:, 2:].mean(axis=-1)], axis=1)


def digest_histories(histories: Sequence[History]) -> str:
    """A hash of the values, which the format of their file does not change."""
    sha = hashlib.sha256()
    for each in histories:
        for values in (each.time, each.y, each.measured, each.forcing, each.start):
            sha.update(np.nan_to_num(np.asarray(values, "<f8") + 0.0, nan=1e300).tobytes())
    return sha.hexdigest()[:16]
