"""Forcing tables: current and wind across a parallel flow, steady or in time."""

from dataclasses import replace

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.profiles import ForcingCase, Profile
from rheoexp.errors import InputError
from rheoexp.reading.domain import Domain, find_domain
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.profile_table import (
    BEYOND_SHEAR,
    case_concentration,
    forcing_along,
    in_case,
    merge_repeats,
    note_domains,
    split_cases,
)
from rheoexp.reading.tables.reading import assumed_units, naming, read_table
from rheoexp.reading.tables.table import Table

SHOWN_TIMES = 7


def read_forcing(settings: ReadOptions) -> tuple[list[ForcingCase], list[str]]:
    """The cases of a forcing table or a profile table, and notes on the reading."""
    if settings.path is None:
        raise InputError("give a forcing table as data.path=FILE, with y, and ocean_u or wind_u")
    with naming(settings.path):
        table = read_table(settings.path, settings)
        if table.obstacles:
            raise InputError(table.obstacles[0])
        return forcing_cases(table, settings), [*assumed_units(table), *table.notes]


def read_forcing_as_data(table: Table, settings: ReadOptions) -> Data:
    """Each case's forcing at a few times, for a look at it."""
    obstacle = (
        "There is forcing but no ice velocity: name that with data.columns.u=NAME, or solve for "
        "it with +experiment=predict."
    )
    shown = []
    for case in forcing_cases(table, settings):
        for index in np.unique(
            np.linspace(0, len(case.times) - 1, SHOWN_TIMES).round().astype(int)
        ):
            snapshot = case.snapshots[index]
            when = f" at {case.times[index] / 3600:.4g} h" * (len(case.times) > 1)
            shown.append(replace(snapshot, name=snapshot.name + when))
    return Data(shown, obstacles=[obstacle])


def forcing_cases(table: Table, settings: ReadOptions) -> list[ForcingCase]:
    if table.kind not in ("forcing", "profiles"):
        raise InputError(f"it holds {table.kind}, and not y with ocean_u or wind_u")
    table.leave_out("stress", *BEYOND_SHEAR)
    if absent := [role for role in ("ocean_u", "wind_u") if role not in table]:
        table.notes.append(f"With no such column, took {' and '.join(absent)} as zero.")
    table.require("y", "time")
    split_cases(table)
    merge_repeats(table, ("time", "y") if "time" in table else ("y",))
    for role in ("ocean_u", "wind_u"):
        if (gaps := np.isnan(table.get(role, 0))).any():
            table.notes.append(f"{role} is empty in {table.places(gaps)}, and was filled along y.")
    cases = []
    for name, rows in table.cases().items():
        with in_case(name):
            cases.append(_case(name, rows, table, settings))
    firsts = [case.snapshots[0] for case in cases]
    note_domains(table, [Domain(p.origin, p.length, p.ends) for p in firsts])
    return cases


def _case(name: str, rows: np.ndarray, table: Table, settings: ReadOptions) -> ForcingCase:
    if np.isnan(concentration := case_concentration(table, rows, settings)):
        raise InputError("there is no concentration: set data.concentration")
    times, starts = np.unique(table.get("time", 0)[rows], return_index=True)
    parts = np.split(rows, starts[1:])
    y, u, width = table["y"], table.get("u"), np.nan_to_num(table.get("width"))
    domain = find_domain(y[parts[0]], width[parts[0]], u[parts[0]], settings)
    period = domain.length if domain.ends is None else None
    snapshots = []
    for part in parts:
        measured = part[np.isfinite(u[part])]
        snapshots.append(
            Profile(
                name=name,
                concentration=concentration,
                y=y[measured],
                width=width[measured],
                u=u[measured],
                stress=np.full(len(measured), np.nan),
                forcing_y=y[part],
                ocean_u=forcing_along(table, part, "ocean_u", period),
                wind_u=forcing_along(table, part, "wind_u", period),
                **domain._asdict(),
            )
        )
    return ForcingCase(times - times[0], snapshots)
