"""The solver in the plane, on the first three hours of Mehlmann's benchmark at 8 and 4 km."""

import os
import time
from functools import partial

import numpy as np
from timing import Row, faster, interleave, scaling

import rheoexp
from rheoexp.continuum.compressible.basin_flow import BasinFlow
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.files import atomic, user_cache
from rheoexp.validation.mehlmann import DAY, TIME_STEP, mehlmann_basin, velocity_difference

SPACINGS, DAYS = (8e3, 4e3), 0.125
SUBCYCLES = 120  # as in Veris's own `dynamics` set-up
MANY_SUBCYCLES, TIGHT = 960, 3e-7  # for Veris's converged solution, and for ours
TOLERANCES = (1e-3, 5e-4, 2e-4, 1e-4, 5e-5, 2e-5, 1e-5, 5e-6, 2e-6)
HIBLER = rheoexp.load_rheology("shipped:hibler")


def ours(law, spacing, tolerance=PlaneSettings.tolerance, threads=1, days=DAYS) -> BasinFlow:
    basin = mehlmann_basin(spacing, days)
    flow = solve_basin(law, basin, TIME_STEP, tolerance, 100_000, threads, at_rest=True)
    if not flow.converged:
        raise SystemExit("our solver did not converge")
    return flow


def kept(name: str, solve) -> np.ndarray:
    """A converged solution takes minutes, so each run reads the first one's."""
    path = user_cache() / "mehlmann" / f"{name}_{DAYS:g}.npy"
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
    for tolerance in TOLERANCES:
        error = velocity_difference(ours(HIBLER, spacing, tolerance).fields, our_limit)
        if error <= allowed:
            (own,) = interleave(1, partial(ours, HIBLER, spacing, tolerance))
            work = f"Hibler's law at {spacing / 1e3:g} km, to an error of {error:.1e} of the peak"
            return faster(work, own, f"Veris, to {allowed:.1e}", peer, 5)
    raise SystemExit(f"no tolerance reached Veris's error of {allowed:.1e}")


def veris() -> list[Row]:
    os.environ["PJRT_NPROC"] = "1"  # read when JAX starts; more threads cost it more CPU time
    return [against_veris(spacing) for spacing in SPACINGS]


def plane() -> list[Row]:
    """The benchmark's ice is at full cover and ridges, so the learned law has Hibler's cap."""
    laws = HIBLER, rheoexp.load_rheology("shipped:compressible").capped(27500.0)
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
