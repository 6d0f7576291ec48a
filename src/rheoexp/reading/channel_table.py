"""Velocities across a channel, with the pressure that drives them."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.data.channel_flows import ChannelCase, ChannelFlows
from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.inputs import files_of
from rheoexp.physics.channel import Channel
from rheoexp.reading.channel_field import JITTER, driving_pressure, orient
from rheoexp.reading.options import ReadOptions, expecting, name_of, resolve
from rheoexp.reading.tables.names import PRESSURES
from rheoexp.reading.tables.reading import assumed_units, naming, read_table
from rheoexp.reading.tables.table import Table

MOST_CASES = 60
FIRST_FILES = 3
OUTSIDE = 0.05  # the share of rows that may lie beyond the walls
LEAST_POSITIONS = 3
NO_CHANNEL = (
    "it holds pressures: say what they push the fluid through, with channel=slit, pipe or duct, "
    "as in channel=pipe channel.diameter=0.01 channel.length=2 (in Python, channel=rheoexp.Pipe(…))"
)


def read_channel(settings: ReadOptions, channel: Channel) -> Data:
    """A case for each pressure. Without velocities, the cases have forcing only."""
    if settings.path is None:
        raise InputError(f"channel={channel.shape} needs data.path=FILE, with a pressure, y and u")
    with naming(settings.path):
        table = _table(settings)
        rows = len(table)
        flows = _flows(table, channel, settings)
    obstacles = []
    if max(len(np.unique(case.y)) for case in flows.cases) < LEAST_POSITIONS:
        obstacles.append(f"No pressure has velocities at {LEAST_POSITIONS} positions or more.")
    elif not any(case.u.any() for case in flows.cases):
        obstacles.append("Nothing moves: every velocity is zero.")
    return Data(
        kind="profiles",
        columns=table.columns,
        notes=[*assumed_units(table), *table.notes],
        obstacles=obstacles,
        measures={"rows": rows, "dropped_rows": table.dropped},
        channel_flows=flows,
    )


def refuse_pressures(settings: ReadOptions) -> None:
    """For a table that is read with no channel, and has nothing else to drive it.

    Of a folder, only the first files are looked at.
    """
    if settings.path is None:
        return
    path = resolve(settings.path)
    files = files_of(path)[:FIRST_FILES] if isinstance(path, Path) and not path.is_file() else []
    for source in files or [path]:
        try:
            table = _table(replace(settings, path=source))
        except (InputError, OSError):
            continue
        if table.values.keys() & PRESSURES and not table.values.keys() & {"ocean_u", "wind_u"}:
            raise InputError(f"{name_of(settings.path)}: {NO_CHANNEL}")


def _table(settings: ReadOptions) -> Table:
    """A particle's number is left out, lest the table be taken for tracks of floes."""
    columns: dict[str, Any] = dict.fromkeys(("id", "time", "date"), False)
    columns |= {role: False if name is None else name for role, name in settings.columns.items()}
    alike = {"x": "y", "z": "y", "v": "u", "w": "u"}  # a unit that is set holds along each axis
    units = {role: settings.units[like] for role, like in alike.items() if like in settings.units}
    options = replace(
        expecting("channel", settings), columns=columns, units=units | {**settings.units}
    )
    assert settings.path is not None
    return read_table(settings.path, options)


def _flows(table: Table, channel: Channel, settings: ReadOptions) -> ChannelFlows:
    table.drop(table.get("valid") <= 0, "that the PIV program marked as masked or invalid")
    table.columns.pop("valid", None)
    table.require("u")
    along = orient(table, settings.columns)
    role = driving_pressure(table, along, channel, settings.columns)
    # The law keeps its channel, and is then used at other pressures.
    channel = replace(channel, pressure_drop=None, pressure_gradient=None)
    if len(np.unique(table.get("concentration", 0))) > 1:
        raise InputError(
            "it holds several concentrations, and a channel's law is for one fluid: give a file "
            "for each, or data.columns.concentration=false if they are one"
        )
    table.leave_out(*(name for name in table.columns if name not in (role, "case", "y", "u")))
    table.require(role, "y", "u")
    table.drop(table[role] == 0, "with no pressure, which say nothing of the law")
    table.values[role] = np.abs(table[role])
    groups = _groups(table, role)
    if "u" in table:
        for rows in groups:
            table["u"][rows] *= np.sign(table["u"][rows].sum()) or 1
        channel = _place(table, groups, channel)
    per_metre = (channel.length or 1) if role == "pressure_drop" else 1
    unit, cases = table.columns[role].unit, []
    for rows in _groups(table, role):
        pressure = float(np.median(table[role][rows]))
        name = f"{pressure / unit.factor:.4g} {unit.label}"
        if len(table.labels.get("case", [])) > 1:
            name = f"{table.labels['case'][int(table['case'][rows[0]])]}: {name}"
        y, u = (table.get(column)[rows if "u" in table else rows[:0]] for column in "yu")
        order = np.lexsort((u, y))
        cases.append(ChannelCase(name, pressure / per_metre, y[order], u[order]))
    cases.sort(key=lambda case: (case.gradient, case.name))
    table.notes.append(f"The cases are {', '.join(case.name for case in cases)}.")
    return ChannelFlows(channel, cases)


