"""Estimates of the long-run variance omega**2, which is 2 pi times the spectrum at zero.

A kernel estimate weights the autocovariances gamma[j] of T residuals, each with divisor T:

    omega**2 = gamma[0] + 2 (k(1/m) gamma[1] + k(2/m) gamma[2] + ...).

For a bandwidth b, m is b + 1 under the Bartlett and Parzen kernels, so that b lags count
(Newey and West, 1987). Under the quadratic-spectral kernel every lag counts, and m is b.

The rules for a bandwidth:

auto      `_newey_west_bandwidth`
andrews   `_andrews_bandwidth`, which gives m itself
l4, l12   4 or 12 (n/100)**(1/4), rounded down, as in Schwert (1989)
schwert   l12 rounded up, as `arch` has it
l4-rows   l4 of the number of residuals, as urca's Phillips-Perron test has it
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from mlroot.estimation.adf import adf_regression
from mlroot.estimation.lags import SCHWERT_RULES, lag_limit, schwert_lags
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner

BandwidthRule = Literal["auto", "andrews", "l4", "l12", "schwert", "l4-rows"]
Bandwidth = float | BandwidthRule

_MOST_DIRECT_LAGS = 24  # for more autocovariances than this, a Fourier transform is faster
_SMALL_ANGLE = 1e-3  # below it, the quadratic-spectral formula loses its digits


class LongRunVariance(NamedTuple):
    """An entry for each series."""

    value: np.ndarray
    lags: np.ndarray  # of the autoregression, or the bandwidth rounded down


@dataclass(frozen=True)
class Kernel:
    """A weight function k(x), with the constants of Andrews (1991) and Newey and West (1994).

    The best m is `constant` (alpha T)**(1 / (2 q + 1)), where alpha depends on the series.
    """

    weights: Callable[[np.ndarray], np.ndarray]
    is_truncated: bool  # whether k(x) = 0 from x = 1 on
    q: int  # the characteristic exponent: 1 - k(x) is of order x**q near zero
    constant: float
    pilot_exponent: float  # alpha is estimated from T**pilot_exponent autocovariances


def _bartlett(x: np.ndarray) -> np.ndarray:
    return np.maximum(1 - x, 0)


def _parzen(x: np.ndarray) -> np.ndarray:
    remainder = np.maximum(1 - x, 0)
    return np.where(x <= 0.5, 1 - 6 * x * x * remainder, 2 * remainder * remainder * remainder)


def _quadratic_spectral(x: np.ndarray) -> np.ndarray:
    angle = 6 * np.pi * x / 5
    weights = 3 * (np.sin(angle) / angle - np.cos(angle)) / angle**2
    weights = np.where(angle < _SMALL_ANGLE, 1 - angle**2 / 10, weights)
    return np.where(np.isinf(x), 0.0, weights)  # a bandwidth of zero


KERNELS = {
    "bartlett": Kernel(_bartlett, is_truncated=True, q=1, constant=1.1447, pilot_exponent=2 / 9),
    "parzen": Kernel(_parzen, is_truncated=True, q=2, constant=2.6614, pilot_exponent=4 / 25),
    "quadratic-spectral": Kernel(
        _quadratic_spectral, is_truncated=False, q=2, constant=1.3221, pilot_exponent=2 / 25
    ),
}


def kernel_estimate(
    u: np.ndarray, kernel: Kernel, bandwidth: Bandwidth, nobs: int
) -> LongRunVariance:
    """The kernel estimate from each column of residuals u. `nobs` is the n of Schwert's rule."""
    series_count = u.shape[1]
    with np.errstate(all="ignore"):
        if bandwidth == "andrews":
            m = _andrews_bandwidth(u, kernel)
            return LongRunVariance(_weighted_sum(u, kernel, m), m.astype(int))

        if bandwidth == "auto":
            b = _newey_west_bandwidth(u, kernel)
        elif bandwidth == "schwert":
            b = np.full(series_count, math.ceil(schwert_lags(nobs)))
        elif bandwidth == "l4-rows":
            b = np.full(series_count, int(schwert_lags(len(u), "l4")))
        elif bandwidth in SCHWERT_RULES:
            b = np.full(series_count, int(schwert_lags(nobs, str(bandwidth))))
        else:
            b = np.full(series_count, bandwidth)
        m = b + 1 if kernel.is_truncated else b
        return LongRunVariance(_weighted_sum(u, kernel, m), b.astype(int))


