"""Velocity-only training on flows made by laws that are known, on a mesh eight times finer.

Writes known_answers.md and known_answers.png beside this file.
"""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.profiles import Profile, uniform_profile
from rheoexp.figures import style
from rheoexp.files import write_text
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.learning.uncertainty import Laplace
from rheoexp.physics.forcing import HatCurrent
from rheoexp.physics.material import Material
from rheoexp.problems.profiles.joint import VelocityOnlyTraining
from rheoexp.problems.profiles.problem import Problem
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.tasks.dataset import DatasetSettings

HERE = Path(__file__).parent
LEVEL, SEEDS, NOISES = 0.9, range(10), (0.0, 0.01)


@dataclass(frozen=True)
class Known:
    """ψ = at_rest (1 + (rate / knee)²)^((exponent − 1) / 2)."""

    at_rest: float
    knee: float
    exponent: float

    def evaluate(self, rate: np.ndarray, concentration: object) -> tuple[np.ndarray, np.ndarray]:
        square, power = (rate / self.knee) ** 2, self.exponent - 1
        return np.log(self.at_rest) + power / 2 * np.log1p(square), power * square / (1 + square)


LAWS = {
    "power law": Known(1e11, 1e-12, 0.5),  # its knee is far below any rate in the data
    "Carreau": Known(2e8, 1e-6, 0.4),
    "viscous-plastic": Known(1e9, 2.5e-7, 0.0),  # τ = 500 N/m × rate / √(rate² + knee²)
}


def recover(truth: Known, noise: float, seed: int) -> tuple[Rheology, np.ndarray]:
    """The learned law, and the rates at the central 80% of the flows' points."""
    cases = [uniform_profile(HatCurrent(u), LEVEL) for u in DatasetSettings.ocean_speeds]
    flows = Solver(800, max_iterations=3000).steady(truth, cases, Material())
    random = np.random.default_rng(seed)
    profiles: list[Profile] = [
        replace(case, u=flow.observed + random.normal(0, noise * case.ocean_u.max(), len(case.y)))
        for case, flow in zip(cases, flows, strict=True)
    ]
    problem = Problem(profiles, form=MonotoneNetwork(), optimiser=LevenbergMarquardt(), seed=seed)
    law = Laplace().attach(VelocityOnlyTraining().fit(problem).law, problem)
    rates = np.abs([flow.strain_rate for flow in flows])
    return law, np.quantile(rates, np.linspace(0.1, 0.9, 81))


def main() -> None:
    lines = [
        "| law | noise | median error | worst seed | within the 90% band |",
        "| --- | --- | --- | --- | --- |",
    ]
    figure, axes = style.new_figure(len(NOISES), len(LAWS), (3.8, 3.0), sharex="col", sharey="col")
    for row, noise in zip(axes, NOISES, strict=True):
        covered = []
        for ax, (name, truth) in zip(row, LAWS.items(), strict=True):
            errors, inside = [], []
            for seed in SEEDS:
                law, rate = recover(truth, noise, seed)
                exact = np.exp(truth.evaluate(rate, LEVEL)[0])
                learned = np.exp(law.evaluate(rate, LEVEL)[0])
                low, high = law.viscosity_band(rate, LEVEL)
                errors.append(np.median(np.abs(learned / exact - 1)))
                inside.append(np.mean((low <= exact) & (exact <= high)))
                ax.loglog(rate, learned, color=style.BLUE, linewidth=0.6, label="ten seeds")
            band = ax.fill_between(rate, low, high, color=style.SKY, alpha=0.4, linewidth=0)
            ax.loglog(rate, exact, "--", color=style.BLACK)
            ax.set_title(f"{name}, {noise:.0%} noise")
            covered += inside
            scores = f"{np.median(errors):.2%} | {max(errors):.2%} | {np.mean(inside):.0%}"
            lines.append(f"| {name} | {noise:.0%} | {scores} |")
            print(lines[-1], flush=True)
        lines.append(f"| all three | {noise:.0%} | | | {np.mean(covered):.0%} |")
    labels = ["truth", "learned, ten seeds", "90% band of the last seed"]
    handles = [ax.lines[-1], ax.lines[0], band]
    figure.legend(handles, labels, loc="outside upper center", ncols=3, frameon=False)
    figure.supxlabel(style.RATE_LABEL, fontsize="medium")
    figure.supylabel(style.VISCOSITY_LABEL, fontsize="medium")
    figure.savefig(HERE / "known_answers.png", dpi=100)
    write_text(HERE / "known_answers.md", "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
