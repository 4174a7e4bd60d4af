"""Deterministic patterns that a series plainly has, and its terms do not."""

import math
from dataclasses import replace

import numpy as np

from mlroot.estimation.least_squares import choose_lags, dickey_fuller
from mlroot.report.diagnostics import chi_squared_tail
from mlroot.sample.specification import FEWEST_CYCLES, FEWEST_FREE, SHORTEST_SEARCH
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner

_PERIODS = (*range(2, 14), 24, 52)
_EVIDENT = 1e-4  # a p-value, for each of those periods
_SEASON_SHARE = 0.08  # of the variance, below which a pattern does little harm
_SPIKE = 0.6  # of the squared changes
_LATEST = 20_000  # observations that are looked at for a season
_SHIFT_SHARE, _SHIFT_RATIO = 0.5, -5.0  # of the variance; a Dickey-Fuller ratio beyond chance


def seasonal_period(y: np.ndarray, terms: Terms) -> int | None:
    """The period whose means explain the most of the AR(1) errors, by BIC, if that is evident."""
    z = terms.spread(terms.remove(y))[-_LATEST:]
    dates = np.flatnonzero(np.isfinite(z[1:] + z[:-1]))
    if len(dates) < 2 * FEWEST_CYCLES or not (lagged := z[dates]).any():
        return None
    errors = z[dates + 1] - lagged * (inner(lagged, z[dates + 1]) / inner(lagged, lagged))
    errors -= errors.mean()
    total, gains = inner(errors, errors), {}
    for period in _PERIODS:
        if FEWEST_CYCLES * period <= len(z) and total:
            seasons = dates % period
            explained = np.sum(np.bincount(seasons, errors) ** 2 / np.bincount(seasons).clip(1))
            gain = (period / 2 + 1 - len(dates)) * math.log(max(1 - explained / total, 1e-12))
            if explained > _SEASON_SHARE * total and chi_squared_tail(gain, period - 1) < _EVIDENT:
                gains[period] = gain - (period - 1) * math.log(len(dates))
    period = max(gains, key=gains.__getitem__, default=0)
    return (period and math.lcm(period, terms.seasons or 1)) or None


def level_shift(y: np.ndarray, terms: Terms) -> int | None:
    """The first observation of a new regime, if that explains much and leaves no unit root."""
    wider = replace(terms, trend="c", breaks="auto", break_in="level")
    if terms.breaks or terms.room < SHORTEST_SEARCH + FEWEST_FREE:
        return None
    for each in dict.fromkeys([wider, replace(wider, trend=terms.trend)]):
        shifted = each.dated(y)
        before, after = replace(each, breaks=()).remove(y), shifted.remove(y)
        if inner(after, after) < (1 - _SHIFT_SHARE) * inner(before, before):
            lags = int(choose_lags(y[:, None], shifted)[0])
            if dickey_fuller_ratio(y, shifted, lags) < _SHIFT_RATIO:
                return int(np.searchsorted(terms.dates, shifted.breaks[0]))
    return None


def spike(y: np.ndarray) -> int | None:
    """An observation whose step out and step back are most of the series' movement."""
    changes = np.diff(y)
    returns = -2 * changes[1:] * changes[:-1]
    return int(returns.argmax()) + 1 if returns.max() > _SPIKE * inner(changes, changes) else None


def dickey_fuller_ratio(y: np.ndarray, terms: Terms, lags: int) -> float:
    with np.errstate(all="ignore"):  # an exact geometric series leaves least squares no residual
        return float(dickey_fuller(y[:, None], terms, lags)[0])
