import json
import warnings
from pathlib import Path

import optuna
import pandas as pd
import psutil
import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from omegaconf import OmegaConf
from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution

from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.learning.cross_validation import assign_folds
from rheoexp.sweeps import study as studies
from rheoexp.sweeps.charts import _importances
from rheoexp.sweeps.options import ERROR, SearchSettings
from rheoexp.sweeps.reuse import Draws
from rheoexp.sweeps.space import Space, distribution
from rheoexp.tracking.outcome import Outcome

SEARCH = ["-m", "+experiment=sweep_regularization", "hydra.sweeper.repeats=2"]


def settings_for(folder, objectives=(ERROR,)):
    return SearchSettings(9, 2, objectives, "tpe", 0, True, 2, "s", f"sqlite:///{folder}/s.db")


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def stored_trials(folder):
    return optuna.load_study(study_name=None, storage=f"sqlite:///{folder}/mlruns/optuna.db").trials


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("interval(0, 1)", FloatDistribution(0, 1)),
        ("tag(log, interval(1e-3, 1))", FloatDistribution(1e-3, 1, log=True)),
        ("int(interval(2, 9))", IntDistribution(2, 9)),
        ("tag(log, int(interval(2, 64)))", IntDistribution(2, 64, log=True)),
        ("range(2, 10, 2)", IntDistribution(2, 10, step=2)),
        ("range(0.0, 1.0, 0.25)", FloatDistribution(0, 1, step=0.25)),
        ("choice(tanh, elu)", CategoricalDistribution(["tanh", "elu"])),
        ("5,10", CategoricalDistribution([5, 10])),
        ("[1,2],[3]", CategoricalDistribution(["[1,2]", "[3]"])),
    ],
)
def test_the_stock_plugins_search_spaces(text, expected):
    assert distribution(OverridesParser.create().parse_override(f"key={text}")) == expected


def test_the_validation_tests_cannot_be_the_objective(tmp_path):
    with pytest.raises(InputError, match="objectives must be"):
        settings_for(tmp_path, ("held_out/error",))


def test_a_study_keeps_its_trials_and_refuses_a_change(tmp_path):
    space, identity = {"x": FloatDistribution(0, 1)}, {"search space": "x", "dataset": "abc"}
    study = studies.open_study(settings_for(tmp_path), identity)
    for error in (0.4, 0.1, 0.3, 0.2):
        assert studies.pruning_limits(study) == []
        metrics = {"cv/error_after_fold_0": 2 * error, "cv/error_after_fold_1": error, ERROR: error}
        studies.tell(
            study, study.ask(space).number, Outcome("", "", "FINISHED", {}, metrics), (ERROR,)
        )
    studies.tell(study, study.ask(space).number, Outcome.failed("", "no good"), (ERROR,))
    cut_short = study.ask(space)

    study = studies.open_study(settings_for(tmp_path), identity | {"a later setting": 1})
    studies.requeue(study, cut_short.number, space)
    assert studies.pruning_limits(study) == pytest.approx([0.5])
    assert [t.state.name for t in studies.finished_trials(study)] == ["COMPLETE"] * 4 + ["FAIL"]
    assert study.ask(space).params == cut_short.params
    assert study.ask(space).params not in [trial.params for trial in study.trials[:6]]
    for key in identity:
        with pytest.raises(InputError, match=f"another {key}.*study_name"):
            studies.open_study(settings_for(tmp_path), identity | {key: "changed"})


@pytest.mark.parametrize(("cores", "batches"), [(2, 10), (20, 5), (256, 5)])
def test_the_default_search_has_batches_to_learn_between_on_any_machine(cores, batches):
    settings = SearchSettings(40, None, (ERROR,), "tpe", 0, True, 2, "s", None)
    assert studies.batch_size(settings, cores) * batches == 40


