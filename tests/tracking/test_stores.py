"""Stores that move, have odd names or belong to another program, and runs that missed theirs."""

import contextlib
import json
import shlex
import shutil
import sqlite3
import urllib.request
from pathlib import Path

import numpy as np
import optuna
import psutil
import pytest

import rheoexp
from rheoexp.errors import InputError, RheoexpError
from rheoexp.launch.job import run_config
from rheoexp.sweeps.options import ERROR, SearchSettings
from rheoexp.sweeps.study import open_study
from rheoexp.tracking.journal import Journal
from rheoexp.tracking.location import TrackingSettings, sqlite_uri
from rheoexp.tracking.run import tracked_run
from rheoexp.tracking.store import Store, open_store

pytestmark = pytest.mark.xdist_group("stores")


@pytest.fixture(scope="module")
def empty_store(tmp_path_factory):
    """Making the schema takes seconds, so tests copy this one."""
    database = tmp_path_factory.mktemp("first") / "mlruns" / "mlflow.db"
    open_store(TrackingSettings(sqlite_uri(database)))
    return database.parent


@pytest.fixture
def project(tmp_path, empty_store, monkeypatch):
    def enter(name="project"):
        shutil.copytree(empty_store, tmp_path / name / "mlruns")
        monkeypatch.chdir(tmp_path / name)
        return tmp_path / name

    return enter


def run_in(folder, law=None, **settings):
    with tracked_run(TrackingSettings(**settings), Path(folder).absolute(), {"name": "x"}) as run:
        if law is not None:
            run.law(law)
    return run


def files_of(run_id, home):
    return {path.name for path in home.glob(f"mlruns/artifacts/{run_id}/artifacts/*")}


@pytest.mark.parametrize("name", ["a%20b", "q?x #1", "l'été $HOME"])
def test_a_store_lies_in_its_folder_whatever_that_is_called(project, tmp_path, name, capsys):
    home = project(name)
    run = run_in("outputs/1")
    assert "config.yaml" in files_of(run.id, home)
    files = [path for path in tmp_path.rglob("*") if path.is_file()]  # old MLflow adds folders
    assert {path.relative_to(tmp_path).parts[0] for path in files} == {name}
    assert capsys.readouterr().out.endswith("python -m rheoexp ui\n")

    with contextlib.chdir(tmp_path):
        run = run_in(home / "outputs/2", uri=sqlite_uri(home / "mlruns/mlflow.db"))
    assert (
        shlex.split(capsys.readouterr().out.splitlines()[-1])[-1] == f"tracking.uri={run.location}"
    )
    assert len(run.store.search("")) == 2


@pytest.mark.parametrize("how", [shutil.move, shutil.copytree])
def test_a_store_survives_a_move_or_a_copy(project, tmp_path, monkeypatch, how):
    from mlflow.tracking._tracking_service.utils import _artifact_repos_cache

    old, new, law = project(), tmp_path / "new home", rheoexp.load_rheology()
    first = run_in("outputs/1", law)
    elsewhere = run_in("outputs/2", experiment="b", artifacts=(tmp_path / "artifacts").as_uri())
    how(old, new)
    _artifact_repos_cache.clear()  # as in a new process
    monkeypatch.chdir(new)
    assert np.array_equal(rheoexp.load_rheology(f"runs:/{first.id}").weights, law.weights)
    second = run_in("outputs/3")
    assert files_of(second.id, new) and not files_of(second.id, old)
    stored = second.store.client.get_run(first.id)
    assert stored.info.artifact_uri.startswith(new.as_uri())
    assert stored.data.tags["folder"] == str(new / "outputs/1")
    kept = second.store.client.get_run(elsewhere.id).info.artifact_uri
    assert kept.startswith((tmp_path / "artifacts").as_uri())


def test_a_released_store_survives_a_move(released_project, tmp_path):
    home = released_project(made_in=tmp_path / "gone")
    (folder,) = home.glob("outputs/*/*_train")
    law = rheoexp.load_rheology(f"runs:/{Journal.read(folder).run_id}")
    assert np.array_equal(law.weights, rheoexp.load_rheology(folder).weights)
    assert files_of(run_in("outputs/new").id, home)
    assert not (tmp_path / "gone").exists()


