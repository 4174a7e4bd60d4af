"""`mle_test`: the paper's test of one series."""

import math
from typing import Any

import numpy as np

from mlroot.distributions import exact, surface
from mlroot.distributions.bootstrap import null_of
from mlroot.distributions.resampling import Significance, resample, significance
from mlroot.estimation.ar1 import Statistic
from mlroot.estimation.fit import no_maximum
from mlroot.estimation.least_squares import choose_lags
from mlroot.estimation.statistics import mle_statistics, most_lags
from mlroot.inference.options import LEVELS, Lags, Method, Options
from mlroot.report.result import MLETestResult, result_of
from mlroot.sample.series import Gaps, Series
from mlroot.sample.specification import specified
from mlroot.sample.terms import BreakIn, Terms
from mlroot.sample.trends import Trend
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError


def mle_test(
    y: Any,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    lags: Lags = 0,
    method: Method = "auto",
    replications: int = 9999,
    rng: Any = None,
    seasons: int | None = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    gaps: Gaps = "refuse",
) -> MLETestResult:
    """Test for a unit root with the exact maximum-likelihood estimate of an autoregression.

    This is the paper's test. For a real series whose dynamics you do not know, use
    `robust_test`.

    Parameters
    ----------
    y : array_like
        At least 10 observations, oldest first. Missing values at the ends are trimmed.
    trend : {"c", "n", "ct"}
        Stationarity around a constant, around zero, or around a linear trend.
    statistic : {"pivotal", "normalized"}
        (rho - 1) sqrt(sum of z[t-1]**2) / sigma, or n (rho - 1), for the detrended series z.
    lags : int or "auto"
        Lagged differences, as in the augmented Dickey-Fuller test. "auto" takes the number
        with the least BIC in that regression, up to 12 (n/100)**(1/4), n/4 - 1 and 36.
    method : {"auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"}
        Where the p-value comes from. "auto" is "bootstrap" with lags, otherwise "monte-carlo"
        with seasons, breaks or kept gaps, and otherwise "surface". "wild" allows heavy tails
        and changing variance. "exact" needs the normalized statistic.
    replications : int
        Series to simulate, for the last three methods.
    rng : int, Generator or None
        The source of their randomness.
    seasons : int
        The length of a cycle, such as 4 or 12, in which each season has its own mean.
        Seasonal unit roots are not tested.
    breaks : sequence or "auto"
        The first observation of each new regime: index labels for a pandas Series, otherwise
        positions from 0. "auto" allows one break at an unknown date.
    break_in : {"level", "slope", "both"}
        What changes at a break. A break in the slope implies `trend="ct"`.
    gaps : {"refuse", "keep", "drop"}
        "keep" tests the observations at their true dates, and "drop" joins them.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.
    """
    options = Options(
        trend, statistic, lags, method, replications, seasons, breaks, break_in, gaps, rng
    )
    return run_mle(*specified(y, options), options)


def run_mle(series: Series, terms: Terms, options: Options) -> MLETestResult:
    y, options = series.values, options.settled(terms)
    lags = int(choose_lags(y[:, None], terms)[0] if options.lags == "auto" else options.lags)
    if lags > most_lags(terms.room):
        beside = "" if terms.room == len(y) else f" and {terms.count} deterministic terms"
        raise InputError(
            f"{len(y)} observations{beside} allow at most {most_lags(terms.room)} lags, got {lags}"
        )
    fit = mle_statistics(y, terms, lags)
    stat = float(getattr(fit, options.statistic))
    if not math.isfinite(stat) or (lags == 0 and fit.rho < -1 + 1e-13):
        raise no_maximum(lags + 1)
    found = mle_significance(stat, y, terms, options, lags)
    return result_of(series, terms, options, stat, found, fit.rho, lags)


def mle_significance(
    stat: float, y: np.ndarray, terms: Terms, options: Options, lags: int
) -> Significance:
    """`options` must be settled."""
    if options.method == "surface":
        where = len(y), terms.trend, options.statistic
        critical = surface.critical_value(list(LEVELS.values()), *where).tolist()
        pvalue = float(surface.pvalue(stat, *where))
    elif options.method == "exact":
        critical = [exact.critical_value(level, len(y), terms.trend) for level in LEVELS.values()]
        pvalue = exact.pvalue(stat, len(y), terms.trend)
    else:

        def statistic(columns: np.ndarray) -> np.ndarray:
            return getattr(mle_statistics(columns, terms, lags), options.statistic)

        rng, null = generator(options.rng), null_of(options.method, y, terms, lags)
        return significance(stat, resample(statistic, null, terms, options.replications, rng))
    return Significance(pvalue, dict(zip(LEVELS, critical, strict=True)))
