"""Quantiles of a statistic under its null hypothesis, batch by batch, with their sparsity.

The sparsity s = dq/dp is the slope of the quantile function, or one over the density. The quantile
of N series has the standard error s sqrt(p (1 - p) / N), whatever the number of batches.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from mlroot.distributions.resampling import resample
from mlroot.experiments.analyse import Analysis
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError
from mlroot.support.sharing import sharing
from mlroot.unitroot.base import UnitRootTest

_MOST_FAILURES = 0.1  # series with no statistic, as a share of those in the smallest tail
_HALF_WIDTH = 0.5  # of the secant that gives the sparsity, on the normal scale
_BLOM = 3 / 8


def simulate_batches(study: CriticalValueStudy, seed: int, batches: Iterable[int]) -> np.ndarray:
    """Return these batches, by batch, level, length, statistic and (quantile, sparsity).

    Each batch has its own stream at each length, so it is the same in whichever job it runs.
    """
    analyses = {nobs: study.analyses(nobs) for nobs in study.lengths}
    quantiles = []
    for batch in batches:
        by_length = []
        for nobs in study.lengths:
            labels = (seed, "critical values", nobs, batch)
            drawn = _null_statistics(analyses[nobs], study.batch_size(batch), labels)
            by_statistic = [_quantiles(study, each, drawn[each]) for each in analyses[nobs]]
            by_length.append(np.stack(by_statistic, axis=1))
        quantiles.append(np.stack(by_length, axis=1))
    return np.array(quantiles)


def _null_statistics(
    analyses: list[Analysis], count: int, labels: tuple[Any, ...]
) -> dict[Analysis, np.ndarray]:
    """Return the statistics that each test would have alone. Tests of one null draw them once."""
    by_null = defaultdict(list)
    statistics = {}
    for analysis in analyses:
        if _has_the_usual_null(analysis.test):
            by_null[analysis.test.null].append(analysis)
        else:
            with np.errstate(all="ignore"):
                own = analysis.test.null_statistics(analysis.terms, count, stream(*labels))
            statistics[analysis] = own
    for group in by_null.values():
        statistics |= zip(group, _on_shared_series(group, count, stream(*labels)), strict=True)
    return statistics


def _has_the_usual_null(test: UnitRootTest) -> bool:
    """Whether its series are Gaussian walks or noise, whatever its options."""
    own = type(test)
    draws_as_usual = own.simulate_null is UnitRootTest.simulate_null
    return draws_as_usual and own.null_statistics is UnitRootTest.null_statistics


def _on_shared_series(group: list[Analysis], count: int, rng: np.random.Generator) -> np.ndarray:
    """Return a row of statistics for each test. They share the fits that they have in common."""
    first = group[0]

    def simulate(rng: np.random.Generator, size: int) -> np.ndarray:
        return first.test.simulate_null(rng, first.terms, size)

    def compute(y: np.ndarray) -> list[np.ndarray]:
        with sharing(y):
            return [analysis.test.compute(y, analysis.terms).value for analysis in group]

    return np.concatenate(list(resample(compute, simulate, first.terms, count, rng)), axis=1)


def _quantiles(study: CriticalValueStudy, analysis: Analysis, statistics: np.ndarray) -> np.ndarray:
    """Return a row for each level: the critical value, and the sparsity there.

    The batches are averaged, so their bias would not average out. The k-th of m sorted values
    is therefore placed at Blom's (k - 3/8)/(m + 1/4), which is unbiased for a normal law.
    """
    failed = ~np.isfinite(statistics)
    if failed.mean() > _MOST_FAILURES * study.smallest_tail():
        raise InputError(
            f"{analysis.label} has no finite value for {failed.mean():.1%} of the series "
            f"of length {analysis.terms.span}, so its quantiles would mislead"
        )
    probabilities = np.array(study.levels)
    if analysis.test.tail == "right":
        probabilities = 1 - probabilities
    statistics = statistics[~failed]
    quantiles = np.quantile(statistics, probabilities, method="normal_unbiased")
    return np.column_stack([quantiles, _sparsity(statistics, probabilities)])


def _sparsity(statistics: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    """Return dq/dp, from the quantiles on either side of each probability (Siddiqui, 1960).

    The secant is taken against z, the normal quantile of p, in which q is nearly straight even in
    a tail. Then dq/dp = (dq/dz) / phi(z). It reaches no further than the extreme values.
    """
    z = ndtri(probabilities)
    farthest = -ndtri((1 - _BLOM) / (len(statistics) + 1 - 2 * _BLOM))
    ends = np.clip([z - _HALF_WIDTH, z + _HALF_WIDTH], -farthest, farthest)
    lower, upper = np.quantile(statistics, ndtr(ends), method="normal_unbiased")
    density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    return (upper - lower) / (ends[1] - ends[0]) / density
