"""The batched regression, against statsmodels."""

import numpy as np
import pytest
from conftest import autoregression
from statsmodels.api import OLS

import mlroot

Y = autoregression(1, 50, columns=(4,))
OWN = autoregression(0.5, 50, seed=1, columns=(4,))
TIME = np.arange(50.0)


def test_each_series_gets_its_own_fit_in_any_order_of_regressors():
    fit = mlroot.regress(Y, [OWN, np.ones(50), 1e6 * TIME, OWN**3])
    for series in range(4):
        own = OWN[:, series]
        plain = OLS(Y[:, series], np.column_stack([own, np.ones(50), 1e6 * TIME, own**3])).fit()
        assert fit.coefficients[:, series] == pytest.approx(plain.params)
        assert fit.t_ratios[:, series] == pytest.approx(plain.tvalues)
        assert fit.residuals[:, series] == pytest.approx(plain.resid, abs=1e-6)
        assert (fit.residual_squares[series], fit.degrees_of_freedom) == pytest.approx(
            (plain.ssr, plain.df_resid)
        )


def test_collinear_regressors_spoil_only_their_own_series():
    own = OWN.copy()
    own[:, 2] = 3 * TIME
    ratios = mlroot.regress(Y, [TIME, own]).t_ratios
    assert np.isnan(ratios).all(axis=0).tolist() == [False, False, True, False]


@pytest.mark.parametrize(
    ("y", "regressors", "cause"),
    [
        (Y[:, 0], [TIME], r"y\[:, None\]"),
        (Y, [TIME[1:]], r"regressor 0 has the shape \(49,\)"),
        (Y, OWN, "must be a list"),
        (Y[:2], [TIME[:2], OWN[:2]], "need more than 2 rows"),
    ],
)
def test_a_wrong_shape_is_named(y, regressors, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.regress(y, regressors)
