"""Stable and GARCH draws from SciPy and `arch`, a whole block in one call."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

Size = tuple[int, int]  # steps, series


class GarchParameters(NamedTuple):
    """Those of h[t] = omega + (alpha + gamma [a[t-1] < 0]) a[t-1]**2 + beta h[t-1]."""

    omega: float
    alpha: float
    gamma: float
    beta: float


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

    `arch` forecasts across paths, where its `simulate` loops over single draws.
    """
    from arch.univariate import GARCH

    omega, alpha, gamma, beta = parameters
    mean_variance = omega / (1 - alpha - gamma / 2 - beta)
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
    omega, alpha, gamma, beta = parameters
    a = np.empty_like(standard)
    h = h0
    for t in range(len(a)):
        a[t] = np.sqrt(h) * standard[t]
        weight = np.where(a[t] < 0, alpha + gamma, alpha)
        h = omega + weight * a[t] ** 2 + beta * h
    return a
