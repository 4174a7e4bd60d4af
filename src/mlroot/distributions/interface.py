"""Public functions of the MLE statistics' distributions, which need no series."""

from typing import Any, Literal, get_args

import numpy as np

from mlroot.distributions import exact
from mlroot.distributions.exact import ExactDistribution
from mlroot.distributions.quadratic_forms import Start
from mlroot.distributions.surface import SMALLEST_LEVEL, ResponseSurface
from mlroot.estimation.ar1 import STATISTICS, Real, Statistic
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.trends import TERMS, Trend
from mlroot.support.checks import check_between, check_choice, check_count
from mlroot.support.errors import InputError

Method = Literal["surface", "exact"]

_LARGEST_RHO = 2


def pvalue(
    stat: Any,
    nobs: int,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    method: Method = "surface",
) -> Real:
    """Return the probability of an MLE statistic this low or lower under a Gaussian random walk.

    Parameters
    ----------
    stat : float or array_like
        The statistic of `mle_test` without lags.
    nobs : int
        The length of the series, at least 10.
    trend : {"c", "n", "ct"}
        What was removed from it: a constant, nothing, or a linear trend.
    statistic : {"pivotal", "normalized"}
        Which of the two statistics `stat` is.
    method : {"surface", "exact"}
        The response surface is good to 0.001 and stops at 0.9999. Under 0.0001 it gives an
        upper bound, down to 1e-9. The exact distribution is good to 1e-7, and is known for
        the normalized statistic and up to 100,000 observations.

    Returns
    -------
    float or ndarray
        In the shape of `stat`.

    Raises
    ------
    InputError
        A ValueError that names the bad argument.

    Examples
    --------
    >>> import mlroot
    >>> round(mlroot.pvalue(-2.55, nobs=100), 2)
    0.05
    >>> mlroot.pvalue([-20, -10], 100, statistic="normalized", method="exact").round(2)
    array([0.01, 0.1 ])
    """
    distribution = _distribution(nobs, trend, statistic, method)
    return _number_or_array(distribution.pvalue(_as_numbers("stat", stat)))


def critical_value(
    level: Any,
    nobs: int,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    method: Method = "surface",
) -> Real:
    """Return the MLE statistic below which a test at this level rejects: the inverse of `pvalue`.

    Parameters
    ----------
    level : float or array_like
        Such as 0.05. It is at most 0.9999, and at least 1e-9 for the surface or 1e-7 for the
        exact distribution.
    nobs, trend, statistic, method
        As in `pvalue`.

    Returns
    -------
    float or ndarray
        In the shape of `level`.

    Raises
    ------
    InputError
        A ValueError that names the bad argument.

    Examples
    --------
    >>> import mlroot
    >>> mlroot.critical_value([0.01, 0.05, 0.1], nobs=100).round(2)
    array([-3.16, -2.55, -2.25])
    """
    distribution = _distribution(nobs, trend, statistic, method)
    source = distribution.source
    levels = _as_numbers("level", level)
    for value in levels.ravel().tolist():
        check_between("level", value, source.smallest_pvalue, source.largest_pvalue)
    return _number_or_array(distribution.critical_value(levels))


def exact_power(
    nobs: int, rho: float, *, level: float = 0.05, trend: Trend = "c", start: Start = "stationary"
) -> float:
    """Return the probability that the normalized MLE test rejects, for a Gaussian AR(1).

    Nothing is simulated; docs/exact.md has the derivation.

    Parameters
    ----------
    nobs : int
        The length of the series, from 10 to 100,000.
    rho : float
        Its root. An explosive one may have |rho|**nobs of at most 1000.
    level : float
        The level of the test, from 0.0001 to 0.9999.
    trend : {"c", "n", "ct"}
        What the test removes: a constant, nothing, or a linear trend.
    start : {"stationary", "zero"}
        Whether the series starts from its stationary law or from its mean. For |rho| >= 1 it
        always starts from zero.

    Returns
    -------
    float
        The power, which equals `level` at rho = 1.

    Raises
    ------
    InputError
        A ValueError that names the bad argument.

    Examples
    --------
    >>> import mlroot
    >>> round(mlroot.exact_power(100, rho=0.9), 3)
    0.512
    """
    _check_process(nobs, rho, level, trend, start)
    return exact.power(nobs, rho, level, trend, start)


def power_envelope(
    nobs: int, rho: float, *, level: float = 0.05, trend: Trend = "c", start: Start = "stationary"
) -> float:
    """Return the most power that a test can have against one Gaussian AR(1).

    The bound holds for every test that the scale and the trend of the series do not affect.

    Parameters
    ----------
    nobs, rho, level, trend, start
        As in `exact_power`.

    Returns
    -------
    float
        The power of the point-optimal invariant test.

    Raises
    ------
    InputError
        A ValueError that names the bad argument.

    Examples
    --------
    >>> import mlroot
    >>> round(mlroot.power_envelope(100, rho=0.9), 3)
    0.522
    >>> round(mlroot.power_envelope(100, rho=0.9, start="zero"), 3)
    0.669
    """
    _check_process(nobs, rho, level, trend, start)
    return exact.envelope(nobs, rho, level, trend, start)


def _distribution(
    nobs: int, trend: Trend, statistic: Statistic, method: Method
) -> ResponseSurface | ExactDistribution:
    check_choice("method", method, get_args(Method))
    check_count("nobs", nobs, MIN_NOBS)
    check_choice("trend", trend, TERMS)
    check_choice("statistic", statistic, STATISTICS)
    if method == "surface":
        return ResponseSurface(nobs, trend, statistic)
    if statistic != "normalized":
        raise InputError(
            "the exact distribution is known for the normalized statistic, not the pivotal "
            "one; use statistic 'normalized' or method 'surface'"
        )
    return ExactDistribution(nobs, trend)


def _check_process(nobs: int, rho: float, level: float, trend: Trend, start: Start) -> None:
    check_count("nobs", nobs, MIN_NOBS)
    check_between("rho", rho, -_LARGEST_RHO, _LARGEST_RHO)
    check_between("level", level, SMALLEST_LEVEL, 1 - SMALLEST_LEVEL)
    check_choice("trend", trend, TERMS)
    check_choice("start", start, get_args(Start))


def _as_numbers(name: str, value: Any) -> np.ndarray:
    values = np.asarray(value)
    if values.dtype.kind not in "iuf" or np.isnan(values).any():
        raise InputError(f"{name} must be a number or an array of numbers; got {value!r}")
    return values.astype(float)


def _number_or_array(values: Real) -> Real:
    return float(values) if np.ndim(values) == 0 else values
