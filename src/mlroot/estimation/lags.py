"""How many lagged differences a test uses, and the rules that choose them.

Every rule compares the augmented Dickey-Fuller regressions with k = min_lags, ..., max_lags
lags on a common sample, the T rows of the longest (Ng and Perron, 2005). RSS(k) is a
regression's residual sum of squares.

bic      the least T log RSS(k) + k log T
aic      the least T log RSS(k) + 2 k
hqic     the least T log RSS(k) + 2 k log log T   (Hannan and Quinn, 1979)
maic     the least T log RSS(k) + 2 (k + tau(k)), where
         tau(k) = slope(k)**2 (sum of z[t-1]**2) / (RSS(k) / T)   (Ng and Perron, 2001)
t-stat   the most lags whose last is significant at 10%   (Ng and Perron, 1995)
auto     bic, always on least-squares residuals, even in a test that detrends by GLS

Only bic-all-rows, which urca's point-optimal test has, gives each regression all its own rows.
Schwert's (1989) l4 and l12 depend on the length alone: 4 or 12 (n/100)**(1/4), rounded down.
"""

import math
from typing import Any, Literal, get_args

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.adf import PartialledMoments, adf_regression, nested_regressions
from mlroot.sample.terms import Terms
from mlroot.support.sharing import shared

LagRule = Literal["auto", "bic", "aic", "hqic", "maic", "t-stat", "bic-all-rows"]
Lags = int | LagRule

SCHWERT_RULES = {"l4": 4, "l12": 12}  # the lags of each at n = 100

LAG_RULES = get_args(LagRule)
LAG_WORDS = (*LAG_RULES, *SCHWERT_RULES)  # all that `lags` may be, if not a number
LAG_LIMITS = ("statsmodels", "arch")  # what `max_lags` may be, if not a number

_MOST_LAGS = 100
_MOST_LAGS_TRIED = 36
_SIGNIFICANT_T_RATIO = 1.6448536269514722  # the normal law's 95% point
_OTHER_NAMES = {
    "sic": "bic",
    "sbc": "bic",
    "sbic": "bic",
    "hq": "hqic",
    "hqc": "hqic",
    "tstat": "t-stat",
}


def lag_spelling(lags: Any) -> Any:
    """Our name for a rule that was typed in capitals, or by another of its names."""
    if not isinstance(lags, str):
        return lags
    word = _OTHER_NAMES.get(lags.lower(), lags.lower())
    return word if word in LAG_WORDS else lags


@shared
def choose_lags(
    y: np.ndarray,
    terms: Terms,
    rule: LagRule = "auto",
    min_lags: int = 0,
    max_lags: int | str | None = None,
    penalty: float = 1.0,
) -> np.ndarray:
    """The lags that the rule chooses for each column of y.

    `max_lags` is by default `lag_limit`. `penalty` multiplies a criterion's charge for a lag.
    """
    max_lags = most_tried(terms, min_lags, max_lags)
    if rule == "bic-all-rows":
        return _by_bic_on_all_rows(y, range(min_lags, max_lags + 1), penalty)
    regressions = nested_regressions(y, terms, max_lags)
    row_count = len(y) - 1 - max_lags
    with np.errstate(all="ignore"):
        if rule == "t-stat":
            return _last_significant_lag(regressions, row_count, min_lags)
        criterion = _information_criterion(regressions, row_count, rule, penalty)
    criterion[np.isnan(criterion)] = np.inf  # a singular regression
    return min_lags + criterion[min_lags:].argmin(axis=0)


def most_tried(terms: Terms, min_lags: int, max_lags: int | str | None) -> int:
    """The number that `max_lags` stands for."""
    if max_lags is None:
        return max(lag_limit(terms.effective_nobs), min_lags)
    if isinstance(max_lags, str):
        return max(_limit_of_package(max_lags, terms), min_lags)
    return max_lags


def schwert_lags(nobs: int, rule: str = "l12") -> float:
    """4 or 12 (n/100)**(1/4), the rules of Schwert (1989), before they are rounded."""
    return SCHWERT_RULES[rule] * (nobs / 100) ** 0.25


def lag_limit(nobs: int) -> int:
    """The most lags that a rule tries by default: Schwert's, within reason."""
    return min(int(schwert_lags(nobs)), most_lags(nobs), _MOST_LAGS_TRIED)


def most_lags(nobs: int) -> int:
    """The most lags that leave four observations for each coefficient."""
    return min(nobs // 4 - 1, _MOST_LAGS)


def bearable_lags(terms: Terms) -> int:
    """The most lags that a test can be given: those that leave a degree of freedom.

    Each lag costs two, a row of the regression and a coefficient.
    """
    spare = ar1.degrees_of_freedom(terms.nobs, terms.count, 0) - 1
    return min(max(spare // 2, 0), _MOST_LAGS)


def _limit_of_package(package: str, terms: Terms) -> int:
    """Schwert's l12 rounded up, but under half the length, which the two packages count apart."""
    half = terms.nobs // 2 if package == "statsmodels" else (terms.nobs - 1) // 2
    return min(math.ceil(schwert_lags(terms.nobs)), half - terms.count - 1)


def _by_bic_on_all_rows(y: np.ndarray, tried: range, penalty: float) -> np.ndarray:
    """The least -2 log-likelihood + (k + 3) log T, where T = n - 1 - k.

    The regression has a constant alone. Since T differs, the choice depends on the units of y.
    """
    criteria = []
    for lags in tried:
        rows = len(y) - 1 - lags
        residual_squares = adf_regression(y, Terms(len(y), "c"), lags).residual_squares
        deviance = rows * (np.log(2 * np.pi * residual_squares / rows) + 1)
        criteria.append(deviance + penalty * (lags + 3) * np.log(rows))
    return tried.start + np.nan_to_num(criteria, nan=np.inf).argmin(axis=0)


def _information_criterion(
    regressions: PartialledMoments, row_count: int, rule: LagRule, penalty: float
) -> np.ndarray:
    """The criterion by number of lags and series."""
    residual_squares = regressions.residual_squares
    lags = np.arange(len(residual_squares))[:, None]
    fit = row_count * np.log(residual_squares)
    if rule in ("auto", "bic"):
        return fit + penalty * np.log(row_count) * lags
    if rule == "aic":
        return fit + penalty * 2 * lags
    if rule == "hqic":
        return fit + penalty * 2 * np.log(np.log(row_count)) * lags
    level_squares = regressions.level_squares[0]
    tau = regressions.slope**2 * level_squares / (residual_squares / row_count)
    return fit + penalty * 2 * (lags + tau)


def _last_significant_lag(
    regressions: PartialledMoments, row_count: int, min_lags: int
) -> np.ndarray:
    """The squared t ratio of lag k is (RSS(k - 1) - RSS(k)) / (RSS(k) / T)."""
    residual_squares = regressions.residual_squares
    chosen = np.full(residual_squares.shape[1], min_lags)
    for k in range(min_lags + 1, len(residual_squares)):
        gain = residual_squares[k - 1] - residual_squares[k]
        squared_t_ratio = gain / (residual_squares[k] / row_count)
        chosen[squared_t_ratio >= _SIGNIFICANT_T_RATIO**2] = k
    return chosen
