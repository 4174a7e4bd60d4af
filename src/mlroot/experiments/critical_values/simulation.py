"""Quantiles of a statistic under its null hypothesis, batch by batch."""

from collections.abc import Iterable

import numpy as np

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError

_MOST_FAILURES = 0.1  # series with no statistic, as a share of those in the smallest tail


def simulate_batches(study: CriticalValueStudy, seed: int, batches: Iterable[int]) -> np.ndarray:
    """Return the critical values of the batches with these numbers, by batch, level and length.

    Each batch has its own stream at each length, so it is the same in whichever job it runs.
    """
    quantiles = []
    for batch in batches:
        by_length = [_batch_quantiles(study, seed, batch, nobs) for nobs in study.lengths]
        quantiles.append(np.column_stack(by_length))
    return np.array(quantiles)


def _batch_quantiles(study: CriticalValueStudy, seed: int, batch: int, nobs: int) -> np.ndarray:
    """Return a critical value for each level.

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
    return np.quantile(statistics[~failed], probabilities, method="normal_unbiased")
