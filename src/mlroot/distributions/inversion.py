"""An interval for rho is the set of values that a test does not reject.

rho is the sum of the autoregressive coefficients. One of those tests also decides the verdict:
that of a quick return to the mean.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

CONFIDENCE_RANGE = (0.01, 0.9999)

_QUICK_RETURN = 20  # n (1 - rho); the MLE test finds such a return at least three times in four
_LOWEST_QUICK_RHO = 0.8  # or else a short series would be called a unit root for not being noise


def quick_rho(nobs: int) -> float:
    """Return the highest rho that counts as a quick return to the mean: max(1 - 20/n, 0.8)."""
    return max(1 - _QUICK_RETURN / nobs, _LOWEST_QUICK_RHO)


class Limits(NamedTuple):
    """The median-unbiased estimate of rho and its confidence limits. None is above 1."""

    median: float
    lower: float
    upper: float


class Inversion(ABC):
    """The tests of every rho up to 1, for one series."""

    @abstractmethod
    def rules_out_quick_return(self, level: float) -> bool:
        """Whether `quick_rho` is rejected at this level, in favour of a higher rho."""

    @abstractmethod
    def limits(self, tail: float) -> Limits:
        """Return the limits that leave this probability on each side."""

    @abstractmethod
    def half_life(self, rho: float) -> float:
        """Return the periods in which half of a shock dies out, if the true value is this rho."""
