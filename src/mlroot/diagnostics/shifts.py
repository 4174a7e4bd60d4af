"""Which breaks a series supports, and shifts in its level that a test did not allow for."""

import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from mlroot.diagnostics.patterns import bic_lags
from mlroot.diagnostics.residuals import dickey_fuller_ratio
from mlroot.estimation.broken_trend import known_break_regression, most_lags_before_break
from mlroot.estimation.statistics import with_likeliest_break
from mlroot.sample.specification import FEWEST_FREE, LONGEST_SEARCH_FOR_TWO, SHORTEST_SEARCH
from mlroot.sample.terms import Terms

_PRICE_OF_A_DATE = 3  # in coefficients; with 2, one random walk in six supports a break
# Dickey-Fuller ratios beyond chance, by the number of shifts whose dates were searched for
_BEYOND_CHANCE = {1: -4.5, 2: -5.0}
_THETAS = np.linspace(-1, 0, 21)  # the moving averages of a walk under noise
_HOPELESS = -3.0  # a ratio with one lag, above which better dates and lags are not worth their time


def supported_breaks(y: np.ndarray, terms: Terms) -> Terms:
    """Return the terms with those of their breaks that are worth their price. Dates are known.

    Of all subsets it takes that with the least

        T log RSS + (coefficients of its breaks + 3 for each date) log T,

    which is BIC with a price for the search. RSS is from Perron's regression, in which the root
    is free, so the wandering of a random walk is little evidence of a break.
    """
    assert terms.breaks != "auto"
    lags = max(bic_lags(y, terms), bic_lags(y, replace(terms, breaks=())))
    lags = min(lags, most_lags_before_break(terms))
    sizes = range(terms.break_count + 1)
    subsets = [dates for size in sizes for dates in combinations(terms.breaks, size)]
    candidates = [replace(terms, breaks=dates) for dates in subsets]
    return min(candidates, key=lambda candidate: _criterion(y, candidate, lags))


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
        and _criterion(y, dated, lags) < _noisy_walk_criterion(y, dated, lags)
    )


def _criterion(y: np.ndarray, terms: Terms, lags: int) -> float:
    """That of `supported_breaks`."""
    (deviance,) = known_break_regression(y[:, None], terms, lags).deviance
    rows = len(y) - 1 - lags
    price = (len(terms.break_shapes) + _PRICE_OF_A_DATE) * math.log(rows)
    value = deviance + price * terms.break_count
    return math.inf if math.isnan(value) else value


def _noisy_walk_criterion(y: np.ndarray, terms: Terms, lags: int) -> float:
    """The same for a walk under noise, whose slow swings look like shifts, on the same rows.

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
