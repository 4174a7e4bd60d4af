"""Quantiles of both statistics over one batch of Gaussian random walks, fast.

The plain version is `np.quantile` of `mle_statistics`. Here one walk serves every length
through its prefixes, only running sums are kept, and a fine histogram replaces the sort.
"""

from collections.abc import Sequence

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels.compiled import kernel
from mlroot.sample.trends import TERMS, Trend
from mlroot.simulation.fast_normals import fill_normal

_LANES = 512  # walks that advance together
_STEPS = 100  # drawn at a time
# Where each running sum starts in the state. Constant offsets let the compiler vectorise.
_FIRST, _LAST, _TOTAL, _TIMED, _SQUARES, _SHOCK_SQUARES = range(0, 6 * _LANES, _LANES)

# Both statistics are negative. The leading bits of a float32 sort its size into 256 bins per
# octave, here from 2**-20 to 2**12. Interpolating in a bin errs by under 1e-5 of a quantile.
_DROPPED_BITS = 15
_FIRST_BIN = int(np.float32(2.0**-20).view(np.int32)) >> _DROPPED_BITS
_BINS = 32 * 256
_EDGES = ((_FIRST_BIN + np.arange(_BINS + 1, dtype=np.int32)) << _DROPPED_BITS).view(np.float32)


def batch_quantiles(
    rng: np.random.Generator,
    walks: int,
    lengths: Sequence[int],
    trends: Sequence[Trend],
    levels: np.ndarray,
) -> np.ndarray:
    """Quantiles by trend, statistic, level and length. The lengths must be increasing."""
    counts = np.zeros((len(trends), len(ar1.STATISTICS), len(lengths), _BINS), np.int32)
    terms, stops = np.array([TERMS[trend] for trend in trends]), np.array(lengths)
    shocks = np.empty((_STEPS, _LANES), np.float32)
    for done in range(0, walks, _LANES):
        state = np.zeros(6 * _LANES)
        for time in range(0, lengths[-1], _STEPS):
            fill_normal(rng, shocks)
            _advance(shocks, time, state, stops, terms, min(_LANES, walks - done), counts)
    quantiles = np.empty((*counts.shape[:2], len(levels), len(lengths)))
    for trend, statistic, length in np.ndindex(counts.shape[:3]):
        smaller = np.concatenate([[0], counts[trend, statistic, length].cumsum()])
        quantiles[trend, statistic, :, length] = -np.interp((1 - levels) * walks, smaller, _EDGES)
    return quantiles


@kernel
def _advance(
    shocks: np.ndarray,
    time: int,
    state: np.ndarray,
    lengths: np.ndarray,
    terms: np.ndarray,
    used: int,
    counts: np.ndarray,
) -> None:
    """Extend the walks by these shocks, and tally them at each length that they pass."""
    sizes = np.empty((2, _LANES), np.float32)
    bins = sizes.view(np.int32)
    place = np.searchsorted(lengths, time + 1)
    for step in range(min(len(shocks), lengths[-1] - time)):
        nobs = time + step + 1
        for lane in range(_LANES):
            shock = np.float64(shocks[step, lane])
            level = state[_LAST + lane] + shock
            state[_LAST + lane] = level
            state[_TOTAL + lane] += level
            state[_TIMED + lane] += nobs * level
            state[_SQUARES + lane] += level * level
            state[_SHOCK_SQUARES + lane] += shock * shock
        if nobs == 1:
            for lane in range(_LANES):
                state[_FIRST + lane] = state[_LAST + lane]
        if nobs == lengths[place]:
            for trend in range(len(terms)):
                _statistics(state, nobs, terms[trend], sizes)
                for statistic in range(2):
                    tally = counts[trend, statistic, place]
                    for lane in range(used):
                        found = (bins[statistic, lane] >> _DROPPED_BITS) - _FIRST_BIN
                        tally[min(max(found, 0), _BINS - 1)] += 1
            place += 1


@kernel
def _statistics(state: np.ndarray, nobs: int, terms: int, sizes: np.ndarray) -> None:
    """Detrend the running sums, and feed them to the formulas of `ar1`."""
    half = (nobs - 1) / 2
    per_nobs = (terms >= 1) / nobs
    per_time_squares = (terms >= 2) * 12 / (nobs * (nobs * nobs - 1.0))
    divisor = ar1.residual_freedom(nobs, terms, 0)
    for lane in range(_LANES):
        first, last, total = state[_FIRST + lane], state[_LAST + lane], state[_TOTAL + lane]
        timed = state[_TIMED + lane] - (half + 1) * total
        mean, slope = total * per_nobs, timed * per_time_squares
        sums = ar1.Sums(
            nobs,
            state[_SQUARES + lane] - mean * total - slope * timed,
            state[_SHOCK_SQUARES + lane]
            - first * first
            - 2 * slope * (last - first - slope * half),
            first - mean + slope * half,
            last - mean - slope * half,
        )
        gap = ar1.unit_gap(sums)
        residual = ar1.residual_squares(sums, gap)
        sizes[0, lane] = -ar1.pivotal(gap, ar1.lagged_squares(sums), residual, divisor)
        sizes[1, lane] = -ar1.normalized(nobs, gap)
