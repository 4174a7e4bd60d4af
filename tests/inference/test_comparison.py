"""`compare`: other tests beside a result."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from arch.unitroot import ADF, DFGLS, KPSS
from conftest import autoregression, binomial_error

import mlroot


def test_compare_equals_arch_and_reads_the_outcome():
    for rho, reading in [(1, "is not stationary"), (0.2, "is stationary")]:
        y = autoregression(rho, 300, seed=1)
        comparison = mlroot.compare(mlroot.mle_test(y, lags=2, replications=199, rng=0))
        assert comparison.table["test"].tolist() == ["MLE", "ADF", "DF-GLS", "KPSS"]
        assert comparison.table["stat"][1:3].tolist() == pytest.approx(
            [ADF(y, 2).stat, DFGLS(y, 2).stat]
        )
        assert reading in comparison.conclusion


def test_compare_does_not_contradict_itself():
    y = np.random.default_rng(170).standard_normal(20).cumsum()
    table = mlroot.compare(mlroot.mle_test(y)).table[:3]
    assert ADF(y, 0).pvalue < 0.05 < table["pvalue"][1]
    assert table["reject"].tolist() == (table["stat"] < table["critical_value"]).tolist()


def other_pvalues(results):
    """By test, over the results."""
    tables = [mlroot.compare(result).table.set_index("test") for result in results]
    return {name: np.array([t.loc[name, "pvalue"] for t in tables]) for name in tables[0].index}


def assert_uniform(pvalues):
    for level in (0.05, 0.2, 0.5):
        error = binomial_error(level, len(pvalues))
        assert np.mean(pvalues <= level) == pytest.approx(level, abs=3.5 * error)


@pytest.mark.parametrize("lags", [3, "auto"])
def test_unit_root_tests_hold_their_size_in_short_series(lags):
    walks = autoregression(1, 20, columns=(500,)).T
    pvalues = other_pvalues(
        mlroot.mle_test(y, trend="ct", lags=lags, replications=1) for y in walks
    )
    assert_uniform(pvalues["ADF"])
    assert_uniform(pvalues["DF-GLS"])


def test_kpss_holds_its_size_in_short_series():
    """Its asymptotic p-value rejects about 14% of these at 5%."""
    noise = autoregression(0, 25, columns=(500,)).T
    assert_uniform(other_pvalues(mlroot.mle_test(y, trend="ct") for y in noise)["KPSS"])


def test_a_trend_chosen_from_the_data_is_not_passed_on():
    """The other rows are those of a fixed trend, whichever the robust test named."""
    chosen = set()
    for y in autoregression(1, 50, columns=(20,)).T:
        result = mlroot.robust_test(y, replications=39)
        chosen.add(result.trend)
        table = mlroot.compare(result).table
        assert table.loc[0, ["stat", "pvalue"]].tolist() == [result.stat, result.pvalue]
        assert table["stat"][1] == pytest.approx(ADF(y, table["lags"][1], "ct").stat)
        assert table["stat"][3] == pytest.approx(KPSS(y, trend="ct").stat)
    assert chosen == {"c", "ct"}


def test_tests_beside_the_robust_one_hold_their_size():
    walks = autoregression(1, 40, columns=(500,)).T
    pvalues = other_pvalues(mlroot.robust_test(y, replications=19) for y in walks)
    assert_uniform(pvalues["ADF"])
    assert_uniform(pvalues["DF-GLS"])


def test_named_tests_get_the_lags_of_the_result_or_their_own(walk):
    result = mlroot.mle_test(walk, lags=2, replications=19)
    table = mlroot.compare(result, tests=["DF", {"name": "DF-GLS", "lags": 4}, "WS"]).table
    assert table["test"].tolist() == ["MLE", "ADF", "DF-GLS", "WS"]
    assert table["lags"].tolist() == [2, 2, 4, 0]


@pytest.mark.parametrize(
    ("terms", "tests", "cause"),
    [
        ({}, ["KPS"], "did you mean 'KPSS'"),
        ({}, ["order"], "sequence of tests"),
        ({}, [{"name": "WS", "lags": 1}], "takes no lags"),
        ({"seasons": 4}, None, "allow for no seasons"),
        ({"seasons": 4}, ["ADF", "WS"], "WS test allows for no seasons"),
    ],
)
def test_faults_are_named(walk, terms, tests, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.compare(mlroot.mle_test(walk, **terms, replications=19), tests)


def test_threads_never_touch_the_filters_of_warnings():
    """`catch_warnings` in two threads can leave either's filter in place for good."""

    def report(y):
        result = mlroot.mle_test(y)
        return mlroot.compare(result), result.diagnostics().shapiro_pvalue, result.summary()

    walks = autoregression(1, 40, columns=(40,)).T
    report(walks[0])  # imports may add filters of their own
    before = list(warnings.filters)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(report, walks))
    assert warnings.filters == before
