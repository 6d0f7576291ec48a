"""Profiles as a kind of problem."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.data.profiles import Profiles, has_stress
from rheoexp.errors import InputError
from rheoexp.learning.method import Choices, Parts
from rheoexp.learning.uncertainty import Laplace
from rheoexp.physics.material import DRAG, INERTIA
from rheoexp.problems.kind import Learner, Predictor, Request, Validator, register
from rheoexp.problems.profiles.joint import VelocityOnlyTraining
from rheoexp.problems.profiles.paper import PaperTraining
from rheoexp.problems.profiles.problem import Problem, Trained
from rheoexp.problems.profiles.scores import shape_scores
from rheoexp.problems.profiles.training import Training
from rheoexp.result import Result
from rheoexp.rheology.law import Rheology
from rheoexp.settings import keys_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rheoexp.continuum.prediction import Predictions
    from rheoexp.data.contents import Data
    from rheoexp.learning.cross_validation import Fold
    from rheoexp.problems.profiles.suite.tests import ShearSuite
    from rheoexp.rheology.base import Law
    from rheoexp.validation.runner import Examination
    from rheoexp.validation.settings import ValidationSettings


@register
class ProfileKind(Learner[Profiles], Predictor, Validator):
    content = Profiles.content

    def choose(self, observations: Profiles, choices: Choices) -> Parts:
        """The paper's method needs stresses. Without them, it is the best one, with error bars."""
        if isinstance(choices.training, Training):
            return choices.over(choices.training.default_parts())
        if choices.training is not None:
            raise InputError(choices.training.needs)
        if has_stress(observations.profiles):
            return choices.over(PaperTraining().default_parts())
        return choices.over(replace(VelocityOnlyTraining().default_parts(), uncertainty=Laplace()))

    def training_result(self, learned: Trained, observations: Profiles, parts: Parts) -> Result:
        from rheoexp.problems.profiles.results import training_result

        return training_result(learned, Problem.of(observations.profiles, parts))

    def left_out_result(self, folds: Sequence[Fold], observations: Profiles) -> Result:
        shapes = [shape_scores(fold.law) for fold in folds]
        means = {name: float(np.mean([shape[name] for shape in shapes])) for name in shapes[0]}
        return Result(means, ["roughness", "nonlinearity"])

    def data_figure(self, data: Data) -> Figure | None:
        from rheoexp.problems.profiles.figures.inspection import profiles_data_figure

        return profiles_data_figure(data)

    def solves(self, law: Law, request: Request) -> bool:
        return request.geometry == "parallel" and isinstance(law, Rheology)

    def prediction_reads(self, law: Rheology, request: Request) -> Sequence[str]:
        steps = keys_of("predict", "time_step", "start", "snapshots")
        return ["data", "solver", *steps, *keys_of("material", *INERTIA, *DRAG)]

    def predict(
        self, law: Rheology, request: Request, progress: Callable[[float], None]
    ) -> Predictions:
        from rheoexp.problems.profiles.prediction import predict_flows

        return predict_flows(law, request, progress)

    def prediction_result(self, flow: Predictions, request: Request) -> Result:
        from rheoexp.problems.profiles.prediction import prediction_result

        return prediction_result(flow)

    def validates(self, law: Law) -> bool:
        return isinstance(law, Rheology) and not law.fluid

    def validation_reads(self) -> Sequence[str]:
        tests = keys_of("validation", "tests", "references", "rivals", "cells")
        return ["solver", *tests, *keys_of("material", "thickness", *DRAG)]

    def check_references(self, settings: ValidationSettings) -> None:
        from rheoexp.problems.profiles.suite.references import load_reference

        for test in ("seeds", *settings.tests) if settings.references else ():
            load_reference(test, settings.references)

    def suite(self, examination: Examination) -> ShearSuite:
        from rheoexp.problems.profiles.suite.tests import ShearSuite

        return ShearSuite(examination)
