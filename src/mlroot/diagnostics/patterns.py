"""Patterns that a series plainly has, and that its test did not allow for."""

import cmath
import math
from dataclasses import replace

import numpy as np

from mlroot.diagnostics.residuals import autocorrelations, dickey_fuller_ratio
from mlroot.estimation.lags import choose_lags
from mlroot.estimation.restricted_adf import RestrictedADF, largest_root
from mlroot.sample.specification import FEWEST_FREE, SHORTEST_SEARCH
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner

_SPIKE_SHARE = 0.6  # of the squared differences
_SHIFT_SHARE = 0.5  # of the variance
_SHIFT_RATIO = -5.0  # a Dickey-Fuller ratio beyond chance, though the date was searched for
_CYCLE_MODULUS = 0.7  # of a pair of roots, above which their swings can be seen
_SHORTEST_CYCLE = 3  # periods; anything quicker is a zigzag
_FEWEST_SWINGS = 3
_NOISE_AUTOCORRELATION = -0.25  # of the differences, where noise makes up half of their variance
_RETURN_RATIO = -2.86  # Dickey and Fuller's 5% point with a constant
_FAR_START = 2  # standard deviations of the series


def level_shift(y: np.ndarray, terms: Terms) -> int | None:
    """Return the first observation of a new regime, if it explains much and leaves no unit root.

    The shift is tried around a constant, and then around the trend of the terms.
    """
    if terms.breaks or terms.effective_nobs < SHORTEST_SEARCH + FEWEST_FREE:
        return None
    for trend in dict.fromkeys(["c", terms.trend]):
        without_shift = replace(terms, trend=trend, break_in="level")
        with_shift = replace(without_shift, breaks="auto").with_estimated_break(y)
        before = without_shift.detrend(y)
        after = with_shift.detrend(y)
        explains_much = inner(after, after) < (1 - _SHIFT_SHARE) * inner(before, before)
        if explains_much and _ratio_with_chosen_lags(y, with_shift) < _SHIFT_RATIO:
            return int(np.searchsorted(terms.dates, with_shift.breaks[0]))
    return None


def spike(y: np.ndarray) -> int | None:
    """Return an observation whose step out and step back are most of the series' movement."""
    differences = np.diff(y)
    out_and_back = -2 * differences[:-1] * differences[1:]
    if out_and_back.max() > _SPIKE_SHARE * inner(differences, differences):
        return int(out_and_back.argmax()) + 1
    return None


def cycle_length(y: np.ndarray, terms: Terms) -> float | None:
    """Return the periods in a cycle, if the largest roots of an autoregression are such a pair.

    The roots r exp(+-iw) give swings of 2 pi / w periods, which die out at the rate r.
    """
    fit = RestrictedADF(y, terms, bic_lags(y, terms))
    root = largest_root(fit.lag_polynomial(fit.best_rho()))
    if root.imag == 0 or abs(root) < _CYCLE_MODULUS:
        return None
    length = 2 * math.pi / abs(cmath.phase(root))
    return length if _SHORTEST_CYCLE <= length <= len(y) / _FEWEST_SWINGS else None


def is_mostly_noise(y: np.ndarray, terms: Terms) -> bool:
    """Whether the differences have the negative autocorrelation of a slow level under noise."""
    differences = np.diff(terms.detrend(y))
    (first,) = autocorrelations(differences - differences.mean(), 1)
    return bool(first < _NOISE_AUTOCORRELATION)


def returns_from_far_start(y: np.ndarray, terms: Terms) -> bool:
    """Whether the series starts far from its mean, and Dickey-Fuller finds a return to it.

    A true drift never slows down, so its Dickey-Fuller ratio without a trend stays near zero.
    """
    without_trend = replace(terms, trend="c")
    z = without_trend.detrend(y)
    starts_far = abs(z[0]) > _FAR_START * z.std()
    return bool(starts_far and _ratio_with_chosen_lags(y, without_trend) < _RETURN_RATIO)


def bic_lags(y: np.ndarray, terms: Terms) -> int:
    """Return the lagged differences that BIC chooses for one series."""
    return int(choose_lags(y[:, None], terms)[0])


def _ratio_with_chosen_lags(y: np.ndarray, terms: Terms) -> float:
    return dickey_fuller_ratio(y, terms, bic_lags(y, terms))
