"""Response surfaces: quantiles of the null distribution as polynomials in 1/n."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mlroot.distributions.surface import level_grid
from mlroot.estimation.ar1 import STATISTICS, Statistic
from mlroot.sample.trends import TERMS, Trend

TRENDS = tuple(TERMS)
GRID = level_grid(101)
PAPER_LEVELS = (0.01, 0.05, 0.1)
LEVELS = np.concatenate([PAPER_LEVELS, GRID])
_PVALUE_DEGREE = 5  # what n = 10 needs


@dataclass(frozen=True, eq=False)
class Batches:
    """Simulated quantiles by batch, trend, statistic, level and length."""

    quantiles: np.ndarray
    lengths: Sequence[int]

    def select(
        self, trend: Trend, statistic: Statistic, level: int, lengths: Sequence[int]
    ) -> np.ndarray:
        """The quantiles at `LEVELS[level]`, by batch and length."""
        chosen = self.quantiles[:, TRENDS.index(trend), STATISTICS.index(statistic), level]
        return chosen[:, np.searchsorted(self.lengths, lengths)]


def simulate_batches(
    seed: int, batches: Iterable[int], walks: int, lengths: Sequence[int]
) -> np.ndarray:
    from mlroot.experiments.null_quantiles import batch_quantiles  # loads Numba
    from mlroot.simulation.streams import stream

    streams = (stream(seed, "surface", batch) for batch in batches)
    return np.array([batch_quantiles(rng, walks, lengths, TRENDS, LEVELS) for rng in streams])


def powers(lengths: Sequence[float] | np.ndarray, degree: int) -> np.ndarray:
    """The regressors 1, 1/n, ..., 1/n**degree."""
    return np.vander(1 / np.asarray(lengths, float), degree + 1, increasing=True)


def evaluate(fit: pd.DataFrame | pd.Series, lengths: Sequence[float] | np.ndarray) -> np.ndarray:
    """A row, or each row, of a table of surfaces at these lengths."""
    thetas = fit.filter(regex="^theta").to_numpy(float)
    return thetas @ powers(lengths, thetas.shape[-1] - 1).T


def batch_thetas(quantiles: np.ndarray, lengths: Sequence[int], degree: int) -> np.ndarray:
    """Weighted least squares on each batch, with weights from the spread between batches.

    The mean over batches is the fit to the mean quantiles. All lengths share their walks,
    so the textbook standard errors are too small; the spread of these rows is honest.
    """
    weights = 1 / quantiles.std(axis=0)
    solver = np.linalg.pinv(powers(lengths, degree) * weights[:, None], rcond=0)
    return np.einsum("bl,kl->bk", quantiles * weights, solver)


def standard_error(by_batch: np.ndarray) -> np.ndarray:
    """Of the mean over batches."""
    return by_batch.std(axis=0, ddof=1) / np.sqrt(len(by_batch))


def paper_surfaces(
    batches: Batches, lengths: Sequence[int], degree: int, trends: Sequence[Trend] = ("c",)
) -> pd.DataFrame:
    """The surfaces in the paper's form, with standard errors."""
    names = ["theta_inf", *(f"theta_{k}" for k in range(1, degree + 1))]
    rows = []
    for trend in trends:
        for statistic in STATISTICS:
            for place, level in enumerate(PAPER_LEVELS):
                quantiles = batches.select(trend, statistic, place, lengths)
                thetas = batch_thetas(quantiles, lengths, degree)
                rows.append([trend, statistic, level, *thetas.mean(0), *standard_error(thetas)])
    columns = ["trend", "statistic", "level", *names, *(f"se_{name}" for name in names)]
    return pd.DataFrame(rows, columns=columns)


def mean_quantiles(batches: Batches) -> pd.DataFrame:
    """The simulated quantiles at the paper's levels and at 0.01%, with standard errors."""
    levels = LEVELS[: len(PAPER_LEVELS) + 1]
    chosen = batches.quantiles[:, :, :, : len(levels)]
    index = pd.MultiIndex.from_product(
        [TRENDS, STATISTICS, levels, batches.lengths],
        names=["trend", "statistic", "level", "nobs"],
    )
    columns = {"quantile": chosen.mean(axis=0).ravel(), "se": standard_error(chosen).ravel()}
    return pd.DataFrame(columns, index).reset_index()


def pvalue_surfaces(batches: Batches) -> pd.DataFrame:
    """The table that the package ships: log(-quantile) on the dense grid of levels.

    The logarithm keeps neighbouring quantiles in order where they crowd against zero.
    """
    rows = []
    for trend in TRENDS:
        for statistic in STATISTICS:
            for place, level in enumerate(GRID, len(PAPER_LEVELS)):
                logs = np.log(-batches.select(trend, statistic, place, batches.lengths))
                thetas = batch_thetas(logs, batches.lengths, _PVALUE_DEGREE).mean(axis=0)
                rows.append([trend, statistic, level, *thetas])
    names = [f"theta_{k}" for k in range(_PVALUE_DEGREE + 1)]
    return pd.DataFrame(rows, columns=["trend", "statistic", "level", *names])
