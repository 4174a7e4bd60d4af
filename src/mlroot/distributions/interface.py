"""Public functions of the statistics' distributions, which need no series."""

from typing import Any, Literal, get_args

import numpy as np

from mlroot.distributions import exact, surface
from mlroot.distributions.quadratic_forms import Start
from mlroot.estimation.ar1 import STATISTICS, Real, Statistic
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.trends import TERMS, Trend
from mlroot.support.checks import check_between, check_choice, check_count
from mlroot.support.errors import InputError


def pvalue(
    stat: Any,
    nobs: int,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    method: Literal["surface", "exact"] = "surface",
) -> Real:
    """The probability of a statistic this low or lower under a Gaussian random walk.

    `stat` is a number or an array, and `nobs` the length of the series. The surface is
    good to 0.001, and stops at 0.0001 and 0.9999. The exact method is good to 1e-7, for
    the normalized statistic only.
    """
    stats = _checked("stat", stat, nobs, trend, statistic, method)
    if method == "surface":
        return _plain(surface.pvalue(stats, nobs, trend, statistic))
    return _plain(np.reshape([exact.pvalue(s, nobs, trend) for s in stats.flat], stats.shape))


def critical_value(
    level: Any,
    nobs: int,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    method: Literal["surface", "exact"] = "surface",
) -> Real:
    """The inverse of `pvalue`: a test at this level, such as 0.05, rejects below it."""
    levels = _checked("level", level, nobs, trend, statistic, method)
    for each in levels.flat:
        _check_level(float(each))
    if method == "surface":
        return _plain(surface.critical_value(levels, nobs, trend, statistic))
    values = [exact.critical_value(each, nobs, trend) for each in levels.flat]
    return _plain(np.reshape(values, levels.shape))


def exact_power(
    nobs: int, rho: float, *, level: float = 0.05, trend: Trend = "c", start: Start = "stationary"
) -> float:
    """The probability that the normalized test rejects, for a Gaussian AR(1).

    The series starts from its stationary law or from zero; for |rho| >= 1, from zero.
    """
    _check_process(nobs, rho, level, trend, start)
    return exact.power(nobs, rho, level, trend, start)


def power_envelope(
    nobs: int, rho: float, *, level: float = 0.05, trend: Trend = "c", start: Start = "stationary"
) -> float:
    """The most power that a test can have at this rho, if scale and trend do not affect it."""
    _check_process(nobs, rho, level, trend, start)
    return exact.envelope(nobs, rho, level, trend, start)


def _checked(
    name: str, value: Any, nobs: int, trend: Trend, statistic: Statistic, method: Any
) -> np.ndarray:
    check_choice("method", method, ("surface", "exact"))
    check_count("nobs", nobs, MIN_NOBS)
    check_choice("trend", trend, TERMS)
    check_choice("statistic", statistic, STATISTICS)
    if method == "exact" and statistic != "normalized":
        raise InputError(
            "the exact distribution is known for the normalized statistic, not the pivotal "
            "one; use statistic 'normalized' or method 'surface'"
        )
    values = np.asarray(value)
    if values.dtype.kind not in "iuf" or np.isnan(values).any():
        raise InputError(f"{name} must be a number or an array of numbers; got {value!r}")
    return values.astype(float)


def _check_level(level: float) -> None:
    check_between("level", level, surface.SMALLEST_LEVEL, 1 - surface.SMALLEST_LEVEL)


def _check_process(nobs: int, rho: float, level: float, trend: Trend, start: Start) -> None:
    check_count("nobs", nobs, MIN_NOBS)
    check_between("rho", rho, -2, 2)
    _check_level(level)
    check_choice("trend", trend, TERMS)
    check_choice("start", start, get_args(Start))


def _plain(values: np.ndarray) -> Real:
    return values if values.ndim else float(values)
