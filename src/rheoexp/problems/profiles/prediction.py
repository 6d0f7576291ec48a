"""The parallel flow that a shear law gives under a user's forcing."""

import warnings
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rheoexp.continuum.prediction import Predictions
from rheoexp.errors import RheoexpWarning
from rheoexp.problems.kind import Request
from rheoexp.problems.profiles.bands import velocity_bands
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.result import Result, Table
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import require_sea_ice


def predict_flows(
    law: Rheology, request: Request, progress: Callable[[float], None]
) -> Predictions:
    require_sea_ice(law)
    material, solver = request.material, request.solver
    cases, notes = read_forcing(request.forcing)
    flows, steady = [], all(len(case.times) == 1 for case in cases)
    for case in cases:
        flow = request.settings.solve(law, case, material, solver)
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


def prediction_result(predicted: Predictions) -> Result:
    flows = predicted.flows
    errors = [flow.error for flow in flows if np.isfinite(flow.error)]
    metrics = {
        "cases": len(flows),
        "largest/speed": max(np.abs(flow.u).max() for flow in flows),
        "largest/strain_rate": max(np.abs(flow.strain_rate).max() for flow in flows),
        "largest/stress": max(np.abs(flow.stress).max() for flow in flows),
        "velocity_rms_difference": float(np.mean(errors)) if errors else np.nan,
    }
    sort = "unsteady" if predicted.unsteady else "steady"
    remarks = [*predicted.notes, f"Wrote the {sort} flow to prediction.csv, in SI units."]
    tables = {"prediction.csv": Table(predicted.header, predicted.rows())}
    return Result(metrics, list(metrics), remarks, tables, {"prediction": predicted.plot})
