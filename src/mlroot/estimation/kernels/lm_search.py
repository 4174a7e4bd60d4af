"""The LM statistic of Lee and Strazicich (2003), at every date or pair of dates.

The trend is estimated under the null, from the differences: a jump in the level is the difference
at its date, and a drift is the mean of the others. Model A has one drift, and model C one for each
regime. Let S be the series less that trend, from S[0] = 0, and dS[t] = S[t+1] - S[t]. The
statistic is the t ratio of phi in

    dS[t] = drift + pulses at the jumps + phi S[t] + c_1 dS[t-1] + ... + c_k dS[t-k] + e[t].

A pulse takes its row out of the regression. kernels/augmented.py describes `moments`.
"""

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.broken_trend import SearchedFit
from mlroot.estimation.kernels import augmented
from mlroot.estimation.kernels.augmented import DIFFERENCE, LEVEL
from mlroot.estimation.kernels.compiled import (
    inlined_kernel,
    interruptible_slices,
    kernel,
    summing_kernel,
)
from mlroot.estimation.kernels.vectors import difference
from mlroot.sample.terms import Terms


def least_lm_ratio(y: np.ndarray, terms: Terms, lags: int, dates: range, apart: int) -> SearchedFit:
    """Search these dates for each column of y. Two breaks lie at least `apart` periods apart."""
    rows = np.ascontiguousarray(Terms(len(y), "ct").detrend(y).T)
    count, nobs = rows.shape
    ratios = np.empty(count)
    slopes = np.empty(count)
    breaks = np.empty((count, terms.max_breaks), np.int64)
    drift_breaks = terms.break_in == "both"
    limits = (dates.start, dates.stop, apart)
    operations = len(dates) ** terms.max_breaks * augmented.operations_per_series(nobs, lags)
    for part in interruptible_slices(count, operations):
        _search(rows[part], lags, drift_breaks, limits, ratios[part], slopes[part], breaks[part])
    return SearchedFit(ratios, 1 + slopes, breaks.T)


@kernel
def _search(
    rows: np.ndarray,
    lags: int,
    drift_breaks: bool,
    limits: tuple[int, int, int],
    ratios: np.ndarray,
    slopes: np.ndarray,
    breaks: np.ndarray,
) -> None:
    start, stop, apart = limits
    nobs = rows.shape[1]
    break_count = breaks.shape[1]
    drift_count = break_count + 1 if drift_breaks else 1
    degrees_of_freedom = nobs - 2 - 2 * lags - break_count - drift_count
    edges = np.zeros(break_count + 2, np.int64)  # regime r is edges[r], ..., edges[r + 1] - 1
    edges[-1] = nobs
    s = np.empty(nobs)
    ds = np.empty(nobs - 1)
    sums = np.empty(lags + 2)
    moments = np.zeros((lags + 2, lags + 2))
    partialled = np.empty((lags + 1, augmented.PARTIALLED_COLUMNS))

    for series in range(len(rows)):
        y = rows[series]
        squared_differences = np.sum(np.diff(y) ** 2)
        ratios[series] = np.inf
        slopes[series] = np.nan
        breaks[series] = start
        for first in range(start, stop):
            # With one break, the first is also the last.
            lasts = range(first, first + 1) if break_count == 1 else range(first + apart, stop)
            for last in lasts:
                edges[1] = first
                edges[-2] = last
                _detrend(y, edges, drift_breaks, s)
                difference(s, ds)
                augmented.fill_difference_moments(ds, lags, moments)
                augmented.fill_level_moments(s, ds, lags, moments)
                _partial_out_terms(s, edges, drift_breaks, sums, moments)
                augmented.eliminate_lags(moments, partialled)

                level_squares = partialled[lags, 0]
                slope = partialled[lags, 1] / level_squares
                residual_squares = partialled[lags, 2] - slope * partialled[lags, 1]
                ratio = slope * np.sqrt(level_squares * degrees_of_freedom / residual_squares)
                if ar1.is_exact_fit(residual_squares, squared_differences):
                    ratio = -np.inf  # which ends as NaN
                if ratio < ratios[series]:
                    ratios[series] = ratio
                    slopes[series] = slope
                    breaks[series] = edges[1:-1]
        if np.isinf(ratios[series]):
            ratios[series] = np.nan


@inlined_kernel
def _detrend(y: np.ndarray, edges: np.ndarray, drift_breaks: bool, s: np.ndarray) -> None:
    """Fill s with S, which stands still at each jump."""
    regimes = len(edges) - 1
    rise = 0.0
    for regime in range(regimes):
        rise += y[edges[regime + 1] - 1] - y[edges[regime]]
    drift = rise / (len(y) - regimes)

    reached = 0.0
    for regime in range(regimes):
        values = y[edges[regime] : edges[regime + 1]]
        detrended = s[edges[regime] : edges[regime + 1]]
        if drift_breaks:
            drift = (values[-1] - values[0]) / (len(values) - 1)
        offset = reached - values[0]
        for t in range(len(values)):
            detrended[t] = values[t] + offset - drift * np.int32(t)  # 32 bits convert fastest
        reached = detrended[-1]


@inlined_kernel
def _partial_out_terms(
    s: np.ndarray, edges: np.ndarray, drift_breaks: bool, sums: np.ndarray, moments: np.ndarray
) -> None:
    """Take out the pulses and the drifts: dummies for sets of rows that do not overlap."""
    lags = len(moments) - 2
    regimes = len(edges) - 1
    for regime in range(1, regimes):
        sums[:] = 0
        _add_rows(s, edges[regime] - 1, edges[regime], sums)
        augmented.partial_out(moments, 0, sums, 1.0)

    sums[:] = 0
    row_count = 0
    for regime in range(regimes):
        start = max(edges[regime], lags)
        stop = edges[regime + 1] - 1
        _add_rows(s, start, stop, sums)
        row_count += stop - start
        if drift_breaks or regime == regimes - 1:
            augmented.partial_out(moments, 0, sums, float(row_count))
            sums[:] = 0
            row_count = 0


@summing_kernel
def _add_rows(s: np.ndarray, start: int, stop: int, sums: np.ndarray) -> None:
    """Add each column's sum over the rows t = start, ..., stop - 1. Differences telescope."""
    for lag in range(1, len(sums) - 1):
        sums[lag - 1] += s[stop - lag] - s[start - lag]
    sums[DIFFERENCE] += s[stop] - s[start]
    levels = s[start:stop]
    total = 0.0
    for t in range(len(levels)):
        total += levels[t]
    sums[LEVEL] += total
