"""P-values from series simulated under the null: Monte-Carlo, bootstrap and wild bootstrap."""

import math
from collections.abc import Callable

import numpy as np

from mlroot.estimation.fit import fit_partials, lag_polynomials, whiten
from mlroot.estimation.statistics import mle_statistics
from mlroot.estimation.terms import Terms
from mlroot.inference.options import Options
from mlroot.simulation.streams import blocks, random_walks
from mlroot.support.progress import progress

_TIE = 1e-9  # relative; a resample that repeats the series differs from it by rounding


def null_statistics(
    y: np.ndarray, terms: Terms, options: Options, lags: int, rng: np.random.Generator
) -> np.ndarray:
    """The statistic of each simulated series, in increasing order.

    A degenerate series counts as the lowest of all, which can only raise the p-value.
    """
    simulate = _simulator(y, terms, options, lags, rng)
    parts = [
        getattr(mle_statistics(simulate(count), terms, lags), options.statistic)
        for count in progress(list(blocks(options.replications, len(y))), options.method)
    ]
    return np.sort(np.nan_to_num(np.concatenate(parts), nan=-np.inf, neginf=-np.inf))


def pvalue(stat: float, simulated: np.ndarray) -> float:
    """(k + 1) / (M + 1), where k of the M simulated statistics are at or below `stat`."""
    below = int(np.searchsorted(simulated, stat + _TIE * abs(stat), side="right"))
    return (below + 1) / (len(simulated) + 1)


def critical_value(level: float, simulated: np.ndarray) -> float:
    """The value below which `pvalue` is at most the level; -inf if M is too small for that."""
    rank = rejecting_ranks(level, len(simulated))
    return float(simulated[rank - 1]) if rank else -math.inf


def rejecting_ranks(level: float, replications: int) -> int:
    """How many of the M + 1 possible p-values are at most the level."""
    return math.floor(level * (replications + 1) + 1e-9)


def _simulator(
    y: np.ndarray, terms: Terms, options: Options, lags: int, rng: np.random.Generator
) -> Callable[[int], np.ndarray]:
    """A function from a count to that many series with a unit root, as columns."""
    nobs = len(y)
    if options.method == "monte-carlo":
        return lambda count: random_walks(rng, nobs, count)
    changes = _changes(y, terms)
    # The sieve: under the null the changes are a stationary AR(lags).
    polynomial = lag_polynomials(fit_partials(changes, lags))[-1] if lags else np.ones(1)
    shocks = np.convolve(changes, polynomial)[: len(changes)]
    # Every series keeps the observed first changes, and with them any seasonal pattern.
    kept = np.concatenate([np.zeros(nobs - len(shocks)), shocks[:lags]])
    if options.method == "bootstrap":
        z = terms.remove(y)
        residuals = Terms(nobs - lags - 1).remove(whiten(z, fit_partials(z, lags + 1))[lags + 1 :])

    def simulate(count: int) -> np.ndarray:
        size = (count, nobs - len(kept))
        if options.method == "wild":
            drawn = shocks[lags:] * (rng.integers(2, size=size, dtype=np.int8) * 2 - 1)
        else:
            drawn = rng.choice(residuals, size)
        return _integrate(np.hstack([np.tile(kept, (count, 1)), drawn]), polynomial)

    return simulate


def _changes(y: np.ndarray, terms: Terms) -> np.ndarray:
    """The first differences, less their drift. With a known mean, y[1] is the first of them."""
    if terms.trend == "n":
        return np.diff(y, prepend=0)
    return terms.differenced().remove(np.diff(y))


def _integrate(shocks: np.ndarray, polynomial: np.ndarray) -> np.ndarray:
    if len(polynomial) > 1:
        from scipy.signal import lfilter

        shocks = lfilter([1.0], polynomial, shocks)
    return shocks.cumsum(axis=1).T
