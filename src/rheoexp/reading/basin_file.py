"""Forcing in the plane, from NetCDF files or xarray Datasets on any grid."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from rheoexp.data.basin import Basin
from rheoexp.errors import InputError
from rheoexp.inputs import files_of
from rheoexp.physics.material import Material
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.grids.description import Survey, assumed_units
from rheoexp.reading.grids.domain import TooWideError
from rheoexp.reading.grids.fields import gridded_variables
from rheoexp.reading.grids.forcing import Forcing, IncompleteError, gather
from rheoexp.reading.grids.series import Values
from rheoexp.reading.grids.variables import CURRENT, WIND, claim
from rheoexp.reading.options import ReadOptions, resolve
from rheoexp.reading.tables.cf import open_netcdf
from rheoexp.reading.tables.reading import format_of, naming


def is_gridded(settings: ReadOptions, ours: bool = True, velocities: bool = False) -> bool:
    """Whether the source has forcing, ice or drift that varies along two horizontal axes.

    A folder of NetCDF files is told by its first. The simulator's datasets count only with `ours`,
    and the ice's velocities alone only with `velocities`.
    """
    if settings.basin is not None and settings.basin.names_files:
        return True
    if settings.path is None:
        return False
    with naming(path := resolve(settings.path)):
        several = isinstance(path, Path) and format_of(path) == "files"
        sources = files_of(path) if several else [path]
        try:
            if not all(format_of(source) == "netcdf" for source in sources):
                return False
        except InputError:  # such as a picture among tables
            return False

        with open_netcdf(sources[0]) as dataset:
            if not ours and str(dataset.attrs.get("format")).startswith("rheoexp"):
                return False
            variables = gridded_variables(dataset, settings)
            roles = {claim(name, each)[0] for name, each in variables.items()}
            roles |= {role for role, name in settings.columns.items() if name in variables}
            # A model's ice velocities on (y, x) with their forcing on y alone are a profile table.
            roles -= set() if velocities else {"u", "v"}
            return bool(roles - {"", "land", "longitude", "latitude"})


def read_basin(settings: ReadOptions, material: Material) -> tuple[Basin, list[str]]:
    """The basin, recorded at the forcing's times, and notes on the reading.

    The forcing is read as the solver asks for it, so the files must stay until it is done.
    """
    forcing = read_forcing(settings)
    basin = basin_of(forcing, material)
    return basin, [*assumed_units(forcing.series.values()), *forcing.notes]


def read_forcing(settings: ReadOptions) -> Forcing:
    own = settings.basin or BasinSettings()
    return Forcing.of(gather(settings, own), settings, own)


def basin_of(forcing: Forcing, material: Material) -> Basin:
    """It adds to the forcing's notes."""
    _require_forcing(forcing)
    if (concentration := forcing.concentration) is None:
        raise IncompleteError("there is no concentration: set data.concentration or basin.ice")
    if (thickness := forcing.thickness) is not None:  # ice of no thickness is no ice
        concentration = concentration * (np.asarray(thickness) > 0)
    sides, domain = _sides(forcing), forcing.domain
    ice = forcing.series.get("concentration") if forcing.options.concentration is None else None
    flows_in = "open" in sides and ice is not None and len(ice.seconds) > 1
    rotates = forcing.settings.box is not None and not material.coriolis
    if rotates:
        forcing.notes.append("The Coriolis force is that of each cell's latitude.")
    elif domain.grid.on_earth and not material.coriolis:
        forcing.notes.append("There is no Coriolis force: set basin.box or material.coriolis.")
    return Basin(
        domain.x,
        domain.y,
        forcing.times,
        forcing.velocities,
        concentration,
        thickness,
        land=forcing.land if forcing.land.any() else None,
        closed=set(sides) == {"walls"},
        material=material,
        forcing_time=forcing.times,
        coriolis=domain.coriolis if rotates else None,
        sides=sides,
        floe_size=forcing.floe_size,
        inflow=forcing.inflow if flows_in else None,
        geography=forcing.geography,
    )


def _require_forcing(forcing: Forcing) -> None:

    absent = [role for role in (*CURRENT, *WIND) if role not in forcing.series]
    if len(absent) == 4:
        raise IncompleteError("there is no current and no wind: set basin.current or basin.wind")
    for pair in (CURRENT, WIND):
        for role, other in (pair, pair[::-1]):
            # Archives give a file for each component, and one is easily forgotten.
            downloaded = role in forcing.series and forcing.domain.origin is None
            if downloaded and other in absent and other not in forcing.options.columns:
                raise IncompleteError(
                    f"{forcing.series[role].field} is one component, and there is no {other}: "
                    f"list its file too, or set data.columns.{other}=false to take it as zero"
                )
    if absent:
        forcing.notes.append(f"With no such variable, took {', '.join(absent)} as zero.")


def _sides(forcing: Forcing) -> tuple[str, str, str, str]:
    """West, east, south and north."""
    ends, domain, period = forcing.options.ends, forcing.domain, forcing.options.length
    lengths = [len(centres) * (centres[1] - centres[0]) for centres in (domain.x, domain.y)]
    repeats = bool(np.isclose(lengths, period, rtol=1e-3).any())
    if ends is None:
        ends = "open" if domain.grid.on_earth and not (repeats and domain.origin) else "periodic"
    words = [ends] * 4 if isinstance(ends, str) else list(map(str, ends))
    if len(words) != 4 or "given" in words:
        raise InputError(
            "in the plane, data.ends is periodic, walls or open, or lists four of them"
        )
    if set(words) == {"periodic"} and not repeats:
        raise IncompleteError(
            f"the cells cover {lengths[0]:g} by {lengths[1]:g} m, but the period is {period:g} m: "
            "set data.length, or data.ends=walls for a closed box, or data.ends=open"
        )
    listed = "The sides are " + ", ".join(words) if len(set(words)) > 1 else None
    kind = {"walls": "closed"}.get(words[0], words[0])
    forcing.notes.append(f"{listed or f'The box is {kind}'} (data.ends).")
    return words[0], words[1], words[2], words[3]


def survey(settings: ReadOptions, material: Material) -> Survey:
    """What the files hold, even where they are not yet enough for a flow."""
    own = settings.basin or BasinSettings()
    fields, forcing, obstacles = gather(settings, own), None, []
    try:
        forcing = Forcing.of(fields, settings, own)
        for time in forcing.times:  # a gap at any time is refused
            forcing.velocities(time)
        basin_of(forcing, material)
    except (IncompleteError, TooWideError) as error:
        if isinstance(error, TooWideError) and own.box is not None:
            raise
        obstacles.append(f"{str(error)[0].upper()}{str(error)[1:]}.")
    if forcing is None:
        return Survey([Values(each, settings, own) for each in fields.values()], None, obstacles)
    return Survey(list(forcing.series.values()), forcing, obstacles)
