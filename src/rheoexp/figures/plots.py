"""The figure that `plot()` gives for each kind of law, data and result."""

from functools import singledispatch

from matplotlib.figure import Figure

from rheoexp.continuum.channel.prediction import ChannelPredictions
from rheoexp.continuum.prediction import Prediction, Predictions
from rheoexp.data.contents import Data, Simulated
from rheoexp.data.store import to_profiles
from rheoexp.figures import channel, histories
from rheoexp.figures.bands import curves_figure
from rheoexp.figures.dataset import profiles_figure
from rheoexp.figures.flow_curves import fits_figure
from rheoexp.figures.inspection import data_figure
from rheoexp.figures.prediction import prediction_figure
from rheoexp.figures.scoring import scores_figure
from rheoexp.figures.training import velocity_figure
from rheoexp.learning.channel.training import ChannelTrained
from rheoexp.learning.methods.history import TrainedOnHistories
from rheoexp.learning.problem import Trained
from rheoexp.learning.stress_fit import FittedCurves
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import Rheology
from rheoexp.validation.outcomes import Validation


@singledispatch
def figure_of(thing: object) -> Figure:
    """The results of compressible flow come with their solvers, so they are known on first use."""
    from rheoexp.continuum.compressible.plane import BasinFlow
    from rheoexp.figures.basin import basin_figure
    from rheoexp.figures.history_scores import history_scores_figure
    from rheoexp.learning.history_prediction import StripFlow, StripFlows
    from rheoexp.validation.history_suite import HistoryValidation

    match thing:
        case BasinFlow():
            return basin_figure(thing)
        case StripFlow() | StripFlows():
            return histories.flows_figure(getattr(thing, "flows", [thing]))
        case HistoryValidation():
            return history_scores_figure(thing)
    raise TypeError(f"a {type(thing).__name__} has no figure")


@figure_of.register
def _(trained: Trained) -> Figure:
    if trained.problem is None:
        return curves_figure(trained.law)
    return velocity_figure(trained, trained.problem)


figure_of.register(Rheology, curves_figure)
figure_of.register(Data, data_figure)
figure_of.register(Simulated, lambda result: profiles_figure(to_profiles(result.dataset)))
figure_of.register(FittedCurves, fits_figure)
figure_of.register(Validation, scores_figure)
figure_of.register(Prediction, lambda flow: prediction_figure([flow]))
figure_of.register(Predictions, lambda result: prediction_figure(result.flows))
figure_of.register(ChannelTrained, channel.trained_figure)
figure_of.register(ChannelPredictions, channel.predictions_figure)
figure_of.register(CompressibleLaw, histories.law_figure)
figure_of.register(TrainedOnHistories, histories.descent_figure)
