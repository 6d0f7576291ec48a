"""A law as an MLflow model, which holds no pickle and needs no rheoexp."""

from __future__ import annotations

import contextlib
import shutil
import tempfile
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rheoexp.errors import InputError
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.array_sources import python_source
from rheoexp.rheology.export.shear.sources import numpy_source
from rheoexp.rheology.export.shear.subject import Subject
from rheoexp.rheology.storage import read_rheology
from rheoexp.tracking.served_law import compressible_columns
from rheoexp.tracking.store import import_mlflow

if TYPE_CHECKING:
    import pandas as pd

LOADER = Path(__file__).with_name("served_law.py")


class ServedLaw:
    """Serves rheology.json itself: for a law that cannot be source code, and for old models."""

    def __init__(self, path: str) -> None:
        self.law = read_rheology(path)

    def predict(self, model_input: pd.DataFrame, params: object = None) -> pd.DataFrame:
        import pandas as pd

        points = np.asarray(model_input["rate"]), np.asarray(model_input["concentration"])
        columns = {"viscosity": self.law.viscosity(*points), "stress": self.law.stress(*points)}
        return pd.DataFrame(columns, index=model_input.index)


def _load_pyfunc(path: str) -> ServedLaw:
    """MLflow calls this, by this name."""
    return ServedLaw(path)


def save_model(law_file: Path, folder: Path) -> None:
    model_writer(law_file, folder)()


def model_writer(law_file: Path, folder: Path) -> Callable[[], None]:
    """The part of saving that needs MLflow. Any process can do it, even if it knows no law."""
    law: Any = read_rheology(law_file)
    columns, source = (["rate", "concentration"], ["viscosity", "stress"]), None
    if isinstance(law, CompressibleLaw):  # the solvers trace it, so it can be source code
        columns = compressible_columns(law.state_names, law.form.input_names)
        source = python_source(law)
    else:
        with contextlib.suppress(InputError, TypeError, AttributeError, ValueError):
            source = numpy_source(Subject(law))  # unless it is too large, or not traceable
    return partial(_write, columns, source, law_file.absolute(), folder.absolute())


def _write(columns: Sequence[list[str]], source: str | None, law_file: Path, folder: Path) -> None:
    mlflow = import_mlflow()
    from unittest import mock

    from mlflow.types import ColSpec, Schema

    inputs, outputs = (Schema([ColSpec("double", name) for name in names]) for names in columns)
    shutil.rmtree(folder, ignore_errors=True)
    warnings.filterwarnings("ignore", ".*An input example was not provided")
    # It would survey all that is installed, for most of a second, to find what it is running on.
    check = "mlflow.utils.environment.warn_dependency_requirement_mismatches"
    with tempfile.TemporaryDirectory() as scratch, mock.patch(check, create=True):
        mlflow.pyfunc.save_model(
            str(folder),
            **_contents(source, law_file, Path(scratch, "law")),
            signature=mlflow.models.ModelSignature(inputs, outputs),
            # Never rheoexp: it is in no index, where the name could be a stranger's.
            pip_requirements=[f"mlflow=={mlflow.__version__}", "numpy", "pandas"],
        )


def _contents(source: str | None, law_file: Path, data: Path) -> dict[str, str | list[str]]:
    if source is None:
        return {"loader_module": __name__, "data_path": str(law_file)}
    data.mkdir()
    (data / "rheology.py").write_text(source, encoding="utf-8")
    return {"loader_module": LOADER.stem, "code_paths": [str(LOADER)], "data_path": str(data)}
