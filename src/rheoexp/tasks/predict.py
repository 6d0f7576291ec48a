"""+experiment=predict: the flow that a law gives under a user's forcing."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rheoexp.continuum.channel.prediction import ChannelPredictions
from rheoexp.continuum.prediction import (
    FIELDS,  # noqa: F401 (a released name)
    Predictions,
)
from rheoexp.files import write_csv
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.tasks.channel import record_prediction
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.verbs import predict as verb


def predict(config: Config, run: Run) -> None:
    law = config.rheology.load()
    run.uses_law(law)
    with run.progress("Solving") as advance:
        place: dict[str, Any] = {"solver": config.solver, "material": config.material}
        place["channel"] = config.channel
        result = verb.predict(law, config.data, config.predict, **place, progress=advance)
    run.say("\n".join(result.notes))
    if isinstance(law, CompressibleLaw):
        from rheoexp.tasks.compressible_flows import record_flow

        record_flow(result, config, run)
    else:
        RECORDERS[type(result)](result, run)
    run.figure("prediction", result.plot())


def _parallel(result: Predictions, run: Run) -> None:
    write_csv(run.folder / "prediction.csv", result.header, result.rows())
    kind = "unsteady" if result.unsteady else "steady"
    run.say(f"Wrote the {kind} flow to prediction.csv, in SI units.")
    predictions = result.flows
    errors = [p.error for p in predictions if np.isfinite(p.error)]
    results = {
        "cases": len(predictions),
        "largest/speed": max(np.abs(p.u).max() for p in predictions),
        "largest/strain_rate": max(np.abs(p.strain_rate).max() for p in predictions),
        "largest/stress": max(np.abs(p.stress).max() for p in predictions),
        "velocity_rms_difference": float(np.mean(errors)) if errors else np.nan,
    }
    run.metrics(results)
    run.headline(*results)


# By the class of the verb's result.
RECORDERS: dict[type, Callable[[Any, Run], None]] = {
    Predictions: _parallel,
    ChannelPredictions: record_prediction,
}
