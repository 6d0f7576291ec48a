"""A user's profiles or tracks, as they were read."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rheoexp.data.contents import Data, TrackSample
from rheoexp.data.profiles import Profile
from rheoexp.figures.style import BLUE, GREY, STRESS_LABEL, colours_for, literal, new_figure

MOST_NAMED = 10
ARROWS = 600


def profiles_data_figure(data: Data) -> Figure:
    panels = {
        "wind": any(p.wind_u.any() for p in data.profiles),
        "stress": any(np.isfinite(p.stress).any() for p in data.profiles),
    }
    count = 1 + (data.tracks is not None) + sum(panels.values())
    figure, grid = new_figure(1, count, (5.0, 4.0))
    axes = list(grid[0])
    if data.tracks is not None:
        _tracks(axes.pop(0), data.tracks)
    _profiles(axes, data.profiles, panels)
    if not data.profiles:
        axes[0].set_title("Too few floes for a profile")
    return figure


def _tracks(ax: Axes, tracks: TrackSample) -> None:
    x, y, u, v = (values[:ARROWS] for values in tracks[:4])
    ax.plot(tracks.x / 1e3, tracks.y / 1e3, ".", color=GREY, markersize=1, zorder=0)
    if speed := float(np.hypot(u, v).mean()):
        arrows = ax.quiver(x / 1e3, y / 1e3, u, v, color=BLUE, scale=50 * speed, width=0.003)
        key = float(f"{2 * speed:.1g}")
        ax.quiverkey(arrows, 0.9, 0.04, key, f"{key:g} m/s", labelpos="N")
    ax.set(xlabel="x (km)", ylabel="y (km)")
    ax.set_title(f"Sample of floes; flow at {tracks.direction:.0f}°")
    ax.set_aspect("equal", adjustable="datalim")


def _profiles(axes: list[Axes], profiles: Sequence[Profile], panels: dict[str, bool]) -> None:
    named = dict(zip(["u", *(name for name in panels if panels[name])], axes, strict=True))
    currents = any(p.ocean_u.any() for p in profiles)
    few = len(profiles) <= MOST_NAMED
    labelled = [literal(p.name) if few else f"A = {p.concentration:.2f}" for p in profiles]
    colours = colours_for(list(dict.fromkeys(labelled)))
    unlisted = set(colours)
    for p, label in zip(profiles, labelled, strict=True):
        colour = colours[label]
        y = np.union1d(p.forcing_y, [p.origin, p.origin + p.length])
        ocean, wind = p.forcing_at(y)
        look = {"color": colour, "marker": "o", "markersize": 3}
        named["u"].errorbar(p.y / 1e3, p.u, p.u_error, label=label * (label in unlisted), **look)
        unlisted.discard(label)
        if currents:
            named["u"].plot(y / 1e3, ocean, ":", color=colour, linewidth=1)
        if "wind" in named:
            named["wind"].plot(y / 1e3, wind, color=colour)
        if "stress" in named:
            named["stress"].plot(p.y / 1e3, p.stress, **look)
    labels = {"u": "velocity along the flow (m/s)", "wind": "wind (m/s)", "stress": STRESS_LABEL}
    for name, ax in named.items():
        ax.set(xlabel="position across the flow (km)", ylabel=labels[name])
    drawn = ["ice (points)"] * any(len(p.u) for p in profiles) + ["current (dotted)"] * currents
    named["u"].set_title(" and ".join(drawn).capitalize())
    if 1 < len(colours) <= MOST_NAMED:
        named["u"].figure.legend(loc="outside right upper", fontsize="small", frameon=False)
