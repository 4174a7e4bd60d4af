"""A zero-mean autoregression of one series, described by its partial autocorrelations.

kappa_j is the partial autocorrelation at lag j. The model is stationary exactly when every
|kappa_j| < 1, and one minus the sum of its coefficients is the product of the 1 - kappa_j.
"""

import math

import numpy as np

from mlroot.estimation import ar1
from mlroot.sample.series import MIN_NOBS
from mlroot.support.errors import ConvergenceError

_LOWEST_KAPPA = -1 + 1e-14  # below it, the series alternates exactly but for rounding


def fit_partial_autocorrelations(z: np.ndarray, order: int) -> np.ndarray:
    """kappa_1, ..., kappa_order at the exact maximum-likelihood estimate."""
    if order == 1:
        kappas = np.array([1 - ar1.estimate_one_minus_rho(ar1.sums_of(z))])
    else:
        from mlroot.estimation.kernels import arp  # loads Numba

        kappas = arp.estimate(z[:, None], order).partial_autocorrelations[0]
    is_stationary = kappas.min() > _LOWEST_KAPPA and kappas.max() < 1
    if not is_stationary:
        raise no_maximum(order)
    return kappas


def burg_partial_autocorrelations(z: np.ndarray, order: int) -> np.ndarray:
    """kappa_1, ..., kappa_order by Burg's method, from the stretches of z that have no NaN.

    With f and b the forward and backward prediction errors from j - 1 lags,
    kappa_j = 2 sum(f b) / sum(f**2 + b**2). It is zero once too few such pairs are left.
    """
    kappas = np.zeros(order)
    forward = z[1:]
    backward = z[:-1]
    for j in range(order):
        pair_count = np.isfinite(forward + backward).sum()
        squares = np.nansum(forward**2 + backward**2)
        if pair_count < MIN_NOBS or squares == 0:
            break
        kappas[j] = 2 * np.nansum(forward * backward) / squares
        next_forward = forward - kappas[j] * backward
        next_backward = backward - kappas[j] * forward
        forward = next_forward[1:]
        backward = next_backward[:-1]
    return kappas


def lag_polynomials(kappas: np.ndarray) -> list[np.ndarray]:
    """(1, -phi_1, ..., -phi_j) of the best predictor from j lags, for j = 0, ..., p.

    By the Levinson-Durbin recursion, each is the one before, less kappa_j times its reverse.
    """
    polynomials = [np.ones(1)]
    for kappa in kappas:
        padded = np.concatenate([polynomials[-1], [0.0]])
        polynomials.append(padded - kappa * padded[::-1])
    return polynomials


def whiten(z: np.ndarray, kappas: np.ndarray) -> np.ndarray:
    """The one-step prediction errors of z, all scaled to the innovation variance.

    Each of the first p is predicted from the t values before it, and its variance is that of
    an innovation over the product of 1 - kappa_j**2 for j > t.
    """
    polynomials = lag_polynomials(kappas)
    errors = np.convolve(z, polynomials[-1])[: len(z)]
    precision = 1.0
    for t in reversed(range(len(kappas))):
        precision *= 1 - kappas[t] ** 2
        errors[t] = math.sqrt(precision) * (polynomials[t] @ z[t::-1])
    return errors


def no_maximum(order: int) -> ConvergenceError:
    """The error for a likelihood that has no maximum among stationary models."""
    message = (
        f"the AR({order}) fit did not converge: the series is deterministic or nearly so, "
        "as an exact alternation, cycle or curve is"
    )
    if order > 1:
        message += "; try fewer lags"
    return ConvergenceError(message)
