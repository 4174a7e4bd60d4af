"""The robust test's bootstrap: series with a unit root, each from one of many short-run models.

For the detrended series z, with differences dz and the lag operator L, the models are

    in differences:  a(L) dz[t] = (1 + theta L)(1 + Theta L**s) e[t],
    in levels:       a(L) dz[t] = b z[t-1] + e[t],

where a(L) is an autoregressive polynomial of any order p up to the usual limit. A model in levels
has b set to zero once it is fitted (Paparoditis and Politis, 2003), so all have a unit root.

A resample draws its model with probability proportional to

    prior * likelihood * (2n)**(-p/2),

so the p-value averages over the models that the data cannot tell apart (Buckland, Burnham and
Augustin, 1997). Its shocks e[t] are always the residuals of the most probable model, with
independent random signs, but for the first p. That keeps their changing variance (Cavaliere and
Taylor, 2009).
The priors were chosen by simulation; see docs/method.md.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mlroot.distributions.bootstrap import fill_gaps, random_signs
from mlroot.estimation.break_count import supported_breaks
from mlroot.estimation.kernels import short_run
from mlroot.estimation.kernels.short_run import MovingAverages
from mlroot.estimation.lags import choose_lags, lag_limit
from mlroot.estimation.statistics import with_likeliest_break
from mlroot.sample.terms import Terms
from mlroot.simulation.filters import integrate

# The moving averages that are tried. The thetas are evenly spaced in standard errors.
THETAS = np.sin(np.arange(-9, 6) / 8)
SEASONAL_THETAS = (-0.6, -0.35)
PERIODS = (2, 3, 4, 12)  # the values of s, beside the seasons that the user gives

# Priors, against 1 for a model in differences with no moving average.
THETA_PRIOR = 0.1  # a factor for each theta but zero
SEASONAL_THETA_PRIOR = 0.007  # a factor for each pair of Theta and s
LEVEL_PRIORS = (0.11, 0.016)  # with the terms as they were asked for, and with a trend added

# A negative moving average must leave 12/n of a shock in the long run, held within this range.
# With less, the null would hold white noise, and nothing could be rejected.
LEAST_MULTIPLIER_TIMES_N = 12
LEAST_MULTIPLIER_RANGE = (0.08, 0.3)

_NEGLIGIBLE = 1e-6  # of the best model's weight
_NO_MOVING_AVERAGE = MovingAverages(np.zeros(1), np.zeros(1), np.ones(1, int))


@dataclass(frozen=True, eq=False)
class AveragedNull:
    """The models that resamples are drawn from. Their arrays have an entry for each model."""

    probabilities: np.ndarray
    ar_coefficients: np.ndarray
    moving_averages: MovingAverages
    shocks: np.ndarray  # the best model's residuals, on all dates
    unflipped: int  # the first shocks, which keep their signs: the best model's order p
    bic_keeps_trend: bool  # whether an added trend improves the models in levels

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Resamples, of shape (span, count)."""
        shocks = self.shocks * random_signs(rng, (count, len(self.shocks)))
        # The first shocks start off any seasonal pattern.
        first = slice(1, self.unflipped + 1)
        shocks[:, first] = self.shocks[first]
        models = rng.choice(len(self.probabilities), count, p=self.probabilities)
        integrate(shocks, models, self.ar_coefficients, *self.moving_averages)  # in place
        return shocks.T


class Family(NamedTuple):
    """Models of one series that differ in their moving average. NaN marks a missing value."""

    differences: np.ndarray  # dz[t]
    level: np.ndarray  # z[t-1], or zeros for the models in differences
    moving_averages: MovingAverages
    priors: np.ndarray


class Models(NamedTuple):
    """The fits of all families. Rows are moving averages, and columns the order p."""

    families: list[Family]  # of each row
    moving_averages: MovingAverages
    priors: np.ndarray
    criterion: np.ndarray  # -2 log-likelihood + p log(2n)
    ar_coefficients: np.ndarray  # with the lags along a third axis
    slope: np.ndarray  # b

    @property
    def is_in_levels(self) -> np.ndarray:
        return np.array([family is not self.families[0] for family in self.families])


def averaged_null(y: np.ndarray, candidates: list[Terms]) -> AveragedNull:
    """Fit the models to y. `candidates` are the terms that the test tries, the widest last."""
    candidates = [with_breaks_of_null(y, terms) for terms in candidates]
    widest = candidates[-1]
    models = fit_models(y, model_families(y, candidates), widest)
    weights = model_weights(models, widest.nobs)

    best_row, best_order = map(int, np.unravel_index(weights.argmax(), weights.shape))
    rows, orders = np.nonzero(weights > _NEGLIGIBLE)
    ar_coefficients = models.ar_coefficients[rows, orders]
    short_run.stabilise(ar_coefficients)

    in_levels = models.criterion[models.is_in_levels].min(axis=1)  # one for each candidate
    return AveragedNull(
        probabilities=weights[rows, orders] / weights[rows, orders].sum(),
        ar_coefficients=ar_coefficients,
        moving_averages=MovingAverages(*(part[rows] for part in models.moving_averages)),
        shocks=residuals(models, best_row, best_order),
        unflipped=best_order,
        bic_keeps_trend=bool(in_levels[0] - in_levels[-1] > np.log(len(y))),
    )


