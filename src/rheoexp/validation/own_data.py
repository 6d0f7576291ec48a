"""The test of a law that no floe run can test, such as a fluid's: the user's own observations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from rheoexp.data.observations import Observations
from rheoexp.display import Shown
from rheoexp.errors import InputError
from rheoexp.learning.method import LEARNED, Parts
from rheoexp.result import Result
from rheoexp.rheology.base import Law
from rheoexp.validation.report import REPORT, Grid, Report, Section
from rheoexp.validation.runner import Examination, Solved, Suite


@dataclass(frozen=True, eq=False, repr=False)
class DataScores(Shown):
    """The law's `errors` in each case, by the measure that the metric `name` has in training."""

    law: Law
    name: str
    errors: np.ndarray
    notes: Sequence[str]

    def summary(self) -> str:
        return f"{self.name} {self.errors.mean():.3g} on the data"

    def draw(self) -> Figure:
        return self.law.draw()


class OwnData(Suite[Observations]):
    """It has no rivals, since they would be fitted to the very data that they are scored on."""

    def __init__(self, examination: Examination, parts: Parts) -> None:
        super().__init__(examination)
        if not isinstance(examination.law.form, parts.training.form):
            raise InputError("this law is not of the sort that such data trains: give other data")
        self.parts, self.labels = parts, {LEARNED: "the law"}

    def tests(self) -> Mapping[str, Sequence[Observations]]:
        return {"data": [self.examination.data.under(self.examination.material)]}

    def rivals(self) -> Mapping[str, Law]:
        return {}

    def predict(self, name: str, law: Law, test: str, case: Observations) -> np.ndarray:
        return self.parts.training.errors(law, case, np.ones(case.count, bool), self.parts)

    def cautions(self) -> Iterator[str]:
        if self.examination.law.origin.get("data_digest") == self.examination.data.digest:
            yield "the law was trained on this data, which is so not held out"

    def scores(
        self, laws: Mapping[str, Any], solved: Mapping[str, Sequence[Solved]], notes: Sequence[str]
    ) -> DataScores:
        errors = solved["data"][0].predictions.get(LEARNED, np.array([np.nan]))
        return DataScores(laws[LEARNED], self.parts.training.error, errors, notes)

    def result(self, scores: DataScores) -> Result:
        name, errors = f"data/{scores.name}", scores.errors
        metrics = {name: errors.mean(), f"{name}/max": errors.max()}
        rows = [[key, f"{value:.3g}"] for key, value in metrics.items()]
        text = "The mean over the cases, and the worst of them."
        sections = [Section("errors", "Scores", text, [Grid(("metric", "value"), rows)])]
        against = self.examination.data.observations.summary()
        report = Report(scores.law, against, scores.notes, sections, {"rheology": "The law."})
        figures = {"rheology": scores.plot}
        return Result(metrics, list(metrics), figures=figures, files={REPORT: report.write})
