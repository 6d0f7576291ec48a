"""A compressible law and its rivals in the held-out floe runs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.continuum.prediction import PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.data.basin import Basin
from rheoexp.data.history import History
from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.floes.cases import available_cores
from rheoexp.learning.method import LEARNED
from rheoexp.problems.strip.bands import half_widths, terms_in_plane
from rheoexp.problems.strip.suite.outcomes import FITTED, LABELS, HistoryValidation, TrialOutcome
from rheoexp.problems.strip.suite.trials import Trial, load_trials, shipped_in_place
from rheoexp.problems.strip.training import HistoryTraining
from rheoexp.result import Result
from rheoexp.rheology.base import Law
from rheoexp.rheology.compressible.classical import ConstantsForm, GranularOfAnySize, ViscousPlastic
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.storage import read_rheology
from rheoexp.validation.cache import cached_laws
from rheoexp.validation.runner import Examination, Solved, Suite
from rheoexp.validation.settings import HISTORY_TESTS, MIZ_TESTS, TESTS

# Rivals are fitted to velocity alone, which is what they are scored on.
RIVAL_FIT = HistoryTraining(
    epochs=12,
    least_updates=200,
    learning_rate=0.15,
    weight_decay=0.0,
    concentration_weight=0.0,
    stress_weight=0.0,
    cells=20,
)
NO_STRENGTH = -100.0  # the logarithm of the factor on Hibler's P* that leaves no stress
RIVALS_IN_THE_PLANE = PlaneSettings()  # the same as for the law that is tested
SHEAR_LAW_TESTS = ("shear", "unsteady", "steady", "travel")
SHEAR_LAW_STEPS = 480


class CompressibleSuite(Suite[Trial]):
    """Each law is solved as `predict` solves it."""

    labels = LABELS

    def __init__(self, examination: Examination) -> None:
        super().__init__(examination)
        self.law, self.settings = examination.law, examination.settings
        examination.solver.require_default()
        if self.settings.tests != TESTS:
            raise InputError(
                "those tests are for shear laws: use +experiment=validate, and choose a "
                "compressible law's with validation.histories"
            )
        if self.law.form.input_names and self.settings.histories == HISTORY_TESTS:
            self.settings = replace(self.settings, histories=MIZ_TESTS)
        self.training = examination.data.histories_of(examination.material)
        if not self.training:
            raise InputError(
                "the rivals are fitted to flows through time, and data.path holds none"
            )
        self.threads = available_cores()

    def tests(self) -> Mapping[str, Sequence[Trial]]:
        folder = self.settings.references
        return {test: load_trials(test, folder) for test in self.settings.histories}

    def rivals(self) -> Mapping[str, Law]:
        hibler = CompressibleLaw(ViscousPlastic(), np.zeros(4))
        no_stress = replace(hibler, weights=np.array([NO_STRENGTH, 0, 0, 0]))
        if not self.settings.rivals:
            return {"no_stress": no_stress}

        forms = dict(FITTED)
        if any(run.material.floe_size for run in self.training):
            forms["granular"] = GranularOfAnySize()

        def fit() -> dict[str, Law]:
            laws: dict[str, Law] = {}
            for name, form in forms.items():
                epochs = RIVAL_FIT.descend(self.training, form, 0, self.threads)
                laws[name] = CompressibleLaw(form, epochs[-1].weights)
            return laws

        fitted = cached_laws((forms, RIVAL_FIT, self.training), self.examination.cache, fit)
        shear_law = read_rheology(SHIPPED / "rheology.json")
        in_shear = {"shear_law": shear_law} if set(self.settings.histories) - {*MIZ_TESTS} else {}
        return {**fitted, "hibler": hibler, **in_shear, "no_stress": no_stress}

    def predict(self, name: str, law: Law, test: str, case: Trial) -> np.ndarray | None:
        if name == "shear_law" and test not in SHEAR_LAW_TESTS:
            return None
        return _predict(law, case, self.examination.solver, test == "steady")

    def bands(self, test: str, case: Trial) -> np.ndarray | None:
        if self.law.posterior is None or not isinstance(case.flow, History):
            return None
        return half_widths(self.law, case.flow, case.pooled)

    def cautions(self) -> Iterator[str]:
        if self.settings.rivals:
            yield from super().cautions()
        if folder := self.settings.references:
            for test in self.settings.histories:
                if lacking := shipped_in_place(test, folder):
                    names = " or ".join(lacking)
                    yield f"{folder} has no {names}, so {test} is scored on the shipped floes"

    def scores(
        self, laws: Mapping[str, Any], solved: Mapping[str, Sequence[Solved]], notes: Sequence[str]
    ) -> HistoryValidation:
        outcomes = {test: [self._outcome(each) for each in runs] for test, runs in solved.items()}
        return HistoryValidation(laws, outcomes, notes)

    def _outcome(self, solved: Solved) -> TrialOutcome:
        """In the plane, the bands follow from the prediction."""
        outcome, scatter = TrialOutcome(*solved), self.law.plane_scatter
        basin, flow = outcome.trial.flow, outcome.predictions.get(LEARNED)
        if scatter is None or flow is None or not isinstance(basin, Basin):
            return outcome
        side = math.isqrt(flow.shape[-1])
        half = terms_in_plane(basin, flow.reshape(len(flow), 3, side, side)) @ scatter
        return replace(outcome, reach=half.reshape(len(flow), 1, -1).repeat(2, axis=1))

    def result(self, scores: HistoryValidation) -> Result:
        from rheoexp.problems.strip.suite.results import validation_result

        return validation_result(scores)


def _predict(law: Any, trial: Trial, solver: Solver, steady: bool) -> np.ndarray:
    flow, step = trial.flow, PredictSettings.time_step
    if isinstance(flow, Basin):
        plane = RIVALS_IN_THE_PLANE if isinstance(law.form, ConstantsForm) else PlaneSettings()
        solved = plane.solve(law, flow, step)
        fields = solved.coarse(len(flow.x) // math.isqrt(trial.truth.shape[-1]))[:, :3]
        return trial.pooled(fields.reshape(len(fields), 3, -1))
    if isinstance(law, Rheology):
        return trial.pooled(_in_shear(law, flow, solver, steady))
    strip = Strip(flow, solver.elements, max(step, flow.time[-1] / 2000))
    records = strip.solve(law.form, law.weights, 1e-6, solver.max_iterations).records
    return trial.pooled(strip.observe(records)[0][:, :3])


def _in_shear(law: Rheology, flow: History, solver: Solver, steady: bool) -> np.ndarray:
    """u, v and A by a law that knows only shear, at the starting concentration."""
    ocean, wind, blank = flow.forcing[:, 0], flow.forcing[:, 2], np.zeros(len(flow.y))
    level = float(flow.start.mean())
    measured = (flow.y, flow.width, blank, blank)
    case = Profile(flow.name, level, *measured, flow.forcing_y, ocean[0], wind[0], flow.length)
    seen = np.zeros((len(flow.time), 3, len(flow.y)))
    seen[:, 2] = level
    if steady:
        seen[:, 0] = solver.steady(law, [case], flow.material)[0].observed
        return seen

    def drive(y: np.ndarray, time: float) -> tuple[np.ndarray, np.ndarray]:
        place = np.interp(time, flow.forcing_time, np.arange(len(ocean)))
        shares = np.maximum(1 - np.abs(np.arange(len(ocean)) - place), 0)
        return replace(case, ocean_u=shares @ ocean, wind_u=shares @ wind).forcing_at(y)

    parts = -(-SHEAR_LAW_STEPS // (len(flow.time) - 1))
    marks = parts * np.arange(len(flow.time))
    times = np.interp(np.arange(marks[-1] + 1), marks, flow.time)
    seen[:, 0] = solver.unsteady(law, [case], flow.material, [drive], times)[0].observed[::parts]
    return seen
