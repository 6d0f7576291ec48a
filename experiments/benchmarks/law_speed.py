"""Benchmarks of solving for a flow and of learning a law, on the shipped dataset."""

import statistics
import time
from dataclasses import replace

import numpy as np
from timing import Row, faster, interleave, scaling

from rheoexp import load_rheology
from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import by_concentration
from rheoexp.data.store import to_profiles
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.summary import summarise
from rheoexp.learning.objective import Objective
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.problems.profiles.joint import JointTraining
from rheoexp.problems.profiles.misfits import VelocityMisfit
from rheoexp.problems.profiles.paper import PaperTraining
from rheoexp.problems.profiles.problem import Problem
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.monotone import MonotoneNetwork


def gradient() -> list[Row]:
    """Weights move by 1% between evaluations, as in training, so that Newton has work to do."""
    from rheoexp.continuum.firedrake.solver import FiredrakeSolver

    data = DataSettings().load()
    cases = by_concentration(data.profiles)[0.9]
    law = PaperTraining().fit(Problem(cases, data.material)).law
    draws = law.weights * (1 + 0.01 * np.random.default_rng(0).normal(size=(42, len(law.weights))))
    results = [], []

    def evaluation(solver: Solver, found: list):
        objective = Objective([(1, VelocityMisfit(law.form, cases, data.material, solver))])

        def evaluate() -> None:
            """Several in a row, as in training, so that the rival has not emptied the caches."""
            for weights in draws[len(found) : len(found) + 7]:
                found.append(objective.start(weights)[1])

        evaluate()  # compiles Firedrake's kernels
        return evaluate

    works = map(evaluation, (Solver(), FiredrakeSolver()), results)
    ours, theirs = np.divide(interleave(5, *works), 7)
    np.testing.assert_allclose(*results, atol=1e-5 * np.abs(results[0]).max())
    return [
        faster("a velocity misfit and its gradient, 7 cases, warm", ours, "Firedrake", theirs, 150)
    ]


def prediction() -> list[Row]:
    """Ten batches of predictions are spread through one whole default simulation."""
    law, case, solver = load_rheology(), Case(), Solver()
    tiny = Case(FloeSettings(floes=100, duration=100))
    profiles = to_profiles(summarise(tiny, tiny.dem.record(tiny, None, None)))  # for the forcing
    times, paused = [], 0.0

    def predict(fraction: float) -> None:
        nonlocal paused
        if 10 * fraction >= len(times) + 1:
            start = time.process_time()
            times.extend(interleave(15, lambda: solver.steady(law, profiles, case.material)))
            paused += time.process_time() - start

    (whole,) = interleave(1, lambda: summarise(case, case.dem.record(case, None, predict)))
    ours, work = statistics.median(times), "a steady prediction by the shipped law"
    return [faster(work, ours, "its floe simulation", whole - paused, 1e4)]


def training() -> list[Row]:
    """The 252 further cases are the 28, each drawn anew within its standard errors."""
    data, random = DataSettings().load(), np.random.default_rng(0)
    redrawn = [
        replace(p, name=f"{p.name}_{copy}", u=p.u + p.u_error * random.normal(size=len(p.u)))
        for copy in range(9)
        for p in data.profiles
    ]
    rows = []
    for method, parts in (
        (PaperTraining(), {}),
        (JointTraining(), {"form": MonotoneNetwork(), "optimiser": LevenbergMarquardt()}),
    ):

        def fit(profiles, method=method, parts=parts):
            return lambda: method.fit(Problem(profiles, data.material, **parts))

        fit(data.profiles[:2])()  # loads what is imported late
        few, many = interleave(1, fit(data.profiles), fit([*data.profiles, *redrawn]))
        rows.append(scaling(f"`training={method.name}` on 280 cases", many, "28 cases", few, 10))
    return rows
