"""What a heading means, and which kind of table a set of headings makes."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rheoexp.errors import InputError
from rheoexp.reading.tables.units import QUANTITIES, parse_unit, squeeze


def _component(letter: str, axes: str, words: str) -> str:
    """Names such as `wind_u`, `u_wind` and `eastward_wind`."""
    parts = [letter, *axes.split()]
    forms = ("{w}{p}", "{p}{w}", "{w}velocity{p}", "{p}{w}velocity", "{w}{p}velocity")
    return " ".join(f.format(w=w, p=p) for w in words.split() for p in parts for f in forms)


_X, _Y = "x east eastward zonal", "y north northward meridional"
_OCEAN, _WIND = "ocean ocn current water seawater oceancurrent", "wind air atm atmos"
_ICE = "ice seaice floe drift vel velocity"

# The names of a rheometer's ∂u/∂y.
SHEAR_NAMES = (
    *("shearrate", "gammadot", "gdot", "γ", "dudy", "gp", "gammap", "gammapunkt", "gammapoint"),
    *("scherrate", "schergeschwindigkeit", "schergefalle", "schergefaelle"),
    *("gradientdecisaillement", "vitessedecisaillement", "tauxdecisaillement", "gradientdevitesse"),
    *("velocidaddecizalla", "velocidaddecorte", "velocitaditaglio", "taxadecisalhamento"),
)
# How the name of a rheometer's step begins, if it only prepares the sample.
PREPARING = r"pre.?(shear|cisaillement)|vorscher\w*|rest|repos|ruhe|conditioning|equilibrat\w*"
HELD_RATE, LEAST_HOLD = 0.02, 5  # a hold has so many rows, with rates this near to their median
# The parts of a time. `fix_day` is the day of the year of a buoy's position, if not of its report.
DATE_PARTS = {
    "year": "year yr yy yyyy jahr annee",
    "month": "month mon mo mm monat mois",
    "day": "day dd dy dayofmonth tag jour",
    "day_of_year": "doy dayofyear yday yearday jday julianday decimalday",
    "fix_day": "posdoy fixday",
    "hour": "hour hr hh hours hhmm hrmn hourminute stunde heure",
    "minute": "minute min mn mi minutes",
    "second": "second sec ss seconds sekunde seconde",
}
CLOCK = {"hour": 3600, "minute": 60, "second": 1}

# Each column's quantity, and its other names once squeezed.
ROLES: dict[str, tuple[str, str]] = {
    "case": (
        "label",
        "caseid casename run runid experiment profile transect sample samplename "
        "sampleid sampledescription probe echantillon",
    ),
    "step": (
        "label",
        "stepname stepno stepnumber action actionname interval intervalno segment seg abschnitt "
        "schritt intervalle etape stage aktion aktionsname nomdelaction teststep nrseg",
    ),
    "id": (
        "label",
        "floe floeid floenumber track trackid trajectory trajectoryid traj particle particleid "
        "buoy buoyid objectid",
    ),
    "time": (
        "time",
        "t datetime timestamp timeutc datetimeutc elapsedtime simtime day days doy "
        "zeit temps timegmt utc utctime gpstime",
    ),
    "date": ("time", "datum dateutc dategmt"),
    **dict.fromkeys(DATE_PARTS, ("count", "")),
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
    "z": ("length", "zpos posz zposition positionz zcoord zcoordinate"),
    "longitude": ("angle", "lon long lng"),
    "latitude": ("angle", "lat"),
    "width": ("length", "dy cellwidth binwidth stripwidth"),
    "area": ("area", "floearea"),
    "u": (
        "speed",
        "vx ux ui uvel siu vel velocity speed icevelocity icespeed " + _component("u", _X, _ICE),
    ),
    "v": ("speed", "vy uy vi vvel siv " + _component("v", _Y, _ICE)),
    "w": ("speed", "vz uz wvel velz zvelocity velocityz"),
    # A PIV program's mark on each vector, which is not positive where it is masked or was rejected.
    "valid": ("count", "chc isvalid vectortype"),
    "ocean_u": (
        "speed",
        "uo ocean current oceancurrent oceanvelocity oceanspeed currentspeed currentvelocity "
        "watervelocity " + _component("u", _X, _OCEAN),
    ),
    "ocean_v": ("speed", "vo " + _component("v", _Y, _OCEAN)),
    "wind_u": ("speed", "uw ua u10 wind windspeed windvelocity " + _component("u", _X, _WIND)),
    "wind_v": ("speed", "vw va v10 " + _component("v", _Y, _WIND)),
    "stress": (
        "stress",
        "shearstress tau τ sigma σ stressxy sigmaxy σxy tauxy sxy sigma12 schubspannung "
        "scherspannung contrainte contraintedecisaillement contraintecisaillement "
        "esfuerzocortante esfuerzodecorte sforzoditaglio tensaodecisalhamento",
    ),
    "stress_xx": ("stress", "sigmaxx σxx sxx sigma11"),
    "stress_yy": ("stress", "sigmayy σyy syy sigma22"),
    "rate": ("rate", " ".join(SHEAR_NAMES) + " strainrate shearstrainrate epsilondot edot ε"),
    "viscosity": (
        "viscosity",
        "eta η psi ψ mu μ visc shearviscosity apparentviscosity dynamicviscosity "
        "viskositat viskositaet scherviskositat scherviskositaet dynamischeviskositat viscosite "
        "viscositedecisaillement viscositedynamique viscositeapparente viscosidad viscosita "
        "viscosidade",
    ),
    # It is only looked at to tell an oscillation from a flow.
    "modulus": (
        "label",
        "storagemodulus speichermodul moduledestockage moduledeconservation ginpa "
        "genpa shearmoduluselasticcomponent",
    ),
    "thickness": ("length", "h hi icethickness seaicethickness sithick sit"),
    "pressure_drop": (
        "pressure",
        "dp δp deltap pressuredifference differentialpressure pressureloss pdrop "
        "drivingpressure appliedpressure",
    ),
    "pressure_gradient": ("pressure gradient", "dpdx dpdz dpdl δpl δpδx gradp pgrad"),
}
_ALIASES = {name: role for role, (_, names) in ROLES.items() for name in names.split()}
# A plain "Modulus" is stress over strain, which a flow has too.
_ALIASES |= {squeeze(role): role for role in ROLES if role not in (*DATE_PARTS, "modulus")}
_PARTS = {name: role for role, names in DATE_PARTS.items() for name in names.split()}
_LOOSE = "samplename sampleid sampledescription probe utc utctime gpstime timegmt h hi".split()  # noqa: SIM905
# What else may name a track, the likeliest first.
_IDS = (
    r"(buoy|floe|drifter|platform|device|event|instrument|track|tracker|beacon|float|tag|unit|"
    r"spotter|sensor|station|deployment|boje|bouee)(id|name|label|no|nr|num|number|code|serial)?",
    r"(imei|wmo|argos|ptt|esn|mmsi|serial)(id|no|nr|number)?",
    r"name|label|ident|identifier",
)

# Names that mean other things beside a flow curve, a buoy or a floe, and count only in a channel.
_IN_CHANNEL = dict.fromkeys(("r", "radius", "radialposition", "radialdistance"), "y")
PLAIN_PRESSURES = ("p", "pressure", "staticpressure")  # a drop, or the pressure at that point
_IN_CHANNEL |= dict.fromkeys((*PLAIN_PRESSURES, "inletpressure"), "pressure_drop")

# ParaView and OpenFOAM number a vector's components, which count only all together.
_NUMBERED = ({"points0": "x", "points1": "y", "points2": "z"}, {"u0": "u", "u1": "v", "u2": "w"})

PRESSURES = ("pressure_drop", "pressure_gradient")
_FORCING = ("ocean_u", "wind_u", "ocean_v", "wind_v")
_ACROSS = ("case", "concentration", "time", "date", *DATE_PARTS, "y", "v", "thickness", *_FORCING)
_STRESSES = ("stress", "stress_xx", "stress_yy")
# The columns that each kind of table uses.
KINDS = {
    "tracks": tuple(
        role
        for role in ROLES
        if role not in ("width", "rate", "viscosity", "thickness", "step", "modulus", *PRESSURES)
        and role not in ("z", "w", "valid")
    ),
    "profiles": (*_ACROSS, "width", "u", *_STRESSES, *PRESSURES),
    "stresses": ("case", "step", "concentration", "rate", "stress", "viscosity", "modulus"),
    "forcing": (*_ACROSS, "width", *_STRESSES),
    "places": ("id", "x", "y", "longitude", "latitude"),  # only where such a table is expected
}
_OF_BUOYS = ("tracks", "places")
_FIELD = ("x", "z", "w", "valid")  # what a channel uses too, of a PIV or CFD field
NEEDS = (
    "profiles need y and u; stresses need rate, and stress or viscosity; tracks need time, "
    "and x and y or longitude and latitude; forcing needs y, and ocean_u or wind_u"
)
_WITH_UNIT = re.compile(r"(.+?)(?:\s+[ie]n\s+|\s*[(\[])(1/s|s\^?[-⁻][1¹]|[mk]?Pa.?s?|cP)[)\]]?")
# What else a rheometer gives in those units.
_NO_FLOW_CURVE = re.compile(
    r"^(G\W*|N[12]?|f|w|p)$|ω|\*|omega|fr[eé]q|angul|rotat|speed|drehz|modul|normal|press|druck|"
    r"[ck]omplex|os[cz]ill|amplit|yield",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"\s*[-+.]?\d")
_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")


class Heading(NamedTuple):
    """The column at `position`. `name` is its squeezed `text` without the `unit`."""

    position: int
    text: str
    name: str
    unit: str | None


class NoTable(InputError):
    """A file holds no table that we know, as opposed to a faulty one."""


def suffices(kind: str, roles: Collection[str]) -> bool:
    """Whether these columns are all that a kind of table needs."""
    has = set(roles).issuperset
    if kind == "tracks":
        timed = not {"time", "date", "day", "day_of_year", "fix_day"}.isdisjoint(roles)
        return timed and suffices("places", roles)
    if kind == "places":
        return has({"x", "y"}) or has({"longitude", "latitude"})
    if kind == "stresses":
        return has({"rate", "stress"}) or has({"rate", "viscosity"})
    return any(has({"y", role}) for role in (("u",) if kind == "profiles" else _FORCING))


def kind_of(roles: Collection[str], expected: str = "") -> str | None:
    if expected == "places":
        return expected if suffices(expected, roles) else None
    if suffices("tracks", roles) and (expected == "tracks" or "id" in roles or _is_buoy(roles)):
        return "tracks"
    kinds = ("profiles", "stresses", "forcing", "tracks")
    return next((kind for kind in kinds if suffices(kind, roles)), None)


def _is_buoy(roles: Collection[str]) -> bool:
    """A buoy's log may give a distance and a speed, but not what else a transect has."""
    return "latitude" in roles and {"case", "concentration", "stress", *_FORCING}.isdisjoint(roles)


