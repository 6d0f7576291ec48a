"""Tracks as profiles, with the reasons why they cannot support a law, if there are any."""

from dataclasses import replace

import numpy as np

from rheoexp.data.contents import Data, TrackSample
from rheoexp.reading.domain import Domain
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.profile_table import in_case, note_domains, stress_per_metre
from rheoexp.reading.support import NO_FORCING, judge
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tracks.averaging import LEAST_VISITS, Samples, average
from rheoexp.reading.tracks.motion import MOST_MISMATCH, Motion, find_motion, order_rows
from rheoexp.reading.tracks.strips import flow_direction

DRAWN_ROWS = 3000
ON_AXIS = 3.0  # degrees within which a simulation's flow is taken to follow an axis
# What each measure finds when it is large, and what may help.
DEPARTURES = {
    "noise": ("the strips' velocities are uncertain", "lower data.strips, or track more floes"),
    "unsteadiness": (
        "the flow changes in time",
        "leave a spin-up out with data.averaging_fraction",
    ),
    "along_flow_variation": ("the flow changes along its direction", "keep a smaller region"),
    "cross_flow": ("the ice moves across the strips", "check data.direction"),
    "forcing_variation": ("the forcing is not steady and parallel", "keep a shorter time"),
}


def read_tracks(table: Table, settings: ReadOptions) -> Data:
    _leave_out_speeds(table)
    stress_per_metre(table, settings)
    table.require("ocean_u", "ocean_v", "wind_u", "wind_v", "area")
    if "area" in table:
        table.drop(table["area"] == 0, "with no area")
    order_rows(table)
    motion = find_motion(table)
    if (lone := np.isnan(motion.velocity)).any():
        table.notes.append(f"Dropped {table.places(lone)} with no velocity and no next position.")
        table.dropped += int(lone.sum())
    weights = "area" if "area" in table else "number, as no area is given"
    table.notes.append(f"Floes count in the strip of their centre, by {weights}.")

    profiles, obstacles, drawn = [], [], None
    measures = {"floes": float(len(table.labels["id"])), "velocity_mismatch": motion.mismatch}
    cases = table.cases()
    for name, rows in cases.items():
        rows = _averaged_rows(table, rows[~lone[rows]], settings)
        prefix = f"In case {name!r}, " if len(cases) > 1 else "Here "
        profile, found = None, {"strips": 0.0}
        if len(rows):
            samples, direction = _samples(table, motion, rows, settings)
            drawn = drawn or _drawn(motion, rows, direction)
            level = _concentration(table, rows, samples, motion, settings)
            with in_case(name):
                profile, found = average(name, level, samples, settings)
        profiles += [profile] if profile else []
        obstacles += [prefix + text for text in _objections(found, settings)]
        measures |= {key: max(value, measures.get(key, 0)) for key, value in found.items()}
    if obstacles:
        obstacles.append(
            "So the tracks determine a mean drift, but their mean profile need not obey the "
            "steady momentum balance that a law is fitted to. data.tolerance sets the limit."
        )
    forced = _note_forcing(table, motion, obstacles)
    if motion.mismatch > MOST_MISMATCH:
        obstacles.append(
            f"u and v differ from the motion of the positions by {motion.mismatch:.0%}: check "
            "data.units, or take velocities from positions with data.columns.u=false."
        )
    if not profiles:
        return Data(
            obstacles=obstacles + [NO_FORCING] * (not forced), measures=measures, tracks=drawn
        )
    note_domains(table, [Domain(p.origin, p.length, p.ends) for p in profiles])
    data = judge(profiles, table, forced)
    return replace(data, obstacles=[*data.obstacles, *obstacles], measures=measures, tracks=drawn)


def _leave_out_speeds(table: Table) -> None:
    for role in ("u", "ocean_u", "wind_u"):
        if role in table and table.columns[role].name.endswith("speed"):
            del table.values[role]
            heading = table.columns.pop(role).heading
            table.notes.append(f"Column {heading!r} is not used: a speed has no direction.")


def _averaged_rows(table: Table, rows: np.ndarray, settings: ReadOptions) -> np.ndarray:
    if settings.averaging_fraction == 1 or not len(rows):
        return rows
    time = table["time"][rows]
    late = time >= time.max() - settings.averaging_fraction * np.ptp(time)
    table.notes.append(f"Averaged the last {late.sum():,} of {len(rows):,} rows by time.")
    return rows[late]


