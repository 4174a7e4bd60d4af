"""Programs written against each release keep working. The figures are what that release gave."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from statsmodels.datasets import elec_equip

import mlroot

DATA = np.log(pd.read_csv(ROOT / "data/nelson_plosser.csv", index_col="year"))


def assert_keeps_columns(table, released):
    """A later release may add columns, but these stay, and in their order."""
    assert [name for name in table if name in released.split()] == released.split()


def test_a_program_for_1_0():
    options = {"trend": "ct", "statistic": "pivotal", "lags": 1, "method": "auto"}
    result = mlroot.mle_test(DATA["gnp.r"], **options, replications=9999, rng=1)
    assert isinstance(result, mlroot.MLETestResult)
    assert (result.pvalue, result.pvalue_text, result.nobs) == (0.1162, "p = 0.1162", 62)
    assert (result.trend, result.method, result.name) == ("ct", "bootstrap", "gnp.r")
    chosen = mlroot.mle_test(DATA["gnp.r"], trend="ct", lags="auto", replications=9)
    assert (chosen.lags, chosen.stat) == (result.lags, result.stat)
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

    table = mlroot.screen(DATA[["gnp.r"]], **options, replications=9999, rng=1, interval=None)
    assert_keeps_columns(table, "stat pvalue rho nobs lags error")
    assert table["pvalue"].item() == 0.1162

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
    assert_keeps_columns(table, "stat pvalue qvalue rho nobs lags trend warnings error")
    table = mlroot.screen(series, test="order", max_order=1, replications=199)
    assert_keeps_columns(table, "order nobs stat pvalue stat_1 pvalue_1 trend warnings error")


def test_a_program_for_1_2():
    result = mlroot.robust_test(DATA["ur"])
    assert result.verdict(level=0.05) == "stationary"
    assert result.conf_int(level=0.9) == pytest.approx((0.5881, 0.8827), abs=5e-5)
    assert result.persistence(level=0.9).half_life == pytest.approx(2.724, abs=5e-4)
    assert list(mlroot.compare(result, tests=["PP", "PT"]).table["test"]) == ["robust", "PP", "PT"]
    assert mlroot.integration_order(DATA["gnp.r"], replications=199).orders == (0, 1)

    table = mlroot.screen(DATA[["ur", "ip"]], test="KPSS", trend="ct")
    assert list(table["stat"]) == pytest.approx([0.071, 0.196], abs=5e-4)
    table = mlroot.screen(DATA[["ur", "vel"]], test="robust", level=0.05)
    assert list(table["verdict"]) == ["stationary", "unit root"]

    turnover = np.log(elec_equip.load().data.iloc[:, 0])
    seasonal = mlroot.seasonal_test(turnover, seasons=12, trend="ct", replications=199, rng=0)
    assert isinstance(seasonal, mlroot.SeasonalTestResult)
    assert (seasonal.pattern, seasonal.seasonal_order, len(seasonal.table)) == ("drifting", 1, 8)
    both = mlroot.integration_order(turnover, seasons=12, max_seasonal_order=1, replications=199)
    assert both.seasonal_order == 1

    study = {"process": "local-level", "vary": {"signal": [0, 0.1]}, "replications": 20}
    table = mlroot.power(50, tests=[{"name": "KPSS", "bandwidth": 0}], **study, rng=0)
    assert list(table["hypothesis"]) == ["null", "alternative"]


def test_a_program_for_1_3(tmp_path):
    class Ratio(mlroot.UnitRootTest):
        def compute(self, y, terms):
            fit = mlroot.regress(np.diff(y, axis=0), [*terms.columns()[1:].T, y[:-1]])
            return mlroot.Statistics(fit.t_ratios[-1], slope=fit.coefficients[-1])

    gnp = DATA["gnp.r"]
    own = mlroot.unit_root_test(gnp, Ratio, trend="ct", method="wild", replications=19)
    assert isinstance(own, mlroot.UnitRootResult)
    theirs = mlroot.unit_root_test(gnp, "ADF", trend="ct", lags=0, like="statsmodels")
    assert (own.stat, 1 + own.estimates["slope"]) == pytest.approx((theirs.stat, theirs.rho))

    few = {"replications": 19}
    found = mlroot.unit_root_test(gnp, "Zivot-Andrews", lags=8, break_in="level", **few)
    assert (found.breaks, found.stat) == ((1930,), pytest.approx(-5.58, abs=5e-3))
    assert len(mlroot.robust_test(gnp, breaks="auto", max_breaks=2, **few).breaks) == 2

    panel = mlroot.panel_test(DATA, test="IPS", trend="ct", rng=0, **few)
    assert (len(panel.members), panel.dependence.pvalue < 0.05) == (14, True)
    bubbles = mlroot.bubble_test(gnp, method="wild", rng=0, **few)
    assert {"start", "peak", "end"} <= set(bubbles.episodes)

    table = mlroot.unit_root_table(DATA[["ur"]], ["ADF"], ["c"], [0, 1], **few)
    assert isinstance(table, mlroot.UnitRootTable)
    assert_keeps_columns(table.records, "series difference trend test stat pvalue lags")
    table.save(tmp_path / "table.tex")
