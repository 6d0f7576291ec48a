"""The velocity along the measured line, by integrating the shear rate inwards from the wall.

In a slit or a pipe the stress is known without the law: it grows linearly from the centre.
"""

from dataclasses import dataclass

import numpy as np

from rheoexp.continuum.channel.duct import TINY, DuctStress, Points
from rheoexp.continuum.channel.fluid import FASTEST, Fluid
from rheoexp.continuum.solver import Solver
from rheoexp.errors import SolveError
from rheoexp.physics.channel import Channel, Duct, Slit


@dataclass(frozen=True, eq=False)
class ChannelFlow:
    """Fields as (case, node), at each `distance` from the centre to the wall.

    `stress` and `shear_rate` are magnitudes. `flow_rate` is in m³/s, or in m²/s for a slit of
    unknown breadth.
    """

    channel: Channel
    distance: np.ndarray
    u: np.ndarray
    stress: np.ndarray
    shear_rate: np.ndarray
    flow_rate: np.ndarray

    @property
    def y(self) -> np.ndarray:
        """The nodes from wall to wall, counted as the channel says."""
        return self.channel.centre_line + np.append(-self.distance[:0:-1], self.distance)

    @staticmethod
    def mirrored(values: np.ndarray) -> np.ndarray:
        """One case's field at `y`."""
        return np.append(values[:0:-1], values)

    def at(self, case: int, y: np.ndarray) -> np.ndarray:
        """The velocity at a table's positions. Beyond the wall it is the wall's."""
        return np.interp(np.abs(y - self.channel.centre_line), self.distance, self.u[case])


class ChannelSolver:
    """For channels of about one shape. `solver.elements` sets how fine it is."""

    def __init__(self, channel: Channel, solver: Solver) -> None:
        # Nodes and the midpoints between them. They crowd at the wall, where a paste shears.
        self.shares = np.sin(np.linspace(0, np.pi / 2, 2 * solver.elements + 1))
        self.shares[1::2] = (self.shares[:-1:2] + self.shares[2::2]) / 2
        if isinstance(channel, Duct):
            modes = min(round(0.8 * solver.elements**0.5), 30)
            self.duct = DuctStress(channel, modes, solver.max_iterations)
            level = np.array(abs(channel.level) / channel.half_height)
            self.line = Points(self.shares, level, self.duct.modes)

    def solve(
        self, fluid: Fluid, channel: Channel, gradients: np.ndarray, nearby: bool = False
    ) -> ChannelFlow:
        """With `nearby`, the arguments differ so little from the last full solve's that the flow
        is needed to first order only, as for a derivative. That takes no iteration.
        """
        distance = channel.half_width * self.shares
        if isinstance(channel, Duct):
            with np.errstate(over="ignore", invalid="ignore"):
                phi = (self.duct.nearby if nearby else self.duct.solve)(fluid, channel, gradients)
            across, up = self.line.stress(channel, gradients, phi)
        else:
            across = np.outer(gradients * channel.hydraulic_radius, self.shares)
            up = np.zeros_like(across)
        stress = np.hypot(across, up)
        rate = fluid.rate(stress + TINY)[0]
        if not rate.max() < np.exp(FASTEST / 2):
            raise SolveError("the pressure is more than the law can carry: check its unit")
        slip = channel.slip * np.abs(across[:, -1]) ** channel.slip_exponent
        u = slip[:, None] + _inwards(rate * across / (stress + TINY), distance)
        if isinstance(channel, Duct):
            flow_rate = self.duct.flow_rate(fluid, channel, gradients, phi)
        else:
            area = np.pi * distance**2
            if isinstance(channel, Slit):
                area = 2 * distance * (channel.breadth or 1)
            flow_rate = slip * area[-1] + _inwards(rate * area, distance)[:, 0]
        return ChannelFlow(channel, distance[::2], u, stress[:, ::2], rate[:, ::2], flow_rate)


def _inwards(values: np.ndarray, distance: np.ndarray) -> np.ndarray:
    """The integral from each node to the wall, by Simpson's rule."""
    parts = (values[:, :-1:2] + 4 * values[:, 1::2] + values[:, 2::2]) * np.diff(distance[::2]) / 6
    integral = np.zeros((len(values), parts.shape[1] + 1))
    integral[:, :-1] = np.cumsum(parts[:, ::-1], axis=1)[:, ::-1]
    return integral
