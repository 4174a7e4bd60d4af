"""The deterministic terms: none, a constant, or a constant and a linear trend."""

from typing import Literal

import numpy as np

Trend = Literal["n", "c", "ct"]
TERMS: dict[Trend, int] = {"n": 0, "c": 1, "ct": 2}


def centred_time(nobs: int) -> np.ndarray:
    """Time measured from the middle of the sample, so that it is orthogonal to the constant."""
    return np.arange(nobs) - (nobs - 1) / 2


def regressors(nobs: int, trend: Trend) -> np.ndarray:
    """The deterministic terms as columns."""
    return np.column_stack([np.ones(nobs), centred_time(nobs)])[:, : TERMS[trend]]


def detrend(y: np.ndarray, trend: Trend) -> np.ndarray:
    """Remove the deterministic terms by least squares."""
    if trend == "n":
        return y
    z = y - y[0]  # exact for nearby values, so a large level costs no digits
    z -= z.sum(axis=0) / len(z)
    if trend == "ct":
        time = centred_time(len(z))
        z -= np.multiply.outer(time, inner(time, z) / inner(time, time))
    return z


def inner(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Sum of products over time. BLAS is avoided because its rounding depends on its threads."""
    return np.einsum("t...,t...->...", x, y)