def _split(text: str) -> tuple[str, str | None]:
    """The name and the unit in `u (cm/s)`, `u_cm_s`, `u / cm/s` or `u in cm/s`."""
    text = unicodedata.normalize("NFKC", text).strip()
    if len(text) > 80:
        return squeeze(text), None
    if match := _BRACKETS.fullmatch(text):
        if squeeze(text) in _ALIASES and squeeze(match[2]):  # as in `velocity (ocean)`
            return squeeze(text), None
        return _without_symbol(match[1]), match[2]
    if squeeze(text) not in _ALIASES:
        for gap in reversed(list(re.finditer(r"\s+[ie]n\s+|[\s_/,:]+", text))):
            name, unit = squeeze(text[: gap.start()]), text[gap.end() :]
            role = _ALIASES.get(name) or _IN_CHANNEL.get(name)
            quantity = ROLES[role][0] if role else "label"
            if quantity in QUANTITIES and squeeze(unit) and parse_unit(unit, quantity):
                return name, unit
    return _without_symbol(text), None


def _without_symbol(text: str) -> str:
    """The squeezed name, which is the same with its symbol after it, as in `Schubspannung τ`."""
    name, _, symbol = map(squeeze, text.strip().rpartition(" "))
    twice = _ALIASES.get(name) in ("rate", "stress", "viscosity") and squeeze(text) not in _ALIASES
    return name if twice and _ALIASES.get(symbol) == _ALIASES[name] else squeeze(text)


