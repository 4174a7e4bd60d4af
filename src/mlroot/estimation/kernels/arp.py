"""The exact AR(p) maximum-likelihood estimate. `likelihood` has the notation.

A first model is built one lag at a time, and about ten quasi-Newton steps usually take it to
the maximum. Where roots crowd the unit circle, as in a strongly seasonal series, those steps
are hemmed in by the edge of the stationary region. Sweeps over the partial autocorrelations
move along that edge, so the two then alternate until the likelihood stops rising.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels import coordinates, likelihood, quasi_newton
from mlroot.estimation.kernels.compiled import interruptible_slices, kernel
from mlroot.estimation.kernels.vectors import ar1_sums, dot, subtract_lags

MAX_ROUNDS = 200  # of quasi-Newton steps and a sweep
_STEPS_PER_ROUND = 30


class Estimate(NamedTuple):
    """An entry for each series. The first three are NaN where no maximum was reached."""

    partial_autocorrelations: np.ndarray  # (series, largest order); zero past a series' own
    one_minus_rho: np.ndarray  # 1 - phi_1 - ... - phi_p
    residual_squares: np.ndarray  # summed over t = p + 1, ..., n
    squared_differences: np.ndarray  # the sum of (z[t] - z[t-1])**2
    lagged_squares: np.ndarray  # the sum of z[t-1]**2


def estimate(z: np.ndarray, order: int | np.ndarray) -> Estimate:
    """Fit a zero-mean autoregression to each column of z, at one order or each at its own."""
    rows = np.ascontiguousarray(z.T)
    count, nobs = rows.shape
    orders = np.full(count, order, dtype=np.int64)
    largest = int(orders.max(initial=1))
    fits = Estimate(np.zeros((count, largest)), *np.empty((4, count)))

    longest_search = MAX_ROUNDS * (_STEPS_PER_ROUND + largest) * largest**2
    for part in interruptible_slices(count, 2 * nobs * largest + longest_search):
        out = Estimate(*(field[part] for field in fits))
        _estimate_rows(rows[part], orders[part], MAX_ROUNDS, out)
    return fits


@kernel
def _estimate_rows(rows: np.ndarray, orders: np.ndarray, max_rounds: int, out: Estimate) -> None:
    nobs = rows.shape[1]
    residuals = np.empty(nobs)
    for row in range(len(rows)):
        z = rows[row]
        order = orders[row]
        sums = ar1_sums(z)
        out.squared_differences[row] = sums.squared_differences
        out.lagged_squares[row] = ar1.lagged_squares(sums)

        if order == 1:
            one_minus_rho = ar1.estimate_one_minus_rho(sums)
            out.partial_autocorrelations[row, 0] = 1 - one_minus_rho
            out.one_minus_rho[row] = one_minus_rho
            out.residual_squares[row] = ar1.residual_squares(sums, one_minus_rho)
            continue

        polynomials = _maximum(likelihood.lagged_products(z, order), nobs, max_rounds)
        phi = np.empty(order)
        one_minus_rho = 1.0
        for j in range(1, order + 1):
            phi[j - 1] = -polynomials[order, j]
            kappa = -polynomials[j, j]
            out.partial_autocorrelations[row, j - 1] = kappa
            one_minus_rho *= 1 - kappa
        out.one_minus_rho[row] = one_minus_rho
        subtract_lags(z, phi, residuals)
        out.residual_squares[row] = dot(residuals[order:], residuals[order:])


@kernel
def _maximum(products: np.ndarray, nobs: int, max_rounds: int) -> np.ndarray:
    """The `polynomials` of the model with the highest likelihood, or NaN if it was not found."""
    polynomials = coordinates.add_lags(products, nobs)
    previous_loglik = -np.inf
    for _ in range(max_rounds):
        moved = polynomials.copy()
        if quasi_newton.ascend(products, moved, nobs, _STEPS_PER_ROUND):
            return moved
        if _log_likelihood(products, moved, nobs) > _log_likelihood(products, polynomials, nobs):
            polynomials = moved

        coordinates.sweep(products, polynomials, nobs)
        loglik = _log_likelihood(products, polynomials, nobs)
        if not np.isfinite(loglik):
            break
        if loglik <= previous_loglik:  # as high as rounding lets it be
            return polynomials
        previous_loglik = loglik
    return np.full_like(polynomials, np.nan)


@kernel
def _log_likelihood(products: np.ndarray, polynomials: np.ndarray, nobs: int) -> float:
    """L, or NaN if the model fits so exactly that its sum of squares is only rounding error."""
    squares = likelihood.sum_of_squares(products, polynomials, np.empty(len(products)))
    if likelihood.rounding_error(squares, products, polynomials) > 1:
        return np.nan
    return likelihood.log_likelihood(squares, polynomials, nobs)
