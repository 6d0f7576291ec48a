"""Firedrake against the default solver, on the same mesh and elements."""

import json
from dataclasses import replace

import numpy as np
import pytest
import torch

from rheoexp import load_rheology
from rheoexp.continuum.firedrake.solver import FiredrakeSolver
from rheoexp.continuum.solver import Solver
from rheoexp.data.profile_csv import write_profiles
from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError, SolveError
from rheoexp.learning.objective import Objective
from rheoexp.physics.forcing import CurvedCurrent, HatCurrent, RandomModes
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.misfits import VelocityMisfit
from rheoexp.rheology.classical import FreeDrift, Hibler, MuI, Newtonian, PowerLaw
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.paper_network import PaperNetwork

pytestmark = pytest.mark.firedrake

MATERIAL = Material()
Y = (np.arange(10) + 0.5) * 1e4


def hat(speed, concentration=0.9, wind=0.0, ends=None):
    """A case whose data is a flattened hat."""
    u = speed * (0.5 - 0.3 * np.cos(2 * np.pi * Y / 1e5))
    forcing = np.array([0, 5e4, 1e5]), speed * np.array([0, 1, 0]), wind * np.array([1, -0.3, 1])
    name = f"{speed}_{concentration}_{ends}"
    return Profile(name, concentration, Y, 0 * Y + 1e4, u, np.nan * Y, *forcing, ends=ends)


def random_law(form, **options):
    weights = form.initial_weights(random := np.random.default_rng(1))
    return Rheology(form, weights + 0.1 * random.standard_normal(len(weights)), **options)


PERIODIC = [hat(0.05, 0.8), hat(0.5, 0.9, wind=15), hat(2.0, 0.95)]
CASES = [*PERIODIC, replace(hat(0.5, 0.85, ends=(0.1, -0.2)), origin=-1e4, length=1.2e5)]
LAWS = {
    "paper": random_law(PaperNetwork()),
    "shipped": load_rheology(),
    "rising": random_law(MonotoneNetwork(width=3, sections=1, rises_with_concentration=True)),
    "trend": random_law(
        PaperNetwork(width=2, depth=1, activation="softplus"),
        concentration_range=(0.85, 0.9),
        concentration_trend=20.0,
    ),
    "free_drift": random_law(FreeDrift()),
    "newtonian": random_law(Newtonian()),
    "power_law": Rheology(PowerLaw(), np.array([0.5, 1.0, 0.1, -0.8])),
    "hibler": Hibler().law(),
    "mu_i": random_law(MuI()),
}


def difference(ours, theirs):
    return np.abs(np.subtract(ours, theirs)).max() / np.abs(ours).max()


@pytest.fixture
def agree(record_property):
    """Assert a relative difference, and keep it for `--junitxml`."""

    def check(name, ours, theirs, within):
        record_property(name, float(found := difference(ours, theirs)))
        assert found < within, name

    return check


@pytest.mark.parametrize("name", LAWS)
def test_steady_velocities(name, agree):
    cases = CASES if name in ("power_law", "hibler") else PERIODIC
    solvers = Solver(max_iterations=1000), FiredrakeSolver(max_iterations=1000)  # Hibler's yields
    ours, theirs = (solver.steady(LAWS[name], cases, MATERIAL) for solver in solvers)
    for one, other in zip(ours, theirs, strict=True):
        agree("steady", one.u, other.u, 1e-6)


def test_unsteady_velocities(agree):
    def drive(y, time):
        flow = RandomModes().across(y / 1e5, time)
        return flow.ocean_u, flow.wind_u

    times = 3e4 * np.linspace(0, 1, 21) ** 1.3
    for law, cases in ((LAWS["paper"], CASES[1:2]), (LAWS["power_law"], CASES[3:])):
        (ours,), (theirs,) = (
            solver.unsteady(law, cases, MATERIAL, [drive], times)
            for solver in (Solver(), FiredrakeSolver())
        )
        agree("unsteady", ours.u, theirs.u, 1e-6)


