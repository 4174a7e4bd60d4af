"""The tests of a panel, against plain regressions and the published tables."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from conftest import ROOT, TRENDS, autoregression, binomial_error
from scipy.signal import lfilter
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.distributions.panel_bootstrap import shared_signs
from mlroot.estimation.panel_dynamics import common_lags, fit_autoregressions
from mlroot.sample.panel_terms import PanelTerms
from mlroot.sample.terms import Terms
from mlroot.unitroot.registry import find_panel_test

FEW = 19  # replications, where only the statistic matters


def walks(nobs, members, seed=0):
    return autoregression(1.0, nobs, seed, columns=(members,))


def ragged(y):
    y = y.copy()
    y[:7, 1] = y[-5:, 2] = y[:3, 3] = y[-4:, 3] = np.nan
    return y


def observed(y):
    return [column[np.isfinite(column)] for column in y.T]


def terms_of(rows, trend):
    return [np.ones(rows), np.arange(rows)][: TRENDS.index(trend)]


def lagged(x, lags, first=1):
    return [x[lags - j : len(x) - j] for j in range(first, lags + 1)]


def residuals(y, columns):
    return sm.OLS(y, np.column_stack(columns)).fit().resid if columns else y


@pytest.mark.filterwarnings("ignore:adfuller:FutureWarning")
@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("lags", [0, 2, "aic"])
def test_ips_and_fisher_are_sums_over_statsmodels(trend, lags):
    y = ragged(autoregression([1.2, -0.3], 60, columns=(5,)))
    rule = {"maxlag": 4, "autolag": "AIC"} if lags == "aic" else {"maxlag": lags, "autolag": None}
    options = {"max_lags": 4} if lags == "aic" else {}
    fits = [adfuller(member, regression=trend, **rule) for member in observed(y)]
    ips, fisher = (
        mlroot.panel_test(y, name, trend=trend, lags=lags, replications=FEW, **options)
        for name in ("IPS", "Fisher")
    )
    assert ips.stat == pytest.approx(np.mean([fit[0] for fit in fits]))
    assert fisher.stat == pytest.approx(-2 * np.log([fit[1] for fit in fits]).sum(), rel=1e-3)
    assert ips.estimates["lags"].tolist() == [fit[2] for fit in fits]


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("lags", [0, 2])
def test_cips_is_the_mean_of_plain_regressions(trend, lags):
    y = walks(40, 4) * [1, 5, 0.2, 1] + [0, 3, 9, -2]
    mean = y.mean(axis=1)
    ratios = []
    for member in y.T:
        dy = np.diff(member)
        x = [member[lags:-1], mean[lags:-1], *lagged(np.diff(mean), lags, 0), *lagged(dy, lags)]
        x += terms_of(len(dy) - lags, trend)
        ratios.append(sm.OLS(dy[lags:], np.column_stack(x)).fit().tvalues[0])
    result = mlroot.panel_test(y, "CIPS", trend=trend, lags=lags, replications=FEW)
    assert result.stat == pytest.approx(np.mean(ratios))


def test_cips_ignores_the_level_at_which_a_member_enters():
    y = ragged(walks(50, 5))
    stats = [mlroot.panel_test(x, "CIPS", replications=FEW).stat for x in (y, y + 9 * np.arange(5))]
    assert stats[0] == pytest.approx(stats[1])


def test_truncated_cips_cuts_off_an_extreme_member():
    y = walks(200, 3)
    y[:, 0] = autoregression(0, 200, seed=5)
    plain, cut = (
        mlroot.panel_test(y, "CIPS", truncated=t, replications=FEW) for t in (False, True)
    )
    ratios = plain.estimates["member_stat"]
    assert ratios[0] < -6.19
    assert cut.stat == pytest.approx((-6.19 + ratios[1:].sum()) / 3)


@pytest.mark.parametrize(
    ("trend", "mu", "sd"), [("n", 0.001, 1.014), ("c", -0.531, 0.826), ("ct", -0.614, 0.818)]
)
def test_llc_follows_the_three_steps_of_its_paper(trend, mu, sd):
    lags, rows = 1, 50
    y = walks(rows + lags + 1, 4) * [1, 5, 0.2, 1]
    bandwidth = round(3.21 * len(y) ** (1 / 3))
    pooled_e, pooled_v, ratios = [], [], []
    for member in y.T:
        dy = np.diff(member)
        x = [*lagged(dy, lags), *terms_of(rows, trend)]
        e, v = residuals(dy[lags:], x), residuals(member[lags:-1], x)
        sigma = np.sqrt(np.mean(residuals(e, [v]) ** 2))
        pooled_e.append(e / sigma)
        pooled_v.append(v / sigma)
        d = dy - dy.mean() * (trend == "ct")
        products = [(1 - j / (bandwidth + 1)) * d[j:] @ d[:-j] for j in range(1, bandwidth + 1)]
        ratios.append(np.sqrt((d @ d + 2 * sum(products)) / len(d)) / sigma)
    e, v = np.concatenate(pooled_e), np.concatenate(pooled_v)
    variance = np.mean(residuals(e, [v]) ** 2)
    error = np.sqrt(variance / (v @ v))
    expected = (e @ v / (v @ v) / error - len(e) * np.mean(ratios) * error * mu / variance) / sd
    result = mlroot.panel_test(y, "LLC", trend=trend, lags=lags, replications=FEW)
    assert result.stat == pytest.approx(expected)


@pytest.mark.parametrize("trend", TRENDS)
def test_the_printed_adjustments_make_llc_nearly_standard_normal(trend):
    """With the terms of the levels taken out of the differences, its mean is below -1."""
    terms = PanelTerms(51, trend, members=20)
    stats = find_panel_test("LLC").null_statistics(terms, 1000, np.random.default_rng(0))
    assert abs(stats.mean()) < 0.25
    assert stats.std() == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize(("trend", "name"), [("c", "intercept"), ("ct", "trend")])
@pytest.mark.parametrize(("lags", "rows"), [(0, 10), (1, 25), (4, 50)])
def test_t_bar_has_the_moments_that_im_pesaran_and_shin_print(trend, name, lags, rows):
    table = pd.read_csv(ROOT / "tests/data/ips2003_moments.csv")
    printed = table.set_index(["deterministic", "lags", "T", "moment"])["value"].sort_index()
    mean, variance = printed[name, lags, rows].to_numpy()
    members, panels, their_series = 10, 2000, 50_000
    terms = PanelTerms(rows + lags + 1, trend, members=members)
    stats = find_panel_test("IPS", lags=lags).null_statistics(
        terms, panels, np.random.default_rng(0)
    )
    error = np.sqrt(variance / (members * panels) + variance / their_series)
    assert stats.mean() == pytest.approx(mean, abs=3.5 * error)
    assert members * stats.var() == pytest.approx(variance, rel=3.5 * np.sqrt(2.5 / panels))


@pytest.mark.parametrize("name", ["IPS", "LLC", "Fisher", "CIPS"])
def test_each_rival_holds_its_size_on_unbalanced_walks(name):
    count = 2000
    y = np.cumsum(np.random.default_rng(1).standard_normal((30, 5, count)), axis=0)
    y = ragged(y)
    absent = tuple(tuple(np.flatnonzero(np.isnan(member))) for member in y[..., 0].T)
    terms = PanelTerms(30, "ct", members=5, absent=absent)
    test = find_panel_test(name, lags=1)
    pvalues = test.null_distribution(y[..., 0], terms, 0).pvalue(test.compute(y, terms).value)
    error = np.sqrt(2) * binomial_error(0.05, count)
    assert np.mean(pvalues <= 0.05) == pytest.approx(0.05, abs=3.5 * error)


def test_the_robust_means_are_those_of_plain_fits():
    y = ragged(walks(50, 4))
    mle, dickey_fuller = [], []
    for member in observed(y):
        z = member - member.mean()
        dz = np.diff(z)
        fit = sm.OLS(dz, np.column_stack([z[:-1], np.r_[0, dz[:-1]]])).fit()
        correction = np.sqrt((len(z) - 4) / (len(z) - 3))  # the mean costs a degree of freedom
        dickey_fuller.append(fit.tvalues[0] * correction)
        whitened = z - fit.params[1] * np.r_[z[0], z[:-1]]
        pivotal = mlroot.mle_test(whitened, trend="n").stat
        mle.append(pivotal * np.sqrt((len(z) - 4) / (len(z) - 2)))
    estimates = mlroot.panel_test(y, lags=1, replications=FEW).estimates
    assert estimates["mean_adf"] == pytest.approx(np.mean(dickey_fuller))
    assert estimates["mean_mle"] == pytest.approx(np.mean(mle))


def test_resamples_keep_the_products_of_the_members_shocks():
    y = ragged(walks(30, 4))
    absent = tuple(tuple(np.flatnonzero(np.isnan(member))) for member in y.T)
    terms = PanelTerms(30, members=4, absent=absent)
    resamples = shared_signs(y, terms, np.zeros(4, int))(np.random.default_rng(0), 2)
    signs = np.diff(resamples, axis=0) / np.diff(y, axis=0)[..., None]
    assert np.array_equal(np.isnan(resamples[..., 0]), np.isnan(y))
    assert np.nanmax(signs, axis=1) == pytest.approx(np.nanmin(signs, axis=1))
    assert set(signs[:, 0].round(9).ravel()) == {-1, 1}


@pytest.mark.parametrize("is_demeaned", [False, True])
def test_the_members_autoregressions_are_nearly_unbiased(is_demeaned):
    """Burg's second coefficient is too low by 1.6/n, or 2.8/n with a mean. Under 1/n is left."""
    x = autoregression([0.3, 0.2], 130, columns=(20_000,))[100:]
    x = Terms(30).detrend(x) if is_demeaned else x
    fit = fit_autoregressions(x, np.full(20_000, 2), is_demeaned)
    assert fit.coefficients.mean(axis=1) == pytest.approx([0.3, 0.2], abs=1 / 30)


