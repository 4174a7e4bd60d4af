"""From the batches to quantiles.csv and surface.csv, and their check against print."""

import math
from itertools import product

import numpy as np
import pandas as pd

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.published.comparison import compare_quantiles
from mlroot.experiments.published.matching import Printed, match_printed
from mlroot.experiments.published.printed_file import Quantity
from mlroot.experiments.published.settings import Published
from mlroot.experiments.published.verdicts import Verdicts, judge
from mlroot.experiments.surfaces import fit_surface, standard_error

_QUANTITIES = {"quantile": Quantity("Critical value")}


def quantile_table(study: CriticalValueStudy, batches: np.ndarray) -> pd.DataFrame:
    """Return nobs, level, quantile and se. `batches` is by batch, level and length."""
    cells = pd.DataFrame(product(study.lengths, study.levels), columns=["nobs", "level"])
    return cells.assign(
        quantile=batches.mean(axis=0).T.ravel(), se=standard_error(batches).T.ravel()
    )


def surface_table(study: CriticalValueStudy, batches: np.ndarray) -> pd.DataFrame:
    """Return a surface for each level. One length alone has none."""
    if not study.has_surface():
        return pd.DataFrame(columns=["level", "theta_inf", "se_theta_inf"])
    rows = []
    for place, level in enumerate(study.levels):
        surface = fit_surface(batches[:, place], study.lengths, study.surface_degree())
        rows.append({"level": level, **surface})
    return pd.DataFrame(rows)


def printed_quantiles(study: CriticalValueStudy, published: Published) -> Printed:
    """Return the printed values, matched with the quantiles and then the surfaces' limits."""
    lengths: list[float] = [*study.lengths]
    if study.has_surface():
        lengths.append(math.inf)
    rows = pd.DataFrame(product(lengths, study.levels), columns=["nobs", "level"])
    return match_printed(published, rows, _QUANTITIES)


def judge_quantiles(
    study: CriticalValueStudy, published: Published, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> Verdicts:
    """Return the verdict on each printed critical value.

    A printed limit is taken to be the quantile of one long series, as it usually is. So its
    error is scaled from ours at the longest length, and not from that of theta_inf.
    """
    ours = quantiles[["quantile", "se"]].assign(direct_se=quantiles["se"])
    if study.has_surface():
        longest = quantiles[quantiles["nobs"] == max(study.lengths)]
        limits = {
            "quantile": surfaces["theta_inf"],
            "se": surfaces["se_theta_inf"],
            "direct_se": longest["se"].to_numpy(),
        }
        ours = pd.concat([ours, pd.DataFrame(limits)])
    ours = ours.assign(row=range(len(ours)), trials=study.replications)
    return judge(
        printed_quantiles(study, published),
        lambda numbers: compare_quantiles(ours, numbers, ["row"], study.batch_count()),
        study.replications,
    )
