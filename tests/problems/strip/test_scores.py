"""The scores that the manual gives for the shipped laws, and the rivals beside them."""

from dataclasses import replace
from pathlib import Path

import pytest

import rheoexp
from rheoexp.problems.strip.suite import tests as suite
from rheoexp.validation.runner import Examination

RELEASED = Path(__file__).parents[2] / "released" / "1e58c5f"
# In % of the forcing's speed.
SCORES = {"shear": 2.27, "squeeze": 1.98, "unsteady": 3.61, "steady": 1.08, "storm": 3.68}


@pytest.mark.slow
@pytest.mark.parametrize("test", SCORES)
def test_the_law_with_memory_has_the_scores_of_the_manual(test):
    law = replace(rheoexp.load_rheology("shipped:compressible"), posterior=None)
    settings = rheoexp.ValidationSettings(histories=[test], rivals=False)
    assert 100 * rheoexp.validate(law, settings=settings).error(test) == pytest.approx(
        SCORES[test], abs=0.01
    )


def suite_for(data, cache=None, material=None, **settings):
    law, chosen = rheoexp.load_rheology("shipped:hibler"), rheoexp.ValidationSettings(**settings)
    return suite.CompressibleSuite(
        Examination(law, data, chosen, rheoexp.Solver(), material, cache)
    )


@pytest.mark.slow
def test_rivals_are_fitted_anew_for_ice_of_another_thickness(tmp_path, monkeypatch):
    monkeypatch.setattr(suite, "RIVAL_FIT", replace(suite.RIVAL_FIT, epochs=3, least_updates=0))
    data = rheoexp.Data(histories=rheoexp.read(RELEASED / "histories.nc").histories)

    def refitted(thickness, cache):
        material = rheoexp.Material(thickness=thickness)
        return suite_for(data, cache, material).rivals()["hibler_refitted"].weights.tolist()

    assert refitted(2, tmp_path) != refitted(0.5, tmp_path) == refitted(0.5, None)
    monkeypatch.setattr(rheoexp.HistoryTraining, "descend", None)
    assert refitted(2, tmp_path)  # from the cache


def test_a_test_that_falls_back_on_the_shipped_floes_says_so():
    data = rheoexp.read(RELEASED / "histories.nc")
    notes = suite_for(data, references=str(RELEASED), histories=["shear", "storm"]).cautions()
    assert list(notes) == [f"{RELEASED} has no storms.nc, so storm is scored on the shipped floes"]
    absent = rheoexp.ValidationSettings(references="absent")
    with pytest.raises(rheoexp.InputError, match="not a folder"):
        rheoexp.validate(rheoexp.load_rheology("shipped:hibler"), data, absent)
