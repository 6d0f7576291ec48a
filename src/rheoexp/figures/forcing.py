"""Maps of gridded forcing, as it was understood."""

import math
from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from rheoexp.figures import style
from rheoexp.figures.style import LAND
from rheoexp.reading.grids.description import Map

ARROWS = 16  # along the longer side
LABEL_ROOM = (0.13, 0.05)  # that a label of the graticule takes, of the map's width and height


def forcing_figure(maps: Sequence[Map], title: str) -> Figure:
    """A panel for each field. A vector has its speed in colour, and arrows."""
    columns = 2 if len(maps) == 4 else min(len(maps), 3)
    tall = float(np.clip(np.ptp(maps[0].y) / np.ptp(maps[0].x), 0.5, 1.4))
    figure, grid = style.new_figure(
        math.ceil(len(maps) / columns), columns, (4.8, 0.9 + 3.2 * tall)
    )
    for ax, each in zip(grid.flat, maps, strict=False):
        vector = np.iscomplexobj(each.values)
        shown = np.abs(each.values) if vector else each.values
        cover = each.title == "concentration"
        colours = matplotlib.colormaps["Blues_r" if cover else "viridis"].with_extremes(bad=LAND)
        limits = (0, 1) if cover else (0 if vector else None, None)
        mesh = ax.pcolormesh(each.x, each.y, shown, cmap=colours, clim=limits, rasterized=True)
        figure.colorbar(mesh, ax=ax, label=style.literal(each.title), shrink=0.85)
        if vector and np.nanmax(shown) > 0:
            step = math.ceil(max(shown.shape) / ARROWS)
            some = slice(step // 2, None, step)
            arrows, length = each.values[some, some], abs(each.x[1] - each.x[0]) * step
            scale = np.nanmax(np.abs(arrows), initial=np.nanmax(shown) / 10) / length
            look = {"color": "white", "edgecolor": "black", "linewidth": 0.3, "pivot": "middle"}
            ax.quiver(
                each.x[some],
                each.y[some],
                arrows.real,
                arrows.imag,
                scale=scale,
                scale_units="x",
                **look,
            )
        if each.degrees is not None:
            draw_graticule(ax, each.x, each.y, each.degrees)
        ax.set(xlabel=each.axes[0], ylabel=each.axes[1], aspect="equal")
    for ax in grid.flat[len(maps) :]:
        ax.set_axis_off()
    figure.suptitle(title)
    return figure


def draw_graticule(
    ax: Axes, x: np.ndarray, y: np.ndarray, degrees: tuple[np.ndarray, np.ndarray]
) -> None:
    """Parallels and meridians. Where longitudes jump, as behind a pole, none is drawn."""
    longitude, latitude = degrees
    middle = longitude[len(y) // 2, len(x) // 2]
    turn = (longitude - middle + 180) % 360 - 180
    longitude = np.where((np.abs(turn) < 150) & (np.abs(latitude) < 88), middle + turn, np.nan)
    room = np.multiply(LABEL_ROOM, (np.ptp(x), np.ptp(y)))
    taken: list[np.ndarray] = []
    for values, signs in ((latitude, "NS"), (longitude, "EW")):
        if not np.isfinite(values).any():
            continue
        levels = MaxNLocator(5, steps=[1, 2, 3, 5, 10]).tick_values(
            np.nanmin(values), np.nanmax(values)
        )
        lines = ax.contour(x, y, values, levels, colors="0.45", linewidths=0.5, linestyles=":")
        wrapped = {level: (level + 180) % 360 - 180 for level in lines.levels}
        names = {level: f"{abs(at):g}°{signs[int(at < 0)]}" for level, at in wrapped.items()}
        for label in ax.clabel(lines, fmt=names, fontsize=7, colors="black"):
            label.set_bbox({"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5})
            place = np.array(label.get_position())
            if any((np.abs(place - other) < room).all() for other in taken):
                label.set_visible(False)
            else:
                taken.append(place)
