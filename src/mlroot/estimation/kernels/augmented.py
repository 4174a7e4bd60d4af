"""The augmented Dickey-Fuller regression at every number of lags, from one elimination.

With d[t] = z[t+1] - z[t], the regression with k lags is

    d[t] = slope z[t] + b_1 d[t-1] + ... + b_k d[t-k] + e[t].

`moments` is the upper triangle of the cross products of d[t-1], ..., d[t-K], z[t] and d[t],
in that order, where K is the most lags. Differences before the sample count as zero.

`partialled` gets a row for each k = 0, ..., K. It holds the cross products of z[t] and d[t]
after both are regressed on k lags, from which the slope and the residual sum of squares
follow (Frisch and Waugh, 1933). `estimation.adf` has the plain version of all this.
"""

import numpy as np

from mlroot.estimation.kernels.compiled import (
    inlined_kernel,
    interruptible_slices,
    kernel,
    summing_kernel,
)
from mlroot.estimation.kernels.vectors import difference, dot

LEVEL = -2  # the places of z[t] and d[t] in `moments`
DIFFERENCE = -1
PARTIALLED_COLUMNS = 3  # the sums of z[t]**2, z[t] d[t] and d[t]**2


def partialled_moments(z: np.ndarray, trend_terms: int, max_lags: int) -> np.ndarray:
    """`partialled` for each column of z, on the rows that have all the lags.

    The regression also has a constant if `trend_terms` is 1, and a line if it is 2. The
    result has the shape (3, max_lags + 1, series).
    """
    rows = np.ascontiguousarray(z.T)
    count, nobs = rows.shape
    partialled = np.empty((count, max_lags + 1, PARTIALLED_COLUMNS))
    for part in interruptible_slices(count, operations_per_series(nobs, max_lags)):
        _fill_partialled_moments(rows[part], trend_terms, partialled[part])
    return partialled.T


def operations_per_series(nobs: int, max_lags: int) -> int:
    """Roughly the multiplications that the moments and their elimination take."""
    columns = max_lags + 2
    return nobs * columns + columns**3


@kernel
def _fill_partialled_moments(rows: np.ndarray, trend_terms: int, partialled: np.ndarray) -> None:
    max_lags = partialled.shape[1] - 1
    first_row = max_lags
    z = np.empty(rows.shape[1])
    d = np.empty(len(z) - 1)
    moments = np.zeros((max_lags + 2, max_lags + 2))
    for series in range(len(rows)):
        # The terms absorb the first value and the line to the last, and without those a large
        # level or slope costs no digits.
        y = rows[series]
        origin = y[0] if trend_terms > 0 else 0.0
        slope = (y[-1] - y[0]) / len(d) if trend_terms > 1 else 0.0
        for t in range(len(z)):
            z[t] = y[t] - origin - slope * np.int32(t)
        difference(z, d)
        fill_difference_moments(d, first_row, moments)
        fill_level_moments(z, d, first_row, moments)
        if trend_terms > 0:
            _partial_out_trend(z, first_row, trend_terms, moments)
        eliminate_lags(moments, partialled[series])


@kernel
def fill_difference_moments(d: np.ndarray, first_row: int, moments: np.ndarray) -> None:
    """Fill the products of the differences and their lags, summed over t >= first_row.

    Lagging both factors once more shifts the sum by one date. So each diagonal takes one
    pass over the series, and then a correction at either end. With the rows t = f, ..., l,

        M(i, j) = sum of d[t-i] d[t-j] = M(i-1, j-1) + d[f-i] d[f-j] - d[l+1-i] d[l+1-j].
    """
    max_lags = len(moments) - 2
    end = len(d)
    for distance in range(max_lags + 1):
        start = max(first_row, distance)
        total = dot(d[start:], d[start - distance :])
        if distance == 0:
            moments[DIFFERENCE, DIFFERENCE] = total
        else:
            moments[distance - 1, DIFFERENCE] = total

        for lag in range(1, max_lags + 1 - distance):
            total -= d[end - lag] * d[end - lag - distance]
            if first_row - lag - distance >= 0:
                total += d[first_row - lag] * d[first_row - lag - distance]
            moments[lag - 1, lag - 1 + distance] = total


