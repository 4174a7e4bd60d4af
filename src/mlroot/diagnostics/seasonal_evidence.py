"""What a series says of its seasons beside the unit root test: whether they exist, and vary."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mlroot.diagnostics.seasonal_pattern import residual_squares
from mlroot.distributions.chi_squared import chi_squared_tail
from mlroot.estimation.seasonal_models import (
    CYCLES_FOR_A_DRIFT,
    NOBS_FOR_A_DRIFT,
    SeasonalFits,
    fit_seasonal_models,
)
from mlroot.sample.series import Series
from mlroot.sample.terms import Terms

_SEASONS_LEVEL = 0.01  # at which seasonal means count as different
_LAGS = 2  # beside them; more could stand in for a quarterly pattern
_EVIDENT_DRIFT = 0.8  # the weight of the drifting models, for a warning
_LATEST = 20_000  # observations that the warning rests on
_GROWTH = 2  # of the level and of the swings, from their least to their greatest
_SWING_CORRELATION = 0.8


class SeasonalEvidence(NamedTuple):
    """`varying_pvalue` is against a pattern that is the same in every year."""

    has_seasons: bool
    varying_pvalue: float


def seasonal_evidence(y: np.ndarray, period: int, fits: SeasonalFits) -> SeasonalEvidence:
    """Seasons exist if their means differ, or if they vary around equal means.

    A fixed pattern is a corner of the models, with Phi = 0 and Theta = -1. The likelihood ratio
    is referred to a chi-squared law with one degree of freedom, which errs towards accepting it.
    """
    varying_pvalue = chi_squared_tail(fits.against_fixed_pattern(), 1)
    least_pvalue = min(_equal_means_pvalue(y, period), varying_pvalue)
    return SeasonalEvidence(least_pvalue <= _SEASONS_LEVEL, varying_pvalue)


def _equal_means_pvalue(y: np.ndarray, period: int) -> float:
    """The F test of seasonal dummies in an autoregression with a trend."""
    from scipy.special import fdtrc

    windows = sliding_window_view(y, min(_LAGS, period - 1) + 1)
    current = windows[:, -1]
    dates = np.arange(len(windows))
    without_seasons = np.column_stack([np.ones(len(dates)), dates / len(dates), windows[:, :-1]])
    dummies = dates[:, None] % period == np.arange(1, period)
    with_seasons = np.column_stack([without_seasons, dummies])

    restricted = residual_squares(current, without_seasons)
    unrestricted = residual_squares(current, with_seasons)
    freedom = len(dates) - with_seasons.shape[1]
    f_ratio = (restricted - unrestricted) / (period - 1) / (unrestricted / freedom)
    return float(fdtrc(period - 1, freedom, max(f_ratio, 0.0)))


def pattern_drifts(y: np.ndarray, terms: Terms, period: int) -> bool:
    """A quick look, with no bootstrap: whether the drifting models have most of the weight.

    Breaks are taken out first, and gaps are bridged by straight lines.
    """
    if terms.span < max(CYCLES_FOR_A_DRIFT * period, NOBS_FOR_A_DRIFT):
        return False
    z = np.interp(np.arange(terms.span), terms.dates, terms.detrend(y))[-_LATEST:]
    with np.errstate(all="ignore"):  # a series without noise has no likelihood
        fits = fit_seasonal_models(z, Terms(len(z), "ct"), period)
        return fits.drift_probability() > _EVIDENT_DRIFT


def swings_grow_with_level(series: Series, period: int) -> bool:
    """Whether a positive series has wider seasonal swings in the years of a higher level."""
    y = series.origin / series.scale + series.values
    years = y[: len(y) // period * period].reshape(-1, period)
    levels = years.mean(axis=1)
    swings = np.diff(years, axis=1).std(axis=1) if period > 2 else np.ptp(years, axis=1)
    if y.min() <= 0 or levels.max() < _GROWTH * levels.min():
        return False
    if swings.max() <= _GROWTH * swings.min():
        return False
    return bool(np.corrcoef(levels, swings)[0, 1] > _SWING_CORRELATION)
