"""What `mle_test` and `screen` accept, refuse and say."""

import subprocess
import sys
import warnings
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from conftest import TRENDS, autoregression
from matplotlib import pyplot as plt
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox

import mlroot

WHOLE = np.round(10 * autoregression(0.9, 60)).astype(int)


@pytest.mark.parametrize(
    "y",
    [
        WHOLE.tolist(),
        tuple(WHOLE),
        WHOLE.astype(np.int8),
        (WHOLE + 100).astype(np.uint8),
        WHOLE.astype(np.float16),
        WHOLE.astype(np.longdouble),
        WHOLE[:, None],
        WHOLE + 1e14,
        WHOLE + 2**62,
        [int(value) + 10**30 for value in WHOLE],
        [Decimal(int(value)) / 10 + 10**20 for value in WHOLE],
        WHOLE * 1e200,
        WHOLE * 1e-200,
        WHOLE * (1.7e308 / np.abs(WHOLE).max()),
        [None, np.nan, *WHOLE, None],
        np.ma.masked_equal([999, *WHOLE], 999),
        pd.Series([pd.NA, *(WHOLE + 2**62)], dtype="Int64"),
        pd.Series([pd.NA, *WHOLE], dtype="Float64"),
        pd.Series(WHOLE, dtype="int64[pyarrow]"),
        pd.DataFrame({"x": WHOLE}),
    ],
    ids=lambda y: type(y).__name__,
)
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_type_level_and_scale_change_nothing(y, trend):
    result, plain = (mlroot.mle_test(each, trend=trend) for each in (y, WHOLE.astype(float)))
    assert (result.stat, result.nobs) == (pytest.approx(plain.stat, rel=1e-12), 60)
    assert result.summary().splitlines()[1:] == plain.summary().splitlines()[1:]


@pytest.mark.parametrize(
    ("y", "cause"),
    [
        ([0.1] * 20, "constant"),
        ([0.3, 0.1 + 0.2] * 10, "constant"),
        (np.arange(20) * 0.1 + 5, "straight line"),
        (np.arange(20, dtype=np.float32) / 7, "straight line"),
        ([1, -1] * 10, "alternation"),
        ([*WHOLE, np.inf], "infinite value at position 60"),
        (WHOLE * 1j, "complex"),
        (WHOLE[:9], "at least 10 observations, got 9"),
        ([np.nan] * 20, "got 0"),
        ([], "got 0"),
        ([np.nan, *WHOLE[:6], np.nan, *WHOLE], "missing value at position 7"),
        (np.ma.array(WHOLE, mask=np.arange(60) == 5), "position 5"),
        (pd.Series([1, np.nan, *WHOLE], range(1950, 2012)), r"position 1 \(1951\)"),
        ([None, "4O.2", *WHOLE], "'4O.2' at position 1"),
        (list("abcdefghijk"), "text"),
        (pd.Series(pd.date_range("2020", periods=20)), "dates"),
        (np.ones((20, 2)), "screen"),
        ([[1, 2], [3]], "one series"),
        (None, "sequence"),
    ],
)
def test_bad_series_get_their_own_message(y, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.mle_test(y)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"trend": "ctt"}, "trend"),
        ({"lags": -1}, "lags"),
        ({"lags": 1.5}, "lags"),
        ({"lags": 59}, "at most 58 lags"),
        ({"lags": 1, "method": "surface"}, "without lags"),
        ({"lags": "auto", "method": "monte-carlo"}, "without lags"),
        ({"replications": 0}, "replications"),
        ({"method": "wild", "rng": "seed"}, "rng"),
    ],
)
def test_bad_options_are_named(walk, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.mle_test(walk, **options)


def test_summary_states_the_result_and_a_bound_past_the_grid():
    result = mlroot.mle_test(autoregression(0.2, 200))
    for text in (result.summary(), result._repr_html_().replace("&lt;", "<")):
        for part in (result.null_hypothesis, result.alternative_hypothesis, "n = 200"):
            assert part in text
        for part in ("p < 0.0001", f"{result.stat:.3f}", "rejected at the 1% level"):
            assert part in text


def test_each_warning_fires_on_its_own_fault():
    rng = np.random.default_rng(3)
    shocks = rng.standard_normal(400)
    for y, advice in [
        (autoregression([1.5, -0.5], 400), 'lags="auto"'),
        (np.cumsum(shocks + 0.4), 'trend="ct"'),
        (shocks + np.arange(400) / 500, 'trend="ct"'),
        (np.cumsum(rng.standard_t(2.5, 400)), 'method="wild"'),
        (autoregression(1.03, 400), "explosive"),
        (np.cumsum(shocks * np.repeat([1, 4], 200)), "ARCH"),
    ]:
        assert advice in " ".join(mlroot.mle_test(y).warnings)
    assert mlroot.mle_test(np.cumsum(shocks)).warnings == ()
    cured = mlroot.mle_test(autoregression([1.5, -0.5], 400), lags="auto", replications=9)
    assert (cured.lags, cured.method, cured.warnings) == (1, "bootstrap", ())


def test_degenerate_resamples_are_reported():
    result = mlroot.mle_test([0, 1, 2, 3, 4, 3, 4, 5, 4, 5], method="wild", rng=0)
    assert "simulated series could not be fitted" in result.warnings[-1]


YEARS, MONTHS = pd.RangeIndex(1900, 2020), pd.period_range("2000", periods=121, freq="M")


@pytest.mark.parametrize(
    ("index", "advice"),
    [
        (pd.date_range("2020", periods=120)[::-1], "sort_index"),
        (YEARS[::-1], "sort_index"),
        (YEARS[::-1].astype(str), "sort_index"),
        (MONTHS.delete(50), "lacks 1 period.*after 2004-02"),
        (MONTHS.delete(50).to_timestamp(), "lacks 1 period"),
        (pd.RangeIndex(1900, 2023).delete([7, 8, 30]), "lacks 3 period"),
        (pd.MultiIndex.from_product([["a", "b"], YEARS[:60]]), "panel"),
        (pd.MultiIndex.from_product([YEARS[:40], [101, 102, 103]]), "panel"),
    ],
)
def test_a_suspect_index_is_not_passed_over(walk, index, advice):
    y = pd.Series(walk, index)
    with pytest.warns(UserWarning, match=advice) as caught:
        assert mlroot.mle_test(y).warnings[0] == str(caught[0].message)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(120)[::-1],
        pd.bdate_range("2020", periods=122).delete([9, 50]),
        pd.date_range("2020", periods=120, freq="BME", tz="Europe/Paris"),
        pd.date_range("2020-03-27", periods=120, freq="h", tz="Europe/Paris"),
        pd.MultiIndex.from_product([YEARS[:30], [1, 2, 3, 4]]),
        pd.MultiIndex.from_product([["a"], YEARS]),
    ],
)
def test_an_ordinary_index_is_no_fault(walk, index):
    with warnings.catch_warnings(action="error"):
        assert mlroot.mle_test(pd.Series(walk, index)).warnings == mlroot.mle_test(walk).warnings


