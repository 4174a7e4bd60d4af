"""Perron, Zivot-Andrews and Lee-Strazicich against plain regressions and `arch`; two breaks."""

import json
import tracemalloc
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from arch.unitroot import ZivotAndrews
from conftest import autoregression, binomial_error
from matplotlib import pyplot as plt
from statsmodels.tsa.stattools import zivot_andrews

import mlroot
from mlroot.cli import main
from mlroot.sample.terms import Terms
from mlroot.unitroot.registry import find_test

DATA = Path(__file__).parents[2] / "data/nelson_plosser.csv"
LOGS = np.log(pd.read_csv(DATA, index_col=0))
GNP = LOGS["gnp.r"].dropna()
WALK = autoregression(1, 60, seed=4)
TIME = np.arange(150)
TWO_SHIFTS = autoregression(0.5, 150) + 5 * (TIME >= 50) - 5 * (TIME >= 100)
FIRST_PERIOD = "first period of the new regime"
BREAK_TESTS = {
    "Perron": {"breaks": [30]},
    "Perron-alpha": {"breaks": [30]},
    "Zivot-Andrews": {},
    "Lee-Strazicich": {},
}


def words(text):
    return " ".join(text.split())


def lagged(x, lags):
    return [x[lags - lag : -lag] for lag in range(1, lags + 1)]


def plain_perron(y, date, lags, break_in):
    t, dy = np.arange(len(y)), np.diff(y)
    level, slope = [t >= date, t == date], [np.maximum(t - date + 1, 0)]
    terms = [t**0, t, *{"level": level, "slope": slope, "both": level + slope}[break_in]]
    x = [y[lags:-1], *lagged(dy, lags), *(term[lags + 1 :] for term in terms)]
    return sm.OLS(dy[lags:], np.column_stack(x)).fit()


def plain_lm_ratio(y, dates, lags, break_in):
    """Equation (2) of Lee and Strazicich, in their steps."""
    t, dy = np.arange(len(y)), np.diff(y)
    z = [t, *(t >= date for date in dates)]
    if break_in == "both":
        z += [np.maximum(t - date + 1, 0) for date in dates]
    z = np.column_stack(z).astype(float)
    dz = np.diff(z, axis=0)
    delta = np.linalg.lstsq(dz, dy)[0]
    s = y - (y[0] - z[0] @ delta) - z @ delta
    x = np.column_stack([s[lags:-1], *lagged(np.diff(s), lags), dz[lags:]])
    return sm.OLS(dy[lags:], x).fit().tvalues[0]


@pytest.mark.parametrize("lags", [0, 3])
@pytest.mark.parametrize("break_in", ["level", "slope", "both"])
def test_perron_equals_a_plain_regression(break_in, lags):
    options = {"breaks": [25], "break_in": break_in, "lags": lags, "replications": 9}
    fit = plain_perron(WALK, 25, lags, break_in)
    result = mlroot.unit_root_test(WALK, "Perron", **options)
    assert (result.stat, result.rho) == pytest.approx((fit.tvalues[0], 1 + fit.params[0]))
    bias = fit.nobs * fit.params[0] / (1 - fit.params[1 : lags + 1].sum())
    assert mlroot.unit_root_test(WALK, "Perron-alpha", **options).stat == pytest.approx(bias)


def test_perron_and_adf_with_a_break_say_which_they_are():
    options = {"breaks": [1930], "lags": 8, "trend": "ct", "replications": 9}
    perron, adf = (mlroot.unit_root_test(GNP, name, **options) for name in ("Perron", "ADF"))
    assert (round(perron.stat, 2), round(adf.stat, 2)) == (-5.03, -2.68)
    assert "model A of Perron (1989)" in words(perron.summary())
    assert "The test of Perron (1989) is another" in words(adf.summary())


@pytest.mark.parametrize("trim", [0.1, 0.15, 0.3])
@pytest.mark.parametrize(("break_in", "model"), [("level", "c"), ("slope", "t"), ("both", "ct")])
def test_zivot_andrews_equals_arch_with_each_series_own_lags(break_in, model, trim):
    block = autoregression([1.4, -0.4], 100, columns=(12,))
    test = find_test("Zivot-Andrews", break_in=break_in, trim=trim, lags="aic", max_lags=5)
    ours = test.compute(block, Terms(100))
    theirs = [ZivotAndrews(y, trend=model, trim=trim, max_lags=5) for y in block.T]
    assert ours.value == pytest.approx([each.stat for each in theirs])
    assert ours.lags.tolist() == [each.lags for each in theirs]
    assert len(set(ours.lags)) > 1


def test_zivot_andrews_chooses_its_lags_with_its_trend():
    result = mlroot.unit_root_test(
        LOGS["sp"], "Zivot-Andrews", lags="aic", break_in="both", trend="ct", replications=99
    )
    assert (result.lags, round(result.stat, 2), result.breaks) == (1, -5.61, (1937,))