@pytest.mark.slow
def test_the_ui_shows_a_moved_stores_files_without_telemetry(
    released_project, tmp_path, spawn, free_port, wait_until, monkeypatch
):
    home, port = released_project(made_in=tmp_path / "gone"), free_port()
    (folder,) = home.glob("outputs/*/*_train")
    monkeypatch.delenv("MLFLOW_DISABLE_TELEMETRY")
    for name in ("CI", "PYTEST_CURRENT_TEST"):  # MLflow would switch it off for these
        monkeypatch.delenv(name, raising=False)

    def get(page):
        with contextlib.suppress(OSError):
            return urllib.request.urlopen(f"http://127.0.0.1:{port}/{page}", timeout=60).read()

    with spawn(home, "rheoexp", "ui", "--port", port) as server:
        wait_until(lambda: server.poll() is not None or get("health"))
        assert server.poll() is None, (home / "rheoexp.log").read_text()
        process = psutil.Process(server.pid)
        assert process.environ()["MLFLOW_DISABLE_TELEMETRY"] == "true"
        listening = [c for p in process.children(True) for c in p.net_connections()]
        assert {c.laddr.ip for c in listening if c.status == "LISTEN"} == {"127.0.0.1"}
        shown = get(f"get-artifact?path=rheology.json&run_uuid={Journal.read(folder).run_id}")
        assert shown == (folder / "rheology.json").read_bytes()
        assert json.loads(get("ajax-api/3.0/mlflow/ui-telemetry"))["disable_ui_telemetry"]


def test_the_ui_makes_no_store(cli, tmp_path):
    assert "no MLflow store" in cli(tmp_path, "ui", code=2).stderr
    assert not list(tmp_path.iterdir())


def test_the_environment_names_the_experiment(project, monkeypatch):
    project()
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "floes")
    store = run_in("outputs/1").store
    assert store.client.get_experiment(store.experiment_id).name == "floes"
    assert TrackingSettings(experiment="mine").experiment == "mine"
    monkeypatch.delenv("MLFLOW_EXPERIMENT_NAME")
    monkeypatch.setenv("MLFLOW_EXPERIMENT_ID", store.experiment_id)
    assert run_in("outputs/2").store.experiment == "floes"


def test_names_are_made_to_fit(project):
    home, names = project(), set()
    for end in "ab":
        settings = TrackingSettings(run_name="x" * 300 + end)
        with tracked_run(settings, home / end, {"name": "x"}) as run:
            run.metrics({"error/φ=0.8 (1)": 1, "y" * 300: 2})
        stored = run.store.client.get_run(run.id)
        assert sorted(stored.data.metrics.values()) == [1, 2]
        names.add(stored.info.run_name)
    assert [len(name) for name in names] == [250, 250]


def test_mlflow_and_optuna_refuse_each_others_database(project, tmp_path):
    def tables(path):
        with contextlib.closing(sqlite3.connect(path)) as database:
            return database.execute("SELECT name FROM sqlite_master").fetchall()

    runs, studies = project() / "mlruns/mlflow.db", tmp_path / "studies.db"
    optuna.create_study(storage=sqlite_uri(studies))
    before = tables(runs), tables(studies)
    with pytest.raises(InputError, match=r"cannot share.*hydra\.sweeper\.storage"):
        open_study(SearchSettings(9, 2, (ERROR,), "tpe", 0, True, 2, "s", sqlite_uri(runs)), {})
    with pytest.raises(InputError, match=r"cannot share.*tracking\.uri"):
        open_store(TrackingSettings(sqlite_uri(studies)))
    assert (tables(runs), tables(studies)) == before


def test_a_run_waits_for_its_own_store_and_a_damaged_one_stops_no_other(
    project, empty_store, tmp_path, monkeypatch, capsys, config_of
):
    home, server = (
        project(),
        sqlite_uri(shutil.copytree(empty_store, tmp_path / "far") / "mlflow.db"),
    )
    with monkeypatch.context() as away:
        away.setattr(Store, "has", lambda _, run_id: run_id and 1 / 0)
        far, near = run_in("outputs/b far", uri=server), run_in("outputs/c")
    command = shlex.split(capsys.readouterr().err.splitlines()[1].partition("with: ")[2])
    (home / "outputs/a").mkdir()
    (home / "outputs/a/run.json").write_text('{"format_version": 1, "na')

    with pytest.raises(RheoexpError, match="2 of 3 runs were not uploaded"):
        run_config(config_of("+experiment=upload"), home / "outputs/d")
    said = capsys.readouterr().out
    assert "a/run.json is missing or damaged" in said
    assert shlex.join(command) in said
    assert [Journal.read(run.folder).uploaded for run in (far, near)] == [False, True]

    run_config(config_of(*command[3:]), home / "outputs/e")
    assert far.store.client.get_run(far.id).info.status == "FINISHED"


def test_a_new_store_waits_for_the_disk_again_once_it_is_made(tmp_path):
    store = open_store(TrackingSettings(f"sqlite:///{tmp_path}/new.db"))
    with store.client._tracking_client.store.engine.connect() as database:
        assert database.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL
