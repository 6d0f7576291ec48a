"""The floe runs behind the law for any floes, and which of them are held out from every fit.

A run with floes twice as wide has a square twice as wide, and lasts twice as long. So its cost and
its strains stay the same, and times here are those of floes of `USUAL_FLOE_SIZE`.
"""

import math
import zlib
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rheoexp.floes.campaign import Planned, Span
from rheoexp.floes.case import Case
from rheoexp.floes.regions import Outline, Region, rectangle
from rheoexp.physics.durations import DAY
from rheoexp.physics.material import USUAL_FLOE_SIZE
from rheoexp.physics.weather import RandomWeather, TravellingStorm

SAMPLE_INTERVAL = 250.0  # s, at the usual size
PLANE_STRIPS = 20  # a run in the plane is sampled on this many cells a side
# Steps of a sequence that fills four dimensions evenly however soon it is cut short: the inverse
# powers of the root of x⁵ = x + 1. So more runs leave the earlier ones as they were.
EVEN_STEPS = 1.1673039782614187 ** -np.arange(1.0, 5.0)


class Ice(NamedTuple):
    """The floes of one run. `size` is the root of their mean area, and is in m, as is thickness."""

    size: float
    friction: float
    thickness: float
    concentration: float


class Flow(NamedTuple):
    """Ranges from which a run's forcing is drawn. Speeds are in m/s, and times in days.

    `concentrations` are evenly spaced quantiles, and `across` is the share of the wind along y.
    `scene` is "strip", "edge", "coast", "strait", "island" or "storm".
    """

    scene: str
    concentrations: tuple[float, ...]
    days: Span
    ocean: Span
    wind: Span
    period: Span
    across: Span = (0.5, 1.0)
    modes: tuple[int, ...] = (1, 2, 2, 3, 3, 4)


_ANY = (0.5, 0.7, 0.76, 0.8, 0.83, 0.86, 0.89, 0.93, 0.98)
_PACK = (0.7, 0.8, 0.87, 0.95)
_CALM = (0.0, 0.0)
FLOWS = {
    "squeeze": Flow("strip", _ANY, (0.6, 1.4), (0.05, 0.6), (6, 26), (0.4, 1.6)),
    "shear": Flow("strip", _PACK, (0.6, 1.4), (0.05, 0.6), (6, 26), (0.4, 1.6), _CALM),
    "gusts": Flow("strip", _ANY, (0.25, 0.5), (0.1, 1.0), (12, 32), (0.12, 0.5)),
    "slow": Flow("strip", _PACK, (1.5, 3.0), (0.03, 0.2), (2, 8), (2, 6)),
    "edge": Flow("edge", _PACK, (0.6, 1.3), (0.05, 0.4), (8, 24), (0.5, 2), modes=(1, 1, 2, 3)),
    "coast": Flow("coast", _PACK, (0.6, 1.3), (0, 0.3), (8, 24), (0.8, 4), (0.7, 1.4), (0, 0, 1)),
    "strait": Flow("strait", _PACK, (0.6, 1.0), _CALM, (10, 22), (2, 6), (0.1, 0.5), (0,)),
    "island": Flow("island", _PACK, (0.6, 1.0), _CALM, (10, 22), (2, 6), (0.3, 1.0), (0,)),
    "storm": Flow("storm", _PACK, (0.4, 0.6), (0, 0.15), (16, 26), (0.5, 1.0)),
}
TRAINING_RUNS = {
    **{"squeeze": 110, "shear": 20, "gusts": 14, "slow": 6},
    **{"edge": 18, "coast": 22, "strait": 3, "island": 3, "storm": 6},
}
# Closer among small floes, where the law departs most from its scaling with size.
SIZES = (250.0, 300.0, 400.0, 550.0, 800.0, 1100.0, 1700.0, 2500.0, 4500.0, 7500.0, 10000.0)
FRICTIONS, THICKNESSES = (0.1, 0.7), (0.5, 4.0)
# Each test's runs, as a flow and its floes. No size here is trained on, and 15 km is beyond them.
HELD_OUT = {
    "other_floes": (
        ("squeeze", Ice(350.0, 0.4, 2.0, 0.86)),
        ("squeeze", Ice(700.0, 0.15, 0.8, 0.9)),
        ("squeeze", Ice(1400.0, 0.65, 2.0, 0.82)),
        ("shear", Ice(3000.0, 0.3, 3.0, 0.88)),
        ("squeeze", Ice(6500.0, 0.45, 1.5, 0.85)),
        ("squeeze", Ice(15000.0, 0.35, 2.5, 0.84)),
    ),
    "edge": (
        ("edge", Ice(1400.0, 0.5, 2.0, 0.85)),
        ("edge", Ice(700.0, 0.25, 1.0, 0.9)),
        ("edge", Ice(3000.0, 0.6, 2.0, 0.8)),
    ),
    "coast": (
        ("coast", Ice(1400.0, 0.5, 2.0, 0.8)),
        ("coast", Ice(700.0, 0.3, 1.5, 0.88)),
        ("coast", Ice(3000.0, 0.6, 2.5, 0.75)),
    ),
    "strait": (
        ("strait", Ice(1400.0, 0.5, 2.0, 0.8)),
        ("island", Ice(1400.0, 0.5, 2.0, 0.85)),
        ("strait", Ice(3000.0, 0.3, 1.5, 0.85)),
    ),
    "other_storms": (
        ("storm", Ice(3000.0, 0.55, 2.0, 0.85)),
        ("storm", Ice(6500.0, 0.3, 1.5, 0.9)),
        ("storm", Ice(1400.0, 0.45, 2.0, 0.8)),
    ),
}
# A storm has this many times the floes of a strip: more in a test, to lower its noise.
STORM_FLOES = {"train": 2, "other_storms": 4}


