from dataclasses import dataclass

import numpy as np
import pytest

from rheoexp.physics.material import Material
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.network import PotentialNetwork


@pytest.fixture(scope="session")
def small_law():
    form = PotentialNetwork(width=3, scalars=1)
    return CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))


@dataclass(frozen=True)
class AnyFloes(PotentialNetwork):
    """A law that reads both inputs, and whose memory spreads."""

    input_names = ("floe_size", "friction")

    def diffusivities(self, floe_size, friction):
        return {"scalar_1": 1.3 * floe_size}

    def coefficients(self, weights, concentration, thickness, state, xp, floe_size, friction):
        stronger = thickness * (floe_size / 1320) ** 0.5 * (1 + xp.tanh(friction))
        return super().coefficients(weights, concentration, stronger, state, xp)


@pytest.fixture(scope="session")
def law_for_any_floes():
    form = AnyFloes(width=3, scalars=1)
    return CompressibleLaw(form, form.initial_weights(np.random.default_rng(3)))


@pytest.fixture(scope="session")
def wind_for():
    """The wind whose stress on the ice is `stress`, (2, …)."""

    def wind(stress, axis=0):
        size = np.linalg.norm(stress, axis=axis, keepdims=True)
        return stress / np.sqrt(Material().air_factor * size + 1e-300)

    return wind
