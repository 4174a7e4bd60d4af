"""The short-run dynamics of a panel: each member's autoregression, and the lags that all need.

Arrays have the shape (span, members), with NaN where a member has no value.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation.lags import lag_limit
from mlroot.sample.panel_terms import PanelTerms
from mlroot.sample.terms import Terms

# A smaller mean partial autocorrelation is ignored: roots of 0.8 to 1 should cost no lags.
_LEAST_MEAN_KAPPA = 0.1
_OBSERVATIONS_FOR_A_LAG = 20
_LARGEST_KAPPA = 0.99


class Autoregressions(NamedTuple):
    """x[t] = b_1 x[t-1] + ... + b_k x[t-k] + e[t] for each member, and what they have in common."""

    coefficients: np.ndarray  # of shape (lags, members)
    mean_kappas: np.ndarray  # the members' mean partial autocorrelation at each lag
    t_ratios: np.ndarray  # of those means


def detrended_differences(y: np.ndarray, terms: PanelTerms) -> np.ndarray:
    """The differences of each member, less their mean if it has a trend."""

    def of_series(series: np.ndarray, own: Terms) -> np.ndarray:
        return own.differenced().detrend(np.diff(series, axis=0))

    return terms.transform(of_series, y)


def fit_autoregressions(x: np.ndarray, lags: np.ndarray, is_demeaned: bool) -> Autoregressions:
    """Burg's method, which keeps every model stationary, with so many lags for each member.

    With f and b the forward and backward errors from j - 1 lags, the partial autocorrelation is
    kappa_j = 2 sum(f b) / sum(f**2 + b**2). Its bias is taken out, since across members that
    would not average away.
    """
    order = int(lags.max())
    counts = np.isfinite(x).sum(axis=0)
    coefficients = np.zeros((order, x.shape[1]))
    mean_kappas = np.zeros(order)
    t_ratios = np.zeros(order)
    forward = backward = x
    for j in range(order):
        forward, backward = forward[1:], backward[:-1]
        is_pair = np.isfinite(forward + backward) & (lags > j)
        squares = np.sum(forward**2 + backward**2, axis=0, where=is_pair)
        is_pair &= squares > 0
        by_date = np.divide(2 * forward * backward, squares, np.zeros(is_pair.shape), where=is_pair)
        burg = by_date.sum(axis=0)
        forward, backward = forward - burg * backward, backward - burg * forward

        is_fitted = is_pair.any(axis=0)
        kappas = is_fitted * _without_bias(burg, j + 1, counts, is_demeaned)
        coefficients[:j] -= kappas * coefficients[:j][::-1]  # Levinson and Durbin's recursion
        coefficients[j] = kappas
        if is_fitted.any():
            mean_kappas[j] = kappas[is_fitted].mean()
            t_ratios[j] = kappas.sum() / _error_of_sum(by_date, is_pair)
    return Autoregressions(coefficients, mean_kappas, t_ratios)


def _without_bias(kappa: np.ndarray, lag: int, n: np.ndarray, is_demeaned: bool) -> np.ndarray:
    """To order 1/n the last coefficient of an AR(j) is too low by (Shaman and Stine, 1988)

    ((j + 1) kappa + 1 if j is even + (1 + kappa) if a mean was taken out) / n.
    """
    shortfall = (lag + 1) * kappa + (lag % 2 == 0) + is_demeaned * (1 + kappa)
    return np.clip(kappa + shortfall / n, -_LARGEST_KAPPA, _LARGEST_KAPPA)


def _error_of_sum(by_date: np.ndarray, is_term: np.ndarray) -> float:
    """The standard error of a sum over dates and members, from the spread of the dates' totals.

    So it allows for any dependence between members, and for a changing variance.
    """
    means = by_date.sum(axis=0) / np.maximum(is_term.sum(axis=0), 1)
    totals = np.sum(by_date - means, axis=1, where=is_term)
    return float(np.sqrt(totals @ totals)) or np.inf


def filtered(x: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """The residuals e[t], which are NaN where x[t] is. A lag that is missing counts as zero."""
    residuals = x.copy()
    known = np.nan_to_num(x)
    for lag, coefficient in enumerate(coefficients, 1):
        residuals[lag:] -= coefficient * known[:-lag]
    return residuals


def most_lags_of_members(terms: PanelTerms) -> np.ndarray:
    """The usual limit for the length of each."""
    return np.array([lag_limit(nobs) for nobs in terms.lengths.tolist()])


def common_lags(y: np.ndarray, terms: PanelTerms) -> int:
    """One more lag than the members' differences show together, and two more if they reverse.

    A rule for one series misses weak dynamics. That does it little harm, but in a panel the
    errors add up. So the evidence is pooled, in the mean partial autocorrelation at each lag, and
    a further lag takes up what is too weak to show.

    A negative moving average leaves a long tail of negative means. But so does a quick return to
    the mean, whose evidence those lags would destroy. So a tail gets at most 1 + n/20 lags.
    """
    differences = detrended_differences(y, terms)
    limits = most_lags_of_members(terms)
    _, kappas, t_ratios = fit_autoregressions(differences, limits, terms.trend == "ct")
    is_large = np.abs(kappas) > _LEAST_MEAN_KAPPA
    shown = _order_shown(t_ratios * is_large, terms.span)
    lags = shown + 1
    if shown and kappas[0] < -_LEAST_MEAN_KAPPA:
        # A mean is of the tail unless it is positive, or falls well below the one before.
        falls = np.diff(np.minimum(kappas, 0), prepend=0) < -_LEAST_MEAN_KAPPA
        stands_out = is_large & (falls | (kappas > 0))
        beside_tail = _order_shown(t_ratios * stands_out, terms.span)
        most_for_tail = 1 + int(terms.lengths.mean()) // _OBSERVATIONS_FOR_A_LAG
        lags = max(beside_tail + 1, min(shown + 2, most_for_tail))
    return min(lags, int(limits.max()))


def _order_shown(t_ratios: np.ndarray, n: int) -> int:
    """The k with the greatest sum over j <= k of t_j**2 - 2 log n."""
    return int(np.cumsum([0, *(t_ratios**2 - 2 * np.log(n))]).argmax())
