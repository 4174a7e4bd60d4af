"""Stable and GARCH draws from SciPy and `arch`, and a fast path for the paper's two laws.

Given the same generator, each fast path returns the library's values to rounding.
"""

import numpy as np

Size = tuple[int, int]  # steps, series


def scipy_stable(rng: np.random.Generator, size: Size, alpha: float, beta: float) -> np.ndarray:
    from scipy.stats import levy_stable

    law = type(levy_stable)()  # our own: any caller can change the shared one's parameterization
    law.parameterization = "S1"
    return law.rvs(alpha, beta, size=size, random_state=rng)


def symmetric_stable(rng: np.random.Generator, size: Size, alpha: float) -> np.ndarray:
    """Chambers, Mallows and Stuck (1976), for beta = 0."""
    angle, weight = np.pi * (rng.random(size) - 0.5), rng.standard_exponential(size)
    # Written with tangents, which NumPy vectorises: sin(alpha u) = 2 half / (1 + half**2).
    half, secant_squared = np.tan(alpha / 2 * angle), 1 + np.tan(angle) ** 2
    rest = weight**2 * (1 + np.tan((1 - alpha) * angle) ** 2)
    log_scale = (np.log(secant_squared) + (alpha - 1) * np.log(rest)) / (2 * alpha)
    return 2 * half / (1 + half**2) * np.exp(log_scale)


def arch_garch(
    shocks: np.ndarray, omega: float, alpha: float, gamma: float, beta: float
) -> np.ndarray:
    """GJR-GARCH(1,1) paths from their mean variance. Forecasting runs across paths."""
    from arch.univariate import GARCH

    variance, model = omega / (1 - alpha - gamma / 2 - beta), GARCH(p=1, o=1, q=1)
    past = np.full(1, np.sqrt(variance))
    forecast = model.forecast(
        np.array([omega, alpha, gamma, beta]),
        past,
        variance,
        np.array([[0, np.inf]]),
        horizon=len(shocks),
        method="simulation",
        simulations=shocks.shape[1],
        rng=lambda _: shocks.T,
    )
    return np.asarray(forecast.shocks)[0].T


def symmetric_garch(shocks: np.ndarray, omega: float, alpha: float, beta: float) -> np.ndarray:
    """`arch_garch` for gamma = 0."""
    growth, variance = alpha * shocks**2 + beta, np.empty_like(shocks)
    variance[0] = omega / (1 - alpha - beta)
    for t in range(1, len(shocks)):
        variance[t] = omega + growth[t - 1] * variance[t - 1]
    return shocks * np.sqrt(variance)
