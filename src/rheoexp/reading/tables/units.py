"""Units, in the spellings that headers use."""

import itertools
import math
import re
import unicodedata
from functools import cache, lru_cache

from rheoexp.data.stress_table import Unit
from rheoexp.errors import InputError


@lru_cache(maxsize=4096)
def squeeze(text: str) -> str:
    """Lower-case letters and digits alone, so that `m s⁻¹` and `M_S-1` are one spelling."""
    plain = unicodedata.normalize("NFKD", text).casefold().replace("%", "percent")
    return "".join(letter for letter in plain if letter.isalnum())


def _spellings(factors: dict[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in factors.items() for word in words.split()}


_LENGTH = _spellings(
    {
        "m meter meters metre metres": 1,
        "km kilometer kilometers kilometre kilometres": 1e3,
        "cm": 1e-2,
        "mm": 1e-3,
        "μm um micron microns micrometer micrometers micrometre micrometres": 1e-6,
        "nmi": 1852,
    }
)
_TIME = _spellings(
    {
        "s sec secs second seconds": 1,
        "min mins minute minutes": 60,
        "h hr hrs hour hours": 3600,
        "d day days": 86400,
    }
)
_PER = ("{}", "{}1", "per{}", "p{}")
_SPEED = {
    length + per.format(time): _LENGTH[length] / _TIME[time]
    for length, time, per in itertools.product(_LENGTH, _TIME, _PER)
} | _spellings({"kn kt kts knot knots": 1852 / 3600})
_RATE = {per.format(time): 1 / _TIME[time] for time in _TIME for per in (*_PER, "1{}")}
_AREA = {form.format(name): x * x for name, x in _LENGTH.items() for form in ("{}2", "sq{}")}
_PASCAL = _spellings({"pa nm2": 1, "kpa knm2": 1e3, "hpa": 100, "mpa": 1e-3, "dyncm2": 0.1})
_PRESSURE = _PASCAL | _spellings(
    {"bar bars": 1e5, "mbar": 100, "psi": 6894.757293168, "atm": 101325, "torr mmhg": 133.3224}
    | {"cmh2o": 98.0665, "mmh2o": 9.80665}
)
_PRESSURE_GRADIENT = {
    pressure + per.format(length): _PRESSURE[pressure] / _LENGTH[length]
    for pressure, length, per in itertools.product(_PRESSURE, _LENGTH, _PER)
} | {"nm3": 1}
_PER_METRE = _spellings({"nm nm1 nperm pam": 1, "knm knm1 kpam": 1e3, "mnm mnm1": 1e-3})
_PASCAL_SECOND = _spellings({"pas nsm2": 1, "kpas": 1e3, "mpas cp": 1e-3, "p poise": 0.1})
_SHEET_VISCOSITY = _spellings({"nsm nsm1 kgs kgs1 pams pasm": 1, "knsm": 1e3})
_DEGREE = {
    word + side: 1.0
    for word in ("", "deg", "degree", "degrees")
    for side in ("", "n", "e", "north", "east")
} | _spellings({"rad radians": 180 / math.pi})
_FRACTION = _spellings({"1 fraction frac 01 none": 1, "percent pct": 0.01, "tenths": 0.1})

# For each quantity, its SI units with the spellings of their multiples. The first is the default.
QUANTITIES: dict[str, dict[str, dict[str, float]]] = {
    "length": {"m": _LENGTH},
    "time": {"s": _TIME | _spellings({"ms milliseconds": 1e-3, "nanoseconds": 1e-9})},
    "speed": {"m/s": _SPEED},
    "rate": {"1/s": _RATE | {"hz": 1}},
    "area": {"m²": _AREA},
    "stress": {"N/m": _PER_METRE, "Pa": _PASCAL},
    "viscosity": {"N s/m": _SHEET_VISCOSITY, "Pa s": _PASCAL_SECOND},
    "pressure": {"Pa": _PRESSURE},
    "pressure gradient": {"Pa/m": _PRESSURE_GRADIENT},
    "angle": {"°": _DEGREE},
    "fraction": {"1": _FRACTION},
}
_SCALED = re.compile(r"[x×]?\s*(?:(1e[-+]?\d{1,2})|10\^([-+]?\d{1,2}))\s+(.+)", re.IGNORECASE)


def default_unit(quantity: str) -> Unit:
    si = next(iter(QUANTITIES[quantity]))
    return Unit(si, 1.0, si)


def parse_unit(text: str, quantity: str) -> Unit | None:
    """The unit that `text` spells, such as `cm/s` or `1e-6 1/s`; None if it is not one."""
    label = text.strip().strip("()[]").strip()
    scale, name = 1.0, label
    if match := _SCALED.fullmatch(label):
        scale, name = float(match[1] or f"1e{match[2]}"), match[3]
    key = squeeze(re.split(r"\s+since\s", name)[0])
    if quantity == "fraction" and re.fullmatch(r"0[.,]0*1", name):
        return Unit(label, float(name.replace(",", ".")), "1")
    if quantity == "stress" and re.fullmatch(r"[mk]?N[.·*]m", name):
        return None  # a torque
    if key.startswith(("mpa", "mn")):
        if name.startswith(("MPa", "MN/m", "MN m")):
            scale *= 1e9
        elif not name.startswith(("mPa", "mN")) and quantity != "viscosity":
            return None  # milli or mega: the letter case is lost
    for si, spellings in QUANTITIES[quantity].items():
        if key in spellings:
            return Unit(label, scale * spellings[key], si)
    return None


@cache
def stated_unit(text: str, quantity: str, udunits: bool = False) -> Unit | None:
    """A unit by its usual spelling in a header, or else by UDUNITS. In NetCDF, UDUNITS comes first.

    There, a header's spelling counts only where UDUNITS has no reading, or one that nobody means:
    `ms-1` as per millisecond, `nmi` as a nanomile, or `1` as a radian.
    """
    usual, label = parse_unit(text, quantity), text.strip().strip("[]").strip()
    if quantity == "angle" or (
        usual and (not udunits or re.match(r"nmi\b|[cmk]?ms.{0,2}-1$", label))
    ):
        return usual
    try:
        import cf_units
    except ImportError:  # it has no wheel for Linux on ARM
        return None if label.startswith("Mm") else usual
    try:
        with cf_units.suppress_errors():
            unit = cf_units.Unit(re.split(r"\s+since\s", label)[0].replace("μ", "u"))
    except ValueError:
        return usual
    if unit.is_unknown() or unit.is_no_unit():
        return usual
    for si in QUANTITIES[quantity]:
        if unit.is_convertible(si) and not re.search("rad|@|lg|ln", unit.definition):
            return Unit(label, float(f"{unit.convert(1.0, si):.15g}"), si)
    return None


def epoch_of(text: str, calendar: str | None = None) -> float:
    """Seconds from 1970 to the date in a unit such as `days since 2024-01-01`; 0 without one."""
    if len(parts := re.split(r"\s+since\s+", text)) < 2:
        return 0.0
    import cftime

    try:
        start = cftime.num2date(0, f"seconds since {parts[1]}", calendar or "standard")
        return float(cftime.date2num(start, "seconds since 1970-01-01"))
    except ValueError:
        raise InputError(f"{text!r} has no known date: write it as 2024-01-31 12:00") from None
