"""The contributors' example: a kind of problem that is defined outside the package, in one file."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import rheoexp

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.slow
def test_it_gets_training_cross_validation_a_search_and_a_record(tmp_path, cli, runs_in):
    for name in ("plates.py", "torques.csv"):
        shutil.copy(DOCS / "examples" / name, tmp_path)
    page = (DOCS / "contributing.md").read_text("utf-8")
    commands = re.findall(r"^python -m rheoexp (.*plates\.TorqueFile.*)", page, re.MULTILINE)
    train, cross_validate, search = (command.split() for command in commands)

    done = cli(tmp_path, *train, "training.smoothing=2", "optimizer=adam", "hydra.run.dir=law")
    assert done.stderr.count("Warning") == 1 and "optimizer has no effect" in done.stderr
    rate = np.geomspace(0.1, 100, 9)  # the file holds the exact torques of τ = 3 √(∂u/∂y)
    law = rheoexp.load_rheology(tmp_path / "law")
    assert law.fluid and law.stress(rate, 1) == pytest.approx(3 * np.sqrt(2 * rate), rel=0.01)
    (run,) = runs_in(tmp_path)
    assert run.data.params["training.smoothing"] == "2" and "optimizer" not in run.data.params
    assert run.data.metrics["torque_error"] < 0.003
    assert run.data.tags["data.problem"] == "torques"

    cli(tmp_path, *cross_validate, "hydra.run.dir=folds")
    left_out = json.loads((tmp_path / "folds" / "metrics.json").read_text())["cv/torque_error"]
    assert run.data.metrics["torque_error"] < left_out < 0.05

    brief = ["hydra.sweeper.n_trials=2", "hydra.sweeper.repeats=0", "hydra.launcher.n_jobs=1"]
    done = cli(tmp_path, *search, *brief, "hydra.sweep.dir=search")
    assert "the search is over training.smoothing" in done.stdout
    assert "no effect" not in done.stderr
    trials = [json.loads((tmp_path / "search" / k / "metrics.json").read_text()) for k in "01"]
    assert trials[0]["cv/error_after_fold_0"] != trials[1]["cv/error_after_fold_0"]
    assert rheoexp.load_rheology(tmp_path / "search").fluid
