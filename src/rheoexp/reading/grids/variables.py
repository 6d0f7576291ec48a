"""What each variable of a gridded file means. Attributes come before names."""

import re
from collections.abc import Collection, Hashable, Mapping

import numpy as np
import xarray as xr

from rheoexp.errors import InputError
from rheoexp.reading.tables.cf import standard_role
from rheoexp.reading.tables.names import candidates
from rheoexp.reading.tables.units import squeeze

WIND, CURRENT = ("wind_u", "wind_v"), ("ocean_u", "ocean_v")
ICE = ("concentration", "thickness", "floe_size")
DRIFT = ("u", "v", "shift_x", "shift_y")  # of the ice: velocities, or displacements
QUANTITY = dict.fromkeys((*WIND, *CURRENT, "u", "v"), "speed")
QUANTITY |= dict.fromkeys(("thickness", "floe_size", "shift_x", "shift_y"), "length")
QUANTITY |= {"concentration": "fraction"}

# Names, once squeezed, that models and reanalyses use and tables do not.
_NAMES = {
    "wind_u": "uwnd u10m uas 10u ugrd10maboveground xwind10m",
    "wind_v": "vwnd v10m vas 10v vgrd10maboveground ywind10m",
    "ocean_u": "vozocrtx utotal ssu",
    "ocean_v": "vomecrty vtotal ssv",
    "concentration": "ci icec fice siarea iceconcentration seaicefraction",
    "thickness": "hice heff siheff sivol sivolu icetk",
    "floe_size": "floesize",
}
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split()}
_STANDARD = {"sea_ice_x_displacement": "shift_x", "sea_ice_y_displacement": "shift_y"}
# What a standard name that CF lacks must hold, if the variable's own name is to count.
_WORDS = {
    "wind": "wind",
    "ocean": "velocity|current",
    "u": "veloc|curr|wind",
    "v": "veloc|curr|wind",
}
_PARTIAL = re.compile(r"barotropic|baroclinic|vertically|depth.(mean|aver)|tid(e|al)|bottom|floor")
_NOT_ICE = re.compile(r"depth|bathy|topo|layer|snow|height|elevation")
_CELL_MEAN = re.compile(
    r"cell.(mean|aver)|(in|over|per)( the| unit)?( grid)?.(cell|area)|volume|effective|heff|sivol"
    r"|area: mean(?! where)"
)
_LAND_NAMES = re.compile(r"land(binary)?(mask)?|maskland|lsm(ask)?|landseamask|landareafraction")
_SEA_NAMES = re.compile(r"(sea|ocean|water|wet)(binary)?mask|seaareafraction|tmask|maskrho")
_LAND_WORDS = re.compile(r"land|coast|lake|shore", re.IGNORECASE)


def words_of(name: Hashable, variable: xr.Variable) -> str:
    """All that a variable says of itself, in lower case."""
    said = (variable.attrs.get(key, "") for key in ("standard_name", "long_name", "cell_methods"))
    return " ".join(map(str, [name, *said])).lower()


def claim(name: str, variable: xr.Variable, medium: str = "") -> tuple[str, int]:
    """A variable's role, or "" for none, and its rank among rivals, of which 0 is the best.

    A plain u or v belongs to the `medium`, "wind" or "ocean", if the file is known to hold that.
    """
    standard, words = str(variable.attrs.get("standard_name", "unknown")), words_of(name, variable)
    named = _ROLE_OF.get(squeeze(name)) or next(iter(candidates([name], {})), "")
    stated = _STANDARD.get(standard) or standard_role(variable)
    if stated is None and _is_mask(name, variable):
        return "land", int(squeeze(name) != "land")
    alike = re.search(_WORDS.get(named.partition("_")[0], "ice"), standard.lower())
    if stated is None and standard not in ("unknown", "") and name != named and not alike:
        return "", 0  # it is something else, whatever its name
    role = named if stated is None else stated
    if stated is None and role in ("u", "v") and "ice" not in words:
        told = "wind" if "wind" in words else "ocean" if re.search("momentum|curr", words) else ""
        role = f"{told or medium}_{role}".lstrip("_")
    if role not in QUANTITY or (role == "thickness" and not stated and _NOT_ICE.search(words)):
        return "", 0
    if _PARTIAL.search(words):
        return role, 4
    return role, 0 if name == role else 3 if stated is None else 1 if named == role else 2


