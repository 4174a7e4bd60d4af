"""Simulated numbers beside printed ones, with the standard error of each difference.

A table of printed numbers has key columns, which name a cell, and these:

    quantity                 the column of our results that the number is an estimate of
    published                the number
    published_replications   the simulated series behind it
    rounding                 the step that it was rounded to

A comparison adds our columns for that cell, and

    reproduced        our number
    error             the standard error of reproduced - published
    cutoff_variance   the part of its square that comes from estimated critical values
    z                 the difference over its standard error
    limit             the |z| that chance allows
    decisive          whether agreement says anything: our run is large enough, and the
                      tolerance, limit * error, would catch an error that matters
    series, cutoff    labels, equal for numbers that share their series, or a critical value
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from mlroot.experiments.published.claims import Claim, enough, z_limit
from mlroot.experiments.summarise import NULL_STATISTICS_KEPT

EXACT = 1e12  # replications that stand for a value with no Monte-Carlo error
_SMALLEST_DEVIANCE = 1e-6  # below it two rates are equal, and the ratio would be 0/0

# A check of a rate must catch an error of half the rate, kept between these numbers of points.
_ERROR_THAT_MATTERS = (2.5, 10.0)
# A check of a critical value must catch one that moves the level p by this times sqrt(p (1 - p)):
# from 5% to 6.3%, or from 1% to 1.6%.
_SHIFT_THAT_MATTERS = 0.06
# A check of an estimate's mean or standard deviation must catch this share of the latter.
_SHARE_OF_SD_THAT_MATTERS = 0.1


def rounding_variance(step: Any) -> Any:
    """Return the variance of an error that is uniform over one step."""
    return step**2 / 12


def rate_difference_variance(p1: Any, n1: Any, p2: Any, n2: Any) -> Any:
    """Return the variance of p1 - p2, two percentages out of n1 and n2 independent trials.

    With p the pooled percentage, the usual variance is p (100 - p) (1/n1 + 1/n2). Near 0 or
    100 in a small run the counts are far from normal, and it misleads. So this is the
    variance that makes z**2 equal the likelihood-ratio statistic,

        (p1 - p2)**2 / D,
        D = (2/100) sum_i n_i [p_i log(p_i/p) + (100 - p_i) log((100 - p_i)/(100 - p))].

    In mid-range the two agree.
    """
    p = (p1 * n1 + p2 * n2) / (n1 + n2)
    usual = p * (100 - p) * (1 / n1 + 1 / n2)
    deviance = 0.0
    for p_i, n_i in ((p1, n1), (p2, n2)):
        divergence = rel_entr(p_i, p) + rel_entr(100 - p_i, 100 - p)
        deviance = deviance + 2 * n_i * divergence / 100
    implied = (p1 - p2) ** 2 / np.maximum(deviance, _SMALLEST_DEVIANCE)
    return np.where(deviance > _SMALLEST_DEVIANCE, implied, usual)


def compare_rates(power: pd.DataFrame, printed: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Return the printed rejection rates that `power` has too, each beside ours.

    The variance of a difference has up to three parts: the binomial error of both sides, the
    rounding, and the error of both sides' critical values, where those are simulated.
    `power` has the columns of power.csv, with the labels `series` and `null_series`.
    """
    cells = power.merge(printed, on=list(keys))
    is_adjusted = cells["quantity"] == "adjusted_pct"
    is_exact = cells["replications"] == 0  # as the power envelope is
    cells = cells.assign(
        reproduced=cells["power_pct"].mask(is_adjusted, cells["adjusted_pct"]),
        se=cells["se_pct"].mask(is_adjusted, cells["adjusted_se_pct"]),
        trials=(cells["replications"] - cells["failed"]).mask(is_exact, EXACT),
        # A test's own critical value serves every cell of one length.
        cutoff=cells["nobs"].astype(str).mask(is_adjusted, cells["null_series"]),
    )
    binomial = rate_difference_variance(
        cells["reproduced"], cells["trials"], cells["published"], cells["published_replications"]
    )
    cells["cutoff_variance"] = _cutoff_variance(cells, is_adjusted)
    error_that_matters = (cells["published"] / 2).clip(*_ERROR_THAT_MATTERS)
    return _scored(cells, binomial + cells["cutoff_variance"], error_that_matters)


