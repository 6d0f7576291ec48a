"""How much of the thickening is left, when floes are compared at equal travel and not equal time?

Runs the hat current under both contact rules, and writes the tables and the figure beside this
file. No network is trained: each case gives one viscosity at each moment.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from rheoexp.data.history_store import to_histories
from rheoexp.figures import style
from rheoexp.files import atomic, write_text
from rheoexp.floes.campaign import Planned, long_hat_cases
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.history_runs import run_histories

RULES = {"subzero": "Subzero's contacts", "rigid": "rigid-body contacts"}
CONCENTRATIONS = (0.8, 0.85, 0.9, 0.95)
SPEEDS = (0.1, 0.25, 1.0)
TRAVEL, TIME = 1e5, 2e5  # m and s; the second is the paper's
# Where the slope at equal travel is near zero, a second floe field is run.
SECOND_FIELD = {"subzero": (0.9, 0.95), "rigid": (0.9,)}


def plan(floes):
    planned = []
    for rules in RULES:
        for seed, levels in enumerate((CONCENTRATIONS, SECOND_FIELD[rules])):
            base = Case(FloeSettings(floes, contact_rules=rules, ballast=0.02), seed=seed)
            cases = long_hat_cases(base, levels, SPEEDS, TRAVEL)
            planned += [Planned(f"{case.name} {rules} {seed}", "study", case) for case in cases]
    return planned


def measure(run, end):
    """The last quarter of the time to `end`: the ice's share of the current's shear, its RMS
    rate, and ψ by least squares on τ = 2 ψ rate."""
    u, _, ice, _, stress, _ = run.measured[
        (run.time > 0.749 * end) & (run.time < 1.001 * end)
    ].mean(0)
    rate = (np.roll(u, -1) - np.roll(u, 1)) / (4 * run.width)
    current = run.forcing[0, 0] @ run.interpolation(run.forcing_y, run.y)
    return {
        "share": np.cov(u, current)[0, 1] / np.var(current, ddof=1),
        "rate": np.sqrt(np.mean(rate**2)),
        "viscosity": np.mean(stress / ice * rate) / (2 * np.mean(rate**2)),
    }


def figure(runs):
    picture, grid = style.new_figure(2, 4, (3.0, 2.7), sharex=True, sharey=True)
    for (rules, level, speed, field), run in runs.items():
        ax = grid[list(RULES).index(rules), CONCENTRATIONS.index(level)]
        ends = run.time[4:]
        look = {"color": style.COLOURS[SPEEDS.index(speed)], "linewidth": 0.7 if field else 1.5}
        label = f"{speed:g} m/s" if ax is grid[0, 0] else None
        ax.semilogx(
            speed * ends / 1e3, [measure(run, t)["share"] for t in ends], label=label, **look
        )
        ax.plot(
            speed * TIME / 1e3, measure(run, TIME)["share"], "o", markersize=6 - 3 * field, **look
        )
        ax.set_title(f"A = {level:g}, {RULES[rules]}", fontsize="medium")
    for ax in grid[1]:
        ax.set_xticks(ticks := [5, 10, 20, 50, 100, 200], map(str, ticks))
        ax.set_xlabel("travel of the current's peak (km)")
    for ax in grid[:, 0]:
        ax.set_ylabel("ice's shear / current's")
    grid[0, 0].plot([], "ko", label="where 2e5 s ends")
    grid[0, 0].plot([], "k", linewidth=0.7, label="a second floe field")
    picture.legend(loc="outside upper center", ncols=5, frameon=False)
    return picture


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floes", type=int, default=2000)
    parser.add_argument("--workers", type=int, help="simulations at a time; default: all cores")
    parser.add_argument("--cache", type=Path, default=Path("outputs/cache"))
    parser.add_argument("--output", type=Path, default=Path(__file__).parent)
    options = parser.parse_args()
    planned, runs, rows = plan(options.floes), {}, []
    histories = to_histories(run_histories(planned, options.cache, options.workers))
    for (name, _, case, _), run in zip(planned, histories, strict=True):
        speed = case.forcing.ocean_speed
        key = (case.dem.contact_rules, case.dem.concentration, speed, int(name[-1]))
        runs[key] = run
        for equal, end in (("time", TIME), ("travel", TRAVEL / speed)):
            labels = dict(zip(("rules", "concentration", "speed", "field"), key, strict=True))
            rows.append({**labels, "equal": equal, **measure(run, end)})
    table = pd.DataFrame(rows)
    slopes = table.groupby(["rules", "concentration", "field", "equal"]).apply(
        lambda cases: np.polyfit(np.log(cases.rate), np.log(cases.viscosity), 1)[0]
    )
    write_text(options.output / "cases.csv", table.to_csv(index=False, float_format="%.4g"))
    write_text(options.output / "slopes.csv", slopes.unstack().to_csv(float_format="%.2f"))
    with atomic(options.output / "travel.png") as scratch:
        figure(runs).savefig(scratch)
    print(slopes.unstack().round(2))


if __name__ == "__main__":
    main()