@kernel
def fill_level_moments(z: np.ndarray, d: np.ndarray, first_row: int, moments: np.ndarray) -> None:
    """Fill the products with z[t], given those of the differences.

    Since z[t] = z[t-1] + d[t-1], the product with each lag follows from the one before:

        N(j) = sum of z[t] d[t-j] = N(j-1) + M(1, j) + z[f-1] d[f-j] - z[l] d[l+1-j].
    """
    last_row = len(d) - 1
    level = z[first_row:-1]
    total = dot(level, d[first_row:])
    moments[LEVEL, LEVEL] = dot(level, level)
    moments[LEVEL, DIFFERENCE] = total
    for lag in range(1, len(moments) - 1):
        total += moments[0, lag - 1] - z[last_row] * d[last_row + 1 - lag]
        if first_row - lag >= 0:
            total += z[first_row - 1] * d[first_row - lag]
        moments[lag - 1, LEVEL] = total


@kernel
def _partial_out_trend(
    z: np.ndarray, first_row: int, trend_terms: int, moments: np.ndarray
) -> None:
    """Take a constant, and then time, out of all the columns. `first_row` must have all lags.

    Time is measured from the middle row. Sums of differences telescope: for the rows
    t = f, ..., l and h = (l - f)/2,

        sum of d[t-j]             = z[l+1-j] - z[f-j],
        sum of (t - f - h) d[t-j] = h (z[l+1-j] + z[f-j]) - (z[f+1-j] + ... + z[l-j]).
    """
    max_lags = len(moments) - 2
    end = len(z) - 1
    row_count = end - first_row
    half_span = (row_count - 1) / 2
    with_constant = np.zeros(max_lags + 2)
    with_time = np.zeros(max_lags + 2)

    level_sum, level_time_sum = _sums_with_time(z[first_row:end])
    with_constant[LEVEL] = level_sum
    with_time[LEVEL] = level_time_sum

    inner_levels = level_sum - z[first_row]  # z[first_row + 1 - lag] + ... + z[end - 1 - lag]
    for lag in range(max_lags + 1):
        column = DIFFERENCE if lag == 0 else lag - 1
        earliest = z[first_row - lag]
        latest = z[end - lag]
        with_constant[column] = latest - earliest
        with_time[column] = half_span * (latest + earliest) - inner_levels
        inner_levels += earliest - z[end - 1 - lag]

    partial_out(moments, 0, with_constant, row_count)
    if trend_terms > 1:
        time_squares = row_count * (float(row_count) ** 2 - 1) / 12
        partial_out(moments, 0, with_time, time_squares)


@summing_kernel
def _sums_with_time(x: np.ndarray) -> tuple[float, float]:
    """The sums of x[t] and of x[t] times t, with t measured from its middle."""
    middle = (len(x) - 1) / 2
    total = 0.0
    timed_total = 0.0
    for t in range(len(x)):
        total += x[t]
        timed_total += x[t] * (np.int32(t) - middle)  # 32 bits convert fastest
    return total, timed_total


@kernel
def eliminate_lags(moments: np.ndarray, partialled: np.ndarray) -> None:
    """Partial out one lag after another, in place, and fill `partialled` on the way."""
    max_lags = len(moments) - 2
    for lags in range(max_lags + 1):
        partialled[lags, 0] = moments[LEVEL, LEVEL]
        partialled[lags, 1] = moments[LEVEL, DIFFERENCE]
        partialled[lags, 2] = moments[DIFFERENCE, DIFFERENCE]
        if lags < max_lags:
            partial_out(moments, lags + 1, moments[lags], moments[lags, lags])


@inlined_kernel
def partial_out(
    moments: np.ndarray, first_column: int, products: np.ndarray, squares: float
) -> None:
    """Regress the columns from `first_column` on one variable, given its products with them."""
    reciprocal = 1 / squares
    # Unsigned indices spare the compiler its test for negative ones.
    columns = np.uint64(len(moments))
    for i in range(np.uint64(first_column), columns):
        coefficient = products[i] * reciprocal
        for j in range(i, columns):
            moments[i, j] -= coefficient * products[j]


@kernel
def solve_for_lags(eliminated: np.ndarray, slope: float, b: np.ndarray) -> None:
    """Fill b with b_1, ..., b_k, by back substitution in what `eliminate_lags` left."""
    for i in range(len(b) - 1, -1, -1):
        total = eliminated[i, DIFFERENCE] - slope * eliminated[i, LEVEL]
        for j in range(i + 1, len(b)):
            total -= eliminated[i, j] * b[j]
        b[i] = total / eliminated[i, i]
