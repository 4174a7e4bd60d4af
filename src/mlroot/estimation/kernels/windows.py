"""The augmented Dickey-Fuller t ratio of every window of a series, by recursive least squares.

With d[t] = y[t] - y[t-1], the regression with k lags is

    d[t] = a + b_1 d[t-1] + ... + b_k d[t-k] + slope y[t-1] + e[t].

A window grows by a row at a time. The row is centred as in Welford (1962), and the regressors are
then taken out of it in turn, by the Givens rotations of Gentleman (1973), which need no square
roots. So a window costs the same whatever its length. No sum of squares is the difference of two
others, which would leave no digits in a series that grows a millionfold.

Each step waits for the one before, so `LANES` series take their steps side by side, in the lanes
of the processor's vector instructions. Arrays are kept in records: the compiler then knows that
they do not overlap, and need not check that at every step.
"""

from typing import Any

import numpy as np

from mlroot.estimation.kernels.compiled import interruptible_slices, kernel

LANES = 32

_ROUNDING = 1e-15  # of a series' range; variation below it counts as none
_CACHE_LINE = 64  # bytes; a vector that straddles two is slow to load and store


def _record(*names: str) -> np.dtype:
    return np.dtype([(name, float, LANES) for name in names])


# y[t-1], d[t], and the highest t |t| so far among the windows that end at this row.
_ROW = _record("level", "change", "highest")
# The regression of one window. Its sums of squares are net of the constant and the lags.
_FIT = _record("level_mean", "change_mean", "level_squares", "slope", "residual_squares", "weight")
# One variable of a regression with lags, and its entry in the latest row.
_VARIABLE = _record("mean", "squares", "entry", "gain")


def highest_ratios(y: np.ndarray, lags: int, min_window: int, every_start: bool) -> np.ndarray:
    """For each date and each column of y, the highest t ratio of the windows that end there.

    A window has at least `min_window` rows, and begins at any row or else at the first. Dates
    at which none ends get NaN. A window in which the series stands still has the ratio zero.
    """
    nobs, count = y.shape
    row_count = nobs - 1 - lags
    starts = np.arange(row_count - min_window + 1 if every_start else 1)
    squares = np.full(y.shape, np.nan)
    for first in range(0, count, LANES):
        series = y[:, first : first + LANES]
        width = series.shape[1]
        lanes = series[:, np.arange(LANES) % width]  # spare lanes repeat a series
        highest = _highest_squares(lanes, lags, min_window, starts)
        squares[lags + 1 :, first : first + LANES] = highest[:, :width]
    squares[np.isinf(squares)] = np.nan
    return np.copysign(np.sqrt(np.abs(squares)), squares)


def _highest_squares(y: np.ndarray, lags: int, min_window: int, starts: np.ndarray) -> np.ndarray:
    """The highest t |t| for each row of the regression, for exactly `LANES` series."""
    d = np.diff(y, axis=0)
    rows = _aligned(len(d) - lags, _ROW)
    rows["level"] = y[lags:-1]
    rows["change"] = d[lags:]
    rows["highest"] = -np.inf
    fit = _aligned(1, _FIT)
    floor = (_ROUNDING * np.ptp(y, axis=0)) ** 2
    for part in interruptible_slices(len(starts), len(rows) * LANES * (lags + 2) ** 2):
        if lags == 0:
            _scan(rows, starts[part], min_window, floor, fit)
        else:
            variables = _aligned(lags + 2, _VARIABLE)
            changes = np.ascontiguousarray(d)
            _scan_with_lags(rows, changes, starts[part], min_window, floor, fit, variables)
    return rows["highest"]


def _aligned(count: int, record: np.dtype) -> np.ndarray:
    """An array of records that begins at a cache line."""
    size = count * record.itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    skipped = -memory.ctypes.data % _CACHE_LINE
    return memory[skipped : skipped + size].view(record)


def _fused_kernel(function: Any) -> Any:
    """A kernel that may multiply and add in one instruction, and is copied into its callers."""
    return kernel(function, fastmath={"contract"}, forceinline=True)


@_fused_kernel
def _scan(
    rows: np.ndarray, starts: np.ndarray, min_window: int, floor: np.ndarray, fits: np.ndarray
) -> None:
    """Grow a window from each start to the last row, with no lags."""
    fit = fits[0]
    for start in starts:
        _begin(fit, rows[start], floor)
        for t in range(start + 1, len(rows)):
            row = rows[t]
            size = t - start + 1
            share = 1 / size
            freedom = size - 2.0 if size >= min_window else np.nan
            for lane in range(LANES):
                level = _centred(row.level, fit.level_mean, lane, share)
                change = _centred(row.change, fit.change_mean, lane, share)
                _add_row(fit, lane, level, change, 1 - share)
                _keep_highest(row, fit, lane, freedom)


