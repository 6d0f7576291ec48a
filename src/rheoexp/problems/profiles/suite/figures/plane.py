"""The test under a curved current."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rheoexp.figures import style
from rheoexp.learning.method import LEARNED
from rheoexp.problems.profiles.suite.figures.scoring import FLOES, LINES, add_key, letter
from rheoexp.problems.profiles.suite.outcomes import LABELS, Outcome
from rheoexp.problems.profiles.suite.references import SECTIONS, Reference


def plane_figure(outcome: Outcome) -> Figure:
    """The current, the floes' concentration, and u and v on the three sections."""
    reference = outcome.reference
    figure, axes = style.new_figure(2, 4, (3.1, 3.4), width_ratios=(1.45, 1, 1, 1))
    _draw_current(axes[0, 0], reference)
    _draw_concentration(figure, axes[1, 0], reference)
    x, y = SECTIONS * reference.length, np.linspace(0, reference.length, 201)
    lines = {
        name: plane.means(x, y, reference.section_width)
        for name in (LEARNED, "free_drift")
        if name in outcome.predictions and (plane := outcome.predictions[name].plane) is not None
    }
    for part, row in enumerate(axes[:, 1:]):
        for section, ax in enumerate(row):
            floes = reference.velocity[0, part, :, section]
            ax.plot(floes, reference.section_y / 1e3, label="floes", **FLOES)
            for name, line in lines.items():
                ax.plot(line[part, :, section], y / 1e3, label=LABELS[name], **LINES[name])
            name = "uv"[part]
            ax.set(title=f"{name} at x/L = {SECTIONS[section]:g}", xlabel=f"{name} (m/s)")
            ax.set(ylim=(0, reference.length / 1e3), ylabel="y (km)")
            if section:
                ax.sharex(row[0])
        row[0].autoscale(axis="x")
    letter([*axes[0], *axes[1]])
    add_key(figure, axes[0, 1])
    return figure


def _draw_current(ax: Axes, reference: Reference) -> None:
    side, forcing = reference.length / 1e3, reference.forcings[0]
    x, y = np.meshgrid(*[np.linspace(0, 1, 41)] * 2)
    flow = forcing.velocities(x, y, 0.0)
    starts = side * np.column_stack([np.full(9, 0.25), np.linspace(0.1, 0.9, 9)])
    look: dict[str, Any] = {
        "color": style.SKY,
        "linewidth": 0.9,
        "arrowsize": 0.6,
        "broken_streamlines": False,
    }
    ax.streamplot(side * x, side * y, flow.ocean_u, flow.ocean_v, start_points=starts, **look)
    x, y = np.meshgrid(SECTIONS, reference.section_y / reference.length)
    flow = forcing.velocities(x, y, 0.0)
    ax.quiver(side * x, side * y, flow.ocean_u, flow.ocean_v, scale=6 * reference.speeds[0])
    ax.vlines(side * SECTIONS, 0, side, color=style.GREY, linewidth=0.6)
    ax.set(title=f"current, up to {reference.speeds[0]:g} m/s along x", aspect=1)
    ax.set(xlim=(0, side), ylim=(0, side), xlabel="x (km)", ylabel="y (km)")


def _draw_concentration(figure: Figure, ax: Axes, reference: Reference) -> None:
    ice, side = reference.dataset.ice_fraction.values[0], reference.length / 1e3
    image = ax.imshow(ice, origin="lower", extent=(0, side, 0, side), cmap="cividis")
    figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.05, 1)), label="concentration A")
    ax.set(title="floes' mean concentration", xlabel="x (km)", ylabel="y (km)")
