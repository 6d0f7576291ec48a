"""A compressible law's validation as one HTML page."""

import math
from collections.abc import Mapping
from pathlib import Path

from rheoexp.rheology.compressible.classical import ConstantsForm
from rheoexp.validation.history_suite import LABELS, HistoryValidation
from rheoexp.validation.history_targets import judge_history_targets
from rheoexp.validation.report import score_row, write_page

FLOWS = {
    "shear": "random currents and gusting winds along x",
    "squeeze": "the same, with wind along y too",
    "thickness": "some of those, over ice 1 m and 3 m thick",
    "unsteady": "the unsteady cases of arXiv:2509.16426, scored on u over the wind's free drift",
    "steady": "the tests wind and unseen, run for 2e5 s, as means of the last quarter",
    "travel": "the hat current until it has gone 200 km, as means over each 10 km of that",
    "storm": "a storm that crosses a periodic square",
}
CAPTIONS = {
    "scores": "Each law's error in each test.",
    "reversal": "The shear run in which the law's error is the median.",
    "storm": "The storm in which the law's error is the median.",
    "rheology": "The law's stress, as a mean over the whole cell.",
    "optimisation": "The misfits during training, on twenty strips.",
}


def write_history_report(
    validation: HistoryValidation, figures: Mapping[str, Path], path: Path
) -> None:
    laws, outcomes, bands = validation.laws, validation.outcomes, validation.band_scores()

    def row(title: str, errors: list[float], layout: str = "{:.2%}") -> tuple:
        return score_row(
            title, errors, ["–" if math.isnan(x) else layout.format(x) for x in errors]
        )

    tests = []
    for test, runs in outcomes.items():
        floor = validation.noise_floor(test)
        inside = "{:.0%}, at ±{:.1%}".format(*bands[test]) if test in bands else "–"
        tests.append(
            (test, len(runs), FLOWS[test], "–" if math.isnan(floor) else f"{floor:.2%}", inside)
        )
    constants = {
        LABELS[name]: law.form.constants(law.named_weights)
        for name, law in laws.items()
        if isinstance(law.form, ConstantsForm) and name != "no_stress"
    }
    write_page(
        "history_report.html",
        path,
        CAPTIONS,
        figures,
        law=validation.law,
        notes=validation.notes,
        labels=[LABELS[name] for name in laws],
        summary=[row(test, [validation.error(test, law) for law in laws]) for test in outcomes],
        cases=[
            row(each.trial.name, [each.errors(law)[0] for law in laws])
            for runs in outcomes.values()
            for each in runs
        ],
        ice=[
            row(test, [validation.error(test, law, True) for law in laws], "{:.3f}")
            for test in outcomes
            if test not in ("steady", "unsteady")
        ],
        tests=tests,
        targets=judge_history_targets(validation),
        rivals=[
            (label, ", ".join(f"{name} = {x:.3g}" for name, x in values.items()))
            for label, values in constants.items()
        ],
    )
