"""The public calls that test one series for a unit root."""

from typing import Any, Literal, cast

from mlroot.estimation.ar1 import Statistic
from mlroot.inference.results import apply
from mlroot.report.mle_result import MLETestResult
from mlroot.report.result import UnitRootResult
from mlroot.sample.calendar import Seasons
from mlroot.sample.labels import Time
from mlroot.sample.series import Gaps
from mlroot.sample.terms import BreakIn
from mlroot.sample.trends import Trend
from mlroot.unitroot.mle import MLE, Method
from mlroot.unitroot.registry import find_test
from mlroot.unitroot.robust import Robust


def unit_root_test(
    y: Any,
    test: Any,
    *,
    trend: Trend | Literal["auto"] | None = None,
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn | None = None,
    max_breaks: int = 1,
    gaps: Gaps = "refuse",
    like: Literal["statsmodels", "arch", "urca"] | None = None,
    time: Time = None,
    rng: Any = "auto",
    **options: Any,
) -> UnitRootResult:
    """Run any test on one series.

    Parameters
    ----------
    y : array_like
        At least 10 observations, oldest first. Missing values at the ends are trimmed.
    test : str, class, object, function or dict
        The name of one of ours, such as "ADF", "DF-GLS", "PP" or "KPSS"; a `UnitRootTest` or a
        function of your own, or its "module:name"; or a dict with any of those under "name", and
        its options.
    trend, seasons, breaks, break_in, max_breaks, gaps, time
        As in `mle_test`. No trend means the test's own default.
    like : {"statsmodels", "arch", "urca"}
        Take that package's default lags, statistic and p-value or critical values.
    rng : int, Generator, None or "auto"
        The source of a simulation's randomness. With "auto" every call gives the same answer,
        but for the MLE test, which draws afresh.
    options
        Those of the test, such as `lags`, `kernel` or `bandwidth`. Every test takes `replications`
        and `method`: "simulated", or the bootstraps "sieve" and "wild", which choose the lags or
        the bandwidth again in each resample. "wild" allows for a changing variance.

    Returns
    -------
    UnitRootResult
        The statistic, its p-value and critical values, its estimates, and a summary in words.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series, the options or a test of your own.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(2).standard_normal(100).cumsum()
    >>> result = mlroot.unit_root_test(walk, "DF-GLS", trend="ct", lags="maic", method="wild")
    >>> result.method, result.rejects(0.05)
    ('wild', False)
    """
    chosen = find_test(test, **options | ({"like": like} if like else {}))
    specification = chosen.specify(
        trend,
        seasons=seasons,
        breaks=breaks,
        break_in=break_in or "level",
        max_breaks=max_breaks,
        gaps=gaps,
        time=time,
    )
    if isinstance(rng, str) and rng == "auto":
        rng = chosen.default_rng
    return cast(UnitRootResult, apply(chosen, y, specification, rng))


def mle_test(
    y: Any,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    lags: int | str = 0,
    method: Method = "auto",
    replications: int = 9999,
    rng: Any = None,
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    max_breaks: int = 1,
    gaps: Gaps = "refuse",
    time: Time = None,
    min_lags: int = 0,
    max_lags: int | None = None,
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
    lags : int or {"auto", "bic", "aic", "maic", "t-stat", "l4", "l12"}
        Lagged differences, as in the augmented Dickey-Fuller test, or a rule that chooses them
        in that regression, and again in every resample. "auto" is "bic".
    method : {"auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"}
        Where the p-value comes from. "auto" is "bootstrap" with lags, otherwise "monte-carlo"
        with seasons, breaks or kept gaps, and otherwise "surface". "wild" allows heavy tails
        and changing variance. "exact" needs the normalized statistic.
    replications : int
        Series to simulate, for the last three methods.
    rng : int, Generator or None
        The source of their randomness.
    seasons : int or "auto"
        The length of a cycle, such as 4 or 12, in which each season has its own mean.
        "auto" takes it from the dates. Seasonal unit roots are not tested.
    breaks : sequence or "auto"
        The first observation of each new regime: index labels for a pandas Series, otherwise
        positions from 0. "auto" searches for them, and the p-value allows for that.
    break_in : {"level", "slope", "both"}
        What changes at a break. A break in the slope implies `trend="ct"`.
    max_breaks : {1, 2}
        How many breaks to search for. Two imply `breaks="auto"`, and take 30 to 2,000 observations.
    gaps : {"refuse", "keep", "drop"}
        "keep" tests the observations at their true dates, and "drop" joins them.
    time : str or list of str, optional
        The column, level or dimension that holds the time, if that is in doubt; several that
        make a date; or "none" to take the rows in order.
    min_lags, max_lags : int
        The range in which a rule chooses. By default it ends at the least of 12 (n/100)**(1/4),
        n/4 - 1 and 36.

    Returns
    -------
    MLETestResult
        The statistic, its p-value and critical values, and a summary in words.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(1).standard_normal(100).cumsum()
    >>> mlroot.mle_test(walk).rejects(0.05)
    False
    >>> mlroot.mle_test(np.diff(walk)).pvalue_text
    'p < 0.0001'
    """
    test = MLE(
        statistic=statistic,
        lags=lags,
        min_lags=min_lags,
        max_lags=max_lags,
        method=method,
        replications=replications,
    )
    specification = test.specify(
        trend,
        seasons=seasons,
        breaks=breaks,
        break_in=break_in,
        max_breaks=max_breaks,
        gaps=gaps,
        time=time,
    )
    return cast(MLETestResult, apply(test, y, specification, rng))


def robust_test(
    y: Any,
    *,
    trend: Literal["auto", "c", "ct"] = "auto",
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    max_breaks: int = 1,
    gaps: Gaps = "refuse",
    time: Time = None,
    replications: int = 1999,
    rng: Any = 0,
) -> MLETestResult:
    """Test for a unit root, allowing for a trend, short-run dynamics and a changing variance.

    The statistic is the most extreme of the exact MLE and the Dickey-Fuller ratio, with and
    without a trend, each weighted and over its own 5% point. The p-value is from a wild
    bootstrap that chooses the lags again in every resample. See docs/method.md.

    Parameters
    ----------
    y : array_like
        At least 20 observations, oldest first. Missing values at the ends are trimmed.
    trend : {"auto", "c", "ct"}
        Stationarity around a constant or a line, or around just one of them.
    seasons, breaks, break_in, max_breaks, gaps, time
        As in `mle_test`.
    replications : int
        The number of resamples.
    rng : int, Generator or None
        The source of their randomness. By default every call gives the same answer.

    Returns
    -------
    MLETestResult
        With the trend and the lags that were chosen.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(2).standard_normal(100)
    >>> result = mlroot.robust_test(0.1 * np.arange(100) + noise)
    >>> result.trend, result.rejects(0.05)
    ('ct', True)
    >>> mlroot.robust_test(noise.cumsum()).rejects(0.05)
    False
    """
    test = Robust(replications=replications)
    specification = test.specify(
        trend,
        seasons=seasons,
        breaks=breaks,
        break_in=break_in,
        max_breaks=max_breaks,
        gaps=gaps,
        time=time,
    )
    return cast(MLETestResult, apply(test, y, specification, rng))