def _samples(
    table: Table, motion: Motion, rows: np.ndarray, settings: ReadOptions
) -> tuple[Samples, float]:
    weight = table.get("area", 1)[rows]
    direction, source = settings.direction, "as set"
    if direction is None:
        direction, source = flow_direction(motion.velocity[rows], weight), "from the velocities"
        axis = 90.0 * round(direction / 90)
        if not motion.geographic and abs(direction - axis) < ON_AXIS:
            direction, source = abs(axis) % 180, "the nearest axis"
    note = (
        f"The flow's direction is {direction:.0f}° anticlockwise from x, {source} (data.direction)."
    )
    table.notes += [note] * (note not in table.notes)
    turn = np.round(np.exp(-1j * np.radians(direction)), 15)
    samples = Samples(
        floe=table["id"][rows],
        time=table["time"][rows],
        weight=weight,
        position=motion.position[rows] * turn,
        velocity=motion.velocity[rows] * turn,
        forcing={name: vector[rows] * turn for name, vector in motion.forcing.items()},
        stress=_shear_stress(table, rows, turn),
    )
    return samples, direction


def _shear_stress(table: Table, rows: np.ndarray, turn: complex) -> np.ndarray:
    """σxy in the turned axes: (σxx − σyy) / 2 + i σxy turns twice as far as a vector."""
    stress, twice = table.get("stress")[rows], turn * turn
    if "stress_xx" in table and "stress_yy" in table:
        normal = (table["stress_xx"][rows] - table["stress_yy"][rows]) / 2
        return np.asarray(stress * twice.real + normal * twice.imag)
    if "stress" in table and abs(twice.imag) > 1e-9:
        note = "Stress is not used: off the axes, turning it needs stress_xx and stress_yy too."
        table.notes += [note] * (note not in table.notes)
        return np.full(len(rows), np.nan)
    return np.asarray(stress * twice.real)


def _concentration(
    table: Table, rows: np.ndarray, samples: Samples, motion: Motion, settings: ReadOptions
) -> float:
    if settings.concentration is not None:
        return float(settings.concentration)
    given = table.get("concentration")[rows]
    if (given := given[np.isfinite(given)]).size:
        if np.ptp(given) > 0:
            table.notes.append(
                f"Took the mean concentration {given.mean():.3f}, of {given.min():.2f} to "
                f"{given.max():.2f} (data.concentration)."
            )
        return min(round(float(given.mean()), 6), 1.0)
    if "area" not in table or motion.geographic:
        return np.nan
    # Only a simulation sees every floe at every time.
    visits = np.diff(np.flatnonzero(np.diff(samples.floe, prepend=-1, append=-1)))
    region = np.ptp(samples.position.real) * np.ptp(samples.position.imag)
    level = samples.weight.sum() / visits.max() / region if region else np.nan
    if visits.mean() < 0.9 * visits.max() or not 0.05 < level < 1.02:
        return np.nan
    level = min(round(float(level), 3), 1.0)
    table.notes.append(
        f"Took the concentration as {level}, the floes' share of the box around them, which "
        "holds if all floes are tracked (data.concentration)."
    )
    return level


def _objections(measures: dict[str, float], settings: ReadOptions) -> list[str]:
    if measures["strips"] < 4:
        return [f"under 4 strips hold {LEAST_VISITS} or more moving floes, too few for a profile."]
    return [
        f"{finding}, by {measures[name]:.2f} of the velocity's spread across the flow, against a "
        f"limit of {settings.tolerance:g}: {remedy}."
        for name, (finding, remedy) in DEPARTURES.items()
        if measures.get(name, 0) > settings.tolerance
    ]


def _note_forcing(table: Table, motion: Motion, obstacles: list[str]) -> bool:
    """Whether there is forcing. A simulation may well lack a part of it; the real sea does not."""
    absent = [role for role in ("ocean_u", "ocean_v", "wind_u", "wind_v") if role not in table]
    if motion.forcing and absent and motion.geographic:
        obstacles.append(
            f"There is no {' or '.join(absent)}, so the drag on the ice is unknown. "
            "Add the columns, with zeros only if it truly was calm."
        )
    elif motion.forcing and absent:
        table.notes.append(f"With no such column, took {', '.join(absent)} as zero.")
    if motion.forcing and motion.geographic:
        table.notes.append("The model has no Coriolis force, turning angle or sea-surface tilt.")
    return bool(motion.forcing)


def _drawn(motion: Motion, rows: np.ndarray, direction: float) -> TrackSample:
    chosen = np.random.default_rng(0).choice(rows, min(len(rows), DRAWN_ROWS), replace=False)
    position, velocity = motion.position[chosen], motion.velocity[chosen]
    return TrackSample(position.real, position.imag, velocity.real, velocity.imag, direction)
