"""Recursions, and stable and GARCH draws from SciPy and `arch`, for a whole block in one call."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

Size = tuple[int, int]  # steps, series

_MOST_STEPS_IN_NUMPY = 2000  # a block of longer series has too few to repay a call at each step


class GarchParameters(NamedTuple):
    """Those of h[t] = omega + (alpha + gamma [a[t-1] < 0]) a[t-1]**2 + beta h[t-1]."""

    omega: float
    alpha: float
    gamma: float
    beta: float


def along_time(recursion: Callable[..., None], z: np.ndarray, *arguments: Any) -> None:
    """Run `recursion(z, *arguments)`, which changes z in place, one date after another.

    It is written so that z[t] may be a row or a number. Short series take their steps side by
    side in NumPy. Long ones go one at a time through its compiled version, in linear time.
    The last axis of any array among the arguments is the series.
    """
    if len(z) <= _MOST_STEPS_IN_NUMPY:
        recursion(z, *arguments)
        return
    for series in range(z.shape[1]):
        own = [each.T[series] if isinstance(each, np.ndarray) else each for each in arguments]
        _compiled(recursion)(z[:, series], *own)


@cache
def _compiled(recursion: Callable[..., None]) -> Any:
    from mlroot.estimation.kernels.compiled import kernel  # loads Numba

    return kernel(recursion)


def stable(rng: np.random.Generator, size: Size, alpha: float, beta: float) -> np.ndarray:
    """Stable draws with scale 1 and location 0, in the parameterization S1."""
    return _levy_stable().rvs(alpha, beta, size=size, random_state=rng)


@cache
def _levy_stable() -> Any:
    from scipy.stats import levy_stable

    law = type(levy_stable)()  # our own: any caller can change the shared one's parameterization
    law.parameterization = "S1"
    return law


def garch(standard: np.ndarray, parameters: GarchParameters) -> np.ndarray:
    """Paths a[t] = sqrt(h[t]) standard[t] from the mean of h, as columns.

    `arch` forecasts across paths, where its `simulate` loops over single draws. Long paths
    come too few at a time for that.
    """
    omega, alpha, gamma, beta = parameters
    mean_variance = omega / (1 - alpha - gamma / 2 - beta)
    if len(standard) > _MOST_STEPS_IN_NUMPY:
        after_a_typical_rise = omega + (alpha + beta) * mean_variance  # where `arch` starts
        return garch_from(standard, parameters, after_a_typical_rise)
    from arch.univariate import GARCH

    if gamma:
        model = GARCH(p=1, o=1, q=1)
        coefficients = [omega, alpha, gamma, beta]
    else:
        model = GARCH(p=1, o=0, q=1)
        coefficients = [omega, alpha, beta]
    steps, count = standard.shape
    forecast = model.forecast(
        np.array(coefficients),
        resids=np.full(1, np.sqrt(mean_variance)),
        backcast=mean_variance,
        var_bounds=np.array([[0, np.inf]]),
        horizon=steps,
        method="simulation",
        simulations=count,
        rng=lambda _: standard.T,
    )
    return np.asarray(forecast.shocks)[0].T


def garch_from(standard: np.ndarray, parameters: GarchParameters, h0: float) -> np.ndarray:
    """The same paths from a given variance in the first row, which `arch` does not offer."""
    a = standard.copy()
    along_time(_scale_by_volatility, a, h0, *parameters)
    return a


def _scale_by_volatility(
    a: np.ndarray, h: Any, omega: float, alpha: float, gamma: float, beta: float
) -> None:
    for t in range(len(a)):
        a[t] *= np.sqrt(h)
        weight = alpha + gamma * (a[t] < 0)
        h = omega + weight * a[t] ** 2 + beta * h
