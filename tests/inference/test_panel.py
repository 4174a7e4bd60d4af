"""`panel_test` as a user meets it: tables, members, dependence and words."""

import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression
from scipy.signal import lfilter

import mlroot
from mlroot.diagnostics.dependence import dependence

QUARTERS = pd.period_range("1990Q1", periods=60, freq="Q")


def quick(frame, test="robust", **options):
    return mlroot.panel_test(frame, test, **{"replications": 199} | options)


def noise(nobs=60, members=20, seed=0):
    return np.random.default_rng(seed).standard_normal((nobs, members))


@pytest.fixture
def wide():
    """Two stationary members and three walks, with unequal spans."""
    y = noise(members=5)
    y[:, :2] = lfilter([1], [1, -0.2], y[:, :2], axis=0)
    y[:, 2:] = y[:, 2:].cumsum(axis=0)
    y[:12, 1] = y[-9:, 3] = np.nan
    return pd.DataFrame(y, QUARTERS, list("abcde"))


def test_every_kind_of_table_is_lined_up_by_its_dates(wide):
    expected = quick(wide)
    long = wide.rename_axis("quarter").melt(ignore_index=False, var_name="country").dropna()
    own_dates = {name: column.dropna() for name, column in wide.items()}
    own_dates["b"] = own_dates["b"].to_timestamp(how="end")
    own_dates["d"] = own_dates["d"].to_timestamp()
    for table in (long.reset_index(), long.groupby("country"), own_dates, wide.to_numpy()):
        result = quick(table)
        assert (result.stat, result.pvalue) == pytest.approx((expected.stat, expected.pvalue))
        assert result.dependence.cd == pytest.approx(expected.dependence.cd)


def test_several_variables_in_one_panel_are_pointed_out(wide):
    long = wide.rename_axis("quarter").melt(ignore_index=False, var_name="country").reset_index()
    with pytest.warns(UserWarning, match="several variables"):
        quick(long.assign(other=np.exp(long["value"])))


def test_markets_with_different_holidays_line_up():
    days = pd.bdate_range("2020-01-01", periods=260)
    y = (noise(260, 2) * 0.1 + noise(260, 1, seed=1)).cumsum(axis=0)
    markets = {"x": pd.Series(y[:, 0], days).drop(days[[3, 50]]), "y": pd.Series(y[:, 1], days)}
    result = quick(markets)
    assert (result.nobs, result.left_out, result.half_life_unit) == (260, {}, "years")
    assert result.dependence.mean_correlation > 0.95


def test_a_member_that_cannot_be_used_is_left_out_by_name(wide):
    members = {name: column.dropna() for name, column in wide.items()}
    members["flat"] = wide["a"] * 0
    members["short"] = wide["a"][:15]
    members["holed"] = wide["c"].mask(wide.index == "1995Q2")
    members["annual"] = pd.Series(noise()[:, 0], pd.period_range("1950", periods=60, freq="Y"))
    with pytest.warns(UserWarning, match="Left out"):
        result = quick(members)
    causes = {"flat": "constant", "short": "at least 20", "annual": "annual", "holed": "gap"}
    assert result.left_out.keys() == causes.keys()
    assert all(cause in result.left_out[name] for name, cause in causes.items())
    assert result.stat == quick(wide).stat
    assert "Left out holed" in result.summary()
    assert "holed" in quick({name: members[name] for name in ("a", "holed")}, gaps="drop").summary()


def test_a_gap_that_all_members_share_is_closed(wide):
    result = quick(wide.drop(QUARTERS[30:32]))
    assert (result.nobs, result.left_out) == (58, {})
    assert any("joined across a gap" in warning for warning in result.warnings)


def test_members_says_which_are_stationary(wide):
    result = quick(wide)
    members = result.members
    assert members.index[members["qvalue"] <= 0.05].tolist() == ["a", "b"]
    assert members["nobs"].tolist() == [60, 48, 60, 51, 60]
    assert str(members.loc["b", "start"]) == "1993Q1"
    assert result.findings(0.05) == {"members_rejecting": 2}
    words = " ".join(result.summary().split())
    assert "some members are stationary, and not that all are" in words
    assert "rejected for a and b" in words


def test_half_lives_are_in_years_where_there_are_dates():
    y = autoregression(0.5**0.25, 2000, columns=(2,))  # a shock halves in four periods
    dated = quick(pd.DataFrame(y, pd.period_range("1500Q1", periods=2000, freq="Q")))
    undated = quick(y)
    assert (dated.half_life_unit, undated.half_life_unit) == ("years", "periods")
    assert dated.members["half_life"].tolist() == pytest.approx([1, 1], abs=0.25)
    assert undated.members["half_life"].tolist() == pytest.approx(4 * dated.members["half_life"])


def test_cd_is_pesarans_sum_over_pairs():
    errors = noise(50, 6) + 0.5 * noise(50, 1, seed=1)
    correlations = np.corrcoef(errors.T)[np.triu_indices(6, 1)]
    found = dependence(errors)
    assert found.cd == pytest.approx(np.sqrt(2 * 50 / 30) * correlations.sum())
    assert found.mean_correlation == pytest.approx(correlations.mean())

    errors[:30, 0] = errors[25:, 1] = errors[:10, 2:4] = np.nan  # the first two never overlap
    z = (errors - np.nanmean(errors, axis=0)) / np.nanstd(errors, axis=0)
    products = [(x * y)[np.isfinite(x * y)] for x, y in itertools.combinations(z.T, 2)]
    terms = [each.sum() / np.sqrt(len(each)) for each in products if len(each)]
    assert dependence(errors).cd == pytest.approx(sum(terms) / np.sqrt(14))