@_fused_kernel
def _scan_with_lags(
    rows: np.ndarray,
    d: np.ndarray,
    starts: np.ndarray,
    min_window: int,
    floor: np.ndarray,
    fits: np.ndarray,
    variables: np.ndarray,
) -> None:
    """The same with lags. The variables are d[t-k], ..., d[t-1], y[t-1] and d[t], in that order."""
    fit = fits[0]
    lags = len(variables) - 2
    level, change = variables[lags], variables[lags + 1]
    coefficients = np.empty((lags, lags + 2, LANES))  # of each variable on each earlier lag
    for start in starts:
        _begin(fit, rows[start], floor)
        coefficients[:] = 0
        for j in range(lags):
            for lane in range(LANES):
                variables[j].mean[lane] = d[start + j, lane]
                variables[j].squares[lane] = floor[lane]

        for t in range(start + 1, len(rows)):
            row = rows[t]
            size = t - start + 1
            share = 1 / size
            freedom = size - 2.0 - lags if size >= min_window else np.nan
            for j in range(lags):
                lag, values = variables[j], d[t + j]
                for lane in range(LANES):
                    lag.entry[lane] = _centred(values, lag.mean, lane, share)
            for lane in range(LANES):
                level.entry[lane] = _centred(row.level, fit.level_mean, lane, share)
            for lane in range(LANES):
                change.entry[lane] = _centred(row.change, fit.change_mean, lane, share)
                fit.weight[lane] = 1 - share
            for j in range(lags):
                _take_out(variables, j, coefficients, fit)
            for lane in range(LANES):
                _add_row(fit, lane, level.entry[lane], change.entry[lane], fit.weight[lane])
                _keep_highest(row, fit, lane, freedom)


@_fused_kernel
def _begin(fit: Any, row: Any, floor: np.ndarray) -> None:
    """A window of one row. Its sums of squares start above zero, since they are divisors."""
    for lane in range(LANES):
        fit.level_mean[lane] = row.level[lane]
        fit.change_mean[lane] = row.change[lane]
        fit.level_squares[lane] = floor[lane]
        fit.residual_squares[lane] = floor[lane]
        fit.slope[lane] = 0


@_fused_kernel
def _centred(values: np.ndarray, means: np.ndarray, lane: int, share: float) -> float:
    """A value less the mean of the earlier rows. It then joins that mean, with its share."""
    deviation = values[lane] - means[lane]
    means[lane] += share * deviation
    return deviation


@_fused_kernel
def _take_out(variables: np.ndarray, j: int, coefficients: np.ndarray, fit: Any) -> None:
    """Replace each later entry of the row by its error of prediction from variable j."""
    lag = variables[j]
    for lane in range(LANES):
        before = lag.squares[lane]
        lag.squares[lane] = before + fit.weight[lane] * lag.entry[lane] ** 2
        scaled_weight = fit.weight[lane] / lag.squares[lane]
        lag.gain[lane] = scaled_weight * lag.entry[lane]
        fit.weight[lane] = scaled_weight * before
    for i in range(j + 1, len(variables)):
        later = variables[i]
        for lane in range(LANES):
            error = later.entry[lane] - coefficients[j, i, lane] * lag.entry[lane]
            coefficients[j, i, lane] += lag.gain[lane] * error
            later.entry[lane] = error


@_fused_kernel
def _add_row(fit: Any, lane: int, level: float, change: float, weight: float) -> None:
    """Update the regression of the change on the level, both net of the other regressors."""
    before = fit.level_squares[lane]
    after = before + weight * level * level
    error = change - fit.slope[lane] * level
    scaled_error = weight * error / after
    fit.level_squares[lane] = after
    fit.slope[lane] += scaled_error * level
    fit.residual_squares[lane] += scaled_error * before * error


@_fused_kernel
def _keep_highest(row: Any, fit: Any, lane: int, freedom: float) -> None:
    """t |t| rises with t, and needs no root. It is NaN, and so not kept, for a short window."""
    slope = fit.slope[lane]
    square = slope * abs(slope) * fit.level_squares[lane] * freedom / fit.residual_squares[lane]
    row.highest[lane] = square if square > row.highest[lane] else row.highest[lane]
