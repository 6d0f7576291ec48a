"""One ψ(rate, A) fitted to all cases at once, with or without their stresses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rheoexp.data.profiles import Profiles, has_stress
from rheoexp.errors import InputError, check_number
from rheoexp.learning.evidence import FIRST_NOISE, Fit
from rheoexp.learning.method import SMOOTHINGS, Parts
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.problems.profiles.misfits import stress_misfit, stress_points
from rheoexp.problems.profiles.problem import Iterate, Problem, Report, Trained
from rheoexp.problems.profiles.rebuilt_stress import with_rebuilt_stress
from rheoexp.problems.profiles.scales import concentration_range, drag_viscosity, rate_range
from rheoexp.problems.profiles.training import Training
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.soundness import trained_law

# Stresses only give a start, so each counts as if it were this uncertain in its logarithm.
STRESS_DEVIATION = 2.0
SAMPLE_CASES = 30  # that are fitted first, when there are many more


@dataclass(frozen=True)
class JointTraining(Training):
    """One law fitted to the velocities of all cases at once, starting from their stresses.

    Each of the `rounds` takes up to `iterations`, and then estimates anew how far the data
    scatters about the model. That scatter weighs the data against the form's prior, which
    `smoothing` strengthens.
    """

    name: ClassVar[str] = "joint"
    reads_stress: ClassVar[bool] = True

    rounds: int = 4
    iterations: int = 25
    smoothing: float = 1.0

    def __post_init__(self) -> None:
        check_number(self, "rounds", "iterations", at_least=1, whole=True)
        check_number(self, "smoothing", above=0)

    def fit(self, problem: Problem, report: Report | None = None) -> Trained:
        return train(self, problem, report)

    def default_parts(self) -> Parts:
        return Parts(self, MonotoneNetwork(), LevenbergMarquardt())

    def penalties(self, parts: Parts) -> Sequence[str]:
        """The prior takes the place of the ℓ1 norms."""
        return () if parts.network.monotone else ("alpha1", "beta1")

    def search_space(self, parts: Parts) -> Mapping[str, str]:
        return {"training.smoothing": SMOOTHINGS}


@dataclass(frozen=True)
class VelocityOnlyTraining(JointTraining):
    """Joint training that starts from stresses rebuilt from the drag, and reads none."""

    name: ClassVar[str] = "velocity_only"
    reads_stress: ClassVar[bool] = False


def train(settings: JointTraining, problem: Problem, report: Report | None = None) -> Trained:
    material = problem.material
    if not settings.reads_stress:
        blind = [replace(p, stress=np.full(len(p.y), np.nan)) for p in problem.profiles]
        problem = replace(problem, profiles=blind)
    elif not has_stress(problem.profiles):
        raise InputError("training=joint starts from stresses: use training=velocity_only here")
    profiles = problem.profiles
    guides = [p if has_stress([p]) else with_rebuilt_stress(p, material) for p in profiles]
    rate, _, stress = stress_points(guides)
    logs = np.log(stress / (2 * rate)) if len(rate) else np.log(drag_viscosity(profiles, material))
    ranges = rate_range(profiles, material), concentration_range(profiles)
    form = problem.form.scaled(*ranges, float(np.exp(logs.mean())))
    weights = form.initial_weights(np.random.default_rng(problem.seed))
    fit = Fit(problem, Rheology(form, weights, *ranges), settings.smoothing)
    log = _Log(fit, form, problem, report)

    terms = [(STRESS_DEVIATION**-2, stress_misfit(form, guides)), (1, fit.prior)]
    start = Objective([*terms, (problem.penalty.alpha1, fit.monotone)])
    first = weights = problem.optimiser.minimise(start, weights, settings.iterations)
    log.note("stress", weights, 0.0)
    noise = FIRST_NOISE
    if len(profiles) > 2 * SAMPLE_CASES:
        weights, noise = _fit_sample(settings, problem, Rheology(form, weights, *ranges))
    for done in range(settings.rounds):
        descent = problem.optimiser.iterate(fit.objective(noise), weights, settings.iterations)
        for count, better in enumerate(descent, 1):
            if better is weights:
                break
            weights = better
            log.note("velocity", weights, (done + count / settings.iterations) / settings.rounds)
        _, noise = fit.curvature(weights, noise)

    law = trained_law(form, weights, *ranges, {"noise": noise, "smoothing": settings.smoothing})
    steps = {"stress": dict.fromkeys(log.levels, law.with_weights(first))}
    return Trained(law, steps, log.history)


def _fit_sample(
    settings: JointTraining, problem: Problem, law: Rheology
) -> tuple[np.ndarray, float]:
    """Weights and noise from a spread of the cases, weighted to stand for all: a cheap start."""
    profiles, weights, noise = problem.profiles, law.weights, FIRST_NOISE
    every = len(profiles) // SAMPLE_CASES
    cases = Profiles(profiles)
    chosen = cases.select(cases.dealt(every, problem.material) == 0)
    sample = replace(problem, profiles=chosen.profiles)
    fit = Fit(sample, law, settings.smoothing / every)
    for _ in range(settings.rounds):
        weights = problem.optimiser.minimise(fit.objective(noise), weights, settings.iterations)
        _, noise = fit.curvature(weights, noise)
    return weights, noise


class _Log:
    """Splits the misfits of all cases by concentration, in the units of the paper's."""

    def __init__(self, fit: Fit, form: Form, problem: Problem, report: Report | None) -> None:
        self.velocity, self.report = fit.velocity, report
        self.stress = stress_misfit(form, problem.profiles)
        each = np.concatenate([np.full(len(p.y), p.concentration) for p in problem.profiles])
        levels, self.level_of_velocity = np.unique(each, return_inverse=True)
        self.level_of_stress = np.searchsorted(levels, self.stress.points[1])
        self.levels: list[float] = levels.tolist()
        self.history: list[Iterate] = []

    def note(self, step: str, weights: np.ndarray, fraction: float) -> None:
        count = len(self.levels)
        errors = self.velocity.residuals(weights) / self.velocity.emphasis
        by_velocity = np.bincount(self.level_of_velocity, errors**2, count)
        by_stress = np.bincount(self.level_of_stress, self.stress.residuals(weights) ** 2, count)
        known = np.bincount(self.level_of_stress, minlength=count) > 0
        iteration = len(self.history) // count
        for row in zip(self.levels, np.where(known, by_stress, np.nan), by_velocity, strict=True):
            self.history.append(Iterate(step, row[0], iteration, float(row[1]), float(row[2])))
            if self.report is not None:
                self.report(self.history[-1], fraction)
