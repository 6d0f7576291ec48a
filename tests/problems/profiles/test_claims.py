from dataclasses import replace

import numpy as np
import pytest

from rheoexp.problems.profiles.suite.claims import judge_claims
from rheoexp.problems.profiles.suite.outcomes import Outcome
from rheoexp.problems.profiles.suite.predictions import Prediction
from rheoexp.problems.profiles.suite.references import Reference
from rheoexp.problems.profiles.suite.targets import judge_targets
from rheoexp.rheology.classical import PowerLaw
from rheoexp.rheology.law import Rheology


def claims(validation, law=None):
    judged = replace(validation, laws={"learned": law or validation.law})
    return {verdict.name: verdict for verdict in judge_claims(judged)}


def with_errors(validation, **offsets):
    """A validation in which each law misses the floes by a given velocity everywhere."""
    outcomes = {
        test: Outcome(
            outcome.reference,
            {law: Prediction(outcome.reference.velocity + x) for law, x in offsets.items()},
        )
        for test, outcome in validation.outcomes.items()
    }
    return replace(validation, laws=dict.fromkeys(offsets, validation.law), outcomes=outcomes)


@pytest.mark.parametrize("exponent", [0.5, 1.0, 1.5])
def test_slopes_are_those_of_a_power_law(validation, exponent):
    law = Rheology(PowerLaw(rest_rate=1e-15), np.array([0, 0, 0, np.log(exponent)]))
    found = claims(validation, law)
    assert found["thickening"].value == pytest.approx(exponent - 1, abs=1e-6)
    assert (found["thickening"].holds, found["thinning"].holds) == (exponent > 1, exponent < 1)


@pytest.mark.parametrize(("growth", "bend", "holds"), [(4, 0, True), (2, 0, False), (4, 9, False)])
def test_viscosity_must_rise_steadily_by_two_decades(validation, growth, bend, holds):
    verdict = claims(validation, Rheology(PowerLaw(), np.array([0.0, growth, bend, 0])))
    assert verdict["viscosity_rise"].value == pytest.approx(1.5 * growth / np.log(10))
    assert verdict["viscosity_rise"].holds is holds


@pytest.mark.parametrize(
    ("before", "holds"), [([2, 9, 3, 1], True), ([2, 3, 9, 1], False), ([2], None), ([], None)]
)
def test_the_velocity_step_is_judged_from_the_laws_record(validation, before, holds):
    errors = dict(zip(("0.8", "0.85", "0.9", "0.95"), before, strict=False))
    steps = {
        "stress": {level: {"velocity_error": x} for level, x in errors.items()},
        "velocity": {level: {"velocity_error": 1} for level in errors},
    }
    law = replace(validation.law, origin={"steps": steps})
    assert claims(validation, law)["velocity_step"].holds is holds


@pytest.mark.parametrize("origin", [{}, {"steps": "x"}, {"steps": {"stress": {"a": 1}}}])
def test_a_law_without_a_record_of_steps_is_not_judged(validation, origin):
    law = replace(validation.law, origin=origin)
    assert claims(validation, law)["velocity_step"].word == "not applicable"


@pytest.mark.parametrize(("scatter", "holds"), [(0.001, True), (0.02, False)])
def test_scattered_floe_fields_break_their_claim(validation, scatter, holds):
    dataset = validation.seeds.dataset
    u = dataset.u.copy(data=scatter * np.arange(5)[:, None] * np.ones(10))
    seeds = Reference("seeds", dataset.assign(u=u))
    assert claims(replace(validation, seeds=seeds))["floe_field"].holds is holds


@pytest.mark.parametrize(
    ("learned", "drift", "holds"), [(0.005, 0.1, True), (0.005, 0.004, False), (0.05, 0.1, False)]
)
def test_generalising_needs_a_small_error_that_beats_free_drift(validation, learned, drift, holds):
    found = claims(with_errors(validation, learned=learned, free_drift=drift))
    assert [found[name].holds for name in ("wind", "time", "two_dimensions")] == [holds] * 3


def test_targets_fall_either_way(validation):
    def targets(**offsets):
        return {v.name: v.holds for v in judge_targets(with_errors(validation, **offsets))}

    rivals = {"free_drift": 0.1, "hibler": 0.05, "newtonian": 0.02}
    assert all(targets(learned=0.014, **rivals).values())
    middling = {"free_drift": False, "hibler": True, "newtonian": False, "unsteady": True}
    assert targets(learned=0.03, **rivals) == middling
    assert not any(targets(learned=0.2, **rivals).values())
    assert not any(targets(learned=np.nan, **rivals).values())
