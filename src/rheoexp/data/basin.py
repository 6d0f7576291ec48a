"""A basin: ice, land and forcing on a grid in the plane."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rheoexp.errors import InputError
from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material

if TYPE_CHECKING:
    import xarray as xr

SIDE_KINDS = ("periodic", "walls", "open")
# A forcing that names no times of its own is searched for its fastest drift at even times:
LONGEST_SAMPLE = 1800.0  # s between two, at most
FEWEST_SAMPLES = 24


class Sides(NamedTuple):
    """Each is one of SIDE_KINDS. West is at the least x, and south at the least y."""

    west: str
    east: str
    south: str
    north: str

    def check(self) -> None:
        for pair in (self[:2], self[2:]):
            if not set(pair) <= set(SIDE_KINDS) or pair.count("periodic") == 1:
                raise InputError(
                    f"the sides {', '.join(pair)} are not allowed: each is periodic, walls or "
                    "open, and a periodic side lies opposite another"
                )


@dataclass(frozen=True, eq=False, repr=False)
class Basin:
    """Equal cells with centres at ascending `x` and `y`, in SI units. Fields are (y, x).

    `forcing(time)` gives the current and the wind as u and v, (4, y, x). If it is linear between
    some times, `forcing_time` names them, and steps end at each. The flow is saved at each of
    `time`, which starts at 0; only the last of them bears on the solve.

    `concentration`, `thickness` (the floes' own) and `floe_size` are those at the start; the floes
    then remember nothing. `coriolis` is f in each cell. Each None stands for the material's.

    The box is periodic, unless it is `closed` by walls or has `sides` of its own. Ice does not slip
    along walls or `land`. What comes in through an open side is like the ice at that side, but for
    the concentration of `inflow(time)` there, where that is given and is not NaN.

    `geography` is handed on to the output: coordinates on (y, x), a grid mapping, and a `time`
    whose units and calendar give the date of the start.
    """

    x: np.ndarray
    y: np.ndarray
    time: np.ndarray
    forcing: Callable[[float], np.ndarray]
    concentration: np.ndarray | float
    thickness: np.ndarray | float | None = None
    land: np.ndarray | None = None
    closed: bool = False
    material: Material = field(default_factory=Material)
    forcing_time: np.ndarray | None = None
    coriolis: np.ndarray | None = None
    sides: tuple[str, str, str, str] | None = None
    floe_size: np.ndarray | None = None
    inflow: Callable[[float], np.ndarray] | None = None
    geography: xr.Dataset | None = None

    def __post_init__(self) -> None:
        self.boundary.check()

    def __repr__(self) -> str:
        return f"<Basin: {len(self.x)} × {len(self.y)} cells for {self.time[-1] / 3600:.3g} h>"

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.y), len(self.x)

    @property
    def spacing(self) -> tuple[float, float]:
        """Along x, and along y."""
        return float(self.x[1] - self.x[0]), float(self.y[1] - self.y[0])

    @property
    def lengths(self) -> np.ndarray:
        """Of the box along x and along y, in m."""
        return np.multiply(self.spacing, self.shape[::-1])

    @property
    def boundary(self) -> Sides:
        """The kind of each side, whether `closed` or `sides` gave it."""
        return Sides(*(self.sides or ["walls" if self.closed else "periodic"] * 4))

    @property
    def sea(self) -> np.ndarray:
        return np.ones(self.shape, bool) if self.land is None else ~self.land

    @property
    def sample_times(self) -> np.ndarray:
        """The times that show the forcing, from the start to the end."""
        end = float(self.time[-1])
        if self.forcing_time is not None:
            return np.union1d(self.forcing_time[self.forcing_time < end], [0.0, end])
        return np.linspace(0, end, max(FEWEST_SAMPLES, math.ceil(end / LONGEST_SAMPLE)) + 1)

    @cached_property
    def _survey(self) -> tuple[np.ndarray, str]:
        """One pass over the forcing, which may be a long file."""
        sea, squares, sha = self.sea, [], hashlib.sha256(self.sample_times.tobytes())
        for time in self.sample_times.tolist():
            forcing = np.ascontiguousarray(self.forcing(time))
            u, v = free_drift(forcing[:2], forcing[2:], self.material)
            squares.append(np.max(u * u + v * v, where=sea, initial=0.0))
            sha.update(forcing.data)
            if self.inflow is not None:
                sha.update(self.inflow(time).tobytes())
        return np.sqrt(squares), sha.hexdigest()

    @property
    def speeds(self) -> np.ndarray:
        """The fastest free drift at sea at each of `sample_times`, in m/s."""
        return self._survey[0]

    @property
    def digest(self) -> str:
        """A hash of all that the flow depends on, with the forcing at `sample_times`."""
        sha = hashlib.sha256(repr((self._survey[1], self.material, self.boundary)).encode())
        ice = (self.concentration, self.thickness, self.floe_size)
        for values in (self.x, self.y, self.time, self.land, self.coriolis, *ice):
            sha.update(b"," + np.asarray(values, float).tobytes())
        return sha.hexdigest()[:16]

    @property
    def speed(self) -> float:
        """The fastest free drift at sea, in m/s."""
        return float(self.speeds.max())

    def refined(self, parts: int) -> Basin:
        """Each cell cut in `parts` × `parts`. Forcing is linear between wet cells' centres."""
        if parts == 1:
            return self
        centres, weights = [], []
        for coarse, spacing, side in zip(
            (self.x, self.y), self.spacing, self.boundary[::2], strict=True
        ):
            fine = (coarse[:, None] + spacing * ((np.arange(parts) + 0.5) / parts - 0.5)).ravel()
            period = spacing * len(coarse) if side == "periodic" else None
            centres.append(fine)
            weights.append(
                np.array([np.interp(fine, coarse, k, period=period) for k in np.eye(len(coarse))])
            )
        sea, inflow = self.sea, self.inflow
        share = weights[1].T @ sea @ weights[0] + 1e-300

        def forcing(time: float) -> np.ndarray:
            return np.asarray(weights[1].T @ (self.forcing(time) * sea) @ weights[0] / share)

        def cut(values: np.ndarray) -> np.ndarray:
            return np.repeat(np.repeat(values, parts, 0), parts, 1)

        fields: dict[str, Any] = {
            name: cut(values)
            for name in ("concentration", "thickness", "land", "coriolis", "floe_size")
            if np.ndim(values := getattr(self, name))
        }
        if inflow is not None:
            fields["inflow"] = lambda time: cut(inflow(time))
        return replace(self, x=centres[0], y=centres[1], forcing=forcing, geography=None, **fields)


def periodic_basin(
    forcing: Forcing,
    concentration: float,
    length: float,
    cells: int,
    time: np.ndarray,
    material: Material,
) -> Basin:
    """The square in which floes feel this forcing."""
    centres = (np.arange(cells) + 0.5) / cells
    x, y = np.meshgrid(centres, centres)

    def sampled(moment: float) -> np.ndarray:
        return np.array(forcing.velocities(x, y, moment))

    sides = centres * length
    return Basin(sides, sides, time, sampled, concentration, material=material)