def with_breaks_of_null(y: np.ndarray, terms: Terms) -> Terms:
    """The terms that the models are fitted around. Of two unknown breaks, only the supported.

    Two spurious ones would make a walk under noise look stationary, and hide its moving average.
    """
    dated = with_likeliest_break(y, terms, 0)
    is_a_search_for_two = terms.breaks == "auto" and terms.max_breaks > 1
    return supported_breaks(y, dated) if is_a_search_for_two else dated


def model_families(y: np.ndarray, candidates: list[Terms]) -> list[Family]:
    """The models in differences under the widest terms, then one in levels for each candidate."""
    widest = candidates[-1]
    crosses_gap_or_jump = np.isnan(widest.detrended_differences(y))
    in_levels = []
    for terms, prior in zip(candidates, LEVEL_PRIORS, strict=False):
        z = terms.on_all_dates(terms.detrend(y))
        differences = np.where(crosses_gap_or_jump, np.nan, np.diff(z))
        in_levels.append(Family(differences, z[:-1], _NO_MOVING_AVERAGE, np.array([prior])))
    differences = in_levels[-1].differences
    moving_averages, priors = moving_average_grid(widest.nobs, widest.seasons)
    in_differences = Family(differences, np.zeros(len(differences)), moving_averages, priors)
    return [in_differences, *in_levels]


@lru_cache(maxsize=64)
def moving_average_grid(nobs: int, seasons: int | None) -> tuple[MovingAverages, np.ndarray]:
    """Every theta, alone and with every pair of Theta and s, and the prior of each."""
    periods = {*PERIODS, seasons} if seasons else set(PERIODS)
    seasonal_factors = [(0.0, 1)]
    for period in sorted(periods):
        if period < nobs:
            seasonal_factors += [(seasonal_theta, period) for seasonal_theta in SEASONAL_THETAS]
    grid = [(theta, *factor) for theta in THETAS for factor in seasonal_factors]
    thetas, seasonal_thetas, grid_periods = map(np.array, zip(*grid, strict=True))
    priors = np.where(thetas != 0, THETA_PRIOR, 1.0)
    priors *= np.where(seasonal_thetas != 0, SEASONAL_THETA_PRIOR, 1.0)
    return MovingAverages(thetas, seasonal_thetas, grid_periods), priors


def fit_models(y: np.ndarray, families: list[Family], terms: Terms) -> Models:
    """Fit each moving average of each family at every order p.

    All leave out the residuals of the same first differences: as many as BIC takes lags in the
    Dickey-Fuller regression.
    """
    max_order = lag_limit(terms.effective_nobs)
    presample = int(choose_lags(y[:, None], terms)[0])
    fits = [
        short_run.fit(
            family.differences, family.level, family.moving_averages, max_order, presample
        )
        for family in families
    ]
    deviance = np.concatenate([fit.deviance for fit in fits])
    penalty = np.log(2 * terms.nobs) * np.arange(max_order + 1)
    parts = zip(*(family.moving_averages for family in families), strict=True)
    return Models(
        families=[family for family in families for _ in family.priors],
        moving_averages=MovingAverages(*map(np.concatenate, parts)),
        priors=np.concatenate([family.priors for family in families]),
        criterion=np.nan_to_num(deviance, nan=np.inf) + penalty,
        ar_coefficients=np.concatenate([fit.coefficients for fit in fits]),
        slope=np.concatenate([fit.slope for fit in fits]),
    )


def model_weights(models: Models, nobs: int) -> np.ndarray:
    """prior * likelihood * (2n)**(-p/2), relative to the best, and zero if nearly stationary.

    The long-run multiplier of a shock is (1 + theta)(1 + Theta) / a(1). An autoregression can
    count against it, where a(1) > 1, but never makes up for a moving average.
    """
    log_weights = np.log(models.priors)[:, None] - models.criterion / 2

    thetas, seasonal_thetas, _ = models.moving_averages
    ma_at_one = ((1 + thetas) * (1 + seasonal_thetas))[:, None]
    ar_at_one = 1 - models.ar_coefficients.sum(axis=2)
    least_multiplier = np.clip(LEAST_MULTIPLIER_TIMES_N / nobs, *LEAST_MULTIPLIER_RANGE)
    leaves_too_little = ma_at_one < least_multiplier * np.maximum(ar_at_one, 1)
    log_weights[(ma_at_one < 1) & leaves_too_little] = -np.inf

    return np.exp(log_weights - log_weights.max())


def residuals(models: Models, row: int, order: int) -> np.ndarray:
    """The e[t] of one model, with an entry for every date."""
    family = models.families[row]
    theta, seasonal_theta, period = (part[row] for part in models.moving_averages)
    ar_coefficients = models.ar_coefficients[row, order, :order]
    errors = short_run.residuals(family.differences, theta, seasonal_theta, period, ar_coefficients)
    errors -= models.slope[row, order] * family.level
    # The first date has no difference, so it borrows the first residual that has all its lags.
    return fill_gaps(np.concatenate([errors[order : order + 1], errors]))
