"""Sweeps through Ray, submitit, an MLflow server and PostgreSQL, all on loopback."""

import optuna
import pytest

pytestmark = pytest.mark.slow
PASSWORD = "s3cr3t-Pa55"


def test_a_search_through_ray_a_server_and_postgres(tmp_path, postgres, serve, cli, quick, runs_in):
    pytest.importorskip("ray")
    user, server = tmp_path / "user", tmp_path / "server"
    user.mkdir()
    server.mkdir()
    sweeper = ["hydra.sweeper.n_trials=3", "hydra.sweeper.repeats=0"]
    ray = [
        "+hydra.launcher.ray.init.num_cpus=2",
        "+hydra.launcher.ray.init.include_dashboard=false",
    ]
    # Without the first, Ray listens on the machine's outer address.
    local = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0", "RAY_USAGE_STATS_ENABLED": "0"}
    with serve(server, f"{postgres}/mlflow") as address:
        done = cli(
            user,
            *("-m", "+experiment=sweep_regularization", *quick, *sweeper),
            *("hydra/launcher=ray", "hydra.launcher.ray.init.address=local", *ray),
            f"hydra.sweeper.storage={postgres}/optuna",
            env={"MLFLOW_TRACKING_URI": address, **local},
        )
        parent, *children = runs_in(address)
    assert [run.info.status for run in [parent, *children]] == ["FINISHED"] * 7
    assert parent.data.tags["pid"] not in {run.data.tags["pid"] for run in children}
    study = optuna.load_study(study_name=None, storage=f"{postgres}/optuna")
    assert study.best_value == parent.data.metrics["cv/velocity_error"]
    assert not (user / "mlruns").exists()
    files = [path for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".log"]
    written = [done.stdout, done.stderr, str(parent), str(study.user_attrs)]
    assert not any(PASSWORD in text for text in written)
    assert not [path for path in files if PASSWORD.encode() in path.read_bytes()]


def test_dataset_cases_go_through_submitit(tmp_path, cli, runs_in):
    pytest.importorskip("submitit")
    cases = ["dataset.concentrations=[0.9]", "dataset.ocean_speeds=[0.5,1]"]
    command = ["-m", "+experiment=dataset", "dem.floes=50", "dem.duration=4000", *cases]
    cli(tmp_path, *command, "hydra/launcher=submitit_local")
    _, *children = runs_in(tmp_path)
    assert [run.data.metrics["cases"] for run in children] == [1, 1, 2]
    assert len(list(tmp_path.glob("outputs/cache/*.nc"))) == 2
    assert len(list(tmp_path.glob("outputs/*/*/.submitit/[0-9]*"))) == 3