def _cutoff_variance(cells: pd.DataFrame, is_adjusted: pd.Series) -> pd.Series:
    """Return the variance that simulated critical values add to a difference of two rates.

    Ours is what our standard error holds beyond the binomial variance. The authors' is taken to
    be the same. For size-adjusted power it is scaled to their number of replications, since
    the critical value then comes from the study's own series.
    """
    rate = cells["reproduced"]
    binomial = rate * (100 - rate) / cells["trials"]
    ours = (cells["se"] ** 2 - binomial).clip(lower=0).fillna(0)
    scale = cells["trials"].clip(upper=NULL_STATISTICS_KEPT) / cells["published_replications"]
    theirs = ours * scale.where(is_adjusted, 1)
    return ours + theirs


def compare_quantiles(
    quantiles: pd.DataFrame, printed: pd.DataFrame, keys: Sequence[str]
) -> pd.DataFrame:
    """Return the printed critical values that `quantiles` has too, each beside ours.

    `quantiles` has the columns quantile, se, trials, series and direct_se, the last being the
    standard error of a quantile read directly from so many series. It differs from se where
    ours is from a surface. Scaled to the authors' replications, it stands for their error.
    """
    cells = quantiles.merge(printed, on=list(keys))
    cells = cells.assign(reproduced=cells["quantile"], cutoff="", cutoff_variance=0.0)
    # This is sqrt(p (1 - p)) over the density, so it turns a shift of the level into one of q.
    error_of_one_series = cells["direct_se"] * np.sqrt(cells["trials"])
    ours = cells["se"] ** 2
    theirs = error_of_one_series**2 / cells["published_replications"]
    # A discrete statistic can have a quantile with no error, and then only the rounding counts.
    error_that_matters = (_SHIFT_THAT_MATTERS * error_of_one_series).replace(0, np.inf)
    return _scored(cells, ours + theirs, error_that_matters)


def compare_moments(
    estimates: pd.DataFrame, printed: pd.DataFrame, keys: Sequence[str]
) -> pd.DataFrame:
    """Return the printed means, standard deviations and variances, each beside ours.

    `estimates` has the columns mean, se, sd, sd_se, trials and series. The authors' error is
    ours, scaled to their replications. That of a variance is 2 sd times that of sd.
    """
    cells = estimates.merge(printed, on=list(keys))
    sd = cells["sd"]
    is_mean = cells["quantity"] == "mean"
    is_variance = cells["quantity"] == "variance"
    per_unit_of_sd = (2 * sd).where(is_variance, 1)
    reproduced = cells["mean"].where(is_mean, (sd**2).where(is_variance, sd))
    se = cells["se"].where(is_mean, per_unit_of_sd * cells["sd_se"])
    variance = se**2 * (1 + cells["trials"] / cells["published_replications"])
    cells = cells.assign(reproduced=reproduced, cutoff="", cutoff_variance=0.0)
    return _scored(cells, variance, _SHARE_OF_SD_THAT_MATTERS * sd * per_unit_of_sd)


def _scored(
    cells: pd.DataFrame, simulation_variance: pd.Series, error_that_matters: pd.Series
) -> pd.DataFrame:
    error = np.sqrt(simulation_variance + rounding_variance(cells["rounding"]))
    z = (cells["reproduced"] - cells["published"]) / error
    limit = z_limit(max(len(cells), 1))
    is_large_enough = list(map(enough, cells["trials"], cells["published_replications"]))
    decisive = (limit * error <= error_that_matters) & np.array(is_large_enough, dtype=bool)
    return cells.assign(error=error, z=z, limit=limit, decisive=decisive)


def cell_claim(cell: Any, name: str, statement: str) -> Claim:
    """Return the claim that one row of a comparison agrees with print."""
    tolerance = cell.limit * cell.error
    return Claim(
        name, statement, cell.published, cell.reproduced, tolerance, decisive=cell.decisive
    )
