import json
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rheoexp
from rheoexp.errors import InputError
from rheoexp.files import write_csv
from rheoexp.tasks.repeat import _refuse_foreign_code
from rheoexp.tracking.journal import Journal
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.run import tracked_run
from rheoexp.tracking.secrets import move_to_environment, redact
from rheoexp.tracking.store import open_store

pytestmark = pytest.mark.xdist_group("runs")


@pytest.fixture(scope="module")
def home(tmp_path_factory, cli, quick):
    """A folder in which one training has run."""
    folder = tmp_path_factory.mktemp("home")
    (folder / "said.txt").write_text(cli(folder, "+experiment=train", *quick).stdout)
    return folder


@pytest.fixture
def settings(home):
    return TrackingSettings(f"sqlite:///{home}/mlruns/mlflow.db")


def test_a_training_run_records_everything(home, runs_in, settings):
    run, client = runs_in(home)[0], open_store(settings).client
    (folder,) = home.glob("outputs/*/*_train")
    metrics = json.loads((folder / "metrics.json").read_text())
    assert run.info.status == "FINISHED"
    assert metrics == {name: run.data.metrics[name] for name in metrics}
    assert 0 < metrics["velocity_error"] < 0.1
    assert (run.data.params["seed"], run.data.params["penalty.beta2"]) == ("0", "1.5e-05")
    assert {"data.digest", "code.digest"} <= set(run.data.tags)
    for curve in ("stress_misfit/A0.85", "velocity_misfit/A0.9"):
        assert sorted(m.step for m in client.get_metric_history(run.info.run_id, curve)) == [
            *range(5)
        ]
    files = {
        file.path for top in ("", "figures") for file in client.list_artifacts(run.info.run_id, top)
    }
    figures = {f"figures/{name}.png" for name in ("rheology", "velocity_profiles", "optimisation")}
    assert {"config.yaml", "rheology.json", "model", *figures} <= files
    assert run.info.run_name.startswith("train profiles.csv updates=4")
    (data,), (output,) = run.inputs.dataset_inputs, run.outputs.model_outputs
    assert data.dataset.name == "profiles.csv"
    scores = {each.key: each.value for each in client.get_logged_model(output.model_id).metrics}
    assert scores["velocity_error"] == metrics["velocity_error"]
    assert "python -m rheoexp +experiment=train" in run.data.tags["mlflow.note.content"]
    said = (home / "said.txt").read_text()
    assert all(
        word in said for word in ("velocity_error", str(folder), run.info.run_id, "rheoexp ui")
    )


def test_the_law_loads_from_its_folder_its_uri_and_as_a_model(home, runs_in, monkeypatch):
    import mlflow

    monkeypatch.chdir(home)
    uri = f"runs:/{runs_in(home)[0].info.run_id}"
    points = pd.DataFrame({"rate": [2e-6, -3e-6], "concentration": [0.85, 0.9]})
    expected = rheoexp.load_rheology(*home.glob("outputs/*/*_train")).stress(*points.values.T)
    assert np.array_equal(rheoexp.load_rheology(uri).stress(*points.values.T), expected)
    with pytest.raises(InputError, match="not found"):
        rheoexp.load_rheology("runs:/" + "0" * 32)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{home}/mlruns/mlflow.db")
    served = mlflow.pyfunc.load_model(f"{uri}/model").predict(points)
    np.testing.assert_allclose(served.stress, expected, rtol=1e-12)


