"""What a compressible law is meant to reach, and its scores as metrics."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from rheoexp.learning.method import LEARNED, of_law
from rheoexp.problems.strip.suite.outcomes import FITTED, HistoryValidation
from rheoexp.validation.settings import MIZ_TESTS
from rheoexp.validation.verdicts import Verdict, percent, verdict_metrics

MOST_ERROR = {"shear": 0.032, "squeeze": 0.042, "unsteady": 0.06, "travel": 0.023}
MOST_ERROR |= {"other_floes": 0.028, "edge": 0.018, "coast": 0.035, "other_storms": 0.037}
COVERAGE = (0.8, 0.97)
RIVALS = (*FITTED, "hibler")
METRIC_NAMES = {"granular": "mu_i"}  # as among the rivals of a shear law


def history_metrics(validation: HistoryValidation) -> dict[str, float]:
    found = {}
    for test in validation.outcomes:
        for law in validation.laws:
            name = METRIC_NAMES.get(law, law)
            found[of_law(f"{test}/error", name)] = validation.error(test, law)
            found[of_law(f"{test}/concentration_error", name)] = validation.error(test, law, True)
        found[f"{test}/noise_floor"] = validation.noise_floor(test)
    for test, (inside, width) in validation.band_scores().items():
        found |= {f"{test}/coverage": inside, f"{test}/band_half_width": width}
    return found | verdict_metrics("targets", judge_history_targets(validation))


def former_metrics(metrics: Mapping[str, float]) -> dict[str, float]:
    """Those of `history_metrics` that had other names before release 0.2.0, under those."""
    former = {}
    for key, value in metrics.items():
        if key.endswith("/mu_i"):
            former[key.replace("/mu_i", "/granular")] = value
        elif key.startswith("targets/") and key.endswith("/value"):
            former[f"target/{key.split('/')[1]}"] = value
    return former


def judge_history_targets(validation: HistoryValidation) -> list[Verdict]:
    """Those of the targets whose tests and rivals were run."""
    return [
        Verdict(name, statement, "", bool(holds), value, evidence)
        for name, statement, holds, value, evidence in _findings(validation)
    ]


def _findings(result: HistoryValidation) -> Iterator[tuple[str, str, bool, float, str]]:
    tests, error = result.outcomes, result.error

    def ratio(name: str, statement: str, most: float, ours: float, theirs: float) -> tuple:
        evidence = f"{ours / theirs:.2f}: {percent(ours)} against {percent(theirs)}"
        return name, statement, ours <= most * theirs, ours / theirs, evidence

    def best(names: tuple[str, ...], chosen: tuple[str, ...]) -> float:
        errors = [np.mean([error(test, law) for test in chosen]) for law in names]
        return float(np.nan_to_num(errors, nan=math.inf).min())

    for test, most in MOST_ERROR.items():
        if test in tests:
            statement = f"The error in {test} is at most {most:.1%}"
            yield test, statement, error(test) <= most, error(test), percent(error(test))
    rivals, both = "hibler" in result.laws, ("shear", "squeeze")
    if rivals and set(both) <= set(tests):
        statement = "In shear and squeeze it is at most half of the best rival's"
        yield ratio("share_of_rival", statement, 0.5, best((LEARNED,), both), best(RIVALS, both))
    if rivals and "steady" in tests:
        statement = "In steady flow it is no more than the shear law's"
        yield ratio("steady", statement, 1, error("steady"), error("steady", "shear_law"))
    if {"thickness", *both} <= set(tests):
        at_2m = {each.trial.name: each.errors(LEARNED)[0] for test in both for each in tests[test]}
        paired = np.mean([at_2m[each.trial.twin_of] for each in tests["thickness"]])
        statement = "At 1 m and 3 m it is within 1.25 times that of the same forcing at 2 m"
        yield ratio("thickness", statement, 1.25, error("thickness"), float(paired))
    if rivals and "storm" in tests:
        statement = "In storms it is at most half of Hibler's"
        yield ratio("storm", statement, 0.5, error("storm"), error("storm", "hibler"))
        statement = "In storms it is under the fitted rivals'"
        yield ratio("storm_rivals", statement, 1, error("storm"), best(tuple(FITTED), ("storm",)))
    if "strait" in tests:
        statement = "In a strait it is at most 1.5 times the noise floor"
        yield ratio("strait", statement, 1.5, error("strait"), result.noise_floor("strait"))
    for test in (test for test in MIZ_TESTS if rivals and test in tests):
        statement = f"In {test} it is at most 60% of the best rival's"
        yield ratio(f"{test}_rivals", statement, 0.6, error(test), best(RIVALS, (test,)))
    if shares := {test: inside for test, (inside, _) in result.band_scores().items()}:
        statement = "The 90% bands hold 80 to 97% in each test that has them"
        holds = all(COVERAGE[0] <= share <= COVERAGE[1] for share in shares.values())
        evidence = ", ".join(f"{share:.0%} in {test}" for test, share in shares.items())
        yield "coverage", statement, holds, min(shares.values()), evidence
