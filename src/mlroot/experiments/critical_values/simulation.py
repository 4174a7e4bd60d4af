"""Quantiles of a statistic under its null hypothesis, batch by batch, with their sparsity.

The sparsity s = dq/dp is the slope of the quantile function, or one over the density. The quantile
of N series has the standard error s sqrt(p (1 - p) / N), whatever the number of batches.
"""

from collections.abc import Iterable

import numpy as np
from scipy.stats import norm

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError

_MOST_FAILURES = 0.1  # series with no statistic, as a share of those in the smallest tail
_HALF_WIDTH = 0.5  # of the secant that gives the sparsity, on the normal scale
_BLOM = 3 / 8


def simulate_batches(study: CriticalValueStudy, seed: int, batches: Iterable[int]) -> np.ndarray:
    """Return the batches with these numbers, by batch, level, length and (quantile, sparsity).

    Each batch has its own stream at each length, so it is the same in whichever job it runs.
    """
    quantiles = []
    for batch in batches:
        by_length = [_batch_quantiles(study, seed, batch, nobs) for nobs in study.lengths]
        quantiles.append(np.stack(by_length, axis=1))
    return np.array(quantiles)


def _batch_quantiles(study: CriticalValueStudy, seed: int, batch: int, nobs: int) -> np.ndarray:
    """Return a row for each level: the critical value, and the sparsity there.

    The batches are averaged, so their bias would not average out. The k-th of m sorted values
    is therefore placed at Blom's (k - 3/8)/(m + 1/4), which is unbiased for a normal law.
    """
    setup = study.setup(nobs)
    rng = stream(seed, "critical values", nobs, batch)
    with np.errstate(all="ignore"):
        statistics = setup.test.null_statistics(setup.terms, study.batch_size(batch), rng)

    failed = ~np.isfinite(statistics)
    if failed.mean() > _MOST_FAILURES * study.smallest_tail():
        raise InputError(
            f"{study.test.title()} has no finite value for {failed.mean():.1%} of the series "
            f"of length {nobs}, so its quantiles would mislead"
        )
    probabilities = np.array(study.levels)
    if setup.test.tail == "right":
        probabilities = 1 - probabilities
    statistics = statistics[~failed]
    quantiles = np.quantile(statistics, probabilities, method="normal_unbiased")
    return np.column_stack([quantiles, _sparsity(statistics, probabilities)])


def _sparsity(statistics: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    """Return dq/dp, from the quantiles on either side of each probability (Siddiqui, 1960).

    The secant is taken against z, the normal quantile of p, in which q is nearly straight even in
    a tail. Then dq/dp = (dq/dz) / phi(z). It reaches no further than the extreme values.
    """
    z = norm.ppf(probabilities)
    farthest = norm.isf((1 - _BLOM) / (len(statistics) + 1 - 2 * _BLOM))
    ends = np.clip([z - _HALF_WIDTH, z + _HALF_WIDTH], -farthest, farthest)
    lower, upper = np.quantile(statistics, norm.cdf(ends), method="normal_unbiased")
    return (upper - lower) / (ends[1] - ends[0]) / norm.pdf(z)
