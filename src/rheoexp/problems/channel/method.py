"""The config's `training` for a channel. SciPy's optimisers are imported once it trains."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.errors import check_number
from rheoexp.learning.method import SMOOTHINGS, Method, Monitor, Parts
from rheoexp.learning.uncertainty import Laplace
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import require_fluid

if TYPE_CHECKING:
    from rheoexp.problems.channel.training import ChannelTrained


@dataclass(frozen=True)
class ChannelTraining(Method[ChannelFlows]):
    """The best classical law, bent as far as the data supports. `smoothing` stiffens the bend."""

    name: ClassVar[str] = "channel"
    needs: ClassVar[str] = "training=channel needs a channel: add channel=slit, pipe or duct"

    smoothing: float = 1.0

    def __post_init__(self) -> None:
        check_number(self, "smoothing", above=0)

    def reads(self, parts: Parts) -> Sequence[str]:
        return ["network", "uncertainty", "solver", "seed"]

    def search_space(self, parts: Parts) -> Mapping[str, str]:
        return {"training.smoothing": SMOOTHINGS}

    def train(self, observations: ChannelFlows, parts: Parts, monitor: Monitor) -> ChannelTrained:
        from rheoexp.problems.channel.training import train_channel

        chosen = (parts.network, parts.solver, parts.seed)
        trained = train_channel(observations, *chosen, monitor.progress, self.smoothing)
        if isinstance(parts.uncertainty, Laplace):
            return trained
        return replace(trained, law=replace(trained.law, posterior=None))

    def errors(
        self, law: Rheology, observations: ChannelFlows, cases: np.ndarray, parts: Parts
    ) -> np.ndarray:
        """In the channel as the observations give it."""
        from rheoexp.continuum.channel.prediction import predict_channel
        from rheoexp.problems.channel.training import flow_errors

        require_fluid(law)
        predicted = predict_channel(replace(law, posterior=None), observations, parts.solver)
        return flow_errors(predicted.flow, observations)[cases]

    def left_out_errors(
        self, learned: ChannelTrained, observations: ChannelFlows, cases: np.ndarray, parts: Parts
    ) -> dict[str, np.ndarray]:
        """Each law in the channel that was fitted along with it."""
        return {name: errors[cases] for name, errors in learned.errors_on(observations).items()}
