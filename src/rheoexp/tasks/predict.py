"""+experiment=predict: the flow that a law gives under a user's forcing."""

import warnings
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rheoexp.continuum.prediction import Prediction
from rheoexp.errors import RheoexpWarning
from rheoexp.figures.prediction import prediction_figure
from rheoexp.files import write_csv
from rheoexp.learning.bands import velocity_bands
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import require_sea_ice
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run

FIELDS = ("u", "strain_rate", "stress", "ocean_u", "wind_u")


def predict(config: Config, run: Run) -> None:
    law = config.rheology.load()
    require_sea_ice(law)
    run.uses_law(law)
    cases, notes = read_forcing(config.data)
    run.say("\n".join(notes))
    predictions, unsteady = [], any(len(case.times) > 1 for case in cases)
    with run.progress("Solving") as advance:
        for case in cases:
            prediction = config.predict.solve(law, case, config.material, config.solver)
            predictions.append(prediction if unsteady else _with_band(prediction, law, config))
            advance(len(predictions) / len(cases))
    fastest = max(np.abs(p.strain_rate).max() for p in predictions)
    # Every flow has points at rest, so low rates are no cause for a warning.
    levels = [case.snapshots[0].concentration for case in cases]
    law.warn_outside(max(fastest, law.rate_range[0]), levels)
    _warn_of_thickness(law, config.material.thickness)

    header = ["case", "concentration", *["time"] * unsteady, "y", *FIELDS]
    header += ["u_low", "u_high"] * (predictions[0].band is not None)
    rows = (row for p in predictions for row in _rows(p, unsteady))
    write_csv(run.folder / "prediction.csv", header, rows)
    run.say(
        f"Wrote the {'unsteady' if unsteady else 'steady'} flow to prediction.csv, in SI units."
    )
    errors = [p.error for p in predictions if np.isfinite(p.error)]
    results = {
        "cases": len(cases),
        "largest/speed": max(np.abs(p.u).max() for p in predictions),
        "largest/strain_rate": fastest,
        "largest/stress": max(np.abs(p.stress).max() for p in predictions),
        "velocity_rms_difference": float(np.mean(errors)) if errors else np.nan,
    }
    run.metrics(results)
    run.headline(*results)
    run.figure("prediction", prediction_figure(predictions))


def _with_band(prediction: Prediction, law: Rheology, config: Config) -> Prediction:
    if law.posterior is None:
        return prediction
    (band,) = velocity_bands(law, prediction.case.snapshots, config.material, config.solver)
    return replace(prediction, band=(band.low, band.high))


def _warn_of_thickness(law: Rheology, thickness: float) -> None:
    material = law.origin.get("material")
    trained = material.get("thickness") if isinstance(material, dict) else None
    if isinstance(trained, int | float) and trained != thickness:
        message = f"the law was learned for ice {trained:g} m thick, and is not scaled to yours"
        warnings.warn(message, RheoexpWarning, stacklevel=2)


def _rows(prediction: Prediction, unsteady: bool) -> Iterator[list[object]]:
    first = prediction.case.snapshots[0]
    nodes = slice(-1 if first.ends is None else None)  # a period's last node is its first
    for index, time in enumerate(prediction.time.tolist()):
        columns = [prediction.y, *(getattr(prediction, name)[index] for name in FIELDS)]
        columns += prediction.band or ()
        for values in np.column_stack(columns)[nodes].tolist():
            yield [first.name, first.concentration, *[time] * unsteady, *values]
