"""The test under a random current and an oscillating wind."""

import numpy as np
from matplotlib.figure import Figure

from rheoexp.figures import style
from rheoexp.learning.method import LEARNED
from rheoexp.physics.durations import HOUR
from rheoexp.physics.forcing import RandomModes
from rheoexp.problems.profiles.suite.figures.scoring import LINES, add_key, draw_case, letter
from rheoexp.problems.profiles.suite.outcomes import LABELS, Outcome
from rheoexp.validation.verdicts import percent

# In periods of the wind: at its peak, as it turns, and while it grows the other way.
INSTANTS = np.array([1.25, 1.5, 1.625])


def unsteady_figure(outcome: Outcome, case: int) -> Figure:
    """The forcing, the error over time beside free drift's, and profiles at three instants."""
    reference = outcome.reference
    forcing, times = reference.forcings[case], reference.dataset.time.values
    assert isinstance(forcing, RandomModes)
    speed = reference.speeds[case]
    figure = Figure((11.5, 7.6), dpi=130, layout="constrained")
    axes = figure.subplot_mosaic("aaaf;bbbg;cdek", height_ratios=(1, 1.3, 1.6))
    for ax in axes.values():
        ax.spines[["top", "right"]].set_visible(False)

    axes["a"].plot(times / HOUR, forcing.wind_amplitude(times), color=style.GREY)
    axes["a"].set(title="wind amplitude", ylabel="share of its peak")
    means = []
    for name in (LEARNED, "free_drift"):
        axes["b"].plot(times / HOUR, 100 * outcome.history(name)[case] / speed, **LINES[name])
        means.append(f"{LABELS[name]} {percent(outcome.errors(name)[case])}")
    level = reference.profiles[case].concentration
    axes["b"].set(title=f"error at A = {level:g}; time averages: {', '.join(means)}", ylim=0)
    axes["b"].set_ylabel("RMS error (% of U*)")
    for key, instant in zip("cde", INSTANTS * forcing.period, strict=True):
        sample = int(np.abs(times - instant).argmin())
        draw_case(axes[key], outcome, case, sample, speed)
        axes[key].set(title=f"{times[sample] / HOUR:.1f} h", xlabel="y (km)", ylabel="u / U*")
        for ax in (axes["a"], axes["b"]):
            ax.axvline(times[sample] / HOUR, color=style.GREY, linewidth=0.6)
            ax.set(xlim=(0, times[-1] / HOUR), xlabel="time (h)")

    y = np.linspace(0, 1, 201)
    flow = forcing.across(y, forcing.period / 4)
    for key, name, u in (("f", "wind at its peak", flow.wind_u), ("g", "current", flow.ocean_u)):
        axes[key].plot(y * reference.length / 1e3, u, color=style.GREY)
        axes[key].set(title=name, xlabel="y (km)", ylabel="velocity (m/s)")
    note = f"U* = {speed:.3f} m/s is the speed of\nfree drift in the peak wind."
    axes["k"].set_axis_off()
    axes["k"].text(0, 0.5, note, va="center", fontsize="small", in_layout=False)
    letter([axes[key] for key in "abcdefg"])
    add_key(figure, axes["c"])
    return figure
