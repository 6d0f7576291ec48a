"""Positions and velocities of tracked floes on a plane. A vector is the complex number x + iy."""

from dataclasses import dataclass

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.projection import LocalMap
from rheoexp.reading.tables.table import Table

LONGEST_STEP = 0.55  # of the region; a longer one went around a periodic boundary
MOST_MISMATCH = 0.5  # between given velocities and those of the positions
FASTEST = 10.0  # m/s
NEAR_FIXES = 2000.0  # m, within which two fixes are of one place; Argos errs by over a kilometre
MOST_CONFLICTS = 0.1  # of the rows; with more, the ids or the times are wrong
METRES_A_DEGREE = 111_200.0


@dataclass(eq=False)
class Motion:
    """One entry for each row of the table. `forcing` may hold an `ocean` and a `wind`."""

    position: np.ndarray
    velocity: np.ndarray
    forcing: dict[str, np.ndarray]
    geographic: bool
    wraps: bool
    mismatch: float
    chart: LocalMap | None = None  # if the positions are on it


def order_rows(table: Table) -> None:
    """Sort by case, floe and time, and drop what cannot be placed or is repeated."""
    on_map = "x" in table and "y" in table and not ("longitude" in table and "latitude" in table)
    place = ("x", "y") if on_map else ("longitude", "latitude")
    table.require("case", "id", "time", *place)
    table.take(np.lexsort([table[role] for role in ("time", "id", "case") if role in table]))
    if (same := _repeats(table)).any():
        unmoved = np.logical_and.reduce([np.diff(table[role]) == 0 for role in place])
        table.drop(np.append(False, same & unmoved), "that repeated a floe's time and position")
        if (same := _repeats(table)).any():
            _merge_fixes(table, same, on_map)


def _repeats(table: Table) -> np.ndarray:
    """Whether the next row is of the same floe and time."""
    return np.logical_and.reduce([np.diff(table.get(r, 0)) == 0 for r in ("time", "id", "case")])


def _merge_fixes(table: Table, same: np.ndarray, on_map: bool) -> None:
    """Fixes at one time become their mean. If they lie far apart, none of them can be trusted."""
    if on_map:
        step = np.abs(np.diff(_vector(table, "x", "y")))
        travel = step[~same & (np.diff(table["id"]) == 0)]
        near = np.median(travel) / 2 if travel.size else 0.0
    else:
        east = (np.diff(table["longitude"]) + 180) % 360 - 180
        east *= np.cos(np.radians(table["latitude"][1:]))
        step, near = METRES_A_DEGREE * np.hypot(east, np.diff(table["latitude"])), NEAR_FIXES
    later = np.append(False, same)
    group = np.cumsum(~later) - 1
    far = same & (step > near)
    if far.sum() > MOST_CONFLICTS * len(table):
        index = int(far.argmax())
        fix = "check data.columns.id and .time, or label each run in a case column"
        if "id" not in table.columns:
            fix = "name the floes' column with data.columns.id, or a profile's with data.columns.u"
        raise InputError(
            f"{table.place(index)} and {table.place(index + 1)} put one floe in two places at "
            f"one time: {fix}"
        )
    for role, values in table.values.items():
        if role not in ("case", "id", "time"):
            first = np.nan_to_num(values[~later])
            offset = values - first[group]
            offset = (offset + 180) % 360 - 180 if role == "longitude" else offset
            known = np.isfinite(offset)
            with np.errstate(invalid="ignore"):
                mean = np.bincount(group, np.where(known, offset, 0)) / np.bincount(group, known)
            table.values[role] = (first + mean)[group]
    conflicting = np.isin(group, group[1:][far])
    table.mention(later & ~conflicting, "Merged {} with another fix of the same floe and time.")
    table.mention(conflicting, "Dropped {} that put one floe far apart at one time.")
    table.dropped += int((later | conflicting).sum())
    table.take(~later & ~conflicting)


