"""Maps and a movie of a flow in the plane."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from rheoexp.continuum.compressible.plane import BasinFlow
from rheoexp.figures import style
from rheoexp.figures.movie import filming

ARROWS = 16  # along a side
LAND = "#c9b896"


def _maps(flow: BasinFlow, axes: np.ndarray, first: int) -> list:
    """Speed, concentration and strain rate at one record. Returns the meshes, then the arrows."""
    x, y, fields = flow.basin.x / 1e3, flow.basin.y / 1e3, _fields(flow)
    top = np.nanmax(fields[2])
    looks = (
        ("speed (m/s)", "YlOrRd", 0, max(np.nanmax(fields[0]), 1e-6)),
        ("concentration", "Blues_r", min(np.nanmin(fields[1]), 0.99), 1),
        ("log₁₀ strain rate (1/s)", "magma", top - 2.5, top),
    )
    drawn = []
    for ax, values, (label, colours, low, high) in zip(axes, fields, looks, strict=True):
        look = {"cmap": colours, "vmin": low, "vmax": high, "rasterized": True}
        drawn.append(ax.pcolormesh(x, y, values[first], **look))
        ax.figure.colorbar(drawn[-1], ax=ax, label=label, shrink=0.85)
        ax.set(xlabel="x (km)", aspect="equal", facecolor=LAND)
    axes[0].set_ylabel("y (km)")
    rows, columns = _thinned(flow)
    u, v = (flow[name][first, rows, columns] for name in "uv")
    scale = ARROWS * looks[0][3]
    return [*drawn, axes[0].quiver(x[columns], y[rows], u, v, scale=scale, pivot="middle")]


def _fields(flow: BasinFlow) -> list[np.ndarray]:
    rate = np.log10(flow["strain_rate"] + 1e-12)
    return [np.hypot(flow["u"], flow["v"]), flow["concentration"], rate]


def _thinned(flow: BasinFlow) -> tuple[slice, slice]:
    every = -(-max(flow.basin.shape) // ARROWS)
    return (slice(min(every, *flow.basin.shape) // 2, None, every),) * 2


def basin_figure(flow: BasinFlow) -> Figure:
    """Half way, and at the end."""
    records = sorted({len(flow.fields) // 2, len(flow.fields) - 1})
    figure, grid = style.new_figure(len(records), 3, (4.2, 3.5))
    for axes, record in zip(grid, records, strict=True):
        _maps(flow, axes, record)
        axes[0].set_title(f"After {flow.basin.time[record] / 3600:.3g} h", loc="left")
    return figure


def basin_movie(flow: BasinFlow, path: Path) -> None:
    figure, (axes,) = style.new_figure(1, 3, (4.0, 3.5))
    figure.set_dpi(128)  # which gives multiples of the encoder's 16-pixel blocks
    (*meshes, arrows), fields = _maps(flow, axes, 0), _fields(flow)
    with filming(figure, path) as shoot:
        for record, time in enumerate(flow.basin.time):
            for mesh, values in zip(meshes, fields, strict=True):
                mesh.set_array(values[record])
            arrows.set_UVC(*(flow[name][record][_thinned(flow)] for name in "uv"))
            axes[0].set_title(f"{time / 3600:.1f} h", loc="left")
            shoot()
            figure.set_layout_engine("none")  # the first frame's layout stays
