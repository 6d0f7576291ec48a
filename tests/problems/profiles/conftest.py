import numpy as np
import pytest

from rheoexp.reading.source import DataSettings
from rheoexp.rheology.classical import PowerLaw
from rheoexp.rheology.law import Rheology
from rheoexp.validation.settings import ValidationSettings
from rheoexp.verbs.validate import validate


@pytest.fixture(scope="session")
def training():
    return DataSettings().load()


@pytest.fixture(scope="session")
def thickening_law():
    """ψ ∝ √rate, and rising by e³ for each 0.1 of concentration."""
    return Rheology(PowerLaw(), np.array([-1.5, 3.0, 0.0, np.log(1.5)]))


@pytest.fixture(scope="session")
def validation(thickening_law, training):
    return validate(thickening_law, training, ValidationSettings(rivals=False, cells=6))
