"""The exact AR(p) maximum-likelihood estimate, by cyclic cubic steps.

With beta = (1, -phi) and the matrix D of lagged products, the concentrated
log-likelihood is

    -(n/2) log(beta' D beta) + sum over j of (j/2) log(1 - kappa_j**2).

beta is linear in each partial autocorrelation kappa_j, so the maximum over one of them
is the root of the AR(1) cubic with weight j. Sweeps over j repeat until nothing moves.
They crawl where roots crowd the unit circle, as in seasonal series, so `acceleration` adds
longer steps between them.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation.ar1 import likelihood_gap
from mlroot.estimation.kernels.acceleration import climb, extrapolate, gauss_newton
from mlroot.estimation.kernels.compiled import dot, kernel, subtract_lags
from mlroot.estimation.kernels.levinson import evaluate, polynomial

MAX_SWEEPS = 2000
_PLAIN_SWEEPS = 31
_LANES = 32  # series that sweep together, so that the arithmetic is vectorised
_TOLERANCE = 1e-9  # on the largest step of a sweep


class Estimate(NamedTuple):
    """A column for each series; NaN where the sweeps did not converge."""

    partials: np.ndarray
    gap: np.ndarray  # 1 - sum of the coefficients
    residual: np.ndarray  # sum of squared residuals after the first p observations
    changes: np.ndarray  # sum of (z[t] - z[t-1])**2
    lagged: np.ndarray  # sum of z[t-1]**2


def estimate(z: np.ndarray, order: int) -> Estimate:
    """Fit a zero-mean AR(order) to each column of z."""
    rows = np.ascontiguousarray(z.T)
    partials, sums = np.zeros((len(rows), order)), np.zeros((3, len(rows)))
    _fit(rows, partials, sums, MAX_SWEEPS)
    return Estimate(partials.T, np.prod(1 - partials, axis=1), *sums)


@kernel
def _fit(rows: np.ndarray, partials: np.ndarray, sums: np.ndarray, sweeps: int) -> None:
    nobs, order = rows.shape[1], partials.shape[1]
    lanes, size = min(_LANES, len(rows)), order + 1
    forms, products = np.zeros((size, size, size, lanes)), np.empty((lanes, size, size))
    beta, errors, past = np.zeros(size), np.empty(nobs), np.empty((2, order, lanes))
    for first in range(0, len(rows), lanes):
        used = min(lanes, len(rows) - first)
        kappas, steps = np.zeros((order, lanes)), np.zeros(lanes)
        for lane in range(used):
            _lagged_products(rows[first + lane], products[lane])
            _load(products[lane], forms, lane)
            steps[lane] = np.inf
        for sweep in range(min(sweeps, _PLAIN_SWEEPS)):
            if not _sweep(forms, kappas, steps, nobs):
                break
            extrapolate(kappas, past, sweep % 3, steps > _TOLERANCE)
        for lane in range(used):
            found, step = partials[first + lane], steps[lane]
            for j in range(order):
                found[j] = kappas[j, lane]
            if step > _TOLERANCE:
                step = _hasten(products[lane], found, nobs, sweeps - _PLAIN_SWEEPS)
            polynomial(found, beta)
            z = rows[first + lane]
            subtract_lags(z, -beta[1:], errors)
            sums[0, first + lane] = dot(errors[order:], errors[order:])
            subtract_lags(z, np.ones(1), errors)
            sums[1, first + lane] = dot(errors[1:], errors[1:])
            sums[2, first + lane] = dot(z[:-1], z[:-1])
            if not step <= _TOLERANCE:
                found[:] = np.nan


@kernel
def _hasten(products: np.ndarray, partials: np.ndarray, nobs: int, sweeps: int) -> float:
    """Sweep one series on, with longer steps in between. The result is the size of the last."""
    size = len(products)
    forms, steps = np.zeros((size, size, size, 1)), np.full(1, np.inf)
    beta, past, height = np.zeros(size), np.zeros((2, size)), -np.inf
    _load(products, forms, 0)
    for sweep in range(sweeps):
        if not _sweep(forms, partials.reshape(size - 1, 1), steps, nobs):
            break
        before, height = height, evaluate(products, partials, beta, nobs)[1]
        if height <= before:  # rounding can keep the steps large at the very top
            return 0.0
        if sweep >= 2:
            climb(products, partials, beta - past[sweep % 2], nobs)
            polynomial(partials, beta)
            gauss_newton(products, partials, nobs)
        for i in range(size):
            past[sweep % 2, i] = beta[i]
    return steps[0]


@kernel
def _load(products: np.ndarray, forms: np.ndarray, lane: int) -> None:
    for i in range(len(products)):
        for k in range(len(products)):
            forms[-1, i, k, lane] = products[i, k]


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
def _sweep(forms: np.ndarray, partials: np.ndarray, steps: np.ndarray, nobs: int) -> bool:
    """Maximise over each partial autocorrelation in turn, in each lane that is still moving.

    `steps` gets each lane's largest step, and the result is whether any is still moving.
    Levinson's recursion is beta_j = beta_{j-1} - kappa_j reversed(beta_{j-1}). Running it
    backwards over D gives forms[j], the sum of squares as a quadratic form in beta_j. Only
    the upper triangles are kept.
    """
    order, lanes = partials.shape
    spare = np.empty(lanes)
    for j in range(order, 1, -1):
        kappas, form = partials[j - 1], forms[j]
        for i in range(j):
            for k in range(i, j):
                one, other = form[min(j - i, k), max(j - i, k)], form[min(i, j - k), max(i, j - k)]
                same, both, lower = form[i, k], form[j - k, j - i], forms[j - 1, i, k]
                for s in range(lanes):
                    lower[s] = same[s] - kappas[s] * (one[s] + other[s] - kappas[s] * both[s])
    beta, largest = np.zeros((order + 1, lanes)), np.zeros(lanes)
    beta[0] = 1.0
    a, b, c = np.empty(lanes), np.empty(lanes), np.empty(lanes)
    for j in range(1, order + 1):
        a[:], b[:], c[:] = 0.0, 0.0, 0.0
        for i in range(j + 1):
            for k in range(i, j + 1):
                times, early, late = 1.0 + (k > i), beta[j - i], beta[j - k]
                for s in range(lanes):
                    form = times * forms[j, i, k, s]
                    a[s] += form * beta[i, s] * beta[k, s]
                    b[s] += form * 0.5 * (beta[i, s] * late[s] + beta[k, s] * early[s])
                    c[s] += form * early[s] * late[s]
        for s in range(lanes):
            at_one, at_minus_one = a[s] - 2 * b[s] + c[s], a[s] + 2 * b[s] + c[s]
            spare[s] = 1 - likelihood_gap(at_one, a[s] - c[s], at_minus_one, nobs, j)
        for s in range(lanes):
            if steps[s] > _TOLERANCE:
                kappa = spare[s] if not c[s] <= 0 else _bisect(a[s], b[s], c[s], nobs, j)
                step = abs(kappa - partials[j - 1, s]) if abs(kappa) < 1 else np.nan
                largest[s], partials[j - 1, s] = np.maximum(largest[s], step), kappa
        for i in range(j // 2 + 1):
            for s in range(lanes):
                low, high, kappa = beta[i, s], beta[j - i, s], partials[j - 1, s]
                beta[i, s], beta[j - i, s] = low - kappa * high, high - kappa * low
    moving = False
    for s in range(lanes):
        steps[s] = largest[s] if steps[s] > _TOLERANCE else steps[s]
        moving |= steps[s] > _TOLERANCE
    return moving


@kernel
def _bisect(a: float, b: float, c: float, nobs: int, j: int) -> float:
    """In a short series c can be negative, and the cubic then has complex roots."""
    kappa = 0.0
    for power in range(1, 53):
        squares = a - 2 * b * kappa + c * kappa * kappa
        kappa += np.sign(nobs * (b - c * kappa) * (1 - kappa**2) - j * kappa * squares) / 2.0**power
    return kappa
