"""`robust_test`: a verdict on a real series, with nothing to choose."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, Literal

import numpy as np

from mlroot.distributions.resampling import resample, significance
from mlroot.estimation.statistics import mle_statistics
from mlroot.inference.options import LEVELS, Options
from mlroot.report.result import MLETestResult, result_of
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series
from mlroot.sample.specification import specified
from mlroot.sample.terms import BreakIn, Terms
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError

MIN_NOBS = 20
_WEIGHTS = np.array([1, 0.9, 0.9, 0.8])  # MLE and Dickey-Fuller; then both with a trend added
_PILOT = 1999  # resamples that set the scale of each statistic
_DRIFT_LEVEL = 0.1


def robust_test(
    y: Any,
    *,
    trend: Literal["auto", "c", "ct"] = "auto",
    seasons: int | None = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    gaps: Gaps = "refuse",
    replications: int = 1999,
    rng: Any = 0,
) -> MLETestResult:
    """Test for a unit root, allowing for a trend, short-run dynamics and a changing variance.

    The statistic is the most extreme of the exact MLE and the Dickey-Fuller ratio, with and
    without a trend, each over its own 5% point. The p-value is from a wild bootstrap that
    chooses the lags again in every resample. See docs/method.md.

    Parameters
    ----------
    y : array_like
        At least 20 observations, oldest first. Missing values at the ends are trimmed.
    trend : {"auto", "c", "ct"}
        Stationarity around a constant or a line, or around just one of them.
    seasons, breaks, break_in, gaps
        As in `mle_test`.
    replications : int
        The number of resamples.
    rng : int, Generator or None
        The source of their randomness. By default every call gives the same answer.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.
    """
    terms = {"seasons": seasons, "breaks": breaks, "break_in": break_in, "gaps": gaps}
    options = Options.of("robust", trend=trend, replications=replications, rng=rng, **terms)
    return run_robust(*specified(y, options), options)


def run_robust(series: Series, terms: Terms, options: Options) -> MLETestResult:
    from mlroot.distributions.averaged_null import averaged_null
    from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

    y, rng = series.values, generator(options.rng)
    if len(y) < MIN_NOBS:
        raise InputError(
            f"the robust test needs at least {MIN_NOBS} observations, got {len(y)}; "
            "the plain MLE test takes 10"
        )
    check_random(series)
    candidates = [replace(terms, trend="c"), terms] if options.trend == "auto" else [terms]

    def statistics(columns: np.ndarray) -> np.ndarray:
        """A row for each statistic, and a last one for the distance from start to end."""
        found = [prewhitened(columns, each) for each in candidates]
        return np.array([*chain(*(each[:2] for each in found)), np.abs(found[0].rise)])

    null, observed = averaged_null(y, candidates), statistics(y[:, None])
    simulated = resample(statistics, null.simulate, terms, options.replications, rng)
    pilot = np.hstack([observed, *_first(simulated, _PILOT)])
    # Without a trend a drifting series is never rejected, so those tests would only cost power.
    drifts = len(candidates) > 1 and np.mean(pilot[-1] >= observed[-1]) <= _DRIFT_LEVEL
    used = slice(2 * drifts, -1)
    scale = (
        np.abs(np.nanquantile(pilot[used], 0.05, axis=1)) / _WEIGHTS[used.start : len(pilot) - 1]
    )

    def union(block: np.ndarray) -> np.ndarray:
        return (block[used] / scale[:, None]).min(axis=0)

    stat = float(union(observed)[0])
    if not np.isfinite(stat):
        raise InputError("the series is deterministic or nearly so, and leaves nothing to test")
    found = significance(stat, map(union, chain([pilot[:, 1:]], simulated)))

    # On a rejection, name the trend if it was needed to reject, or if BIC would keep it.
    needed = (observed[used, 0] / scale).argmin() >= 2
    fits = null.level_deviances[0] - null.level_deviances[-1] > np.log(len(y))
    chosen = candidates[-1 if drifts or (found.pvalue <= LEVELS["10%"] and (needed or fits)) else 0]
    lags = int(prewhitened(y[:, None], chosen).lags[0])
    return result_of(
        series, chosen, options, stat, found, mle_statistics(y, chosen, lags).rho, lags
    )


def _first(blocks: Iterator[np.ndarray], count: int) -> Iterator[np.ndarray]:
    """Blocks, until they hold this many series. The rest are left in the iterator."""
    while count > 0 and (block := next(blocks, None)) is not None:
        count -= block.shape[1]
        yield block
