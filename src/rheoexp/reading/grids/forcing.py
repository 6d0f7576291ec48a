"""From the files that settings name to the forcing, the ice and the land of a basin."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import xarray as xr
from scipy import ndimage

from rheoexp.display import counted
from rheoexp.errors import InputError
from rheoexp.physics.durations import DAY
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.grids.domain import Domain, find_domain, map_scales
from rheoexp.reading.grids.fields import Field, find_fields, sources_of
from rheoexp.reading.grids.land import NORTHMOST_LAND, find_land
from rheoexp.reading.grids.period import Period, check_period, find_period
from rheoexp.reading.grids.regridding import nearest_of
from rheoexp.reading.grids.series import Series
from rheoexp.reading.grids.times import spelled
from rheoexp.reading.grids.variables import CURRENT, DRIFT, ICE, WIND, is_cell_mean, points_east
from rheoexp.reading.options import ReadOptions

MOST_FILLED = 0.25  # the share of the sea whose concentration may be taken from neighbours
LEAST_COVER = 0.01  # the concentration by which a cell's mean thickness is divided, at least
# In the order in which they choose the grid, where there is no box.
ROLES = (*ICE, *CURRENT, *WIND, "land")


class IncompleteError(InputError):
    """The files can be read and shown, but lack something that a flow needs."""


def gather(options: ReadOptions, settings: BasinSettings) -> dict[str, Field]:
    """Each role from its own setting's files, or else from `data.path`.

    Ice and land also come from the current's files and the wind's, if nothing else has them.
    """
    fields: dict[str, Field] = {}
    named = {"ice": (ICE, ""), "current": (CURRENT, "ocean"), "wind": (WIND, "wind")}
    wanted = [role for role in ROLES if role not in ICE[:2] or getattr(options, role) is None]
    wanted += ["concentration"] * ("concentration" not in wanted and settings.ice is not None)
    for key, (own, medium) in named.items():
        if (files := getattr(settings, key)) is not None:
            spare = ICE if settings.ice is None and options.path is None else ()
            roles = [r for r in wanted if r in (*own, *spare, "land") and r not in fields]
            found = find_fields(sources_of(files, key), roles, options, settings, medium)
            if not found.keys() & {*own, *["land"] * (key == "ice")}:
                raise InputError(
                    f"basin.{key} has no {own[0]} on a grid of x and y or of longitude and "
                    f"latitude: name its variable with data.columns.{own[0]}=NAME"
                )
            fields |= found
    if options.path is not None:
        sources = sources_of(options.path)
        fields |= find_fields(sources, [r for r in wanted if r not in fields], options, settings)
        if not fields.keys() - {"land"}:
            fields |= find_fields(sources, ("concentration", *DRIFT), options, settings)
    for role, name in options.columns.items():
        if name is not None and role in wanted and role not in fields:
            raise InputError(
                f"no file has a variable {name!r} on a grid: correct data.columns.{role}"
            )
    return {role: fields[role] for role in (*ROLES, *DRIFT) if role in fields}


@dataclass(eq=False)
class Forcing:
    """The fields on the solver's cells. Times are in s from the start of the period."""

    options: ReadOptions
    settings: BasinSettings
    domain: Domain
    period: Period
    series: dict[str, Series]
    land: np.ndarray
    notes: list[str]

    @classmethod
    def of(cls, fields: dict[str, Field], options: ReadOptions, settings: BasinSettings) -> Forcing:
        fields = {role: each for role, each in fields.items() if role in ROLES}
        if not fields.keys() - {"land"}:
            raise IncompleteError("there is no current, wind or concentration on a grid")
        notes = [note for each in fields.values() for note in each.notes]
        period = find_period(fields, settings, notes)
        domain = find_domain([each.grid for each in fields.values()], settings)
        east = _eastward(fields, CURRENT, settings, notes) | _eastward(
            fields, WIND, settings, notes
        )
        series = {
            role: Series(each, options, settings, domain, east.get(role, False))
            for role, each in fields.items()
        }
        land = find_land(series, period, notes)
        for each in series.values():
            each.sea = ~land
        return cls(options, settings, domain, period, series, land, notes + _of_map(domain, series))

    def during(self, start: float, end: float) -> Forcing:
        """Another period, in the seconds of `period`, with the ice that the files have then."""
        period = self.period._replace(start=start, end=end)
        check_period((each.field for each in self.series.values()), period, self.settings)
        return replace(self, period=period, notes=list(self.notes))

    @cached_property
    def times(self) -> np.ndarray:
        """Those between which the forcing is linear."""
        start, end, _ = self.period
        known = [self.series[role].seconds for role in (*CURRENT, *WIND) if role in self.series]
        return np.unique(np.clip(np.concatenate([[start, end], *known]), start, end)) - start

    def velocities(self, time: float) -> np.ndarray:
        """(4, y, x): the current and the wind along x and y, in m/s. They are 0 on land."""
        seconds, vectors = self.period.start + time, np.zeros((2, *self.land.shape), complex)
        for vector, roles in zip(vectors, (CURRENT, WIND), strict=True):
            for each in (self.series[role] for role in roles if role in self.series):
                part = each.at(seconds)
                if (gaps := np.isnan(part) & ~self.land).any():
                    raise InputError(
                        f"{each.field} has no value at {each.where(gaps, seconds)}: fill the gap, "
                        "or mark the cell in a variable named land"
                    )
                vector += np.where(self.land, 0, part)
        return np.array([part for vector in vectors for part in (vector.real, vector.imag)])

    def inflow(self, time: float) -> np.ndarray:
        """The concentration that the files have at a time, and NaN where they have none."""
        ice, seconds = self.series["concentration"], self.period.start + time
        if seconds > ice.seconds[-1] + DAY:
            return np.full(self.land.shape, np.nan)
        return np.asarray(np.clip(ice.at(seconds), 0, 1))

    @cached_property
    def concentration(self) -> np.ndarray | float | None:
        if self.options.concentration is not None or "concentration" not in self.series:
            return self.options.concentration
        ice = self.series["concentration"]
        values = ice.at(self.period.start)
        if (water := self._open_water(ice, values)).any():
            self.notes.append(
                f"Took the {water.sum():,} cells with a current and no {ice.field.name!r} as "
                "open water."
            )
            values = np.where(water, 0, values)
        gaps = np.isnan(values) & ~self.land
        if gaps.sum() > MOST_FILLED * (~self.land).sum():
            raise InputError(
                f"{ice.field} has no value in {gaps.sum():,} cells at sea, as at "
                f"{ice.where(gaps, self.period.start)}: fill the gap, or choose another basin.start"
            )
        return np.asarray(np.clip(self._filled(ice, values, gaps), 0, 1))

    def _open_water(self, ice: Series, values: np.ndarray) -> np.ndarray:
        """Some models write nothing where there is no ice, and so have no zero anywhere.

        Gaps that only fringe the coast are no sign of that, nor is the hole at the pole.
        """
        flagged = ice.flagged(ice.stored(min(ice.around(self.period.start))), land=False)
        water = np.isnan(values) & ~self.land & (ice.weights.share(flagged) == 0)
        if self.domain.grid.on_earth:
            water &= self.domain.degrees[1] < NORTHMOST_LAND
        offshore = water & ~ndimage.binary_dilation(self.land, np.ones((3, 3)))
        has_current = not self.series.keys().isdisjoint(CURRENT)
        return np.asarray(water & (has_current and offshore.any() and not (values <= 0).any()))

    @cached_property
    def thickness(self) -> np.ndarray | float | None:
        """The floes' own, in m."""
        if "thickness" not in self.series or self.concentration is None:
            return self.options.thickness
        ice, mean = self.series["thickness"], self.settings.mean_thickness
        mean = is_cell_mean(ice.field.name, ice.field.about) if mean is None else mean
        meaning = (
            "the mean over the cell, and divided it by the concentration"
            if mean
            else "the floes' own"
        )
        self.notes.append(f"Took {ice.field.name!r} as {meaning} (basin.mean_thickness).")
        values = self._of_ice(ice)
        return values / np.maximum(self.concentration, LEAST_COVER) if mean else values

    @cached_property
    def floe_size(self) -> np.ndarray | None:
        if "floe_size" not in self.series or self.concentration is None:
            return None
        sizes = self._of_ice(self.series["floe_size"])
        if not (sizes > 0).any():
            raise InputError(f"{self.series['floe_size'].field} is nowhere above 0: correct it")
        return sizes[nearest_of(sizes > 0)]

    def _of_ice(self, series: Series) -> np.ndarray:
        values = np.maximum(series.at(self.period.start), 0)
        gaps = np.isnan(values) & ~self.land & (np.asarray(self.concentration) > 0)
        return self._filled(series, values, gaps)

    def _filled(self, series: Series, values: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        """With the nearest value in the `gaps`, and 0 on land and wherever else there is none."""
        known = np.isfinite(values) & ~self.land
        if gaps.any():
            if not known.any():
                raise InputError(f"{series.field} has no value at sea: fill the gap")
            cells = counted(int(gaps.sum()), "cell")
            self.notes.append(f"Filled {series.field.name!r} in {cells} from the nearest.")
            values = np.where(gaps, values[nearest_of(known)], values)
        return np.asarray(np.where(known | gaps, values, 0.0))

    @property
    def geography(self) -> xr.Dataset | None:
        """What the output says of its place and its dates."""
        found, grid = xr.Dataset(), self.domain.grid
        if grid.on_earth:
            units = {"longitude": "degrees_east", "latitude": "degrees_north"}
            for (name, unit), values in zip(units.items(), self.domain.degrees, strict=True):
                found.coords[name] = ("y", "x"), values, {"standard_name": name, "units": unit}
        if grid.crs is not None and grid.crs.axis_info[0].unit_conversion_factor == 1:
            found["crs"] = (), np.int32(0), grid.crs.to_cf()
        if calendar := self.period.calendar:
            start = spelled(self.period.start, calendar)
            start += ":00" * (start.count(":") == 1)
            found["time"] = (), 0.0, {"units": f"seconds since {start}", "calendar": calendar}
        return found if found.variables else None


def _eastward(
    fields: dict[str, Field], roles: tuple[str, str], settings: BasinSettings, notes: list[str]
) -> dict[str, bool]:
    """Whether each of a vector's components is eastward or northward."""
    if not (parts := [fields[role] for role in roles if role in fields]):
        return {}
    said = {points_east(each.name, each.about) for each in parts} - {None}
    names, grid = " and ".join(repr(each.name) for each in parts), parts[0].grid
    if settings.vectors is not None:
        said = {settings.vectors == "east_north"}
    if grid.regular or said == {True}:
        how = "Turned {} from east and north to the grid's axes."
        notes.append(
            (how if grid.on_earth else "With no map, took {} as along x and y.").format(names)
        )
    elif len(said) > 1 and grid.on_earth:
        raise InputError(
            f"of {names}, one is along the grid and one is not: choose a pair with "
            f"data.columns.{roles[0]} and data.columns.{roles[1]}"
        )
    elif grid.on_earth:
        notes.append(f"Took {names} as along the file's grid{' (basin.vectors)' * (not said)}.")
    return dict.fromkeys(roles, said == {True})


def _of_map(domain: Domain, series: dict[str, Series]) -> list[str]:
    notes = []
    if domain.grid.on_earth:
        whose = "the file's own" if domain.origin else "a stereographic map"
        error = np.nanmax(np.abs(map_scales(domain.grid) - 1))
        notes.append(f"The grid is {whose}, whose lengths are true to {max(error, 1e-3):.1%}.")
    if beyond := np.logical_or.reduce([each.weights.beyond for each in series.values()]).sum():
        notes.append(
            f"{beyond:,} cells at its corners lie beyond a file, and are like the nearest within."
        )
    return notes
