"""A search by Optuna, in batches of trials that go through Hydra's launcher."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from omegaconf import OmegaConf
from optuna import Study
from optuna.distributions import distribution_to_json
from optuna.trial import TrialState

from rheoexp.errors import InputError
from rheoexp.sweeps import study as studies
from rheoexp.sweeps.jobs import Jobs
from rheoexp.sweeps.options import SearchSettings
from rheoexp.sweeps.space import Space, spelled
from rheoexp.tasks.config import Config, adapted, build_node
from rheoexp.tasks.method import load_data
from rheoexp.tracking.provenance import flatten

if TYPE_CHECKING:
    from rheoexp.tracking.run import Run

# The nodes that decide a trial's result. The data counts by its digest, not by its path.
TRAINING_NODES = ("material", "network", "penalty", "optimizer", "training", "solver", "seed")


def sweep(jobs: Jobs, arguments: Sequence[str]) -> None:
    node: Any = OmegaConf.to_container(jobs.config.hydra.sweeper, resolve=True)
    node = {key: value for key, value in node.items() if key != "params"}
    settings = build_node(
        "hydra.sweeper", node | {"_target_": f"{__package__}.settings.SearchSettings"}
    )
    space = Space.of(jobs.overrides(arguments))
    for edge in space.edges():
        jobs.check(space.job(edge))
    config = jobs.check(space.fixed)
    if "cross_validation" not in config.extra:
        raise InputError("a search needs +experiment=sweep_regularization or cross_validate")
    config = adapted(config, space.fixed)
    study = studies.open_study(settings, _identity(config, space, settings))
    if not study.trials:
        study.enqueue_trial(space.current(jobs.compose(space.fixed)))

    from rheoexp.sweeps.verdict import conclude

    swept = [key.lstrip("+") for key in space.distributions]
    with jobs.parent(config, study.study_name, swept, study.user_attrs.get("run_id")) as run:
        study.set_user_attr("run_id", run.id)
        _recover(study, space, settings, run)
        _search(study, space, settings, jobs, run)
        conclude(study, space, settings, jobs, run)


def _identity(config: Config, space: Space, settings: SearchSettings) -> dict[str, Any]:
    data = load_data(config)
    if len(data.profiles) < (folds := config.cross_validation.folds):
        raise InputError(f"{folds} folds need as many cases, and the data has {len(data.profiles)}")
    return {
        "search space": {key: distribution_to_json(d) for key, d in space.distributions.items()},
        "dataset": data.digest,
        "objective": settings.objectives,
        "cross_validation.folds": folds,
        **flatten({key: config.plain[key] for key in TRAINING_NODES}),
    }


def trial_name(number: int, params: Mapping[str, Any]) -> str:
    return f"trial {number}: {' '.join(spelled(params))}"


def _recover(study: Study, space: Space, settings: SearchSettings, run: Run) -> None:
    """Settle the trials that a killed sweep left. A job that had ended is in MLflow."""
    from rheoexp.tracking.lookup import stored_outcome

    children = run.store.children(run.id)
    ended = {r.info.run_name: r for r in children if r.info.status in ("FINISHED", "FAILED")}
    for trial in study.get_trials(states=[TrialState.RUNNING]):
        params = {key: trial.params.get(key) for key in space.distributions}
        if job := ended.get(trial_name(trial.number, params)):
            outcome = stored_outcome(run.store.client, job, with_law=False)
            studies.tell(study, trial.number, outcome, settings.objectives)
        else:
            studies.requeue(study, trial.number, space.distributions)


def _search(study: Study, space: Space, settings: SearchSettings, jobs: Jobs, run: Run) -> None:
    from rheoexp.floes.cases import available_cores

    # A batch ends with its slowest trial, so it has more trials than there are cores to fill.
    batch = settings.n_jobs or 2 * available_cores()
    prunes = settings.prune and len(settings.objectives) == 1
    while (done := len(studies.finished_trials(study))) < settings.n_trials:
        run.print(f"{done} of {settings.n_trials} trials are done")
        limits = [f"cross_validation.give_up_above={studies.pruning_limits(study)}"] * prunes
        trials = [
            study.ask(space.distributions) for _ in range(min(batch, settings.n_trials - done))
        ]
        chosen = [{key: trial.params[key] for key in space.distributions} for trial in trials]
        named = {
            trial_name(trial.number, params): space.job(params) + limits
            for trial, params in zip(trials, chosen, strict=True)
        }
        for trial, outcome in zip(trials, jobs.launch(run, named), strict=True):
            studies.tell(study, trial.number, outcome, settings.objectives)
