"""The augmented Dickey-Fuller regression at every number of lags, from one elimination.

The columns are the lagged changes, then the level z[t-1], then the change. Changes before
the sample count as zero, so that every number of lags has all the rows.
"""

import numpy as np

from mlroot.estimation.kernels.compiled import dot, kernel


@kernel
def change_products(changes: np.ndarray, moments: np.ndarray) -> None:
    """Fill the upper triangle, but for the level's column."""
    rows, limit = len(changes), len(moments) - 2
    for lag in range(limit + 1):
        total = dot(changes[lag:], changes[: rows - lag])
        moments[lag - 1 if lag else -1, -1] = total
        for i in range(1, limit + 1 - lag):
            total -= changes[rows - i] * changes[rows - i - lag]
            moments[i - 1, i - 1 + lag] = total


@kernel
def eliminate(moments: np.ndarray, path: np.ndarray) -> None:
    """Take out one lag after another. `path[k]` gets what k lags leave of the last two columns:
    the squares of the level, its product with the change, and the squares of the change."""
    limit = len(moments) - 2
    for k in range(limit + 1):
        path[k, 0], path[k, 1], path[k, 2] = moments[-2, -2], moments[-2, -1], moments[-1, -1]
        if k < limit:
            reciprocal = 1 / moments[k, k]
            for i in range(k + 1, limit + 2):
                ratio, row, pivot = moments[k, i] * reciprocal, moments[i, i:], moments[k, i:]
                for j in range(len(row)):
                    row[j] -= ratio * pivot[j]


@kernel
def solve(eliminated: np.ndarray, slope: float, coefficients: np.ndarray) -> None:
    """The coefficients of the first lags, given the slope on the level."""
    for i in range(len(coefficients) - 1, -1, -1):
        total = eliminated[i, -1] - slope * eliminated[i, -2]
        for j in range(i + 1, len(coefficients)):
            total -= eliminated[i, j] * coefficients[j]
        coefficients[i] = total / eliminated[i, i]