@pytest.mark.parametrize(
    ("text", "first"),
    [("range(2,10,2)", {}), ("range(1,9,2)", {"width": 5}), ("interval(6,9)", {})],
)
def test_the_first_trial_takes_a_default_only_if_the_space_has_it(text, first):
    space = Space.of(OverridesParser.create().parse_overrides([f"width={text}"]))
    cfg = OmegaConf.create({"width": 5, "hydra": {"runtime": {"choices": {}}}})
    assert space.current(cfg) == first


@pytest.mark.filterwarnings("ignore:Fixed parameter")
def test_a_released_study_that_began_off_its_grid_can_end():
    space, study = Space({"width": IntDistribution(2, 10, step=2)}, []), optuna.create_study()
    for width in (5, 2, 4, 8):
        study.enqueue_trial({"width": width})
        (trial := study.ask(space.distributions)).set_user_attr("folds", [width])
        study.tell(trial, width)
    assert _importances(study, space) == {"width": 1}


def test_trials_that_a_released_study_lost_with_a_worker_are_run_again():
    space, study = {"x": FloatDistribution(0, 1)}, optuna.create_study()
    lost = study.ask(space)
    studies.tell(study, lost.number, Outcome.failed("", "its worker died"), (ERROR,))
    for _ in range(2):
        studies.requeue_lost(study)
    assert (len(study.trials), studies.finished_trials(study)) == (2, [])
    assert study.ask(space).params == lost.params


def test_a_search_leaves_out_whole_bands_of_speeds(config_of):
    config = config_of("+experiment=sweep_regularization")
    profiles, leave_out = config.data.load().profiles, config.cross_validation.leave_out
    folds = assign_folds(profiles, config.material, 3, leave_out)
    speeds = [
        {p.ocean_u.max() for p, f in zip(profiles, folds, strict=True) if f == k} for k in range(3)
    ]
    assert speeds == [{0.05, 0.1}, {0.25, 0.5, 1}, {1.5, 2}]
    with pytest.warns(RheoexpWarning, match="too few speeds"):
        assert set(assign_folds(profiles[::7], config.material, 3, leave_out)) == {0, 1, 2}


@pytest.mark.slow
def test_a_killed_search_carries_on(tmp_path, quick, cli, spawn, runs_in, wait_until):
    command = [*SEARCH, *quick, "hydra.sweeper.n_trials=10"]

    def ended():
        journals = tmp_path.glob("outputs/*/*/[0-9]*/run.json")
        return sum(json.loads(path.read_text())["uploaded"] for path in journals)

    with spawn(tmp_path, "rheoexp", *command) as sweep:
        wait_until(lambda: ended() >= 5)  # one of the second batch, of which Optuna is not told
        workers = [p for p in psutil.Process(sweep.pid).children() if "Loky" in str(p.cmdline())]
        sweep.kill()
        wait_until(lambda: not any(map(alive, workers)), seconds=30)
        assert workers
    assert "scatter between seeds" in cli(tmp_path, *command).stdout

    parent, *children = runs_in(tmp_path)
    assert parent.info.status == "FINISHED"
    assert "reason" not in parent.data.tags
    assert {run.info.status for run in children} <= {"FINISHED", "KILLED"}
    assert {run.data.tags["mlflow.parentRunId"] for run in children} == {parent.info.run_id}
    done = [r for r in children if r.info.status == "FINISHED" and ": " in r.info.run_name]
    assert len(done) == len({run.data.params["penalty.alpha2"] for run in done}) == 10
    assert all({"roughness", "nonlinearity"} <= set(run.data.metrics) for run in done)
    trials = stored_trials(tmp_path)
    assert trials[0].params == {"penalty.alpha2": 3e-2, "penalty.beta2": 1.5e-5}
    assert all(trial.state.is_finished() for trial in trials)

    folder = sorted(tmp_path.glob("outputs/*/*_sweep"))[-1]
    drawn = {path.stem for path in folder.glob("figures/*.png")}
    assert {"history", "importances", "map", "laws", "overlay"} <= drawn
    cli(tmp_path, "-cd", folder, "+experiment=tuned")
    (tuned,) = tmp_path.glob("outputs/*/*_tuned/rheology.json")
    laws = [json.loads(path.read_text())["weights"] for path in (tuned, folder / "rheology.json")]
    assert laws[0] == laws[1]

    assert "another search space" in cli(tmp_path, *command, "seed=1,2", code=2).stderr
    assert "another dataset" in cli(tmp_path, *command, "data.path=null", code=2).stderr

    dashboard = pytest.importorskip("optuna_dashboard")
    with warnings.catch_warnings(action="ignore"):
        app = dashboard.wsgi(f"sqlite:///{tmp_path}/mlruns/optuna.db")
        page = app({"REQUEST_METHOD": "GET", "PATH_INFO": "/api/studies/1"}, lambda *_: None)
    assert len(json.loads(b"".join(page))["trials"]) == len(trials)


