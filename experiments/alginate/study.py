"""Learn alginate's viscosity from its velocities in a microchannel, and score it on a rheometer.

    python experiments/alginate/study.py FOLDER

FOLDER holds velocities.csv and rheometer.csv. The second is opened only once all fits are done.
"""

import argparse
import time
from pathlib import Path

import numpy as np

import rheoexp
from rheoexp.figures.style import BLACK, new_figure
from rheoexp.files import write_csv
from rheoexp.problems.channel.figures import draw_errors, draw_law, draw_profiles
from rheoexp.problems.flow_curves.training import LABELS

DUCT = rheoexp.Duct(width=186e-6, height=186e-6, length=0.058)
SCORED = (1, 400)  # shear rates, in 1/s


def main(folder: Path, output: Path) -> None:
    data, train = rheoexp.read(folder / "velocities.csv", channel=DUCT), rheoexp.train
    started = time.process_time()
    trained = train(data)
    seconds = time.process_time() - started
    left_out = rheoexp.cross_validate(data).errors
    slit = rheoexp.Slit(width=DUCT.width, length=DUCT.length)
    as_slit = train(folder / "velocities.csv", channel=slit)

    rheometer = rheoexp.read(folder / "rheometer.csv").stress_table
    rate, viscosity = 2 * rheometer.rate, rheometer.viscosity
    scored = (rate >= SCORED[0]) & (rate <= SCORED[1])

    def miss(fitted) -> float:
        return 100 * np.abs(fitted.stress(rate) / (rate * viscosity) - 1)[scored].mean()

    rows = [
        (LABELS[name], miss(fitted), 100 * left_out[name].mean())
        for name, fitted in trained.fits.items()
    ]
    rows.append(("learned law, taking the duct for a slit", miss(as_slit.fits["learned"]), np.nan))
    header = ("law", "viscosity error (%)", "left-out velocity error (%)")
    write_csv(output / "results.csv", header, [(name, *np.round(x, 2)) for name, *x in rows])
    low, high = trained.law.viscosity_band(rate[scored] / 2)
    within = (low <= viscosity[scored]) & (viscosity[scored] <= high)
    print((output / "results.csv").read_text("utf-8"))
    print("Left out, by pressure (%):", np.round(100 * left_out["learned"], 2))
    print(f"The 90% band holds {within.sum()} of the rheometer's {scored.sum()} points.")
    print(f"Training took {seconds:.1f} s of CPU.")

    figure, ((left, middle, right),) = new_figure(1, 3, (4.4, 3.9))
    draw_profiles(left, trained.flows, trained.flow("learned", trained.flows.gradients))
    left.set_title("Cells (points) and learned law (lines)")
    middle.loglog(rate, viscosity, "o", color=BLACK, mfc="none", label="rheometer, not fitted")
    draw_law(middle, trained)
    middle.set_title("Viscosity from the velocities alone")
    draw_errors(right, left_out)
    right.set_title("On left-out pressures")
    figure.savefig(output / "alginate.png")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--output", type=Path, default=Path(__file__).parent)
    main(**vars(parser.parse_args()))
