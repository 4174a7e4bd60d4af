"""Quasi-Newton (BFGS) steps up the AR(p) likelihood, in the coefficients. See `likelihood`.

A step is H g, where g is the gradient and H approximates the inverse Hessian of -L. H starts
as the inverse of the information matrix. Near a unit root it is too ill-conditioned to store,
so a factor R with H = R'R is kept instead. A step costs a multiple of p**2 operations.
"""

import numpy as np

from mlroot.estimation.kernels import likelihood
from mlroot.estimation.kernels.compiled import inlined_kernel, kernel
from mlroot.estimation.kernels.levinson import step_down
from mlroot.estimation.kernels.vectors import dot

_TOLERANCE = 1e-8  # on the length of a step, in standard errors
_LOOSEST_TOLERANCE = 1e-5  # the same, where rounding allows no better
_MAX_HALVINGS = 30


@kernel
def ascend(products: np.ndarray, polynomials: np.ndarray, nobs: int, max_steps: int) -> bool:
    """Move `polynomials` up the likelihood. Returns whether they reached its maximum."""
    order = len(products) - 1
    # Allocated once, since an allocation costs as much as a step of a small model.
    d_beta, gamma = np.empty((2, order + 1))
    gradient, scaled_gradient, gradient_change, step, scratch = np.empty((5, order))

    squares = likelihood.sum_of_squares(products, polynomials, d_beta)
    loglik = likelihood.log_likelihood(squares, polynomials, nobs)
    likelihood.gradient(squares, d_beta, polynomials, nobs, gamma, gradient)
    factor = likelihood.covariance_factor(polynomials, nobs)

    rounding = likelihood.rounding_error(squares, products, polynomials)
    tolerance = min(_TOLERANCE + np.sqrt(nobs) * rounding, _LOOSEST_TOLERANCE)
    imperceptible_loss = 4 * nobs * rounding  # of log-likelihood

    for _ in range(max_steps):
        _multiply(factor, gradient, scaled_gradient)
        if dot(scaled_gradient, scaled_gradient) < tolerance**2:
            return True

        _multiply(factor.T, scaled_gradient, step)
        least_loglik = loglik - imperceptible_loss
        squares, loglik = _line_search(
            products, polynomials, nobs, least_loglik, step, d_beta, scratch
        )
        if np.isnan(loglik):
            return False

        for k in range(order):
            gradient_change[k] = gradient[k]
        likelihood.gradient(squares, d_beta, polynomials, nobs, gamma, gradient)
        for k in range(order):
            gradient_change[k] -= gradient[k]
        _bfgs_update(factor, step, gradient_change, scaled_gradient, scratch)
    return False


@inlined_kernel
def _line_search(
    products: np.ndarray,
    polynomials: np.ndarray,
    nobs: int,
    least_loglik: float,
    step: np.ndarray,
    d_beta: np.ndarray,
    start: np.ndarray,
) -> tuple[float, float]:
    """Add `step` to phi, halving it until the model is stationary and reaches `least_loglik`.

    Returns the new S and L. If no step will do, they and the model are NaN.
    """
    order = len(step)
    for k in range(order):
        start[k] = polynomials[order, k + 1]
    for _ in range(_MAX_HALVINGS):
        for k in range(order):
            polynomials[order, k + 1] = start[k] - step[k]
        if step_down(polynomials):
            squares = likelihood.sum_of_squares(products, polynomials, d_beta)
            loglik = likelihood.log_likelihood(squares, polynomials, nobs)
            if loglik >= least_loglik:
                return squares, loglik
        for k in range(order):
            step[k] /= 2
    polynomials[:] = np.nan
    return np.nan, np.nan


@inlined_kernel
def _bfgs_update(
    r: np.ndarray, s: np.ndarray, y: np.ndarray, u: np.ndarray, ry: np.ndarray
) -> None:
    """Update the factor R after a step s, along R'u, that changed the gradient of -L by y.

        R <- R + (u / sqrt(u'u s'y) - R y / s'y) s'

    This is the BFGS update in product form (Brodlie, Gourlay and Greenstadt, 1973). It needs
    a positive curvature s'y.
    """
    curvature = dot(s, y)
    if not curvature > 0:
        return
    _multiply(r, y, ry)
    norm = np.sqrt(dot(u, u) * curvature)
    for i in range(len(s)):
        weight = u[i] / norm - ry[i] / curvature
        for j in range(len(s)):
            r[i, j] += weight * s[j]


@inlined_kernel
def _multiply(matrix: np.ndarray, vector: np.ndarray, out: np.ndarray) -> None:
    """Set out = matrix @ vector."""
    for i in range(len(out)):
        total = 0.0
        for j in range(len(vector)):
            total += matrix[i, j] * vector[j]
        out[i] = total
