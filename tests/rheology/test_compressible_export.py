"""Every export of every compressible form gives the numbers of the law itself."""

import json
import runpy
import shutil
import subprocess
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
import pytest

import rheoexp
from rheoexp.errors import InputError, RheoexpError
from rheoexp.rheology.compressible.classical import Granular
from rheoexp.rheology.compressible.cohesionless import CohesionlessNetwork
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.network import PotentialNetwork
from rheoexp.rheology.compressible.stepping import cell_rates
from rheoexp.rheology.export.compressible.checks import largest_error
from rheoexp.rheology.export.compressible.export import CompressibleExport
from rheoexp.rheology.export.running import run_compiled
from rheoexp.rheology.export.settings import ExportSettings
from rheoexp.rheology.export.writing import judged


def any_floes():
    form = CohesionlessNetwork(width=3, scalars=1)
    return CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))


LAWS = {
    "miz": lambda: rheoexp.load_rheology("shipped:miz").capped(27500.0),
    "compressible": lambda: rheoexp.load_rheology("shipped:compressible"),
    "capped_memoryless": lambda: rheoexp.load_rheology("shipped:memoryless").capped(27500.0),
    "hibler": lambda: rheoexp.load_rheology("shipped:hibler"),
    "granular": lambda: CompressibleLaw(Granular(), np.zeros(Granular().size)),
}
SLOW = [pytest.param(kind, marks=pytest.mark.slow) for kind in ("fortran", "c", "torch", "jax")]


def write_law(law, name, kind, folder):
    settings = ExportSettings(name)
    CompressibleExport(law, settings).write(kind, path := folder / settings.file_name(kind))
    return path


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


@pytest.mark.slow
@pytest.mark.parametrize("name", [*LAWS, "shear"])
def test_fortran_in_single_precision_is_right_to_its_rounding(name, tmp_path):
    """The check compiles it with -Wall -Wextra -Werror."""
    if shutil.which("gfortran") is None:
        pytest.skip("gfortran is not installed")
    law = LAWS.get(name, rheoexp.load_rheology)()
    exported = rheoexp.export(law, tmp_path, formats="fortran", precision="single")
    assert 1e-8 < exported.errors["fortran"] < 1e-3


# A cell with two categories of ice, and the velocities at its corners as (x, y).
AREAS, STATES = np.array([0.6, 0.2]), np.linspace(-0.4, 0.7, 12).reshape(2, 6)
CORNERS = np.array([[[0.1, 0.13], [0.08, 0.2]], [[-0.05, 0.0], [0.04, 0.01]]])
U, V = (np.concatenate([each.mean(1), each.mean(0)]) for each in CORNERS)
SIDES, MEAN = np.array([9e3, 9.2e3, 1.1e4, 1.05e4]), AREAS @ STATES / AREAS.sum()
HOST_NUMBERS = np.concatenate([AREAS, STATES.ravel(), U, V, SIDES, *(x.T.flat for x in CORNERS)])
# Each prints a fresh state, a mixed one, and the cell's rates. CICE's routines follow in Fortran.
HOSTS = {
    "c": """
#include <stdio.h>
int main(void)
{
    double x[26], fresh[6] = {1, 1, 1, 1, 1, 1};
    for (int k = 0; k < 26; k++)
        if (scanf("%lf", x + k) != 1)
            return 1;
    ice_start(fresh);
    ice_mix(x + 2, x[0], x + 8, x[1]);
    ice_rates r = ice_cell_rates(x + 14, x + 18, x + 22);
    for (int k = 0; k < 12; k++)
        printf("%.17g ", k < 6 ? fresh[k] : x[k - 4]);
    printf("%.17g %.17g %.17g %.17g", r.divergence, r.tension, r.shear, r.spin);
    return 0;
}
""",
    "fortran": """
program host
  use ice_mod
  implicit none
  double precision :: a(2), s(6, 2), u(4), v(4), sides(4), uvel(2, 2), vvel(2, 2), r(4)
  double precision :: on_b(6, 2), on_c(6, 2)
  type(ice_state) :: fresh, mixed
  read (*, *) a, s, u, v, sides, uvel, vvel
  fresh%values = 1
  call ice_start(fresh)
  mixed = ice_state(s(:, 1))
  call ice_mix(mixed, a(1), ice_state(s(:, 2)), a(2))
  call ice_cell_rates(u, v, sides, r(1), r(2), r(3), r(4))
  on_b = s
  on_c = s
  call ice_cice_advance_b(a, 2 * a, on_b, uvel, vvel, sides(:2), sides(3:), 7200d0, 500d0, 0.4d0)
  call ice_cice_advance_c(a, 2 * a, on_c, u(:2), v(:2), u(3:), v(3:), sides(:2), sides(3:), &
      7200d0, 500d0, 0.4d0)
  call ice_cice_freeze(0.6d0, mixed%values, a, s)
  print '(es26.17e3)', fresh, mixed, r, on_b, on_c, s
end program
""",
}


