"""Series under the null for the MLE test: Gaussian walks, the bootstrap and the wild bootstrap."""

from collections.abc import Callable

import numpy as np

from mlroot.estimation.fit import fit_partials, gapped_partials, lag_polynomials, whiten
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import random_walks

Null = Callable[[np.random.Generator, int], np.ndarray]


def sieve(y: np.ndarray, terms: Terms, lags: int, wild: bool) -> Null:
    return null_of("wild" if wild else "bootstrap", y, terms, lags)


def gaussian(terms: Terms) -> Null:
    return lambda rng, count: random_walks(rng, terms.span, count)


def null_of(method: str, y: np.ndarray, terms: Terms, lags: int) -> Null:
    """For a bootstrap, the changes are a stationary AR(lags): a sieve."""
    if method == "monte-carlo":
        return gaussian(terms)
    from mlroot.simulation.filters import gather, integrate  # loads Numba

    changes = terms.changes(y)
    if terms.trend == "n":  # with a known mean, y[1] is the first change
        changes = np.concatenate([y[:1], changes])
    fit = gapped_partials if np.isnan(changes).any() else fit_partials
    polynomial = lag_polynomials(fit(changes, lags))[-1] if lags else np.ones(1)
    shocks = np.convolve(np.nan_to_num(changes), polynomial)[: len(changes)] + 0 * changes
    if method == "bootstrap":
        residuals = shocks[lags:][np.isfinite(shocks[lags:])]
        if terms.plain:  # the fit under the alternative, as in the paper
            z = terms.remove(y)
            residuals = whiten(z, fit_partials(z, lags + 1))[lags + 1 :]
        residuals = Terms(len(residuals)).remove(residuals)
    # Every series keeps the observed first changes, and with them any seasonal pattern.
    shocks = np.concatenate([np.zeros(terms.span - len(shocks)), completed(shocks)])
    kept = terms.span - len(changes) + lags

    def simulate(rng: np.random.Generator, count: int) -> np.ndarray:
        rows, size = np.empty((count, terms.span)), (count, terms.span - kept)
        rows[:, :kept] = shocks[:kept]
        if method == "wild":
            np.multiply(shocks[kept:], signs(rng, size), out=rows[:, kept:])
        else:
            gather(residuals, rng.integers(len(residuals), size=size, dtype=np.uint32), rows)
        none = np.zeros(1)
        integrate(rows, np.zeros(count, int), -polynomial[None, 1:], none, none, np.ones(1, int))
        return rows.T

    return simulate


def signs(rng: np.random.Generator, size: tuple[int, int]) -> np.ndarray:
    return rng.integers(2, size=size, dtype=np.int8) * 2 - 1


def completed(shocks: np.ndarray) -> np.ndarray:
    """A simulated series moves during a gap too. It borrows shocks from just before the gap."""
    present = np.isfinite(shocks)
    before, places = present.cumsum(), np.arange(len(shocks))
    waited = places - np.maximum.accumulate(np.where(present, places, -1))
    return np.where(present, shocks, shocks[present][(before - waited) % present.sum()])
