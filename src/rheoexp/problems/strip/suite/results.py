"""What a run keeps of a compressible law's validation: its metrics, its figures and its report."""

import math
from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from rheoexp.problems.strip.suite.figures import reversal_figure, storm_figure
from rheoexp.problems.strip.suite.outcomes import LABELS, HistoryValidation
from rheoexp.problems.strip.suite.targets import (
    former_metrics,
    history_metrics,
    judge_history_targets,
)
from rheoexp.result import Result
from rheoexp.rheology.compressible.classical import ConstantsForm
from rheoexp.validation.report import REPORT, Grid, Report, Section, score_cells, verdict_section
from rheoexp.validation.verdicts import verdict_lines

FLOWS = {
    "shear": "random currents and gusting winds along x",
    "squeeze": "the same, with wind along y too",
    "thickness": "some of those, over ice 1 m and 3 m thick",
    "unsteady": "the unsteady cases of arXiv:2509.16426, scored on u over the wind's free drift",
    "steady": "the tests wind and unseen, run for 2e5 s, as means of the last quarter",
    "travel": "the hat current until it has gone 200 km, as means over each 10 km of that",
    "storm": "a storm that crosses a periodic square",
    "other_floes": "random currents and winds, on floes of 350 m to 15 km",
    "edge": "the same, over a band of ice with open water on both sides",
    "coast": "wind onto, off and along a straight coast",
    "strait": "wind through a strait, or past an island",
    "other_storms": "a storm that crosses floes of 1.4 to 6.5 km",
}
CAPTIONS = {
    "scores": "Each law's error in each test.",
    "reversal": "The shear run in which the law's error is the median.",
    "storm": "The storm in which the law's error is the median.",
    "rheology": "The law's stress, as a mean over the whole cell.",
    "optimisation": "The misfits during training, on twenty strips.",
}


def validation_result(validation: HistoryValidation) -> Result:
    figures: dict[str, Callable[[], Figure]] = {
        "scores": validation.plot,
        "rheology": validation.law.plot,
    }
    if "shear" in validation.outcomes:
        figures["reversal"] = partial(reversal_figure, validation)
    if "storm" in validation.outcomes:
        figures["storm"] = partial(storm_figure, validation)
    metrics = history_metrics(validation)
    return Result(
        metrics,
        [f"{test}/error" for test in validation.outcomes],
        [verdict_lines("Targets", judge_history_targets(validation))],
        figures=figures,
        files={REPORT: history_report(validation).write},
        former_metrics=former_metrics(metrics),
    )


def history_report(validation: HistoryValidation) -> Report:
    sections = [
        _scores(validation),
        _tests(validation),
        verdict_section("targets", "Targets", judge_history_targets(validation)),
        _rivals(validation),
    ]
    memory = "with" if validation.law.state_names else "without"
    against = f"floe simulations that no law was fitted to. It is compressible, {memory} memory"
    return Report(validation.law, against, validation.notes, sections, CAPTIONS)


def _spelled(value: float, layout: str = ".2%") -> str:
    return "–" if math.isnan(value) else format(value, layout)


def _scores(validation: HistoryValidation) -> Section:
    laws, tests, runs, ice = validation.laws, [], [], []
    for test, outcomes in validation.outcomes.items():
        tests.append(score_cells(test, [validation.error(test, law) for law in laws], _spelled))
        for each in outcomes:
            errors = [each.errors(law)[0] for law in laws]
            runs.append(score_cells(each.trial.name, errors, _spelled))
        if test not in ("steady", "unsteady"):  # which are scored on u alone
            errors = [validation.error(test, law, of_concentration=True) for law in laws]
            ice.append(score_cells(test, errors, partial(_spelled, layout=".3f")))
    labels = [LABELS[name] for name in laws]
    text = (
        "The time mean of the RMS velocity error on ten strips, or on 10 × 10 cells in the plane, "
        "weighted by their ice, as a share of the fastest free drift. The least in a row is bold. "
        "A dash is a flow that the law cannot run."
    )
    grids = [
        Grid(["test", *labels], tests, "scores"),
        Grid(["run", *labels], runs, "scores", "Each run"),
        Grid(["test", *labels], ice, "scores", "The concentration's error"),
    ]
    return Section("errors", "Scores", text, grids)


def _tests(validation: HistoryValidation) -> Section:
    bands, rows = validation.band_scores(), []
    for test, runs in validation.outcomes.items():
        inside = "{:.0%}, at ±{:.1%}".format(*bands[test]) if test in bands else "–"
        floor = _spelled(validation.noise_floor(test))
        rows.append([test, str(len(runs)), FLOWS[test], floor, inside])
    text = (
        "The noise floor is the difference between two floe fields under one forcing, over √2. "
        "The law's 90% bands should hold that share of the floes' velocities."
    )
    header = ("test", "runs", "flow", "noise floor", "within the bands")
    return Section("tests", "The tests", text, [Grid(header, rows)])


def _rivals(validation: HistoryValidation) -> Section:
    rows = []
    for name, law in validation.laws.items():
        if isinstance(law.form, ConstantsForm) and name != "no_stress":
            constants = law.form.constants(law.named_weights).items()
            rows.append([LABELS[name], ", ".join(f"{symbol} = {x:.3g}" for symbol, x in constants)])
    text = (
        "The fitted ones are fitted to the law's training runs, by the velocity error. The μ(I), "
        "Φ(I) law is that of arXiv:2405.08123, with a pressure that falls as the ice opens."
    )
    return Section("rivals", "Rival laws", text, [Grid(("law", "constants"), rows)])