@pytest.mark.filterwarnings("ignore:.*torch.jit")
@pytest.mark.parametrize("kind", ["numpy", *SLOW])
def test_a_host_starts_and_mixes_the_state_and_finds_a_cells_rates(kind, tmp_path):
    law, rates = any_floes(), cell_rates(U, V, SIDES)
    expected = [np.zeros(6), MEAN, rates]
    if kind == "fortran":
        advanced = np.array(law.advance(rates, 7200, 0.8, 2, MEAN, floe_size=500, friction=0.4))
        recent = [0, 1, 4]  # which CICE's routines damp
        advanced[recent] = MEAN[recent] + (advanced - MEAN)[recent] * 1200 / 7200
        expected += [advanced] * 4 + [0.75 * MEAN] * 2

    def by_arrays(ice, array, shape):
        (area, other_area), (state, other) = array(AREAS), array(STATES)
        mixed = ice.mix(state, area, other, other_area)
        return np.hstack([ice.start(shape), mixed, *ice.cell_rates(*map(array, (U, V, SIDES)))])

    if kind in HOSTS:
        path = write_law(law, "ice", kind, tmp_path)
        if (found := run_compiled(kind, path, HOSTS[kind], HOST_NUMBERS[None])) is None:
            pytest.skip(f"nothing is installed that runs {kind}")
    elif kind == "torch":
        torch = pytest.importorskip("torch")
        module = torch.jit.load(write_law(law, "ice", kind, tmp_path))
        found = by_arrays(module, torch.tensor, torch.tensor(0.8))
    else:
        with pytest.importorskip("jax").enable_x64(True) if kind == "jax" else nullcontext():
            found = by_arrays(module_of(law, kind, tmp_path), np.array, ())
    np.testing.assert_allclose(found.ravel(), np.hstack(expected), rtol=1e-12)


@pytest.mark.slow
def test_jax_compiles_and_differentiates_a_step_of_many_parts(tmp_path):
    jax = pytest.importorskip("jax")
    form = PotentialNetwork(width=2, mechanisms=1, scalars=1)
    law = CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))
    ice, shear = module_of(law, "jax", tmp_path), 4e-5 + np.array([-1e-11, 0, 1e-11])
    expected = law.advance(Rates(0, 0, shear), 3601, 0.9)[-1]
    with jax.enable_x64(True):
        scalar = jax.value_and_grad(
            lambda s: ice.advance(ice.prepare(0.9, 2), None, 0, 0, s, 0, 3601)[-1]
        )
        value, slope = map(float, jax.jit(scalar)(shear[1]))
    assert value == pytest.approx(expected[1], rel=1e-12)
    assert slope == pytest.approx(np.ptp(expected) / 2e-11, rel=1e-6)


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
            # At rest the stress is quadratic, so the difference gives 17 N·s/m where 0 is right.
            assert float(slope(shear)) == pytest.approx(
                np.diff(stress)[0] / 2e-13, rel=1e-4, abs=30
            )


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
        (hibler, {"precision": "single"}, "for Fortran alone"),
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
