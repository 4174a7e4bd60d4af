"""Compiled pieces of the AR(p) likelihood: from partial autocorrelations to its height."""

import numpy as np

from mlroot.estimation.kernels.compiled import dot, kernel


@kernel
def extend(beta: np.ndarray, j: int, kappa: float) -> None:
    """One step of Levinson's recursion, in place."""
    for i in range(j // 2 + 1):
        low, high = beta[i], beta[j - i]
        beta[i], beta[j - i] = low - kappa * high, high - kappa * low


@kernel
def polynomial(partials: np.ndarray, beta: np.ndarray) -> None:
    """Fill beta with (1, -phi)."""
    beta[:] = 0.0
    beta[0] = 1.0
    for j in range(len(partials)):
        extend(beta, j + 1, partials[j])


@kernel
def evaluate(
    products: np.ndarray, partials: np.ndarray, beta: np.ndarray, nobs: int
) -> tuple[float, float]:
    """The sum of squares, and twice the likelihood, which is NaN if not stationary. Fills beta."""
    polynomial(partials, beta)
    squares = height = 0.0
    for i in range(len(beta)):
        squares += beta[i] * dot(products[i], beta)
    for j in range(len(partials)):
        height += (j + 1) * np.log(1 - partials[j] * partials[j])
    return squares, height - nobs * np.log(squares)