def _groups(table: Table, role: str) -> list[np.ndarray]:
    """The rows of each case: those that share a label, if there is one, and a pressure."""
    if "case" in table:
        table.refuse(role, np.isnan(table["case"]), "has no case: fill in the label on every row")
    groups = []
    for rows in table.cases().values():
        rows = rows[np.argsort(table[role][rows], kind="stable")]
        gaps = np.diff(np.log(table[role][rows]))
        crowded = "u" in table and (gaps > 1e-9).sum() >= len(rows) / LEAST_POSITIONS
        jitters = crowded or ("u" in table and (gaps > 1e-9).sum() >= MOST_CASES)
        parts = np.split(rows, np.flatnonzero(gaps > (JITTER if jitters else 1e-9)) + 1)
        if any(np.ptp(np.log(table[role][part])) > 10 * JITTER for part in parts):
            raise InputError(
                f"column {table.columns[role].heading!r} varies from row to row with no steps, so "
                "the flow is not steady: give each case's rows the same pressure"
            )
        note = "The pressure varies a little within a case, so each takes its median."
        if any(np.ptp(table[role][part]) for part in parts) and note not in table.notes:
            table.notes.append(note)
        groups += parts
    if "u" in table and len(groups) > MOST_CASES:
        raise InputError(f"it has {len(groups)} cases, and {MOST_CASES} is the most: keep fewer")
    return groups


def _place(table: Table, groups: list[np.ndarray], channel: Channel) -> Channel:
    """The channel with the origin that suits the positions. Rows beyond its walls are dropped."""
    y, half = table["y"], channel.half_width
    if channel.origin in (None, "wall") and (y <= 0).all() and not channel.centre:
        y *= -1
    fall = np.zeros(len(y))  # u about its case's mean; fast cases weigh more, as they are cleaner
    for rows in groups:
        fall[rows] = table["u"][rows] - table["u"][rows].mean()
    loose = 1 + 3 * channel.tolerance * len({"width", "centre"} & set(channel.fit))

    def distance(option: Channel) -> np.ndarray:
        return np.abs(y - option.centre_line) / half

    def match(option: Channel) -> float:
        """Positive if the fluid is faster towards this centre."""
        spread = distance(option) ** 2 - np.mean(distance(option) ** 2)
        return float(-(spread @ fall) / (np.linalg.norm(spread) * np.linalg.norm(fall) + 1e-300))

    origins = [channel.origin] if channel.origin else ["centre", "wall"]
    best = max((replace(channel, origin=origin) for origin in origins), key=match)
    outside = distance(best) > loose * (1 + 1e-6)
    moving = outside & (table["u"] > 0.05 * table["u"].max()) | (distance(best) > 1.5 * loose)
    sizes = f"channel.{channel.span}={2 * half:g} m"
    if moving.mean() > OUTSIDE or outside.all():
        raise InputError(
            f"y runs from {y.min():.4g} to {y.max():.4g} m, which does not fit in {sizes}: check "
            "data.units.y and the channel's size, or give the centre's position as channel.centre"
        )
    if np.ptp(y) and np.ptp(y) < 0.02 * half:
        raise InputError(
            f"y spans only {np.ptp(y):.3g} m of {sizes}: check data.units.y, and that the "
            "channel's size is in m"
        )
    if match(best) < -0.2:
        raise InputError(
            f"with y counted from the {best.origin}, the fluid is faster at the wall than in the "
            "middle: check channel.origin and channel.centre"
        )
    if channel.origin is None:
        table.notes.append(f"Took y as counted from the {best.origin} (channel.origin).")
    table.drop(outside, "beyond the walls (channel.fit=[width,centre] keeps them)")
    return best
