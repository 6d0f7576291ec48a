"""Runs a law and its rivals through the tests."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.contents import Data
from rheoexp.errors import RheoexpWarning, SolveError
from rheoexp.floes.parameters import Progress
from rheoexp.learning.bands import Band, velocity_bands
from rheoexp.physics.material import Material
from rheoexp.rheology.classical import RIVALS, FreeDrift, fixed_law
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import require_sea_ice
from rheoexp.validation.cases import ValidationSettings
from rheoexp.validation.outcomes import BAND_LEVEL, LABELS, LEARNED, Outcome, Validation
from rheoexp.validation.predictions import predict
from rheoexp.validation.references import Reference, load_reference
from rheoexp.validation.remembered import fit_once, predict_once

RIVALS_TOLERANCE = Solver.tolerance  # a name of release 0.1.0: they now have the solver's own


def validate(
    law: Rheology,
    data: Data,
    settings: ValidationSettings | None = None,
    solver: Solver | None = None,
    material: Material | None = None,
    progress: Progress | None = None,
    cache: Path | None = None,
) -> Validation:
    """Score a law, and rivals that are fitted to `data`, on which it should have been trained.

    `material` is that of data which does not state its own. Only the law under test uses
    `solver`'s back end; the rivals use the default one, on the same mesh, and
    their fits and predictions are kept in the folder `cache`, if one is given.
    """
    require_sea_ice(law)
    settings, solver = settings or ValidationSettings(), solver or Solver()
    material = data.material or material or Material()
    plain = Solver(solver.elements, solver.tolerance, solver.max_iterations)
    seeds = load_reference("seeds", settings.references)
    references = [load_reference(test, settings.references) for test in settings.tests]
    notes = list(_doubts(law, data, material, references))
    laws = {LEARNED: law, "free_drift": fixed_law(FreeDrift(), material)}
    if settings.rivals:
        laws |= fit_once(data.profiles, material, plain, cache)

    outcomes, done = {}, len(laws)  # the fits count as one test
    for reference in references:
        predictions = {}
        for name, candidate in laws.items():
            try:
                posed = (candidate, reference, plain if name in RIVALS else solver, settings.cells)
                if name in (LEARNED, "free_drift"):
                    predictions[name] = predict(*posed)
                else:
                    predictions[name] = predict_once(*posed, cache)
            except SolveError as error:
                notes.append(f"{LABELS[name]} has no score in {reference.test}: {error}")
            done += 1
            if progress is not None:
                progress(done / (len(laws) * (1 + len(references))))
        bands: list[Band] = []
        if law.posterior is not None and reference.test in ("seeds", "wind", "unseen"):
            try:
                cases = reference.profiles
                bands = velocity_bands(law, cases, reference.material, plain, BAND_LEVEL)
            except SolveError as error:
                notes.append(f"the law has no bands in {reference.test}: {error}")
        outcomes[reference.test] = Outcome(reference, predictions, bands)
    for note in notes:
        warnings.warn(note, RheoexpWarning, stacklevel=2)
    return Validation(laws, outcomes, seeds, data.profiles, material, notes)


def _doubts(
    law: Rheology, data: Data, material: Material, references: list[Reference]
) -> Iterator[str]:
    """Ways in which the comparison is not the fair, held-out one that it seems."""
    if law.origin.get("data_digest", data.digest) != data.digest:
        yield (
            "the law was trained on other data than the rivals are fitted to: "
            "give its data with data.path="
        )
    if material != references[0].material:
        yield "the training data and the tests have different material constants"
    tested = [profile.concentration for r in references for profile in r.profiles]
    low, high = law.concentration_range
    if min(tested) < low - 1e-6 or max(tested) > high + 1e-6:
        yield (
            f"the law is extrapolated: it was trained on concentrations {low:g} to {high:g}, "
            f"and is tested on {min(tested):g} to {max(tested):g}"
        )
    if seen := [name for reference in references for name in _seen(reference, data)]:
        yield f"the training data holds the flow of {', '.join(seen)}, which is so not held out"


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
