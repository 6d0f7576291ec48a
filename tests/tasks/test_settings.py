"""A setting is used, or the user is told that it was not, and a run records what it read."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.launch.job import run_config
from rheoexp.learning.method import Choices, Monitor
from rheoexp.tasks.method import posed_training
from rheoexp.verbs.train import Posed

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
RELEASED = Path(__file__).parents[1] / "released" / "1e58c5f"
HISTORIES = f"data.path={RELEASED / 'histories.nc'}"
CHANNEL = (f"data.path={RELEASED / 'slit.csv'}", "channel=slit", "channel.width=1e-3")


def unused(config):
    """The keys that a training would warn of."""
    config.note_used(posed_training(config).used)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        config.warn_of_unused()
    return {str(each.message).split()[0].partition("=")[0] for each in caught}


@pytest.mark.parametrize(
    ("data", "read", "unread"),
    [
        (
            [HISTORIES],
            ["training.epochs=3", "network.scalars=1", "uncertainty=ensemble", "seed=2"],
            ["optimizer=adam", "penalty.alpha2=1", "solver.elements=50", "material.thickness=1"],
        ),
        ([HISTORIES], [], ["uncertainty=laplace", "data.length=5e4", "dem.floes=99"]),
        (
            CHANNEL,
            ["network.width=5", "solver.elements=50", "training.smoothing=2"],
            ["optimizer=adam", "penalty.beta2=1", "uncertainty=ensemble", "material.air_drag=0"],
        ),
        (CHANNEL, ["uncertainty=none"], ["training=joint"]),
        (
            [f"data.path={EXAMPLES / 'velocities.csv'}"],
            ["training.rounds=2", "material.ocean_drag=0.005", "optimizer.tolerance=0.1"],
            ["penalty.alpha2=1", "penalty.beta2=1", "material.coriolis=1e-4", "data.strips=5"],
        ),
        ([], ["penalty.alpha2=1", "optimizer=adam", "workers=1"], ["material.ocean_drag=0.005"]),
    ],
)
def test_a_training_names_each_setting_that_it_does_not_read(config_of, data, read, unread):
    config = config_of("+experiment=train", *data, *read, *unread)
    assert unused(config) == {override.partition("=")[0] for override in unread}


def test_a_value_in_an_experiments_own_file_counts_as_given(config_of):
    from rheoexp.tasks.config import adapted, build

    plain = config_of("+experiment=train").plain
    plain["dem"] = plain["dem"] | {"floes": 99}
    assert unused(adapted(build(plain), [])) == {"dem.floes"}


@pytest.mark.parametrize(
    "choices",
    [
        {"penalty": rheoexp.Penalty(1, 1, 1, 1)},
        {"material": rheoexp.Material(ice_density=500, coriolis=1e-4, friction=0.6)},
    ],
)
def test_what_a_method_says_it_does_not_read_changes_nothing(choices):
    data = rheoexp.read(EXAMPLES / "velocities.csv")
    rough = {"training": rheoexp.VelocityOnlyTraining(1, 2), "solver": rheoexp.Solver(12)}
    usual = Posed.of(data, Choices(**rough)).train(Monitor())
    with pytest.warns(RheoexpWarning, match="has no effect"):
        changed = rheoexp.train(data, **rough, **choices)
    np.testing.assert_array_equal(changed.law.weights, usual.law.weights)


def test_a_key_of_the_datas_own_method_needs_no_choice_of_that_method(config_of):
    config = config_of("+experiment=train", HISTORIES, "training.epochs=3")
    assert posed_training(config).used["training.epochs"] == 3  # and no more, for all its few runs
    assert posed_training(config_of("+experiment=train", HISTORIES)).used["training.epochs"] == 600
    with pytest.raises(InputError, match=r"training\.epochs is a setting of training=history"):
        config_of("+experiment=train", "training.epochs=3")
    with pytest.raises(InputError, match=r"training\.epoch\. Did you mean training\.epochs\?"):
        config_of("+experiment=train", HISTORIES, "training.epoch=3")


def test_a_shear_law_says_that_it_does_not_rotate():
    forcing = pd.DataFrame({"y": [0, 5e4], "ocean_u": [0.1, 0.3]})
    rotating = rheoexp.Material(coriolis=1e-4)
    with pytest.warns(RheoexpWarning, match=r"material\.coriolis has no effect"):
        rheoexp.predict(rheoexp.load_rheology(), forcing, concentration=0.9, material=rotating)


@pytest.mark.slow
def test_a_storm_names_what_it_ignores_and_records_what_it_read(
    config_of, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    small = ["storm.cells=8", "storm.duration=1200", "predict.plane.least_cells=8"]
    ignored = [f"data.path={EXAMPLES / 'storm.csv'}", "dem.concentration=0.9"]
    outcome = run_config(config_of("+experiment=storm", *small, *ignored), tmp_path / "run")
    said = [line.split()[1] for line in capsys.readouterr().err.splitlines() if "no effect" in line]
    assert sorted(said) == ["data.path", "dem.concentration"]
    groups = {key.partition(".")[0] for key in outcome.params}
    assert groups == {"name", "storm", "forcing", "material", "predict", "rheology"}
    assert outcome.params["storm.cells"] == "8" and "material.youngs_modulus" not in outcome.params
