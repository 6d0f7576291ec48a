"""The figures of a search, from its study."""

from collections.abc import Sequence
from typing import Any

import optuna
from optuna.distributions import CategoricalDistribution

from rheoexp.figures import search as figures
from rheoexp.files import write_csv
from rheoexp.sweeps.options import SearchSettings
from rheoexp.sweeps.space import Space, holds
from rheoexp.sweeps.study import finished_trials
from rheoexp.tracking.run import Run


def draw_search(
    study: optuna.Study,
    space: Space,
    settings: SearchSettings,
    trials: Sequence[figures.Trial],
    front: Sequence[figures.Trial],
    best: figures.Trial,
    run: Run,
) -> None:
    run.figure("history", figures.history_figure(trials, best, settings.objectives[0]))
    numeric = {
        key: "log" if getattr(d, "log", False) else "linear"
        for key, d in space.distributions.items()
        if not isinstance(d, CategoricalDistribution)
    }
    if len(numeric) > 1:
        run.figure(
            "map",
            figures.map_figure(
                trials, best, dict(list(numeric.items())[:2]), settings.objectives[0]
            ),
        )
    if importances := _importances(study, space):
        run.metrics({f"importance/{key.lstrip('+')}": x for key, x in importances.items()})
        run.figure("importances", figures.importances_figure(importances))
    if len(settings.objectives) > 1:
        run.figure("pareto", figures.pareto_figure(trials, front, settings.objectives))
        rows = [[t.number, *t.values, *(t.params[key] for key in best.params)] for t in front]
        write_csv(run.folder / "pareto.csv", ["trial", *settings.objectives, *best.params], rows)


def _importances(study: optuna.Study, space: Space) -> dict[str, float]:
    """By the first fold's error, which pruned trials have too: the bad ones tell the most."""
    scored = optuna.create_study()
    for trial in finished_trials(study):
        # Release 0.1.0 could start a study with a trial that is off the grid.
        if (folds := trial.user_attrs.get("folds")) and holds(space.distributions, trial.params):
            facts: Any = {"params": trial.params, "distributions": space.distributions}
            scored.add_trial(optuna.trial.create_trial(value=folds[0], **facts))
    if len({trial.value for trial in scored.trials}) < 3:
        return {}
    evaluator = optuna.importance.FanovaImportanceEvaluator(seed=0)
    return optuna.importance.get_param_importances(scored, evaluator=evaluator)
