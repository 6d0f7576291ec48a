"""Compressible laws, the flows through time that they learn from, and those that they predict."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from rheoexp.data.history import History
from rheoexp.figures import style
from rheoexp.problems.strip.training import TrainedOnHistories
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw

if TYPE_CHECKING:
    from rheoexp.problems.strip.prediction import StripFlow, StripFlows

MOST_SHOWN = 4
LEVELS = (0.8, 0.85, 0.9, 0.95)


def law_figure(law: CompressibleLaw) -> Figure:
    """Steady shear, a squeeze of fresh floes, and for a law with memory, a reversal of shear."""
    figure, (axes,) = style.new_figure(1, 2 + bool(law.state_names))
    levels, fastest = np.array(LEVELS)[:, None], min(law.rate_range[1], 1e-4)
    rate = np.geomspace(fastest / 1e3, fastest, 60)
    curves: list[tuple[np.ndarray, np.ndarray]]
    curves = [(rate, law.steady_shear(rate, levels).eta * 2 * rate)]
    squeeze = Rates(-rate, rate, 0 * rate)
    curves += [(rate, -law.response(squeeze, levels).stress(squeeze)[2])]
    if law.state_names:
        state, stresses, step = None, [], 0.004
        for shear in np.repeat([4e-6, -4e-6], 250):
            rates = Rates(0.0, 0.0, shear, -shear / 2)
            stresses.append(law.response(rates, levels[:, 0], state=state).eta * abs(shear))
            state = law.advance(rates, step / abs(shear), levels[:, 0], state=state)
        curves.append((step * np.arange(len(stresses)), np.transpose(stresses)))
        axes[2].axvline(1, color=style.GREY, linewidth=1)
        axes[2].set(xlabel="shear strain, at ∂u/∂y = ±4e-6 1/s", ylabel="|σxy| (N/m)")
        axes[2].set_title("Fresh floes, reversed at a strain of 1")
    for ax, (x, rows) in zip(axes, curves, strict=True):
        for (level, colour), values in zip(style.colours_for(LEVELS).items(), rows, strict=True):
            ax.semilogy(x, values, color=colour, label=f"A = {level:g}")
    axes[0].set(xscale="log", xlabel=style.RATE_LABEL, ylabel="σxy (N/m)")
    axes[1].set(xscale="log", xlabel="convergence −∂v/∂y (1/s)", ylabel="−σyy (N/m)")
    axes[0].set_title("Ice 2 m thick, after long shear")
    axes[1].set_title("Fresh floes, squeezed")
    axes[0].legend(frameon=False)
    return figure


def descent_figure(trained: TrainedOnHistories) -> Figure:
    figure, (axes,) = style.new_figure(1, 3, (3.4, 3.0))
    labels = ("velocity error, over the speed", "concentration error", "error of asinh stress")
    for ax, values, label in zip(axes, np.transpose(trained.curve), labels, strict=True):
        ax.plot(np.arange(1, len(values) + 1), values, color=style.BLUE)
        ax.set(xlabel="epoch", ylabel=label, ylim=(0, None))
    return figure


def draw_in_time(
    ax: Axes, time: np.ndarray, y: np.ndarray, values: np.ndarray, reach: float | None = None
) -> ScalarMappable:
    """A field (time, y). With a `reach`, it is a velocity, and white is rest."""
    look = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach} if reach else {"cmap": "Blues_r"}
    ax.set(xlabel="time (h)")
    return ax.pcolormesh(time / 3600, y / 1e3, values.T, rasterized=True, **look)


def _rows_figure(
    rows: Sequence[tuple[str, np.ndarray, np.ndarray, Sequence[np.ndarray]]],
) -> Figure:
    figure, grid = style.new_figure(len(rows), 3, (4.0, 2.7))
    for axes, (name, time, y, fields) in zip(grid, rows, strict=True):
        reach = max(float(np.nan_to_num(np.abs(fields[:2])).max()), 1e-6)
        for k, label in enumerate(("u (m/s)", "v (m/s)", "concentration")):
            if np.isfinite(fields[k]).any():
                mesh = draw_in_time(axes[k], time, y, fields[k], reach if k < 2 else None)
                figure.colorbar(mesh, ax=axes[k])
                axes[k].set_title(label)
            else:
                axes[k].set_axis_off()
        axes[0].set_ylabel(f"{style.literal(name)}\ny (km)" if len(rows) > 1 else "y (km)")
    return figure


def histories_figure(histories: Sequence[History]) -> Figure:
    """What was measured in a few of the runs."""
    chosen = np.unique(np.linspace(0, len(histories) - 1, MOST_SHOWN).round().astype(int))
    shown = [histories[k] for k in chosen]
    return _rows_figure([(h.name, h.time, h.y, list(h.measured.swapaxes(0, 1))) for h in shown])


def flows_figure(flows: Sequence["StripFlow"]) -> Figure:
    names = ("u", "v", "concentration")
    return _rows_figure(
        [(f.name, f.time, f.y, [f.fields[name] for name in names]) for f in flows[:MOST_SHOWN]]
    )


def flow_figure(flow: "StripFlow") -> Figure:
    return flows_figure([flow])


def predicted_figure(predicted: "StripFlows") -> Figure:
    return flows_figure(predicted.flows)
