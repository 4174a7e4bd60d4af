"""Quantiles of both MLE statistics over one batch of Gaussian random walks, fast.

The plain version is `np.quantile` of `mle_statistics`, and a test holds this one to it.
Three things make it faster:

- One walk serves every length, through its first n values.
- No walk is stored. The statistics are functions of a few running sums.
- A fine histogram of each statistic replaces the sort.
"""

from collections.abc import Sequence

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels.compiled import kernel
from mlroot.sample.trends import TERMS, Trend
from mlroot.simulation.fast_normals import fill_normal

_LANES = 512  # walks that advance together
_STEPS = 100  # shocks drawn at a time for each

# The running sums of the walks y[t] = e[1] + ... + e[t] lie end to end in one array, each from
# its offset. Constant offsets let the compiler vectorise the loops over the lanes.
_FIRST = 0  # y[1]
_LAST = _LANES  # y[n]
_SUM = 2 * _LANES  # sum of y[t]
_TIME_SUM = 3 * _LANES  # sum of t y[t]
_SQUARES = 4 * _LANES  # sum of y[t]**2
_SHOCK_SQUARES = 5 * _LANES  # sum of e[t]**2
_SUMS_SIZE = 6 * _LANES

_STATISTICS = len(ar1.STATISTICS)
_PIVOTAL = ar1.STATISTICS.index("pivotal")
_NORMALIZED = ar1.STATISTICS.index("normalized")

# Both statistics are negative, and the histogram is of their magnitudes. Read as an integer,
# a positive float32 grows with its value. Without its last 15 bits that integer numbers 256
# bins in each octave. Interpolating within a bin errs by under 1e-5 of a quantile.
_DROPPED_BITS = 15
_BINS_PER_OCTAVE = 256
_SMALLEST_MAGNITUDE = np.float32(2.0**-20)
_OCTAVES = 32  # up to 2**12
_BINS = _OCTAVES * _BINS_PER_OCTAVE
_FIRST_BIN = int(_SMALLEST_MAGNITUDE.view(np.int32)) >> _DROPPED_BITS
_BIN_NUMBERS = _FIRST_BIN + np.arange(_BINS + 1, dtype=np.int32)
_BIN_EDGES = (_BIN_NUMBERS << _DROPPED_BITS).view(np.float32)


def batch_quantiles(
    rng: np.random.Generator,
    walks: int,
    lengths: Sequence[int],
    trends: Sequence[Trend],
    levels: np.ndarray,
) -> np.ndarray:
    """Return quantiles by trend, statistic, level and length. The lengths must be increasing."""
    histograms = np.zeros((len(trends), _STATISTICS, len(lengths), _BINS), np.int32)
    term_counts = np.array([TERMS[trend] for trend in trends])
    length_array = np.array(lengths)
    shocks = np.empty((_STEPS, _LANES), np.float32)
    for walks_done in range(0, walks, _LANES):
        lanes_used = min(_LANES, walks - walks_done)
        sums = np.zeros(_SUMS_SIZE)
        for steps_done in range(0, lengths[-1], _STEPS):
            fill_normal(rng, shocks)
            _advance(shocks, steps_done, sums, length_array, term_counts, lanes_used, histograms)

    quantiles = np.empty((len(trends), _STATISTICS, len(levels), len(lengths)))
    ranks_by_magnitude = (1 - levels) * walks
    for trend, statistic, length in np.ndindex(len(trends), _STATISTICS, len(lengths)):
        below_each_edge = np.concatenate([[0], histograms[trend, statistic, length].cumsum()])
        magnitudes = np.interp(ranks_by_magnitude, below_each_edge, _BIN_EDGES)
        quantiles[trend, statistic, :, length] = -magnitudes
    return quantiles


@kernel
def _advance(
    shocks: np.ndarray,
    steps_done: int,
    sums: np.ndarray,
    lengths: np.ndarray,
    term_counts: np.ndarray,
    lanes_used: int,
    histograms: np.ndarray,
) -> None:
    """Extend the walks by these shocks, and count their statistics at each length passed."""
    magnitudes = np.empty((_STATISTICS, _LANES), np.float32)
    magnitude_bits = magnitudes.view(np.int32)
    next_length = np.searchsorted(lengths, steps_done + 1)
    for step in range(min(len(shocks), lengths[-1] - steps_done)):
        t = steps_done + step + 1
        for lane in range(_LANES):
            e = np.float64(shocks[step, lane])
            y = sums[_LAST + lane] + e
            sums[_LAST + lane] = y
            sums[_SUM + lane] += y
            sums[_TIME_SUM + lane] += t * y
            sums[_SQUARES + lane] += y * y
            sums[_SHOCK_SQUARES + lane] += e * e
        if t == 1:
            for lane in range(_LANES):
                sums[_FIRST + lane] = sums[_LAST + lane]
        if t == lengths[next_length]:
            for trend in range(len(term_counts)):
                _fill_magnitudes(sums, t, term_counts[trend], magnitudes)
                for statistic in range(_STATISTICS):
                    histogram = histograms[trend, statistic, next_length]
                    for lane in range(lanes_used):
                        bin_number = (magnitude_bits[statistic, lane] >> _DROPPED_BITS) - _FIRST_BIN
                        histogram[min(max(bin_number, 0), _BINS - 1)] += 1
            next_length += 1


@kernel
def _fill_magnitudes(sums: np.ndarray, n: int, term_count: int, magnitudes: np.ndarray) -> None:
    """Detrend the running sums, and write minus each statistic of each walk to `magnitudes`.

    With centred time s = t - (n + 1)/2, which runs from -h to h for h = (n - 1)/2, least
    squares gives z[t] = y[t] - m - b s, where

        m = sum(y) / n,   b = sum(s y) / sum(s**2),   sum(s**2) = n (n**2 - 1) / 12.

    Without a constant m = 0, and without a trend b = 0. The sums that `ar1` needs are then

        sum(z**2)               = sum(y**2) - m sum(y) - b sum(s y)
        sum((z[t] - z[t-1])**2) = sum(e**2) - y[1]**2 - 2 b (y[n] - y[1] - b h).
    """
    h = (n - 1) / 2
    mean_weight = 0.0
    if term_count >= 1:
        mean_weight = 1 / n
    slope_weight = 0.0
    if term_count >= 2:
        slope_weight = 12 / (n * (n * n - 1.0))
    degrees_of_freedom = ar1.degrees_of_freedom(n, term_count, 0)

    for lane in range(_LANES):
        y_1 = sums[_FIRST + lane]
        y_n = sums[_LAST + lane]
        sum_y = sums[_SUM + lane]
        sum_sy = sums[_TIME_SUM + lane] - (h + 1) * sum_y
        m = sum_y * mean_weight
        b = sum_sy * slope_weight

        squares = sums[_SQUARES + lane] - m * sum_y - b * sum_sy
        squared_differences = sums[_SHOCK_SQUARES + lane] - y_1 * y_1 - 2 * b * (y_n - y_1 - b * h)
        z_1 = y_1 - m + b * h
        z_n = y_n - m - b * h
        detrended = ar1.Sums(n, squares, squared_differences, z_1, z_n)

        one_minus_rho = ar1.estimate_one_minus_rho(detrended)
        lagged_squares = ar1.lagged_squares(detrended)
        residual_squares = ar1.residual_squares(detrended, one_minus_rho)
        pivotal = ar1.pivotal(one_minus_rho, lagged_squares, residual_squares, degrees_of_freedom)
        magnitudes[_PIVOTAL, lane] = -pivotal
        magnitudes[_NORMALIZED, lane] = -ar1.normalized(n, one_minus_rho)