def candidates(
    texts: Sequence[str], chosen: Mapping[str, str | None], expected: str = ""
) -> dict[str, list[Heading]]:
    """The headings that could fill each role. `chosen` names a role's column, or None for none."""
    wanted = {squeeze(str(text)): role for role, text in chosen.items() if text is not None}
    found: dict[str, list[Heading]] = {}
    others = []
    for position, text in enumerate(texts):
        if not wanted and _NUMERIC.match(text):  # so that rows of data are passed over quickly
            continue
        name, unit = _split(text)
        role = wanted.get(squeeze(text))
        if role is None and name in wanted and wanted[name] not in found:
            role = None if name in map(squeeze, texts) else wanted[name]
        heading = Heading(position, text.strip(), name, unit)
        if role is None:
            others.append(heading)
            role = None if _ALIASES.get(name) in chosen else _ALIASES.get(name)
        if role is not None:
            found.setdefault(role, []).append(heading)
    if not found and len(others) < 2:
        return found
    # Some names mean what they do only beside others.
    _add_date_parts(found, others, chosen)
    for numbered in _NUMBERED:
        if len(parts := {h.name: h for h in others if h.name in numbered}) == len(numbered):
            free = [
                (numbered[name], h) for name, h in parts.items() if numbered[name] not in chosen
            ]
            found = {role: [heading] for role, heading in free} | found
    for role, headings in (_by_unit(found, others) | _of_channel(found, others)).items():
        if role not in chosen:
            found[role] = headings
    if "id" not in found and "id" not in chosen and kind_of(found, expected) in _OF_BUOYS:
        ids = [h for pattern in _IDS for h in others if re.fullmatch(pattern, h.name)]
        found |= {"id": ids[:1]} if ids else {}
    return found


