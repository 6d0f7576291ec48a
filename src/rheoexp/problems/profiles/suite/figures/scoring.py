"""How floes and laws are drawn in every figure of a validation, and the figure of the scores."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rheoexp.figures import style
from rheoexp.learning.method import LEARNED
from rheoexp.problems.profiles.suite.outcomes import BAND_LEVEL, LABELS, Outcome, Validation

FLOES: dict[str, Any] = {"color": style.VERMILION, "marker": "o", "ms": 4, "ls": "", "zorder": 3}
BAND: dict[str, Any] = {"alpha": 0.25, "linewidth": 0, "label": f"{BAND_LEVEL:.0%} band"}
LINES: dict[str, dict[str, Any]] = {
    LEARNED: {"color": style.BLACK, "linewidth": 1.5},
    "free_drift": {"color": style.PURPLE, "linewidth": 1.2, "ls": "--"},
    "newtonian": {"color": style.BLUE, "linewidth": 1.2, "ls": "-."},
    "hibler_refitted": {"color": style.GREEN, "linewidth": 1.2, "ls": ":"},
}


def draw_case(
    ax: Axes, outcome: Outcome, case: int, time: int | None = None, unit: float = 1.0
) -> None:
    """One parallel flow across y, in km: the floes' strip means, and the laws' profiles."""
    reference, when = outcome.reference, ... if time is None else time
    y = reference.dataset.y.values / 1e3
    ax.plot(y, reference.velocity[case][when] / unit, label="floes", **FLOES)
    for name, look in LINES.items():
        if name in outcome.predictions:
            flow = outcome.predictions[name].flows[case]
            ax.plot(flow.y / 1e3, flow.u[when] / unit, label=LABELS[name], **look)
    draw_band(ax, outcome, case)


def draw_band(ax: Axes, outcome: Outcome, case: int) -> None:
    if outcome.bands:
        band = outcome.bands[case]
        ax.fill_between(band.y / 1e3, band.low, band.high, color=style.GREY, **BAND)


def letter(axes: Any) -> None:
    """Put (a), (b) and so on before the panels' titles."""
    for index, ax in enumerate(np.ravel(axes)):
        title = f"({chr(ord('a') + index)}) {ax.get_title()}"
        ax.set_title("")
        ax.set_title(title, loc="left", fontsize="medium")


def add_key(figure: Figure, ax: Axes) -> None:
    """One legend above all panels, for what is labelled in this one."""
    handles, labels = ax.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(labels), frameon=False)


def scores_figure(validation: Validation) -> Figure:
    """A panel for each test, with a bar for each law and a dot for each case."""
    outcomes, laws = validation.outcomes, list(validation.laws)
    panel = (max(2.3, 6 / len(outcomes)), 1.4 + 0.28 * len(laws))
    figure, (axes,) = style.new_figure(1, len(outcomes), panel, sharey=True)
    colours = [style.ORANGE if law == LEARNED else style.SKY for law in laws]
    for ax, (test, outcome) in zip(axes, outcomes.items(), strict=True):
        errors = 100 * np.array([outcome.errors(law) for law in laws])
        ax.barh([LABELS[law] for law in laws], errors.mean(axis=1), color=colours)
        rows = np.repeat(np.arange(len(laws)), errors.shape[1])
        ax.plot(errors.ravel(), rows, ".", color=style.BLACK, ms=3, label="one case")
        floor = 100 * validation.noise_floor
        ax.axvline(floor, color=style.BLACK, ls=":", linewidth=1, label="noise floor")
        ax.set(title=test, xlabel="error (% of speed)")
    axes[0].invert_yaxis()
    add_key(figure, axes[0])
    return figure
