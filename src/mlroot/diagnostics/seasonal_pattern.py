"""A fixed seasonal pattern that the terms of a test leave out.

A cycle, such as that of the sunspots, is none: its phase drifts, so an autoregression
describes it and seasonal means do not.
"""

import math

import numpy as np

from mlroot.distributions.chi_squared import chi_squared_tail
from mlroot.sample import labels
from mlroot.sample.series import Series
from mlroot.sample.specification import FEWEST_CYCLES
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner

CALENDAR_PERIODS = (2, 3, 4, 5, 6, 7, 12, 13, 24, 52)
_PERIODS = sorted([*CALENDAR_PERIODS, 8, 9, 10, 11])
_LATEST = 20_000  # observations that are looked at
_EVIDENT = 1e-4  # a p-value, for each of the periods
_CONFIRMED = 1e-3  # a p-value, for the one that was picked
_LEAST_SHARE = 0.08  # of the variance, below which a pattern does little harm
_EXACT_FIT = 1e-12  # the share of the variance that rounding leaves
_CYCLE_ORDER = 2  # the autoregression of one pair of complex roots
_YEAR = np.timedelta64(364, "D")


def evident_period(series: Series, terms: Terms) -> int | None:
    """Return the period of a pattern that the terms leave out, fixed or not, if one is evident."""
    period = _likeliest_period(_recent_residuals(series, terms))
    return None if period is None or _is_annual(series) else period


def is_fixed_pattern(series: Series, terms: Terms, period: int) -> bool:
    """Whether an evident pattern keeps its phase, as a cycle does not."""
    return _is_more_than_a_cycle(_recent_residuals(series, terms), period)


def _recent_residuals(series: Series, terms: Terms) -> np.ndarray:
    return terms.on_all_dates(terms.detrend(series.values))[-_LATEST:]


def _likeliest_period(z: np.ndarray) -> int | None:
    """Return the period whose means explain the most of the AR(1) errors, by BIC."""
    dates = np.flatnonzero(np.isfinite(z[1:] + z[:-1]))
    lagged = z[dates]
    current = z[dates + 1]
    if len(dates) < 2 * FEWEST_CYCLES or not lagged.any():
        return None
    rho = inner(lagged, current) / inner(lagged, lagged)
    errors = current - rho * lagged
    errors -= errors.mean()
    total = inner(errors, errors)
    if total == 0:
        return None

    bic_gains = {}
    for period in _PERIODS:
        if FEWEST_CYCLES * period > len(z):
            break
        seasons = dates % period
        counts = np.maximum(np.bincount(seasons), 1)
        share = np.sum(np.bincount(seasons, errors) ** 2 / counts) / total
        statistic = _likelihood_ratio(share, len(dates), period)
        if share > _LEAST_SHARE and chi_squared_tail(statistic, period - 1) < _EVIDENT:
            bic_gains[period] = statistic - (period - 1) * math.log(len(dates))
    return max(bic_gains, key=lambda period: bic_gains[period], default=None)


def _is_more_than_a_cycle(z: np.ndarray, period: int) -> bool:
    """Whether seasonal means still matter beside an autoregression that can hold a cycle.

    A period that no calendar has must hold up against a whole cycle of lags.
    """
    order = _CYCLE_ORDER if period in CALENDAR_PERIODS else period
    windows = np.lib.stride_tricks.sliding_window_view(z, order + 1)
    dates = np.flatnonzero(np.isfinite(windows).all(axis=1))
    if len(dates) <= 2 * (order + period):
        return True  # too few to overrule the first finding
    current = windows[dates, -1]
    lagged = windows[dates, :-1]
    dummies = dates[:, None] % period == np.arange(period)
    without_seasons = residual_squares(current, np.column_stack([lagged, np.ones(len(dates))]))
    with_seasons = residual_squares(current, np.column_stack([lagged, dummies]))
    if without_seasons <= _EXACT_FIT * inner(current, current):
        return True  # an exact wave keeps its phase
    share = 1 - with_seasons / without_seasons
    statistic = _likelihood_ratio(share, len(dates) - order, period)
    return chi_squared_tail(statistic, period - 1) < _CONFIRMED


def _likelihood_ratio(share: float, nobs: int, period: int) -> float:
    """Return -(n - period/2 - 1) log(1 - R**2), for seasonal means that explain that share.

    With Bartlett's correction of n, it is close to chi-squared on period - 1 degrees of freedom.
    """
    return -(nobs - period / 2 - 1) * math.log(max(1 - share, _EXACT_FIT))


def residual_squares(y: np.ndarray, regressors: np.ndarray) -> float:
    """Return the residual sum of squares of a least-squares regression."""
    coefficients, *_ = np.linalg.lstsq(regressors, y)
    residuals = y - regressors @ coefficients
    return float(inner(residuals, residuals))


def _is_annual(series: Series) -> bool:
    """Whether the dates are a year or more apart, which leaves no room for seasons."""
    times = None if series.index is None else labels.times_of(series.index)
    if times is None or times.dtype.kind != "M":
        return False
    return bool(np.diff(times).min() >= _YEAR)
