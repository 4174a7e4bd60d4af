"""Response surfaces: a quantile of a null distribution as a polynomial in 1/n.

    q(n) = theta_inf + theta_1 / n + ... + theta_d / n**d

This is the method of MacKinnon (1996). The simulation is cut into independent batches, each of
which gives a quantile at every length. Their spread gives the weights and the standard errors.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

Lengths = Sequence[float] | np.ndarray


def regressors(lengths: Lengths, degree: int) -> np.ndarray:
    """Return 1, 1/n, ..., 1/n**degree, with a row for each length."""
    return np.vander(1 / np.asarray(lengths, float), degree + 1, increasing=True)


def batch_thetas(quantiles: np.ndarray, lengths: Lengths, degree: int) -> np.ndarray:
    """Return the weighted least-squares coefficients of each batch, as rows.

    `quantiles` has a row for each batch and a column for each length. With X the regressors,
    and W diagonal with one over the standard deviation between batches at each length,

        theta_b = (X' W**2 X)**-1 X' W**2 q_b.

    This is linear in q_b, so the mean of the rows is the fit to the mean quantiles. Their
    spread stays a valid standard error where the lengths share their random numbers, which
    the textbook formula does not.
    """
    spread = quantiles.std(axis=0)
    if not spread.all():  # a discrete statistic can have one quantile in every batch
        spread = np.ones_like(spread)
    weights = 1 / spread
    weighted_regressors = regressors(lengths, degree) * weights[:, None]
    pseudoinverse = np.linalg.pinv(weighted_regressors, rcond=0)
    return np.einsum("bl,kl->bk", quantiles * weights, pseudoinverse)


def standard_error(by_batch: np.ndarray) -> np.ndarray:
    """Return the standard error of the mean over the first axis."""
    return by_batch.std(axis=0, ddof=1) / np.sqrt(len(by_batch))


def theta_names(degree: int) -> list[str]:
    """Return theta_inf, theta_1, ..., the columns of a table of surfaces."""
    return ["theta_inf", *(f"theta_{power}" for power in range(1, degree + 1))]


def fit_surface(quantiles: np.ndarray, lengths: Lengths, degree: int) -> dict[str, float]:
    """Return a row of a table of surfaces: each theta, and then each se_theta."""
    thetas = batch_thetas(quantiles, lengths, degree)
    names = theta_names(degree)
    estimates = dict(zip(names, thetas.mean(axis=0), strict=True))
    errors = dict(zip([f"se_{name}" for name in names], standard_error(thetas), strict=True))
    return estimates | errors


def evaluate(surfaces: pd.DataFrame | pd.Series, lengths: Lengths) -> np.ndarray:
    """Return q(n) at these lengths, for one row of a table of surfaces or for each row."""
    thetas = surfaces.filter(regex="^theta").to_numpy(float)
    degree = thetas.shape[-1] - 1
    return thetas @ regressors(lengths, degree).T
