"""Checks of what the test assumes, made on the residuals of the fitted autoregression."""

import math
import warnings
from dataclasses import dataclass, field, replace

import numpy as np

from mlroot.distributions import surface
from mlroot.estimation.fit import fit_partials, whiten
from mlroot.estimation.least_squares import dickey_fuller
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.series import MIN_NOBS, Series
from mlroot.sample.terms import Terms

_SHAPIRO_LIMIT = 5000  # its p-value is unreliable for more


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """Residual checks. A small p-value speaks against the assumption.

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
    arch_pvalue : float
        McLeod-Li: Ljung-Box on the squared residuals, at up to five lags.
    drift_pvalue : float
        Against a drift or a linear trend in the series.
    dickey_fuller : float
        The least-squares t ratio, which is large and positive for an explosive series.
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
    def shapiro_pvalue(self) -> float:
        """Shapiro-Wilk's test of normality, on the last 5,000 residuals at most."""
        from scipy.stats import shapiro

        resid = self.resid[-_SHAPIRO_LIMIT:]
        with warnings.catch_warnings(action="ignore"):  # equal residuals give p = 1
            return float(shapiro(resid / np.abs(self.resid).max()).pvalue)


def diagnose(series: Series, terms: Terms, lags: int) -> Diagnostics:
    z = terms.remove(series.values)
    partials = fit_partials(z, lags + 1)
    resid = whiten(z, partials)[lags + 1 :]
    if not terms.plain:  # the step across a gap or a break is no ordinary error
        ordinary = ~np.isin(terms.dates[lags + 1 :] - 1, terms.differenced().missing)
        resid = resid[ordinary] if ordinary.sum() > 2 * lags + MIN_NOBS else resid
    nobs, centred = len(resid), resid - resid.mean()
    acf = _autocorrelations(centred, max(min(nobs // 4, 20 + lags), lags + 2))
    portmanteau = _ljung_box(acf, nobs)
    ljung_box = {
        k: chi_squared_tail(portmanteau[k - 1], k - lags - 1) for k in range(lags + 2, len(acf) + 1)
    }
    # The fit takes up part of the first autocorrelations (Box and Pierce, 1970).
    variance = np.ones(len(acf))
    if lags == 0:
        variance -= partials[0] ** (2 * np.arange(len(acf))) * (1 - partials[0] ** 2)
    squares = centred**2 / np.mean(centred**2)
    skewness, kurtosis = np.mean(squares**1.5 * np.sign(centred)), np.mean(squares**2) - 3
    arch = _ljung_box(_autocorrelations(squares - 1, min(nobs // 4, 5)), nobs)
    with np.errstate(all="ignore"):  # an exact geometric series leaves least squares no residual
        ratio = float(dickey_fuller(z[:, None], terms, lags)[0])
    return Diagnostics(
        resid=resid * series.scale,
        acf=acf,
        acf_band=1.96 * np.sqrt(variance / nobs),
        ljung_box=ljung_box,
        autocorrelation_pvalue=ljung_box[min(lags + 10, len(acf))],
        excess_kurtosis=float(kurtosis),
        jarque_bera_pvalue=chi_squared_tail(nobs * (skewness**2 / 6 + kurtosis**2 / 24), 2),
        arch_pvalue=chi_squared_tail(arch[-1], len(arch)),
        drift_pvalue=drift_pvalue(series.values, terms),
        dickey_fuller=ratio,
    )


def _autocorrelations(centred: np.ndarray, lags: int) -> np.ndarray:
    products = np.array([centred[k:] @ centred[:-k] for k in range(1, lags + 1)])
    return products / (centred @ centred or 1.0)


def _ljung_box(acf: np.ndarray, nobs: int) -> np.ndarray:
    return nobs * (nobs + 2.0) * np.cumsum(acf**2 / (nobs - np.arange(1, len(acf) + 1)))


def drift_pvalue(y: np.ndarray, terms: Terms) -> float:
    """Test the slope of a series that is clearly stationary around a line, else the mean change.

    Either variance is widened for positive first-order autocorrelation.
    """
    line = replace(terms, trend="ct")
    if surface.pvalue(mle_statistics(y, line).pivotal, len(y), "ct", "pivotal") < 0.01:
        level, noise = replace(line, trend="c"), line.remove(y)
        explained = np.sum((level.remove(y) - noise) ** 2)
    else:
        between = line.differenced()
        changes = np.diff(line.spread(y))[between.dates]
        if len(changes) <= between.count + 2:
            return 1.0
        noise, explained = between.remove(changes), len(changes) * changes.mean() ** 2
    persistence = max(_autocorrelations(noise, 1)[0], 0.0)
    variance = np.mean(noise**2) * (1 + persistence) / (1 - persistence)
    return chi_squared_tail(explained / variance, 1) if variance else 0.0


def chi_squared_tail(x: float, freedom: int) -> float:
    """The finite series for whole degrees of freedom. Importing SciPy would slow the command."""
    half = max(x / 2, 1e-300)
    tail = math.erfc(math.sqrt(half)) if freedom % 2 else 0.0
    for k in range(freedom % 2, freedom, 2):
        tail += math.exp(k / 2 * math.log(half) - half - math.lgamma(k / 2 + 1))
    return min(tail, 1.0)
