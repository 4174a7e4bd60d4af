"""The names of the trends, and least squares over time without BLAS."""

from typing import Literal

import numpy as np

Trend = Literal["n", "c", "ct"]
TERMS: dict[Trend, int] = {"n": 0, "c": 1, "ct": 2}


def inner(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Sum of products over time. BLAS is avoided because its rounding depends on its threads."""
    return np.einsum("t...,t...->...", x, y)


def without(y: np.ndarray, basis: list[np.ndarray]) -> np.ndarray:
    """y less its part along each unit vector, in place. A vector may differ between series."""
    for unit in basis:
        part = np.empty_like(y)  # in the memory order of y
        y -= np.multiply(unit[:, None] if unit.ndim < y.ndim else unit, inner(unit, y), out=part)
    return y


def orthonormal(columns: list[np.ndarray]) -> list[np.ndarray]:
    """Gram-Schmidt, in place. A column that adds nothing becomes zero."""
    basis: list[np.ndarray] = []
    for column in columns:
        before = inner(column, column)
        after = inner(without(column, basis), column)
        column /= np.sqrt(np.where(after > 1e-20 * before, after, np.inf))
        basis.append(column)
    return basis