def _add_date_parts(
    found: dict[str, list[Heading]], others: list[Heading], chosen: Mapping[str, str | None]
) -> None:
    parts: dict[str, list[Heading]] = {}
    for heading in others:
        role = _PARTS.get(re.sub("(utc|gmt)$", "", heading.name))
        if heading.name == "mm" and ("month" in parts or "hour" in parts):
            role = "minute"
        if role and role not in chosen:
            parts.setdefault(role, [heading])
    has = {*parts, *(role for role in found if role in ("date", *DATE_PARTS))}
    if "hour" not in has:
        parts = {role: h for role, h in parts.items() if role not in CLOCK}
    days = has & {"day", "day_of_year", "fix_day"}
    if "date" in has:
        parts = {role: h for role, h in parts.items() if role in CLOCK and "time" not in found}
    elif not days or not (has & {"year", "month", "hour"} or "time" not in found):
        return
    if "time" not in chosen:
        rest = [h for h in found.pop("time", []) if [h] not in parts.values()]
        found |= parts | ({"time": rest} if rest else {})


def _of_channel(found: dict[str, list[Heading]], others: list[Heading]) -> dict[str, list[Heading]]:
    if "u" not in found or kind_of(found) not in (None, "profiles") or found.keys() & _FORCING:
        return {}
    more: dict[str, list[Heading]] = {}
    for heading in others:
        role = _IN_CHANNEL.get(heading.name)
        if role and not found.keys() & ({role} if role == "y" else PRESSURES):
            more.setdefault(role, []).append(heading)
    return more


def _by_unit(found: dict[str, list[Heading]], others: list[Heading]) -> dict[str, list[Heading]]:
    """A flow curve under names that we do not know, as in `D (1/s)` or `Á in 1/s`."""
    more: dict[str, list[Heading]] = {}
    for heading in others if kind_of(found) is None and "modulus" not in found else ():
        match = _WITH_UNIT.fullmatch(heading.text)
        if not match or _NO_FLOW_CURVE.search(unicodedata.normalize("NFKC", match[1])):
            continue
        # A symbol font's Greek comes out as other letters, which may pass for another column.
        if heading.name in _ALIASES and match[1].isascii():
            continue
        for role, si in (("rate", "1/s"), ("stress", "Pa"), ("viscosity", "Pa s")):
            if (unit := parse_unit(match[2], role)) and unit.si == si:
                more.setdefault(role, []).append(heading._replace(name=role, unit=match[2]))
    more = {role: headings for role, headings in more.items() if role not in found}
    if kind_of({*found, *more}) != "stresses":
        return {}
    taken = {heading.position for headings in more.values() for heading in headings}
    for role in [role for role in found if found[role][0].position in taken]:
        del found[role]
    return more


def assign(
    texts: Sequence[str],
    chosen: Mapping[str, str | None],
    shown: Sequence[str] | None = None,
    expected: str = "",
) -> tuple[str, dict[str, Heading]]:
    """The kind of table, and the heading of each role that it uses. Errors list `shown`.

    Among rivals, a role's own name wins, then a heading with a unit that fits, then a plainer name.
    """
    found = candidates(texts, chosen, expected)
    listed = ", ".join(repr(text) for text in (shown or texts)[:30] if text)[:600] or "none"
    for role, text in chosen.items():
        if text is not None and role not in found:
            fault = InputError if kind_of(found) else NoTable
            raise fault(f"data.columns.{role}={text} is not among its columns: {listed}")
    if (kind := kind_of(found, expected)) is None:
        if "modulus" in found:
            raise NoTable(f"its columns ({listed}) are of an oscillation: export a flow curve")
        raise NoTable(
            f"its columns ({listed}) make no known table: {NEEDS}. "
            "Name a column as in data.columns.u=NAME"
        )
    if not found.keys() & {"v", "z"}:  # alone, a w is more likely a width or a share by weight
        found.pop("w", None)
    used = KINDS[kind] + (_FIELD if (kind, expected) == ("profiles", "channel") else ())
    headings = {}
    for role in (role for role in used if role in found):
        rivals = [h for h in found[role] if h.name == squeeze(role)] or found[role]
        if (quantity := ROLES[role][0]) in QUANTITIES:
            rivals = [h for h in rivals if not h.unit or parse_unit(h.unit, quantity)] or rivals
        if len({h.name for h in rivals}) == 1:
            rivals = [h for h in rivals if h.unit] or rivals
        if len(rivals) > 1:
            rivals = [h for h in rivals if h.name not in _LOOSE] or rivals[:1]
        if len(rivals) > 1 and role not in ("step", "modulus"):
            raise InputError(
                f"columns {rivals[0].text!r} and {rivals[1].text!r} could both be {role}: "
                f"choose with data.columns.{role}=NAME, or rename one"
            )
        headings[role] = rivals[0]
    return kind, headings
