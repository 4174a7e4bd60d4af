"""The coverage of the interval for rho, counted as the rejections of a test are."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mlroot.distributions.exact_interval import covering_gaps
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.terms import Terms
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.statistics import Statistics

_covering_range = lru_cache(maxsize=16)(covering_gaps)  # every block of a cell needs it


@dataclass(frozen=True, kw_only=True)
class Coverage(UnitRootTest):
    """It "rejects" when the exact interval covers the true rho.

    The interval does so when 1 - estimate lies in a known range. The statistic is the distance
    outside that range, which is negative inside it, so its critical value is zero.
    """

    name = "interval"
    title = "Coverage of the interval for rho"

    rho: float
    confidence: float

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        least, greatest = _covering_range(self.rho, terms.nobs, terms.trend, self.confidence)
        one_minus_estimate = 1 - mle_statistics(y, terms, 0).rho
        return Statistics(np.maximum(least - one_minus_estimate, one_minus_estimate - greatest))
