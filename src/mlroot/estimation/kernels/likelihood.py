"""The exact Gaussian likelihood of a zero-mean AR(p), and its derivatives.

Let beta = (1, -phi_1, ..., -phi_p), with partial autocorrelations kappa_1, ..., kappa_p. With
the innovation variance concentrated out, the log-likelihood is, up to a constant,

    L = -(n/2) log S + sum over j of (j/2) log(1 - kappa_j**2),   S = beta' D beta,

where D is the matrix of `lagged_products` (Box and Jenkins, 1970, appendix to chapter 7;
McLeod and Zhang, 2006). So once D is known, nothing depends on the length of the series.

`polynomials` is as in `levinson`: its last row is beta, and its diagonal holds -kappa_j.
"""

import numpy as np

from mlroot.estimation.kernels.compiled import inlined_kernel, kernel
from mlroot.estimation.kernels.levinson import autocovariances
from mlroot.estimation.kernels.vectors import dot

_EPSILON = float(np.finfo(float).eps)


@kernel
def lagged_products(z: np.ndarray, order: int) -> np.ndarray:
    """D[i, j] = z[i] z[j] + z[i+1] z[j+1] + ..., with n - i - j terms, for i, j <= order."""
    last = len(z) - 1
    products = np.empty((order + 1, order + 1))
    for lag in range(order + 1):
        total = dot(z[lag:], z)
        for i in range(order + 1 - lag):
            products[i, i + lag] = total
            products[i + lag, i] = total
            total -= z[i] * z[i + lag] + z[last - i] * z[last - i - lag]
    return products


@inlined_kernel
def sum_of_squares(products: np.ndarray, polynomials: np.ndarray, d_beta: np.ndarray) -> float:
    """S = beta' D beta. The vector D beta is left in `d_beta`, for `gradient`."""
    order = len(products) - 1
    squares = 0.0
    for i in range(order + 1):
        total = 0.0
        for j in range(order + 1):
            total += products[i, j] * polynomials[order, j]
        d_beta[i] = total
        squares += polynomials[order, i] * total
    return squares


@kernel
def rounding_error(squares: float, products: np.ndarray, polynomials: np.ndarray) -> float:
    """The relative error of S, which is a small difference of large products."""
    beta = polynomials[-1]
    return _EPSILON * products[0, 0] * dot(beta, beta) / squares


@inlined_kernel
def log_likelihood(squares: float, polynomials: np.ndarray, nobs: int) -> float:
    """L, from the sum of squares S."""
    total = -nobs * np.log(squares)
    for j in range(1, len(polynomials)):
        total += j * np.log(1 - polynomials[j, j] ** 2)
    return total / 2


@inlined_kernel
def gradient(
    squares: float,
    d_beta: np.ndarray,
    polynomials: np.ndarray,
    nobs: int,
    gamma: np.ndarray,
    out: np.ndarray,
) -> None:
    """Set out[k - 1] to the derivative of L in phi_k, for k = 1, ..., p:

        n (D beta)[k] / S + sum over j of j beta[j] gamma[|j - k|],

    where gamma gets the model's autocovariances for innovations of variance 1.
    """
    order = len(out)
    autocovariances(polynomials, gamma)
    for k in range(1, order + 1):
        out[k - 1] = nobs * d_beta[k] / squares
    for j in range(1, order + 1):
        weight = j * polynomials[order, j]
        for k in range(1, order + 1):
            out[k - 1] += weight * gamma[abs(j - k)]


@kernel
def covariance_factor(polynomials: np.ndarray, nobs: int) -> np.ndarray:
    """R such that R'R is the asymptotic covariance matrix of the estimates of phi.

    That matrix is the inverse of n Gamma, where Gamma is the autocovariance matrix of p values
    for innovations of variance 1. Row j of R is the filter that gives the error of the
    prediction from j lags, scaled to the variance 1/n.
    """
    order = len(polynomials) - 1
    factor = np.zeros((order, order))
    precision = 1 / nobs
    for j in range(order - 1, -1, -1):
        precision *= 1 - polynomials[j + 1, j + 1] ** 2
        for i in range(j + 1):
            factor[j, i] = np.sqrt(precision) * polynomials[j, j - i]
    return factor
