"""Histories across a strip as a kind of problem."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from rheoexp.data.histories import Histories
from rheoexp.errors import InputError
from rheoexp.learning.method import Choices, Parts
from rheoexp.learning.uncertainty import Laplace
from rheoexp.problems.kind import Learner, Predictor, Request, Validator, register
from rheoexp.problems.strip.training import FloeScatter, HistoryTraining, TrainedOnHistories
from rheoexp.result import Result
from rheoexp.rheology.compressible.form import CompressibleForm
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.network import PotentialNetwork
from rheoexp.settings import keys_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rheoexp.data.contents import Data
    from rheoexp.problems.strip.prediction import StripFlows
    from rheoexp.problems.strip.suite.tests import CompressibleSuite
    from rheoexp.rheology.base import Law
    from rheoexp.validation.runner import Examination


@register
class StripKind(Learner[Histories], Predictor, Validator):
    content = Histories.content
    shipped_data = "shipped:histories"

    def choose(self, observations: Histories, choices: Choices) -> Parts:
        """Adam gives no curvature, so the floes' scatter stands in for Laplace's bands."""
        defaults = Parts(HistoryTraining(), PotentialNetwork(), uncertainty=FloeScatter())
        parts = choices.over(defaults)
        if not (
            isinstance(parts.training, HistoryTraining)
            and isinstance(parts.network, CompressibleForm)
        ):
            raise InputError(
                "flows through time train a compressible law: use training=history, "
                "network=potential"
            )
        parts.solver.require_default()
        if isinstance(parts.uncertainty, Laplace):
            return choices.over(defaults, uncertainty=defaults.uncertainty)
        return parts

    def training_result(
        self, learned: TrainedOnHistories, observations: Histories, parts: Parts
    ) -> Result:
        metrics = {
            "velocity_error": learned.errors.mean(),
            "velocity_error/max": learned.errors.max(),
            "seconds/training": learned.seconds,
        }
        figures = {"optimisation": learned.plot, "rheology": learned.law.plot}
        return Result(metrics, ["velocity_error", "seconds/training"], figures=figures)

    def data_figure(self, data: Data) -> Figure:
        from rheoexp.problems.strip.figures import histories_figure

        return histories_figure(data.histories)

    def solves(self, law: Law, request: Request) -> bool:
        return request.geometry == "parallel" and isinstance(law, CompressibleLaw)

    def prediction_reads(self, law: CompressibleLaw, request: Request) -> Sequence[str]:
        steps = keys_of("predict", "time_step", "start", "snapshots", "duration")
        return ["data", "solver", *steps, *keys_of("material", *law.form.material_fields)]

    def predict(
        self, law: CompressibleLaw, request: Request, progress: Callable[[float], None]
    ) -> StripFlows:
        from rheoexp.problems.strip.prediction import predict_flows

        return predict_flows(law, request, progress)

    def prediction_result(self, flow: StripFlows, request: Request) -> Result:
        from rheoexp.problems.strip.prediction import prediction_result

        return prediction_result(flow)

    def shipped_data_for(self, law: Law) -> str | None:
        return "shipped:miz_runs" if getattr(law.form, "input_names", ()) else self.shipped_data

    def validates(self, law: Law) -> bool:
        return isinstance(law, CompressibleLaw)

    def validation_reads(self) -> Sequence[str]:
        tests = keys_of("validation", "histories", "references", "rivals")
        material = keys_of("material", *PotentialNetwork().material_fields)
        return ["solver.elements", "solver.max_iterations", *tests, *material]

    def suite(self, examination: Examination) -> CompressibleSuite:
        from rheoexp.problems.strip.suite.tests import CompressibleSuite

        return CompressibleSuite(examination)
