"""From the batches to quantiles.csv and surface.csv, and their check against print."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.published.comparison import compare_quantiles
from mlroot.experiments.published.matching import Printed, match_printed
from mlroot.experiments.published.printed_file import Quantity
from mlroot.experiments.published.settings import Published
from mlroot.experiments.published.verdicts import Verdicts, judge
from mlroot.experiments.surfaces import regressors, theta_names

_QUANTITIES = {"quantile": Quantity("Critical value")}


def quantile_table(study: CriticalValueStudy, batches: np.ndarray) -> pd.DataFrame:
    """Return the names of the statistic, nobs, level, quantile and se, from `simulate_batches`."""
    cells = _cells(study, study.lengths)
    quantile, sparsity = batches.mean(axis=0).T.reshape(2, len(cells))
    error_of_level = np.sqrt(cells["level"] * (1 - cells["level"]) / study.replications)
    return cells.assign(quantile=quantile, se=sparsity * error_of_level)


def surface_table(study: CriticalValueStudy, batches: np.ndarray) -> pd.DataFrame:
    """Return a surface for each statistic and level. One length alone has none."""
    statistics = study.statistics()
    if not study.has_surface():
        return pd.DataFrame(columns=[*statistics[0], "level", "theta_inf", "se_theta_inf"])
    rows = []
    parts = by_statistic(study, quantile_table(study, batches))
    for names, quantiles in zip(statistics, parts, strict=True):
        for level, points in quantiles.groupby("level"):
            rows.append({**names, "level": level, **_surface(points, study.surface_degree())})
    return pd.DataFrame(rows)


def by_statistic(study: CriticalValueStudy, table: pd.DataFrame) -> list[pd.DataFrame]:
    """Return the rows of each statistic, in a table of quantiles or of surfaces."""
    positions = np.array_split(np.arange(len(table)), len(study.statistics()))
    return [table.iloc[rows] for rows in positions]


def _cells(study: CriticalValueStudy, lengths: Sequence[float]) -> pd.DataFrame:
    cells = product(study.statistics(), lengths, study.levels)
    return pd.DataFrame([{**names, "nobs": nobs, "level": level} for names, nobs, level in cells])


def _surface(points: pd.DataFrame, degree: int) -> dict[str, float]:
    """Return each theta and each se_theta, by weighted least squares.

    With W diagonal with 1/se, theta = H q for H = (X' W**2 X)**-1 X' W**2. Each length has its
    own series, so the variance of theta_k is the sum over the lengths j of (H_kj se_j)**2.
    """
    errors = points["se"].to_numpy()
    # A discrete statistic can have a quantile with no error.
    weights = 1 / errors if errors.all() else np.ones_like(errors)
    X = regressors(points["nobs"].to_numpy(), degree)
    H = np.linalg.pinv(X * weights[:, None], rcond=0) * weights
    names = theta_names(degree)
    thetas = dict(zip(names, H @ points["quantile"].to_numpy(), strict=True))
    theta_errors = np.linalg.norm(H * errors, axis=1)
    return thetas | {f"se_{name}": error for name, error in zip(names, theta_errors, strict=True)}


def printed_quantiles(study: CriticalValueStudy, published: Published) -> Printed:
    """Return the printed values, matched with the quantiles and then the surfaces' limits."""
    rows = _cells(study, study.lengths)
    if study.has_surface():
        rows = pd.concat([rows, _cells(study, [math.inf])], ignore_index=True)
    return match_printed(published, rows, _QUANTITIES)


def judge_quantiles(
    study: CriticalValueStudy, published: Published, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> Verdicts:
    """Return the verdict on each printed critical value.

    A printed limit is taken to be the quantile of one long series, as it usually is. So its
    error is scaled from ours at the longest length, and not from that of theta_inf.
    """
    ours = quantiles[["quantile", "se"]].assign(direct_se=quantiles["se"], series=quantiles["nobs"])
    if study.has_surface():
        longest = quantiles[quantiles["nobs"] == max(study.lengths)]
        limits = {
            "quantile": surfaces["theta_inf"],
            "se": surfaces["se_theta_inf"],
            "direct_se": longest["se"].to_numpy(),
            "series": max(study.lengths),  # on which the limit leans most
        }
        ours = pd.concat([ours, pd.DataFrame(limits)])
    ours = ours.assign(row=range(len(ours)), trials=study.replications)
    return judge(
        printed_quantiles(study, published),
        lambda numbers: compare_quantiles(ours, numbers, ["row"]),
        study.replications,
    )
