"""+experiment=compare: runs side by side. A sweep's parent gets the same table and figure."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rheoexp.errors import InputError, check_number
from rheoexp.figures.comparison import laws_figure, metrics_figure
from rheoexp.files import write_csv, write_text
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import units_of
from rheoexp.rheology.storage import from_plain
from rheoexp.tasks.config import Config
from rheoexp.tracking import description
from rheoexp.tracking.lookup import latest_outcomes, outcomes_of
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.run import Run

MOST_PARAMS, MOST_METRICS = 4, 5  # in the terminal; summary.csv has them all
MOST_DESCRIBED, NAME_LETTERS = 12, 36  # runs in the description, and letters of each name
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
    if len(laws) == 2 and all(isinstance(x, Rheology) and not x.needs_concentration for x in laws):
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
    """Each run's first metric, then each one's second, and so on."""
    ranks = itertools.zip_longest(*(outcome.headline for outcome in outcomes))
    return list(dict.fromkeys(filter(None, itertools.chain.from_iterable(ranks))))


def _problem(outcome: Outcome) -> str:
    """The kind of problem that a run is on, if it is known. A released run tells by its law."""
    if "data.problem" in outcome.tags or outcome.law is None:
        return outcome.tags.get("data.problem", "")
    if not isinstance(law := from_plain(outcome.law), Rheology):
        return "histories"
    if "channel" in law.origin:
        return "channel"
    return "stresses" if law.origin.get("method") == "stress_fit" else "profiles"


def like_with_like(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """A metric that runs on different kinds of problem share becomes one for each kind."""
    problems = [_problem(outcome) for outcome in outcomes]
    kinds: dict[str, set[str]] = defaultdict(set)
    for outcome, problem in zip(outcomes, problems, strict=True):
        for name in outcome.metrics:
            kinds[name] |= {problem} - {""}

    def apart(outcome: Outcome, problem: str) -> Outcome:
        def renamed(name: str) -> str:
            shared = len(kinds[name]) > 1 and not name.startswith("seconds/")
            return f"{name} ({problem or 'other'})" if shared else name

        metrics = {renamed(name): value for name, value in outcome.metrics.items()}
        headline = ",".join(map(renamed, outcome.headline))
        return replace(outcome, metrics=metrics, tags=outcome.tags | {"headline": headline})

    return list(map(apart, outcomes, problems))


def summarise(outcomes: Sequence[Outcome], run: Run) -> str:
    """Write summary.csv and summary.txt, and return the table."""
    outcomes = like_with_like(outcomes)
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
    params = [key for key in params if not all(_names(o, key) for o in outcomes)][:MOST_PARAMS]
    headline = headline[:MOST_METRICS]
    rows = [["run", "id", "status", *params, *headline]] + [
        [o.name, o.run_id[:8], _status(o)]
        + [o.params.get(key, "")[-24:] for key in params]
        + [f"{o.metrics[name]:.4g}" if name in o.metrics else "" for name in headline]
        for o in outcomes
    ]
    table = _aligned(rows)
    write_text(run.folder / "summary.txt", table + "\n")
    run.journal.table = _narrow_table(outcomes, headline)
    return table


def _names(outcome: Outcome, key: str) -> bool:
    """Whether the run's name shows this parameter."""
    word = key.rpartition(".")[2]
    if word == "path":
        return re.split("[/:]", outcome.params.get(key, ""))[-1] in outcome.name
    return f"{word}=" in outcome.name


def _aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _narrow_table(outcomes: Sequence[Outcome], headline: Sequence[str]) -> str:
    """For the run's description: the first runs, with as many metrics as fit."""

    def cut(name: str) -> str:
        half = NAME_LETTERS // 2
        return name if len(name) <= NAME_LETTERS else f"{name[: half - 1]}…{name[-half:]}"

    def cell(outcome: Outcome, name: str) -> str:
        absent = "" if _status(outcome) == "finished" else _status(outcome)
        return f"{outcome.metrics[name]:.4g}" if name in outcome.metrics else absent

    for count in range(len(headline), -1, -1):
        rows = [[cut(o.name), *(cell(o, name) for name in headline[:count])] for o in outcomes]
        lines = _aligned([["run", *headline[:count]], *rows[:MOST_DESCRIBED]]).splitlines()
        if max(map(len, lines)) <= description.WIDTH:
            break
    more = len(outcomes) - MOST_DESCRIBED
    return "\n".join(lines + [f"and {more} more"] * (more > 0))


def _status(outcome: Outcome) -> str:
    return "pruned" if "pruned" in outcome.tags else outcome.status.lower()


def overlay(outcomes: Sequence[Outcome], run: Run) -> None:
    """Draw the runs' laws over each other, or their metrics where they learned none."""
    outcomes = like_with_like(outcomes)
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
