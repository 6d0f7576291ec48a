"""Every export of every form gives the numbers of the law itself."""

import runpy
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from scipy.ndimage import map_coordinates

import rheoexp
from rheoexp.errors import InputError
from rheoexp.rheology.export.running import COMPILERS
from rheoexp.rheology.export.settings import ExportSettings
from rheoexp.rheology.export.shear import sources
from rheoexp.rheology.export.shear.checks import export_errors, run_export
from rheoexp.rheology.export.shear.subject import Subject
from rheoexp.rheology.export.writing import write_export
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.paper_network import ACTIVATIONS, PaperNetwork
from rheoexp.rheology.provenance import describe_data
from rheoexp.rheology.storage import known_forms

pytestmark = pytest.mark.filterwarnings("ignore::rheoexp.rheology.law.RangeWarning")
FORMS = {kind: form() for kind, form in known_forms().items() if "rheoexp" in form.__module__}
FORMS |= {name: PaperNetwork(activation=name) for name in ACTIVATIONS}
FORMS["rising"] = MonotoneNetwork(rises_with_concentration=True)
RATE = np.array([0, 1e-12, 3e-9, -2e-7, 4e-6, 1e-5, -1e-3, 1e-6, 1e-6])
LEVEL = np.array([0.9, 0.8, 0.83, 0.87, 0.95, 0.91, 0.85, 0.3, 1.0])
COMPILED = [pytest.param(kind, marks=pytest.mark.slow) for kind in COMPILERS]


def law_of(name="paper_network", **origin):
    form, random = FORMS[name], np.random.default_rng(1)
    weights = form.initial_weights(random) + 0.2 * random.standard_normal(form.size)
    return Rheology(form, weights, (1e-8, 1e-5), (0.8, 0.95), 25.0, origin)


def run(subject, kind, folder, rate=RATE, level=LEVEL):
    path = write_export(subject, kind, folder, ExportSettings())
    found = run_export(subject.name, kind, path, rate, level)
    if found is None:
        pytest.skip(f"{COMPILERS[kind][0]} is not installed")
    return found


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize(
    "kind", ["numpy", pytest.param("torch", marks=pytest.mark.slow), *COMPILED]
)
def test_code_matches_the_law(tmp_path, kind, name):
    law = law_of(name)
    viscosity, stress, derivative = run(Subject(law), kind, tmp_path)
    np.testing.assert_allclose(viscosity, law.viscosity(RATE, LEVEL), rtol=1e-12)
    np.testing.assert_allclose(stress, law.stress(RATE, LEVEL), rtol=1e-12)
    assert (abs(derivative - law.stress_derivative(RATE, LEVEL)) < 2e-12 * viscosity).all()


@pytest.mark.parametrize("shear_rate", [False, True])
def test_the_derivative_is_that_of_the_stress_in_either_convention(tmp_path, shear_rate):
    law, rate = law_of(), 2e-6 * np.array([1 - 1e-5, 1, 1 + 1e-5])
    subject = Subject(law, shear_rate=shear_rate)
    _, stress, derivative = run(subject, "numpy", tmp_path, rate, np.full(3, 0.9))
    assert stress[1] == pytest.approx(law.stress(1e-6 if shear_rate else 2e-6, 0.9), rel=1e-12)
    assert derivative[1] == pytest.approx(np.ptp(stress) / np.ptp(rate), rel=1e-8)


@pytest.mark.parametrize("levels", [(0.8, 0.95), (0.9, 0.9)])
@pytest.mark.parametrize("name", ["paper_network", "monotone_network", "hibler"])
def test_the_table_meets_its_stated_tolerance(tmp_path, name, levels):
    law = replace(law_of(name), concentration_range=levels)
    path = write_export(Subject(law), "table", tmp_path, ExportSettings(table_tolerance=1e-3))
    table = xr.load_dataset(path)
    assert (table.relative_tolerance, table.rate_max, table.stress.units) == (1e-3, 1e-5, "N m-1")
    np.testing.assert_allclose(table.stress[0], law.stress(table.strain_rate, levels[0]), 1e-3)
    assert 1e-5 < export_errors(Subject(law), "table", path)[:2].max() < 1e-3


@pytest.mark.slow
def test_the_shipped_laws_table_is_small_and_reads_as_its_header_says(tmp_path):
    law = rheoexp.load_rheology()
    path = write_export(Subject(law), "table", tmp_path, ExportSettings())
    assert path.stat().st_size < 2e6
    table = xr.load_dataset(path)
    logs, random = np.log(table.viscosity.values), np.random.default_rng(0)
    i, j = (random.uniform(0, count - 1, 200_000) for count in logs.shape)
    rate = np.exp(np.interp(j, [0, logs.shape[1] - 1], np.log(table.strain_rate[[0, -1]])))
    level = np.interp(i, [0, logs.shape[0] - 1], table.concentration[[0, -1]])
    found = np.exp(map_coordinates(logs, [i, j], order=1))
    np.testing.assert_allclose(found, law.viscosity(rate, level), rtol=1e-3)


