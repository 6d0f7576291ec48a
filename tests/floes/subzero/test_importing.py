import json
import shutil

import h5py
import numpy as np
import pytest

from rheoexp.data.store import material_of, read_dataset, to_profiles
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.subzero.floe_output import read_floe_output
from rheoexp.floes.subzero.importing import import_cases
from rheoexp.floes.subzero.output import ImportSettings

pytestmark = pytest.mark.filterwarnings("error::rheoexp.errors.RheoexpWarning")


def load(path, case=None, **settings):
    return import_cases(ImportSettings(path, **settings), case or Case())


def assert_is_known(dataset, known):
    np.testing.assert_allclose(dataset.u[0], known.u, rtol=1e-9)
    np.testing.assert_allclose(dataset.stress[0], known.stress, rtol=1e-9)
    np.testing.assert_allclose(dataset.ice_fraction[0], known.ice, rtol=1e-9)
    assert dataset.concentration.item() == pytest.approx(known.ice)
    assert material_of(dataset).thickness == pytest.approx(known.height)


@pytest.fixture(scope="module")
def floes(write_floes, tmp_path_factory):
    return write_floes(tmp_path_factory.mktemp("run") / "floes.jld2")


@pytest.fixture
def edited(floes, tmp_path):
    """A copy of the floe file without some entries."""

    def without(*names):
        path = shutil.copy(floes, tmp_path / "edited.jld2")
        with h5py.File(path, "r+") as file:
            for name in names:
                del file[name]
        return path

    return without


@pytest.mark.parametrize("without", [(), ("α", "ghost_id"), ("interactions", "stress_accum")])
def test_floe_output_gives_the_known_means(edited, known, without):
    dataset = load(edited(*without))
    assert_is_known(dataset, known)
    assert dataset.floes.item() == 20
    np.testing.assert_allclose(dataset.drag, 0.01)
    np.testing.assert_allclose(dataset.time, 250 * np.arange(5))


def test_stress_of_the_papers_branch_is_told_by_the_contacts(write_floes, known, tmp_path):
    path = write_floes(tmp_path / "floes.jld2", steps=4, pascal=False, origin=-5e4)
    dataset = load(path, origin=(-5e4, -5e4))
    assert dataset.source_stress_unit.item() == "N/m"
    assert_is_known(dataset, known)


def test_an_outline_that_is_read_once_turns_with_its_floe(edited):
    path = edited()
    with h5py.File(path, "r+") as file:
        file["α/100"][:] = 0.3
    output = read_floe_output(path, Case(), ImportSettings(path))
    before, after = (
        f.outlines[3] - f.centroids[3] for f in (output.recording.start, output.recording.end)
    )
    np.testing.assert_allclose(after @ [1, 1j], before @ [1, 1j] * np.exp(0.3j))


def test_a_half_written_last_step_and_missing_stress_are_passed_over(edited, known):
    dataset = load(edited("v/100", "stress_accum", "stress_instant"))
    assert dataset.sizes["time"] == 4
    assert np.isnan(dataset.stress).all()
    np.testing.assert_allclose(dataset.u[0], known.u)


@pytest.mark.parametrize("options", [{}, {"unit": "N/m"}, {"without": ["si_frac_grid"]}])
def test_grid_output_gives_the_known_means(write_grid, known, tmp_path, options):
    dataset = load(write_grid(tmp_path / "grid.nc", **options))
    assert_is_known(dataset, known)
    assert "floes" not in dataset
    assert dataset.sizes["time"] == 5


def test_files_of_both_kinds_join(floes, write_grid, tmp_path):
    paths = [floes, write_grid(tmp_path / "grid.nc")]
    profiles = to_profiles(load(paths, speeds=[0.5, 0.52], concentrations=[0.16, 0.16]))
    assert [p.ocean_u.max() for p in profiles] == [0.5, 0.52]
    assert [p.concentration for p in profiles] == [0.16, 0.16]
    np.testing.assert_allclose(profiles[0].stress, profiles[1].stress)


def test_a_forcing_that_cannot_be_the_runs_is_pointed_out(floes):
    with pytest.warns(RheoexpWarning, match="drifts at 0.25 m/s"):
        load(floes, speeds=[1.0])


def test_floe_files_that_cannot_be_used(floes, edited, tmp_path):
    (cut := tmp_path / "cut.jld2").write_bytes(floes.read_bytes()[:9000])
    for attempt, message in [
        (lambda: load(cut), "damaged"),
        (lambda: load(tmp_path / "absent.jld2"), "not a file"),
        (lambda: load(edited("u")), "no time series of u"),
        (lambda: load(edited("u/0", "u/25")), "holds 3 complete time steps"),
        (lambda: load(floes, Case(FloeSettings(length=5e4))), "dem.length"),
        (lambda: load(floes, concentrations=[0.9]), "0.162, not 0.9"),
        (lambda: load(floes, speeds=[1, 2]), "list of 1"),
        (lambda: load([floes, floes]), "each file once"),
    ]:
        with pytest.raises(InputError, match=message):
            attempt()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"without": ["u_grid"]}, "u_grid"),
        ({"records": 2}, "holds 2"),
        ({"unit": "kPa"}, "stress_unit"),
        ({"width": 2e5}, "square"),
    ],
)
def test_grid_files_that_cannot_be_used(write_grid, tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        load(write_grid(tmp_path / "grid.nc", **options))


def test_subzeros_saved_floes_are_no_time_series(shared):
    with pytest.raises(InputError, match="FloeOutputWriter"):
        load(shared / "subzero" / "stress_strain.jld2")


@pytest.mark.slow
def test_the_experiment_writes_a_dataset(cli, floes, known, tmp_path):
    done = cli(tmp_path, "+experiment=import_subzero", f"subzero.paths={floes}")
    (path,) = tmp_path.glob("outputs/*/*/dataset.nc")
    assert_is_known(read_dataset(path), known)
    assert json.loads(path.with_name("metrics.json").read_text())["cases"] == 1
    assert "stress read as Pa" in done.stdout