def plan_training(
    base: Case,
    runs: dict[str, int] = TRAINING_RUNS,
    sizes: tuple[float, ...] = SIZES,
    frictions: Span = FRICTIONS,
    thicknesses: Span = THICKNESSES,
) -> list[Planned]:
    """So many `runs` of each of FLOWS, on floes that cover the sizes and the two ranges evenly."""
    planned = []
    for kind, count in runs.items():
        levels = FLOWS[kind].concentrations
        first = _random(base, kind).uniform(size=len(EVEN_STEPS))
        for k in range(count):
            size, friction, level, thickness = (first + k * EVEN_STEPS) % 1
            ice = Ice(
                sizes[int(size * len(sizes))],
                round(_between(frictions, friction), 3),
                round(math.exp(_between(np.log(thicknesses), thickness)), 2),
                round(float(np.interp(level, np.linspace(0, 1, len(levels)), levels)), 3),
            )
            planned.append(_plan(base, f"train_{kind}_{k}", "train", FLOWS[kind], ice))
    return planned


def plan_held_out(base: Case) -> list[Planned]:
    """Each run has a twin: the same forcing and land, on another floe field."""
    planned = []
    for test, runs in HELD_OUT.items():
        for k, (kind, ice) in enumerate(runs):
            run = _plan(base, f"{test}_{k}", test, FLOWS[kind], ice)
            twin = replace(run.case, seed=run.case.seed + 1)
            planned += [run, Planned(f"{run.name}_twin", "twin", twin, run.name)]
    return planned


def _random(base: Case, name: str) -> np.random.RandomState:
    """RandomState's stream is frozen, so a name means one run in every NumPy."""
    return np.random.RandomState([base.seed, zlib.crc32(name.encode())])


def _between(span: Span | np.ndarray, share: float) -> float:
    return float(span[0] + share * (span[1] - span[0]))


