"""A figure as the files that a run keeps."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.files import atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def save_figure(figure: Figure, folder: Path, name: str) -> None:
    from rheoexp.figures.settling import settled

    with settled(figure):
        with atomic(folder / f"{name}.png") as scratch:
            figure.savefig(scratch, pil_kwargs={"compress_level": 3})  # twice as quick as 6
        with atomic(folder / f"{name}.pdf") as scratch:
            figure.savefig(scratch)


def import_matplotlib() -> None:
    """Load all that `save_figure` would at its first call, fonts too."""
    from rheoexp.figures.style import new_figure

    figure, _ = new_figure(panel=(1.5, 1.5))
    for kind in ("png", "pdf"):
        figure.savefig(io.BytesIO(), format=kind)
