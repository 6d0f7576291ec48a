"""Small floes in still water, which only the time step can set going."""

import math
from dataclasses import replace

import pytest

from rheoexp.errors import RheoexpWarning
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.cases import run_case
from rheoexp.floes.shaking import shaking_speed, warn_of_shaking
from rheoexp.floes.simulation import Simulation
from rheoexp.physics.forcing import HatCurrent


def pack_of(size, rules):
    side, times = size * math.sqrt(300 / 0.9), {"duration": 20 * size, "sample_interval": size}
    return Case(FloeSettings(300, 0.9, side, contact_rules=rules, **times), HatCurrent(0.05))


def measured(case):
    """The RMS speed across the current at the end, and the estimate of it."""
    simulation = Simulation(case)
    while simulation.done < case.dem.samples:
        simulation.advance()
    estimate = shaking_speed(case.describe(), simulation.engine.rules.time_step)
    return simulation.engine.floes.motion["v"].std(), estimate


@pytest.mark.parametrize("size", [250, 500])
def test_the_estimate_is_the_shaking_of_rigid_floes_and_smooth_ones_have_none(size):
    speed, estimate = measured(pack_of(size, "rigid"))
    assert speed == pytest.approx(estimate, rel=0.15)
    assert measured(pack_of(size, "smooth"))[0] < 0.006  # what the current itself stirs


@pytest.mark.filterwarnings("error")
def test_only_shaken_runs_warn(tmp_path):
    def run(size, rules):
        case = pack_of(size, rules)
        return run_case(replace(case, dem=replace(case.dem, duration=size)), tmp_path)

    with pytest.warns(RheoexpWarning, match="shakes the small floes of 1 run.*=smooth"):
        warn_of_shaking(run(400, "rigid"))
    warn_of_shaking(run(400, "smooth"))
    warn_of_shaking(run(1320, "rigid"))
