"""Series under the null for the robust test, each from one of many short-run models.

A model is drawn with its weight below times its likelihood and BIC's charge for its lags, so
the p-value allows for not knowing which is right. The weights were chosen by simulation; see
docs/method.md.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mlroot.distributions.bootstrap import completed, signs
from mlroot.distributions.resampling import Null
from mlroot.estimation.kernels import short_run
from mlroot.estimation.kernels.short_run import MovingAverages
from mlroot.estimation.least_squares import choose_lags, lag_limit
from mlroot.estimation.statistics import with_likeliest_break
from mlroot.sample.terms import Terms
from mlroot.simulation.filters import integrate

# Against 1 for changes that are an autoregression.
_FIRST_WEIGHT = 0.1  # for each value of a moving-average term at lag 1
_FURTHER_WEIGHT = 0.007  # for each further one
_LEVEL_WEIGHTS = (0.11, 0.016)  # for an autoregression in levels: as asked, and with a trend added

_FIRST = np.sin(np.arange(-9, 6) / 8)  # evenly spaced in units of their standard error
_FURTHER, _FURTHER_LAGS = (-0.6, -0.35), (2, 3, 4, 12)
_NEGLIGIBLE = 1e-6
_NONE = MovingAverages(np.zeros(1), np.zeros(1), np.ones(1, int))


@dataclass(frozen=True)
class AveragedNull:
    simulate: Null
    level_deviances: list[float]  # of the best autoregression in levels, for each set of terms


def averaged_null(y: np.ndarray, candidates: list[Terms]) -> AveragedNull:
    """`candidates` are the terms that the test tries, the widest last."""
    candidates = [with_likeliest_break(y, terms, 0) for terms in candidates]
    widest = candidates[-1]
    limit, lost = lag_limit(widest.room), 0 * widest.changes(y)
    given = int(choose_lags(y[:, None], widest)[0])
    levels = [terms.spread(terms.remove(y)) for terms in candidates]
    # Each family: its series, whether the level is a regressor, its moving averages and weights.
    families = [(levels[-1], 0.0, *_moving_averages(widest.nobs, widest.seasons))]
    families += [
        (z, 1.0, _NONE, np.array([w])) for z, w in zip(levels, _LEVEL_WEIGHTS, strict=False)
    ]
    fits = [
        short_run.fit(np.diff(z) + lost, on * z[:-1], ma, limit, given) for z, on, ma, _ in families
    ]
    deviance, coefficients, slope = map(np.concatenate, zip(*fits, strict=True))
    averages = [np.concatenate(parts) for parts in zip(*(f[2] for f in families), strict=True)]
    deviance = np.nan_to_num(deviance, nan=np.inf) + np.log(2 * widest.nobs) * np.arange(limit + 1)
    score = np.log(np.concatenate([f[3] for f in families]))[:, None] - deviance / 2
    # The share of a shock that lasts. With too little, the null would hold stationary series.
    lasting = ((1 + averages[0]) * (1 + averages[1]))[:, None]
    floor = np.clip(12 / widest.nobs, 0.08, 0.3) * np.maximum(1 - coefficients.sum(axis=2), 1)
    score[(lasting < 1) & (lasting < floor)] = -np.inf
    weight = np.exp(score - score.max())

    best, lags = np.unravel_index(weight.argmax(), weight.shape)
    z = levels[min(best - len(weight), -1) if slope[best, lags] else -1]
    polynomials = *(part[best] for part in averages), coefficients[best, lags, :lags]
    shocks = short_run.residuals(np.diff(z) + lost, *polynomials) - slope[best, lags] * z[:-1]
    shocks = completed(np.concatenate([shocks[lags : lags + 1], shocks]))

    kept = np.nonzero(weight > _NEGLIGIBLE)
    chances, ar = weight[kept] / weight[kept].sum(), coefficients[kept]
    ma = [part[kept[0]] for part in averages]
    short_run.stabilise(ar)

    def simulate(rng: np.random.Generator, count: int) -> np.ndarray:
        rows = shocks * signs(rng, (count, len(shocks)))
        rows[:, 1 : lags + 1] = shocks[1 : lags + 1]  # they start off any seasonal pattern
        integrate(rows, rng.choice(len(chances), count, p=chances), ar, *ma)
        return rows.T

    return AveragedNull(simulate, deviance[-len(candidates) :].min(axis=1).tolist())


@lru_cache(maxsize=64)
def _moving_averages(nobs: int, seasons: int | None) -> tuple[MovingAverages, np.ndarray]:
    lags = sorted({*_FURTHER_LAGS, seasons or 2})
    factors = [(0.0, 1), *((theta, lag) for lag in lags for theta in _FURTHER if lag < nobs)]
    first, further, lag = np.array([(each, *rest) for each in _FIRST for rest in factors]).T.copy()
    weights = _FIRST_WEIGHT ** (first != 0) * _FURTHER_WEIGHT ** (further != 0)
    return MovingAverages(first, further, lag.astype(int)), weights
