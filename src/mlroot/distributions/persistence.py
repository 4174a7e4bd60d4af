"""An interval for rho, by inverting the exact distribution of its estimate (Andrews, 1993)."""

import math
from dataclasses import dataclass

from mlroot.distributions.exact import estimate_cdf, estimate_quantile, solve_for_one_minus_rho
from mlroot.distributions.quadratic_forms import ar1_law
from mlroot.sample.trends import Trend
from mlroot.support.checks import check_between
from mlroot.support.errors import InputError

NO_INTERVAL = "an interval for rho is available only without lags; its coverage needs an AR(1)"
CONFIDENCE_RANGE = (0.01, 0.9999)
_EDGE = 1e-7  # rho this near to -1, or n times as near to 1, is reported as -1 or 1


@dataclass(frozen=True)
class Persistence:
    """The median-unbiased `rho` with its interval, and the half-lives that they imply.

    A half-life is log(1/2) / log(rho) periods: infinite at 1, and zero for rho <= 0.
    """

    level: float
    rho: float
    lower: float
    upper: float
    half_life: float
    half_life_lower: float
    half_life_upper: float

    def __str__(self) -> str:
        interval = f"{100 * self.level:g}% interval"
        return (
            f"Median-unbiased rho: {self.rho:.4f}, {interval} {self.lower:.4f} to {self.upper:.4f}"
            f"\nHalf-life in periods: {self.half_life:.4g}, {interval} "
            f"{self.half_life_lower:.4g} to {self.half_life_upper:.4g}"
        )


def check_interval(name: str, level: float, lags: int | str, plain: bool = True) -> None:
    """Refuse what no series could satisfy. "auto" may yet choose no lags."""
    check_between(name, level, *CONFIDENCE_RANGE)
    if lags not in (0, "auto"):
        raise InputError(NO_INTERVAL)
    if not plain:
        raise InputError(
            "an interval for rho is available only without seasons, breaks or kept gaps; "
            "use the estimate rho, or take the interval on a period that has none"
        )


def persistence(gap: float, nobs: int, trend: Trend, level: float) -> Persistence:
    """From the estimate 1 - gap of a Gaussian AR(1)."""
    tail = (1 - level) / 2
    rhos = [_rho_with(probability, gap, nobs, trend) for probability in (0.5, 1 - tail, tail)]
    return Persistence(level, *rhos, *map(_half_life, rhos))


def covering_gaps(rho: float, nobs: int, trend: Trend, level: float) -> tuple[float, float]:
    """The least and greatest 1 - estimate whose interval holds this rho."""
    tail, law = (1 - level) / 2, ar1_law(nobs, 1 - rho, trend)
    least = 0.0 if rho == 1 else estimate_quantile(1 - tail, law)
    greatest = max(estimate_quantile(tail, each) for each in (law, ar1_law(nobs, 0.0, trend)))
    return least, greatest


def _rho_with(probability: float, gap: float, nobs: int, trend: Trend) -> float:
    """The rho at which an estimate this low or lower has the given probability."""

    def excess(true_gap: float) -> float:
        return estimate_cdf(gap, ar1_law(nobs, true_gap, trend)) - probability

    # With a known mean the stationary laws do not tend to the random walk from zero.
    # Then 1 is an upper limit or the estimate, but a lower limit is always stationary.
    if excess(_EDGE / nobs) >= 0 or (probability <= 0.5 and excess(0.0) >= 0):
        return 1.0
    if excess(2 - _EDGE) <= 0:
        return -1.0
    return 1 - solve_for_one_minus_rho(lambda g: excess(min(max(g, _EDGE / nobs), 2 - _EDGE)))


def _half_life(rho: float) -> float:
    if rho <= 0:
        return 0.0
    return math.inf if rho >= 1 else math.log(0.5) / math.log(rho)
