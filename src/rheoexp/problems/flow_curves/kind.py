"""Flow curves as a kind of problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rheoexp.data.stress_table import StressTable
from rheoexp.learning.method import Choices, Parts
from rheoexp.learning.optimisers import LBFGS, LevenbergMarquardt
from rheoexp.problems.flow_curves.results import training_result
from rheoexp.problems.flow_curves.training import FittedCurves, StressTraining, sections_for
from rheoexp.problems.kind import Learner, register
from rheoexp.problems.profiles.training import Training
from rheoexp.result import Result
from rheoexp.rheology.monotone import MonotoneNetwork

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rheoexp.data.contents import Data


@register
class FlowCurveKind(Learner[StressTable]):
    content = StressTable.content

    def choose(self, observations: StressTable, choices: Choices) -> Parts:
        """There is one method. One for profiles, if the user names it, lends only its network."""
        method = choices.training if isinstance(choices.training, StressTraining) else None
        network = choices.network or MonotoneNetwork(sections=sections_for(observations))
        if choices.network is None and isinstance(choices.training, Training):
            network = choices.training.default_parts().network
        optimiser = LevenbergMarquardt() if isinstance(network, MonotoneNetwork) else LBFGS()
        defaults = Parts(method or StressTraining(), network, optimiser)
        return choices.over(defaults, training=defaults.training)

    def training_result(
        self, learned: FittedCurves, observations: StressTable, parts: Parts
    ) -> Result:
        return training_result(learned)

    def data_figure(self, data: Data) -> Figure:
        from rheoexp.problems.flow_curves.figures import flow_curve_figure
        from rheoexp.problems.profiles.figures.inspection import profiles_data_figure

        if data.stress_table is None or data.profiles:
            return profiles_data_figure(data)
        return flow_curve_figure(data.stress_table)
