"""Make the files in 1e58c5f/ with that commit, the second release. They never change.

PYTHONPATH=CLONE_AT_THAT_COMMIT/src python tests/released/make_1e58c5f.py FOLDER
"""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from make import configs, modules, signatures

import rheoexp
from rheoexp.data.history_store import SHIPPED_HISTORIES, read_history_dataset
from rheoexp.data.store import write_dataset
from rheoexp.floes.cases import run_case
from rheoexp.floes.simulation import Simulation

RATES = rheoexp.Rates(-1e-6, 5e-7, 2e-6, -1e-6)


def compressible(folder):
    """A few of the shipped runs, and a small law with memory and bands that they train."""
    names = ["train_shear_6", "train_squeeze_10", "shear_5"]
    few = read_history_dataset(SHIPPED_HISTORIES).sel(case=names)
    write_dataset(few, folder / "histories.nc")
    method = rheoexp.HistoryTraining(epochs=8, least_updates=0, cells=20)
    network = rheoexp.PotentialNetwork(width=3, scalars=1)
    law = rheoexp.train(folder / "histories.nc", training=method, network=network).law
    rheoexp.write_rheology(law, folder / "compressible.json")
    state = law.advance(RATES, 600.0, 0.9)
    return {
        "state": np.array(state).tolist(),
        "response": np.array(law.response(RATES, 0.9, 1.5, state)).tolist(),
        "histories_digest": rheoexp.read(folder / "histories.nc").digest,
    }


def channel(folder):
    """The law of a power-law fluid in a slit, from its exact profiles."""
    y, rows = np.linspace(-4.5e-4, 4.5e-4, 19), []
    for gradient in (1e4, 2e4, 4e4):
        u = gradient**2 / 3 * (5e-4**3 - np.abs(y) ** 3)
        rows.append(pd.DataFrame({"pressure_gradient": gradient, "y": y, "u": u}))
    pd.concat(rows).to_csv(folder / "slit.csv", index=False)
    parts = {"network": rheoexp.MonotoneNetwork(width=4, sections=1)}
    law = rheoexp.train(folder / "slit.csv", channel=rheoexp.Slit(width=1e-3), **parts).law
    rheoexp.write_rheology(law, folder / "channel.json")
    return {"flow_rate": rheoexp.predict(law, pressure_gradient=3e4).flow_rate.tolist()}


def checkpoint(folder):
    case = rheoexp.Case(rheoexp.FloeSettings(floes=30, duration=8000, strips=4), seed=4)
    (folder / "cache").mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        run_case(case, Path(scratch))
        shutil.copy(Path(scratch) / f"{case.key}.nc", folder / "cache")
    simulation = Simulation(case)
    for _ in range(24):
        simulation.advance()
    simulation.save(folder / "cache" / f"{case.key}.checkpoint")


if __name__ == "__main__":
    folder = Path(sys.argv[1]).absolute()
    folder.mkdir()
    interface = {"modules": modules(), "configs": configs(), "front_door": rheoexp.__all__}
    targets = re.findall(r'"_target_": "(rheoexp[\w.]+)"', json.dumps(interface["configs"]))
    front = [name for name in rheoexp.__all__ if not name.endswith(("Error", "Warning"))]
    interface["signatures"] = signatures([*targets, *(f"rheoexp.{name}" for name in front)])
    interface["values"] = compressible(folder) | channel(folder)
    (folder / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")
    checkpoint(folder)