def find_motion(table: Table, like: Motion | None = None) -> Motion:
    """With both kinds of position, velocities are taken in the frame in which they fit better.

    `like` is the motion of other floes of the same table, whose frame is kept.
    """
    given = _vector(table, "u", "v") if "u" in table and "v" in table else None
    geographic = "longitude" in table and "latitude" in table
    frames = []
    if geographic and (like is None or like.chart):
        degrees = table["longitude"], table["latitude"]
        chart = like.chart if like and like.chart else LocalMap(*degrees)
        frames.append(_in_frame(table, chart.project(*degrees), chart.east(*degrees), given))
        frames[0].chart = chart
    if "x" in table and "y" in table and (not frames or (given is not None and like is None)):
        frames.append(_in_frame(table, _vector(table, "x", "y"), None, given))
    motion = min(frames, key=lambda frame: frame.mismatch + 0.01 * (not frame.geographic))
    if motion.chart:
        table.note(f"Positions are on {motion.chart}; vectors were taken as east and north.")
    elif len(frames) > 1:
        table.note("Positions are x and y, since u and v fit them better.")
    motion.geographic = geographic
    if motion.wraps:
        table.note("Floes jump across the region, as in a periodic simulation.")
    if given is None:
        table.note("Without both u and v, velocities are differences of positions.")
    else:
        table.mention(np.isnan(given), "In {}, velocities are differences of positions.")
    if (too_fast := np.abs(motion.velocity) > FASTEST).any():
        unnamed = ", name the column of ids with data.columns.id" * ("id" not in table.columns)
        raise InputError(
            f"at {table.place(int(too_fast.argmax()))} a floe moves at over {FASTEST:g} m/s: "
            f"correct its position{unnamed}, or set data.units.time, as in data.units.time=day"
        )
    return motion


def _vector(table: Table, first: str, second: str) -> np.ndarray:
    return np.asarray(table.get(first, 0) + 1j * table.get(second, 0))


def _in_frame(
    table: Table, position: np.ndarray, east: np.ndarray | None, given: np.ndarray | None
) -> Motion:
    velocity, wraps = _differences(table, position, may_wrap=east is None)
    turn = 1 if east is None else east
    mismatch = 0.0
    if given is not None:
        given = given * turn
        if (both := np.isfinite(given) & np.isfinite(velocity)).any():
            error = np.abs(given[both] - velocity[both]).mean()
            mismatch = float(error / max(np.abs(given[both]).mean(), 1e-12))
        velocity = np.where(np.isnan(given), velocity, given)
    forcing = {
        name: _vector(table, f"{name}_u", f"{name}_v") * turn
        for name in ("ocean", "wind")
        if f"{name}_u" in table or f"{name}_v" in table
    }
    return Motion(position, velocity, forcing, east is not None, wraps, mismatch)


def _differences(table: Table, position: np.ndarray, may_wrap: bool) -> tuple[np.ndarray, bool]:
    """At each row, the mean velocity over the steps to and from it; NaN if it has neither."""
    step, interval = np.diff(position), np.diff(table["time"])
    usable = (np.diff(table["id"]) == 0) & (np.diff(table.get("case", 0)) == 0) & np.isfinite(step)
    jumps = np.zeros_like(usable)
    if may_wrap:
        for role, along in (("x", step.real), ("y", step.imag)):
            jumps |= usable & (np.abs(along) > LONGEST_STEP * np.ptp(table.columns[role].span))
    wraps = bool(0 < jumps.sum() < usable.sum() / 2)
    if wraps:
        usable &= ~jumps
    wild = usable & (np.abs(step) > FASTEST * interval)
    if not may_wrap and 0 < wild.sum() <= MOST_CONFLICTS * usable.sum():  # a receiver's bad fixes
        sentence = f"Took no velocity from the step to {{}}, which is over {FASTEST:g} m/s."
        table.mention(np.append(False, wild), sentence)
        usable &= ~wild
    step[~usable], interval[~usable] = 0, 0
    travel, time = np.append(step, 0), np.append(interval, 0)
    travel[1:] += step
    time[1:] += interval
    with np.errstate(invalid="ignore"):
        travel /= time
    return travel, wraps
