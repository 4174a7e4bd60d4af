"""Simulated numbers beside printed ones, with the standard error of each difference.

A table of printed numbers has key columns, which name a cell, and these:

    quantity                 the column of our results that the number is an estimate of
    published                the number
    published_replications   the simulated series behind it
    rounding                 the step that it was rounded to

A comparison adds our columns for that cell, and

    reproduced   our number
    trials       the simulated series behind it
    error        the standard error of reproduced - published
    z            that difference over its standard error
    limit        the |z| that chance allows
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from mlroot.experiments.published.claims import Claim, z_limit
from mlroot.experiments.summarise import NULL_STATISTICS_KEPT

EXACT = 1e12  # replications that stand for a value with no Monte-Carlo error
_SMALLEST_DEVIANCE = 1e-6  # below it two rates are equal, and the ratio would be 0/0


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

    The variance of a difference has up to three parts: the binomial error of both sides,
    the rounding, and for size-adjusted power the error of both sides' critical values.
    """
    cells = power.merge(printed, on=list(keys))
    is_adjusted = cells["quantity"] == "adjusted_pct"
    reproduced = cells["power_pct"].mask(is_adjusted, cells["adjusted_pct"])
    is_exact = cells["replications"] == 0  # as the power envelope is
    trials = (cells["replications"] - cells["failed"]).mask(is_exact, EXACT)

    variance = rate_difference_variance(
        reproduced, trials, cells["published"], cells["published_replications"]
    )
    variance = variance + _critical_value_variance(cells, trials).where(is_adjusted, 0.0)
    variance = variance + rounding_variance(cells["rounding"])
    limit = z_limit(max(len(cells), 1))
    return _scored(cells.assign(trials=trials), reproduced, variance, limit)


def _critical_value_variance(cells: pd.DataFrame, trials: pd.Series) -> pd.Series:
    """Return the variance that estimated critical values add to a difference in adjusted power.

    Ours is what `adjusted_se_pct` holds beyond the binomial variance. The authors' is taken
    to be the same, scaled to their number of replications.
    """
    rate = cells["adjusted_pct"]
    binomial = rate * (100 - rate) / trials
    ours = (cells["adjusted_se_pct"] ** 2 - binomial).clip(lower=0)
    theirs = ours * trials.clip(upper=NULL_STATISTICS_KEPT) / cells["published_replications"]
    return ours + theirs


def compare_quantiles(
    quantiles: pd.DataFrame, printed: pd.DataFrame, keys: Sequence[str], batches: int
) -> pd.DataFrame:
    """Return the printed critical values that `quantiles` has too, each beside ours.

    `quantiles` has the columns quantile, se, trials and direct_se, the last being the
    standard error of a quantile read directly from so many series. It differs from se where
    ours is from a surface. Scaled to the authors' replications, it stands for their error.
    """
    cells = quantiles.merge(printed, on=list(keys))
    ours = cells["se"] ** 2
    theirs = cells["direct_se"] ** 2 * cells["trials"] / cells["published_replications"]
    variance = ours + theirs + rounding_variance(cells["rounding"])
    return _scored(cells, cells["quantile"], variance, z_limit(max(len(cells), 1), batches))


def _scored(
    cells: pd.DataFrame, reproduced: pd.Series, variance: pd.Series, limit: float
) -> pd.DataFrame:
    error = np.sqrt(variance)
    z = (reproduced - cells["published"]) / error
    return cells.assign(reproduced=reproduced, error=error, z=z, limit=limit)


def cell_claim(cell: Any, name: str, statement: str, decisive: bool) -> Claim:
    """Return the claim that one row of a comparison agrees with print."""
    tolerance = cell.limit * cell.error
    return Claim(name, statement, cell.published, cell.reproduced, tolerance, decisive=decisive)


def root_mean_square_z(cells: pd.DataFrame) -> float:
    """Return a figure that is near 1 if chance alone makes the differences."""
    return math.sqrt((cells["z"] ** 2).mean())
