"""Compare Veris with our solver on two days of Mehlmann's storm at 8 km, for docs/hosts.md.

Name the cases to run, or none for both. It needs the `veris` extra, and takes some ten minutes.
"""

import json
import sys
from pathlib import Path

import rheoexp
from rheoexp.continuum.compressible.plane import solve_basin
from rheoexp.files import write_json
from rheoexp.hosts.veris_basin import solve_in_veris
from rheoexp.validation.mehlmann import TIME_STEP, mehlmann_basin, velocity_difference

RESULTS = Path(__file__).with_name("results.json")
CASES = {"hibler": {}, "compressible": {"concentration": 0.88, "thickness": 2.0}}
SUBCYCLES, TOLERANCES = (120, 240), (1e-4, 2e-5)  # the first of each shows how far the second is


def compare(name: str) -> dict[str, float]:
    law, basin = rheoexp.load_rheology(f"shipped:{name}"), mehlmann_basin(**CASES[name])
    flows = [solve_basin(law, basin, TIME_STEP, t, 100_000, at_rest=True) for t in TOLERANCES]
    if not all(flow.converged for flow in flows):
        raise SystemExit("our solver did not converge")
    ours, hosted = [flow.fields for flow in flows], None if name == "hibler" else law
    theirs = [solve_in_veris(hosted, basin, TIME_STEP, count) for count in SUBCYCLES]
    return {
        "difference": velocity_difference(theirs[1], ours[1]),
        "our_change": velocity_difference(*ours),
        "veris_change": velocity_difference(*theirs),
        "share_outside_trained_range": flows[1].outside,
    }


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(CASES):
        sys.exit(f"no case {min(unknown)}: choose from {', '.join(CASES)}")
    for name in sys.argv[1:] or CASES:
        print(name, found := compare(name), flush=True)
        earlier = json.loads(RESULTS.read_bytes()) if RESULTS.exists() else {}
        write_json(RESULTS, earlier | {name: found})
