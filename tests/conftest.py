import contextlib
import os
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.request
from importlib import metadata
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")  # workers that we never use
for name in ("MLFLOW_TRACKING_URI", "MLFLOW_EXPERIMENT_NAME", "MLFLOW_EXPERIMENT_ID"):
    os.environ.pop(name, None)
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each command would compile its imports anew
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's data files, which lies beside the checkout."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the folder of outside data files is not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def cli():
    """Run the command line in a folder, and check its exit code unless `code` is None."""

    def run(folder, *arguments, code=0, env=None):
        command = [sys.executable, "-m", "rheoexp", *map(str, arguments)]
        environment = {**os.environ, **(env or {})}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert code is None or done.returncode == code, done.stdout + done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def quick(tmp_path_factory):
    """Overrides that train in a second: six of the shipped cases, and few iterations."""
    from rheoexp.data.profile_csv import write_profiles
    from rheoexp.data.store import SHIPPED_DATASET, read_dataset, to_profiles

    names = [f"hat_{a}_{u}" for a in (0.85, 0.9) for u in (0.5, 1, 2)]
    table = tmp_path_factory.mktemp("quick") / "profiles.csv"
    write_profiles(to_profiles(read_dataset(SHIPPED_DATASET).sel(case=names)), table)
    counts = {"stress": 2, "velocity": 2, "distillation": 12}
    iterations = [f"training.{step}_iterations={count}" for step, count in counts.items()]
    return [f"data.path={table}", "optimizer.updates=4", "solver.elements=20", *iterations]


@pytest.fixture(scope="session")
def runs_in():
    """All runs in a folder's store or at a URI, oldest first."""

    def search(place):
        from rheoexp.tracking.location import TrackingSettings
        from rheoexp.tracking.store import open_store

        uri = place if isinstance(place, str) else f"sqlite:///{place}/mlruns/mlflow.db"
        return open_store(TrackingSettings(uri)).search("")

    return search


@pytest.fixture(scope="session")
def wait_until():
    def wait(condition, seconds=240):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "what the test waited for did not happen"
            time.sleep(0.1)

    return wait


@pytest.fixture(scope="session")
def spawn():
    """Start a Python module in a process group of its own, which is killed on leaving."""

    @contextlib.contextmanager
    def start(folder, module, *arguments):
        with (folder / f"{module}.log").open("a") as log:
            command = [sys.executable, "-m", module, *map(str, arguments)]
            child = subprocess.Popen(
                command, cwd=folder, stdout=log, stderr=log, start_new_session=True
            )
            try:
                yield child
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)
                child.wait()

    return start


@pytest.fixture(scope="session")
def free_port():
    def find():
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            return probe.getsockname()[1]

    return find


@pytest.fixture(scope="session")
def serve(spawn, wait_until, free_port):
    """Run an MLflow server on loopback over a store, and yield its address."""

    def answers(port):
        with contextlib.suppress(OSError):
            return (
                urllib.request.urlopen(f"http://127.0.0.1:{port}/health", timeout=2).status == 200
            )

    @contextlib.contextmanager
    def start(folder, store=None, port=None):
        port, store = port or free_port(), store or f"sqlite:///{folder}/mlruns/mlflow.db"
        (folder / "mlruns").mkdir(exist_ok=True)
        flags = [
            "--backend-store-uri",
            store,
            "--host",
            "127.0.0.1",
            "--port",
            port,
            "--workers",
            1,
        ]
        with spawn(folder, "mlflow", "server", *flags):
            wait_until(lambda: answers(port))
            yield f"http://127.0.0.1:{port}"

    return start


@pytest.fixture
def postgres(free_port):
    """A server of our own. It refuses to run as root, so root hands it to its usual user."""
    pytest.importorskip("psycopg")
    found = [*map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    if not found[0]:
        pytest.skip("PostgreSQL is not installed")
    password = "s3cr3t-Pa55"
    tools, user, port = (
        Path(found[0]).parent,
        "postgres" if os.geteuid() == 0 else None,
        free_port(),
    )
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "password").write_text(password)
        if user:
            shutil.chown(folder, user)

        def run(tool, *arguments):
            place = {"cwd": folder, "env": {**os.environ, "PGPASSWORD": password}}
            subprocess.run([tools / tool, *arguments], user=user, check=True, **place)

        run("initdb", "-D", "data", "-U", "ice", "--pwfile=password", "-A", "scram-sha-256", "-N")
        options = f"-h 127.0.0.1 -p {port} -k {folder}"
        run("pg_ctl", "-D", "data", "-l", "log", "-o", options, "start")
        try:
            for database in ("mlflow", "optuna"):
                run("createdb", "-h", "127.0.0.1", "-p", str(port), "-U", "ice", database)
            yield f"postgresql+psycopg://ice:{password}@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "-D", "data", "-m", "immediate", "stop")


@pytest.fixture(scope="session")
def config_of():
    """The checked config that these overrides give on the command line."""

    def make(*overrides):
        from hydra import compose, initialize_config_dir

        from rheoexp.files import CONF
        from rheoexp.tasks.config import adapted, build, resolve

        with initialize_config_dir(str(CONF), version_base="1.3"):
            return adapted(build(resolve(compose("config", list(overrides)))), overrides)

    return make


@pytest.fixture
def released_project(tmp_path, monkeypatch):
    """Work in a folder in which release 0.1.0 has trained and searched, here or in `made_in`."""
    if tuple(map(int, metadata.version("mlflow").split(".")[:2])) < (3, 18):
        pytest.skip("the released store was made by a newer MLflow")
    from mlflow.tracking._tracking_service.utils import _artifact_repos_cache

    _artifact_repos_cache.clear()  # it goes by a run's id, which every copy shares
    home = tmp_path / "project"

    def lay(made_in=home):
        shutil.copytree(Path(__file__).parent / "released" / "0.1.0" / "project", home)
        for path in [path for path in home.rglob("*") if path.is_file()]:
            text = path.read_text("utf-8").replace("/project", str(made_in))
            path.write_text(text, "utf-8")
            if path.suffix == ".sql":
                with contextlib.closing(sqlite3.connect(path.with_suffix(".db"))) as database:
                    database.executescript(text)
        monkeypatch.chdir(home)
        return home

    return lay
