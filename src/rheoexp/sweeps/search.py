"""A search by Optuna, in batches of trials that go through Hydra's launcher."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from omegaconf import OmegaConf
from optuna import Study
from optuna.distributions import distribution_to_json
from optuna.trial import TrialState

from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.settings import Settings, among, settings_of
from rheoexp.sweeps import study as studies
from rheoexp.sweeps.jobs import Jobs
from rheoexp.sweeps.options import SearchSettings
from rheoexp.sweeps.ownership import owned
from rheoexp.sweeps.reuse import Draws
from rheoexp.sweeps.space import Space, spelled
from rheoexp.tasks.config import Config, adapted, build_node, flat_values
from rheoexp.tasks.method import load_data, posed_training
from rheoexp.tracking.journal import fitted
from rheoexp.tracking.location import sqlite_file
from rheoexp.tracking.provenance import flatten
from rheoexp.tracking.store import ONE_EACH
from rheoexp.verbs.cross_validate import Folding

if TYPE_CHECKING:
    from rheoexp.tracking.run import Run

# The nodes that decide a trial's result. The data counts by its digest, not by its path.
TRAINING_NODES = ("material", "network", "penalty", "optimizer", "training", "solver", "seed")
DATA_NODES = ("data", "basin", "channel", "cross_validation")
LEAVE_OUT = "cross_validation.leave_out"


def sweep(jobs: Jobs, arguments: Sequence[str]) -> None:
    node: Any = OmegaConf.to_container(jobs.config.hydra.sweeper, resolve=True)
    node = {key: value for key, value in node.items() if key != "params"}
    settings = build_node(
        "hydra.sweeper", node | {"_target_": f"{__package__}.options.SearchSettings"}
    )
    space = Space.of(jobs.overrides(arguments))
    for edge in space.edges():
        jobs.check(space.job(edge))
    config = jobs.check(space.fixed)
    if "cross_validation" not in config.extra:
        raise InputError("a search needs +experiment=sweep_regularization or cross_validate")
    space = _suited(space, jobs, arguments)
    settings = settings.scoring(_folding(jobs, space.fixed).posed.parts.training.error)
    if _place(settings.location) == _place(config.tracking.location):
        raise InputError(f"{ONE_EACH}: give hydra.sweeper.storage another than tracking.uri")
    study = studies.stored_study(settings)
    if study.trials and not any(word.startswith(LEAVE_OUT) for word in arguments):
        # A study keeps its folds. Those of release 0.1.0 were all dealt case by case.
        kept = study.user_attrs.get("identity", {}).get(LEAVE_OUT, "cases")
        if kept != config.cross_validation.leave_out:
            print(f"The study carries on with its own {LEAVE_OUT}={kept}")
        space = replace(space, fixed=[*space.fixed, f"{LEAVE_OUT}={kept}"])
    config = adapted(jobs.check(space.fixed), space.fixed)
    identity = _identity(config, space, settings)

    from rheoexp.sweeps.verdict import conclude

    swept = [key.lstrip("+") for key in space.distributions]
    with owned(study) as check_owner:
        studies.check_identity(study, identity)
        if not study.trials:
            study.enqueue_trial(space.current(jobs.compose(space.fixed), _settings(config)))
        with jobs.parent(config, study.study_name, swept, study.user_attrs.get("run_id")) as run:
            study.set_user_attr("run_id", run.id)
            _recover(study, space, settings, run)
            _search(study, space, settings, jobs, run, check_owner)
            conclude(study, space, settings, jobs, run)


def _folding(jobs: Jobs, job: Sequence[str]) -> Folding:
    config = adapted(jobs.check(job), job)
    return Folding.of(posed_training(config), config.cross_validation)


def _suited(space: Space, jobs: Jobs, arguments: Sequence[str]) -> Space:
    """The method's own weights take the place of any in the experiment that it does not read.

    A key from the command line stays, with a warning.
    """
    read: set[str] = set()
    for job in map(space.job, space.edges()):
        config = adapted(jobs.check(job), job)
        posed = posed_training(config)
        read |= {*posed.used, *settings_of(**{key: config.nodes.get(key) for key in DATA_NODES})}
    typed = {override.partition("=")[0] for override in arguments}
    unread = [key for key in space.distributions if key.lstrip("+") not in read]
    for key in typed.intersection(unread):
        message = f"{key} has no effect here: nothing reads it, so its trials will all be alike"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    if not (dropped := [key for key in unread if key not in typed]):
        return space
    method = posed.parts.training
    own = {key: x for key, x in method.search_space(posed.parts).items() if key not in typed}
    kept = [o for o in jobs.overrides(arguments) if o.get_key_element() not in dropped]
    suited = Space.of([*kept, *jobs.parsed([f"{key}={values}" for key, values in own.items()])])
    print(
        f"training={method.name} does not read {' or '.join(dropped)}, so the search is over "
        f"{', '.join(suited.distributions)}"
    )
    return suited


def _settings(config: Config) -> Settings:
    """The values of the keys that decide a trial's result, as their classes fill them in."""
    nodes = {key: config.nodes[key] for key in TRAINING_NODES if config.nodes.get(key) is not None}
    written, built = flat_values({key: config.plain[key] for key in nodes}), settings_of(**nodes)
    return {key: built.get(key, value) for key, value in written.items()}


def _place(location: str) -> object:
    """The same for two spellings of one database."""
    file = sqlite_file(location)
    return file.resolve() if file else location.partition("://")[2].rpartition("@")[2]


def _identity(config: Config, space: Space, settings: SearchSettings) -> dict[str, object]:
    data, folds = load_data(config), config.cross_validation.folds
    channel = flat_values({"channel": config.plain["channel"]}) if config.channel else {}
    start = among(posed_training(config).used, ["rheology.path", "rheology.ridging_strength"])
    return {
        "search space": {key: distribution_to_json(d) for key, d in space.distributions.items()},
        "dataset": data.digest,
        "objective": settings.objectives,
        "cross_validation.folds": folds,
        LEAVE_OUT: config.cross_validation.leave_out,
        **flatten(_settings(config) | channel | start),
    }


def trial_name(number: int, params: Mapping[str, Any]) -> str:
    return fitted(f"trial {number}: {' '.join(spelled(params))}")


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
    studies.requeue_lost(study)


def _search(
    study: Study,
    space: Space,
    settings: SearchSettings,
    jobs: Jobs,
    run: Run,
    check_owner: Callable[[], None],
) -> None:
    from rheoexp.floes.cases import available_cores

    batch = studies.batch_size(settings, available_cores())
    if batch >= settings.n_trials > studies.STARTUP_TRIALS:
        message = "all trials go out at once, so the search is random: lower hydra.sweeper.n_jobs"
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    prunes = settings.prune and len(settings.objectives) == 1
    draws = Draws(study, space.distributions)
    while (done := len(studies.finished_trials(study))) < settings.n_trials:
        if draws.used_up:
            run.say(f"The search space has {draws.size:g} settings, and each has been tried.")
            break
        run.print(f"{done} of {settings.n_trials} trials are done")
        limits = [f"cross_validation.give_up_above={studies.pruning_limits(study)}"] * prunes
        trials = draws.ask(min(batch, settings.n_trials - done))
        chosen = [{key: trial.params[key] for key in space.distributions} for trial in trials]
        named = {
            trial_name(trial.number, params): space.job(params) + limits
            for trial, params in zip(trials, chosen, strict=True)
        }
        outcomes = jobs.launch(run, named)
        check_owner()
        for trial, outcome in zip(trials, outcomes, strict=True):
            studies.tell(study, trial.number, outcome, settings.objectives)
        draws.tell_repeats()
