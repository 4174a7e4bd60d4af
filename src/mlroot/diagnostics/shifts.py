"""Shifts in the level of a series that its test did not allow for."""

import math
from dataclasses import replace
from itertools import product

import numpy as np

from mlroot.diagnostics.patterns import bic_lags
from mlroot.diagnostics.residuals import dickey_fuller_ratio
from mlroot.estimation.break_count import break_criterion, supported_breaks
from mlroot.estimation.broken_trend import most_lags_before_break
from mlroot.estimation.statistics import with_likeliest_break
from mlroot.sample.specification import FEWEST_FREE, LONGEST_SEARCH_FOR_TWO, SHORTEST_SEARCH
from mlroot.sample.terms import Terms

# Dickey-Fuller ratios beyond chance, by the number of shifts whose dates were searched for
_BEYOND_CHANCE = {1: -4.5, 2: -5.0}
_THETAS = np.linspace(-1, 0, 21)  # the moving averages of a walk under noise
_HOPELESS = -3.0  # a ratio with one lag, above which better dates and lags are not worth their time


def level_shifts(y: np.ndarray, terms: Terms) -> list[int]:
    """Return the first rows of one or two new regimes that leave no unit root, or else none.

    They must be supported, and more than the terms have. They are tried around a constant, and
    then around the trend of the terms.
    """
    trends = dict.fromkeys(["c", "c" if terms.trend == "n" else terms.trend])
    for trend, count in product(trends, _counts_to_try(terms)):
        search = replace(terms, trend=trend, breaks="auto", break_in="level", max_breaks=count)
        if dickey_fuller_ratio(y, search.with_estimated_break(y), lags=1) > _HOPELESS:
            continue
        dated = with_likeliest_break(y, search, lags=0)
        if _explain(y, dated):
            return dated.break_rows
    return []


def _explain(y: np.ndarray, dated: Terms) -> bool:
    """Whether the shifts leave no unit root, are supported, and fit better than a noisy walk."""
    lags = min(bic_lags(y, dated), most_lags_before_break(dated))
    return (
        dickey_fuller_ratio(y, dated, lags) < _BEYOND_CHANCE[dated.break_count]
        and supported_breaks(y, dated) == dated
        and break_criterion(y, dated, lags) < _noisy_walk_criterion(y, dated, lags)
    )


def _noisy_walk_criterion(y: np.ndarray, terms: Terms, lags: int) -> float:
    """`break_criterion` for a walk under noise, whose slow swings look like shifts.

    Its differences are an MA(1). The sine transform makes them independent, with variances in
    proportion to 1 + theta**2 + 2 theta cos(pi j / (T + 1)), which gives the exact likelihood.
    """
    from scipy.fft import dst  # SciPy is slow to load

    differences = np.diff(replace(terms, breaks=()).detrend(y)[lags:])
    rows = len(differences)
    squares = dst(differences, type=1, norm="ortho") ** 2
    cosines = np.cos(np.pi * np.arange(1, rows + 1) / (rows + 1))

    def deviance(theta: float) -> float:
        variances = 1 + theta**2 + 2 * theta * cosines
        return rows * math.log((squares / variances).sum()) + np.log(variances).sum()

    return min(map(deviance, _THETAS))


def _counts_to_try(terms: Terms) -> list[int]:
    """Two shifts and then one, as far as the length allows."""
    most = 2 if terms.nobs <= LONGEST_SEARCH_FOR_TWO else 1
    return [
        count
        for count in range(most, terms.break_count, -1)
        if terms.effective_nobs >= SHORTEST_SEARCH[count] + FEWEST_FREE
    ]
