"""Patterns that a series plainly has, and that its test did not allow for."""

import cmath
import math

import numpy as np

from mlroot.diagnostics.residuals import autocorrelations, dickey_fuller_ratio
from mlroot.estimation.adf import adf_regression
from mlroot.estimation.lags import choose_lags, most_lags, schwert_lags
from mlroot.estimation.restricted_adf import RestrictedADF, largest_root
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend, inner

DICKEY_FULLER_5_PERCENT: dict[Trend, float] = {"n": -1.95, "c": -2.86, "ct": -3.41}  # Fuller, 1976
FAR_START = 2  # standard deviations of the series

_SPIKE_SHARE = 0.6  # of the squared differences
_CYCLE_MODULUS = 0.7  # of a pair of roots, above which their swings can be seen
_SHORTEST_CYCLE = 3  # periods; anything quicker is a zigzag
_FEWEST_SWINGS = 3
_CYCLE_BAND = 1.5  # swings this many times longer or shorter belong to the same cycle
_CYCLE_SHARE = 0.5  # of the variance
_NOISE_AUTOCORRELATION = -0.25  # of the differences, where noise makes up half of their variance


def spike(y: np.ndarray) -> int | None:
    """Return an observation whose step out and step back are most of the series' movement."""
    differences = np.diff(y)
    out_and_back = -2 * differences[:-1] * differences[1:]
    if out_and_back.max() > _SPIKE_SHARE * inner(differences, differences):
        return int(out_and_back.argmax()) + 1
    return None


def cycle_length(y: np.ndarray, terms: Terms) -> float | None:
    """Return the periods in a cycle, if the largest roots of an autoregression are such a pair.

    The roots r exp(+-iw) give swings of 2 pi / w periods, which die out at the rate r. They
    count only if swings of about that length are half of the series' variance.
    """
    fit = RestrictedADF(y, terms, bic_lags(y, terms))
    root = largest_root(fit.lag_polynomial(fit.best_rho()))
    if root.imag == 0 or abs(root) < _CYCLE_MODULUS:
        return None
    length = 2 * math.pi / abs(cmath.phase(root))
    if not _SHORTEST_CYCLE <= length <= len(y) / _FEWEST_SWINGS:
        return None
    periodogram = np.abs(np.fft.rfft(fit.z)[1:]) ** 2
    periods = len(y) / np.arange(1, len(periodogram) + 1)
    is_near = (length / _CYCLE_BAND <= periods) & (periods <= length * _CYCLE_BAND)
    return length if periodogram[is_near].sum() >= _CYCLE_SHARE * periodogram.sum() else None


def is_mostly_noise(y: np.ndarray, terms: Terms) -> bool:
    """Whether the differences have the negative autocorrelation of a slow level under noise."""
    differences = np.diff(terms.detrend(y))
    (first,) = autocorrelations(differences - differences.mean(), 1)
    return bool(first < _NOISE_AUTOCORRELATION)


def starts_far(y: np.ndarray, terms: Terms) -> bool:
    """Whether the first value is far from the mean or trend of the terms."""
    z = terms.detrend(y)
    return bool(abs(z[0]) > FAR_START * np.sqrt(np.mean(z**2)))


def returns_from_far_start(y: np.ndarray, terms: Terms, lags: int | None = None) -> bool:
    """Whether the series starts far from its terms, and Dickey-Fuller finds a return to them.

    A true drift never slows down, so its Dickey-Fuller ratio without a trend stays near zero.
    BIC chooses the lags unless they are given.
    """
    if not starts_far(y, terms):
        return False
    ratio = dickey_fuller_ratio(y, terms, bic_lags(y, terms) if lags is None else lags)
    return ratio < DICKEY_FULLER_5_PERCENT[terms.trend]


def rejection_survives_lags(y: np.ndarray, terms: Terms, lags: int) -> np.ndarray:
    """Whether the rejection of a unit root in each column stands with 4 (n/100)**(1/4) more lags.

    It does if ADF then rejects at 5%, or if they raise the sum of the lags' coefficients: to
    leave out a positive autocorrelation only makes a rejection harder.
    """
    further = int(schwert_lags(terms.nobs, "l4"))
    more_lags = max(min(lags + further, most_lags(terms.effective_nobs)), lags)
    wider = adf_regression(y, terms, more_lags)
    tested_lag_sum = adf_regression(y, terms, lags).lag_sum if lags else 0.0
    return (wider.t_ratio < DICKEY_FULLER_5_PERCENT[terms.trend]) | (wider.lag_sum > tested_lag_sum)


def bic_lags(y: np.ndarray, terms: Terms) -> int:
    """Return the lagged differences that BIC chooses for one series."""
    return int(choose_lags(y[:, None], terms)[0])


def lags_for_persistence(y: np.ndarray, terms: Terms) -> int:
    """Return the lags of BIC, but at least one: a weak first lag that is missed biases rho."""
    return max(bic_lags(y, terms), 1)
