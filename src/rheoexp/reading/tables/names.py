"""What a heading means, and which kind of table a set of headings makes."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rheoexp.errors import InputError
from rheoexp.reading.tables.units import parse_unit, squeeze


def _component(letter: str, axes: str, words: str) -> str:
    """Names such as `wind_u`, `u_wind` and `eastward_wind`."""
    parts = [letter, *axes.split()]
    forms = ("{w}{p}", "{p}{w}", "{w}velocity{p}", "{p}{w}velocity", "{w}{p}velocity")
    return " ".join(f.format(w=w, p=p) for w in words.split() for p in parts for f in forms)


_X, _Y = "x east eastward zonal", "y north northward meridional"
_OCEAN, _WIND = "ocean ocn current water seawater oceancurrent", "wind air atm atmos"
_ICE = "ice seaice floe drift vel velocity"

# Each column's quantity, and its other names once squeezed.
ROLES: dict[str, tuple[str, str]] = {
    "case": ("label", "caseid casename run runid experiment profile transect sample"),
    "id": (
        "label",
        "floe floeid floenumber track trackid trajectory trajectoryid traj particle particleid "
        "buoy buoyid objectid",
    ),
    "time": ("time", "t datetime timestamp timeutc datetimeutc elapsedtime simtime day days doy"),
    "date": ("time", ""),
    "concentration": (
        "fraction",
        "a c conc sic aice siconc iceconcentration seaiceconcentration iceconc icefraction "
        "areafraction seaiceareafraction nsidcsic phi φ volumefraction packingfraction",
    ),
    "x": ("length", "xpos posx xposition positionx xc xcoord xcoordinate centroidx easting xstere"),
    "y": (
        "length",
        "ypos posy yposition positiony yc ycoord ycoordinate centroidy northing ystere position "
        "distance crossstream acrossflow",
    ),
    "longitude": ("angle", "lon long lng"),
    "latitude": ("angle", "lat"),
    "width": ("length", "dy cellwidth binwidth stripwidth"),
    "area": ("area", "floearea"),
    "u": (
        "speed",
        "vx ux ui uvel siu vel velocity speed icevelocity icespeed " + _component("u", _X, _ICE),
    ),
    "v": ("speed", "vy uy vi vvel siv " + _component("v", _Y, _ICE)),
    "ocean_u": (
        "speed",
        "uo ocean current oceancurrent oceanvelocity oceanspeed currentspeed currentvelocity "
        "watervelocity " + _component("u", _X, _OCEAN),
    ),
    "ocean_v": ("speed", "vo " + _component("v", _Y, _OCEAN)),
    "wind_u": ("speed", "uw ua u10 wind windspeed windvelocity " + _component("u", _X, _WIND)),
    "wind_v": ("speed", "vw va v10 " + _component("v", _Y, _WIND)),
    "stress": ("stress", "shearstress tau τ sigma σ stressxy sigmaxy σxy tauxy sxy sigma12"),
    "stress_xx": ("stress", "sigmaxx σxx sxx sigma11"),
    "stress_yy": ("stress", "sigmayy σyy syy sigma22"),
    "rate": ("rate", "shearrate gammadot gdot γ dudy strainrate shearstrainrate epsilondot edot ε"),
    "viscosity": ("viscosity", "eta η psi ψ mu μ visc shearviscosity apparentviscosity"),
    "thickness": ("length", "h hi icethickness seaicethickness sithick sit"),
    "pressure_drop": (
        "pressure",
        "dp δp deltap pressuredifference differentialpressure pressureloss pdrop "
        "drivingpressure appliedpressure",
    ),
    "pressure_gradient": ("pressure gradient", "dpdx dpdz dpdl δpl δpδx gradp pgrad"),
}
_ALIASES = {name: role for role, (_, names) in ROLES.items() for name in names.split()}
_ALIASES |= {squeeze(role): role for role in ROLES}

# Names that mean other things beside a flow curve, a buoy or a floe, and count only in a channel.
_IN_CHANNEL = dict.fromkeys(("r", "radius", "radialposition", "radialdistance"), "y")
_IN_CHANNEL |= dict.fromkeys(("p", "pressure", "inletpressure"), "pressure_drop")

PRESSURES = ("pressure_drop", "pressure_gradient")
_FORCING = ("ocean_u", "wind_u", "ocean_v", "wind_v")
_ACROSS = ("case", "concentration", "time", "date", "y", "v", "thickness", *_FORCING)
_STRESSES = ("stress", "stress_xx", "stress_yy")
# The columns that each kind of table uses.
KINDS = {
    "tracks": tuple(
        role
        for role in ROLES
        if role not in ("width", "rate", "viscosity", "thickness", *PRESSURES)
    ),
    "profiles": (*_ACROSS, "width", "u", *_STRESSES, *PRESSURES),
    "stresses": ("case", "concentration", "rate", "stress", "viscosity"),
    "forcing": (*_ACROSS, "width", *_STRESSES),
}
NEEDS = (
    "profiles need y and u; stresses need rate, and stress or viscosity; tracks need id, time, "
    "and x and y or longitude and latitude; forcing needs y, and ocean_u or wind_u"
)
_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")


class Heading(NamedTuple):
    """The column at `position`. `name` is its squeezed `text` without the `unit`."""

    position: int
    text: str
    name: str
    unit: str | None


def kind_of(roles: Collection[str]) -> str | None:
    has = set(roles).issuperset
    placed = has({"x", "y"}) or has({"longitude", "latitude"})
    if placed and has({"id"}) and (has({"time"}) or has({"date"})):
        return "tracks"
    if has({"y", "u"}):
        return "profiles"
    if has({"rate", "stress"}) or has({"rate", "viscosity"}):
        return "stresses"
    return "forcing" if any(has({"y", role}) for role in _FORCING) else None


def _split(text: str) -> tuple[str, str | None]:
    """The name and the unit in `u (cm/s)`, `u_cm_s`, `u / cm/s` or `u in cm/s`."""
    text = unicodedata.normalize("NFKC", text).strip()
    if len(text) > 80:
        return squeeze(text), None
    if match := _BRACKETS.fullmatch(text):
        if squeeze(text) in _ALIASES and squeeze(match[2]):  # as in `velocity (ocean)`
            return squeeze(text), None
        return squeeze(match[1]), match[2]
    if squeeze(text) not in _ALIASES:
        for gap in reversed(list(re.finditer(r"\s+in\s+|[\s_/,:]+", text))):
            name, unit = squeeze(text[: gap.start()]), text[gap.end() :]
            role = _ALIASES.get(name) or _IN_CHANNEL.get(name)
            quantity = ROLES[role][0] if role else "label"
            if quantity != "label" and squeeze(unit) and parse_unit(unit, quantity):
                return name, unit
    return squeeze(text), None


def candidates(texts: Sequence[str], chosen: Mapping[str, str | None]) -> dict[str, list[Heading]]:
    """The headings that could fill each role. `chosen` names a role's column, or None for none."""
    wanted = {squeeze(str(text)): role for role, text in chosen.items() if text is not None}
    found: dict[str, list[Heading]] = {}
    in_channel: dict[str, list[Heading]] = {}
    for position, text in enumerate(texts):
        name, unit = _split(text)
        role = wanted.get(squeeze(text))
        if role is None and name in wanted and wanted[name] not in found:
            role = None if name in map(squeeze, texts) else wanted[name]
        if role is None and _ALIASES.get(name) not in chosen:
            role = _ALIASES.get(name)
        heading = Heading(position, text.strip(), name, unit)
        if role is not None:
            found.setdefault(role, []).append(heading)
        elif name in _IN_CHANNEL and _IN_CHANNEL[name] not in chosen:
            in_channel.setdefault(_IN_CHANNEL[name], []).append(heading)
    if any(role in found for role in PRESSURES):
        in_channel.pop("pressure_drop", None)
    at_sea = any(role in found for role in _FORCING)
    if not at_sea and kind_of(found) in (None, "profiles") and "u" in found:
        return in_channel | found
    return found


def assign(
    texts: Sequence[str], chosen: Mapping[str, str | None]
) -> tuple[str, dict[str, Heading]]:
    """The kind of table, and the heading of each role that it uses.

    Among rivals, a role's own name wins, and then a heading with a unit.
    """
    found = candidates(texts, chosen)
    listed = ", ".join(repr(text) for text in texts[:30] if text)[:600] or "none"
    for role, text in chosen.items():
        if text is not None and role not in found:
            raise InputError(f"data.columns.{role}={text} is not among its columns: {listed}")
    if (kind := kind_of(found)) is None:
        raise InputError(
            f"its columns ({listed}) make no known table: {NEEDS}. "
            "Name a column as in data.columns.u=NAME"
        )
    headings = {}
    for role in (role for role in KINDS[kind] if role in found):
        rivals = [h for h in found[role] if h.name == squeeze(role)] or found[role]
        if len({h.name for h in rivals}) == 1:
            rivals = [h for h in rivals if h.unit] or rivals
        if len(rivals) > 1:
            raise InputError(
                f"columns {rivals[0].text!r} and {rivals[1].text!r} could both be {role}: "
                f"choose with data.columns.{role}=NAME, or rename one"
            )
        headings[role] = rivals[0]
    return kind, headings
