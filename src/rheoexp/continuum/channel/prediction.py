"""The flow that a law gives in a channel, at each of a user's pressures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rheoexp.continuum.channel.flow import ChannelFlow, ChannelSolver
from rheoexp.continuum.channel.fluid import Fluid
from rheoexp.continuum.solver import Solver
from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.display import Shown, counted, span
from rheoexp.physics.channel import Slit
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.posterior import half_width

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class ChannelPredictions(Shown):
    """`band` is the 90% range of the velocity, (2, case, node), and `flow_rate_band` that of the
    flow rate, if the law has error bars. They hold no measurement's scatter.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.channel.figures:predictions_figure"

    given: ChannelFlows
    flow: ChannelFlow
    band: np.ndarray | None = None
    flow_rate_band: np.ndarray | None = None
    notes: Sequence[str] = ()

    @property
    def flow_rate(self) -> np.ndarray:
        return self.flow.flow_rate

    @property
    def flow_rate_unit(self) -> str:
        channel = self.flow.channel
        return "m²/s" if isinstance(channel, Slit) and channel.breadth is None else "m³/s"

    @property
    def errors(self) -> list[float]:
        """The RMS difference, in m/s, from the velocities of each case that has some."""
        misses = [self.flow.at(k, case.y) - case.u for k, case in enumerate(self.given.cases)]
        return [float(np.sqrt(np.mean(miss**2))) for miss in misses if len(miss)]

    def summary(self) -> str:
        rates = span(self.flow_rate.min(), self.flow_rate.max())
        flows = counted(len(self.flow_rate), "flow")
        return f"{flows} in a {self.flow.channel.shape}, of {rates} {self.flow_rate_unit}"

    @property
    def header(self) -> list[str]:
        band = ["u_low", "u_high"] * (self.band is not None)
        return ["case", "pressure_gradient", "y", "u", "shear_rate", "stress", "flow_rate", *band]

    def rows(self) -> Iterator[list[object]]:
        """From wall to wall, with positions counted as the channel says."""
        flow = self.flow
        for k, case in enumerate(self.given.cases):
            fields = [
                flow.u[k],
                flow.shear_rate[k],
                flow.stress[k],
                0 * flow.u[k] + flow.flow_rate[k],
            ]
            fields += [] if self.band is None else list(self.band[:, k])
            for values in np.column_stack([flow.y, *map(flow.mirrored, fields)]).tolist():
                yield [case.name, case.gradient, *values]

    def to_frame(self) -> pd.DataFrame:
        """The table of prediction.csv, in SI units."""
        import pandas as pd

        return pd.DataFrame(self.rows(), columns=self.header)


def predict_channel(
    law: Rheology,
    given: ChannelFlows,
    solver: Solver,
    concentration: float | None = None,
    notes: Sequence[str] = (),
) -> ChannelPredictions:
    model = ChannelSolver(given.channel, solver)
    flow = model.solve(Fluid.of(law, concentration), given.channel, given.gradients)
    if law.posterior is None:
        return ChannelPredictions(given, flow, notes=notes)

    def values(weights: np.ndarray) -> np.ndarray:
        fluid = Fluid.of(law.with_weights(weights), concentration)
        other = model.solve(fluid, given.channel, given.gradients, nearby=True)
        return np.column_stack([other.u, other.flow_rate])

    reach = half_width(0.9) * np.linalg.norm(law.posterior.deviations(values, law.weights), axis=0)
    centre = np.column_stack([flow.u, flow.flow_rate])
    band = np.array([np.maximum(centre - reach, 0), centre + reach])
    return ChannelPredictions(given, flow, band[..., :-1], band[..., -1], notes)
