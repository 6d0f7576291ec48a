"""`import rheoexp` reaches the six verbs, and what they return can be printed and plotted."""

import ast
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.problems.profiles.problem import Problem

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
ROUGH = {"solver": rheoexp.Solver(20)}


@pytest.fixture(scope="module")
def trained():
    method = rheoexp.VelocityOnlyTraining(rounds=1, iterations=4)
    return rheoexp.train(pd.read_csv(EXAMPLES / "velocities.csv"), training=method, **ROUGH)


def assert_shown(thing, words):
    assert words in repr(thing)
    assert len(repr(thing)) < 160
    assert any(ax.has_data() for ax in thing.plot().axes)


def test_importing_loads_nothing_heavy():
    program = "import sys, rheoexp; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    loaded = set(done.stdout.split())
    assert "rheoexp" in loaded
    assert not loaded & {"numpy", "torch", "matplotlib", "xarray", "hydra", "mlflow", "numba"}


def test_type_checkers_see_the_names_that_exist():
    tree = ast.parse(Path(rheoexp.__file__).read_text("utf-8"))
    block = next(node for node in tree.body if isinstance(node, ast.If))
    imports = [node for node in block.body if node.module.startswith("rheoexp")]
    homes = {alias.name: node.module for node in imports for alias in node.names}
    assert {*homes, "load_rheology"} == set(rheoexp.__all__) == set(dir(rheoexp))
    assert {name: getattr(rheoexp, name).__module__ for name in homes} == homes
    assert Path(rheoexp.__file__).with_name("py.typed").exists()


def test_a_frame_trains_the_law_that_the_method_gives_on_its_file(trained):
    data = rheoexp.read(EXAMPLES / "velocities.csv")
    parts = {"form": rheoexp.MonotoneNetwork(), "optimiser": rheoexp.LevenbergMarquardt()}
    method = rheoexp.VelocityOnlyTraining(rounds=1, iterations=4)
    direct = method.fit(Problem(data.profiles, **parts, **ROUGH)).law
    np.testing.assert_array_equal(trained.law.weights, direct.weights)
    assert_shown(data, "profiles at A")
    assert_shown(trained, "monotone_network")


def test_a_plot_is_saved_and_shows_in_a_notebook(tmp_path):
    law = rheoexp.load_rheology()
    assert "A 0.8 to 0.95, with error bars" in repr(law)
    assert law.plot(tmp_path / "law.pdf")._repr_png_().startswith(b"\x89PNG")
    assert (tmp_path / "law.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.filterwarnings("ignore::rheoexp.errors.RheoexpWarning")
def test_predicting_validating_and_exporting_take_a_result_for_its_law(trained, tmp_path):
    forcing = pd.DataFrame({"y": [0, 5e4], "ocean_u": [0.3, 0.3]})
    flows = rheoexp.predict(trained, forcing, concentration=0.9, **ROUGH)
    np.testing.assert_allclose(flows.to_frame().u, 0.3, rtol=1e-6)
    assert_shown(flows, "1 steady flow")
    wind = rheoexp.ValidationSettings(tests=["wind"], rivals=False)
    assert_shown(rheoexp.validate(trained, settings=wind, **ROUGH), "wind")
    exported = rheoexp.export(trained, tmp_path, formats="numpy")
    viscosity, *_ = runpy.run_path(str(exported.paths["numpy"]))["evaluate"](1e-6, 0.9)
    assert viscosity == pytest.approx(trained.law.viscosity(1e-6, 0.9), rel=1e-12)


@pytest.mark.filterwarnings("ignore::rheoexp.errors.RheoexpWarning")
@pytest.mark.slow
def test_a_simulation_is_data(tmp_path):
    case = rheoexp.Case(rheoexp.FloeSettings(floes=40, duration=2e4))
    simulated = rheoexp.simulate(case, cache=tmp_path)
    assert_shown(simulated, "1 case of 40 floes")
    data = rheoexp.read(simulated)
    assert data.material == case.material
    np.testing.assert_array_equal(data.profiles[0].u, simulated.dataset.u.dropna("y")[0])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rheoexp.read("a.csv", lenght=1), "unknown option lenght"),
        (lambda: rheoexp.train(training="joint"), "give a rheoexp.Training"),
        (lambda: rheoexp.train(rheoexp.read(EXAMPLES / "storm.csv", concentration=1)), "no ice"),
        (lambda: rheoexp.export("rheology.json"), "load_rheology"),
        (lambda: rheoexp.simulate([]), "give a Case"),
    ],
)
def test_a_mistake_is_named(call, words):
    with pytest.raises(rheoexp.InputError, match=words):
        call()


@pytest.mark.slow
def test_the_notebook_runs_and_shows_its_figures(tmp_path):
    import nbformat
    from nbclient import execute

    folder = shutil.copytree(EXAMPLES, tmp_path / "examples")
    notebook = execute(nbformat.read(folder / "quickstart.ipynb", 4), cwd=str(folder), timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 4
    assert (folder / "outputs" / "law" / "rheology.f90").exists()
