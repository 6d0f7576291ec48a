"""Simulated profiles."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from rheoexp.data.contents import Simulated
from rheoexp.data.profiles import Profile, by_concentration
from rheoexp.data.store import to_profiles
from rheoexp.figures.style import STRESS_LABEL, colours_for, literal, new_figure


def profiles_figure(profiles: Sequence[Profile]) -> Figure:
    """Velocity and stress across the flow, with a column for each concentration."""
    groups = by_concentration(profiles)
    figure, axes = new_figure(2, len(groups), (4.4, 3.0), sharex=True)
    for (upper, lower), (level, cases) in zip(axes.T, groups.items(), strict=True):
        for case, colour in colours_for(cases).items():
            look = {"color": colour, "marker": "o", "markersize": 3}
            upper.errorbar(case.y / 1e3, case.u, case.u_error, label=literal(case.name), **look)
            upper.plot(case.forcing_y / 1e3, case.ocean_u, ":", color=colour, linewidth=1)
            lower.plot(case.y / 1e3, case.stress, **look)
        upper.set(title=f"A = {level:g} (dotted: current)", ylabel="ice velocity u (m/s)")
        lower.set(xlabel="y (km)", ylabel=STRESS_LABEL)
        upper.legend(fontsize="x-small", frameon=False, loc="upper right")
    return figure


def simulated_figure(simulated: Simulated) -> Figure:
    return profiles_figure(to_profiles(simulated.dataset))
