"""Seasons, breaks and gaps: the terms, the tests with them, and what is refused."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression, binomial_error
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot as plt
from statsmodels.datasets import nile

import mlroot
from mlroot.sample.terms import Terms

TIME = np.arange(100)
SEASONAL = 2 * np.sin(TIME * np.pi / 2 + 0.4)
GAP = np.where((TIME >= 40) & (TIME < 65), np.nan, 0)
WALK = autoregression(1, 100, seed=1)
NILE = nile.load_pandas().data.astype({"year": int}).set_index("year")["volume"]
TESTS = [mlroot.mle_test, mlroot.robust_test]

terms_with_gaps = st.builds(
    Terms,
    st.just(60),
    st.sampled_from(["c", "ct"]),
    st.sampled_from([None, 2, 7]),
    st.sampled_from([(), (20,), (15, 41)]),
    st.sampled_from(["level", "slope", "both"]),
    st.sets(st.integers(1, 58), max_size=6).map(sorted).map(tuple),
)


@given(terms_with_gaps)
def test_removal_is_least_squares_on_the_columns(terms):
    y, x = autoregression(1, terms.nobs, columns=(3,)), terms.columns()
    assert np.linalg.matrix_rank(x) == x.shape[1] == terms.count
    assert terms.detrend(y) == pytest.approx(y - x @ np.linalg.lstsq(x, y)[0], abs=1e-9)


@given(terms_with_gaps, st.sampled_from([-0.4, 0, 0.8, 0.99]), st.integers(0, 99))
def test_the_search_equals_dense_gls_at_every_date(terms, rho, seed):
    search = replace(terms, breaks="auto", seasons=None)
    y, dates = autoregression(0.8, terms.nobs, seed), terms.dates
    whiten = np.linalg.inv(np.linalg.cholesky(rho ** np.abs(dates - dates[:, None]) * 1.0))
    trim, squares = int(np.ceil(0.15 * len(y))), {}
    for date in dates[trim : len(y) - trim + 1].tolist():
        x = replace(search, breaks=(date,)).columns()
        squares[date] = np.linalg.lstsq(whiten @ x, whiten @ y)[1][0]
    assert search.with_estimated_break(y, rho).breaks == (min(squares, key=squares.get),)
    assert search.detrend(y) == pytest.approx(search.with_estimated_break(y).detrend(y), abs=1e-9)


@settings(max_examples=12)
@given(terms_with_gaps, st.sampled_from([-0.4, 0, 0.8, 0.99]), st.integers(0, 99))
def test_the_search_for_two_equals_dense_gls_at_every_pair(terms, rho, seed):
    search = replace(terms, breaks="auto", seasons=None, max_breaks=2)
    y, dates = autoregression(0.8, terms.nobs, seed), terms.dates
    whiten = np.linalg.inv(np.linalg.cholesky(rho ** np.abs(dates - dates[:, None]) * 1.0))
    trim, squares = int(np.ceil(0.15 * len(y))), {}
    for early, late in combinations(range(trim, len(y) - trim + 1), 2):
        if late - early >= 0.1 * len(y):
            pair = (dates[early], dates[late])
            x = replace(search, breaks=pair).columns()
            squares[pair] = np.linalg.lstsq(whiten @ x, whiten @ y)[1][0]
    assert search.with_estimated_break(y, rho).breaks == min(squares, key=squares.get)


@pytest.mark.parametrize("break_in", ["level", "slope", "both"])
def test_each_series_of_a_block_gets_its_own_two_breaks(break_in):
    search = Terms(100, "ct", 4, "auto", break_in, max_breaks=2)
    block = autoregression(1, 100, columns=(400,))  # so many that early dates come one at a time
    alone = [search.with_estimated_break(y).detrend(y) for y in block.T[:5]]
    assert search.detrend(block).T[:5] == pytest.approx(np.array(alone), abs=1e-9)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        (SEASONAL, {"seasons": 4}),
        (8 * (TIME >= 30) - 5 * (TIME >= 70), {"breaks": [30, 70]}),
        (np.maximum(TIME - 29, 0), {"breaks": 30, "break_in": "slope"}),
        ((TIME >= 30) * (9 + TIME), {"breaks": [30], "break_in": "both"}),
        (
            0.5 * TIME + SEASONAL + 8 * (TIME >= 20),
            {"trend": "ct", "seasons": 4, "breaks": [20], "gaps": "keep"},
        ),
    ],
)
def test_a_pattern_that_is_allowed_for_changes_nothing(test, pattern, options):
    y = WALK + (GAP if "gaps" in options else 0)
    more = {"lags": 2, "method": "wild"} if test is mlroot.mle_test else {}
    plain, patterned = (
        test(each, replications=99, rng=0, **options, **more) for each in (y, y + pattern)
    )
    assert (patterned.stat, patterned.pvalue) == pytest.approx((plain.stat, plain.pvalue))


@pytest.mark.parametrize(
    ("ar", "pattern", "options"),
    [
        (0, 0.5 * TIME + GAP, {"trend": "ct", "gaps": "keep"}),
        (0, 0, {"breaks": "auto"}),
        (0, 0, {"max_breaks": 2}),
        (0, GAP + SEASONAL, {"gaps": "keep", "seasons": 4, "method": "wild"}),
        (0.5, np.where(TIME % 4 == 1, np.nan, 0), {"gaps": "keep", "lags": 1}),
    ],
)
def test_size_holds_with_the_terms(ar, pattern, options):
    walks = autoregression([1 + ar, -ar], 100, columns=(800,)).T
    pvalues = [
        mlroot.mle_test(y + pattern, replications=9, rng=seed, **options).pvalue
        for seed, y in enumerate(walks)
    ]
    assert np.mean(np.array(pvalues) <= 0.1) == pytest.approx(
        0.1, abs=4.5 * binomial_error(0.1, 800)
    )


@pytest.mark.parametrize("test", TESTS)
def test_the_niles_new_regime_starts_in_1899(test):
    result = test(NILE, breaks="auto", replications=199, rng=0)
    assert (result.breaks, result.pvalue <= 0.05) == ((1899,), True)
    assert "1899" in result.summary()
    assert test([np.nan, *NILE], breaks="auto", replications=9).breaks == (29,)
    figure = result.plot()
    mean = figure.axes[0].lines[1].get_ydata()
    assert mean[[27, 28]] == pytest.approx([NILE.loc[:1898].mean(), NILE.loc[1899:].mean()])
    plt.close(figure)


@pytest.mark.parametrize(
    ("index", "label"),
    [
        (pd.RangeIndex(1900, 2000), 1940),
        (pd.RangeIndex(1900, 2000), "1940"),
        (pd.period_range("1990Q1", periods=100, freq="Q"), "2000Q1"),
        (pd.period_range("1990Q1", periods=100, freq="Q"), 2000),
        (pd.date_range("1990", periods=100, freq="QS"), pd.Timestamp("1999-11-15")),
        (pd.date_range("1990", periods=100, freq="QE"), "2000Q1"),
        (pd.Index([f"w{t}" for t in TIME]), "w40"),
    ],
)
def test_a_break_is_a_label_of_the_index(index, label):
    result = mlroot.mle_test(pd.Series(WALK, index), breaks=[label], replications=9)
    assert result.breaks == (index[40],)
    assert result.stat == mlroot.mle_test(WALK, breaks=[40], replications=9).stat


def test_absent_rows_are_gaps_too():
    y = pd.Series(WALK + GAP + 0.5 * TIME, pd.period_range("2000", periods=100, freq="M"))
    options = {"trend": "ct", "gaps": "keep", "replications": 99, "rng": 0}
    empty, absent = (mlroot.mle_test(each, **options) for each in (y, y.dropna()))
    assert (empty.stat, empty.pvalue, empty.nobs) == (absent.stat, absent.pvalue, 75)
    assert empty.method == "monte-carlo"
    assert mlroot.mle_test(WALK, gaps="keep").method == "surface"


def test_dropping_joins_and_warns_of_the_harm():
    y = WALK + GAP + 0.5 * TIME + SEASONAL
    joined = mlroot.mle_test(y, gaps="drop", trend="ct", seasons=4, replications=9)
    assert joined.stat == mlroot.mle_test(y[~np.isnan(y)], trend="ct", seasons=4).stat
    assert "bends the trend and shifts the seasons" in joined.warnings[0]
    assert "Joining" not in " ".join(mlroot.mle_test(WALK + GAP, gaps="drop").warnings)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("period", [4, 7, 12])
def test_an_evident_season_is_named(test, period):
    y = WALK + np.resize(3 * np.random.default_rng(period).standard_normal(period), 100)
    assert f"seasons={period} " in test(y, replications=19).warnings[0]
    cured = test(y, seasons=period, replications=19)
    assert "seasons=" not in " ".join(cured.warnings)
    assert "seasonal unit roots are not tested" in " ".join(cured.summary().split())


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (WALK, {"breaks": [100]}, "outside the sample.*from 3 to 97"),
        (WALK, {"breaks": [2]}, "too near an end.*from 3 to 97"),
        (NILE, {"breaks": [1700]}, "outside the sample.*from 1874 to 1968"),
        (NILE, {"breaks": ["spring"]}, "not a date of this series"),
        (WALK, {"breaks": ["1999"]}, "a position from 0"),
        (WALK, {"breaks": [40, 41]}, "too close"),
        (WALK, {"breaks": [40, "auto"]}, "not both"),
        (WALK[:15], {"breaks": "auto"}, "at least 20"),
        (WALK[:29], {"max_breaks": 2}, "up to 2 breaks needs at least 30"),
        (np.resize(WALK, 2001), {"max_breaks": 2}, "at most 2,000 observations"),
        (WALK, {"breaks": "auto", "max_breaks": 3}, "must be 1 or 2.*Give their dates"),
        (WALK, {"breaks": [40], "max_breaks": 2}, "give it or the dates"),
        (WALK, {"seasons": 52}, "156 periods.*at most 33"),
        (WALK, {"seasons": 1}, "at least 2"),
        (np.where(TIME % 4 == 2, np.nan, WALK), {"seasons": 4, "gaps": "keep"}, "season 3 of 4"),
        (WALK[:12], {"seasons": 4, "trend": "ct"}, "degrees of freedom.*at least 13"),
        (WALK[:40], {"seasons": 12, "lags": 13}, "12 deterministic terms allow at most 12 lags"),
        (SEASONAL + 5, {"seasons": 4}, "deterministic"),
        (0.1 * TIME + GAP, {"gaps": "keep"}, "straight line"),
        (WALK + GAP, {}, 'position 40; use gaps="keep"'),
        (WALK, {"seasons": 4, "trend": "n"}, "need a mean"),
        (WALK, {"seasons": 4, "method": "surface"}, "'surface'.*use method 'monte-carlo'"),
        (WALK + GAP, {"gaps": "keep", "method": "exact", "statistic": "normalized"}, "'exact'"),
    ],
)
def test_impossible_terms_name_the_cause_and_the_limit(y, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.mle_test(y, **options)


def test_the_comparison_is_refused_by_name():
    result = mlroot.mle_test(WALK, seasons=4, replications=9)
    with pytest.raises(mlroot.InputError, match="seasons, breaks or kept gaps"):
        mlroot.compare(result)