@pytest.mark.parametrize("name", ["paper", "shipped", "power_law"])
def test_gradients(name, agree):
    law, found = LAWS[name], []
    cases = [*(CASES if name == "power_law" else PERIODIC), hat(0.0)]
    for solver in (Solver(), FiredrakeSolver()):
        misfit = VelocityMisfit(law.form, cases, MATERIAL, solver)
        weights = torch.tensor(law.weights, requires_grad=True)
        residuals = misfit.traced(weights)
        misfit.traced(0.9 * weights)  # a later solve must not disturb the tape of the first
        (gradient,) = torch.autograd.grad(residuals @ residuals, weights)
        found.append((gradient.numpy(), misfit.jacobian(law.weights)[1]))
    for kind, ours, theirs in zip(("gradient", "jacobian"), *found, strict=True):
        agree(kind, ours, theirs, 1e-5)


def test_pyadjoints_gradient_leaves_a_second_order_remainder():
    law = LAWS["power_law"]
    objective = Objective([(1, VelocityMisfit(law.form, CASES, MATERIAL, FiredrakeSolver()))])
    value, gradient = objective.start(law.weights)
    steps = np.outer([1e-2, 5e-3, 2.5e-3], [1, -1, 0.5, 1])
    remainders = np.abs([objective.value(law.weights + s) - value - gradient @ s for s in steps])
    np.testing.assert_allclose(remainders[:-1] / remainders[1:], 4, rtol=0.05)


def test_a_solve_that_fails_raises():
    with pytest.raises(SolveError, match="max_iterations"):
        FiredrakeSolver(max_iterations=1).steady(LAWS["hibler"], PERIODIC, MATERIAL)
    broken = replace(LAWS["newtonian"], weights=np.array([1e3, 0, 0]))
    with pytest.raises(SolveError, match="finite"):
        FiredrakeSolver().steady(broken, PERIODIC, MATERIAL)
    assert FiredrakeSolver().steady(LAWS["newtonian"], PERIODIC, MATERIAL)[0].u.min() > 0
    with pytest.raises(InputError, match="formula"):
        FiredrakeSolver().steady(object(), PERIODIC, MATERIAL)


@pytest.mark.parametrize("processes", [1, 2])
def test_plane_flow(processes, agree):
    problem = (LAWS["paper"], CurvedCurrent(), 0.9, MATERIAL, 1e5, 12)
    ours, theirs = Solver().plane(*problem), FiredrakeSolver(processes=processes).plane(*problem)
    agree("plane", [ours.u, ours.v], [theirs.u, theirs.v], 1e-6)
    agree("pressure", ours.pressure, theirs.pressure, 1e-5)


def test_plane_flow_reduces_to_parallel_flow():
    law = LAWS["power_law"]
    plane = FiredrakeSolver().plane(law, HatCurrent(0.5), 0.9, MATERIAL, 1e5, 20)
    (line,) = Solver(elements=1000).steady(law, [hat(0.5)], MATERIAL)
    assert difference(line.u[:-1:25], plane.u.T) < 2e-3


def test_a_failure_on_the_ranks_comes_back():
    solver = FiredrakeSolver(processes=2, max_iterations=1)
    with pytest.raises(SolveError, match="max_iterations"):
        solver.plane(LAWS["power_law"], CurvedCurrent(), 0.9, MATERIAL, 1e5, 6)


def test_training_runs_on_firedrake_by_one_switch(cli, tmp_path, agree):
    flows = Solver().steady(LAWS["power_law"], cases := [hat(0.25), hat(1.0)], MATERIAL)
    cases = [replace(case, u=flow.observed) for case, flow in zip(cases, flows, strict=True)]
    cases = [replace(c, stress=1.5 * LAWS["power_law"].stress(c.strain_rate(), 0.9)) for c in cases]
    write_profiles(cases, tmp_path / "profiles.csv")
    weights = []
    for solver in ("default", "firedrake"):
        # Short, since L-BFGS grows a difference of 1e-10 to 1e-2 within 60 updates.
        short = "training.velocity_iterations=2", "optimizer.updates=4"
        choices = "training=paper", "network=paper", f"solver={solver}", f"hydra.run.dir={solver}"
        cli(tmp_path, "+experiment=train", "data.path=profiles.csv", *choices, *short)
        law = json.loads((tmp_path / solver / "rheology.json").read_text())
        weights.append(np.concatenate([np.ravel(array) for array in law["weights"].values()]))
    agree("weights", *weights, 1e-4)
