"""`fit_ar`: the exact Gaussian maximum-likelihood fit of an autoregression."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from mlroot.estimation.autoregression import (
    fit_partial_autocorrelations,
    lag_polynomials,
    whiten,
)
from mlroot.estimation.lags import most_lags
from mlroot.sample.labels import Time
from mlroot.sample.series import checked_series
from mlroot.sample.terms import Terms
from mlroot.sample.trends import TERMS, Trend, inner
from mlroot.support.checks import check_choice, check_count
from mlroot.support.errors import ConvergenceError, InputError

_MAX_ITERATIONS = 2000
_NEGLIGIBLE_GAIN = 1e-13  # in twice the log-likelihood


@dataclass(frozen=True, eq=False)
class ARFit:
    """A stationary autoregression around a mean or a line, as `fit_ar` returns it.

    Attributes
    ----------
    coefficients : ndarray
        phi_1, ..., phi_p.
    mean, slope : float
        The deterministic part at the middle of the sample, and its increase per period.
    sigma2 : float
        The maximum-likelihood innovation variance, with divisor n.
    loglik : float
        The exact Gaussian log-likelihood.
    resid : ndarray
        The n one-step prediction errors. The first p are scaled to the variance of the rest.

    Examples
    --------
    >>> import numpy as np
    >>> import mlroot
    >>> y = 0.5 * np.arange(200) + np.random.default_rng(0).standard_normal(200)
    >>> fit = mlroot.fit_ar(y, trend="ct")
    >>> round(fit.slope, 2), len(fit.resid)
    (0.5, 200)
    """

    coefficients: np.ndarray
    mean: float
    slope: float
    sigma2: float
    loglik: float
    resid: np.ndarray


def fit_ar(
    y: Any,
    order: int = 1,
    trend: Trend = "c",
    mean: Literal["sample", "ml"] = "sample",
    *,
    time: Time = None,
) -> ARFit:
    """Fit a stationary AR(order) by exact Gaussian maximum likelihood.

    Order 1 has a closed form. No order needs starting values or a choice of optimiser.

    Parameters
    ----------
    y : array_like
        One series, oldest first.
    order : int
        At most a quarter of the observations.
    trend : {"c", "n", "ct"}
        A constant, nothing, or a constant and a linear trend.
    mean : {"sample", "ml"}
        Remove those terms by least squares, as the test does, or maximise over them too.
    time
        As in `mle_test`.

    Returns
    -------
    ARFit
        The coefficients, the deterministic part, the likelihood and the residuals.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.
    ConvergenceError
        If no maximum is reached, as when the series follows a recursion exactly.

    Examples
    --------
    >>> import numpy as np
    >>> import mlroot
    >>> from scipy.signal import lfilter
    >>> shocks = np.random.default_rng(0).standard_normal(5000)
    >>> y = lfilter([1], [1, -1.2, 0.5], shocks)
    >>> mlroot.fit_ar(y, order=2).coefficients.round(1)
    array([ 1.2, -0.5])
    """
    check_choice("trend", trend, TERMS)
    check_choice("mean", mean, ("sample", "ml"))
    check_count("order", order, 1)
    series = checked_series(y, trend, time=time)
    nobs = len(series.values)
    largest_order = most_lags(nobs) + 1
    if order > largest_order:
        raise InputError(f"{nobs} observations allow an order of at most {largest_order}")

    terms = Terms(nobs, trend)
    z = terms.detrend(series.values)
    kappas = fit_partial_autocorrelations(z, order)
    if mean == "ml" and trend != "n":
        z, kappas = _maximise_over_terms(z, kappas, terms.columns())
    resid = whiten(z, kappas)
    variance = float(inner(resid, resid)) / nobs

    # The series was shifted and scaled when it was checked, so the results are put back.
    first_fitted = float(series.values[0] - z[0]) * series.scale
    last_fitted = float(series.values[-1] - z[-1]) * series.scale
    return ARFit(
        coefficients=-lag_polynomials(kappas)[-1][1:],
        mean=series.origin + (first_fitted + last_fitted) / 2,
        slope=(last_fitted - first_fitted) / (nobs - 1) if trend == "ct" else 0.0,
        sigma2=variance * series.scale * series.scale,
        loglik=_log_likelihood(variance, kappas, nobs) - nobs * math.log(series.scale),
        resid=resid * series.scale,
    )


def _log_likelihood(variance: float, kappas: np.ndarray, nobs: int) -> float:
    """-(n/2) (log(2 pi sigma**2) + 1) + the sum over j of (j/2) log(1 - kappa_j**2)."""
    loglik = -nobs / 2 * (math.log(2 * math.pi * variance) + 1)
    for j, kappa in enumerate(kappas.tolist(), start=1):
        loglik += j / 2 * math.log1p(-kappa * kappa)
    return loglik


def _maximise_over_terms(
    z: np.ndarray, kappas: np.ndarray, columns: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The detrended series and the partial autocorrelations at the joint maximum.

    Generalised least squares for the terms alternates with the MLE of the autoregression.
    """
    for _ in range(_MAX_ITERATIONS):
        design = np.column_stack([whiten(column, kappas) for column in columns.T])
        errors = whiten(z, kappas)
        step, *_ = np.linalg.lstsq(design, errors)
        z = z - columns @ step
        kappas = fit_partial_autocorrelations(z, len(kappas))
        gain = len(z) * np.sum((design @ step) ** 2) / inner(errors, errors)
        if gain < _NEGLIGIBLE_GAIN:
            return z, kappas
    raise ConvergenceError(f"the mean did not converge in {_MAX_ITERATIONS} iterations")
