"""What users stored with release 0.1.0 opens whole, and their work carries on."""

import json
import shutil
from pathlib import Path

import numpy as np
import optuna
import pytest
import xarray as xr
from rheoexp.data.settings import DataSettings
from rheoexp.floes.settings import Case, FloeSettings
from rheoexp.tracking.settings import TrackingSettings

import rheoexp
from rheoexp.data.store import read_dataset
from rheoexp.floes.cases import run_case
from rheoexp.launch.job import run_config
from rheoexp.rheology.storage import to_plain
from rheoexp.tracking.lookup import folder_outcome, stored_outcome
from rheoexp.tracking.sources import find_run

pytestmark = pytest.mark.filterwarnings("ignore::rheoexp.rheology.law.RangeWarning")
RELEASED = Path(__file__).parent / "0.1.0"
STRESSES = json.loads((RELEASED / "interface.json").read_text())["stresses"]
POINTS = STRESSES["rates"], STRESSES["levels"]
CASE = Case(FloeSettings(floes=30, duration=8000, strips=4), seed=3)
(CACHED,) = RELEASED.glob("cache/*.nc")
(TRAINED,) = RELEASED.glob("project/outputs/*/*_train")
RUN_ID = json.loads((TRAINED / "run.json").read_text())["run_id"]
SEARCH = [
    *("-m", "+experiment=sweep_regularization", "hydra.sweeper.repeats=0"),
    *("data.path=profiles.csv", "optimizer.updates=4", "solver.elements=20"),
    *("training.stress_iterations=2", "training.velocity_iterations=2"),
    "training.distillation_iterations=12",
]


@pytest.mark.parametrize("path", sorted(RELEASED.glob("laws/*")), ids=lambda path: path.stem)
def test_a_law_of_each_form_gives_its_stresses(path):
    law, stored = rheoexp.load_rheology(path), json.loads(path.read_text())
    np.testing.assert_allclose(law.stress(*POINTS), STRESSES[path.stem], rtol=1e-11)
    again = json.loads(json.dumps(to_plain(law)))
    assert all(again[key] == stored[key] for key in stored.keys() - {"format_version", "form"})
    if stored["posterior"]:
        np.testing.assert_allclose(law.viscosity_band(*POINTS), STRESSES["band"], rtol=1e-6)


def test_a_dataset_keeps_every_variable():
    raw = xr.load_dataset(RELEASED / "dataset.nc", engine="h5netcdf", decode_timedelta=False)
    xr.testing.assert_equal(read_dataset(RELEASED / "dataset.nc")[list(raw)], raw)
    data = DataSettings(str(RELEASED / "dataset.nc")).load()
    np.testing.assert_array_equal([profile.stress for profile in data.profiles], raw.stress)
    assert data.material == CASE.material


def test_a_cached_case_is_not_run_again(tmp_path, monkeypatch):
    shutil.copy(CACHED, tmp_path)
    monkeypatch.setattr(FloeSettings, "record", None)
    xr.testing.assert_equal(run_case(CASE, tmp_path), read_dataset(CACHED))


@pytest.mark.filterwarnings("error:.*starts afresh")
def test_a_checkpoint_resumes(tmp_path):
    shutil.copy(CACHED.with_suffix(".checkpoint"), tmp_path)
    fractions = []
    resumed = run_case(CASE, tmp_path, fractions.append)
    assert fractions[0] == 25 / 32
    np.testing.assert_allclose(resumed.u_series, read_dataset(CACHED).u_series, atol=1e-4)


def test_a_run_opens_from_its_folder_and_from_its_store(released_project, monkeypatch):
    import mlflow
    import pandas as pd

    home = released_project()
    in_folder = folder_outcome(TRAINED)
    in_store = stored_outcome(*find_run(TrackingSettings(), RUN_ID))
    assert (in_store.law, in_store.params) == (in_folder.law, in_folder.params)
    assert in_folder.metrics.items() <= in_store.metrics.items()
    expected = rheoexp.load_rheology(TRAINED).stress(*POINTS)
    np.testing.assert_array_equal(
        rheoexp.load_rheology(f"runs:/{RUN_ID}").stress(*POINTS), expected
    )
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{home}/mlruns/mlflow.db")
    points = pd.DataFrame({"rate": POINTS[0], "concentration": POINTS[1]})
    served = mlflow.pyfunc.load_model(f"runs:/{RUN_ID}/model").predict(points)
    np.testing.assert_array_equal(served.stress, expected)


@pytest.mark.slow
def test_repeat_reruns_the_papers_method_to_the_same_weights(released_project, config_of):
    folder = released_project() / "again"
    again = run_config(config_of("+experiment=repeat", f"repeat.run={RUN_ID}"), folder)
    assert again.tags["repeats"] == RUN_ID
    assert again.tags["data.digest"] == folder_outcome(TRAINED).tags["data.digest"]
    assert set(folder_outcome(TRAINED).metrics) <= set(again.metrics)
    weights = [rheoexp.load_rheology(place).weights for place in (folder, TRAINED)]
    np.testing.assert_allclose(*weights, atol=1e-5)


def test_the_best_method_gives_the_same_weights():
    from rheoexp.learning.settings import Problem, VelocityOnlyTraining

    from rheoexp.data.store import SHIPPED_DATASET, to_profiles
    from rheoexp.learning.optimisers import LevenbergMarquardt
    from rheoexp.rheology.monotone import MonotoneNetwork

    names = [f"hat_{a}_{u}" for a in (0.85, 0.9) for u in (0.5, 1, 2)]
    profiles = to_profiles(read_dataset(SHIPPED_DATASET).sel(case=names))
    parts = {"form": MonotoneNetwork(width=3, sections=1), "optimiser": LevenbergMarquardt()}
    law = VelocityOnlyTraining(rounds=2, iterations=3).fit(Problem(profiles, **parts)).law
    released = rheoexp.load_rheology(RELEASED / "laws" / "velocity_only.json")
    np.testing.assert_allclose(law.weights, released.weights, atol=1e-5)


@pytest.mark.slow
def test_a_study_carries_on(released_project, cli, runs_in):
    home = released_project()
    storage = f"sqlite:///{home}/mlruns/optuna.db"
    before = optuna.load_study(study_name=None, storage=storage)
    earlier, parent = [t.values for t in before.trials], before.user_attrs["run_id"]
    cli(home, *SEARCH, "hydra.sweeper.n_trials=3", "hydra.launcher.n_jobs=1")
    trials = optuna.load_study(study_name=None, storage=storage).trials
    assert [trial.values for trial in trials[:2]] == earlier
    assert [trial.state.name for trial in trials] == ["COMPLETE"] * 3
    (new,) = [run for run in runs_in(home) if run.info.run_name.startswith("trial 2: ")]
    assert new.data.tags["mlflow.parentRunId"] == parent
