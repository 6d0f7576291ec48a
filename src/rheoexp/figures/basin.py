"""Maps and a movie of a flow in the plane."""

from pathlib import Path

import numpy as np
from matplotlib.collections import Collection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

from rheoexp.continuum.compressible.basin_flow import OPEN_WATER, BasinFlow
from rheoexp.figures import style
from rheoexp.figures.movie import filming
from rheoexp.figures.style import LAND

ARROWS = 16  # along a side
WATER = "#d5dde3"
LEAST_RATE = 1e-12  # 1/s, which keeps the logarithm of ice at rest finite


def _maps(flow: BasinFlow, axes: np.ndarray, first: int) -> list[Collection]:
    """Speed, concentration and strain rate at one record. Returns the meshes, then the arrows."""
    x, y, frame, ranges = flow.basin.x / 1e3, flow.basin.y / 1e3, flow.frame(first), flow.ranges
    top = np.log10(ranges["strain_rate"][1] + LEAST_RATE)
    looks = (
        ("speed (m/s)", "YlOrRd", 0, max(ranges["speed"][1], 1e-6)),
        ("concentration", "Blues_r", min(ranges["concentration"][0], 0.99), 1),
        ("log₁₀ strain rate (1/s)", "magma", top - 2.5, top),
    )
    drawn: list[Collection] = []
    land = np.where(flow.basin.sea, np.nan, 1.0)
    for ax, values, (label, colours, low, high) in zip(axes, _fields(frame), looks, strict=True):
        look = {"cmap": colours, "vmin": low, "vmax": high, "rasterized": True}
        drawn.append(ax.pcolormesh(x, y, values, **look))
        ax.figure.colorbar(drawn[-1], ax=ax, label=label, shrink=0.85)
        ax.set(xlabel="x (km)", aspect="equal", facecolor=WATER)
        ax.pcolormesh(x, y, land, cmap=ListedColormap([LAND]), rasterized=True)
    axes[0].set_ylabel("y (km)")
    rows, columns = _thinned(flow)
    u, v = (frame[name][rows, columns] for name in "uv")
    scale = ARROWS * looks[0][3]
    return [*drawn, axes[0].quiver(x[columns], y[rows], u, v, scale=scale, pivot="middle")]


def _fields(frame: dict[str, np.ndarray]) -> list[np.ndarray]:
    rate = np.log10(frame["strain_rate"] + LEAST_RATE)
    return [np.hypot(frame["u"], frame["v"]), frame["concentration"], rate]


def _thinned(flow: BasinFlow) -> tuple[slice, slice]:
    every = -(-max(flow.basin.shape) // ARROWS)
    return (slice(min(every, *flow.basin.shape) // 2, None, every),) * 2


def basin_figure(flow: BasinFlow) -> Figure:
    """Half way, and at the end."""
    records = sorted({len(flow.fields) // 2, len(flow.fields) - 1})
    figure, grid = style.new_figure(len(records), 3, (4.2, 3.5))
    for axes, record in zip(grid, records, strict=True):
        _maps(flow, axes, record)
        if flow.buoys is not None:
            so_far = flow.buoys["time"] <= flow.basin.time[record]
            x, y = (flow.buoys[axis][so_far] / 1e3 for axis in "xy")
            axes[1].plot(x, y, ".", color=style.VERMILION, ms=1.5, scalex=False, scaley=False)
        axes[0].set_title(f"After {flow.basin.time[record] / 3600:.3g} h", loc="left")
    if flow.ranges["concentration"][0] < OPEN_WATER:
        grid[0, 2].set_title("Grey is open water", loc="right")
    return figure


def basin_movie(flow: BasinFlow, path: Path) -> None:
    figure, (axes,) = style.new_figure(1, 3, (4.0, 3.5))
    figure.set_dpi(128)  # which gives multiples of the encoder's 16-pixel blocks
    *meshes, arrows = _maps(flow, axes, 0)
    assert isinstance(arrows, Quiver)
    with filming(figure, path) as shoot:
        for frame, time in zip(flow.frames(), flow.basin.time, strict=True):
            for mesh, values in zip(meshes, _fields(frame), strict=True):
                mesh.set_array(values)
            arrows.set_UVC(*(frame[name][_thinned(flow)] for name in "uv"))
            axes[0].set_title(f"{time / 3600:.1f} h", loc="left")
            shoot()
            figure.set_layout_engine("none")  # the first frame's layout stays
