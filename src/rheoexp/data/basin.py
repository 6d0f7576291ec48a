"""A basin: ice, land and forcing on a grid in the plane."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material


@dataclass(frozen=True, eq=False, repr=False)
class Basin:
    """Equal cells with centres at ascending `x` and `y`, in SI units. Fields are (y, x).

    `forcing(time)` gives the current and the wind as u and v, (4, y, x), and the flow is recorded
    at each of `time`, which starts at 0. `concentration` and `thickness`, the floes' own, are those
    at the start; the floes then remember nothing. The box is periodic, unless it is `closed`. Ice
    does not slip along its walls, or along `land`.
    """

    x: np.ndarray
    y: np.ndarray
    time: np.ndarray
    forcing: Callable[[float], np.ndarray]
    concentration: np.ndarray | float
    thickness: np.ndarray | float | None = None  # None is the material's
    land: np.ndarray | None = None
    closed: bool = False
    material: Material = field(default_factory=Material)

    def __repr__(self) -> str:
        return f"<Basin: {len(self.x)} × {len(self.y)} cells for {self.time[-1] / 3600:.3g} h>"

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.y), len(self.x)

    @property
    def speed(self) -> float:
        """The fastest free drift at sea at the recorded times, in m/s."""
        fields = (
            self.forcing(time) * (1 if self.land is None else ~self.land) for time in self.time
        )
        return max(float(np.hypot(*free_drift(f[:2], f[2:], self.material)).max()) for f in fields)

    @property
    def spacing(self) -> tuple[float, float]:
        """Along x, and along y."""
        return float(self.x[1] - self.x[0]), float(self.y[1] - self.y[0])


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
