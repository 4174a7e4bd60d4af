"""Least squares for a block of series at once, each with regressors of its own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mlroot.sample.trends import COLLINEAR, inner
from mlroot.support.errors import InputError


class Regression(NamedTuple):
    """The fit of each series. The last axis of every array is the series."""

    coefficients: np.ndarray  # a row for each regressor, in their order
    standard_errors: np.ndarray
    t_ratios: np.ndarray
    residuals: np.ndarray
    residual_squares: np.ndarray  # their sum of squares
    degrees_of_freedom: int  # rows less regressors


def regress(y: np.ndarray, regressors: Sequence[np.ndarray]) -> Regression:
    """Regress each column of y on its own regressors, by ordinary least squares.

    With X = QR from modified Gram-Schmidt, the coefficients are R^(-1) Q'y. Their variances are
    s**2 times the diagonal of R^(-1) R^(-1)', where s**2 is the residual sum of squares over the
    degrees of freedom.

    Parameters
    ----------
    y : array of shape (rows, series)
        The dependent variable.
    regressors : list of arrays
        Each has the shape (rows,) if all series share it, or else (rows, series). No constant is
        added. It is quickest to list the shared ones first.

    Returns
    -------
    Regression
        `coefficients`, `standard_errors` and `t_ratios`, each of shape (regressors, series);
        `residuals`, `residual_squares` and `degrees_of_freedom`. A series whose regressors are
        collinear gets NaN.

    Raises
    ------
    InputError
        If a shape does not fit.

    Examples
    --------
    The Dickey-Fuller ratio with a constant, of three random walks:

    >>> import mlroot, numpy as np
    >>> y = np.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
    >>> fit = mlroot.regress(np.diff(y, axis=0), [np.ones(99), y[:-1]])
    >>> fit.t_ratios[1].shape
    (3,)
    """
    y = np.asarray(y, float)
    columns = _as_columns(y, regressors)
    count = len(columns)
    with np.errstate(all="ignore"):
        basis, r = _factorised(columns, y.shape[1])
        residuals = y
        projections = np.empty((count, y.shape[1]))  # Q'y
        for row, q in enumerate(basis):
            projections[row] = inner(q, residuals)
            residuals = residuals - q * projections[row]

        inverse = _triangular_inverse(r)
        coefficients = np.einsum("ijs,js->is", inverse, projections)
        residual_squares = inner(residuals, residuals)
        degrees_of_freedom = len(y) - count
        variances = (inverse**2).sum(axis=1) * residual_squares / degrees_of_freedom
        errors = np.sqrt(variances)
        t_ratios = coefficients / errors
    return Regression(
        coefficients, errors, t_ratios, residuals, residual_squares, degrees_of_freedom
    )


def _as_columns(y: np.ndarray, regressors: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Each regressor with two axes. A shared one has a single column."""
    if y.ndim != 2:
        raise InputError(f"y must have the shape (rows, series), not {y.shape}; use y[:, None]")
    if isinstance(regressors, np.ndarray):
        raise InputError("regressors must be a list; for the columns of a matrix X, use [*X.T]")
    columns = []
    for number, regressor in enumerate(regressors):
        column = np.asarray(regressor, float)
        if column.shape not in (y.shape[:1], (len(y), 1), y.shape):
            raise InputError(
                f"regressor {number} has the shape {column.shape}, and y {y.shape}; "
                f"it must be {y.shape[:1]} or the same as y's"
            )
        columns.append(column.reshape(len(y), -1))
    if len(columns) >= len(y):
        raise InputError(f"{len(columns)} regressors need more than {len(y)} rows")
    return columns


def _factorised(columns: list[np.ndarray], series: int) -> tuple[list[np.ndarray], np.ndarray]:
    """The columns of Q, and R with the shape (regressors, regressors, series)."""
    basis: list[np.ndarray] = []
    r = np.zeros((len(columns), len(columns), series))
    for j, column in enumerate(columns):
        total_squares = inner(column, column)
        for i, q in enumerate(basis):
            r[i, j] = projection = inner(q, column)
            column = column - q * projection
        new_squares = inner(column, column)
        is_new = new_squares > COLLINEAR * total_squares
        r[j, j] = length = np.sqrt(np.where(is_new, new_squares, np.nan))
        basis.append(column / length)
    return basis, r


def _triangular_inverse(r: np.ndarray) -> np.ndarray:
    """R^(-1) for each series, by back substitution."""
    inverse = np.zeros_like(r)
    for i in reversed(range(len(r))):
        inverse[i, i] = 1
        inverse[i] -= np.einsum("ks,kjs->js", r[i, i + 1 :], inverse[i + 1 :])
        inverse[i] /= r[i, i]
    return inverse
