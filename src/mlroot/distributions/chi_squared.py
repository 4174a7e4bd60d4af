"""The chi-squared tail. SciPy has it, and importing SciPy would slow the default test."""

import math
from functools import cache

_TINY = 1e-300  # keeps the logarithm finite at x = 0
_BISECTIONS = 60


def chi_squared_tail(x: float, degrees_of_freedom: int) -> float:
    """Return P(X > x), by the finite series for whole degrees of freedom.

    With h = x / 2, the tail Q grows with the degrees of freedom k as

        Q(k + 2) = Q(k) + h**(k/2) exp(-h) / Gamma(k/2 + 1),    Q(0) = 0,  Q(1) = erfc(sqrt(h)).
    """
    h = max(x / 2, _TINY)
    first = degrees_of_freedom % 2
    tail = math.erfc(math.sqrt(h)) if first == 1 else 0.0
    for k in range(first, degrees_of_freedom, 2):
        tail += math.exp(k / 2 * math.log(h) - h - math.lgamma(k / 2 + 1))
    return min(tail, 1.0)


@cache
def chi_squared_critical_value(level: float, degrees_of_freedom: int) -> float:
    """Return the x at which P(X > x) is the level, by bisection."""
    low = 0.0
    high = degrees_of_freedom / level  # by Markov's inequality
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if chi_squared_tail(middle, degrees_of_freedom) > level:
            low = middle
        else:
            high = middle
    return high
