"""The look that all figures share. Colours are safe for colour-blind readers."""

import io
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

# Okabe and Ito's palette.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#000000", "#888888"
COLOURS = (BLUE, GREEN, ORANGE, VERMILION, PURPLE, SKY, BLACK)
LAND = "#c9b896"  # on maps, also of gaps
MARKERS = ("o", "s", "^", "D", "v", "P", "X")

LONGEST_LABEL = 28  # letters, as fit beside or above a panel
RATE_LABEL = "strain rate ½ ∂u/∂y (1/s)"
STRESS_LABEL = "shear stress τ (N/m)"
VISCOSITY_LABEL = "viscosity ψ (N·s/m)"


class Picture(Figure):
    """A figure that pyplot does not keep, and that shows in a notebook or a window even so."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := io.BytesIO(), format="png", dpi=90)
        return image.getvalue()

    def show(self, warn: bool = True) -> None:
        from matplotlib import pyplot

        adopt: Any = lambda *_, **__: self  # noqa: E731
        pyplot.figure(FigureClass=adopt)
        pyplot.show()


def new_figure(
    rows: int = 1, columns: int = 1, panel: tuple[float, float] = (4.0, 3.2), **options: Any
) -> tuple[Figure, np.ndarray]:
    """A figure and its (rows, columns) array of axes, each about `panel` inches."""
    figure = Picture((panel[0] * columns, panel[1] * rows), dpi=130, layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **options)
    for ax in axes.flat:
        ax.spines[["top", "right"]].set_visible(False)
    return figure, axes


def colours_for(values: Sequence[Any]) -> dict[Any, Any]:
    """A colour for each value, in order: the palette for a few, and a ramp for many."""
    if len(values) <= len(COLOURS):
        return dict(zip(values, COLOURS, strict=False))
    ramp = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(values)))
    return dict(zip(values, map(tuple, ramp), strict=True))


def literal(text: object, longest: int = LONGEST_LABEL) -> str:
    """A user's text, which Matplotlib must not read as mathematics or as a hidden label.

    One of over `longest` letters loses its middle, since names often differ only at their end.
    """
    whole, half = str(text), (longest - 1) // 2
    shown = whole if len(whole) <= longest else f"{whole[:half]}…{whole[-half:]}"
    escaped = shown.replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped
