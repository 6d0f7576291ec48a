"""The rivals' fits and predictions on disk: most of a validation, and no learned law changes them.

Each file is named after a digest of all that it was computed from. Those of the shipped dataset
and tests are shipped too, and `scripts/remake-rivals` makes them.
"""

import contextlib
import hashlib
import json
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.continuum.solver import Flow, Solver
from rheoexp.data.profiles import Profile, digest
from rheoexp.files import SHIPPED, atomic, write_json
from rheoexp.learning.rivals import fit_rivals
from rheoexp.physics.material import Material
from rheoexp.rheology.classical import RIVALS
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.storage import from_plain, to_plain
from rheoexp.validation.predictions import Prediction, predict
from rheoexp.validation.references import Reference

SHIPPED_RIVALS = SHIPPED / "rivals"
# Raise this when the same data, law and settings give another fit or prediction.
REVISION = 2
_DAMAGE = (OSError, ValueError, EOFError, KeyError, TypeError, zipfile.BadZipFile, zlib.error)


def _places(ending: str, cache: Path | None, *sources: Any) -> list[Path]:
    name = hashlib.sha256(json.dumps([REVISION, *sources]).encode()).hexdigest()[:20]
    return [folder / f"{name}.{ending}" for folder in (SHIPPED_RIVALS, cache) if folder]


def fit_once(
    profiles: Sequence[Profile], material: Material, solver: Solver, cache: Path | None
) -> dict[str, Rheology]:
    """`fit_rivals`. A damaged file is made again."""
    places = _places("fits.json", cache, digest(profiles), repr(material), repr(solver))
    for path in places:
        with contextlib.suppress(*_DAMAGE):
            saved = json.loads(path.read_bytes())
            return {name: from_plain(saved[name]) for name in RIVALS}
    laws = fit_rivals(profiles, material, solver)
    if cache is not None:
        with contextlib.suppress(OSError):
            write_json(places[-1], {name: to_plain(law) for name, law in laws.items()})
    return laws


def predict_once(
    law: Rheology, reference: Reference, solver: Solver, cells: int, cache: Path | None
) -> Prediction:
    """`predict`, without the whole plane flow. A damaged file is made again."""
    cases = [*map(str, reference.dataset.settings.values), str(reference.velocity.shape)]
    mesh = cells if reference.test == "flow_2d" else None
    ending = f"{reference.test}.prediction.npz"
    places = _places(ending, cache, to_plain(law), cases, repr(solver), mesh)
    for path in places:
        with contextlib.suppress(*_DAMAGE):
            return _read(path)
    made = predict(law, reference, solver, cells)
    if cache is not None:
        with contextlib.suppress(OSError):
            _write(made, places[-1])
    return Prediction(made.velocity, made.flows)


def _write(made: Prediction, path: Path) -> None:
    """Velocities at the nodes are only drawn, so single precision does for them."""
    arrays: dict[str, Any] = {"velocity": made.velocity, "flows": len(made.flows)}
    for k, flow in enumerate(made.flows):
        arrays |= {f"y_{k}": flow.y, f"u_{k}": flow.u.astype("f4"), f"observed_{k}": flow.observed}
    with atomic(path) as scratch:
        np.savez_compressed(scratch, **arrays)


def _read(path: Path) -> Prediction:
    with path.open("rb") as stream, np.load(stream, allow_pickle=False) as saved:
        flows = [
            Flow(*(saved[f"{name}_{k}"].astype(float) for name in ("y", "u", "observed")))
            for k in range(saved["flows"])
        ]
        return Prediction(saved["velocity"], flows)
