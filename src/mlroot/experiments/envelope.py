"""The power envelope: at each alternative, the power of the best invariant test against it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mlroot.distributions import exact
from mlroot.distributions.quadratic_forms import Start
from mlroot.experiments.generate import DGP
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner, orthonormal, partial_out
from mlroot.simulation.innovations import Normal
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class Envelope(UnitRootTest):
    """The Neyman-Pearson test of a unit root against one Gaussian AR(1) with a given start.

    It is the best among the tests that a change of the deterministic terms, the scale or the sign
    leaves as they are. From a stationary or a zero start its power is known exactly. From any
    other, it is simulated, with the log of the likelihood ratio as the statistic.
    """

    name = "envelope"
    title = "Power envelope"
    chooses = frozenset({"lags"})

    rho: float = 1.0
    start: Start | float = "stationary"

    def option_names(self) -> list[str]:
        return []  # the cell decides them

    def against(self, dgp: DGP, terms: Terms) -> "Envelope":
        """The test against the series of a cell, which are refused if no bound is known."""
        process = dgp.process
        if not (isinstance(process, Autoregression) and _has_a_known_bound(dgp, terms)):
            raise ValueError(
                "the envelope needs an AR(1) with independent normal innovations and start_at 0, "
                "trend ct if there is a drift, and no pattern, shift, outliers or missing values"
            )
        start: Any = process.start
        if start == 0 or process.rho == 1:  # against the null itself, any start gives the level
            start = "zero"
        aimed = replace(self, rho=process.rho, start=start)
        if aimed.is_exact:
            exact.alternative_law(terms.nobs, process.rho, terms.trend, start)  # or a refusal
        return aimed

    @property
    def is_exact(self) -> bool:
        return isinstance(self.start, str)

    def exact_power(self, level: float, terms: Terms) -> float:
        assert isinstance(self.start, str)
        return exact.envelope(terms.nobs, self.rho, level, terms.trend, self.start)

    def critical_value_source(self, level: float, terms: Terms) -> str:
        return "set to give the nominal size"

    def critical_value_at(self, level: float, terms: Terms) -> float:
        return math.nan  # its power is that at equal size

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        assert not isinstance(self.start, str)
        under_null = log_invariant_density(y, terms, 1.0, self.start)
        under_alternative = log_invariant_density(y, terms, self.rho, self.start)
        return Statistics(under_null - under_alternative)


def _has_a_known_bound(dgp: DGP, terms: Terms) -> bool:
    """Whether the series is the terms plus a Gaussian AR(1), with nothing added or missing."""
    mean = replace(dgp.mean, drift=0.0) if terms.trend == "ct" else dgp.mean
    is_gaussian = isinstance(dgp.law, Normal) and not (dgp.law.ar or dgp.law.ma)
    has_additions = mean.values(dgp.nobs).any() or dgp.outliers is not None
    is_whole = terms.nobs == dgp.nobs and dgp.process.is_at({"start_at": 0})
    return is_gaussian and is_whole and not has_additions


def log_invariant_density(y: np.ndarray, terms: Terms, rho: float, start: float) -> np.ndarray:
    """The log density of each series up to its terms, scale and sign, but for a constant.

    The quasi-differences w[1] = y[1], w[t] = y[t] - rho y[t-1] are independent normal, with the
    mean mu = (rho start, 0, ..., 0) beside that of the terms. With the quasi-differenced terms
    partialled out of w, and m degrees of freedom left, integrating over the scale r gives

        |w|**-m (J(x) + J(-x)),  x = mu'w / |w|,  J(x) = integral of r**(m-1) exp(r x - r**2/2) dr.
    """
    regressors = [_quasi_differences(column, rho) for column in terms.columns().T]
    w = partial_out(_quasi_differences(y, rho), orthonormal(regressors))
    m = terms.nobs - terms.count
    length = np.sqrt(inner(w, w))
    x = rho * start * w[0] / length
    return np.logaddexp(_log_integral(x, m), _log_integral(-x, m)) - m * np.log(length)


def _quasi_differences(y: np.ndarray, rho: float) -> np.ndarray:
    return np.concatenate([y[:1], y[1:] - rho * y[:-1]])


def _log_integral(x: np.ndarray, m: int) -> np.ndarray:
    """log J(x) but for a constant, by Laplace's method in log r.

    The closed form is hypergeometric, and overflows. The error here is of order 1/m, and the
    power of a best test changes only by its square.
    """
    mode = (x + np.sqrt(x**2 + 4 * m)) / 2
    curvature = m + mode**2
    return m * np.log(mode) + mode * x - mode**2 / 2 - np.log(curvature) / 2
