"""Profile tables: one row for each position across a steady parallel flow."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.profiles import Profile
from rheoexp.errors import InputError
from rheoexp.reading.domain import Domain, find_domain
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.support import judge
from rheoexp.reading.tables.names import PRESSURES
from rheoexp.reading.tables.table import Table

CONCENTRATION_SPREAD = 0.02  # the most by which the rows of one case may differ
MOST_ROWS = 100_000  # the solver holds a dense row for each
# What a table may hold that a parallel flow under ocean and wind has no use for.
BEYOND_SHEAR = ("v", "ocean_v", "wind_v", "stress_xx", "stress_yy", "thickness", *PRESSURES)


def read_profiles(table: Table, settings: ReadOptions) -> Data:
    if len(table) > MOST_ROWS:
        raise InputError(
            f"it has over {MOST_ROWS:,} rows of profiles: average them, or, if they are tracks, "
            "name their columns with data.columns.id, .time and .x"
        )
    table.leave_out(*BEYOND_SHEAR)
    table.require("y")
    split_cases(table)
    stress_per_metre(table, settings)
    merge_repeats(table, ("y",))
    if (only_forcing := np.isnan(table["u"])).any():
        table.notes.append(f"With no u, {table.places(only_forcing)} gave forcing only.")
    for role in ("ocean_u", "wind_u", "stress"):
        gaps = np.isnan(table.get(role, 0)) & (~only_forcing | (role != "stress"))
        if gaps.any():
            fate = "left out of the stress fit" if role == "stress" else "filled from other rows"
            table.notes.append(f"{role} is empty in {table.places(gaps)}, and was {fate}.")
    if absent := [role for role in ("ocean_u", "wind_u") if role not in table]:
        table.notes.append(f"With no such column, took {' and '.join(absent)} as zero.")
    profiles = []
    for name, rows in table.cases().items():
        with in_case(name):
            profiles.append(_profile(name, rows, table, settings))
    note_domains(table, [Domain(p.origin, p.length, p.ends) for p in profiles])
    return judge(profiles, table, forced=len(absent) < 2 or any(p.ends for p in profiles))


@contextmanager
def in_case(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"in case {name!r}, {error}") from None


def note_domains(table: Table, domains: list[Domain]) -> None:
    others = ", and the others likewise" if len(set(domains)) > 1 else ""
    subject = "The first case" if others else "The flow"
    table.notes.append(f"{subject} is {domains[0].describe()}{others} (data.ends, data.length).")


def split_cases(table: Table) -> None:
    """Without a case column, rows that share a concentration are one case."""
    if "case" in table:
        reason = "has no case: fill in the label on every row"
        if (unlabelled := np.isnan(table["case"])).any():
            raise InputError(f"{table.place(int(unlabelled.argmax()))} {reason}")
    elif "concentration" in table:
        levels, codes, counts = np.unique(table["concentration"], False, True, True)
        if len(levels) > 1 and counts.min() > 2 and np.isfinite(levels).all():
            table.values["case"] = codes.astype(float)
            table.labels["case"] = [f"A={level:g}" for level in levels]
            table.notes.append("With no case column, each concentration was taken as a case.")


def stress_per_metre(table: Table, settings: ReadOptions) -> None:
    """Stresses in Pa are multiplied by the ice's thickness."""
    for role in ("stress", "stress_xx", "stress_yy"):
        if role in table and table.columns[role].unit.si == "Pa":
            if settings.thickness is None:
                raise InputError(
                    f"column {table.columns[role].heading!r} is in Pa, and the ice's stress is in "
                    "N/m: give the ice's thickness in m as data.thickness"
                )
            table.values[role] = table[role] * settings.thickness
            table.note(f"Multiplied {role} in Pa by a thickness of {settings.thickness} m.")


def merge_repeats(table: Table, keys: tuple[str, ...]) -> None:
    """Sort by case and `keys`. Rows that share those become one, unless they disagree."""
    same = table.repeats(keys, table.values)
    for index in np.flatnonzero(same)[::-1]:
        for values in table.values.values():
            values[index] = np.fmax(values[index], values[index + 1])
    table.repeats(keys, table.values)  # a gap may have stood between two values that differ
    table.drop(np.append(False, same), f"that repeated the {' and '.join(keys)} of another")


def case_concentration(table: Table, rows: np.ndarray, settings: ReadOptions) -> float:
    """The setting, or else the rows' one concentration; NaN if there is neither."""
    if settings.concentration is not None:
        return float(settings.concentration)
    values = table.get("concentration")[rows]
    if not (values := values[np.isfinite(values)]).size:
        return np.nan
    if np.ptp(values) > CONCENTRATION_SPREAD:
        raise InputError(
            f"the concentration runs from {values.min():g} to {values.max():g}, but a case has "
            "one: split it into cases, or set data.concentration"
        )
    if np.ptp(values) > 0:
        table.notes.append(f"Took the mean of the concentrations from {table.place(rows[0])} on.")
    return min(round(float(values.mean()), 10), 1.0)


def forcing_along(table: Table, rows: np.ndarray, role: str, period: float | None) -> np.ndarray:
    """A forcing column at a case's ascending rows, with its gaps filled linearly."""
    y, values = table["y"][rows], table.get(role, 0)[rows]
    if not (known := np.isfinite(values)).any():
        table.notes.append(
            f"Took {role} as zero in the case of {table.place(rows[0])}: it is empty."
        )
        return np.zeros(len(rows))
    return np.where(known, values, np.interp(y, y[known], values[known], period=period))


def _profile(name: str, rows: np.ndarray, table: Table, settings: ReadOptions) -> Profile:
    if np.ptp(np.nan_to_num(table.get("time")[rows])) > 0:
        raise InputError(
            "the rows have different times, but a profile is one steady state: give each its own "
            "case, or set data.columns.time=false if the flow was steady throughout"
        )
    y, u, width = table["y"][rows], table["u"][rows], np.nan_to_num(table.get("width")[rows])
    domain = find_domain(y, width, u, settings)
    period = domain.length if domain.ends is None else None
    measured = np.isfinite(u)
    if period and measured[0] and np.isclose(y[-1] - y[0], period, rtol=1e-9):
        if abs(u[-1] - u[0]) > 0.1 * np.ptp(u[measured]):
            raise InputError("u differs between the two ends of the period: set data.ends=given")
        measured[-1] = False
        table.notes.append(
            f"The u of {table.place(rows[-1])} is left out: a period on, it repeats."
        )
    if measured.sum() < 3:
        raise InputError(
            f"{measured.sum()} rows have a velocity, and a profile needs 3 or more: "
            f"check the label of {table.place(rows[0])}"
        )
    return Profile(
        name=name,
        concentration=case_concentration(table, rows, settings),
        y=y[measured],
        width=width[measured],
        u=u[measured],
        stress=table.get("stress")[rows][measured],
        forcing_y=y,
        ocean_u=forcing_along(table, rows, "ocean_u", period),
        wind_u=forcing_along(table, rows, "wind_u", period),
        length=domain.length,
        origin=domain.origin,
        ends=domain.ends,
    )
