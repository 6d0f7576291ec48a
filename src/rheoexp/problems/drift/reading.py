"""Drift at `data.path`, with its forcing from the files of `basin`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.continuum.compressible.buoys import afloat
from rheoexp.data.basin import Basin
from rheoexp.data.contents import Column, Data
from rheoexp.display import counted
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.physics.durations import HOUR
from rheoexp.physics.material import Material
from rheoexp.problems.drift.gridded import gridded_days
from rheoexp.problems.drift.observations import Day, Drift
from rheoexp.problems.drift.tracks import days_of, require_tracks, tracks_of
from rheoexp.reading.basin_file import basin_of, is_gridded, read_forcing
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.grids.description import assumed_units
from rheoexp.reading.grids.fields import Field, find_fields, sources_of
from rheoexp.reading.grids.forcing import Forcing
from rheoexp.reading.grids.period import Period
from rheoexp.reading.grids.variables import DRIFT
from rheoexp.reading.options import ReadOptions, expecting, name_of, resolve
from rheoexp.reading.tables import reading as tables
from rheoexp.reading.tables.names import DATE_PARTS
from rheoexp.reading.tracks.motion import order_rows

EXAMPLE_LENGTH = 396e3  # m, the side of the shipped example's periodic square
EXAMPLE_NOTE = (
    "This is the shipped example: buoys on simulated floes, for which the true settings are "
    "material.floe_size=2600 material.friction=0.5."
)
# The roles of `data.columns` and `data.units` that are the drift's. All others are the forcing's.
TRACK_ROLES = ("case", "id", "time", "x", "y", "longitude", "latitude")
OWN_ROLES = (*TRACK_ROLES, *DRIFT, "date", *DATE_PARTS)
FASTEST = 3.0  # m/s between two fixes, over which one of them is wrong


def holds_drift(source: ReadOptions) -> bool:
    """Whether `data.path` is something other than more forcing, beside the files of `basin`."""
    own = _share(source, own=True)
    return not is_gridded(own) or bool(_gridded_fields(own))


def read_drift(source: ReadOptions) -> Data:
    own, forcing = _share(source, own=True), read_forcing(_share(source, own=False))
    notes, columns = list[str](), dict[str, Column]()
    steady = forcing.period.start == forcing.period.end
    basin = basin_of(replace(forcing, notes=[]), Material())
    if is_gridded(own, velocities=True):
        days = gridded_days(_gridded_fields(own), own, forcing, notes)
    else:
        with tables.naming(path := resolve(own.path)):
            require_tracks(table := tables.read_table(path, expecting("tracks", own)))
            order_rows(table)
            tracks = tracks_of(table, forcing, basin)
        span = _span([times for _, times, _ in tracks])
        days = days_of(tracks, *(span if steady else forcing.period[:2]))
        columns = {role: each for role, each in table.columns.items() if role in TRACK_ROLES}
        notes += [*tables.assumed_units(replace(table, columns=columns)), *table.notes]
        if not days:
            raise InputError(
                f"no track of {name_of(own.path)} has fixes a day apart within {forcing.period}. "
                f"The tracks are of {Period(*span, forcing.period.calendar)}: give forcing for "
                "those days, or check data.units.time"
            )
    if steady:
        forcing = forcing.during(*_span([day.time for day in days]))
        basin = basin_of(replace(forcing, notes=[]), Material())
    drift = Drift(_usable(days, forcing, basin, notes), forcing, basin)
    chosen = ", ".join(f"{role} from {each.field}" for role, each in forcing.series.items())
    notes += [f"Took {chosen}.", *assumed_units(forcing.series.values()), *forcing.notes]
    measures = {"days": drift.count, "legs": float(drift.legs.sum())}
    return Data(observations=drift, kind="drift", columns=columns, notes=notes, measures=measures)


def read_example(source: ReadOptions) -> Data:
    """Buoys on simulated floes, as experiments/buoys/floes.py makes them."""
    folder, basin = Path(SHIPPED, "drift"), source.basin or BasinSettings()
    if not basin.names_files:
        forcing = folder / "forcing.nc"
        basin = replace(basin, wind=forcing, current=forcing, ice=folder / "ice.nc")
    files = replace(source, path=folder / "buoys.csv", basin=basin, length=EXAMPLE_LENGTH)
    return replace(data := read_drift(files), notes=[EXAMPLE_NOTE, *data.notes])


def _share(source: ReadOptions, own: bool) -> ReadOptions:
    """The options of the drift's `own` files, or else those of the forcing's."""
    named: dict[str, Any] = {  # a column that is left out is written false, and held as None
        key: {role: text or False for role, text in entries.items() if (role in OWN_ROLES) == own}
        for key, entries in (("columns", source.columns), ("units", source.units))
    }
    return replace(source, basin=None, **named) if own else replace(source, path=None, **named)


def _gridded_fields(own: ReadOptions) -> Mapping[str, Field]:
    return find_fields(sources_of(own.path), DRIFT, own, BasinSettings())


def _span(times: list[np.ndarray]) -> tuple[float, float]:
    if not (joined := np.concatenate([np.zeros(0), *times])).size:
        raise InputError("no drift lies on the solver's grid: check basin.box and the positions")
    return float(joined.min()), float(joined.max())


def _usable(days: list[Day], forcing: Forcing, basin: Basin, notes: list[str]) -> tuple[Day, ...]:
    """The legs that a hindcast can follow. Each other is counted under its first fault."""
    kept, dropped = [], dict[str, int]()
    for day in days:
        with np.errstate(divide="ignore", invalid="ignore"):  # from one leg to the next
            too_fast = np.abs(np.diff(day.place) / np.diff(day.time)) > FASTEST
        faults = {
            f"outside {forcing.period}": (day.time < forcing.period.start)
            | (day.time > forcing.period.end),
            "on land or beyond the grid": ~afloat(basin, day.place),
            f"with a jump of over {FASTEST:g} m/s": np.append(
                too_fast & (np.diff(day.leg) == 0), 0
            ),
        }
        sound = np.ones(day.count, bool)
        for fault, fixes in faults.items():
            faulty = sound & (np.bincount(day.leg, fixes[: len(day.leg)], day.count) > 0)
            dropped[fault] = dropped.get(fault, 0) + int(faulty.sum())
            sound &= ~faulty
        if sound.any():
            kept.append(day.select(sound))
    left_out = ", ".join(f"{counted(n, 'leg')} {fault}" for fault, n in dropped.items() if n)
    if not kept:
        raise InputError(
            f"no drift can be used, as there are only {left_out or 'gaps'}: check basin.box, "
            "basin.start and basin.end"
        )
    notes += [f"Left out {left_out}."] * bool(left_out)
    hours = np.median(np.concatenate([day.durations for day in kept])) / HOUR
    notes += [f"Legs last {hours:.3g} hours, and are scored over those."] * bool(
        abs(hours - 24) > 1
    )
    return tuple(kept)
