"""Flows under a user's forcing."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rheoexp.continuum.prediction import Prediction, Predictions
from rheoexp.figures.style import BLACK, BLUE, GREY, STRESS_LABEL, literal, new_figure

MOST_DRAWN = 4


def prediction_figure(predictions: Sequence[Prediction]) -> Figure:
    """Velocity over stress for the first cases: as curves if steady, and as maps in time if not."""
    drawn = predictions[:MOST_DRAWN]
    figure, axes = new_figure(2, len(drawn), (5.0, 3.0), sharex="col")
    for (upper, lower), prediction in zip(axes.T, drawn, strict=True):
        (_curves if len(prediction.time) == 1 else _maps)(upper, lower, prediction)
        first = prediction.case.snapshots[0]
        upper.set_title(f"{literal(first.name)}, A = {first.concentration:g}")
    if len(drawn) < len(predictions):
        figure.suptitle(f"The first {len(drawn)} of {len(predictions)} cases")
    return figure


def _curves(upper: Axes, lower: Axes, prediction: Prediction) -> None:
    y, table = prediction.y / 1e3, prediction.case.snapshots[0]
    upper.plot(y, prediction.u[0], color=BLUE, label="ice, predicted")
    if prediction.band is not None:
        upper.fill_between(y, *prediction.band, color=BLUE, alpha=0.2, lw=0, label="90% band")
    upper.plot(y, prediction.ocean_u[0], ":", color=GREY, label="current")
    if len(table.u):
        upper.plot(
            table.y / 1e3, table.u, "o", color=BLACK, markersize=3, label="ice, in the table"
        )
    upper.set(ylabel="velocity (m/s)")
    upper.legend(fontsize="small", frameon=False)
    lower.plot(y, prediction.stress[0], color=BLUE)
    lower.set(xlabel="y (km)", ylabel=STRESS_LABEL)


def _maps(upper: Axes, lower: Axes, prediction: Prediction) -> None:
    fields = (
        (upper, prediction.u, "ice velocity u (m/s)"),
        (lower, prediction.stress, STRESS_LABEL),
    )
    for ax, values, label in fields:
        reach = np.abs(values).max() or 1
        look: dict[str, Any] = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach, "rasterized": True}
        mesh = ax.pcolormesh(prediction.time / 3600, prediction.y / 1e3, values.T, **look)
        ax.figure.colorbar(mesh, ax=ax, label=label)
        ax.set(ylabel="y (km)")
    lower.set(xlabel="time from the first row (h)")


def flow_figure(flow: Prediction) -> Figure:
    return prediction_figure([flow])


def flows_figure(predicted: Predictions) -> Figure:
    return prediction_figure(predicted.flows)