def test_screen_keeps_the_names_of_an_arrow_table_and_leaves_out_its_dates(walk):
    days = pd.date_range("2020", periods=120).date
    table = mlroot.screen(pa.table({"day": days, "a": walk, "b": [None, *walk[1:]]}))
    assert table["nobs"].to_dict() == {"a": 120, "b": 119}
    with pytest.raises(mlroot.InputError, match="rows or columns"):
        mlroot.screen([walk, walk[:50]])


def test_diagnostics_equal_statsmodels_and_scipy(walk):
    checks = mlroot.mle_test(walk).diagnostics()
    expected = acorr_ljungbox(checks.resid, range(2, 21), model_df=1)["lb_pvalue"]
    assert checks.ljung_box == pytest.approx(expected.to_dict())
    squares = (checks.resid - checks.resid.mean()) ** 2
    assert checks.arch_pvalue == pytest.approx(acorr_ljungbox(squares, [5])["lb_pvalue"][5])
    assert checks.jarque_bera_pvalue == pytest.approx(stats.jarque_bera(checks.resid).pvalue)


def test_a_name_stays_text(walk):
    name = r"<b>$\frac{$ & co"
    result = mlroot.mle_test(
        pd.Series(walk, pd.period_range("2000", periods=120, freq="M"), name=name)
    )
    assert "<b>" not in result._repr_html_()
    figure = result.plot()
    figure.canvas.draw()
    assert name in figure.get_suptitle()
    plt.close(figure)


@pytest.mark.parametrize("trend", TRENDS)
def test_screen_equals_single_tests_and_reports_bad_columns(trend):
    frame = pd.DataFrame(autoregression(0.9, 60, columns=(6,)))
    frame.iloc[:5, 1] = frame.iloc[-5:, 2] = frame.iloc[30, 3] = frame.iloc[4:, 4] = np.nan
    frame = frame.assign(
        flat=0.1, line=np.arange(60) * 0.1, text="a", empty=np.nan, saw=[1, -1] * 30,
        huge=WHOLE * 1e200, tiny=WHOLE * 1e-160, offset=WHOLE + 2**60, inf=[np.inf, *WHOLE[1:]],
    )  # fmt: skip
    table = mlroot.screen(frame, trend=trend)
    assert table["error"].notna().sum() >= 7
    for name, row in table.iterrows():
        try:
            single = mlroot.mle_test(frame[name], trend=trend)
        except ValueError as error:
            assert row["error"] == str(error)
        else:
            assert row["error"] is None
            for key in ("stat", "pvalue", "rho", "nobs"):
                assert row[key] == pytest.approx(getattr(single, key), rel=1e-9)


def test_screen_takes_the_options_of_the_test():
    y = autoregression([1.4, -0.5], 80, columns=(3,))
    options = {"lags": "auto", "method": "wild", "replications": 99, "rng": 5}
    table = mlroot.screen(y, **options)
    assert table["lags"].tolist() == [mlroot.mle_test(c, **options).lags for c in y.T]
    assert table["pvalue"][2] == mlroot.screen(y[:, 2:], **options)["pvalue"][0]
    row = mlroot.screen({"a": y[:, 0], "b": y[:40, 1]}, interval=0.9).loc["b"]
    assert (row["lower"], row["upper"]) == mlroot.mle_test(y[:40, 1]).conf_int(0.9)


def test_a_default_test_loads_no_heavy_package():
    code = (
        "import sys, mlroot; mlroot.mle_test([1, 3, 2, 5, 4, 7, 9, 8, 6, 9]).summary();"
        "print({'snakemake', 'matplotlib', 'numba', 'sympy', 'arch', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
