"""The logged model works where rheoexp is not installed."""

import contextlib
import json
import os
import sys
import urllib.request
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from rheoexp.compute import symbols
from rheoexp.files import SHIPPED
from rheoexp.rheology.compressible.cohesionless import CohesionlessNetwork
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.storage import read_rheology, write_rheology
from rheoexp.tracking.model import save_model

LAWS = [SHIPPED / "rheology.json", Path(__file__).parents[1] / "released/0.1.0/laws/hibler.json"]
POINTS = pd.DataFrame({"rate": [2e-6, -3e-6], "concentration": [0.85, 0.9]})


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    """Loading a model adds its code to the path, and an older MLflow makes a store where it is."""
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)


def test_each_model_keeps_its_own_law_and_requires_no_rheoexp(tmp_path, monkeypatch):
    import mlflow

    for k, law in enumerate([*LAWS, LAWS[0]]):
        if k == 2:  # too large to be source code
            monkeypatch.setattr(symbols, "MOST_OPERATIONS", 50)
        save_model(law, tmp_path / str(k))
        for name in ("requirements.txt", "conda.yaml"):
            assert "rheoexp" not in (tmp_path / str(k) / name).read_text()
        assert ("rheoexp" in (tmp_path / str(k) / "MLmodel").read_text()) == (k == 2)
        found = mlflow.pyfunc.load_model(str(tmp_path / str(k))).predict(POINTS)
        np.testing.assert_allclose(found.stress, read_rheology(law).stress(*POINTS.values.T), 1e-12)


@pytest.mark.parametrize("name", ["compressible", "hibler"])
def test_a_compressible_laws_model_responds_and_advances(name, tmp_path):
    import mlflow

    law, rates = read_rheology(SHIPPED / f"{name}.json"), Rates(-1e-7, 2e-7, [0, 1e-6], 3e-7)
    state = {key: 0.1 * k for k, key in enumerate(law.state_names)}
    ice = ([0.85, 0.9], 1.5, list(state.values()))
    given = {"concentration": ice[0], "thickness": 1.5, **rates._asdict(), "time_step": 600.0}
    save_model(SHIPPED / f"{name}.json", tmp_path / "model")
    assert "rheoexp" not in (tmp_path / "model" / "MLmodel").read_text()
    found = mlflow.pyfunc.load_model(str(tmp_path / "model")).predict(pd.DataFrame(given | state))
    assert list(found) == ["zeta", "eta", "pressure", *state]
    expected = [*law.response(rates, *ice), *law.advance(rates, 600, *ice)]
    np.testing.assert_allclose(found.T, np.broadcast_arrays(*expected), 1e-11, 1e-14)


def test_a_law_for_any_floes_is_served_with_their_size_and_friction(tmp_path):
    import mlflow

    form = CohesionlessNetwork()
    weights = np.random.default_rng(0).normal(form.initial_weights(np.random.default_rng(0)), 0.1)
    law, rates = CompressibleLaw(form, weights), Rates(-1e-7, 2e-7, 1e-6, 3e-7)
    write_rheology(law, tmp_path / "law.json")
    save_model(tmp_path / "law.json", tmp_path / "model")
    floes, state = {"floe_size": [300.0, 5e3], "friction": 0.5}, dict.fromkeys(law.state_names, 0.1)
    given = {"concentration": 0.9, "thickness": 1.5, **rates._asdict(), "time_step": 60.0}
    model = mlflow.pyfunc.load_model(str(tmp_path / "model"))
    found = model.predict(pd.DataFrame(given | state | floes))
    expected = law.response(rates, 0.9, 1.5, list(state.values()), **floes)
    np.testing.assert_allclose(found[["zeta", "eta", "pressure"]].T, expected, 1e-10)
    assert found.eta[0] != found.eta[1]


@pytest.mark.slow
def test_mlflow_serves_it_without_rheoexp(tmp_path, monkeypatch, spawn, free_port, wait_until):
    save_model(LAWS[0], tmp_path / "model")
    (tmp_path / "rheoexp.py").write_text("raise ImportError('rheoexp is not installed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    address = f"http://127.0.0.1:{(port := free_port())}"

    def answers():
        with contextlib.suppress(OSError):
            return urllib.request.urlopen(f"{address}/ping", timeout=5).status == 200

    flags = ["-m", "model", "--env-manager", "local", "--host", "127.0.0.1", "--port", port]
    with spawn(tmp_path, "mlflow", "models", "serve", *flags) as server:
        wait_until(lambda: server.poll() is not None or answers())
        assert server.poll() is None, (tmp_path / "mlflow.log").read_text()
        body = json.dumps({"dataframe_records": POINTS.to_dict("records")}).encode()
        asked = urllib.request.Request(
            f"{address}/invocations", body, {"Content-Type": "application/json"}
        )
        found = pd.DataFrame(json.load(urllib.request.urlopen(asked))["predictions"])
    np.testing.assert_allclose(found.stress, read_rheology(LAWS[0]).stress(*POINTS.values.T), 1e-12)
