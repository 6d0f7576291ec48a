"""The stored Optuna study: opening it, guarding it, and telling it of trials."""

import hashlib
import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import optuna
from optuna.trial import FrozenTrial, TrialState

from rheoexp.errors import InputError
from rheoexp.sweeps.options import SearchSettings
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.provenance import is_alive, process_tags
from rheoexp.tracking.secrets import redact
from rheoexp.tracking.store import check_reachable, creation_lock

FORMAT_VERSION = 1
STARTUP_TRIALS = 8  # drawn at random
UNPRUNED_TRIALS = 4  # that must be complete before any is pruned
INTERRUPTED = "interrupted"


def open_study(settings: SearchSettings, identity: Mapping[str, Any]) -> optuna.Study:
    """The study, new or stored. One that was made for another `identity` is refused."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.filterwarnings("ignore", category=optuna.exceptions.ExperimentalWarning)
    location, name = settings.location, str(settings.study_name)
    check_reachable(location, "hydra.sweeper.storage")
    local = location.startswith("sqlite:///")
    with creation_lock(Path(location.removeprefix("sqlite:///")).parent if local else None):
        directions = [optuna.study.StudyDirection.MINIMIZE] * len(settings.objectives)
        study = optuna.create_study(
            storage=location, study_name=name, directions=directions, load_if_exists=True
        )
        _claim(study, json.loads(json.dumps(redact(dict(identity)))), name)
    study.set_metric_names(list(settings.objectives))
    # Seeded by the trials so far too, or a resumed study would draw its first trials again.
    seed = hashlib.sha256(f"{settings.seed} {len(study.trials)}".encode()).digest()
    study.sampler = _sampler(settings.sampler, int.from_bytes(seed[:4]))
    return study


def _claim(study: optuna.Study, identity: dict[str, Any], name: str) -> None:
    stored = study.user_attrs
    fix = "Restore that, or start another study with hydra.sweeper.study_name=NAME"
    if stored.get("format_version", 0) > FORMAT_VERSION:
        raise InputError(f"study {name} was made by a newer rheoexp: upgrade to carry it on")
    if study.trials:
        before = stored.get("identity", {"search space": None})
        # Only what both know counts, so that a setting added in a later release is no change.
        if changed := [key for key in before if key in identity and before[key] != identity[key]]:
            raise InputError(f"study {name} was made with another {', '.join(changed[:3])}. {fix}")
    if is_alive(owner := stored.get("owner", {})) and owner["pid"] != process_tags()["pid"]:
        raise InputError(f"study {name} is in use by process {owner['pid']}: let that one end")
    facts = {"format_version": FORMAT_VERSION, "identity": identity, "owner": process_tags()}
    for key, value in facts.items():
        study.set_user_attr(key, value)


def _sampler(kind: str, seed: int) -> optuna.samplers.BaseSampler:
    if kind == "random":
        return optuna.samplers.RandomSampler(seed)
    if kind == "nsga2":
        return optuna.samplers.NSGAIISampler(population_size=STARTUP_TRIALS, seed=seed)
    return optuna.samplers.TPESampler(
        n_startup_trials=STARTUP_TRIALS, multivariate=True, constant_liar=True, seed=seed
    )


def finished_trials(study: optuna.Study) -> list[FrozenTrial]:
    """Those that count: complete, pruned or failed, but not merely interrupted."""
    return [t for t in study.trials if t.state.is_finished() and INTERRUPTED not in t.user_attrs]


def pruning_limits(study: optuna.Study) -> list[float]:
    """After each fold, the median error of the complete trials."""
    errors = [t.user_attrs["folds"] for t in study.get_trials(states=[TrialState.COMPLETE])]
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