@pytest.mark.slow
def test_the_manuals_snippet_runs_as_written_and_leaves_nothing(home):
    page = (Path(__file__).parents[2] / "docs" / "tracking.md").read_text("utf-8")
    (snippet,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    before = set(home.iterdir())
    said = subprocess.check_output([sys.executable, "-c", snippet], cwd=home, text=True)
    expected = rheoexp.load_rheology(*home.glob("outputs/*/*_train")).stress(1e-6, 0.9)
    assert float(said.split()[-1]) == pytest.approx(expected, rel=1e-5)
    assert set(home.iterdir()) == before


def test_a_run_is_repeated_from_its_id_and_compared(home, cli, runs_in):
    first = runs_in(home)[0]
    cli(home, "+experiment=repeat", f"repeat.run={first.info.run_id}")
    again = runs_in(home)[-1]
    assert again.data.tags["repeats"] == first.info.run_id
    for name, value in first.data.metrics.items():
        assert name.startswith("seconds/") or again.data.metrics[name] == value
    ids = f"compare.runs=[{first.info.run_id},{again.data.tags['folder']}]"
    table = cli(home, "+experiment=compare", ids).stdout
    assert table.count(f"{first.data.metrics['velocity_error']:.4g}") == 2
    (folder,) = home.glob("outputs/*/*_compare")
    assert len(pd.read_csv(folder / "summary.csv")) == 2
    assert (folder / "figures" / "overlay.png").exists()


@pytest.mark.parametrize(
    "target", ["os.system", "rheoexp.files.os.system", "rheoexp.files.write_text"]
)
def test_repeating_calls_only_our_own_settings_and_tasks(target):
    with pytest.raises(InputError, match=r"repeat\.trust"):
        _refuse_foreign_code("rheoexp.tasks.train.train", {"dem": {"_target_": target}})
    with pytest.raises(InputError, match=r"repeat\.trust"):
        _refuse_foreign_code(target, {})


@pytest.mark.parametrize(
    ("error", "status", "reason"),
    [(ValueError("no good"), "FAILED", "no good"), (KeyboardInterrupt(), "KILLED", "interrupted")],
)
def test_a_run_that_ends_badly_is_marked_with_its_reason(settings, tmp_path, error, status, reason):
    with pytest.raises(type(error)), tracked_run(settings, tmp_path, {"name": "x"}) as run:
        run.metrics({"so_far": 1.0, "undefined": float("nan")})
        raise error
    stored = run.store.client.get_run(run.id)
    assert (stored.info.status, stored.data.tags["reason"]) == (status, reason)
    assert (
        stored.data.metrics == json.loads((tmp_path / "metrics.json").read_text()) == {"so_far": 1}
    )


def test_parameters_can_be_replaced_and_former_metrics_stay_in_the_folder(settings, tmp_path):
    with tracked_run(settings, tmp_path, {"name": "x", "epochs": 2, "unread": 0}) as run:
        run.parameters({"epochs": 29})
        run.former_metrics({"old": 1.0})
        run.metrics({"new": 1.0})
    stored = run.store.client.get_run(run.id).data
    assert (stored.params, stored.metrics) == ({"epochs": "29"}, {"new": 1})
    assert json.loads((tmp_path / "metrics.json").read_text()) == {"old": 1, "new": 1}


def test_the_next_run_closes_one_whose_process_died(settings, tmp_path):
    store, gone = open_store(settings), subprocess.Popen([sys.executable, "-c", ""])
    gone.wait()
    journals = {}
    for pid in (gone.pid, os.getpid()):
        tags = {"host": socket.gethostname(), "pid": str(pid), "alive_at": "1e12"}
        journals[pid] = Journal("x", "rheoexp", {}, tags)
        journals[pid].begin(store)
    with tracked_run(settings, tmp_path, {"name": "x"}):
        pass
    states = [store.client.get_run(journal.run_id).info.status for journal in journals.values()]
    assert states == ["KILLED", "RUNNING"]


@given(st.text("abcXYZ019:@%!*-_.~&=+", min_size=1).map(lambda text: f"Q{text}Q"))
def test_passwords_are_hidden(password):
    uri = f"postgresql://ice:{password}@127.0.0.1:5432/runs"
    assert redact({"a": [f"at {uri} it failed"]}) == {
        "a": ["at postgresql://ice:***@127.0.0.1:5432/runs it failed"]
    }
    moved = move_to_environment(f"tracking.uri={uri}")
    assert password not in moved
    assert os.environ.pop(moved.partition("oc.env:")[2].partition("}")[0]) == password


def test_a_password_in_a_query_is_hidden_too():
    assert (
        redact("postgresql://h/db?user=a&password=b&x=1")
        == "postgresql://h/db?user=a&password=***&x=1"
    )


def test_text_in_a_table_is_never_a_formula(tmp_path):
    write_csv(tmp_path / "t.csv", ["a", "b", "c"], [["=1+1", "-2.5", -1.0]])
    assert (tmp_path / "t.csv").read_text() == "a,b,c\n'=1+1,-2.5,-1\n"
