"""The names of the trends, and least squares over time.

Arrays have time on their first axis. BLAS is avoided, because its rounding depends on the
number of its threads.
"""

from typing import Literal

import numpy as np

Trend = Literal["n", "c", "ct"]  # no term, a constant, or a constant and a linear trend
TERMS: dict[Trend, int] = {"n": 0, "c": 1, "ct": 2}  # the number of regressors in each

COLLINEAR = 1e-20  # a column is redundant if only this share of its sum of squares is new


def inner(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The sum over t of x_t y_t, for each series."""
    return np.einsum("t...,t...->...", x, y)


def partial_out(y: np.ndarray, basis: list[np.ndarray]) -> np.ndarray:
    """The residuals y - sum_j q_j (q_j'y) from orthonormal regressors q_j. They overwrite y.

    A regressor is one vector for all series, or has a column for each.
    """
    for regressor in basis:
        coefficient = inner(regressor, y)
        column = regressor[:, None] if regressor.ndim < y.ndim else regressor
        fitted = np.empty_like(y)  # in the memory order of y, which makes the subtraction fast
        np.multiply(column, coefficient, out=fitted)
        y -= fitted
    return y


def orthonormal(columns: list[np.ndarray]) -> list[np.ndarray]:
    """An orthonormal basis of the columns, by Gram-Schmidt. It overwrites them.

    A column that the earlier ones explain becomes zero.
    """
    basis: list[np.ndarray] = []
    for column in columns:
        total_squares = inner(column, column)
        partial_out(column, basis)
        residual_squares = inner(column, column)
        is_new = residual_squares > COLLINEAR * total_squares
        column /= np.sqrt(np.where(is_new, residual_squares, np.inf))
        basis.append(column)
    return basis
