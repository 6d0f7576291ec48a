"""How many buoys, and how good a current, it takes to tell shipped:miz from Hibler's law.

    python experiments/buoys/planning.py FOLDER

The floes of floes.py are the truth. Both laws are run over their five days with a current that is
wrong by a smooth random field. Campaigns are then drawn from those runs, and judged as a hindcast
judges them.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from floes import RUNS
from study import TRUTH, read

import rheoexp
from rheoexp.data.fitted_forcing import FittedForcing, SteadyCurrent
from rheoexp.figures import style
from rheoexp.files import write_csv
from rheoexp.learning.method import LEARNED
from rheoexp.problems.drift.episodes import Episode, episodes_of
from rheoexp.problems.drift.hindcast import RIVALS
from rheoexp.problems.drift.scores import Scores

HERE = Path(__file__).parent
CURRENT_ERRORS = (0.0, 0.01, 0.03, 0.1)  # m/s, the RMS size
EDDY = 40e3  # m, over which that error is smooth
FIELDS = 4  # random currents for each day and size
BUOYS, DAYS, CAMPAIGNS = (1, 3, 10, 30, 100), (5, 30), 200


def squared_misses(day: Episode, laws: dict, size: float, random: np.random.Generator) -> dict:
    still = SteadyCurrent.still(day.basin, EDDY)
    weights = np.append([0, 0], random.normal(size=len(still.weights) - 2))
    speeds = np.hypot(*replace(still, weights=tuple(weights)).velocity(day.basin))
    wrong = replace(still, weights=tuple(weights * size / np.sqrt(np.mean(speeds**2))))
    forced = {name: FittedForcing(current=wrong).kept_in(law) for name, law in laws.items()}
    return {name: np.abs(day.misses(day.paths(law))) ** 2 for name, law in forced.items()}


def told_apart(runs: list[dict], buoys: int, days: int, random: np.random.Generator) -> bool:
    """Whether one campaign finds shipped:miz the better. Each day is drawn from the runs anew."""
    drawn = [runs[k] for k in random.integers(len(runs), size=days)]
    legs = [random.choice(len(run[LEARNED]), buoys, replace=False) for run in drawn]
    squares = {
        law: np.concatenate([run[law][own] for run, own in zip(drawn, legs, strict=True)])
        for law in runs[0]
    }
    return Scores(squares, np.arange(days).repeat(buoys)).excess("hibler").sign < 0


def main(folder: Path) -> None:
    laws = {LEARNED: rheoexp.load_rheology("shipped:miz"), "hibler": RIVALS["hibler"]}
    drifts, stepping = [read(folder, run).observations for run in RUNS], rheoexp.HindcastSettings()
    episodes = [day for drift in drifts for day in episodes_of(drift, TRUTH, stepping)]
    figure, (axes,) = style.new_figure(1, len(DAYS), sharey=True)
    random, rows = np.random.default_rng(0), []
    for size, colour, marker in zip(CURRENT_ERRORS, style.COLOURS, style.MARKERS, strict=False):
        runs = [
            squared_misses(day, laws, size, random) for day in episodes * (FIELDS if size else 1)
        ]
        errors = [round(100 * np.sqrt(np.mean([run[k].mean() for run in runs])), 2) for k in laws]
        for ax, days in zip(axes, DAYS, strict=True):
            shares = [
                np.mean([told_apart(runs, buoys, days, random) for _ in range(CAMPAIGNS)])
                for buoys in BUOYS
            ]
            rows += [(100 * size, *errors, days, *row) for row in zip(BUOYS, shares, strict=True)]
            ax.plot(
                BUOYS,
                100 * np.array(shares),
                color=colour,
                marker=marker,
                label=f"{100 * size:g} cm/s",
            )
            ax.set(xscale="log", xlabel="buoys", title=f"{days} stormy days", ylim=(0, 103))
            ax.set_xticks(BUOYS, map(str, BUOYS))
    axes[0].set_ylabel("campaigns that tell the laws apart (%)")
    figure.legend(
        *axes[0].get_legend_handles_labels(), title="current's error", loc="outside right"
    )
    figure.savefig(HERE / "planning.png")
    header = ["current_error_cm_s", "miz_cm_s", "hibler_cm_s", "days", "buoys", "told_apart"]
    write_csv(HERE / "planning.csv", header, rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
