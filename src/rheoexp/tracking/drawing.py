"""A figure as the files that a run keeps."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.files import atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def save_figure(figure: Figure, folder: Path, name: str) -> None:
    if engine := figure.get_layout_engine():  # it takes longer than drawing, so do it once
        engine.execute(figure)
        figure.set_layout_engine(None)
    for suffix in ("png", "pdf"):
        with atomic(folder / f"{name}.{suffix}") as scratch:
            figure.savefig(scratch)


def import_matplotlib() -> None:
    """All that `save_figure` would import at its first call."""
    import matplotlib.backends.backend_agg
    import matplotlib.backends.backend_pdf
    import matplotlib.figure  # noqa: F401
