"""Those that recorded one kind of problem in a run."""

from rheoexp.continuum.channel.prediction import ChannelPredictions
from rheoexp.continuum.prediction import Predictions
from rheoexp.data.contents import Data
from rheoexp.learning.method import Choices
from rheoexp.problems.basin import prediction as basin
from rheoexp.problems.channel import prediction as channel
from rheoexp.problems.channel import results as fluid
from rheoexp.problems.kind import Request
from rheoexp.problems.profiles import prediction as parallel
from rheoexp.problems.profiles import results as sea_ice
from rheoexp.problems.profiles.problem import Problem
from rheoexp.problems.strip import prediction as strip
from rheoexp.retired import library
from rheoexp.rheology.base import Law
from rheoexp.rheology.law import Rheology
from rheoexp.tasks.config import Config
from rheoexp.tasks.cross_validate import cross_validate
from rheoexp.tasks.method import announce, choices_of
from rheoexp.tasks.recording import record
from rheoexp.tasks.train import learn
from rheoexp.tasks.validate import validate_law
from rheoexp.tracking.journal import Journal
from rheoexp.tracking.run import Run
from rheoexp.tracking.store import Store

CHOICES = ("training", "network", "optimizer", "uncertainty", "penalty", "solver", "material")
THROUGH_TIME = {"training": "history", "network": "potential"}
WITHOUT_STRESS = dict(zip(CHOICES, ("velocity_only", "monotone", "lm", "laplace"), strict=False))
TRAINING_RECORDERS = dict.fromkeys(library.TRAINERS, learn)
train_on_channel = fit_stress_table = learn
cross_validate_channel, validate_compressible = cross_validate, validate_law


def pose(config: Config, run: Run, data: Data) -> Problem:
    announce(data, run)
    return library.pose(data, Choices(**choices_of(config)))


def learn_histories(config: Config, run: Run, data: Data) -> Law:
    return learn(config, run, data).law


def cross_validate_histories(config: Config, run: Run, data: Data) -> None:
    cross_validate(config, run)


def report_formula(law: Rheology, problem: Problem, run: Run) -> Rheology:
    short, result = sea_ice.formula_result(law, problem)
    record(result, run)
    return short


def report_fluid_formula(law: Rheology, run: Run) -> Rheology:
    short, result = fluid.formula_result(law)
    record(result, run)
    return short


def record_prediction(result: ChannelPredictions | Predictions, run: Run) -> None:
    if isinstance(result, Predictions):
        record(parallel.prediction_result(result), run)
    else:
        record(channel.prediction_result(result), run)


def record_flow(result: basin.BasinFlow | strip.StripFlows, config: Config, run: Run) -> None:
    if isinstance(result, strip.StripFlows):
        record(strip.prediction_result(result), run)
    else:
        parts = (config.data, config.predict, None, config.solver, config.material)
        record(basin.prediction_result(result, Request("plane", *parts)), run)


RECORDERS = dict.fromkeys((Predictions, ChannelPredictions), record_prediction)


def link_to(_: Journal, store: Store, run_id: str) -> str:
    """A run's address in MLflow's pages."""
    return f"#/experiments/{store.client.get_run(run_id).info.experiment_id}/runs/{run_id}"
