"""Flows that pressure drives, and the law that they give."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from rheoexp.continuum.channel.flow import ChannelFlow
from rheoexp.continuum.channel.prediction import ChannelPredictions
from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.figures.laws import rates_of
from rheoexp.figures.style import BLACK, BLUE, GREY, VERMILION, colours_for, literal, new_figure
from rheoexp.problems.channel.training import ChannelTrained
from rheoexp.problems.flow_curves.training import LABELS

MOST_POINTS, MOST_NAMED = 1500, 10
SHADE: dict[str, Any] = {"alpha": 0.25, "linewidth": 0}


def _unit(size: float) -> tuple[float, str]:
    return (1e-6, "µm") if size < 1e-3 else (1e-3, "mm") if size < 1 else (1.0, "m")


def draw_profiles(
    ax: Axes, flows: ChannelFlows, flow: ChannelFlow | None = None, band: np.ndarray | None = None
) -> None:
    """Measured points, and a model's lines. Only the sides that were measured are drawn."""
    channel = flows.channel if flow is None else flow.channel
    fastest = flows.speeds.max() if flow is None else flow.u.max()
    (metre, length), (pace, speed) = _unit(2 * channel.half_width), _unit(fastest)
    for k, (case, colour) in enumerate(colours_for(flows.cases).items()):
        every, size = 1 + len(case.y) // MOST_POINTS, 2 if len(case.y) > 100 else 5
        look = {"color": colour, "markersize": size, "alpha": 0.6, "rasterized": True}
        ax.plot(case.y[::every] / metre, case.u[::every] / pace, ".", **look)
        ax.plot([], [], color=colour, label=literal(case.name))
        if flow is not None:
            line = BLACK if len(case.y) > 100 else colour
            ax.plot(flow.y / metre, flow.mirrored(flow.u[k]) / pace, color=line, linewidth=0.9)
        if flow is not None and band is not None:
            low, high = (flow.mirrored(edge) / pace for edge in band[:, k])
            ax.fill_between(flow.y / metre, low, high, color=colour, **SHADE)
    centre, half = channel.centre_line, channel.half_width
    offsets = np.concatenate([case.y - centre for case in flows.cases]) / half
    sides = [float((side * offsets > 0.1).any() or not len(offsets)) for side in (-1, 1)]
    if any(sides):
        ax.set_xlim((centre - sides[0] * half) / metre, (centre + sides[1] * half) / metre)
    ax.set(xlabel=f"position y ({length})", ylabel=f"velocity ({speed}/s)")
    if len(flows.cases) <= MOST_NAMED:
        rows = -(-len(flows.cases) // 3)
        ax.set_ylim(top=ax.get_ylim()[1] * (1 + 0.08 * rows))  # room for the legend
        ax.legend(fontsize="small", frameon=False, loc="upper center", ncols=3, reverse=True)


def draw_law(ax: Axes, trained: ChannelTrained) -> None:
    """Viscosity against shear rate: the learned law with its band, and the best classical one."""
    law, rate = trained.law, rates_of(trained.law)
    ax.loglog(2 * rate, law.viscosity(rate), color=BLUE, label=LABELS["learned"])
    if law.posterior is not None:
        ax.fill_between(2 * rate, *law.viscosity_band(rate), color=BLUE, label="90% band", **SHADE)
    viscosity = trained.fits[trained.start].stress(2 * rate) / (2 * rate)
    ax.loglog(2 * rate, viscosity, ":", color=VERMILION, label=LABELS[trained.start])
    ax.set(xlabel="shear rate (1/s)", ylabel="viscosity (Pa·s)")
    if np.ptp(np.log10(ax.get_ylim())) < 2:
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_minor_formatter("")
    ax.legend(fontsize="small", frameon=False)


def draw_errors(ax: Axes, errors: Mapping[str, np.ndarray]) -> None:
    means = {LABELS[name]: 100 * values.mean() for name, values in errors.items()}
    bars = ax.barh(list(means), list(means.values()), color=[BLUE] + [GREY] * (len(means) - 1))
    ax.bar_label(bars, fmt="%.2f", padding=3)
    ax.invert_yaxis()
    ax.margins(x=0.2)
    ax.set(xlabel="velocity error (% of centre speed)")


def flows_figure(flows: ChannelFlows) -> Figure:
    figure, ((ax,),) = new_figure(panel=(6.0, 4.2))
    draw_profiles(ax, flows)
    return figure


def trained_figure(trained: ChannelTrained) -> Figure:
    figure, ((left, middle, right),) = new_figure(1, 3, (4.4, 3.9))
    draw_profiles(left, trained.flows, trained.flow("learned", trained.flows.gradients))
    left.set_title("Data (points) and learned law (lines)")
    draw_law(middle, trained)
    draw_errors(right, trained.errors)
    right.set_title("On the fitted pressures")
    return figure


def left_out_figure(errors: Mapping[str, np.ndarray]) -> Figure:
    figure, ((ax,),) = new_figure(panel=(5.5, 3.4))
    draw_errors(ax, errors)
    ax.set_title("On left-out pressures")
    return figure


def predictions_figure(result: ChannelPredictions) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, (5.0, 3.9))
    draw_profiles(left, result.given, result.flow, result.band)
    band, rates = result.flow_rate_band, result.flow_rate
    reach = None if band is None else np.abs(band - rates)
    right.errorbar(result.given.gradients, rates, reach, fmt="o-", color=BLUE, markersize=4)
    right.set(xlabel="pressure gradient (Pa/m)", ylabel=f"flow rate ({result.flow_rate_unit})")
    right.set_ylim(bottom=0)
    return figure