ONE_FACTOR = noise(seed=1) + noise(members=1, seed=2)
CANCELLING = noise(seed=1) + noise(members=1, seed=2) * np.resize([1, -1], 20)
FALLING = noise() * np.repeat([1, 0.3], 30)[:, None]
REVERSING = lfilter([1, -0.8], 1, noise(), axis=0)


@pytest.mark.parametrize(
    ("shocks", "test", "options", "warning"),
    [
        (noise(), "IPS", {}, None),
        (ONE_FACTOR, "IPS", {}, "takes them for independent"),
        (CANCELLING, "LLC", {}, "takes them for independent"),
        (ONE_FACTOR, "IPS", {"method": "wild"}, None),
        (ONE_FACTOR, "CIPS", {}, None),
        (ONE_FACTOR + 2 * CANCELLING, "CIPS", {}, "stay dependent"),
        (ONE_FACTOR + 2 * CANCELLING, "robust", {}, None),
        (FALLING, "CIPS", {}, "variance in the second half"),
        (FALLING, "robust", {}, None),
        (lfilter([1], [1, -0.3], noise(), axis=0), "IPS", {}, "more lags"),
        (REVERSING, "robust", {"lags": 1}, "moving-average"),
        (noise() + 0.6, "robust", {}, "members drift"),
        (noise() + 0.6, "robust", {"trend": "ct"}, None),
    ],
)
def test_it_warns_of_what_the_test_does_not_allow_for(shocks, test, options, warning):
    warnings = quick(shocks.cumsum(axis=0), test, **options).warnings
    assert [warning in text for text in warnings] == ([True] if warning else [])


def test_it_says_which_question_a_test_answers():
    """Stationary deviations from a common walk: no member is stationary, and yet CIPS rejects."""
    y = 5 * noise(members=1, seed=3).cumsum(axis=0) + noise()
    cips, robust = quick(y, "CIPS"), quick(y)
    assert (cips.rejects(), robust.rejects()) == (True, False)
    assert "less the common factor" in cips.alternative_hypothesis
    assert "members as observed" in " ".join(robust.summary().split())
    assert "some members are stationary," not in " ".join(cips.summary().split())


def test_a_record_and_a_plot(wide):
    result = quick(wide, "LLC", lags=1, trend="ct")
    (record,) = result.records()
    assert (record.test, record.nobs, record.lags, record.trend) == ("LLC", 60, 1, "ct")
    assert (record.pvalue, record.estimates["members"]) == (result.pvalue, 5)
    names = [label.get_text() for label in result.plot().axes[1].get_yticklabels()]
    assert (sorted(names[:2]), len(names)) == (["a", "b"], 5)


def mean_ratio(y, trend):
    return np.mean(np.nanvar(y, axis=0) / np.nanvar(np.diff(y, axis=0), axis=0), axis=0)


class MeanRatio(mlroot.PanelTest):
    def compute(self, y, terms):
        return mlroot.Statistics(mean_ratio(y, terms.trend))


@pytest.mark.parametrize("method", ["simulated", "wild"])
def test_a_statistic_of_ones_own(wide, method):
    results = [
        quick(wide, MeanRatio, method=method),
        quick(wide, mean_ratio, returns="statistic", method=method),
        quick(wide, mean_ratio, returns="statistic", per="block", method=method),
    ]
    assert [result.stat for result in results] == pytest.approx([mean_ratio(wide, "c")] * 3)
    assert len({result.pvalue for result in results}) == 1
    assert results[0].members["pvalue"].idxmin() == "a"
    assert "mean_ratio test" in results[1].summary()


def test_memory_does_not_grow_with_the_replications(monkeypatch):
    monkeypatch.setattr("mlroot.support.progress.cores", lambda: 1)  # so one block at a time
    y = noise(30, 200).cumsum(axis=0)
    quick(y[:, :2]).summary()  # imports and compilation
    peaks = []
    for replications in (99, 999):
        tracemalloc.start()
        quick(y, replications=replications).summary()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < peaks[0] + 999 * 200 * 8  # less than one number for each resampled member


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"test": "ADF"}, "is for one series; a panel takes"),
        ({"test": "CPIS"}, "did you mean 'CIPS'"),
        ({"lags": "bic"}, "lags of the robust test"),
        ({"lags": 30}, "at least 2 members.*at most 14 lags"),
        ({"trend": "n"}, "trend must be one of"),
        ({"gaps": "keep"}, "cannot keep gaps"),
        ({"test": "IPS", "method": "sieve"}, "method must be"),
        ({"test": "CIPS", "lags": 19}, "at most 18 lags"),
        ({"test": "CIPS", "truncated": "no"}, "true or false"),
        ({"tredn": "ct"}, "takes no tredn"),
    ],
)
def test_a_wrong_option_is_refused(wide, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.panel_test(wide, **options)


def test_a_panel_needs_two_named_members_and_a_series_another_test(wide):
    with pytest.raises(mlroot.InputError, match="at least 2 members"):
        mlroot.panel_test(wide["a"])
    with pytest.raises(mlroot.InputError, match="two series are named 'a'"):
        mlroot.panel_test(wide[["a", "a", "c"]])
    with pytest.raises(mlroot.InputError, match="use panel_test"):
        mlroot.unit_root_test(wide["a"], "IPS")
