"""The rivals' fits and predictions that are shipped, or kept in a cache."""

from dataclasses import replace

import numpy as np
import pytest

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.problems.profiles.suite import tests as suite
from rheoexp.problems.profiles.suite.predictions import Prediction
from rheoexp.problems.profiles.suite.targets import metrics
from rheoexp.rheology.classical import RIVALS
from rheoexp.validation import cache
from rheoexp.validation.settings import TESTS, ValidationSettings
from rheoexp.verbs.validate import validate

SOLVED = [name for name in RIVALS if name != "free_drift"]


@pytest.fixture
def work(monkeypatch, thickening_law):
    """The names of the rivals' fits and predictions that are computed, in turn."""
    done, fit, predict = [], suite.fit_rivals, suite.predict

    def counted(law, *more):
        if law is not thickening_law and law.form.kind != "free_drift":
            done.append("predict")
        return predict(law, *more)

    monkeypatch.setattr(suite, "fit_rivals", lambda *a: done.append("fit_rivals") or fit(*a))
    monkeypatch.setattr(suite, "predict", counted)
    return done


def test_all_that_the_rivals_need_is_shipped_and_nothing_of_the_law(training, monkeypatch):
    """If this fails, run scripts/remake-rivals."""
    solved = []

    def blank(law, reference, *_):
        solved.append(law)
        return Prediction(reference.velocity)

    monkeypatch.setattr(suite, "predict", blank)
    monkeypatch.setattr(suite, "fit_rivals", pytest.fail)
    sources = (training.profiles, training.material, Solver())
    twin = cache.cached_laws(sources, None, None)["power_law"]
    validate(twin, training)
    assert solved.count(twin) == len(TESTS)  # even a law that equals a rival is solved
    assert len(solved) == 2 * len(TESTS)  # and free drift, which takes no solve
    assert len(list(cache.SHIPPED_RIVALS.iterdir())) == 1 + len(TESTS) * len(SOLVED)


@pytest.mark.parametrize("tests", [["wind"], pytest.param(TESTS, marks=pytest.mark.slow)])
def test_what_is_shipped_is_what_the_code_computes(
    thickening_law, training, tests, work, tmp_path, monkeypatch
):
    """If this fails, raise `cache.REVISION` and run scripts/remake-rivals."""
    settings = ValidationSettings(tests=tests)
    shipped = validate(thickening_law, training, settings)
    assert not work
    monkeypatch.setattr(cache, "SHIPPED_RIVALS", tmp_path)
    fresh = validate(thickening_law, training, settings)
    assert len(work) == 1 + len(tests) * len(SOLVED)
    assert not fresh.notes  # so Hibler's plastic flow is solved too
    for name in SOLVED:
        assert shipped.laws[name].weights == pytest.approx(fresh.laws[name].weights, abs=1e-6)
        for test in tests:
            old, new = (result.outcomes[test].predictions[name] for result in (shipped, fresh))
            np.testing.assert_allclose(old.velocity, new.velocity, atol=1e-7)
            for kept, flow in zip(old.flows, new.flows, strict=True):
                np.testing.assert_allclose(kept.u, flow.u, atol=1e-6)


def test_other_data_or_settings_are_worked_out_once(thickening_law, training, work, tmp_path):
    settings, coarse = ValidationSettings(tests=["unseen"]), Solver(elements=30)
    data = Data(training.profiles[::5], training.material)
    first = validate(thickening_law, data, settings, solver=coarse, cache=tmp_path)
    assert work == ["fit_rivals", *["predict"] * len(SOLVED)]
    work.clear()
    for pattern in ("*.unseen.npz", "*.fits.npz"):
        next(tmp_path.glob(pattern)).write_text("damaged")
    for _ in range(2):
        again = validate(thickening_law, data, settings, solver=coarse, cache=tmp_path)
        assert work == ["fit_rivals", "predict"]
        assert metrics(again) == metrics(first)

    work.clear()
    nudged = [replace(data.profiles[0], u=1.01 * data.profiles[0].u), *data.profiles[1:]]
    validate(thickening_law, Data(nudged, data.material), settings, solver=coarse, cache=tmp_path)
    assert work == ["fit_rivals", *["predict"] * (len(SOLVED) - 1)]  # plain Hibler is not fitted
