"""Statements that a validation judges, such as a target or a claim."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Verdict:
    """`holds` is None where the statement does not apply; `evidence` then says why."""

    name: str
    statement: str
    rule: str
    holds: bool | None
    value: float
    evidence: str

    @property
    def word(self) -> str:
        return {True: "holds", False: "does not hold", None: "not applicable"}[self.holds]


def percent(fraction: float) -> str:
    return f"{fraction:.2%}" if np.isfinite(fraction) else "no solution"


def verdict_metrics(group: str, verdicts: Iterable[Verdict]) -> dict[str, float]:
    metrics = {}
    for verdict in verdicts:
        if verdict.holds is not None:
            metrics[f"{group}/{verdict.name}/holds"] = float(verdict.holds)
            metrics[f"{group}/{verdict.name}/value"] = verdict.value
    return metrics


def verdict_lines(title: str, verdicts: Iterable[Verdict]) -> str:
    return "\n".join([title, *(f"  {v.word:<14}  {v.statement}" for v in verdicts)])
