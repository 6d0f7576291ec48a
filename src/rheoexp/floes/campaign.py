"""Which floe histories are simulated, and which of them are held out from every fit."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rheoexp.floes.case import Case
from rheoexp.floes.cases import hat_cases
from rheoexp.physics.durations import DAY
from rheoexp.physics.weather import RandomWeather, TravellingStorm

Span = tuple[float, float]


class Kind(NamedTuple):
    """Ranges from which a run is drawn. Speeds are in m/s, and times in days."""

    runs: int
    days: Span  # the runs take the two in turn
    concentration: Span
    ocean: Span
    wind: Span
    period: Span
    squeezes: bool


class Planned(NamedTuple):
    """`group` is "train" or a held-out test. `twin_of` names the run whose forcing it repeats."""

    name: str
    group: str
    case: Case
    twin_of: str = ""


_ALL, _PACK = (0.7, 0.97), (0.8, 0.95)
TRAINING = {
    "shear": Kind(20, (1.4, 0.6), (0.76, 0.97), (0.05, 0.6), (6, 26), (0.4, 1.6), False),
    "squeeze": Kind(40, (1.4, 0.6), (0.74, 0.97), (0.05, 0.6), (6, 26), (0.4, 1.6), True),
    "loose": Kind(6, (1.4, 0.6), (0.7, 0.78), (0.05, 0.6), (12, 30), (0.8, 2.5), True),
    "short": Kind(10, (0.5, 0.3), _ALL, (0.2, 1.2), (15, 32), (0.12, 0.5), True),
    "fast": Kind(14, (1.4, 0.7), (0.78, 0.97), (0.6, 2.5), (0, 0), (4, 12), False),
    "slow": Kind(6, (2.8, 1.0), (0.78, 0.97), (0.03, 0.12), (2, 6), (2, 6), True),
    "long": Kind(6, (5.6, 1.4), (0.8, 0.95), (0.15, 0.6), (0, 0), (15, 40), False),
    "steady": Kind(14, (2.3, 2.3), (0.79, 0.96), (0.04, 0.35), (0, 0), (40, 80), False),
    "creep": Kind(6, (12, 8), (0.86, 0.94), (0.06, 0.2), (0, 0), (100, 200), False),
}
HELD_OUT = {
    "shear": Kind(12, (1.4, 1.4), _PACK, (0.1, 0.5), (10, 24), (0.5, 1.4), False),
    "squeeze": Kind(12, (1.4, 1.4), _PACK, (0.1, 0.5), (10, 24), (0.5, 1.4), True),
}
TWINS, OTHER_THICKNESSES = (1, 5, 10), {1.0: (2, 7), 3.0: (4, 9)}  # runs of each held-out kind
# The concentration, f, and the storm: its wind, radius, inflow, heading, crossing and current.
STORMS = (
    (0.85, 0.0, TravellingStorm(22.0, 0.18, 18.0, 45.0, 1.5 * DAY, 0.05)),
    (0.8, 0.0, TravellingStorm(20.0, 0.22, 25.0, 10.0, 2.0 * DAY, 0.1)),
    (0.9, 0.0, TravellingStorm(26.0, 0.15, 18.0, 120.0, 1.0 * DAY, 0.05)),
    (0.93, 0.0, TravellingStorm(-24.0, 0.2, 15.0, 200.0, 1.5 * DAY, 0.15)),
    (0.83, 1.4e-4, TravellingStorm(18.0, 0.15, 20.0, 300.0, 1.0 * DAY, 0.1)),
    (0.88, 1.4e-4, TravellingStorm(24.0, 0.22, 18.0, 70.0, 2.0 * DAY, 0.0)),
)
STORM_TWIN = 0
BALLAST = 0.02


def ballasted(base: Case) -> Case:
    """The shipped runs take longer steps than the default's, unless `dem.ballast` is given."""
    return (
        replace(base, dem=replace(base.dem, ballast=BALLAST)) if base.dem.ballast is None else base
    )


