"""+experiment=compare: runs side by side. A sweep's parent gets the same table and figure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rheoexp.errors import InputError, check_number
from rheoexp.figures.comparison import laws_figure, metrics_figure
from rheoexp.files import write_csv, write_text
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import units_of
from rheoexp.rheology.storage import from_plain
from rheoexp.tasks.config import Config
from rheoexp.tracking.lookup import latest_outcomes, outcomes_of
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.run import Run

MOST_PARAMS, MOST_METRICS = 4, 5  # in the terminal; summary.csv has them all
PLUMBING = ("name", "task", "adapt", "split", "cache", "cross_validation.give_up_above")


@dataclass(frozen=True)
class CompareSettings:
    runs: tuple[str, ...] = ()
    latest: int = 8

    def __post_init__(self) -> None:
        check_number(self, "latest", at_least=1, whole=True)
        if not isinstance(self.runs, tuple):
            object.__setattr__(self, "runs", (self.runs,))


def compare(config: Config, run: Run) -> None:
    if config.compare.runs:
        outcomes = outcomes_of(config.compare.runs, config.tracking, run.store)
    elif not (outcomes := latest_outcomes(run.store, config.compare.latest)):
        raise InputError("the store has no finished run to compare: run an experiment first")
    run.say(summarise(outcomes, run))
    overlay(outcomes, run)
    laws = [from_plain(outcome.law) for outcome in outcomes if outcome.law]
    if len(laws) == 2 and not any(law.needs_concentration for law in laws):
        _difference(laws[0], laws[1], run)


def _difference(first: Rheology, second: Rheology, run: Run) -> None:
    """The mean of |first / second − 1| in viscosity, over the rates that both were trained on."""
    lows, highs = zip(first.rate_range, second.rate_range, strict=True)
    if units_of(first) is units_of(second) and 0 < max(lows) < min(highs) < math.inf:
        rate = np.geomspace(max(lows), min(highs), 100)
        ratio = first.viscosity(rate) / second.viscosity(rate)
        run.metrics({"viscosity_difference": np.abs(ratio - 1).mean()})
        run.headline("viscosity_difference")


def differing_params(outcomes: Sequence[Outcome]) -> list[str]:
    """The parameters that differ among the runs that have them."""
    values: dict[str, set[str]] = {}
    for outcome in outcomes:
        for key, value in outcome.params.items():
            values.setdefault(key, set()).add(value)
    return [key for key, seen in values.items() if len(seen) > 1 and key not in PLUMBING]


def _headline(outcomes: Sequence[Outcome]) -> list[str]:
    return list(dict.fromkeys(name for outcome in outcomes for name in outcome.headline))


def summarise(outcomes: Sequence[Outcome], run: Run) -> str:
    """Write summary.csv and summary.txt, and return the table."""
    params, headline = differing_params(outcomes), _headline(outcomes)
    metrics = list(dict.fromkeys([*headline, *sorted(n for o in outcomes for n in o.metrics)]))
    write_csv(
        run.folder / "summary.csv",
        ["run", "run_id", "status", *params, *metrics],
        [
            [o.name, o.run_id, _status(o)]
            + [o.params.get(key, "") for key in params]
            + [o.metrics.get(name, math.nan) for name in metrics]
            for o in outcomes
        ],
    )
    params = [key for key in params if not all(f"{key}=" in o.name for o in outcomes)][:MOST_PARAMS]
    headline = headline[:MOST_METRICS]
    rows = [["run", "id", "status", *params, *headline]] + [
        [o.name, o.run_id[:8], _status(o)]
        + [o.params.get(key, "")[-24:] for key in params]
        + [f"{o.metrics[name]:.4g}" if name in o.metrics else "" for name in headline]
        for o in outcomes
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    write_text(run.folder / "summary.txt", table + "\n")
    # Indented, the UI shows it as code, whatever the runs' names hold.
    run.tags({"mlflow.note.content": "\n".join(f"    {line}" for line in table.splitlines())})
    return table


def _status(outcome: Outcome) -> str:
    return "pruned" if "pruned" in outcome.tags else outcome.status.lower()


def overlay(outcomes: Sequence[Outcome], run: Run) -> None:
    """Draw the runs' laws over each other, or their metrics where they learned none."""
    names = [outcome.name for outcome in outcomes]
    labelled = {
        f"{o.name} {o.run_id[:8] or k}" if names.count(o.name) > 1 else o.name: o
        for k, o in enumerate(outcomes)
    }
    laws = {label: from_plain(outcome.law) for label, outcome in labelled.items() if outcome.law}
    if laws:
        run.figure("overlay", laws_figure(laws))
    if headline := _headline(outcomes)[:MOST_METRICS]:
        scores = {label: outcome.metrics for label, outcome in labelled.items()}
        run.figure("metrics" if laws else "overlay", metrics_figure(scores, headline))
