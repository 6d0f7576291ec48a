"""What was understood of gridded files, in words and as maps to draw."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rheoexp.reading.description import aligned, bullets
from rheoexp.reading.grids.forcing import Forcing
from rheoexp.reading.grids.period import Period
from rheoexp.reading.grids.series import Series, Values
from rheoexp.reading.grids.times import spelled
from rheoexp.reading.grids.variables import CURRENT, QUANTITY, WIND

_SI = {"speed": "m/s", "length": "m", "fraction": ""}


class Map(NamedTuple):
    """`values` (y, x) are complex for a vector. x and y are in km, or else in degrees or cells."""

    title: str
    x: np.ndarray
    y: np.ndarray
    values: np.ndarray
    axes: tuple[str, str] = ("x (km)", "y (km)")
    degrees: tuple[np.ndarray, np.ndarray] | None = None  # longitude and latitude


@dataclass(frozen=True)
class Survey:
    """`forcing` is None where the files are too wide for one grid, or hold nothing to put on it.

    `obstacles` say why no flow can be solved, if so.
    """

    values: list[Values]
    forcing: Forcing | None
    obstacles: list[str]

    def __str__(self) -> str:
        header = ("variable", "file", "read as", "unit", "grid", "times", "range")
        parts = [self._title(), aligned([header, *map(self._row, self.values)])]
        own = [note for each in self.values for note in each.field.notes]
        notes = [*assumed_units(self.values), *(self.forcing.notes if self.forcing else own)]
        parts += [bullets(notes)] * bool(notes)
        if self.obstacles:
            return "\n\n".join([*parts, f"No flow can be solved yet:\n{bullets(self.obstacles)}"])
        return "\n\n".join([*parts, "+experiment=predict solves for the flow under it."])

    @property
    def measures(self) -> dict[str, float]:
        if self.forcing is None:
            return {}
        (rows, columns), land = self.forcing.land.shape, int(self.forcing.land.sum())
        times = len(self.forcing.times)
        return {"cells_x": columns, "cells_y": rows, "times": times, "land_cells": land}

    @property
    def maps(self) -> list[Map]:
        """At the start: on the solver's cells, or else each variable on its own grid."""
        if (forcing := self.forcing) is None:
            return [_own_map(each) for each in self.values if each.field.role != "land"]
        x, y, velocities = forcing.domain.x / 1e3, forcing.domain.y / 1e3, forcing.velocities(0)
        fields = {"concentration": forcing.concentration, "thickness (m)": forcing.thickness}
        for k, (title, roles) in enumerate((("current (m/s)", CURRENT), ("wind (m/s)", WIND))):
            if forcing.series.keys() & roles:
                fields[title] = velocities[2 * k] + 1j * velocities[2 * k + 1]
        degrees = forcing.domain.degrees if forcing.domain.grid.on_earth else None
        return [
            Map(title, x, y, np.where(forcing.land, np.nan, values), degrees=degrees)
            for title, values in fields.items()
            if isinstance(values, np.ndarray)
        ]

    @property
    def caption(self) -> str:
        """Of the maps."""
        if self.forcing is None:
            return "At the first time. Beige has no value"
        start = spelled(self.forcing.period.start, self.forcing.period.calendar)
        return f"At {start}" + ". Beige is land" * bool(self.forcing.land.any())

    def _title(self) -> str:
        if (forcing := self.forcing) is None:
            return "The files hold fields on a grid."
        x, y, count = forcing.domain.x, forcing.domain.y, len(forcing.times)
        sides = dict.fromkeys(f"{(axis[1] - axis[0]) / 1e3:.3g}" for axis in (x, y))
        return (
            f"The files give {len(x)} × {len(y)} cells of {' by '.join(sides)} km at {count:,} "
            f"time{'s' * (count > 1)}, {forcing.period}. {forcing.land.sum():,} cells are land."
        )

    def _row(self, values: Values) -> tuple[str, ...]:
        field, (unit, assumed) = values.field, values.unit
        span = Period(field.frames[0].seconds, field.frames[-1].seconds, field.calendar)
        times = f"{len(field.frames):,}: {span}" if field.timed and field.role != "land" else ""
        named = (field.name, field.files, field.role, unit + " (assumed)" * assumed)
        return (*named, str(field.grid), times, "" if field.role == "land" else self._range(values))

    def _range(self, values: Values) -> str:
        """In SI units, over the points and the times that are used, or else at the first time."""
        first = last = 0
        if self.forcing is not None and isinstance(values, Series):
            start, end, _ = self.forcing.period
            end = end if values.field.role in (*CURRENT, *WIND) else start
            first, last = min(values.around(start)), max(values.around(end))
        low, high = np.nan, np.nan
        for index in range(first, last + 1):
            frame = values.frame(index).ravel()
            if isinstance(values, Series):
                frame = frame[values.weights.plain[np.flatnonzero(values.sea)].indices]
            low, high = np.fmin.reduce(frame, initial=low), np.fmax.reduce(frame, initial=high)
        ends = dict.fromkeys(f"{end + 0.0:.4g}" for end in (low, high))
        return f"{' to '.join(ends)} {_SI[QUANTITY[values.field.role]]}" if low <= high else "none"


def assumed_units(values: Iterable[Values]) -> list[str]:
    bare = [f"{each.field.name} in {each.unit[0]}" for each in values if each.unit[1]]
    return [f"With no unit given, took {', '.join(bare)} (data.units)."] if bare else []


def _own_map(values: Values) -> Map:
    field, frame = values.field, values.frame(0)
    title = f"{field.name} ({_SI[QUANTITY[field.role]]})".removesuffix(" ()")
    grid = field.grid
    if grid.x is not None and grid.y is not None:
        return Map(title, grid.x / 1e3, grid.y / 1e3, frame)
    if grid.regular and grid.longitude is not None and grid.latitude is not None:
        lon = np.unwrap(grid.longitude[0], period=360)
        return Map(title, lon, grid.latitude[:, 0], frame, ("longitude (°E)", "latitude (°N)"))
    return Map(title, np.arange(grid.shape[1]), np.arange(grid.shape[0]), frame, ("column", "row"))
