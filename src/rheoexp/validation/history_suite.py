"""Runs a compressible law and its rivals through the held-out floe runs."""

import contextlib
import hashlib
import math
import warnings
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.continuum.prediction import PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.data.basin import Basin
from rheoexp.data.history import History, digest_histories
from rheoexp.data.profiles import Profile
from rheoexp.display import Shown
from rheoexp.errors import InputError, RheoexpWarning, SolveError
from rheoexp.files import SHIPPED
from rheoexp.floes.cases import available_cores
from rheoexp.floes.parameters import Progress
from rheoexp.learning.history_bands import doubts, reach
from rheoexp.learning.methods.history import HistoryTraining
from rheoexp.rheology.compressible.classical import ConstantsForm, Granular, ViscousPlastic
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.storage import read_rheology, write_rheology
from rheoexp.validation.cases import ValidationSettings
from rheoexp.validation.outcomes import LEARNED
from rheoexp.validation.trials import Trial, load_trials

LABELS = {
    LEARNED: "learned law",
    "granular": "μ(I), Φ(I), fitted",
    "hibler_refitted": "Hibler, refitted",
    "hibler": "Hibler",
    "shear_law": "shipped shear law",
    "no_stress": "no stress",
}
FITTED = {"granular": Granular(), "hibler_refitted": ViscousPlastic()}
# Rivals are fitted to velocity alone, which is what they are scored on.
RIVAL_FIT = HistoryTraining(12, 200, 6, 0.15, 0.0, 0.0, 0.0, cells=20)
# Plastic laws take thousands of iterations for the last digit, which does not move their scores.
RIVALS_IN_THE_PLANE = PlaneSettings(tolerance=2e-3)
SHEAR_LAW_TESTS = ("shear", "unsteady", "steady", "travel")
SHEAR_LAW_STEPS = 480


@dataclass(frozen=True, eq=False)
class TrialOutcome:
    """Each law's prediction, like the trial's truth. A law whose solve failed has none.

    `reach` is the half width of the learned law's bands on u and v, if it has them here.
    """

    trial: Trial
    predictions: Mapping[str, np.ndarray]
    reach: np.ndarray | None = None

    def errors(self, law: str) -> tuple[float, float]:
        known = law in self.predictions
        return self.trial.errors(self.predictions[law]) if known else (math.nan, math.nan)


@dataclass(frozen=True, eq=False, repr=False)
class HistoryValidation(Shown):
    """`laws` starts with the one under test. `notes` are what a reader must know to judge it."""

    laws: Mapping[str, Any]
    outcomes: Mapping[str, Sequence[TrialOutcome]]
    notes: Sequence[str] = ()

    @property
    def law(self) -> CompressibleLaw:
        return self.laws[LEARNED]

    def summary(self) -> str:
        return ", ".join(f"{test} {self.error(test):.2%}" for test in self.outcomes)

    def error(self, test: str, law: str = LEARNED, of_concentration: bool = False) -> float:
        return float(np.mean([each.errors(law)[of_concentration] for each in self.outcomes[test]]))

    def noise_floor(self, test: str) -> float:
        """The difference between twin floe fields over √2, or NaN for a test without twins."""
        trials = [each.trial for each in self.outcomes[test]]
        gaps = [trial.errors(trial.twin)[0] for trial in trials if trial.twin is not None]
        return float(np.mean(gaps) / math.sqrt(2)) if gaps else math.nan

    def band_scores(self) -> dict[str, tuple[float, float]]:
        """For each test with bands: the share of velocities within, and their mean half width."""
        scores = {}
        for test, outcomes in self.outcomes.items():
            shares = []
            for each in outcomes:
                if each.reach is not None and isinstance(flow := each.trial.flow, History):
                    miss = np.abs(each.predictions[LEARNED] - each.trial.truth)[
                        :, : flow.components
                    ]
                    half = each.reach[:, : flow.components]
                    shares.append([(miss <= half).mean(), half.mean() / each.trial.speed])
            if shares:
                inside, width = np.mean(shares, axis=0).tolist()
                scores[test] = inside, width
        return scores


def validate_histories(
    law: CompressibleLaw,
    training: Sequence[History],
    settings: ValidationSettings,
    solver: Solver,
    progress: Progress | None = None,
    cache: Path | None = None,
) -> HistoryValidation:
    """Score a law as `predict` solves it, beside rivals that are fitted to `training`."""
    tests = {test: load_trials(test, settings.references) for test in settings.histories}
    notes, digest = [], digest_histories(training)
    if settings.rivals and law.origin.get("data_digest", digest) != digest:
        notes.append("the law was trained on other data than the rivals: give its data.path=")
    hibler = CompressibleLaw(ViscousPlastic(), np.zeros(4))
    laws: dict[str, Any] = {LEARNED: law}
    if settings.rivals:
        laws |= {name: _fitted(name, training, digest, cache) for name in FITTED}
        laws |= {"hibler": hibler, "shear_law": read_rheology(SHIPPED / "rheology.json")}
    laws["no_stress"] = replace(hibler, weights=np.array([-100.0, 0, 0, 0]))

    def attempt(job: tuple[str, Trial]) -> TrialOutcome:
        (test, trial), predictions, half = job, {}, None
        for name, candidate in laws.items():
            try:
                if name != "shear_law" or test in SHEAR_LAW_TESTS:
                    predictions[name] = _predict(candidate, trial, solver, test == "steady")
                if name == LEARNED and law.posterior and isinstance(trial.flow, History):
                    half = reach(law.posterior, doubts(law, trial.flow, trial.pooled))
            except SolveError as error:
                notes.append(f"{LABELS[name]} has no score in {test}: {error}")
        return TrialOutcome(trial, predictions, half)

    jobs = [(test, trial) for test, trials in tests.items() for trial in trials]
    outcomes: dict[str, list[TrialOutcome]] = {test: [] for test in tests}
    with ThreadPoolExecutor(available_cores()) as pool:
        for done, outcome in enumerate(pool.map(attempt, jobs)):
            outcomes[jobs[done][0]].append(outcome)
            if progress is not None:
                progress((done + 1) / len(jobs))
    for note in sorted(notes):
        warnings.warn(note, RheoexpWarning, stacklevel=2)
    return HistoryValidation(laws, outcomes, sorted(notes))


def _fitted(name: str, runs: Sequence[History], digest: str, cache: Path | None) -> CompressibleLaw:
    """A rival's best constants. No learned law changes them, so the cache keeps them."""
    form = FITTED[name]
    key = hashlib.sha256(f"{form} {RIVAL_FIT} {digest}".encode()).hexdigest()[:20]
    path = None if cache is None else cache / f"{key}.rival.json"
    if path is not None:
        with contextlib.suppress(InputError):
            return read_rheology(path)
    law = CompressibleLaw(form, RIVAL_FIT.descend(runs, form, 0, available_cores())[-1].weights)
    if path is not None:
        with contextlib.suppress(OSError):
            write_rheology(law, path)
    return law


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
