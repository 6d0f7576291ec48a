"""Positions and velocities of tracked floes on a plane. A vector is the complex number x + iy."""

from dataclasses import dataclass

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.projection import LocalMap
from rheoexp.reading.tables.table import Table

LONGEST_STEP = 0.55  # of the region; a longer one went around a periodic boundary
MOST_MISMATCH = 0.5  # between given velocities and those of the positions
FASTEST = 10.0  # m/s


@dataclass(eq=False)
class Motion:
    """One entry for each row of the table. `forcing` may hold an `ocean` and a `wind`."""

    position: np.ndarray
    velocity: np.ndarray
    forcing: dict[str, np.ndarray]
    geographic: bool
    wraps: bool
    mismatch: float


def order_rows(table: Table) -> None:
    """Sort by case, floe and time, and drop what cannot be placed or is repeated."""
    on_map = "x" in table and "y" in table and not ("longitude" in table and "latitude" in table)
    place = ("x", "y") if on_map else ("longitude", "latitude")
    table.require("case", "id", "time", *place)
    keys = [role for role in ("time", "id", "case") if role in table]
    table.take(np.lexsort([table[role] for role in keys]))
    same = np.logical_and.reduce([np.diff(table[role]) == 0 for role in keys])
    if same.any():
        moved = same & np.logical_or.reduce([np.diff(table[role]) != 0 for role in place])
        if moved.any():
            index = int(moved.argmax())
            raise InputError(
                f"{table.place(index)} and {table.place(index + 1)} put one floe in two places at "
                "one time: check data.columns.id and .time, or label each run in a case column"
            )
        table.drop(np.append(False, same), "that repeated a floe's time and position")


def find_motion(table: Table) -> Motion:
    """With both kinds of position, velocities are taken in the frame in which they fit better."""
    given = _vector(table, "u", "v") if "u" in table and "v" in table else None
    frames = []
    if "longitude" in table and "latitude" in table:
        chart = LocalMap(table["longitude"], table["latitude"])
        position = chart.project(table["longitude"], table["latitude"])
        east = chart.east(table["longitude"], table["latitude"])
        frames.append(_in_frame(table, position, east, given))
    if "x" in table and "y" in table and (given is not None or not frames):
        frames.append(_in_frame(table, _vector(table, "x", "y"), None, given))
    motion = min(frames, key=lambda frame: frame.mismatch + 0.01 * (not frame.geographic))
    if motion.geographic:
        table.notes.append(f"Positions are on {chart}; vectors were taken as east and north.")
    elif len(frames) > 1:
        table.notes.append("Positions are x and y, since u and v fit them better.")
    motion.geographic = frames[0].geographic
    if motion.wraps:
        table.notes.append("Floes jump across the region, as in a periodic simulation.")
    if given is None:
        table.notes.append("Without both u and v, velocities are differences of positions.")
    elif (gaps := np.isnan(given)).any():
        table.notes.append(f"In {table.places(gaps)}, velocities are differences of positions.")
    if (too_fast := np.abs(motion.velocity) > FASTEST).any():
        raise InputError(
            f"at {table.place(int(too_fast.argmax()))} a floe moves at over {FASTEST:g} m/s: "
            "correct its position, or set data.units.time, as in data.units.time=day"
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
    if may_wrap and usable.any():
        for part, along in ((position.real, step.real), (position.imag, step.imag)):
            jumps |= usable & (np.abs(along) > LONGEST_STEP * (np.nanmax(part) - np.nanmin(part)))
    wraps = bool(0 < jumps.sum() < usable.sum() / 2)
    if wraps:
        usable &= ~jumps
    step[~usable], interval[~usable] = 0, 0
    travel, time = np.append(step, 0), np.append(interval, 0)
    travel[1:] += step
    time[1:] += interval
    with np.errstate(invalid="ignore"):
        travel /= time
    return travel, wraps
