"""A law with its error bars, and its short formula."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from rheoexp.figures import style
from rheoexp.rheology.law import BULK_UNITS, Rheology
from rheoexp.rheology.provenance import fitted_to_shear_rate, units_of


def rates_of(law: Rheology) -> np.ndarray:
    """Over the law's range, or over that of sea ice if it has none."""
    low, high = law.rate_range
    return np.geomspace(low or 1e-8, high if np.isfinite(high) else 1e-5, 150)


def labels_of(law: Rheology) -> tuple[float, str, str, str]:
    """The rate of the law's data over ours, and the labels of that rate, stress and viscosity."""
    rate = (2, "shear rate (1/s)") if fitted_to_shear_rate(law) else (1, style.RATE_LABEL)
    if units_of(law) is BULK_UNITS:
        return *rate, "shear stress (Pa)", "viscosity (Pa·s)"
    return *rate, style.STRESS_LABEL, style.VISCOSITY_LABEL


def curves_figure(law: Rheology) -> Figure:
    """Stress and viscosity against rate, at up to four concentrations."""
    figure, ((left, right),) = style.new_figure(1, 2, (4.6, 3.6))
    rate, (factor, rate_label, stress_label, viscosity_label) = rates_of(law), labels_of(law)
    levels = np.unique(np.linspace(*law.concentration_range, 4).round(6))
    if not law.needs_concentration:
        levels = levels[-1:]
    for level, colour in style.colours_for(levels.tolist()).items():
        label = f"A = {level:.3g}" * (law.concentration_range != (0, 1) or len(levels) > 1)
        viscosity = np.exp(law.evaluate(rate, level)[0])
        left.loglog(factor * rate, 2 * rate * viscosity, color=colour, label=label)
        right.loglog(factor * rate, viscosity, color=colour)
        if law.posterior is not None:
            band = np.array(law.viscosity_band(rate, level))
            left.fill_between(factor * rate, *(2 * rate * band), color=colour, alpha=0.2, lw=0)
            right.fill_between(factor * rate, *band, color=colour, alpha=0.2, lw=0)
    if law.posterior is not None:
        left.fill_between([], [], color=style.GREY, alpha=0.3, lw=0, label="90% band")
    left.set(xlabel=rate_label, ylabel=stress_label)
    right.set(xlabel=rate_label, ylabel=viscosity_label)
    if left.get_legend_handles_labels()[0]:
        figure.legend(loc="outside upper center", ncols=5, frameon=False)
    return figure


def suggestions_figure(ranked: Sequence[tuple[float, float, float]]) -> Figure:
    """What each candidate case would teach, with the best one marked."""
    levels, currents = (sorted({case[axis] for case in ranked}) for axis in (0, 1))
    bits = np.reshape([case[2] for case in sorted(ranked)], (len(levels), len(currents)))
    figure, ((ax,),) = style.new_figure(panel=(5.6, 4.0))
    image = ax.imshow(bits, origin="lower", cmap="viridis", aspect="auto")
    best = currents.index(ranked[0][1]), levels.index(ranked[0][0])
    ax.plot(*best, "*", color=style.VERMILION, markersize=16)
    ax.set_xticks(range(len(currents)), [f"{current:g}" for current in currents])
    ax.set_yticks(range(len(levels)), [f"{level:g}" for level in levels])
    ax.set(
        xlabel="peak current (m/s)", ylabel="concentration A", title="Which case to simulate next"
    )
    figure.colorbar(image, label="expected information (bits)")
    return figure


def formula_figure(
    law: Rheology, formula: Rheology, spans: dict[float, tuple[float, float]]
) -> Figure:
    """Both laws at each concentration, over that concentration's span of rates."""
    figure, ((ax,),) = style.new_figure(panel=(6.4, 4.2))
    for level, colour in style.colours_for(list(spans)).items():
        rate = np.geomspace(*spans[level], 100)
        ax.loglog(rate, np.exp(law.evaluate(rate, level)[0]), color=colour, label=f"A = {level:g}")
        ax.loglog(rate, np.exp(formula.evaluate(rate, level)[0]), "--", color=colour)
    ax.set(xlabel=style.RATE_LABEL, ylabel=style.VISCOSITY_LABEL)
    ax.set_title("Learned law (solid) and formula (dashed)")
    figure.legend(loc="outside right center", frameon=False)
    return figure
