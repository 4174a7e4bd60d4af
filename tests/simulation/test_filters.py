"""The compiled steps from shocks to series, against SciPy's filter."""

import numpy as np
import pytest
from scipy.signal import lfilter

from mlroot.simulation import filters


@pytest.mark.parametrize("b", [[], [0.5], [0.3, -0.2, 0.1]])
def test_rows_of_one_model_are_summed_autoregressions(b):
    b = np.array(b)
    rows = np.random.default_rng(0).standard_normal((2 * filters.ROWS_AT_ONCE, 30))
    expected = lfilter([1], [1, *-b], rows).cumsum(axis=1)
    filters.integrate_alike(rows, b)
    assert rows == pytest.approx(expected)
