"""Programs and configs that were written against a release keep working.

A module that moves goes in `rheoexp.moved`. The files in 0.1.0/ and 1e58c5f/ are never edited.
"""

import importlib.util
import inspect
import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from hydra import compose, initialize_config_dir
from hydra.utils import get_object
from omegaconf import OmegaConf
from rheoexp.floes.settings import Case, FloeSettings
from rheoexp.learning.settings import PaperTraining, Problem, Trained, Training

import rheoexp
from rheoexp.files import CONF
from rheoexp.floes.cases import hat_cases, run_case, run_cases
from rheoexp.floes.field import FloeField
from rheoexp.learning.optimisers import Optimiser
from rheoexp.physics.forcing import Forcing, Velocities
from rheoexp.rheology.form import Form
from rheoexp.rheology.storage import write_rheology
from rheoexp.tasks.config import build, build_node, resolve

RELEASED = Path(__file__).parent / "0.1.0"
INTERFACES = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("*/interface.json"))
}
each_release = pytest.mark.parametrize("interface", INTERFACES.values(), ids=list(INTERFACES))


@each_release
def test_each_module_imports_with_the_names_that_it_defined(interface):
    lost = []
    for path, names in interface["modules"].items():
        if path.endswith((".plane_stencils", ".plane_steps")):  # kernels, and the layout they use
            continue
        if ".firedrake" in path:  # these import only beside Firedrake
            file = Path(rheoexp.__file__).parents[1].joinpath(*path.split("."))
            source = (
                file / "__init__.py" if file.is_dir() else file.with_suffix(".py")
            ).read_text()
            held = re.findall(r"\w+", source)
        elif ".hosts.veris" in path:  # and these beside Veris
            held = re.findall(r"\w+", Path(importlib.util.find_spec(path).origin).read_text())
        else:
            held = dir(importlib.import_module(path))
        lost += [f"{path}.{name}" for name in names.split() if name not in held]
    assert lost == []


@each_release
def test_what_the_manual_and_the_configs_named_takes_its_arguments_in_their_order(interface):
    assert set(interface.get("front_door", ())) <= set(rheoexp.__all__)
    for name, released in interface["signatures"].items():
        if name.endswith("HistoryTraining.fit"):  # it did nothing but raise
            continue
        now = list(inspect.signature(get_object(name)).parameters.values())
        if all(parameter.kind is parameter.KEYWORD_ONLY for parameter in now):  # in any order
            order = released.split()
            now.sort(key=lambda p: order.index(p.name) if p.name in order else len(order))
        # A new keyword may stand before **options.
        now.sort(key=lambda p: p.kind is p.KEYWORD_ONLY and p.name not in released.split())
        kept, added = now[: len(released.split())], now[len(released.split()) :]
        assert [parameter.name for parameter in kept] == released.split(), name
        assert all(p.default is not p.empty or "*" in str(p) for p in added), name


def keys(node, prefix=""):
    for key, value in node.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from keys(value, f"{prefix}{key}.")


@pytest.mark.parametrize(
    ("release", "choice"),
    [(release, choice) for release in INTERFACES for choice in INTERFACES[release]["configs"]],
)
def test_each_choice_has_its_keys_and_takes_its_targets_and_values(release, choice):
    released = INTERFACES[release]["configs"][choice]
    with initialize_config_dir(str(CONF), version_base="1.3"):
        now = OmegaConf.to_container(compose("config", choice.split(), return_hydra_config=True))
    assert set(keys(released)) - set(keys(now)) == set()
    for key, node in released.items():
        if key in ("task", "adapt", "split") and node not in (None, "???"):
            assert callable(get_object(node))
        elif key == "hydra":
            assert callable(get_object(node["sweeper"]["_target_"]))
        elif isinstance(node, dict) and not re.search(
            r"\?\?\?|Subzero|Firedrake|\.channel\.", str(node)
        ):
            node = {name: None if "${tracking" in str(x) else x for name, x in node.items()}
            node = OmegaConf.to_container(OmegaConf.create(node), resolve=True)
            assert type(build_node(key, node)) is get_object(now[key]["_target_"])


