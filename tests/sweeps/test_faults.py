"""Workers that die, and commands that meet on one study."""

import socket
import threading
import time
from pathlib import Path
from types import SimpleNamespace

import optuna
import pytest

from rheoexp.errors import InputError, RheoexpError
from rheoexp.launch.job_results import run_once
from rheoexp.sweeps import ownership
from rheoexp.sweeps.jobs import Jobs
from rheoexp.tracking.outcome import Outcome


def error_named(name):
    """The launcher's own class, where that launcher is installed."""
    return getattr(pytest.importorskip(name.rpartition(".")[0]), name.rpartition(".")[2])("lost")


@pytest.mark.parametrize(
    "error",
    [
        "joblib.externals.loky.process_executor.TerminatedWorkerError",
        "submitit.core.utils.FailedJobError",
        "ray.exceptions.OutOfMemoryError",
    ],
)
def test_a_dead_worker_fails_only_the_job_that_keeps_killing_it(tmp_path, error):
    ran = []

    def work(name):
        ran.append(name)
        if name == "greedy" or (name == "unlucky" and ran.count(name) == 1):
            raise error_named(error)
        return Outcome("", name, "FINISHED", metrics={"x": len(name)})

    def launch(batch, initial_job_idx):
        outcomes = [run_once(tmp_path, name, lambda name=name: work(name)) for (name,) in batch]
        return [SimpleNamespace(return_value=outcome) for outcome in outcomes]

    jobs = Jobs(
        None, None, SimpleNamespace(hydra=SimpleNamespace(sweep=SimpleNamespace(dir=tmp_path)))
    )
    jobs.launcher = SimpleNamespace(launch=launch)
    names = ["a", "bb", "ccc", "unlucky", "e", "greedy", "g", "h"]
    outcomes = jobs._launch({name: [name] for name in names}, again=False)
    assert [name for name in names if outcomes[name].status != "FINISHED"] == ["greedy"]
    assert outcomes["ccc"].metrics == {"x": 3}
    assert {name for name in names if ran.count(name) > 1} == {"unlucky", "greedy"}


def test_a_job_that_is_sent_again_while_it_runs_is_waited_for(tmp_path):
    started = threading.Event()

    def slow():
        started.set()
        time.sleep(0.2)
        return Outcome("first", "job", "FINISHED")

    threading.Thread(target=run_once, args=(tmp_path, "job", slow)).start()
    started.wait()
    assert run_once(tmp_path, "job", lambda: Outcome("second", "job", "FINISHED")).run_id == "first"


TASK = """
import os, signal
def task(config, run):
    if config.seed == 2 and not os.path.exists("killed"):
        open("killed", "w").close()
        os.kill(os.getpid(), signal.SIGKILL)
    run.metrics({"seed": config.seed})
"""


@pytest.mark.slow
def test_a_sweep_outlives_a_killed_worker(tmp_path, cli, runs_in):
    (tmp_path / "mine.py").write_text(TASK)
    done = cli(tmp_path, "-m", "task=mine.task", "seed=0,1,2,3", "hydra.launcher.n_jobs=2")
    assert "A worker died" in done.stderr
    parent, *children = runs_in(tmp_path)
    assert parent.data.metrics["sweep/failed"] == 0
    finished = [run for run in children if run.info.status == "FINISHED"]
    assert {run.data.metrics["seed"] for run in finished} == {0, 1, 2, 3}
    assert {run.info.status for run in children} == {"FINISHED", "KILLED"}


@pytest.fixture
def study(monkeypatch):
    monkeypatch.setattr(ownership, "BEAT_SECONDS", 0.05)
    return optuna.create_study()


def test_a_second_machine_is_refused_until_the_first_is_done(study, monkeypatch):
    monkeypatch.setattr(ownership, "MISSED_BEATS", 1000)
    with ownership.owned(study) as check:
        first = socket.gethostname()
        monkeypatch.setattr(socket, "gethostname", lambda: "second")
        with pytest.raises(InputError, match=f"in use by .* on {first}"), ownership.owned(study):
            pass
        check()
    with ownership.owned(study):
        assert study.user_attrs["owner"]["host"] == "second"


def test_a_silent_machine_loses_its_study_and_is_told_so(study, monkeypatch):
    monkeypatch.setattr(ownership, "BEAT_SECONDS", 1e6)  # as if it slept
    with ownership.owned(study) as check:
        time.sleep(0.2)
        monkeypatch.setattr(ownership, "BEAT_SECONDS", 0.01)
        monkeypatch.setattr(socket, "gethostname", lambda: "second")
        with ownership.owned(study), pytest.raises(RheoexpError, match="taken over by second"):
            check()


@pytest.mark.slow
def test_one_database_for_runs_and_studies_is_refused(cli, tmp_path):
    both = ["hydra.sweeper.storage=sqlite:///both.db", f"tracking.uri=sqlite:///{tmp_path}/both.db"]
    done = cli(tmp_path, "-m", "+experiment=sweep_regularization", *both, code=2)
    assert "cannot share" in done.stderr
    assert not Path(tmp_path, "both.db").exists()
