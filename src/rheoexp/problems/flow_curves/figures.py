"""Stress tables and their fits, in the convention and units of the user's file."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from rheoexp.data.stress_table import StressTable
from rheoexp.figures.style import BLACK, BLUE, GREY, colours_for, literal, new_figure
from rheoexp.problems.flow_curves.training import LABELS, Curve, FittedCurves

MOST_POINTS = 2000  # of one curve


def flow_curve_figure(
    table: StressTable,
    fits: Mapping[str, Curve] | None = None,
    errors: Mapping[str, float] | None = None,
) -> Figure:
    """Stress and viscosity, with up to two `fits` as lines, and a panel of `errors`."""
    figure, axes = new_figure(1, 3 if errors else 2, (4.6, 4.0))
    stress_ax, viscosity_ax = axes[0, :2]
    units, curves = table.units, table.curves()

    def draw(rate: np.ndarray, stress: np.ndarray, style: str, **look: object) -> None:
        shown = table.file_rate(rate)
        stress_ax.loglog(shown, stress / units["stress"].factor, style, **look)
        look.pop("label", None)
        viscosity_ax.loglog(shown, stress / (2 * rate * units["viscosity"].factor), style, **look)

    levels = np.ones(len(table.rate)) if table.concentration is None else table.concentration
    for name, colour in colours_for(list(curves)).items():
        points = curves[name][:: 1 + len(curves[name]) // MOST_POINTS]
        look = {"color": colour, "markersize": 3.5, "markerfacecolor": "none"}
        draw(table.rate[points], table.stress[points], "o", label=literal(name), **look)
        rate = np.geomspace(table.rate[points].min(), table.rate[points].max(), 100)
        level = np.full(100, np.sort(levels[points])[len(points) // 2])
        for fit, style in zip((fits or {}).values(), ("-", ":"), strict=False):
            colour = BLACK if table.concentration is None else colour
            draw(rate, fit(rate, level), style, color=colour, linewidth=1.1)
    for name, style in zip(fits or {}, ("-", ":"), strict=False):
        stress_ax.plot([], [], style, color=BLACK, linewidth=1.1, label=name)
    rate_label = f"{table.rate_name} ({literal(units['rate'].label)})"
    for ax, name in ((stress_ax, "stress"), (viscosity_ax, "viscosity")):
        ax.set(xlabel=rate_label, ylabel=f"{name} ({literal(units[name].label)})")
    if fits or len(curves) > 1:
        figure.legend(loc="outside left upper", fontsize="small", frameon=False)
    if errors:
        colours = [BLUE] + [GREY] * (len(errors) - 1)
        bars = axes[0, 2].barh(list(errors), list(errors.values()), color=colours)
        axes[0, 2].bar_label(bars, fmt="%.3f", padding=3)
        axes[0, 2].invert_yaxis()
        axes[0, 2].margins(x=0.2)
        axes[0, 2].set(xlabel="RMS error of ln stress")
    return figure


def fits_figure(fitted: FittedCurves) -> Figure:
    """The learned law and the best classical one, beside the errors of all."""
    ranking = fitted.held_out or fitted.errors
    best = min(fitted.fits, key=lambda name: ranking[name])
    drawn = {LABELS[name]: fitted.curves[name] for name in ("learned", best)}
    errors = {LABELS[name]: error for name, error in ranking.items()}
    figure = flow_curve_figure(fitted.table, drawn, errors)
    figure.axes[-1].set_title("On held-out points" if fitted.held_out else "On the fitted points")
    return figure