def plan_histories(base: Case) -> list[Planned]:
    """Each run has its own floe field and, but for twins and other thicknesses, its own forcing."""
    base, planned = ballasted(base), []
    for number, (name, kind) in enumerate(TRAINING.items()):
        cases = _draw(base, kind, [base.seed, 0, number])
        planned += [Planned(f"train_{name}_{k}", "train", case) for k, case in enumerate(cases)]
    for number, (name, kind) in enumerate(HELD_OUT.items()):
        cases = _draw(base, kind, [base.seed, 1, number])
        planned += [Planned(f"{name}_{k}", name, case) for k, case in enumerate(cases)]
        for k in TWINS:
            twin = replace(cases[k], seed=cases[k].seed + 1)
            planned.append(Planned(f"{name}_{k}_twin", "twin", twin, f"{name}_{k}"))
        for thickness, chosen in OTHER_THICKNESSES.items():
            material = replace(base.material, thickness=thickness)
            for k in chosen:
                other = replace(cases[k], material=material, seed=cases[k].seed + 2)
                planned.append(
                    Planned(f"{name}_{k}_{thickness:g}m", "thickness", other, f"{name}_{k}")
                )
    return planned


def long_hat_cases(
    base: Case, concentrations: Sequence[float], ocean_speeds: Sequence[float], travel: float
) -> list[Case]:
    """The hat current until its peak has gone `travel` metres, and for `base`'s time at least."""
    cases = []
    for speed in ocean_speeds:
        duration = max(travel / speed, base.dem.duration)
        dem = replace(base.dem, duration=duration, sample_interval=duration / 800)
        cases += hat_cases(replace(base, dem=dem), concentrations, [speed])
    return cases


def plan_travel(base: Case) -> list[Planned]:
    """The hat current for 200 km of travel, which is held out."""
    base = replace(ballasted(base), seed=base.seed + 600)
    cases = long_hat_cases(base, [0.9], [0.1], 2e5)
    cases += long_hat_cases(base, [0.85, 0.9], [0.25, 1.0], 2e5)
    return [Planned(case.name, "travel", case) for case in cases]


def plan_storms(base: Case) -> list[Planned]:
    """Storms for a day, over four times the floes in twice the side. They are held out."""
    base = ballasted(base)
    floes, length = 4 * base.dem.floes, 2 * base.dem.length
    dem = replace(base.dem, floes=floes, length=length, duration=DAY, strips=10, columns=10)
    planned = []
    for k, (level, coriolis, storm) in enumerate(STORMS):
        material = replace(base.material, coriolis=coriolis)
        case = Case(replace(dem, concentration=level), storm, material, base.seed + 700 + k)
        planned.append(Planned(f"storm_{k}", "storm", case))
    twin = planned[STORM_TWIN]
    other = replace(twin.case, seed=twin.case.seed + 50)
    return [*planned, Planned(f"{twin.name}_twin", "twin", other, twin.name)]


def _draw(base: Case, kind: Kind, seed: list[int]) -> list[Case]:
    """A Latin hypercube, with concentration rising from run to run."""
    random = np.random.RandomState(seed)

    def spread(span: Span, shuffled: bool = True) -> np.ndarray:
        order = random.permutation(kind.runs) if shuffled else np.arange(kind.runs)
        return span[0] + (span[1] - span[0]) * order / (kind.runs - 1)

    levels = spread(kind.concentration, shuffled=False)
    ocean, wind, period = (spread(span) for span in (kind.ocean, kind.wind, kind.period))
    cross = spread(kind.wind) * spread((0.5, 1.0)) * kind.squeezes
    cases = []
    for k in range(kind.runs):
        tidal = k % 3 == 2 or not wind[k]  # elsewhere the current is steady
        weather = RandomWeather(
            ocean_speed=round(float(ocean[k]), 3),
            wind_speed=round(float(wind[k]), 1),
            cross_ocean_speed=round(float(0.4 * ocean[k] * (kind.squeezes and tidal)), 3),
            cross_wind_speed=round(float(cross[k]), 1),
            ocean_period=float(round(2 * period[k] * DAY)) if tidal else None,
            wind_period=float(round(period[k] * DAY)),
            modes=int(random.choice([1, 2, 2, 3, 3, 4])),
            seed=int(random.randint(2**31)),
        )
        level = round(float(levels[k]), 3)
        dem = replace(base.dem, concentration=level, duration=round(kind.days[k % 2] * DAY))
        cases.append(replace(base, dem=dem, forcing=weather, seed=int(random.randint(2**30))))
    return cases
