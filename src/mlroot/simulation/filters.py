"""Compiled steps from shocks to resampled series with a unit root. A series is a row here."""

import numpy as np

from mlroot.estimation.kernels.compiled import kernel

ROWS_AT_ONCE = 4  # in `integrate_alike`


@kernel
def gather(pool: np.ndarray, picks: np.ndarray, rows: np.ndarray) -> None:
    """Fill the end of each row with its picks from the pool: rows[:, -m:] = pool[picks]."""
    start = rows.shape[1] - picks.shape[1]
    for row in range(len(rows)):
        drawn = rows[row, start:]
        row_picks = picks[row]
        for t in range(len(drawn)):
            drawn[t] = pool[row_picks[t]]


@kernel
def integrate(
    shocks: np.ndarray,
    models: np.ndarray,
    ar: np.ndarray,
    theta: np.ndarray,
    seasonal_theta: np.ndarray,
    period: np.ndarray,
) -> None:
    """Turn each row of shocks e into a series y with a unit root, in place:

        v[t] = (1 + theta L)(1 + seasonal_theta L**period) e[t],
        d[t] = b_1 d[t-1] + ... + b_k d[t-k] + v[t],
        y[t] = y[t-1] + d[t],

    where L is the lag operator, and everything before the sample is zero.

    Row i follows the model numbered `models[i]`. That number picks b_1, ..., b_k from the rows
    of `ar`, which may end in zeros, and an entry of each of the last three arguments.
    """
    scratch = np.empty(shocks.shape[1])
    for row in range(len(shocks)):
        x = shocks[row]
        model = models[row]
        if theta[model] != 0:
            _add_moving_average(x, theta[model], 1, scratch)
        if seasonal_theta[model] != 0:
            _add_moving_average(x, seasonal_theta[model], period[model], scratch)

        order = ar.shape[1]
        while order > 0 and ar[model, order - 1] == 0:
            order -= 1
        _sum_autoregression(x, ar[model, :order], scratch)


@kernel
def integrate_alike(shocks: np.ndarray, b: np.ndarray) -> None:
    """`integrate` for rows that all follow the one autoregression b, with no moving average.

    Each step of a series waits for the one before, so four series take their steps side by side.
    The number of rows must be a multiple of that.
    """
    nobs = shocks.shape[1]
    for row in range(0, len(shocks), ROWS_AT_ONCE):
        x1, x2, x3, x4 = shocks[row], shocks[row + 1], shocks[row + 2], shocks[row + 3]
        for t in range(nobs):
            d1, d2, d3, d4 = x1[t], x2[t], x3[t], x4[t]
            for lag in range(min(t, len(b)), 0, -1):
                coefficient = b[np.uint64(lag - 1)]
                earlier = np.uint64(t - lag)
                d1 += coefficient * x1[earlier]
                d2 += coefficient * x2[earlier]
                d3 += coefficient * x3[earlier]
                d4 += coefficient * x4[earlier]
            x1[t], x2[t], x3[t], x4[t] = d1, d2, d3, d4

        y1 = y2 = y3 = y4 = 0.0
        for t in range(nobs):
            y1 += x1[t]
            y2 += x2[t]
            y3 += x3[t]
            y4 += x4[t]
            x1[t], x2[t], x3[t], x4[t] = y1, y2, y3, y4


@kernel
def _add_moving_average(x: np.ndarray, theta: float, lag: int, earlier: np.ndarray) -> None:
    """Replace x[t] by x[t] + theta x[t - lag]. `earlier` is room for a copy."""
    later = x[lag:]
    for t in range(len(later)):
        earlier[t] = x[t]
    for t in range(len(later)):
        later[t] += theta * earlier[t]


@kernel
def _sum_autoregression(x: np.ndarray, b: np.ndarray, d: np.ndarray) -> None:
    """Replace v, which is in x, by y. The differences are left in d."""
    b_1 = b[0] if len(b) > 0 else 0.0
    difference = 0.0
    level = 0.0
    for t in range(len(x)):
        earlier_terms = x[t]
        for lag in range(min(t, len(b)), 1, -1):
            # Unsigned indices spare the compiler its test for negative ones.
            earlier_terms += b[np.uint64(lag - 1)] * d[np.uint64(t - lag)]
        difference = earlier_terms + b_1 * difference  # added last, since it must be waited for
        d[t] = difference
        level += difference
        x[t] = level