def autoregressive_estimate(y: np.ndarray, terms: Terms, lags: np.ndarray) -> LongRunVariance:
    """s**2 / (1 - b_1 - ... - b_k)**2, for the shocks of a series with a root near one.

    s**2 and the b_j are from the augmented Dickey-Fuller regression of each column of y
    (Berk, 1974; Perron and Ng, 1998).
    """
    regression = adf_regression(y, terms, lags)
    return LongRunVariance(regression.residual_variance / (1 - regression.lag_sum) ** 2, lags)


def stationary_autoregressive_estimate(z: np.ndarray, lags: np.ndarray) -> LongRunVariance:
    """s**2 / (1 - rho)**2, for a zero-mean series z that is stationary under the null.

    rho is the sum of the least-squares coefficients of an AR(lags + 1). It is held below
    1 - 1/sqrt(n), or the estimate would grow so fast under a unit root that no test could
    reject (Sul, Phillips and Choi, 2005).
    """
    regression = adf_regression(z, Terms(len(z), "n"), lags)
    one_minus_rho = np.maximum(-regression.slope, 1 / np.sqrt(len(z)))
    return LongRunVariance(regression.residual_variance / one_minus_rho**2, lags)


def _newey_west_bandwidth(u: np.ndarray, kernel: Kernel) -> np.ndarray:
    """The bandwidth of Newey and West (1994), as in Hobijn, Franses and Ooms (2004).

    alpha = (s_q / s_0)**2, where s_q is the sum of |j|**q gamma[j] over the first few lags,
    positive and negative. Where s_0 is not positive, the bandwidth is `lag_limit`.
    """
    count = len(u)
    pilot_lags = int(count**kernel.pilot_exponent)
    gamma = _autocovariances(u, pilot_lags)
    lags = np.arange(pilot_lags + 1)
    s_0 = gamma[0] + 2 * gamma[1:].sum(axis=0)
    s_q = 2 * inner(lags[:, None] ** kernel.q, gamma)
    best = _best_bandwidth((s_q / s_0) ** 2, kernel, count)
    return np.where(s_0 > 0, np.floor(best), lag_limit(count))


def _andrews_bandwidth(u: np.ndarray, kernel: Kernel) -> np.ndarray:
    """The bandwidth of Andrews (1991) for an AR(1) with the residuals' coefficient r.

    alpha is 4 r**2 / (1 - r**2)**2 if q = 1, and 4 r**2 / (1 - r)**4 if q = 2.
    """
    r = inner(u[1:], u[:-1]) / inner(u[:-1], u[:-1])
    denominator = (1 - r**2) ** 2 if kernel.q == 1 else (1 - r) ** 4
    return _best_bandwidth(4 * r**2 / denominator, kernel, len(u))


def _best_bandwidth(alpha: np.ndarray, kernel: Kernel, count: int) -> np.ndarray:
    """constant (alpha T)**(1 / (2 q + 1)), but at most T."""
    return np.fmin(kernel.constant * (alpha * count) ** (1 / (2 * kernel.q + 1)), count)


def _weighted_sum(u: np.ndarray, kernel: Kernel, m: np.ndarray) -> np.ndarray:
    """omega**2 for each column of u, with its own m."""
    last_lags = np.full(len(m), len(u) - 1)
    if kernel.is_truncated:
        last_lags = np.clip(np.ceil(m) - 1, 0, last_lags).astype(int)

    # A few series with a wide bandwidth should not make all the others take the transform.
    is_wide = last_lags > _MOST_DIRECT_LAGS
    omega_squared = np.empty(len(m))
    for group in (is_wide, ~is_wide):
        if not group.any():
            continue
        gamma = _autocovariances(u if group.all() else u[:, group], last_lags[group].max())
        lags = np.arange(1, len(gamma))
        distinct_m, which = np.unique(m[group], return_inverse=True)
        weights = kernel.weights(lags[:, None] / distinct_m)[:, which]
        omega_squared[group] = gamma[0] + 2 * inner(weights, gamma[1:])
    return omega_squared


def _autocovariances(u: np.ndarray, last_lag: int) -> np.ndarray:
    """gamma[0], ..., gamma[last_lag] of each column, about zero and with divisor T."""
    count = len(u)
    if last_lag <= _MOST_DIRECT_LAGS:
        products = np.array([inner(u[lag:], u[: count - lag]) for lag in range(last_lag + 1)])
        return products / count
    padded_length = 2 ** math.ceil(math.log2(count + last_lag))  # so that no lag wraps round
    transform = np.fft.rfft(u, padded_length, axis=0)
    periodogram = transform.real**2 + transform.imag**2
    return np.fft.irfft(periodogram, padded_length, axis=0)[: last_lag + 1] / count
