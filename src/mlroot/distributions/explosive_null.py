"""The null distribution of a path of t ratios, for the tests of an explosive episode.

A drift, persistent changes and a rising variance each make a unit root look explosive in some
window. So the bootstrap's series have all three. Their differences are

    d*[t] = drift + u[t],   u[t] = b_1 u[t-1] + ... + b_k u[t-k] + e*[t].

e*[t] is the series' own residual with a random sign (Harvey, Leybourne, Sollis and Taylor, 2016),
or else a residual drawn with replacement (Pedersen and Schütte, 2020).
"""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from mlroot.distributions.bootstrap import random_signs
from mlroot.distributions.resampling import Simulator
from mlroot.simulation.streams import blocks
from mlroot.support.progress import cores, in_threads, progress

_LARGEST_ROOT = 0.98  # of the autoregression of the differences


def drifting_sieve(y: np.ndarray, lags: int, wild: bool) -> Simulator:
    """The function that draws resamples of the series y."""
    from mlroot.simulation import filters  # loads Numba

    d = np.diff(y)
    b = _short_run_coefficients(y, lags)
    residuals = np.convolve(d - d.mean(), [1, *-b])[: len(d)]
    drift = _shrunk_drift(d.mean(), residuals.var() / (1 - b.sum()) ** 2 / len(d))
    line = drift * np.arange(len(y))

    def simulate(rng: np.random.Generator, count: int) -> np.ndarray:
        size = (count, len(d))
        padded = np.zeros((count + -count % filters.ROWS_AT_ONCE, len(y)))
        if wild:
            padded[:count, 1:] = residuals * random_signs(rng, size)
        else:
            padded[:count, 1:] = rng.choice(residuals - residuals.mean(), size)
        filters.integrate_alike(padded, b)
        return (padded[:count] + line).T

    return simulate


def simulated_paths(
    paths_of: Callable[[np.ndarray], np.ndarray],
    simulate: Simulator,
    nobs: int,
    replications: int,
    rng: np.random.Generator,
) -> Iterator[np.ndarray]:
    """Yield the paths of simulated series, a block of them at a time.

    Unlike in `resample`, a path costs far more than its series does. So every block fills the
    kernel's lanes, however long the series, and all the cores have work.
    """
    from mlroot.estimation.kernels.windows import LANES  # loads Numba

    size = LANES * next(blocks(replications, nobs * LANES))
    counts = [min(size, replications - done) for done in range(0, replications, size)]
    drawn = (simulate(rng, count) for count in progress(counts, "resamples"))
    return in_threads(paths_of, drawn, workers=cores() if len(counts) > 1 else 0)


def maxima_and_line(paths: Iterable[np.ndarray], rank: int) -> tuple[np.ndarray, np.ndarray]:
    """The highest point of each path, and at each date the value that is `rank` from the top.

    Only the highest values at each date are kept, so the paths are never all in memory.
    """
    maxima = []
    kept: list[np.ndarray] = []
    for block in paths:
        maxima.append(highest_points(block))
        kept.append(block)
        if sum(part.shape[1] for part in kept) > 3 * rank:
            kept = [_highest_at_each_date(kept, rank)]
    return np.concatenate(maxima), _highest_at_each_date(kept, rank)[:, 0]


def highest_points(paths: np.ndarray) -> np.ndarray:
    """The maximum of each column, which is NaN only if all of it is."""
    return np.fmax.reduce(paths, axis=0)


def _highest_at_each_date(parts: list[np.ndarray], count: int) -> np.ndarray:
    """So many columns, of which the first has the least of them."""
    return np.partition(np.hstack(parts), -count, axis=1)[:, -count:]


def _short_run_coefficients(y: np.ndarray, lags: int) -> np.ndarray:
    """b_1, ..., b_k, from the regression of d[t] on a constant, y[t-1] and its own lags.

    Without y[t-1], explosive growth would pass for persistent changes, and so enter the null.
    With a drift y[t-1] acts as a trend, which biases an AR(1) coefficient b by -(2 + 4 b) / n.
    """
    if lags == 0:
        return np.empty(0)
    d = np.diff(y)
    lagged = [d[lags - lag : -lag] for lag in range(1, lags + 1)]
    regressors = np.column_stack([*lagged, y[lags:-1], np.ones(len(d) - lags)])
    b = np.linalg.lstsq(regressors, d[lags:], rcond=None)[0][:lags]
    b[0] += (2 + 4 * b.sum()) / len(y)
    largest_root = np.abs(np.roots([1, *-b])).max()
    if largest_root > _LARGEST_ROOT:
        b *= (_LARGEST_ROOT / largest_root) ** np.arange(1, lags + 1)
    return b


def _shrunk_drift(mean: float, variance: float) -> float:
    """The mean change m times 1 - var(m) / m**2, or zero if that is negative.

    A drift of either sign raises the critical values, and every walk has some by chance.
    """
    return mean - variance / mean if mean**2 > variance else 0.0
