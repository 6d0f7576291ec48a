import numpy as np
import pytest

from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.network import PotentialNetwork


@pytest.fixture(scope="session")
def small_law():
    form = PotentialNetwork(width=3, scalars=1)
    return CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))


@pytest.fixture(scope="session")
def wind_for():
    """The wind whose stress on the ice is `stress`, (2, …)."""

    def wind(stress, axis=0):
        size = np.linalg.norm(stress, axis=axis, keepdims=True)
        return stress / np.sqrt(Material().air_factor * size + 1e-300)

    return wind
