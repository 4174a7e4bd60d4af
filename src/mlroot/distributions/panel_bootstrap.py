"""The wild bootstrap of a panel, in which all members get the same random sign at each date.

Each member's differences, less any drift, are fitted by an autoregression of its own,

    d[i,t] = b[i,1] d[i,t-1] + ... + b[i,k] d[i,t-k] + e[i,t].

A resample passes s[t] e[i,t] through it and sums the result, where s[t] is -1 or 1. The product
of any two shocks of one date is then as in the data. So the resamples keep the correlations
between members, and each one's changing variance and span (Smeekes and Urbain, 2014).
"""

import numpy as np

from mlroot.distributions.bootstrap import random_signs
from mlroot.distributions.resampling import Simulator
from mlroot.estimation.panel_dynamics import detrended_differences, filtered, fit_autoregressions
from mlroot.sample.panel_terms import PanelTerms


def shared_signs(y: np.ndarray, terms: PanelTerms, lags: np.ndarray) -> Simulator:
    """The function that draws resamples of the panel y, with so many lags for each member."""
    from mlroot.simulation.filters import integrate  # loads Numba

    differences = detrended_differences(y, terms)
    fit = fit_autoregressions(differences, lags, is_demeaned=terms.trend == "ct")
    residuals = filtered(differences, fit.coefficients)
    if terms.trend == "n":  # with a known mean of zero, the first value is a shock too
        residuals = np.where(np.isnan(residuals), y, residuals)
    shocks = np.ascontiguousarray(np.nan_to_num(residuals).T)
    coefficients = np.ascontiguousarray(fit.coefficients.T)
    members = np.arange(terms.members)
    no_moving_average = (np.zeros(terms.members), np.zeros(terms.members), np.ones_like(members))

    def simulate(rng: np.random.Generator, count: int) -> np.ndarray:
        panels = shocks * random_signs(rng, (count, terms.span)).astype(float)[:, None]
        rows = panels.reshape(-1, terms.span)
        integrate(rows, np.tile(members, count), coefficients, *no_moving_average)  # in place
        return terms.where_observed(panels.T)

    return simulate
