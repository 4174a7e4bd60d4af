"""Dickey-Fuller regressions that hold the breaks in the trend among their regressors.

With k lags, and a break whose new regime starts at b, they are

    dy[t] = mu + beta t + theta DU[t] + gamma DT[t] + d D[t]
            + (rho - 1) y[t-1] + c_1 dy[t-1] + ... + c_k dy[t-k] + e[t].

From b on, the step DU is 1 and the ramp DT is 1, 2, 3, ... The pulse D is 1 at b alone. Model A
has no ramp, model B has only the ramp, and model C has all three (Perron, 1989). Zivot and Andrews
(1992) leave out the pulse, and try every b.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.adf import PartialledMoments
from mlroot.estimation.regression import regress
from mlroot.sample.break_search import BreakRegressors, projections
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.support.sharing import shared

Fit = TypeVar("Fit", bound=tuple[np.ndarray, ...])


class KnownBreakFit(NamedTuple):
    """An entry for each series."""

    t_ratio: np.ndarray  # of rho - 1
    rho: np.ndarray
    lag_sum: np.ndarray  # c_1 + ... + c_k
    residual_sd: np.ndarray
    deviance: np.ndarray  # T log RSS, for T rows


class SearchedFit(NamedTuple):
    """The regression with the least t ratio. The last axis of each array is the series."""

    t_ratio: np.ndarray
    rho: np.ndarray
    breaks: np.ndarray  # the first row of each new regime


@shared
def known_break_regression(y: np.ndarray, terms: Terms, lags: int) -> KnownBreakFit:
    """Perron's regression, with a pulse at each step. Seasons are taken out beforehand."""
    assert terms.breaks != "auto"
    z = replace(terms, breaks=()).detrend(y)
    unit = np.abs(z).max(axis=0)  # in which no sum of squares overflows
    differences, level, lagged = _dickey_fuller_columns(z / unit, lags)
    columns = [*replace(terms, seasons=None).columns().T]
    if "step" in terms.break_shapes:
        columns += [(terms.dates == date).astype(float) for date in terms.breaks]
    deterministic = [column[lags + 1 :] for column in columns]

    fit = regress(differences, [*deterministic, *lagged, level])
    is_exact = ar1.is_exact_fit(fit.residual_squares, inner(differences, differences))
    residual_squares = np.where(is_exact, np.nan, fit.residual_squares)
    return KnownBreakFit(
        t_ratio=np.where(is_exact, np.nan, fit.t_ratios[-1]),
        rho=np.where(is_exact, np.nan, 1 + fit.coefficients[-1]),
        lag_sum=fit.coefficients[len(deterministic) : -1].sum(axis=0),
        residual_sd=unit * np.sqrt(residual_squares / fit.degrees_of_freedom),
        deviance=len(differences) * (np.log(residual_squares) + 2 * np.log(unit)),
    )


def most_lags_before_break(terms: Terms) -> int:
    """The most lags that leave that regression rows in the first regime, and a spare one."""
    pulses = terms.break_count if "step" in terms.break_shapes else 0
    spare = ar1.degrees_of_freedom(terms.nobs, terms.count + pulses, 0) - 1
    first_regime = terms.break_rows[0] - 1  # its rows, without lags
    needed = 1 if terms.break_in == "level" else 2
    return max(min(spare // 2, first_regime - needed), 0)


def searched_break_regression(y: np.ndarray, terms: Terms, lags: int, dates: range) -> SearchedFit:
    """Zivot and Andrews' regression, at that one of the dates where its t ratio is least.

    All else is partialled out of y[t-1] and dy[t] once. Their products with the break at every
    date are then running sums (sample/break_search.py), so the time is linear in the sample.
    """
    line = Terms(len(y), "ct")
    differences, level, lagged = _dickey_fuller_columns(line.detrend(y), lags)
    first_row = lags + 1
    fixed = [*line.columns()[first_row:].T, *lagged]
    regressors = BreakRegressors(line.dates[first_row:], fixed, terms.break_shapes)
    searched = slice(dates.start - first_row, dates.stop - first_row)
    moments = [[element[..., searched] for element in row] for row in regressors.moments()]

    def on_the_break(residuals: np.ndarray) -> np.ndarray:
        products = [product[:, searched] for product in regressors.products(residuals)]
        return np.array(projections(moments, products))

    level = regressors.residuals(level)
    change = regressors.residuals(differences)
    level_part = on_the_break(level)
    change_part = on_the_break(change)
    at_each_date = PartialledMoments(
        level_squares=inner(level, level) - inner(level_part, level_part).T,
        cross_product=inner(level, change) - inner(level_part, change_part).T,
        difference_squares=inner(change, change) - inner(change_part, change_part).T,
    )

    residual_squares = at_each_date.residual_squares
    variance = residual_squares / ar1.degrees_of_freedom(len(y), terms.count, lags)
    slopes = at_each_date.slope
    ratios = slopes * np.sqrt(at_each_date.level_squares / variance)
    best = np.where(np.isnan(ratios), np.inf, ratios).argmin(axis=0)
    series = np.arange(y.shape[1])
    is_exact = ar1.is_exact_fit(residual_squares, inner(differences, differences)).any(axis=0)
    return SearchedFit(
        t_ratio=np.where(is_exact, np.nan, ratios[best, series]),
        rho=1 + slopes[best, series],
        breaks=dates.start + best[None],
    )


def with_own_lags(fit: Callable[[np.ndarray, int], Fit], y: np.ndarray, lags: np.ndarray) -> Fit:
    """`fit(y, k)` for a block in which each series has its own k."""
    counts = np.unique(lags).tolist()
    with np.errstate(all="ignore"):
        if len(counts) == 1:
            return fit(y, counts[0])
        parts = [fit(y[:, lags == count], count) for count in counts]
    original_order = np.argsort(np.argsort(lags, kind="stable"))
    fields = [np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)]
    return type(parts[0])(*(field[..., original_order] for field in fields))


def _dickey_fuller_columns(
    z: np.ndarray, lags: int
) -> tuple[np.ndarray, np.ndarray, list[np.ndarray]]:
    """dz[t], z[t-1] and the lags of dz[t], on the rows that have them all."""
    dz = np.diff(z, axis=0)
    lagged = [dz[lags - lag : -lag] for lag in range(1, lags + 1)]
    return dz[lags:], z[lags:-1], lagged
