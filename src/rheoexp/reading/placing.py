"""The positions in a table, as places x + iy on the solver's grid."""

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.grids.domain import Domain
from rheoexp.reading.tables.table import Table


def places_of(table: Table, domain: Domain | None) -> np.ndarray:
    """Longitude and latitude come first, since x and y may be on any map.

    With no `domain`, the grid is a plain one.
    """
    degrees, metres = ({*pair} <= table.values.keys() for pair in (("longitude", "latitude"), "xy"))
    if not (degrees or metres):
        raise InputError("there is no position: give longitude and latitude, or x and y")
    on_earth = domain is not None and domain.grid.on_earth
    if domain is not None and on_earth and degrees:
        x, y = domain.grid.project(table["longitude"], table["latitude"])
        with np.errstate(invalid="ignore"):  # the far side of the Earth is not on the map
            return np.asarray(x + 1j * y)
    if not metres:
        raise InputError(
            "the positions are longitudes and latitudes, but the forcing has no place on the "
            "Earth: give x and y on its grid, or forcing with a map projection"
        )
    if domain is not None and domain.origin is None:
        raise InputError(
            "the positions are x and y on a map that is not known: give longitude and latitude"
        )
    if on_earth:
        table.note("Took x and y as on the forcing's own map.")
    return np.asarray(table["x"] + 1j * table["y"])