@pytest.mark.parametrize(("break_in", "model"), [("level", "c"), ("slope", "t"), ("both", "ct")])
def test_zivot_andrews_can_give_the_pvalues_of_other_packages(break_in, model):
    y = LOGS["sp"].dropna()
    for package, pvalue in {
        "arch": ZivotAndrews(y, trend=model).pvalue,
        "statsmodels": zivot_andrews(y, regression=model)[1],
    }.items():
        result = mlroot.unit_root_test(y, "Zivot-Andrews", break_in=break_in, like=package)
        assert result.pvalue == pytest.approx(pvalue)


def test_zivot_andrews_searches_the_dates_that_its_lags_leave():
    """`arch` refuses these lags, which reach past the trimming."""
    result = mlroot.unit_root_test(GNP, "Zivot-Andrews", lags=12, replications=9)
    y, t = GNP.to_numpy(), np.arange(13, 62)
    dy = np.diff(y)
    ratios = {}
    for date in range(14, 54):
        x = np.column_stack([y[12:-1], t**0, t, t >= date, *lagged(dy, 12)])
        ratios[GNP.index[date]] = sm.OLS(dy[12:], x).fit().tvalues[0]
    assert result.stat == pytest.approx(min(ratios.values()))
    assert result.breaks == (min(ratios, key=ratios.get),)


@pytest.mark.parametrize("lags", [0, 2])
@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize(("break_in", "apart"), [("level", 2), ("both", 3)])
def test_lee_strazicich_equals_plain_regressions_at_every_date(break_in, apart, count, lags):
    y = WALK[:32]
    ratios = {
        dates: plain_lm_ratio(y, dates, lags, break_in)
        for dates in combinations(range(4, 30), count)
        if count == 1 or dates[1] - dates[0] >= apart
    }
    result = mlroot.unit_root_test(
        y, "Lee-Strazicich", max_breaks=count, break_in=break_in, lags=lags, replications=9
    )
    assert result.stat == pytest.approx(min(ratios.values()))
    assert result.breaks == min(ratios, key=ratios.get)


@pytest.mark.parametrize("name", BREAK_TESTS)
def test_the_pvalue_allows_for_the_length_and_the_choice_of_lags(name):
    walks = autoregression(1, 62, columns=(4000,))
    test = find_test(name, lags="t-stat", max_lags=8, replications=3999)
    terms = Terms(62, "ct", breaks=tuple(BREAK_TESTS[name].get("breaks", ())))
    pvalues = test.null_distribution(walks[:, 0], terms, 0).pvalue(test.compute(walks, terms).value)
    error = np.sqrt(2) * binomial_error(0.05, 4000)
    assert np.mean(pvalues <= 0.05) == pytest.approx(0.05, abs=3.5 * error)


@pytest.mark.parametrize("method", ["simulated", "sieve", "wild"])
@pytest.mark.parametrize("name", BREAK_TESTS)
def test_every_method_finds_a_shift_and_holds_its_size(name, method):
    options = {"method": method, "replications": 39}
    shifted = np.diff(WALK) + 6 * (TIME[:59] >= 30)
    result = mlroot.unit_root_test(shifted, name, **options, **BREAK_TESTS[name])
    assert (result.breaks, result.rejects(0.05)) == ((30,), True)
    assert result.method == {"simulated": "monte-carlo", "sieve": "bootstrap"}.get(method, method)
    if method != "simulated":  # whose size the test above has
        terms = Terms(60, "ct", breaks=tuple(BREAK_TESTS[name].get("breaks", ())))
        walks, rng = autoregression(1, 60, columns=(200,)), np.random.default_rng(0)
        pvalues = find_test(name, **options).pvalues(walks, terms, rng).estimates["pvalue"]
        assert np.mean(pvalues <= 0.2) == pytest.approx(0.2, abs=3.5 * binomial_error(0.2, 200))


@pytest.mark.parametrize("name", ["mle", "robust", "ADF", "Lee-Strazicich"])
def test_two_shifts_are_found_and_reported(name):
    result = mlroot.unit_root_test(TWO_SHIFTS, name, max_breaks=2, replications=39, rng=0)
    assert result.breaks == result.supported_breaks == (50, 100)
    assert result.rejects(0.05)
    assert FIRST_PERIOD in words(result.summary())
    table = mlroot.screen({"y": TWO_SHIFTS}, test=name, max_breaks=2, replications=39)
    assert table.loc["y", ["break", "break_2", "supported_breaks"]].tolist() == [50, 100, 2]
    assert FIRST_PERIOD in table.attrs["break"]


@pytest.mark.parametrize(
    ("y", "supported"),
    [(autoregression(1, 150), ()), (autoregression(0.5, 150) + 5 * (TIME >= 50), (50,))],
)
def test_a_search_for_two_says_when_the_data_support_fewer(y, supported):
    result = mlroot.robust_test(y, breaks="auto", max_breaks=2, replications=19)
    assert (len(result.breaks), result.supported_breaks) == (2, supported)
    assert f"Breaks supported {len(supported)} of 2" in words(result.summary())


