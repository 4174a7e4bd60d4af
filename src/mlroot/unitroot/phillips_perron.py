"""The tests of Phillips and Perron (1988): Dickey-Fuller without lags, corrected afterwards.

The regression dy[t] = terms + (rho - 1) y[t-1] + u[t] has T = n - 1 rows. Let

    t         be the t ratio of rho - 1,
    Q         the sum of y[t-1]**2, after the terms are partialled out, over T**2,
    gamma_0   the sum of u[t]**2 over T, and
    omega**2  the long-run variance of u.

The formulas are those of Hamilton (1994, section 17.6).
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mlroot.estimation.adf import ADFRegression, adf_regression
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.support.checks import check_choice
from mlroot.unitroot.procedure import ALL_TERMS
from mlroot.unitroot.semiparametric import SemiparametricTest
from mlroot.unitroot.statistics import Statistics


class _Ingredients(NamedTuple):
    regression: ADFRegression
    q: np.ndarray
    gamma_0: np.ndarray
    omega_squared: np.ndarray
    lags: np.ndarray


@dataclass(frozen=True, kw_only=True)
class _PhillipsPerronTest(SemiparametricTest):
    supports = ALL_TERMS
    default_bandwidth = "schwert"

    moments_of: str = field(
        default="lagged", metadata={"help": "Q from the lagged level, or from the current one"}
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("moments_of", self.moments_of, ("lagged", "current"))

    def _ingredients(self, y: np.ndarray, terms: Terms) -> _Ingredients:
        rows = len(y) - 1
        regression = adf_regression(y, terms, 0)
        omega_squared, lags = self.long_run_variance(y, terms)
        q = regression.level_squares / rows**2
        if self.moments_of == "current":
            q = _q_of_current_level(y, terms)
        return _Ingredients(
            regression,
            q=q,
            gamma_0=regression.residual_squares / rows,
            omega_squared=omega_squared,
            lags=lags,
        )


def _q_of_current_level(y: np.ndarray, terms: Terms) -> np.ndarray:
    """Q with y[t] for y[t-1]. With a trend, the paper's M has the factor 1 - 1/T**2 too."""
    rows = len(y) - 1
    current = Terms(rows, terms.trend).detrend(terms.detrend(y)[1:])
    q = inner(current, current) / rows**2
    return q * (1 - 1 / rows**2) if terms.trend == "ct" else q


@dataclass(frozen=True, kw_only=True)
class PhillipsPerron(_PhillipsPerronTest):
    """Z_t = t sqrt(gamma_0 / omega**2) - (omega**2 - gamma_0) / (2 sqrt(omega**2 Q))."""

    name = "PP"
    title = "Phillips-Perron test"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        regression, q, gamma_0, omega_squared, lags = self._ingredients(y, terms)
        rescaled_ratio = regression.t_ratio * np.sqrt(gamma_0 / omega_squared)
        bias = (omega_squared - gamma_0) / (2 * np.sqrt(omega_squared * q))
        return Statistics(rescaled_ratio - bias, lags=lags, rho=1 + regression.slope)


@dataclass(frozen=True, kw_only=True)
class PhillipsPerronAlpha(_PhillipsPerronTest):
    """Z_alpha = T (rho - 1) - (omega**2 - gamma_0) / (2 Q)."""

    name = "PP-alpha"
    title = "Phillips-Perron coefficient test"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        regression, q, gamma_0, omega_squared, lags = self._ingredients(y, terms)
        rows = len(y) - 1
        bias = (omega_squared - gamma_0) / (2 * q)
        return Statistics(rows * regression.slope - bias, lags=lags, rho=1 + regression.slope)
