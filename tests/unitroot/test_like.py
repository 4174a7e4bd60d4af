"""`like` gives another package's numbers, and the spellings that people type are taken."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from arch import unitroot
from conftest import ROOT, autoregression
from statsmodels.api import OLS
from statsmodels.tsa import stattools
from statsmodels.tsa.tsatools import lagmat

import mlroot
from mlroot.cli import main
from mlroot.cli.options import named_test

NELSON_PLOSSER = pd.read_csv(ROOT / "data/nelson_plosser.csv")
URCA = pd.read_csv(ROOT / "tests/data/urca/values.csv", keep_default_na=False, na_values="NA")
SERIES = [
    50 + autoregression(ar, nobs, seed=nobs)
    for ar, nobs in [([1], 18), ([0.5], 21), ([1.5, -0.6], 60), ([0.6, 0, 0.3], 250), ([0], 100)]
]
ARCH = {
    "ADF": unitroot.ADF,
    "DF-GLS": unitroot.DFGLS,
    "PP": unitroot.PhillipsPerron,
    "PP-alpha": lambda y, **options: unitroot.PhillipsPerron(y, test_type="rho", **options),
    "KPSS": unitroot.KPSS,
}


def figures(result):
    return [result.stat, result.lags, result.pvalue, *result.critical_values.values()]


def at_levels(critical_values):
    return [critical_values[level] for level in ("1%", "5%", "10%")]


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("y", SERIES, ids=len)
def test_like_statsmodels(y, trend):
    with warnings.catch_warnings(action="ignore"):
        stat, pvalue, lags, _, critical, _ = stattools.adfuller(y, regression=trend)
        adf = [stat, lags, pvalue, *at_levels(critical)]
        stat, pvalue, lags, critical = stattools.kpss(y, regression=trend)
        kpss = [stat, lags, pvalue, *at_levels(critical)]
    for test, expected in {"ADF": adf, "KPSS": kpss}.items():
        result = mlroot.unit_root_test(y, test, trend=trend, like="statsmodels")
        assert figures(result) == pytest.approx(expected)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("test", ARCH)
@pytest.mark.parametrize("options", [{}, {"lags": 2}])
def test_like_arch(test, trend, options):
    for y in SERIES:
        theirs = ARCH[test](y, trend=trend, **options)
        expected = [theirs.stat, theirs.lags, theirs.pvalue, *at_levels(theirs.critical_values)]
        result = mlroot.unit_root_test(y, test, trend=trend, like="arch", **options)
        assert figures(result) == pytest.approx(expected)


@pytest.mark.parametrize(
    "row", list(URCA.itertuples()), ids=lambda row: "-".join(map(str, row[1:6]))
)
def test_like_urca(row):
    y = np.log(NELSON_PLOSSER[row.series].dropna().to_numpy()[-row.nobs :])
    test = named_test(row.test + row.options)
    result = mlroot.unit_root_test(y, test, trend=row.trend, like="urca", replications=19)
    assert (result.stat, result.lags) == pytest.approx((row.stat, row.lags))
    critical = [row.critical_1, row.critical_5, row.critical_10]
    if not np.isnan(critical).any():
        assert list(result.critical_values.values()) == pytest.approx(critical)
        beyond = row.stat > critical[2] if row.test == "KPSS" else row.stat < critical[2]
        assert result.rejects(0.1) == beyond


def test_a_pvalue_at_the_end_of_a_table_is_a_bound():
    result = mlroot.unit_root_test(SERIES[-1], "KPSS", like="statsmodels")
    assert result.pvalue_text == "p > 0.1"
    assert not result.rejects(0.1) and not result.rejects(0.2)
    assert "not rejected, even at the 10% level" in result.summary()


def test_screen_and_the_command_take_it(tmp_path, capsys):
    y = SERIES[2]
    expected = unitroot.ADF(y).pvalue
    assert mlroot.screen(y, test="ADF", like="arch")["pvalue"].item() == pytest.approx(expected)
    pd.DataFrame({"y": y}).to_csv(tmp_path / "y.csv", index=False)
    main(["test", str(tmp_path / "y.csv"), "--test", "adf", "--like", "arch", "--json"])
    assert json.loads(capsys.readouterr().out)[0]["pvalue"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("test", "options", "cause"),
    [
        ("PP", {"like": "statsmodels"}, "statsmodels has no PP test"),
        ("ADF", {"like": "stata"}, "like must be one of"),
        ("DF-GLS", {"like": "arch", "trend": "n"}, "only with the trend"),
        ("ADF", {"like": "urca", "seasons": 4}, "allow for no seasons"),
        ("PP", {"lags": 4, "bandwidth": 8}, "bandwidth is given twice"),
        ("KPSS", {"lags": "AIC"}, "a bandwidth, not lags"),
    ],
)
def test_what_a_package_lacks_is_refused(test, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.unit_root_test(SERIES[2], test, **options)


@pytest.mark.parametrize(("typed", "ours"), [("AIC", "aic"), ("SIC", "bic"), ("HQ", "hqic")])
def test_a_rule_may_be_spelled_as_elsewhere(typed, ours):
    first, second = (
        mlroot.mle_test(SERIES[3], lags=lags, replications=1) for lags in (typed, ours)
    )
    assert (first.stat, first.lags) == (second.stat, second.lags)


def test_hannan_and_quinns_rule_against_plain_regressions():
    chosen = set()
    for y in autoregression([1.15, 0, -0.15], 120, columns=(30,)).T:
        lagged = lagmat(np.diff(y), 6)[6:]
        fixed = np.column_stack([np.ones(113), y[6:-1]])
        fits = [OLS(np.diff(y)[6:], np.hstack([fixed, lagged[:, :k]])).fit() for k in range(7)]
        expected = np.argmin([fit.info_criteria("hqic") for fit in fits])
        result = mlroot.unit_root_test(y, "ADF", lags="hqic", max_lags=6, replications=19)
        assert result.lags == expected
        chosen.add(expected)
    assert len(chosen) > 2


@pytest.mark.parametrize("test", ["PP", "KPSS"])
@pytest.mark.parametrize("lags", [0, 4])
def test_lags_are_the_bandwidth_of_a_kernel(test, lags):
    result = mlroot.unit_root_test(SERIES[2], test, lags=lags, replications=19)
    assert (result.stat, result.lags) == pytest.approx((ARCH[test](SERIES[2], lags).stat, lags))