def test_a_test_that_searches_can_be_compared_with_those_that_do_not():
    result = mlroot.unit_root_test(GNP, "Zivot-Andrews", lags=1, replications=19)
    rows = mlroot.compare(result, tests=[{"name": "DF-GLS", "replications": 19}]).table
    alone = mlroot.unit_root_test(GNP, "DF-GLS", trend="ct", lags=1, replications=19)
    assert rows["stat"].tolist() == pytest.approx([result.stat, alone.stat])


def test_spurious_breaks_do_not_hide_the_noise_over_a_walk():
    """A null that is always fitted around two breaks rejects a quarter of such walks."""
    shocks = np.random.default_rng(0).standard_normal((100, 101))
    walks = (shocks[:, 1:] - 0.5 * shocks[:, :-1]).cumsum(axis=1)
    rejects = [mlroot.robust_test(y, max_breaks=2, replications=19).rejects(0.05) for y in walks]
    assert np.mean(rejects) <= 0.08 + 2.5 * binomial_error(0.08, 100)


def test_the_order_passes_two_breaks_in_the_slope_on_to_the_differences():
    y = TWO_SHIFTS.cumsum()
    order = mlroot.integration_order(y, max_breaks=2, break_in="slope", replications=39)
    assert order.results[1].breaks == (50, 100)


def test_the_search_for_two_takes_memory_in_proportion_to_the_length():
    peaks = []
    for nobs in (500, 2000):
        y = autoregression(1, nobs)
        tracemalloc.start()
        Terms(nobs, "ct", breaks="auto", break_in="both", max_breaks=2).detrend(y)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 4 * peaks[0]


def test_the_plot_shows_the_broken_trend_and_its_date():
    figure = mlroot.unit_root_test(GNP, "Zivot-Andrews", lags=8, replications=9).plot()
    axes = figure.axes[0]
    x = np.column_stack([np.ones(62), GNP.index, GNP.index >= 1930])
    assert axes.lines[1].get_ydata() == pytest.approx(sm.OLS(GNP.to_numpy(), x).fit().fittedvalues)
    assert f"1930 (the {FIRST_PERIOD})" in axes.get_title("left")
    plt.close(figure)


@pytest.mark.parametrize("form", [[], ["--csv"], ["--json"], ["--markdown"], ["--latex"]])
@pytest.mark.parametrize(
    "test", [["Zivot-Andrews", "--trend", "ct"], ["Perron", "--break", "1930"]]
)
def test_every_format_gives_the_date_and_its_meaning(test, form, capsys):
    flags = "--column gnp.r --column ip --log --lags 8 --replications 19"
    assert main(["test", str(DATA), *flags.split(), "--test", *test, *form]) == 0
    printed = words(capsys.readouterr().out)
    assert "1930" in printed
    assert FIRST_PERIOD in printed


@pytest.mark.parametrize(
    "flags", ["--test Zivot-Andrews --break-in both", "--test Zivot-Andrews:break_in=both"]
)
def test_the_command_takes_what_breaks_without_a_date(flags, capsys):
    common = "--column sp --log --lags 1 --trim 0.05 --replications 19 --json"
    assert main(["test", str(DATA), *common.split(), *flags.split()]) == 0
    (record,) = json.loads(capsys.readouterr().out)
    assert (round(record["stat"], 2), record["breaks"]) == (-5.61, ["1937"])


@pytest.mark.parametrize(
    ("y", "name", "options", "cause"),
    [
        (WALK, "Perron", {}, "needs the date of its break"),
        (WALK, "Perron", {"breaks": "auto"}, "use Zivot-Andrews"),
        (WALK, "Perron", {"breaks": [5], "lags": 4}, "before the break.*at most 3 lags"),
        (WALK, "Zivot-Andrews", {"breaks": [30]}, "searches for its own dates.*Perron"),
        (WALK, "Zivot-Andrews", {"max_breaks": 2}, "one break.*Lee-Strazicich"),
        (WALK, "Zivot-Andrews", {"trim": 0.5}, "trim must be a number from 0 to 0.33"),
        (WALK, "Zivot-Andrews", {"seasons": 4}, "allows for no seasons"),
        (WALK, "Zivot-Andrews", {"lags": 40}, "allow at most 27 lags"),
        (WALK[:15], "Zivot-Andrews", {}, "at least 20 observations"),
        (TIME + 9.0 * (TIME > 70), "Zivot-Andrews", {}, "deterministic"),
        (WALK, "Lee-Strazicich", {"max_breaks": 3}, "Give their dates"),
        (WALK, "Lee-Strazicich", {"break_in": "slope"}, "no model for a break in the slope alone"),
        (np.resize(WALK, 501), "Lee-Strazicich", {"max_breaks": 2}, "at most 500 observations"),
    ],
)
def test_bad_input_names_its_cause(y, name, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.unit_root_test(y, name, **options)