def choose(
    variables: Mapping[str, xr.Variable],
    roles: Collection[str],
    chosen: Mapping[str, str | None],
    medium: str = "",
) -> dict[str, list[str]]:
    """The variables with the best claim to each of these roles. `chosen` is `data.columns`."""
    claims = {name: claim(name, each, medium) for name, each in variables.items()}
    found = {}
    for role in roles:
        ranks = {name: rank for name, (its, rank) in claims.items() if its == role}
        if role in chosen:
            ranks = {name: 0 for name in variables if name == chosen[role]}
        if ranks:
            found[role] = [name for name, rank in ranks.items() if rank == min(ranks.values())]
        if role != "land" and len(rivals := found.get(role, [])) > 1:
            raise InputError(
                f"variables {rivals[0]!r} and {rivals[1]!r} could both be {role}: choose with "
                f"data.columns.{role}=NAME"
            )
    return found


def points_east(name: str, variable: xr.Variable) -> bool | None:
    """Whether a component is eastward or northward, and not along the grid. None if unsaid."""
    standard = str(variable.attrs.get("standard_name", ""))
    if re.search(r"(^|_)[xy]_|grid_", standard) or variable.attrs.get("GRIB_uvRelativeToGrid") == 1:
        return False
    if re.search("east|north|zonal|meridional", words_of(name, variable)):
        return True
    return True if variable.attrs.get("GRIB_uvRelativeToGrid") == 0 else None


def is_cell_mean(name: str, variable: xr.Variable) -> bool:
    """Whether a thickness is the ice's volume per area of the cell, and not the floes' own."""
    words = words_of(name, variable)
    own = re.search("where sea_ice|ice.covered|ice area", words)
    return not own and bool(_CELL_MEAN.search(words))


def flags_of(variable: xr.Variable) -> dict[float, bool]:
    """Each value that the attributes give a meaning, and whether that is land."""
    attrs = variable.attrs
    meanings = {float(k[7:]): str(x) for k, x in attrs.items() if re.fullmatch(r"option_\d+", k)}
    values = attrs.get("flag_values", [])
    values = re.findall(r"-?\d+\.?\d*", values) if isinstance(values, str) else np.ravel(values)
    meanings |= dict(zip(map(float, values), str(attrs.get("flag_meanings")).split(), strict=False))
    return {value: bool(_LAND_WORDS.search(text)) for value, text in meanings.items()}


def land_values(name: str, variable: xr.Variable) -> list[float] | None:
    """The values of a mask that mean land, or None if neither its attributes nor its name say."""
    if flagged := [value for value, land in flags_of(variable).items() if land]:
        return flagged
    text = " ".join(str(variable.attrs.get(key, "")) for key in ("long_name", "comment")).lower()
    if said := re.search(r"\b([01])\s*(?:=|:|for|on|is|over)\s*land", text):
        return [float(said[1])]
    if said := re.search(r"land\s*[=:(]\s*([01])\b", text):
        return [float(said[1])]
    for word in map(squeeze, (str(variable.attrs.get("standard_name", "")), name)):
        if _LAND_NAMES.fullmatch(word) or _SEA_NAMES.fullmatch(word):
            return [float(bool(_LAND_NAMES.fullmatch(word)))]
    return None


def _is_mask(name: str, variable: xr.Variable) -> bool:
    words = map(squeeze, (name, str(variable.attrs.get("standard_name", ""))))
    if any(w == "mask" or _LAND_NAMES.fullmatch(w) or _SEA_NAMES.fullmatch(w) for w in words):
        return True
    return "mask" in name.lower() and land_values(name, variable) is not None
