"""Cross-validation, searches and validation are written once, and serve every kind of problem."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.errors import RheoexpWarning
from rheoexp.learning.cross_validation import CrossValidationSettings

RELEASED = Path(__file__).parents[1] / "released" / "1e58c5f"
SHEAR = np.geomspace(0.01, 1000, 18)
CURVE = pd.DataFrame({"Shear rate (1/s)": SHEAR, "Stress (Pa)": 12 + 3 * SHEAR**0.5})
SLIT = rheoexp.Slit(width=1e-3)


def test_bands_of_speed_are_left_out_of_histories():
    runs = rheoexp.read("shipped:histories").observations
    fold_of = CrossValidationSettings(leave_out="speeds").fold_of(runs, rheoexp.Material())
    speeds = np.array([run.speed for run in runs.histories])
    slow, middling, fast = (speeds[fold_of == fold] for fold in range(3))
    assert slow.max() < middling.min() and middling.max() < fast.min()


def test_a_flow_curve_is_cross_validated_beside_the_classical_laws():
    left_out = rheoexp.cross_validate(CURVE, folds=2, network=rheoexp.MonotoneNetwork(width=6))
    assert left_out.errors["herschel_bulkley"].max() < 1e-4  # it is the true law
    assert left_out.error < 0.03 < left_out.errors["power_law"].mean()


def test_a_fluids_law_is_validated_on_the_users_own_data():
    law = rheoexp.load_rheology(RELEASED / "channel.json")  # of τ = √(∂u/∂y)
    stiffer = pd.DataFrame({"Shear rate (1/s)": [20, 40, 80, 160, 240, 320]})
    stiffer["Stress (Pa)"] = 1.2 * np.sqrt(stiffer["Shear rate (1/s)"])
    scores = rheoexp.validate(law, rheoexp.read(stiffer))
    assert scores.errors == pytest.approx(np.log(1.2), abs=0.002)
    with pytest.warns(RheoexpWarning, match="not held out"):
        assert rheoexp.validate(law, RELEASED / "slit.csv").errors.max() < 0.002
    with pytest.raises(rheoexp.InputError, match=r"give data\.path"):
        rheoexp.validate(law)


@pytest.mark.slow
def test_an_ensemble_on_histories_widens_the_bands_and_is_stored(tmp_path):
    from rheoexp.problems.strip.bands import half_widths

    data = rheoexp.read(RELEASED / "histories.nc")
    parts = {
        "training": rheoexp.HistoryTraining(epochs=8, cells=20),
        "network": rheoexp.PotentialNetwork(width=3, scalars=1),
    }
    bare, plain, wide = (
        rheoexp.train(data, uncertainty=bars, **parts).law
        for bars in (rheoexp.Uncertainty(), None, rheoexp.Ensemble(members=3, iterations=4))
    )
    assert bare.posterior is None and plain.posterior == wide.posterior
    rheoexp.write_rheology(wide, tmp_path / "rheology.json")
    run = data.histories[0].coarsened()
    usual, wider = (half_widths(law, run) for law in (plain, rheoexp.load_rheology(tmp_path)))
    assert (wider >= usual).all() and wider.mean() > usual.mean()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "tuned"),
    [
        (
            "data.path={}/histories.nc training.epochs=2 training.cells=20 network.width=3 "
            "network.scalars=1",
            {"training.weight_decay", "training.concentration_weight", "training.stress_weight"},
        ),
        (
            "data.path={}/slit.csv channel=slit channel.width=1e-3 network.width=4",
            {"training.smoothing"},
        ),
    ],
    ids=["histories", "channel"],
)
def test_a_search_tunes_the_weights_that_the_method_has(cli, tmp_path, data, tuned):
    search = ["-m", "+experiment=sweep_regularization", "hydra.sweep.dir=search"]
    search += ["hydra.sweeper.n_trials=2", "hydra.sweeper.repeats=0", "hydra.launcher.n_jobs=1"]
    given = [word.format(RELEASED) for word in data.split()]
    done = cli(tmp_path, *search, *given, "cross_validation.folds=2")
    assert "no effect" not in done.stderr
    whole, *trials = (
        json.loads((tmp_path / "search" / name / "metrics.json").read_text()) for name in ".01"
    )
    assert {key.removeprefix("best/") for key in whole if key.startswith("best/")} == tuned
    assert trials[0]["cv/error_after_fold_0"] != trials[1]["cv/error_after_fold_0"]
