"""Random tables come back exactly, or are refused with the flag that decides."""

import io

import numpy as np
import pytest
from random_tables import random_table

import mlroot


@pytest.mark.parametrize("seed", range(100))
def test_a_random_table_comes_back_exactly(seed):
    written = random_table(np.random.default_rng(seed))
    try:
        data = mlroot.read(io.BytesIO(written.data))
    except mlroot.InputError as error:
        # Only the want of names may leave a table open.
        assert not written.has_names
        assert "could be one number or two; pass --separator" in str(error)
        return
    assert [y.tolist() for y in data.values()] == list(written.series.values())
    if written.has_names:
        assert list(data) == list(written.series)
