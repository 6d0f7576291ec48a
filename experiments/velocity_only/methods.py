"""Each training method on the shipped dataset, over ten seeds, scored on the held-out 1D tests.

Writes methods.md and methods.png beside this file. Times are those of one core.
"""

import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from rheoexp.data.profiles import Profile
from rheoexp.figures import style
from rheoexp.files import write_text
from rheoexp.learning.evidence import Fit
from rheoexp.learning.optimisers import LBFGS, LevenbergMarquardt
from rheoexp.learning.uncertainty import Ensemble, Laplace
from rheoexp.problems.profiles.bands import coverage, velocity_bands
from rheoexp.problems.profiles.closed_form import fit_formula
from rheoexp.problems.profiles.joint import JointTraining, VelocityOnlyTraining
from rheoexp.problems.profiles.paper import PaperTraining
from rheoexp.problems.profiles.problem import Problem, Trained
from rheoexp.problems.profiles.scores import shape_scores, velocity_errors
from rheoexp.problems.profiles.suite.references import load_reference
from rheoexp.problems.profiles.training import Training
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork

HERE = Path(__file__).parent
SEEDS = range(10)
PAPER = Problem(DataSettings().load().profiles)
BLIND = replace(PAPER, profiles=[replace(p, stress=p.stress * np.nan) for p in PAPER.profiles])
JOINT = replace(PAPER, form=MonotoneNetwork(), optimiser=LevenbergMarquardt())
HELD_OUT = [*load_reference("wind").profiles, *load_reference("unseen").profiles]
METHODS: dict[str, tuple[Training, Problem]] = {
    "paper": (PaperTraining(), PAPER),
    "paper's network from random weights": (PaperTraining(0, 35), BLIND),
    "joint": (JointTraining(), JOINT),
    "joint by L-BFGS": (JointTraining(), replace(JOINT, optimiser=LBFGS(updates=4))),
    "velocity only": (VelocityOnlyTraining(), JOINT),
}


def error(law: Rheology, profiles: list[Profile]) -> float:
    return float(velocity_errors(law, profiles, PAPER.material, PAPER.solver).mean())


def spread(values: list[float], layout: str = ".2%") -> str:
    return f"{np.median(values):{layout}} ({min(values):{layout}} to {max(values):{layout}})"


def table(header: list[str], rows: list[list[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def velocity_step_gains(trained: Trained) -> list[float]:
    """At each concentration, the velocity misfit after its step over that before it."""
    last = {(it.step, it.concentration): it.velocity_misfit for it in trained.history}
    return [last["velocity", level] / last["stress", level] for level in trained.steps["stress"]]


def main() -> None:
    results: dict[str, list[Trained]] = {}
    seconds: dict[str, list[float]] = {}
    for name, (training, problem) in METHODS.items():
        for seed in SEEDS:
            started = time.process_time()
            results.setdefault(name, []).append(training.fit(replace(problem, seed=seed)))
            seconds.setdefault(name, []).append(time.process_time() - started)
    laws = {name: [trained.law for trained in each] for name, each in results.items()}
    best = laws["velocity only"]
    cases = (PAPER.profiles, PAPER.material, PAPER.solver)
    laws["formula"] = [fit_formula(law, *cases) for law in best]
    held_out = {name: [error(law, HELD_OUT) for law in each] for name, each in laws.items()}

    rows: list[list[object]] = [
        [
            name,
            spread([error(law, list(PAPER.profiles)) for law in each]),
            spread(held_out[name]),
            sum(value <= 1.1 * min(held_out[name]) for value in held_out[name]),
            f"{np.median(seconds[name]):.1f}" if name in seconds else "",
        ]
        for name, each in laws.items()
    ]
    header = ["method", "training error", "held-out error", "within 10% of its best", "seconds"]
    parts = ["Each figure is the median over ten seeds, with the range.\n", table(header, rows)]

    gains = [max(velocity_step_gains(trained)) for trained in results["paper"]]
    decades = [shape_scores(law)["viscosity_decades"] for law in laws["paper"]]
    rows = [
        ["velocity misfit after its step over before, at the worst A", spread(gains, ".2f")],
        ["decades by which ψ rises from A = 0.8 to 0.95", spread(decades, ".1f")],
    ]
    parts.append(table(["the paper's method", ""], rows))

    objective = Fit(JOINT, laws["joint"][0]).objective(laws["joint"][0].origin["noise"])
    names = ("joint", "joint by L-BFGS")
    rows = [[n, spread([objective.value(law.weights) for law in laws[n]], ".1f")] for n in names]
    parts.append(table(["optimiser", "objective reached"], rows))

    rows = []
    for uncertainty in (Laplace(), Ensemble()):
        banded = [uncertainty.attach(law, replace(JOINT, seed=k)) for k, law in enumerate(best)]
        shares = [coverage(velocity_bands(law, HELD_OUT, *cases[1:]), HELD_OUT) for law in banded]
        rows.append([type(uncertainty).__name__, spread(shares, ".0%")])
    parts.append(table(["90% bands", "held-out velocities within them"], rows))
    write_text(HERE / "methods.md", "\n".join(parts))
    print("\n".join(parts))

    figure, ((ax,),) = style.new_figure(panel=(7.5, 3.2))
    for row, values in enumerate(held_out.values()):
        heights = row + np.linspace(-0.2, 0.2, len(values))
        ax.plot(100 * np.array(values), heights, "o", color=style.BLUE, markersize=4)
    ax.set_yticks(range(len(held_out)), list(held_out))
    ax.invert_yaxis()
    ax.set(xlabel="held-out velocity error (% of peak speed)", xlim=(0, None))
    figure.savefig(HERE / "methods.png", dpi=100)


if __name__ == "__main__":
    main()
