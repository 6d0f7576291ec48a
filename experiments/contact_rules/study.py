"""Does the change from thickening to thinning survive rigid-body contacts?

Runs the hat current under both contact rules, on the same floe fields, and writes the tables and
the figure beside this file. No network is trained: each case gives one viscosity.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import linregress

from rheoexp.data.store import SHIPPED_DATASET, read_dataset, to_profiles
from rheoexp.figures import style
from rheoexp.files import atomic, write_text
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.cases import hat_cases, run_cases
from rheoexp.floes.summary import warn_of_doubts

RULES = {"subzero": "Subzero's contacts", "rigid": "rigid-body contacts"}
CONCENTRATIONS = (0.8, 0.85, 0.9, 0.95)
SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0)
RANGES = {"all": (0.1, 2.0), "slow": (0.1, 0.5), "fast": (0.5, 2.0)}


def measure(dataset):
    """Each case's RMS rate, and ψ by least squares on τ = 2 ψ rate over its strips.

    τ is the flux of x momentum across y, which is what balances the drag. The symmetric stress
    differs from it where the spin clamp holds a floe back, so its ψ is given too.
    """
    rate = np.array([profile.strain_rate() for profile in to_profiles(dataset)])
    square = (rate**2).mean(axis=1)
    return pd.DataFrame(
        {
            "concentration": dataset.concentration.values,
            "ocean_speed": dataset.ocean_u.values.max(axis=1),
            "rate": np.sqrt(square),
            "viscosity": (dataset.stress_xy.values * rate).mean(axis=1) / (2 * square),
            "symmetric_viscosity": (dataset.stress.values * rate).mean(axis=1) / (2 * square),
            "unsteadiness": dataset.unsteadiness.values,
        }
    )


def slopes(table):
    """∂ln ψ/∂ln rate over each range of currents, for each set of floe fields."""
    rows = []
    for (rules, level, seed), cases in table.groupby(["rules", "concentration", "seed"]):
        row = {"rules": rules, "concentration": level, "seed": seed}
        for name, (low, high) in RANGES.items():
            part = cases[cases.ocean_speed.between(low, high)]
            row[name] = linregress(np.log(part.rate), np.log(part.viscosity)).slope
        fit = linregress(np.log(cases.rate), np.log(cases.symmetric_viscosity))
        rows.append({**row, "all_symmetric": fit.slope})
    return pd.DataFrame(rows)


def figure(table):
    picture, (axes,) = style.new_figure(1, 2, (4.6, 4.0), sharex=True, sharey=True)
    for ax, (rules, title) in zip(axes, RULES.items(), strict=True):
        for (level, seed), cases in table[table.rules == rules].groupby(["concentration", "seed"]):
            index = CONCENTRATIONS.index(level)
            look = {"color": style.COLOURS[index], "marker": style.MARKERS[index], "ms": 4}
            label = f"A = {level:g}" if seed == 0 and ax is axes[0] else None
            ax.loglog(cases.rate, cases.viscosity, label=label, linewidth=1, **look)
        ax.set(title=title, xlabel=f"RMS {style.RATE_LABEL}")
    axes[0].set_ylabel(style.VISCOSITY_LABEL)
    picture.legend(loc="outside upper center", ncols=4, frameon=False)
    return picture


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floes", type=int, default=2000)
    parser.add_argument("--fields", type=int, default=1, help="floe fields for each case")
    parser.add_argument("--workers", type=int, help="simulations at a time; default: all cores")
    parser.add_argument("--cache", type=Path, default=Path("outputs/cache"))
    parser.add_argument("--output", type=Path, default=Path(__file__).parent)
    options = parser.parse_args()
    parts = []
    for seed in range(options.fields):
        for rules in RULES:
            base = Case(FloeSettings(options.floes, contact_rules=rules), seed=seed)
            cases = hat_cases(base, CONCENTRATIONS, SPEEDS)
            dataset = run_cases(cases, options.cache, options.workers)
            warn_of_doubts(dataset)
            parts.append(measure(dataset).assign(rules=rules, seed=seed))
    table = pd.concat(parts)
    shipped = measure(read_dataset(SHIPPED_DATASET)).assign(rules="subzero, shipped", seed=0)
    fits = slopes(pd.concat([table, shipped[shipped.ocean_speed.isin(SPEEDS)]]))
    write_text(options.output / "cases.csv", table.to_csv(index=False, float_format="%.4g"))
    write_text(options.output / "slopes.csv", fits.to_csv(index=False, float_format="%.2f"))
    with atomic(options.output / "viscosity.png") as scratch:
        figure(table).savefig(scratch)
    print(fits.round(2).to_string(index=False))


if __name__ == "__main__":
    main()
