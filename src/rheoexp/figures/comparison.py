"""Several runs in one picture."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rheoexp.figures import style
from rheoexp.figures.laws import rates_of
from rheoexp.figures.style import LONGEST_LABEL, literal
from rheoexp.rheology.law import BULK_UNITS, Rheology
from rheoexp.rheology.provenance import units_of

DASHES = ("-", "--", ":", "-.")


def _panels(laws: Sequence[Rheology]) -> list[tuple[bool, float | None]]:
    """Whether each panel is for laws in Pa, and its concentration if those have any."""
    panels: list[tuple[bool, float | None]] = []
    for bulk in sorted({units_of(law) is BULK_UNITS for law in laws}):
        alike = [law for law in laws if (units_of(law) is BULK_UNITS) == bulk]
        ranged = [a for a in alike if a.needs_concentration or a.concentration_range != (0, 1)]
        ends = [end for law in ranged for end in law.concentration_range]
        levels = np.unique(np.linspace(min(ends), max(ends), 4).round(6)) if ends else [None]
        panels += [(bulk, level) for level in levels]
    return panels


def _viscosity(law: Any, rate: np.ndarray, level: float) -> np.ndarray:
    """A compressible law's is that of steady shear."""
    shear = isinstance(law, Rheology)
    return np.exp(law.evaluate(rate, level)[0]) if shear else law.viscosity(rate, level)


def laws_figure(laws: Mapping[str, Rheology]) -> Figure:
    """Each law's viscosity over its own rates, in a panel for each of up to four concentrations.

    Laws in Pa have panels of their own, against the shear rate and with their bands.
    """
    panels = _panels(list(laws.values()))
    columns = max(1, min(len(laws), 34 * len(panels) // (max(map(len, laws)) + 8)))
    height = 3.4 + 0.22 * -(-len(laws) // columns)
    figure, (axes,) = style.new_figure(1, len(panels), (max(3.2, 6 / len(panels)), height))
    handles = []
    for index, (label, colour) in enumerate(style.colours_for(list(laws)).items()):
        law, dash = laws[label], DASHES[index % len(DASHES)]
        rate, (lowest, highest) = rates_of(law), law.concentration_range
        for ax, (bulk, level) in zip(axes, panels, strict=True):
            level = highest if level is None else level
            if bulk == (units_of(law) is BULK_UNITS) and lowest - 1e-6 <= level <= highest + 1e-6:
                shown = 2 * rate if bulk else rate
                ax.loglog(shown, _viscosity(law, rate, level), dash, color=colour)
                if bulk and law.posterior is not None:
                    band = law.viscosity_band(rate, level)
                    ax.fill_between(shown, *band, color=colour, alpha=0.2, linewidth=0)
        handles.append(
            Line2D([], [], color=colour, ls=dash, label=literal(label, 4 * LONGEST_LABEL))
        )
    for index, (ax, (bulk, level)) in enumerate(zip(axes, panels, strict=True)):
        ax.set_title("" if level is None else f"A = {level:g}")
        ax.set_xlabel("shear rate (1/s)" if bulk else style.RATE_LABEL)
        if index == 0 or panels[index - 1][0] != bulk:
            ax.set_ylabel("viscosity (Pa·s)" if bulk else style.VISCOSITY_LABEL)
    figure.legend(handles=handles, loc="outside lower center", ncols=columns, frameon=False)
    return figure


def metrics_figure(scores: Mapping[str, Mapping[str, float]], names: Sequence[str]) -> Figure:
    """A panel for each metric, with a row for each run."""
    width = 2.4 + 0.08 * max(map(len, scores)) / len(names)
    figure, (axes,) = style.new_figure(
        1, len(names), (width, 1.1 + 0.25 * len(scores)), sharey=True
    )
    for ax, name in zip(axes, names, strict=True):
        values = [metrics.get(name, np.nan) for metrics in scores.values()]
        ax.plot(values, range(len(scores)), "o", color=style.BLUE)
        ax.set_xlabel(literal(name, 2 * LONGEST_LABEL))
        ax.locator_params(axis="x", nbins=3)
        ax.grid(axis="y", alpha=0.3)
    axes[0].set_yticks(range(len(scores)), map(literal, scores))
    axes[0].set_ylim(len(scores) - 0.5, -0.5)
    return figure
