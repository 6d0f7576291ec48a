"""The end of a search: whether the winner really won, its law, and the figures that show why."""

import contextlib
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import optuna
import yaml
from optuna.trial import FrozenTrial

from rheoexp.errors import RheoexpError
from rheoexp.figures import search as figures
from rheoexp.figures.comparison import laws_figure
from rheoexp.files import write_text
from rheoexp.rheology.storage import from_plain
from rheoexp.sweeps.charts import draw_search
from rheoexp.sweeps.jobs import Jobs
from rheoexp.sweeps.options import SearchSettings
from rheoexp.sweeps.space import Space, spelled
from rheoexp.sweeps.study import REUSES, finished_trials
from rheoexp.tasks.compare import overlay, summarise
from rheoexp.tasks.config import adapted
from rheoexp.tracking.journal import fitted
from rheoexp.tracking.lookup import stored_outcome
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.run import Run
from rheoexp.tracking.secrets import redact

TRAIN = ["name=train", "task=rheoexp.tasks.train.train", "~cross_validation"]
GROUPS = (
    "material",
    "data",
    "network",
    "penalty",
    "optimizer",
    "training",
    "uncertainty",
    "solver",
)


def conclude(
    study: optuna.Study, space: Space, settings: SearchSettings, jobs: Jobs, run: Run
) -> None:
    trials = [_plain(trial) for trial in finished_trials(study)]
    states = [trial.state for trial in trials]
    run.metrics({f"sweep/{state}": states.count(state) for state in ("complete", "pruned", "fail")})
    if "complete" not in states:
        reason = finished_trials(study)[-1].user_attrs.get("reason", "")
        raise RheoexpError(
            f"all {len(trials)} trials failed. The last one's reason: {reason}\n"
            "Once that is mended, raise hydra.sweeper.n_trials or give another study_name"
        )
    front = [_plain(trial) for trial in study.best_trials if REUSES not in trial.user_attrs]
    best = min(front, key=lambda trial: trial.values[0])
    draw_search(study, space, settings, trials, front, best, run)
    _write_config(jobs, space.job(best.params), run)

    seed = jobs.check(space.fixed).seed
    seeds = range(seed + 1, seed + 1 + settings.repeats)
    rivals = {"untuned": space.fixed, f"trial {best.number}": space.job(best.params)}
    repeats = {
        f"{name}, seed {s}": [*job, f"seed={s}"] for name, job in rivals.items() for s in seeds
    }
    laws = {f"trial {best.number} on all data": best.params}
    if space.extreme(best.params, 0) != best.params:
        laws |= {
            f"trial {best.number} with {word} weights": space.extreme(best.params, end)
            for end, word in enumerate(("too small", "too large"))
        }
    retrained = {name: space.job(params) + TRAIN for name, params in laws.items()}
    outcomes = _run_once(jobs, run, repeats | retrained)

    objective = settings.objectives[0]
    errors = np.reshape(
        [outcomes[name].metrics.get(objective, np.nan) for name in repeats], (2, -1)
    )
    run.say(f"The best is trial {best.number}: " + " ".join(spelled(best.params)))
    run.metrics(
        {f"best/{key.lstrip('+')}": x for key, x in best.params.items() if not isinstance(x, str)}
    )
    _judge(best, trials[0], errors, objective, run)
    learned = {name: outcomes[name].law for name in laws}
    drawn = {
        f"{name}: {', '.join(spelled(laws[name]))}": from_plain(law)
        for name, law in learned.items()
        if law
    }
    if drawn:
        run.figure("laws", laws_figure(drawn))
    _summarise_children(run)
    winner = outcomes[next(iter(laws))]
    if winner.law is None:
        raise RheoexpError(f"the best settings failed on all the data: {winner.tags.get('reason')}")
    run.law(from_plain(winner.law))
    run.say(
        f"Run them again: python -m rheoexp -cd {shlex.quote(str(run.folder))} +experiment=tuned"
    )
    run.say(f"The study: optuna-dashboard {shlex.quote(redact(settings.location))}")


