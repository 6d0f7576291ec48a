"""Copied into each MLflow model, beside the law as NumPy source. It must not import rheoexp."""

from __future__ import annotations

import inspect
import runpy
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


class Model:
    """Takes columns `rate` and `concentration`, and gives `viscosity` and `stress`."""

    def __init__(self, folder: str) -> None:
        self.evaluate = _source(folder)["evaluate"]

    def predict(self, model_input: pd.DataFrame, params: object = None) -> pd.DataFrame:
        import pandas as pd

        viscosity, stress, _ = self.evaluate(model_input["rate"], model_input["concentration"])
        return pd.DataFrame({"viscosity": viscosity, "stress": stress}, index=model_input.index)


def compressible_columns(
    state: Sequence[str], inputs: Sequence[str] = ()
) -> tuple[list[str], list[str]]:
    """Those that are taken, and those that are given, where the state is a step later.

    `inputs` are what a law for any floes reads of them.
    """
    taken = ["concentration", "thickness", "divergence", "tension", "shear"]
    taken += ["spin", "time_step", *state] * bool(state)
    return [*taken, *inputs], ["zeta", "eta", "pressure", *state]


class CompressibleModel:
    def __init__(self, law: dict[str, Any]) -> None:
        self.law = law

    def predict(self, model_input: pd.DataFrame, params: object = None) -> pd.DataFrame:
        import pandas as pd

        taken, given = compressible_columns(self.law["STATE_NAMES"])
        columns = [model_input[name] for name in taken]
        ice, motion, state = columns[:2], columns[2:7], columns[7:]
        inputs = list(inspect.signature(self.law["prepare"]).parameters)[3:]  # after the state
        floes = {name: model_input[name] for name in inputs}
        coefficients = self.law["prepare"](*ice, state, **floes)
        results = list(self.law["respond"](coefficients, *motion[:3]))
        if state:
            results.extend(self.law["advance"](coefficients, state, *motion))
        return pd.DataFrame(dict(zip(given, results, strict=True)), index=model_input.index)


def _source(folder: str) -> dict[str, Any]:
    """Not imported, since each model's file has the same name."""
    return runpy.run_path(str(Path(folder) / "rheology.py"))


def _load_pyfunc(path: str) -> Model | CompressibleModel:
    """MLflow calls this, by this name."""
    return CompressibleModel(law) if "respond" in (law := _source(path)) else Model(path)
