"""A law from velocities in a channel: the best classical law, bent as far as the data supports.

The classical laws are fitted first. The network is then fitted with the prior that its ln stress
differs from the best of them, whose constants stay free, by a smooth random function. The size of
that function, and of the data's shared errors, are those that make the data most likely.
"""

import contextlib
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from scipy.optimize import least_squares, minimize

from rheoexp.continuum.channel.flow import ChannelFlow, ChannelSolver
from rheoexp.continuum.channel.fluid import Fluid
from rheoexp.continuum.solver import Solver
from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.errors import RheoexpWarning, SolveError
from rheoexp.learning.method import Learned
from rheoexp.physics.channel import Channel
from rheoexp.problems.channel.evidence import Deviations, Evidence, matern
from rheoexp.problems.channel.fit import ChannelFit, Curve, derivatives
from rheoexp.problems.flow_curves.classical import FLUID_LAWS, LAWS
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.posterior import Posterior
from rheoexp.rheology.provenance import describe_data
from rheoexp.rheology.soundness import trained_law

ROUNDS, SOLVES = 3, 25  # the most solves of one fit
CONSTANT_DEVIATION = 5.0  # of the logarithm of a classical constant about its first guess
SLOWEST = 0.01  # where the law's range begins, as a share of the slowest case's rate at the wall
REST_BELOW = 30  # viscosity levels off this factor below that, so that a plug stays a plug
BEND_REACH, BEND_POINTS, BEND_NOISE = 2.0, 40, 0.003  # in ln rate; and in ln stress
OWN_PRIOR = 0.3  # the weight of the form's own prior, which only has to smooth between those points
LEAST_BEND = 0.1  # that the error bars allow for, however well a classical law fits
DEVIATION_BOUNDS = ((1e-4, 0.3), (1e-4, 0.2), (3e-3, 3.0))
LINEAR_STEP = 1e-3  # in standard deviations
POOR_FIT = 0.03  # of the centre speed, beyond the scatter


class Fitted(NamedTuple):
    """A fluid with the channel that was fitted along with it. Constants are in SI."""

    fluid: Fluid
    channel: Channel
    stress: Callable[[np.ndarray], np.ndarray]
    constants: Mapping[str, float]


@dataclass(frozen=True, eq=False, repr=False)
class ChannelTrained(Learned):
    """`fits` holds "learned" and the classical laws, of which `start` is the learned one's prior.

    `spreads` are the standard deviations of the fitted fields of the `channel`; of ln for slip.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.channel.figures:trained_figure"

    law: Rheology
    fits: Mapping[str, Fitted]
    start: str
    doubts: Deviations  # its released name
    spreads: Mapping[str, float]
    flows: ChannelFlows
    solver: Solver
    notes: Sequence[str]
    seconds: float

    @property
    def channel(self) -> Channel:
        return self.fits["learned"].channel

    def flow(self, name: str, gradients: np.ndarray) -> ChannelFlow:
        fluid, channel, *_ = self.fits[name]
        return ChannelSolver(channel, self.solver).solve(fluid, channel, gradients)

    def errors_on(self, flows: ChannelFlows) -> dict[str, np.ndarray]:
        """For each law, each case's RMS velocity error over its centre speed; NaN if it fails."""
        errors = {name: np.full(len(flows.cases), np.nan) for name in self.fits}
        for name in self.fits:
            with contextlib.suppress(SolveError):
                errors[name] = flow_errors(self.flow(name, flows.gradients), flows)
        return errors

    @cached_property
    def errors(self) -> dict[str, np.ndarray]:
        return self.errors_on(self.flows)

    def summary(self) -> str:
        return f"{self.law.summary()}, velocity error {self.errors['learned'].mean():.1%}"


def flow_errors(flow: ChannelFlow, flows: ChannelFlows) -> np.ndarray:
    """Each case's RMS velocity error, over its centre speed."""
    squares = [np.mean((flow.at(k, case.y) - case.u) ** 2) for k, case in enumerate(flows.cases)]
    return np.sqrt(squares) / flows.speeds


