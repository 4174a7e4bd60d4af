"""Programs written against each release keep working. The figures are what that release gave."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import mlroot

DATA = np.log(pd.read_csv(ROOT / "data/nelson_plosser.csv", index_col="year"))


def test_a_program_for_1_0():
    options = {"trend": "ct", "statistic": "pivotal", "lags": "auto", "method": "auto"}
    result = mlroot.mle_test(DATA["gnp.r"], **options, replications=9999, rng=1)
    assert isinstance(result, mlroot.MLETestResult)
    # It was 0.1162 until the lags were chosen again in each resample.
    assert (result.pvalue, result.pvalue_text, result.nobs) == (0.1256, "p = 0.1256", 62)
    assert (result.lags, result.trend, result.method, result.name) == (
        1,
        "ct",
        "bootstrap",
        "gnp.r",
    )
    assert (result.stat, result.critical_values["5%"]) == pytest.approx((-3.037, -3.494), abs=5e-4)
    assert result.null_hypothesis == "The series has a unit root, perhaps with a drift."
    assert result.alternative_hypothesis == "The series is stationary around a linear trend."
    assert isinstance(result.diagnostics(), mlroot.Diagnostics)

    comparison = mlroot.compare(result)
    assert isinstance(comparison, mlroot.Comparison)
    assert " ".join(comparison.table) == "test null lags stat pvalue critical_value reject"

    rate = mlroot.mle_test(np.exp(DATA["ur"]))
    assert isinstance(rate.persistence(level=0.9), mlroot.Persistence)
    assert rate.conf_int(level=0.9) == pytest.approx((0.7827, 1), abs=5e-5)

    table = mlroot.screen(DATA[["gnp.r"]], **options, replications=999, rng=1, interval=None)
    assert " ".join(table) == "stat pvalue rho nobs lags error"
    assert table["pvalue"].item() == 0.115

    where = {"trend": "c", "statistic": "pivotal", "method": "surface"}
    assert mlroot.critical_value(0.05, 100, **where) == pytest.approx(-2.554, abs=5e-4)
    assert mlroot.pvalue(-2.5, 100, **where) == pytest.approx(0.057, abs=5e-4)
    process = {"level": 0.05, "trend": "c", "start": "stationary"}
    assert mlroot.exact_power(100, 0.9, **process) == pytest.approx(0.512, abs=5e-4)
    assert mlroot.power_envelope(100, 0.9, **process) == pytest.approx(0.522, abs=5e-4)
    assert isinstance(mlroot.fit_ar(DATA["ur"], order=2, trend="c", mean="ml"), mlroot.ARFit)
    assert issubclass(mlroot.ConvergenceError, mlroot.InputError)


def test_a_program_for_1_1():
    series = mlroot.read(ROOT / "data/nelson_plosser.csv", log=True)["gnp.r"]
    terms = {"seasons": None, "breaks": [1930], "break_in": "level", "gaps": "keep"}
    result = mlroot.robust_test(series, trend="auto", **terms, replications=199, rng=0)
    assert (result.seasons, str(result.breaks[0]), result.qvalue) == (None, "1930", None)
    assert result.rejects(0.1) == (result.pvalue <= 0.1)
    assert mlroot.mle_test(series, **terms, replications=9).method == "monte-carlo"

    found = mlroot.integration_order(series, max_order=2, level=0.05, replications=199)
    assert isinstance(found, mlroot.IntegrationOrder)
    assert " ".join(found.steps) == "differences nobs trend lags rho stat pvalue reject"
    assert (found.order, list(found.results), found.warnings) == (1, [2, 1, 0], ())

    table = mlroot.screen(series, test="robust", adjust="fdr", replications=199)
    assert " ".join(table) == "stat pvalue qvalue rho nobs lags trend warnings error"
    table = mlroot.screen(series, test="order", max_order=1, replications=199)
    assert " ".join(table) == "order nobs stat pvalue stat_1 pvalue_1 trend warnings error"