def _plain(trial: FrozenTrial) -> figures.Trial:
    values = trial.values or trial.user_attrs.get("folds", [])[-1:]
    return figures.Trial(trial.number, trial.state.name.lower(), trial.params, values)


def _run_once(jobs: Jobs, run: Run, named: Mapping[str, Sequence[str]]) -> dict[str, Outcome]:
    """Launch those of the jobs that an earlier command did not finish under this parent."""
    outcomes, stored_as = {}, {fitted(name): name for name in named}
    with contextlib.suppress(Exception):  # the store may be away
        for child in run.store.children(run.id):
            if child.info.status == "FINISHED" and (name := stored_as.get(child.info.run_name)):
                outcomes[name] = stored_outcome(run.store.client, child)
    missing = {name: job for name, job in named.items() if name not in outcomes}
    return outcomes | dict(zip(missing, jobs.launch(run, missing), strict=True))


def _judge(
    best: figures.Trial, first: figures.Trial, errors: np.ndarray, objective: str, run: Run
) -> None:
    """`errors` has a row of fresh seeds for the untuned settings, and one for the best.

    The best trial is partly the luckiest, so only fresh seeds tell what its settings gain.
    """
    run.metrics({objective: best.values[0]})
    if first.state == "complete":
        gain = 1 - best.values[0] / first.values[0]
        run.metrics({"sweep/first_error": first.values[0], "sweep/gain": gain})
        run.say(f"Its error is {best.values[0]:.3%}, {gain:.1%} below the first trial's.")
    if errors.shape[1] > 1 and np.isfinite(errors).all():
        untuned, tuned = errors.mean(axis=1)
        scatter = float(np.sqrt(errors.var(axis=1, ddof=1).mean()))
        exceeds = untuned - tuned > scatter
        run.metrics({"seeds/untuned_error": untuned, "seeds/tuned_error": tuned})
        run.metrics({"seeds/scatter": scatter, "seeds/gain_exceeds_scatter": float(exceeds)})
        verdict = "That gain exceeds" if exceeds else "Keep the untuned settings: no gain exceeds"
        run.say(
            f"On {errors.shape[1]} fresh seeds it has {tuned:.3%} against {untuned:.3%} untuned. "
            f"{verdict} the scatter between seeds, {scatter:.3%}."
        )
    else:
        run.say("The scatter between seeds is unknown: it needs two repeats that do not fail.")
    run.say("These errors are on the folds that chose the settings. New flows may gain less.")
    run.headline(objective, "sweep/first_error", "sweep/complete", "sweep/pruned", "sweep/fail")


def _write_config(jobs: Jobs, job: Sequence[str], run: Run) -> None:
    """experiment/tuned.yaml: `train` with the best trial's settings, spelled out in full."""
    plain = redact(adapted(jobs.check(job), job).plain)
    if plain["data"]["path"]:
        plain["data"]["path"] = str(Path(plain["data"]["path"]).absolute())
    groups = [*GROUPS, *["channel"] * ("channel" in plain)]
    defaults = ["train", *({f"override /{group}": None} for group in groups)]
    content = {"defaults": defaults, "name": "tuned", "adapt": None, "seed": plain["seed"]}
    text = yaml.safe_dump(content | {group: plain[group] for group in groups}, sort_keys=False)
    header = "# @package _global_\n# Train with the best settings of a search\n"
    write_text(run.folder / "experiment" / "tuned.yaml", header + text)


def _summarise_children(run: Run) -> None:
    """From the store, which also has the trials of earlier commands."""
    outcomes = []
    with contextlib.suppress(Exception):  # the store may be away
        outcomes = [stored_outcome(run.store.client, job) for job in run.store.children(run.id)]
    if outcomes:
        summarise(outcomes, run)
        overlay(outcomes, run)
