"""How many of the breaks that a search found the data support. The criterion is

    T log RSS + (coefficients of the breaks + 3 for each date) log T,

which is BIC with a price for the search. RSS is from Perron's regression on T rows. Its root is
free, so the wandering of a random walk is little evidence of a break.
"""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np

from mlroot.estimation.broken_trend import known_break_regression, most_lags_before_break
from mlroot.estimation.lags import choose_lags
from mlroot.sample.terms import Terms

_PRICE_OF_A_DATE = 3  # in coefficients; with 2, one random walk in six supports a break


def supported_breaks(y: np.ndarray, terms: Terms) -> Terms:
    """The terms, with that subset of their dated breaks which has the least criterion."""
    assert terms.breaks != "auto"
    by_bic = [choose_lags(y[:, None], each)[0] for each in (terms, replace(terms, breaks=()))]
    lags = min(int(max(by_bic)), most_lags_before_break(terms))
    sizes = range(terms.break_count + 1)
    subsets = [dates for size in sizes for dates in combinations(terms.breaks, size)]
    candidates = [replace(terms, breaks=dates) for dates in subsets]
    return min(candidates, key=lambda candidate: break_criterion(y, candidate, lags))


def break_criterion(y: np.ndarray, terms: Terms, lags: int) -> float:
    """The criterion of one series. It is infinite where the regression cannot be fitted."""
    (deviance,) = known_break_regression(y[:, None], terms, lags).deviance
    rows = len(y) - 1 - lags
    price = (len(terms.break_shapes) + _PRICE_OF_A_DATE) * math.log(rows)
    value = deviance + price * terms.break_count
    return math.inf if math.isnan(value) else value
