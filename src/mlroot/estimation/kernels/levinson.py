"""The Levinson-Durbin recursion, between an autoregression and its partial autocorrelations.

The best predictor from j lags has the lag polynomial beta_j = (1, -phi_1, ..., -phi_j), and

    beta_j[i] = beta_{j-1}[i] - kappa_j beta_{j-1}[j - i],

where kappa_j = -beta_j[j] is the partial autocorrelation at lag j (Durbin, 1960). The
autoregression is stationary exactly when every |kappa_j| < 1.

`polynomials` is a square array that holds beta_j in its row j, for j = 0, ..., p.
"""

import numpy as np

from mlroot.estimation.kernels.compiled import inlined_kernel


@inlined_kernel
def step_up(polynomials: np.ndarray, j: int, kappa: float) -> None:
    """Fill row j from row j - 1 and the partial autocorrelation at lag j."""
    polynomials[j, 0] = 1.0
    for i in range(1, j):
        polynomials[j, i] = polynomials[j - 1, i] - kappa * polynomials[j - 1, j - i]
    polynomials[j, j] = -kappa


@inlined_kernel
def step_down(polynomials: np.ndarray) -> bool:
    """Fill the earlier rows from the last. Returns whether the autoregression is stationary."""
    for j in range(len(polynomials) - 1, 0, -1):
        kappa = -polynomials[j, j]
        if not abs(kappa) < 1:
            return False
        scale = 1 / (1 - kappa * kappa)
        polynomials[j - 1, 0] = 1.0
        for i in range(1, j):
            polynomials[j - 1, i] = (polynomials[j, i] + kappa * polynomials[j, j - i]) * scale
    return True


@inlined_kernel
def autocovariances(polynomials: np.ndarray, gamma: np.ndarray) -> None:
    """Fill gamma with those at lags 0, ..., p, for innovations of variance 1.

    gamma_0 = 1 / prod(1 - kappa_j**2), and the rest follow from the Yule-Walker equations.
    """
    innovation_share = 1.0
    for j in range(1, len(polynomials)):
        innovation_share *= 1 - polynomials[j, j] ** 2
    gamma[0] = 1 / innovation_share

    for j in range(1, len(polynomials)):
        total = 0.0
        for i in range(j):
            total -= polynomials[j, j - i] * gamma[i]
        gamma[j] = total
