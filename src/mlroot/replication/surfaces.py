"""The paper's Section 4: quantiles of both MLE statistics, and the surfaces fitted to them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from mlroot.distributions.surface import level_grid
from mlroot.estimation.ar1 import STATISTICS, Statistic
from mlroot.experiments.surfaces import batch_thetas, fit_surface, standard_error
from mlroot.sample.trends import TERMS, Trend
from mlroot.simulation.streams import stream

TRENDS = tuple(TERMS)
PAPER_LEVELS = (0.01, 0.05, 0.1)
PVALUE_LEVELS = level_grid(101)  # those of the table that the package ships
LEVELS = np.concatenate([PAPER_LEVELS, PVALUE_LEVELS])
_PVALUE_DEGREE = 5  # what n = 10 needs


@dataclass(frozen=True, eq=False)
class Batches:
    """Simulated quantiles, by batch, trend, statistic, entry of `LEVELS` and length."""

    quantiles: np.ndarray
    lengths: Sequence[int]

    def select(
        self, trend: Trend, statistic: Statistic, level: float, lengths: Sequence[int]
    ) -> np.ndarray:
        """Return one quantile, with a row for each batch and a column for each of `lengths`."""
        at_all_lengths = self.quantiles[
            :, TRENDS.index(trend), STATISTICS.index(statistic), LEVELS.tolist().index(level)
        ]
        return at_all_lengths[:, np.searchsorted(self.lengths, lengths)]


def simulate_batches(
    seed: int, batches: Iterable[int], walks: int, lengths: Sequence[int]
) -> np.ndarray:
    """Return the `quantiles` of `Batches` for the batches with these numbers."""
    from mlroot.replication.null_quantiles import batch_quantiles  # loads Numba

    quantiles = []
    for batch in batches:
        rng = stream(seed, "surface", batch)
        quantiles.append(batch_quantiles(rng, walks, lengths, TRENDS, LEVELS))
    return np.array(quantiles)


def paper_surfaces(
    batches: Batches, lengths: Sequence[int], degree: int, trends: Sequence[Trend] = ("c",)
) -> pd.DataFrame:
    """Return the surfaces in the paper's form, with standard errors."""
    rows = []
    for trend, statistic, level in product(trends, STATISTICS, PAPER_LEVELS):
        quantiles = batches.select(trend, statistic, level, lengths)
        surface = fit_surface(quantiles, lengths, degree)
        rows.append({"trend": trend, "statistic": statistic, "level": level, **surface})
    return pd.DataFrame(rows)


def mean_quantiles(batches: Batches) -> pd.DataFrame:
    """Return the quantiles at the paper's levels and at 0.01%, with standard errors."""
    levels = [*PAPER_LEVELS, PVALUE_LEVELS[0]]
    tables = []
    for trend, statistic, level in product(TRENDS, STATISTICS, levels):
        quantiles = batches.select(trend, statistic, level, batches.lengths)
        columns = {
            "trend": trend,
            "statistic": statistic,
            "level": level,
            "nobs": batches.lengths,
            "quantile": quantiles.mean(axis=0),
            "se": standard_error(quantiles),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def pvalue_surfaces(batches: Batches) -> pd.DataFrame:
    """Return the table that the package ships: surfaces of log(-quantile) at many levels.

    The logarithm keeps neighbouring quantiles in order where they crowd against zero.
    """
    rows = []
    for trend, statistic, level in product(TRENDS, STATISTICS, PVALUE_LEVELS):
        quantiles = batches.select(trend, statistic, level, batches.lengths)
        thetas = batch_thetas(np.log(-quantiles), batches.lengths, _PVALUE_DEGREE)
        rows.append([trend, statistic, level, *thetas.mean(axis=0)])
    theta_columns = [f"theta_{power}" for power in range(_PVALUE_DEGREE + 1)]
    return pd.DataFrame(rows, columns=["trend", "statistic", "level", *theta_columns])
