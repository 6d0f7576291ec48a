"""Virtual buoys in a prediction: where they start, and the table of their ways."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from rheoexp.continuum.compressible.basin_flow import BasinFlow
from rheoexp.continuum.compressible.buoys import afloat, follow, inside
from rheoexp.data.basin import Basin
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.physics.drag import free_drift
from rheoexp.reading.grids.domain import Domain
from rheoexp.reading.options import ReadOptions, Source, expecting, resolve
from rheoexp.reading.placing import places_of
from rheoexp.reading.tables.reading import assumed_units, naming, read_table

LONGEST_FRAME = 3 * 3600.0  # s between two saved times, beyond which buoys miss part of a storm


@dataclass(frozen=True, eq=False)
class Buoys:
    """Their places x + iy at the start. With no `domain`, the basin is nowhere on the Earth."""

    names: list[str]
    places: np.ndarray
    domain: Domain | None
    notes: list[str]

    @classmethod
    def read(cls, source: Source, basin: Basin, domain: Domain | None) -> Buoys:
        """Each buoy starts at the place in its first row."""
        with naming(path := resolve(source)):
            table = read_table(path, expecting("places", ReadOptions()))
            places, rows = places_of(table, domain), np.arange(len(table))
            names = [str(row + 1) for row in rows]
            if "id" in table:
                table.refuse("id", np.isnan(table["id"]), "names no buoy: fill it in")
                rows = np.sort(np.unique(table["id"], return_index=True)[1])
                names = [table.labels["id"][int(label)] for label in table["id"][rows]]
            if not (sound := afloat(basin, places[rows])).all():
                where = table.place(int(rows[sound.argmin()]))
                raise InputError(f"the buoy of {where} is on land or beyond the grid: move it")
        notes = list(assumed_units(table))
        if len(rows) < len(table):
            notes.append("Each buoy starts when the flow does, at the place in its first row.")
        if np.diff(basin.time).max(initial=0) > LONGEST_FRAME:
            message = "buoys move by the saved flow, which is saved seldom: raise predict.snapshots"
            warnings.warn(message, RheoexpWarning, stacklevel=2)
        return cls(names, places[rows], domain, notes)

    def ways(self, flow: BasinFlow) -> dict[str, np.ndarray]:
        """Columns with a row for each buoy and saved time, until it leaves by an open side."""
        basin = flow.basin
        frames = zip(basin.time, flow.frames(), strict=True)
        velocities = (_velocity(basin, time, frame) for time, frame in frames)
        paths = follow(basin, velocities, self.places).T
        within = np.logical_and.accumulate(inside(basin, paths), axis=1)
        buoy, time = np.nonzero(within)
        x, y = paths[within].real, paths[within].imag
        columns = {"id": np.array(self.names)[buoy], "time": basin.time[time], "x": x, "y": y}
        if self.domain is not None and self.domain.grid.crs is not None:
            columns["longitude"], columns["latitude"] = self.domain.grid.unproject(x, y)
        return columns


def _velocity(basin: Basin, time: float, frame: dict[str, np.ndarray]) -> np.ndarray:
    """Zero on land. In open water a buoy's floe drifts freely."""
    forcing, ice = basin.forcing(time), frame["u"] + 1j * frame["v"]
    u, v = free_drift(forcing[:2], forcing[2:], basin.material)
    return np.asarray(np.where(np.isnan(ice), u + 1j * v, ice) * basin.sea)
