"""The deterministic terms: none, a constant, or a constant and a linear trend."""

from typing import Literal

import numpy as np

Trend = Literal["n", "c", "ct"]
TERMS: dict[Trend, int] = {"n": 0, "c": 1, "ct": 2}


def inner(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Sum of products over time. BLAS is avoided because its rounding depends on its threads."""
    return np.einsum("t...,t...->...", x, y)
