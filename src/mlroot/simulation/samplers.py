"""Stable and GARCH draws from SciPy and `arch`, a whole block in one call."""

from functools import cache
from typing import Any

import numpy as np

Size = tuple[int, int]  # steps, series


def stable(rng: np.random.Generator, size: Size, alpha: float, beta: float) -> np.ndarray:
    return _levy_stable().rvs(alpha, beta, size=size, random_state=rng)


@cache
def _levy_stable() -> Any:
    from scipy.stats import levy_stable

    law = type(levy_stable)()  # our own: any caller can change the shared one's parameterization
    law.parameterization = "S1"
    return law


def garch(shocks: np.ndarray, omega: float, alpha: float, gamma: float, beta: float) -> np.ndarray:
    """GJR-GARCH(1,1) paths from their mean variance.

    `arch` forecasts across paths, where its `simulate` loops over single draws.
    """
    from arch.univariate import GARCH

    variance = omega / (1 - alpha - gamma / 2 - beta)
    forecast = GARCH(p=1, o=int(gamma != 0), q=1).forecast(
        np.array([omega, alpha, gamma, beta] if gamma else [omega, alpha, beta]),
        np.full(1, np.sqrt(variance)),
        variance,
        np.array([[0, np.inf]]),
        horizon=len(shocks),
        method="simulation",
        simulations=shocks.shape[1],
        rng=lambda _: shocks.T,
    )
    return np.asarray(forecast.shocks)[0].T
