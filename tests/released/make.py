"""Make the files in 0.1.0/ with the released code, commit 9a313ea. They never change.

    PYTHONPATH=CLONE_AT_THAT_COMMIT/src python tests/released/make.py FOLDER

Databases are kept as SQL, and the place where they were made is written as /project.
"""

import ast
import contextlib
import getpass
import inspect
import json
import os
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np
from hydra import compose, initialize_config_dir
from hydra.utils import get_object
from omegaconf import OmegaConf

import rheoexp
from rheoexp.data.profile_csv import write_profiles
from rheoexp.data.store import SHIPPED_DATASET, read_dataset, to_profiles, write_dataset
from rheoexp.files import CONF
from rheoexp.floes.cases import hat_cases, run_case, run_cases
from rheoexp.floes.simulation import Simulation
from rheoexp.learning.optimisers import LevenbergMarquardt
from rheoexp.learning.uncertainty import Laplace
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.storage import known_forms, write_rheology

QUICK = [
    *("data.path=profiles.csv", "optimizer.updates=4", "solver.elements=20"),
    *("training.stress_iterations=2", "training.velocity_iterations=2"),
    "training.distillation_iterations=12",
]
SEARCH = ["-m", "+experiment=sweep_regularization", "hydra.sweeper.repeats=0"]
RATES, LEVELS = [0, 3e-9, -2e-7, 4e-6, 1e-3], [0.9, 0.8, 0.83, 0.95, 0.5]
# The functions and classes that the manual named, beside the targets of conf/.
DOCUMENTED = """load_rheology rheology.law.Rheology continuum.solver.Solver
data.profiles.uniform_profile data.store.to_profiles floes.cases.hat_cases floes.cases.run_cases
floes.settings.Case learning.settings.Problem rheology.storage.write_rheology
continuum.adjoint.unsteady_velocity learning.bands.velocity_bands
learning.cross_validation.cross_validate physics.forcing.Forcing rheology.form.Form
learning.optimisers.Optimiser learning.settings.Training"""


def modules():
    """Each module's public names, but for the compiled kernels."""
    package, found = Path(rheoexp.__file__).parent, {}
    for path in sorted(package.rglob("*.py")):
        parts = path.relative_to(package.parent).with_suffix("").parts
        names = []
        for node in ast.parse(path.read_bytes()).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names.append(node.name)
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                for target in getattr(node, "targets", None) or [node.target]:
                    names += [n.id for n in getattr(target, "elts", [target]) if hasattr(n, "id")]
        if "kernels" not in parts:
            module = ".".join(parts).removesuffix(".__init__")
            found[module] = " ".join(name for name in names if not name.startswith("_"))
    return found


def configs():
    """The nodes of the config under each choice, where they differ from those under none."""

    def composed(*overrides):
        cfg = compose("config", list(overrides), return_hydra_config=True)
        plain = OmegaConf.to_container(cfg)
        return plain | {"hydra": {"sweeper": plain["hydra"]["sweeper"]}}

    with initialize_config_dir(str(CONF), version_base="1.3"):
        found = {"": (base := composed())}
        for path in sorted(CONF.glob("*/**/*.yaml")):
            group = path.parent.relative_to(CONF).as_posix()
            choice = f"{'+' * (group in ('experiment', 'validation'))}{group}={path.stem}"
            if changed := {k: v for k, v in composed(choice).items() if v != base.get(k)}:
                found[choice] = changed
    return found


def signatures(targets):
    found = {}
    for name in sorted({*targets, *(f"rheoexp.{name}" for name in DOCUMENTED.split())}):
        thing = get_object(name)
        found[name] = " ".join(inspect.signature(thing).parameters)
        for member, value in inspect.getmembers(thing, inspect.isfunction):
            if not member.startswith("_") and member in vars(thing):
                found[f"{name}.{member}"] = " ".join(inspect.signature(value).parameters)
    return found


def laws(folder, profiles):
    settings, random, made = (
        import_module("rheoexp.learning.settings"),
        np.random.default_rng(0),
        {},
    )
    for kind, form in sorted(known_forms().items()):
        weights = form().initial_weights(random) + 0.1 * random.standard_normal(form().size)
        made[kind] = Rheology(form(), weights, (1e-8, 1e-5), (0.8, 0.95), 25.0, {"method": "none"})
    parts = {"form": MonotoneNetwork(width=3, sections=1), "optimiser": LevenbergMarquardt()}
    problem = settings.Problem(profiles, **parts)
    fitted = settings.VelocityOnlyTraining(rounds=2, iterations=3).fit(problem).law
    made["velocity_only"] = Laplace().attach(fitted, problem)
    values = {"rates": RATES, "levels": LEVELS}
    for name, law in made.items():
        write_rheology(law, folder / "laws" / f"{name}.json")
        values[name] = law.stress(RATES, LEVELS).tolist()
    values["band"] = np.array(made["velocity_only"].viscosity_band(RATES, LEVELS)).tolist()
    return values


def floes(folder, scratch):
    settings = import_module("rheoexp.floes.settings")
    case = settings.Case(settings.FloeSettings(floes=30, duration=8000, strips=4), seed=3)
    run_case(case, scratch)
    (folder / "cache").mkdir()
    shutil.copy(scratch / f"{case.key}.nc", folder / "cache")
    simulation = Simulation(case)
    for _ in range(24):
        simulation.advance()
    simulation.save(folder / "cache" / f"{case.key}.checkpoint")
    write_dataset(run_cases(hat_cases(case, [0.9], [0.5, 1]), scratch), folder / "dataset.nc")


def project(folder, home, profiles):
    """One training and one search. Figures, and the files of the search's folder, are left out."""
    write_profiles(profiles, home / "profiles.csv")
    for command in (["+experiment=train"], [*SEARCH, "hydra.sweeper.n_trials=2"]):
        subprocess.run([sys.executable, "-m", "rheoexp", *command, *QUICK], cwd=home, check=True)
    for database in list(home.glob("mlruns/*.db")):
        with contextlib.closing(sqlite3.connect(database)) as connection:
            database.with_suffix(".sql").write_text("\n".join(connection.iterdump()) + "\n")
    (journal,) = home.glob("outputs/*/*_train/run.json")
    trained = json.loads(journal.read_text())["run_id"]
    words = {str(home): "/project", socket.gethostname(): "laptop", getpass.getuser(): "ice"}
    for path in sorted(path for path in home.rglob("*") if path.is_file()):
        name = path.relative_to(home).as_posix()
        of_search = "artifacts" in name and trained not in name and path.name != "rheology.json"
        if of_search or re.search(r"_sweep/|/figures/|\.db$|\.lock$", name):
            continue
        text = path.read_text().replace(str(home), "/project")
        for old, new in words.items():
            text = re.sub(rf"""(?<=['"]){re.escape(old)}(?=['"])""", new, text)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


if __name__ == "__main__":
    os.environ.pop("MLFLOW_TRACKING_URI", None)
    folder = Path(sys.argv[1]).absolute()
    names = [f"hat_{a}_{u}" for a in (0.85, 0.9) for u in (0.5, 1, 2)]
    profiles = to_profiles(read_dataset(SHIPPED_DATASET).sel(case=names))
    interface = {"modules": modules(), "configs": configs(), "stresses": laws(folder, profiles)}
    targets = re.findall(r'"_target_": "(rheoexp[\w.]+)"', json.dumps(interface["configs"]))
    interface["signatures"] = signatures(targets)
    (folder / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as home:
        floes(folder, Path(scratch))
        project(folder / "project", Path(home).resolve(), profiles)