def train_channel(
    flows: ChannelFlows,
    form: Form,
    solver: Solver,
    seed: int = 0,
    progress: Callable[[float], None] = lambda _: None,
    smoothing: float = 1.0,
) -> ChannelTrained:
    """`smoothing` strengthens the form's own prior."""
    started, fit = time.perf_counter(), ChannelFit(flows, solver)
    classical = _fit_classical(fit, progress)
    start = min(classical, key=lambda name: classical[name][2])
    base, x, _ = classical[start]
    flow = fit.flow(base, x)
    fit.evidence, wall = Evidence(flows, flow), flow.shear_rate[:, -1]
    rates = (SLOWEST * float(max(wall.min(), 0.003 * wall.max())), 1.1 * float(wall.max()))
    bent = _Bent(form, base, x[fit.size :], rates, seed, smoothing)
    x, deviations = np.concatenate([x, bent.weights]), Deviations()
    for done in range(ROUNDS):
        deviations, by_pressure = _likeliest(fit, bent, x, deviations)
        fit.weigh(deviations, by_pressure)
        x, _ = fit.minimise(bent.curve(deviations.law), x, SOLVES)
        progress(0.5 + (done + 1) / (2 * ROUNDS))

    jacobian = fit.jacobian(bent.curve(max(deviations.law, LEAST_BEND)), x)
    factor = np.linalg.inv(np.linalg.qr(jacobian, mode="r"))  # the covariance is factor factorᵀ
    own = slice(-bent.form.size, None)
    noise = np.mean([case.noise / case.speed for case in fit.evidence.cases])
    offsets = LINEAR_STEP * factor[own, own].T  # factor is upper triangular
    channel = fit.channel(x)
    origin = {
        **describe_data(bulk=True, shear_rate=True),
        "method": "channel",
        "data_digest": flows.digest,
        "channel": {"shape": channel.shape, **asdict(channel), "fit": list(channel.fit)},
        "classical_start": start,
        "doubts": deviations._asdict(),
    }
    law = trained_law(bent.form, x[own], (rates[0] / 2, rates[1] / 2), (1.0, 1.0), origin)
    scatter = float(np.hypot(noise, deviations.profile))
    posterior = Posterior("laplace", offsets, 1 / LINEAR_STEP, scatter)
    law = replace(law, concentration_range=(0.0, 1.0), posterior=posterior, fluid=True)

    fits = {"learned": _fitted(fit, bent.curve(1), x, [])}
    for name, (curve, found, _) in classical.items():
        fits[name] = _fitted(fit, curve, found, list(LAWS[name].constants))
    outliers = fit.evidence.outliers
    notes = [f"Left out {outliers:,} points far from their neighbours."] * (outliers > 0)
    spreads = _spreads(fit, x, factor)
    _warn_of_misfit(fit, bent.curve(1), x, float(noise))
    seconds = time.perf_counter() - started
    return ChannelTrained(law, fits, start, deviations, spreads, flows, solver, notes, seconds)


def _fit_classical(
    fit: ChannelFit, progress: Callable[[float], None]
) -> dict[str, tuple[Curve, np.ndarray, float]]:
    """Each law's curve, parameters and Bayesian information criterion.

    A first, rough fit shows which points are outliers, and how far the others scatter.
    """
    rate = np.array([fit.wall_rate.min() / 10, 0, fit.wall_rate.max()])
    stress = np.array([fit.wall_stress.min() / 2, 0, fit.wall_stress.max()])
    rate[1], stress[1] = np.sqrt(rate[0] * rate[2]), np.sqrt(stress[0] * stress[2])

    def fitted(name: str, placed: np.ndarray) -> tuple[Curve, np.ndarray, float]:
        guess = np.array(LAWS[name].start(rate, stress))
        # Scaled so that it carries the fastest case, or the fit would begin at a wild speed.
        scale = stress[2] / LAWS[name].stress(rate[2], *guess)
        kinds = LAWS[name].constants.values()
        guess = np.log(
            guess
            * [scale if kind in ("stress", "viscosity", "consistency") else 1 for kind in kinds]
        )
        curve = Curve(
            lambda rates, logs: LAWS[name].stress(rates, *np.exp(logs)),
            lambda logs: (logs - guess) / CONSTANT_DEVIATION,
        )
        x, squares = fit.minimise(curve, np.concatenate([placed, guess]), SOLVES)
        return curve, x, squares + len(guess) * np.log(sum(map(len, fit.whiteners)))

    curve, x, _ = fitted("power_law", np.zeros(fit.size))
    fit.evidence = Evidence(fit.flows, fit.flow(curve, x))
    fit.weigh(Deviations(), fit.linearise(curve, x)[2])
    found = {}
    for count, name in enumerate(FLUID_LAWS, 1):
        with contextlib.suppress(SolveError):
            found[name] = fitted(name, np.zeros(fit.size))
        progress(count / (2 * len(FLUID_LAWS)))
    return found


