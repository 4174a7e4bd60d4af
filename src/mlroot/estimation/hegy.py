"""The regression of Hylleberg, Engle, Granger and Yoo (1990), for any period S.

With the seasonal difference d[t] = y[t] - y[t-S] and p lags,

    d[t] = terms + sum over k of (a_k C_k[t] + b_k S_k[t])
                 + phi_1 d[t-1] + ... + phi_p d[t-p] + e[t],

    C_k[t] =   sum over j = 1..S of cos(j w_k) y[t-j],
    S_k[t] = - sum over j = 1..S of sin(j w_k) y[t-j],    w_k = 2 pi k / S,  k = 0, ..., S // 2.

There is a unit root at the frequency w_k exactly when a_k = b_k = 0. At 0 and at pi the sine
vanishes, and the statistic is the t ratio of a_k. Elsewhere it is the F ratio of the pair. The
joint statistic is the F ratio of all S - 1 coefficients with k > 0.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mlroot.estimation.lags import lag_limit
from mlroot.sample.terms import Terms

_ROWS_PER_LAG = 4  # of those that the terms and the S levels leave free
_VALUES_AT_A_TIME = 1 << 17  # of the regressors, so that they stay in the processor's cache


class HEGYStatistics(NamedTuple):
    """For a block of series. NaN marks a series whose regression is singular."""

    by_frequency: np.ndarray  # of shape (S // 2 + 1, series)
    joint: np.ndarray
    lags: np.ndarray


def is_t_ratio(harmonic: int, period: int) -> bool:
    """Whether the frequency 2 pi harmonic / period is 0 or pi, where the root is real."""
    return 2 * harmonic % period == 0


def most_hegy_lags(terms: Terms, period: int) -> int:
    """The most lags that the regression can bear. Each costs a row and a coefficient."""
    return (terms.nobs - 2 * period - terms.count) // _ROWS_PER_LAG


def hegy_statistics(
    y: np.ndarray, terms: Terms, period: int, lags: int | str = "auto"
) -> HEGYStatistics:
    """The statistics of each column of y.

    With `lags="auto"` each series takes the lags with the least BIC on a common sample, up to
    12 (n/100)**(1/4), and is then fitted on all the rows that those lags leave.
    """
    if isinstance(lags, str):
        max_lags = min(lag_limit(terms.nobs), most_hegy_lags(terms, period))
    else:
        max_lags = lags
    regression = _Regression(terms.detrend(y), terms.columns(), period)
    first_common_row = period + max_lags
    common = regression.moments(max_lags, first_common_row, terms.nobs)
    chosen = np.full(y.shape[1], max_lags)
    if isinstance(lags, str):
        chosen = _least_bic(common, terms.nobs - first_common_row, max_lags)

    by_frequency = np.empty((period // 2 + 1, y.shape[1]))
    joint = np.empty(y.shape[1])
    for count in np.unique(chosen).tolist():
        series = np.flatnonzero(chosen == count)
        # Drop the further lags, and add the early rows that only they ruled out.
        regressors = terms.count + period + count
        kept = [*range(regressors), -1]
        moments = common[series][:, kept][:, :, kept]
        moments += regression.moments(count, period + count, first_common_row, series)
        rows = terms.nobs - period - count
        by_frequency[:, series], joint[series] = _ratios(moments, rows, terms.count, period)
    return HEGYStatistics(by_frequency, joint, chosen)


class _Regression:
    """The variables of the regression, for a block of series.

    Their order is: the terms, y[t-1], ..., y[t-S], d[t-1], ..., d[t-p], and last d[t]. The S
    levels span the same space as the C_k and S_k, which `_ratios` turns to.
    """

    def __init__(self, y: np.ndarray, deterministic: np.ndarray, period: int) -> None:
        self.period = period
        self.deterministic = deterministic.T
        self.levels = np.ascontiguousarray(y.T)
        self.differences = np.zeros_like(self.levels)
        self.differences[:, period:] = self.levels[:, period:] - self.levels[:, :-period]

    def moments(
        self, lags: int, start: int, stop: int, series: np.ndarray | None = None
    ) -> np.ndarray:
        """The cross products of the variables over the dates from start to stop, by series."""
        if series is None:
            series = np.arange(len(self.levels))
        width = len(self.deterministic) + self.period + lags + 1
        moments = np.zeros((len(series), width, width))
        dates_at_a_time = max(min(stop - start, _VALUES_AT_A_TIME // width), 1)
        series_at_a_time = max(_VALUES_AT_A_TIME // (width * dates_at_a_time), 1)
        for first in range(0, len(series), series_at_a_time):
            some = slice(first, first + series_at_a_time)
            for date in range(start, stop, dates_at_a_time):
                x = self._variables(series[some], lags, date, min(date + dates_at_a_time, stop))
                moments[some] += x @ x.swapaxes(1, 2)
        return moments

    def _variables(self, series: np.ndarray, lags: int, start: int, stop: int) -> np.ndarray:
        """An array of shape (series, variables, dates)."""
        dates = stop - start
        deterministic = self.deterministic[:, start:stop]
        levels = self.levels[series, start - self.period : stop - 1]
        differences = self.differences[series, start - lags : stop]
        differences_by_lag = sliding_window_view(differences, dates, axis=1)[:, ::-1]
        parts = [
            np.broadcast_to(deterministic, (len(series), *deterministic.shape)),
            sliding_window_view(levels, dates, axis=1)[:, ::-1],
            differences_by_lag[:, 1:],
            differences_by_lag[:, :1],
        ]
        return np.concatenate(parts, axis=1)


def _least_bic(moments: np.ndarray, rows: int, max_lags: int) -> np.ndarray:
    """The p that minimises rows log(SSR_p) + p log(rows), for each series.

    The squares in the last row of the Cholesky factor are what each regressor in turn takes
    off the residual sum of squares. The last of them is what all of them leave.
    """
    squares = _cholesky(moments)[:, -1, -max_lags - 1 :] ** 2
    residual_squares = squares[:, ::-1].cumsum(axis=1)[:, ::-1]
    bic = rows * np.log(residual_squares) + np.log(rows) * np.arange(max_lags + 1)
    return np.argmin(np.nan_to_num(bic, nan=np.inf), axis=1)


def _ratios(
    moments: np.ndarray, rows: int, deterministic: int, period: int
) -> tuple[np.ndarray, np.ndarray]:
    """The statistic at each frequency, and the joint one, from the cross products.

    Put the levels last among the regressors. The last block of the Cholesky factor,

        [ L  0 ]
        [ q' r ],

    is then that of the levels and d[t] with all else partialled out. The residual sum of squares
    is r**2, and the levels have the coefficients inverse(L') q. With G = H inverse(L'), for the H
    of `_to_harmonics`, (a_0, a_1, b_1, ...) is G q, and its covariance sigma**2 G G'.
    """
    width = moments.shape[1]
    levels = np.arange(deterministic, deterministic + period)
    others = np.setdiff1d(np.arange(width - 1), levels)
    order = np.r_[others, levels, width - 1]

    factor = _cholesky(moments[:, order[:, None], order])[:, -period - 1 :, -period - 1 :]
    variance = factor[:, -1, -1] ** 2 / (rows - width + 1)
    q = factor[:, -1, :-1, None]
    g = _to_harmonics(period) @ np.linalg.inv(factor[:, :-1, :-1]).swapaxes(1, 2)
    coefficients = (g @ q)[:, :, 0]
    covariance = variance[:, None, None] * (g @ g.swapaxes(1, 2))

    by_frequency = []
    for harmonic in range(period // 2 + 1):
        cosine = max(2 * harmonic - 1, 0)  # the place of a_k, which b_k follows
        if is_t_ratio(harmonic, period):
            by_frequency.append(coefficients[:, cosine] / np.sqrt(covariance[:, cosine, cosine]))
        else:
            by_frequency.append(_f_ratio(coefficients, covariance, slice(cosine, cosine + 2)))
    return np.array(by_frequency), _f_ratio(coefficients, covariance, slice(1, period))


def _f_ratio(coefficients: np.ndarray, covariance: np.ndarray, tested: slice) -> np.ndarray:
    """b' V^-1 b / r, for r coefficients b with covariance V."""
    b = coefficients[:, tested]
    solved = np.linalg.solve(covariance[:, tested, tested], b[:, :, None])[:, :, 0]
    return np.sum(b * solved, axis=1) / b.shape[1]


@cache
def _to_harmonics(period: int) -> np.ndarray:
    """The matrix from the coefficients of y[t-1], ..., y[t-S] to (a_0, a_1, b_1, a_2, ...)."""
    j = np.arange(1, period + 1)
    weights = []
    for harmonic in range(period // 2 + 1):
        frequency = 2 * np.pi * harmonic / period
        weights.append(np.cos(j * frequency))
        if not is_t_ratio(harmonic, period):
            weights.append(-np.sin(j * frequency))
    return np.linalg.inv(np.transpose(weights))


def _cholesky(moments: np.ndarray) -> np.ndarray:
    """The lower Cholesky factor of each matrix. A singular one alone turns NaN."""
    try:
        return np.linalg.cholesky(moments)
    except np.linalg.LinAlgError:
        if len(moments) == 1:
            return np.full_like(moments, np.nan)
        return np.concatenate([_cholesky(matrix[None]) for matrix in moments])
