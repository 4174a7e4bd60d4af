"""How the shocks of a panel's members move together."""

import math
from dataclasses import dataclass

import numpy as np

from mlroot.distributions.chi_squared import chi_squared_tail

# Independent members give no eigenvalue far above (1 + sqrt(N/T))**2 (Marchenko and Pastur, 1967).
_MARGIN_OF_A_FACTOR = 1.5
_PATTERNS_AT_A_TIME = 256  # bounds the memory


@dataclass(frozen=True)
class Dependence:
    """The dependence between the members' residuals, each from its own autoregression.

    Attributes
    ----------
    cd, pvalue : float
        Pesaran's (2004) CD statistic, which is standard normal under independence, and its
        two-sided p-value.
    mean_correlation : float
        Over all pairs of members, weighted by the dates that they share.
    factor_share : float
        The share of the variance that the first principal component has.
    has_factor : bool
        Whether that is far more than independent members would give. CD misses a factor whose
        loadings cancel out.
    has_further_factor : bool
        The same, once the residuals are regressed on their mean across members.
    """

    cd: float
    pvalue: float
    mean_correlation: float
    factor_share: float
    has_factor: bool
    has_further_factor: bool


def dependence(residuals: np.ndarray) -> Dependence:
    """Of residuals of shape (span, members), with NaN where a member has none.

    With r_ij the correlation of two members over the T_ij dates that they share, and P such pairs,

        CD = sum over i < j of sqrt(T_ij) r_ij / sqrt(P).

    Each member is standardised once, on all its dates.
    """
    residuals = residuals[np.isfinite(residuals).any(axis=1)]
    observed = np.isfinite(residuals)
    z = _standardised(residuals)
    cd, mean_correlation = _over_pairs(z, observed)

    mean = z.mean(axis=1, keepdims=True) * observed
    with np.errstate(all="ignore"):
        beyond_mean = z - mean * (mean * z).sum(axis=0) / (mean**2).sum(axis=0)
    members = z.shape[1]
    edge = (1 + math.sqrt(members / observed.sum(axis=0).mean())) ** 2
    largest = _largest_eigenvalue(z, observed)
    further = _largest_eigenvalue(_standardised(np.where(observed, beyond_mean, np.nan)), observed)
    return Dependence(
        cd=cd,
        pvalue=chi_squared_tail(cd**2, 1) if math.isfinite(cd) else math.nan,
        mean_correlation=mean_correlation,
        factor_share=largest / members,
        has_factor=bool(largest > _MARGIN_OF_A_FACTOR * edge),
        # Taking out the mean leaves N - 1 dimensions for the variance of N members.
        has_further_factor=bool(further * (1 - 1 / members) > _MARGIN_OF_A_FACTOR * edge),
    )


def _standardised(residuals: np.ndarray) -> np.ndarray:
    """With mean 0 and variance 1 for each member, and zero where it is absent."""
    counts = np.maximum(np.isfinite(residuals).sum(axis=0), 1)
    deviations = np.nan_to_num(residuals - np.nansum(residuals, axis=0) / counts)
    spread = np.sqrt((deviations**2).sum(axis=0) / counts)
    return deviations / np.where(spread > 0, spread, 1)


def _over_pairs(z: np.ndarray, observed: np.ndarray) -> tuple[float, float]:
    """CD and the mean correlation, or NaN if no two members overlap.

    Members with the same dates are summed first, so that no pair is formed singly.
    """
    patterns, pattern_of, sizes = np.unique(
        observed.T, axis=0, return_inverse=True, return_counts=True
    )
    patterns = patterns.astype(float)
    sums = np.zeros(patterns.shape)
    np.add.at(sums, pattern_of.ravel(), z.T)

    # Each total is over ordered pairs, and starts by taking out every member's pair with itself.
    lengths = observed.sum(axis=0)
    own_products = (z**2).sum(axis=0)
    scaled = -np.sum(own_products / np.sqrt(lengths))
    products, shared_dates, pairs = -own_products.sum(), -lengths.sum(), -len(lengths)
    for start in range(0, len(patterns), _PATTERNS_AT_A_TIME):
        part = slice(start, start + _PATTERNS_AT_A_TIME)
        overlaps = patterns[part] @ patterns.T
        cross_products = sums[part] @ sums.T
        scaled += np.sum(cross_products / np.sqrt(np.maximum(overlaps, 1)))
        products += cross_products.sum()
        shared_dates += sizes[part] @ overlaps @ sizes
        pairs += sizes[part] @ (overlaps > 0) @ sizes
    if not pairs:
        return math.nan, math.nan
    return float(scaled / math.sqrt(2 * pairs)), float(products / shared_dates)


def _largest_eigenvalue(z: np.ndarray, observed: np.ndarray) -> float:
    """Of the members' correlation matrix."""
    return float(np.linalg.norm(z / np.sqrt(observed.sum(axis=0)), ord=2) ** 2)