class _Bent:
    """The network beside a classical law. Its parameters are that law's, then the weights."""

    def __init__(
        self,
        form: Form,
        base: Curve,
        logs: np.ndarray,
        rates: tuple[float, float],
        seed: int,
        smoothing: float,
    ) -> None:
        self.base, self.count = base, len(logs)
        self.points = np.geomspace(*rates, BEND_POINTS)
        self.shape = matern(np.log(self.points) / BEND_REACH)
        target = np.log(base.stress(self.points, logs))
        typical = float(np.exp(np.mean(target - np.log(self.points))))
        self.form = form.scaled((rates[0] / (2 * REST_BELOW), rates[1] / 2), (1.0, 1.0), typical)
        self.own = OWN_PRIOR * smoothing**0.5 * self.form.prior()

        def mimic(weights: np.ndarray) -> np.ndarray:
            apart = np.log(self.stress(self.points, weights)) - target
            return np.concatenate([apart / BEND_NOISE, self.own @ weights])

        first = self.form.initial_weights(np.random.default_rng(seed))
        with np.errstate(all="ignore"):
            self.weights = least_squares(mimic, first, ftol=1e-3, max_nfev=60).x

    def stress(self, rates: np.ndarray, weights: np.ndarray) -> np.ndarray:
        named = self.form.unpack(weights)
        return rates * np.exp(self.form.evaluate(named, rates / 2, np.ones(1), np)[0])

    def whitener(self, deviation: float) -> np.ndarray:
        covariance = deviation**2 * self.shape + BEND_NOISE**2 * np.eye(BEND_POINTS)
        return np.linalg.inv(np.linalg.cholesky(covariance))

    def prior(self, parameters: np.ndarray, whitener: np.ndarray) -> np.ndarray:
        """The bend from the classical law comes last."""
        logs, weights = np.split(parameters, [self.count])
        apart = np.log(self.stress(self.points, weights) / self.base.stress(self.points, logs))
        return np.concatenate([self.base.prior(logs), self.own @ weights, whitener @ apart])

    def curve(self, deviation: float) -> Curve:
        whitener = self.whitener(deviation)
        return Curve(
            lambda rates, parameters: self.stress(rates, parameters[self.count :]),
            lambda parameters: self.prior(parameters, whitener),
        )


def _likeliest(
    fit: ChannelFit, bent: _Bent, x: np.ndarray, first: Deviations
) -> tuple[Deviations, np.ndarray]:
    """The deviations of greatest marginal likelihood, with the fit linearised about `x`."""
    bare = Curve(bent.curve(1).stress, lambda at: bent.prior(at, np.eye(BEND_POINTS)))
    misses, slopes, by_pressure = fit.linearise(bare, x)
    data = np.column_stack([slopes, misses])
    prior = np.column_stack(derivatives(lambda at: fit.prior(bare, at), x)[::-1])

    def surprise(logs: np.ndarray) -> float:
        deviations = Deviations(*np.exp(logs))
        whiteners, bend = (
            fit.evidence.whiteners(deviations, by_pressure),
            bent.whitener(deviations.law),
        )
        rows = [
            fit.evidence.whiten(whiteners, data),
            prior[:-BEND_POINTS],
            bend @ prior[-BEND_POINTS:],
        ]
        *pivots, left = np.abs(np.diag(np.linalg.qr(np.vstack(rows), mode="r")))
        volume = sum(np.log(np.diag(factor)).sum() for factor in (*whiteners, bend))
        # The last term leans to the first guesses, where few cases cannot tell the errors apart.
        lean = np.sum((logs - np.log(Deviations())) ** 2) / (2 * 2.0**2)
        return float(left**2 / 2 + np.log(pivots).sum() - volume + lean)

    bounds, options = np.log(DEVIATION_BOUNDS), {"maxfun": 80, "ftol": 1e-5, "eps": 1e-4}
    best = minimize(surprise, np.log(first), method="L-BFGS-B", bounds=bounds, options=options)
    return Deviations(*np.exp(best.x).tolist()), by_pressure


def _fitted(fit: ChannelFit, curve: Curve, x: np.ndarray, symbols: list[str]) -> Fitted:
    def stress(rates: np.ndarray) -> np.ndarray:
        return curve.stress(rates, x[fit.size :])

    constants = dict(zip(symbols, np.exp(x[fit.size :][: len(symbols)]).tolist(), strict=True))
    return Fitted(Fluid(fit.rates, stress(fit.rates)), fit.channel(x), stress, constants)


def _spreads(fit: ChannelFit, x: np.ndarray, factor: np.ndarray) -> dict[str, float]:
    given = fit.flows.channel
    fields = {"centre": ["centre"], "slip": ["slip", "slip_exponent"], "width": [given.span]}
    if not (names := [name for part in given.fit for name in fields[part]]):
        return {}
    values, slopes = derivatives(
        lambda at: np.array([getattr(fit.channel(at), n) for n in names]), x
    )
    spreads = np.linalg.norm(slopes @ factor, axis=1) / np.where(
        np.array(names) == "slip", values, 1
    )
    return dict(zip(names, spreads.tolist(), strict=True))


def _warn_of_misfit(fit: ChannelFit, curve: Curve, x: np.ndarray, noise: float) -> None:
    misses = np.split(fit.evidence.misses(fit.flow(curve, x)), fit.evidence.ends)
    error = np.mean([np.sqrt(np.mean(miss**2)) for miss in misses] / fit.flows.speeds)
    if error > POOR_FIT + noise:
        message = (
            f"the law misses the velocities by {error:.0%} of the centre speed: check the "
            "channel's shape and size, or try channel.fit=[slip,width,centre]"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
