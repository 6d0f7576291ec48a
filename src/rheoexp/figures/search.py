"""The course of a search. A trial is its number, state, parameters and objective values."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rheoexp.figures.style import BLACK, BLUE, GREY, LONGEST_LABEL, VERMILION, literal, new_figure

LABELS = {
    "cv/velocity_error": "cross-validated velocity error (of peak speed)",
    "penalty.alpha2": "α2, ℓ1 weight of the stress step",
    "penalty.beta2": "β2, ℓ1 weight of the velocity step",
}


class Trial(NamedTuple):
    """A pruned trial's `values` are those at which it stopped. A failed trial has none."""

    number: int
    state: str
    params: Mapping[str, Any]
    values: Sequence[float]


def _label(name: str) -> str:
    return LABELS.get(name) or literal(name, 2 * LONGEST_LABEL)


def _in_state(trials: Sequence[Trial], state: str) -> list[Trial]:
    return [trial for trial in trials if trial.state == state]


def _mark(ax: Axes, first: Sequence[Any] | None, best: Sequence[Any]) -> None:
    hollow: dict[str, Any] = {"markerfacecolor": "none", "markeredgewidth": 1.6, "linestyle": ""}
    if first is not None:
        ax.plot(*first, marker="s", color=BLACK, markersize=13, label="first trial", **hollow)
    ax.plot(*best, marker="*", color=VERMILION, markersize=20, label="best trial", **hollow)
    ax.get_figure(root=True).legend(loc="outside upper center", ncols=5, frameon=False)  # type: ignore[union-attr]


def history_figure(trials: Sequence[Trial], best: Trial, objective: str) -> Figure:
    figure, ((ax,),) = new_figure(panel=(7.4, 4.4))
    complete, pruned = _in_state(trials, "complete"), _in_state(trials, "pruned")
    numbers, values = [t.number for t in complete], [t.values[0] for t in complete]
    ax.plot(numbers, values, "o", color=BLUE, label="complete")
    ax.step(numbers, np.minimum.accumulate(values), where="post", color=BLUE, label="best so far")
    if pruned:
        ax.plot([t.number for t in pruned], [t.values[0] for t in pruned], "x", color=GREY)
        ax.lines[-1].set_label("pruned, when stopped")
    ax.set(xlabel="trial", ylabel=_label(objective))
    first = (0, values[0]) if numbers[0] == 0 else None
    _mark(ax, first, (best.number, best.values[0]))
    return figure


def importances_figure(importances: Mapping[str, float]) -> Figure:
    figure, ((ax,),) = new_figure(panel=(6.4, 1.2 + 0.45 * len(importances)))
    ax.barh(list(map(_label, importances)), list(importances.values()), color=BLUE)
    ax.invert_yaxis()
    ax.set(xlabel="importance (shares sum to 1)", xlim=(0, 1))
    return figure


def map_figure(
    trials: Sequence[Trial], best: Trial, axes: Mapping[str, str], objective: str
) -> Figure:
    """The trials in the plane of two parameters. `axes` gives each one's name and scale."""
    (x, x_scale), (y, y_scale) = axes.items()
    figure, ((ax,),) = new_figure(panel=(7.0, 5.0))

    def points(some: Sequence[Trial]) -> list[list[float]]:
        return [[trial.params[name] for trial in some] for name in (x, y)]

    complete = _in_state(trials, "complete")
    values = [trial.values[0] for trial in complete]
    top = np.quantile(values, 0.85)  # so that a few hopeless trials leave colours for the rest
    xs, ys = points(complete)
    dots = ax.scatter(xs, ys, c=values, s=60, vmax=top, cmap="viridis", edgecolors=BLACK)
    for state, marker, colour in (("pruned", "x", GREY), ("fail", "v", VERMILION)):
        if some := _in_state(trials, state):
            ax.plot(*points(some), marker, color=colour, label=state.replace("fail", "failed"))
    ax.set(xlabel=_label(x), ylabel=_label(y), xscale=x_scale, yscale=y_scale)
    figure.colorbar(dots, extend="max", label=_label(objective))
    _mark(ax, points(trials[:1]), points([best]))
    return figure


def pareto_figure(trials: Sequence[Trial], front: Sequence[Trial], names: Sequence[str]) -> Figure:
    figure, ((ax,),) = new_figure(panel=(6.6, 4.8))
    complete = _in_state(trials, "complete")
    ax.plot(*np.array([t.values[::-1] for t in complete]).T, "o", color=GREY, label="trials")
    edge = np.array(sorted(tuple(trial.values[::-1]) for trial in front))
    ax.plot(*edge.T, "o-", color=BLUE, drawstyle="steps-post", label="Pareto front")
    ax.set(xlabel=_label(names[1]), ylabel=_label(names[0]))
    _mark(ax, complete[0].values[::-1] if complete[0].number == 0 else None, edge[-1])
    return figure
