"""Long series go through compiled recursions, which must give what the plain ones give."""

import numpy as np
import pytest

from mlroot.experiments.study import Study
from mlroot.simulation import samplers


@pytest.mark.parametrize(
    "keys",
    [
        {"rho": 0.9},
        {"rho": 0.9, "start": 3, "start_at": 1},
        {"rho": 1, "innovations": {"kind": "gjr", "gamma": 0.1}},  # against arch
        {"rho": 1, "innovations": {"kind": "garch", "h0": 1}},
        {"process": {"kind": "estar", "theta": 0.1}},
        {"process": {"kind": "seasonal", "period": 4, "theta": -0.4}, "rho": 0.8},
    ],
)
def test_series_by_series_gives_the_same_block(keys, monkeypatch):
    (cell,) = Study.checked({"lengths": 60, **keys}).cells()
    side_by_side = cell.dgp.simulate(np.random.default_rng(0), 3)
    monkeypatch.setattr(samplers, "_MOST_STEPS_IN_NUMPY", 0)
    compiled = cell.dgp.simulate(np.random.default_rng(0), 3)
    np.testing.assert_allclose(compiled, side_by_side, rtol=1e-9)
