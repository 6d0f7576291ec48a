"""A compressible law and its rivals, against the floes."""

import math

import numpy as np
from matplotlib.figure import Figure

from rheoexp.data.basin import Basin
from rheoexp.data.history import History
from rheoexp.figures import style
from rheoexp.learning.method import LEARNED
from rheoexp.problems.strip.figures import draw_in_time
from rheoexp.problems.strip.suite.outcomes import LABELS, HistoryValidation, TrialOutcome


def history_scores_figure(validation: HistoryValidation) -> Figure:
    tests = list(validation.outcomes)
    figure, ((ax,),) = style.new_figure(1, 1, (8.5, 1.3 + 0.5 * len(tests)))
    for k, name in enumerate(validation.laws):
        errors = [100 * validation.error(test, name) for test in tests]
        look = {"color": style.COLOURS[k], "markersize": 9 if name == LEARNED else 6}
        ax.semilogx(errors, range(len(tests)), style.MARKERS[k], label=LABELS[name], **look)
    floors = [100 * validation.noise_floor(test) for test in tests]
    ax.plot(floors, range(len(tests)), "k|", markersize=16, label="noise floor")
    ax.set_yticks(range(len(tests)), tests)
    ax.set_xticks(ticks := [1, 2, 3, 5, 10, 20, 30], map(str, ticks))
    ax.set(xlabel="velocity error, in % of the forcing's speed", ylim=(len(tests) - 0.5, -0.5))
    ax.grid(alpha=0.25)
    figure.legend(loc="outside right upper", frameon=False)
    return figure


def _compared(outcome: TrialOutcome) -> dict[str, np.ndarray]:
    """The floes, Hibler's law and the learned one, under their titles."""
    shown = {"Floes": outcome.trial.truth}
    for name, label in (("hibler", "Hibler's law"), (LEARNED, "Learned law")):
        if name in outcome.predictions:
            shown[f"{label}: {outcome.errors(name)[0]:.1%} error"] = outcome.predictions[name]
    return shown


def _typical(validation: HistoryValidation, test: str) -> TrialOutcome:
    """The run in which the learned law's error is the median, so as not to flatter it."""
    ranked = sorted(validation.outcomes[test], key=lambda each: each.errors(LEARNED)[0])
    return ranked[len(ranked) // 2]


def reversal_figure(validation: HistoryValidation, test: str = "shear") -> Figure:
    """u less its mean across the flow, and its difference between two strips."""
    outcome = _typical(validation, test)
    flow, shown = outcome.trial.flow, _compared(outcome)
    assert isinstance(flow, History)
    time, ice = outcome.trial.pool @ flow.time, outcome.trial.truth[:, 0]
    shears = {title: f[:, 0] - f[:, 0].mean(axis=1, keepdims=True) for title, f in shown.items()}
    figure = style.Picture((3.4 * len(shown) + 0.8, 5.8), dpi=130, layout="constrained")
    grid = figure.add_gridspec(2, len(shown))
    reach = 1.1 * float(np.abs(shears["Floes"]).max())
    for k, (title, values) in enumerate(shears.items()):
        mesh = draw_in_time(ax := figure.add_subplot(grid[0, k]), time, flow.y, values, reach)
        ax.set(title=title, ylabel="y (km)" * (k == 0))
    figure.colorbar(mesh, ax=ax, label="u, less its mean over y (m/s)")

    rises = np.roll(ice, -2, axis=1) - ice
    low = int(np.minimum(rises.max(axis=0), -rises.min(axis=0)).argmax())  # it reverses most
    high, ax = (low + 2) % len(flow.y), figure.add_subplot(grid[1, :])
    drift = flow.drift[:, 0] @ flow.interpolation(flow.forcing_y, flow.y[[low, high]])
    ax.plot(flow.forcing_time / 3600, np.diff(drift), ":", color=style.GREY, label="Free drift")
    colours = (
        (style.BLACK, style.ORANGE, style.BLUE) if len(shown) == 3 else (style.BLACK, style.BLUE)
    )
    for (title, fields), colour in zip(shown.items(), colours, strict=False):
        rise = fields[:, 0, high] - fields[:, 0, low]
        ax.plot(time / 3600, rise, color=colour, label=title.partition(":")[0])
    ax.axhline(0, color=style.GREY, linewidth=0.5)
    ax.set(xlabel="time (h)", xlim=(0, time[-1] / 3600))
    ax.set_ylabel(f"u({flow.y[high] / 1e3:g} km) − u({flow.y[low] / 1e3:g} km) (m/s)")
    ax.set_title(
        f"Shear between two strips, in the held-out run {flow.name} at A = {flow.start[0]:.2f}"
    )
    ax.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def storm_figure(validation: HistoryValidation) -> Figure:
    """Velocity and concentration, two thirds of the way through a storm."""
    outcome = _typical(validation, "storm")
    basin, shown = outcome.trial.flow, _compared(outcome)
    assert isinstance(basin, Basin)
    moment, side = 2 * len(outcome.trial.truth) // 3, math.isqrt(outcome.trial.truth.shape[-1])
    maps = {title: fields[moment].reshape(3, side, side) for title, fields in shown.items()}
    centres = basin.x.reshape(side, -1).mean(axis=1) / 1e3
    figure, (axes,) = style.new_figure(1, len(maps), (3.7, 4.15), sharey=True)
    fastest = max(float(np.hypot(*fields[:2]).max()) for fields in maps.values())
    lowest = min(float(fields[2].min()) for fields in maps.values())
    for ax, (title, (u, v, ice)) in zip(axes, maps.items(), strict=True):
        mesh = ax.pcolormesh(centres, centres, ice, cmap="Blues_r", vmin=lowest - 0.05, vmax=1)
        arrows = ax.quiver(centres, centres, u, v, scale=9 * fastest, pivot="middle", width=0.007)
        ax.set(title=title, xlabel="x (km)", aspect="equal")
    axes[0].set_ylabel("y (km)")
    key = float(f"{fastest:.1g}")
    axes[-1].quiverkey(arrows, 0.9, -0.135, key, f"{key:g} m/s", labelpos="E")
    figure.colorbar(mesh, ax=axes, label="concentration", shrink=0.8)
    hours, level = basin.time[moment + 1] / 3600, float(np.mean(basin.concentration))
    figure.suptitle(f"Ice velocity {hours:.0f} h into a held-out storm, from A = {level:.2f}")
    return figure
