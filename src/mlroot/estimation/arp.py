"""The exact AR(p) maximum-likelihood estimate, by cyclic cubic steps.

With beta = (1, -phi) and the matrix D of lagged products, the concentrated
log-likelihood is

    -(n/2) log(beta' D beta) + sum over j of (j/2) log(1 - kappa_j**2).

beta is linear in each partial autocorrelation kappa_j, so the maximum over one of them
is the root of the AR(1) cubic with weight j. Sweeps over j repeat until nothing moves.
They crawl where roots crowd the unit circle, as in seasonal series, so after the first few
`acceleration` adds longer steps between them.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation.acceleration import climb, gauss_newton
from mlroot.estimation.ar1 import likelihood_gap
from mlroot.estimation.compiled import dot, kernel, subtract_lags
from mlroot.estimation.levinson import evaluate, extend, polynomial

MAX_SWEEPS = 2000
_PLAIN_SWEEPS = 8
_TOLERANCE = 1e-9  # on the largest step of a sweep


class Estimate(NamedTuple):
    """A column for each series; NaN where the sweeps did not converge."""

    partials: np.ndarray
    gap: np.ndarray  # 1 - sum of the coefficients
    residual: np.ndarray  # sum of squared residuals after the first p observations


def estimate(z: np.ndarray, order: int) -> Estimate:
    """Fit a zero-mean AR(order) to each column of z."""
    rows = np.ascontiguousarray(z.T)
    partials, residual = np.zeros((len(rows), order)), np.zeros(len(rows))
    _fit(rows, partials, residual, MAX_SWEEPS)
    return Estimate(partials.T, np.prod(1 - partials, axis=1), residual)


@kernel
def _fit(rows: np.ndarray, partials: np.ndarray, residual: np.ndarray, sweeps: int) -> None:
    nobs, order = rows.shape[1], partials.shape[1]
    forms = np.zeros((order + 1, order + 1, order + 1))
    beta, errors = np.zeros(order + 1), np.empty(nobs)
    for row in range(len(rows)):
        z = rows[row]
        _lagged_products(z, forms[order])
        converged = _maximise(forms, partials[row], beta, nobs, sweeps)
        subtract_lags(z, -beta[1:], errors)
        residual[row] = dot(errors[order:], errors[order:])
        if not converged:
            partials[row] = np.nan


@kernel
def _maximise(
    forms: np.ndarray, partials: np.ndarray, beta: np.ndarray, nobs: int, sweeps: int
) -> bool:
    """Whether the maximum was reached. `partials` and `beta` are left there."""
    products, past, height = forms[-1], np.zeros((2, len(beta))), -np.inf
    for sweep in range(sweeps):
        step = _sweep(forms, partials, beta, nobs)
        if not step > _TOLERANCE:
            return not np.isnan(step)
        if sweep >= _PLAIN_SWEEPS:
            before, height = height, evaluate(products, partials, beta, nobs)[1]
            if height <= before:  # rounding can keep the steps large at the very top
                return True
            climb(products, partials, beta - past[sweep % 2], nobs)
            polynomial(partials, beta)
            gauss_newton(products, partials, nobs)
        for i in range(len(beta)):
            past[sweep % 2, i] = beta[i]
    return False


@kernel
def _lagged_products(z: np.ndarray, products: np.ndarray) -> None:
    """D[i, j] = z[i] z[j] + z[i+1] z[j+1] + ..., with n - i - j terms."""
    nobs, size = len(z), len(products)
    for lag in range(size):
        total = dot(z[lag:], z[: nobs - lag])
        for i in range(size - lag):
            products[i, i + lag] = products[i + lag, i] = total
            total -= z[i] * z[i + lag] + z[nobs - 1 - i] * z[nobs - 1 - i - lag]


@kernel
def _sweep(forms: np.ndarray, partials: np.ndarray, beta: np.ndarray, nobs: int) -> float:
    """Maximise over each partial autocorrelation in turn, and return the largest step.

    Levinson's recursion is beta_j = beta_{j-1} - kappa_j reversed(beta_{j-1}). Running it
    backwards over D gives forms[j], the sum of squares as a quadratic form in beta_j.
    """
    order = len(partials)
    for j in range(order, 1, -1):
        kappa, form = partials[j - 1], forms[j]
        for i in range(j):
            for k in range(j):
                mixed = form[j - i, k] + form[i, j - k] - kappa * form[j - i, j - k]
                forms[j - 1, i, k] = form[i, k] - kappa * mixed
    polynomial(partials[:0], beta)
    largest = 0.0
    for j in range(1, order + 1):
        a = b = c = 0.0
        for i in range(j + 1):
            for k in range(j + 1):
                a += beta[i] * forms[j, i, k] * beta[k]
                b += beta[i] * forms[j, i, k] * beta[j - k]
                c += beta[j - i] * forms[j, i, k] * beta[j - k]
        kappa = 1 - likelihood_gap(a - 2 * b + c, a - c, a + 2 * b + c, nobs, j)
        if c <= 0:  # in a short series; the cubic then has complex roots, so bisect the score
            kappa = 0.0
            for power in range(1, 53):
                squares = a - 2 * b * kappa + c * kappa * kappa
                score = nobs * (b - c * kappa) * (1 - kappa * kappa) - j * kappa * squares
                kappa += np.sign(score) / 2.0**power
        if not abs(kappa) < 1:
            return np.nan
        largest = max(largest, abs(kappa - partials[j - 1]))
        partials[j - 1] = kappa
        extend(beta, j, kappa)
    return largest
