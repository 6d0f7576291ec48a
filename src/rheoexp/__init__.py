"""Learn a continuum rheology for sea ice from floe simulations or measured velocities.

The verbs are `simulate`, `read`, `train`, `cross_validate`, `validate`, `predict`, `hindcast`,
`export` and `load_rheology`. Each name is imported when first used, so importing is quick.
"""

# ruff: noqa: F401 (the imports for type checkers repeat `_HOMES`)
from __future__ import annotations

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rheoexp.moved import keep_old_paths

if TYPE_CHECKING:
    from rheoexp.continuum.plane_prediction import PlaneSettings
    from rheoexp.continuum.prediction import PredictSettings
    from rheoexp.continuum.solver import Solver
    from rheoexp.data.basin import Basin
    from rheoexp.data.contents import Data
    from rheoexp.data.observations import Observations
    from rheoexp.errors import InputError, RheoexpError, RheoexpWarning, SolveError, UnstableError
    from rheoexp.floes.case import Case, FloeSettings
    from rheoexp.floes.cases import hat_cases
    from rheoexp.learning.method import Learned, Method, Parts
    from rheoexp.learning.objective import Penalty
    from rheoexp.learning.optimisers import LBFGS, Adam, LevenbergMarquardt, Optimiser
    from rheoexp.learning.uncertainty import Ensemble, Laplace, Uncertainty
    from rheoexp.physics.channel import Channel, Duct, Pipe, Slit
    from rheoexp.physics.forcing import CosineWind, CurvedCurrent, Forcing, HatCurrent, RandomModes
    from rheoexp.physics.material import Material
    from rheoexp.physics.weather import RandomWeather, TravellingStorm
    from rheoexp.problems.channel.method import ChannelTraining
    from rheoexp.problems.drift.settings import HindcastSettings
    from rheoexp.problems.drift.training import DriftTraining
    from rheoexp.problems.flow_curves.training import StressTraining
    from rheoexp.problems.kind import Learner, Predictor, Reader, Validator, register
    from rheoexp.problems.profiles.joint import JointTraining, VelocityOnlyTraining
    from rheoexp.problems.profiles.paper import PaperTraining
    from rheoexp.problems.profiles.training import Training
    from rheoexp.problems.strip.training import FloeScatter, HistoryTraining
    from rheoexp.reading.basin_options import BasinSettings
    from rheoexp.reading.source import DataSettings
    from rheoexp.result import Result
    from rheoexp.rheology.base import Law
    from rheoexp.rheology.compressible.cohesionless import CohesionlessNetwork
    from rheoexp.rheology.compressible.form import CompressibleForm, Rates
    from rheoexp.rheology.compressible.law import CompressibleLaw
    from rheoexp.rheology.compressible.network import PotentialNetwork
    from rheoexp.rheology.export.settings import ExportSettings
    from rheoexp.rheology.form import Form
    from rheoexp.rheology.law import Rheology
    from rheoexp.rheology.monotone import MonotoneNetwork
    from rheoexp.rheology.paper_network import PaperNetwork
    from rheoexp.rheology.storage import write_rheology
    from rheoexp.validation.settings import ValidationSettings
    from rheoexp.verbs.cross_validate import cross_validate
    from rheoexp.verbs.export import export
    from rheoexp.verbs.hindcast import hindcast
    from rheoexp.verbs.predict import predict
    from rheoexp.verbs.read import read
    from rheoexp.verbs.simulate import simulate
    from rheoexp.verbs.train import train
    from rheoexp.verbs.validate import validate

_HOMES = {
    "verbs.simulate": "simulate",
    "verbs.read": "read",
    "verbs.train": "train",
    "verbs.cross_validate": "cross_validate",
    "verbs.validate": "validate",
    "verbs.predict": "predict",
    "verbs.hindcast": "hindcast",
    "verbs.export": "export",
    "problems.drift.settings": "HindcastSettings",
    "problems.drift.training": "DriftTraining",
    "continuum.plane_prediction": "PlaneSettings",
    "continuum.prediction": "PredictSettings",
    "continuum.solver": "Solver",
    "data.basin": "Basin",
    "data.contents": "Data",
    "data.observations": "Observations",
    "errors": "InputError RheoexpError RheoexpWarning SolveError UnstableError",
    "floes.case": "Case FloeSettings",
    "floes.cases": "hat_cases",
    "learning.method": "Learned Method Parts",
    "learning.objective": "Penalty",
    "learning.optimisers": "LBFGS Adam LevenbergMarquardt Optimiser",
    "learning.uncertainty": "Ensemble Laplace Uncertainty",
    "physics.channel": "Channel Duct Pipe Slit",
    "physics.forcing": "CosineWind CurvedCurrent Forcing HatCurrent RandomModes",
    "physics.material": "Material",
    "physics.weather": "RandomWeather TravellingStorm",
    "problems.channel.method": "ChannelTraining",
    "problems.flow_curves.training": "StressTraining",
    "problems.kind": "Learner Predictor Reader Validator register",
    "problems.profiles.joint": "JointTraining VelocityOnlyTraining",
    "problems.profiles.paper": "PaperTraining",
    "problems.profiles.training": "Training",
    "problems.strip.training": "FloeScatter HistoryTraining",
    "reading.basin_options": "BasinSettings",
    "reading.source": "DataSettings",
    "result": "Result",
    "rheology.base": "Law",
    "rheology.compressible.form": "CompressibleForm Rates",
    "rheology.compressible.law": "CompressibleLaw",
    "rheology.compressible.cohesionless": "CohesionlessNetwork",
    "rheology.compressible.network": "PotentialNetwork",
    "rheology.export.settings": "ExportSettings",
    "rheology.form": "Form",
    "rheology.law": "Rheology",
    "rheology.monotone": "MonotoneNetwork",
    "rheology.paper_network": "PaperNetwork",
    "rheology.storage": "write_rheology",
    "validation.settings": "ValidationSettings",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

if not TYPE_CHECKING:  # a type checker reads the imports above, and so notices a mistyped name
    __all__ = ["load_rheology", *_HOME_OF]

    def __getattr__(name: str) -> Any:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'rheoexp' has no attribute {name!r}")
        return getattr(importlib.import_module(f"rheoexp.{_HOME_OF[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


keep_old_paths()


def load_rheology(source: str | Path | None = None) -> Any:
    """A law from a rheology.json, a run folder, or an MLflow URI such as `runs:/ID`.

    `shipped:shear`, the default, is a `Rheology`. `shipped:miz`, `shipped:miz_memoryless`,
    `shipped:compressible`, `shipped:memoryless` and `shipped:hibler` are each a `CompressibleLaw`.
    Only a URI imports MLflow.
    """
    from rheoexp.tracking.sources import RheologySource

    return RheologySource(None if source is None else str(source)).load()
