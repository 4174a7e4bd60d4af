"""The seasonal test's wild bootstrap: series with a unit root at every frequency.

Each resample draws one of the models of estimation/seasonal_models.py by its weight, so the
p-value averages over the seasonal moving averages that the data cannot tell apart. It then follows

    a(L) (1 - Phi L**S) (1 - L**S) y[t] = (1 + Theta L**S) e[t].

A model with a fixed pattern has no seasonal unit root, so it is given one: its Phi and Theta are
set to zero. The e[t] are the best model's residuals with independent random signs. Each stays in
its own season, so each season keeps its variance.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mlroot.distributions.bootstrap import random_signs
from mlroot.estimation.restricted_adf import not_explosive
from mlroot.estimation.seasonal_models import DRIFTS, MODELS, SeasonalFits


class Filter(NamedTuple):
    """y = numerator(L) / denominator(L) e. The coefficients are those of 1, L, L**2 and so on."""

    numerator: np.ndarray
    denominator: np.ndarray


@dataclass(frozen=True, eq=False)
class SeasonalNull:
    """The models that resamples are drawn from."""

    fits: SeasonalFits
    period: int
    shocks: np.ndarray  # on all dates

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Resamples, of shape (nobs, count)."""
        from scipy.signal import lfilter

        series = self.shocks * random_signs(rng, (count, len(self.shocks)))
        weights = self.fits.weights()
        drawn = rng.choice(weights.size, count, p=weights.ravel())
        for place in np.unique(drawn).tolist():
            model, order = divmod(place, weights.shape[1])
            numerator, denominator = _filter(self.fits, model, order, self.period)
            series[drawn == place] = lfilter(numerator, denominator, series[drawn == place])
        return series.T


def seasonal_null(fits: SeasonalFits, nobs: int, period: int) -> SeasonalNull:
    """The bootstrap for a series of this length, from the models that were fitted to it."""
    weights = fits.weights()
    best_model, best_order = map(int, np.unravel_index(weights.argmax(), weights.shape))
    residuals = fits.residuals(best_model, best_order)
    # The first dates have no residual. They borrow those of their seasons in the last years.
    first_dates = np.arange(nobs - len(residuals))
    whole_years_on = period * (len(residuals) // period)
    borrowed = residuals[first_dates + whole_years_on - len(first_dates)]
    return SeasonalNull(fits, period, np.concatenate([borrowed, residuals]))


def _filter(fits: SeasonalFits, model: int, order: int, period: int) -> Filter:
    phi = MODELS[model].phi if DRIFTS[model] else 0.0
    theta = MODELS[model].theta if DRIFTS[model] else 0.0
    lag_coefficients = fits.coefficients(model, order)[fits.constants :]
    autoregression = not_explosive(np.concatenate([[1.0], -lag_coefficients]))
    seasonal = np.convolve(_seasonal_factor(-phi, period), _seasonal_factor(-1.0, period))
    denominator = np.trim_zeros(np.convolve(autoregression, seasonal), "b")
    return Filter(_seasonal_factor(theta, period), denominator)


def _seasonal_factor(coefficient: float, period: int) -> np.ndarray:
    """1 + coefficient * L**period."""
    polynomial = np.zeros(period + 1)
    polynomial[0] = 1.0
    polynomial[period] = coefficient
    return polynomial
