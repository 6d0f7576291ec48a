"""The stored Optuna study: opening it, guarding it, and telling it of trials."""

import hashlib
import json
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import optuna
from optuna.trial import FrozenTrial, TrialState
from sqlalchemy.exc import SQLAlchemyError

from rheoexp.errors import InputError, RheoexpError
from rheoexp.sweeps.options import SearchSettings
from rheoexp.tracking.location import sqlite_file
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.secrets import redact
from rheoexp.tracking.store import check_reachable, creation_lock, first_line

FORMAT_VERSION = 1
STARTUP_TRIALS = 8  # drawn at random
UNPRUNED_TRIALS = 4  # that must be complete before any is pruned
INTERRUPTED = "interrupted"
REUSES = "reuses_trial"  # the number of the trial that had the same settings
LOST_WITH_BATCH = "its worker died"  # release 0.1.0 gave this reason to every trial of the batch


def open_study(settings: SearchSettings, identity: Mapping[str, Any]) -> optuna.Study:
    """The study, new or stored. One that was made for another `identity` is refused."""
    study = stored_study(settings)
    check_identity(study, identity)
    return study


def stored_study(settings: SearchSettings) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.filterwarnings("ignore", category=optuna.exceptions.ExperimentalWarning)
    location, name = settings.location, str(settings.study_name)
    check_reachable(location, "hydra.sweeper.storage")
    file = sqlite_file(location)
    directions = [optuna.study.StudyDirection.MINIMIZE] * len(settings.objectives)
    try:
        with creation_lock(file.parent if file else None):
            study = optuna.create_study(
                storage=location, study_name=name, directions=directions, load_if_exists=True
            )
    except (SQLAlchemyError, RuntimeError, optuna.exceptions.OptunaError) as error:
        message = f"hydra.sweeper.storage={redact(location)} cannot be used: {first_line(error)}"
        raise RheoexpError(message) from None
    if not study.trials and len(study.directions) == len(directions):
        study.set_metric_names(list(settings.objectives))
    # Seeded by the trials so far too, or a resumed study would draw its first trials again.
    seed = hashlib.sha256(f"{settings.seed} {len(study.trials)}".encode()).digest()
    study.sampler = _sampler(settings.sampler, int.from_bytes(seed[:4]))
    return study


def check_identity(study: optuna.Study, identity: Mapping[str, Any]) -> None:
    """Refuse a study whose trials were run for something else, and else note what it is for."""
    stored, name = study.user_attrs, study.study_name
    identity = json.loads(json.dumps(redact(dict(identity))))
    fix = "Restore that, or start another study with hydra.sweeper.study_name=NAME"
    if stored.get("format_version", 0) > FORMAT_VERSION:
        raise InputError(f"study {name} was made by a newer rheoexp: upgrade to carry it on")
    if study.trials:
        before = stored.get("identity", {"search space": None})
        before.setdefault("cross_validation.leave_out", "cases")  # all that release 0.1.0 had
        # Only what both know counts, so that a setting added in a later release is no change.
        if changed := [key for key in before if key in identity and before[key] != identity[key]]:
            raise InputError(f"study {name} was made with another {', '.join(changed[:3])}. {fix}")
    study.set_user_attr("format_version", FORMAT_VERSION)
    study.set_user_attr("identity", identity)


def _sampler(kind: str, seed: int) -> optuna.samplers.BaseSampler:
    if kind == "random":
        return optuna.samplers.RandomSampler(seed)
    if kind == "nsga2":
        return optuna.samplers.NSGAIISampler(population_size=STARTUP_TRIALS, seed=seed)
    return optuna.samplers.TPESampler(
        n_startup_trials=STARTUP_TRIALS, multivariate=True, constant_liar=True, seed=seed
    )


def finished_trials(study: optuna.Study) -> list[FrozenTrial]:
    """Those that count: complete, pruned or failed, but not merely interrupted or reused."""
    ended = [
        t
        for t in study.trials
        if t.state.is_finished() and not t.user_attrs.keys() & {INTERRUPTED, REUSES}
    ]
    return [t for t in ended if t.user_attrs.get("reason") != LOST_WITH_BATCH]


def batch_size(settings: SearchSettings, cores: int) -> int:
    """A batch ends with its slowest trial, so it has more trials than there are cores to fill.

    But the sampler and the pruning learn only between batches, so there are five or more.
    """
    return settings.n_jobs or min(2 * cores, max(UNPRUNED_TRIALS, settings.n_trials // 5))


def pruning_limits(study: optuna.Study) -> list[float]:
    """After each fold, the median error of the complete trials."""
    errors = [
        t.user_attrs["folds"] for t in finished_trials(study) if t.state == TrialState.COMPLETE
    ]
    return np.median(errors, axis=0)[:-1].tolist() if len(errors) >= UNPRUNED_TRIALS else []


def _reopen(study: optuna.Study, number: int) -> optuna.Trial:
    """A running trial that can be written to. Optuna offers this only by the trial's own id."""
    return optuna.Trial(study, study.get_trials(deepcopy=False)[number]._trial_id)


def tell(study: optuna.Study, number: int, outcome: Outcome, objectives: tuple[str, ...]) -> None:
    trial, metrics = _reopen(study, number), outcome.metrics
    prefix = "cv/error_after_fold_"
    folds = [metrics[f"{prefix}{k}"] for k in range(sum(n.startswith(prefix) for n in metrics))]
    facts: dict[str, Any] = {"run_id": outcome.run_id, "folds": folds}
    facts |= {name: metrics[name] for name in ("roughness", "nonlinearity") if name in metrics}
    for key, value in facts.items():
        trial.set_user_attr(key, value)
    if len(objectives) == 1:
        for fold, error in enumerate(folds):
            trial.report(error, fold)
    if outcome.status != "FINISHED":
        trial.set_user_attr("reason", outcome.tags.get("reason", ""))
        study.tell(trial, state=TrialState.FAIL)
    elif "pruned" in outcome.tags:
        study.tell(trial, state=TrialState.PRUNED)
    else:
        study.tell(trial, [metrics[name] for name in objectives])


def requeue(study: optuna.Study, number: int, space: Mapping[str, Any]) -> None:
    """Close a trial that was cut short, and ask for its parameters again."""
    trial = _reopen(study, number)
    trial.set_user_attr(INTERRUPTED, True)
    # It may have been cut short before it had taken the values that were queued for it.
    params = {**study.trials[number].system_attrs.get("fixed_params", {}), **trial.params}
    study.enqueue_trial({key: value for key, value in params.items() if key in space})
    study.tell(trial, state=TrialState.FAIL)


def requeue_lost(study: optuna.Study) -> None:
    """Ask once more for each trial that was failed only for being in a dead worker's batch."""
    asked = {trial.user_attrs.get("repeats_trial") for trial in study.trials}
    for trial in study.trials:
        if trial.user_attrs.get("reason") == LOST_WITH_BATCH and trial.number not in asked:
            study.enqueue_trial(trial.params, {"repeats_trial": trial.number})
