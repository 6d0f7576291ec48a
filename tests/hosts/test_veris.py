"""Laws inside Veris, against stock Veris and against our own solver. .ci/steps/veris.sh runs it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

import rheoexp
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.rheology.compressible.cohesionless import CohesionlessNetwork
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.network import PotentialNetwork
from rheoexp.validation.mehlmann import TIME_STEP, mehlmann_basin, velocity_difference

veris = pytest.importorskip("veris", reason="needs the veris extra, and Python 3.12")
pytestmark = pytest.mark.slow

import jax  # noqa: E402

from rheoexp.hosts.veris import _rates, with_law  # noqa: E402
from rheoexp.hosts.veris_basin import experiment, solve_in_veris  # noqa: E402

HIBLER = rheoexp.load_rheology("shipped:hibler")


@dataclass(frozen=True)
class Stiffened(PotentialNetwork):
    """ζ and p are the network's own."""

    factor: float = 1.0

    def respond(self, *arguments, **options):
        response = super().respond(*arguments, **options)
        return response._replace(eta=self.factor * response.eta)


def network(factor):
    form = Stiffened(width=3, scalars=1, factor=factor)
    return CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))


def ours(law, basin):
    flow = solve_basin(law, basin, TIME_STEP, 1e-5, 20000, at_rest=True)
    assert flow.converged
    return flow.fields


@pytest.fixture(autouse=True)
def doubles():
    with jax.enable_x64(True):
        yield


def test_hiblers_law_gives_what_stock_veris_gives():
    basin = mehlmann_basin(32e3, 0.1, thickness=1.0)
    land, concentration = np.zeros(basin.shape, bool), np.tile(np.linspace(0, 1, 16), (16, 1))
    land[5:8, 11:] = True
    basin = replace(basin, land=land, concentration=concentration)
    stock, routed = (solve_in_veris(law, basin, TIME_STEP, 120) for law in (None, HIBLER))
    assert np.abs(stock[-1, :2]).max() > 0.1
    np.testing.assert_allclose(routed, stock, rtol=0, atol=1e-12)


def test_our_solver_agrees_with_stock_veris_on_the_benchmark():
    basin = mehlmann_basin(8e3, 0.125)
    stock = solve_in_veris(None, basin, TIME_STEP, 120)
    assert velocity_difference(stock, ours(HIBLER, basin)) < 0.002


def test_a_networks_eta_acts():
    """Veris's solver would use ζ / 4 for both laws, and so give one flow for the two."""
    basin = mehlmann_basin(16e3, 0.25, concentration=0.93, thickness=2.0)
    laws = network(1), network(4)
    soft, stiff = (solve_in_veris(law, basin, TIME_STEP, 120) for law in laws)
    effect = velocity_difference(soft, stiff)
    gaps = [
        velocity_difference(f, ours(w, basin)) for f, w in zip((soft, stiff), laws, strict=True)
    ]
    assert effect > 0.05
    assert max(gaps) < 0.003


def test_the_memory_is_right_after_a_long_step():
    """Veris's own rates go through the law in Python. One part would not do."""
    basin, law = mehlmann_basin(32e3, 1, concentration=0.8, thickness=2.0), network(1)
    state, *model = veris.initialize_experiment(experiment(basin, 7200.0, 60))
    after = veris.advance(with_law(state, law), *model, physics="dynamics")[0]
    rates, inside = Rates(*map(np.asarray, _rates(after, *model))), np.s_[..., 3:-4, 3:-4]
    thickness = np.asarray(state.hIceMean) / 0.8
    expected = np.array(law.advance(rates, 7200.0, 0.8, thickness))
    expected[[0, 1, 4]] *= 1200 / 7200  # the recent rate is damped
    assert 7200 * np.sqrt(rates.distortion)[inside].max() > 3 * law.form.most_strain
    np.testing.assert_allclose(after.memory[inside], expected[inside], rtol=0, atol=1e-12)


def test_the_tilt_reaches_veris():
    """With no wind the ice follows the current, as it would not without the tilt."""
    basin = mehlmann_basin(64e3, 0.5, concentration=0.5, thickness=2.0)
    forcing = np.array([0.1, 0, 0, 0])[:, None, None] * np.ones(basin.shape)
    basin = replace(basin, forcing=lambda _: forcing, closed=False, thickness=2.0)
    theirs = solve_in_veris(None, basin, TIME_STEP, 120)
    assert np.abs(theirs[-1, :2] - forcing[:2]).max() < 0.01
    assert velocity_difference(theirs, ours(HIBLER, basin)) < 1e-3


def test_a_field_of_floe_sizes_acts_and_is_carried():
    form = CohesionlessNetwork(width=3, scalars=1)
    law = CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))
    even = mehlmann_basin(16e3, 0.25, concentration=0.93, thickness=2.0)
    basin = replace(even, floe_size=np.tile(np.geomspace(300, 8000, 32), (32, 1)))
    theirs = solve_in_veris(law, basin, TIME_STEP, 120)
    gap, effect = (velocity_difference(theirs, ours(law, each)) for each in (basin, even))
    print(gap, effect)
    assert gap < 0.005 < 0.02 < effect


def test_a_step_that_is_too_long_for_the_transport_gets_a_warning():
    simulation = veris.Simulation.initialize(experiment(mehlmann_basin(32e3, 1), 4e4, 2))
    with pytest.warns(RheoexpWarning, match="at most 32000 s"):
        with_law(simulation, HIBLER)


def test_the_manuals_example_runs_and_restores_its_state(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "hosts.md").read_text("utf-8")
    run, restart = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    exec(run, names := {})
    first = names["simulation"]
    assert np.abs(first.state.memory).max() > 0.1
    exec(restart, names)
    resumed = names["simulation"]
    assert resumed is not first
    assert resumed.state.law is names["law"]
    for name in ("uIce", "Area", "memory"):
        np.testing.assert_array_equal(
            *(getattr(each.state, name)[..., 2:-2, 2:-2] for each in (first, resumed))
        )


def test_what_cannot_work_is_refused():
    setup = experiment(mehlmann_basin(128e3, 0.1), TIME_STEP, 2)
    state = veris.initialize_experiment(setup)[0]

    def simulation(**settings):
        return veris.Simulation.initialize(setup.with_overrides({"settings": settings}))

    for arguments, message in (
        ((setup, HIBLER), "is not a Simulation or a State"),
        ((state, rheoexp.load_rheology()), "a law with a pressure"),
        ((state, network(1), np.zeros(3)), "memory has the shape"),
        ((simulation(useEVP=False, useFreedrift=True), HIBLER), "set useEVP"),
        ((simulation(dtype="float32"), HIBLER), "double precision"),
    ):
        with pytest.raises(InputError, match=message):
            with_law(*arguments)
