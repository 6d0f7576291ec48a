"""Stores that move, have odd names or belong to another program, and runs that missed theirs."""

import contextlib
import hashlib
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
from mlflow.tracking._tracking_service.utils import _artifact_repos_cache

import rheoexp
from rheoexp.errors import InputError, RheoexpError
from rheoexp.launch.job import run_config
from rheoexp.rheology.storage import read_rheology
from rheoexp.sweeps.options import ERROR, SearchSettings
from rheoexp.sweeps.study import open_study
from rheoexp.tracking.journal import Journal
from rheoexp.tracking.location import TrackingSettings, sqlite_uri
from rheoexp.tracking.recovery import upload
from rheoexp.tracking.run import tracked_run
from rheoexp.tracking.sources import RheologySource
from rheoexp.tracking.store import Store, open_store

LAW = Path(__file__).parents[1] / "released/0.1.0/laws/hibler.json"
TABLE = Path(__file__).parents[2] / "docs/examples/velocities.csv"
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


def learn(folder, data, **settings):
    with tracked_run(TrackingSettings(**settings), Path(folder).absolute(), {"name": "x"}) as run:
        rheoexp.read(data)
        run.law(read_rheology(LAW))
        run.metrics({"error": 0.25, "detail": 1})
        run.headline("error")
    return run


def use(folder, source, uri=None):
    with tracked_run(TrackingSettings(uri), Path(folder).absolute(), {"name": "y"}) as run:
        RheologySource(str(source), uri).load()
    return run


def check_lineage(trainer, user):
    """From the run that used a law to its model, and on to its scores and data."""
    client = trainer.store.client
    (used,) = client.get_run(Journal.read(user.folder).run_id).inputs.model_inputs
    model = client.get_logged_model(used.model_id)
    source = client.get_run(model.source_run_id)
    assert source.info.run_id == Journal.read(trainer.folder).run_id
    assert [each.model_id for each in source.outputs.model_outputs] == [model.model_id]
    digest = hashlib.sha256(TABLE.read_bytes()).hexdigest()[:16]
    assert [(d.dataset.name, d.dataset.digest) for d in source.inputs.dataset_inputs] == [
        (TABLE.name, digest)
    ]
    assert [(m.key, m.value, m.dataset_digest) for m in model.metrics] == [("error", 0.25, digest)]
    assert len(client.get_metric_history(source.info.run_id, "error")) == 1
    assert (model.status, model.params) == ("READY", {"name": "x"})
    return model


def check_registry(client, model, uri=None):
    client.create_registered_model("ice")
    client.create_model_version(
        "ice", model.artifact_location, model.source_run_id, model_id=model.model_id
    )
    client.create_model_version("ice", f"runs:/{model.source_run_id}/model", model.source_run_id)
    client.set_registered_model_alias("ice", "best", "1")

    def check():
        for name in (model.model_id, "ice/1", "ice/2", "ice/latest", "ice@best"):
            law = RheologySource(f"models:/{name}", uri).load()
            assert np.array_equal(law.weights, read_rheology(LAW).weights)
        for name in ("ice/3", "ice@worst", "water/1", "ice"):
            with pytest.raises(InputError, match=r"check the name|names no model"):
                RheologySource(f"models:/{name}", uri).load()

    return check


def test_a_registered_law_is_found_after_a_move(project, tmp_path, monkeypatch):
    old = project()
    trainer = learn("outputs/1", TABLE)
    model = check_lineage(trainer, use("outputs/2", "outputs/1"))
    check = check_registry(trainer.store.client, model)
    shutil.move(old, tmp_path / "new")
    monkeypatch.chdir(tmp_path / "new")
    _artifact_repos_cache.clear()  # as in a new process
    check()
    user = use("outputs/3", "models:/ice@best")
    assert user.store.client.get_run(user.id).inputs.model_inputs[0].model_id == model.model_id
    assert not old.exists()


def test_a_late_upload_to_another_store_keeps_the_lineage_once(project, empty_store, tmp_path):
    project()
    trainer, user = learn("outputs/1", TABLE), use("outputs/2", "outputs/1")
    other = shutil.copytree(empty_store, tmp_path / "other") / "mlflow.db"
    trainer.store = open_store(TrackingSettings(sqlite_uri(other)))
    for run in (trainer, user) * 2:
        upload(trainer.store, run.folder)
    model = check_lineage(trainer, user)
    text = trainer.store.client.get_run(model.source_run_id).data.tags["mlflow.note.content"]
    assert f'load_rheology("runs:/{model.source_run_id}")' in text


def test_a_shipped_law_is_listed_once_and_can_be_named_so(project):
    project()
    store = use("outputs/1", "shipped:hibler").store
    use("outputs/2", "shipped:hibler")
    (model,) = store.client.search_logged_models([store.experiment_id])
    assert model.name == "shipped_hibler"
    assert (
        rheoexp.load_rheology(model.model_uri).form == rheoexp.load_rheology("shipped:hibler").form
    )


def test_repeating_a_prediction_names_the_file_that_changed(project, config_of, capsys):
    home = project()
    (table := home / "forcing.csv").write_text("y,ocean_u\n0,0\n5e4,0.5\n")
    predict = ["+experiment=predict", f"data.path={table}", "data.concentration=0.9"]
    first = run_config(config_of(*predict, "solver.elements=20"), home / "1")
    again = config_of("+experiment=repeat", f"repeat.run={first.run_id}")
    assert "differs" not in run_config(again, home / "2").tags.get("warnings", "")
    table.write_text("y,ocean_u\n0,0\n5e4,0.6\n")
    run_config(again, home / "3")
    assert f"the data differs from the original's: {table}" in capsys.readouterr().err


@pytest.mark.slow
def test_models_and_datasets_on_a_server_with_postgres(tmp_path, postgres, serve, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with serve(tmp_path, f"{postgres}/mlflow") as uri:
        trainer = learn("outputs/1", TABLE, uri=uri)
        user = use("outputs/2", f"runs:/{trainer.id}", uri)
        for run in (trainer, user):
            upload(trainer.store, run.folder)
        check_registry(trainer.store.client, check_lineage(trainer, user), uri)()
