"""Channels as a kind of problem."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.learning.method import Choices, Parts
from rheoexp.learning.uncertainty import Laplace, Uncertainty
from rheoexp.problems.channel.method import ChannelTraining
from rheoexp.problems.kind import Learner, Predictor, Request, register
from rheoexp.rheology.monotone import MonotoneNetwork

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rheoexp.continuum.channel.prediction import ChannelPredictions
    from rheoexp.data.contents import Data
    from rheoexp.learning.cross_validation import Fold
    from rheoexp.problems.channel.training import ChannelTrained
    from rheoexp.result import Result
    from rheoexp.rheology.base import Law
    from rheoexp.rheology.law import Rheology


@register
class ChannelKind(Learner[ChannelFlows], Predictor):
    content = ChannelFlows.content

    def choose(self, observations: ChannelFlows, choices: Choices) -> Parts:
        """There is one method. Its error bars are Laplace's: an ensemble needs more cases."""
        method = choices.training if isinstance(choices.training, ChannelTraining) else None
        bars = Uncertainty() if type(choices.uncertainty) is Uncertainty else Laplace()
        defaults = Parts(method or ChannelTraining(), MonotoneNetwork())
        return choices.over(defaults, training=defaults.training, uncertainty=bars)

    def training_result(
        self, learned: ChannelTrained, observations: ChannelFlows, parts: Parts
    ) -> Result:
        from rheoexp.problems.channel.results import training_result

        return training_result(learned)

    def left_out_result(self, folds: Sequence[Fold], observations: ChannelFlows) -> Result:
        from rheoexp.problems.channel.results import left_out_result

        return left_out_result(folds, observations)

    def data_figure(self, data: Data) -> Figure | None:
        from rheoexp.problems.channel.figures import flows_figure

        return None if data.channel_flows is None else flows_figure(data.channel_flows)

    def solves(self, law: Law, request: Request) -> bool:
        return request.geometry == "channel"

    def prediction_reads(self, law: Rheology, request: Request) -> Sequence[str]:
        return ["data", "channel", "solver", "predict.pressure_drop", "predict.pressure_gradient"]

    def predict(
        self, law: Rheology, request: Request, progress: Callable[[float], None]
    ) -> ChannelPredictions:
        from rheoexp.problems.channel.prediction import predict_flows

        return predict_flows(law, request)

    def prediction_result(self, flow: ChannelPredictions, request: Request) -> Result:
        from rheoexp.problems.channel.prediction import prediction_result

        return prediction_result(flow)
