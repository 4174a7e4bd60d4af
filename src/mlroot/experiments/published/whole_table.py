"""Judges a table as a whole: a small error in every number passes the check of each one.

By chance, the mean of n values of z is near 0, and their mean square near 1. But numbers from the
same series err together. So the error of each z is split into three parts,

    z_i = s_i u[series of i] + c_i v[cutoff of i] + r_i w_i,      s_i**2 + c_i**2 + r_i**2 = 1,

for its series, its estimated critical value and its rounding. Here u, v and w are independent
standard normals: numbers that share a source are taken to be perfectly correlated in that part,
which can only widen the limits. The variance of the mean is then 1/m, where

    m = n**2 / [sum over series of (sum s_i)**2 + sum over cutoffs of (sum c_i)**2 + sum r_i**2]

is the number of independent values that the table is worth. The mean square has a variance of at
most 2/m, and is held to a chi-squared with m degrees of freedom, over m (Satterthwaite, 1946).
"""

import math

import numpy as np
import pandas as pd
from scipy import stats

from mlroot.experiments.published.claims import FALSE_ALARM, Claim
from mlroot.experiments.published.comparison import rounding_variance

_FALSE_ALARM_OF_EACH = FALSE_ALARM / 2  # of the two claims


def whole_table_claims(cells: pd.DataFrame, name: str, title: str) -> list[Claim]:
    """Return the claims that the z of a comparison have neither a common bias nor excess scatter.

    They are decisive if at least half of the single comparisons are.
    """
    count = independent_count(cells)
    decisive = bool(cells["decisive"].mean() >= 1 / 2)
    largest_mean = stats.norm.isf(_FALSE_ALARM_OF_EACH / 2) / math.sqrt(count)
    largest_mean_square = stats.chi2.isf(_FALSE_ALARM_OF_EACH, count) / count
    z = cells["z"].to_numpy()
    bias = Claim(
        f"{name}/mean-z",
        f"{title}: mean of the z",
        published=0,
        reproduced=z.mean(),
        tolerance=largest_mean,
        decisive=decisive,
    )
    scatter = Claim(
        f"{name}/rms-z",
        f"{title}: root mean square of the z",
        published=1,
        reproduced=math.sqrt(np.mean(z**2)),
        tolerance=math.sqrt(largest_mean_square) - 1,
        relation="<=",
        decisive=decisive,
    )
    return [bias, scatter]


def independent_count(cells: pd.DataFrame) -> float:
    """Return m, the number of independent values of z that a comparison is worth."""
    variance = cells["error"] ** 2
    rounding_share = rounding_variance(cells["rounding"]) / variance
    cutoff_share = cells["cutoff_variance"] / variance
    series_share = (1 - rounding_share - cutoff_share).clip(lower=0)

    by_series = (series_share**0.5).groupby(cells["series"]).sum()
    by_cutoff = (cutoff_share**0.5).groupby(cells["cutoff"]).sum()
    variance_of_the_sum = (by_series**2).sum() + (by_cutoff**2).sum() + rounding_share.sum()
    return len(cells) ** 2 / variance_of_the_sum
