"""Detrending by generalised least squares, against a local alternative to the unit root.

From Elliott, Rothenberg and Stock (1996). The alternative is a = 1 + c_bar / n. The series y
and the deterministic terms x are quasi-differenced, with their first row kept,

    y_a[1] = y[1],   y_a[t] = y[t] - a y[t-1],

and y_a is regressed on x_a. S(a) is the residual sum of squares of that regression.
"""

import numpy as np

from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.support.sharing import shared

# The alternatives against which the best test at the 5% level has a power of one half.
C_BAR: dict[Trend, float] = {"n": -7.0, "c": -7.0, "ct": -13.5}


def local_alternative(terms: Terms) -> float:
    """a = 1 + c_bar / n."""
    return 1 + C_BAR[terms.trend] / terms.nobs


def quasi_differences(y: np.ndarray, a: float) -> np.ndarray:
    """y[1], y[2] - a y[1], ..., y[n] - a y[n-1]."""
    differences = y.copy(order="K")
    differences[1:] -= a * y[:-1]
    return differences


@shared
def gls_detrend(y: np.ndarray, terms: Terms, a: float | None = None) -> np.ndarray:
    """y - x beta, with beta from the regression of y_a on x_a.

    `a` is by default the local alternative.
    """
    if terms.count == 0:
        return y
    if a is None:
        a = local_alternative(terms)
    z = terms.detrend(y)  # it changes no residual, and saves the digits that a large level costs
    x = terms.columns()
    beta = np.linalg.pinv(quasi_differences(x, a)) @ quasi_differences(z, a)
    fitted = np.matmul(x, beta, out=np.empty_like(z))
    return z - fitted


def gls_residuals(y: np.ndarray, terms: Terms, a: float) -> np.ndarray:
    """The n residuals of the regression of y_a on x_a, whose sum of squares is S(a)."""
    return quasi_differences(gls_detrend(y, terms, a), a)
