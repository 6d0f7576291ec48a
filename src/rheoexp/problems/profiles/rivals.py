"""The classical laws, fitted to a law's training data by the velocity misfit."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, case_speeds
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.misfits import VelocityMisfit
from rheoexp.problems.profiles.scales import concentration_range, drag_viscosity, rate_range
from rheoexp.rheology.classical import RIVALS, ClassicalForm, Hibler, fixed_law
from rheoexp.rheology.law import Rheology


def fit_classical(
    form: ClassicalForm, profiles: Sequence[Profile], material: Material, solver: Solver
) -> Rheology:
    """The form's best fit, with each case's residuals over its speed.

    Scores are relative to the speed too, so a rival is fitted to what it is scored on. Without
    that weight, the few fastest cases would decide its few constants.
    """
    if isinstance(form, Hibler):
        form = dataclasses.replace(form, thickness=material.thickness)
    rates, levels = rate_range(profiles, material), concentration_range(profiles)
    form = form.scaled(rates, levels, drag_viscosity(profiles, material))
    speeds = case_speeds(profiles, material)
    objective = Objective([(1.0, VelocityMisfit(form, profiles, material, solver, speeds))])
    start = form.initial_weights(np.random.default_rng(0))
    return Rheology(form, LevenbergMarquardt().minimise(objective, start, 100))


def fit_rivals(
    profiles: Sequence[Profile], material: Material, solver: Solver
) -> dict[str, Rheology]:
    """The law of each of `RIVALS`."""
    return {
        name: fit_classical(rival.form, profiles, material, solver)
        if rival.fitted
        else fixed_law(rival.form, material)
        for name, rival in RIVALS.items()
    }
