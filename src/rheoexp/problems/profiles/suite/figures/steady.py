"""The tests in steady parallel flow: seeds, wind and unseen."""

import numpy as np
from matplotlib.figure import Figure

from rheoexp.figures import style
from rheoexp.figures.floes import draw_floes
from rheoexp.learning.method import LEARNED
from rheoexp.problems.profiles.suite.figures.scoring import (
    LINES,
    add_key,
    draw_band,
    draw_case,
    letter,
)
from rheoexp.problems.profiles.suite.outcomes import LABELS, Outcome
from rheoexp.problems.profiles.suite.references import noise_floor
from rheoexp.validation.verdicts import percent


def seeds_figure(outcome: Outcome) -> Figure:
    """Two runs' floes at the start and the end, all runs' profiles, and their scatter."""
    figure, axes = style.new_figure(2, 3, (3.8, 3.6))
    reference = outcome.reference
    pictures = axes[:, :2].ravel()
    for index, (ax, field) in enumerate(zip(pictures, reference.floe_fields, strict=True)):
        draw_floes(ax, field, merged=True)
        ax.set_title(f"run {index // 2 + 1} at the {('start', 'end')[index % 2]}")
    upper, lower = axes[:, 2]
    y, mean = reference.dataset.y.values / 1e3, reference.velocity.mean(axis=0)
    for run, u in enumerate(reference.velocity):
        look = {"color": style.COLOURS[run], "marker": style.MARKERS[run], "mfc": "none", "ms": 5}
        upper.plot(y, u, ls="", label=f"run {run + 1}", **look)
        lower.plot(y, 100 * (u - mean), linewidth=0.6, **look)
    if LEARNED in outcome.predictions:
        flow = outcome.predictions[LEARNED].flows[0]
        upper.plot(flow.y / 1e3, flow.u, label=LABELS[LEARNED], **LINES[LEARNED])
        lower.plot(y, 100 * (outcome.predictions[LEARNED].velocity[0] - mean), **LINES[LEARNED])
    draw_band(upper, outcome, 0)
    upper.set(title="steady profiles", xlabel="y (km)", ylabel="u (m/s)")
    lower.set(xlabel="y (km)", ylabel="u minus the runs' mean (cm/s)")
    lower.set_title(f"scatter: {percent(noise_floor(reference))} of the current's peak")
    letter([*pictures, upper, lower])
    add_key(figure, upper)
    return figure


def wind_figure(outcome: Outcome) -> Figure:
    """The wind, and the ice's velocity at each concentration."""
    profiles = outcome.reference.profiles
    figure, (axes,) = style.new_figure(1, 1 + len(profiles), (2.6, 3.2))
    axes[0].plot(profiles[0].forcing_y / 1e3, profiles[0].wind_u, color=style.GREY)
    axes[0].set(title="wind", xlabel="y (km)", ylabel="wind velocity (m/s)")
    for case, (ax, error) in enumerate(zip(axes[1:], outcome.errors(LEARNED), strict=True)):
        draw_case(ax, outcome, case)
        ax.set(title=f"A = {profiles[case].concentration:g}, error {percent(error)}")
        ax.set(xlabel="y (km)", ylabel="u (m/s)")
    letter(axes)
    add_key(figure, axes[1])
    return figure


def unseen_figure(outcome: Outcome) -> Figure:
    """A row for each concentration and a column for each speed."""
    reference = outcome.reference
    rows = len(np.unique(reference.dataset.concentration))
    figure, axes = style.new_figure(rows, len(reference.profiles) // rows, (3.7, 2.5), sharex=True)
    for case, (ax, error) in enumerate(zip(axes.flat, outcome.errors(LEARNED), strict=True)):
        level, speed = reference.profiles[case].concentration, reference.speeds[case]
        draw_case(ax, outcome, case)
        ax.set(title=f"A = {level:g}, {speed:g} m/s, error {percent(error)}", ylabel="u (m/s)")
    for ax in axes[-1]:
        ax.set_xlabel("y (km)")
    letter(axes)
    add_key(figure, axes[0, 0])
    return figure