@pytest.mark.slow
def test_the_manuals_example(tmp_path):
    from rheoexp.learning.settings import VelocityOnlyTraining

    from rheoexp.continuum.solver import Solver
    from rheoexp.data.profiles import uniform_profile
    from rheoexp.data.store import to_profiles
    from rheoexp.learning.optimisers import LevenbergMarquardt
    from rheoexp.physics.forcing import CosineWind
    from rheoexp.rheology.monotone import MonotoneNetwork

    base = Case(FloeSettings(floes=50, duration=2e4))
    dataset = run_cases(hat_cases(base, concentrations=[0.9], ocean_speeds=[0.5, 1]), tmp_path)
    problem = Problem(to_profiles(dataset), form=MonotoneNetwork(), optimiser=LevenbergMarquardt())
    learned = VelocityOnlyTraining().fit(problem).law
    (flow,) = Solver().steady(learned, [uniform_profile(CosineWind(15.0), 0.9)], problem.material)
    assert flow.y.shape == flow.u.shape
    assert 0 < flow.u.max() < 0.3  # free drift


@dataclass(frozen=True)
class Stream(Forcing):
    speed: float = 0.2

    def velocities(self, x, y, time):
        return Velocities(self.speed + 0 * y, 0 * y, 0 * y, 0 * y)


@dataclass(frozen=True)
class Tiles(FloeSettings):
    def field(self, seed):
        square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * self.length / 6
        corners = np.mgrid[:5, :5].reshape(2, -1).T * self.length / 5
        return FloeField(tuple(square + corner for corner in corners), self.length)


@dataclass(frozen=True)
class Doubled(Tiles):
    """A back end that hands on the default's recording, with each sample twice as late."""

    def record(self, case, checkpoint, progress):
        recording = super().record(case, checkpoint, progress)
        recording.time[:] *= 2
        return recording


@dataclass(frozen=True)
class Syrup(Form):
    kind = "syrup"

    def shapes(self):
        return {"level": (1,)}

    def initial_weights(self, random):
        return np.array([18.0])

    def evaluate(self, weights, rate, concentration, xp):
        return weights["level"][0] + 0 * rate, 0 * rate


@dataclass(frozen=True)
class Downhill(Optimiser):
    def descend(self, objective, weights):
        _, gradient = objective.start(weights)
        yield weights - 0.25 * np.sign(gradient)


@dataclass(frozen=True)
class Briefly(Training):
    name = "briefly"

    def fit(self, problem, report=None):
        return Trained(PaperTraining(1, 0, 1).fit(problem, report).law, {}, [])


def test_subclasses_of_the_five_bases_work_when_a_config_names_them(tmp_path, monkeypatch):

    from rheoexp.data.settings import DataSettings

    monkeypatch.setitem(sys.modules, "mine", sys.modules[__name__])
    parts = {"forcing": "Stream", "network": "Syrup", "optimizer": "Downhill"}
    with initialize_config_dir(str(CONF), version_base="1.3"):
        plain = resolve(compose("config", ["+experiment=train", "dem.duration=4000"]))
    plain |= {key: {"_target_": f"mine.{name}"} for key, name in parts.items()}
    plain["training"], plain["dem"]["_target_"] = {"_target_": "mine.Briefly"}, "mine.Doubled"
    config = build(plain)

    dataset = run_case(Case(config.dem, config.forcing), tmp_path)
    assert (dataset.floes.item(), dataset.time[-1]) == (25, 8000)
    np.testing.assert_allclose(dataset.u, 0.2, rtol=1e-6)

    profiles = DataSettings(str(RELEASED / "project" / "profiles.csv")).load().profiles[:3]
    law = config.training.fit(
        Problem(profiles, form=config.network, optimiser=config.optimizer)
    ).law
    write_rheology(law, tmp_path / "rheology.json")
    loaded = rheoexp.load_rheology(tmp_path)
    assert type(loaded.form) is Syrup
    assert abs(loaded.weights[0] - 18) == pytest.approx(0.25)
