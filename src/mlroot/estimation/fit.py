"""`fit_ar`: the exact Gaussian maximum-likelihood fit of an autoregression."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.statistics import most_lags
from mlroot.sample.series import MIN_NOBS, checked_series
from mlroot.sample.terms import Terms
from mlroot.sample.trends import TERMS, Trend, inner
from mlroot.support.checks import check_choice, check_count
from mlroot.support.errors import ConvergenceError, InputError

_MAX_ITERATIONS = 2000


@dataclass(frozen=True, eq=False)
class ARFit:
    """A stationary autoregression around a mean or a line.

    Attributes
    ----------
    coefficients : ndarray
        phi_1, ..., phi_p.
    mean, slope : float
        The deterministic part at the middle of the sample, and its rise per period.
    sigma2 : float
        The maximum-likelihood innovation variance, with divisor n.
    loglik : float
        The exact Gaussian log-likelihood.
    resid : ndarray
        The n one-step prediction errors. The first p are scaled to the variance of the rest.
    """

    coefficients: np.ndarray
    mean: float
    slope: float
    sigma2: float
    loglik: float
    resid: np.ndarray


def fit_ar(
    y: Any, order: int = 1, trend: Trend = "c", mean: Literal["sample", "ml"] = "sample"
) -> ARFit:
    """Fit an AR(order) by exact Gaussian maximum likelihood, without an optimiser.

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

    Raises
    ------
    ConvergenceError
        If no maximum is reached, as when the series follows a recursion exactly.
    """
    check_choice("trend", trend, TERMS)
    check_choice("mean", mean, ("sample", "ml"))
    check_count("order", order, 1)
    series = checked_series(y, trend)
    nobs = len(series.values)
    if order > most_lags(nobs) + 1:
        raise InputError(f"{nobs} observations allow an order of at most {most_lags(nobs) + 1}")
    terms = Terms(nobs, trend)
    z = terms.remove(series.values)
    partials = fit_partials(z, order)
    if mean == "ml" and trend != "n":
        z, partials = _maximise_over_mean(z, partials, terms.columns())
    resid = whiten(z, partials)
    variance = float(inner(resid, resid)) / nobs
    log_determinant = -sum(j * math.log1p(-k * k) for j, k in enumerate(partials.tolist(), 1))
    log_variance = math.log(2 * math.pi * variance) + 2 * math.log(series.scale)
    first, last = (float(series.values[t] - z[t]) * series.scale for t in (0, -1))
    return ARFit(
        coefficients=-lag_polynomials(partials)[-1][1:],
        mean=series.origin + (first + last) / 2,
        slope=(last - first) / (nobs - 1) if trend == "ct" else 0.0,
        sigma2=variance * series.scale * series.scale,
        loglik=-(nobs * (log_variance + 1) + log_determinant) / 2,
        resid=resid * series.scale,
    )


def fit_partials(z: np.ndarray, order: int) -> np.ndarray:
    """The partial autocorrelations of the zero-mean AR(order) that fits z best."""
    if order == 1:
        partials = np.array([1 - ar1.unit_gap(ar1.sums_of(z))])
    else:
        from mlroot.estimation.kernels import arp  # loads Numba

        partials = arp.estimate(z[:, None], order).partials[:, 0]
    if not -1 + 1e-14 < partials.min() <= partials.max() < 1:
        raise no_maximum(order)
    return partials


def gapped_partials(x: np.ndarray, order: int) -> np.ndarray:
    """Burg's partial autocorrelations, from the stretches of x that have no NaN."""
    forward, backward, partials = x, x, np.zeros(order)
    for lag in range(order):
        forward, backward = forward[1:], backward[:-1]
        energy = np.nansum(forward**2 + backward**2)
        if np.isfinite(forward + backward).sum() < MIN_NOBS or not energy:
            break
        partials[lag] = kappa = 2 * np.nansum(forward * backward) / energy
        forward, backward = forward - kappa * backward, backward - kappa * forward
    return partials


def no_maximum(order: int) -> ConvergenceError:
    return ConvergenceError(
        f"the AR({order}) fit did not converge: the series is deterministic or nearly so, "
        "as an exact alternation, cycle or curve is" + "; try fewer lags" * (order > 1)
    )


def lag_polynomials(partials: np.ndarray) -> list[np.ndarray]:
    """(1, -phi_1, ..., -phi_j) of the best predictor from j = 0, ..., p lags."""
    polynomials = [np.ones(1)]
    for kappa in partials:
        padded = np.concatenate([polynomials[-1], [0.0]])
        polynomials.append(padded - kappa * padded[::-1])
    return polynomials


def whiten(z: np.ndarray, partials: np.ndarray) -> np.ndarray:
    """The prediction errors of z, all scaled to the innovation variance."""
    polynomials = lag_polynomials(partials)
    errors, precision = np.convolve(z, polynomials[-1])[: len(z)], 1.0
    for t in reversed(range(len(partials))):
        precision *= 1 - partials[t] ** 2
        errors[t] = math.sqrt(precision) * (polynomials[t] @ z[t::-1])
    return errors


def _maximise_over_mean(
    z: np.ndarray, partials: np.ndarray, terms: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Alternate generalised least squares for the mean with the MLE of the coefficients."""
    for _ in range(_MAX_ITERATIONS):
        design = np.column_stack([whiten(term, partials) for term in terms.T])
        errors = whiten(z, partials)
        step = np.linalg.lstsq(design, errors)[0]
        z = z - terms @ step
        partials = fit_partials(z, len(partials))
        gain = len(z) * np.sum((design @ step) ** 2) / inner(errors, errors)
        if gain < 1e-13:
            return z, partials
    raise ConvergenceError(f"the mean did not converge in {_MAX_ITERATIONS} iterations")
