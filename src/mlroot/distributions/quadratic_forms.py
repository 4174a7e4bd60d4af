"""Quadratic forms in a detrended Gaussian AR(1), and the law of that series.

Every matrix that the exact distribution needs has one shape, which takes five numbers at
any n. These are steps 1 and 2 of docs/exact.md, whose symbols the code follows.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mlroot.sample.trends import TERMS, Trend

Start = Literal["stationary", "zero"]

_FIRST_VALUE_SQUARED = np.array([[1, -1], [-1, 1]]) / 2  # z[1]**2, as a form in the ends


@dataclass(frozen=True, eq=False)
class QuadraticForm:
    """The form  squares * sum z[t]**2 + differences * sum (z[t] - z[t-1])**2 + v' ends v.

    `ends` is 2 by 2, and v = (z[n] + z[1], z[n] - z[1]) / sqrt(2) holds the even and the odd
    part of the two end points.
    """

    squares: float
    differences: float
    ends: np.ndarray

    def minus(self, weight: float, other: "QuadraticForm") -> "QuadraticForm":
        """Return this form less `weight` times the other."""
        return QuadraticForm(
            self.squares - weight * other.squares,
            self.differences - weight * other.differences,
            self.ends - weight * other.ends,
        )


@dataclass(frozen=True, eq=False)
class ResidualLaw:
    """The Gaussian law of the least-squares residuals of an AR(1) on its deterministic terms.

    `precision` is the inverse P of their covariance, on the space of the residuals, and
    `log_determinant` is log det P there.
    """

    nobs: int
    trend: Trend
    precision: QuadraticForm
    log_determinant: float


def ar1_law(
    nobs: int, one_minus_rho: float, trend: Trend, start: Start = "stationary"
) -> ResidualLaw:
    """Return the law of the residuals of an AR(1) with errors of unit variance.

    If the series has the precision Q, its residuals on the regressors X have

        P = Q - QX (X'QX)^(-1) X'Q,    det P = det Q det(X'X) / det(X'QX).

    X holds a constant and centred time. On the residuals X'Qz = C'v, so the correction
    changes only the form in the ends v. Where |rho| >= 1 the series starts from zero.
    """
    delta = one_minus_rho
    rho = 1 - delta
    ends = rho * delta * np.eye(2)
    if start == "stationary" and 0 < delta < 2:
        log_det_q = math.log(delta * (2 - delta))
    else:
        ends = ends + rho**2 * _FIRST_VALUE_SQUARED
        log_det_q = 0.0

    regressors = TERMS[trend]
    x_squares = np.array([nobs, time_squares(nobs)])[:regressors]  # the diagonal of X'X
    x_ends = np.diag([math.sqrt(2), (nobs - 1) / math.sqrt(2)])[:, :regressors]  # U'X
    x_differences = np.diag([0, math.sqrt(2)])[:, :regressors]  # DX = U x_differences
    c = rho * x_differences + ends @ x_ends
    xqx = delta**2 * np.diag(x_squares) + x_ends.T @ c

    residual_ends = ends - c @ np.linalg.solve(xqx, c.T)
    precision = QuadraticForm(squares=delta**2, differences=rho, ends=residual_ends)
    log_det_ratio = np.log(x_squares).sum() - np.linalg.slogdet(xqx).logabsdet
    return ResidualLaw(nobs, trend, precision, log_det_q + log_det_ratio)


def likelihood_cubic(one_minus_r: float, nobs: int) -> QuadraticForm:
    """Return the paper's cubic g(r) as a form in the series. The MLE is <= r iff g(r) <= 0.

    With d = 1 - r and w = n (1 - r**2),

        g(r) = d (w - r d) sum z[t]**2 - (w/2 + r**2) sum (z[t] - z[t-1])**2
               + (w (1/2 - d) - r**2 d) (z[1]**2 + z[n]**2).
    """
    d = one_minus_r
    r = 1 - d
    w = nobs * d * (2 - d)
    return QuadraticForm(
        squares=d * (w - r * d),
        differences=-(w / 2 + r**2),
        ends=(w * (0.5 - d) - r**2 * d) * np.eye(2),
    )


def time_squares(nobs: int) -> float:
    """Return S = n (n**2 - 1) / 12, the sum of squares of centred time."""
    return nobs * (float(nobs) ** 2 - 1) / 12
