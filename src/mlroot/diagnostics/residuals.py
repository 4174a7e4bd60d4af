"""Checks of what the MLE test assumes, made on the residuals of the fitted autoregression."""

from dataclasses import dataclass, field, replace

import numpy as np

from mlroot.distributions.chi_squared import chi_squared_critical_value, chi_squared_tail
from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.adf import adf_regression
from mlroot.estimation.autoregression import fit_partial_autocorrelations, whiten
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.series import MIN_NOBS, Series
from mlroot.sample.terms import Terms

_NORMAL_95 = 1.96
_ACF_LAGS = 20  # past the model's own, as in the paper's Figure 3
_DECIDING_LAGS = 10  # past the model's own, for the Ljung-Box test behind the warning
_ARCH_LAGS = 5
_OBSERVATIONS_PER_LAG = 4
_SHAPIRO_LIMIT = 5000  # its p-value is unreliable for more residuals
_SHAPIRO_LEAST_RANGE = 1e-19  # below it SciPy warns that the values are equal
_CLEARLY_STATIONARY = 0.01  # a p-value
_MODEL_LEVEL = 0.05  # of the tests for autocorrelation and drift
_ERROR_LAW_LEVEL = 0.01  # of those for heavy tails and ARCH effects
_HEAVY_KURTOSIS = 1  # in excess of the normal's


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """Residual checks, from `result.diagnostics()`. A small p-value speaks against the assumption.

    Attributes
    ----------
    resid : ndarray
        The one-step prediction errors, after the first lags + 1 observations.
    acf, acf_band : ndarray
        Their autocorrelations at lags 1, 2, ..., and the half-width of a 95% band.
    ljung_box : dict
        P-values by the number of autocorrelations tested.
    autocorrelation_pvalue : float
        The one among them that decides the warning: ten past the lags, or all there are.
    excess_kurtosis, jarque_bera_pvalue : float
        The weight of the tails, and a test of normality.
    shapiro_pvalue : float
        Shapiro and Wilk's test of normality, on the last 5,000 residuals at most.
    arch_pvalue : float
        McLeod-Li: Ljung-Box on the squared residuals, at up to five lags.
    drift_pvalue : float
        Against a drift or a linear trend in the series.
    dickey_fuller : float
        The least-squares t ratio, which is large and positive for an explosive series.

    Examples
    --------
    An AR(1) leaves autocorrelated residuals in a series that was summed twice.

    >>> import numpy as np
    >>> import mlroot
    >>> walk = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> mlroot.mle_test(walk).diagnostics().autocorrelation_pvalue < 0.01
    False
    >>> mlroot.mle_test(walk.cumsum()).diagnostics().autocorrelation_pvalue < 0.01
    True
    """

    resid: np.ndarray = field(repr=False)
    acf: np.ndarray = field(repr=False)
    acf_band: np.ndarray = field(repr=False)
    ljung_box: dict[int, float] = field(repr=False)
    autocorrelation_pvalue: float
    excess_kurtosis: float
    jarque_bera_pvalue: float
    arch_pvalue: float
    drift_pvalue: float
    dickey_fuller: float

    @property
    def is_autocorrelated(self) -> bool:
        """Whether Ljung-Box rejects at 5%."""
        return self.autocorrelation_pvalue < _MODEL_LEVEL

    @property
    def drifts(self) -> bool:
        """Whether a drift or a linear trend is significant at 5%."""
        return self.drift_pvalue < _MODEL_LEVEL

    @property
    def has_heavy_tails(self) -> bool:
        """Whether Jarque-Bera rejects at 1%, with an excess kurtosis over 1."""
        return self.jarque_bera_pvalue < _ERROR_LAW_LEVEL and self.excess_kurtosis > _HEAVY_KURTOSIS

    @property
    def has_arch_effects(self) -> bool:
        """Whether McLeod-Li rejects at 1%."""
        return self.arch_pvalue < _ERROR_LAW_LEVEL

    @property
    def shapiro_pvalue(self) -> float:
        """Shapiro and Wilk's test of normality, on the last 5,000 residuals at most."""
        from scipy.stats import shapiro

        latest = self.resid[-_SHAPIRO_LIMIT:]
        largest = np.abs(self.resid).max()
        if np.ptp(latest) <= _SHAPIRO_LEAST_RANGE * largest:
            return 1.0
        return float(shapiro(latest / largest).pvalue)


def diagnose(series: Series, terms: Terms, lags: int) -> Diagnostics:
    """Fit an AR(lags + 1) to the detrended series, and check its residuals."""
    order = lags + 1
    z = terms.detrend(series.values)
    partial_autocorrelations = fit_partial_autocorrelations(z, order)
    resid = _ordinary_residuals(whiten(z, partial_autocorrelations), terms, lags)
    nobs = len(resid)
    centred = resid - resid.mean()

    acf_lags = _acf_lags(nobs, lags)
    acf = autocorrelations(centred, acf_lags)
    q_statistics = _ljung_box(acf, nobs)
    ljung_box = {
        tested: chi_squared_tail(q_statistics[tested - 1], tested - order)
        for tested in range(order + 1, acf_lags + 1)
    }

    standardized = centred / np.sqrt(np.mean(centred**2))
    squares = standardized**2
    skewness = np.mean(squares * standardized)
    excess_kurtosis = np.mean(squares**2) - 3
    jarque_bera = nobs * (skewness**2 / 6 + excess_kurtosis**2 / 24)

    return Diagnostics(
        resid=resid * series.scale,
        acf=acf,
        acf_band=_acf_band(partial_autocorrelations, acf_lags, nobs),
        ljung_box=ljung_box,
        autocorrelation_pvalue=ljung_box[min(lags + _DECIDING_LAGS, acf_lags)],
        excess_kurtosis=float(excess_kurtosis),
        jarque_bera_pvalue=chi_squared_tail(jarque_bera, 2),
        arch_pvalue=_mcleod_li_pvalue(squares),
        drift_pvalue=drift_pvalue(series.values, terms),
        dickey_fuller=dickey_fuller_ratio(z, terms, lags),
    )


