"""Maps of drift, and the errors of hindcasts and fits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from rheoexp.figures import style
from rheoexp.figures.basin import ARROWS
from rheoexp.figures.forcing import draw_graticule
from rheoexp.figures.style import LAND
from rheoexp.learning.method import LEARNED
from rheoexp.physics.durations import DAY
from rheoexp.problems.drift.observations import Day, Drift
from rheoexp.problems.drift.scores import LEVEL, TITLES

if TYPE_CHECKING:
    from rheoexp.problems.drift.hindcast import Hindcast
    from rheoexp.problems.drift.training import FittedToDrift

COLOURS = {LEARNED: style.VERMILION, "free_drift": style.GREY, "hibler": style.BLUE}
ICE = LinearSegmentedColormap.from_list("ice", ["#7fb2d6", "#ffffff"])
MOST_DRAWN = 300  # legs of one day
CLOSE_UP = 12  # legs that the second map is drawn about
MARGIN = 0.1  # about those, as a share of their extent


def _map(ax: Axes, drift: Drift, day: Day) -> None:
    """Land, the lines of longitude and latitude, and the ice that was observed on one day."""
    basin, forcing = drift.basin, drift.forcing
    x, y = basin.x / 1e3, basin.y / 1e3
    ice = forcing.series.get("concentration")
    cover = basin.concentration * basin.sea if ice is None else ice.at(day.start)
    mesh = ax.pcolormesh(x, y, cover, cmap=ICE, vmin=0, vmax=1, rasterized=True)
    ax.figure.colorbar(mesh, ax=ax, label="concentration", shrink=0.7)
    land = np.where(basin.sea, np.nan, 1.0)
    ax.pcolormesh(x, y, land, cmap=ListedColormap([LAND]), rasterized=True)
    if forcing.domain.grid.on_earth:
        draw_graticule(ax, x, y, forcing.domain.degrees)
    ax.set(xlabel="x (km)", ylabel="y (km)", aspect="equal")


def _draw(ax: Axes, lines: Sequence[np.ndarray], colour: str, width: float, label: str) -> None:
    points = [np.column_stack([line.real, line.imag]) / 1e3 for line in lines]
    ax.add_collection(LineCollection(points, colors=colour, linewidths=width, label=label))


def _drawn_legs(day: Day) -> np.ndarray:
    return np.unique(np.linspace(0, day.count - 1, MOST_DRAWN).astype(int))


def _ways(day: Day) -> list[np.ndarray]:
    return [day.place[day.first[k] : day.last[k] + 1] for k in _drawn_legs(day)]


def _all_days(ax: Axes, drift: Drift) -> None:
    middle = drift.days[drift.count // 2]
    _map(ax, drift, middle)
    _draw(ax, [way for day in drift.days for way in _ways(day)], style.BLACK, 0.4, "observed")
    ax.set_title(f"All legs, on the ice of {drift.date(middle.start)}", loc="left", fontsize=10)


def drift_figure(drift: Drift) -> Figure:
    figure, axes = style.new_figure(1, 1, (6.5, 5.5))
    _all_days(axes[0, 0], drift)
    return figure


def tracks_figure(hindcast: Hindcast) -> Figure:
    """All days, and a close-up of the one on which the buoys together went furthest."""
    drift = hindcast.drift
    figure, ((left, right),) = style.new_figure(1, 2, (5.8, 5.0))
    _all_days(left, drift)
    number = int(np.argmax([np.abs(day.velocities).sum() for day in drift.days]))
    day, paths = drift.days[number], hindcast.paths[number]
    _map(right, drift, day)
    _draw(right, _ways(day), style.BLACK, 0.9, "observed")
    _draw(right, list(paths.T[_drawn_legs(day)]), COLOURS[LEARNED], 0.9, TITLES[LEARNED])
    starts = day.place[day.first[_drawn_legs(day)]] / 1e3
    right.plot(starts.real, starts.imag, ".", color=style.BLACK, ms=3, label="start")
    furthest = paths[0, np.abs(day.velocities).argmax()]
    near = np.argsort(np.abs(paths[0] - furthest))[:CLOSE_UP]
    places = np.append(day.place[np.isin(day.leg, near)], paths[:, near]) / 1e3
    low, high = (np.array([end(places.real), end(places.imag)]) for end in (np.min, np.max))
    half = (0.5 + MARGIN) * max(*(high - low), min(drift.basin.spacing) / 1e3)
    x, y = (low + high) / 2
    right.set(xlim=(x - half, x + half), ylim=(y - half, y + half))
    right.set_title(f"Close-up of the day from {drift.date(day.start)}", loc="left", fontsize=10)
    figure.legend(*right.get_legend_handles_labels(), loc="outside lower right", ncols=3)
    return figure


def errors_figure(hindcast: Hindcast) -> Figure:
    drift, scores = hindcast.drift, hindcast.scores
    figure, ((left, right),) = style.new_figure(1, 2, (5.2, 3.2), width_ratios=(2, 1))
    days = 1 + np.array([day.start - drift.days[0].start for day in drift.days]) / DAY
    day_of = np.arange(drift.count).repeat(drift.legs)
    for (law, squares), marker in zip(scores.squares.items(), style.MARKERS, strict=False):
        errors = 100 * np.sqrt(np.bincount(day_of, squares) / drift.legs)
        left.plot(days, errors, marker=marker, ms=3, lw=1, color=COLOURS[law], label=TITLES[law])
    left.set(xlabel=f"day, from {drift.date(drift.days[0].start)}", ylabel="RMS error (cm/s)")
    left.set_ylim(bottom=0)
    left.xaxis.set_major_locator(MaxNLocator(integer=True))
    left.legend(frameon=False)
    rivals = [law for law in scores.squares if law != LEARNED]
    for place, rival in enumerate(rivals):
        value, _, high = 100 * np.array(scores.excess(rival))
        right.errorbar(place, value, np.nan_to_num(high - value), fmt="o", color=COLOURS[rival])
    right.axhline(0, color=style.BLACK, lw=0.8)
    right.set_xticks(range(len(rivals)), [TITLES[rival] for rival in rivals])
    right.set(xlim=(-0.6, len(rivals) - 0.4), ylabel="this law's error less the rival's (cm/s)")
    right.set_title(f"Below 0 is better. Bars are {LEVEL:.0%}", loc="left", fontsize=10)
    return figure


def fit_figure(fit: FittedToDrift) -> Figure:
    """The misfit after each pass, and the fitted current with its error."""
    figure, (axes,) = style.new_figure(1, 1 if fit.current is None else 3, (4.4, 3.6))
    axes[0].plot(np.arange(len(fit.errors)), 100 * np.array(fit.errors), "o-", color=style.BLUE)
    axes[0].set(xlabel="pass through the days", ylabel="RMS misfit along the tracks (cm/s)")
    axes[0].xaxis.set_major_locator(MaxNLocator(integer=True))
    if fit.current is None:
        return figure
    (current, error), basin = fit.current, fit.drift.basin
    basin = basin.refined(len(current) // len(basin.y))
    x, y = basin.x / 1e3, basin.y / 1e3
    labels = ("fitted current (cm/s)", "its RMS error (cm/s)")
    for ax, values, label in zip(axes[1:], (np.abs(current), error), labels, strict=True):
        mesh = ax.pcolormesh(x, y, np.where(basin.sea, 100 * values, np.nan), cmap="YlOrRd", vmin=0)
        figure.colorbar(mesh, ax=ax, label=label, shrink=0.8)
        ax.set(xlabel="x (km)", ylabel="y (km)", aspect="equal", facecolor=LAND)
    some = slice(None, None, -(-max(basin.shape) // ARROWS))
    shown = np.where(basin.sea, current, np.nan)[some, some]
    axes[1].quiver(x[some], y[some], shown.real, shown.imag, pivot="middle")
    return figure
