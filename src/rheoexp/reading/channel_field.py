"""What a PIV or CFD field leaves open: which way the channel runs, and what drives the flow."""

from collections.abc import Collection

import numpy as np

from rheoexp.data.contents import Column
from rheoexp.data.stress_table import Unit
from rheoexp.errors import InputError
from rheoexp.physics.channel import Channel
from rheoexp.reading.tables.names import PLAIN_PRESSURES, PRESSURES
from rheoexp.reading.tables.table import Table

JITTER = 0.02  # of a gauge: pressures this close are one, where they cannot each be a case
AXIS_OF = {"u": "x", "v": "y", "w": "z"}
MOST_TILT = 10.0  # degrees between the flow and an axis
CLEARLY = 4.0  # times as much of u's variance must another position explain, to be preferred to y
MOST_UNEVEN = 0.05  # the RMS of a local pressure about its straight line, as a share of its fall
UNRELATED = 0.1  # the correlation with position under which a pressure is not a local one
_COMPONENTS = ("ux", "vx", "u0", "xvelocity", "velocityx")  # as a solver names the flow
_UNITS = {"pressure_drop": "Pa", "pressure_gradient": "Pa/m"}


def orient(table: Table, chosen: Collection[str]) -> np.ndarray | None:
    """Make `u` the velocity along the channel and `y` the position across it.

    The roles in `chosen` were named by the user, and stay. Returns the position along the channel,
    or None if the table has none.
    """
    if "u" not in table:
        return None
    components = [role for role in "uvw" if role in table and role in table.columns]
    flow = "u" if "u" in chosen else _main_component(table, components)
    axes = [role for role in "yxz" if role in table]
    along = AXIS_OF[flow] if len(components) > 1 and "u" not in chosen else None
    across = "y" if "y" in chosen else _cross_axis(table, flow, [a for a in axes if a != along])
    if along not in axes or along == across:
        others = [axis for axis in axes if axis != across]
        along = max(others, key=lambda axis: np.nanstd(table[axis]), default=None)
    position = None if along is None else table[along]
    if (flow, across) != ("u", "y"):
        velocity, place = table.columns[flow].heading, table.columns[across].heading
        table.note(
            f"The flow is {velocity!r}, and the position across it {place!r} "
            "(data.columns.u, data.columns.y)."
        )
        for held in (table.values, table.columns):
            held["u"], held[flow] = held[flow], held["u"]  # type: ignore[assignment]
            held["y"], held[across] = held[across], held["y"]  # type: ignore[assignment]
    return position


def _main_component(table: Table, components: list[str]) -> str:
    """The one that carries the flow, which must run along an axis."""
    values = {role: np.nan_to_num(table[role]) for role in components}
    varying = [role for role in components if np.ptp(values[role])] or ["u"]
    flow = max(varying, key=lambda role: values[role] @ values[role])
    for role in set(varying) - {flow}:
        slope = abs(values[role] @ values[flow]) / (values[flow] @ values[flow])
        if (tilt := np.degrees(np.arctan(slope))) > MOST_TILT:
            heading = table.columns[flow].heading
            raise InputError(
                f"the flow runs at {tilt:.0f}° to {AXIS_OF[flow]}, and a channel must lie along an "
                f"axis: turn the picture, or set data.columns.u='{heading}' to use that alone"
            )
    return flow


def _cross_axis(table: Table, flow: str, axes: list[str]) -> str:
    """The position over which the velocity is most like a parabola. The first has a head start."""
    if not axes:
        raise InputError(
            f"the flow is along y, as {table.columns[flow].heading!r} shows, and no column is the "
            "position across it: name one with data.columns.y=NAME"
        )

    def explained(axis: str) -> float:
        known = np.isfinite(table[axis] + table[flow])
        place, speed = table[axis][known], np.abs(table[flow][known])
        if not known.any() or not np.ptp(place):
            return 0.0
        powers = np.vander((place - place.mean()) / np.ptp(place), 3)
        return float(np.var(powers @ np.linalg.lstsq(powers, speed, rcond=None)[0]))

    return max(axes, key=lambda axis: explained(axis) * (CLEARLY if axis == axes[0] else 1))


