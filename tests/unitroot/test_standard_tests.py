"""The tests that every study reports, against arch, their definitions and printed tables."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF, DFGLS, KPSS, PhillipsPerron
from conftest import ROOT, TRENDS, autoregression, binomial_error
from statsmodels.api import OLS
from statsmodels.tsa.tsatools import add_trend, lagmat

import mlroot
from mlroot.sample.terms import Terms
from mlroot.unitroot.registry import find_test

NOBS = 101  # at which Schwert's rule gives one lag more than for the 100 residuals
SERIES = 5 + np.column_stack(
    [autoregression(ar, NOBS, seed) for seed, ar in enumerate([0, 0.8, 1, [1.5, -0.5]])]
)
C_BAR = {"c": -7, "ct": -13.5}


def statistics(name, trend="c", **options):
    return find_test(name, **options).compute(SERIES, Terms(NOBS, trend)).value


def gls_fit(y, trend, a):
    """The regression of the quasi-differences, and the series less its fitted terms."""
    x = add_trend(np.empty((len(y), 0)), trend)
    quasi_difference = np.eye(len(y)) - a * np.eye(len(y), k=-1)
    fit = OLS(quasi_difference @ y, quasi_difference @ x).fit()
    return fit, y - x @ fit.params


def autoregressive_variance(y, trend, lags):
    differences = np.diff(y)
    design = np.column_stack([y[:-1], lagmat(differences, lags)])[lags:]
    fit = OLS(differences[lags:], add_trend(design, trend)).fit()
    return fit.scale / (1 - fit.params[1 : lags + 1].sum()) ** 2


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("lags", [0, 3])
def test_dickey_fuller_tests_equal_arch(trend, lags):
    expected = [ADF(y, lags, trend).stat for y in SERIES.T]
    assert statistics("DF", trend, lags=lags) == pytest.approx(expected)
    if trend != "n":
        expected = [DFGLS(y, lags, trend).stat for y in SERIES.T]
    assert statistics("DF-GLS", trend, lags=lags) == pytest.approx(expected)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("bandwidth", [None, 0, 4])
@pytest.mark.parametrize(("name", "test_type"), [("PP", "tau"), ("PP-alpha", "rho")])
def test_phillips_perron_equals_arch(name, test_type, bandwidth, trend):
    expected = [PhillipsPerron(y, bandwidth, trend, test_type).stat for y in SERIES.T]
    assert statistics(name, trend, bandwidth=bandwidth) == pytest.approx(expected)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("bandwidth", [None, 0, 30])
def test_kpss_equals_arch(bandwidth, trend):
    expected = [KPSS(y, bandwidth, trend).stat for y in SERIES.T]
    assert statistics("KPSS", trend, bandwidth=bandwidth) == pytest.approx(expected)


def test_kpss_with_an_autoregressive_variance_follows_its_definition():
    expected = []
    for z in (SERIES - SERIES.mean(axis=0)).T:
        fit = OLS(z[3:], lagmat(z, 3)[3:]).fit()
        rho = min(fit.params.sum(), 1 - NOBS**-0.5)
        expected.append(np.sum(z.cumsum() ** 2) / NOBS**2 * (1 - rho) ** 2 / fit.scale)
    assert statistics("KPSS", kernel="autoregressive", lags=2) == pytest.approx(expected)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("source", ["ols", "constant", "gls", "differences"])
def test_the_point_optimal_test_follows_its_definition(source, trend):
    a = 1 + C_BAR[trend] / NOBS
    expected = []
    for y in SERIES.T:
        under_alternative, z = gls_fit(y, trend, a)
        under_null, _ = gls_fit(y, trend, 1)
        variances = {
            "ols": autoregressive_variance(y, trend, 2),
            "constant": autoregressive_variance(y, "c", 2),
            "gls": autoregressive_variance(z, "n", 2),
            "differences": under_null.ssr / NOBS,
        }
        expected.append((under_alternative.ssr - a * under_null.ssr) / variances[source])
    options = {"kernel": "bartlett", "bandwidth": 0} if source == "differences" else {"lags": 2}
    assert statistics("PT", trend, variance_from=source, **options) == pytest.approx(expected)


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_m_tests_follow_their_definitions(trend):
    c_bar = C_BAR[trend]
    expected = []
    for y in SERIES.T:
        _, z = gls_fit(y, trend, 1 + c_bar / NOBS)
        s_squared = autoregressive_variance(z, "n", 2)
        squares = z[:-1] @ z[:-1] / NOBS**2
        mza = (z[-1] ** 2 / NOBS - s_squared) / (2 * squares)
        msb = np.sqrt(squares / s_squared)
        end_weight = {"c": -c_bar, "ct": 1 - c_bar}[trend]
        mpt = (c_bar**2 * squares + end_weight * z[-1] ** 2 / NOBS) / s_squared
        expected.append([mza, mza * msb, msb, mpt])
    ours = [statistics(name, trend, lags=2) for name in ("MZa", "MZt", "MSB", "MPT")]
    assert np.transpose(ours) == pytest.approx(np.array(expected))


def test_the_weighted_symmetric_test_equals_its_weighted_regression(walk):
    z = walk - walk.mean()
    n = len(walk)
    weights = np.sqrt(np.concatenate([np.arange(1, n) / n, 1 - np.arange(1, n) / n]))
    x = weights * np.r_[z[:-1], z[1:]]
    y = weights * np.r_[z[1:], z[:-1]]
    rho = x @ y / (x @ x)
    expected = (rho - 1) * np.sqrt(x @ x * (n - 2) / np.sum((y - rho * x) ** 2))
    assert mlroot.screen(walk, test="WS")["stat"].item() == pytest.approx(expected)


def printed_rows():
    """The asymptotic critical values that are not flagged as imprecise, as printed."""
    kpss = pd.read_csv(ROOT / "data/published/kpss1992_critical_values.csv", dtype=str)
    m_tests = pd.read_csv(ROOT / "data/published/ngperron2001_critical_values.csv", dtype=str)
    rows = pd.concat([kpss.assign(test="KPSS"), m_tests[m_tests["flag"].isna()]])
    rows["trend"] = rows["deterministic"].map({"constant": "c", "trend": "ct"})
    return rows[["test", "trend", "level", "value"]].to_numpy().tolist()


SIMULATED = 10_000
SIMULATED_IN_PRINT = 20_000  # taken for both tables


@cache
def long_null_statistics(name, trend):
    test = find_test(name, bandwidth=0) if name == "KPSS" else find_test(name)
    return test.null_statistics(Terms(1000, trend), SIMULATED, np.random.default_rng(0))


@pytest.mark.parametrize(("name", "trend", "level", "printed"), printed_rows())
def test_printed_critical_values_have_their_levels(name, trend, level, printed):
    """Some value that rounds to the printed one must, within both simulations' errors."""
    level = float(level)
    rounding = 0.5 * 10.0 ** -len(printed.partition(".")[2])
    ends = float(printed) + np.array([-rounding, rounding])
    below = np.mean(long_null_statistics(name, trend)[:, None] < ends, axis=0)
    rates = 1 - below if name == "KPSS" else below
    error = np.hypot(binomial_error(level, SIMULATED), binomial_error(level, SIMULATED_IN_PRINT))
    assert rates.min() - 3.5 * error < level < rates.max() + 3.5 * error


