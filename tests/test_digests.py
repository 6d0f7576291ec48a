from dataclasses import fields, replace

import numpy as np
import pytest

from rheoexp.digests import digest_of
from rheoexp.physics.material import Material


@pytest.mark.parametrize("name", [field.name for field in fields(Material)])
def test_every_field_counts(name):
    usual = getattr(Material(), name)
    other = not usual if isinstance(usual, bool) else 500.0 if usual is None else usual + 1e-4
    assert digest_of([replace(Material(), **{name: other})]) != digest_of([Material()])


def test_values_count_and_not_their_spelling():
    assert digest_of(2, -0.0, np.float32([1, -np.nan])) == digest_of(2.0, 0, np.array([1, np.nan]))
    different = [(["a", "b"],), (["ab"],), ("a", "b"), (np.zeros(2),), (np.zeros((2, 1)),), (None,)]
    assert len({digest_of(*things) for things in different}) == len(different)
