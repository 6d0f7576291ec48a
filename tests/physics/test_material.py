import pytest

from rheoexp.errors import SettingError
from rheoexp.physics.material import Material


def test_stored_rotating_floes_that_do_not_name_the_tilt_ran_without_it():
    assert not Material.from_stored({"kind": "Material", "coriolis": 1e-4}).sea_surface_tilt
    assert Material.from_stored({"coriolis": 1e-4, "sea_surface_tilt": True}).sea_surface_tilt
    assert Material.from_stored({"thickness": 2}) == Material()


def test_the_tilt_enters_cache_keys_only_with_rotation():
    assert repr(Material()).endswith("coriolis=0.0, turning_angle=0.0)")
    assert repr(Material(coriolis=1e-4)) != repr(Material(coriolis=1e-4, sea_surface_tilt=False))


def test_the_tilt_is_true_or_false():
    with pytest.raises(SettingError, match="true or false"):
        Material(sea_surface_tilt="no")
