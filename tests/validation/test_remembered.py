"""The rivals' fits and predictions that are shipped, or kept in a cache."""

from dataclasses import replace

import numpy as np
import pytest

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.rheology.classical import RIVALS
from rheoexp.validation import remembered, suite
from rheoexp.validation.cases import TESTS, ValidationSettings
from rheoexp.validation.predictions import Prediction
from rheoexp.validation.suite import validate
from rheoexp.validation.targets import metrics

SOLVED = [name for name in RIVALS if name != "free_drift"]


@pytest.fixture
def work(monkeypatch):
    """The names of the rivals' fits and predictions that are computed, in turn."""
    done = []
    for name in ("fit_rivals", "predict"):
        real = getattr(remembered, name)
        monkeypatch.setattr(remembered, name, lambda *a, f=real: done.append(f.__name__) or f(*a))
    return done


def test_all_that_the_rivals_need_is_shipped_and_nothing_of_the_law(training, monkeypatch):
    """If this fails, run scripts/remake-rivals."""
    solved = []

    def blank(law, reference, *_):
        solved.append(law)
        return Prediction(reference.velocity)

    monkeypatch.setattr(suite, "predict", blank)
    monkeypatch.setattr(remembered, "predict", None)
    monkeypatch.setattr(remembered, "fit_rivals", None)
    twin = remembered.fit_once(training.profiles, training.material, Solver(), None)["power_law"]
    validate(twin, training)
    assert solved.count(twin) == len(TESTS)  # even a law that equals a rival is solved
    assert len(list(remembered.SHIPPED_RIVALS.iterdir())) == 1 + len(TESTS) * len(SOLVED)


@pytest.mark.parametrize("tests", [["wind"], pytest.param(TESTS, marks=pytest.mark.slow)])
def test_what_is_shipped_is_what_the_code_computes(
    thickening_law, training, tests, work, tmp_path, monkeypatch
):
    """If this fails, raise `remembered.REVISION` and run scripts/remake-rivals."""
    settings = ValidationSettings(tests=tests)
    shipped = validate(thickening_law, training, settings)
    assert not work
    monkeypatch.setattr(remembered, "SHIPPED_RIVALS", tmp_path)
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
    first = validate(thickening_law, data, settings, coarse, cache=tmp_path)
    assert work == ["fit_rivals", *["predict"] * len(SOLVED)]
    work.clear()
    for pattern in ("*.npz", "*.json"):
        next(tmp_path.glob(pattern)).write_text("damaged")
    for _ in range(2):
        again = validate(thickening_law, data, settings, coarse, cache=tmp_path)
        assert work == ["fit_rivals", "predict"]
        assert metrics(again) == metrics(first)

    work.clear()
    nudged = [replace(data.profiles[0], u=1.01 * data.profiles[0].u), *data.profiles[1:]]
    validate(thickening_law, Data(nudged, data.material), settings, coarse, cache=tmp_path)
    assert work == ["fit_rivals", *["predict"] * (len(SOLVED) - 1)]  # plain Hibler is not fitted