def driving_pressure(
    table: Table, along: np.ndarray | None, channel: Channel, chosen: Collection[str]
) -> str:
    """The role of the column that holds each row's pressure drop or gradient, made if need be.

    A plain `p` in a field may be the pressure at that point, whose fall along the channel counts.
    """
    role = next((role for role in PRESSURES[::-1] if role in table), None)
    component = "u" in table.columns and table.columns["u"].name in _COMPONENTS
    in_field = along is not None or "v" in table or component
    local = role == "pressure_drop" and role not in chosen and in_field
    local = local and table.columns["pressure_drop"].name in PLAIN_PRESSURES
    if given := next((name for name in PRESSURES if getattr(channel, name)), None):
        if role and not local and np.nanstd(table[role]) > JITTER * abs(np.nanmean(table[role])):
            raise InputError(
                f"column {table.columns[role].heading!r} holds several pressures, and "
                f"channel.{given} is set too: unset that, or set data.columns.{role}=false"
            )
        table.leave_out(*PRESSURES)
        role = _take_setting(table, given, np.atleast_1d(getattr(channel, given)))
    elif role is None:
        raise InputError(
            f"channel={channel.shape} needs a pressure, and no column is one: set "
            "channel.pressure_drop in Pa or channel.pressure_gradient in Pa/m, or name a column "
            "with data.columns.pressure_drop=NAME or data.columns.pressure_gradient=NAME"
        )
    elif local and not _is_drop(table["pressure_drop"], along):
        role = _take_slopes(table, along)
    elif table.columns[role].name in PLAIN_PRESSURES and role not in chosen:
        table.note(f"Took {table.columns[role].heading!r} as the drop over channel.length.")
    if role == "pressure_drop" and channel.length is None:
        raise InputError(
            "a pressure drop needs the distance over which it falls: set channel.length"
        )
    return role


def _is_drop(pressure: np.ndarray, along: np.ndarray | None) -> bool:
    """Whether the rows lie at several stations, and the pressure does not depend on which."""
    if along is None or not (known := np.isfinite(pressure + along)).any():
        return False
    pressure, along = pressure[known], along[known]
    if not np.ptp(along) or not np.ptp(pressure):
        return bool(np.ptp(along))
    return bool(abs(np.corrcoef(pressure, along)[0, 1]) < UNRELATED)


def _take_slopes(table: Table, along: np.ndarray | None) -> str:
    """Turn local pressures into each case's gradient."""
    column, pressure = table.columns.pop("pressure_drop"), table.values.pop("pressure_drop")
    along = np.zeros(len(table)) if along is None else along
    gradient = np.full(len(table), np.nan)
    for rows in _cases(table).values():
        known = rows[np.isfinite(pressure[rows] + along[rows])]
        cause = "the rows of a case lie at one station, so its fall is unknown"
        if len(known) and np.ptp(along[known]):
            offset = along[known] - along[known].mean()
            slope = offset @ pressure[known] / (offset @ offset)
            if np.std(pressure[known] - slope * offset) < MOST_UNEVEN * abs(slope) * np.ptp(offset):
                gradient[rows] = abs(slope)
                continue
            cause = "it does not fall evenly along the channel, as in one developed flow"
        raise InputError(
            f"column {column.heading!r} seems to be the local pressure, and {cause}: set "
            f"channel.pressure_gradient in Pa/m, or data.columns.pressure_drop='{column.heading}' "
            "if it is the drop over channel.length"
        )
    table.note(f"{column.heading!r} is the local pressure: took its fall along the channel.")
    if not column.stated:
        table.note(f"With no unit given, took {column.heading} in Pa (data.units.pressure_drop).")
    return _add(table, "pressure_gradient", f"slope of {column.heading}", gradient)


def _take_setting(table: Table, role: str, given: np.ndarray) -> str:
    """One pressure for all rows, or one for each case."""
    values, cases = np.full(len(table), float(given[0])), _cases(table)
    if len(given) > 1:
        names = ", ".join(list(cases)[:10])
        if len(given) != len(cases):
            raise InputError(
                f"channel.{role} has {len(given)} values for {len(cases)} cases ({names}): give "
                "one, or one for each file or label"
            )
        for rows, pressure in zip(cases.values(), given, strict=True):
            values[rows] = pressure
        if "u" in table:
            speeds = np.array([np.abs(table["u"][rows]).mean() for rows in cases.values()])
            harder = given[:, None] > (1 + JITTER) * given
            if (harder & (speeds[:, None] < (1 - 10 * JITTER) * speeds)).any():
                raise InputError(
                    f"channel.{role} gives a slower case the higher pressure: list the pressures "
                    f"in this order: {names}"
                )
    return _add(table, role, f"channel.{role}", values)


def _cases(table: Table) -> dict[str, np.ndarray]:
    if (unlabelled := np.isnan(table.get("case", 0))).any():
        raise InputError(f"{table.place(int(unlabelled.argmax()))} has no case: fill in the label")
    return table.cases()


def _add(table: Table, role: str, heading: str, values: np.ndarray) -> str:
    unit, span = Unit(_UNITS[role], 1.0, _UNITS[role]), (float(values.min()), float(values.max()))
    table.columns[role], table.values[role] = Column(heading, role, unit, True, span), values
    return role
