"""The solver in the plane, on Mehlmann's benchmark, in a strait, and with its gradient."""

import os
import time
from functools import partial

import numpy as np
from timing import Row, faster, interleave, scaling

import rheoexp
from rheoexp.continuum.compressible.basin_flow import BasinFlow
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.continuum.compressible.plane_gradient import solve_with_gradient
from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.continuum.prediction import PredictSettings
from rheoexp.data.basin import Basin, periodic_basin
from rheoexp.files import atomic, user_cache
from rheoexp.physics.material import Material
from rheoexp.physics.weather import TravellingStorm
from rheoexp.validation.mehlmann import DAY, TIME_STEP, mehlmann_basin, velocity_difference

SPACINGS, DAYS = (8e3, 4e3), 0.125
SUBCYCLES = 120  # as in Veris's own `dynamics` set-up
MANY_SUBCYCLES, TIGHT = 960, 3e-7  # for Veris's converged solution, and for ours
TOLERANCES = 1e-3 * 0.8 ** np.arange(30)
HIBLER = rheoexp.load_rheology("shipped:hibler")
LEARNED = rheoexp.load_rheology("shipped:compressible")


def ours(law, spacing, tolerance=PlaneSettings.tolerance, threads=1, days=DAYS) -> BasinFlow:
    basin = mehlmann_basin(spacing, days)
    flow = solve_basin(law, basin, TIME_STEP, tolerance, 100_000, threads, at_rest=True)
    if not flow.converged:
        raise SystemExit("our solver did not converge")
    return flow


def kept(name: str, solve) -> np.ndarray:
    """A converged solution takes minutes, so each run reads the first one's."""
    path = user_cache() / "mehlmann_tilted" / f"{name}_{DAYS:g}.npy"
    if not path.exists():
        fields = solve()
        with atomic(path) as scratch:
            np.save(scratch, fields)
    return np.load(path)


def against_veris(spacing: float) -> Row:
    """Each solver's error is from its own converged solution, as their stencils differ a little."""
    from rheoexp.hosts.veris_basin import solve_in_veris

    def theirs(subcycles: int, days: float = DAYS) -> np.ndarray:
        return solve_in_veris(None, mehlmann_basin(spacing, days), TIME_STEP, subcycles)

    their_limit = kept(f"veris_{spacing:g}_{MANY_SUBCYCLES}", partial(theirs, MANY_SUBCYCLES))
    our_limit = kept(f"ours_{spacing:g}_{TIGHT:g}", lambda: ours(HIBLER, spacing, TIGHT).fields)
    theirs(SUBCYCLES, TIME_STEP / DAY)  # compiles
    found = []
    (peer,) = interleave(1, lambda: found.append(theirs(SUBCYCLES)))
    allowed = velocity_difference(found[0], their_limit)
    for tolerance in TOLERANCES[3 * allowed > TOLERANCES]:  # the error is near the tolerance
        error = velocity_difference(ours(HIBLER, spacing, tolerance).fields, our_limit)
        if error <= allowed:
            (own,) = interleave(3, partial(ours, HIBLER, spacing, tolerance))
            work = f"Hibler's law at {spacing / 1e3:g} km, to an error of {error:.1e} of the peak"
            return faster(work, own, f"Veris, to {allowed:.1e}", peer, 12)
    raise SystemExit(f"no tolerance reached Veris's error of {allowed:.1e}")


def veris() -> list[Row]:
    os.environ["PJRT_NPROC"] = "1"  # read when JAX starts; more threads cost it more CPU time
    return [against_veris(spacing) for spacing in SPACINGS]


def plane() -> list[Row]:
    """The benchmark's ice is at full cover and ridges, so the learned law has Hibler's cap."""
    laws = HIBLER, LEARNED.capped(27500.0)
    for law in laws:
        ours(law, 64e3)  # compiles
    counts = [ours(HIBLER, spacing).iterations.sum() for spacing in SPACINGS]
    times = interleave(3, *(partial(ours, law, spacing) for spacing in SPACINGS for law in laws))
    rows = [
        scaling(f"the capped learned law at {spacing / 1e3:g} km", learned, "Hibler's", hibler, 2)
        for spacing, hibler, learned in zip(SPACINGS, times[::2], times[1::2], strict=True)
    ]
    coarse, fine = np.divide(times[::2], counts)
    return [*rows, scaling("an iteration of Hibler's law at 4 km", fine, "8 km", coarse, 4.5)]


def plane_threads() -> list[Row]:
    ours(HIBLER, 64e3, threads=2)  # compiles
    rows = []
    for spacing in SPACINGS:
        works = (partial(ours, HIBLER, spacing, threads=threads) for threads in (1, 2))
        one, two = interleave(3, *works, clock=time.perf_counter)
        work = f"Hibler's law at {spacing / 1e3:g} km on two threads"
        rows.append(faster(work, two, "one thread", one, 1.7))
    return rows


def strait_basin(wind: float, days: float = 1.0) -> Basin:
    """A closed square of 200 km on 5 km cells. The wind drives ice of A = 0.97 at a 20 km gap."""
    centres = (np.arange(40) + 0.5) * 5e3
    x, y = np.meshgrid(centres - 1e5, centres - 1e5)
    forcing = np.array([0, 0, 0, -wind])[:, None, None] * np.ones(x.shape)
    land, time = (np.abs(y) < 2e4) & (np.abs(x) > 1e4), np.array([0, days * DAY])
    return Basin(centres, centres, time, lambda _: forcing, 0.97, land=land, closed=True)


def by_default(law, basin: Basin) -> None:
    if not PlaneSettings().solve(law, basin, PredictSettings.time_step).converged:
        raise SystemExit("our solver did not converge")


def strait() -> list[Row]:
    rows = []
    for law in (HIBLER, LEARNED):
        by_default(law, strait_basin(12, 0.02))  # compiles
    for wind in (12, 25):
        works = (partial(by_default, law, strait_basin(wind)) for law in (HIBLER, LEARNED))
        hibler, learned = interleave(1, *works)
        work = f"Hibler's law in a strait, under {wind} m/s"
        rows.append(scaling(work, hibler, "the learned law", learned, 3))
    return rows


def storm_basin(cells: int, days: float, concentration: float = 0.9) -> Basin:
    """On 5 km cells, with a frame every hour."""
    time, material = np.linspace(0, days * DAY, round(24 * days) + 1), Material(coriolis=1.4e-4)
    return periodic_basin(TravellingStorm(), concentration, 5e3 * cells, cells, time, material)


def misfit_and_gradient(law, basin: Basin) -> None:
    """Of half the sum of the squared velocities in every frame."""
    solved = solve_with_gradient(law.form, law.weights, basin, PredictSettings.time_step)
    seeds = np.zeros_like(solved.fields)
    seeds[:, :2] = solved.fields[:, :2]
    solved.gradient(seeds)


def plane_gradient() -> list[Row]:
    rows, storm = [], storm_basin(40, 0.5)
    for name, law, basin in (
        ("the learned law in a storm", LEARNED, storm),
        ("Hibler's law in a storm", HIBLER, storm),
        ("the learned law in the strait", LEARNED, strait_basin(12, 0.25)),
        ("Hibler's law in the strait", HIBLER, strait_basin(12, 0.25)),
    ):
        misfit_and_gradient(law, storm_basin(40, 0.05))  # compiles
        works = (partial(work, law, basin) for work in (misfit_and_gradient, by_default))
        both, forward = interleave(1, *works)
        rows.append(scaling(f"a misfit and its gradient, {name}", both, "the flow", forward, 4))
    return rows
