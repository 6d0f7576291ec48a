"""Tracks as profiles, with the reasons why they cannot support a law, if there are any."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from rheoexp.data.contents import Data, TrackSample
from rheoexp.errors import InputError
from rheoexp.reading.array_file import ArrayFile
from rheoexp.reading.domain import Domain
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.profile_table import in_case, note_domains, stress_per_metre
from rheoexp.reading.support import NO_FORCING, judge
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tracks.averaging import LEAST_VISITS, Extent, average, extent_of
from rheoexp.reading.tracks.cases import Case
from rheoexp.reading.tracks.motion import MOST_MISMATCH, Motion, find_motion, order_rows
from rheoexp.reading.tracks.strips import direction_of, velocity_sums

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


def read_tracks(tables: Table | Iterable[Table], settings: ReadOptions) -> Data:
    """From one table, or from several that share their notes and each hold whole floes."""
    file = ArrayFile()
    cases: dict[str, Case] = defaultdict(lambda: Case(file))
    motion, dropped, floes, mismatches = None, 0, 0, []
    for table in [tables] if isinstance(tables, Table) else tables:
        _prepare(table, settings)
        if len(table):
            motion = find_motion(table, like=motion)
            mismatches.append((motion.mismatch, len(table)))
            floes += int(np.count_nonzero(np.bincount(table["id"].astype(int))))
            lone = np.isnan(motion.velocity)
            table.mention(lone, "Dropped {} with no velocity and no next position.")
            table.dropped += int(lone.sum())
            for name, rows in table.cases().items():
                cases[name].add(table, motion, rows[~lone[rows]])
        dropped += table.dropped
    if motion is None:
        raise InputError(f"no row can be used. {table.notes[-1]}")
    weights = "area" if "area" in table else "number, as no area is given"
    table.notes.append(f"Floes count in the strip of their centre, by {weights}.")
    motion.mismatch = float(
        np.average([m for m, _ in mismatches], weights=[n for _, n in mismatches])
    )
    measures = {"dropped_rows": dropped, "floes": float(floes)}
    data = _averaged(table, motion, dict(sorted(cases.items())), settings)
    file.close()
    return replace(data, columns=table.columns, measures=measures | dict(data.measures))


def _prepare(table: Table, settings: ReadOptions) -> None:
    _leave_out_speeds(table)
    stress_per_metre(table, settings)
    table.require("ocean_u", "ocean_v", "wind_u", "wind_v", "area")
    if "area" in table:
        table.drop(table["area"] == 0, "with no area")
    order_rows(table)


def _averaged(table: Table, motion: Motion, cases: dict[str, Case], settings: ReadOptions) -> Data:
    """`table` and `motion` are of some of the floes, and tell what all of them have."""
    profiles, obstacles, drawn = [], [], None
    measures = {"velocity_mismatch": motion.mismatch}
    for name, case in cases.items():
        prefix = f"In case {name!r}, " if len(cases) > 1 else "Here "
        profile, found = None, {"strips": 0.0}
        if case.rows:
            _keep_late_rows(table, case, settings)
            direction = _turn(table, motion, case, settings)
            drawn = drawn or _drawn(case, direction)
            extent = extent_of(case, settings)
            level = _concentration(table, case, extent, motion, settings)
            with in_case(name):
                profile, found = average(name, level, case, settings, extent)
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
            table.note(f"Column {heading!r} is not used: a speed has no direction.")


def _keep_late_rows(table: Table, case: Case, settings: ReadOptions) -> None:
    if settings.averaging_fraction < 1:
        duration = case.last_time - case.first_time
        case.start = case.last_time - settings.averaging_fraction * duration
        late = sum(len(piece["time"]) for piece in case.columns())
        table.notes.append(f"Averaged the last {late:,} of {case.rows:,} rows by time.")


def _turn(table: Table, motion: Motion, case: Case, settings: ReadOptions) -> float:
    """Turn the case's vectors so that its flow is along x, and return the flow's direction."""
    direction, source = settings.direction, "as set"
    if direction is None:
        sums = [velocity_sums(p["velocity"], p["area"]) for p in case.columns("velocity")]
        direction, source = direction_of(np.sum(sums, axis=0)), "from the velocities"
        axis = 90.0 * round(direction / 90)
        if not motion.geographic and abs(direction - axis) < ON_AXIS:
            direction, source = abs(axis) % 180, "the nearest axis"
    table.note(
        f"The flow's direction is {direction:.0f}° anticlockwise from x, {source} (data.direction)."
    )
    case.turn = complex(np.round(np.exp(-1j * np.radians(direction)), 15))
    if (
        "stress" in table
        and not case.on_axes
        and not ("stress_xx" in table and "stress_yy" in table)
    ):
        table.note(
            "Stress is not used: off the axes, turning it needs stress_xx and stress_yy too."
        )
    return direction


def _concentration(
    table: Table, case: Case, extent: Extent, motion: Motion, settings: ReadOptions
) -> float:
    if settings.concentration is not None:
        return float(settings.concentration)
    if "concentration" in table:
        given = (piece["concentration"] for piece in case.columns("concentration"))
        known = (values[np.isfinite(values)] for values in given)
        if parts := [(x.size, x.sum(), x.min(), x.max()) for x in known if x.size]:
            counts, sums, lows, highs = np.transpose(parts)
            mean, low, high = sums.sum() / counts.sum(), lows.min(), highs.max()
            if high > low:
                table.notes.append(
                    f"Took the mean concentration {mean:.3f}, of {low:.2f} to {high:.2f} "
                    "(data.concentration)."
                )
            return min(round(float(mean), 6), 1.0)
    if "area" not in table or motion.geographic:
        return np.nan
    # Only a simulation sees every floe at every time.
    area, lengths = 0.0, []
    for piece in case.columns("id"):
        area += piece["area"].sum()
        lengths.append(np.diff(np.flatnonzero(np.diff(piece["id"], prepend=-1, append=-1))))
    visits, region = np.concatenate(lengths), np.ptp(extent.along) * np.ptp(extent.across)
    level = area / visits.max() / region if region else np.nan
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


def _drawn(case: Case, direction: float) -> TrackSample:
    random, chosen = np.random.default_rng(0), []
    late = sum(len(piece["time"]) for piece in case.columns())
    for piece in case.columns("position", "velocity"):
        count = len(piece["time"])
        rows = random.choice(count, min(count, DRAWN_ROWS * count // late), replace=False)
        chosen.append([piece["position"][rows], piece["velocity"][rows]])
    position, velocity = np.concatenate(chosen, axis=1)
    return TrackSample(position.real, position.imag, velocity.real, velocity.imag, direction)
