"""The choice of lags, against arch and plain regressions, and the size of a test that uses it."""

import numpy as np
import pytest
from arch.unitroot import ADF, DFGLS
from conftest import TRENDS, autoregression, binomial_error
from scipy.signal import lfilter
from statsmodels.api import OLS
from statsmodels.tsa.tsatools import add_trend, lagmat

import mlroot
from mlroot.estimation.adf import adf_regression, nested_regressions
from mlroot.estimation.lags import choose_lags
from mlroot.sample.terms import Terms
from mlroot.unitroot.registry import find_test

# A moving average makes the rules disagree with one another, and from series to series.
SERIES = 50 + lfilter([1, -0.6], [1, -1], np.random.default_rng(0).standard_normal((100, 25)), 0)


def plain_regression(y, trend, lags, first_row):
    """The level is the first regressor, and the lags follow it."""
    differences = np.diff(y)
    design = np.column_stack([y[:-1], lagmat(differences, first_row)[:, :lags]])
    return OLS(differences[first_row:], add_trend(design[first_row:], trend)).fit()


@pytest.mark.parametrize("trend", TRENDS)
def test_the_regression_equals_a_plain_one(trend):
    lags = np.arange(25) % 5
    regression = adf_regression(SERIES, Terms(100, trend), lags)
    for column, k in enumerate(lags):
        fit = plain_regression(SERIES[:, column], trend, k, first_row=max(k, 0))
        assert regression.slope[column] == pytest.approx(fit.params[0])
        assert regression.t_ratio[column] == pytest.approx(fit.tvalues[0])
        assert regression.lag_sum[column] == pytest.approx(fit.params[1 : k + 1].sum())
        assert regression.residual_variance[column] == pytest.approx(fit.scale)


@pytest.mark.parametrize(
    "terms",
    [*(Terms(100, trend) for trend in TRENDS), Terms(100, "ct", seasons=4, breaks=(40,))],
    ids=str,
)
def test_the_compiled_regressions_of_a_block_equal_those_of_each_series(terms):
    y = SERIES + 1e6 if terms.count else SERIES
    block = np.array(nested_regressions(y, terms, 9))
    one_by_one = [nested_regressions(y[:, [column]], terms, 9) for column in range(25)]
    assert block == pytest.approx(np.concatenate(one_by_one, axis=2), rel=1e-7)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("rule", ["auto", "bic", "aic", "t-stat"])
def test_the_rules_equal_arch(rule, trend):
    method = "bic" if rule == "auto" else rule
    expected = [ADF(y, trend=trend, max_lags=12, method=method) for y in SERIES.T]
    assert len({test.lags for test in expected}) > 1
    statistics = find_test("DF", lags=rule).compute(SERIES, Terms(100, trend))
    assert statistics.lags.tolist() == [test.lags for test in expected]
    assert statistics.value == pytest.approx([test.stat for test in expected])


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("rule", ["bic", "aic", "t-stat"])
def test_the_rules_of_df_gls_equal_arch(rule, trend):
    expected = [DFGLS(y, trend=trend, max_lags=8, method=rule).stat for y in SERIES.T]
    test = find_test("DF-GLS", lags=rule, max_lags=8)
    assert test.compute(SERIES, Terms(100, trend)).value == pytest.approx(expected)


@pytest.mark.parametrize(("rule", "penalty"), [("maic", 1), ("bic", 2)])
def test_criteria_follow_their_definitions_within_their_bounds(rule, penalty):
    rows = 99 - 8
    expected = []
    for z in (SERIES - SERIES.mean(axis=0)).T:
        criteria = {}
        for k in range(1, 9):
            fit = plain_regression(z, "n", k, first_row=8)
            tau = fit.params[0] ** 2 * np.sum(z[8:-1] ** 2) / (fit.ssr / rows)
            charge = 2 * (tau + k) if rule == "maic" else np.log(rows) * k
            criteria[k] = np.log(fit.ssr / rows) + penalty * charge / rows
        expected.append(min(criteria, key=criteria.get))
    assert len(set(expected)) > 1
    test = find_test("DF-GLS", lags=rule, min_lags=1, max_lags=8, lag_penalty=penalty)
    assert test.compute(SERIES, Terms(100)).lags.tolist() == expected


def test_a_downward_t_test_stops_at_the_fewest_lags():
    unbounded = choose_lags(SERIES, Terms(100), "t-stat", 0, 8)
    assert (choose_lags(SERIES, Terms(100), "t-stat", 4, 8) == np.maximum(unbounded, 4)).all()


def test_a_singular_series_leaves_the_rest_of_its_block_alone():
    y = np.column_stack([np.ones(100), SERIES])
    assert (choose_lags(y, Terms(100))[1:] == choose_lags(SERIES, Terms(100))).all()
    assert np.isfinite(adf_regression(y, Terms(100), 2).t_ratio).tolist() == [False] + [True] * 25


@pytest.mark.parametrize("name", ["mle", "DF", "DF-GLS", "PT", "MZt"])
def test_a_test_takes_as_many_lags_as_leave_a_degree_of_freedom(name):
    y = autoregression(1, 25)
    result = mlroot.unit_root_test(y, name, trend="ct", lags=10, replications=99)
    assert np.isfinite(result.stat)
    assert "Lags" in result.summary()
    with pytest.raises(mlroot.InputError, match="at most 10 lags, got max_lags=11"):
        mlroot.unit_root_test(y, name, trend="ct", lags="bic", max_lags=11)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lags": "fpe"}, "one of 'auto', 'bic'"),
        ({"max_lags": 8}, "max_lags can only adjust a rule"),
        ({"lags": "aic", "min_lags": 3, "max_lags": 2}, "max_lags must be .* at least 3"),
        ({"lags": "aic", "min_lags": 70}, "got min_lags=70"),
    ],
)
def test_bad_lag_options_are_refused(walk, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.mle_test(walk, **options)


def test_compare_passes_on_the_rule_and_its_bounds(walk):
    result = mlroot.mle_test(walk, lags="aic", min_lags=3, max_lags=5, replications=19, rng=0)
    tests = [{"name": "ADF", "replications": 19}, {"name": "ADF", "lags": 1, "replications": 19}]
    assert 3 <= result.lags <= 5
    assert mlroot.compare(result, tests).table["lags"].tolist() == [result.lags, result.lags, 1]


def test_the_bootstrap_allows_for_the_choice_of_lags():
    """With the lags held fixed in the resamples, 8% of these walks were rejected."""
    count = 1500
    rng = np.random.default_rng(0)
    pvalues = [
        mlroot.mle_test(y, trend="ct", lags="auto", replications=19, rng=rng).pvalue
        for y in autoregression(1, 30, columns=(count,)).T
    ]
    assert np.mean(np.array(pvalues) <= 0.05) < 0.05 + 3 * binomial_error(0.05, count)