def are_autocorrelated(centred: np.ndarray) -> np.ndarray:
    """Return `Diagnostics.is_autocorrelated` for each column of AR(1) residuals with mean zero."""
    nobs = len(centred)
    tested = min(_DECIDING_LAGS, _acf_lags(nobs, lags=0))
    products = [np.vecdot(centred[lag:].T, centred[:-lag].T) for lag in range(1, tested + 1)]
    acf = np.transpose(products / np.vecdot(centred.T, centred.T))
    return _ljung_box(acf, nobs)[:, -1] > chi_squared_critical_value(_MODEL_LEVEL, tested - 1)


def autocorrelations(centred: np.ndarray, lags: int) -> np.ndarray:
    """Return r[1], ..., r[lags] of a series with mean zero. A series of zeros has none."""
    squares = centred @ centred
    if squares == 0:
        return np.zeros(lags)
    products = [centred[lag:] @ centred[:-lag] for lag in range(1, lags + 1)]
    return np.array(products) / squares


def dickey_fuller_ratio(y: np.ndarray, terms: Terms, lags: int) -> float:
    """Return the augmented Dickey-Fuller t ratio of one series."""
    with np.errstate(all="ignore"):  # an exact geometric series leaves least squares no residual
        return float(adf_regression(y[:, None], terms, lags).t_ratio[0])


def drift_pvalue(y: np.ndarray, terms: Terms) -> float:
    """Return the p-value of a Wald test against a linear trend or a drift.

    A series that is clearly stationary around a line has its slope tested, and any other
    its mean difference. The statistic is the explained sum of squares over the long-run
    variance s**2 (1 + r) / (1 - r), where r is the residuals' first autocorrelation, or
    zero if that is negative.
    """
    with_trend = replace(terms, trend="ct")
    pivotal = mle_statistics(y, with_trend).pivotal
    if ResponseSurface(len(y), "ct", "pivotal").pvalue(pivotal) < _CLEARLY_STATIONARY:
        residuals = with_trend.detrend(y)
        trend = replace(terms, trend="c").detrend(y) - residuals
        explained = np.sum(trend**2)
    else:
        difference_terms = with_trend.differenced()
        differences = np.diff(with_trend.on_all_dates(y))[difference_terms.dates]
        if len(differences) <= difference_terms.count + 2:
            return 1.0
        residuals = difference_terms.detrend(differences)
        explained = len(differences) * differences.mean() ** 2

    r = max(autocorrelations(residuals, 1)[0], 0.0)
    long_run_variance = np.mean(residuals**2) * (1 + r) / (1 - r)
    if long_run_variance == 0:
        return 0.0
    return chi_squared_tail(explained / long_run_variance, 1)


def _ordinary_residuals(errors: np.ndarray, terms: Terms, lags: int) -> np.ndarray:
    """Leave out the start, and the steps across a gap or a break if enough others remain."""
    resid = errors[lags + 1 :]
    if terms.plain:
        return resid
    step_dates = terms.dates[lags + 1 :] - 1
    ordinary = ~np.isin(step_dates, terms.differenced().missing)
    if ordinary.sum() <= 2 * lags + MIN_NOBS:
        return resid
    return resid[ordinary]


def _acf_lags(nobs: int, lags: int) -> int:
    """The autocorrelations to compute: at least one more than the model has coefficients."""
    return max(min(nobs // _OBSERVATIONS_PER_LAG, _ACF_LAGS + lags), lags + 2)


def _ljung_box(acf: np.ndarray, nobs: int) -> np.ndarray:
    """Return Q(m) = n (n + 2) sum over k <= m of r[k]**2 / (n - k), for each m on the last axis."""
    lags = np.arange(1, acf.shape[-1] + 1)
    return nobs * (nobs + 2.0) * np.cumsum(acf**2 / (nobs - lags), axis=-1)


def _mcleod_li_pvalue(squares: np.ndarray) -> float:
    """Return the Ljung-Box p-value of squared residuals whose mean is one."""
    nobs = len(squares)
    lags = min(nobs // _OBSERVATIONS_PER_LAG, _ARCH_LAGS)
    q_statistic = _ljung_box(autocorrelations(squares - 1, lags), nobs)[-1]
    return chi_squared_tail(q_statistic, lags)


def _acf_band(partial_autocorrelations: np.ndarray, lags: int, nobs: int) -> np.ndarray:
    """Return 1.96 sqrt(v[k] / n) for k = 1, ..., lags.

    An AR(1) fit takes up part of the first autocorrelations, which leaves
    v[k] = 1 - rho**(2k - 2) (1 - rho**2) (Box and Pierce, 1970). Otherwise v[k] = 1.
    """
    variance = np.ones(lags)
    if len(partial_autocorrelations) == 1:
        rho = partial_autocorrelations[0]
        variance -= rho ** (2 * np.arange(lags)) * (1 - rho**2)
    return _NORMAL_95 * np.sqrt(variance / nobs)
