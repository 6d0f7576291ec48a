"""The flow that a law gives under a user's forcing."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from rheoexp.continuum.prediction import Predictions, PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.errors import RheoexpWarning
from rheoexp.floes.parameters import Progress
from rheoexp.learning.bands import velocity_bands
from rheoexp.physics.material import Material
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import require_sea_ice
from rheoexp.verbs.laws import for_law
from rheoexp.verbs.read import settings_for


def predict(
    law: Any,
    forcing: Any,
    settings: PredictSettings | None = None,
    *,
    solver: Solver | None = None,
    material: Material | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Any:
    """Solve for the flow under the forcing in a file or table, which is read with `options`.

    The result has a flow for each case, a `plot()`, and `to_frame()` for a pandas DataFrame.
    """
    work, law = for_law(PREDICTORS, law)
    chosen = (settings or PredictSettings(), solver or Solver(), material or Material())
    return work(law, settings_for(forcing, options), *chosen, progress or (lambda _: None))


def _shear(
    law: Rheology,
    forcing: DataSettings,
    settings: PredictSettings,
    solver: Solver,
    material: Material,
    progress: Progress,
) -> Predictions:
    require_sea_ice(law)
    cases, notes = read_forcing(forcing)
    flows, steady = [], all(len(case.times) == 1 for case in cases)
    for case in cases:
        flow = settings.solve(law, case, material, solver)
        if steady and law.posterior is not None:
            (band,) = velocity_bands(law, case.snapshots, material, solver)
            flow = replace(flow, band=(band.low, band.high))
        flows.append(flow)
        progress(len(flows) / len(cases))
    fastest = max(np.abs(flow.strain_rate).max() for flow in flows)
    # Every flow has points at rest, so low rates are no cause for a warning.
    levels = [case.snapshots[0].concentration for case in cases]
    law.warn_outside(max(fastest, law.rate_range[0]), levels)
    _warn_of_thickness(law, material.thickness)
    return Predictions(flows, notes)


def _warn_of_thickness(law: Rheology, thickness: float) -> None:
    material = law.origin.get("material")
    trained = material.get("thickness") if isinstance(material, dict) else None
    if isinstance(trained, int | float) and trained != thickness:
        message = f"the law was learned for ice {trained:g} m thick, and is not scaled to yours"
        warnings.warn(message, RheoexpWarning, stacklevel=2)


PREDICTORS: dict[type, Callable[..., Any]] = {Rheology: _shear}
