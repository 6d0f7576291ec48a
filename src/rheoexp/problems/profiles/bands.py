"""Error bars on predicted velocities, and the case that would narrow them most."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rheoexp.continuum.parallel.elements import discretise, observation_rows
from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, uniform_profile
from rheoexp.errors import InputError
from rheoexp.physics.forcing import HatCurrent
from rheoexp.physics.material import Material
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.posterior import Posterior, half_width


@dataclass(frozen=True, eq=False)
class Band:
    """Where a measurement should lie, at the nodes `y` and in the profile's own cells.

    It allows for the law's uncertainty, and for the scatter of data about the model.
    """

    y: np.ndarray
    low: np.ndarray
    high: np.ndarray
    observed_low: np.ndarray
    observed_high: np.ndarray


def _posterior(law: Rheology) -> Posterior:
    if law.posterior is None:
        raise InputError("this law has no error bars: train it with uncertainty=laplace")
    return law.posterior


def _deviations(
    law: Rheology, profiles: Sequence[Profile], material: Material, solver: Solver
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Nodes, velocities, and a factor (cases, offsets, nodes) of each case's covariance."""
    flows = discretise(profiles, material, solver.elements)
    u = solver.newton(flows, law).u
    deviations = _posterior(law).deviations(
        lambda weights: solver.newton(flows, law.with_weights(weights), u).u, law.weights
    )
    return flows.nodes, u, deviations.swapaxes(0, 1)


def velocity_bands(
    law: Rheology,
    profiles: Sequence[Profile],
    material: Material,
    solver: Solver,
    level: float = 0.9,
) -> list[Band]:
    bands = []
    solved = _deviations(law, profiles, material, solver)
    for profile, y, u, deviations in zip(profiles, *solved, strict=True):
        noise = _posterior(law).noise * profile.speed(material)
        rows = observation_rows(profile, solver.elements)
        limits = []
        for centre, factor in ((u, deviations), (rows @ u, deviations @ rows.T)):
            reach = half_width(level) * np.sqrt((factor**2).sum(axis=0) + noise**2)
            limits += [centre - reach, centre + reach]
        bands.append(Band(y, *limits))
    return bands


def coverage(bands: Sequence[Band], profiles: Sequence[Profile]) -> float:
    """The share of the profiles' velocities that lie within their bands."""
    pairs = zip(bands, profiles, strict=True)
    inside = [(band.observed_low <= p.u) & (p.u <= band.observed_high) for band, p in pairs]
    return float(np.concatenate(inside).mean())


def suggest_cases(
    law: Rheology, seen: Sequence[Profile], material: Material, solver: Solver
) -> list[tuple[float, float, float]]:
    """(concentration, current, information in bits) of hat cases, the most informative first.

    The information is what ten strips of the case are expected to tell of the weights:
    ½ log₂ det(I + C / noise²), for the covariance C of their prediction. Candidates span the
    trained concentrations, and currents from half the slowest to one and a half times the fastest.
    """
    speeds = [speed for p in seen if (speed := p.speed(material)) > 0] or [1.0]
    currents = [float(f"{u:.2g}") for u in np.geomspace(min(speeds) / 2, 1.5 * max(speeds), 7)]
    levels = np.unique(np.linspace(*law.concentration_range, 7).round(6)).tolist()
    grid = [(level, min(current, 10.0)) for level in levels for current in currents]
    cases = [uniform_profile(HatCurrent(u), a, seen[0].length) for a, u in grid]
    rows = observation_rows(cases[0], solver.elements)
    *_, deviations = _deviations(law, cases, material, solver)
    ranked = []
    for (level, current), factor in zip(grid, deviations, strict=True):
        sizes = np.linalg.svd(factor @ rows.T / (_posterior(law).noise * current), compute_uv=False)
        ranked.append((level, current, float(np.log2(1 + sizes**2).sum() / 2)))
    return sorted(ranked, key=lambda case: -case[2])
