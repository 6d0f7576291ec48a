"""Compare Veris with our solver on a day of Mehlmann's storm at 16 km, for docs/hosts.md.

Name the cases to run, or none for both. It needs the `veris` extra, and takes a few minutes.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import rheoexp
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.data.basin import Basin
from rheoexp.files import write_json
from rheoexp.hosts.veris_basin import solve_in_veris
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.validation.mehlmann import TIME_STEP, mehlmann_basin, velocity_difference

RESULTS = Path(__file__).with_name("results.json")
SPACING, DAYS, SUBCYCLES, TOLERANCE = 16e3, 1.0, 240, 2e-5
FLOE_SIZES = (300.0, 8000.0)  # m, at the western wall and at the eastern one


def ours(law: CompressibleLaw, basin: Basin) -> np.ndarray:
    flow = solve_basin(law, basin, TIME_STEP, TOLERANCE, 100_000, at_rest=True)
    if not flow.converged:
        raise SystemExit("our solver did not converge")
    return np.asarray(flow.fields)


def hibler() -> dict[str, float]:
    law, basin = rheoexp.load_rheology("shipped:hibler"), mehlmann_basin(SPACING, DAYS)
    stock = solve_in_veris(None, basin, TIME_STEP, SUBCYCLES)
    return {"difference": velocity_difference(stock, ours(law, basin))}


def miz() -> dict[str, float]:
    law = rheoexp.load_rheology("shipped:miz").capped(27500.0)
    even = mehlmann_basin(SPACING, DAYS, concentration=0.88, thickness=2.0)
    sizes = np.geomspace(*FLOE_SIZES, len(even.x))
    basin = replace(even, floe_size=np.tile(sizes, (len(even.y), 1)))
    theirs = solve_in_veris(law, basin, TIME_STEP, SUBCYCLES)
    return {
        "difference": velocity_difference(theirs, ours(law, basin)),
        "difference_from_even_floes": velocity_difference(theirs, ours(law, even)),
    }


CASES = {"miz": miz, "hibler": hibler}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(CASES):
        sys.exit(f"no case {min(unknown)}: choose from {', '.join(CASES)}")
    for name in sys.argv[1:] or CASES:
        print(name, found := CASES[name](), flush=True)
        earlier = json.loads(RESULTS.read_bytes()) if RESULTS.exists() else {}
        write_json(RESULTS, earlier | {name: found})
