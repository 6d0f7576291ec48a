"""The short formula that best mimics a learned law."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, case_speeds
from rheoexp.learning.misfits import Prior, ViscosityMisfit
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.misfits import VelocityMisfit
from rheoexp.rheology.formula import Formula
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.soundness import trained_law

VELOCITY_TOLERANCE = 0.003  # of the speed: how closely the formula is asked to follow the law


def fit_formula(
    law: Rheology, profiles: Sequence[Profile], material: Material, solver: Solver
) -> Rheology:
    """Match ln ψ at the rates that the law predicts under these forcings, then its velocities too.

    The profiles' measurements are not read.
    """
    flows = solver.steady(law, profiles, material)
    rate = np.abs([flow.strain_rate[2::5] for flow in flows])
    levels = np.array([[p.concentration] for p in profiles])
    target = law.evaluate(rate, levels)[0]
    ranges = law.rate_range, law.concentration_range
    form = Formula().scaled(*ranges, float(np.exp(target.mean())))
    prior, optimiser = (1.0, Prior(form)), LevenbergMarquardt()

    by_viscosity = Objective([(1, ViscosityMisfit(form, rate, levels, target)), prior])
    random = np.random.default_rng(0)
    starts = [optimiser.minimise(by_viscosity, form.initial_weights(random), 40) for _ in range(3)]
    predicted = [replace(p, u=flow.observed) for p, flow in zip(profiles, flows, strict=True)]
    misfit = VelocityMisfit(form, predicted, material, solver, case_speeds(profiles, material))
    by_velocity = Objective([(VELOCITY_TOLERANCE**-2, misfit), *by_viscosity.terms])
    weights = optimiser.minimise(by_velocity, min(starts, key=by_viscosity.value), 60)
    return trained_law(form, form.rounded(weights), *ranges, {**law.origin, "method": "formula"})