@pytest.mark.parametrize(
    "test",
    [
        {"name": "DF", "lags": "t-stat", "max_lags": 8},
        {"name": "MZt", "lags": "maic"},
        {"name": "PT", "kernel": "parzen", "bandwidth": "andrews"},
    ],
    ids=lambda test: test["name"],
)
def test_simulated_pvalues_allow_for_the_options_in_a_short_series(test):
    count = 4000
    walks = autoregression(1, 25, columns=(count,))
    pvalues = mlroot.screen(walks, test=test, trend="ct")["pvalue"]
    error = np.hypot(binomial_error(0.05, count), binomial_error(0.05, 19_999))
    assert np.mean(pvalues <= 0.05) == pytest.approx(0.05, abs=3.5 * error)


def test_a_wide_bandwidth_is_simulated_at_the_length_of_the_series():
    """At 1,000 steps this bandwidth would be the whole sample, where KPSS is always one half."""
    test = {"name": "KPSS", "bandwidth": 1000, "replications": 199}
    noise = autoregression(0, 10_000)
    row = mlroot.compare(mlroot.mle_test(noise), [test]).table.iloc[1]
    assert 0.3 < row["critical_value"] < 0.49


def test_compare_gives_lags_to_an_autoregression_and_not_to_a_kernel(walk):
    result = mlroot.mle_test(walk, lags=2, replications=19, rng=0)
    tests = [{"name": name, "replications": 19} for name in ("PT", "PP")]
    assert mlroot.compare(result, tests).table["lags"].tolist() == [2, 2, 13]


@pytest.mark.parametrize(
    ("test", "cause"),
    [
        ({"name": "PP", "lags": "bic"}, "has a bandwidth, not lags"),
        ({"name": "MZt", "bandwidth": 4}, "has lags, not a bandwidth"),
        ({"name": "KPSS", "kernel": "box"}, "kernel must be one of"),
        ({"name": "KPSS", "bandwidth": "wide"}, "'andrews'"),
        ({"name": "KPSS", "bandwidth": -1}, "bandwidth must be a number"),
        ({"name": "PP", "bandwidth": 500}, "120 observations allow a bandwidth of at most 120"),
        ({"name": "PT", "variance_from": "differences"}, "needs a kernel"),
    ],
)
def test_options_that_do_not_fit_are_refused(walk, test, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.compare(mlroot.mle_test(walk), [test])


@pytest.mark.parametrize(
    "test", [{"name": "PP-alpha"}, {"name": "PT"}, {"name": "PT", "kernel": "parzen"}], ids=str
)
def test_a_variance_of_rounding_error_gives_no_statistic(test):
    series = {"decay": 0.9 ** np.arange(60), "alternation": (-1.0) ** np.arange(60)}
    table = mlroot.screen(series, test=test, replications=19)
    assert table["error"].str.contains("deterministic").all()


@pytest.mark.parametrize(("nobs", "l4", "l12"), [(25, 2, 8), (50, 3, 10), (100, 4, 12)])
def test_schwerts_rules_give_his_lags(nobs, l4, l12):
    y = SERIES[:nobs, 2]
    for rule, lags in {"l4": l4, "l12": l12}.items():
        adf = mlroot.screen({"y": y}, test={"name": "ADF", "lags": rule}, replications=99)
        pp = mlroot.screen({"y": y}, test={"name": "PP", "bandwidth": rule}, replications=99)
        assert adf["stat"].item() == pytest.approx(ADF(y, lags=lags).stat)
        assert pp["stat"].item() == pytest.approx(PhillipsPerron(y, lags=lags).stat)
        assert mlroot.mle_test(y, lags=rule, replications=9).lags == lags


def test_schwerts_long_rule_is_refused_where_the_series_cannot_bear_it():
    with pytest.raises(mlroot.InputError, match="12 observations allow at most 4 lags, got 7"):
        mlroot.mle_test(SERIES[:12, 2], lags="l12")
