"""The set-up, and the law with the data that it was learned from."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, by_concentration
from rheoexp.errors import SolveError
from rheoexp.figures import style
from rheoexp.figures.floes import draw_floes, draw_sizes
from rheoexp.learning.method import LEARNED
from rheoexp.physics.forcing import hat
from rheoexp.problems.profiles.misfits import stress_points
from rheoexp.problems.profiles.scales import rate_range
from rheoexp.problems.profiles.suite.figures.scoring import BAND, LINES, add_key, letter
from rheoexp.problems.profiles.suite.outcomes import BAND_LEVEL, LABELS, Validation

MOST_CONCENTRATIONS = 6


def setup_figure(validation: Validation) -> Figure:
    """A floe field with its sizes, stress and viscosity against rate, and two profiles."""
    figure, axes = style.new_figure(2, 3, (3.9, 3.6))
    (floes, stress, first), (sizes, viscosity, second) = axes
    field = validation.seeds.floe_fields[0]
    draw_floes(floes, field, merged=True)
    side, y = field.length / 1e3, np.linspace(0, 1, 3)
    edges = np.linspace(0, side, validation.seeds.dataset.sizes["y"] + 1)
    floes.hlines(edges, 0, side, color=style.BLACK, linewidth=0.7, linestyles="--")
    floes.plot(side * (0.1 + 0.5 * hat(y)), side * y, color=style.BLUE, linewidth=3)
    floes.set_title(f"floes at A = {field.concentration:.2f}, strips, hat current")
    draw_sizes(sizes, field)
    sizes.set_title(f"sizes of the {len(field):,} floes")
    _draw_law(stress, viscosity, validation)
    groups = _groups(validation.training)
    levels = list(groups)
    for ax, level in ((first, levels[min(1, len(levels) - 1)]), (second, levels[-1])):
        cases = groups[level]
        _draw_profile(ax, cases[len(cases) // 2], groups, validation)
    letter(axes.T)
    add_key(figure, stress)
    return figure


def law_figure(validation: Validation) -> Figure:
    """The law alone: the middle column of `setup_figure`."""
    figure, ((stress, viscosity),) = style.new_figure(1, 2, (4.6, 3.7))
    _draw_law(stress, viscosity, validation)
    add_key(figure, stress)
    return figure


def _groups(profiles: Sequence[Profile]) -> dict[float, list[Profile]]:
    groups = list(by_concentration(profiles).items())
    kept = np.linspace(0, len(groups) - 1, MOST_CONCENTRATIONS).round().astype(int)
    return dict(groups[index] for index in kept)


def _look(level: float, groups: dict[float, list[Profile]]) -> tuple[str, str]:
    index = list(groups).index(level)
    return style.COLOURS[index], style.MARKERS[index]


def _draw_law(stress: Axes, viscosity: Axes, validation: Validation) -> None:
    groups = _groups(validation.training)
    for level, profiles in groups.items():
        colour, marker = _look(level, groups)
        rate = np.geomspace(*rate_range(profiles, validation.material), 100)
        psi = np.exp(validation.law.evaluate(rate, level)[0])
        seen, _, tau = stress_points(profiles)
        stress.loglog(rate, 2 * psi * rate, color=colour)
        stress.loglog(seen, tau, marker, color=colour, ms=3, alpha=0.45, mew=0)
        stress.plot([], [], color=colour, marker=marker, ms=5, label=f"A = {level:g}")
        viscosity.loglog(rate, psi, color=colour)
        if validation.law.posterior is not None:
            low, high = validation.law.viscosity_band(rate, level, BAND_LEVEL)
            viscosity.fill_between(rate, low, high, color=colour, **BAND)
    stress.set(title="stress: law (lines), data (markers)", xlabel=style.RATE_LABEL)
    stress.set_ylabel(style.STRESS_LABEL)
    title = "viscosity" + f", with its {BAND['label']}" * (validation.law.posterior is not None)
    viscosity.set(title=title, xlabel=style.RATE_LABEL, ylabel=style.VISCOSITY_LABEL)


def _draw_profile(
    ax: Axes, case: Profile, groups: dict[float, list[Profile]], validation: Validation
) -> None:
    colour, marker = _look(case.concentration, groups)
    ax.plot(case.forcing_y / 1e3, case.ocean_u, ":", color=style.GREY, label="current")
    ax.plot(case.y / 1e3, case.u, marker, color=colour, ms=5, label="training data")
    try:
        (flow,) = Solver().steady(validation.law, [case], validation.material)
        ax.plot(flow.y / 1e3, flow.u, label=LABELS[LEARNED], **LINES[LEARNED])
    except SolveError:
        ax.plot([], [], " ", label="the law has no solution")
    ax.set(title=f"a profile at A = {case.concentration:g}", xlabel="y (km)", ylabel="u (m/s)")
    ax.legend(frameon=False, fontsize="small", loc="lower center")
