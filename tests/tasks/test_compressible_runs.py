"""A compressible law through the command line, from floe runs to a repeated run."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from rheoexp.data.history_store import SHIPPED_HISTORIES, read_history_dataset
from rheoexp.data.store import write_dataset

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("compressible")]
SMALL = ["network.width=3", "network.scalars=1", "training.cells=20", "training.least_updates=0"]


def metrics(folder):
    return json.loads((folder / "metrics.json").read_text())


@pytest.fixture(scope="module")
def project(tmp_path_factory, cli):
    """A folder with a few of the shipped runs, and a law that was trained and tested on them."""
    folder = tmp_path_factory.mktemp("compressible")
    names = [f"train_{kind}_{k}" for kind in ("shear", "squeeze") for k in (6, 10, 14)]
    few = read_history_dataset(SHIPPED_HISTORIES).sel(case=[*names, "shear_5", "shear_5_twin"])
    write_dataset(few, folder / "histories.nc")
    tests = ["validation.references=.", "validation.histories=[shear]", "training.epochs=30"]
    run = ["+experiment=compressible", "data.path=histories.nc", "hydra.run.dir=first"]
    cli(folder, *run, *SMALL, *tests)
    return folder


def test_a_run_trains_validates_reports_and_records_its_curves(project, runs_in):
    found, (run,) = metrics(project / "first"), runs_in(project)[:1]
    assert found["shear/noise_floor"] < found["shear/error"] < 0.5 * found["shear/error/no_stress"]
    assert run.data.metrics["loss/velocity"] == pytest.approx(found["velocity_error"], rel=0.15)
    assert run.data.metrics["loss/total"] > run.data.metrics["loss/velocity"]
    assert found["shear/error/granular"] == run.data.metrics["shear/error/mu_i"]  # its former name
    assert not {"shear/error/granular", "target/shear"} & set(run.data.metrics)
    assert found["target/shear"] == found["targets/shear/value"]
    report = (project / "first" / "report.html").read_text("utf-8")
    assert f"{found['shear/error/hibler']:.2%}" in report
    assert report.count("<img") == 4


def test_it_repeats_to_the_same_weights_and_compares(project, cli, runs_in):
    run = runs_in(project)[0].info.run_id
    cli(project, "+experiment=repeat", f"repeat.run={run}", "hydra.run.dir=again")
    first, again = (
        json.loads((project / n / "rheology.json").read_text()) for n in ("first", "again")
    )
    assert first["weights"] == again["weights"]
    laws = "compare.runs=[first,again]"
    cli(project, "+experiment=compare", laws, "hydra.run.dir=both")
    assert list((project / "both" / "figures").glob("*.png"))


def test_a_search_cross_validates_on_the_training_runs(project, cli):
    search = ["-m", "+experiment=cross_validate", "hydra/sweeper=search", "hydra.sweep.dir=search"]
    search += ["hydra.sweeper.n_trials=2", "hydra.sweeper.repeats=0"]
    search += ["training.learning_rate=interval(0.01,0.05)"]
    data = ["data.path=histories.nc", "training=history", "cross_validation.folds=2"]
    cli(project, *search, *data, *SMALL, "training.epochs=3")
    first, second = (metrics(project / "search" / k)["cv/velocity_error"] for k in "01")
    assert first != second
    assert (project / "search" / "rheology.json").is_file()


def test_predict_writes_a_table_with_v_and_a_concentration_that_varies(project, cli):
    y = np.arange(10) * 1e4
    forcing = {"concentration": 0.85, "y": y, "wind_v": 10 * np.sin(2 * np.pi * y / 1e5)}
    pd.DataFrame(forcing).to_csv(project / "wind.csv", index=False)
    law = ["rheology.path=first", "predict.duration=3e4", "hydra.run.dir=flow"]
    cli(project, "+experiment=predict", "data.path=wind.csv", *law)
    end = pd.read_csv(project / "flow" / "prediction.csv").query("time == 3e4").set_index("y")
    assert end.concentration[5e4] > 0.87 > 0.8 > end.concentration[0]
    assert end.v[2e4] > 0 > end.v[8e4]


def test_the_storm_needs_no_file_and_keeps_its_ice(project, cli):
    small = ["storm.cells=12", "storm.duration=2e4", "predict.snapshots=3"]
    more = ["predict.plane.movie=true", "rheology.ridging_strength=2e4", "hydra.run.dir=storm"]
    cli(project, "+experiment=storm", *small, *more)
    flow = xr.load_dataset(project / "storm" / "prediction.nc", decode_timedelta=False)
    assert flow.u.dims == ("time", "y", "x") and flow.time.values[[0, -1]].tolist() == [0, 2e4]
    assert flow.concentration.mean(["x", "y"]).values == pytest.approx(0.85, abs=1e-12)
    assert flow.concentration[-1].std() > 0.003
    assert (project / "storm" / "prediction.mp4").stat().st_size > 10_000


@pytest.mark.parametrize("experiment", ["formula", "wind"])
def test_what_takes_only_a_shear_law_says_so_in_a_line(project, cli, experiment):
    done = cli(project, f"+experiment={experiment}", "rheology.path=first", code=None)
    assert done.returncode and "shear law" in done.stderr and "Traceback" not in done.stderr
