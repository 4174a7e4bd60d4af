"""The sieve bootstrap: series with a unit root that otherwise resemble an observed one.

The differences d[t] of the series, less their deterministic terms, are fitted by a stationary
autoregression with the test's k lags (Chang and Park, 2003):

    d[t] = b_1 d[t-1] + ... + b_k d[t-k] + e[t].

A resample passes new shocks e*[t] through that autoregression and sums the result. It keeps
the first k observed differences, and with them any seasonal pattern. The new shocks are

- for the bootstrap, residuals drawn with replacement;
- for the wild bootstrap, e[t] with a random sign, which keeps a changing variance (Cavaliere
  and Taylor, 2008).
"""

import numpy as np

from mlroot.distributions.resampling import Simulator
from mlroot.estimation.autoregression import (
    burg_partial_autocorrelations,
    fit_partial_autocorrelations,
    lag_polynomials,
    whiten,
)
from mlroot.sample.terms import Terms


def sieve(y: np.ndarray, terms: Terms, lags: int, wild: bool) -> Simulator:
    """The function that draws resamples of the series y."""
    from mlroot.simulation import filters  # loads Numba

    differences = _differences_on_all_dates(y, terms)
    polynomial = _sieve_polynomial(differences, lags)
    residuals = _filtered(differences, polynomial)

    # With a mean to estimate, a resample starts at zero and its first difference is the next.
    starting_zeros = terms.span - len(differences)
    observed_shocks = np.concatenate([np.zeros(starting_zeros), fill_gaps(residuals)])
    kept = starting_zeros + lags
    pool = np.empty(0) if wild else _residual_pool(y, terms, lags, residuals)

    def simulate(rng: np.random.Generator, count: int) -> np.ndarray:
        spare_rows = -count % filters.ROWS_AT_ONCE
        padded = np.empty((count + spare_rows, terms.span))
        padded[count:] = 0
        shocks = padded[:count]
        shocks[:, :kept] = observed_shocks[:kept]
        size = (count, terms.span - kept)
        if wild:
            np.multiply(observed_shocks[kept:], random_signs(rng, size), out=shocks[:, kept:])
        else:
            picks = rng.integers(len(pool), size=size, dtype=np.uint32)
            filters.gather(pool, picks, shocks)
        filters.integrate_alike(padded, -polynomial[1:])
        return shocks.T

    return simulate


def random_signs(rng: np.random.Generator, size: tuple[int, int]) -> np.ndarray:
    """Independent draws of -1 and 1, with equal chances."""
    return 2 * rng.integers(2, size=size, dtype=np.int8) - 1


def fill_gaps(shocks: np.ndarray) -> np.ndarray:
    """The shocks, with those just before each gap of NaN mirrored into it.

    A simulated series moves during a gap too, and with the variance of that time. The j-th
    date of a gap gets the j-th latest observed shock, counting on from the end if need be.
    """
    is_observed = np.isfinite(shocks)
    observed = shocks[is_observed]
    dates = np.arange(len(shocks))
    last_observed_date = np.maximum.accumulate(np.where(is_observed, dates, -1))
    periods_into_gap = dates - last_observed_date
    observed_so_far = is_observed.cumsum()
    mirrored = observed[(observed_so_far - periods_into_gap) % len(observed)]
    return np.where(is_observed, shocks, mirrored)


def _differences_on_all_dates(y: np.ndarray, terms: Terms) -> np.ndarray:
    """d[t], with NaN across a gap or a jump in the level."""
    differences = terms.detrended_differences(y)
    if terms.trend == "n":  # with a known mean of zero, the first value is a difference too
        return np.concatenate([y[:1], differences])
    return differences


def _sieve_polynomial(differences: np.ndarray, lags: int) -> np.ndarray:
    """(1, -b_1, ..., -b_k), by exact maximum likelihood or, with gaps, by Burg's method."""
    if lags == 0:
        return np.ones(1)
    if np.isnan(differences).any():
        kappas = burg_partial_autocorrelations(differences, lags)
    else:
        kappas = fit_partial_autocorrelations(differences, lags)
    return lag_polynomials(kappas)[-1]


def _filtered(differences: np.ndarray, polynomial: np.ndarray) -> np.ndarray:
    """e[t], which is NaN where d[t] is. Lags that are missing or before the sample are zero."""
    residuals = np.convolve(np.nan_to_num(differences), polynomial)[: len(differences)]
    residuals[np.isnan(differences)] = np.nan
    return residuals


def _residual_pool(
    y: np.ndarray, terms: Terms, lags: int, sieve_residuals: np.ndarray
) -> np.ndarray:
    """The centred residuals that the bootstrap draws from.

    As in the paper, they are those of the stationary AR(k + 1) in levels. With seasons, breaks
    or gaps they are the sieve's own, which span no gap or jump.
    """
    if terms.plain:
        z = terms.detrend(y)
        order = lags + 1
        residuals = whiten(z, fit_partial_autocorrelations(z, order))[order:]
    else:
        residuals = sieve_residuals[lags:]
        residuals = residuals[np.isfinite(residuals)]
    return residuals - residuals.mean()
