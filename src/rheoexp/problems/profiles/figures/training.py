"""What a training did: the law, its velocity profiles, and its misfits on the way."""

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from rheoexp.data.profiles import Profile, by_concentration
from rheoexp.errors import SolveError
from rheoexp.figures import style
from rheoexp.figures.style import BLACK, BLUE, GREY, VERMILION, colours_for, literal, new_figure
from rheoexp.problems.profiles.bands import velocity_bands
from rheoexp.problems.profiles.misfits import stress_points
from rheoexp.problems.profiles.problem import Problem, Trained
from rheoexp.problems.profiles.scales import rate_range

MOST_ROWS, MOST_COLUMNS = 6, 7
PAGE_WIDTH = 11.5  # inches, which a report shows at about their true size
LETTERS_AN_INCH = 9  # of a panel, that its title may have
SHADE: dict[str, Any] = {"alpha": 0.2, "linewidth": 0}
STEP_LINES = {"stress": ":", "velocity": "--"}


def spread(items: Sequence[Any], most: int) -> list[Any]:
    """At most so many items, evenly from the first to the last."""
    return [items[k] for k in np.unique(np.linspace(0, len(items) - 1, most).round().astype(int))]


def _groups(problem: Problem) -> dict[float, list[Profile]]:
    return dict(spread(list(by_concentration(problem.profiles).items()), MOST_ROWS))


def _key(figure: Figure, handles: list[Any], columns: int) -> None:
    figure.legend(handles=handles, loc="outside upper center", ncols=columns, frameon=False)


def _step_label(trained: Trained, step: str) -> str:
    measured = any(np.isfinite(iterate.stress_misfit) for iterate in trained.history)
    return f"{step} step" if measured or step != "stress" else "first guess"


def _band_key(trained: Trained) -> list[Any]:
    return [Patch(color=BLACK, label="90% band", **SHADE)] if trained.law.posterior else []


def rheology_figure(trained: Trained, problem: Problem) -> Figure:
    """Stress and viscosity against rate, over the rates seen at each concentration."""
    figure, ((left, right),) = new_figure(1, 2, (5.2, 4.4))
    groups = _groups(problem)
    handles = []
    for (level, colour), marker in zip(
        colours_for(list(groups)).items(), style.MARKERS, strict=False
    ):
        rate = np.geomspace(*rate_range(groups[level], problem.material), 100)
        laws = [(trained.steps[s][level], STEP_LINES[s]) for s in trained.steps if trained.steps[s]]
        for law, line in [*laws, (trained.law, "-")]:
            viscosity = np.exp(law.evaluate(rate, level)[0])
            left.loglog(rate, 2 * viscosity * rate, line, color=colour, linewidth=1.4)
            right.loglog(rate, viscosity, line, color=colour, linewidth=1.4)
        if trained.law.posterior is not None:
            low, high = trained.law.viscosity_band(rate, level)
            left.fill_between(rate, 2 * rate * low, 2 * rate * high, color=colour, **SHADE)
            right.fill_between(rate, low, high, color=colour, **SHADE)
        seen, _, stress = stress_points(groups[level])
        left.loglog(seen, stress, marker, color=colour, markersize=3, alpha=0.5)
        handles.append(Line2D([], [], color=colour, marker=marker, label=f"A = {level:g}"))
    for step in trained.steps:
        handles.append(
            Line2D([], [], color=BLACK, ls=STEP_LINES[step], label=_step_label(trained, step))
        )
    handles.append(Line2D([], [], color=BLACK, label="saved law"))
    handles += _band_key(trained)
    left.set(xlabel=style.RATE_LABEL, ylabel=style.STRESS_LABEL)
    right.set(xlabel=style.RATE_LABEL, ylabel=style.VISCOSITY_LABEL)
    _key(figure, handles, 8)
    return figure


def velocity_figure(trained: Trained, problem: Problem) -> Figure:
    """Data and model, with a row for each concentration and a panel for each case."""
    groups = {a: spread(cases, MOST_COLUMNS) for a, cases in _groups(problem).items()}
    columns = max(map(len, groups.values()))
    panel = (
        min(PAGE_WIDTH / columns, 3.3) if columns > 1 else 6.5,
        1.7 if len(groups) > 1 else 3.0,
    )
    figure, axes = new_figure(len(groups), columns, panel)
    material, solver = problem.material, problem.solver
    for row, (level, cases) in zip(axes, groups.items(), strict=True):
        for ax, case, flow in zip(
            row, cases, solver.steady(trained.law, cases, material), strict=False
        ):
            ax.plot(flow.y / 1e3, flow.u, color=BLACK, linewidth=1.2)
            ax.plot(case.y / 1e3, case.u, "o", color=BLUE, markersize=3.5)
            if level in trained.steps.get("stress", {}):
                with contextlib.suppress(SolveError):
                    (first,) = solver.steady(trained.steps["stress"][level], [case], material)
                    ax.plot(first.y / 1e3, first.u, ":", color=VERMILION)
            ax.set_title(literal(case.name, int(LETTERS_AN_INCH * panel[0])), fontsize="medium")
            ax.locator_params(nbins=3)
        if trained.law.posterior is not None:
            bands = velocity_bands(trained.law, cases, material, solver)
            for ax, band in zip(row, bands, strict=False):
                ax.fill_between(band.y / 1e3, band.low, band.high, color=BLACK, **SHADE)
        row[0].set_ylabel(f"A = {level:g}\nu (m/s)")
        for ax in row[len(cases) :]:
            ax.set_axis_off()
    figure.supxlabel("y (km)", fontsize="medium")
    handles = [
        Line2D([], [], color=BLUE, marker="o", ls="", label="data"),
        Line2D([], [], color=BLACK, label="saved law"),
    ]
    if "stress" in trained.steps:
        handles.append(
            Line2D([], [], color=VERMILION, ls=":", label=_step_label(trained, "stress"))
        )
    _key(figure, handles + _band_key(trained), 4)
    return figure


def optimisation_figure(trained: Trained) -> Figure:
    """Both misfits at each iteration, with a column for each concentration."""
    levels = spread(sorted({iterate.concentration for iterate in trained.history}), MOST_ROWS)
    labels = {"stress_misfit": "stress misfit Js", "velocity_misfit": "velocity misfit Jv (m²/s²)"}
    if not any(np.isfinite(iterate.stress_misfit) for iterate in trained.history):
        del labels["stress_misfit"]
    panel = (max(3.0, 5 / len(levels)), 2.8)
    figure, axes = new_figure(len(labels), len(levels), panel, sharex=True)
    for column, level in zip(axes.T, levels, strict=True):
        history = [iterate for iterate in trained.history if iterate.concentration == level]
        switch = max((it.iteration for it in history if it.step == "stress"), default=None)
        for ax, name in zip(column, labels, strict=True):
            values = np.array([getattr(iterate, name) for iterate in history])
            ax.plot([iterate.iteration for iterate in history], values, ".-", color=BLUE)
            ax.set_yscale("log" if (values > 0).any() else "linear")
            if switch is not None:
                ax.axvline(switch, color=GREY, ls="--", linewidth=1)
        column[0].set_title(f"A = {level:g}")
        column[-1].set_xlabel("iteration")
    for ax, label in zip(axes[:, 0], labels.values(), strict=True):
        ax.set_ylabel(label)
    if "stress" in trained.steps:
        _key(figure, [Line2D([], [], color=GREY, ls="--", label="the velocity step begins")], 1)
    return figure


def trained_figure(trained: Trained) -> Figure:
    if trained.problem is None:
        return trained.law.draw()
    return velocity_figure(trained, trained.problem)
