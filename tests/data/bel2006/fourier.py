"""The stationarity test of Becker, Enders and Lee (2006), and their series."""

import numpy as np

# An input: their Table I(a) at 5%, with a constant and T = 100, for k = 1 to 5.
CRITICAL_VALUES = np.array([0.1720, 0.4152, 0.4480, 0.4592, 0.4626])


def waves(nobs, k):
    angle = 2 * np.pi * k * np.arange(1, nobs + 1) / nobs
    return np.column_stack([np.sin(angle), np.cos(angle)])


def residuals(y, trend, frequencies):
    terms = np.vander(np.linspace(0, 1, len(y)), 2 if trend == "ct" else 1)
    X = np.column_stack([terms, *(waves(len(y), k) for k in frequencies)])
    return y - X @ (np.linalg.pinv(X) @ y)


def kpss(e):
    return np.mean(e.cumsum(axis=0) ** 2, axis=0) / np.sum(e**2, axis=0)


def tau(y, trend, k, panel="a"):
    """With the one frequency k or, as in panel b, all up to k."""
    return kpss(residuals(y, trend, [k] if panel == "a" else range(1, k + 1)))


def best_fitting(y, trend):
    """tau at the frequency that fits best, over its critical value."""
    fits = [residuals(y, trend, [k]) for k in range(1, 6)]
    best = np.argmin([np.sum(e**2, axis=0) for e in fits], axis=0)
    return np.choose(best, [kpss(e) for e in fits]) / CRITICAL_VALUES[best]


def series(rng, size, k, amp=0.5, var_u=0):
    """With k = 0 the waves are a constant."""
    walk = np.sqrt(var_u) * rng.standard_normal(size).cumsum(axis=0)
    return amp * waves(size[0], k).sum(axis=1, keepdims=True) + walk + rng.standard_normal(size)
