"""An interval for rho is the set of values that a test does not reject.

rho is the sum of the autoregressive coefficients. The verdict asks of one value alone: that of
a quick return to the mean.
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
    """The median-unbiased estimate of rho, or of the half-life, and its confidence limits."""

    median: float
    lower: float
    upper: float


class Inversion(ABC):
    """The tests of every rho up to 1, for one series."""

    @abstractmethod
    def limits(self, tail: float) -> Limits:
        """Return the limits that leave this probability on each side."""

    @abstractmethod
    def half_lives(self, limits: Limits) -> Limits:
        """Return the half-life at the median rho, and its range over all between the limits."""
