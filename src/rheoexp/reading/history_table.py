"""Profile tables with a time column: flows through time, or the forcing of one."""

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.history import FORCING, History
from rheoexp.errors import InputError
from rheoexp.reading.domain import Domain, find_domain
from rheoexp.reading.options import ReadOptions, resolve
from rheoexp.reading.profile_table import (
    in_case,
    merge_repeats,
    note_domains,
    stress_per_metre,
)
from rheoexp.reading.tables.reading import assumed_units, naming, read_table
from rheoexp.reading.tables.table import Table

MEASURED = ("u", "v", "concentration", "stress_xx", "stress", "stress_yy")  # as a history's FIELDS
MOST_VALUES = 5_000_000  # times by positions, in one case
MOST_POSITIONS = 5000


def changes_in_time(table: Table) -> bool:
    """Whether some case has a profile at each of several times."""
    if "time" not in table or (labels := table.get("case", 0)).size == 0:
        return False
    known = np.isfinite(table["time"]) & np.isfinite(labels)
    moments, counts = np.unique([labels[known], table["time"][known]], axis=1, return_counts=True)
    cases = moments[0][counts > 1]
    return len(cases) > len(np.unique(cases)) and bool(np.median(counts) > 1)


def read_histories(table: Table, settings: ReadOptions) -> Data:
    histories = table_histories(table, settings)
    obstacles = [
        f"Case {history.name!r} has {lack}."
        for history in histories
        for lack, found in (
            ("no current or wind, and so nothing that moves its ice", history.speed > 0),
            ("no velocity after its first time", np.isfinite(history.measured[1:, :2]).any()),
        )
        if not found
    ]
    table.notes.append("Took each case's floes to remember nothing at its first time.")
    return Data(histories=histories, obstacles=obstacles)


def read_forcing_histories(settings: ReadOptions) -> tuple[list[History], list[str]]:
    """The cases of a forcing table or a profile table, and notes on the reading."""
    if settings.path is None:
        raise InputError("give a forcing table as data.path=FILE, with y, and a current or a wind")
    with naming(path := resolve(settings.path)):
        table = read_table(path, settings)
        return table_histories(table, settings), [*assumed_units(table), *table.notes]


def table_histories(table: Table, settings: ReadOptions) -> list[History]:
    """Each case, from its own first time. The ice starts as the table has it then."""
    if table.kind not in ("forcing", "profiles"):
        raise InputError(f"it holds {table.kind}, and not y with a current or a wind")
    table.require("y", "time")
    if (unlabelled := np.isnan(table.get("case", 0))).any():
        raise InputError(f"{table.place(int(unlabelled.argmax()))} has no case: fill in the label")
    stress_per_metre(table, settings)
    merge_repeats(table, ("time", "y") if "time" in table else ("y",))
    if absent := [role for role in FORCING if role not in table]:
        table.notes.append(f"With no such column, took {', '.join(absent)} as zero.")
    for role in FORCING:
        if (gaps := np.isnan(table.get(role, 0))).any():
            table.notes.append(f"{role} is empty in {table.places(gaps)}, and was interpolated.")
    histories = []
    for name, rows in table.cases().items():
        with in_case(name):
            histories.append(_history(name, rows, table, settings))
    note_domains(table, [Domain(h.origin, h.length, h.ends) for h in histories])
    return histories


def _history(name: str, rows: np.ndarray, table: Table, settings: ReadOptions) -> History:
    time, when = np.unique(table.get("time", 0)[rows], return_inverse=True)
    y, first, where = np.unique(table["y"][rows], return_index=True, return_inverse=True)
    if len(time) * len(y) > MOST_VALUES or len(y) > MOST_POSITIONS:
        raise InputError(f"{len(y):,} positions at {len(time):,} times are too many: bin them in y")

    def grid(role: str, absent: float = np.nan) -> np.ndarray:
        values = np.full((len(time), len(y)), np.nan)
        values[when, where] = table.get(role, absent)[rows]
        return values

    measured = np.stack([grid(role) for role in MEASURED], axis=1)
    width = np.nan_to_num(table.get("width")[rows][first])
    domain = find_domain(y, width, measured[0, 0], settings)
    period = domain.length if domain.ends is None else None

    def along(values: np.ndarray) -> np.ndarray:
        known = np.isfinite(values)
        return np.interp(y, y[known], values[known], period=period) if known.any() else values

    def filled(values: np.ndarray) -> np.ndarray:
        values = np.array([along(row) for row in values])
        if not (known := np.isfinite(values[:, 0])).any():
            return np.zeros_like(values)
        return np.array([np.interp(time, time[known], row[known]) for row in values.T]).T

    start = along(measured[0, 2])
    if settings.concentration is not None:
        start = np.full(len(y), float(settings.concentration))
    elif np.isnan(start).any():
        raise InputError("there is no concentration at the first time: set data.concentration")
    if np.ptp(np.nan_to_num(measured[:, 2], nan=start[0])) == 0:  # a label, and no measurement
        measured[:, 2] = np.nan
    # A table's stresses are means over the ice, and a history's over the whole cell.
    measured[:, 3:] *= np.where(np.isnan(measured[:, 2]), start, measured[:, 2])[:, None]
    thickness = along(grid("thickness")[0])
    if (thickness <= 0).all():
        raise InputError("the ice has no thickness at the first time: correct it")
    return History(
        name=name,
        time=time - time[0],
        y=y,
        width=width,
        measured=measured,
        forcing_time=time - time[0],
        forcing_y=y,
        forcing=np.stack([filled(grid(role, 0)) for role in FORCING], axis=1),
        start=start,
        start_y=y,
        start_velocity=np.array([along(measured[0, 0]), along(measured[0, 1])]),
        thickness=_thickness(thickness, settings),
        **domain._asdict(),
    )


def _thickness(profile: np.ndarray, settings: ReadOptions) -> np.ndarray | float | None:
    """The profile at the first time, as one number if it is level."""
    if np.isnan(profile).any():
        return settings.thickness
    return np.maximum(profile, 0) if np.ptp(profile) else float(profile[0])
