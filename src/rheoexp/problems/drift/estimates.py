"""A fit's posterior in the user's terms: values, intervals, and what stays unknown."""

from typing import NamedTuple

import numpy as np

from rheoexp.problems.drift.fit import Posterior
from rheoexp.problems.drift.unknowns import CONSTANTS, Unknowns
from rheoexp.rheology.compressible.classical import ConstantsForm

REACH = 1.96  # standard deviations to each side of an interval of 95%
# The data determines an unknown if it takes away this share of the prior's variance, and so halves
# its spread. Of a network or a current it must determine one pattern that well.
DETERMINED = 0.75


class Estimate(NamedTuple):
    """One number, with its interval. `known` is the share of its prior's variance that is gone."""

    value: float
    low: float
    high: float
    known: float

    @property
    def determined(self) -> bool:
        return self.known >= DETERMINED


class Patterns(NamedTuple):
    """An unknown of `size` numbers, in which the data determines `known` independent patterns."""

    size: int
    known: int

    @property
    def determined(self) -> bool:
        return self.known > 0


def estimates_of(unknowns: Unknowns, posterior: Posterior) -> dict[str, Estimate]:
    """Of the material's constants, and of a classical law's."""
    z, variances, at = posterior.z, np.diag(posterior.covariance), unknowns.slices
    ends = z + REACH * np.sqrt(variances) * np.array([[0], [-1], [1]])
    found = {}
    for name, start in unknowns.starts.items():
        k = at[name].start
        value, low, high = (CONSTANTS[name].value(start, end) for end in ends[:, k])
        found[name] = Estimate(value, low, high, 1 - variances[k])
    if "law" in at and isinstance(form := unknowns.start.form, ConstantsForm):
        constants = [form.constants(unknowns.law(end).named_weights) for end in ends]
        for k, name in enumerate(form.usual, at["law"].start):
            value, low, high = (float(each[name]) for each in constants)
            found[name.replace("*", "_star")] = Estimate(value, low, high, 1 - variances[k])
    return found


def patterns_of(unknowns: Unknowns, posterior: Posterior) -> dict[str, Patterns]:
    """Of the current, and of a network's weights."""
    found = {}
    for name, part in unknowns.slices.items():
        if name == "current" or (name == "law" and not unknowns.is_classical):
            variances = np.linalg.eigvalsh(posterior.covariance[part, part])
            found[name] = Patterns(len(variances), int((1 - variances >= DETERMINED).sum()))
    return found


def current_of(unknowns: Unknowns, posterior: Posterior) -> tuple[np.ndarray, np.ndarray] | None:
    """The fitted u + iv on the solver's cells, and the RMS size of its error, both in m/s."""
    if (part := unknowns.slices.get("current")) is None:
        return None
    patterns = unknowns.currents
    spread = np.tensordot(posterior.covariance[part, part], patterns, 1)
    variance = (patterns.conj() * spread).real.sum(axis=0)
    return np.tensordot(posterior.z[part], patterns, 1), np.sqrt(np.maximum(variance, 0))