def test_the_table_can_be_classic_netcdf(tmp_path):
    settings = ExportSettings(table_tolerance=0.02, table_compression=False)
    path = write_export(Subject(law_of()), "table", tmp_path, settings)
    assert path.read_bytes().startswith(b"CDF")
    assert export_errors(Subject(law_of()), "table", path)[:2].max() < 0.02


@pytest.mark.parametrize("name", ["paper_network", "monotone_network", "newtonian"])
def test_torchscript_takes_fields_of_any_rank_in_fortrans_order(tmp_path, name):
    law, random = law_of(name), np.random.default_rng(0)
    path = write_export(Subject(law), "torch", tmp_path, ExportSettings())
    for shape in [(), (1,), (5, 5), (100, 116), (2, 3, 20)]:
        rate, level = (
            np.array(random.uniform(*span, shape[::-1])).T for span in ((0, 1e-5), (0, 1))
        )
        found = run_export("rheology", "torch", path, rate, level)
        np.testing.assert_allclose(found[1], law.stress(rate, level), rtol=1e-12, strict=True)


def test_the_check_sees_an_export_that_is_right_only_for_flat_arrays(tmp_path):
    path = write_export(Subject(law_of()), "numpy", tmp_path, ExportSettings())
    assert export_errors(Subject(law_of()), "numpy", path).max() < 1e-12
    path.write_text(
        path.read_text().replace("inputs.reshape(2, -1)", "inputs.reshape(2, -1, order='F')")
    )
    assert export_errors(Subject(law_of()), "numpy", path).min() > 1


def test_each_file_says_how_a_host_model_uses_it():
    subject = Subject(law_of(material={"thickness": 1.5}))
    for source in (sources.c_source, sources.fortran_source, sources.numpy_source):
        for words in (
            "H0 = 1.5 m",
            "eta = A * viscosity * H / H0",
            "/ (2 * tarea)",
            "2 * eta / tarea",
        ):
            assert words in source(subject)


def test_the_check_sees_a_wrong_export(tmp_path):
    path = write_export(Subject(law_of()), "numpy", tmp_path, ExportSettings())
    assert export_errors(Subject(law_of("silu")), "numpy", path).min() > 1e-3


def test_the_numpy_module_broadcasts_and_knows_its_range(tmp_path):
    law = law_of()
    module = runpy.run_path(write_export(Subject(law), "numpy", tmp_path, ExportSettings()))
    rate = np.geomspace(1e-8, 1e-5, 5000)[:, None]
    np.testing.assert_allclose(module["stress"](rate, [0.8, 0.9]), law.stress(rate, [0.8, 0.9]))
    assert float(module["viscosity"](1e-6, 0.9)) == pytest.approx(law.viscosity(1e-6, 0.9))
    assert module["in_range"]([-1e-6, 1e-4, 1e-6], [0.9, 0.9, 0.5]).tolist() == [True, False, False]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
def test_the_fortran_functions_take_arrays(tmp_path):
    law = law_of()
    write_export(Subject(law, "pack"), "fortran", tmp_path, ExportSettings())
    (tmp_path / "main.f90").write_text(
        "use pack_mod\n"
        "print *, pack_stress([1d-6, -2d-6], 0.9d0), pack_rate_max\n"
        "print *, pack_in_range([1d-6, 1d-3], 0.9d0)\n"
        "end\n"
    )
    subprocess.run(
        ["gfortran", "-O2", "pack.f90", "main.f90", "-o", "main"], cwd=tmp_path, check=True
    )
    words = subprocess.check_output([tmp_path / "main"], text=True).split()
    expected = [*law.stress([1e-6, -2e-6], 0.9), 1e-5]
    np.testing.assert_allclose(np.array(words[:3], float), expected, rtol=1e-12)
    assert words[3:] == ["T", "F"]


def test_units_come_from_the_law_but_its_text_does_not():
    text = sources.c_source(Subject(law_of(**describe_data(bulk=True, shear_rate=True))))
    assert "Pa s" in text and "N/m" not in text
    stray = "*/ stray"
    assert stray not in sources.c_source(Subject(law_of(run_id=stray, units={"stress": stray})))


def test_what_cannot_be_code_is_refused(monkeypatch):
    with pytest.raises(InputError, match="a letter first"):
        ExportSettings(name="my law")
    monkeypatch.setattr("rheoexp.compute.symbols.MOST_OPERATIONS", 50)
    with pytest.raises(InputError, match="too many for source code"):
        sources.fortran_source(Subject(law_of()))
