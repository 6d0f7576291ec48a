"""Copied into each MLflow model, beside the law as NumPy source. It must not import rheoexp."""

import runpy
from pathlib import Path
from typing import Any

import pandas as pd


class Model:
    """Takes columns `rate` and `concentration`, and gives `viscosity` and `stress`."""

    def __init__(self, folder: str) -> None:
        # Not imported, since each model's file has the same name.
        self.evaluate = runpy.run_path(str(Path(folder) / "rheology.py"))["evaluate"]

    def predict(self, model_input: Any, params: dict[str, Any] | None = None) -> pd.DataFrame:
        viscosity, stress, _ = self.evaluate(model_input["rate"], model_input["concentration"])
        return pd.DataFrame({"viscosity": viscosity, "stress": stress}, index=model_input.index)


def _load_pyfunc(path: str) -> Model:
    """MLflow calls this, by this name."""
    return Model(path)