def _plan(base: Case, name: str, group: str, flow: Flow, ice: Ice) -> Planned:
    random, scale = _random(base, name), ice.size / USUAL_FLOE_SIZE
    floes = base.dem.floes * (STORM_FLOES[group] if flow.scene == "storm" else 1)
    dem = replace(
        base.dem,
        floes=floes,
        concentration=ice.concentration,
        length=float(round(ice.size * math.sqrt(floes / ice.concentration))),
        contact_rules="smooth" if base.dem.contact_rules == "smooth" else "rigid",
        duration=float(round(random.uniform(*flow.days) * DAY * scale)),
        sample_interval=float(round(SAMPLE_INTERVAL * math.sqrt(scale))),
    )
    material = replace(base.material, friction=ice.friction, thickness=ice.thickness)
    period = float(round(random.uniform(*flow.period) * DAY * scale))
    forcing = (_storm if flow.scene == "storm" else _weather)(flow, period, random)
    case = Case(dem, forcing, material, int(random.randint(2**30)))
    return Planned(name, group, _staged(case, flow.scene, random))


def _weather(flow: Flow, period: float, random: np.random.RandomState) -> RandomWeather:
    """One current in three is tidal, and crosses the strip too, unless a coast is in its way."""
    ocean, wind = random.uniform(*flow.ocean), random.uniform(*flow.wind)
    cross_wind = random.uniform(*flow.wind) * random.uniform(*flow.across)
    tidal = random.uniform() < 1 / 3
    crosses = tidal and cross_wind > 0 and flow.scene != "coast"
    return RandomWeather(
        ocean_speed=round(ocean, 3),
        wind_speed=round(wind, 1),
        cross_ocean_speed=round(0.4 * ocean * crosses, 3),
        cross_wind_speed=round(cross_wind, 1),
        ocean_period=2 * period if tidal else None,
        wind_period=period,
        modes=int(random.choice(flow.modes)),
        seed=int(random.randint(2**31)),
    )


def _storm(flow: Flow, period: float, random: np.random.RandomState) -> TravellingStorm:
    """Three in four are cyclones."""
    sense = 1 if random.uniform() < 0.75 else -1
    return TravellingStorm(
        wind_speed=round(sense * random.uniform(*flow.wind), 1),
        radius=round(random.uniform(0.14, 0.24), 2),
        inflow=float(round(random.uniform(12, 26))),
        heading=float(round(random.uniform(0, 360))),
        crossing=period,
        ocean_speed=round(random.uniform(*flow.ocean), 2),
    )


def _staged(case: Case, scene: str, random: np.random.RandomState) -> Case:
    """With the scene's land and cover, which are drawn in whole cells of the plane's grid.

    Along y they are in strips, so an edge or a straight coast leaves the flow parallel.
    """
    dem, middle = case.dem, PLANE_STRIPS // 2

    def cells(*left_bottom_right_top: int) -> Outline:
        return rectangle(*(k * dem.length / PLANE_STRIPS for k in left_bottom_right_top))

    def band(bottom: int, top: int) -> Region:
        return (cells(0, bottom, PLANE_STRIPS, top),)

    def centred(half_width: int, half_height: int) -> Outline:
        reach = (-half_width, -half_height, half_width, half_height)
        return cells(*(middle + k for k in reach))

    if scene == "edge":
        dem = replace(dem, cover=band(4, 4 + random.randint(9, 14)))
    elif scene == "coast":  # a third of the packs start with open water beside them
        partial = random.uniform() < 1 / 3
        cover = band(2, 2 + random.randint(10, 15)) if partial else None
        dem = replace(dem, land=band(0, 2), cover=cover)
    elif scene == "strait":
        gap, half = random.randint(2, 5), random.randint(1, 4)
        shores = ((0, middle - gap), (middle + gap, PLANE_STRIPS))
        land = tuple(cells(middle - half, low, middle + half, high) for low, high in shores)
        dem = replace(dem, land=land)
    elif scene == "island":
        radius = random.randint(2, 5)
        dem = replace(dem, land=(centred(radius, radius - 1), centred(radius - 1, radius)))
    if scene in ("strait", "island", "storm"):
        dem = replace(dem, strips=PLANE_STRIPS, columns=PLANE_STRIPS)
    return replace(case, dem=dem)
