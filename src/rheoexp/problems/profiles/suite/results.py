"""What a run keeps of a shear law's validation: its metrics, its figures and its report."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from rheoexp.problems.profiles.suite.claims import judge_claims
from rheoexp.problems.profiles.suite.figures.overview import law_figure, setup_figure
from rheoexp.problems.profiles.suite.figures.plane import plane_figure
from rheoexp.problems.profiles.suite.figures.steady import seeds_figure, unseen_figure, wind_figure
from rheoexp.problems.profiles.suite.figures.unsteady import unsteady_figure
from rheoexp.problems.profiles.suite.outcomes import BAND_LEVEL, LABELS, Validation
from rheoexp.problems.profiles.suite.targets import judge_targets, metrics
from rheoexp.result import Result
from rheoexp.rheology.classical import RIVALS, ClassicalForm
from rheoexp.validation.report import (
    REPORT,
    Cell,
    Grid,
    Report,
    Section,
    score_cells,
    verdict_section,
)
from rheoexp.validation.settings import TESTS
from rheoexp.validation.verdicts import percent, verdict_lines

FIGURES = {
    "seeds": seeds_figure,
    "wind": wind_figure,
    "unseen": unseen_figure,
    "flow_2d": plane_figure,
}
CAPTIONS = {
    "scores": "Each law's error in each test. The noise floor is the scatter between floe fields.",
    "setup": "The set-up: floes under the hat current, their sizes, and the law with its data.",
    "velocity_profiles": "The training cases and the law's solutions.",
    "optimisation": "The misfits during training.",
    "rheology": "Stress and viscosity, with the steps of the training.",
    "seeds": "Five floe fields at A = 0.85 under a current of 1 m/s.",
    "wind": "A steady cosine wind over an ocean at rest.",
    "unseen": "The hat current at concentrations and speeds between the trained ones.",
    "unsteady_1": "A random current and an oscillating wind, at an untrained concentration.",
    "unsteady_2": "Another current and wind, at A = 0.9.",
    "flow_2d": "A curved current at A = 0.9. The law is incompressible; the floes are not.",
}


def validation_result(validation: Validation) -> Result:
    tests = ["held_out"] * validation.has_held_out + list(validation.outcomes)
    headline = [*(f"{test}/error" for test in tests), f"{tests[0]}/error/free_drift", "noise_floor"]
    figures: dict[str, Callable[[], Figure]] = {}
    remarks = []
    if len(validation.outcomes) == len(TESTS):
        figures["setup"] = partial(setup_figure, validation)
        figures["law"] = partial(law_figure, validation)
        remarks.append(verdict_lines("Targets", judge_targets(validation)))
        remarks.append(verdict_lines("The paper's claims", judge_claims(validation)))
    for test, outcome in validation.outcomes.items():
        if test in FIGURES:
            figures[test] = partial(FIGURES[test], outcome)
        else:
            for case in range(len(outcome.reference.profiles)):
                figures[f"{test}_{case + 1}"] = partial(unsteady_figure, outcome, case)
    figures["scores"] = validation.plot
    files = {REPORT: shear_report(validation).write}
    return Result(metrics(validation), headline, remarks, figures=figures, files=files)


def shear_report(validation: Validation) -> Report:
    floes = int(validation.seeds.dataset.floes[0])
    sections = [
        _scores(validation),
        _bands(validation),
        verdict_section("targets", "Targets", judge_targets(validation)),
        verdict_section("claims", "The paper's claims", judge_claims(validation)),
        _rivals(validation),
    ]
    against = f"simulations of {floes:,} floes. The tests follow arXiv:2509.16426"
    return Report(validation.law, against, validation.notes, sections, CAPTIONS)


def _scores(validation: Validation) -> Section:
    laws, tests, cases = validation.laws, [], []
    for test, outcome in validation.outcomes.items():
        errors = np.array([outcome.errors(law) for law in laws])
        tests.append(score_cells(test, errors.mean(axis=1)))
        pairs = zip(outcome.reference.profiles, errors.T, strict=True)
        cases += [score_cells(case.name, row) for case, row in pairs]
    if validation.has_held_out:
        tests.append(score_cells("held-out steady", [validation.held_out(law) for law in laws]))
        absolute = [validation.held_out(law, relative=False) for law in laws]
        # A hundredth of 1 m/s is 1 cm/s.
        tests.append(score_cells("the same in cm/s", absolute, lambda x: percent(x).rstrip("%")))
    labels = [LABELS[name] for name in laws]
    text = (
        "RMS velocity error as a share of the forcing's speed, averaged over a test's cases and, "
        "in unsteady flow, over time. The least in a row is bold. The noise floor is "
        f"{percent(validation.noise_floor)}: the scatter between floe fields at A = 0.85 and "
        "1 m/s. Held-out steady is the mean over the cases of wind, unseen and flow_2d."
    )
    grids = [
        Grid(["test", *labels], tests, "scores"),
        Grid(["forcing_concentration_speed", *labels], cases, "scores", "Each case"),
    ]
    return Section("errors", "Scores", text, grids)


def _bands(validation: Validation) -> Section:
    header = ("test", "strips within the band", "half width, as a share of the speed")
    rows = [
        ["wind and unseen" if test == "held_out" else test, f"{inside:.0%}", percent(width)]
        for test, (inside, width) in validation.band_scores().items()
    ]
    text = (
        f"The law's {BAND_LEVEL:.0%} bands should hold that share of the floes' strip velocities. "
        "They are computed for steady parallel flow."
    )
    return Section("bands", "Error bars", text, [Grid(header, rows, "scores")])


def _rivals(validation: Validation) -> Section:
    rows: list[list[Cell | str]] = []
    for name, law in validation.laws.items():
        if name in RIVALS and isinstance(law.form, ClassicalForm):
            rival, constants = RIVALS[name], law.form.constants(law.named_weights)
            values = "\n".join(f"{symbol} = {x:.3g}" for symbol, x in constants.items())
            rows.append([rival.label, Cell(rival.formula, rival.source), values])
    text = (
        f"Constants are fitted to the {len(validation.training)} training cases by the velocity "
        "misfit, with each case's errors divided by its speed, as they are in the scores. Hibler's "
        "law is Newtonian at rates below Δmin, so a fit that raises Δmin above the data's rates "
        "has found no plasticity."
    )
    header = ("law", "form and source", "constants")
    return Section("rivals", "Rival laws", text, [Grid(header, rows)])
