"""Least squares for a flow curve's parameters, and for what is uncertain of the channel."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from rheoexp.continuum.channel.flow import ChannelFlow, ChannelSolver
from rheoexp.continuum.channel.fluid import Fluid, shear_rates
from rheoexp.continuum.solver import Solver
from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.errors import InputError, SolveError
from rheoexp.physics.channel import Channel
from rheoexp.problems.channel.evidence import Deviations, Evidence

NUDGE = 1e-6  # of a parameter, for a derivative; they are all of order one
SLIP_SHARE = 0.05  # of the fastest centre speed, where a fit of slip starts
SLIP_DEVIATIONS = (4.0, 1.0)  # of the logarithms of that share and of the exponent


@dataclass(frozen=True, eq=False)
class Curve:
    """A family of flow curves. `stress` takes the shear rates and the parameters.

    `prior` gives residuals that are standard normal before any velocity is seen.
    """

    stress: Callable[[np.ndarray, np.ndarray], np.ndarray]
    prior: Callable[[np.ndarray], np.ndarray]


class ChannelFit:
    """A vector `x` holds the channel's parameters, in standard deviations, then the curve's."""

    def __init__(self, flows: ChannelFlows, solver: Solver) -> None:
        self.flows, self.gradients = flows, flows.gradients
        self.solver = ChannelSolver(flows.channel, solver)
        self.evidence = Evidence(flows)
        self.wall_stress = self.gradients * flows.channel.hydraulic_radius
        self.wall_rate = 3 * flows.speeds / flows.channel.half_width  # roughly
        self.rates = shear_rates(self.wall_rate.min() / 100, self.wall_rate.max())
        self.size = len(flows.channel.fit) + ("slip" in flows.channel.fit)
        self.weigh(Deviations(), np.concatenate([c.mean(c.u) for c in self.evidence.cases]))

    def weigh(self, deviations: Deviations, by_pressure: np.ndarray) -> None:
        self.whiteners = self.evidence.whiteners(deviations, by_pressure, lumped=True)

    def channel(self, x: np.ndarray) -> Channel:
        given = channel = self.flows.channel
        values = iter(x.tolist())
        if "centre" in given.fit:
            shift = 2 * given.half_width * given.tolerance * next(values)
            channel = replace(channel, centre=given.centre + shift)
        if "slip" in given.fit:
            stress = self.wall_stress.max()
            speed = given.slip * stress**given.slip_exponent or SLIP_SHARE * self.flows.speeds.max()
            speed *= np.exp(SLIP_DEVIATIONS[0] * next(values))
            power = min(given.slip_exponent * np.exp(SLIP_DEVIATIONS[1] * next(values)), 10.0)
            channel = replace(
                channel, slip=float(speed / stress**power), slip_exponent=float(power)
            )
        if "width" in given.fit:
            channel = channel.widened(float(np.exp(given.tolerance * next(values))))
        return channel

    def flow(
        self, curve: Curve, x: np.ndarray, nearby: bool = False, push: float = 1
    ) -> ChannelFlow:
        """The flow under `push` times the pressures."""
        with np.errstate(all="ignore"):
            fluid = Fluid(self.rates, curve.stress(self.rates, x[self.size :]))
            return self.solver.solve(fluid, self.channel(x), push * self.gradients, nearby)

    def prior(self, curve: Curve, x: np.ndarray) -> np.ndarray:
        return np.concatenate([x[: self.size], curve.prior(x[self.size :])])

    def residuals(self, curve: Curve, x: np.ndarray) -> np.ndarray:
        misses = self.evidence.misses(self.flow(curve, x))
        return np.concatenate([self.evidence.whiten(self.whiteners, misses), self.prior(curve, x)])

    def linearise(self, curve: Curve, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The misses in m/s, and their derivatives in `x` and in ln pressure."""

        def misses(at: np.ndarray, push: float = 1) -> np.ndarray:
            return self.evidence.misses(self.flow(curve, at, True, push))

        self.flow(curve, x)
        centre, slopes = derivatives(misses, x)
        return centre, slopes, (misses(x, 1 + NUDGE) - centre) / NUDGE

    def jacobian(self, curve: Curve, x: np.ndarray) -> np.ndarray:
        data = self.evidence.whiten(self.whiteners, self.linearise(curve, x)[1])
        return np.vstack([data, derivatives(lambda at: self.prior(curve, at), x)[1]])

    def minimise(self, curve: Curve, start: np.ndarray, most: int) -> tuple[np.ndarray, float]:
        """The best `x` in `most` solves, and its sum of squares. It steps back from failures."""
        count = len(self.residuals(curve, start))

        def residuals(change: np.ndarray) -> np.ndarray:
            try:
                return self.residuals(curve, start + change)
            except (SolveError, InputError):  # the latter from a channel of absurd size
                return np.full(count, np.inf)

        def jacobian(change: np.ndarray) -> np.ndarray:
            return self.jacobian(curve, start + change)

        with np.errstate(all="ignore"):
            found = least_squares(residuals, 0 * start, jacobian, ftol=3e-4, max_nfev=most)
        return start + found.x, 2 * float(found.cost)


def derivatives(
    function: Callable[[np.ndarray], np.ndarray], x: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A function's value, and its Jacobian by forward differences."""
    centre = function(x)
    return centre, np.transpose(
        [function(x + step) - centre for step in NUDGE * np.eye(len(x))]
    ) / NUDGE
