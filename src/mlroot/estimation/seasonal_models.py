"""Models of a seasonal pattern that drifts or stays, each with its Gaussian likelihood.

For the period S, the seasonal difference d[t] = y[t] - y[t-S] and the lag operator L,

    a(L) d[t] = constant + u[t],    (1 - Phi L**S) u[t] = (1 + Theta L**S) e[t].

With Theta = -1 the seasonal difference cancels, and the pattern is fixed: y is seasonal means
plus an autoregression. With any other Theta it has every seasonal unit root, and drifts. The
autoregression a(L) of order p may have an ordinary unit root, so y may need both differences.

Each pair (Phi, Theta) of a grid is fitted by generalised least squares at every order p. Its
weight is prior * likelihood * n**(-p/2). docs/seasonal.md says how the priors were chosen.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mlroot.sample.terms import Terms

CYCLES_FOR_A_DRIFT = 5  # the fewest in which one can be judged
NOBS_FOR_A_DRIFT = 24


class Model(NamedTuple):
    phi: float
    theta: float
    prior: float


FIXED_PATTERN = Model(0.0, -1.0, prior=2.0)
MODELS = (
    FIXED_PATTERN,
    # A fixed pattern, from which each season strays for some years
    *(Model(phi, -1.0, prior=1.0) for phi in (0.2, 0.4, 0.55, 0.7)),
    # A seasonal random walk, then with persistent steps, then under noise as in the airline model
    Model(0.0, 0.0, prior=1.0),
    *(Model(phi, 0.0, prior=0.1) for phi in (0.3, 0.6)),
    *(Model(0.0, theta, prior=0.2) for theta in (-0.2, -0.35, -0.5, -0.6)),
    # These are close to a fixed pattern. With more weight, a fixed one could seldom reject.
    *(Model(0.0, theta, prior=0.03) for theta in (-0.7, -0.8)),
)
PHI, THETA, PRIOR = np.array(MODELS).T
DRIFTS = THETA > -1

_MOST_ORDER = 6
_ROWS_PER_LAG = 8


class SeasonalFits(NamedTuple):
    """Rows are the `MODELS`, and columns the order p."""

    criterion: np.ndarray  # -2 log-likelihood + p log(n)
    factors: np.ndarray  # triangular, of the whitened regressors and d[t], for each model
    whitened: np.ndarray  # those variables, of shape (models, dates, variables)
    constants: int  # 1 if the regressors start with a constant, else 0

    def weights(self) -> np.ndarray:
        """The probability of each model and order."""
        weights = PRIOR[:, None] * np.exp((self.criterion.min() - self.criterion) / 2)
        return weights / weights.sum()

    def coefficients(self, model: int, order: int) -> np.ndarray:
        """The constant, if there is one, and then the p coefficients of the lags."""
        count = self.constants + order
        factor = self.factors[model]
        return np.linalg.lstsq(factor[:count, :count], factor[:count, -1])[0]

    def residuals(self, model: int, order: int) -> np.ndarray:
        """The e[t] on the last dates: all but the first S and the longest lag."""
        coefficients = self.coefficients(model, order)
        variables = self.whitened[model]
        return variables[:, -1] - variables[:, : len(coefficients)] @ coefficients

    def drift_probability(self) -> float:
        """The weight of all the models in which the pattern drifts."""
        return float(self.weights()[DRIFTS].sum())

    def against_fixed_pattern(self) -> float:
        """Twice the log-likelihood ratio of the best model to `FIXED_PATTERN`.

        Each has its own best order p, and is charged for it.
        """
        return float(self.criterion[MODELS.index(FIXED_PATTERN)].min() - self.criterion.min())


def fit_seasonal_models(y: np.ndarray, terms: Terms, period: int) -> SeasonalFits:
    """Fit all the models to one series without gaps. A trend gives d[t] its constant."""
    differences = y[period:] - y[:-period]
    max_order = min(_MOST_ORDER, len(differences) // _ROWS_PER_LAG)
    by_lag = sliding_window_view(differences, max_order + 1)[:, ::-1]
    rows = len(by_lag)
    constants = 1 if terms.trend == "ct" else 0
    variables = np.column_stack([np.ones((rows, constants)), by_lag[:, 1:], by_lag[:, 0]])

    whitened, log_determinant = _innovations(variables, period)
    factors = np.asarray(np.linalg.qr(whitened, mode="r"))
    # The squares in the last column are what each regressor in turn takes off the sum of squares.
    squares = factors[:, constants:, -1] ** 2
    residual_squares = squares[:, ::-1].cumsum(axis=1)[:, ::-1]
    penalty = np.log(rows) * np.arange(max_order + 1)
    criterion = rows * np.log(residual_squares) + log_determinant[:, None] + penalty
    return SeasonalFits(criterion, factors, whitened, constants)


def _innovations(x: np.ndarray, period: int) -> tuple[np.ndarray, np.ndarray]:
    """The standardised prediction errors of each column under each model, and log det Cov(u).

    Each season is an ARMA(1, 1) over the years i, so by the innovations algorithm

        v[i] = x[i] - Phi x[i-1] - Theta v[i-1] / r[i-1],
        r[i] = 1 + Theta**2 - Theta**2 / r[i-1],

    from v[0] = x[0] and r[0] = (1 + 2 Phi Theta + Theta**2) / (1 - Phi**2). The errors are
    v[i] / sqrt(r[i]).
    """
    phi = PHI[:, None, None]
    theta = THETA[:, None, None]
    errors = np.empty((len(MODELS), *x.shape))
    log_determinant = np.zeros(len(MODELS))
    v = x[None, :period]
    r = (1 + 2 * phi * theta + theta**2) / (1 - phi**2)
    for start in range(0, len(x), period):
        year = x[start : start + period]
        if start:
            year_before = x[start - period :][: len(year)]
            v = year - phi * year_before - theta * v[:, : len(year)] / r
            r = 1 + theta**2 - theta**2 / r
        errors[:, start : start + period] = v / np.sqrt(r)
        log_determinant += len(year) * np.log(r).ravel()
    return errors, log_determinant
