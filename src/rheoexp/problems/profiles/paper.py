"""The paper's training: stress, then velocity, for each concentration; then distillation."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from rheoexp.data.profiles import Profile, by_concentration, case_speeds, has_stress
from rheoexp.errors import InputError, RheoexpWarning, check_choice, check_number
from rheoexp.learning.misfits import Monotonicity, ViscosityMisfit
from rheoexp.learning.objective import Objective
from rheoexp.problems.profiles.distillation import SAMPLES, distil, made_sound
from rheoexp.problems.profiles.misfits import VelocityMisfit, stress_misfit, stress_points
from rheoexp.problems.profiles.problem import Iterate, Problem, Report, Trained
from rheoexp.problems.profiles.scales import drag_viscosity, rate_range
from rheoexp.problems.profiles.training import Training
from rheoexp.rheology.law import Rheology


@dataclass(frozen=True)
class PaperTraining(Training):
    """Stress then velocity at each concentration, then one law distilled from those."""

    name: ClassVar[str] = "paper"

    stress_iterations: int = 20
    velocity_iterations: int = 15
    distillation_iterations: int = 100
    relative: bool = False

    def __post_init__(self) -> None:
        check_number(self, "stress_iterations", "velocity_iterations", at_least=0, whole=True)
        check_number(self, "distillation_iterations", at_least=1, whole=True)
        check_choice(self, "relative", (False, True))

    def fit(self, problem: Problem, report: Report | None = None) -> Trained:
        return train(self, problem, report)


def train(settings: PaperTraining, problem: Problem, report: Report | None = None) -> Trained:
    if settings.stress_iterations and not has_stress(problem.profiles):
        raise InputError("training=paper starts from stresses: use training=velocity_only here")
    groups = by_concentration(problem.profiles)
    total = len(groups) * (1 + settings.stress_iterations + settings.velocity_iterations)
    random = np.random.default_rng(problem.seed)
    history: list[Iterate] = []
    steps: dict[str, dict[float, Rheology]] = {"stress": {}, "velocity": {}}
    for level, profiles in groups.items():
        for iterate, law in _fit_one(settings, problem, profiles, random):
            history.append(iterate)
            steps[iterate.step][level] = steps["velocity"][level] = law
            if report is not None:
                report(iterate, len(history) / total)
    if len(groups) > 1:
        law = distil(steps["velocity"], problem.form, settings.distillation_iterations, random)
    else:
        rate = np.geomspace(*law.rate_range, SAMPLES)
        itself = ViscosityMisfit(law.form, rate, np.array(level), law.evaluate(rate, level)[0])
        law = made_sound(law, itself)
    return Trained(law, steps, history)


def _fit_one(
    settings: PaperTraining,
    problem: Problem,
    profiles: Sequence[Profile],
    random: np.random.Generator,
) -> Iterator[tuple[Iterate, Rheology]]:
    """Both steps at one concentration, from the first weights on."""
    material, penalty, optimiser = problem.material, problem.penalty, problem.optimiser
    level = profiles[0].concentration
    rates, levels = rate_range(profiles, material), (level, level)
    rate, _, stress = stress_points(profiles)
    if len(rate):
        typical = float(np.exp(np.log(stress / (2 * rate)).mean()))
    else:
        typical = drag_viscosity(profiles, material)
    if settings.stress_iterations and not len(rate):
        message = f"concentration {level:g} has no nonzero stress and rate: only velocity is fitted"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    form = problem.form.scaled(rates, levels, typical)
    speeds = case_speeds(profiles, material, problem.profiles) if settings.relative else None
    by_stress = stress_misfit(form, profiles)
    by_velocity = VelocityMisfit(form, profiles, material, problem.solver, speeds)
    monotone = Monotonicity(form, rates, levels)

    def outcome(step: str, count: int, weights: np.ndarray) -> tuple[Iterate, Rheology]:
        misfits = by_stress.misfit(weights), by_velocity.misfit(weights)
        return Iterate(step, level, count, *misfits), Rheology(form, weights, rates, levels)

    first = Objective([(1, by_stress), (penalty.alpha1, monotone)], penalty.alpha2)
    second = Objective([(1, by_velocity), (penalty.beta1, monotone)], penalty.beta2)
    weights, count = form.initial_weights(random), 0
    yield outcome("stress", count, weights)
    for step, objective, iterations in (
        ("stress", first, settings.stress_iterations if len(rate) else 0),
        ("velocity", second, settings.velocity_iterations),
    ):
        descent = optimiser.iterate(objective, weights, iterations)
        for weights in descent:
            count += 1
            yield outcome(step, count, weights)
