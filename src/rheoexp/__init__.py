"""Learn a continuum rheology for sea ice from floe simulations or measured velocities."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.moved import keep_old_paths

if TYPE_CHECKING:
    from rheoexp.rheology.law import Rheology

__all__ = ["load_rheology"]

keep_old_paths()


def load_rheology(source: str | Path | None = None) -> Rheology:
    """A law from a rheology.json, a run folder, or an MLflow URI such as `runs:/ID`.

    With no source, it is the sea-ice law that ships with the package. Only a URI imports MLflow.
    """
    from rheoexp.tracking.sources import RheologySource

    return RheologySource(None if source is None else str(source)).load()
