"""What a panel shows beside its test. Arrays have the shape (span, members), with NaN if absent.

The evidence of all members is pooled, since a fault too small to see in one can mislead in many.
"""

import numpy as np

from mlroot.estimation.panel_dynamics import detrended_differences, fit_autoregressions
from mlroot.estimation.regression import regress
from mlroot.sample.panel_terms import PanelTerms

_SIGNIFICANT = 3  # a t ratio
_LEAST_AUTOCORRELATION = 0.05  # of residuals, that matters to a test
_STRONG_REVERSAL = -0.2  # the first autocorrelation of differences: that of an MA(1) of -0.21
_LARGE_VARIANCE_RATIO = 2
_DRIFTING_SHARE = 1 / 3  # of the members


def residuals(y: np.ndarray, terms: PanelTerms, lags: np.ndarray) -> np.ndarray:
    """Those of each member's augmented Dickey-Fuller regression, with its own lags."""
    errors = np.full(y.shape, np.nan)
    for cohort in terms.cohorts:
        for k in np.unique(lags[cohort.members]).tolist():
            chosen = lags[cohort.members] == k
            dates, members = cohort.dates[:, chosen], cohort.members[chosen]
            level = y[dates, members]
            dy = np.diff(level, axis=0)
            lagged = [dy[k - j : -j] for j in range(1, k + 1)]
            fit = regress(dy[k:], [*cohort.terms.columns()[k + 1 :].T, level[k:-1], *lagged])
            errors[dates[k + 1 :], members] = fit.residuals
    return errors


def autocorrelation_left(errors: np.ndarray, terms: PanelTerms) -> float | None:
    """The members' mean first autocorrelation, if it is significant and not tiny."""
    fit = fit_autoregressions(errors, np.ones(terms.members), is_demeaned=False)
    (mean,), (t_ratio,) = fit.mean_kappas, fit.t_ratios
    return mean if abs(t_ratio) > _SIGNIFICANT and abs(mean) > _LEAST_AUTOCORRELATION else None


def reversal(y: np.ndarray, terms: PanelTerms) -> float | None:
    """The mean first autocorrelation of the differences, if it is plainly negative."""
    differences = detrended_differences(y, terms)
    fit = fit_autoregressions(differences, np.ones(terms.members), terms.trend == "ct")
    (mean,), (t_ratio,) = fit.mean_kappas, fit.t_ratios
    return mean if t_ratio < -_SIGNIFICANT and mean < _STRONG_REVERSAL else None


def variance_change(errors: np.ndarray) -> float | None:
    """The variance in the second half of the dates over that in the first, if they differ much."""
    errors = errors[np.isfinite(errors).any(axis=1)]
    by_date = np.nanmean(errors**2 / np.nanmean(errors**2, axis=0), axis=1)
    early, late = np.array_split(by_date, 2)
    error = np.sqrt(early.var() / len(early) + late.var() / len(late))
    ratio = float(late.mean() / early.mean())
    is_large = max(ratio, 1 / ratio) > _LARGE_VARIANCE_RATIO
    return ratio if is_large and abs(late.mean() - early.mean()) > _SIGNIFICANT * error else None


def drifting_members(y: np.ndarray, terms: PanelTerms) -> int | None:
    """How many members have a mean difference far from zero, if that is many of them."""
    differences = terms.differences(y)
    errors = np.nanstd(differences, axis=0) / np.sqrt(terms.lengths - 1)
    count = int(np.sum(np.abs(np.nanmean(differences, axis=0)) > _SIGNIFICANT * errors))
    return count if count > _DRIFTING_SHARE * terms.members else None
