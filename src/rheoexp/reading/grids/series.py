"""A field on the solver's cells at any time, in SI units. It is read a block of times at a go."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.grids.domain import Domain
from rheoexp.reading.grids.fields import Field, Window
from rheoexp.reading.grids.regridding import Weights, weights_for
from rheoexp.reading.grids.times import spelled
from rheoexp.reading.grids.variables import QUANTITY, flags_of
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.tables.cf import read_variable
from rheoexp.reading.tables.numbers import is_flag
from rheoexp.reading.tables.reading import FASTEST

BLOCK_VALUES = 2_000_000  # that are read at once
BLOCK_FRAMES = 48
WHOLE: Window = (slice(None), slice(None))
# The least and the most that can be true. Interpolated products overshoot a little.
LIMITS: dict[str, tuple[float, float]] = {role: (-most, most) for role, most in FASTEST.items()}
LIMITS |= {"concentration": (-0.02, 1.1), "thickness": (-0.02, 100), "floe_size": (0, 1e6)}


class Values:
    """A field on its own grid, within a window."""

    def __init__(self, field: Field, options: ReadOptions, settings: BasinSettings) -> None:
        self.field, self.options, self.settings = field, options, settings
        self.window = WHOLE
        self._first, self._block = 0, xr.Variable(("time", "j", "i"), np.zeros((0, 1, 1)))

    @cached_property
    def unit(self) -> tuple[str, bool]:
        """Its unit, and whether that is only assumed."""
        field = self.field
        stated = self.options.units.get(field.role) or str(field.about.attrs.get("units", ""))
        if stated.strip() or field.role == "land":
            return stated.strip(), False
        if field.role != "concentration":
            return {"speed": "m/s", "length": "m"}[QUANTITY[field.role]], True
        first = self._in_si(field.read(0, 1, WHOLE)[0], "1")
        # Flags lie above 100%, or just above 1 where they were packed with a fraction.
        percent = ((first > 3) & (first <= 100)).any()
        return "%" if percent else "1", True

    def stored(self, index: int) -> xr.Variable:
        """A frame as the file has it."""
        if not 0 <= index - self._first < len(self._block):
            sizes = (
                len(range(n)[w]) for n, w in zip(self.field.grid.shape, self.window, strict=True)
            )
            most = np.clip(BLOCK_VALUES // np.prod(list(sizes)), 1, BLOCK_FRAMES)
            self._first, self._block = index, self.field.read(index, int(most), self.window)
        return self._block[index - self._first]

    def frame(self, index: int) -> np.ndarray:
        """In SI units, with NaN for a gap or a flag."""
        unit, assumed = self.unit
        own = assumed or self.field.role in self.options.units
        return self._in_si(self.stored(index), unit if own else None)

    def flagged(self, stored: xr.Variable, land: bool) -> np.ndarray:
        """Where a concentration is a flag for land, or else for a gap."""
        values = stored.values.astype(float)
        if self.field.role != "concentration":
            return np.zeros(values.shape, bool)
        scale, offset = stored.encoding.get("scale_factor", 1), stored.encoding.get("add_offset", 0)
        flags = [flag for flag, is_land in flags_of(stored).items() if is_land == land]
        given = self.settings.land_flag if land else self.settings.missing_flag
        flags += [] if given is None else np.ravel(given).tolist()
        packed = ((values - offset) / scale).round() if scale != 1 else values
        # A flag is given as it is stored or as it is shown. Small whole numbers are no stored ones.
        return is_flag(values, flags) | (is_flag(packed, flags) & (np.abs(values - 0.5) > 0.5))

    def _in_si(self, stored: xr.Variable, unit: str | None) -> np.ndarray:
        named = xr.DataArray(stored, name=self.field.name)
        named.encoding = stored.encoding
        try:
            values = read_variable(
                named, QUANTITY[self.field.role], unit, self.options.missing
            ).values
        except InputError as error:
            raise InputError(f"{self.field.files}: {error}") from None
        if scale := stored.encoding.get("scale_factor"):  # packing leaves no exact zero
            values[np.abs(stored.values) < 0.51 * abs(scale)] *= 0
        values[self.flagged(stored, True) | self.flagged(stored, False)] = np.nan
        return values


class Series(Values):
    """A component of a vector gives its part of the domain's u + iv."""

    def __init__(
        self,
        field: Field,
        options: ReadOptions,
        settings: BasinSettings,
        domain: Domain,
        east: bool = False,
    ) -> None:
        super().__init__(field, options, settings)
        axis = {"_u": 0, "_v": 1}.get(field.role[-2:])
        self.domain, self.seconds = domain, field.seconds
        self.weights: Weights = weights_for(field, domain, axis, east)
        self.window = self.weights.window
        self.sea = np.ones(domain.grid.shape, bool)
        self._regridded: dict[int, np.ndarray] = {}

    def around(self, seconds: float) -> dict[int, float]:
        """The frames between which a time lies, with their weights."""
        place = float(np.interp(seconds, self.seconds, np.arange(len(self.seconds))))
        shares = {int(place): 1 - place % 1, int(place) + 1: place % 1}
        return {index: share for index, share in shares.items() if share}

    def at(self, seconds: float) -> np.ndarray:
        """Linear between its times, and held beyond them. A gap is NaN."""
        return np.asarray(sum(share * self._cells(k) for k, share in self.around(seconds).items()))

    def _cells(self, index: int) -> np.ndarray:
        if index not in self._regridded:
            values, (low, high) = self.frame(index), LIMITS[self.field.role]
            wrong = (values < low) | (values > high)
            if (at_sea := wrong.ravel()[self.weights.nearest] & self.sea).any():
                self._refuse(index, at_sea)
            kept = {k: x for k, x in self._regridded.items() if abs(k - index) == 1}
            self._regridded = kept | {index: self.weights.mean(np.where(wrong, np.nan, values))}
        return self._regridded[index]

    def where(self, cells: np.ndarray, seconds: float) -> str:
        """The first of these cells, and the time."""
        j, i = np.argwhere(cells)[0]
        place = f"x = {self.domain.x[i]:g}, y = {self.domain.y[j]:g} m"
        if self.domain.origin is None:
            place = "{:.2f}°E, {:.2f}°N".format(*(each[j, i] for each in self.domain.degrees))
        return place + f" at {spelled(seconds, self.field.calendar)}" * self.field.timed

    def _refuse(self, index: int, cells: np.ndarray) -> None:
        stored = self.stored(index).values.ravel()[self.weights.nearest][cells]
        fix = "data.missing to the number that marks a gap"
        if self.field.role == "concentration":
            found = ", ".join(f"{value:g}" for value in np.unique(stored)[-4:])
            fix = f"basin.land_flag and basin.missing_flag to what {found} may mean"
        raise InputError(
            f"{self.field} is {stored[0]:g} at {self.where(cells, self.seconds[index])}: check "
            f"data.units.{self.field.role}, or set {fix}"
        )
