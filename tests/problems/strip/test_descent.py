from itertools import count, islice
from types import SimpleNamespace

import numpy as np
import pytest

from rheoexp.problems.strip import descent
from rheoexp.problems.strip.descent import Plan, descend
from rheoexp.problems.strip.misfit import Misfit


def test_a_whole_batch_of_huge_gradients_does_not_stall_the_descent(monkeypatch):
    calls = count()

    def bowl(_strip, _form, weights, _emphasis):
        return Misfit(0, 0, 0), np.full(2, 1e30) if next(calls) // 3 == 20 else weights - [1, -2]

    monkeypatch.setattr(descent, "misfit_gradient", bowl)
    plan, random = Plan(300, 3, 0.05, 0.0, Misfit(1, 0, 0)), np.random.default_rng(0)
    *_, last = descend([None] * 3, SimpleNamespace(size=2), np.zeros(2), plan, random, 1)
    assert last.weights == pytest.approx([1, -2], abs=1e-3)


def test_a_fall_into_a_poor_flat_region_is_undone(monkeypatch):
    calls = count()

    def ledge(_strip, _form, weights, _emphasis):
        if weights[0] > 1.2:
            return Misfit(1.0, 0, 0), np.zeros(1)
        pushed = 100 <= next(calls) < 130
        return Misfit(0.1 + abs(weights[0] - 1), 0, 0), -np.ones(1) if pushed else weights - 1

    monkeypatch.setattr(descent, "misfit_gradient", ledge)
    plan, random = Plan(600, 1, 0.02, 0.0, Misfit(1, 0, 0)), np.random.default_rng(0)
    *_, last = descend([None], SimpleNamespace(size=1), np.zeros(1), plan, random, 1)
    assert last.weights == pytest.approx([1], abs=1e-2)


def test_a_descent_that_was_stopped_carries_on_to_the_same_weights(tmp_path, monkeypatch):
    calls = []

    def bowl(centre, _form, weights, _emphasis):
        calls.append(centre)
        return Misfit(abs(weights[0] - centre), 0, 0), weights - centre

    def epochs(checkpoint=None):
        plan, random = Plan(10, 2, 0.05, 0.0, Misfit(1, 0, 0)), np.random.default_rng(0)
        form = SimpleNamespace(size=1)
        return descend([1, 2, 4, 8], form, np.zeros(1), plan, random, 1, checkpoint)

    monkeypatch.setattr(descent, "misfit_gradient", bowl)
    whole, path = list(epochs()), tmp_path / "epochs.npz"
    list(islice(epochs(path), 6))
    calls.clear()
    resumed = list(epochs(path))
    assert len(calls) == 4 * 4
    assert [(e.weights[0], e.misfit) for e in resumed] == [(e.weights[0], e.misfit) for e in whole]
    path.write_bytes(path.read_bytes()[:200])
    assert list(epochs(path))[-1].weights == whole[-1].weights
