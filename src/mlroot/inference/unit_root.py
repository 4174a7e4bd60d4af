"""`mle_test`: the test of one series."""

import math
from typing import Any

import numpy as np

from mlroot.estimation.ar1 import Statistic
from mlroot.estimation.fit import no_maximum
from mlroot.estimation.least_squares import choose_lags
from mlroot.estimation.series import checked_series
from mlroot.estimation.statistics import mle_statistics, most_lags
from mlroot.estimation.terms import Terms
from mlroot.estimation.trends import Trend
from mlroot.inference.options import LEVELS, Lags, Method, Options
from mlroot.inference.pvalues import exact, resampling, surface
from mlroot.inference.results.result import MLETestResult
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
) -> MLETestResult:
    """Test for a unit root with the exact maximum-likelihood estimate of an autoregression.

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
        Where the p-value comes from. "auto" is "surface" without lags and "bootstrap"
        with them. "wild" allows heavy tails and changing variance. "exact" needs the
        normalized statistic.
    replications : int
        Series to simulate, for the last three methods.
    rng : int, Generator or None
        The source of their randomness.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.
    """
    options = Options(trend, statistic, lags, method, replications)
    series = checked_series(y, trend)
    nobs = len(series.values)
    terms = Terms(nobs, trend)
    used = int(choose_lags(series.values[:, None], terms)[0] if lags == "auto" else lags)
    if used > most_lags(nobs):
        raise InputError(f"{nobs} observations allow at most {most_lags(nobs)} lags, got {used}")
    found = mle_statistics(series.values, terms, used)
    stat = float(getattr(found, statistic))
    if not math.isfinite(stat) or (used == 0 and found.rho < -1 + 1e-13):
        raise no_maximum(used + 1)
    pvalue, critical, degenerate = _significance(stat, series.values, terms, options, used, rng)
    return MLETestResult(
        stat=stat,
        pvalue=pvalue,
        critical_values=dict(zip(LEVELS, critical, strict=True)),
        rho=float(found.rho),
        nobs=nobs,
        lags=used,
        trend=trend,
        statistic=statistic,
        method=options.method,
        name=series.name,
        _series=series,
        _terms=terms,
        _options=options,
        _degenerate=degenerate,
    )


def _significance(
    stat: float, y: np.ndarray, terms: Terms, options: Options, lags: int, rng: Any
) -> tuple[float, list[float], int]:
    """The p-value, the usual critical values, and how many simulated series were degenerate."""
    levels = list(LEVELS.values())
    if options.method == "surface":
        where = len(y), options.trend, options.statistic
        critical = surface.critical_value(levels, *where).tolist()
        return float(surface.pvalue(stat, *where)), critical, 0
    if options.method == "exact":
        critical = [exact.critical_value(level, len(y), options.trend) for level in levels]
        return exact.pvalue(stat, len(y), options.trend), critical, 0
    simulated = resampling.null_statistics(y, terms, options, lags, generator(rng))
    critical = [resampling.critical_value(level, simulated) for level in levels]
    return resampling.pvalue(stat, simulated), critical, int(np.isinf(simulated).sum())