@pytest.mark.parametrize(
    ("ar", "ma", "lags"),
    [([], [], 1), ([0.3], [], 2), ([0, 0, 0, 0.3], [], 5), ([], [-0.25], 3)],
)
def test_members_choose_their_lags_together(ar, ma, lags):
    shocks = np.random.default_rng(0).standard_normal((60, 40))
    y = lfilter([1, *ma], [1, *np.negative(ar)], shocks, axis=0).cumsum(axis=0)
    assert common_lags(y, PanelTerms(60, members=40)) == lags


def test_the_robust_test_holds_its_size_where_ips_does_not():
    """A strong factor, a fall in the variance and negatively autocorrelated errors, all at once."""
    count, nobs, members = 400, 50, 15
    rng = np.random.default_rng(0)
    shocks = rng.standard_normal((nobs, members, count))
    shocks += rng.standard_normal((nobs, 1, count)) * rng.uniform(0, 2, (members, count))
    shocks[nobs // 2 :] *= 0.4
    y = lfilter([1], [1, 0.25], shocks, axis=0).cumsum(axis=0)
    terms = PanelTerms(nobs, members=members)

    robust = find_panel_test("robust", replications=39)
    size = np.mean(robust.pvalues(y, terms, rng).estimates["pvalue"] <= 0.05)
    assert size == pytest.approx(0.05, abs=3.5 * binomial_error(0.05, count))
    ips = find_panel_test("IPS", lags=1)
    critical_value = ips.null_distribution(y[..., 0], terms, 0).critical_value(0.05)
    assert np.mean(ips.compute(y, terms).value <= critical_value) > 0.2


@pytest.mark.parametrize("name", ["robust", "Fisher", "CIPS"])
def test_the_members_own_pvalues_hold_their_size(name):
    members = 1000
    test = find_panel_test(name, replications=39)
    pvalues = test.member_pvalues(walks(40, members), PanelTerms(40, members=members), 0)
    assert np.mean(pvalues <= 0.1) == pytest.approx(0.1, abs=3.5 * binomial_error(0.1, members))


def test_a_quick_return_does_not_spend_its_evidence_on_lags():
    """Its differences look like a long moving average, for which a rule would take four or five."""
    y = autoregression(0, 30, columns=(10, 20))
    test = find_panel_test("robust", replications=39)
    pvalues = test.pvalues(y, PanelTerms(30, "ct", members=10), np.random.default_rng(0))
    assert np.mean(pvalues.estimates["pvalue"] <= 0.05) >= 0.8
