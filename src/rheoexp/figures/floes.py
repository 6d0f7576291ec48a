"""Pictures of floes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.path import Path

from rheoexp.figures.style import BLACK, BLUE
from rheoexp.floes.field import FloeField
from rheoexp.floes.packing import fit_size_exponent, fitted_range

WATER = "#23394d"


def periodic_outlines(field: FloeField) -> tuple[np.ndarray, np.ndarray]:
    """Outlines in km that fill the square, as (outlines, corners, 2), and the floe of each.

    A floe that crosses an edge appears on both sides. Short outlines repeat their last corner.
    """
    corner = np.minimum(np.arange(field.counts.max()), field.counts[:, None] - 1)
    outlines = field.vertices[field.starts[:, None] + corner]
    outlines -= outlines[:, :1] - outlines[:, :1] % field.length
    shifts = field.length * np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])[:, None]
    inside = (outlines.max(axis=1) + shifts > 0) & (outlines.min(axis=1) + shifts < field.length)
    shift, floe = np.nonzero(inside.all(axis=-1))
    return (outlines[floe] + shifts[shift]) / 1e3, floe


def draw_floes(ax: Axes, field: FloeField, merged: bool = False, **look: Any) -> PolyCollection:
    """Ice on dark water. It is an image even in a PDF, which thousands of outlines would swell.

    `merged` floes are quicker to draw, but cannot be coloured one by one.
    """
    look = {"facecolors": "#f2f5f7", "edgecolors": WATER, "linewidths": 0.15, **look}
    outlines: Any = periodic_outlines(field)[0]
    floes = PolyCollection([] if merged else outlines, rasterized=True, **look)
    if merged:
        groups = np.array_split(outlines, len(outlines) // 200 + 1)
        paths: list[Any] = [Path.make_compound_path_from_polys(group) for group in groups]
        floes.set_verts_and_codes([p.vertices for p in paths], [p.codes for p in paths])
    ax.add_collection(floes, autolim=False)
    side = (0, field.length / 1e3)
    ax.set(xlim=side, ylim=side, aspect=1, facecolor=WATER, xlabel="x (km)", ylabel="y (km)")
    return floes


def draw_sizes(ax: Axes, field: FloeField) -> None:
    """The density of floe areas, and the power law that is fitted to it."""
    areas, (low, high) = field.areas / 1e6, np.array(fitted_range(field)) / 1e6
    counts, edges = np.histogram(areas, np.geomspace(max(areas.min(), low / 10), areas.max(), 22))
    centres, density = np.sqrt(edges[:-1] * edges[1:]), counts / np.diff(edges)
    ax.loglog(centres[counts > 0], density[counts > 0], "o", color=BLUE, ms=4, label="floes")
    power, ends = 1 - fit_size_exponent(field), np.array([low, high])
    line = ((areas >= low) & (areas <= high)).sum() * power / np.diff(ends**power)
    label = f"power law of slope {power - 1:.2f}".replace("-", "−")
    ax.loglog(ends, line * ends ** (power - 1), color=BLACK, label=label)
    ax.set(xlabel="floe area (km²)", ylabel="floes per km² of floe area")
    ax.legend(frameon=False, fontsize="small", loc="lower left")