@pytest.mark.slow
def test_two_objectives_and_a_trial_that_fails(tmp_path, quick, cli):
    """One Newton step is too few, so trials with it fail."""
    objectives = f"hydra.sweeper.objectives=[{ERROR},roughness]"
    extra = ["solver.max_iterations=300,1", "hydra.sweeper.n_trials=8", "hydra.sweeper.repeats=0"]
    cli(tmp_path, *SEARCH, *quick, objectives, *extra)
    trials = stored_trials(tmp_path)
    failed = [trial for trial in trials if trial.state.name == "FAIL"]
    assert failed == [trial for trial in trials if trial.params["solver.max_iterations"] == 1] != []
    assert "Newton" in failed[0].user_attrs["reason"]
    front = pd.read_csv(*tmp_path.glob("outputs/*/*/pareto.csv")).sort_values(ERROR)
    assert front.roughness.is_monotonic_decreasing
    assert front[ERROR].iloc[0] == pytest.approx(min(t.values[0] for t in trials if t.values))


@pytest.mark.parametrize("batch", [1, 4])
@pytest.mark.parametrize(
    ("space", "size"),
    [
        ({"x": CategoricalDistribution([0.01, 1])}, 2),
        ({"x": FloatDistribution(0.1, 0.7, step=0.1), "n": IntDistribution(1, 2, log=True)}, 14),
        ({"x": FloatDistribution(1, 1), "kind": CategoricalDistribution(["a", "b", "c"])}, 3),
    ],
)
def test_each_setting_is_tried_once_and_then_the_search_ends(space, size, batch):
    study, tried = optuna.create_study(sampler=studies._sampler("tpe", 0)), []
    while not (draws := Draws(study, space)).used_up:  # anew each time, as after an interruption
        for trial in draws.ask(batch):
            tried.append(tuple(round(x, 9) if k == "x" else x for k, x in trial.params.items()))
            study.tell(trial, trial.params["x"])
        draws.tell_repeats()
    assert len(tried) == len(set(tried)) == len(studies.finished_trials(study)) == size
    assert all(
        t.value == pytest.approx(t.params["x"]) for t in study.trials if t.state.is_finished()
    )


@pytest.mark.slow
def test_five_trials_over_two_choices_train_twice(tmp_path, cli):
    table = Path(__file__).parents[1] / "reading/inputs/repeat_trials.csv"
    brief = "training=velocity_only training.rounds=1 training.iterations=2 solver.elements=20"
    space = "penalty.alpha2=0.01,1 penalty.beta2=1e-4 uncertainty=none hydra.sweeper.n_trials=5"
    command = [*SEARCH[:2], f"data.path={table}", *brief.split(), *space.split()]
    assert "has 2 settings, and each" in cli(tmp_path, *command, "hydra.sweeper.repeats=0").stdout
    names = [json.loads(f.read_text())["name"] for f in tmp_path.glob("outputs/*/*/*/run.json")]
    assert sorted(name.partition("=")[2] for name in names if ": " in name) == ["0.01", "1"]
