"""Holding still what Matplotlib would work out anew at each look at a finished figure.

A layout and two files take dozens of looks at each axis, which cost as much as the drawing.
"""

import contextlib
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedFormatter, FixedLocator

MOST_DECADES = 4  # that get minor ticks: more are a blur, and slow
_POWER = re.compile(r"\$\\mathdefault\{(?:([\d.]+)\\times)?10\^\{(-?\d+)\}\}\$")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextlib.contextmanager
def settled(figure: Figure) -> Iterator[None]:
    """Lay a figure out once. Its ticks are fixed meanwhile, so its limits must not change."""
    with contextlib.ExitStack() as undo:
        for ax in figure.axes:
            # The layout itself sets the limits of the last kind.
            if ax.axison and ax.name == "rectilinear" and ax.get_adjustable() != "datalim":
                _fix_ticks(ax.xaxis, undo)
                _fix_ticks(ax.yaxis, undo)
                _fix_places(ax)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
        yield


def _fix_ticks(axis: Axis, undo: contextlib.ExitStack) -> None:
    """Keep those in view. Axes that are shared have the same ones."""
    scale = axis.get_transform().transform
    low, high = np.sort(scale(axis.get_view_interval()))
    margin = 1e-10 * (high - low)
    tickers: Any = (axis.major, axis.get_majorticklocs()), (axis.minor, axis.get_minorticklocs())
    for ticker, places in tickers:
        if not len(places):
            continue
        labels, scaled = ticker.formatter.format_ticks(places), scale(np.asarray(places, float))
        seen = np.flatnonzero((scaled >= low - margin) & (scaled <= high + margin))
        if ticker is axis.minor and axis.get_scale() == "log" and high - low > MOST_DECADES:
            seen = seen[:0]
        formatter = FixedFormatter([_plain(labels[k]) for k in seen])
        formatter.set_offset_string(ticker.formatter.get_offset())
        for name in ("locator", "formatter"):
            undo.callback(setattr, ticker, name, getattr(ticker, name))
        ticker.locator, ticker.formatter = FixedLocator([places[k] for k in seen]), formatter


def _plain(label: str) -> str:
    """A power of ten in Unicode, since typesetting mathematics is slow."""
    if match := _POWER.fullmatch(label):
        return (f"{match[1]}×10" if match[1] else "10") + match[2].translate(_RAISED)
    return label


def _fix_places(ax: Axes) -> None:
    """Spare the layout from measuring ticks for what cannot collide with them."""
    ax.spines[:].set_in_layout(False)
    for axis, place in ((ax.xaxis, (0.5, -0.15)), (ax.yaxis, (-0.15, 0.5))):
        if not axis.get_label_text():
            axis.set_label_coords(*place)
    above = ax.yaxis.get_major_formatter().get_offset() or ax.xaxis.get_ticks_position() != "bottom"
    if not above and ax.xaxis.get_label_position() == "bottom" and not ax.child_axes:
        title = ax.title
        look = {"fontproperties": title.get_fontproperties().copy(), "color": title.get_color()}
        ax.set_title(title.get_text(), look, "center", y=title.get_position()[1])
