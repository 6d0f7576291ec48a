"""Which steps of a rheometer's run are flow curves, and which only prepare or probe the sample."""

import re
from dataclasses import dataclass
from typing import cast

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.names import HELD_RATE, LEAST_HOLD, PREPARING
from rheoexp.reading.tables.numbers import is_number
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tables.units import squeeze

HELD_STRESS = 0.001  # how near to their median most points of a creep test are
MOST_LISTED = 12
_PROBING = (
    r"peak.?hold|creep|(stress.)?(relaxation|growth)|recovery|start.?up|oscill\w*|"
    r"(time|amplitude|frequency|strain|temperature).(sweep|ramp)"
)
_NUMBERED = re.compile(r"((interval|step|segment|block) ?)?\d+", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class _Step:
    case: str
    name: str
    rows: np.ndarray

    def __str__(self) -> str:
        return ": ".join(dict.fromkeys(filter(None, (self.case, self.name))))

    def called(self, pattern: str) -> bool:
        return bool(re.match(rf"[\W\d]*({pattern})(?![a-z])", self.name, re.IGNORECASE))


def choose_steps(table: Table, settings: ReadOptions) -> None:
    """Keep the sweeps, or the steps that are set. Each named one becomes a curve."""
    if "step" not in table:
        if settings.steps not in (None, ("all",)):
            raise InputError("it has no steps to choose from: name them with data.columns.step")
        _note_hold(table)
        return
    steps = _steps(table)
    if settings.steps is None:
        faults = {step: _fault(step, table) for step in steps}
    else:
        picked = [
            step for word in cast(tuple[str], settings.steps) for step in _matching(word, steps)
        ]
        faults = {step: "" if step in picked else "not chosen" for step in steps}
    kept = [step for step in steps if not faults[step]]
    keep = np.isnan(table["step"])
    for step in kept:
        keep[step.rows] = True
    if settings.steps is None and not any(len(step.rows) > 2 for step in kept):
        holds = [s for s in steps if faults[s].endswith("held") and not s.called(PREPARING)]
        for step in holds:
            keep[step.rows[np.isfinite(table["rate"][step.rows])][-1]] = True
            faults[step] += ", so its last point is used"
    left = [f"{step} ({faults[step]})" for step in steps if faults[step]]
    if not keep.any():
        raise InputError(f"no step is a flow curve: {_listed(left)}. Choose with data.steps=NAME")
    if left:
        used = f"Used the steps {_listed(list(map(str, kept)))}. " if kept else ""
        table.notes.append(f"{used}Left out {_listed(left)} (data.steps).")
    _name_curves(table, kept)
    table.dropped += int((~keep).sum())
    table.take(keep)


def _note_hold(table: Table) -> None:
    """Point out a long run of rows at one rate, among rates that are otherwise measured once."""
    rate = table["rate"]
    run = np.cumsum(np.append(True, ~(np.abs(np.diff(rate)) <= HELD_RATE * np.abs(rate[1:])))) - 1
    lengths = np.bincount(run)
    longest, alone = run == lengths.argmax(), np.median(lengths) == 1
    if alone and longest.sum() >= LEAST_HOLD and _near_median(rate[longest], HELD_RATE) > 0.8:
        table.mention(
            longest,
            "{} hold one rate, as a pre-shear does, but are fitted with the others: remove them, "
            "or label the steps (data.columns.step).",
        )


def _listed(texts: list[str]) -> str:
    more = len(texts) - MOST_LISTED
    return "; ".join(texts[:MOST_LISTED]) + f"; and {more} more" * (more > 0)


def _steps(table: Table) -> list[_Step]:
    """In the order of the file. A name that comes again is another step, unless rows are mixed."""
    cases, names = [*table.labels.get("case", []), ""], table.labels["step"]
    case = np.nan_to_num(table.get("case"), nan=-1).astype(int)
    given = np.flatnonzero(np.isfinite(table["step"]))
    key = (case * len(names) + table["step"])[given]
    order = np.argsort(key, kind="stable")
    groups = np.split(given[order], np.flatnonzero(np.diff(key[order])) + 1)
    runs = np.split(given, np.flatnonzero(np.diff(key)) + 1)
    if np.median([len(rows) for rows in runs]) >= LEAST_HOLD:
        groups = runs
    groups.sort(key=lambda rows: rows[0])
    return [_Step(cases[case[r[0]]], names[int(table["step"][r[0]])], r) for r in groups]


def _fault(step: _Step, table: Table) -> str:
    """Why a step is no flow curve, by its numbers and then its name; empty if it is one."""
    moduli = table.get("modulus")[step.rows]
    texts = (table.labels["modulus"][int(code)] for code in moduli[np.isfinite(moduli)])
    if any(is_number(text) and re.search("[1-9]", text) for text in texts):
        return "an oscillation"
    rate, stress = table["rate"][step.rows], table.get("stress")[step.rows]
    stress = np.where(np.isnan(stress), table.get("viscosity")[step.rows] * rate, stress)
    measured, flowing = np.isfinite(rate * stress), rate * stress > 0
    if not flowing.any():
        return "no flow"
    turns = np.diff(np.sign(np.diff(rate[measured]))) != 0
    if flowing.sum() < 0.7 * measured.sum() and turns.sum() > measured.sum() / 3:
        return "no flow"  # only the noise about rest
    if flowing.sum() > 1 and _near_median(rate[flowing], HELD_RATE) > 0.5:
        return "the rate is held"
    if flowing.sum() > 2 and _near_median(stress[flowing], HELD_STRESS) > 0.8:
        return "the stress is held"
    return "no sweep, by its name" if step.called(f"{PREPARING}|{_PROBING}") else ""


def _near_median(values: np.ndarray, tolerance: float) -> float:
    return float(np.mean(np.abs(np.abs(values) / np.median(np.abs(values)) - 1) < tolerance))


def _matching(word: str, steps: list[_Step]) -> list[_Step]:
    """By the whole name, the number that ends it, the place in the file, or a part of the name."""
    key = squeeze(word)
    found = [s for s in steps if word == "all" or key in (squeeze(s.name), squeeze(str(s)))]
    if not found and word.isdecimal():
        found = [step for step in steps if re.search(rf"(?<!\d){word}$", step.name)]
        found = found or steps[int(word) - 1 : int(word)]
    elif not found:
        found = [step for step in steps if key in squeeze(str(step))]
    if not found:
        raise InputError(f"data.steps={word} is not among {_listed(list(map(str, steps)))}")
    return found


def _name_curves(table: Table, kept: list[_Step]) -> None:
    """Numbered steps are parts of one curve, and so are steps of a point or two."""
    named = [s for s in kept if not _NUMBERED.fullmatch(s.name) and len(s.rows) > 2]
    apart = [s for s in named if sum(other.case == s.case for other in named) > 1]
    if apart:
        cases = np.array([*table.labels.get("case", []), ""], object)
        names = cases[np.nan_to_num(table.get("case"), nan=-1).astype(int)]
        for step in apart:
            names[step.rows] = str(step)
        labels, codes = np.unique(names, return_inverse=True)
        table.labels["case"], table.values["case"] = labels.tolist(), codes.astype(float)
