"""Against what the real Subzero.jl gave: see runs/README.md."""

import importlib.util
import lzma
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.subzero.bridge import SubzeroSettings
from rheoexp.floes.subzero.importing import import_cases
from rheoexp.floes.subzero.output import ImportSettings
from rheoexp.floes.summary import summarise
from rheoexp.physics.forcing import HatCurrent, RandomModes

RUNS = Path(__file__).parent / "runs"
# Concentration, current and duration.
STEADY = {"hat_0.8_1": (0.8, 1, 4e4), "hat_0.9_0.5": (0.9, 0.5, 3e4), "hat_0.95_1": (0.95, 1, 2e4)}
# Halving the time step alone moves the default back end by up to 0.7% and 5%.
VELOCITY_GAP, STRESS_GAP = 0.008, 0.08


def rms(values, axis=None):
    return np.sqrt(np.mean(np.square(values), axis))


def simulate(kind, forcing, concentration, duration):
    case = Case(kind(500, concentration, duration=duration, time_step=10), forcing)
    return summarise(case, case.dem.record(case, None, None)).isel(case=0)


def assert_gives_subzeros_profile(kind, name):
    concentration, speed, duration = STEADY[name]
    theirs = pd.read_csv(RUNS / "profiles.csv").query("case == @name").dropna()
    ours = simulate(kind, HatCurrent(speed), concentration, duration)
    assert rms(ours.u.values - theirs.u) < VELOCITY_GAP * speed < theirs.u.std() / 2  # flat fails
    assert rms(ours.stress.values - theirs.stress) < STRESS_GAP * rms(theirs.stress)


@pytest.mark.parametrize("name", STEADY)
def test_our_simulator_gives_subzeros_profiles(name):
    assert_gives_subzeros_profile(FloeSettings, name)


@pytest.mark.slow
@pytest.mark.skipif(not importlib.util.find_spec("juliacall"), reason="needs juliacall")
def test_the_bridge_gives_them_again():
    assert_gives_subzeros_profile(SubzeroSettings, "hat_0.8_1")


def test_our_simulator_follows_subzero_under_a_changing_wind():
    theirs = pd.read_csv(RUNS / "unsteady.csv").pivot(index="time", columns="y", values="u")
    ours = simulate(FloeSettings, RandomModes(seed=2), 0.9, 4e4).u_series.sel(
        time=theirs.index.values
    )
    free_drift = 0.395  # m/s, in the peak wind
    assert rms(ours.values - theirs.values, axis=1).mean() < VELOCITY_GAP * free_drift
    assert theirs.std(axis=1).mean() > 10 * VELOCITY_GAP * free_drift


def test_both_readers_find_one_flow_in_the_files_of_one_run(tmp_path):
    case = Case(FloeSettings(length=2e4, time_step=5, sample_interval=2000))
    found = []
    for name in ("floes.jld2", "grid.nc"):
        (tmp_path / name).write_bytes(lzma.decompress((RUNS / f"{name}.xz").read_bytes()))
        found.append(import_cases(ImportSettings(tmp_path / name), case).isel(case=0))
    floes, grid = found
    np.testing.assert_allclose(floes.u_series, grid.u_series, atol=1e-12)
    np.testing.assert_allclose(floes.stress, grid.stress, rtol=1e-9)
    assert (floes.floes.item(), floes.source_stress_unit.item(), floes.time[-1]) == (70, "Pa", 2e4)
    assert [floes.concentration.item(), grid.concentration.item()] == pytest.approx([0.85, 0.85])
    # The current is fastest in the middle, so stress is positive below it and negative above.
    assert np.sign(floes.stress).values.tolist() == [1] * 5 + [-1] * 5
    assert np.ptp(floes.u.values) == pytest.approx(0.02, abs=1e-3)
