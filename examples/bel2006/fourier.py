"""The statistics and the process of Becker, Enders and Lee (2006)."""

import numpy as np
import pandas as pd

FREQUENCIES = [1, 2, 3, 4, 5]
TABLE_1A = pd.read_csv("published/table1a.csv", index_col=["trend", "nobs", "level", "k"])


def waves(n, frequencies):
    angles = 2 * np.pi * np.outer(np.arange(1, n + 1), frequencies) / n
    return np.hstack([np.sin(angles), np.cos(angles)])


def basis(n, trend, frequencies):
    """Orthonormal columns that span a constant, perhaps a trend, and the waves."""
    powers_of_time = np.vander(np.arange(n) / n, 2 if trend == "ct" else 1)
    return np.linalg.qr(np.hstack([powers_of_time, waves(n, frequencies)])).Q


def sum_of_squares(x):
    return np.einsum("ts,ts->s", x, x)


def unexplained(y, trend, frequencies):
    """The sum of squared residuals of each column of y."""
    return sum_of_squares(y) - sum_of_squares(basis(len(y), trend, frequencies).T @ y)


def tau(y, trend, k=1, cumulative=False):
    """KPSS with the plain residual variance, at the frequency k or at all up to k."""
    q = basis(len(y), trend, range(1, k + 1) if cumulative else [k])
    e = y - q @ (q.T @ y)
    return sum_of_squares(e.cumsum(axis=0)) / (len(y) * sum_of_squares(e))


def largest_f(y, trend, divisor="T - q"):
    """The F ratio for one pair of waves, at the frequency that fits best."""
    best = np.min([unexplained(y, trend, [k]) for k in FREQUENCIES], axis=0)
    regressors = 4 if trend == "ct" else 3
    variance = best / (len(y) - regressors if divisor == "T - q" else len(y))
    return (unexplained(y, trend, []) - best) / (2 * variance)


def known(y, trend, k=1):
    """tau over its printed 5% point, so that it rejects above 1."""
    return tau(y, trend, k) / TABLE_1A.loc[(trend, len(y), 0.05, k), "quantile"]


def estimated(y, trend):
    """The same, at the frequency that fits best."""
    best = np.argmin([unexplained(y, trend, [k]) for k in FREQUENCIES], axis=0)
    ratios = np.empty(y.shape[1])
    for place, k in enumerate(FREQUENCIES):
        ratios[best == place] = known(y[:, best == place], trend, k)
    return ratios


def series(rng, size, amp=0.5, k=1, var_u=0):
    """Waves of amplitude amp, a walk whose steps have the variance var_u, and noise."""
    walk = np.sqrt(var_u) * rng.standard_normal(size).cumsum(axis=0)
    return amp * waves(size[0], [k]).sum(axis=1, keepdims=True) + walk + rng.standard_normal(size)
