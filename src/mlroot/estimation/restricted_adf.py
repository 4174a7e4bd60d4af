"""The augmented Dickey-Fuller regression of one series, with rho fixed at any value."""

import numpy as np

from mlroot.sample.terms import Terms


class RestrictedADF:
    """Least squares for b_1, ..., b_k, given the sum rho of the autoregressive coefficients, in

        dz[t] - (rho - 1) z[t-1] = (constant and trend) + b_1 dz[t-1] + ... + b_k dz[t-k] + e[t].

    The left side is linear in rho. So dz[t] and z[t-1] are each regressed on the right side
    once, and the fit at any rho is a combination of the two.

    Attributes
    ----------
    z : ndarray
        The series less its deterministic terms.
    """

    def __init__(self, y: np.ndarray, terms: Terms, lags: int) -> None:
        self.z = terms.detrend(y)
        differences = np.diff(self.z)
        end = len(differences)
        lagged_differences = [differences[lags - lag : end - lag] for lag in range(1, lags + 1)]
        columns = np.column_stack([differences[lags:], self.z[lags:-1], *lagged_differences])
        columns = Terms(len(columns), terms.trend).detrend(columns)

        responses = columns[:, :2]
        regressors = columns[:, 2:]
        coefficients, *_ = np.linalg.lstsq(regressors, responses)
        self._difference_b, self._level_b = coefficients.T
        self._difference_e, self._level_e = (responses - regressors @ coefficients).T

    def best_rho(self) -> float:
        """Return the rho of the unrestricted regression."""
        return 1 + float(self._level_e @ self._difference_e / (self._level_e @ self._level_e))

    def residuals(self, rho: float) -> np.ndarray:
        """Return e[t], for t = k + 2, ..., n."""
        return self._difference_e - (rho - 1) * self._level_e

    def lag_polynomial(self, rho: float) -> np.ndarray:
        """Return the coefficients of a(L) = (1 - L) b(L) + (1 - rho) L, for which a(L) z = e.

        Here b(L) = 1 - b_1 L - ... - b_k L**k, and L is the lag operator. Note a(1) = 1 - rho.
        """
        b = self._difference_b - (rho - 1) * self._level_b
        polynomial = np.convolve([1.0, -1.0], [1.0, *-b])
        polynomial[1] += 1 - rho
        return polynomial


def largest_root(lag_polynomial: np.ndarray) -> complex:
    """Return the autoregressive root of the largest modulus. Past 1 the process explodes."""
    roots = np.roots(lag_polynomial)
    return complex(roots[np.abs(roots).argmax()])


def not_explosive(lag_polynomial: np.ndarray) -> np.ndarray:
    """Return the polynomial with all its roots shrunk in proportion, until none is above 1."""
    modulus = np.abs(np.roots(lag_polynomial)).max(initial=1.0)
    return lag_polynomial / modulus ** np.arange(len(lag_polynomial))
