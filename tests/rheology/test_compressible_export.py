"""Every export of every compressible form gives the numbers of the law itself."""

import json
import runpy
import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest
from rheoexp.rheology.export.compressible.writing import write_law

import rheoexp
from rheoexp.errors import InputError, RheoexpError
from rheoexp.rheology.compressible.classical import Granular
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.checks import largest_error
from rheoexp.rheology.export.writing import judged

LAWS = {
    "compressible": lambda: rheoexp.load_rheology("shipped:compressible"),
    "capped_memoryless": lambda: rheoexp.load_rheology("shipped:memoryless").capped(27500.0),
    "hibler": lambda: rheoexp.load_rheology("shipped:hibler"),
    "granular": lambda: CompressibleLaw(Granular(), np.zeros(Granular().size)),
}
SLOW = [pytest.param(kind, marks=pytest.mark.slow) for kind in ("fortran", "c", "torch", "jax")]


def module_of(law, kind, folder):
    return SimpleNamespace(**runpy.run_path(str(write_law(law, "ice", kind, folder))))


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("kind", ["numpy", *SLOW])
def test_an_export_gives_the_laws_numbers(name, kind, tmp_path):
    law, longest = LAWS[name](), "a_name_of_thirty_characters_xy"
    errors = largest_error(law, longest, kind, write_law(law, longest, kind, tmp_path))
    if errors is None:
        pytest.skip(f"nothing is installed that runs {kind}")
    assert errors.max() < 1e-12


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize(
    ("kind", "right", "wrong"),
    [
        ("numpy", "= spin * time_step", "= -spin * time_step"),
        ("numpy", "shear * shear", "shear * tension"),
        pytest.param("fortran", "2 * pressure", "pressure", marks=pytest.mark.slow),
    ],
)
def test_the_check_refuses_a_wrong_file(kind, right, wrong, tmp_path):
    law = LAWS["compressible"]()
    path = write_law(law, "ice", kind, tmp_path)
    path.write_text(path.read_text().replace(right, wrong))
    with pytest.raises(RheoexpError, match="do not use it"):
        judged(path, largest_error(law, "ice", kind, path).max(), 1e-12)


def test_numpy_broadcasts_and_takes_a_hosts_overshoot(tmp_path):
    law = LAWS["compressible"]()
    ice = module_of(law, "numpy", tmp_path)
    coefficients, shear = ice.prepare([[-1e-9], [0.9], [1.02]], 2), [0, 1e-6]
    rates, cut = Rates(-1e-7, 0, shear, 3e-7), [[0], [0.9], [1]]
    found = ice.respond(coefficients, *rates[:3])
    np.testing.assert_allclose(found, law.response(rates, cut, 2), rtol=1e-12)
    state = np.broadcast_arrays(*law.advance(rates, 600, cut, 2))
    np.testing.assert_allclose(ice.advance(coefficients, None, *rates, 600), state, atol=1e-14)
    with pytest.raises(ValueError, match="the state has 1 values"):
        ice.prepare(0.9, 2, [0.0])


@pytest.mark.slow
def test_jax_compiles_and_differentiates_even_at_rest(tmp_path):
    jax = pytest.importorskip("jax")
    law = LAWS["capped_memoryless"]()
    ice = module_of(law, "jax", tmp_path)
    with jax.enable_x64(False), pytest.raises(ValueError, match="jax_enable_x64"):
        ice.prepare(0.9, 2.0)
    with jax.enable_x64(True):
        slope = jax.jit(jax.grad(lambda s: s * ice.respond(ice.prepare(0.9, 2), 0, 0, s)[1]))
        for shear in (0.0, 1e-6):
            pair = shear + np.array([-1e-13, 1e-13])
            stress = pair * law.response(Rates(0, 0, pair), 0.9, 2).eta
            assert float(slope(shear)) == pytest.approx(np.diff(stress)[0] / 2e-13, rel=1e-4)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*torch.jit")
@pytest.mark.parametrize("name", ["compressible", "hibler"])
def test_torchscripts_forward_does_a_whole_step_in_doubles(name, tmp_path):
    import torch

    law = LAWS[name]()
    module = torch.jit.load(write_law(law, "ice", "torch", tmp_path))
    ice = torch.tensor([0.875, 0.9375]), torch.tensor(2.0)
    motion = torch.tensor([-1e-7, 2e-7, 1e-6, 3e-7, 600.0])
    rates = Rates(*motion[:4].double().numpy())
    for _ in range(3):  # torch compiles a module again after its first calls
        *response, state = module(*ice, torch.zeros(int(module.state_count), 1), *motion)
    np.testing.assert_allclose(torch.stack(response), law.response(rates, *ice), rtol=1e-12)
    expected = np.reshape(np.broadcast_arrays(*law.advance(rates, 600, *ice)), (-1, 2))
    np.testing.assert_allclose(state, expected, atol=1e-14)


@pytest.mark.slow
def test_the_header_is_also_cpp(tmp_path):
    if shutil.which("g++") is None:
        pytest.skip("g++ is not installed")
    path = write_law(LAWS["hibler"](), "ice", "c", tmp_path)
    subprocess.run(["g++", "-fsyntax-only", "-Wall", "-Werror", "-x", "c++", path], check=True)


def test_a_format_that_the_law_lacks_is_skipped_or_refused(tmp_path):
    hibler, shear = LAWS["hibler"](), rheoexp.load_rheology()
    exported = rheoexp.export(hibler, tmp_path, formats=["numpy", "table"])
    assert list(exported.errors) == list(exported.paths) == ["numpy"]
    assert "no look-up table" in exported.notes[-1]
    for law, options, message in (
        (hibler, {"formats": "table"}, "no look-up table"),
        (hibler, {"rate": "shear"}, "unset export.rate"),
        (shear, {"formats": "jax"}, "no export for JAX"),
    ):
        with pytest.raises(InputError, match=message):
            rheoexp.export(law, tmp_path, **options)


@pytest.mark.slow
def test_the_experiment_writes_five_formats(cli, tmp_path):
    cli(tmp_path, "+experiment=export", "rheology.path=shipped:compressible", "export.folder=out")
    names = {path.name.removeprefix("rheology") for path in (tmp_path / "out").iterdir()}
    assert names == {".f90", ".h", ".py", "_jax.py", ".pt"}
    (metrics,) = tmp_path.glob("outputs/*/*/metrics.json")
    assert json.loads(metrics.read_text())["export_error/torch"] < 1e-12
