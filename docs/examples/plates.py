"""A kind of problem in one file: a fluid's law from the torque between two parallel plates.

The rate grows from the axis to the rim, so a torque mixes the stresses at many rates.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

import rheoexp

RADIUS, GAP = 0.025, 0.001  # m
RINGS = 40  # over which the stress is summed
SCATTER = 0.01  # of ln torque, as assumed in weighing the prior against the data


@dataclass(frozen=True, eq=False)
class Torques(rheoexp.Observations):
    """Each case is a `spin` in rad/s, with its `torque` in N·m."""

    content = "torques"

    spin: np.ndarray
    torque: np.ndarray

    @property
    def count(self):
        return len(self.spin)

    def select(self, chosen):
        return Torques(self.spin[chosen], self.torque[chosen])

    def case_speeds(self, material):
        return self.spin


@dataclass(frozen=True)
class TorqueFile(rheoexp.DataSettings):
    """A CSV file with a header, and the columns spin and torque."""

    def read(self):
        spin, torque = np.loadtxt(self.path, delimiter=",", skiprows=1, unpack=True)
        return rheoexp.Data(observations=Torques(spin, torque), kind="torques")


def log_misses(law, torques):
    """ln(the law's torque / the measured one), for M = 2π ∫ τ r² dr at the rate spin r / 2 GAP."""
    radius = (np.arange(RINGS) + 0.5) * RADIUS / RINGS
    rate = np.outer(torques.spin, radius) / (2 * GAP)
    stress = 2 * rate * np.exp(law.evaluate(rate, 1.0)[0])
    return np.log(2 * np.pi * stress @ radius**2 * RADIUS / RINGS / torques.torque)


@dataclass(frozen=True)
class TorqueFit(rheoexp.Method):
    """Least squares in ln torque. `smoothing` strengthens the network's prior."""

    name = "torque_fit"
    error = "torque_error"

    smoothing: float = 1.0

    def reads(self, parts):
        return ["network", "seed"]

    def search_space(self, parts):
        return {"training.smoothing": "tag(log, interval(0.01, 100))"}

    def train(self, observations, parts, monitor):
        at_rim = observations.spin * RADIUS / (2 * GAP)
        rates = (at_rim.min() / RINGS, at_rim.max())
        viscosity = np.median(observations.torque / (np.pi * RADIUS**3 * at_rim))
        form = parts.network.scaled(rates, (1.0, 1.0), viscosity)
        prior = SCATTER * self.smoothing**0.5 * form.prior()

        def law(weights):
            return rheoexp.Rheology(form, weights, rates, fluid=True)

        def residuals(weights):
            return np.append(log_misses(law(weights), observations), prior @ weights)

        start = form.initial_weights(np.random.default_rng(parts.seed))
        return rheoexp.Learned(law(least_squares(residuals, start, max_nfev=50).x))

    def errors(self, law, observations, cases, parts):
        return np.abs(log_misses(law, observations.select(cases)))


@rheoexp.register
class Plates(rheoexp.Learner):
    content = "torques"

    def choose(self, observations, choices):
        return choices.over(rheoexp.Parts(TorqueFit(), rheoexp.MonotoneNetwork(sections=1)))
