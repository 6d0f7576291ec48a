"""A shear law and its rivals in the tests of arXiv:2509.16426."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.continuum.solver import Flow, Solver
from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.learning.method import LEARNED
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.bands import Band, velocity_bands
from rheoexp.problems.profiles.rivals import fit_rivals
from rheoexp.problems.profiles.suite.outcomes import BAND_LEVEL, LABELS, Outcome, Validation
from rheoexp.problems.profiles.suite.predictions import Prediction, predict
from rheoexp.problems.profiles.suite.references import Reference, load_reference
from rheoexp.result import Result
from rheoexp.rheology.classical import FreeDrift, fixed_law
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import require_sea_ice
from rheoexp.validation.cache import cached_arrays, cached_laws
from rheoexp.validation.runner import Examination, Solved, Suite

STEADY_PARALLEL = ("seeds", "wind", "unseen")  # the tests in which a law has bands


class ShearSuite(Suite[Reference]):
    """A test is one `Reference`, whose flows are solved together.

    Only the law under test uses the solver's back end. The rivals use the default one, on the
    same mesh.
    """

    labels = LABELS

    def __init__(self, examination: Examination) -> None:
        super().__init__(examination)
        self.law, self.data, self.settings = examination.law, examination.data, examination.settings
        require_sea_ice(self.law)
        if not self.data.profiles:
            raise InputError("the rivals are fitted to velocities, and data.path holds none")
        self.material = self.data.material or examination.material or Material()
        solver, folder = examination.solver, self.settings.references
        self.default_solver = Solver(solver.elements, solver.tolerance, solver.max_iterations)
        names = dict.fromkeys(["seeds", *self.settings.tests])  # seeds gives the noise floor
        self.references = {test: load_reference(test, folder) for test in names}

    def tests(self) -> Mapping[str, Sequence[Reference]]:
        return {test: [self.references[test]] for test in self.settings.tests}

    def rivals(self) -> Mapping[str, Rheology]:
        if not self.settings.rivals:
            return {"free_drift": fixed_law(FreeDrift(), self.material)}
        sources = (self.data.profiles, self.material, self.default_solver)
        return cached_laws(sources, self.examination.cache, partial(fit_rivals, *sources))

    def predict(self, name: str, law: Rheology, test: str, case: Reference) -> Prediction:
        cells = self.settings.cells
        if name in (LEARNED, "free_drift"):
            return predict(law, case, self.examination.solver, cells)
        return predict_once(law, case, self.default_solver, cells, self.examination.cache)

    def bands(self, test: str, case: Reference) -> list[Band] | None:
        if self.law.posterior is None or test not in STEADY_PARALLEL:
            return None
        solver = self.default_solver
        return velocity_bands(self.law, case.profiles, case.material, solver, BAND_LEVEL)

    def cautions(self) -> Iterator[str]:
        yield from super().cautions()
        references = [self.references[test] for test in self.settings.tests]
        if self.material != references[0].material:
            yield "the training data and the tests have different material constants"
        tested = [profile.concentration for r in references for profile in r.profiles]
        low, high = self.law.concentration_range
        if min(tested) < low - 1e-6 or max(tested) > high + 1e-6:
            yield (
                f"the law is extrapolated: it was trained on concentrations {low:g} to {high:g}, "
                f"and is tested on {min(tested):g} to {max(tested):g}"
            )
        if seen := [name for reference in references for name in _seen(reference, self.data)]:
            yield f"the training data holds the flow of {', '.join(seen)}, which is so not held out"

    def scores(
        self, laws: Mapping[str, Any], solved: Mapping[str, Sequence[Solved]], notes: Sequence[str]
    ) -> Validation:
        outcomes = {
            test: Outcome(reference, predictions, bands or ())
            for test, ((reference, predictions, bands),) in solved.items()
        }
        seeds = self.references["seeds"]
        return Validation(laws, outcomes, seeds, self.data.profiles, self.material, notes)

    def result(self, scores: Validation) -> Result:
        from rheoexp.problems.profiles.suite.results import validation_result

        return validation_result(scores)


def _seen(reference: Reference, data: Data) -> Iterator[str]:
    """The cases whose concentration and forcing are those of a training profile."""
    if reference.test not in ("wind", "unseen"):
        return
    for case in reference.profiles:
        forcing = case.forcing_at(case.y)
        if any(
            np.isclose(other.concentration, case.concentration)
            and np.allclose(other.forcing_at(case.y), forcing, rtol=1e-3)
            for other in data.profiles
        ):
            yield case.name


def predict_once(
    law: Rheology, reference: Reference, solver: Solver, cells: int, cache: Path | None
) -> Prediction:
    """`predict`, by way of the cache."""
    flows = (reference.dataset.settings.values, reference.velocity.shape)
    sources = (law, flows, solver, cells if reference.test == "flow_2d" else None)

    def solve() -> dict[str, Any]:
        return _to_arrays(predict(law, reference, solver, cells))

    return _from_arrays(cached_arrays(reference.test, sources, cache, solve))


def _to_arrays(made: Prediction) -> dict[str, Any]:
    """Without the whole plane flow. Velocities at the nodes are only drawn, so are single."""
    arrays: dict[str, Any] = {"velocity": made.velocity, "flows": len(made.flows)}
    for k, flow in enumerate(made.flows):
        arrays |= {f"y_{k}": flow.y, f"u_{k}": flow.u.astype("f4"), f"observed_{k}": flow.observed}
    return arrays


def _from_arrays(arrays: Mapping[str, np.ndarray]) -> Prediction:
    flows = [
        Flow(*(arrays[f"{name}_{k}"].astype(float) for name in ("y", "u", "observed")))
        for k in range(int(arrays["flows"]))
    ]
    return Prediction(arrays["velocity"], flows)
