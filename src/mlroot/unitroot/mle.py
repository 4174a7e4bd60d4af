"""The exact maximum-likelihood unit root test of Zhang, Yu and McLeod (2011)."""

import math
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from mlroot.distributions.exact import ExactDistribution
from mlroot.distributions.null import NullDistribution
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.ar1 import STATISTICS, Statistic
from mlroot.estimation.autoregression import no_maximum
from mlroot.estimation.statistics import mle_statistics, with_likeliest_break
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.base import BOOTSTRAPS, bootstrap_distribution
from mlroot.unitroot.procedure import ALL_TERMS
from mlroot.unitroot.statistics import Evaluation, Statistics

Method = Literal["auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"]
_TABULATED = ("surface", "exact")
_ALTERNATING = -1 + 1e-13  # a rho below it is that of a series that alternates exactly


@dataclass(frozen=True, kw_only=True)
class MLE(AugmentedTest):
    """Fit a stationary AR(lags + 1) to the detrended series z by exact maximum likelihood.

    With rho the sum of its coefficients and sigma its residual standard deviation,

        pivotal    = (rho - 1) sqrt(sum of z[t-1]**2) / sigma,
        normalized = n (rho - 1).

    estimation/ar1.py has the closed form of rho without lags.
    """

    name = "MLE"
    title = "Exact MLE unit root test"
    supports = ALL_TERMS
    default_rng = None
    methods = get_args(Method)

    statistic: Statistic = "pivotal"
    replications: int = 9999

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("statistic", self.statistic, STATISTICS)
        if self.lags != 0 and self.method not in ("auto", *BOOTSTRAPS):
            raise InputError(
                f"method '{self.method}' holds only without lags; "
                "with lags use method 'bootstrap' or 'wild'"
            )
        if self.method == "exact" and self.statistic != "normalized":
            raise InputError(
                "the exact distribution is known for the normalized statistic, not the pivotal "
                "one; use statistic 'normalized' or method 'surface'"
            )

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        lags = self.lags_of(y, terms) if isinstance(self.lags, str) else self.lags
        fit = mle_statistics(y, terms, lags)
        return Statistics(getattr(fit, self.statistic), lags=lags, rho=fit.rho)

    def table(self, terms: Terms) -> NullDistribution | None:
        if not terms.plain:
            return None
        if self.method == "exact":
            return ExactDistribution(terms.nobs, terms.trend)
        return ResponseSurface(terms.nobs, terms.trend, self.statistic)

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        """With lags the statistic is not pivotal, so "auto" is then the bootstrap."""
        if self.method in BOOTSTRAPS or self.lags != 0:
            method = "bootstrap" if self.method == "auto" else self.method
            return bootstrap_distribution(self, y, terms, method, generator(rng))
        if self.method != "monte-carlo" and (table := self.table(terms)):
            return table
        return SimulatedDistribution(self.null_statistics(terms, self.replications, generator(rng)))

    def resamples(self, terms: Terms) -> bool:
        """Unless a method is asked for, one critical value stands for each Monte-Carlo test."""
        return self.lags != 0 or self.method not in ("auto", *_TABULATED)

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """An unknown break is reported at its likeliest date, and rho is fitted with it there."""
        lags = self._lags_of_one(y, terms)
        fit = mle_statistics(y, terms, lags)
        stat = float(getattr(fit, self.statistic))
        if not math.isfinite(stat) or (lags == 0 and fit.rho < _ALTERNATING):
            raise no_maximum(lags + 1)
        significance = self.null_distribution(y, terms, rng).significance(stat)
        if terms.breaks == "auto":
            terms = self.with_break_dates(y, terms)
            fit = mle_statistics(y, terms, lags)
        return Evaluation(stat, significance, terms, {"lags": lags, "rho": float(fit.rho)})

    def with_break_dates(self, y: np.ndarray, terms: Terms) -> Terms:
        return with_likeliest_break(y, terms, self._lags_of_one(y, terms))

    def _lags_of_one(self, y: np.ndarray, terms: Terms) -> int:
        if isinstance(self.lags, str):
            return int(self.lags_of(y[:, None], terms)[0])
        return int(self.lags)

    def check_supports(self, **terms: Any) -> None:
        if self.method in _TABULATED and any(terms.values()):
            raise InputError(
                f"method '{self.method}' holds only without seasons, breaks or kept gaps; "
                "with them use method 'monte-carlo', 'bootstrap' or 'wild'"
            )

    @property
    def stream_labels(self) -> tuple[str, ...]:
        return self.statistic, "bootstrap" if self.method == "auto" else self.method
