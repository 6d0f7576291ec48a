"""What a good law should achieve against its rivals, and the scores as flat metrics."""

import numpy as np

from rheoexp.learning.method import LEARNED
from rheoexp.problems.profiles.suite.claims import judge_claims
from rheoexp.problems.profiles.suite.outcomes import LABELS, Validation
from rheoexp.validation.verdicts import Verdict, percent, verdict_metrics

MOST_OF_FREE_DRIFT = 0.15
_MEAN = "The mean RMS error over the held-out steady cases, both over each case's speed and in m/s"


def judge_targets(validation: Validation) -> list[Verdict]:
    """The targets whose tests and rivals were run."""
    verdicts = []
    if validation.has_held_out:
        statement = f"At most {MOST_OF_FREE_DRIFT:.0%} of free drift's error"
        verdicts.append(_steady(validation, "free_drift", statement, MOST_OF_FREE_DRIFT))
        for rival in ("hibler", "hibler_refitted", "newtonian"):
            if rival in validation.laws:
                verdicts.append(_steady(validation, rival, f"Beats {LABELS[rival]}", 1.0))
    if (outcome := validation.outcomes.get("unsteady")) is not None:
        ratios = outcome.errors(LEARNED) / outcome.errors("free_drift")
        cases = zip(ratios, outcome.reference.profiles, strict=True)
        evidence = ", ".join(f"{_share(x)} at A = {case.concentration:g}" for x, case in cases)
        statement = "Beats free drift in both unsteady tests"
        rule = "The time average of the RMS error, as a share of free drift's."
        holds, worst = bool((ratios < 1).all()), float(ratios.max())
        verdicts.append(Verdict("unsteady", statement, rule, holds, worst, evidence))
    return verdicts


def _steady(validation: Validation, rival: str, statement: str, most: float) -> Verdict:
    relative, absolute = (
        validation.held_out(LEARNED, scaled) / validation.held_out(rival, scaled)
        for scaled in (True, False)
    )
    holds = bool(relative <= most and absolute <= most)
    evidence = f"{_share(relative)} of its relative error, {_share(absolute)} of that in m/s"
    if not np.isfinite(validation.held_out(rival)):
        return Verdict(rival, statement, f"{_MEAN}.", None, np.nan, "the rival's solve failed")
    return Verdict(rival, statement, f"{_MEAN}.", holds, relative, evidence)


def _share(ratio: float) -> str:
    return f"{ratio:.1%}" if np.isfinite(ratio) else percent(ratio)


def metrics(validation: Validation) -> dict[str, float]:
    """Errors are over the case's speed, but for those that end in `_m_s`."""
    values = {"noise_floor": validation.noise_floor}
    for law in validation.laws:
        suffix = "" if law == LEARNED else f"/{law}"
        for test, outcome in validation.outcomes.items():
            values[f"{test}/error{suffix}"] = outcome.errors(law).mean()
            values[f"{test}/error_m_s{suffix}"] = outcome.errors(law, relative=False).mean()
        if validation.has_held_out:
            values[f"held_out/error{suffix}"] = validation.held_out(law)
            values[f"held_out/error_m_s{suffix}"] = validation.held_out(law, relative=False)
    for test, outcome in validation.outcomes.items():
        for case, error in zip(outcome.reference.profiles, outcome.errors(LEARNED), strict=True):
            values[f"{test}/cases/{case.name}"] = error
    for test, (coverage, half_width) in validation.band_scores().items():
        values |= {f"{test}/coverage": coverage, f"{test}/band_half_width": half_width}
    values |= verdict_metrics("claims", judge_claims(validation))
    return values | verdict_metrics("targets", judge_targets(validation))
