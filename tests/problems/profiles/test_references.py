import json
import shutil

import numpy as np
import pytest

from rheoexp.data.store import SHIPPED_DATASET, read_dataset, write_dataset
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.problems.profiles.suite.cases import reference_cases
from rheoexp.problems.profiles.suite.references import (
    SECTIONS,
    SHIPPED_REFERENCES,
    Reference,
    load_reference,
    noise_floor,
)
from rheoexp.problems.profiles.suite.remake import make_reference
from rheoexp.validation.settings import TESTS


@pytest.mark.parametrize("test", TESTS)
def test_the_shipped_results_are_those_of_the_cases_that_remake_them(test):
    reference, cases = load_reference(test), reference_cases(test)
    shipped = [json.loads(str(text)) for text in reference.dataset.settings.values]
    assert shipped == [case.describe() for case in cases]
    assert reference.forcings == [case.forcing for case in cases]
    assert (reference.dataset.floes == 5000).all()
    assert np.isfinite(reference.velocity).all()


def test_no_floe_field_is_shared_with_training_or_another_test():
    seeds = [case.seed for test in TESTS for case in reference_cases(test)]
    seeds += list(read_dataset(SHIPPED_DATASET).seed.values)
    assert len(set(seeds)) == len(seeds)


def test_unseen_cases_lie_strictly_between_trained_ones(training):
    trained = np.array([(p.concentration, p.ocean_u.max()) for p in training.profiles])
    for case in load_reference("unseen").profiles:
        point = np.array([case.concentration, case.ocean_u.max()])
        assert ((trained.min(axis=0) < point) & (point < trained.max(axis=0))).all()
        assert np.abs(trained - point).min() > 0.01


def test_the_package_data_stays_under_12_mb_beside_the_runs_on_any_floes():
    others = (path for path in SHIPPED.rglob("*") if path.name != "miz_runs.nc")
    assert sum(path.stat().st_size for path in others) < 12e6


def test_sections_are_centred_and_weighted_by_ice():
    dataset = load_reference("flow_2d").dataset
    even = 1 + 0 * dataset.u
    linear = Reference(
        "flow_2d", dataset.assign(u=even * dataset.x, v=even * dataset.y, ice_fraction=even)
    )
    u, v = linear.velocity[0]
    np.testing.assert_allclose(u, np.tile(SECTIONS * 1e5, (10, 1)))
    np.testing.assert_allclose(v[:, 0], linear.section_y)
    left = even.where(np.arange(20) % 2 == 0 * even, 0)
    lopsided = Reference("flow_2d", linear.dataset.assign(ice_fraction=left))
    np.testing.assert_allclose(lopsided.velocity[0, 0, 0], [22500, 52500, 72500])


def test_the_noise_floor_is_the_standard_deviation_between_runs():
    dataset = load_reference("seeds").dataset
    noisy = dataset.u.copy(data=0.5 + 0.01 * np.array([-2, -1, 0, 1, 2])[:, None] * np.ones(10))
    assert noise_floor(Reference("seeds", dataset.assign(u=noisy))) == pytest.approx(
        0.01 * 2.5**0.5
    )


def test_pictured_floes_keep_their_area_and_move():
    start, end, other, _ = load_reference("seeds").floe_fields
    assert [field.concentration for field in (start, end)] == pytest.approx([0.85] * 2, abs=1e-4)
    np.testing.assert_allclose(np.sort(start.areas), np.sort(end.areas), rtol=0.02)
    assert np.abs(start.centroids - end.centroids).mean() > 1e3
    assert np.abs(np.sort(start.areas) / np.sort(other.areas) - 1).max() > 0.02


def test_a_wrong_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"does not exist: \+experiment=references"):
        load_reference("wind", tmp_path)
    shutil.copy(SHIPPED_REFERENCES / "unseen.nc", tmp_path / "wind.nc")
    with pytest.raises(InputError, match="not the wind test's"):
        load_reference("wind", tmp_path)


@pytest.mark.slow
def test_remade_seeds_are_cached_with_their_floes(tmp_path, monkeypatch):
    base = Case(FloeSettings(floes=60, duration=4000))
    fractions = []
    first = make_reference("seeds", base, tmp_path, 1, fractions.append)
    assert fractions == sorted(fractions) and fractions[-1] == 1
    monkeypatch.delattr(FloeSettings, "record")
    write_dataset(make_reference("seeds", base, tmp_path, 1), tmp_path / "seeds.nc")
    again = load_reference("seeds", tmp_path)
    np.testing.assert_array_equal(again.velocity, first.u)
    assert [len(field) for field in again.floe_fields] == [60] * 4
